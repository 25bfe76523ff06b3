//! Finds a table's headings, among titles and over any number of rows.

use std::collections::BTreeSet;
use std::ops::Range;

use super::choices::{HeadingLines, Mapping};
use super::context;
use super::marks::unflagged;
use super::roles::Role;
use crate::import::grid::Grid;
use crate::import::number::is_number;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::{AgeBand, Sex, fold};

const MOST_ROWS: usize = 6;
/// How far down a sheet its headings are looked for.
const MOST_TITLES: usize = 200;

/// The year, sex and age that a wide table's heading gives to its numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Keys {
    pub year: Option<i32>,
    pub sex: Option<Sex>,
    pub age: Option<AgeBand>,
}

impl Keys {
    pub fn of(text: &str) -> Self {
        let mut keys = Self { sex: labels::sex_in(&Words::of(text)), ..Self::default() };
        let mut rest = Vec::new();
        for word in text.split([' ', '_', ',', ':', '.', '(', ')', '\n', '*']).filter(|word| !word.is_empty())
        {
            let (words, has_digit) = (Words::of(word), word.contains(|c: char| c.is_ascii_digit()));
            let initial = word.get(..1).filter(|_| {
                word.as_bytes().get(1).is_some_and(u8::is_ascii_digit) && !word.as_bytes()[0].is_ascii_digit()
            });
            if let Some(year) = labels::year(word.trim_end_matches(['p', 'e', 'r'])) {
                keys.year = Some(year);
            } else if let Some(sex) =
                Sex::parse(word).filter(|_| !has_digit && (word.len() > 1 || !text.contains('/')))
            {
                keys.sex = keys.sex.or(Some(sex).filter(|_| word.len() == 1));
            } else if let Some(sex) = initial.and_then(Sex::parse) {
                keys.sex = Some(sex);
                rest.push(&word[1..]);
            } else {
                let is_name = matches!(
                    Role::recognise(word),
                    Some(Role::Value(_) | Role::Sex | Role::Age | Role::Year)
                );
                let is_filler =
                    [lexicon::TOTAL, lexicon::CORONARY, lexicon::MALE, lexicon::FEMALE, &["sexes"]]
                        .iter()
                        .any(|phrases| words.is(phrases));
                rest.extend((has_digit || !(is_name || is_filler)).then_some(word));
            }
        }
        Self { age: AgeBand::parse(&rest.join(" ")), ..keys }
    }

    pub fn or(self, other: Self) -> Self {
        Self { year: self.year.or(other.year), sex: self.sex.or(other.sex), age: self.age.or(other.age) }
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }
}

#[derive(Clone, Default, PartialEq)]
pub struct Heading {
    pub text: String,
    pub keys: Keys,
    /// What each row of headings has over the column.
    pub levels: Vec<String>,
    /// Only for a column that the table's layout gave, and that has no heading of its own.
    pub role: Option<Role>,
}

impl Heading {
    pub fn of(levels: Vec<String>) -> Self {
        let mut parts: Vec<_> = levels.iter().map(String::as_str).filter(|text| !text.is_empty()).collect();
        parts.dedup();
        let keys = parts.iter().fold(Keys::default(), |keys, part| Keys::of(part).or(keys));
        // Beside "Men", the word "Sex" says nothing more.
        parts.retain(|part| {
            keys.is_empty()
                || !Keys::of(part).is_empty()
                || !Role::recognise(part).is_some_and(|role| role.is_label())
        });
        Self { text: parts.join(" "), keys, levels, role: None }
    }
}

/// The headings that the user has pointed to: by their lines, or by naming several of them.
pub fn chosen(grid: &Grid, mapping: &Mapping) -> Option<Range<usize>> {
    if let Some(HeadingLines(first, last)) = mapping.headings {
        let above = |line: u32| (0..grid.len()).take_while(|&row| grid.line(row) <= line).count();
        return Some(above(first.saturating_sub(1))..above(last));
    }
    let names: BTreeSet<_> = mapping.columns().map(|name| fold(name)).collect();
    let named = |row: usize| grid.filled(row).map(fold).collect::<BTreeSet<_>>().intersection(&names).count();
    let row = (0..grid.len().min(MOST_TITLES)).find(|&row| names.len() > 1 && named(row) > 1)?;
    Some(around(grid, row, 0))
}

