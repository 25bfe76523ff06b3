//! What the self-check needs to know of a model: how it behaves when it is left alone, and under the trials' changes.

use std::array::from_fn;

use super::calibration::undisturbed;
use super::combinations::Combinations;
use super::counts::{Count, Counts};
use super::dials::{TARGETS, Targets};
use super::exposure::Exposure;
use super::kernel::Kernel;
use super::layout::Chain;
use super::names::RiskFactor;
use super::outlook::{self, LifeYears, Outlook};
use super::population::prevalence_by_age;
use super::stack::{Premise, Stack};
use super::steady::STEADY_YEARS;
use crate::models::Diagnostics;
use crate::params::{AgeBand, Inputs};
use crate::problem::Problems;

/// About as long as the trials ran.
const TRIAL_YEARS: usize = 5;

/// A change that trials have made, for everyone at once.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lowering {
    TenMmHg,
    OneMmolOfLdl,
}

impl Premise for Lowering {
    fn set(&self, _: &Kernel, _: usize, exposure: &mut Exposure) {
        let (factor, by) = match self {
            Self::TenMmHg => (RiskFactor::Sbp, 10.0),
            Self::OneMmolOfLdl => (RiskFactor::Ldl, 38.67),
        };
        exposure.profile.means[factor].iter_mut().for_each(|mean| *mean = (*mean - by).max(0.0));
    }

    fn acts_on_smoking(&self) -> bool {
        false
    }
}

#[derive(Clone, Default)]
pub struct CellAudit {
    /// Left alone: in the first year, and ten years on.
    pub first: Counts,
    pub later: Counts,
    /// Over the trials' years: left alone, and then with each lowering.
    untreated: Counts,
    lowered: [Counts; 2],
    /// Each count that has a target, with it.
    pub targets: Vec<(Count, f64)>,
    /// The years that the model credits to someone who has just entered the band.
    pub life_expectancy: f64,
    /// For an oldest band: the years credited on leaving it, and those that its death rate implies.
    pub exit: Option<[f64; 2]>,
}

impl CellAudit {
    /// A count over the trials' years, without the lowering and with it.
    pub fn trial(&self, lowering: Lowering, count: Count) -> [f64; 2] {
        [self.untreated[count], self.lowered[usize::from(lowering == Lowering::OneMmolOfLdl)][count]]
    }
}

/// For each cell, at the best estimates and with no trend.
pub fn audit(inputs: &Inputs) -> Result<Vec<CellAudit>, Problems> {
    let (mut kernel, values, targets) =
        (undisturbed(inputs, Diagnostics::default())?, &inputs.values, Targets::new(inputs));
    let mut cells = vec![CellAudit::default(); inputs.cells.len()];
    for chain in &kernel.layout.clone().chains {
        let at_exit = kernel.take_chain(values, chain);
        add_life_expectancies(&kernel, chain, at_exit, &mut cells);
        kernel.follow(values, chain, Stack::STILL, |year, band, counts, _| {
            let cell = &mut cells[chain.cells[band]];
            add_in_trial(&mut cell.untreated, year, counts);
            match year {
                0 => cell.first = *counts,
                STEADY_YEARS => cell.later = *counts,
                _ => {}
            }
        });
        for (trial, lowering) in [Lowering::TenMmHg, Lowering::OneMmolOfLdl].iter().enumerate() {
            kernel.follow(values, chain, Stack::STILL.given(lowering), |year, band, counts, _| {
                add_in_trial(&mut cells[chain.cells[band]].lowered[trial], year, counts)
            });
        }
    }
    for (index, cell) in cells.iter_mut().enumerate() {
        let (wanted, counts) = (targets.at(values, index), TARGETS.into_iter().map(|(_, count)| count));
        cell.targets =
            counts.filter(|count| targets.has(index, *count)).map(|count| (count, wanted[count])).collect();
    }
    Ok(cells)
}

fn add_in_trial(total: &mut Counts, year: usize, counts: &Counts) {
    if year < TRIAL_YEARS {
        total.0 = from_fn(|count| total.0[count] + counts.0[count]);
    }
}

fn add_life_expectancies(kernel: &Kernel, chain: &Chain, at_exit: f64, cells: &mut [CellAudit]) {
    Outlook::work_back(chain, &kernel.baseline, &LifeYears(at_exit), |band, _, on_entry| {
        let prevalence = prevalence_by_age(chain, band, &kernel.cells).next().unwrap_or_default();
        let mut healthy = Combinations::default();
        healthy
            .add_scaled(1.0 - prevalence.iter().sum::<f64>(), &kernel.fitted[chain.cells[band]].joint.pooled);
        cells[chain.cells[band]].life_expectancy = on_entry.of(&healthy, &prevalence)[0];
    });
    let band = chain.cells.len() - 1;
    let (oldest, AgeBand { first, last }) = (chain.cells[band], kernel.layout.bands[band]);
    let risk = outlook::risk_of_death(&kernel.cells[oldest], &kernel.baseline[band], &kernel.fitted[oldest]);
    cells[oldest].exit = Some([at_exit, outlook::extrapolated_life_expectancy(risk, first, last)]);
}
