//! Uncertainty, for any model: Monte Carlo draws, intervals, extremes and sensitivity.
//!
//! A model is anything that can [`Evaluate`] a vector of input values into a vector of figures.

mod bell;
mod distribution;
mod evaluate;
pub mod extremes;
mod gamma;
mod sampler;
pub mod sensitivity;
mod summary;

pub use distribution::Distribution;
pub use evaluate::Evaluate;
pub use sampler::{MOST_DRAWS, Sampler, Sampling};
pub use summary::{Interval, Summary, interval_of};
