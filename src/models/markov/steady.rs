//! A steady start: the prevalence that a band would still have in ten years, with no trend.
//!
//! Surveys lump the oldest ages together, and another population's prevalence is a guess. Started from
//! those, a band fills or empties, and its death rate drifts with it.

use super::counts::Count;
use super::kernel::Kernel;
use super::names::STATES;
use super::settings::{Design, Extent, Intake, Trend};
use super::stack::Stack;
use crate::params::{Basis, Inputs, Parameter};

pub const STEADY_YEARS: usize = 10;
/// An open population with no trend and no migration, up to the year in which every band has been refilled.
pub const UNDISTURBED: Design = Design {
    start_year: None,
    years: Some(STEADY_YEARS + 1),
    intake: Intake::Open,
    extent: Extent::None,
    trend: Some(Trend::None),
    trend_fade: None,
    strokes_follow: false,
    is_sedentary: true,
};
pub const SOURCE: &str = "Solved to be the same after ten years with no trend";
const MOST_PREVALENT: f64 = 0.8;
const TOLERANCE: f64 = 1e-7;

/// The cells whose prevalence is labelled as calibrated, and so is to be solved.
pub fn solved_cells(inputs: &Inputs) -> Vec<usize> {
    let is_solved = |cell: &usize| {
        let mut rows =
            inputs.series_of(Parameter::CvdPrevalence).map(|(_, series)| inputs.variable(series[*cell]));
        rows.all(|variable| variable.is_some_and(|variable| variable.row.basis == Basis::Calibrated))
    };
    (0..inputs.cells.len()).filter(is_solved).collect()
}

impl Kernel {
    /// Gives some cells the prevalence that they come to, and says whether they had it already.
    /// The kernel's design must be [`UNDISTURBED`], and its cells fitted.
    pub(super) fn steady(&mut self, values: &[f64], cells: &[usize]) -> bool {
        let (layout, mut reached) = (self.layout.clone(), Vec::<(usize, [f64; STATES])>::new());
        for chain in layout.chains.iter().filter(|_| !cells.is_empty()) {
            self.take_chain(values, chain);
            self.follow(values, chain, Stack::STILL, |year, band, counts, people| {
                let each =
                    counts[Count::Prevalent] / counts[Count::People] / people.state_years.iter().sum::<f64>();
                if year == STEADY_YEARS && cells.contains(&chain.cells[band]) && each.is_finite() {
                    reached.push((chain.cells[band], people.state_years.map(|years| years * each)));
                }
            });
        }
        let mut is_met = true;
        for (cell, prevalence) in reached {
            let cell = &mut self.cells[cell];
            let before = std::mem::replace(&mut cell.rates.prevalence, prevalence);
            cell.limit_prevalence(MOST_PREVALENT);
            is_met &=
                before.iter().zip(cell.rates.prevalence).all(|(old, new)| (old - new).abs() < TOLERANCE);
        }
        is_met
    }
}
