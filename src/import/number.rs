//! Numbers with either decimal mark, thousands separators and percent signs.

use serde::{Deserialize, Serialize};

use super::grid::{RawCell, Stored};
use super::words::narrowed;
use crate::problem::{Problem, ProblemKind};

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Decimal {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    pub value: f64,
    pub is_percent: bool,
}

/// The number that some text is under one convention.
fn parse(text: &str, decimal: Decimal) -> Option<Number> {
    let (mark, thousands) = if decimal == Decimal::Point { ('.', ',') } else { (',', '.') };
    let text = narrowed(text);
    let text = text.trim_start_matches('\'');
    let (text, is_percent) = text.strip_suffix('%').map_or((text, false), |rest| (rest.trim_end(), true));
    let (sign, text) =
        text.strip_prefix(['-', '−', '–']).map_or(("", text.trim_start_matches('+')), |rest| ("-", rest));
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once([mark, '·']).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split([thousands, ' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’']).collect();
    let is_grouped = match groups[..] {
        [_] => true,
        // Indian grouping has twos before the last three.
        [first, ref middle @ .., last] => {
            let is_even = [2, 3]
                .iter()
                .any(|&size| first.len() <= size && middle.iter().all(|group| group.len() == size));
            is_even && last.len() == 3 && !first.is_empty() && !first.starts_with('0')
        }
        [] => false,
    };
    let whole = groups.concat();
    if !is_grouped
        || whole.len() + fraction.len() == 0
        || !whole.bytes().chain(fraction.bytes()).all(|byte| byte.is_ascii_digit())
    {
        return None;
    }
    // Shifting the exponent makes 78.1% the very same number as 0.781.
    let exponent = i32::from(exponent.parse::<i16>().ok()?) - if is_percent { 2 } else { 0 };
    let value: f64 = format!("{sign}0{whole}.{fraction}e{exponent}").parse().ok()?;
    value.is_finite().then_some(Number { value, is_percent })
}

fn readings(cell: RawCell) -> [Option<Number>; 2] {
    let is_plain = matches!(cell.stored, Stored::Number | Stored::Percent | Stored::Merged)
        || (cell.text.len() < 16 && cell.text.bytes().all(|byte| byte.is_ascii_digit()));
    match cell.text.parse::<f64>() {
        _ if cell.stored == Stored::Date => [None; 2],
        Ok(value) if is_plain && value.is_finite() => {
            [Some(Number { value, is_percent: cell.stored == Stored::Percent }); 2]
        }
        _ => [Decimal::Point, Decimal::Comma].map(|decimal| parse(cell.text, decimal)),
    }
}

pub fn is_number(cell: RawCell) -> bool {
    readings(cell) != [None; 2]
}

/// Reads one number typed into a field.
pub fn parse_typed(text: &str) -> Result<f64, Problem> {
    Convention::default()
        .read(RawCell { text: text.trim(), stored: Stored::Text }, false)
        .map(|number| number.value)
}

/// Reads a typed count, in which 1,234 is grouped as the page groups it, and 1.234 is ambiguous.
pub fn parse_count(text: &str) -> Result<f64, Problem> {
    let convention =
        Convention { chosen: text.contains(',').then_some(Decimal::Point), ..Convention::default() };
    convention.read(RawCell { text: text.trim(), stored: Stored::Text }, true).map(|number| number.value)
}

/// What a file's numbers say about how to read the likes of 1,234.
#[derive(Default)]
pub struct Convention {
    chosen: Option<Decimal>,
    /// Whether some number can be read only with a point, and only with a comma.
    seen: [bool; 2],
    /// Counts that have a comma, or a point, before their last three digits.
    grouped_counts: [usize; 2],
    has_ungrouped_count: bool,
    is_comma_separated: bool,
}

impl Convention {
    /// Each cell comes with whether it counts people.
    pub fn of<'a>(
        cells: impl Iterator<Item = (RawCell<'a>, bool)>,
        separator: Option<u8>,
        chosen: Option<Decimal>,
    ) -> Self {
        let mut convention = Self { chosen, is_comma_separated: separator == Some(b','), ..Self::default() };
        for (cell, is_count) in cells.filter(|(cell, _)| cell.stored == Stored::Text && !cell.text.is_empty())
        {
            match readings(cell) {
                [Some(_), None] => convention.seen[0] = true,
                [None, Some(_)] => convention.seen[1] = true,
                [Some(a), Some(b)] if is_count && a != b => {
                    convention.grouped_counts[usize::from(cell.text.contains('.'))] += 1
                }
                [Some(number), Some(_)] if is_count => {
                    convention.has_ungrouped_count |= number.value >= 1000.0
                }
                _ => {}
            }
        }
        convention
    }

    fn settled(&self, text: &str, is_count: bool) -> Option<Decimal> {
        // People come whole: counts that all end in three digits, none written plainly, are grouped.
        let grouped = |mark: usize| {
            self.grouped_counts[mark] >= 3 && self.grouped_counts[1 - mark] == 0 && !self.has_ungrouped_count
        };
        self.chosen.or(match self.seen {
            [true, false] => Some(Decimal::Point),
            [false, true] => Some(Decimal::Comma),
            [true, true] => None,
            _ if grouped(1) && self.is_comma_separated && is_count => None,
            _ if grouped(0) || (self.is_comma_separated && is_count) => Some(Decimal::Point),
            _ if grouped(1) && !self.is_comma_separated => Some(Decimal::Comma),
            _ => (text.contains('.') && !is_count).then_some(Decimal::Point),
        })
    }

    pub fn read(&self, cell: RawCell, is_count: bool) -> Result<Number, Problem> {
        let text = cell.text;
        match readings(cell) {
            [Some(point), Some(comma)] if point != comma => match self.settled(text, is_count) {
                Some(decimal) => Ok(if decimal == Decimal::Point { point } else { comma }),
                None => Err(Problem::new(
                    format!("{text} is ambiguous: it could be {} or {}", point.value, comma.value),
                    "Say which is the decimal mark, or write it without a thousands separator.",
                )
                .with_flag("--decimal point or --decimal comma")
                .of_kind(ProblemKind::AmbiguousNumber)),
            },
            [Some(number), _] | [_, Some(number)] => Ok(number),
            _ if cell.stored == Stored::Uncalculated => Err(Problem::new(
                "the cell holds a formula that was never calculated",
                "Open the workbook in a spreadsheet, and save it again.",
            )),
            _ if cell.stored == Stored::Date => Err(Problem::new(
                format!("a spreadsheet has turned a number into the date {text}"),
                "Format the cell as a number and type it again.",
            )),
            _ => Err(Problem::new(
                format!("\"{}\" is not a number", text.chars().take(60).collect::<String>()),
                "Write digits, such as 0.781 or 78.1%.",
            )),
        }
    }
}
