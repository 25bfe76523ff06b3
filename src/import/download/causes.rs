//! Causes of death, by name and by ICD-10 code.

use std::ops::RangeInclusive;

use crate::import::lexicon;
use crate::import::words::Words;

/// Codes as numbers, in tenths: I20.0 to I25.9.
pub type Codes = RangeInclusive<u32>;

const CORONARY: Codes = code(b'I', 200)..=code(b'I', 259);

const fn code(letter: u8, tenths: u32) -> u32 {
    letter as u32 * 1000 + tenths
}

/// The codes that `I21`, `I21.0` or `I210` stands for.
fn one(word: &str) -> Option<Codes> {
    let (&letter, digits) =
        word.as_bytes().split_first().filter(|(letter, _)| letter.is_ascii_uppercase())?;
    let digits = str::from_utf8(digits).ok()?.replace('.', "");
    let number: u32 = digits.parse().ok().filter(|_| !digits.starts_with('+'))?;
    match digits.len() {
        2 => Some(code(letter, number * 10)..=code(letter, number * 10 + 9)),
        3 => Some(code(letter, number)..=code(letter, number)),
        _ => None,
    }
}

/// From the first code in a label to its last.
pub fn codes(label: &str) -> Option<Codes> {
    let mut found = label
        .split(|c: char| !c.is_ascii_alphanumeric() && c != '.')
        .filter_map(|word| one(word.trim_end_matches('.')));
    let first = found.next()?;
    Some(*first.start()..=*found.next_back().unwrap_or(first).end())
}

pub fn covers(whole: &Codes, part: &Codes) -> bool {
    whole.contains(part.start()) && whole.contains(part.end())
}

/// Whether a label stands for coronary heart disease as a whole.
pub fn is_coronary(label: &str) -> bool {
    let words = Words::of(label);
    codes(label).map_or_else(
        || words.has(lexicon::CORONARY) && !words.has(lexicon::PART_OF_A_CAUSE),
        |codes| codes == CORONARY,
    )
}

/// Whether it is coronary heart disease, or by its code a part of it.
pub fn is_within_coronary(label: &str) -> bool {
    is_coronary(label) || codes(label).is_some_and(|codes| covers(&CORONARY, &codes))
}

/// What the text round a table of deaths says about their cause, where no column does.
pub fn warning(name: &str, remarks: &[String]) -> Option<String> {
    let mentions = |line: &str| Words::of(line).has(lexicon::CORONARY) || Words::of(line).has(&["i20 i25"]);
    Some(
        match remarks
            .iter()
            .find(|line| Words::of(line).has(&["icd 10 codes|icd 9 codes|icd 10 113 cause list|icd codes"]))
        {
            Some(line) if mentions(line) && line.contains(';') => {
                format!("{name} may count more than coronary heart disease. Its footer begins: {line}")
            }
            Some(line) if mentions(line) => return None,
            Some(line) => format!(
                "the cause in {name} is not coronary heart disease as a whole. Its footer says: {line}"
            ),
            None if remarks.iter().any(|line| line.starts_with("Query Parameters")) => {
                format!(
                    "the footer of {name} limits the deaths to no cause, so they are from all causes, not coronary heart disease."
                )
            }
            None if remarks.iter().any(|line| mentions(line)) => return None,
            None => {
                format!("{name} does not name its cause of death. Check that it is coronary heart disease.")
            }
        },
    )
}
