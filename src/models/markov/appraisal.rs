//! Decide: the discounted QALYs and costs of current practice, and of each policy.

use std::array::from_fn;
use std::sync::Arc;

use super::alternatives::{Alternatives, Candidacy};
use super::burden::{Burden, Headcount};
use super::checks;
use super::counts::{Count, Counts};
use super::covers::Covers;
use super::kernel::Kernel;
use super::layout::Chain;
use super::marks::Marks;
use super::mortality::DeathColumns;
use super::names::STATES;
use super::outlook::Worth;
use super::prices::{AMOUNTS, Amounts, Prices, Valuation};
use super::settings::{Accounting, Design, MOST_YEARS};
use super::sizing::{Headcounts, Scaled, Sizing};
use super::stack::Stack;
use super::survivors::Futures;
use super::totals::Total;
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Lever, Parameter, Series};
use crate::policy::{Policies, Policy};
use crate::problem::{Problem, ProblemKind};

/// One cell's year under some policies, undiscounted.
#[derive(Clone)]
pub struct Lived {
    pub counts: Counts,
    pub state_years: [f64; STATES],
    pub lost_qalys: f64,
    pub spending: f64,
    pub industry_spending: f64,
}

#[derive(Clone)]
pub struct Appraisal {
    pub kernel: Kernel,
    pub accounting: Accounting,
    /// The options after current practice.
    pub alternatives: Arc<Alternatives>,
    /// For each policy that is on, how it was scaled at the best estimates, if it was.
    pub scaled: Vec<Option<Scaled>>,
    sources: Arc<Prices<Series>>,
    census: Arc<Headcounts>,
    pub(super) marks: Arc<Marks>,
    /// For each policy that is on: its size in the draw in hand, and in the option in hand.
    full_sizes: Vec<f64>,
    pub(super) sizes: Vec<f64>,
    /// The rest are of the sex and stratum in hand, by band.
    prices: Vec<Prices<f64>>,
    futures: Futures<AMOUNTS>,
    headcounts: Vec<Vec<Headcount>>,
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
        let mut kernel = Kernel::new(inputs, design, diagnostics)?;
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
        let (policies, layout) = (&alternatives.policies, kernel.layout.clone());
        if policies.iter().any(|policy| policy.acts_on(Lever::Smoking)) {
            diagnostics.notes.remark(checks::smoking_note(kernel.sources.has_half_lives()));
        }
        let (bands, sizes) = (layout.bands.len(), vec![1.0; policies.len()]);
        let all = Stack::of(policies, &sizes);
        kernel.coverage = Covers::new(&layout, all.parts().count(), layout.years);
        kernel.masses = all.masses();
        let has_services = diagnostics.problems.is_empty() && policies.iter().any(Policy::is_service);
        let mut appraisal = Self {
            accounting,
            marks: Marks::new(
                inputs,
                policies,
                &format!("{design:?} {accounting:?} {} {}", kernel.quitters_last, kernel.masses),
            )
            .into(),
            scaled: vec![None; policies.len()],
            census: Arc::new(if has_services {
                Headcounts::take(&mut kernel, &inputs.values)
            } else {
                Headcounts::default()
            }),
            futures: Futures::new(bands, all.has_lasting_quitters(&kernel)),
            full_sizes: sizes.clone(),
            sizes,
            alternatives: alternatives.into(),
            sources: Arc::new(Prices::new(inputs, diagnostics)),
            prices: vec![Prices::default(); bands],
            headcounts: vec![vec![Headcount::default(); layout.years]; bands],
            life_at_exit: 0.0,
            kernel,
        };
        if has_services {
            appraisal.prepare(&inputs.values);
            appraisal.alternatives.check_sizes(&appraisal.scaled, diagnostics);
        }
        Some(appraisal)
    }

    /// Whether it has any cost of social care or of lost work.
    pub fn has_wider_costs(&self) -> bool {
        self.sources.has_wider_costs()
    }

    pub(super) fn account_width(&self) -> usize {
        Total::account_width(self.kernel.layout.years)
    }

    pub(super) fn run_up_column(&self) -> usize {
        (1 + self.alternatives.all.len()) * self.account_width()
    }

    pub fn width(&self) -> usize {
        self.run_up_column() + self.kernel.layout.run_up_width()
    }

    /// The year is counted from the base year. Before policies start, every option has current practice's.
    pub fn deaths(&self, option: usize, year: usize) -> DeathColumns {
        let Some(year) = year.checked_sub(self.kernel.layout.lead) else {
            return DeathColumns::of_run_up(self.run_up_column(), year);
        };
        let [chd, stroke, time] = [Total::ChdDeaths, Total::StrokeDeaths, Total::LifeYears]
            .map(|total| self.account(option) + total.place(Some(year)).unwrap_or_default());
        DeathColumns { chd, stroke, time: [(time, 1.0), (time, 0.0)] }
    }

    /// Where an option's account starts in a cell's row. Option 0 is current practice.
    pub fn account(&self, option: usize) -> usize {
        option * self.account_width()
    }

    pub fn fill(&mut self, values: &[f64], table: &mut [f64]) {
        let (layout, alternatives) = (self.kernel.layout.clone(), self.alternatives.clone());
        let (width, account_width) = (self.width(), self.account_width());
        table.fill(0.0);
        self.prepare(values);
        for chain in &layout.chains {
            self.take_chain(values, chain);
            for (first, candidacy) in (0..).step_by(account_width).zip(alternatives.candidacies()) {
                if candidacy == Candidacy::Off {
                    chain
                        .cells
                        .iter()
                        .for_each(|cell| table[cell * width..].copy_within(..account_width, first));
                    continue;
                }
                (0..self.sizes.len()).for_each(|policy| self.sizes[policy] = self.size_in(candidacy, policy));
                self.follow(values, chain, &mut table[first..], width);
            }
            self.kernel.write_run_up(chain, &mut table[self.run_up_column()..], width);
        }
    }

    pub(super) fn size_in(&self, candidacy: Candidacy, policy: usize) -> f64 {
        if self.alternatives.has(candidacy, policy) { self.full_sizes[policy] } else { 0.0 }
    }

    /// What a mix is priced from, by cell and year.
    pub fn trace(&mut self, values: &[f64], shares: &[f64]) -> Vec<Vec<Lived>> {
        self.prepare(values);
        let (sizes, layout, alternatives) =
            (self.sizes_for(values, shares), self.kernel.layout.clone(), self.alternatives.clone());
        let (stack, mut trace) =
            (Stack::of(&alternatives.policies, &sizes), vec![Vec::new(); self.kernel.cells.len()]);
        for chain in &layout.chains {
            self.take_chain(values, chain);
            let mut years = Vec::new();
            self.kernel.follow(values, chain, stack, |year, band, counts, people| {
                years.push((
                    chain.cells[band],
                    year,
                    *counts,
                    people.state_years,
                    Headcount::new(counts, people),
                ))
            });
            for (cell, year, counts, state_years, headcount) in years {
                let burden = self.kernel.burden(values, stack, cell, year, &headcount);
                trace[cell].push(Lived {
                    counts,
                    state_years,
                    lost_qalys: burden.qalys,
                    spending: burden.cost(),
                    industry_spending: burden.industry,
                });
            }
        }
        trace
    }

    pub(super) fn sizes_for(&mut self, values: &[f64], shares: &[f64]) -> Vec<f64> {
        let Self { kernel, census, alternatives, full_sizes, .. } = self;
        let size = |(policy, (service, &full)): (usize, (&Policy, &f64))| match shares.get(policy) {
            Some(1.0..) => full,
            Some(&share) if share * full > 0.0 => {
                Sizing { kernel, census, service, values }.size_for_share(full, share)
            }
            _ => 0.0,
        };
        alternatives.policies.iter().zip(full_sizes.iter()).enumerate().map(size).collect()
    }

    /// The money is what is given, so each draw finds for itself how many people that buys.
    pub(super) fn prepare(&mut self, values: &[f64]) {
        let Self { kernel, census, alternatives, accounting, .. } = self;
        kernel.prepare(values);
        let Some(spend) = accounting.spend else { return };
        let offered = alternatives.policies[..alternatives.on_offer].iter().enumerate();
        for (policy, service) in offered.filter(|(_, policy)| policy.is_service()) {
            let scaled = Sizing { kernel, census, service, values }.scale_to(spend);
            (self.scaled[policy], self.full_sizes[policy]) = (Some(scaled), scaled.size());
        }
    }

    pub(super) fn take_chain(&mut self, values: &[f64], chain: &Chain) {
        self.life_at_exit = self.kernel.take_chain(values, chain);
        for (prices, &cell) in self.prices.iter_mut().zip(&chain.cells) {
            *prices = self.sources.read(values, cell);
        }
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        self.futures.set(&self.kernel, chain, &valuation);
    }

    /// Adds the option in hand to each cell's account. Those lie `stride` apart.
    pub(super) fn follow(&mut self, values: &[f64], chain: &Chain, accounts: &mut [f64], stride: usize) {
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        let (discounts, at_exit, years) =
            (valuation.discounts(), valuation.at_exit(), self.kernel.layout.years);
        let mut by_year = [[1.0; AMOUNTS]; MOST_YEARS + 1];
        (0..years).for_each(|year| by_year[year + 1] = times(by_year[year], discounts));
        let factors = |year: usize| by_year[year];
        let stack = Stack::of(&self.alternatives.policies, &self.sizes);
        self.kernel.follow(values, chain, stack, |year, band, counts, people| {
            let account = &mut accounts[chain.cells[band] * stride..];
            let now @ [_, _, care, other_care, ..] = valuation.of_year(band, counts, &people.state_years);
            enter_within(account, year, times(now, factors(year)));
            enter_after(account, times(at_exit.map(|each| each * counts[Count::AgedOut]), factors(year + 1)));
            let amounts = [
                (Total::Mi, counts[Count::Mi]),
                (Total::Stroke, counts[Count::Stroke]),
                (Total::ChdDeaths, counts[Count::ChdDeaths]),
                (Total::StrokeDeaths, counts[Count::StrokeDeaths]),
                (Total::AllDeaths, counts[Count::AllDeaths]),
                (Total::CareSpending, care + f64::from(self.accounting.counts_other_care) * other_care),
            ];
            Total::enter(account, Some(year), amounts);
            self.headcounts[band][year] = Headcount::new(counts, people);
        });
        for (band, &cell) in chain.cells.iter().enumerate() {
            let account = &mut accounts[cell * stride..];
            enter_after(
                account,
                times(self.futures.of(&self.kernel, values, stack, (band, cell)), factors(years)),
            );
            for (year, headcount) in self.headcounts[band].iter().enumerate() {
                enter_burden(
                    account,
                    year,
                    &self.kernel.burden(values, stack, cell, year, headcount),
                    factors(year),
                );
            }
        }
    }
}

