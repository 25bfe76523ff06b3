//! The models: pure functions from a vector of input values to a table with one row for each cell.
//!
//! Each resolves its names to indices when it is built, and checks its inputs then. After that it
//! neither fails nor allocates.

pub mod care;
mod combine;
mod diagnostics;
pub mod explain;
pub mod factors;
pub mod markov;
mod trace;
pub mod what_if;

pub(crate) use combine::{adjustment, at_least, at_most, cumulative_factor};
pub use diagnostics::Diagnostics;
pub use trace::{Recorder, Stage, Trace};
