//! The third stage: each column's role, by its heading, its content, its publisher and the user's word.

use super::causes::is_coronary;
use super::choices::Choices;
use super::frame::{Frame, is_withheld, unflagged};
use super::heading::{Heading, Keys};
use super::publishers::{Numbered, Publisher};
use super::quantity::{Quantity, Unit};
use super::roles::Role;
use crate::import::grid::{RawCell, Stored};
use crate::import::number::is_number;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::{AgeBand, fold};

const SAMPLE_ROWS: usize = 300;

#[derive(Clone)]
pub struct Column {
    /// `None` for one that stands for what is said outside the table.
    pub index: Option<usize>,
    pub heading: String,
    pub role: Role,
    pub keys: Keys,
    pub unit: Option<Unit>,
    /// Whether the user, and not a heading, gave the unit.
    pub is_unit_chosen: bool,
    /// It counts people of unknown age or sex.
    pub is_unknown: bool,
}

impl Column {
    fn new(index: Option<usize>, heading: String, role: Role) -> Self {
        Self {
            index,
            heading,
            role,
            keys: Keys::default(),
            unit: None,
            is_unit_chosen: false,
            is_unknown: false,
        }
    }

    /// Whether a user's name for a column means this one.
    pub fn answers_to(&self, name: &str) -> bool {
        let (heading, name) = (fold(&self.heading), fold(name));
        heading == name || heading.strip_suffix("_name") == Some(&name)
    }

    pub fn is_value(&self) -> bool {
        matches!(self.role, Role::Value(_))
    }

    pub fn is_spread(&self) -> bool {
        matches!(self.role, Role::Low | Role::High | Role::Se)
    }
}

pub fn assign(frame: &Frame, publisher: &Publisher, choices: &Choices) -> Vec<Column> {
    let mut columns: Vec<_> =
        frame.headings.iter().enumerate().map(|(index, heading)| judged(frame, index, heading)).collect();
    columns.iter_mut().for_each(|column| apply_publisher(column, publisher));
    drop_other_measurements(&mut columns);
    drop_twins(frame, &mut columns);
    apply_choices(&mut columns, choices);
    let said_outside =
        [Role::Year, Role::Sex, Role::Age, Role::Place, Role::Cause, Role::Measure, Role::Unit];
    let outside: Vec<_> =
        said_outside.into_iter().filter(|role| is_only_outside(frame, &columns, role)).collect();
    let first = columns.len();
    columns.extend(outside.into_iter().map(|role| Column::new(None, role.label(), role)));
    apply_choices(&mut columns[first..], choices);
    columns
}

fn is_only_outside(frame: &Frame, columns: &[Column], role: &Role) -> bool {
    let values = || columns.iter().filter(|column| column.is_value());
    let is_in_headings = match role {
        Role::Year => values().any(|column| column.keys.year.is_some()),
        Role::Sex => values().any(|column| column.keys.sex.is_some()),
        Role::Age => values().any(|column| column.keys.age.is_some()),
        _ => false,
    };
    !is_in_headings
        && columns.iter().all(|column| column.role != *role)
        && frame.blocks.iter().flatten().any(|fact| fact.role == *role)
}

fn sample<'a>(frame: &'a Frame, column: usize) -> Vec<RawCell<'a>> {
    let positions = (0..frame.rows.len()).step_by((frame.rows.len() / SAMPLE_ROWS) | 1);
    positions.map(|position| frame.cell(position, column)).filter(|cell| !cell.text.is_empty()).collect()
}

