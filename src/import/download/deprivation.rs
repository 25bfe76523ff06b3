//! Which end of some strata is the most deprived. Publishers number them both ways.

use std::collections::{BTreeMap, BTreeSet};

use super::choices::Choices;
use super::findings::Import;
use super::plausibility::Misgiving;
use super::quantity::Quantity;
use super::roles::Role;
use super::row_keys::{Meaning, RowKeys};
use super::sheet::Sheet;
use super::years::Observed;
use crate::import::lexicon::{LEAST_DEPRIVED, MOST_DEPRIVED, STRATUM};
use crate::import::words::Words;
use crate::params::{Basis, Key, Name, Parameter, Row, Scope, strata};
use crate::problem::{Problem, Problems, list};

/// The rates at the two ends must differ by this much, and by more than chance, to say anything.
const CLEAR_RATIO: f64 = 1.1;

/// The first stratum or the last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Extreme {
    First,
    Last,
}

impl Extreme {
    fn other(self) -> Self {
        if self == Self::First { Self::Last } else { Self::First }
    }

    fn of(self, order: &[Name]) -> &Name {
        &order[if self == Self::First { 0 } else { order.len() - 1 }]
    }
}

fn number(label: &str) -> Option<usize> {
    label.split(|c: char| !c.is_ascii_digit()).find_map(|digits| digits.parse().ok())
}

/// By their numbers if each has its own, and otherwise as the file has them.
fn in_order(sheet: &Sheet, rows: &[Row]) -> Vec<Name> {
    let (keys, read) =
        (RowKeys::of(sheet), rows.iter().map(|row| &row.scope.stratum).collect::<BTreeSet<_>>());
    let mut order = Vec::new();
    for position in 0..sheet.frame.rows.len() {
        if let Meaning::Is(name) = keys.strata.at(sheet, position)
            && !name.is_blank()
            && read.contains(&name)
            && !order.contains(&name)
        {
            order.push(name);
        }
    }
    if order.iter().filter_map(|name| number(name.as_str())).collect::<BTreeSet<_>>().len() == order.len() {
        order.sort_by_key(|name| number(name.as_str()));
    }
    order
}

/// The end that some words such as "1 = most deprived" or "least deprived is 1" call the most deprived.
fn in_words(line: &str, order: &[Name]) -> Option<Extreme> {
    let (words, spoken) = (Words::of(line), [MOST_DEPRIVED, LEAST_DEPRIVED].concat());
    let words: Vec<_> = words.iter().collect();
    let opens = |at: &usize| {
        spoken
            .iter()
            .flat_map(|row| row.split('|'))
            .any(|phrase| words[*at..].iter().copied().take(phrase.split(' ').count()).eq(phrase.split(' ')))
    };
    let at = (0..words.len()).find(opens)?;
    let end = |word: &&str| {
        [Extreme::First, Extreme::Last].into_iter().find(|end| {
            word.len() < 4 && number(word).is_some() && number(word) == number(end.of(order).as_str())
        })
    };
    let near = words[..at].iter().rev().take(5).chain(words[at..].iter().take(6)).find_map(end)?;
    Some(if Words::of(&words[at..(at + 2).min(words.len())].join(" ")).has(MOST_DEPRIVED) {
        near
    } else {
        near.other()
    })
}

/// By its labels, its heading or its notes.
fn stated(sheet: &Sheet, heading: &str, order: &[Name]) -> Option<Extreme> {
    let by_label = [Extreme::First, Extreme::Last].into_iter().find(|end| {
        Words::of(end.of(order).as_str()).has(MOST_DEPRIVED)
            || Words::of(end.other().of(order).as_str()).has(LEAST_DEPRIVED)
    });
    by_label.or_else(|| {
        [heading]
            .into_iter()
            .chain(sheet.frame.remarks.iter().map(String::as_str))
            .find_map(|line| in_words(line, order))
    })
}

/// The end whose death rates are clearly higher, at the same sex, age and year.
fn by_rates(rows: &[Row], order: &[Name]) -> Option<Extreme> {
    let mut cells: BTreeMap<_, [[f64; 2]; 2]> = BTreeMap::new();
    for row in rows {
        let end = [Extreme::First, Extreme::Last].iter().position(|end| *end.of(order) == row.scope.stratum);
        if let Some((end, count)) = end
            .zip([Parameter::Deaths, Parameter::Population].iter().position(|own| *own == row.key.parameter))
        {
            cells.entry((row.key.period, row.scope.sex, row.scope.age)).or_insert([[f64::NAN; 2]; 2])[end]
                [count] = row.value;
        }
    }
    // Mantel and Haenszel's ratio of rates.
    let (mut first, mut last, mut deaths) = (0.0, 0.0, 0.0);
    for [[a, people_a], [b, people_b]] in
        cells.into_values().filter(|cell| (cell[0][0] + cell[1][0] + cell[0][1] / cell[1][1]).is_finite())
    {
        (first, last, deaths) = (
            first + a * people_b / (people_a + people_b),
            last + b * people_a / (people_a + people_b),
            deaths + a + b,
        );
    }
    let difference = libm::log(first / last);
    (difference.abs() > libm::log(CLEAR_RATIO).max(4.0 / deaths.sqrt())).then_some(if difference > 0.0 {
        Extreme::First
    } else {
        Extreme::Last
    })
}

