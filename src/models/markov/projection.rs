//! Project forward: each year's counts, at the baseline and under each intervention.

use std::sync::Arc;

use super::checks;
use super::counts::Count;
use super::intervention::Intervention;
use super::kernel::{Course, Kernel, LeverMove, Unchanged};
use super::layout::{Chain, Layout};
use super::names::{STATES, State};
use super::outlook::{LifeYears, Outlook};
use super::population::Cohort;
use super::settings::Design;
use crate::models::Findings;
use crate::params::{Inputs, within_sentence};

#[derive(Clone)]
pub struct Markov {
    pub kernel: Kernel,
    pub layout: Arc<Layout>,
    /// The scenarios after the baseline.
    pub interventions: Arc<[Intervention]>,
    outlooks: Vec<Outlook<1>>,
}

impl Markov {
    /// The columns of one year: its counts, and the person-years in each state.
    pub const YEAR_WIDTH: usize = Count::ALL.len() + STATES;

    pub fn new(inputs: &Inputs, design: &Design, findings: &mut Findings) -> Option<Self> {
        let kernel = Kernel::new(inputs, design, findings)?;
        let mut interventions = Intervention::all(inputs, &kernel.layout, design.extent, findings);
        if !interventions.is_empty() {
            findings.notes.remark(checks::life_years_note(inputs, &kernel.layout));
        }
        if interventions.iter().any(Course::acts_on_smoking) {
            findings.notes.remark(checks::smoking_note(kernel.sources.has_half_lives()));
        }
        interventions
            .extend(kernel.pace(&inputs.values).map(|_| Intervention::without_trend(inputs.cells.len())));
        let (layout, outlooks) = (kernel.layout.clone(), vec![Outlook::NONE; kernel.layout.bands.len()]);
        let model = Self { kernel, layout, interventions: interventions.into(), outlooks };
        for intervention in model
            .interventions
            .iter()
            .filter(|intervention| intervention.is_users() && findings.problems.is_empty())
            .collect::<Vec<_>>()
        {
            if let Err(problem) =
                model.kernel.check_levels(inputs, intervention, &format!("“{}”", intervention.label))
            {
                findings.problems.push(problem);
            }
            for moved in model
                .moves(&inputs.values, intervention)
                .iter()
                .filter(|moved| moved.emptied > 0 && intervention.shifts(&moved.lever))
            {
                findings.notes.warn(format!(
                    "“{}” takes {} to zero in {} of {} groups: a shift is in percentage points. For a share of today's level, use a relative change.",
                    intervention.label, within_sentence(&moved.lever.label()), moved.emptied, inputs.cells.len()));
            }
        }
        Some(model)
    }

    pub fn moves(&self, values: &[f64], intervention: &Intervention) -> Vec<LeverMove> {
        self.kernel.moves(values, intervention)
    }

    fn scenario_width(&self) -> usize {
        self.layout.years * Self::YEAR_WIDTH + self.layout.cohort_years + 1
    }

    pub fn width(&self) -> usize {
        (1 + self.interventions.len()) * self.scenario_width()
    }

    /// Scenario 0 is the baseline.
    pub fn column(&self, scenario: usize, year: usize, count: Count) -> usize {
        scenario * self.scenario_width() + year * Self::YEAR_WIDTH + count as usize
    }

    pub fn state_column(&self, scenario: usize, year: usize, state: State) -> usize {
        self.column(scenario, year, Count::ALL[0]) + Count::ALL.len() + state as usize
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
        let (layout, interventions) = (self.layout.clone(), self.interventions.clone());
        self.kernel.prepare(values);
        for chain in &layout.chains {
            let life = LifeYears(self.kernel.take_chain(values, chain));
            Outlook::set_all(&mut self.outlooks, chain, &self.kernel.baseline, &self.kernel.fitted, &life);
            self.follow(values, chain, (0, &Unchanged), &life, table);
            for (scenario, intervention) in (1..).zip(interventions.iter()) {
                if intervention.reaches(chain) {
                    self.follow(values, chain, (scenario, intervention), &life, table);
                } else {
                    self.repeat_baseline(chain, scenario, table);
                }
            }
        }
    }

    fn repeat_baseline(&self, chain: &Chain, scenario: usize, table: &mut [f64]) {
        let width = self.scenario_width();
        for cell in &chain.cells {
            table[cell * self.width()..].copy_within(..width, scenario * width);
        }
    }

    fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        (scenario, course): (usize, &impl Course),
        life: &LifeYears,
        table: &mut [f64],
    ) {
        let (years, width, first) =
            (self.layout.years, self.width(), self.column(scenario, 0, Count::ALL[0]));
        self.kernel.follow(values, chain, course, |year, band, counts, people| {
            counts[Count::YearsBeyond] = counts[Count::AgedOut] * life.0;
            if year + 1 == years {
                let (healthy, prior) = people.survivors();
                counts[Count::YearsBeyond] += self.outlooks[band].of(healthy, &prior)[0];
            }
            let columns = &mut table[chain.cells[band] * width + first + year * Self::YEAR_WIDTH..];
            columns[..Count::ALL.len()].copy_from_slice(&counts.0);
            columns[Count::ALL.len()..Self::YEAR_WIDTH].copy_from_slice(&people.state_years);
        });
        let first = chain.cells[0] * width + self.cohort_size_column(scenario);
        self.follow_youngest(values, chain, course, &mut table[first..][..=self.layout.cohort_years]);
    }

    /// Fills in the youngest cohort's size, and then its first coronary events so far in each year.
    fn follow_youngest(&mut self, values: &[f64], chain: &Chain, course: &impl Course, columns: &mut [f64]) {
        let kernel = &mut self.kernel;
        kernel.population.settle(
            chain,
            Cohort::Youngest,
            self.layout.cohort_years,
            &kernel.cells,
            &kernel.fitted,
        );
        columns[0] = kernel.population.free_of_chd();
        let mut events = 0.0;
        for (year, so_far) in columns[1..].iter_mut().enumerate() {
            kernel.advance(values, chain, course, year, |_, counts, _| events += counts[Count::FirstChd]);
            *so_far = events;
        }
    }
}
