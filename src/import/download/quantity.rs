//! What a number counts or measures, and in which unit.

use serde::{Deserialize, Serialize};

use crate::import::labels::MG_PER_MMOL;
use crate::import::lexicon::*;
use crate::import::words::{Phrases, Words};
use crate::params::{Key, Name, Parameter, within_sentence};

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Quantity {
    Deaths,
    Population,
    Mean(Name),
    Prevalence(Name),
}

const PREVALENCES: [(&str, Phrases); 3] =
    [("smoking", SMOKING), ("diabetes", DIABETES), ("inactivity", INACTIVITY)];
const MEANS: [(&str, Phrases); 4] =
    [("sbp", SYSTOLIC), ("cholesterol", CHOLESTEROL), ("bmi", BODY_MASS), ("fruit_veg", FRUIT)];

const HYPERTENSIVE: &str = "hypertension";
const TREATED: &str = "hypertension_treated";

/// How common hypertension is, or how much of it is treated.
fn of_hypertension(words: &Words) -> Option<Quantity> {
    let is_other =
        words.has(&["control*|uncontrolled|diagnos*|undiagnosed|untreated|aware*|stage|severe|resistant"]);
    let name = if words.has(&["treated|treatment"]) { TREATED } else { HYPERTENSIVE };
    (!is_other && !words.has(DEATHS) && (name == TREATED || !words.has(NOT_A_LEVEL)))
        .then(|| Quantity::Prevalence(Name::new(name)))
}

impl Quantity {
    /// Judges the whole text: a risk factor's name beside "treated" is not its level.
    pub fn recognise(text: &str) -> Option<Self> {
        let words = Words::of(text);
        let named = |table: &[(&str, Phrases)]| {
            table.iter().find(|(_, phrases)| words.has(phrases)).map(|(name, _)| Name::new(name))
        };
        let (prevalence, mean) = (named(&PREVALENCES), named(&MEANS));
        let is_share = words.has(SHARE) || text.replace("95%", "").contains('%');
        if words.has(HYPERTENSION) && is_share && prevalence.is_none() && mean.is_none() {
            return of_hypertension(&words);
        }
        if prevalence.is_some() || mean.is_some() {
            let level = prevalence.map(Self::Prevalence).or(mean.filter(|_| !is_share).map(Self::Mean));
            return level.filter(|_| !words.has(NOT_A_LEVEL) && !words.has(DEATHS));
        }
        let count = [(DEATHS, Self::Deaths), (POPULATION, Self::Population)]
            .into_iter()
            .find(|(phrases, _)| words.has(phrases));
        // In "per 100,000 population" nobody is counted.
        let is_denominator =
            count.as_ref().is_some_and(|(_, quantity)| *quantity == Self::Population) && words.has(RATE);
        count
            .filter(|_| !is_denominator && !is_share && !words.has(NOT_A_COUNT))
            .map(|(_, quantity)| quantity)
    }

    /// Whether some text is about a quantity at all, even one that is of no use.
    pub fn is_mentioned(words: &Words) -> bool {
        PREVALENCES
            .iter()
            .chain(&MEANS)
            .map(|(_, phrases)| *phrases)
            .chain([DEATHS, POPULATION])
            .any(|phrases| words.has(phrases))
    }

    pub fn levels() -> impl Iterator<Item = Self> {
        let means = MEANS.map(|(name, _)| Self::Mean(Name::new(name)));
        means.into_iter().chain(PREVALENCES.map(|(name, _)| Self::Prevalence(Name::new(name))))
    }

    pub fn is_count(&self) -> bool {
        matches!(self, Self::Deaths | Self::Population)
    }

    pub fn key(&self) -> Key {
        match self {
            Self::Deaths => Key::of(Parameter::Deaths),
            Self::Population => Key::of(Parameter::Population),
            Self::Mean(name) => Key::of(Parameter::Mean).item(name),
            Self::Prevalence(name) if name.as_str() == HYPERTENSIVE => Key::of(Parameter::Hypertension),
            Self::Prevalence(name) if name.as_str() == TREATED => Key::of(Parameter::HypertensionTreated),
            Self::Prevalence(name) => Key::of(Parameter::Prevalence).item(name),
        }
    }

