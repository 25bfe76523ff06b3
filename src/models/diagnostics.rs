//! What a model has to say about its inputs.

use crate::params::{Inputs, Key, Name, Slot};
use crate::problem::{Notes, Problem, ProblemKind, Problems, Wording};

/// What a model finds wrong with its inputs, and what it has to say about them.
#[derive(Default)]
pub struct Diagnostics {
    pub problems: Problems,
    pub notes: Notes,
}

impl Diagnostics {
    /// Reports what an item lacks, and returns whether it is complete. An item of a model that is
    /// still being filled in waits for its data; any other is an error.
    pub(super) fn is_complete(
        &mut self,
        inputs: &Inputs,
        item: &Name,
        missing: impl IntoIterator<Item = Option<Wording>>,
        remedy: &str,
        rows: impl IntoIterator<Item = Slot> + Clone,
    ) -> bool {
        let missing: Vec<Wording> = missing.into_iter().flatten().collect();
        for cause in &missing {
            if inputs.catalogue.is_awaited(item) {
                self.notes.remark(cause.within(|cause| format!("Left out for now: {cause}.")));
            } else {
                self.problems.push(inputs.blame(Problem::new(cause.clone(), remedy), rows.clone()));
            }
        }
        missing.is_empty()
    }

    /// Reports a key that some cell lacks.
    pub(super) fn require(&mut self, inputs: &Inputs, key: &Key, remedy: &str) {
        if let Some(cause) = inputs.missing(key, |_| true) {
            self.problems.push(Problem::new(cause, remedy).of_kind(ProblemKind::Incomplete));
        }
    }
}
