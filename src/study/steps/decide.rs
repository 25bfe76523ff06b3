//! The steps of Decide.

use super::record::Steps;
use crate::models::markov::{Appraisal, Total};
use crate::params::Name;
use crate::study::CURRENT_PRACTICE;

const COLUMNS: [(Total, &str); 7] = [
    (Total::Qalys, "QALYs"),
    (Total::Programme, "Programme cost"),
    (Total::CardiovascularCare, "Cardiovascular care"),
    (Total::OtherCare, "Other care"),
    (Total::Mi, "Heart attacks"),
    (Total::Stroke, "Strokes"),
    (Total::ChdDeaths, "Coronary deaths"),
];

pub(super) fn write(steps: &mut Steps, model: &Appraisal) {
    let (study, figure) = (steps.study, steps.figure);
    let is_named = model.strategies.iter().any(|strategy| strategy.name == figure.item);
    let shown =
        (1..).zip(model.strategies.iter()).filter(|(_, strategy)| !is_named || strategy.name == figure.item);
    let options = [(0, Name::new(CURRENT_PRACTICE))]
        .into_iter()
        .chain(shown.map(|(option, strategy)| (option, Name::new(&strategy.name.as_policy().0))));
    steps.start(&[], &[&["Option"][..], &COLUMNS.map(|(_, heading)| heading)].concat());
    steps.notes.push("Each row is a cell's discounted total, with the expected future of those alive at the end. A result is an option's rows less those of current practice.".to_owned());
    for (option, name) in options {
        for (cell, scope) in steps.cells() {
            steps.step(
                scope,
                &[&name],
                &COLUMNS.map(|(total, _)| study.row(cell)[model.column(option, total)]),
            );
        }
    }
}
