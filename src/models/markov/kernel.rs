//! Follows a population through the years, on any course.

use std::sync::Arc;

use super::base_year::BaseYear;
use super::counts::Counts;
use super::exposure::Exposure;
use super::inputs::{CellInputs, Sources};
use super::layout::{Chain, Layout};
use super::names::RiskFactor;
use super::population::{Band, Cohort, Population};
use super::recalibration::Recalibration;
use super::regime::Regime;
use super::risk::{self, Fitted};
use super::settings::{Design, Intake};
use super::trend::{Drift, Pace, Trends};
use super::{checks, outlook};
use crate::models::Findings;
use crate::params::{Inputs, Name, implausible_level, markov_names};
use crate::problem::Problem;

/// A year by which every course has had its full effect.
const IN_THE_END: usize = usize::MAX / 2;
/// Only an extreme draw gives more people than this a disease.
const MOST_PREVALENT: f64 = 0.99;

/// What is done to a population's risk factors over the years.
pub trait Course {
    /// `None` before it begins. Two years at one stage have the same risk factors.
    fn stage(&self, values: &[f64], year: usize) -> Option<usize>;
    fn exposure(&self, kernel: &Kernel, values: &[f64], cell: usize, year: usize) -> Exposure;
    fn follows_trend(&self) -> bool {
        true
    }
    /// Whether it may make people quit, whose risks then go on falling within a stage.
    fn acts_on_smoking(&self) -> bool {
        false
    }
}

pub struct Unchanged;

impl Course for Unchanged {
    fn stage(&self, _: &[f64], _: usize) -> Option<usize> {
        None
    }

    fn exposure(&self, kernel: &Kernel, _: &[f64], cell: usize, _: usize) -> Exposure {
        kernel.fitted[cell].exposure
    }
}

#[derive(Clone)]
pub struct Kernel {
    pub layout: Arc<Layout>,
    pub intake: Intake,
    pub drift: Option<Arc<Drift>>,
    pub(super) sources: Arc<Sources>,
    pub(super) cells: Vec<CellInputs>,
    pub(super) fitted: Vec<Fitted>,
    /// For each age band of the sex and stratum in hand: as it starts, and as a course or the trend has changed it.
    pub(super) baseline: Vec<Regime>,
    changed: Vec<Regime>,
    /// The stage of the course that `changed` was set for.
    changed_for: Option<Option<usize>>,
    has_half_lives: bool,
    recalibration: Option<Arc<Recalibration>>,
    pub(super) population: Population,
}

impl Kernel {
    pub(super) fn new(inputs: &Inputs, design: &Design, findings: &mut Findings) -> Option<Self> {
        let layout = Layout::new(inputs, design.years, findings)?;
        if design.intake == Intake::Closed && layout.years > layout.chains[0].age_shares[0].len() {
            findings
                .notes
                .remark("Once a closed cohort has left an age band, that year has no age-standardised rate.");
        }
        let regimes = vec![Regime::default(); layout.bands.len()];
        let sources = Sources::new(inputs, findings);
        let mut kernel = Self {
            intake: design.intake,
            drift: Drift::new(inputs, design, findings).map(Arc::new),
            has_half_lives: sources.has_half_lives(),
            recalibration: None,
            sources: Arc::new(sources),
            cells: vec![CellInputs::default(); inputs.cells.len()],
            fitted: vec![Fitted::default(); inputs.cells.len()],
            baseline: regimes.clone(),
            changed: regimes,
            changed_for: None,
            population: Population::new(&layout),
            layout: Arc::new(layout),
        };
        if findings.problems.is_empty() {
            kernel.read(&inputs.values);
            kernel.fit();
            kernel.check(inputs, findings);
        }
        if findings.problems.is_empty() {
            kernel.recalibration = Recalibration::new(inputs, &mut kernel.base_year()).map(Arc::new);
        }
        Some(kernel)
    }

