//! What the draws, the extremes and the sensitivity analysis need of a model.

pub trait Evaluate {
    /// Computes every figure from the input values, without allocating.
    fn evaluate(&mut self, values: &[f64], figures: &mut [f64]);

    /// The same, when only inputs of the given cells have changed since the last call.
    fn reevaluate(&mut self, values: &[f64], _cells: &[usize], figures: &mut [f64]) {
        self.evaluate(values, figures);
    }
}
