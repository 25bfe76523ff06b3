//! Whole documents: a workbook and a printable report.

mod document;
mod workbook;

pub use document::report;
pub use workbook::{template, workbook};

/// The width in pixels at which charts are exported.
pub const CHART_WIDTH: f64 = 860.0;
