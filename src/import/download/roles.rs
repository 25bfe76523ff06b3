//! What a column can be, and how its heading gives that away.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::quantity::{Quantity, Unit};
use crate::import::lexicon::*;
use crate::import::words::Words;
use crate::params::Name;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Role {
    Ignore,
    Year,
    Sex,
    Age,
    Stratum,
    /// One place must be chosen, and one cause or a set of them. Any other label, only if it tells rows apart.
    Place,
    Cause,
    Risk,
    Choose,
    /// Parts of the population, such as races, whose counts are added.
    Sum,
    /// Names each row's quantity.
    Measure,
    Unit,
    /// Numbers, whose quantity may be left to a measure column or to the rest of the file.
    Value(Option<Quantity>),
    /// Limits and standard errors belong to the nearest value column on their left.
    Low,
    High,
    Se,
}

const NAMES: [(&str, Role); 18] = [
    ("ignore", Role::Ignore),
    ("year", Role::Year),
    ("sex", Role::Sex),
    ("age", Role::Age),
    ("stratum", Role::Stratum),
    ("place", Role::Place),
    ("cause", Role::Cause),
    ("risk", Role::Risk),
    ("choose", Role::Choose),
    ("sum", Role::Sum),
    ("measure", Role::Measure),
    ("unit", Role::Unit),
    ("value", Role::Value(None)),
    ("deaths", Role::Value(Some(Quantity::Deaths))),
    ("population", Role::Value(Some(Quantity::Population))),
    ("low", Role::Low),
    ("high", Role::High),
    ("se", Role::Se),
];

impl Role {
    pub fn recognise(heading: &str) -> Option<Self> {
        let words = Words::of(heading);
        let (quantity, is_measurement) = (Quantity::recognise(heading), Quantity::is_mentioned(&words));
        let opens_with = |phrases| Words::of(words.iter().next().unwrap_or_default()).has(phrases);
        let is_cause = words.has(CAUSE) && (!words.has(&["percent*|deaths|number"]) || opens_with(CAUSE));
        let ends_a_value = |phrases| {
            words.is(phrases)
                || (words.ends_with(phrases) && (words.has(VALUE) || Unit::recognise(heading).is_some()))
        };
        Some(match () {
            () if words.ends_with(FLAG) || heading.ends_with("QF") => Self::Ignore,
            () if words.has(&["marital"]) && quantity.is_none() => Self::Sum,
            () if words.has(NOTE) && quantity.is_none() => Self::Ignore,
            () if words.has(BIRTH)
                && (words.has(YEAR) || words.iter().count() == 1)
                && !words.has(AGE)
                && quantity.is_none() =>
            {
                Self::Ignore
            }
            () if words.has(KIND_OF_PEOPLE) => Self::Choose,
            () if is_cause => Self::Cause,
            () if words.has(LOWER) || ends_a_value(&["low|nl"]) => Self::Low,
            () if words.has(UPPER) || ends_a_value(&["high|nu"]) => Self::High,
            () if words.has(STANDARD_ERROR) => Self::Se,
            () if words.has(AGE)
                && (!is_measurement || opens_with(AGE))
                && !words.has(STANDARDISED)
                && !words.has(RATE) =>
            {
                Self::Age
            }
            () if words.has(YEAR)
                && opens_with(YEAR)
                && words.has(&["of|do|de|del"])
                && !words.has(&["life"]) =>
            {
                Self::Year
            }
            () if words.ends_with(&["n"])
                && (words.has(PERCENT) || words.has(RATE))
                && heading.contains('_') =>
            {
                Self::Value(None)
            }
            () if quantity.is_some() => Self::Value(quantity),
            () if is_measurement => Self::Ignore,
            () if words.is(&["n"]) => Self::Value(None),
            () => {
                [
                    (SEX, Self::Sex),
                    (YEAR, Self::Year),
                    (RISK, Self::Risk),
                    (STRATUM, Self::Stratum),
                    (PART_OF_THE_POPULATION, Self::Sum),
                    (PLACE, Self::Place),
                    (PART_OF_A_COUNTRY, Self::Place),
                    (UNIT, Self::Unit),
                    (MEASURE, Self::Measure),
                    (VALUE, Self::Value(None)),
                ]
                .into_iter()
                .find(|(phrases, _)| words.has(phrases))?
                .1
            }
        })
    }

    pub fn is_label(&self) -> bool {
        !matches!(self, Self::Ignore | Self::Value(_) | Self::Low | Self::High | Self::Se)
    }

    pub fn needs_a_choice(&self) -> bool {
        matches!(self, Self::Place | Self::Cause | Self::Risk | Self::Choose)
    }

    /// The role in people's words.
    pub fn label(&self) -> String {
        match self {
            Self::Ignore => "Not used".to_owned(),
            Self::Choose => "A label: keep one value".to_owned(),
            Self::Sum => "Parts to add up".to_owned(),
            Self::Low => "Lower limit".to_owned(),
            Self::High => "Upper limit".to_owned(),
            Self::Se => "Standard error".to_owned(),
            Self::Value(Some(Quantity::Mean(name) | Quantity::Prevalence(name))) => name.label(),
            _ => Name::new(&self.to_string()).label(),
        }
    }

    /// The roles to offer a user.
    pub fn choices() -> impl Iterator<Item = Self> {
        NAMES
            .into_iter()
            .map(|(_, role)| role)
            .chain(Quantity::levels().map(|quantity| Self::Value(Some(quantity))))
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Value(Some(Quantity::Mean(name))) => write!(f, "mean:{name}"),
            Self::Value(Some(Quantity::Prevalence(name))) => write!(f, "prevalence:{name}"),
            _ => f.write_str(NAMES.iter().find(|(_, role)| role == self).map_or("", |(name, _)| name)),
        }
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.to_string()
    }
}

impl TryFrom<String> for Role {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        let unknown = || {
            format!(
                "there is no role called {text}. Choose from {}, mean:NAME and prevalence:NAME",
                NAMES.map(|(name, _)| name).join(", ")
            )
        };
        match text
            .split_once(':')
            .map(|(kind, name)| (kind, Name::new(name)))
            .filter(|(_, name)| !name.is_blank())
        {
            Some(("mean", name)) => Ok(Self::Value(Some(Quantity::Mean(name)))),
            Some(("prevalence", name)) => Ok(Self::Value(Some(Quantity::Prevalence(name)))),
            _ => NAMES
                .into_iter()
                .find(|(name, _)| text.eq_ignore_ascii_case(name))
                .map(|(_, role)| role)
                .ok_or_else(unknown),
        }
    }
}
