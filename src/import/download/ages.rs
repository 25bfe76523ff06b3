//! A column's age bands, where its labels taken together say more than each does alone.

use std::collections::HashMap;

use crate::import::lexicon;
use crate::import::words::Words;
use crate::params::AgeBand;

/// What follows a sorting code, as in `12_55 a 59` or `k) 55-59`.
fn after_code(label: &str) -> Option<&str> {
    let (code, rest) = label.split_once(['_', '.', ')', ':', ' ', '-'])?;
    let is_code = (code.len() <= 3 && code.bytes().all(|byte| byte.is_ascii_digit())) || code.len() == 1;
    is_code.then(|| rest.trim_start_matches([' ', '-', '_', '.']))
}

fn words(label: &str) -> impl Iterator<Item = &str> {
    label.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty())
}

/// Each label that is a band, under the way of reading that suits the most of them.
pub fn bands<'a>(labels: &[&'a str]) -> HashMap<&'a str, AgeBand> {
    let is_numbered = |label: &&str| {
        label.contains(|c: char| c.is_ascii_digit()) && !Words::of(label).has(lexicon::NOT_A_BAND)
    };
    let numbered: Vec<_> = labels.iter().copied().filter(is_numbered).take(1000).collect();
    // A word that most labels have is "years" or "age", in whatever language.
    let is_usual = |word: &str| {
        numbered.len() > 2
            && 2 * numbered.iter().filter(|label| words(label).any(|own| own == word)).count()
                > numbered.len()
    };
    let without_usual_words = |label: &str| {
        let usual = words(label).filter(|word| {
            is_usual(word)
                && AgeBand::parse(&format!("1 {word} 2")).is_none()
                && !Words::of(word).has(lexicon::MONTHS)
        });
        usual.fold(label.to_owned(), |label, word| label.replacen(word, " ", 1))
    };
    let read = |is_coded: bool| {
        let band = |label: &'a str| {
            let bare = if is_coded { after_code(label)? } else { label };
            Some((label, AgeBand::parse(bare).or_else(|| AgeBand::parse(&without_usual_words(bare)))?))
        };
        numbered.iter().copied().filter_map(band).collect::<HashMap<_, _>>()
    };
    let (plain, coded) = (read(false), read(true));
    let has_ranges = coded.values().any(|band| band.first < band.last && band.last != AgeBand::OPEN);
    if has_ranges && coded.len() > 2 * plain.len() { coded } else { plain }
}
