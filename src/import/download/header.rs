//! Finds a download's headings, among titles and over one row or two.

use super::roles::Role;
use crate::import::grid::Grid;
use crate::import::labels::{self, Words};
use crate::import::number::is_number;
use crate::params::{AgeBand, Sex};

/// The year, sex and age that a wide table's heading, or a sheet's name, gives to its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Keys {
    pub year: Option<i32>,
    pub sex: Option<Sex>,
    pub age: Option<AgeBand>,
}

impl Keys {
    pub fn of(text: &str) -> Self {
        let mut keys = Self::default();
        let mut rest = Vec::new();
        for word in text.split([' ', '_', ',', ':', '.', '(', ')', '\n']).filter(|word| !word.is_empty()) {
            let has_digit = word.contains(|c: char| c.is_ascii_digit());
            let initial = word
                .get(..1)
                .filter(|_| word.as_bytes().get(1).is_some_and(u8::is_ascii_digit))
                .filter(|letter| letter.parse::<u8>().is_err());
            if let Some(year) = labels::year(word) {
                keys.year = Some(year);
            } else if let Some(sex) = Sex::parse(word).filter(|_| !has_digit) {
                keys.sex = Some(sex);
            } else if let Some(sex) = initial.and_then(Sex::parse) {
                keys.sex = Some(sex);
                rest.push(&word[1..]);
            } else if !matches!(Role::recognise(word), Some(Role::Value(_)))
                && !Words::of(word).is("persons|total|all|both|sexes|chd|ihd")
            {
                rest.push(word);
            }
        }
        Self { age: AgeBand::parse(&rest.join(" ")), ..keys }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

pub struct Header {
    pub first_row: usize,
    pub last_row: usize,
    pub headings: Vec<String>,
}

impl Header {
    pub fn find(grid: &Grid) -> Option<Self> {
        let has_numbers = |row: usize| (0..grid.width(row)).any(|column| is_number(grid.cell(row, column)));
        let is_followed_by_numbers = |row: &usize| (row + 1..grid.len().min(row + 40)).any(has_numbers);
        let scored =
            (0..grid.len().min(200)).rev().filter(is_followed_by_numbers).map(|row| (score(grid, row), row));
        let (_, best) = scored.filter(|(score, _)| *score >= 2).max_by_key(|(score, _)| *score)?;
        let is_label = |text: &str| {
            !is_bare_number(text)
                && (Role::recognise(text).is_some()
                    || !Keys::of(text).is_empty()
                    || Words::of(text).is_total())
        };
        let is_partner = |row: usize| {
            grid.width(row) > 1
                && grid.filled(row).all(is_label)
                && Keys::of(grid.cell(row, 0).text).is_empty()
                && score(grid, row) > 0
        };
        let spans = |row: usize| {
            grid.texts(row).skip(1).any(|text| {
                !Keys::of(text).is_empty() || matches!(Role::recognise(text), Some(Role::Value(_)))
            })
        };
        let is_setting = |row: usize| {
            grid.filled(row).count() == 2 && !grid.cell(row, 0).text.is_empty() && grid.width(row) == 2
        };
        let (first_row, last_row) = match best.checked_sub(1) {
            Some(above) if is_partner(above) && spans(above) && !is_setting(above) => (above, best),
            _ if is_partner(best + 1) && spans(best + 1) => (best, best + 1),
            _ => (best, best),
        };
        let mut above = "";
        let heading = |column| {
            let [upper, lower] = [first_row, last_row].map(|row| grid.cell(row, column).text);
            // A merged cell's text is in its first column only.
            above = if upper.is_empty() && !lower.is_empty() { above } else { upper };
            if first_row == last_row {
                lower.to_owned()
            } else {
                format!("{above} {lower}").trim().to_owned()
            }
        };
        Some(Self {
            first_row,
            last_row,
            headings: (0..grid.width(first_row).max(grid.width(last_row))).map(heading).collect(),
        })
    }
}

fn is_bare_number(text: &str) -> bool {
    labels::year(text).is_none() && !text.contains(|c: char| c.is_alphabetic() || "-–+<>".contains(c))
}

/// How many of a row's cells read as headings.
fn score(grid: &Grid, row: usize) -> usize {
    let cells = || grid.filled(row).take(500).filter(|text| text.len() < 120);
    let named = cells().filter(|text| Role::recognise(text).is_some() && Keys::of(text).is_empty()).count();
    let keyed: Vec<_> = cells().filter(|text| !is_bare_number(text)).map(Keys::of).collect();
    let numbers: Vec<u32> = cells().filter_map(|text| text.parse().ok()).collect();
    // A row of data names one year, sex and age; only a heading names several of a kind.
    let several = |count: usize| if count > 1 { count } else { 0 };
    let has_other_numbers = numbers.iter().any(|number| !(1800..=2300).contains(number));
    let years: Vec<_> = keyed.iter().filter_map(|keys| keys.year).collect();
    let years =
        if years.iter().any(|year| *year != years[0]) && !has_other_numbers { years.len() } else { 0 };
    let sexes =
        if Sex::BOTH.iter().all(|sex| keyed.iter().any(|keys| keys.sex == Some(*sex))) { 2 } else { 0 };
    let ages: std::collections::BTreeSet<_> = keyed.iter().filter_map(|keys| keys.age).collect();
    let single_ages =
        if numbers.len() > 9 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1])) {
            numbers.len()
        } else {
            0
        };
    let is_titled = Role::recognise(grid.cell(row, 0).text).is_some() || grid.cell(row, 0).text.is_empty();
    // Two counts can look like years, so years alone make a heading only of a row that starts like one.
    let years = if is_titled || named > 0 { years } else { 0 };
    let headed = cells()
        .filter(|text| {
            matches!(Role::recognise(text), Some(Role::Value(Some(_)))) && !Keys::of(text).is_empty()
        })
        .count();
    named + years.max(sexes).max(several(ages.len())).max(single_ages).max(headed)
}
