//! Bytes as people save them, to rows of the parameter table.
//!
//! [`cells`] turns every file into grids of text, as they are displayed. [`table`] reads one that is a
//! parameter table, and [`download`] one from a statistical office. Throughout, what is inferred is
//! said, and what is ambiguous is asked.

mod cells;
pub mod download;
mod grid;
mod labels;
mod lexicon;
mod limits;
mod number;
mod regroup;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub use cells::is_json_stat;
pub use limits::{MOST_BYTES, too_large};
pub use number::{Decimal, parse_count, parse_typed};
pub use regroup::{european_standard, regroup};
pub use table::{CARRIED, Read, read_layer, read_own_layer};
