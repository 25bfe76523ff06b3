//! Project forward: the CVD Policy Model (Hamad 2020).
//!
//! A draw goes through four stages. [`inputs`] reads each cell's numbers. [`risk`] fits its joint
//! distribution of risk factors and solves the intercepts. [`regime`] turns those, under any
//! [`intervention`], into one year's transitions, with the 30 days after an event from [`bridge`].
//! [`population`] then applies the transitions year by year.

mod bridge;
pub mod calibration;
mod checks;
mod combinations;
mod counts;
mod inputs;
mod intervention;
mod layout;
mod names;
mod outlook;
mod population;
mod regime;
mod risk;
mod settings;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use counts::Count;
pub use intervention::{CLOSE_GAP, Intervention};
pub use layout::Layout;
pub use settings::{Extent, Intake, MOST_YEARS};

use self::inputs::{CellInputs, Sources};
use self::layout::Chain;
use self::outlook::Outlook;
use self::population::{Cohort, Population};
use self::regime::Regime;
use self::risk::Fitted;
use super::Findings;
use crate::params::Inputs;
use crate::problem::Problem;

#[derive(Clone)]
pub struct Markov {
    pub layout: Arc<Layout>,
    /// The scenarios after the baseline.
    pub interventions: Arc<[Intervention]>,
    pub intake: Intake,
    sources: Arc<Sources>,
    cells: Vec<CellInputs>,
    fitted: Vec<Fitted>,
    /// For each age band of one sex and stratum: without the intervention, and with it.
    regimes: [Vec<Regime>; 2],
    outlooks: Vec<Outlook>,
    /// Life expectancy on leaving the oldest age, in the same sex and stratum.
    life_at_exit: f64,
    population: Population,
}

impl Markov {
    pub fn new(
        inputs: &Inputs,
        years: Option<usize>,
        intake: Intake,
        extent: Extent,
        findings: &mut Findings,
    ) -> Option<Self> {
        let layout = Layout::new(inputs, years, findings)?;
        if intake == Intake::Closed && layout.years > layout.chains[0].age_shares[0].len() {
            findings.notes.remark(
                "Once a closed cohort has left an age band, that year has no age-standardised rate."
                    .to_owned(),
            );
        }
        let sources = Sources::new(inputs, findings);
        let interventions = Intervention::all(inputs, &layout, extent, findings).into();
        let regimes = vec![Regime::default(); layout.bands.len()];
        let mut model = Self {
            interventions,
            intake,
            sources: Arc::new(sources),
            cells: vec![CellInputs::default(); inputs.cells.len()],
            fitted: vec![Fitted::default(); inputs.cells.len()],
            regimes: [regimes.clone(), regimes],
            outlooks: vec![Outlook::default(); layout.bands.len()],
            life_at_exit: 0.0,
            population: Population::new(&layout),
            layout: Arc::new(layout),
        };
        if findings.problems.is_empty() {
            model.check(inputs, findings);
            checks::check(inputs, &model.layout, intake == Intake::Open, findings);
            if !model.interventions.is_empty() {
                findings.notes.remark(checks::life_years_note(inputs, &model.layout));
            }
        }
        Some(model)
    }

    fn check(&mut self, inputs: &Inputs, findings: &mut Findings) {
        self.read(&inputs.values);
        self.fit();
        for ((cell, fitted), scope) in self.cells.iter().zip(&self.fitted).zip(inputs.cells.iter()) {
            for (cause, remedy) in cell.faults().chain(fitted.faults(cell)) {
                findings.problems.push(Problem::new(format!("for {scope}, {cause}"), remedy));
            }
        }
    }

    fn scenario_width(&self) -> usize {
        self.layout.years * Count::ALL.len() + self.layout.cohort_years + 1
    }

    pub fn width(&self) -> usize {
        (1 + self.interventions.len()) * self.scenario_width()
    }

    /// Scenario 0 is the baseline.
    pub fn column(&self, scenario: usize, year: usize, count: Count) -> usize {
        scenario * self.scenario_width() + year * Count::ALL.len() + count as usize
    }

    /// The youngest cohort's first coronary events up to the end of a year.
    pub fn cohort_column(&self, scenario: usize, year: usize) -> usize {
        self.cohort_size_column(scenario) + 1 + year
    }

    /// The youngest cohort's members who start free of coronary disease.
    pub fn cohort_size_column(&self, scenario: usize) -> usize {
        self.column(scenario, self.layout.years, Count::ALL[0])
    }