fn times(amounts: Amounts, factors: Amounts) -> Amounts {
    from_fn(|amount| amounts[amount] * factors[amount])
}

fn enter_within(account: &mut [f64], year: usize, amounts: Amounts) {
    use Total::*;
    let totals = [Qalys, LifeYears, CardiovascularCare, OtherCare, SocialCare, LostWork];
    Total::enter::<AMOUNTS>(account, Some(year), from_fn(|amount| (totals[amount], amounts[amount])));
}

fn enter_after(account: &mut [f64], amounts: Amounts) {
    use Total::*;
    let totals = [QalysAfter, LifeYearsAfter, CardiovascularCareAfter, OtherCareAfter, SocialCare, LostWork];
    Total::enter::<AMOUNTS>(account, None, from_fn(|amount| (totals[amount], amounts[amount])));
}

fn enter_burden(account: &mut [f64], year: usize, burden: &Burden, [for_qalys, _, for_costs, ..]: Amounts) {
    let amounts = [
        (Total::Qalys, -for_qalys * burden.qalys),
        (Total::LostToTreatment, for_qalys * burden.qalys),
        (Total::Programme, for_costs * burden.cost()),
        (Total::Industry, for_costs * burden.industry),
        (Total::Eligible, if year == 0 { burden.people.eligible } else { 0.0 }),
        (Total::Offered, burden.people.offered),
        (Total::Started, burden.people.started),
        (Total::On, burden.people.on),
        (Total::ProgrammeSpending, burden.cost()),
        (Total::IndustrySpending, burden.industry),
        (Total::OfferSpending, burden.for_offers),
        (Total::StarterSpending, burden.for_starters),
        (Total::PersonSpending, burden.for_those_on),
    ];
    Total::enter(account, Some(year), amounts);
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
