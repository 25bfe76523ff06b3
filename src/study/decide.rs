//! The figures of Decide. Each is measured against current practice.

use super::Measure::{self, *};
use super::ledger::Ledger;
use super::slices::{Detail, Slice};
use super::subject::{InputGroup, Subject};
use crate::models::markov::{Appraisal, Spending, Total, Totals};
use crate::params::Scope;

/// Each measure as a weighted sum of the model's totals.
pub fn measures(model: &Appraisal) -> [(Measure, Vec<(Total, f64)>); 10] {
    let other_care = f64::from(model.accounting.counts_other_care);
    [
        (QalysGained, vec![(Total::Qalys, 1.0)]),
        (ProgrammeCost, vec![(Total::Programme, 1.0)]),
        (CareCost, vec![(Total::CardiovascularCare, 1.0), (Total::OtherCare, other_care)]),
        (
            NetCost,
            vec![(Total::Programme, 1.0), (Total::CardiovascularCare, 1.0), (Total::OtherCare, other_care)],
        ),
        (OtherCareCost, vec![(Total::OtherCare, 1.0)]),
        (MiPrevented, vec![(Total::Mi, -1.0)]),
        (StrokePrevented, vec![(Total::Stroke, -1.0)]),
        (ChdDeathsPrevented, vec![(Total::ChdDeaths, -1.0)]),
        (DeathsPrevented, vec![(Total::AllDeaths, -1.0)]),
        (LifeYearsGained, vec![(Total::LifeYears, 1.0)]),
    ]
}

pub fn measured(weights: &[(Total, f64)], totals: &Totals) -> f64 {
    weights.iter().map(|&(total, weight)| weight * totals[total]).sum()
}

pub fn ledger(model: &Appraisal, slices: &[Slice], detail: Detail) -> Ledger {
    let mut ledger = Ledger::default();
    for slice in slices {
        let by_year = if let Detail::Crossed(by) = detail { by.year } else { slice.scope == Scope::ALL };
        for (option, alternative) in (1..).zip(&model.alternatives.all) {
            let figure =
                |measure: Measure| measure.of(&slice.scope).about(&Subject::Policy(alternative.name.clone()));
            let change = |ledger: &mut Ledger, columns: [usize; 2]| {
                let [with, without] = columns.map(|column| ledger.sum(&slice.cells, column));
                ledger.difference(with, without)
            };
            for (measure, weights) in measures(model) {
                let terms: Vec<_> = weights
                    .into_iter()
                    .map(|(total, weight)| {
                        (change(&mut ledger, [option, 0].map(|option| model.column(option, total))), weight)
                    })
                    .collect();
                let sum = ledger.linear(terms);
                ledger.publish(figure(measure), sum);
            }
            ledger.reserve(figure(NetBenefit));
            for year in (0..model.kernel.layout.years).filter(|_| by_year) {
                let [with, without]: [Spending<_>; 2] =
                    [option, 0].map(|option| model.spending_columns(option, year));
                for (measure, columns) in [
                    (ProgrammeSpending, [with.programme, without.programme]),
                    (CareSpending, [with.care, without.care]),
                ] {
                    let spending = change(&mut ledger, columns);
                    ledger.publish(
                        figure(measure).year(Some(model.kernel.layout.first_year + year as i32)),
                        spending,
                    );
                }
            }
        }
        if slice.scope == Scope::ALL {
            reserve_verdicts(&mut ledger, model);
        }
    }
    ledger
}

/// These depend on the draws, the threshold or the budget, which can be moved without running the model again.
fn reserve_verdicts(ledger: &mut Ledger, model: &Appraisal) {
    const OVER_DRAWS: [Measure; 5] =
        [MeanQalysGained, MeanProgrammeCost, MeanNetCost, MeanNetBenefit, ChanceWorthwhile];
    let mut reserve = |measures: &[Measure], subject: Subject| {
        measures.iter().for_each(|measure| ledger.reserve(measure.total().about(&subject)))
    };
    let alternatives =
        model.alternatives.all.iter().map(|own| (Subject::Policy(own.name.clone()), own.is_policy));
    reserve(&[Icer, OnFrontier, ChanceBest], Subject::CurrentPractice);
    for (subject, _) in alternatives.clone() {
        reserve(&[&[Icer, OnFrontier, ChanceBest][..], &OVER_DRAWS].concat(), subject);
    }
    reserve(&[Evpi, EvpiMix], Subject::All);
    InputGroup::ALL.into_iter().for_each(|group| reserve(&[Evppi, EvppiMix], Subject::Inputs(group)));
    reserve(
        &[&measures(model).map(|(measure, _)| measure)[..], &[NetBenefit], &OVER_DRAWS].concat(),
        Subject::BestMix,
    );
    alternatives.filter(|(_, is_policy)| *is_policy).for_each(|(subject, _)| reserve(&[InBestMix], subject));
}