    pub fn fill(&mut self, values: &[f64], table: &mut [f64]) {
        self.read(values);
        self.fit();
        self.project(values, table);
    }

    fn read(&mut self, values: &[f64]) {
        for (index, (cell, fitted)) in self.cells.iter_mut().zip(&mut self.fitted).enumerate() {
            *cell = self.sources.read(values, index);
            fitted.fit_joint(cell, self.sources.joint_shares(values, index));
        }
    }

    fn fit(&mut self) {
        for peers in &self.layout.peers {
            risk::solve_intercepts(peers, &self.cells, &mut self.fitted);
        }
    }

    fn project(&mut self, values: &[f64], table: &mut [f64]) {
        let (layout, interventions) = (self.layout.clone(), self.interventions.clone());
        for chain in &layout.chains {
            self.set_baseline(values, chain);
            self.follow(chain, 0, usize::MAX, table);
            for (scenario, intervention) in (1..).zip(interventions.iter()) {
                if intervention.reaches(chain) {
                    self.set_intervention(values, chain, intervention);
                    self.follow(chain, scenario, intervention.from_year, table);
                } else {
                    self.repeat_baseline(chain, scenario, table);
                }
            }
        }
    }

    fn set_baseline(&mut self, values: &[f64], chain: &Chain) {
        let (regimes, last) = (&mut self.regimes[0], chain.cells.len() - 1);
        Regime::set_baselines(regimes, &chain.cells, &self.cells, &self.fitted);
        let (oldest, ages) = (chain.cells[last], self.layout.bands[last]);
        self.life_at_exit = self.sources.life_expectancy(values, oldest).unwrap_or_else(|| {
            let risk = outlook::risk_of_death(&self.cells[oldest], &regimes[last], &self.fitted[oldest]);
            outlook::extrapolated_life_expectancy(risk, ages.first, ages.last)
        });
        Outlook::set_all(&mut self.outlooks, chain, regimes, &self.fitted, self.life_at_exit);
    }

    fn set_intervention(&mut self, values: &[f64], chain: &Chain, intervention: &Intervention) {
        let [before, after] = &mut self.regimes;
        for ((regime, baseline), &cell) in after.iter_mut().zip(before.iter()).zip(&chain.cells) {
            let change = intervention.change(values, cell, &self.layout, &self.cells, &self.fitted);
            regime.set_changed(baseline, &self.cells[cell], &self.fitted[cell], &change);
        }
    }

    fn repeat_baseline(&self, chain: &Chain, scenario: usize, table: &mut [f64]) {
        let width = self.scenario_width();
        for cell in &chain.cells {
            table[cell * self.width()..].copy_within(..width, scenario * width);
        }
    }

    /// Follows one sex and stratum, under the intervention's regimes from some year on.
    fn follow(&mut self, chain: &Chain, scenario: usize, from_year: usize, table: &mut [f64]) {
        let (years, width) = (self.layout.years, self.width());
        self.population.settle(chain, Cohort::Everyone(self.intake), years, &self.cells, &self.fitted);
        for year in 0..years {
            let (first, regimes) =
                (self.column(scenario, year, Count::ALL[0]), &self.regimes[usize::from(year >= from_year)]);
            self.population.advance(chain, regimes, &self.fitted, |band, counts, people| {
                counts[Count::YearsBeyond] = counts[Count::AgedOut] * self.life_at_exit;
                if year + 1 == years {
                    let (healthy, prior) = people.survivors();
                    counts[Count::YearsBeyond] += self.outlooks[band].years(healthy, &prior);
                }
                table[chain.cells[band] * width + first..][..Count::ALL.len()].copy_from_slice(&counts.0);
            });
        }
        let first = chain.cells[0] * width + self.cohort_size_column(scenario);
        self.follow_youngest(chain, from_year, &mut table[first..][..=self.layout.cohort_years]);
    }

    /// Fills in the youngest cohort's size, and then its first coronary events so far in each year.
    fn follow_youngest(&mut self, chain: &Chain, from_year: usize, columns: &mut [f64]) {
        self.population.settle(chain, Cohort::Youngest, self.layout.cohort_years, &self.cells, &self.fitted);
        columns[0] = self.population.free_of_chd();
        let mut events = 0.0;
        for (year, so_far) in columns[1..].iter_mut().enumerate() {
            let regimes = &self.regimes[usize::from(year >= from_year)];
            self.population
                .advance(chain, regimes, &self.fitted, |_, counts, _| events += counts[Count::FirstChd]);
            *so_far = events;
        }
    }
}