/// Rows of `stratum_rank`, wherever the strata's own names would not put them from least to most deprived.
pub fn ranks(
    observed: &[Observed],
    rows: &[Row],
    choices: &Choices,
    found: &mut Import,
) -> Result<Vec<Row>, Problems> {
    let with_strata = observed.iter().filter_map(|(sheet, _)| {
        Some((*sheet, sheet.columns[sheet.with_role(&Role::Stratum).next()?].heading.as_str()))
    });
    let sheets: Vec<_> = with_strata
        .map(|(sheet, heading)| (sheet, heading, in_order(sheet, rows)))
        .filter(|(.., order)| order.len() > 1)
        .collect();
    let Some((_, heading, order)) = sheets.iter().max_by_key(|(.., order)| order.len()) else {
        return match &choices.most_deprived {
            Some(_) => Err(Problem::new(
                "the files have no strata, so none is the most deprived",
                "Say which column holds them.",
            )
            .into()),
            None => Ok(Vec::new()),
        };
    };
    let said: BTreeMap<_, _> = sheets
        .iter()
        .filter_map(|(sheet, heading, own)| Some((stated(sheet, heading, own)?, &sheet.name)))
        .collect();
    if said.len() > 1 {
        return Err(Problem::new(
            format!("{} number their strata in opposite directions", list(said.values())),
            "Renumber one of them.",
        )
        .into());
    }
    let is_numbered = order.iter().all(|name| strata::numbered(name).is_some());
    let is_of_deprivation = Words::of(heading).has(STRATUM) || Words::of(order[0].as_str()).has(STRATUM);
    if !(is_numbered
        || !said.is_empty()
        || choices.most_deprived.is_some()
        || (is_of_deprivation && order.iter().all(|name| number(name.as_str()).is_some())))
    {
        return Ok(Vec::new());
    }
    found.strata_ends = Some([Extreme::First, Extreme::Last].map(|end| end.of(order).to_string()));
    let chosen = choices.most_deprived.as_deref().map(|name| chosen_end(name, order)).transpose()?;
    let is_british_index = Words::of(heading).has(&["imd*|simd*|wimd*|multiple deprivation"]);
    let end = settled(chosen, said.into_keys().next(), by_rates(rows, order), is_british_index, order, found);
    let mut ranked = order.clone();
    if end == Extreme::First {
        ranked.reverse();
    }
    let row = |(stratum, rank): (Name, u32)| {
        Row::new(
            Key::of(Parameter::StratumRank),
            Scope { stratum, ..Scope::ALL },
            rank.into(),
            Basis::User,
            "Settled on import",
        )
    };
    let is_needed = end == Extreme::First || !is_numbered || chosen.is_some();
    Ok(ranked.into_iter().zip(1..).filter(|_| is_needed).map(row).collect())
}

fn chosen_end(name: &str, order: &[Name]) -> Result<Extreme, Problem> {
    let ends = [Extreme::First, Extreme::Last];
    let is_it = |end: &Extreme| {
        *end.of(order) == Name::new(name)
            || number(name).is_some_and(|own| Some(own) == number(end.of(order).as_str()))
    };
    ends.into_iter().find(is_it).ok_or_else(|| {
        Problem::new(
            format!("{name} is neither the first stratum nor the last"),
            format!("Choose {} or {}.", ends[0].of(order), ends[1].of(order)),
        )
    })
}

/// The user's word comes first, then the file's, then the death rates, and then custom.
fn settled(
    chosen: Option<Extreme>,
    said: Option<Extreme>,
    by_rates: Option<Extreme>,
    is_british_index: bool,
    order: &[Name],
    found: &mut Import,
) -> Extreme {
    let mut doubt =
        |text: String| found.misgivings.push(Misgiving { text, about: Quantity::Population, is_firm: false });
    let Some(end) = chosen.or(said) else {
        let (end, why) = match by_rates {
            Some(end) => (end, "its death rates are the higher"),
            None if is_british_index => (Extreme::First, "the British indices are numbered so"),
            None => (Extreme::Last, "there are no death rates to go by"),
        };
        doubt(format!(
            "the files do not say which stratum is the most deprived. It is taken to be {}, and not {}, since {why}",
            end.of(order),
            end.other().of(order)
        ));
        return end;
    };
    if by_rates == Some(end.other()) {
        doubt(format!(
            "{} is said to be the most deprived, but death rates are higher in {}",
            end.of(order),
            end.other().of(order)
        ));
    }
    found.notes.remark(format!(
        "{} is the most deprived and {} the least, as {}.",
        end.of(order),
        end.other().of(order),
        if chosen.is_some() { "you say" } else { "the file says" }
    ));
    end
}
