//! A scenario made ready for one analysis: its inputs resolved, its model built, its figures listed.
//!
//! This is all that the layers above see of a model: its figures, its [`Outline`] and its steps.

mod analysis;
mod assumptions;
mod borrowed;
mod comparison;
mod corrections;
mod decide;
mod decision;
mod distribution;
mod equity;
mod evaluator;
mod explain;
mod figure;
mod goal;
mod idle;
mod inequality;
mod ledger;
pub mod live;
mod memory;
mod mixes;
mod outline;
mod policies;
mod premature;
mod prepared;
mod project;
mod ranged;
mod reach;
mod results;
mod sample;
mod self_check;
mod slices;
mod steps;
mod subject;
#[cfg(test)]
mod tests;
mod verdict;
mod what_if;

pub use analysis::Analysis;
pub use assumptions::other_assumptions;
pub use borrowed::{borrowings, worth_finding};
pub use comparison::{Contrast, Lineup};
pub use corrections::told_correction;
pub use decision::Decision;
pub use equity::Equity;
pub use figure::{Figure, Measure, Scale};
pub use goal::{Footing, Goal, by_year};
pub use outline::{
    DecideOutline, ExplainOutline, FactorOutline, LeverMove, Outline, Pace, ProjectOutline, Scaled,
    UptakeOutline, WhatIfOutline,
};
pub use policies::{PartOutline, PolicyOutline};
pub use prepared::{Focus, Simulation, Study, check_draws};
pub use project::{MOST_STRATA_OVER_TIME, PREVENTED, YEARLY_COUNTS};
pub use ranged::{Ranged, Ranges};
pub use results::{Estimate, Results};
pub use self_check::{Check, Checked, Lowering, SelfCheck, TRIALS};
pub use slices::{By, Detail};
pub use subject::{Excess, Subject};
pub use verdict::{Funding, Offer, Prospect, Standing, Tried, Verdict};

pub use crate::models::markov::Recall;
