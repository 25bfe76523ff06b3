//! From observations to rows: totals dropped, parts summed, and duplicates refused.

use std::collections::{BTreeMap, BTreeSet};

use super::reader::Observation;
use super::roles::Quantity;
use crate::import::labels::MG_PER_MMOL;
use crate::params::{Basis, Name, Period, Row, Scope, Spread};
use crate::problem::{Notes, Problem, Problems};

/// No population's mean cholesterol is this high in mmol/L, or this low in mg/dL.
const LEAST_MG_PER_DL: f64 = 30.0;

type Place = (Quantity, bool, Period, Scope);

/// One file's observations, each with a period that it stands for.
pub struct Source<'a> {
    pub file: &'a str,
    pub observations: Vec<(Period, &'a Observation)>,
}

pub fn assemble(sources: &[Source], notes: &mut Notes) -> Result<Vec<Row>, Problems> {
    let mut places: BTreeMap<Place, Vec<(&str, &Observation)>> = BTreeMap::new();
    for source in sources {
        for &(period, observation) in &source.observations {
            places
                .entry((observation.quantity.clone(), observation.is_rate, period, observation.scope.clone()))
                .or_default()
                .push((source.file, observation));
        }
    }
    drop_totals(&mut places, notes);
    let mut problems = Problems::default();
    let rows = places.iter().filter_map(|(place, parts)| {
        sum(place, parts).map(|row| (place, row)).map_err(|problem| problems.push(problem)).ok()
    });
    let (rates, rows): (BTreeMap<_, _>, BTreeMap<_, _>) = rows.partition(|((_, is_rate, ..), _)| *is_rate);
    let mut populations = Vec::new();
    if !rows.keys().any(|(quantity, ..)| *quantity == Quantity::Population) {
        for ((_, _, period, scope), rate) in rates {
            let Some(deaths) = rows.get(&(Quantity::Deaths, false, *period, scope.clone())) else { continue };
            let value = if rate.value > 0.0 { deaths.value / rate.value } else { f64::NAN };
            populations.push(Row::new(
                Quantity::Population.key().period(*period),
                scope.clone(),
                value,
                Basis::Derived,
                &format!("{}: deaths ÷ rate", rate.source),
            ));
        }
    }
    if !populations.is_empty() {
        notes.remark(
            "No population is given, so it is deaths ÷ their rate. It is only as exact as the rate."
                .to_owned(),
        );
    }
    let mut rows: Vec<Row> = rows.into_values().chain(populations).collect();
    rows.iter_mut()
        .filter(|row| row.key.item.unit() == Some("mmol/L") && row.value > LEAST_MG_PER_DL)
        .for_each(|row| {
            notes.remark("Cholesterol above 30 was read as mg/dL, and converted to mmol/L.".to_owned());
            let limits = row.spread.limits.map(|(low, high)| (low / MG_PER_MMOL, high / MG_PER_MMOL));
            (row.value, row.spread) = (
                row.value / MG_PER_MMOL,
                Spread { limits, se: row.spread.se.map(|se| se / MG_PER_MMOL), n: None },
            );
        });
    rows.iter().for_each(|row| {
        row.value_problems().into_iter().for_each(|problem| problems.push(problem.at(&row.source, row.line)))
    });
    problems.or(merge_unshared_strata(rows, notes))
}

/// Drops the totals of a quantity that also has their parts.
fn drop_totals<T>(places: &mut BTreeMap<Place, T>, notes: &mut Notes) {
    type Test = fn(&Scope) -> bool;
    let tests: [(&str, Test); 3] = [
        ("both sexes", |scope| scope.sex.is_some()),
        ("all ages", |scope| scope.age.is_some()),
        ("all strata", |scope| !scope.stratum.is_blank()),
    ];
    for (what, is_part) in tests {
        let split: BTreeSet<_> = places
            .keys()
            .filter(|(.., scope)| is_part(scope))
            .map(|(quantity, _, period, _)| (quantity.clone(), *period))
            .collect();
        let before = places.len();
        places.retain(|(quantity, _, period, scope), _| {
            is_part(scope) || !split.contains(&(quantity.clone(), *period))
        });
        if places.len() < before {
            notes.remark(format!(
                "Left out {} totals for {what}, whose parts are given.",
                before - places.len()
            ));
        }
    }
}

fn sum((quantity, is_rate, period, scope): &Place, parts: &[(&str, &Observation)]) -> Result<Row, Problem> {
    let key = quantity.key().period(*period);
    let totals =
        |observation: &Observation| observation.parts.iter().map(Option::is_none).collect::<Vec<_>>();
    // The broadest totals that the file has, which hide the fewest suppressed cells.
    let broadest = parts
        .iter()
        .map(|(_, observation)| totals(observation))
        .max_by_key(|totals| (totals.iter().filter(|is_total| **is_total).count(), totals.clone()));
    let (file, first) = parts[0];
    let mut seen = BTreeMap::new();
    for &(other_file, observation) in parts {
        let earlier =
            if other_file == file { seen.insert(&observation.parts, observation) } else { Some(first) };
        if let Some(earlier) = earlier.filter(|earlier| {
            other_file != file
                || earlier.line != observation.line
                || earlier.value.to_bits() != observation.value.to_bits()
        }) {
            let cause = format!("{key} for {scope} is also on line {} of {file}", earlier.line);
            return Err(Problem::new(
                cause,
                "Keep only one of them (--where, on the command line), or correct the role of the column that tells them apart.",
            )
            .at(other_file, observation.line));
        }
    }
    let used: Vec<_> =
        seen.into_values().filter(|observation| Some(totals(observation)) == broadest).collect();
    let value = match used[..] {
        [only] => only.value,
        _ if *is_rate => f64::NAN,
        _ if quantity.is_count() => used.iter().map(|observation| observation.value).sum(),
        _ => {
            return Err(Problem::new(
                format!("{key} is given for several parts of the population, and levels cannot be summed"),
                "Choose one part, or make that column the stratum.",
            )
            .in_file(file));
        }
    };
    let basis =
        if used.iter().any(|observation| observation.is_assumed) { Basis::Assumed } else { Basis::User };
    let spread = if used.len() == 1 && !value.is_nan() { used[0].spread } else { Spread::default() };
    Ok(Row { spread, line: first.line, ..Row::new(key, scope.clone(), value, basis, file) })
}

/// Deaths by stratum are of no use beside a population without strata, nor the other way round.
fn merge_unshared_strata(rows: Vec<Row>, notes: &mut Notes) -> Vec<Row> {
    let is_count = |row: &Row| row.key.parameter.kind().is_count();
    let has =
        |is_blank: bool| rows.iter().any(|row| is_count(row) && row.scope.stratum.is_blank() == is_blank);
    if !(has(true) && has(false)) {
        return rows;
    }
    notes.remark("Only some of the counts have strata, so those were summed over them.".to_owned());
    let (counts, levels): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_count);
    let mut merged = BTreeMap::new();
    for row in counts {
        let scope = Scope { stratum: Name::BLANK, ..row.scope.clone() };
        merged
            .entry((row.key.clone(), scope.clone()))
            .or_insert(Row { scope, value: 0.0, spread: Spread::default(), ..row.clone() })
            .value += row.value;
    }
    merged.into_values().chain(levels).collect()
}
