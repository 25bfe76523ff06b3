//! A study's figures as the plain table that a verdict takes, and the verdict as figures again.

use std::collections::HashMap;

use super::Measure::{self, *};
use super::distribution::{Weighing, slope_weights};
use super::equity::Equity;
use super::evaluator::Model;
use super::ranged::Ranged;
use super::reach::Reach;
use super::sample::{Payback, Sample};
use super::slices::{By, Slice};
use super::subject::InputGroup;
use super::verdict::{self, Funding, Offer, Outcomes, Prospect, Standing, Terms, Tried, Verdict};
use super::{Detail, Figure, Study, Subject, decide};
use crate::models::markov::Appraisal;
use crate::params::{Parameter, Scope};
use crate::policy::Policy;
use crate::scenario::Objective;
use crate::uncertainty::Interval;

pub struct Decision {
    /// Of the verdict's options.
    pub subjects: Vec<Subject>,
    pub verdict: Verdict,
    /// Where there is a target.
    pub reach: Option<Reach>,
    weighing: Option<Weighing>,
    /// The keys that were asked for.
    shown: By,
    figures: HashMap<Figure, (f64, Option<Interval>)>,
    means: HashMap<Figure, f64>,
}

/// What a decision is read from.
#[derive(Clone, Copy)]
struct Evidence<'a> {
    study: &'a Study,
    ranged: &'a Ranged,
    model: &'a Appraisal,
    weighing: Option<&'a Weighing>,
}

impl Decision {
    pub(super) fn new(study: &Study, ranged: &Ranged, terms: Terms) -> Option<Self> {
        let Model::Decide(model) = &study.model else { return None };
        let weighing = Weighing::new(study, terms.aversion, terms.threshold);
        let evidence = Evidence { study, ranged, model, weighing: weighing.as_ref() };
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
            |scope: &&Scope| subjects.iter().map(|subject| evidence.prospect(scope, subject)).collect();
        let outcomes = Outcomes::new(
            scopes.iter().map(of_scope).collect(),
            model.alternatives.on_offer,
            model.alternatives.options().count(),
        );
        let verdict =
            Verdict::new(&outcomes, terms, &|mixes| study.outcomes(model, evidence.weighing, mixes));
        let mut decision = Self {
            subjects: subjects[..verdict.options.len()].to_vec(),
            verdict,
            reach: None,
            weighing: None,
            shown: match study.focus.detail {
                Detail::Crossed(by) => by,
                Detail::Page => By { year: true, stratum: true, ..By::default() },
            },
            figures: HashMap::new(),
            means: HashMap::new(),
        };
        let is_aimed = terms.objective == Objective::Target;
        let goal = study.goal.as_ref().filter(|_| is_aimed || study.focus.detail == Detail::Page);
        decision.reach = goal.and_then(|goal| {
            Reach::new(study, ranged, model, goal, &decision.policies().collect::<Vec<_>>())
        });
        if is_aimed {
            decision.aim_at_target(evidence);
        }
        for (stratum, scope) in scopes.into_iter().enumerate() {
            for (subject, prospect) in subjects.iter().zip(outcomes.of_stratum(stratum)) {
                let benefit = prospect.estimate(|offer| offer.net_benefit(terms.threshold));
                decision.figures.insert(NetBenefit.of(scope).about(subject), benefit);
            }
        }
        for (subject, prospect) in subjects.iter().zip(outcomes.of_stratum(0)) {
            decision.add_standing(subject);
            decision.add_equity(
                evidence,
                subject,
                evidence.by_stratum(subject),
                &evidence.sample(subject, NetCost, None),
            );
            decision
                .add_case(model, subject, prospect, &|measure, year| evidence.sample(subject, measure, year));
        }
        let mixes = [
            (Subject::BestMix, Some(decision.verdict.chosen.clone())),
            (Subject::BudgetMix, decision.verdict.paid_for.clone()),
        ];
        for (subject, mix) in mixes.into_iter().filter_map(|(subject, mix)| Some((subject, mix?))) {
            decision.add_mix(evidence, &subject, &mix);
        }
        if decision.verdict.draws() > 0 {
            decision.add_information(study, ranged);
        }
        Some(Self { weighing, ..decision })
    }

    pub(super) fn figure(&self, figure: &Figure) -> Option<(f64, Option<Interval>)> {
        self.figures.get(figure).copied()
    }

