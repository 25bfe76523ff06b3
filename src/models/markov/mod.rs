//! The CVD Policy Model (Hamad 2020), for Project forward and Decide.
//!
//! A draw goes through five stages. [`inputs`] reads each cell's numbers. It is given a [`joint`]
//! distribution of risk factors, and [`risk`] solves the intercepts. [`recalibration`] holds its base year to its
//! targets. [`regime`] turns the risks into one year's transitions, with the 30 days after an event from
//! [`bridge`]. [`population`] then applies the transitions year by year.
//!
//! The [`kernel`] runs all five, under a [`stack`] of changes. Each is a [`pull`] on a lever, perhaps for a
//! [`selection`] of people. Its [`coverage`] is a share at once, or the [`flow`] of a service. [`projection`] counts
//! what happens under each stack, and [`appraisal`] puts [`prices`] on it, and adds the [`burden`] of its policies.

mod alternatives;
mod appraisal;
pub mod audit;
mod base_year;
pub mod borrowing;
mod bridge;
mod burden;
pub mod calibration;
mod checks;
mod combinations;
mod counts;
mod covering;
mod covers;
mod dials;
mod experiment;
mod exposure;
mod first_events;
mod flow;
mod following;
mod footprint;
mod inputs;
mod joint;
mod kernel;
mod layout;
mod marks;
mod mix_runs;
mod mortality;
mod moves;
mod names;
mod outlook;
mod peers;
mod population;
mod prices;
mod projection;
mod pull;
mod recalibration;
mod recall;
mod regime;
mod risk;
mod selection;
mod settings;
mod sizing;
mod smoking;
mod stack;
mod steady;
mod survivors;
#[cfg(test)]
mod tests;
mod totals;
mod trend;

pub use alternatives::{Alternative, Candidacy, Mix};
pub use appraisal::{Appraisal, Lived};
pub use counts::{Count, Counts};
pub use dials::TARGETS;
pub use experiment::Experiment;
pub use footprint::LeverMove;
pub use kernel::Kernel;
pub use layout::MOST_CELLS;
pub use mix_runs::MixRun;
pub use mortality::{AGE_GRADIENT, DeathColumns};
pub use names::State;
pub use projection::{Course, Markov};
pub use recall::Recall;
pub use settings::{Accounting, Design, Extent, Intake, MOST_YEARS, Perspective, Trend};
pub use sizing::Scaled;
pub use totals::Total;
pub use trend::Pace;
