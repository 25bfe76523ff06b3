//! Which years are read.

use std::collections::BTreeSet;

use super::choices::Choices;
use super::observation::Observation;
use super::quantity::Quantity;
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::lexicon;
use crate::import::words::Words;
use crate::problem::{Notes, Problem, list};

/// A sheet and its numbers.
pub type Observed<'a> = (&'a Sheet<'a>, Vec<Observation>);

pub fn all(observed: &[Observed]) -> BTreeSet<i32> {
    observed
        .iter()
        .flat_map(|(_, observations)| observations)
        .filter_map(|observation| observation.year)
        .collect()
}

/// The whole years that have deaths, and of those the ones that have a population and levels too, as far as two do.
fn usual(observed: &[Observed]) -> BTreeSet<i32> {
    let with = |is_wanted: &dyn Fn(&Quantity) -> bool| whole(observed, is_wanted);
    let narrowed = |years: BTreeSet<i32>, other: BTreeSet<i32>, least: usize| {
        Some(&years & &other).filter(|shared| shared.len() >= least).unwrap_or(years)
    };
    let years = narrowed(all(observed), with(&|quantity| *quantity == Quantity::Deaths), 1);
    let years = narrowed(years, with(&|quantity| *quantity == Quantity::Population), 1);
    Quantity::levels().fold(years, |years, level| narrowed(years, with(&|quantity| *quantity == level), 2))
}

/// The start and end years: those chosen, or else a model's where the files have them, or else the first and last of the usual ones.
pub fn taken(
    observed: &[Observed],
    choices: &Choices,
    of_model: [Option<i32>; 2],
    notes: &mut Notes,
) -> Result<[Option<i32>; 2], Problem> {
    let (years, usual) = (all(observed), usual(observed));
    let shared = of_model.map(|year| year.filter(|year| years.contains(year)));
    let taken @ [start, end] = match [choices.start, choices.end] {
        [None, None] if shared != [None; 2] => {
            for year in of_model.into_iter().flatten().filter(|year| !years.contains(year)) {
                notes.warn(format!(
                    "the files have nothing for the model's year {year}. Another can be chosen above."
                ));
            }
            shared
        }
        [None, None] => [usual.first().copied().filter(|_| usual.len() > 1), usual.last().copied()],
        chosen => chosen,
    };
    if let Some(year) = taken.into_iter().flatten().find(|year| !years.is_empty() && !years.contains(year)) {
        return Err(Problem::new(
            format!("no file has the year {year}"),
            format!("Choose from {}.", list(&years)),
        ));
    } else if start.zip(end).is_some_and(|(start, end)| start > end) {
        return Err(Problem::new("the start year comes after the end year", "Swap them."));
    } else if years.len() > taken.iter().flatten().count() {
        notes.remark(format!(
            "Took {} from the years {} to {}.",
            list(taken.iter().flatten()),
            list(years.first()),
            list(years.last())
        ));
    }
    Ok(taken)
}

/// The years that have some quantity, and are not marked as partial.
pub fn whole(observed: &[Observed], is_wanted: &dyn Fn(&Quantity) -> bool) -> BTreeSet<i32> {
    let mut years = BTreeSet::new();
    for (sheet, observations) in observed {
        let is_partial = |own: &Observation| {
            sheet
                .with_role(&Role::Year)
                .any(|column| Words::of(sheet.labels[column].at(own.position).text).has(lexicon::PARTIAL))
        };
        let known = observations.iter().filter(|own| is_wanted(&own.quantity) && !own.value.is_nan());
        known.for_each(|own| years.extend(own.year.filter(|year| !years.contains(year) && !is_partial(own))));
    }
    years
}
