//! The choices that a projection takes besides its inputs.

use serde::{Deserialize, Serialize};

pub const MOST_YEARS: usize = 60;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Intake {
    /// People reach the youngest age each year.
    #[default]
    Open,
    Closed,
}

/// How much of the socioeconomic study to run on a model with two ranked strata.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Extent {
    #[default]
    Full,
    /// The excess and its split, without the interventions on each risk factor.
    Comparison,
    None,
}
