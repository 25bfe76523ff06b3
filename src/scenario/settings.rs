//! Choices of method, as `KEY=VALUE`.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Scenario;
use crate::import::parse_typed;
use crate::models::explain::{Combination, Polypharmacy};
use crate::models::markov::{Extent, Intake, MOST_YEARS};
use crate::problem::{Problem, Problems, suggest};
use crate::uncertainty::Sampling;

const KEYS: [&str; 9] = [
    "polypharmacy",
    "risk_factors",
    "benchmark",
    "clustering",
    "level_up",
    "years",
    "cohort",
    "study",
    "sampler",
];

/// `None` leaves the choice to the preset.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polypharmacy: Option<Polypharmacy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub risk_factors: Option<Combination>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clustering: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub years: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cohort: Option<Intake>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub study: Option<Extent>,
    /// `None` is `exact`, with which the first scenarios were saved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampler: Option<Sampling>,
}

impl Settings {
    /// What a new scenario starts with.
    pub fn of_today() -> Self {
        Self { sampler: Some(Sampling::Quick), ..Self::default() }
    }
}

impl Scenario {
    /// Changes a setting, such as `polypharmacy` to `exact`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Problems> {
        let (key, value) = (crate::params::fold(key), value.trim());
        let refuse = |allowed: &str| Problem::new(format!("{key} cannot be {value}"), allowed);
        let share = || match parse_typed(value) {
            Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
            Ok(percent) if (1.0..=100.0).contains(&percent) => {
                Err(refuse(&format!("It must be between 0 and 1. For a percentage, write {value}%.")))
            }
            _ => Err(refuse("It must be a number between 0 and 1.")),
        };
        let settings = &mut self.settings;
        match key.as_str() {
            "polypharmacy" => {
                settings.polypharmacy =
                    Some(word(value).ok_or_else(|| refuse("Choose ratio, exact or none."))?)
            }
            "risk_factors" => {
                settings.risk_factors = Some(
                    word(value).ok_or_else(|| refuse("Choose multiplicative, cumulative or additive."))?,
                )
            }
            "cohort" => settings.cohort = Some(word(value).ok_or_else(|| refuse("Choose open or closed."))?),
            "study" => {
                settings.study = Some(word(value).ok_or_else(|| refuse("Choose full, comparison or none."))?)
            }
            "sampler" => {
                settings.sampler = Some(word(value).ok_or_else(|| refuse("Choose quick or exact."))?)
            }
            "clustering" => settings.clustering = Some(share()?),
            "benchmark" => self.plan.benchmark = Some(share()?),
            "level_up" => self.plan.level_up = value.parse().map_err(|_| refuse("Choose true or false."))?,
            "years" => {
                let years = value.parse().ok().filter(|years| (1..=MOST_YEARS).contains(years));
                settings.years = Some(
                    years.ok_or_else(|| refuse(&format!("Choose a whole number from 1 to {MOST_YEARS}.")))?,
                );
            }
            _ => {
                return Err(
                    Problem::new(format!("there is no setting called {key}"), suggest(&key, KEYS)).into()
                );
            }
        }
        Ok(())
    }

    pub(crate) fn combination(&self) -> Combination {
        self.settings.risk_factors.or(self.preset.map(|preset| preset.risk_factors)).unwrap_or_default()
    }
}

fn word<T: DeserializeOwned>(value: &str) -> Option<T> {
    serde_json::from_value(value.to_lowercase().into()).ok()
}
