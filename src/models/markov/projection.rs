//! Project forward: each year's counts, at the baseline and on each course.

use std::sync::Arc;

use super::checks;
use super::counts::Count;
use super::covers::Covers;
use super::experiment::Experiment;
use super::kernel::Kernel;
use super::layout::{Chain, Layout};
use super::mortality::DeathColumns;
use super::names::{STATES, State};
use super::outlook::LifeYears;
use super::population::Cohort;
use super::settings::Design;
use super::stack::Stack;
use super::survivors::Futures;
use crate::models::Diagnostics;
use crate::params::Inputs;
use crate::policy::{Policies, Policy};
use crate::problem::Problem;

const MOST_POLICIES: usize = 200;

/// A scenario that is followed beside the baseline.
pub enum Course {
    Experiment(Experiment),
    Policy(Policy),
}

impl Course {
    fn stack(&self) -> Stack<'_> {
        match self {
            Self::Experiment(experiment) => experiment.stack(),
            Self::Policy(policy) => Stack::alone(policy),
        }
    }

    fn reaches(&self, layout: &Layout, chain: &Chain) -> bool {
        match self {
            Self::Experiment(experiment) => experiment.reaches(layout, chain),
            Self::Policy(policy) => {
                policy.parts.iter().any(|part| chain.cells.iter().any(|&cell| part.is_reached[cell]))
            }
        }
    }
}

#[derive(Clone)]
pub struct Markov {
    pub kernel: Kernel,
    pub layout: Arc<Layout>,
    /// The scenarios after the baseline.
    pub courses: Arc<[Course]>,
    futures: Futures<1>,
}

impl Markov {
    /// The columns of one year: its counts, and the person-years in each state.
    pub const YEAR_WIDTH: usize = Count::ALL.len() + STATES;

    pub fn new(
        inputs: &Inputs,
        roster: &Policies,
        design: &Design,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let mut kernel = Kernel::new(inputs, design, diagnostics)?;
        let policies: Vec<_> = roster.projected().filter(|policy| policy.is_on(&inputs.values)).collect();
        if policies.len() > MOST_POLICIES {
            let cause =
                format!("{} interventions are more than the limit of {MOST_POLICIES}", policies.len());
            diagnostics.problems.push(Problem::new(cause, "Run them in several parts."));
        }
        if diagnostics.problems.is_empty() {
            policies.iter().for_each(|policy| kernel.check_policy(inputs, policy, diagnostics));
        }
        let study = kernel.layout.ses.iter().flat_map(|_| Experiment::of_study(design.extent));
        let mut courses: Vec<_> =
            study.map(Course::Experiment).chain(policies.into_iter().cloned().map(Course::Policy)).collect();
        if !courses.is_empty() {
            diagnostics.notes.remark(checks::life_years_note(inputs, &kernel.layout));
        }
        if courses.iter().any(|course| course.stack().acts_on_smoking()) {
            diagnostics.notes.remark(checks::smoking_note(kernel.sources.has_half_lives()));
        }
        if kernel.pace(&inputs.values).is_some() || kernel.risk_trends.is_some() {
            courses.push(Course::Experiment(Experiment::WithoutTrend));
        }
        let (layout, stacks) = (kernel.layout.clone(), || courses.iter().map(Course::stack));
        let parts = stacks().map(|stack| stack.parts().count()).max().unwrap_or(0);
        kernel.coverage = Covers::new(&layout, parts, layout.years.max(layout.cohort_years));
        kernel.masses = stacks().map(Stack::masses).max().unwrap_or(1);
        let futures =
            Futures::new(layout.bands.len(), stacks().any(|stack| stack.has_lasting_quitters(&kernel)));
        Some(Self { kernel, layout, courses: courses.into(), futures })
    }

    fn scenario_width(&self) -> usize {
        self.layout.years * Self::YEAR_WIDTH + self.layout.cohort_years + 1
    }

    fn run_up_column(&self) -> usize {
        (1 + self.courses.len()) * self.scenario_width()
    }

    pub fn width(&self) -> usize {
        self.run_up_column() + self.layout.run_up_width()
    }

    /// The year is counted from the base year. Before policies start, every scenario has the baseline's.
    pub fn deaths(&self, scenario: usize, year: usize) -> DeathColumns {
        let Some(year) = year.checked_sub(self.layout.lead) else {
            return DeathColumns::of_run_up(self.run_up_column(), year);
        };
        let [chd, stroke, people, all] =
            [Count::ChdDeaths, Count::StrokeDeaths, Count::People, Count::AllDeaths]
                .map(|count| self.column(scenario, year, count));
        DeathColumns { chd, stroke, time: [(people, 1.0), (all, -0.5)] }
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
        let (layout, courses) = (self.layout.clone(), self.courses.clone());
        self.kernel.prepare(values);
        for chain in &layout.chains {
            let life = LifeYears(self.kernel.take_chain(values, chain));
            self.futures.set(&self.kernel, chain, &life);
            self.follow(values, chain, (0, Stack::BASELINE), &life, table);
            self.kernel.write_run_up(chain, &mut table[self.run_up_column()..], self.width());
            for (scenario, course) in (1..).zip(courses.iter()) {
                if course.reaches(&layout, chain) {
                    self.follow(values, chain, (scenario, course.stack()), &life, table);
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
        (scenario, stack): (usize, Stack),
        life: &LifeYears,
        table: &mut [f64],
    ) {
        let (years, width, first) =
            (self.layout.years, self.width(), self.column(scenario, 0, Count::ALL[0]));
        self.kernel.follow(values, chain, stack, |year, band, counts, people| {
            counts[Count::YearsBeyond] = counts[Count::AgedOut] * life.0;
            let columns = &mut table[chain.cells[band] * width + first + year * Self::YEAR_WIDTH..];
            columns[..Count::ALL.len()].copy_from_slice(&counts.0);
            columns[Count::ALL.len()..Self::YEAR_WIDTH].copy_from_slice(&people.state_years);
        });
        for (band, &cell) in chain.cells.iter().enumerate() {
            let [years_left] = self.futures.of(&self.kernel, values, stack, (band, cell));
            table[cell * width + self.column(scenario, years - 1, Count::YearsBeyond)] += years_left;
        }
        let first = chain.cells[0] * width + self.cohort_size_column(scenario);
        self.follow_youngest(values, chain, stack, &mut table[first..][..=self.layout.cohort_years]);
    }

    /// Fills in the youngest cohort's size, and then its first coronary events so far in each year.
    fn follow_youngest(&mut self, values: &[f64], chain: &Chain, stack: Stack, columns: &mut [f64]) {
        let kernel = &mut self.kernel;
        kernel.population.settle(
            chain,
            Cohort::Youngest,
            (self.layout.cohort_years, kernel.masses),
            &kernel.cells,
            &kernel.fitted,
        );
        kernel.cover(values, chain, stack, Cohort::Youngest);
        columns[0] = kernel.population.free_of_chd();
        let mut events = 0.0;
        for (year, so_far) in (self.layout.lead..).zip(&mut columns[1..]) {
            kernel.advance(values, chain, stack, year, |_, counts, _| events += counts[Count::FirstChd]);
            *so_far = events;
        }
    }
}
