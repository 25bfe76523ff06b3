//! The policies of a projection or a decision in plain terms, for their cards and sentences.

use super::Subject;
use crate::models::markov::{Kernel, LeverMove};
use crate::params::{Inputs, Name, ReadyMade};
use crate::policy::{EffectDraft, Origin, Part, PartDraft, Policy};

pub struct PartOutline {
    pub name: Name,
    pub dose: f64,
    pub draft: PartDraft,
    /// The share of everyone who is on it.
    pub covered: f64,
    /// The share of its youngest band whom it is for, where it is for all who are older.
    pub share_of_youngest: Option<f64>,
}

fn share_of_youngest(part: &Part, inputs: &Inputs) -> Option<f64> {
    let reached = inputs.cells.iter().enumerate().filter(|(cell, _)| part.is_reached[*cell]);
    let shares: Vec<_> =
        reached.map(|(cell, scope)| (scope.age, part.without_disease.at(&inputs.values, cell))).collect();
    let (youngest, share) = *shares.iter().min_by_key(|(age, _)| *age)?;
    let is_even = shares.iter().all(|(age, own)| *own == if *age == youngest { share } else { 1.0 });
    (is_even && share > 0.0 && share < 1.0).then_some(share)
}

pub struct PolicyOutline {
    pub name: Name,
    pub label: String,
    pub origin: Origin,
    pub ready_made: Option<&'static ReadyMade>,
    pub is_on: bool,
    /// What its preset says of it, if that has it switched off.
    pub why_off: Option<String>,
    pub parts: Vec<PartOutline>,
    pub moves: Vec<LeverMove>,
    pub instead_of: Vec<Name>,
}

impl PolicyOutline {
    pub(super) fn of(policy: &Policy, kernel: &Kernel, inputs: &Inputs) -> Self {
        let values = &inputs.values;
        let parts = policy.parts.iter().map(|part| PartOutline {
            name: part.name.clone(),
            dose: part.dose(values),
            draft: PartDraft::of(part, inputs),
            covered: kernel.share_covered(part, values),
            share_of_youngest: share_of_youngest(part, inputs),
        });
        Self {
            name: policy.name.clone(),
            label: policy.label(),
            origin: policy.origin,
            ready_made: policy.ready_made(),
            is_on: policy.is_on(values),
            why_off: policy.why_off(inputs).map(str::to_owned),
            parts: parts.collect(),
            instead_of: policy.instead_of.clone(),
            moves: kernel.moves(values, policy),
        }
    }

    /// Whether it is a bundled one that is off, and that the user has not touched.
    pub fn is_in_library(&self) -> bool {
        !self.is_on && self.origin == Origin::Bundled
    }

    pub fn is_service(&self) -> bool {
        self.parts.iter().all(|part| part.draft.is_service())
    }

    /// What its figures in a projection are about.
    pub fn projected(&self) -> Subject {
        projected(&self.name, self.ready_made)
    }

    pub fn is_about_tobacco(&self) -> bool {
        self.is_on && self.moves.iter().any(|moved| moved.lever.is_tobacco())
    }
}

pub(super) fn projected(name: &Name, ready_made: Option<&ReadyMade>) -> Subject {
    if ready_made.is_some() { Subject::Policy(name.clone()) } else { Subject::Projected(name.clone()) }
}

/// Each risk factor's yearly change in the baseline.
pub(super) fn risk_trends(kernel: &Kernel, inputs: &Inputs) -> Vec<EffectDraft> {
    kernel.risk_trends.iter().flat_map(|trends| PartDraft::of(trends, inputs).effects).collect()
}
