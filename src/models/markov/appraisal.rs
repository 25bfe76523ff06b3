//! Decide: the discounted QALYs and costs of current practice, and of each policy.

use std::array::from_fn;
use std::sync::Arc;

use super::checks;
use super::counts::{Count, add_scaled};
use super::kernel::{Course, Kernel, LeverMove};
use super::layout::Chain;
use super::outlook::{Outlook, Worth};
use super::policy::{Mix, Package, Policy, Strategy};
use super::prices::{Prices, Valuation};
use super::settings::{Accounting, Design};
use crate::models::Findings;
use crate::params::{Inputs, Series};
use crate::problem::{Problem, ProblemKind};

/// What is summed over the years. QALYs and costs are discounted to the first year.
#[derive(Clone, Copy)]
pub enum Total {
    Qalys,
    CardiovascularCare,
    OtherCare,
    LifeYears,
    Programme,
    Mi,
    Stroke,
    ChdDeaths,
    AllDeaths,
}

pub type Totals = [f64; 9];

#[derive(Clone)]
pub struct Appraisal {
    pub kernel: Kernel,
    pub accounting: Accounting,
    pub policies: Arc<[Policy]>,
    /// The options after current practice.
    pub strategies: Arc<[Strategy]>,
    sources: Arc<Prices<Series>>,
    /// These three are of the sex and stratum in hand.
    prices: Vec<Prices<f64>>,
    outlooks: Vec<Outlook<4>>,
    life_at_exit: f64,
}

impl Appraisal {
    pub fn new(
        inputs: &Inputs,
        design: &Design,
        accounting: Accounting,
        findings: &mut Findings,
    ) -> Option<Self> {
        let kernel = Kernel::new(inputs, design, findings)?;
        let (policies, strategies) = Policy::all(inputs, kernel.layout.first_year, findings);
        if policies.is_empty() {
            let problem = Problem::new(
                "this model has no policies, costs or quality of life",
                "Switch to the recent United States or your own population, or add those rows.",
            );
            findings.problems.push(problem.of_kind(ProblemKind::Incomplete));
            return None;
        }
        findings.notes.remark(checks::life_years_note(inputs, &kernel.layout));
        if findings.problems.is_empty() {
            check_policies(inputs, &kernel, &policies, findings);
        }
        Some(Self {
            accounting,
            policies: policies.into(),
            strategies: strategies.into(),
            sources: Arc::new(Prices::new(inputs, findings)),
            prices: vec![Prices::default(); kernel.layout.bands.len()],
            outlooks: vec![Outlook::NONE; kernel.layout.bands.len()],
            life_at_exit: 0.0,
            kernel,
        })
    }

    /// An option's totals, and then each year's spending on it and on care, undiscounted.
    fn option_width(&self) -> usize {
        size_of::<Totals>() / size_of::<f64>() + 2 * self.kernel.layout.years
    }

    pub fn width(&self) -> usize {
        (1 + self.strategies.len()) * self.option_width()
    }

    /// Option 0 is current practice.
    pub fn column(&self, option: usize, total: Total) -> usize {
        option * self.option_width() + total as usize
    }

    pub fn spending_columns(&self, option: usize, year: usize) -> [usize; 2] {
        let first = (option + 1) * self.option_width() - 2 * (self.kernel.layout.years - year);
        [first, first + 1]
    }

    pub fn moves(&self, values: &[f64], members: Mix) -> Vec<LeverMove> {
        self.kernel.moves(values, &Package::adopted(&self.policies, members, values))
    }

