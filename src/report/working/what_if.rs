//! The steps of What if.

use super::{Steps, includes};
use crate::models::what_if::{WhatIf, column};
use crate::params::Name;
use crate::params::Parameter::{self, *};
use crate::problem::list;
use crate::study::Measure;

pub(super) fn write(steps: &mut Steps, model: &WhatIf) {
    let figure = steps.figure;
    let is_factor = model.baseline.factors.iter().any(|factor| factor.name == figure.item);
    match figure.measure {
        Measure::DppAdditive | Measure::DppStandard | Measure::DppPif => treatments(steps, model),
        Measure::RiskFactorDpp => return risk_factors(steps, model),
        Measure::SiiChange | Measure::RiiChange if is_factor => return risk_factors(steps, model),
        Measure::SiiChange | Measure::RiiChange if !figure.item.is_blank() => treatments(steps, model),
        _ => totals(steps, model),
    }
    let is_read = |name: &Name| steps.parameters.is_empty() || includes(&figure.item, name);
    let unobserved = model
        .baseline
        .care
        .groups
        .iter()
        .filter(|group| !group.treatments.is_empty() && !group.deaths.is_given() && is_read(&group.name));
    let unobserved = list(unobserved.map(|group| group.name.label()));
    if !unobserved.is_empty() {
        steps.notes.push(format!(
            "No observed deaths are given for these groups, so their deaths are patients × case fatality: {unobserved}. \
             Where the model has coronary deaths, the impact fraction takes their coronary share, scaled down if a cell's groups hold more than died. \
             It reads them as deaths under today's care, and overstates the gain if the case fatality is really that of untreated patients."
        ));
    }
}

fn treatments(steps: &mut Steps, model: &WhatIf) {
    const READ: &[Parameter] = &[
        Patients,
        GroupDeaths,
        CaseFatality,
        CoronaryShare,
        Deaths,
        Uptake,
        Compliance,
        Rrr,
        IndicatedShare,
        JointUptake,
        OverlapOwn,
        OverlapOther,
    ];
    let headings = [
        "Group",
        "Treatment",
        "Deaths, any cause",
        "Coronary deaths",
        "Uptake today",
        "Target",
        "Compliance",
        "Risk reduction",
        "Standard method",
        "Impact fraction",
    ];
    steps.start(READ, &headings);
    let (study, figure, baseline) = (steps.study, steps.figure, &model.baseline);
    let (values, together) = (&study.inputs.values, Name::new("All together"));
    let mut net = vec![0.0; baseline.care.groups.len()];
    for (index, group) in
        baseline.care.groups.iter().enumerate().filter(|(_, group)| includes(&figure.item, &group.name))
    {
        let mut targets = vec![0.0; group.treatments.len()];
        for (cell, scope) in steps.cells() {
            let limit = baseline.limit(values, cell, &mut net);
            model.aims[0].uptakes(baseline, values, index, cell, &mut targets);
            let results =
                |first: usize| [column::STANDARD, column::PIF].map(|method| study.row(cell)[first + method]);
            for (position, treatment) in group
                .treatments
                .iter()
                .enumerate()
                .filter(|(_, treatment)| includes(&figure.treatment, &treatment.name))
            {
                let stake = limit.stake(group, Some(treatment), values, cell, net[index]);
                let [today, compliance, rrr] = [&treatment.end, &treatment.compliance, &treatment.rrr]
                    .map(|series| series.at(values, cell));
                let [standard, pif] = results(model.treatment_column(index, position));
                steps.step(
                    scope,
                    &[&group.name, &treatment.name],
                    &[
                        stake.any_cause,
                        stake.coronary,
                        today,
                        targets[position],
                        compliance,
                        rrr,
                        standard,
                        pif,
                    ],
                );
            }
            if figure.treatment.is_blank() && group.treatments.len() > 1 {
                let (stake, [standard, pif]) =
                    (limit.stake(group, None, values, cell, net[index]), results(model.group_column(index)));
                steps.step(
                    scope,
                    &[&group.name, &together],
                    &[&[stake.any_cause, stake.coronary][..], &[f64::NAN; 4], &[standard, pif]].concat(),
                );
            }
        }
    }
}

fn risk_factors(steps: &mut Steps, model: &WhatIf) {
    steps.start(
        &[Deaths, Mean, Beta, Prevalence, RelativeRisk],
        &["Risk factor", "Deaths", "Today", "Target", "Beta or RR", "Share", "Result"],
    );
    let (study, figure) = (steps.study, steps.figure);
    let values = &study.inputs.values;
    for (index, factor) in
        model.baseline.factors.iter().enumerate().filter(|(_, factor)| includes(&figure.item, &factor.name))
    {
        for (cell, scope) in steps.cells() {
            let (row, (today, target)) =
                (study.row(cell), model.aims[0].levels(&model.baseline, values, index, cell));
            let (strength, share) =
                (factor.strength.at(values, cell), factor.share_avoided(values, cell, today, target));
            steps.step(
                scope,
                &[&factor.name],
                &[row[column::DEATHS], today, target, strength, share, row[model.factor_column(index)]],
            );
        }
    }
}

fn totals(steps: &mut Steps, model: &WhatIf) {
    steps.start(&[], &["Scenario", "Deaths", "Treatments", "Risk factors, added", "All together"]);
    let figure = steps.figure;
    for (plan, aims) in model.aims.iter().enumerate() {
        let name = Name::new(&aims.plan.name);
        let is_shown =
            if plan == 0 { figure.item.is_blank() } else { name == figure.item || name == figure.treatment };
        for (cell, scope) in steps.cells().filter(|_| is_shown) {
            let row = &steps.study.row(cell)[plan * model.plan_width()..];
            steps.step(
                scope,
                &[&name],
                &[column::DEATHS, column::TREATMENTS + column::PIF, column::RISK_FACTORS, column::COMBINED]
                    .map(|column| row[column]),
            );
        }
    }
}
