//! Whole documents: a workbook and a printable report.

mod blanks;
mod checklist;
mod document;
mod readable;
mod workbook;

pub use blanks::blanks;
pub use document::report;
pub use workbook::{template, workbook};

/// The width in pixels at which charts are exported.
pub const CHART_WIDTH: f64 = 860.0;

/// Without a byte-order mark, Excel would misread every accent.
pub fn for_spreadsheets(csv: &str) -> Vec<u8> {
    format!("{}{csv}", if csv.is_ascii() { "" } else { "\u{feff}" }).into()
}
