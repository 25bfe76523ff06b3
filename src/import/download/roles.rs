//! What a column can be, and how its heading gives that away.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::import::labels::Words;
use crate::params::{Key, Name, Parameter};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Quantity {
    Deaths,
    Population,
    Mean(Name),
    Prevalence(Name),
}

impl Quantity {
    pub fn recognise(text: &str) -> Option<Self> {
        let words = Words::of(text);
        let mean = |name| Some(Self::Mean(Name::new(name)));
        let prevalence = |name| Some(Self::Prevalence(Name::new(name)));
        let is_share =
            words.has("prevalence|percent*|proportion|raised|high|obes*|overweight") || text.contains('%');
        match () {
            () if words.has("death*|mortality|décès|deces|sterbefälle|gestorbene|defunciones|muertes") => {
                Some(Self::Deaths)
            }
            () if words.has("smok*") => prevalence("smoking"),
            () if words.has("diabet*") => prevalence("diabetes"),
            () if words.has("inactiv*|insufficient physical") => prevalence("inactivity"),
            () if is_share || words.has("standard|hdl|ldl") => None,
            () if words.has("systolic|sbp") => mean("sbp"),
            () if words.has("cholesterol|chol") => mean("cholesterol"),
            () if words.has("bmi|body mass") => mean("bmi"),
            () if words.has("fruit*") => mean("fruit_veg"),
            () if words
                .has("population*|pop|inhabitants|residents|bevölkerung|einwohner|población|poblacion") =>
            {
                Some(Self::Population)
            }
            () => None,
        }
    }

    pub fn is_count(&self) -> bool {
        matches!(self, Self::Deaths | Self::Population)
    }

    pub fn key(&self) -> Key {
        match self {
            Self::Deaths => Key::of(Parameter::Deaths),
            Self::Population => Key::of(Parameter::Population),
            Self::Mean(name) => Key::of(Parameter::Mean).item(name),
            Self::Prevalence(name) => Key::of(Parameter::Prevalence).item(name),
        }
    }
}

/// What a number is measured in.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Unit {
    #[default]
    Plain,
    Thousands,
    Percent,
    /// Per this many people.
    Rate(f64),
    MgPerDl,
}

impl Unit {
    pub fn recognise(text: &str) -> Self {
        let words = Words::of(text);
        match () {
            () if words.has("per 1000|per 1 000|per thousand") => Self::Rate(1e3),
            () if words.has("per 10000|per 10 000") => Self::Rate(1e4),
            () if words.has("per million|per 1 000 000") => Self::Rate(1e6),
            () if words.has("percent*|pct") || text.replace("95%", "").contains('%') => Self::Percent,
            () if words.has("rate|rates|per 100*") => Self::Rate(1e5),
            () if words.has("thousand*|000s|1000s|ths|in 1000")
                || text.contains("'000")
                || text.contains("(000)") =>
            {
                Self::Thousands
            }
            () if words.has("mg dl|mgdl") => Self::MgPerDl,
            () => Self::Plain,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub enum Role {
    Ignore,
    Year,
    Sex,
    Age,
    Stratum,
    /// Place, cause, risk and any other label: exactly one of its values must be chosen.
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
        let quantity = Quantity::recognise(heading);
        Some(match () {
            () if words.has("note*|flag*|footnote*|comment*|source|status|last update|dataflow") && quantity.is_none() => Self::Ignore,
            () if words.has("cause|causes|icd*|disease|diagnosis|ursache|todesursache|causa") && !words.has("percent*|deaths") => Self::Cause,
            () if words.has("lower|lcl|lci|lo") || words.is("low") => Self::Low,
            () if words.has("upper|ucl|uci|hi") || words.is("high") => Self::High,
            () if words.has("standard error|se|stderr") => Self::Se,
            () if words.has("age|ages|agegroup|agegrp|alter*|edad|âge") && quantity.is_none() && !words.has("adjusted|standard*|rate") => Self::Age,
            () if quantity.is_some() => Self::Value(quantity),
            () if words.has("sex|gender|sexe|sexo|geschlecht") => Self::Sex,
            () if words.has("year|time|yr|period|jahr|année|annee|año") => Self::Year,
            () if words.has("rei|risk") => Self::Risk,
            () if words.has("quintile|decile|qimd|imd|deprivation|stratum|ses") => Self::Stratum,
            () if words.has("race|ethnic*|origin") => Self::Sum,
            () if words.has("location|country|geo|region|state|county|area|place|entity|nation|province|iso|land|pays|país") => Self::Place,
            () if words.has("measure|indicator|variable|series|statistic") => Self::Measure,
            () if words.has("metric|unit|units") => Self::Unit,
            () if words.has("value|val|number|count|estimate|mean|anzahl|wert|valeur") || words.is("n") => Self::Value(None),
            () => return None,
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
        let means = ["sbp", "cholesterol", "bmi", "fruit_veg"].map(|name| Quantity::Mean(Name::new(name)));
        let prevalences =
            ["smoking", "diabetes", "inactivity"].map(|name| Quantity::Prevalence(Name::new(name)));
        NAMES
            .into_iter()
            .map(|(_, role)| role)
            .chain(means.into_iter().chain(prevalences).map(|quantity| Self::Value(Some(quantity))))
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
