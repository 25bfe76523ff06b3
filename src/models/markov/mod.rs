//! The CVD Policy Model (Hamad 2020), for Project forward and Decide.
//!
//! A draw goes through four stages. [`inputs`] reads each cell's numbers. [`risk`] fits its joint
//! distribution of risk factors and solves the intercepts. [`regime`] turns those into one year's
//! transitions, with the 30 days after an event from [`bridge`]. [`population`] then applies the
//! transitions year by year. The [`kernel`] runs all four. [`projection`] counts what happens under each
//! [`intervention`], and [`appraisal`] puts [`prices`] on what happens under each [`policy`].

mod appraisal;
pub mod borrowing;
mod bridge;
pub mod calibration;
mod checks;
mod combinations;
mod counts;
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
mod regime;
mod risk;
mod settings;
#[cfg(test)]
mod tests;
mod trend;

pub use appraisal::{Appraisal, Total, Totals};
pub use counts::Count;
pub use intervention::{CLOSE_GAP, Intervention, WITHOUT_TREND};
pub use kernel::LeverMove;
pub use names::State;
pub use projection::Markov;
pub use settings::{Accounting, Design, Extent, Intake, MOST_YEARS, Trend};
