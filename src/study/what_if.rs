//! The figures of What if.

use super::Measure::*;
use super::Subject;
use super::inequality::Gap;
use super::ledger::Ledger;
use super::slices::{Depth, RateWeights, Slice};
use crate::models::what_if::{WhatIf, column};
use crate::params::{Inputs, Name};

pub fn ledger(model: &WhatIf, inputs: &Inputs, slices: &[Slice]) -> Ledger {
    let mut ledger = Ledger::default();
    let (rates, baseline) = (RateWeights::new(inputs), &model.baseline);
    let has_deaths = baseline.deaths.is_given();
    for slice in slices {
        let (scope, cells) = (&slice.scope, &slice.cells);
        let combined = ledger.publish_sum(DppCombined.of(scope), cells, column::COMBINED);
        if has_deaths {
            let deaths = ledger.publish_sum(ObservedDeaths.of(scope), cells, column::DEATHS);
            let reduction = ledger.ratio(combined, deaths);
            ledger.publish(MortalityReduction.of(scope), reduction);
        }
        let mut lines = vec![(Subject::All, Name::BLANK, column::TREATMENTS)];
        for (index, group) in baseline
            .care
            .groups
            .iter()
            .enumerate()
            .filter(|(_, group)| slice.depth > Depth::Totals && !group.treatments.is_empty())
        {
            lines.push((Subject::Group(group.name.clone()), Name::BLANK, model.group_column(index)));
            let treatments = group.treatments.iter().enumerate().filter(|_| slice.depth == Depth::Treatments);
            lines.extend(treatments.map(|(position, treatment)| {
                (
                    Subject::Group(group.name.clone()),
                    treatment.name.clone(),
                    model.treatment_column(index, position),
                )
            }));
        }
        for (subject, treatment, first) in &lines {
            for (measure, method) in
                [(DppAdditive, column::ADDITIVE), (DppStandard, column::STANDARD), (DppPif, column::PIF)]
            {
                ledger.publish_sum(
                    measure.of(scope).about(subject).treatment(treatment),
                    cells,
                    first + method,
                );
            }
        }
        ledger.publish_sum(RiskFactorDpp.of(scope), cells, column::RISK_FACTORS);
        let factors = || baseline.factors.iter().enumerate().filter(|_| slice.depth > Depth::Totals);
        for (index, factor) in factors() {
            ledger.publish_sum(
                RiskFactorDpp.of(scope).about(&Subject::Factor(factor.name.clone())),
                cells,
                model.factor_column(index),
            );
        }
        if slice.depth < Depth::Treatments {
            continue;
        }
        if let Some(gap) =
            has_deaths.then(|| Gap::new(&mut ledger, inputs, &rates, slice, column::DEATHS)).flatten()
        {
            gap.publish_after(&mut ledger, column::COMBINED, true);
            lines[1..].iter().for_each(|(subject, treatment, first)| {
                gap.publish_change(&mut ledger, subject, treatment, first + column::PIF)
            });
            factors().for_each(|(index, factor)| {
                gap.publish_change(
                    &mut ledger,
                    &Subject::Factor(factor.name.clone()),
                    &Name::BLANK,
                    model.factor_column(index),
                )
            });
        }
        publish_comparison(&mut ledger, model, slice);
    }
    ledger
}

/// The scenarios are columns of one table, so they share each draw.
fn publish_comparison(ledger: &mut Ledger, model: &WhatIf, slice: &Slice) {
    let names: Vec<_> = model.aims[1..].iter().map(|aims| Name::new(&aims.plan.name)).collect();
    let of_plan = |(index, name): (usize, &Name)| {
        ledger.publish_sum(
            ScenarioDpp.of(&slice.scope).about(&Subject::Plan(name.clone())),
            &slice.cells,
            (index + 1) * model.plan_width() + column::COMBINED,
        )
    };
    let totals: Vec<_> = names.iter().enumerate().map(of_plan).collect();
    for (index, (name, &total)) in names.iter().zip(&totals).enumerate() {
        let best = ledger.best(total, &totals);
        ledger.publish(ScenarioBest.of(&slice.scope).about(&Subject::Plan(name.clone())), best);
        for (other_name, &other) in names.iter().zip(&totals).skip(index + 1) {
            let difference = ledger.difference(total, other);
            ledger.publish(
                ScenarioDifference.of(&slice.scope).about(&Subject::Plan(name.clone())).treatment(other_name),
                difference,
            );
        }
    }
}
