//! Places: the one that is wanted, and the one that a table is about.

use serde::{Deserialize, Serialize};

use crate::import::lexicon;
use crate::import::words::Words;
use crate::places::Territory;

/// Without regard to case, accents or punctuation.
pub fn is_same(a: &str, b: &str) -> bool {
    let signs = |text: &str| text.matches(['+', '<', '>']).collect::<String>();
    Words::of(a).iter().eq(Words::of(b).iter()) && signs(a) == signs(b)
}

/// What a column's heading lets its labels be.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    /// Georgia and CA are states here.
    WithinCountry,
    /// A country may be given by the UN's or WHO's number.
    Country,
    /// A number may be anyone's.
    Any,
}

impl Level {
    pub fn of(heading: &str) -> Self {
        let words = Words::of(heading);
        match () {
            () if words.has(&["country|iso|iso3|m49|nation|geo code m49"]) && !words.has(&["id"]) => {
                Self::Country
            }
            () if words.has(lexicon::PART_OF_A_COUNTRY) => Self::WithinCountry,
            () => Self::Any,
        }
    }

    pub fn territory(self, label: &str) -> Option<&'static Territory> {
        // NOMIS starts a label with its kind: "country:England".
        let label = label
            .split_once(':')
            .filter(|(kind, _)| *kind == kind.to_lowercase())
            .map_or(label, |(_, name)| name);
        let is_number = label.bytes().all(|byte| byte.is_ascii_digit());
        let is_word = label.len() <= 3 && label != label.to_uppercase();
        Territory::named(label)
            .filter(|_| self != Self::WithinCountry && !is_word && (self == Self::Country || !is_number))
    }
}

#[derive(Clone)]
pub struct Wanted {
    pub name: String,
    pub territory: Option<&'static Territory>,
    /// What a list of codes among the files gives it.
    pub codes: Vec<String>,
}

impl Wanted {
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), territory: Territory::named(name), codes: Vec::new() }
    }

    /// Whether a label is its name as that was written, with or without a kind or a code before it.
    pub fn is_spelled(&self, label: &str) -> bool {
        let bare = label.split_once(':').map(|(_, name)| name);
        [Some(label), bare].into_iter().flatten().any(|label| is_same(&self.name, label))
            || self.codes.iter().any(|code| code == label)
    }

    pub fn is_at(&self, level: Level, label: &str) -> bool {
        self.is_spelled(label) || (self.territory.is_some() && level.territory(label) == self.territory)
    }

    pub fn is(&self, label: &str) -> bool {
        self.is_at(Level::Any, label)
    }
}

/// The place that some numbers are about.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Whereabouts {
    pub name: String,
    /// The ISO code of the country that it is, or is in.
    pub country: Option<String>,
}

impl Whereabouts {
    pub fn named(name: &str) -> Self {
        Territory::named(name).map_or_else(|| Self { name: name.to_owned(), country: None }, Self::of)
    }

    fn of(territory: &'static Territory) -> Self {
        Self {
            name: territory.name.to_owned(),
            country: territory.country().map(|country| country.code.to_owned()),
        }
    }

    /// From each column of places, by its heading and its one label. The narrowest names it.
    pub fn of_labels(labels: &[(&str, &str)], wanted: Option<&Wanted>) -> Option<Self> {
        let names_a_place = |(heading, label): &&(&str, &str)| {
            !label.is_empty()
                && !crate::import::labels::is_total(label)
                && !Words::of(heading).has(&["type|parent"])
        };
        let labels: Vec<_> = labels
            .iter()
            .filter(names_a_place)
            .map(|&(heading, label)| (Level::of(heading), label))
            .collect();
        let territory = labels.iter().find_map(|(level, label)| level.territory(label)).map(Self::of);
        let is_no_territory = |(level, label): &&(Level, &str)| level.territory(label).is_none();
        let others = || labels.iter().filter(is_no_territory);
        let chosen = others().find(|(_, label)| {
            wanted.is_some_and(|wanted| wanted.is_spelled(label) && wanted.territory.is_none())
        });
        let part = chosen.or_else(|| {
            others().filter(|(level, _)| *level == Level::WithinCountry || territory.is_none()).max_by_key(
                |(level, label)| {
                    (*level == Level::WithinCountry, label.contains(char::is_lowercase), label.len())
                },
            )
        });
        match part {
            Some((_, label)) => Some(Self {
                name: wanted
                    .filter(|wanted| wanted.is_spelled(label))
                    .map_or(*label, |wanted| &wanted.name)
                    .to_owned(),
                country: territory.and_then(|whole| whole.country),
            }),
            None => territory,
        }
    }

    pub fn is_a_country(&self) -> bool {
        Territory::named(&self.name).is_some_and(|own| Some(own.code) == self.country.as_deref())
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        is_same(&self.name, &other.name)
    }

    pub fn is_abroad_from(&self, other: &Self) -> bool {
        self.country.as_ref().zip(other.country.as_ref()).is_some_and(|(a, b)| a != b)
    }
}
