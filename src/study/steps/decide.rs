//! The steps of Decide.

use super::record::Steps;
use crate::models::markov::{Appraisal, Total};
use crate::params::Name;
use crate::study::Subject;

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
    let all =
        (1..).zip(&model.alternatives.all).map(|(option, own)| (option, Subject::Policy(own.name.clone())));
    let shown = all
        .filter(|(_, subject)| !matches!(figure.subject, Subject::Policy(_)) || *subject == figure.subject);
    let options = [(0, Subject::CurrentPractice)].into_iter().chain(shown);
    let options = options.map(|(option, subject)| (option, Name::new(&subject.label())));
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