    /// Whether the result table leaves a figure out: these draws do not give it, or it was not asked for.
    /// Without a mix, a script may take every item for an option.
    pub(super) fn lacks(&self, figure: &Figure) -> bool {
        let needs_draws =
            matches!(
                figure.measure,
                MeanQalysGained | MeanProgrammeCost | MeanNetCost | MeanNetBenefit | ChanceWorthwhile
            ) || matches!(figure.measure, ChanceOfPayback | ChanceBest | Evpi | Evppi | EvpiMix | EvppiMix);
        let is_unasked = figure.measure == StratumQalys
            || (figure.measure == NetHealthBenefit && figure.scope != Scope::ALL && !self.shown.stratum)
            || (figure.year.is_some() && !self.shown.year)
            || (figure.subject.is_mix() && !self.verdict.terms.is_mix_asked_for);
        is_unasked || ((needs_draws || figure.subject.is_mix()) && !self.figures.contains_key(figure))
    }

    pub fn equity(&self) -> Option<&Equity> {
        self.weighing.as_ref().map(|weighing| &weighing.equity)
    }

    pub fn policies(&self) -> impl Iterator<Item = (&Subject, &Prospect)> {
        self.subjects[1..].iter().zip(self.verdict.policies())
    }

    /// The part of the recommended mix that the budget pays for, and what its figures are about.
    pub fn paid_for(&self) -> (Subject, &Tried) {
        self.verdict
            .paid_for
            .as_ref()
            .map_or((Subject::BestMix, &self.verdict.chosen), |mix| (Subject::BudgetMix, mix))
    }

    /// The mix that advice is about. With a budget, that is what the budget pays for.
    pub fn advised(&self) -> (Subject, &Tried) {
        if self.verdict.terms.has_budget() {
            self.paid_for()
        } else {
            (Subject::BestMix, &self.verdict.chosen)
        }
    }

    /// Of the draws that are kept, where the result table has no such mean.
    pub fn mean(&self, figure: &Figure) -> Option<f64> {
        self.means.get(figure).copied()
    }

    /// The best mix for each of some budgets, from the cheapest.
    pub fn steps(&self, study: &Study) -> Vec<Tried> {
        let Model::Decide(model) = &study.model else { return Vec::new() };
        self.verdict.steps(&|mixes| study.outcomes(model, self.weighing.as_ref(), mixes))
    }

    fn set(&mut self, figure: Figure, value: f64) {
        self.figures.insert(figure, (value, None));
    }

    fn aim_at_target(&mut self, Evidence { study, model, weighing, .. }: Evidence) {
        let Some(reach) = &self.reach else { return };
        self.verdict.settle_on(reach.shares.clone(), &|mixes| study.outcomes(model, weighing, mixes));
        let chance = reach.chance().map(|chance| (chance, None));
        let estimates =
            [Some((reach.risk, None)), Some(reach.fall.estimate()), Some(reach.shortfall.estimate()), chance];
        for (measure, estimate) in decide::OF_A_TARGET.into_iter().zip(estimates) {
            self.figures
                .extend(estimate.map(|estimate| (measure.total().about(&Subject::BestMix), estimate)));
        }
    }

    /// What is not on offer is on no frontier, is never the best, and is in no mix.
    fn add_standing(&mut self, subject: &Subject) {
        let option = self.subjects.iter().position(|own| own == subject);
        let standing = option.map(|option| self.verdict.standings[option]);
        self.set(OnFrontier.total().about(subject), matches!(standing, Some(Standing::Frontier(_))).into());
        if let Some(Standing::Frontier(Some(ratio))) = standing {
            self.set(Icer.total().about(subject), ratio);
        }
        let policy = self.policies().position(|(own, _)| own == subject);
        let share = policy.map_or(0.0, |policy| self.verdict.chosen.shares[policy]);
        self.set(InBestMix.total().about(subject), (share > 0.0).into());
        self.set(FundedShare.total().about(subject), share);
        if self.verdict.draws() > 0 {
            self.set(ChanceBest.total().about(subject), 0.0);
        }
    }

    /// The means that a decision rests on, and the payback year.
    fn add_case(
        &mut self,
        model: &Appraisal,
        subject: &Subject,
        prospect: &Prospect,
        sample: &dyn Fn(Measure, Option<usize>) -> Sample,
    ) {
        let layout = &model.kernel.layout;
        let running: Vec<_> = (0..layout.years).map(|year| sample(RunningTotal, Some(year))).collect();
        let payback = Payback::new(layout.first_year, &running);
        self.figures.insert(PaybackYear.total().about(subject), payback.estimate());
        for measure in [BudgetCost, IndustryCost, CareCost, SocialCareCost, LostWorkCost] {
            self.means
                .extend(sample(measure, None).mean().map(|mean| (measure.total().about(subject), mean)));
        }
        let (threshold, mean) = (self.verdict.terms.threshold, prospect.expected());
        let Some(chance) = prospect.chance_worthwhile(threshold) else { return };
        let means = [
            (MeanQalysGained, mean.qalys),
            (MeanProgrammeCost, sample(ProgrammeCost, None).mean().unwrap_or(0.0)),
            (MeanNetCost, mean.cost),
            (MeanNetBenefit, mean.net_benefit(threshold)),
            (ChanceWorthwhile, chance),
            (ChanceOfPayback, payback.chance().unwrap_or(0.0)),
        ];
        means.into_iter().for_each(|(measure, value)| self.set(measure.total().about(subject), value));
    }

