//! The user's risk factors and treatment, laid on a borrowed pattern by age.

use super::draft::Draft;
use crate::params::{
    Basis, Cells, Inputs, Key, Name, Parameter, Period, Row, Scope, Series, Sex, strata, times_odds,
    within_sentence,
};

/// The level that a user gives, and the projection's that it moves. LDL follows total cholesterol.
const LEVELS: [(&str, &str); 5] = [
    ("sbp", "sbp"),
    ("cholesterol", "ldl"),
    ("bmi", "bmi"),
    ("smoking", "smoking"),
    ("diabetes", "diabetes"),
];

/// A level's mean over the cells that share some ages with a scope: by population, or as an age-standardised figure.
fn mean_level(inputs: &Inputs, factor: &Name, scope: &Scope) -> Option<f64> {
    let series = |parameter| inputs.series(&Key::of(parameter).item(factor).period(Period::End));
    mean(inputs, &series(Parameter::Mean).or(&series(Parameter::Prevalence)), scope)
}

fn mean(inputs: &Inputs, levels: &Series, scope: &Scope) -> Option<f64> {
    let people = inputs.in_period(Parameter::Population, Period::End).or_one();
    let standard = strata::standard_weights(inputs).filter(|_| scope.age.is_none());
    let cells =
        inputs.cells.iter().enumerate().filter(|(cell, own)| own.overlaps(scope) && levels.has(*cell));
    let weight = |cell, own: &Scope| {
        standard.as_ref().map_or(people.at(&inputs.values, cell), |standard| standard[&own.age])
    };
    let (sum, total) = cells.fold((0.0, 0.0), |(sum, total), (cell, own)| {
        (sum + weight(cell, own) * levels.at(&inputs.values, cell), total + weight(cell, own))
    });
    (total > 0.0).then(|| sum / total)
}

/// Each borrowed level is multiplied by the user's over the lender's, at the same ages. A level for all ages
/// is compared with the lender's age-standardised one, and so keeps the lender's pattern by age.
pub fn add_levels(rows: &mut Draft, counted: &Inputs, lender: &Inputs, cells: &Cells) -> Vec<String> {
    let mut moved = Vec::new();
    for (given, level) in LEVELS.map(|(given, level)| (Name::new(given), Name::new(level))) {
        let is_given = |row: &&Row| {
            row.key.item == given && matches!(row.key.parameter, Parameter::Mean | Parameter::Prevalence)
        };
        let is_by_age = counted
            .variables
            .iter()
            .map(|variable| &variable.row)
            .filter(is_given)
            .any(|row| row.scope.age.is_some());
        for scope in cells.iter() {
            let compared = Scope { age: scope.age.filter(|_| is_by_age), ..scope.clone() };
            let unstratified = Scope { stratum: Name::BLANK, ..scope.clone() };
            let keys = [Parameter::RiskMean, Parameter::RiskPrevalence]
                .map(|parameter| (Key::of(parameter).item(&level), unstratified.clone()));
            let borrowed = keys.iter().find_map(|keys| rows.0.get(keys)).cloned();
            let (Some(row), Some(own), Some(theirs)) =
                (borrowed, mean_level(counted, &given, &compared), mean_level(lender, &given, &compared))
            else {
                continue;
            };
            let value = row.value * own / theirs;
            let value =
                if row.key.parameter == Parameter::RiskPrevalence { value.clamp(1e-4, 0.95) } else { value };
            let source = format!(
                "The borrowed level, times your {} over the lender's",
                within_sentence(&given.label())
            );
            // The strata share one survey's error.
            let evidence = if *scope == unstratified {
                row.evidence.clone()
            } else {
                Name::new(&format!("{} {unstratified}", row.key))
            };
            rows.put(Row {
                scope: scope.clone(),
                evidence,
                spread: row.spread.carried(row.key.parameter.kind(), row.value, value),
                value,
                basis: Basis::Derived,
                source: source.into(),
                ..row
            });
            moved.push(within_sentence(&given.label()));
        }
    }
    moved.dedup();
    moved
}

/// Those who could be given a drug for their blood pressure are scaled to the user's untreated hypertension. The surveys'
/// figure, for 30 to 79, is set against the lender's age-standardised one from 35. Says whether there was one.
pub fn add_hypertension(rows: &mut Draft, counted: &Inputs, lender: &Inputs) -> bool {
    let in_lender =
        lender.series_of(Parameter::UntreatedShare).find(|(key, _)| key.treatment.as_str() == "bp_treatment");
    let mut is_given = false;
    for sex in Sex::BOTH {
        let scope = Scope { sex: Some(sex), ..Scope::ALL };
        let own = |parameter| mean(counted, &counted.in_period(parameter, Period::End), &scope);
        let theirs = in_lender.and_then(|(_, series)| mean(lender, series, &scope));
        let (Some(have), Some(treated), Some(theirs)) =
            (own(Parameter::Hypertension), own(Parameter::HypertensionTreated), theirs)
        else {
            continue;
        };
        let odds = |share: f64| share / (1.0 - share);
        let ratio = odds((have * (1.0 - treated)).clamp(1e-3, 0.9)) / odds(theirs);
        let is_its = |row: &&mut Row| {
            let gives_drugs = ["bp_treatment", "bp_case_finding"].contains(&row.key.treatment.as_str());
            row.key.parameter == Parameter::UntreatedShare && gives_drugs && row.scope.sex == Some(sex)
        };
        for row in rows.0.values_mut().filter(is_its) {
            let source = "The borrowed pattern by age, at your level of untreated hypertension".into();
            *row = Row {
                value: times_odds(row.value, ratio),
                spread: Default::default(),
                basis: Basis::Derived,
                source,
                ..row.clone()
            };
        }
        is_given = true;
    }
    is_given
}
