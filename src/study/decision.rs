//! A study's figures as the plain table that a verdict takes, and the verdict as figures again.

use std::collections::HashMap;
use std::sync::PoisonError;

use super::Measure::{self, *};
use super::decide::{self, BEST_MIX, CURRENT_PRACTICE, INPUT_GROUPS};
use super::evaluator::Model;
use super::ranged::Ranged;
use super::verdict::{self, Offer, Prospect, Standing, Terms, Verdict};
use super::{Figure, Study};
use crate::models::markov::{Appraisal, Mix, Totals};
use crate::params::{Name, Scope};
use crate::uncertainty::{Interval, Summary};

pub struct Decision {
    /// Of the verdict's options.
    pub names: Vec<Name>,
    pub verdict: Verdict,
    /// Each measure of the recommended set, at the best estimates.
    chosen: Vec<(Measure, f64)>,
    figures: HashMap<Figure, (f64, Option<Interval>)>,
}

fn interval(draws: &[Offer], part: impl Fn(Offer) -> f64) -> Option<Interval> {
    let mut summary = Summary::new(1, draws.len(), []);
    summary.add(0, &draws.iter().copied().map(part).collect::<Vec<_>>());
    summary.intervals()[0]
}

impl Decision {
    pub(super) fn new(study: &Study, ranged: &Ranged, terms: Terms) -> Option<Self> {
        let Model::Decide(model) = &study.model else { return None };
        let others = model.strategies.iter().map(|strategy| strategy.name.clone());
        let names: Vec<_> = [Name::new(CURRENT_PRACTICE)].into_iter().chain(others).collect();
        let mut options: Vec<_> =
            names.iter().map(|name| prospect(study, ranged, &Scope::ALL, name)).collect();
        options[0].draws = vec![Offer::default(); options[1].draws.len()];
        let run =
            |mixes: &[Mix]| study.run_mixes(model, mixes).iter().map(|totals| offer(model, totals)).collect();
        let verdict = Verdict::new(options, model.policies.len(), terms, &run);
        let totals = study.run_mixes(model, &[verdict.chosen.members])[0];
        let chosen =
            decide::measures(model).map(|(measure, weights)| (measure, decide::measured(&weights, &totals)));
        let mut decision = Self { names, verdict, chosen: chosen.into(), figures: HashMap::new() };
        decision.add_net_benefits(study, ranged);
        decision.add_standings();
        decision.add_best_mix();
        if decision.verdict.draws() > 0 {
            decision.add_information(study, ranged);
        }
        Some(decision)
    }

    pub(super) fn figure(&self, figure: &Figure) -> Option<(f64, Option<Interval>)> {
        self.figures.get(figure).copied()
    }

    /// Whether a figure is one of the verdict's that these draws and terms do not give.
    pub(super) fn lacks(&self, figure: &Figure) -> bool {
        let is_optional = matches!(
            figure.measure,
            MeanQalysGained | MeanProgrammeCost | MeanNetCost | MeanNetBenefit | ChanceWorthwhile
        ) || matches!(figure.measure, ChanceBest | Evpi | Evppi | EvpiMix | EvppiMix)
            || figure.item.as_str() == BEST_MIX;
        is_optional && !self.figures.contains_key(figure)
    }

    /// A measure of the recommended set, at the best estimates.
    pub fn of_chosen(&self, wanted: Measure) -> f64 {
        self.chosen.iter().find(|(measure, _)| *measure == wanted).map_or(f64::NAN, |(_, value)| *value)
    }

    pub fn policies(&self) -> impl Iterator<Item = (&Name, &Prospect)> {
        self.names[1..].iter().zip(self.verdict.policies())
    }

    fn set(&mut self, figure: Figure, value: f64) {
        self.figures.insert(figure, (value, None));
    }

    fn add_net_benefits(&mut self, study: &Study, ranged: &Ranged) {
        let threshold = self.verdict.terms.threshold;
        let is_wanted = |figure: &&Figure| figure.measure == NetBenefit && figure.item.as_str() != BEST_MIX;
        for figure in study.figures().iter().filter(is_wanted) {
            let Prospect { best, draws } = prospect(study, ranged, &figure.scope, &figure.item);
            let range = interval(&draws, |draw| draw.net_benefit(threshold));
            self.figures.insert(figure.clone(), (best.net_benefit(threshold), range));
        }
    }

    fn add_standings(&mut self) {
        for (option, name) in self.names.clone().iter().enumerate() {
            let standing = self.verdict.standings[option];
            self.set(OnFrontier.total().item(name), matches!(standing, Standing::Frontier(_)).into());
            if let Standing::Frontier(Some(ratio)) = standing {
                self.set(Icer.total().item(name), ratio);
            }
            self.add_means(name, &self.verdict.options[option].clone());
        }
    }

    fn add_means(&mut self, name: &Name, prospect: &Prospect) {
        let (threshold, mean) = (self.verdict.terms.threshold, prospect.expected());
        let Some(chance) = prospect.chance_worthwhile(threshold) else { return };
        let means = [
            (MeanQalysGained, mean.qalys),
            (MeanProgrammeCost, mean.spend),
            (MeanNetCost, mean.cost),
            (MeanNetBenefit, mean.net_benefit(threshold)),
            (ChanceWorthwhile, chance),
        ];
        means.into_iter().for_each(|(measure, value)| self.set(measure.total().item(name), value));
    }