/// For a table in which no word is known: the last row of words above two rows of numbers.
pub fn by_shape(grid: &Grid) -> Option<Range<usize>> {
    let is_of_words = |row: usize| {
        grid.filled(row).count() > 1
            && !grid
                .filled(row)
                .any(|text| is_bare_number(text) && text.contains(|c: char| c.is_ascii_digit()))
    };
    let is_under = |row: usize, heading: usize| {
        has_numbers(grid, row) && (2..=grid.width(heading)).contains(&grid.width(row))
    };
    let row = (0..grid.len().min(MOST_TITLES)).find(|&row| {
        is_of_words(row) && is_under(row + 1, row) && (row + 2 == grid.len() || is_under(row + 2, row))
    })?;
    Some(around(grid, row, 0))
}

/// Whether some rows of like width hold numbers, as no prose does.
pub fn is_like_a_table(grid: &Grid) -> bool {
    let is_like_next = |row: &usize| {
        grid.width(*row) > 1
            && grid.width(*row) == grid.width(row + 1)
            && has_numbers(grid, *row)
            && has_numbers(grid, row + 1)
    };
    (0..grid.len().min(MOST_TITLES)).filter(is_like_next).count() > 1
}

/// The rows of the first headings at or below a row.
pub fn find(grid: &Grid, from: usize) -> Option<Range<usize>> {
    let is_followed_by_numbers =
        |row: &usize| (row + 1..grid.len().min(row + 40)).any(|row| has_numbers(grid, row));
    let scored = (from..grid.len().min(from + MOST_TITLES))
        .filter(is_followed_by_numbers)
        .map(|row| (score(grid, row), row));
    let scored: Vec<_> = scored.filter(|&(score, row)| score >= 2 && !is_setting(grid, row)).collect();
    // A title or a row of data can score too, but not half as well as the headings.
    let top = scored.iter().map(|(score, _)| *score).max()?;
    let is_near_data = |row: usize| {
        (row + 1..grid.len().min(row + MOST_ROWS))
            .any(|row| has_numbers(grid, row) && !is_heading_row(grid, row))
    };
    let first = scored
        .iter()
        .find(|&&(score, row)| 2 * score > top && is_near_data(row))
        .or(scored.iter().find(|(score, _)| *score == top))?
        .1;
    let next = first + 1..first + MOST_ROWS;
    let is_rival = |&&(_, row): &&(usize, usize)| {
        row == first
            || (next.contains(&row)
                && !(first + 1..row).any(|row| has_numbers(grid, row) && !is_heading_row(grid, row)))
    };
    let best = scored.iter().rev().filter(is_rival).max_by_key(|(score, _)| *score)?.1;
    Some(around(grid, best, from))
}

/// Widens one row of headings to those above and below it.
pub fn around(grid: &Grid, row: usize, from: usize) -> Range<usize> {
    let above = (from..row)
        .rev()
        .take(MOST_ROWS)
        .take_while(|&row| is_heading_row(grid, row) && !is_setting(grid, row))
        .count();
    let below = (row + 1..grid.len())
        .take(MOST_ROWS)
        .take_while(|&row| {
            is_heading_row(grid, row)
                && (grid.filled(row).count() > 1 || row + 1 < grid.len() && is_heading_row(grid, row + 1))
        })
        .count();
    row - above..row + below + 1
}

fn has_numbers(grid: &Grid, row: usize) -> bool {
    (0..grid.width(row)).any(|column| is_number(unflagged(grid.cell(row, column))))
}

/// A name and its value, such as `Sex, Males`.
pub fn is_setting(grid: &Grid, row: usize) -> bool {
    let (name, value) = (grid.cell(row, 0).text, grid.cell(row, 1).text);
    let is_pair = grid.width(row) == 2 && !name.is_empty();
    let is_narrower = || (row + 1..grid.len().min(row + MOST_TITLES / 10)).any(|below| grid.width(below) > 2);
    let is_sound = |row: usize| {
        grid.width(row) == 2
            && context::setting(&format!("{}: {}", grid.cell(row, 0).text, grid.cell(row, 1).text)).is_some()
    };
    let heads_numbers = has_numbers(grid, row + 1) && grid.width(row + 1) == 2 && !is_sound(row + 1);
    name.ends_with(':')
        || (is_sound(row) && !heads_numbers)
        || (is_pair && !matches!(Role::recognise(value), Some(Role::Value(_))) && is_narrower())
}