    pub fn of_key(key: &Key) -> Option<Self> {
        Some(match key.parameter {
            Parameter::Deaths => Self::Deaths,
            Parameter::Population => Self::Population,
            Parameter::Mean => Self::Mean(key.item.clone()),
            Parameter::Prevalence => Self::Prevalence(key.item.clone()),
            _ => return None,
        })
    }

    pub fn label(&self) -> String {
        match self {
            Self::Deaths => "deaths".to_owned(),
            Self::Population => "population".to_owned(),
            Self::Mean(name) => format!("mean {}", within_sentence(&name.label())),
            Self::Prevalence(name) if name.as_str() == TREATED => {
                "the share of hypertension that is treated".to_owned()
            }
            Self::Prevalence(name) if name.as_str() == HYPERTENSIVE => {
                "the prevalence of hypertension".to_owned()
            }
            Self::Prevalence(name) => format!("the prevalence of {}", within_sentence(&name.label())),
        }
    }

    /// What brings a number to the model's unit; `None` for a number that is of no use.
    pub fn scale(&self, unit: Unit) -> Option<f64> {
        match (self, unit) {
            (_, Unit::Plain) | (Self::Prevalence(_), Unit::Rate(None)) => Some(1.0),
            (Self::Deaths | Self::Population, Unit::Thousands) => Some(1e3),
            (Self::Deaths | Self::Population, Unit::Millions) => Some(1e6),
            (Self::Deaths | Self::Prevalence(_), Unit::Rate(people)) => {
                Some(1.0 / f64::from(people.unwrap_or(100_000)))
            }
            (Self::Prevalence(_), Unit::Percent) => Some(0.01),
            (Self::Mean(name), Unit::MgPerDl) => {
                Some(if name.unit() == Some("mmol/L") { 1.0 / MG_PER_MMOL } else { 1.0 })
            }
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Unit {
    #[default]
    Plain,
    Thousands,
    Millions,
    Percent,
    /// Per this many people, if that is said.
    Rate(Option<u32>),
    MgPerDl,
}

impl Unit {
    /// Those that a user can choose: each with its name, and its label.
    pub const NAMED: [(Self, &str, &str); 6] = [
        (Self::Plain, "plain", "Plain numbers, or shares of 1"),
        (Self::Percent, "%", "Per cent"),
        (Self::Thousands, "thousands", "Thousands"),
        (Self::Millions, "millions", "Millions"),
        (Self::Rate(Some(100_000)), "per100000", "Per 100,000"),
        (Self::MgPerDl, "mg/dL", "mg/dL"),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMED.into_iter().find(|(_, own, _)| own.eq_ignore_ascii_case(name)).map(|(unit, ..)| unit)
    }

    pub fn recognise(text: &str) -> Option<Self> {
        let words = Words::of(text);
        Some(match () {
            () if words.has(&["per million|per 1 000 000|per 1000000"]) => Self::Rate(Some(1_000_000)),
            () if words.has(&["per 100 000|per 100000|100k|rate100k|per100k|per100000"]) => {
                Self::Rate(Some(100_000))
            }
            () if words.has(&["per 10000|per 10 000"]) => Self::Rate(Some(10_000)),
            () if words.has(&["per 1000|per 1 000|per thousand"]) => Self::Rate(Some(1000)),
            () if words.has(PERCENT) || words.has(&["per 100"]) || text.replace("95%", "").contains('%') => {
                Self::Percent
            }
            () if words.has(RATE) => Self::Rate(None),
            () if words.has(THOUSANDS)
                || ["'000", "’000", "(000)", "(1000)", "(1,000)"].iter().any(|mark| text.contains(mark)) =>
            {
                Self::Thousands
            }
            () if words.has(MILLIONS) => Self::Millions,
            () if words.has(MG_PER_DL) => Self::MgPerDl,
            () => return None,
        })
    }
}