    fn check(&self, inputs: &Inputs, findings: &mut Findings) {
        for ((cell, fitted), scope) in self.cells.iter().zip(&self.fitted).zip(inputs.cells.iter()) {
            for (cause, remedy) in cell.faults().chain(fitted.faults(cell)) {
                findings.problems.push(Problem::new(format!("for {scope}, {cause}"), remedy));
            }
        }
        checks::check(inputs, &self.layout, self.intake == Intake::Open, findings);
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
            fitted.fit_joint(cell, self.sources.joint_shares(values, index));
        }
    }

    pub(super) fn fit(&mut self) {
        for peers in &self.layout.peers {
            risk::solve_intercepts(peers, &self.cells, &mut self.fitted);
        }
    }

    /// Takes a sex and stratum in hand, and returns its life expectancy on leaving the oldest age.
    pub(super) fn take_chain(&mut self, values: &[f64], chain: &Chain) -> f64 {
        Regime::set_baselines(&mut self.baseline, chain, &self.cells, &self.fitted);
        let last = chain.cells.len() - 1;
        let (oldest, ages) = (chain.cells[last], self.layout.bands[last]);
        self.sources.life_expectancy(values, oldest).unwrap_or_else(|| {
            let risk =
                outlook::risk_of_death(&self.cells[oldest], &self.baseline[last], &self.fitted[oldest]);
            outlook::extrapolated_life_expectancy(risk, ages.first, ages.last)
        })
    }

    /// Follows everyone in the chain in hand, and reports each year and band.
    pub(super) fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        course: &impl Course,
        mut report: impl FnMut(usize, usize, &mut Counts, &Band),
    ) {
        self.changed_for = None;
        self.population.settle(
            chain,
            Cohort::Everyone(self.intake),
            self.layout.years,
            &self.cells,
            &self.fitted,
        );
        for year in 0..self.layout.years {
            self.advance(values, chain, course, year, |band, counts, people| {
                report(year, band, counts, people)
            });
        }
    }

    pub(super) fn advance(
        &mut self,
        values: &[f64],
        chain: &Chain,
        course: &impl Course,
        year: usize,
        report: impl FnMut(usize, &mut Counts, &Band),
    ) {
        let drift = self.drift.clone().filter(|_| course.follows_trend());
        let stage = course.stage(values, year);
        let is_waning = self.has_half_lives && stage.is_some() && course.acts_on_smoking();
        let is_changed = stage.is_some() || (drift.is_some() && year > 0);
        let is_new = is_changed && (self.changed_for.replace(stage) != Some(stage) || is_waning);
        for (band, &cell) in chain.cells.iter().enumerate().filter(|_| is_changed) {
            if is_new {
                let exposure = match stage {
                    Some(_) => course.exposure(self, values, cell, year),
                    None => self.fitted[cell].exposure,
                };
                self.changed[band].set_changed(
                    &self.baseline[band],
                    &self.cells[cell],
                    &self.fitted[cell],
                    &exposure,
                );
            }
            if is_new || drift.is_some() {
                let trends = drift.as_ref().map_or(Trends::NONE, |drift| drift.by_year(values, cell, year));
                self.changed[band].set_trends(&self.cells[cell], trends);
            }
        }
        self.population.advance(
            chain,
            if is_changed { &self.changed } else { &self.baseline },
            &self.fitted,
            report,
        );
    }

    /// Refuses a course that takes a mean level where no population's is. `what` names it in a sentence.
    pub(super) fn check_levels(
        &self,
        inputs: &Inputs,
        course: &impl Course,
        what: &str,
    ) -> Result<(), Problem> {
        for (cell, scope) in inputs.cells.iter().enumerate() {
            let profile = course.exposure(self, &inputs.values, cell, IN_THE_END).profile;
            for factor in RiskFactor::ALL {
                let (name, level) = (Name::new(factor.name()), profile.mean(factor));
                if let Some(range) = implausible_level(&name, level) {
                    let cause = format!(
                        "{what} would take {name} to {level:.0} for {scope}, outside the plausible range of {range}"
                    );
                    return Err(Problem::new(cause, "Check the size of the change, and its unit."));
                }
            }
        }
        Ok(())
    }

    /// Each lever that a course moves, with its mean over everyone before, and at the course's full effect.
    pub(super) fn moves(&self, values: &[f64], course: &impl Course) -> Vec<LeverMove> {
        let everyone: f64 = self.cells.iter().map(|cell| cell.rates.population).sum();
        let of_lever = |name: &&str| {
            let (lever, mut moved) = (
                RiskFactor::of_lever(name),
                LeverMove { lever: Name::new(name), before: 0.0, after: 0.0, emptied: 0 },
            );
            for (index, cell) in self.cells.iter().enumerate() {
                let [before, after] =
                    [cell.profile, course.exposure(self, values, index, IN_THE_END).profile]
                        .map(|profile| profile.level(lever));
                moved.before += before * cell.rates.population / everyone;
                moved.after += after * cell.rates.population / everyone;
                moved.emptied += usize::from(before > 0.0 && after == 0.0);
            }
            moved
        };
        let mut moves: Vec<_> = markov_names::LEVERS
            .iter()
            .map(of_lever)
            .filter(|moved| (moved.after - moved.before).abs() > 1e-12)
            .collect();
        // Fewer smokers leave more people to be exposed passively, which is no change of its own.
        let has_fewer_smokers =
            moves.iter().any(|moved| moved.lever.as_str() == "smoking" && moved.after < moved.before);
        moves.retain(|moved| {
            !(has_fewer_smokers && moved.lever.as_str() == "passive_smoke" && moved.after > moved.before)
        });
        moves
    }
}

pub struct LeverMove {
    pub lever: Name,
    pub before: f64,
    pub after: f64,
    /// The number of cells in which it reaches zero.
    pub emptied: usize,
}

impl LeverMove {
    /// Most of what tobacco kills is not coronary, so its results lead with deaths from any cause.
    pub fn is_tobacco(&self) -> bool {
        matches!(RiskFactor::of_lever(self.lever.as_str()), None | Some(RiskFactor::Smoking))
    }
}
