//! The figures of Decide. Each is measured against current practice.

use std::collections::HashMap;

use super::Measure::{self, *};
use super::ledger::{Ledger, Term};
use super::slices::{Detail, Slice};
use super::subject::{InputGroup, Subject};
use super::{Figure, distribution};
use crate::models::markov::{Alternative, Appraisal, Candidacy, Perspective, Total};
use crate::params::{Inputs, Scope};
use crate::uncertainty::MOST_DRAWS;

/// These are given for every part of the population.
const MAIN: [Measure; 10] = [
    QalysGained,
    ProgrammeCost,
    CareCost,
    NetCost,
    OtherCareCost,
    MiPrevented,
    StrokePrevented,
    ChdDeathsPrevented,
    DeathsPrevented,
    LifeYearsGained,
];
const FURTHER: [Measure; 6] = [
    QalysAfterHorizon,
    QalysLostToTreatment,
    LifeYearsAfterHorizon,
    CareCostAfterHorizon,
    BudgetCost,
    IndustryCost,
];
const WIDER: [Measure; 2] = [SocialCareCost, LostWorkCost];
const OF_STARTERS: [Measure; 6] =
    [PeopleEligible, PeopleOffered, PeopleStarted, OfferSpending, StarterSpending, PersonSpending];
const YEARLY: [Measure; 9] = [
    ProgrammeSpending,
    CareSpending,
    BudgetSpending,
    QalysGained,
    LifeYearsGained,
    MiPrevented,
    StrokePrevented,
    ChdDeathsPrevented,
    DeathsPrevented,
];
pub const OF_A_TARGET: [Measure; 4] = [PrematureRisk, PrematureFall, TargetShortfall, ChanceOfTarget];
/// Of the figures that only give a mix its intervals, and a payback year its own, so many draws are enough.
const ENOUGH_DRAWS: usize = 2000;
/// No more are used for the value of knowing a group of inputs, or on the page for the net benefit of a part of the population.
pub const MANY_DRAWS: usize = 10_000;

/// A measure as a weighted sum of the model's totals.
fn weights(model: &Appraisal, measure: Measure) -> Vec<(Total, f64)> {
    let other_care = f64::from(model.accounting.counts_other_care);
    let wider = f64::from(model.accounting.perspective == Perspective::Society);
    let sum = |parts: &[(Measure, f64)]| {
        let scaled =
            |&(part, by)| weights(model, part).into_iter().map(move |(total, weight)| (total, weight * by));
        parts.iter().flat_map(scaled).collect()
    };
    let (total, weight) = match measure {
        QalysGained => return vec![(Total::Qalys, 1.0), (Total::QalysAfter, 1.0)],
        LifeYearsGained => return vec![(Total::LifeYears, 1.0), (Total::LifeYearsAfter, 1.0)],
        OtherCareCost => return vec![(Total::OtherCare, 1.0), (Total::OtherCareAfter, 1.0)],
        CareCostAfterHorizon => {
            return vec![(Total::CardiovascularCareAfter, 1.0), (Total::OtherCareAfter, other_care)];
        }
        CareCost => {
            let within = vec![(Total::CardiovascularCare, 1.0), (Total::OtherCare, other_care)];
            return [within, weights(model, CareCostAfterHorizon)].concat();
        }
        NetCost => {
            return sum(&[
                (ProgrammeCost, 1.0),
                (CareCost, 1.0),
                (SocialCareCost, wider),
                (LostWorkCost, wider),
            ]);
        }
        BudgetCost => return sum(&[(ProgrammeCost, 1.0), (IndustryCost, -1.0)]),
        BudgetSpending => return vec![(Total::ProgrammeSpending, 1.0), (Total::IndustrySpending, -1.0)],
        ProgrammeCost => (Total::Programme, 1.0),
        IndustryCost => (Total::Industry, 1.0),
        SocialCareCost => (Total::SocialCare, 1.0),
        LostWorkCost => (Total::LostWork, 1.0),
        QalysAfterHorizon => (Total::QalysAfter, 1.0),
        LifeYearsAfterHorizon => (Total::LifeYearsAfter, 1.0),
        QalysLostToTreatment => (Total::LostToTreatment, 1.0),
        MiPrevented => (Total::Mi, -1.0),
        StrokePrevented => (Total::Stroke, -1.0),
        ChdDeathsPrevented => (Total::ChdDeaths, -1.0),
        DeathsPrevented => (Total::AllDeaths, -1.0),
        PeopleEligible => (Total::Eligible, 1.0),
        PeopleOffered => (Total::Offered, 1.0),
        PeopleStarted => (Total::Started, 1.0),
        PeopleOn => (Total::On, 1.0),
        ProgrammeSpending => (Total::ProgrammeSpending, 1.0),
        CareSpending => (Total::CareSpending, 1.0),
        OfferSpending => (Total::OfferSpending, 1.0),
        StarterSpending => (Total::StarterSpending, 1.0),
        PersonSpending => (Total::PersonSpending, 1.0),
        _ => return Vec::new(),
    };
    vec![(total, weight)]
}

