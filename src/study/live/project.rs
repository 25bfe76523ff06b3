//! A projection's yearly trace as numbers, and its means, rates and events prevented as formulas on it.

use std::collections::HashMap;

use super::book::LiveBook;
use super::formula::Formula;
use super::rates::{StandardAges, by_age};
use crate::models::markov::{Count, Markov};
use crate::params::{Scope, strata};
use crate::study::Measure::{self, *};
use crate::study::{Figure, PREVENTED, Study, Subject, YEARLY_COUNTS, project};

const PER: f64 = 10_000.0;

/// A scenario's columns, by year and then by age band.
type TraceColumns = HashMap<Measure, Vec<Formula>>;

fn trace(
    book: &mut LiveBook,
    study: &Study,
    model: &Markov,
    (scenario, subject): (usize, &Subject),
) -> TraceColumns {
    let (ages, mut columns) = (by_age(book, 0..book.inputs.cells.len()), TraceColumns::new());
    let name = if scenario == 0 { "With no change".to_owned() } else { subject.label() };
    for (year, (age, cells)) in
        (0..model.layout.years).flat_map(|year| ages.iter().map(move |age| (year, age)))
    {
        let when = (model.layout.first_year + year as i32).to_string();
        let row = book.row(
            "Trace",
            &[("Scenario", &name), ("Year", &when), ("Age", &age.map(String::from).unwrap_or_default())],
        );
        let total = |count: Count| {
            cells.iter().map(|cell| study.row(*cell)[model.column(scenario, year, count)]).sum::<f64>()
        };
        let counts =
            HashMap::from(YEARLY_COUNTS.map(|(measure, count)| {
                (measure, book.put(row, measure.label(), Formula::from(total(count))))
            }));
        let lived = book.put(row, PersonYears.label(), &counts[&Population] - &counts[&AllDeaths] / 2.0);
        counts
            .into_iter()
            .chain([(PersonYears, lived)])
            .for_each(|(measure, own)| columns.entry(measure).or_default().push(own));
    }
    columns
}

pub fn formulas(book: &mut LiveBook, study: &Study, model: &Markov) -> HashMap<Figure, Formula> {
    let (layout, subjects): (_, Vec<_>) = (
        &model.layout,
        [Subject::All].into_iter().chain(model.courses.iter().map(project::subject)).collect(),
    );
    let traces: HashMap<_, _> = subjects
        .iter()
        .enumerate()
        .map(|scenario| (scenario.1, trace(book, study, model, scenario)))
        .collect();
    let standard = strata::standard_weights(book.inputs)
        .map(|_| StandardAges::new(book, &[]).0.into_values().collect::<Vec<_>>());
    let formula = |figure: &Figure| {
        let years = match figure.year {
            Some(year) => usize::try_from(year - layout.first_year)
                .ok()
                .filter(|year| *year < layout.years)
                .map(|year| year..year + 1)?,
            None => 0..layout.years,
        };
        let bands = layout.bands.len();
        let rows = |subject: &Subject, measure| {
            Some(&traces.get(subject)?.get(&measure)?[years.start * bands..years.end * bands])
        };
        let (own, usual) = (
            |measure| rows(&figure.subject, measure).map(Formula::sum),
            |measure| rows(&Subject::All, measure).map(Formula::sum),
        );
        let rate = |measure| {
            let Some(weights) = &standard else { return Some(own(measure)? / own(PersonYears)? * PER) };
            let [events, time] = [rows(&figure.subject, measure)?, rows(&figure.subject, PersonYears)?];
            let in_band = |all: &[Formula], band| Formula::sum(all.iter().skip(band).step_by(bands));
            let rates = weights
                .iter()
                .enumerate()
                .map(|(band, weight)| weight * in_band(events, band) / in_band(time, band));
            Some(Formula::sum(rates) / Formula::sum(weights) * PER)
        };
        let prevented = PREVENTED.iter().find(|(measure, _)| *measure == figure.measure);
        match (
            figure.measure,
            prevented.and_then(|(_, count)| YEARLY_COUNTS.iter().find(|(_, own)| own == count)),
        ) {
            (_, Some((events, _))) => Some(usual(*events)? - own(*events)?),
            (LifeYearsWithinHorizon, _) => Some(own(PersonYears)? - usual(PersonYears)?),
            (PersonYears, _) => own(PersonYears),
            (MiRate, _) => rate(Mi),
            (ChdDeathRate, _) => rate(ChdDeaths),
            (measure, _) => Some(own(measure)? / years.len() as f64),
        }
    };
    let whole =
        study.figures().iter().filter(|figure| figure.scope == Scope::ALL && figure.treatment.is_blank());
    whole.filter_map(|figure| Some((figure.clone(), formula(figure)?))).collect()
}