    /// Without a budget the table has no item for it, so that a script may take every item for an option.
    fn add_best_mix(&mut self) {
        let (chosen, terms, name) = (self.verdict.chosen, self.verdict.terms, Name::new(BEST_MIX));
        for policy in 0..self.verdict.policies().len() {
            self.set(InBestMix.total().item(&self.names[1 + policy]), chosen.has(policy).into());
        }
        if terms.budget.is_none() {
            return;
        }
        let prospect = chosen.prospect(self.verdict.policies());
        self.chosen
            .clone()
            .into_iter()
            .for_each(|(measure, value)| self.set(measure.total().item(&name), value));
        let parts: [(Measure, &dyn Fn(Offer) -> f64); 4] = [
            (QalysGained, &|offer| offer.qalys),
            (ProgrammeCost, &|offer| offer.spend),
            (NetCost, &|offer| offer.cost),
            (NetBenefit, &|offer| offer.net_benefit(terms.threshold)),
        ];
        for (measure, part) in parts {
            self.figures
                .insert(measure.total().item(&name), (part(prospect.best), interval(&prospect.draws, part)));
        }
        self.add_means(&name, &prospect);
    }

    fn add_information(&mut self, study: &Study, ranged: &Ranged) {
        for (name, chance) in self.names.clone().iter().zip(self.verdict.chances()) {
            self.set(ChanceBest.total().item(name), chance);
        }
        let drawn = self.verdict.drawn();
        let perfect = self.verdict.information(&drawn);
        self.set(Evpi.total(), perfect.for_one_option);
        self.set(EvpiMix.total(), perfect.for_a_set);
        let regress = |group| verdict::given(input_draws(study, ranged, group), &drawn);
        for (group, given) in
            INPUT_GROUPS.iter().zip(ranged.regressions.get_or_init(|| INPUT_GROUPS.map(regress).into()))
        {
            let (partial, group) = (self.verdict.information(given), Name::new(group));
            self.set(Evppi.total().item(&group), partial.for_one_option.min(perfect.for_one_option));
            self.set(EvppiMix.total().item(&group), partial.for_a_set.min(perfect.for_a_set));
        }
    }
}

/// An option's outcome in some cells. Spending is drawn only for the whole population.
fn prospect(study: &Study, ranged: &Ranged, scope: &Scope, option: &Name) -> Prospect {
    let figures =
        [NetCost, QalysGained, ProgrammeCost].map(|measure| study.position(&measure.of(scope).item(option)));
    let [Some(cost), Some(qalys), Some(spend)] = figures else { return Prospect::default() };
    let [costs, gains, spends] =
        [cost, qalys, spend].map(|figure| ranged.draws_of(figure).unwrap_or_default());
    let draws = (0..costs.len()).filter(|&draw| !costs[draw].is_nan()).map(|draw| Offer {
        cost: costs[draw],
        qalys: gains[draw],
        spend: spends.get(draw).copied().unwrap_or(f64::NAN),
    });
    let best = Offer { cost: study.best[cost], qalys: study.best[qalys], spend: study.best[spend] };
    Prospect { best, draws: draws.collect() }
}

fn offer(model: &Appraisal, totals: &Totals) -> Offer {
    let measures = decide::measures(model);
    let [cost, qalys, spend] = [NetCost, QalysGained, ProgrammeCost].map(|wanted| {
        let weights = measures.iter().find(|(measure, _)| *measure == wanted);
        weights.map_or(0.0, |(_, weights)| decide::measured(weights, totals))
    });
    Offer { cost, qalys, spend }
}

/// The draws of each random variable of a group. They are made again, since a draw depends only on its number.
fn input_draws(study: &Study, ranged: &Ranged, group: &str) -> Vec<Vec<f64>> {
    let sampler = study.sampler();
    let parameter =
        |position: usize| Some(study.inputs.variable(sampler.inputs[position].slot)?.row.key.parameter);
    let firsts =
        sampler.variables().into_iter().filter_map(|members| Some((parameter(members[0])?, members[0])));
    let mut firsts: Vec<_> =
        firsts.filter(|(parameter, _)| decide::input_group(*parameter) == group).collect();
    // Where there are too many to fit, the betas come before the survey's levels.
    firsts.sort_by_key(|(parameter, _)| std::cmp::Reverse(*parameter));
    let made: Vec<_> = ranged.made().collect();
    firsts.into_iter().map(|(_, position)| sampler.draws_of(position, &made)).collect()
}

impl Study {
    /// The totals of some sets of policies. Each is run once, however often the terms move.
    fn run_mixes(&self, model: &Appraisal, mixes: &[Mix]) -> Vec<Totals> {
        let mut known = self.mixes.lock().unwrap_or_else(PoisonError::into_inner);
        let new: Vec<_> = mixes.iter().copied().filter(|mix| !known.contains_key(mix)).collect();
        if !new.is_empty() {
            known.extend(new.iter().copied().zip(model.clone().run_mixes(&self.inputs.values, &new)));
        }
        mixes.iter().map(|mix| known[mix]).collect()
    }
}