/// The places in an account that a measure adds up, in all or in one year, each with its weight.
fn places(model: &Appraisal, measure: Measure, year: Option<usize>) -> Vec<(usize, f64)> {
    weights(model, measure)
        .into_iter()
        .filter_map(|(total, weight)| Some((total.place(year)?, weight)))
        .collect()
}

/// Of an account that is already less that of current practice.
pub fn measured(model: &Appraisal, account: &[f64], measure: Measure, year: Option<usize>) -> f64 {
    match (measure, year) {
        (RunningTotal, Some(last)) => {
            let net = |year| {
                [ProgrammeSpending, CareSpending].map(|part| measured(model, account, part, Some(year)))
            };
            -(0..=last).flat_map(net).sum::<f64>()
        }
        _ => places(model, measure, year).into_iter().map(|(place, weight)| weight * account[place]).sum(),
    }
}

/// What a mix has, in all and in each year.
pub fn of_a_mix(model: &Appraisal) -> impl Iterator<Item = (Measure, Option<usize>)> + use<> {
    let yearly = (0..model.kernel.layout.years)
        .flat_map(|year| YEARLY.into_iter().chain([RunningTotal]).map(move |own| (own, Some(year))));
    totals(model).into_iter().map(|measure| (measure, None)).chain(yearly)
}

fn totals(model: &Appraisal) -> Vec<Measure> {
    [&MAIN[..], &FURTHER, if model.has_wider_costs() { &WIDER } else { &[] }].concat()
}

pub fn calendar(model: &Appraisal, year: Option<usize>) -> Option<i32> {
    year.map(|year| model.kernel.layout.first_year + year as i32)
}

struct Accountant<'a> {
    ledger: &'a mut Ledger,
    model: &'a Appraisal,
    slice: &'a Slice,
    /// By column.
    sums: HashMap<usize, Term>,
}

pub fn ledger(model: &Appraisal, inputs: &Inputs, slices: &[Slice], detail: Detail) -> Ledger {
    let mut ledger = Ledger::default();
    for slice in slices {
        let mut accountant = Accountant { ledger: &mut ledger, model, slice, sums: HashMap::new() };
        for (option, alternative) in (1..).zip(&model.alternatives.all) {
            accountant.publish_option(option, alternative, detail);
        }
        if slice.scope == Scope::ALL {
            reserve_verdicts(&mut ledger, model);
            distribution::publish(&mut ledger, model, inputs, slice);
        }
    }
    ledger
}

impl Accountant<'_> {
    fn term(&mut self, option: usize, measure: Measure, year: Option<usize>) -> Term {
        let mut terms = Vec::new();
        for (place, weight) in places(self.model, measure, year) {
            let [with, without] = [option, 0].map(|option| {
                let column = self.model.account(option) + place;
                *self.sums.entry(column).or_insert_with(|| self.ledger.sum(&self.slice.cells, column))
            });
            terms.push((self.ledger.difference(with, without), weight));
        }
        self.ledger.linear(terms)
    }

    fn publish(&mut self, option: usize, subject: &Subject, measures: &[Measure], year: Option<usize>) {
        for &measure in measures {
            let term = self.term(option, measure, year);
            self.ledger
                .publish(measure.of(&self.slice.scope).about(subject).year(calendar(self.model, year)), term);
        }
    }

    fn publish_option(&mut self, option: usize, alternative: &Alternative, detail: Detail) {
        let (model, scope, subject) =
            (self.model, &self.slice.scope, Subject::Policy(alternative.name.clone()));
        let (is_whole, is_on) = (*scope == Scope::ALL, alternative.candidacy != Candidacy::Off);
        let (is_in_full, by_year) = match detail {
            Detail::Crossed(by) => (true, by.year),
            Detail::Page if !is_on && !is_whole => return,
            Detail::Page => (is_whole, is_whole && is_on),
        };
        self.publish(option, &subject, &MAIN, None);
        self.ledger.reserve(NetBenefit.of(scope).about(&subject));
        if !is_in_full {
            return;
        }
        let people: &[Measure] = match model.alternatives.policy(alternative) {
            Some(policy) if policy.parts.iter().any(|part| part.counts_starters()) => {
                &[PeopleOffered, PeopleStarted, PeopleOn]
            }
            Some(_) => &[PeopleOn],
            None => &[],
        };
        self.publish(option, &subject, &totals(model)[MAIN.len()..], None);
        self.publish(option, &subject, if people.len() > 1 { &OF_STARTERS } else { &[] }, None);
        self.publish(option, &subject, &people[people.len().saturating_sub(1)..], None);
        let [after, care, programme] =
            [CareCostAfterHorizon, CareCost, ProgrammeCost].map(|own| self.term(option, own, None));
        let saved = self.ledger.difference(after, care);
        let ratio = self.ledger.ratio(saved, programme);
        self.ledger.publish(ReturnOnSpending.of(scope).about(&subject), ratio);
        // A payback year and a yearly budget need their years, whether or not those are shown.
        let yearly = if by_year { [&YEARLY[..], people].concat() } else { vec![BudgetSpending] };
        let mut so_far = self.ledger.linear([]);
        for year in (0..model.kernel.layout.years).map(Some).filter(|_| by_year || (is_whole && is_on)) {
            self.publish(option, &subject, &yearly, year);
            let [programme, care] = [ProgrammeSpending, CareSpending].map(|own| self.term(option, own, year));
            so_far = self.ledger.linear([(so_far, 1.0), (programme, -1.0), (care, -1.0)]);
            self.ledger.publish(RunningTotal.of(scope).about(&subject).year(calendar(model, year)), so_far);
        }
    }
}

