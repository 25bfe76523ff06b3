//! Names of patient groups, treatments, risk factors and strata.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::vocabulary::{self, ReadyMade};
use crate::problem::Diction;

/// A user's label. It keeps its spelling, but compares without regard to case or spacing.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(from = "String", into = "String")]
pub struct Name(Option<Arc<Spellings>>);

#[derive(Debug)]
struct Spellings {
    text: String,
    folded: String,
    /// The length of the folded label without any digits at its end, and their number.
    stem: usize,
    number: Option<u64>,
}

/// Lower case, with each run of spaces, hyphens and underscores as one underscore.
pub fn fold(text: &str) -> String {
    let mut folded = String::with_capacity(text.len());
    for c in text.trim().chars() {
        if !(c.is_whitespace() || c == '-' || c == '_') {
            folded.extend(c.to_lowercase());
        } else if !folded.ends_with('_') {
            folded.push('_');
        }
    }
    folded
}

/// A label without its opening capital, unless that belongs to an abbreviation or to a proper name.
pub fn within_sentence(label: &str) -> String {
    let is_capitalised = |word: &str| matches!(word.as_bytes(), [first, second, ..] if first.is_ascii_uppercase() && second.is_ascii_lowercase());
    match label.as_bytes() {
        _ if label.contains(' ') && label.split(' ').all(is_capitalised) => label.to_owned(),
        [first, second, ..] if first.is_ascii_uppercase() && second.is_ascii_lowercase() => {
            label[..1].to_lowercase() + &label[1..]
        }
        _ => label.to_owned(),
    }
}

impl Name {
    pub const BLANK: Self = Self(None);

    pub fn new(text: &str) -> Self {
        let folded = fold(text);
        if folded.is_empty() {
            return Self::BLANK;
        }
        let is_quintile = matches!(folded.as_bytes(), [b'q', b'1'..=b'9']);
        let text = match vocabulary::label(&folded) {
            Some(_) => folded.clone(),
            None if is_quintile => folded.to_uppercase(),
            None => text.trim().to_owned(),
        };
        let stem = folded.trim_end_matches(|c: char| c.is_ascii_digit()).len();
        Self(Some(Arc::new(Spellings { text, stem, number: folded[stem..].parse().ok(), folded })))
    }

    /// A set of treatments such as `statin+aspirin`, whose order does not matter.
    pub fn joint(text: &str) -> Self {
        let mut parts = Self::new(text).parts();
        parts.sort();
        parts.dedup();
        Self::new(&parts.iter().map(Self::as_str).collect::<Vec<_>>().join("+"))
    }

    pub fn parts(&self) -> Vec<Self> {
        self.as_str().split('+').map(Self::new).filter(|part| !part.is_blank()).collect()
    }

    pub fn is_blank(&self) -> bool {
        self.0.is_none()
    }

    pub fn as_str(&self) -> &str {
        self.0.as_ref().map_or("", |name| &name.text)
    }

    pub fn folded(&self) -> &str {
        self.0.as_ref().map_or("", |name| &name.folded)
    }

    /// A policy's label, and the unit of its dose.
    pub fn as_policy(&self) -> (String, &'static str) {
        let known = vocabulary::policy(self.folded());
        known
            .map_or_else(|| (self.label(), "times its size"), |policy| (policy.label.to_owned(), policy.unit))
    }

    /// The name within a sentence.
    pub fn said(&self, diction: Diction) -> String {
        match vocabulary::label(self.folded()) {
            Some(label) if diction == Diction::People => within_sentence(label),
            _ => self.to_string(),
        }
    }

    /// People's words for the name.
    pub fn label(&self) -> String {
        if let Some(label) = vocabulary::label(self.folded()) {
            return label.to_owned();
        }
        let text = self.as_str();
        if text.chars().all(|c| c.is_ascii_lowercase() || c.is_ascii_digit() || c == '_') && !text.is_empty()
        {
            return text[..1].to_uppercase() + &text[1..].replace('_', " ");
        }
        text.to_owned()
    }

    /// The unit of a risk factor's level, where the name is a familiar one.
    pub fn unit(&self) -> Option<&'static str> {
        vocabulary::unit(self.folded())
    }

    /// The label split before any digits at its end, so that D2 can sort before D10.
    pub fn stem_and_number(&self) -> (&str, Option<u64>) {
        self.0.as_ref().map_or(("", None), |name| (&name.folded[..name.stem], name.number))
    }
}

impl ReadyMade {
    /// Cents and ounces mean nothing outside the United States. Long 2015 has a cent an ounce cut intake by a fifth.
    pub fn unit_for(&self, is_american: bool) -> &'static str {
        if is_american || !self.unit.contains("cents") {
            self.unit
        } else {
            "times a tax that cuts intake by a fifth"
        }
    }

    /// Its unit, as it follows a dose.
    pub fn unit_after(&self, dose: f64, is_american: bool) -> String {
        let singular = [("cents", "cent"), ("doses", "dose"), ("courses", "course")];
        let singular = singular.into_iter().filter(|_| dose == 1.0);
        singular.fold(self.unit_for(is_american).to_owned(), |unit, (many, one)| unit.replace(many, one))
    }

    pub fn named(name: &Name) -> Option<&'static Self> {
        vocabulary::policy(name.folded())
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.folded() == other.folded()
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.folded().hash(state);
    }
}

impl Ord for Name {
    fn cmp(&self, other: &Self) -> Ordering {
        (self.stem_and_number(), self.folded()).cmp(&(other.stem_and_number(), other.folded()))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.as_str())
    }
}

impl AsRef<str> for Name {
    fn as_ref(&self) -> &str {
        self.as_str()
    }
}

impl From<String> for Name {
    fn from(text: String) -> Self {
        Self::new(&text)
    }
}

impl From<Name> for String {
    fn from(name: Name) -> Self {
        name.as_str().to_owned()
    }
}
