//! Bytes as people save them, to rows of the parameter table.
//!
//! Every file first becomes a [`grid::Grid`] of text. [`table`] reads one that is a parameter table;
//! [`download`] reads one from a statistical office.

pub mod download;
mod grid;
mod labels;
mod limits;
mod number;
mod regroup;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

pub use limits::{MOST_BYTES, too_large};
pub use number::{Decimal, parse_count, parse_typed};
pub use regroup::regroup;
pub use table::{read_layer, read_own_layer};

use self::grid::Grid;
use crate::problem::Problem;

/// One grid for a text file, or one for each sheet of a workbook.
fn read_grids(name: &str, bytes: &[u8]) -> Result<Vec<Grid>, Problem> {
    let grids = match bytes {
        _ if bytes.len() > MOST_BYTES => Err(too_large()),
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read(bytes),
        _ => text::decode(bytes).and_then(|text| text::split(&text)).map(|grid| vec![grid]),
    };
    grids.map_err(|problem| problem.in_file(name))
}
