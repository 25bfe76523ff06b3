//! Labels that a table's layout holds, made into columns: those across its headings, over its blocks or among its ages.

use std::collections::{BTreeSet, HashMap};

use super::causes::{Cause, Coverage};
use super::choices::Mapping;
use super::context::{self, Fact};
use super::frame::{Feed, Frame, Record};
use super::heading::{Heading, Keys};
use super::marks::are_numbers;
use super::place::Wanted;
use super::quantity::{Quantity, Unit};
use super::roles::Role;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::{AgeBand, fold};
use crate::places::Territory;

/// Columns under the same labels, each with its heading and its place in the sheet.
type Siblings = (Vec<String>, Vec<(Heading, usize)>);

const MOST_RECORDS: usize = 5_000_000;

pub fn unfold(frame: &mut Frame, mapping: &Mapping, place: Option<&Wanted>) {
    layers(frame);
    across(frame, mapping, place);
    titles(frame, place);
}

/// A sex among the ages opens a layer, and holds down to the next. So does a total, if the ages start again after it.
fn layers(frame: &mut Frame) {
    let text = |position: usize| frame.cell(position, 0).text;
    let is_sex = |text: &str| text.len() > 1 && matches!(labels::sex(text), Ok(Some(_)));
    let sample = if frame.width > 0 { frame.sample(0) } else { Vec::new() };
    if 2 * sample.iter().filter(|cell| AgeBand::parse(cell.text).is_some()).count() <= sample.len()
        || !(0..frame.rows.len().min(1000)).any(|position| is_sex(text(position)))
    {
        return;
    }
    let (mut seen, mut sex, mut sexes) = (BTreeSet::new(), context::both_sexes(), Vec::new());
    for position in 0..frame.rows.len() {
        let starts_again = position + 1 < frame.rows.len() && seen.contains(text(position + 1));
        if is_sex(text(position)) {
            sex = Fact { role: Role::Sex, value: text(position).to_owned() };
            seen.clear();
        } else if labels::is_total(text(position)) && starts_again {
            sex = context::both_sexes();
            seen.clear();
        } else if !labels::is_total(text(position)) {
            seen.insert(text(position));
        }
        sexes.push(sex.clone());
    }
    let (blocks, mut last) = (std::mem::take(&mut frame.blocks), None);
    for (record, sex) in frame.rows.iter_mut().zip(sexes) {
        if last.replace((record.block, sex.clone())) != Some((record.block, sex.clone())) {
            let mut block = blocks[record.block].clone();
            block.facts.insert(0, sex);
            frame.blocks.push(block);
        }
        record.block = frame.blocks.len() - 1;
    }
}

/// The number of columns that key the rows, before the first of figures.
fn stub(frame: &Frame, place: Option<&Wanted>) -> usize {
    let is_key = |&column: &usize| {
        let (text, sample) = (&frame.headings[column].text, frame.sample(column));
        let is_of_years = sample.iter().all(|cell| labels::year(cell.text).is_some());
        let names_one = Words::of(text).iter().any(|word| word.parse::<u8>().is_ok())
            || Cause::coverage_of(text) != Coverage::Other
            || place.is_some_and(|place| place.is(text));
        let is_alone = |role: &Role| {
            Role::recognise(frame.headings.get(column + 1).map_or("", |next| &next.text)).as_ref()
                != Some(role)
                || Words::of(text).has(lexicon::CODE)
        };
        let is_label = match Role::recognise(text) {
            Some(Role::Year | Role::Sex | Role::Age) => frame.headings[column].keys.is_empty(),
            Some(role) => {
                role.is_label() && !names_one && is_alone(&role) && Territory::named(text).is_none()
            }
            None => Words::of(text).has(lexicon::CODE),
        };
        !are_numbers(&sample) || is_of_years || is_label
    };
    (0..frame.width).take_while(is_key).count()
}

/// Whether a heading says nothing of what a number is, or of its year, sex or age.
fn is_a_name(part: &str) -> bool {
    let is_label = Role::recognise(part)
        .is_none_or(|role| matches!(role, Role::Place | Role::Cause | Role::Stratum | Role::Sum));
    !part.is_empty() && is_label && Keys::of(part).is_empty() && Unit::recognise(part).is_none()
}