    fn add_mix(&mut self, evidence: Evidence, subject: &Subject, mix: &Tried) {
        let Evidence { study, model, .. } = evidence;
        let run = study.runs(model, std::slice::from_ref(&mix.shares)).remove(0);
        let members: Vec<_> =
            mix.shares.iter().zip(self.subjects[1..].to_vec()).filter(|(share, _)| **share > 0.0).collect();
        let moved = |best: f64, overlap: f64, of_member: &dyn Fn(&Subject) -> Sample| {
            let members = members.iter().map(|(share, own)| (overlap * **share, of_member(own)));
            Sample::of_mix(best, &members.collect::<Vec<_>>())
        };
        let sample = |measure: Measure, year: Option<usize>| {
            let is_spent = matches!(measure, ProgrammeCost | BudgetCost | IndustryCost | BudgetSpending);
            let overlap = if is_spent { mix.overlap.spend } else { mix.overlap.health };
            moved(decide::measured(model, &run.account, measure, year), overlap, &|own| {
                evidence.sample(own, measure, year)
            })
        };
        for (measure, year) in decide::of_a_mix(model) {
            let figure = measure.total().about(subject).year(decide::calendar(model, year));
            self.figures.insert(figure, sample(measure, year).estimate());
        }
        let parts = [CareCostAfterHorizon, CareCost, ProgrammeCost].map(|measure| sample(measure, None));
        let ratio = Sample::joined(&parts, |parts| (parts[0] - parts[1]) / parts[2]);
        self.figures.insert(ReturnOnSpending.total().about(subject), ratio.estimate());
        let (prospect, threshold) = (mix.prospect(self.verdict.policies()), self.verdict.terms.threshold);
        self.figures.insert(NetCost.total().about(subject), prospect.estimate(|offer| offer.cost));
        self.figures.insert(
            NetBenefit.total().about(subject),
            prospect.estimate(|offer| offer.net_benefit(threshold)),
        );
        self.add_case(model, subject, &prospect, &sample);
        let qalys = evidence.weighing.iter().flat_map(|weighing| weighing.qalys_of(&run)).enumerate();
        let qalys = qalys
            .map(|(stratum, best)| moved(best, mix.overlap.health, &|own| evidence.in_stratum(own, stratum)));
        let cost =
            Sample { best: prospect.best.cost, draws: prospect.draws.iter().map(|draw| draw.cost).collect() };
        self.add_equity(evidence, subject, qalys.collect(), &cost);
        if let Some(before) = Sample::of(study, evidence.ranged, &SiiBefore.total()) {
            let weights = slope_weights(&study.inputs, &Slice::everyone(&study.inputs.cells));
            let best = weights.iter().map(|(cell, weight)| weight * run.cells[*cell].chd_death_rate).sum();
            let change = moved(best, mix.overlap.health, &|own| evidence.sample(own, SiiChange, None));
            self.figures.insert(SiiChange.total().about(subject), change.estimate());
            let after = Sample::joined(&[before, change], |both| both[0] + both[1]);
            self.figures.insert(SiiAfter.total().about(subject), after.estimate());
        }
    }

    fn add_equity(&mut self, evidence: Evidence, subject: &Subject, qalys: Vec<Sample>, cost: &Sample) {
        let figures = evidence.weighing.map(|weighing| weighing.figures(subject, qalys, cost));
        self.figures
            .extend(figures.into_iter().flatten().map(|(figure, sample)| (figure, sample.estimate())));
    }

    fn add_information(&mut self, study: &Study, ranged: &Ranged) {
        for (subject, chance) in self.subjects.clone().iter().zip(self.verdict.chances()) {
            self.set(ChanceBest.total().about(subject), chance);
        }
        let mut drawn = self.verdict.drawn();
        let perfect = self.verdict.information(&drawn);
        self.set(Evpi.total(), perfect.for_one_option);
        // What research is worth is reckoned in net benefit, which a target does not seek.
        let is_by_worth = self.verdict.terms.objective != Objective::Target;
        if is_by_worth {
            self.set(EvpiMix.total(), perfect.for_a_set);
        }
        drawn.iter_mut().for_each(|option| option.truncate(decide::MANY_DRAWS));
        let regress = |group| verdict::given(input_draws(study, ranged, group), &drawn);
        for (group, given) in InputGroup::ALL
            .into_iter()
            .zip(ranged.regressions.get_or_init(|| InputGroup::ALL.map(regress).into()))
        {
            let (partial, group) = (self.verdict.information(given), Subject::Inputs(group));
            self.set(Evppi.total().about(&group), partial.for_one_option.min(perfect.for_one_option));
            if is_by_worth {
                self.set(EvppiMix.total().about(&group), partial.for_a_set.min(perfect.for_a_set));
            }
        }
    }
}