/// These depend on the draws, the threshold or the budget, which can be moved without running the model again.
fn reserve_verdicts(ledger: &mut Ledger, model: &Appraisal) {
    const OVER_DRAWS: [Measure; 7] = [
        MeanQalysGained,
        MeanProgrammeCost,
        MeanNetCost,
        MeanNetBenefit,
        ChanceWorthwhile,
        PaybackYear,
        ChanceOfPayback,
    ];
    let mut reserve = |measures: &[Measure], subject: &Subject, year| {
        measures.iter().for_each(|measure| ledger.reserve(measure.total().about(subject).year(year)))
    };
    let alternatives =
        model.alternatives.all.iter().map(|own| (Subject::Policy(own.name.clone()), own.is_policy));
    reserve(&[Icer, OnFrontier, ChanceBest], &Subject::CurrentPractice, None);
    for (subject, _) in alternatives.clone() {
        reserve(&[&[Icer, OnFrontier, ChanceBest][..], &OVER_DRAWS].concat(), &subject, None);
    }
    reserve(&[Evpi, EvpiMix], &Subject::All, None);
    InputGroup::ALL.into_iter().for_each(|group| reserve(&[Evppi, EvppiMix], &Subject::Inputs(group), None));
    for mix in [Subject::BestMix, Subject::BudgetMix] {
        of_a_mix(model).for_each(|(measure, year)| reserve(&[measure], &mix, calendar(model, year)));
        reserve(&[&[NetBenefit, ReturnOnSpending][..], &OVER_DRAWS].concat(), &mix, None);
    }
    for (subject, _) in alternatives.filter(|(_, is_policy)| *is_policy) {
        reserve(&[InBestMix, FundedShare], &subject, None);
    }
}

pub fn draws_to_keep(model: &Appraisal, figure: &Figure, detail: Detail) -> Option<usize> {
    if matches!(figure.measure, PrematureFall | ChanceOfTarget) && !figure.subject.is_mix() {
        return Some(if figure.subject == Subject::All { MOST_DRAWS } else { ENOUGH_DRAWS });
    }
    let Subject::Policy(name) = &figure.subject else {
        return (figure.measure == SiiBefore).then_some(ENOUGH_DRAWS);
    };
    let is_on =
        || model.alternatives.all.iter().any(|own| own.name == *name && own.candidacy != Candidacy::Off);
    match (figure.measure, figure.year) {
        (QalysGained | NetCost, None) if figure.scope != Scope::ALL && detail == Detail::Page => {
            Some(MANY_DRAWS)
        }
        (QalysGained | NetCost | StratumQalys, None) => Some(MOST_DRAWS),
        _ if figure.scope != Scope::ALL => None,
        (ProgrammeCost | BudgetCost, None) => Some(MOST_DRAWS),
        (SiiChange, None) => Some(ENOUGH_DRAWS),
        (RunningTotal | BudgetSpending, Some(_)) => is_on().then_some(ENOUGH_DRAWS),
        (measure, None) => (totals(model).contains(&measure) && is_on()).then_some(ENOUGH_DRAWS),
        (_, Some(_)) => None,
    }
}