    pub fn fill(&mut self, values: &[f64], table: &mut [f64]) {
        let (layout, strategies, width, option_width) =
            (self.kernel.layout.clone(), self.strategies.clone(), self.width(), self.option_width());
        table.fill(0.0);
        self.kernel.prepare(values);
        for chain in &layout.chains {
            self.take_chain(values, chain);
            for (option, members) in
                [0].into_iter().chain(strategies.iter().map(|strategy| strategy.members)).enumerate()
            {
                self.follow(values, chain, members, |cell, year, totals, spending| {
                    let columns = &mut table[cell * width + option * option_width..];
                    columns.iter_mut().zip(totals).for_each(|(column, total)| *column += total);
                    columns[totals.len() + 2 * year..][..2].copy_from_slice(&spending);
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
            for (members, sums) in [0].into_iter().chain(mixes.iter().copied()).zip(&mut all) {
                self.follow(values, chain, members, |_, _, totals, _| add_scaled(sums, 1.0, totals));
            }
        }
        all[1..].iter().map(|totals| from_fn(|total| totals[total] - all[0][total])).collect()
    }

    fn take_chain(&mut self, values: &[f64], chain: &Chain) {
        self.life_at_exit = self.kernel.take_chain(values, chain);
        self.prices
            .iter_mut()
            .zip(&chain.cells)
            .for_each(|(prices, &cell)| *prices = self.sources.read(values, cell));
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        Outlook::set_all(&mut self.outlooks, chain, &self.kernel.baseline, &self.kernel.fitted, &valuation);
    }

    /// Reports each cell's year: its part of the totals, and its spending.
    fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        members: Mix,
        mut report: impl FnMut(usize, usize, &Totals, [f64; 2]),
    ) {
        let valuation = valuation(&self.kernel, chain, &self.prices, self.accounting, self.life_at_exit);
        let (package, discounts, at_exit) =
            (Package::adopted(&self.policies, members, values), valuation.discounts(), valuation.at_exit());
        let (layout, counts_other_care) = (self.kernel.layout.clone(), self.accounting.counts_other_care);
        self.kernel.follow(values, chain, &package, |year, band, counts, people| {
            let (cell, now) = (chain.cells[band], valuation.of_year(band, counts, &people.state_years));
            let mut later = at_exit.map(|each| each * counts[Count::AgedOut]);
            if year + 1 == layout.years {
                let (healthy, prior) = people.survivors();
                add_scaled(&mut later, 1.0, &self.outlooks[band].of(healthy, &prior));
            }
            let mut burden = [0.0; 2];
            package.iter().for_each(|policy| {
                add_scaled(
                    &mut burden,
                    1.0,
                    &policy.burden(values, cell, year, layout.shares[cell], counts.person_years()),
                )
            });
            let factors = discounts.map(|discount| (0..year).fold(1.0, |factor, _| factor * discount));
            let [qalys, care, other_care, life_years] =
                from_fn(|amount| factors[amount] * (now[amount] + discounts[amount] * later[amount]));
            let ([programme, qalys_lost], [for_qalys, for_costs, ..], [_, care_now, other_now, _]) =
                (burden, factors, now);
            let [mi, stroke, chd_deaths, deaths] =
                [Count::Mi, Count::Stroke, Count::ChdDeaths, Count::AllDeaths].map(|count| counts[count]);
            let totals = [
                qalys - for_qalys * qalys_lost,
                care,
                other_care,
                life_years,
                for_costs * programme,
                mi,
                stroke,
                chd_deaths,
                deaths,
            ];
            report(
                cell,
                year,
                &totals,
                [programme, care_now + if counts_other_care { other_now } else { 0.0 }],
            );
        });
    }
}

fn check_policies(inputs: &Inputs, kernel: &Kernel, policies: &[Policy], findings: &mut Findings) {
    let (layout, adopted) = (&kernel.layout, |members| Package::adopted(policies, members, &inputs.values));
    for (index, policy) in policies.iter().enumerate() {
        let (label, alone) = (format!("“{}”", policy.name.as_policy().0), adopted(1 << index));
        if let Err(problem) = kernel.check_levels(inputs, &alone, &label) {
            return findings.problems.push(problem);
        }
        if alone.members != 0 && policy.from_year >= layout.years {
            findings.notes.warn(format!(
                "{label} starts in {}, after the last year that is counted, so it gains and costs nothing here. Lengthen the horizon to judge it.",
                layout.first_year + policy.from_year as i32
            ));
        }
    }
    if let Err(problem) = kernel.check_levels(inputs, &adopted(Mix::MAX), "all the policies together") {
        findings.problems.push(problem);
    }
    if adopted(Mix::MAX).acts_on_smoking() {
        findings.notes.remark(checks::smoking_note(kernel.sources.has_half_lives()));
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