impl Evidence<'_> {
    fn sample(self, subject: &Subject, measure: Measure, year: Option<usize>) -> Sample {
        let figure = measure.total().about(subject).year(decide::calendar(self.model, year));
        Sample::of(self.study, self.ranged, &figure).unwrap_or_default()
    }

    fn in_stratum(self, option: &Subject, stratum: usize) -> Sample {
        let figure =
            |weighing: &Weighing| StratumQalys.of(&weighing.equity.strata[stratum].scope).about(option);
        self.weighing
            .and_then(|weighing| Sample::of(self.study, self.ranged, &figure(weighing)))
            .unwrap_or_default()
    }

    /// An option's QALYs in each stratum, where equity can be weighed.
    fn by_stratum(self, option: &Subject) -> Vec<Sample> {
        let strata = self.weighing.map_or(0, |weighing| weighing.equity.strata.len());
        (0..strata).map(|stratum| self.in_stratum(option, stratum)).collect()
    }

    /// An option's outcome in some cells. Spending is drawn, and equity weighed, only for the whole population.
    fn prospect(self, scope: &Scope, option: &Subject) -> Prospect {
        let [cost, qalys, spend] = [NetCost, QalysGained, BudgetCost].map(|measure| {
            Sample::of(self.study, self.ranged, &measure.of(scope).about(option)).unwrap_or_default()
        });
        let weighted = match self.weighing.filter(|_| *scope == Scope::ALL) {
            Some(weighing) => Sample::joined(&self.by_stratum(option), |qalys| weighing.weighted(qalys)),
            None => qalys.clone(),
        };
        let draw = |draw: usize| Offer {
            weighted: weighted.draws.get(draw).copied().unwrap_or(qalys.draws[draw]),
            cost: cost.draws[draw],
            qalys: qalys.draws[draw],
            spend: spend.draws.get(draw).copied().unwrap_or(f64::NAN),
        };
        let years = (0..self.model.kernel.layout.years).filter(|_| *scope == Scope::ALL);
        let yearly: Vec<_> = years.map(|year| self.sample(option, BudgetSpending, Some(year))).collect();
        let is_it = |policy: &&Policy| *option == Subject::Policy(policy.name.clone());
        let policy = self.model.alternatives.policies.iter().find(is_it);
        let service = policy.filter(|policy| policy.is_service());
        Prospect {
            rivals: policy.map_or(0, |policy| self.model.alternatives.rivals_of(policy)),
            best: Offer { cost: cost.best, qalys: qalys.best, weighted: weighted.best, spend: spend.best },
            draws: (0..cost.draws.len().min(qalys.draws.len())).map(draw).collect(),
            yearly: yearly.iter().map(|year| year.best).collect(),
            yearly_excess: yearly
                .iter()
                .map(|year| year.mean().map_or(0.0, |mean| (mean - year.best).max(0.0)))
                .collect(),
            funding: service.map_or(Funding::Whole, |service| Funding::InPart {
                has_fixed_costs: service
                    .parts
                    .iter()
                    .any(|part| part.has_fixed_costs(&self.study.inputs.values)),
            }),
        }
    }
}

fn is_of_a_survey(parameter: Parameter) -> bool {
    use Parameter::*;
    matches!(parameter, LevelShare | LevelMean | RiskMean | RiskPrevalence | CvdPrevalence | JointShare)
        || parameter.is_target()
}

/// The draws of each random variable of a group. They are made again, since a draw depends only on its number.
fn input_draws(study: &Study, ranged: &Ranged, group: InputGroup) -> impl Iterator<Item = Vec<f64>> + use<> {
    let sampler = study.sampler();
    let parameter =
        |position: usize| Some(study.inputs.variable(sampler.inputs[position].slot)?.row.key.parameter);
    let firsts =
        sampler.variables().into_iter().filter_map(|members| Some((parameter(members[0])?, members[0])));
    let mut firsts: Vec<_> = firsts.filter(|(parameter, _)| InputGroup::of(*parameter) == group).collect();
    // Where there are too many to fit, the survey's many levels come last.
    firsts.sort_by_key(|(parameter, _)| is_of_a_survey(*parameter));
    let made: Vec<_> = ranged.made().take(decide::MANY_DRAWS).collect();
    firsts.into_iter().map(move |(_, position)| sampler.draws_of(position, &made))
}
