//! Labels for years, sexes and ages.

use super::grid::{RawCell, Stored};
use super::lexicon;
use super::words::{Words, narrowed};
use crate::params::{AgeBand, Name, Sex};
use crate::problem::Problem;

/// Milligrams a decilitre of cholesterol in one millimole a litre.
pub const MG_PER_MMOL: f64 = 38.67;
const YEARS: std::ops::RangeInclusive<i32> = 1800..=2300;

pub fn is_total(text: &str) -> bool {
    let words = Words::of(text);
    let opens_as_total = matches!(words.iter().next(), Some("all" | "total")) && !words.has(&["other*"]);
    words.is(lexicon::TOTAL)
        || ((opens_as_total || words.has(lexicon::IN_ALL)) && !text.contains(|c: char| c.is_ascii_digit()))
}

/// A label that is a year and nothing else.
pub fn year(text: &str) -> Option<i32> {
    let digits = text
        .trim_start_matches(['Y', 'y', 'X', 'x'])
        .trim_end_matches(".0")
        .trim_end_matches(",0")
        .trim_end_matches(['年', '년']);
    digits
        .replace([',', '.', ' ', '\u{a0}', '\u{202f}', '\''], "")
        .parse()
        .ok()
        .filter(|year| YEARS.contains(year))
}

/// The years that some text mentions. A span such as 2019/20 gives two.
pub fn years_in(text: &str) -> Vec<i32> {
    if text.starts_with(['-', '−', '–']) && year(text.trim_start_matches(['-', '−', '–'])).is_some()
        || Words::of(text).ends_with(&["bc|bce"])
    {
        return Vec::new();
    }
    let mut years: Vec<i32> = Vec::new();
    let runs: Vec<_> = text.split(|c: char| !c.is_ascii_digit()).collect();
    for (index, run) in runs.iter().enumerate() {
        let Some(year) = run.parse().ok().filter(|year| run.len() == 4 && YEARS.contains(year)) else {
            continue;
        };
        let is_date = runs.get(index + 2).is_some_and(|day| !day.is_empty());
        let end = runs
            .get(index + 1)
            .filter(|end| end.len() == 2 && !is_date)
            .and_then(|end| end.parse::<i32>().ok());
        years.extend(
            [
                Some(year),
                end.map(|end| year / 100 * 100 + end).filter(|end| (year + 1..year + 11).contains(end)),
            ]
            .into_iter()
            .flatten(),
        );
    }
    years.dedup();
    years
}

/// A label that names one year, such as `2024 (provisional)` or `1 January 2020`.
pub fn single_year(text: &str) -> Option<i32> {
    year(text).or_else(|| if let [year] = years_in(text)[..] { Some(year) } else { None })
}

/// The one sex that some words name.
pub fn sex_in(words: &Words) -> Option<Sex> {
    match (words.has(lexicon::MALE), words.has(lexicon::FEMALE)) {
        (true, false) => Some(Sex::Male),
        (false, true) => Some(Sex::Female),
        _ => None,
    }
}

/// `None` stands for both sexes.
pub fn sex(text: &str) -> Result<Option<Sex>, Problem> {
    let words = Words::of(text);
    match Sex::parse(text.trim_end_matches(".0"))
        .or_else(|| sex_in(&words).filter(|_| words.iter().count() <= 3))
    {
        None if !text.is_empty() && !is_total(text) => Err(Problem::new(
            format!("\"{text}\" is not a sex"),
            "Write male or female, or leave it blank for both.",
        )),
        sex => Ok(sex),
    }
}

/// `None` stands for all ages.
pub fn age(cell: RawCell) -> Result<Option<AgeBand>, Problem> {
    let (text, words) = (&*narrowed(cell.text), Words::of(cell.text));
    // Some publishers repeat the heading in each label: "Age at time of death, 55 to 59 years".
    let bare = text
        .split_once([',', ':'])
        .filter(|(heading, _)| Words::of(heading).has(lexicon::AGE))
        .map_or(text, |(_, rest)| rest);
    let is_date = cell.stored == Stored::Date
        || words.has(lexicon::MONTHS)
        || (text.contains('/') || words.iter().count() >= 3)
            && words.iter().all(|word| word.parse::<u32>().is_ok())
        || text.parse::<u32>().is_ok_and(|serial| (10_000..60_000).contains(&serial));
    match AgeBand::parse(bare.trim_end_matches(".0").trim_end_matches(['*', '†'])) {
        Some(band) => Ok(Some(band)),
        None if text.is_empty() || is_total(bare) => Ok(None),
        None if is_date => Err(Problem::new(
            format!("the age \"{text}\" looks like a date: a spreadsheet has probably converted an age band"),
            "Use the original file, or format the column as text and type the band again.",
        )),
        None => Err(Problem::new(format!("\"{text}\" is not an age band"), "Write it as 55-64 or 85+.")),
    }
}

/// What to multiply a level by to bring it to the unit that the presets use for a lipid.
pub fn lipid_scale(factor: &Name, unit: &Words) -> f64 {
    match factor.unit() {
        Some("mmol/L") if unit.has(lexicon::MG_PER_DL) => 1.0 / MG_PER_MMOL,
        Some("mg/dL") if unit.has(&["mmol*"]) => MG_PER_MMOL,
        _ => 1.0,
    }
}
