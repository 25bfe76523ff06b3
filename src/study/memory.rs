//! A run's need for memory, worked out before it starts.

use crate::problem::{Problem, ProblemKind};
use crate::uncertainty::Summary;

const MEGABYTE: u64 = 1_000_000;
/// The model's table, of which each worker has a copy.
const MOST_FOR_TABLE: u64 = 250 * MEGABYTE;
/// The figures in hand at one time, with the draws that their intervals need.
const MOST_FOR_FIGURES: u64 = 400 * MEGABYTE;
/// A figure's keys, the operations that lead to it and its row of the result table.
const BYTES_FOR_FIGURE: u64 = 1000;

fn too_large(what: &str, need: u64, limit: u64, remedy: &str) -> Problem {
    let cause = format!("{what} would need {} MB, and the limit is {} MB", need / MEGABYTE, limit / MEGABYTE);
    Problem::new(cause, remedy).of_kind(ProblemKind::TooLarge)
}

pub fn table_size(cells: usize, width: usize) -> u64 {
    8 * cells as u64 * width as u64
}

pub fn check_table(cells: usize, width: usize) -> Result<(), Problem> {
    match table_size(cells, width) {
        need if need > MOST_FOR_TABLE => Err(too_large(
            "the model's results",
            need,
            MOST_FOR_TABLE,
            "Use fewer cells, years or scenarios.",
        )),
        _ => Ok(()),
    }
}

/// How many such sets of figures can be in hand at once, which is at least one.
pub fn room_for(figures: usize, kept: &[(usize, usize)], draws: usize) -> Result<usize, Problem> {
    match figures as u64 * BYTES_FOR_FIGURE + Summary::size(figures, kept, draws) {
        need if need > MOST_FOR_FIGURES => {
            let what = format!("{figures} figures with {draws} draws");
            Err(too_large(&what, need, MOST_FOR_FIGURES, "Ask for fewer draws, years or scenarios."))
        }
        need => Ok((MOST_FOR_FIGURES / need.max(1)) as usize),
    }
}
