//! What leaves the product: a brief, a workbook, and a reviewer's pack.

mod archive;
mod blanks;
pub mod brief;
mod pack;
mod workbook;

pub use blanks::blanks;
pub use pack::pack;
pub use workbook::{template, workbook};

use super::scenario::when;
use super::table::Table;
use crate::params::{Field, write_csv};
use crate::study::Results;

/// The width in pixels at which charts are exported.
pub const CHART_WIDTH: f64 = 860.0;

/// Without a byte-order mark, Excel would misread every accent.
pub fn for_spreadsheets(csv: &str) -> Vec<u8> {
    format!("{}{csv}", if csv.is_ascii() { "" } else { "\u{feff}" }).into()
}

/// A chart's table, with last columns that say what it is of, so that it can travel alone.
pub fn credited(table: &Table, place: &str, results: &Results) -> String {
    let (header, records) = table.records();
    let credit = [place.to_owned(), when(&results.study), results.source()].map(Field::from);
    let whole = |mut record: Vec<Field>| {
        record.resize(header.len(), "".into());
        [record, credit.to_vec()].concat()
    };
    write_csv(
        &[&header[..], &["Place", "Years", "Source"].map(String::from)].concat(),
        records.into_iter().map(whole),
    )
}
