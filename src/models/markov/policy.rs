//! A policy: whom it reaches, what it does to their risk factors, how soon, and what it costs.

use std::collections::BTreeSet;

use super::combinations::Levels;
use super::exposure::Exposure;
use super::inputs::CellInputs;
use super::kernel::{Course, Kernel};
use super::names::{Risk, RiskFactor};
use crate::models::Findings;
use crate::params::{Inputs, Key, Name, Parameter, Series, markov_names};
use crate::problem::{Problem, suggest};

/// Some policies, as one bit for each.
pub type Mix = u64;

const MOST_OPTIONS: usize = 40;
const RESERVED: [&str; 2] = ["current_practice", "best_mix"];

struct Influence {
    /// `None` is passive smoke.
    lever: Option<RiskFactor>,
    absolute: Series,
    relative: Series,
}

pub struct Policy {
    pub name: Name,
    /// Counted from the first year of the projection.
    pub from_year: usize,
    effects: Vec<Influence>,
    dose: Series,
    /// The shares who are eligible and untreated, who are reached, and who keep to it.
    coverage: [Series; 3],
    targeting: Series,
    lag: Series,
    /// To start, each year, and for each person.
    costs: [Series; 3],
    utility_loss: Series,
}

/// Something that can be chosen: a policy, or a combination that has a name.
pub struct Strategy {
    pub name: Name,
    pub members: Mix,
}

impl Policy {
    pub(super) fn all(
        inputs: &Inputs,
        first_year: i32,
        findings: &mut Findings,
    ) -> (Vec<Self>, Vec<Strategy>) {
        let named = |is_wanted: &dyn Fn(Parameter) -> bool| {
            inputs
                .all_series()
                .filter(|(key, _)| is_wanted(key.parameter))
                .map(|(key, _)| &key.treatment)
                .collect::<BTreeSet<_>>()
        };
        let (names, combinations) = (
            named(&|parameter| matches!(parameter, Parameter::Effect | Parameter::RelativeEffect)),
            named(&|parameter| parameter == Parameter::Includes),
        );
        for (key, series) in inputs.all_series().filter(|(key, _)| key.parameter.is_of_a_policy()) {
            let policy = if key.parameter == Parameter::Includes { &key.other } else { &key.treatment };
            let problem = if RESERVED.contains(&key.treatment.folded())
                || (key.parameter == Parameter::Includes && names.contains(&key.treatment))
            {
                Problem::new(format!("the name {} is taken", key.treatment), "Choose another.")
            } else if !names.contains(policy) {
                Problem::new(
                    format!("there is no policy called {policy}"),
                    format!("{} To add one, give its effect.", suggest(policy.as_str(), &names)),
                )
            } else {
                continue;
            };
            findings.problems.push(inputs.blame(problem, series.iter().copied()));
        }
        if names.len() + combinations.len() > MOST_OPTIONS {
            findings.problems.push(Problem::new(
                format!("at most {MOST_OPTIONS} policies and combinations can be compared"),
                "Remove some.",
            ));
            return Default::default();
        }
        let included = |combination: &Name, policy: &Name| {
            inputs
                .series(&Key::of(Parameter::Includes).treatment(combination).other(policy))
                .at(&inputs.values, 0)
                > 0.0
        };
        let members = |name: &Name| {
            names
                .iter()
                .enumerate()
                .filter(|(_, policy)| **policy == name || included(name, policy))
                .map(|(index, _)| 1 << index)
                .sum()
        };
        let strategies = names
            .iter()
            .chain(&combinations)
            .map(|&name| Strategy { name: name.clone(), members: members(name) })
            .collect();
        (names.iter().map(|name| Self::new(inputs, name, first_year, findings)).collect(), strategies)
    }

    fn new(inputs: &Inputs, name: &Name, first_year: i32, findings: &mut Findings) -> Self {
        use Parameter::*;
        let series = |parameter| inputs.series(&Key::of(parameter).treatment(name));
        let effect = |lever: &&str| {
            let [absolute, relative] = [Effect, RelativeEffect]
                .map(|parameter| inputs.series(&Key::of(parameter).item(&Name::new(lever)).treatment(name)));
            let is_share = !markov_names::CONTINUOUS.contains(lever);
            if let Some(&slot) = relative
                .iter()
                .chain(absolute.iter().filter(|_| is_share))
                .find(|slot| inputs.values[slot.index()].abs() > 1.0)
            {
                let value = inputs.values[slot.index()];
                findings.problems.push(inputs.blame(
                    Problem::new(
                        format!("an effect of {value} on {lever} is more than all of it"),
                        format!("For a percentage, write {value}%."),
                    ),
                    [slot],
                ));
            }
            (absolute.is_given() || relative.is_given()).then(|| Influence {
                lever: RiskFactor::of_lever(lever),
                absolute,
                relative,
            })
        };
        let policy = Self {
            name: name.clone(),
            from_year: (series(FromYear).at(&inputs.values, 0) as i32 - first_year).max(0) as usize,
            effects: markov_names::LEVERS.iter().filter_map(effect).collect(),
            dose: series(Dose).or_one(),
            coverage: [UntreatedShare, Reach, Adherence].map(|parameter| series(parameter).or_one()),
            targeting: series(Targeting),
            lag: series(Lag),
            costs: [StartCost, YearlyCost, PersonCost].map(series),
            utility_loss: series(TreatmentUtilityLoss),
        };
        if policy.costs.iter().flat_map(|costs| costs.iter()).all(|slot| inputs.values[slot.index()] == 0.0) {
            findings.notes.warn(format!(
                "“{}” has no cost, and no policy is free. Give it one, even if it is assumed.",
                name.as_policy().0
            ));
        }
        policy
    }

