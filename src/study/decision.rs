//! A study's figures as the plain table that a verdict takes, and the verdict as figures again.

use std::collections::HashMap;
use std::sync::PoisonError;

use super::Measure::{self, *};
use super::evaluator::Model;
use super::ranged::Ranged;
use super::subject::InputGroup;
use super::verdict::{self, Offer, Outcomes, Prospect, Standing, Terms, Verdict};
use super::{Figure, Study, Subject, decide};
use crate::models::markov::{Appraisal, Mix, Totals};
use crate::params::{Parameter, Scope};
use crate::uncertainty::Interval;

pub struct Decision {
    /// Of the verdict's options.
    pub subjects: Vec<Subject>,
    pub verdict: Verdict,
    /// Each measure of the recommended set, at the best estimates.
    chosen: Vec<(Measure, f64)>,
    figures: HashMap<Figure, (f64, Option<Interval>)>,
}

impl Decision {
    pub(super) fn new(study: &Study, ranged: &Ranged, terms: Terms) -> Option<Self> {
        let Model::Decide(model) = &study.model else { return None };
        let others = model.alternatives.all.iter().map(|own| Subject::Policy(own.name.clone()));
        let subjects: Vec<_> = [Subject::CurrentPractice].into_iter().chain(others).collect();
        let of_parts = study
            .figures()
            .iter()
            .filter(|figure| figure.measure == NetBenefit && figure.scope != Scope::ALL);
        let mut scopes: Vec<_> =
            [&Scope::ALL].into_iter().chain(of_parts.map(|figure| &figure.scope)).collect();
        scopes.dedup();
        let of_scope =
            |scope: &&Scope| subjects.iter().map(|subject| prospect(study, ranged, scope, subject)).collect();
        let outcomes = Outcomes::new(
            scopes.iter().map(of_scope).collect(),
            model.alternatives.on_offer,
            model.alternatives.options().count(),
        );
        let run =
            |mixes: &[Mix]| study.run_mixes(model, mixes).iter().map(|totals| offer(model, totals)).collect();
        let verdict = Verdict::new(&outcomes, terms, &run);
        let totals = study.run_mixes(model, &[verdict.chosen.members])[0];
        let chosen =
            decide::measures(model).map(|(measure, weights)| (measure, decide::measured(&weights, &totals)));
        let options = subjects[..verdict.options.len()].to_vec();
        let mut decision =
            Self { subjects: options, verdict, chosen: chosen.into(), figures: HashMap::new() };
        for (stratum, scope) in scopes.into_iter().enumerate() {
            for (subject, prospect) in subjects.iter().zip(outcomes.of_stratum(stratum)) {
                let benefit = prospect.estimate(|offer| offer.net_benefit(terms.threshold));
                decision.figures.insert(NetBenefit.of(scope).about(subject), benefit);
            }
        }
        subjects
            .iter()
            .zip(outcomes.of_stratum(0))
            .for_each(|(subject, prospect)| decision.add_standing(subject, prospect));
        // Unless it is asked for, the table has no item for it, so that a script may take every item for an option.
        if terms.is_mix_asked_for {
            decision.add_best_mix();
        }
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
            || figure.subject == Subject::BestMix;
        is_optional && !self.figures.contains_key(figure)
    }

    /// A measure of the recommended set, at the best estimates.
    pub fn of_chosen(&self, wanted: Measure) -> f64 {
        self.chosen.iter().find(|(measure, _)| *measure == wanted).map_or(f64::NAN, |(_, value)| *value)
    }

    pub fn policies(&self) -> impl Iterator<Item = (&Subject, &Prospect)> {
        self.subjects[1..].iter().zip(self.verdict.policies())
    }

    fn set(&mut self, figure: Figure, value: f64) {
        self.figures.insert(figure, (value, None));
    }

    /// What is not on offer is on no frontier, is never the best, and is in no mix.
    fn add_standing(&mut self, subject: &Subject, prospect: &Prospect) {
        let option = self.subjects.iter().position(|own| own == subject);
        let standing = option.map(|option| self.verdict.standings[option]);
        self.set(OnFrontier.total().about(subject), matches!(standing, Some(Standing::Frontier(_))).into());
        if let Some(Standing::Frontier(Some(ratio))) = standing {
            self.set(Icer.total().about(subject), ratio);
        }
        let policy = self.policies().position(|(own, _)| own == subject);
        self.set(
            InBestMix.total().about(subject),
            policy.is_some_and(|policy| self.verdict.chosen.has(policy)).into(),
        );
        if self.verdict.draws() > 0 {
            self.set(ChanceBest.total().about(subject), 0.0);
        }
        self.add_means(subject, prospect);
    }

