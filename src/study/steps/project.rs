//! The steps of Project forward.

use super::record::Steps;
use crate::models::markov::{Count, Experiment, Markov};
use crate::params::Name;
use crate::study::{Measure, Subject, project};

pub(super) fn write(steps: &mut Steps, model: &Markov) {
    let (study, figure, layout) = (steps.study, steps.figure, &model.layout);
    let is_split = matches!(figure.subject, Subject::Excess(_))
        || matches!(figure.measure, Measure::MiTraditionalShare | Measure::ChdDeathTraditionalShare);
    let subject = if is_split { Subject::Experiment(Experiment::CloseGap) } else { figure.subject.clone() };
    let changed = model.courses.iter().position(|course| project::subject(course) == subject);
    let scenarios = [(0, Name::new("Baseline"))]
        .into_iter()
        .chain(changed.map(|index| (index + 1, Name::new(&subject.label()))));
    let year = figure.year.map(|year| (year - layout.first_year) as usize);
    if changed.is_some() {
        steps.notes.push("It is assumed that an intervention reaches people with prior disease through their group's risk factors and the same betas.".to_owned());
    }
    if figure.measure == Measure::CumulativeChd {
        steps.start(&[], &["Scenario", "Cohort", "First coronary events"]);
        for (scenario, name) in scenarios {
            let columns = [
                model.cohort_size_column(scenario),
                model.cohort_column(scenario, year.unwrap_or(layout.cohort_years - 1)),
            ];
            for (cell, scope) in steps.cells().filter(|(_, scope)| scope.age == Some(layout.bands[0])) {
                steps.step(scope, &[&name], &columns.map(|column| study.row(cell)[column]));
            }
        }
        return;
    }
    steps.start(
        &[],
        &[
            "Scenario",
            "Person-years",
            "Heart attacks",
            "Strokes",
            "Coronary deaths",
            "Stroke deaths",
            "All deaths",
            "Life-years credited beyond",
        ],
    );
    let years = year.map_or(0..layout.years, |year| year..year + 1);
    steps.notes.push(format!("Years summed in the counts: {}.", years.len()));
    for (scenario, name) in scenarios {
        for (cell, scope) in steps.cells() {
            let total = |count| {
                years.clone().map(|year| study.row(cell)[model.column(scenario, year, count)]).sum::<f64>()
            };
            let events = [
                Count::Mi,
                Count::Stroke,
                Count::ChdDeaths,
                Count::StrokeDeaths,
                Count::AllDeaths,
                Count::YearsBeyond,
            ]
            .map(total);
            steps.step(
                scope,
                &[&name],
                &[&[total(Count::People) - total(Count::AllDeaths) / 2.0][..], &events].concat(),
            );
        }
    }
}