/// A row of labels for columns, which may span them: no figures, and nothing that keys a row of data.
fn is_heading_row(grid: &Grid, row: usize) -> bool {
    let is_label = |text: &str| !is_bare_number(text) && text.len() < 120;
    let is_known =
        |text: &str| Role::recognise(text).is_some() || !Keys::of(text).is_empty() || labels::is_total(text);
    let first = grid.cell(row, 0).text;
    let starts_as_data = !Keys::of(first).is_empty() || (labels::is_total(first) && has_numbers(grid, row));
    grid.width(row) > 1
        && grid.filled(row).all(is_label)
        && (grid.texts(row).skip(1).any(is_known)
            || (grid.texts(row).skip(1).filter(|text| !text.is_empty()).count() > 1
                && (first.is_empty() || !has_numbers(grid, row))))
        && !starts_as_data
        && (first.is_empty() || Role::recognise(first).is_some_and(|role| role.is_label()))
}

/// Each column's heading. One that spans columns has its text in the first only.
pub fn read(grid: &Grid, rows: &Range<usize>) -> Vec<Heading> {
    let mut spanning = vec![""; rows.len()];
    let heading = |column| {
        let texts: Vec<_> = rows.clone().map(|row| grid.cell(row, column).text).collect();
        let lowest = texts.iter().rposition(|text| !text.is_empty()).unwrap_or(0);
        for (level, text) in texts.iter().enumerate() {
            let is_spanned = text.is_empty()
                && level < lowest
                && column > 0
                && !Role::recognise(texts[lowest])
                    .is_some_and(|role| role.is_label() && Keys::of(texts[lowest]).is_empty());
            spanning[level] = if is_spanned { spanning[level] } else { text };
        }
        Heading::of(spanning.iter().map(|text| text.to_string()).collect())
    };
    let widest = if rows.is_empty() { rows.end..rows.end + MOST_TITLES } else { rows.clone() };
    (0..widest.map(|row| grid.width(row)).max().unwrap_or(0)).map(heading).collect()
}

fn is_bare_number(text: &str) -> bool {
    labels::year(text).is_none() && !text.contains(|c: char| c.is_alphabetic() || "-–+<>%".contains(c))
}

/// How many of a row's cells read as headings.
pub fn score(grid: &Grid, row: usize) -> usize {
    let cells = || grid.filled(row).take(500).filter(|text| text.len() < 120);
    let named = cells().filter(|text| Role::recognise(text).is_some() && Keys::of(text).is_empty()).count();
    let keyed: Vec<_> = cells().filter(|text| !is_bare_number(text)).map(Keys::of).collect();
    let numbers: Vec<u32> = cells().filter_map(|text| text.parse().ok()).collect();
    let is_run = numbers.len() > 9 && numbers.windows(2).all(|pair| pair[0].checked_add(1) == Some(pair[1]));
    let ages = keyed.iter().filter_map(|keys| keys.age).collect::<BTreeSet<_>>().len();
    if !is_run
        && ages < 3
        && cells().any(|text| is_bare_number(text) && text.contains(|c: char| c.is_ascii_digit()))
    {
        return 0;
    }
    // A row of data names one year, sex and age; only a heading names several of a kind.
    let several = |count: usize| if count > 1 { count } else { 0 };
    let first = grid.cell(row, 0).text;
    // Two counts can look like years, so years alone make a heading only of a row that starts like one.
    let is_titled = named > 0 || first.is_empty();
    let years =
        if is_titled { keyed.iter().filter_map(|keys| keys.year).collect::<BTreeSet<_>>().len() } else { 0 };
    let sexes = Sex::BOTH.iter().filter(|sex| keyed.iter().any(|keys| keys.sex == Some(**sex))).count();

    let headed = cells()
        .filter(|text| {
            matches!(Role::recognise(text), Some(Role::Value(Some(_)))) && !Keys::of(text).is_empty()
        })
        .count();
    let alone = usize::from(
        named == 1 && Role::recognise(first) == Some(Role::Age) && !keyed.iter().all(|keys| keys.is_empty()),
    );
    // A key's heading, and then names that are no known word, as of places, each over numbers.
    let is_over_numbers = |below: usize| {
        grid.width(below) == grid.width(row)
            && (1..grid.width(row)).all(|column| {
                is_number(grid.cell(below, column))
                    || !grid.cell(below, column).text.contains(char::is_alphabetic)
            })
            && has_numbers(grid, below)
    };
    let corner = named == 1
        && grid.width(row) > 1
        && Role::recognise(first).is_some_and(|role| role.is_label())
        && !has_numbers(grid, row)
        && (row + 1..row + 3).any(is_over_numbers);
    named
        + [
            usize::from(corner),
            several(years),
            several(sexes),
            several(ages),
            headed,
            alone,
            if is_run { numbers.len() } else { 0 },
        ]
        .into_iter()
        .max()
        .unwrap_or(0)
}
