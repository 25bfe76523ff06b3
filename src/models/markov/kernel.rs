//! A projection's cells and rates, made ready for one draw.

use std::sync::Arc;

use super::base_year::BaseYear;
use super::counts::RunUp;
use super::covers::Covers;
use super::inputs::{CellInputs, Sources};
use super::layout::{Chain, Layout};
use super::population::Population;
use super::recalibration::Recalibration;
use super::regime::Regime;
use super::risk::{self, Fitted};
use super::settings::{Design, Intake};
use super::trend::{Drift, Pace};
use super::{checks, outlook};
use crate::models::Diagnostics;
use crate::params::Inputs;
use crate::policy::{Part, Policies};
use crate::problem::Problem;

/// Only an extreme draw gives more people than this a disease.
const MOST_PREVALENT: f64 = 0.99;

#[derive(Clone)]
pub struct Kernel {
    pub layout: Arc<Layout>,
    pub intake: Intake,
    pub drift: Option<Arc<Drift>>,
    pub risk_trends: Option<Arc<Part>>,
    pub(super) sources: Arc<Sources>,
    pub(super) cells: Vec<CellInputs>,
    pub(super) fitted: Vec<Fitted>,
    /// For each age band of the sex and stratum in hand: as it starts, and as a stack or the trend has changed it.
    pub(super) baseline: Vec<Regime>,
    pub(super) changed: Vec<Regime>,
    /// The stage of the stack that `changed` was set for.
    pub(super) changed_for: Option<Option<usize>>,
    pub(super) has_half_lives: bool,
    /// Whether quitters stay so after the horizon. They do in any model that has a stop-smoking service, on or off.
    pub(super) quitters_last: bool,
    recalibration: Option<Arc<Recalibration>>,
    pub(super) population: Population,
    /// How many grids people are followed as. Every stack has the most that any needs, so that one which changes nothing
    /// differs from the baseline by exactly nothing.
    pub(super) masses: usize,
    /// The people as policies start, if they have been run up to then with the trends, or without.
    pub(super) at_start: (Population, Option<bool>),
    /// By year and band, as they were last run up.
    pub(super) run_up: Vec<RunUp>,
    /// Of the stack that was last followed.
    pub(super) coverage: Covers,
}

impl Kernel {
    pub(super) fn new(inputs: &Inputs, design: &Design, diagnostics: &mut Diagnostics) -> Option<Self> {
        let layout = Layout::new(inputs, design, diagnostics)?;
        if design.intake == Intake::Closed
            && layout.lead + layout.years > layout.chains[0].age_shares[0].len()
        {
            diagnostics
                .notes
                .remark("Once a closed cohort has left an age band, that year has no age-standardised rate.");
        }
        let regimes = vec![Regime::default(); layout.bands.len()];
        let sources = Sources::new(inputs, diagnostics);
        let mut kernel = Self {
            intake: design.intake,
            drift: Drift::new(inputs, design, diagnostics).map(Arc::new),
            risk_trends: Part::of_trends(inputs).map(Arc::new),
            has_half_lives: sources.has_half_lives(),
            quitters_last: Policies::of(inputs)
                .all
                .iter()
                .flat_map(|policy| &policy.parts)
                .any(Part::helps_to_quit),
            recalibration: None,
            sources: Arc::new(sources),
            cells: vec![CellInputs::default(); inputs.cells.len()],
            fitted: vec![Fitted::default(); inputs.cells.len()],
            baseline: regimes.clone(),
            changed: regimes,
            changed_for: None,
            masses: 1,
            population: Population::new(&layout),
            at_start: (Population::new(&layout), None),
            run_up: vec![RunUp::default(); layout.lead * layout.bands.len()],
            coverage: Covers::default(),
            layout: Arc::new(layout),
        };
        if diagnostics.problems.is_empty() {
            kernel.read(&inputs.values);
            kernel.fit();
            kernel.check(inputs, diagnostics);
        }
        if diagnostics.problems.is_empty() {
            kernel.recalibration = Recalibration::new(inputs, &mut kernel.base_year()).map(Arc::new);
        }
        Some(kernel)
    }

    fn check(&self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        for ((cell, fitted), scope) in self.cells.iter().zip(&self.fitted).zip(inputs.cells.iter()) {
            for (cause, remedy) in cell.faults().chain(fitted.faults(cell)) {
                diagnostics.problems.push(Problem::new(format!("for {scope}, {cause}"), remedy));
            }
        }
        checks::check(inputs, &self.layout, self.intake == Intake::Open, diagnostics);
        self.check_trends(inputs, diagnostics);
    }

    /// Reads one draw's inputs, fits each cell's risks to them, and calibrates it to the draw's targets.
    pub(super) fn prepare(&mut self, values: &[f64]) {
        self.read(values);
        self.cells.iter_mut().for_each(|cell| cell.limit_prevalence(MOST_PREVALENT));
        match self.recalibration.clone() {
            Some(recalibration) => recalibration.solve(values, &mut self.base_year()),
            None => self.fit(),
        }
    }

    pub(super) fn base_year(&mut self) -> BaseYear<'_> {
        let Self { layout, cells, fitted, baseline, .. } = self;
        BaseYear { layout, cells, fitted, regime: &mut baseline[0] }
    }

    /// The first cell's trend, unless the best estimate is that nothing changes.
    pub fn pace(&self, values: &[f64]) -> Option<Pace> {
        self.drift.as_ref().filter(|drift| drift.is_moving).map(|drift| drift.pace(values, 0))
    }

    fn read(&mut self, values: &[f64]) {
        for (index, (cell, fitted)) in self.cells.iter_mut().zip(&mut self.fitted).enumerate() {
            *cell = self.sources.read(values, index);
            fitted.joint.fit(cell, self.sources.joint_shares(values, index));
        }
    }

    pub(super) fn fit(&mut self) {
        for peers in &self.layout.peers {
            risk::solve_intercepts(peers, &self.cells, &mut self.fitted);
        }
    }

    /// Takes a sex and stratum in hand, and returns its life expectancy on leaving the oldest age.
    pub(super) fn take_chain(&mut self, values: &[f64], chain: &Chain) -> f64 {
        self.at_start.1 = None;
        Regime::set_baselines(&mut self.baseline, chain, &self.cells, &self.fitted);
        let last = chain.cells.len() - 1;
        let (oldest, ages) = (chain.cells[last], self.layout.bands[last]);
        self.sources.life_expectancy(values, oldest).unwrap_or_else(|| {
            let risk =
                outlook::risk_of_death(&self.cells[oldest], &self.baseline[last], &self.fitted[oldest]);
            outlook::extrapolated_life_expectancy(risk, ages.first, ages.last)
        })
    }
}
