//! The steps of What if.

use super::record::{Steps, includes};
use crate::models::Stage;
use crate::models::what_if::{WhatIf, column};
use crate::params::Name;
use crate::params::Parameter::{self, *};
use crate::problem::list;
use crate::study::{Measure, Subject};

pub(super) fn write(steps: &mut Steps, model: &WhatIf) {
    let figure = steps.figure;
    let is_factor = matches!(figure.subject, Subject::Factor(_));
    match figure.measure {
        Measure::DppAdditive | Measure::DppStandard | Measure::DppPif => treatments(steps, model),
        Measure::RiskFactorDpp => return risk_factors(steps, model),
        Measure::SiiChange | Measure::RiiChange if is_factor => return risk_factors(steps, model),
        Measure::SiiChange | Measure::RiiChange if matches!(figure.subject, Subject::Group(_)) => {
            treatments(steps, model)
        }
        _ => totals(steps, model),
    }
    let is_read = |name: &Name| steps.parameters.is_empty() || includes(&figure.subject.item(), name);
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
    steps.start(READ, &["Group", "Treatment"]);
    let figure = steps.figure;
    steps.trace(Stage::HigherUptake, |trace| {
        let group = Some(&model.baseline.care.groups[trace.item])
            .filter(|group| includes(&figure.subject.item(), &group.name))?;
        let treatment =
            match trace.treatment {
                Some(position) => Some(group.treatments[position].name.clone())
                    .filter(|name| includes(&figure.treatment, name)),
                None => (figure.treatment.is_blank() && group.treatments.len() > 1)
                    .then(|| Name::new("All together")),
            };
        Some(vec![group.name.clone(), treatment?])
    });
}

fn risk_factors(steps: &mut Steps, model: &WhatIf) {
    steps.start(&[Deaths, Mean, Beta, Prevalence, RelativeRisk], &["Risk factor"]);
    let (wanted, factors) = (&steps.figure.subject.item(), &model.baseline.factors);
    steps.trace(Stage::LowerRisk, |trace| {
        Some(vec![factors[trace.item].name.clone()]).filter(|names| includes(wanted, &names[0]))
    });
}

fn totals(steps: &mut Steps, model: &WhatIf) {
    steps.start(&[], &["Scenario", "Deaths", "Treatments", "Risk factors, added", "All together"]);
    let figure = steps.figure;
    for (plan, aims) in model.aims.iter().enumerate() {
        let name = Name::new(&aims.plan.name);
        let is_shown = if plan == 0 {
            figure.subject.item().is_blank()
        } else {
            name == figure.subject.item() || name == figure.treatment
        };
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