/// The rows of headings that hold names alone, such as of places, causes or marital states.
fn levels_of_names(frame: &Frame, figures: &[usize]) -> Vec<usize> {
    let depth = frame.heading_rows.len();
    let is_told = |role| {
        frame.has_fact(&role)
            || frame.headings[..figures[0]]
                .iter()
                .any(|own| Role::recognise(&own.text).as_ref() == Some(&role))
    };
    let is_told = is_told(Role::Measure) || is_told(Role::Cause);
    let is_of_names = |&level: &usize| {
        let parts: BTreeSet<_> =
            figures.iter().map(|&column| frame.headings[column].levels[level].as_str()).collect();
        let names = parts.iter().filter(|part| is_a_name(part) && !labels::is_total(part)).count();
        let is_of_causes = parts.len() > 1
            && parts.iter().any(|part| Cause::coverage_of(part) != Coverage::Other)
            && parts.iter().all(|part| {
                Quantity::recognise(part).is_none() || Cause::new(part, "", false).codes.is_some()
            });
        let is_all_names = names > 0
            && parts
                .iter()
                .all(|part| is_a_name(part) || labels::is_total(part) || (part.is_empty() && names > 1));
        // Where no other row of headings says what the numbers are, the text round the table must.
        is_of_causes || (is_all_names && if depth > 1 { parts.len() > 1 } else { is_told })
    };
    (0..depth).filter(is_of_names).collect()
}

/// How many columns are in each set, if the same headings come again and again.
fn period(headings: &[Heading]) -> Option<usize> {
    let repeats = |&period: &usize| {
        headings.len().is_multiple_of(period)
            && headings.iter().zip(&headings[period..]).all(|(a, b)| a.text == b.text)
    };
    (1..=headings.len() / 2).find(repeats).filter(|_| headings.iter().any(|heading| !heading.text.is_empty()))
}

/// Turns each group of columns into rows of its own, with the names over it in further columns.
fn across(frame: &mut Frame, mapping: &Mapping, place: Option<&Wanted>) {
    let stub = stub(frame, place);
    let figures: Vec<_> = (stub..frame.width).filter(|&column| are_numbers(&frame.sample(column))).collect();
    let is_spoken_of =
        |&column: &usize| mapping.columns().any(|name| fold(name) == fold(&frame.headings[column].text));
    if figures.is_empty() {
        return;
    }
    let levels = if figures.iter().any(is_spoken_of) && frame.heading_rows.len() == 1 {
        Vec::new()
    } else {
        levels_of_names(frame, &figures)
    };
    let period = period(&frame.headings[stub..]);
    if levels.is_empty() && period.is_none() {
        return;
    }
    let mut groups: Vec<Siblings> = Vec::new();
    let mut by_names = HashMap::new();
    for (column, heading) in frame.headings.iter().enumerate().skip(stub) {
        let names: Vec<_> = match period.filter(|_| levels.is_empty()) {
            Some(period) => vec![format!("Set {}", (column - stub) / period + 1)],
            None => levels.iter().map(|&level| heading.levels[level].clone()).collect(),
        };
        if names.iter().all(String::is_empty) {
            continue;
        }
        let rest = heading.levels.iter().enumerate().filter(|(level, _)| !levels.contains(level));
        let rest = Some(Heading::of(rest.map(|(_, part)| part.clone()).collect()))
            .filter(|rest| !rest.text.is_empty());
        let group = *by_names.entry(names.clone()).or_insert_with(|| {
            groups.push((names, Vec::new()));
            groups.len() - 1
        });
        groups[group].1.push((rest.unwrap_or_else(|| Heading::of(vec!["Value".to_owned()])), column));
    }
    if levels.is_empty() {
        let texts = |columns: &[(Heading, usize)]| {
            let of_row = |record: &Record| {
                columns
                    .iter()
                    .map(|(_, column)| frame.grid.cell(record.row, *column).text)
                    .collect::<Vec<_>>()
            };
            frame.rows.iter().map(of_row).collect::<Vec<_>>()
        };
        groups.dedup_by(|later, earlier| texts(&later.1) == texts(&earlier.1));
    }
    if groups.len() * frame.rows.len().max(frame.width) <= MOST_RECORDS {
        regroup(frame, stub, &groups, place);
    }
}

