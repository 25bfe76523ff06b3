//! The third stage: each column's role, by its heading, its content, its publisher and the user's word.

use super::causes::{Cause, Coverage};
use super::choices::Mapping;
use super::column::Column;
use super::frame::Frame;
use super::heading::{Heading, Keys};
use super::marks::are_numbers;
use super::publishers::{Numbered, Publisher};
use super::quantity::{Quantity, Unit};
use super::rivals;
use super::roles::Role;
use crate::import::grid::RawCell;
use crate::import::number::is_number;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::AgeBand;

pub fn assign(frame: &Frame, publisher: &Publisher, mapping: &Mapping) -> Vec<Column> {
    let mut columns: Vec<_> =
        frame.headings.iter().enumerate().map(|(index, heading)| judged(frame, index, heading)).collect();
    columns.iter_mut().for_each(|column| apply_publisher(column, publisher));
    rivals::settle(frame, &mut columns);
    apply_choices(&mut columns, mapping);
    rivals::settle_causes(frame, publisher, &mut columns);
    let said_outside =
        [Role::Year, Role::Sex, Role::Age, Role::Place, Role::Cause, Role::Measure, Role::Unit];
    let outside: Vec<_> =
        said_outside.into_iter().filter(|role| is_only_outside(frame, &columns, role)).collect();
    let first = columns.len();
    columns.extend(outside.into_iter().map(|role| Column::new(None, role.label(), role)));
    apply_choices(&mut columns[first..], mapping);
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
    !is_in_headings && columns.iter().all(|column| column.role != *role) && frame.has_fact(role)
}

/// Judges a column by its heading, and failing that by what it holds.
fn judged(frame: &Frame, index: usize, Heading { text, keys, role: given, .. }: &Heading) -> Column {
    let (sample, words, unit) = (frame.sample(index), Words::of(text), Unit::recognise(text));
    let is_numeric = are_numbers(&sample);
    let is_unknown = is_numeric && words.has(lexicon::UNKNOWN);
    let role = match Role::recognise(text) {
        _ if let Some(role) = given => role.clone(),
        _ if sample.is_empty() => Role::Ignore,
        Some(Role::Cause) if is_numeric && words.has(lexicon::DEATHS) && words.has(lexicon::CORONARY) => {
            Role::Value(Some(Quantity::Deaths))
        }
        // The year in "Decile (IMD 2019)" is that of the index.
        Some(Role::Stratum)
            if sample.iter().all(|cell| cell.text.parse::<u8>().is_ok() || !is_number(*cell))
                && keys.age.is_none() =>
        {
            Role::Stratum
        }
        Some(Role::Place) if sample.iter().all(|cell| Words::of(cell.text).has(lexicon::DEATHS)) => {
            Role::Choose
        }
        Some(Role::Value(None)) if matches!(unit, Some(Unit::Rate(_))) => Role::Ignore,
        Some(Role::Value(None)) if words.has(lexicon::CODE) => Role::Ignore,
        Some(Role::Value(_) | Role::Low | Role::High | Role::Se) if !is_numeric && keys.is_empty() => {
            by_content(&sample, index).unwrap_or(Role::Choose)
        }
        Some(role @ (Role::Value(_) | Role::Low | Role::High | Role::Se | Role::Ignore)) => role,
        _ if is_numeric && (!keys.is_empty() || is_unknown || labels::is_total(text)) => Role::Value(None),
        Some(Role::Measure) if by_content(&sample, index) == Some(Role::Age) => Role::Age,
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
    Column { keys: *keys, unit, is_unknown, is_numeric, ..Column::new(Some(index), heading, role) }
}

fn by_content(sample: &[RawCell], index: usize) -> Option<Role> {
    let mostly =
        |test: &dyn Fn(&str) -> bool| sample.iter().filter(|cell| test(cell.text)).count() * 2 > sample.len();
    Some(match () {
        () if mostly(&|text| labels::year(text).is_some()) && index < 4 => Role::Year,
        () if sample.iter().filter(|cell| is_number(**cell)).count() * 4 > sample.len() => return None,
        () if sample.iter().any(|cell| Cause::coverage_of(cell.text) != Coverage::Other) => Role::Cause,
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

/// What is said of one column of a wide table is said of the others like it.
fn apply_choices(columns: &mut [Column], mapping: &Mapping) {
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
    for (name, role) in &mapping.roles {
        meant(columns, name, matches!(role, Role::Value(_)))
            .into_iter()
            .for_each(|at| columns[at].role = role.clone());
    }
    for (name, unit) in &mapping.units {
        meant(columns, name, true)
            .into_iter()
            .for_each(|at| (columns[at].unit, columns[at].is_unit_chosen) = (Some(*unit), true));
    }
}
