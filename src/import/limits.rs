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
