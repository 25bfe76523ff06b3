//! The one list of countries and territories, with their codes and their spellings.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::unicode::decomposed;

#[derive(Debug, PartialEq)]
pub struct Territory {
    /// ISO's three letters. Blank for a part of a country, or a former one, that only WHO numbers.
    pub code: &'static str,
    pub name: &'static str,
    /// ISO's two letters, the UN's number and WHO's. No number of the UN's is one of WHO's.
    other_codes: [&'static str; 3],
    spellings: &'static str,
}

static ALL: LazyLock<Vec<Territory>> = LazyLock::new(|| {
    let read = |line: &'static str| {
        let [code, letters, un, who, spellings] = line.split(';').collect::<Vec<_>>().try_into().ok()?;
        Some(Territory {
            code,
            name: spellings.split('|').next()?,
            other_codes: [letters, un, who],
            spellings,
        })
    };
    include_str!("territories.csv").lines().filter(|line| !line.starts_with('#')).filter_map(read).collect()
});

static BY_SPELLING: LazyLock<HashMap<String, &Territory>> = LazyLock::new(|| {
    let spellings = |own: &'static Territory| {
        let all = own.spellings.split('|').chain([own.code]).chain(own.other_codes);
        all.filter(|text| !text.is_empty()).map(move |text| (plain(text), own))
    };
    ALL.iter().flat_map(spellings).collect()
});

/// Without case, accents, punctuation, small words or leading zeros.
fn plain(text: &str) -> String {
    let letters: String =
        decomposed(&text.to_lowercase()).chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).collect();
    let is_small = |word: &str| word.is_empty() || (word != letters && ["the", "of", "and"].contains(&word));
    let words = letters.split(|c: char| !c.is_alphanumeric()).filter(|word| !is_small(word));
    words
        .map(|word| if word == "st" { "saint" } else { word.trim_start_matches('0') })
        .collect::<Vec<_>>()
        .join(" ")
}

impl Territory {
    /// By any of its names or codes.
    pub fn named(text: &str) -> Option<&'static Self> {
        (text.len() < 100).then(|| BY_SPELLING.get(&plain(text)).copied())?
    }

    /// The country that it is, or is part of.
    pub fn country(&'static self) -> Option<&'static Self> {
        match self.code {
            "" => self.spellings.split('|').find_map(|name| Self::named(name.strip_suffix(self.name)?)),
            _ => Some(self),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::places::Country;

    #[test]
    fn every_code_and_spelling_leads_to_its_own_territory() {
        for own in ALL.iter() {
            let all = own.spellings.split('|').chain([own.code]).chain(own.other_codes);
            all.filter(|text| !text.is_empty())
                .for_each(|text| assert_eq!(Territory::named(text), Some(own), "{text}"));
        }
        for country in Country::all().unwrap() {
            assert_eq!(Territory::named(country.code).unwrap().name, country.name);
        }
    }

    #[test]
    fn publishers_ways_with_a_country_agree() {
        for (code, spellings) in [
            ("POL", &["PL", "pol", "616", "4230", "poland"][..]),
            ("GBR", &["UK", "GB", "the United Kingdom of Great Britain & Northern Ireland"]),
            ("USA", &["United States of America", "US", "2450"]),
            ("GRC", &["EL", "GR"]),
            ("CIV", &["Cote d’Ivoire", "Ivory Coast"]),
            ("BEL", &["056", "56"]),
        ] {
            spellings.iter().for_each(|text| assert_eq!(Territory::named(text).unwrap().code, code));
        }
        assert_eq!(Territory::named("4330").and_then(Territory::country).unwrap().code, "GBR");
        assert_eq!(["", "-", "0"].map(Territory::named), [None; 3]);
    }
}
