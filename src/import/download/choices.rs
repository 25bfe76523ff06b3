//! What the user has said about some downloads.

use serde::{Deserialize, Serialize};

use super::quantity::Unit;
use super::roles::Role;
use crate::import::Decimal;
use crate::params::AgeBand;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// The ways in which the files may spell the one place that is wanted.
    pub place: Vec<String>,
    /// Columns and the values to keep in them.
    pub filters: Vec<(String, String)>,
    /// Corrections to what the columns were taken for, and to their units.
    pub roles: Vec<(String, Role)>,
    pub units: Vec<(String, Unit)>,
    /// Empty for every sheet that holds a table.
    pub sheets: Vec<String>,
    pub start: Option<i32>,
    pub end: Option<i32>,
    /// Empty for the narrowest bands that the files share.
    pub ages: Vec<AgeBand>,
    /// With no ages chosen: leaves out the young, and merges bands towards the models' usual ones.
    pub is_for_adults: bool,
    pub decimal: Option<Decimal>,
    /// The deaths to assume for each suppressed cell.
    pub suppressed: Option<f64>,
}
