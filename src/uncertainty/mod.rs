//! Uncertainty, for any model: Monte Carlo draws, intervals, extremes and sensitivity.
//!
//! A model is anything that can [`Evaluate`] a vector of input values into a vector of figures.

mod distribution;
pub mod extremes;
mod gamma;
mod sampler;
pub mod sensitivity;
mod summary;

pub use distribution::Distribution;
pub use sampler::{MOST_DRAWS, Sampler};
pub use summary::{Interval, Summary};

pub trait Evaluate {
    /// Computes every figure from the input values, without allocating.
    fn evaluate(&mut self, values: &[f64], figures: &mut [f64]);

    /// The same, when only inputs of the given cells have changed since the last call.
    fn reevaluate(&mut self, values: &[f64], _cells: &[usize], figures: &mut [f64]) {
        self.evaluate(values, figures);
    }
}
