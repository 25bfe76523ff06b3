//! Age bands, and the many ways they are spelled.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Whole years of age from `first` to `last`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct AgeBand {
    pub first: u8,
    pub last: u8,
}

const OLDEST: u8 = 130;
/// The words of a band, in a row for each of English, German, French, Spanish and Portuguese, and then of others.
type Tokens = [&'static str; 6];
const FILLERS: Tokens = [
    "age ages aged agegroup year years yr yrs y old of from than",
    "jahre jahren jahr von im alter als jährige",
    "ans an de",
    "años año del",
    "anos ano",
    "år vuotta jaar anni lat 歳 才 세 岁",
];
const LINKS: Tokens =
    ["- to and or & t", "bis und oder", "à et ou", "a o", "e até", "og och eller en tot til"];
const UPWARDS: Tokens = [
    "+ over older above more plus up ge ≥ >=",
    "mehr älter ab",
    "plus",
    "más mas",
    "mais",
    "derover eldre äldre ouder più 歳以上 세이상 이상 岁及以上",
];
const BELOW: Tokens = ["< under less below lt", "unter", "moins", "menos menor menores", "menor", "歳未満"];
const ABOVE: Tokens = ["> gt", "", "", "", "", ""];

fn is_among(word: &str, tokens: &Tokens) -> bool {
    tokens.iter().flat_map(|row| row.split_whitespace()).any(|token| token == word)
}

impl AgeBand {
    /// The `last` of a band with no upper limit.
    pub const OPEN: u8 = u8::MAX;

    pub const fn new(first: u8, last: u8) -> Self {
        Self { first, last }
    }

    pub fn contains(self, other: Self) -> bool {
        self.first <= other.first && other.last <= self.last
    }

    pub fn overlap(self, other: Self) -> Option<Self> {
        let band = Self::new(self.first.max(other.first), self.last.min(other.last));
        (band.first <= band.last).then_some(band)
    }

    /// Reads `55-64`, `55 to 64 years`, `[55-64]`, `Y55-64`, `85+`, `85 and over`, `<1`, `55` and the like.
    pub fn parse(text: &str) -> Option<Self> {
        let tokens = tokens(text);
        let words = || tokens.iter().map(String::as_str).filter(|token| token.parse::<u32>().is_err());
        let has = |set: Tokens| words().any(|word| is_among(word, &set));
        let known = [FILLERS, LINKS, UPWARDS, BELOW, ABOVE];
        if !words().all(|word| known.iter().any(|set| is_among(word, set))) {
            return None;
        }
        let numbers: Vec<u32> = tokens.iter().filter_map(|token| token.parse().ok()).collect();
        let ages: Vec<u8> =
            numbers.iter().filter_map(|&n| u8::try_from(n).ok()).filter(|&n| n <= OLDEST).collect();
        if ages.len() != numbers.len() {
            return None;
        }
        let band = match ages[..] {
            [age] if has(UPWARDS) => Self::new(age, Self::OPEN),
            [age] if has(ABOVE) => Self::new(age + 1, Self::OPEN),
            [age] if has(BELOW) => Self::new(0, age.checked_sub(1)?),
            [age] if tokens.last().is_some_and(|token| token == "-") => Self::new(age, Self::OPEN),
            [age] if matches!(&tokens[..], [_, dash, word] if dash == "-" && word == "jährige") => {
                Self::new(age, age)
            }
            [age] if !has(LINKS) => Self::new(age, age),
            [first, last] if has(BELOW) => Self::new(first, last.checked_sub(1)?),
            [first, last] if !has(UPWARDS) => Self::new(first, last),
            _ => return None,
        };
        (band.first <= band.last).then_some(band)
    }

    /// Reads a list such as `25-34,35-44`, in which no two bands may overlap.
    pub fn parse_list(text: &str) -> Result<Vec<Self>, String> {
        let parts = text.split([',', ';']).filter(|part| !part.trim().is_empty());
        let mut bands = parts.map(|part| Self::try_from(part.to_owned())).collect::<Result<Vec<_>, _>>()?;
        bands.sort();
        match bands.windows(2).find(|pair| pair[0].overlap(pair[1]).is_some()) {
            Some(pair) => Err(format!("the age bands {} and {} overlap", pair[0], pair[1])),
            None => Ok(bands),
        }
    }
}

/// Runs of digits, runs of letters and single signs; brackets, spaces and underscores only separate.
fn tokens(text: &str) -> Vec<String> {
    let mut tokens: Vec<String> = Vec::new();
    let mut previous = ' ';
    for c in text.to_lowercase().chars() {
        let c = if matches!(c, '–' | '—' | '−' | '‐' | '‑' | '~') { '-' } else { c };
        let continues = (c.is_ascii_digit() && previous.is_ascii_digit())
            || (c.is_alphabetic() && previous.is_alphabetic())
            || (c == '=' && previous == '>');
        match tokens.last_mut() {
            Some(token) if continues => token.push(c),
            _ if c.is_whitespace() || "[]()_'".contains(c) => {}
            _ => tokens.push(c.to_string()),
        }
        previous = c;
    }
    tokens
}

impl fmt::Display for AgeBand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.last {
            Self::OPEN => write!(f, "{}+", self.first),
            last if last == self.first => write!(f, "{last}"),
            last => write!(f, "{}-{last}", self.first),
        }
    }
}

impl TryFrom<String> for AgeBand {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        Self::parse(&text).ok_or_else(|| format!("\"{}\" is not an age band", text.trim()))
    }
}

impl From<AgeBand> for String {
    fn from(band: AgeBand) -> Self {
        band.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_spellings_are_read() {
        let cases = [
            (
                "55-64",
                &[
                    "55–64",
                    "55 to 64 years",
                    "[55-64]",
                    "Y55-64",
                    "Age55_64",
                    "From 55 to 64 years",
                    "55 to under 65",
                ][..],
            ),
            (
                "85+",
                &[
                    "85 and over",
                    "85 years or older",
                    "Y_GE85",
                    "Age85_over",
                    "85 plus",
                    "≥85",
                    ">=85",
                    ">84",
                ],
            ),
            ("0", &["< 1 year", "Less than 1 year", "[0]"]),
            ("0-4", &["<5 years", "00-04"]),
        ];
        for (expected, spellings) in cases {
            for spelling in spellings {
                assert_eq!(
                    AgeBand::parse(spelling).map(String::from).as_deref(),
                    Some(expected),
                    "{spelling}"
                );
            }
        }
    }

    #[test]
    fn dates_and_codes_are_not_ages() {
        for text in ["Oct-14", "05-Sep", "2024-05-09", "5/9", "45421", "64-55", "5.5", "-5", ""] {
            assert_eq!(AgeBand::parse(text), None, "{text}");
        }
    }
}
