//! What the user is told about their input: refusals, and notes on what was accepted.

mod note;
mod refusal;
mod suggest;
mod wording;

pub(crate) use note::{Note, Notes};
pub(crate) use refusal::ProblemKind;
pub use refusal::{Problem, Problems};
pub(crate) use suggest::{list, nearest, suggest};
pub use wording::{Diction, Wording};
