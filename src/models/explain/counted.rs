//! Which of a patient group's deaths its treatments are credited with preventing.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum CountedDeaths {
    /// Its coronary share, since the fall to be explained is in coronary deaths.
    #[default]
    Coronary,
    /// All of them, as in the papers.
    AnyCause,
}
