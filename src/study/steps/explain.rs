//! The steps of Explain the past.

use super::record::{Steps, includes};
use crate::models::Stage;
use crate::models::explain::{Explain, column};
use crate::params::Parameter::*;
use crate::params::Period;
use crate::study::{Measure, Subject};

pub(super) fn write(steps: &mut Steps, model: &Explain) {
    let figure = steps.figure;
    let is_factor = matches!(figure.subject, Subject::Factor(_));
    match figure.measure {
        Measure::TreatmentDpp | Measure::TreatmentDppAnyCause => treatments(steps, model),
        Measure::RiskFactorDpp => risk_factors(steps, model),
        Measure::NetPatients => overlaps(steps, model),
        _ if is_factor => risk_factors(steps, model),
        _ if matches!(figure.subject, Subject::Group(_)) => treatments(steps, model),
        Measure::Explained | Measure::Unexplained | Measure::Fit => totals(steps),
        _ => deaths(steps),
    }
}

fn relate_overlaps(steps: &mut Steps, model: &Explain) {
    let own = model.care.groups.iter().filter(|group| group.name == steps.figure.subject.item());
    steps.related = own
        .flat_map(|group| &group.deducted)
        .map(|(other, _)| model.care.groups[*other].name.clone())
        .collect();
}

fn treatments(steps: &mut Steps, model: &Explain) {
    let read = &[CoronaryShare, Patients, CaseFatality, Uptake, Compliance, Rrr, OverlapOwn, OverlapOther];
    steps.start(&read[usize::from(!model.takes_coronary_shares)..], &["Group", "Treatment"]);
    relate_overlaps(steps, model);
    let figure = steps.figure;
    steps.trace(Stage::Treatment, |trace| {
        let group = &model.care.groups[trace.item];
        let treatment = &group.treatments[trace.treatment?].name;
        (includes(&figure.subject.item(), &group.name) && includes(&figure.treatment, treatment))
            .then(|| vec![group.name.clone(), treatment.clone()])
    });
}

fn risk_factors(steps: &mut Steps, model: &Explain) {
    steps.start(
        &[ExpectedDeaths, Mean, ChangeCorrection, Beta, Prevalence, RelativeRisk, MedicationOverlap],
        &["Risk factor"],
    );
    let wanted = &steps.figure.subject.item();
    steps.trace(Stage::RiskFactor, |trace| {
        Some(vec![model.factors[trace.item].name.clone()]).filter(|names| includes(wanted, &names[0]))
    });
}

fn overlaps(steps: &mut Steps, model: &Explain) {
    steps.start(&[Patients, OverlapOwn, OverlapOther], &["Group"]);
    relate_overlaps(steps, model);
    let wanted = &steps.figure.subject.item();
    steps.trace(Stage::Overlaps, |trace| {
        Some(vec![model.care.groups[trace.item].name.clone()]).filter(|names| includes(wanted, &names[0]))
    });
}

fn totals(steps: &mut Steps) {
    steps.start(&[], &["Expected deaths", "Observed deaths", "Treatments", "Risk factors"]);
    for (cell, scope) in steps.cells() {
        let row = steps.study.row(cell);
        steps.step(
            scope,
            &[],
            &[column::EXPECTED, column::OBSERVED, column::TREATMENTS, column::RISK_FACTORS]
                .map(|column| row[column]),
        );
    }
}

fn deaths(steps: &mut Steps) {
    let headings =
        ["Start deaths", "Start population", "End population", "Expected deaths", "Observed deaths", "Fall"];
    steps.start(&[Population, Deaths, ExpectedDeaths, StandardPopulation, StratumRank], &headings);
    let inputs = &steps.study.inputs;
    let given = [(Deaths, Period::Start), (Population, Period::Start), (Population, Period::End)]
        .map(|(parameter, period)| inputs.in_period(parameter, period));
    for (cell, scope) in steps.cells() {
        let [deaths, start, end] = given
            .each_ref()
            .map(|series| if series.has(cell) { series.at(&inputs.values, cell) } else { f64::NAN });
        let [expected, observed] =
            [column::EXPECTED, column::OBSERVED].map(|column| steps.study.row(cell)[column]);
        steps.step(scope, &[], &[deaths, start, end, expected, observed, expected - observed]);
    }
}
