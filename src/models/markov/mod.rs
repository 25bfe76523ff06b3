//! Project forward: the CVD Policy Model (Hamad 2020).
//!
//! A draw goes through four stages. [`inputs`] reads each cell's numbers. [`risk`] fits its joint
//! distribution of risk factors and solves the intercepts. [`regime`] turns those, under any
//! [`intervention`], into one year's transitions, with the 30 days after an event from [`bridge`].
//! [`population`] then applies the transitions year by year.

mod bridge;
pub mod calibration;
mod checks;
mod counts;
mod grid;
mod inputs;
mod intervention;
mod layout;
mod outlook;
mod population;
mod regime;
mod risk;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use counts::Count;
pub use intervention::{CLOSE_GAP, Intervention};
pub use layout::Layout;
use serde::{Deserialize, Serialize};

use self::inputs::{CellInputs, Sources};
use self::outlook::Outlook;
use self::population::{Cohort, Population};
use self::regime::Regime;
use self::risk::Fitted;
use super::Findings;
use crate::params::Inputs;
use crate::problem::Problem;

pub const MOST_YEARS: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Entry {
    /// People reach the youngest age each year.
    #[default]
    Open,
    Closed,
}

/// How much of the socioeconomic study to run on a model with two ranked strata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Extent {
    #[default]
    Full,
    /// The excess and its split, without the interventions on each risk factor.
    Comparison,
    None,
}

#[derive(Clone)]
pub struct Markov {
    pub layout: Arc<Layout>,
    /// The scenarios after the baseline.
    pub interventions: Arc<[Intervention]>,
    pub entry: Entry,
    sources: Arc<Sources>,
    cells: Vec<CellInputs>,
    fitted: Vec<Fitted>,
    /// For each age band of one sex and stratum: without the intervention, and with it.
    regimes: [Vec<Regime>; 2],
    outlooks: Vec<Outlook>,
    population: Population,
}

impl Markov {
    pub fn new(
        inputs: &Inputs,
        years: Option<usize>,
        entry: Entry,
        extent: Extent,
        findings: &mut Findings,
    ) -> Option<Self> {
        let layout = Layout::new(inputs, years, findings)?;
        if entry == Entry::Closed && layout.years > layout.chains[0].age_shares[0].len() {
            findings.note(
                "Once a closed cohort has left an age band, that year has no age-standardised rate."
                    .to_owned(),
            );
        }
        let sources = Sources::new(inputs, findings);
        let interventions = Intervention::all(inputs, &layout, extent, findings).into();
        let regimes = vec![Regime::default(); layout.bands.len()];
        let mut model = Self {
            interventions,
            entry,
            sources: Arc::new(sources),
            cells: vec![CellInputs::default(); inputs.cells.len()],
            fitted: vec![Fitted::default(); inputs.cells.len()],
            regimes: [regimes.clone(), regimes],
            outlooks: vec![Outlook::default(); layout.bands.len()],
            population: Population::new(&layout),
            layout: Arc::new(layout),
        };
        if findings.problems.is_empty() {
            model.check(inputs, findings);
            checks::check(inputs, &model.layout, entry == Entry::Open, findings);
            if !model.interventions.is_empty() {
                findings.note(checks::life_years_note(inputs, &model.layout));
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
        let (width, scenario_width, cohort_column) =
            (self.width(), self.scenario_width(), self.cohort_size_column(0));
        let [before, after] = &mut self.regimes;
        for chain in &self.layout.chains {
            Regime::set_baselines(before, &chain.cells, &self.cells, &self.fitted);
            let (oldest, ages) = (chain.cells[before.len() - 1], self.layout.bands[before.len() - 1]);
            let at_exit = self.sources.life_expectancy(values, oldest).unwrap_or_else(|| {
                let risk = outlook::risk_of_death(
                    &self.cells[oldest],
                    &before[before.len() - 1],
                    &self.fitted[oldest],
                );
                outlook::extrapolated_life_expectancy(risk, ages.first, ages.last)
            });
            Outlook::set_all(&mut self.outlooks, chain, before, &self.fitted, at_exit);
            for scenario in 0..=self.interventions.len() {
                let first = scenario * scenario_width;
                let intervention = scenario.checked_sub(1).map(|index| &self.interventions[index]);
                let mut from_year = usize::MAX;
                if let Some(intervention) = intervention {
                    if !intervention.reaches(chain) {
                        chain
                            .cells
                            .iter()
                            .for_each(|cell| table[cell * width..].copy_within(..scenario_width, first));
                        continue;
                    }
                    from_year = intervention.from_year;
                    for ((regime, baseline), &cell) in after.iter_mut().zip(before.iter()).zip(&chain.cells) {
                        let change =
                            intervention.change(values, cell, &self.layout, &self.cells, &self.fitted);
                        regime.set_changed(baseline, &self.cells[cell], &self.fitted[cell], &change);
                    }
                }
                let regimes = |year: usize| if year < from_year { &before[..] } else { &after[..] };
                self.population.settle(
                    chain,
                    Cohort::Everyone(self.entry),
                    self.layout.years,
                    &self.cells,
                    &self.fitted,
                );
                for year in 0..self.layout.years {
                    let is_last = year + 1 == self.layout.years;
                    self.population.advance(chain, regimes(year), &self.fitted, |band, counts, parcels| {
                        counts[Count::YearsBeyond] = counts[Count::AgedOut] * at_exit;
                        if is_last {
                            let (healthy, prior) = parcels.survivors();
                            counts[Count::YearsBeyond] += self.outlooks[band].years(healthy, &prior);
                        }
                        table[chain.cells[band] * width + first + year * Count::ALL.len()..]
                            [..Count::ALL.len()]
                            .copy_from_slice(&counts.0);
                    });
                }
                let cohort =
                    &mut table[chain.cells[0] * width + first + cohort_column..][..=self.layout.cohort_years];
                self.population.settle(
                    chain,
                    Cohort::Youngest,
                    self.layout.cohort_years,
                    &self.cells,
                    &self.fitted,
                );
                cohort[0] = self.population.free_of_chd();
                let mut events = 0.0;
                for (year, cumulative) in cohort[1..].iter_mut().enumerate() {
                    self.population.advance(chain, regimes(year), &self.fitted, |_, counts, _| {
                        events += counts[Count::FirstChd]
                    });
                    *cumulative = events;
                }
            }
        }
    }
}