fn regroup(frame: &mut Frame, stub: usize, groups: &[Siblings], place: Option<&Wanted>) {
    frame.headings.truncate(stub);
    frame.feeds.truncate(stub);
    for level in 0..groups.first().map_or(0, |(names, _)| names.len()) {
        let names: Vec<_> = groups.iter().map(|(names, _)| names[level].clone()).collect();
        let is_one_place = groups.len() == 1 && names[0] != "Set 1";
        let role = if is_one_place { Role::Place } else { role_of(&names, frame, place) };
        let number = if level == 0 { String::new() } else { format!(" {}", level + 1) };
        frame.headings.push(Heading {
            text: format!("Headings{number}"),
            role: Some(role),
            ..Heading::default()
        });
        frame.feeds.push(Feed::Labels(names));
    }
    // A heading that a group has twice, such as a lower limit's, is two columns.
    let mut positions = HashMap::new();
    for (group, (_, columns)) in groups.iter().enumerate() {
        for (at, (heading, column)) in columns.iter().enumerate() {
            let earlier = columns[..at].iter().filter(|(other, _)| other.text == heading.text).count();
            let position = *positions.entry((&heading.text, earlier)).or_insert_with(|| {
                frame.headings.push(heading.clone());
                frame.feeds.push(Feed::Columns(vec![None; groups.len()]));
                frame.feeds.len() - 1
            });
            if let Feed::Columns(columns) = &mut frame.feeds[position] {
                columns[group] = Some(*column);
            }
        }
    }
    let rows = std::mem::take(&mut frame.rows);
    frame.rows = (0..groups.len())
        .flat_map(|group| rows.iter().map(move |&record| Record { group, ..record }))
        .collect();
}

fn titles(frame: &mut Frame, place: Option<&Wanted>) {
    let titles: BTreeSet<_> = frame.blocks.iter().map(|block| block.title.clone()).collect();
    if titles.len() > 1 {
        let role = role_of(&Vec::from_iter(titles), frame, place);
        frame.headings.push(Heading { text: "Title".to_owned(), role: Some(role), ..Heading::default() });
        frame.feeds.push(Feed::Title);
    }
}

/// What some names are. If nothing shows that, the user is asked for one wherever they tell numbers apart.
fn role_of(names: &[String], frame: &Frame, place: Option<&Wanted>) -> Role {
    let count = |test: &dyn Fn(&str) -> bool| names.iter().filter(|name| test(name)).count();
    let is_area_code = |name: &str| name.len() == 9 && name.bytes().skip(1).all(|byte| byte.is_ascii_digit());
    let is_of_strata = |name: &str| {
        [lexicon::STRATUM, lexicon::MOST_DEPRIVED, lexicon::LEAST_DEPRIVED]
            .iter()
            .any(|phrases| Words::of(name).has(phrases))
    };
    let is_of_deaths =
        count(&|name| Quantity::recognise(name).is_some_and(|quantity| quantity != Quantity::Deaths)) == 0;
    let is_from_nomis = frame.remarks.iter().any(|line| Words::of(line).has(&["nomis"]));
    match () {
        () if is_of_deaths && count(&|name| Cause::coverage_of(name) != Coverage::Other) > 0 => Role::Cause,
        () if count(&is_of_strata) > 1 => Role::Stratum,
        () if count(&|name| place.is_some_and(|place| place.is(name))) > 0 => Role::Place,
        () if 2 * count(&|name| {
            is_area_code(name) || (name.len() > 3 && Territory::named(name).is_some())
        }) > names.len() =>
        {
            Role::Place
        }
        () if is_from_nomis
            && !frame.has_fact(&Role::Place)
            && !frame.headings.iter().any(|own| Role::recognise(&own.text) == Some(Role::Place)) =>
        {
            Role::Place
        }
        () => Role::Choose,
    }
}
