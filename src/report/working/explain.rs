//! The steps of Explain the past.

use super::{Steps, includes};
use crate::models::explain::{Explain, column};
use crate::params::Parameter::{self, *};
use crate::params::Period;
use crate::study::Measure;

pub(super) fn write(steps: &mut Steps, model: &Explain) {
    let figure = steps.figure;
    let is_factor = model.factors.iter().any(|factor| factor.name == figure.item);
    match figure.measure {
        Measure::TreatmentDpp => treatments(steps, model),
        Measure::RiskFactorDpp => risk_factors(steps, model),
        Measure::NetPatients => overlaps(steps, model),
        _ if is_factor => risk_factors(steps, model),
        _ if !figure.item.is_blank() => treatments(steps, model),
        Measure::Explained | Measure::Unexplained | Measure::Fit => totals(steps),
        _ => deaths(steps),
    }
}

fn relate_overlaps(steps: &mut Steps, model: &Explain) {
    let own = model.care.groups.iter().filter(|group| group.name == steps.figure.item);
    steps.related = own
        .flat_map(|group| &group.deducted)
        .map(|(other, _)| model.care.groups[*other].name.clone())
        .collect();
}

fn treatments(steps: &mut Steps, model: &Explain) {
    const READ: &[Parameter] = &[Patients, CaseFatality, Uptake, Compliance, Rrr, OverlapOwn, OverlapOther];
    let headings = [
        "Group",
        "Treatment",
        "Patients",
        "Case fatality",
        "Start uptake",
        "End uptake",
        "Compliance",
        "Risk reduction",
        "Adjustment",
        "Result",
    ];
    steps.start(READ, &headings);
    let (study, figure) = (steps.study, steps.figure);
    let values = &study.inputs.values;
    for (index, group) in
        model.care.groups.iter().enumerate().filter(|(_, group)| includes(&figure.item, &group.name))
    {
        for (position, treatment) in group
            .treatments
            .iter()
            .enumerate()
            .filter(|(_, treatment)| includes(&figure.treatment, &treatment.name))
        {
            for (cell, scope) in steps.cells() {
                let row = study.row(cell);
                let (patients, fatality) = (
                    treatment.eligible(values, cell, row[model.net_patients_column(index)]),
                    treatment.fatality(group, values, cell),
                );
                let [start, end, compliance, rrr] =
                    [&treatment.start, &treatment.end, &treatment.compliance, &treatment.rrr]
                        .map(|series| series.at(values, cell));
                let (result, unadjusted) = (
                    row[model.treatment_column(index, position)],
                    patients * fatality * (end - start) * compliance * rrr,
                );
                steps.step(
                    scope,
                    &[&group.name, &treatment.name],
                    &[patients, fatality, start, end, compliance, rrr, result / unadjusted, result],
                );
            }
        }
    }
}

fn risk_factors(steps: &mut Steps, model: &Explain) {
    let headings = [
        "Risk factor",
        "Expected deaths",
        "Start",
        "End",
        "Beta or RR",
        "Gradient",
        "Share",
        "Medication overlap",
        "Adjustment",
        "Result",
    ];
    steps.start(&[ExpectedDeaths, Mean, Beta, Prevalence, RelativeRisk, MedicationOverlap], &headings);
    let (study, figure) = (steps.study, steps.figure);
    let values = &study.inputs.values;
    for (index, factor) in
        model.factors.iter().enumerate().filter(|(_, factor)| includes(&figure.item, &factor.name))
    {
        for (cell, scope) in steps.cells() {
            let row = study.row(cell);
            let [start, end, strength] =
                [&factor.start, &factor.end, &factor.strength].map(|series| series.at(values, cell));
            let medication = model.medication(index, values, cell, row);
            let (gradient, (share, _)) =
                (factor.gradient(values, cell), model.combination.share(factor, values, cell));
            let numbers = [
                row[column::EXPECTED],
                start,
                end,
                strength,
                gradient,
                share,
                medication,
                row[column::CUMULATIVE_FACTOR],
                row[model.factor_column(index)],
            ];
            steps.step(scope, &[&factor.name], &numbers);
        }
    }
}

fn overlaps(steps: &mut Steps, model: &Explain) {
    steps.start(
        &[Patients, OverlapOwn, OverlapOther],
        &["Group", "Patients", "Share kept", "Deducted", "Result"],
    );
    relate_overlaps(steps, model);
    let (study, figure) = (steps.study, steps.figure);
    let values = &study.inputs.values;
    for (index, group) in
        model.care.groups.iter().enumerate().filter(|(_, group)| includes(&figure.item, &group.name))
    {
        for (cell, scope) in steps.cells() {
            let net = &study.row(cell)[model.net_patients_column(0)..];
            let (kept, deducted) = group.overlaps(values, cell, net);
            steps.step(scope, &[&group.name], &[group.patients.at(values, cell), kept, deducted, net[index]]);
        }
    }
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
