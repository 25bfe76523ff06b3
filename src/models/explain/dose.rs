//! One treatment's inputs in one cell. They lie side by side, because a draw reads little else.

use crate::models::care::{Group, Treatment};
use crate::params::Slot;

pub struct Dose {
    /// `None` where it is given to the group's own patients.
    patients: Option<Slot>,
    fatality: Slot,
    uptakes: [Slot; 2],
    compliance: Slot,
    rrr: Slot,
    pub is_pooled: bool,
}

impl Dose {
    pub fn new(group: &Group, treatment: &Treatment, cell: usize) -> Self {
        Self {
            patients: treatment.patients.has(cell).then(|| treatment.patients[cell]),
            fatality: treatment.fatality_series(group, cell)[cell],
            uptakes: [treatment.start[cell], treatment.end[cell]],
            compliance: treatment.compliance[cell],
            rrr: treatment.rrr[cell],
            is_pooled: treatment.is_pooled(cell),
        }
    }

    /// The share of deaths prevented at the start uptake, and at the end uptake.
    #[inline]
    pub fn effects(&self, values: &[f64]) -> [f64; 2] {
        let effect = values[self.compliance.index()] * values[self.rrr.index()];
        self.uptakes.map(|uptake| values[uptake.index()] * effect)
    }

    /// Deaths prevented or postponed, before any adjustment.
    #[inline]
    pub fn prevented(&self, values: &[f64], net_patients: f64) -> f64 {
        let [start, end] = self.effects(values);
        self.patients(values, net_patients) * values[self.fatality.index()] * (end - start)
    }

    /// The numbers of [`Self::prevented`], for the working.
    pub fn terms(&self, values: &[f64], net_patients: f64) -> [f64; 6] {
        let [start, end] = self.uptakes;
        let [fatality, start, end, compliance, rrr] =
            [self.fatality, start, end, self.compliance, self.rrr].map(|slot| values[slot.index()]);
        [self.patients(values, net_patients), fatality, start, end, compliance, rrr]
    }

    #[inline]
    fn patients(&self, values: &[f64], net_patients: f64) -> f64 {
        self.patients.map_or(net_patients, |own| values[own.index()])
    }

    /// What stands for the treatment in Bajekal's ratio, which leaves compliance out.
    #[inline]
    pub fn benefit(&self, values: &[f64]) -> f64 {
        values[self.uptakes[1].index()] * values[self.rrr.index()]
    }
}
