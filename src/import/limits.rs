//! The most that a file may hold.

use crate::problem::{Problem, ProblemKind};

pub const MOST_BYTES: usize = 100_000_000;

pub fn too_large() -> Problem {
    Problem::new(
        "the file holds more than 100 MB, which is the limit",
        "Download or save only the places, causes and years that you need.",
    )
    .of_kind(ProblemKind::TooLarge)
}

/// Blank cells before a row's last filled one count too, since a sparse sheet can have billions.
pub const MOST_CELLS: usize = 30_000_000;

pub fn too_many_cells() -> Problem {
    Problem::new(
        "the sheet spans more than 30 million cells, which is the limit",
        "Copy the table alone to a new file.",
    )
    .of_kind(ProblemKind::TooLarge)
}