    pub fn dose(&self, values: &[f64]) -> f64 {
        self.dose.at(values, 0).max(0.0)
    }

    /// The share of a cell that is on the policy.
    pub fn covered(&self, values: &[f64], cell: usize) -> f64 {
        self.coverage.iter().map(|share| share.at(values, cell)).product()
    }

    /// The effect rises in equal steps, from the first year to the end of the lag.
    fn phase(&self, values: &[f64], year: usize) -> f64 {
        let years = year.checked_sub(self.from_year).map_or(0.0, |years| years as f64 + 1.0);
        (years / (self.lag.at(values, 0).max(0.0) + 1.0)).min(1.0)
    }

    /// What it costs in a cell in a year, and the QALYs that it takes. `share` is the cell's part of the fixed costs.
    pub(super) fn burden(
        &self,
        values: &[f64],
        cell: usize,
        year: usize,
        share: f64,
        person_years: f64,
    ) -> [f64; 2] {
        if year < self.from_year {
            return [0.0; 2];
        }
        let ([start, yearly, each], people) = (
            self.costs.each_ref().map(|cost| cost.at(values, cell).max(0.0)),
            self.covered(values, cell) * person_years,
        );
        let fixed = yearly + if year == self.from_year { start } else { 0.0 };
        [share * fixed + each * self.dose(values) * people, self.utility_loss.at(values, cell) * people]
    }

    fn apply(
        &self,
        values: &[f64],
        (cell, inputs): (usize, &CellInputs),
        year: usize,
        exposure: &mut Exposure,
    ) {
        let (strength, covered) = (self.dose(values) * self.phase(values, year), self.covered(values, cell));
        let smokers = exposure.smokers();
        for Influence { lever, absolute, relative } in &self.effects {
            let by_level = lever.map_or([covered; 3], |factor| {
                covered_by_level(covered, self.targeting.at(values, cell), exposure.profile.shares[factor])
            });
            let change = |level: f64| {
                (strength * (absolute.at(values, cell) + relative.at(values, cell) * level)).max(-level)
            };
            if let Some(factor) = lever.filter(|factor| factor.is_continuous()) {
                mix(exposure, inputs, factor, by_level, exposure.profile.means[factor].map(change));
            }
            exposure
                .profile
                .change(*lever, |at, level| level + at.map_or(covered, |at| by_level[at]) * change(level));
        }
        exposure.linger(inputs, smokers, year - self.from_year, self.lag.at(values, 0).max(0.0));
    }
}

/// Treating a share c of a level multiplies its risk by 1 − c + c × exp(beta × change). Its mean moves by
/// c × change, and this keeps what that alone would get wrong.
fn mix(exposure: &mut Exposure, cell: &CellInputs, factor: RiskFactor, covered: Levels, changes: Levels) {
    for level in (0..3).filter(|&level| covered[level] > 0.0 && covered[level] < 1.0) {
        let (share, change) = (covered[level], changes[level]);
        let over_mean =
            |beta: f64| (1.0 + share * libm::expm1(beta * change)) * libm::exp(-beta * share * change);
        Risk::ALL
            .into_iter()
            .for_each(|risk| exposure.mixture[risk][factor][level] *= over_mean(cell.beta(risk, factor)));
        if factor == RiskFactor::Bmi {
            exposure.onset_mixture[level] *= over_mean(cell.rates.bmi_effects[RiskFactor::Diabetes]);
        }
    }
}

/// The share of each level that is covered, when some of the cover goes to the highest levels first.
fn covered_by_level(covered: f64, targeting: f64, shares: Levels) -> Levels {
    let (even, mut left) = (covered * (1.0 - targeting), covered * targeting);
    let mut by_level = [even; 3];
    for level in (0..3).rev().filter(|&level| shares[level] > 0.0) {
        let taken = left.min(shares[level] * (1.0 - even));
        (by_level[level], left) = (even + taken / shares[level], left - taken);
    }
    by_level
}

/// Policies that are followed together.
#[derive(Clone, Copy)]
pub struct Package<'a> {
    pub policies: &'a [Policy],
    pub members: Mix,
}

impl<'a> Package<'a> {
    /// A policy with no dose is not adopted: it does nothing, and costs nothing.
    pub fn adopted(policies: &'a [Policy], members: Mix, values: &[f64]) -> Self {
        let dosed: Mix = policies
            .iter()
            .enumerate()
            .filter(|(_, policy)| policy.dose(values) > 0.0)
            .map(|(index, _)| 1 << index)
            .sum();
        Self { policies, members: members & dosed }
    }

    pub fn iter(&self) -> impl Iterator<Item = &'a Policy> {
        self.policies
            .iter()
            .enumerate()
            .filter(|(index, _)| self.members >> index & 1 == 1)
            .map(|(_, policy)| policy)
    }
}

impl Course for Package<'_> {
    fn stage(&self, values: &[f64], year: usize) -> Option<usize> {
        let changes_until =
            |policy: &Policy| policy.from_year.saturating_add(policy.lag.at(values, 0).ceil() as usize);
        self.iter()
            .filter(|policy| year >= policy.from_year)
            .map(|policy| year.min(changes_until(policy)))
            .max()
    }

    fn exposure(&self, kernel: &Kernel, values: &[f64], cell: usize, year: usize) -> Exposure {
        let mut exposure = kernel.fitted[cell].exposure;
        let begun = self.iter().filter(|policy| year >= policy.from_year);
        begun.for_each(|policy| policy.apply(values, (cell, &kernel.cells[cell]), year, &mut exposure));
        exposure
    }

    fn acts_on_smoking(&self) -> bool {
        self.iter().flat_map(|policy| &policy.effects).any(|effect| effect.lever == Some(RiskFactor::Smoking))
    }
}
