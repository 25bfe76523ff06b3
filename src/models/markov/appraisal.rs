//! Decide: the discounted QALYs and costs of current practice, and of each policy.

use std::array::from_fn;
use std::sync::Arc;

use super::alternatives::{Alternatives, Candidacy};
use super::burden::{Burden, Tariff};
use super::checks;
use super::counts::{Count, add_scaled};
use super::kernel::Kernel;
use super::layout::Chain;
use super::outlook::{Outlook, Worth};
use super::prices::{Prices, Valuation};
use super::settings::{Accounting, Design};
use super::stack::Mix;
use super::totals::{Total, Totals};
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Lever, Parameter, Series};
use crate::policy::Policies;
use crate::problem::{Problem, ProblemKind};

/// A year's spending, undiscounted.
#[derive(Clone, Copy)]
pub struct Spending<T> {
    pub programme: T,
    pub care: T,
}

#[derive(Clone)]
pub struct Appraisal {
    pub kernel: Kernel,
    pub accounting: Accounting,
    /// The options after current practice.
    pub alternatives: Arc<Alternatives>,
    sources: Arc<Prices<Series>>,
    /// The rest are of the sex and stratum in hand, by band.
    prices: Vec<Prices<f64>>,
    outlooks: Vec<Outlook<4>>,
    /// Then by policy and part.
    tariffs: Vec<Vec<Vec<Tariff>>>,
    life_at_exit: f64,
}

impl Appraisal {
    pub fn new(
        inputs: &Inputs,
        roster: &Policies,
        design: &Design,
        accounting: Accounting,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let kernel = Kernel::new(inputs, design, diagnostics)?;
        if !inputs.series(&Key::of(Parameter::Utility)).is_given() {
            let problem = Problem::new(
                "this model has no policies, costs or quality of life",
                "Switch to the recent United States or your own population, or add those rows.",
            );
            diagnostics.problems.push(problem.of_kind(ProblemKind::Incomplete));
            return None;
        }
        let alternatives = Alternatives::new(roster, &inputs.values)
            .map_err(|problem| diagnostics.problems.push(problem))
            .ok()?;
        diagnostics.notes.remark(checks::life_years_note(inputs, &kernel.layout));
        if diagnostics.problems.is_empty() {
            alternatives.check(inputs, &kernel, roster, diagnostics);
        }
        if alternatives.policies.iter().any(|policy| policy.acts_on(Lever::Smoking)) {
            diagnostics.notes.remark(checks::smoking_note(kernel.sources.has_half_lives()));
        }
        let (bands, tariffs) = (kernel.layout.bands.len(), alternatives.policies.iter());
        Some(Self {
            accounting,
            tariffs: vec![tariffs.map(|policy| vec![Tariff::default(); policy.parts.len()]).collect(); bands],
            alternatives: alternatives.into(),
            sources: Arc::new(Prices::new(inputs, diagnostics)),
            prices: vec![Prices::default(); bands],
            outlooks: vec![Outlook::none(); bands],
            life_at_exit: 0.0,
            kernel,
        })
    }

    /// An option's totals, and then each year's spending.
    fn option_width(&self) -> usize {
        Total::ALL.len() + 2 * self.kernel.layout.years
    }

    pub fn width(&self) -> usize {
        (1 + self.alternatives.all.len()) * self.option_width()
    }

    /// Option 0 is current practice.
    pub fn column(&self, option: usize, total: Total) -> usize {
        option * self.option_width() + total as usize
    }

    pub fn spending_columns(&self, option: usize, year: usize) -> Spending<usize> {
        let first = option * self.option_width() + Total::ALL.len() + 2 * year;
        Spending { programme: first, care: first + 1 }
    }

    pub fn fill(&mut self, values: &[f64], table: &mut [f64]) {
        let (layout, alternatives) = (self.kernel.layout.clone(), self.alternatives.clone());
        let (width, option_width) = (self.width(), self.option_width());
        table.fill(0.0);
        self.kernel.prepare(values);
        for chain in &layout.chains {
            self.take_chain(values, chain);
            let all =
                [Candidacy::Option(0)].into_iter().chain(alternatives.all.iter().map(|own| own.candidacy));
            for (first, candidacy) in (0..).step_by(option_width).zip(all) {
                if candidacy == Candidacy::Off {
                    chain
                        .cells
                        .iter()
                        .for_each(|cell| table[cell * width..].copy_within(..option_width, first));
                    continue;
                }
                self.follow(values, chain, candidacy, |cell, year, totals, Spending { programme, care }| {
                    let columns = &mut table[cell * width + first..];
                    Total::ALL.into_iter().for_each(|total| columns[total as usize] += totals[total]);
                    columns[Total::ALL.len() + 2 * year..][..2].copy_from_slice(&[programme, care]);
                });
            }
        }
    }

