//! The steps of the risk of early death, and of the years before policies start.

use super::record::Steps;
use crate::models::markov::DeathColumns;
use crate::params::Name;
use crate::study::Subject;
use crate::study::premature::Mortality;

pub(super) fn write(steps: &mut Steps, mortality: &Mortality) {
    let (study, figure, layout) = (steps.study, steps.figure, &mortality.kernel.layout);
    let (base, last) = (layout.base_year(), layout.first_year + layout.years as i32 - 1);
    let year = figure.year.or(study.goal.as_ref().map(|goal| goal.by)).unwrap_or(last);
    let year = if figure.subject == Subject::Observed {
        study.goal.as_ref().filter(|goal| goal.from == year).map_or(base, |goal| goal.reference.year)
    } else {
        year
    };
    let scenario = mortality
        .scenarios
        .iter()
        .find(|(_, own)| *own == figure.subject)
        .map_or(0, |(scenario, _)| *scenario);
    if figure.subject == Subject::Observed {
        steps
            .notes
            .push("An observed year has the base year's rates, below, times its own over them.".to_owned());
    } else if figure.subject.is_mix() {
        steps.notes.push("A mix is run as a whole. The rows below are of current practice.".to_owned());
    }
    steps.start(&[], &["Year", "Coronary deaths", "Stroke deaths", "Person-years"]);
    let DeathColumns { chd, stroke, time } = (mortality.columns)(scenario, (year - base) as usize);
    for (cell, scope) in steps.cells() {
        let row = study.row(cell);
        let lived = time.iter().map(|(column, weight)| weight * row[*column]).sum();
        steps.step(scope, &[&Name::new(&year.to_string())], &[row[chd], row[stroke], lived]);
    }
}