/// Judges a column by its heading, and failing that by what it holds.
fn judged(frame: &Frame, index: usize, Heading { text, keys }: &Heading) -> Column {
    let (sample, words, unit) = (sample(frame, index), Words::of(text), Unit::recognise(text));
    let count = |test: &dyn Fn(RawCell) -> bool| sample.iter().filter(|cell| test(**cell)).count();
    let mostly = |test: &dyn Fn(RawCell) -> bool| count(test) * 2 > sample.len();
    let is_numeric = count(&|cell| is_number(unflagged(cell)) || cell.stored == Stored::Uncalculated) * 4
        > sample.len()
        || mostly(&|cell| is_withheld(cell.text) && !matches!(cell.text, "F" | "f"));
    let is_unknown = is_numeric && words.has(lexicon::UNKNOWN);
    let role = match Role::recognise(text) {
        _ if sample.is_empty() => Role::Ignore,
        Some(Role::Cause) if is_numeric && words.has(lexicon::DEATHS) && words.has(lexicon::CORONARY) => {
            Role::Value(Some(Quantity::Deaths))
        }
        Some(Role::Value(None)) if matches!(unit, Some(Unit::Rate(_))) => Role::Ignore,
        Some(Role::Value(_) | Role::Low | Role::High | Role::Se) if !is_numeric && keys.is_empty() => {
            by_content(&sample, index).unwrap_or(Role::Choose)
        }
        Some(role @ (Role::Value(_) | Role::Low | Role::High | Role::Se | Role::Ignore)) => role,
        _ if is_numeric && (!keys.is_empty() || is_unknown || labels::is_total(text)) => Role::Value(None),
        Some(Role::Measure)
            if !is_numeric && sample.iter().all(|cell| Quantity::recognise(cell.text).is_none()) =>
        {
            let is_of_deaths =
                frame.headings.iter().any(|heading| Words::of(&heading.text).has(lexicon::DEATHS));
            by_content(&sample, index).unwrap_or(if is_of_deaths { Role::Cause } else { Role::Measure })
        }
        Some(role) => role,
        None if unit.is_some() && is_numeric => Role::Ignore,
        None => by_content(&sample, index).unwrap_or(if is_numeric { Role::Ignore } else { Role::Choose }),
    };
    let heading = if text.is_empty() { format!("Column {}", index + 1) } else { text.clone() };
    Column { keys: *keys, unit, is_unknown, ..Column::new(Some(index), heading, role) }
}

fn by_content(sample: &[RawCell], index: usize) -> Option<Role> {
    let mostly =
        |test: &dyn Fn(&str) -> bool| sample.iter().filter(|cell| test(cell.text)).count() * 2 > sample.len();
    Some(match () {
        () if mostly(&|text| labels::year(text).is_some()) && index < 4 => Role::Year,
        () if sample.iter().filter(|cell| is_number(**cell)).count() * 4 > sample.len() => return None,
        () if sample.iter().any(|cell| is_coronary(cell.text)) => Role::Cause,
        () if mostly(&|text| labels::sex(text).is_ok())
            && sample.iter().any(|cell| matches!(labels::sex(cell.text), Ok(Some(_)))) =>
        {
            Role::Sex
        }
        () if mostly(&|text| AgeBand::parse(text).is_some()) => Role::Age,
        () if mostly(&|text| Quantity::recognise(text).is_some()) => Role::Measure,
        () => return None,
    })
}

fn apply_publisher(column: &mut Column, publisher: &Publisher) {
    if let Some((_, role)) = publisher.roles.iter().find(|(heading, _)| column.answers_to(heading)) {
        column.role = role.clone();
    } else if !publisher.numbered.is_empty() && !column.role.is_label() {
        column.role = Role::Ignore;
    }
    for (stem, quantity) in publisher.numbered {
        let Some(number) = column.heading.strip_prefix(stem).and_then(|number| number.parse().ok()) else {
            continue;
        };
        let ages = (publisher.ages)(number);
        column.keys =
            Keys { age: if let Numbered::Band(band) = ages { Some(band) } else { None }, ..Keys::default() };
        (column.role, column.is_unknown) =
            (Role::Value(Some(quantity.clone())), matches!(ages, Numbered::UnknownAge));
    }
    column.unit = column.unit.or(publisher.unit);
}

