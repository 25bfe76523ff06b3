//! What a row's labels say: its year, its cell and what it measures.

use std::collections::BTreeSet;

use super::causes::{self, Codes};
use super::quantity::{Quantity, Unit};
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::grid::RawCell;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::{AgeBand, Name, Sex};
use crate::problem::Problem;

#[derive(Clone)]
pub enum Meaning<T> {
    Is(T),
    /// Of people, but of no known sex, age or stratum.
    Unknown,
    /// Not a row that was asked for, such as a median age.
    Other,
    Fault(Problem),
}

/// A key's column, and the meaning of each of its distinct values.
pub struct KeyColumn<T>(Option<(usize, Vec<Meaning<T>>)>);

impl<T: Clone + Default> KeyColumn<T> {
    fn new(sheet: &Sheet, role: Role, meaning: impl Fn(RawCell, &Words) -> Meaning<T>) -> Self {
        let meanings = |column: usize| {
            sheet.labels[column]
                .values
                .iter()
                .map(|(text, stored)| meaning(RawCell { text, stored: *stored }, &Words::of(text)))
                .collect()
        };
        Self(sheet.with_role(&role).next().map(|column| (column, meanings(column))))
    }

    pub fn at(&self, sheet: &Sheet, position: usize) -> Meaning<T> {
        self.0.as_ref().map_or(Meaning::Is(T::default()), |(column, meanings)| {
            meanings[sheet.labels[*column].codes[position] as usize].clone()
        })
    }

    /// The heading and the label, for a message.
    pub fn describe(&self, sheet: &Sheet, position: usize) -> String {
        self.0
            .iter()
            .map(|(column, _)| {
                format!("{} \"{}\"", sheet.columns[*column].heading, sheet.labels[*column].at(position).text)
            })
            .collect()
    }
}

/// What the columns of measures and units say together.
#[derive(Clone, Default)]
pub struct Description {
    pub text: String,
    pub quantity: Option<Quantity>,
    pub unit: Option<Unit>,
    pub sex: Option<Sex>,
    /// A column of the table names something that no model reads.
    pub is_other: bool,
}

pub struct RowKeys {
    pub years: KeyColumn<Option<i32>>,
    pub sexes: KeyColumn<Option<Sex>>,
    pub ages: KeyColumn<Option<AgeBand>>,
    pub strata: KeyColumn<Name>,
    pub causes: KeyColumn<(u32, Option<Codes>)>,
    pub described_by: Vec<usize>,
}

fn known<T>(result: Result<T, Problem>, words: &Words) -> Meaning<T> {
    match result {
        Ok(value) => Meaning::Is(value),
        Err(_) if words.has(lexicon::UNKNOWN) => Meaning::Unknown,
        Err(problem) => Meaning::Fault(problem),
    }
}

impl RowKeys {
    pub fn of(sheet: &Sheet) -> Self {
        let next_cause = std::cell::Cell::new(0);
        Self {
            years: KeyColumn::new(sheet, Role::Year, |cell, _| {
                labels::single_year(cell.text).map_or(Meaning::Other, |year| Meaning::Is(Some(year)))
            }),
            sexes: KeyColumn::new(sheet, Role::Sex, |cell, words| known(labels::sex(cell.text), words)),
            ages: ages(sheet),
            strata: strata(sheet),
            causes: KeyColumn::new(sheet, Role::Cause, |cell, _| {
                Meaning::Is((next_cause.replace(next_cause.get() + 1), causes::codes(cell.text)))
            }),
            described_by: sheet.with_role(&Role::Measure).chain(sheet.with_role(&Role::Unit)).collect(),
        }
    }

    pub fn description(&self, sheet: &Sheet, position: usize) -> Description {
        let text_of = |column: &usize| sheet.labels[*column].at(position).text;
        let is_inside = |column: &&usize| sheet.columns[**column].index.is_some();
        let text = self.described_by.iter().map(text_of).collect::<Vec<_>>().join(", ");
        let mut measures =
            self.described_by.iter().filter(|column| sheet.columns[**column].role == Role::Measure);
        let quantity = measures.clone().find_map(|column| Quantity::recognise(text_of(column)));
        let is_standardised =
            quantity == Some(Quantity::Deaths) && Words::of(&text).has(lexicon::STANDARDISED);
        // A title may speak of rates beside the numbers that its table holds.
        let unit_of = |column: &usize| {
            let is_mixed_title = !is_inside(&column) && Words::of(text_of(column)).has(&["and|und|et|y|e"]);
            Unit::recognise(text_of(column))
                .filter(|unit| !is_mixed_title || matches!(unit, Unit::Thousands | Unit::Millions))
        };
        Description {
            is_other: is_standardised || (quantity.is_none() && measures.any(|column| is_inside(&column))),
            unit: self.described_by.iter().find_map(unit_of),
            sex: self
                .described_by
                .iter()
                .filter(is_inside)
                .find_map(|column| labels::sex_in(&Words::of(text_of(column)))),
            quantity,
            text,
        }
    }
}

fn ages(sheet: &Sheet) -> KeyColumn<Option<AgeBand>> {
    let texts = sheet.with_role(&Role::Age).flat_map(|column| &sheet.labels[column].values);
    let ends: BTreeSet<_> =
        texts.filter_map(|(text, _)| AgeBand::parse(text)).map(|band| band.last).collect();
    KeyColumn::new(sheet, Role::Age, |cell, words| {
        match ends.last().and_then(|oldest| oldest.checked_add(1)) {
            Some(first) if words.has(lexicon::OPEN_AGE) => {
                Meaning::Is(Some(AgeBand::new(first, AgeBand::OPEN)))
            }
            _ if words.has(lexicon::STANDARDISED) => Meaning::Is(None),
            _ if words.has(lexicon::NOT_A_BAND) => Meaning::Other,
            _ => match known(labels::age(cell), words) {
                Meaning::Fault(_)
                    if !cell.text.contains(|c: char| c.is_ascii_digit()) && !ends.is_empty() =>
                {
                    Meaning::Other
                }
                meaning => meaning,
            },
        }
    })
}

fn strata(sheet: &Sheet) -> KeyColumn<Name> {
    let heading =
        Words::of(sheet.with_role(&Role::Stratum).next().map_or("", |column| &sheet.columns[column].heading));
    let prefix = [("D", &["decile"]), ("Q", &["quintile|qimd"])]
        .into_iter()
        .find(|(_, phrases)| heading.has(*phrases))
        .map_or("", |(prefix, _)| prefix);
    KeyColumn::new(sheet, Role::Stratum, |cell, words| match cell.text.parse::<u8>() {
        Ok(rank) => Meaning::Is(Name::new(&format!("{prefix}{rank}"))),
        _ if labels::is_total(cell.text) => Meaning::Is(Name::BLANK),
        _ if words.has(lexicon::UNKNOWN) => Meaning::Unknown,
        _ => Meaning::Is(Name::new(cell.text)),
    })
}