    /// The whole population's totals under some sets of policies, less those of current practice.
    /// Policies overlap, since a death is prevented only once, so each set is run as a whole.
    pub fn run_mixes(&mut self, values: &[f64], mixes: &[Mix]) -> Vec<Totals> {
        let (layout, mut all) = (self.kernel.layout.clone(), vec![Totals::default(); 1 + mixes.len()]);
        self.kernel.prepare(values);
        for chain in &layout.chains {
            self.take_chain(values, chain);
            for (mix, sums) in [0].into_iter().chain(mixes.iter().copied()).zip(&mut all) {
                self.follow(values, chain, Candidacy::Option(mix), |_, _, totals, _| *sums += totals);
            }
        }
        all[1..].iter().map(|totals| *totals - all[0]).collect()
    }

    fn take_chain(&mut self, values: &[f64], chain: &Chain) {
        self.life_at_exit = self.kernel.take_chain(values, chain);
        for (band, &cell) in chain.cells.iter().enumerate() {
            self.prices[band] = self.sources.read(values, cell);
            let parts = self.alternatives.policies.iter().flat_map(|policy| &policy.parts);
            for (tariff, part) in self.tariffs[band].iter_mut().flatten().zip(parts) {
                *tariff = Tariff::new(&self.kernel, part, values, cell);
            }
        }
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        Outlook::set_all(&mut self.outlooks, chain, &self.kernel.baseline, &valuation);
    }

    /// Reports each cell's year: its part of the totals, and its spending.
    fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        candidacy: Candidacy,
        mut report: impl FnMut(usize, usize, Totals, Spending<f64>),
    ) {
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        let (discounts, at_exit, years) =
            (valuation.discounts(), valuation.at_exit(), self.kernel.layout.years);
        let other_care_weight = f64::from(self.accounting.counts_other_care);
        self.kernel.follow(
            values,
            chain,
            self.alternatives.stack(candidacy),
            |year, band, counts, people| {
                let now = valuation.of_year(band, counts, &people.state_years);
                let mut later = at_exit.map(|each| each * counts[Count::AgedOut]);
                if year + 1 == years {
                    let (healthy, prior) = people.survivors();
                    add_scaled(&mut later, 1.0, &self.outlooks[band].of(&healthy, &prior));
                }
                let (mut burden, lived_ill) = (Burden::default(), people.state_years.iter().sum());
                for tariff in
                    self.alternatives.members(candidacy).flat_map(|policy| &self.tariffs[band][policy])
                {
                    tariff.charge(&mut burden, year, counts.person_years(), lived_ill);
                }
                let factors = discounts.map(|discount| (0..year).fold(1.0, |factor, _| factor * discount));
                let [qalys, care, other_care, life_years] =
                    from_fn(|amount| factors[amount] * (now[amount] + discounts[amount] * later[amount]));
                let ([for_qalys, for_costs, ..], [_, care_now, other_care_now, _]) = (factors, now);
                let totals = Totals::of(|total| match total {
                    Total::Qalys => qalys - for_qalys * burden.qalys,
                    Total::CardiovascularCare => care,
                    Total::OtherCare => other_care,
                    Total::LifeYears => life_years,
                    Total::Programme => for_costs * burden.cost,
                    Total::Mi => counts[Count::Mi],
                    Total::Stroke => counts[Count::Stroke],
                    Total::ChdDeaths => counts[Count::ChdDeaths],
                    Total::AllDeaths => counts[Count::AllDeaths],
                });
                let spending =
                    Spending { programme: burden.cost, care: care_now + other_care_weight * other_care_now };
                report(chain.cells[band], year, totals, spending);
            },
        );
    }
}

fn valuation<'a>(
    kernel: &Kernel,
    chain: &Chain,
    prices: &'a [Prices<f64>],
    accounting: Accounting,
    life_at_exit: f64,
) -> Valuation<'a> {
    Valuation {
        prices,
        accounting,
        exit: (life_at_exit, kernel.cells[chain.cells[chain.cells.len() - 1]].clone()),
    }
}