/// Beside a known quantity, a heading such as "Mean diastolic pressure" names one that no model uses.
/// So do deaths from other causes, beside those that are named as coronary.
fn drop_other_measurements(columns: &mut [Column]) {
    let names_coronary = |column: &Column| {
        column.role == Role::Value(Some(Quantity::Deaths))
            && Words::of(&column.heading).has(lexicon::CORONARY)
    };
    let (has_known, has_coronary) = (
        columns.iter().any(|column| matches!(column.role, Role::Value(Some(_)))),
        columns.iter().any(names_coronary),
    );
    for column in columns {
        let is_other_deaths =
            has_coronary && column.role == Role::Value(Some(Quantity::Deaths)) && !names_coronary(column);
        let is_unnamed = column.role == Role::Value(None) && column.keys.is_empty() && !column.is_unknown;
        if is_other_deaths || (has_known && is_unnamed && Words::of(&column.heading).iter().count() > 1) {
            column.role = Role::Ignore;
        }
    }
}

/// Of several columns for one key, keeps that with labels in place of codes. Limits need a value on their left.
fn drop_twins(frame: &Frame, columns: &mut [Column]) {
    let stem = |column: &Column| {
        Words::of(&column.heading)
            .iter()
            .filter(|word| !["code", "id", "name", "label"].contains(word))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let is_code = |column: &Column| Words::of(&column.heading).has(lexicon::CODE);
    let labelled: Vec<_> =
        columns.iter().filter(|column| !is_code(column) && column.role != Role::Ignore).map(stem).collect();
    for column in columns.iter_mut().filter(|column| is_code(column) && labelled.contains(&stem(column))) {
        column.role = Role::Ignore;
    }
    for role in [Role::Year, Role::Sex, Role::Age] {
        let merit = |column: &Column| {
            let sample = sample(frame, column.index.unwrap_or(0));
            let is_read = |cell: &&RawCell| match role {
                Role::Year => labels::single_year(cell.text).is_some(),
                Role::Sex => labels::sex(cell.text).is_ok(),
                _ => labels::age(**cell).is_ok(),
            };
            (
                sample.iter().filter(is_read).count() * 2 > sample.len(),
                !is_code(column),
                role != Role::Year && !sample.iter().all(|cell| is_number(*cell)),
            )
        };
        let best = columns
            .iter()
            .rev()
            .filter(|column| column.role == role)
            .max_by_key(|column| merit(column))
            .map(|column| column.index);
        columns
            .iter_mut()
            .filter(|column| column.role == role && Some(column.index) != best)
            .for_each(|column| column.role = Role::Ignore);
    }
    let mut owner_is_used = false;
    for column in columns {
        if !column.is_spread() {
            owner_is_used = column.is_value();
        } else if !owner_is_used {
            column.role = Role::Ignore;
        }
    }
}

/// What is said of one column of a wide table is said of the others like it.
fn apply_choices(columns: &mut [Column], choices: &Choices) {
    let meant = |columns: &[Column], name: &str, spreads: bool| {
        let named: Vec<_> = columns
            .iter()
            .filter(|column| column.answers_to(name))
            .map(|column| (column.role.clone(), !column.keys.is_empty() && column.is_value()))
            .collect();
        let is_alike =
            |column: &Column| spreads && named.iter().any(|(role, is_wide)| *is_wide && column.role == *role);
        (0..columns.len())
            .filter(|&at| columns[at].answers_to(name) || is_alike(&columns[at]))
            .collect::<Vec<_>>()
    };
    for (name, role) in &choices.roles {
        meant(columns, name, matches!(role, Role::Value(_)))
            .into_iter()
            .for_each(|at| columns[at].role = role.clone());
    }
    for (name, unit) in &choices.units {
        meant(columns, name, true)
            .into_iter()
            .for_each(|at| (columns[at].unit, columns[at].is_unit_chosen) = (Some(*unit), true));
    }
}
