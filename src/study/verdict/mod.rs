//! From each option's costs and QALYs to a choice. Nothing here runs the model, so a threshold or a budget can move freely.

mod frontier;
mod information;
#[cfg(test)]
mod tests;

use std::collections::HashMap;

pub use frontier::{Offer, Standing};
pub use information::{Drawn, chances};

use super::decide::{self, BEST_MIX, CURRENT_PRACTICE, INPUT_GROUPS};
use super::evaluator::Model;
use super::ranged::Ranged;
use super::{Figure, Measure, Study};
use crate::models::markov::{Appraisal, Total, Totals};
use crate::params::{Name, Scope};
use crate::uncertainty::{Interval, Summary};

/// The search runs the model once for each set, and so takes twice as long with each policy.
pub const MOST_MIXED: usize = 12;

/// What the decision maker brings.
#[derive(Clone, Copy)]
pub struct Terms {
    pub threshold: f64,
    pub budget: Option<f64>,
}

/// A set of policies.
#[derive(Clone)]
pub struct Bundle {
    pub policies: Vec<Name>,
    pub programme_cost: f64,
    /// Its net cost and its QALYs.
    pub offer: Offer,
    pub chd_deaths_prevented: f64,
}

pub struct Verdict {
    pub terms: Terms,
    /// Current practice comes first in these three.
    pub options: Vec<Name>,
    pub standings: Vec<Standing>,
    pub drawn: Drawn,
    figures: HashMap<Figure, (f64, Option<Interval>)>,
}

impl Verdict {
    pub(super) fn new(study: &Study, ranged: &Ranged, terms: Terms) -> Option<Self> {
        let Model::Decide(model) = &study.model else { return None };
        let options: Vec<_> = [Name::new(CURRENT_PRACTICE)]
            .into_iter()
            .chain(model.strategies.iter().map(|strategy| strategy.name.clone()))
            .collect();
        let outcomes: Vec<_> =
            options[1..].iter().filter_map(|name| outcome(study, ranged, &Scope::ALL, name)).collect();
        let nothing = Offer { cost: 0.0, qalys: 0.0 };
        let offers: Vec<_> = [nothing].into_iter().chain(outcomes.iter().map(|(offer, _)| *offer)).collect();
        let draws = outcomes.first().map_or(0, |(_, draws)| draws.len());
        let drawn =
            [vec![nothing; draws]].into_iter().chain(outcomes.into_iter().map(|(_, draws)| draws)).collect();
        let mut verdict =
            Self { terms, options, standings: frontier::standings(&offers), drawn, figures: HashMap::new() };
        verdict.add_net_benefits(study, ranged);
        verdict.add_standings();
        if draws > 0 {
            verdict.add_information(study, ranged);
        }
        verdict.add_best_mix(study, model);
        Some(verdict)
    }

    pub(super) fn figure(&self, figure: &Figure) -> Option<(f64, Option<Interval>)> {
        self.figures.get(figure).copied()
    }

    /// Whether a figure is one of the verdict's that these draws and terms do not give.
    pub fn lacks(&self, figure: &Figure) -> bool {
        let is_optional = matches!(
            figure.measure,
            Measure::ChanceBest | Measure::Evpi | Measure::Evppi | Measure::InBestMix
        ) || figure.item.as_str() == BEST_MIX;
        is_optional && !self.figures.contains_key(figure)
    }

    fn set(&mut self, figure: Figure, value: f64) {
        self.figures.insert(figure, (value, None));
    }

    fn add_net_benefits(&mut self, study: &Study, ranged: &Ranged) {
        for figure in study
            .figures()
            .iter()
            .filter(|figure| figure.measure == Measure::NetBenefit && figure.item.as_str() != BEST_MIX)
        {
            let Some((offer, draws)) = outcome(study, ranged, &figure.scope, &figure.item) else { continue };
            let mut summary = Summary::new(1, draws.len(), []);
            summary
                .add(0, &draws.iter().map(|draw| draw.net_benefit(self.terms.threshold)).collect::<Vec<_>>());
            self.figures
                .insert(figure.clone(), (offer.net_benefit(self.terms.threshold), summary.intervals()[0]));
        }
    }

    fn add_standings(&mut self) {
        for (name, standing) in self.options.clone().iter().zip(self.standings.clone()) {
            if let Standing::Frontier(Some(ratio)) = standing {
                self.set(Measure::Icer.total().item(name), ratio);
            }
        }
    }

    fn add_information(&mut self, study: &Study, ranged: &Ranged) {
        let threshold = self.terms.threshold;
        for (name, chance) in self.options.clone().iter().zip(chances(&self.drawn, threshold)) {
            self.set(Measure::ChanceBest.total().item(name), chance);
        }
        let perfect = information::value_of_knowing(&self.drawn, threshold);
        self.set(Measure::Evpi.total(), perfect);
        let regressions = ranged.regressions.get_or_init(|| {
            input_draws(study, ranged)
                .into_iter()
                .map(|inputs| information::given(inputs, &self.drawn))
                .collect()
        });
        for (group, given) in INPUT_GROUPS.into_iter().zip(regressions) {
            self.set(
                Measure::Evppi.total().item(&Name::new(group)),
                information::value_of_knowing(given, threshold).min(perfect),
            );
        }
    }

