//! The figures of Decide. Each is measured against current practice.

use super::Measure::{self, *};
use super::ledger::Ledger;
use super::slices::{Detail, Slice};
use crate::models::markov::{Appraisal, Total, Totals};
use crate::params::{Name, Parameter, Scope};

pub const CURRENT_PRACTICE: &str = "current_practice";
pub const BEST_MIX: &str = "best_mix";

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
    weights.iter().map(|&(total, weight)| weight * totals[total as usize]).sum()
}

/// The groups of inputs that research could settle.
pub const INPUT_GROUPS: [&str; 7] = [
    "policy_effects",
    "reach_and_adherence",
    "programme_costs",
    "costs_of_care",
    "quality_of_life",
    "risks_and_levels",
    "trend",
];

pub fn input_group(parameter: Parameter) -> &'static str {
    use Parameter::*;
    match parameter {
        Effect | RelativeEffect | Lag | Dose | Targeting | QuittingHalfLife | QuittingOtherHalfLife => {
            "policy_effects"
        }
        Reach | Adherence | UntreatedShare => "reach_and_adherence",
        StartCost | YearlyCost | PersonCost => "programme_costs",
        EventCost | StateCost | DiabetesCost | OtherCareCost => "costs_of_care",
        Utility | StateUtilityLoss | DiabetesUtilityLoss | EventQalyLoss | TreatmentUtilityLoss => {
            "quality_of_life"
        }
        ChdTrend | StrokeTrend | ChdTrendError | StrokeTrendError | TrendFade => "trend",
        _ => "risks_and_levels",
    }
}

pub fn ledger(model: &Appraisal, slices: &[Slice], detail: Detail) -> Ledger {
    let mut ledger = Ledger::default();
    for slice in slices {
        let by_year = if let Detail::Crossed(by) = detail { by.year } else { slice.scope == Scope::ALL };
        for (option, strategy) in (1..).zip(model.strategies.iter()) {
            let figure = |measure: Measure| measure.of(&slice.scope).item(&strategy.name);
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
                for (kind, measure) in [ProgrammeSpending, CareSpending].into_iter().enumerate() {
                    let spending = change(
                        &mut ledger,
                        [option, 0].map(|option| model.spending_columns(option, year)[kind]),
                    );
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
    let mut reserve = |measures: &[Measure], name: &Name| {
        measures.iter().for_each(|measure| ledger.reserve(measure.total().item(name)))
    };
    reserve(&[Icer, OnFrontier, ChanceBest], &Name::new(CURRENT_PRACTICE));
    for strategy in model.strategies.iter() {
        reserve(&[&[Icer, OnFrontier, ChanceBest][..], &OVER_DRAWS].concat(), &strategy.name);
    }
    reserve(&[Evpi, EvpiMix], &Name::BLANK);
    INPUT_GROUPS.into_iter().for_each(|group| reserve(&[Evppi, EvppiMix], &Name::new(group)));
    reserve(
        &[&measures(model).map(|(measure, _)| measure)[..], &[NetBenefit], &OVER_DRAWS].concat(),
        &Name::new(BEST_MIX),
    );
    model.policies.iter().for_each(|policy| reserve(&[InBestMix], &policy.name));
}
