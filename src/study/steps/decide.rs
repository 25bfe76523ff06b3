//! The steps of Decide.

use super::record::Steps;
use crate::models::markov::{Appraisal, Total};
use crate::params::Name;
use crate::study::Measure::{self, *};
use crate::study::{Subject, decide};

const OF_HEALTH: [(Measure, &str); 7] = [
    (QalysGained, "QALYs"),
    (ProgrammeCost, "Programme cost"),
    (CareCost, "Care"),
    (OtherCareCost, "Other care"),
    (MiPrevented, "Heart attacks"),
    (StrokePrevented, "Strokes"),
    (ChdDeathsPrevented, "Coronary deaths"),
];
const OF_PEOPLE: [(Measure, &str); 7] = [
    (PeopleEligible, "Eligible at first"),
    (PeopleOffered, "Offered"),
    (PeopleStarted, "Starting"),
    (PeopleOn, "Person-years on it"),
    (OfferSpending, "Spent on offers"),
    (StarterSpending, "Spent on starters"),
    (PersonSpending, "Spent on those on it"),
];
const OF_A_YEAR: [(Measure, &str); 3] =
    [(ProgrammeSpending, "Programme"), (BudgetSpending, "From the health budget"), (CareSpending, "Care")];
const OF_OTHERS: [(Measure, &str); 5] = [
    (QalysLostToTreatment, "QALYs lost by being on it"),
    (BudgetCost, "Health budget"),
    (IndustryCost, "Industry"),
    (SocialCareCost, "Social care"),
    (LostWorkCost, "Lost earnings"),
];

pub(super) fn write(steps: &mut Steps, model: &Appraisal) {
    let (study, figure) = (steps.study, steps.figure);
    let all =
        (1..).zip(&model.alternatives.all).map(|(option, own)| (option, Subject::Policy(own.name.clone())));
    let shown = all
        .filter(|(_, subject)| !matches!(figure.subject, Subject::Policy(_)) || *subject == figure.subject);
    let options = [(0, Subject::CurrentPractice)].into_iter().chain(shown);
    let options = options.map(|(option, subject)| (option, Name::new(&subject.label())));
    let tables: [&[_]; 3] = [&OF_PEOPLE, &OF_A_YEAR, &OF_OTHERS];
    let columns = match figure.measure {
        RunningTotal | PaybackYear | ChanceOfPayback => &OF_A_YEAR[..],
        wanted => {
            tables.into_iter().find(|table| table.iter().any(|(own, _)| *own == wanted)).unwrap_or(&OF_HEALTH)
        }
    };
    let year = figure.year.map(|year| (year - model.kernel.layout.first_year) as usize);
    let years = match year {
        Some(last) if figure.measure == RunningTotal => (0..=last).map(Some).collect(),
        _ => vec![year],
    };
    steps.start(
        &[],
        &["Option"].into_iter().chain(columns.iter().map(|(_, heading)| *heading)).collect::<Vec<_>>(),
    );
    steps.notes.push(format!(
        "Each row is a cell's total {}. A result is an option's rows less those of current practice.",
        if year.is_some() {
            "for the years of this figure"
        } else {
            "for all the years, with the expected future of those alive at the end"
        }
    ));
    if figure.subject.is_mix() {
        steps
            .notes
            .push("A mix is run as a whole, so it is less than the sum of the options below.".to_owned());
    }
    for (option, name) in options {
        for (cell, scope) in steps.cells() {
            let account =
                &study.row(cell)[model.account(option)..][..Total::account_width(model.kernel.layout.years)];
            // Events are counted here, where the measures are of events prevented.
            let total = |(measure, _): &(Measure, &str)| {
                years.iter().map(|year| decide::measured(model, account, *measure, *year)).sum::<f64>().abs()
            };
            steps.step(scope, &[&name], &columns.iter().map(total).collect::<Vec<_>>());
        }
    }
}
