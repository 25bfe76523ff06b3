//! A part of the population: a sex, an age band and a stratum, any of which may be all.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{AgeBand, Name, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sex {
    Male,
    Female,
}

impl Sex {
    pub const BOTH: [Self; 2] = [Self::Male, Self::Female];

    /// Reads the usual words, and the codes 1 and 2 of ISO 5218.
    pub fn parse(text: &str) -> Option<Self> {
        match fold(text).as_str() {
            "male" | "males" | "m" | "man" | "men" | "1" | "masculine" | "homme" | "hommes" | "hombres"
            | "männlich" | "männer" => Some(Self::Male),
            "female" | "females" | "f" | "w" | "woman" | "women" | "2" | "feminine" | "femme" | "femmes"
            | "mujeres" | "weiblich" | "frauen" => Some(Self::Female),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Male => "male",
            Self::Female => "female",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Male => "Men",
            Self::Female => "Women",
        }
    }
}

/// A part of the population. A blank key means all of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Scope {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sex: Option<Sex>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub age: Option<AgeBand>,
    #[serde(skip_serializing_if = "Name::is_blank")]
    pub stratum: Name,
}

impl Scope {
    pub const ALL: Self = Self { sex: None, age: None, stratum: Name::BLANK };

    pub fn keys_filled(&self) -> usize {
        usize::from(self.sex.is_some())
            + usize::from(self.age.is_some())
            + usize::from(!self.stratum.is_blank())
    }

    pub fn covers(&self, cell: &Self) -> bool {
        self.sex.is_none_or(|sex| cell.sex == Some(sex))
            && self.age.is_none_or(|band| cell.age.is_some_and(|age| band.contains(age)))
            && (self.stratum.is_blank() || self.stratum == cell.stratum)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.sex.zip(other.sex).is_none_or(|(a, b)| a == b)
            && self.age.zip(other.age).is_none_or(|(a, b)| a.overlap(b).is_some())
            && (self.stratum.is_blank() || other.stratum.is_blank() || self.stratum == other.stratum)
    }

    /// The sex, age and stratum as they are written in a table.
    pub fn fields(&self) -> [String; 3] {
        [
            self.sex.map_or("", Sex::name).to_owned(),
            self.age.map(String::from).unwrap_or_default(),
            self.stratum.to_string(),
        ]
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, age, _] = self.fields();
        let parts = [self.sex.map_or("", Sex::label), &age, &self.stratum.label()].map(str::to_owned);
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        f.write_str(&if parts.is_empty() { "Everyone".to_owned() } else { parts.join(" ") })
    }
}
