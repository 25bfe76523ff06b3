//! The models: pure functions from a vector of input values to a table with one row for each cell.
//!
//! Each resolves its names to indices when it is built, and checks its inputs then. After that it
//! neither fails nor allocates.

pub mod care;
pub mod explain;
pub mod factors;
pub mod markov;
pub mod strata;
pub mod what_if;

use crate::params::{Inputs, Key, Name, Slot};
use crate::problem::{Problem, Problems};

/// What a model finds wrong with its inputs, and what it has to say about them.
#[derive(Default)]
pub struct Findings {
    pub problems: Problems,
    pub notes: Vec<String>,
}

impl Findings {
    pub fn note(&mut self, note: String) {
        if !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }

    /// Reports what an item lacks, and returns whether it is complete. An item of a model that is
    /// still being filled in waits for its data; any other is an error.
    fn is_complete(
        &mut self,
        inputs: &Inputs,
        item: &Name,
        missing: impl IntoIterator<Item = Option<String>>,
        remedy: &str,
        rows: impl IntoIterator<Item = Slot> + Clone,
    ) -> bool {
        let missing: Vec<String> = missing.into_iter().flatten().collect();
        for cause in &missing {
            if inputs.catalogue.is_awaited(item) {
                self.note(format!("Left out for now: {cause}."));
            } else {
                self.problems.push(inputs.blame(Problem::new(cause, remedy), rows.clone()));
            }
        }
        missing.is_empty()
    }

    /// Reports a key that some cell lacks.
    fn require(&mut self, inputs: &Inputs, key: &Key, remedy: &str) {
        if let Some(cause) = inputs.missing(key, |_| true) {
            self.problems.push(Problem::new(cause, remedy));
        }
    }
}

/// A ratio that adjusts other figures. With nothing to adjust, 0 ÷ 0, it is 1.
#[inline]
fn adjustment(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { 1.0 } else { numerator / denominator }
}

/// Effects that multiply, over the same effects added: (1 − ∏(1 − x)) ÷ Σx (Mant and Hicks).
#[inline]
pub fn cumulative_factor(effects: impl Iterator<Item = f64>) -> f64 {
    let (combined, sum) =
        effects.fold((0.0, 0.0), |(combined, sum), x| (combined + x * (1.0 - combined), sum + x));
    adjustment(combined, sum)
}
