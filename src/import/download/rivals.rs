//! Of several columns that seem to say one thing, which is believed.

use std::collections::{BTreeSet, HashSet};

use super::causes::Cause;
use super::codes::Codes;
use super::column::Column;
use super::frame::Frame;
use super::marks::with_limits;
use super::publishers::Publisher;
use super::quantity::Quantity;
use super::roles::Role;
use crate::import::grid::RawCell;
use crate::import::number::is_number;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::AgeBand;

pub fn settle(frame: &Frame, columns: &mut [Column]) {
    drop_other_measurements(columns);
    drop_years_of_birth(frame, columns);
    drop_twins(frame, columns);
    drop_lookalikes(frame, columns);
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
            let sample = frame.sample(column.index.unwrap_or(0));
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
        if column.ends_limits() {
            owner_is_used = column.is_value();
        } else if column.is_spread() && !owner_is_used {
            column.role = Role::Ignore;
        }
    }
}

/// A year that falls by one as age rises by one is the year of birth, whatever it is called.
fn drop_years_of_birth(frame: &Frame, columns: &mut [Column]) {
    let Some(ages) = columns.iter().find(|column| column.role == Role::Age).and_then(|column| column.index)
    else {
        return;
    };
    for column in columns.iter_mut().filter(|column| column.role == Role::Year) {
        let born = |position| {
            let age =
                AgeBand::parse(frame.cell(position, ages).text).filter(|band| band.first == band.last)?;
            let year = labels::year(frame.cell(position, column.index?).text)?;
            Some((year, year + i32::from(age.first)))
        };
        let (years, sums): (BTreeSet<_>, BTreeSet<_>) =
            (0..frame.rows.len().min(1000)).filter_map(born).unzip();
        if years.len() > 2 && 2 * sums.len() < years.len() {
            column.role = Role::Ignore;
        }
    }
}

/// Some columns only look as if they said what another says.
fn drop_lookalikes(frame: &Frame, columns: &mut [Column]) {
    let sample = |column: &Column| frame.sample(column.index.unwrap_or(0));
    let is_named_measure = |column: &Column| {
        column.role == Role::Measure && Role::recognise(&column.heading) == Some(Role::Measure)
    };
    let is_for_display = |column: &Column| {
        column.is_value()
            && column.keys.is_empty()
            && sample(column).into_iter().any(|cell| with_limits(cell).is_some())
    };
    let has_measure = columns.iter().any(is_named_measure);
    let has_bare_value =
        columns.iter().any(|column| column.role == Role::Value(None) && !is_for_display(column));
    for column in columns {
        // Beside a measure, "All Population" says whom it is about.
        let says_whom = || {
            sample(column).iter().all(|cell| {
                Quantity::recognise(cell.text).is_none_or(|quantity| quantity == Quantity::Population)
            })
        };
        if has_measure && column.role == Role::Measure && !is_named_measure(column) && says_whom() {
            column.role = Role::Choose;
        } else if has_bare_value && column.role == Role::Value(None) && is_for_display(column) {
            column.role = Role::Ignore;
        }
    }
}

/// Of several columns of causes the finest decides, with any codes that stand beside it.
pub fn settle_causes(frame: &Frame, publisher: &Publisher, columns: &mut [Column]) {
    let about_causes = |column: &usize| {
        columns[*column].role == Role::Cause
            || Role::recognise(&columns[*column].heading) == Some(Role::Cause)
            || Words::of(&columns[*column].heading).ends_with(&["code"])
    };
    let described: Vec<_> = (0..columns.len())
        .filter(|_| columns.iter().any(|column| column.role == Role::Cause))
        .filter(about_causes)
        .map(|column| {
            let texts: HashSet<_> =
                (0..frame.rows.len()).map(|position| frame.cell(position, column).text).collect();
            let reads_icd_9 = columns[column].role == Role::Cause
                || Role::recognise(&columns[column].heading) == Some(Role::Cause);
            let reads_icd_9 = reads_icd_9 && !Words::of(&columns[column].heading).has(&["id"]);
            let is_coded =
                2 * texts.iter().filter(|text| Codes::of(text, reads_icd_9).is_some()).count() >= texts.len();
            (
                column,
                texts.iter().any(|text| Cause::new(text, "", reads_icd_9).is_coronary()),
                is_coded,
                texts.len(),
            )
        })
        .collect();
    let codes_for = |column: usize, count: usize| {
        let fits = |&&(other, has_coronary, is_coded, own): &&(usize, bool, bool, usize)| {
            other != column && has_coronary && is_coded && 10 * own >= 9 * count && own <= 2 * count
        };
        described
            .iter()
            .filter(fits)
            .min_by_key(|(other, .., own)| (own.abs_diff(count), other.abs_diff(column)))
            .map(|(other, ..)| *other)
    };
    let causes = described.iter().rev().filter(|(column, ..)| columns[*column].role == Role::Cause);
    let finest = causes.max_by_key(|&&(column, has_coronary, is_coded, count)| {
        (has_coronary || codes_for(column, count).is_some(), count, !is_coded)
    });
    let Some(&(finest, .., count)) = finest else { return };
    let list =
        publisher.cause_list.and_then(|name| columns.iter().position(|column| column.answers_to(name)));
    let companion = list.or(codes_for(finest, count));
    for (index, column) in columns.iter_mut().enumerate().filter(|(_, column)| column.role == Role::Cause) {
        match index {
            _ if index == finest => column.companion = companion,
            _ if Some(index) == companion => column.role = Role::Ignore,
            _ => column.role = Role::Choose,
        }
    }
}