    fn add_best_mix(&mut self, study: &Study, model: &Appraisal) {
        let Some(set) = self.terms.budget.and_then(|budget| best_within(study.every_mix()?, budget)) else {
            return;
        };
        let (name, totals) = (Name::new(BEST_MIX), &study.every_mix().unwrap_or_default()[set]);
        for (measure, weights) in decide::measures(model) {
            self.set(measure.total().item(&name), decide::measured(&weights, totals));
        }
        self.set(
            Measure::NetBenefit.total().item(&name),
            bundle(model, set, totals).offer.net_benefit(self.terms.threshold),
        );
        for (index, policy) in model.policies.iter().enumerate() {
            self.set(Measure::InBestMix.total().item(&policy.name), (set >> index & 1) as f64);
        }
    }

    /// The share of draws in which an option, by itself, is worth its cost.
    pub fn chance_worthwhile(&self, option: &Name) -> Option<f64> {
        let draws = self
            .drawn
            .get(self.options.iter().position(|name| name == option)?)
            .filter(|draws| !draws.is_empty())?;
        Some(
            draws.iter().filter(|draw| draw.net_benefit(self.terms.threshold) > 0.0).count() as f64
                / draws.len() as f64,
        )
    }
}

/// An option's cost and QALYs: at the best estimates, and in each draw that has been made.
fn outcome(study: &Study, ranged: &Ranged, scope: &Scope, option: &Name) -> Option<(Offer, Vec<Offer>)> {
    let [cost, qalys] = [Measure::NetCost, Measure::QalysGained]
        .map(|measure| study.position(&measure.of(scope).item(option)));
    let (cost, qalys) = cost.zip(qalys)?;
    let [costs, gains] = [cost, qalys].map(|figure| ranged.draws_of(figure).unwrap_or_default());
    let draws = costs
        .iter()
        .zip(gains)
        .filter(|(cost, _)| !cost.is_nan())
        .map(|(&cost, &qalys)| Offer { cost, qalys });
    Some((Offer { cost: study.best[cost], qalys: study.best[qalys] }, draws.collect()))
}

/// For each group, the draws of each of its inputs. They are made again, since a draw depends only on its number.
fn input_draws(study: &Study, ranged: &Ranged) -> Vec<Vec<Vec<f64>>> {
    let mut sampler = study.sampler();
    let slots: Vec<_> = sampler.inputs.iter().map(|input| input.slot).collect();
    let mut columns = vec![Vec::new(); slots.len()];
    for draw in ranged.made() {
        let values = sampler.draw(draw);
        columns.iter_mut().zip(&slots).for_each(|(column, slot)| column.push(values[slot.index()]));
    }
    let mut groups = vec![Vec::new(); INPUT_GROUPS.len()];
    for (column, variable) in
        columns.into_iter().zip(slots.iter().filter_map(|slot| study.inputs.variable(*slot)))
    {
        groups[decide::input_group(variable.row.key.parameter)].push((variable.row.key.parameter, column));
    }
    // Where there are too many to fit, the betas come before the survey's levels.
    groups
        .into_iter()
        .map(|mut group| {
            group.sort_by_key(|(parameter, _)| std::cmp::Reverse(*parameter));
            group.into_iter().map(|(_, column)| column).collect()
        })
        .collect()
}

fn spending(sets: &[Totals]) -> Vec<Offer> {
    sets.iter()
        .map(|totals| Offer { cost: totals[Total::Programme as usize], qalys: totals[Total::Qalys as usize] })
        .collect()
}

/// The set with the most QALYs whose programme cost fits.
fn best_within(sets: &[Totals], budget: f64) -> Option<usize> {
    let offers = spending(sets);
    frontier::steps(&offers).into_iter().rfind(|&set| offers[set].cost <= budget)
}

fn bundle(model: &Appraisal, set: usize, totals: &Totals) -> Bundle {
    let measures = decide::measures(model);
    let of = |wanted| {
        measures
            .iter()
            .find(|(measure, _)| *measure == wanted)
            .map_or(0.0, |(_, weights)| decide::measured(weights, totals))
    };
    Bundle {
        policies: model
            .policies
            .iter()
            .enumerate()
            .filter(|(index, _)| set >> index & 1 == 1)
            .map(|(_, policy)| policy.name.clone())
            .collect(),
        programme_cost: of(Measure::ProgrammeCost),
        offer: Offer { cost: of(Measure::NetCost), qalys: of(Measure::QalysGained) },
        chd_deaths_prevented: of(Measure::ChdDeathsPrevented),
    }
}

impl Study {
    /// The totals of every set of policies, unless there are too many.
    fn every_mix(&self) -> Option<&[Totals]> {
        let Model::Decide(model) = &self.model else { return None };
        (model.policies.len() <= MOST_MIXED)
            .then(|| &self.mixes.get_or_init(|| Appraisal::clone(model).every_mix(&self.inputs.values))[..])
    }

    /// The best set for each budget, from the cheapest.
    pub fn budget_steps(&self) -> Vec<Bundle> {
        let (Model::Decide(model), Some(sets)) = (&self.model, self.every_mix()) else { return Vec::new() };
        frontier::steps(&spending(sets)).into_iter().map(|set| bundle(model, set, &sets[set])).collect()
    }

    /// The best mix for the budget, or with no budget the set with the greatest net benefit.
    pub fn recommended(&self, terms: Terms) -> Option<Bundle> {
        let (Model::Decide(model), sets) = (&self.model, self.every_mix()?) else { return None };
        let of = |set: usize| bundle(model, set, &sets[set]);
        let benefit = |bundle: &Bundle| bundle.offer.net_benefit(terms.threshold);
        match terms.budget {
            Some(budget) => best_within(sets, budget).map(of),
            None => (0..sets.len()).rev().map(of).max_by(|a, b| benefit(a).total_cmp(&benefit(b))),
        }
    }
}
