//! What a sheet's labels say against its numbers being a whole year's coronary deaths, each counted once.

use std::collections::{BTreeMap, BTreeSet};

use super::causes::{self, Cause};
use super::observation::Observation;
use super::plausibility::Misgiving;
use super::quantity::Quantity;
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::problem::list;

/// With fewer deaths than this in a year, a main cause may simply have killed nobody.
const MANY_DEATHS: f64 = 200.0;

pub fn about(sheet: &Sheet, observations: &[Observation]) -> Vec<Misgiving> {
    let deaths: Vec<_> =
        observations.iter().filter(|own| own.quantity == Quantity::Deaths && !own.is_rate).collect();
    let texts = [
        other_causes_by_year(&deaths),
        part_of_a_year(sheet, &deaths),
        overlapping_parts(sheet, observations),
    ];
    let misgiving = |text| Misgiving {
        text: format!("in {}, {text}", sheet.name),
        about: Quantity::Deaths,
        is_firm: true,
    };
    texts.into_iter().flatten().map(misgiving).collect()
}

fn other_causes_by_year(deaths: &[&Observation]) -> Option<String> {
    let mut years: BTreeMap<i32, (BTreeMap<&str, &Cause>, f64)> = BTreeMap::new();
    for own in deaths.iter().filter(|own| own.value > 0.0) {
        let (year, cause) = (years.entry(own.year?).or_default(), own.cause.as_deref()?);
        year.0.insert(&cause.name, cause);
        year.1 += own.value;
    }
    let is_whole =
        |causes: &BTreeMap<&str, &Cause>| causes::make_the_whole(&Vec::from_iter(causes.values().copied()));
    let (whole, _) = years.iter().find(|(_, (causes, deaths))| is_whole(causes) && *deaths > MANY_DEATHS)?;
    let (year, (causes, _)) = years.iter().find(|(_, (causes, _))| !is_whole(causes))?;
    Some(format!(
        "{whole} has all coronary deaths, but {year} has only {}, so the two cannot be compared",
        list(causes.keys())
    ))
}

fn part_of_a_year(sheet: &Sheet, deaths: &[&Observation]) -> Option<String> {
    let label = |own: &&Observation| match sheet.with_role(&Role::Year).next() {
        Some(column) if sheet.columns[own.column].keys.year.is_none() => {
            sheet.labels[column].at(own.position).text
        }
        _ => &sheet.columns[own.column].heading,
    };
    let is_part = |label: &&str| {
        let words = Words::of(label);
        let is_twelve_months =
            words.has(&["ending|ended|12 months"]) || (words.has(&["jan*"]) && words.has(&["dec*|dez*"]));
        words.has(lexicon::PART_OF_A_YEAR) && !is_twelve_months && !labels::years_in(label).is_empty()
    };
    let label = deaths.iter().map(label).collect::<BTreeSet<_>>().into_iter().find(is_part)?;
    Some(format!("the deaths of \"{label}\" seem to be those of part of a year"))
}

fn overlapping_parts(sheet: &Sheet, observations: &[Observation]) -> Option<String> {
    sheet.with_role(&Role::Sum).find_map(|column| {
        let parts: BTreeSet<_> =
            observations.iter().map(|own| sheet.labels[column].at(own.position).text).collect();
        let parts: Vec<_> =
            parts.into_iter().filter(|part| !part.is_empty() && !labels::is_total(part)).collect();
        let is_under_another = |part: &str| {
            let mut endings = parts.iter().filter_map(|whole| part.strip_prefix(whole));
            endings.any(|ending| {
                ending.trim_start().starts_with([':', ',', '-', '–', '(']) && ending.contains(' ')
            })
        };
        let are_kept_apart = parts.iter().any(|part| Words::of(part).has(&["non hispanic|not hispanic"]));
        let cuts_across = |part: &str| !are_kept_apart && Words::of(part).has(lexicon::AMONG_OTHERS);
        let part =
            parts.iter().find(|part| parts.len() > 1 && (is_under_another(part) || cuts_across(part)))?;
        Some(format!(
            "\"{part}\" seems to be counted in another {} too, so their sum is too great",
            sheet.columns[column].heading
        ))
    })
}
