//! What publishers write beside a number, or in its place.

use crate::import::grid::{RawCell, Stored};
use crate::import::lexicon;
use crate::import::number::is_number;
use crate::import::words::Words;

/// A cell that a publisher left without its number.
pub fn is_withheld(text: &str) -> bool {
    let words = Words::of(text);
    words.is(lexicon::WITHHELD_MARKS) || words.has(lexicon::WITHHELD) || text.starts_with(['<', '≤'])
}

/// A number and its limits in one cell, as in `30.5 [25.5-35.5]`.
pub fn with_limits(cell: RawCell<'_>) -> Option<[RawCell<'_>; 3]> {
    let (value, limits) = cell.text.strip_suffix([']', ')'])?.split_once(['[', '('])?;
    let (low, high) = limits
        .split_once(['-', '–'])
        .or_else(|| limits.split_once(" to "))
        .or_else(|| limits.split_once(", "))?;
    Some([value, low, high].map(|text| RawCell { text: text.trim(), ..cell }))
        .filter(|parts| parts.iter().all(|part| is_number(*part)))
}

/// A number without its limits, or the flag or footnote mark after it, as in `80 p` or `80*`.
pub fn unflagged(cell: RawCell) -> RawCell {
    let bare = match (with_limits(cell), cell.text.rsplit_once([' ', '['])) {
        (Some([value, ..]), _) => value.text,
        (_, Some((number, flags)))
            if flags.len() <= 4 && flags.chars().all(|flag| "bcdefnprsuzE]".contains(flag)) =>
        {
            number.trim_end()
        }
        _ => cell.text.trim_end_matches(['*', '†', '‡']),
    };
    RawCell { text: if bare.is_empty() { cell.text } else { bare }, ..cell }
}

/// Whether some of a column's filled cells are those of a column of numbers.
pub fn are_numbers(sample: &[RawCell]) -> bool {
    let count = |test: fn(RawCell) -> bool| sample.iter().filter(|cell| test(**cell)).count();
    4 * count(|cell| is_number(unflagged(cell)) || cell.stored == Stored::Uncalculated) > sample.len()
        || 2 * count(|cell| is_withheld(cell.text) && !matches!(cell.text, "F" | "f")) > sample.len()
}

/// A line of a legend, such as `- not available`, or `Symbols: 0 none; "-" missing`.
pub fn explains_a_dash_as_unknown(line: &str) -> bool {
    let meanings = line.split([';', ',']).filter_map(|entry| {
        let entry = entry
            .split_once(": ")
            .filter(|(name, _)| name.contains(char::is_alphabetic))
            .map_or(entry, |(_, rest)| rest);
        entry.trim_start_matches([' ', '"', '\'', '(', '[']).strip_prefix(['-', '–', '—'])
    });
    meanings.map(Words::of).any(|words| words.has(lexicon::MISSING) && !words.has(&["nil|zero|none"]))
}