    fn add_means(&mut self, subject: &Subject, prospect: &Prospect) {
        let (threshold, mean) = (self.verdict.terms.threshold, prospect.expected());
        let Some(chance) = prospect.chance_worthwhile(threshold) else { return };
        let means = [
            (MeanQalysGained, mean.qalys),
            (MeanProgrammeCost, mean.spend),
            (MeanNetCost, mean.cost),
            (MeanNetBenefit, mean.net_benefit(threshold)),
            (ChanceWorthwhile, chance),
        ];
        means.into_iter().for_each(|(measure, value)| self.set(measure.total().about(subject), value));
    }

    fn add_best_mix(&mut self) {
        let (chosen, terms, subject) = (self.verdict.chosen, self.verdict.terms, Subject::BestMix);
        let prospect = chosen.prospect(self.verdict.policies());
        self.chosen
            .clone()
            .into_iter()
            .for_each(|(measure, value)| self.set(measure.total().about(&subject), value));
        let parts: [(Measure, &dyn Fn(Offer) -> f64); 4] = [
            (QalysGained, &|offer| offer.qalys),
            (ProgrammeCost, &|offer| offer.spend),
            (NetCost, &|offer| offer.cost),
            (NetBenefit, &|offer| offer.net_benefit(terms.threshold)),
        ];
        for (measure, part) in parts {
            self.figures.insert(measure.total().about(&subject), prospect.estimate(part));
        }
        self.add_means(&subject, &prospect);
    }

    fn add_information(&mut self, study: &Study, ranged: &Ranged) {
        for (subject, chance) in self.subjects.clone().iter().zip(self.verdict.chances()) {
            self.set(ChanceBest.total().about(subject), chance);
        }
        let drawn = self.verdict.drawn();
        let perfect = self.verdict.information(&drawn);
        self.set(Evpi.total(), perfect.for_one_option);
        self.set(EvpiMix.total(), perfect.for_a_set);
        let regress = |group| verdict::given(input_draws(study, ranged, group), &drawn);
        for (group, given) in InputGroup::ALL
            .into_iter()
            .zip(ranged.regressions.get_or_init(|| InputGroup::ALL.map(regress).into()))
        {
            let (partial, group) = (self.verdict.information(given), Subject::Inputs(group));
            self.set(Evppi.total().about(&group), partial.for_one_option.min(perfect.for_one_option));
            self.set(EvppiMix.total().about(&group), partial.for_a_set.min(perfect.for_a_set));
        }
    }
}

/// An option's outcome in some cells. Spending is drawn only for the whole population.
fn prospect(study: &Study, ranged: &Ranged, scope: &Scope, option: &Subject) -> Prospect {
    let figures =
        [NetCost, QalysGained, ProgrammeCost].map(|measure| study.position(&measure.of(scope).about(option)));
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

fn is_of_a_survey(parameter: Parameter) -> bool {
    use Parameter::*;
    matches!(parameter, LevelShare | LevelMean | RiskMean | RiskPrevalence | CvdPrevalence | JointShare)
        || parameter.is_target()
}

/// The draws of each random variable of a group. They are made again, since a draw depends only on its number.
fn input_draws(study: &Study, ranged: &Ranged, group: InputGroup) -> Vec<Vec<f64>> {
    let sampler = study.sampler();
    let parameter =
        |position: usize| Some(study.inputs.variable(sampler.inputs[position].slot)?.row.key.parameter);
    let firsts =
        sampler.variables().into_iter().filter_map(|members| Some((parameter(members[0])?, members[0])));
    let mut firsts: Vec<_> = firsts.filter(|(parameter, _)| InputGroup::of(*parameter) == group).collect();
    // Where there are too many to fit, the survey's many levels come last.
    firsts.sort_by_key(|(parameter, _)| is_of_a_survey(*parameter));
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
