//! A figure at the best estimates and in each draw, and what a business case makes of such figures.

use super::ranged::Ranged;
use super::{Figure, Study};
use crate::uncertainty::{Interval, interval_of};

#[derive(Clone, Default)]
pub struct Sample {
    pub best: f64,
    /// Those that have been made and kept.
    pub draws: Vec<f64>,
}

impl Sample {
    pub fn of(study: &Study, ranged: &Ranged, figure: &Figure) -> Option<Self> {
        let position = study.position(figure)?;
        let draws =
            ranged.draws_of(position).unwrap_or_default().iter().copied().filter(|draw| !draw.is_nan());
        Some(Self { best: study.best[position], draws: draws.collect() })
    }

    /// A mix has been run only at the best estimates. In a draw it moves as its members do, each by its weight.
    pub fn of_mix(best: f64, members: &[(f64, Self)]) -> Self {
        let count = members.iter().map(|(_, own)| own.draws.len()).min().unwrap_or(0);
        let moved = |draw: usize| {
            members.iter().map(|(weight, own)| weight * (own.draws[draw] - own.best)).sum::<f64>()
        };
        Self { best, draws: (0..count).map(|draw| best + moved(draw)).collect() }
    }

    /// Something of several figures, within each draw.
    pub fn joined(samples: &[Self], of: impl Fn(&[f64]) -> f64) -> Self {
        let count = samples.iter().map(|own| own.draws.len()).min().unwrap_or(0);
        let with = |value: &dyn Fn(&Self) -> f64| of(&samples.iter().map(value).collect::<Vec<_>>());
        Self {
            best: with(&|own| own.best),
            draws: (0..count).map(|draw| with(&|own| own.draws[draw])).collect(),
        }
    }

    pub fn mean(&self) -> Option<f64> {
        (!self.draws.is_empty()).then(|| self.draws.iter().sum::<f64>() / self.draws.len() as f64)
    }

    pub fn estimate(&self) -> (f64, Option<Interval>) {
        (self.best, interval_of(&self.draws))
    }
}

/// The first year from which the care saved so far exceeds the spending so far. It is infinite where none does.
pub struct Payback(Sample);

impl Payback {
    pub fn new(first_year: i32, running_totals: &[Sample]) -> Self {
        Self(Sample::joined(running_totals, |totals| {
            match totals.iter().rev().take_while(|total| **total > 0.0).count() {
                0 => f64::INFINITY,
                ahead => f64::from(first_year) + (totals.len() - ahead) as f64,
            }
        }))
    }

    /// The limits are whole years, and the draws that never pay back count as the latest.
    pub fn estimate(&self) -> (f64, Option<Interval>) {
        let mut years = self.0.draws.clone();
        years.sort_by(f64::total_cmp);
        let outside = years.len() / 40;
        (self.0.best, years.get(outside).map(|low| (*low, years[years.len() - 1 - outside])))
    }

    pub fn chance(&self) -> Option<f64> {
        Sample::joined(std::slice::from_ref(&self.0), |year| year[0].is_finite().into()).mean()
    }
}
