//! What a row's labels say: its year, its cell and what it measures.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::ages;
use super::causes::Cause;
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

    /// The labels that could not be read.
    pub fn unread<'s>(&self, sheet: &'s Sheet) -> Vec<&'s str> {
        let of_column = |(column, meanings): &(usize, Vec<Meaning<T>>)| {
            let labels = sheet.labels[*column].values.iter().zip(meanings);
            labels
                .filter(|(_, meaning)| matches!(meaning, Meaning::Fault(_)))
                .map(|((text, _), _)| text.as_str())
                .collect()
        };
        self.0.as_ref().map(of_column).unwrap_or_default()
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
    pub causes: KeyColumn<Option<Rc<Cause>>>,
    pub described_by: Vec<usize>,
}

fn known<T>(result: Result<T, Problem>, label: &str, words: &Words) -> Meaning<T> {
    match result {
        Ok(value) => Meaning::Is(value),
        Err(_) if words.has(lexicon::UNKNOWN) => Meaning::Unknown,
        Err(problem) => Meaning::Fault(problem.with_flag(format!("--label \"{label}=WHAT IT MEANS\""))),
    }
}

impl RowKeys {
    pub fn of(sheet: &Sheet) -> Self {
        let causes_of = |column: usize| {
            (column, sheet.labels[column].causes.iter().cloned().map(Some).map(Meaning::Is).collect())
        };
        Self {
            years: KeyColumn::new(sheet, Role::Year, |cell, _| {
                labels::single_year(cell.text).map_or(Meaning::Other, |year| Meaning::Is(Some(year)))
            }),
            sexes: KeyColumn::new(sheet, Role::Sex, |cell, words| match cell.text {
                // ISO 5218's code for a sex that is not known.
                "9" | "99" => Meaning::Unknown,
                text => known(labels::sex(text), text, words),
            }),
            ages: ages(sheet),
            strata: strata(sheet),
            causes: KeyColumn(sheet.with_role(&Role::Cause).next().map(causes_of)),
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
            let is_mixed_title = !is_inside(&column) && Words::of(text_of(column)).has(lexicon::WITH_NUMBERS);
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
    let bands = ages::bands(&texts.map(|(text, _)| text.as_str()).collect::<Vec<_>>());
    let ends: BTreeSet<_> = bands.values().map(|band| band.last).collect();
    KeyColumn::new(sheet, Role::Age, |cell, words| {
        match ends.last().and_then(|oldest| oldest.checked_add(1)) {
            Some(first) if words.has(lexicon::OPEN_AGE) => {
                Meaning::Is(Some(AgeBand::new(first, AgeBand::OPEN)))
            }
            _ if let Some(band) = bands.get(cell.text) => Meaning::Is(Some(*band)),
            // A sex among the ages heads a layer, with its total.
            _ if words.has(lexicon::STANDARDISED) || labels::sex(cell.text).is_ok() => Meaning::Is(None),
            _ if words.has(lexicon::NOT_A_BAND) || Quantity::recognise(cell.text).is_some() => Meaning::Other,
            _ => match known(labels::age(cell), cell.text, words) {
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
