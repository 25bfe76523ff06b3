//! The one door to the models: a scenario and a question go in, and a reply comes out.
//!
//! The command line holds a [`Runner`] on each thread, and the page one in each worker. Neither sees a
//! model. The page does not even read the scenario: it sends [`Edit`]s, and draws the [`Block`]s that come back.

mod apply;
mod batch;
pub mod block;
pub mod call;
mod columns;
mod downloads;
mod edit;
mod errands;
mod exports;
mod grids;
mod input_section;
mod order;
mod part_form;
mod protocol;
mod query;
mod reopening;
mod runner;
mod screens;
mod sealed;
mod studies;
#[cfg(test)]
mod tests;
mod view;
mod welcome;

pub use block::Block;
pub use edit::{BesideEdit, Edit, FormValues, Knob, Opening, Purpose};
pub use errands::{Errand, run_errand};
pub use exports::ExportOrder;
#[cfg(not(target_arch = "wasm32"))]
pub use order::{Order, refuse_idle, unneeded};
pub use protocol::{Notice, Question, Reply, Run, Screen};
pub use query::Query;
pub use reopening::reopened;
pub use runner::Runner;
pub use view::View;
pub use welcome::Welcome;

#[cfg(not(target_arch = "wasm32"))]
pub use crate::study::{Analysis, By, Detail};
pub use crate::study::{Focus, Ranged};
