//! The CVD Policy Model (Hamad 2020), for Project forward and Decide.
//!
//! A draw goes through five stages. [`inputs`] reads each cell's numbers. [`risk`] fits its joint
//! distribution of risk factors and solves the intercepts. [`recalibration`] holds its base year to its
//! targets. [`regime`] turns the risks into one year's transitions, with the 30 days after an event from
//! [`bridge`]. [`population`] then applies the transitions year by year.
//!
//! The [`kernel`] runs all five. [`projection`] counts what happens under each
//! [`intervention`], and [`appraisal`] puts [`prices`] on what happens under each [`policy`].

mod appraisal;
pub mod audit;
mod base_year;
pub mod borrowing;
mod bridge;
pub mod calibration;
mod checks;
mod combinations;
mod counts;
mod dials;
mod exposure;
mod inputs;
mod intervention;
mod kernel;
mod layout;
mod names;
mod outlook;
mod policy;
mod population;
mod prices;
mod projection;
mod recalibration;
mod regime;
mod risk;
mod settings;
mod smoking;
mod steady;
#[cfg(test)]
mod tests;
mod trend;

pub use appraisal::{Appraisal, Total, Totals};
pub use counts::Count;
pub use dials::TARGETS;
pub use intervention::{CLOSE_GAP, Intervention, WITHOUT_TREND};
pub use kernel::LeverMove;
pub use names::State;
pub use policy::Mix;
pub use projection::Markov;
pub use settings::{Accounting, Design, Extent, Intake, MOST_YEARS, Trend};
pub use trend::Pace;
