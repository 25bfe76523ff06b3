//! The words that tables use for sexes, ages, totals and units.

use super::grid::{RawCell, Stored};
use crate::params::{AgeBand, Name, Sex};
use crate::problem::Problem;

/// Milligrams a decilitre of cholesterol in one millimole a litre.
pub const MG_PER_MMOL: f64 = 38.67;

/// Lower-case words and numbers, with a space around each.
pub struct Words(String);

impl Words {
    pub fn of(text: &str) -> Self {
        let lower = text.to_lowercase();
        let words: Vec<_> =
            lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        Self(format!(" {} ", words.join(" ")))
    }

    /// Whether one of the phrases, separated by `|`, is among the words. A final `*` matches any ending.
    pub fn has(&self, phrases: &str) -> bool {
        phrases.split('|').any(|phrase| {
            self.0.contains(
                &phrase.strip_suffix('*').map_or_else(|| format!(" {phrase} "), |stem| format!(" {stem}")),
            )
        })
    }

    /// Whether the words are exactly one of the phrases.
    pub fn is(&self, phrases: &str) -> bool {
        phrases.split('|').any(|phrase| phrase == self.0.trim())
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_whitespace()
    }

    pub fn is_total(&self) -> bool {
        self.is("t|both|persons|people|overall|sum|btsx|both sexes|male and female|males and females|men and women|age all|grand total|subtotal|all|total")
            || [" all ", " total "].iter().any(|start| self.0.starts_with(start) && !self.has("other*"))
    }

    pub fn is_unknown(&self) -> bool {
        self.has("unknown|not stated|unspecified|not specified|not reported|unk|ns")
    }
}

pub fn year(text: &str) -> Option<i32> {
    let digits = text.trim_start_matches(['Y', 'y', 'X', 'x']).trim_end_matches(".0").trim_end_matches(",0");
    digits
        .replace([',', '.', ' ', '\u{a0}', '\u{202f}', '\''], "")
        .parse()
        .ok()
        .filter(|year| (1800..=2300).contains(year))
}

/// `None` stands for both sexes.
pub fn sex(text: &str) -> Result<Option<Sex>, Problem> {
    match Sex::parse(text.trim_end_matches(".0")) {
        None if !text.is_empty() && !Words::of(text).is_total() => Err(Problem::new(
            format!("\"{text}\" is not a sex"),
            "Write male or female, or leave it blank for both.",
        )),
        sex => Ok(sex),
    }
}

/// `None` stands for all ages.
pub fn age(cell: RawCell) -> Result<Option<AgeBand>, Problem> {
    let (text, words) = (cell.text, Words::of(cell.text));
    let is_date = cell.stored == Stored::Date
        || words.has("jan*|feb*|mar*|apr*|may|mai|jun*|jul*|aug*|sep*|oct*|okt*|nov*|dec*|dez*")
        || (text.contains('/') || words.iter().count() >= 3)
            && words.iter().all(|word| word.parse::<u32>().is_ok())
        || text.parse::<u32>().is_ok_and(|serial| (10_000..60_000).contains(&serial));
    match AgeBand::parse(text.trim_end_matches(".0")) {
        Some(band) => Ok(Some(band)),
        None if text.is_empty() || words.is_total() => Ok(None),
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
        Some("mmol/L") if unit.has("mg dl|mgdl") => 1.0 / MG_PER_MMOL,
        Some("mg/dL") if unit.has("mmol*") => MG_PER_MMOL,
        _ => 1.0,
    }
}
