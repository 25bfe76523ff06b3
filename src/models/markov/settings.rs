//! The choices that a projection takes besides its inputs.

use serde::{Deserialize, Serialize};

pub const MOST_YEARS: usize = 60;
/// How long after its data a projection's counted years can start.
pub const MOST_YEARS_BEFORE: usize = 100;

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

/// A yearly change in coronary death rates, in place of the table's `chd_trend`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Trend {
    None,
    /// The table's `observed_trend`.
    Own,
    Yearly(f64),
}

/// All that is chosen about a projection.
#[derive(Clone, Copy, Debug, Default)]
pub struct Design {
    pub start_year: Option<i32>,
    pub years: Option<usize>,
    pub intake: Intake,
    pub extent: Extent,
    pub trend: Option<Trend>,
    pub trend_fade: Option<f64>,
    /// Whether strokes without a trend of their own take the coronary one.
    pub strokes_follow: bool,
    /// Whether nobody migrates, whatever the table says.
    pub is_sedentary: bool,
}

/// Whose costs count.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Perspective {
    #[default]
    Health,
    /// Social care and lost work too.
    Society,
}

/// How a decision's costs and QALYs are added up.
#[derive(Clone, Copy, Debug)]
pub struct Accounting {
    pub discount_costs: f64,
    pub discount_qalys: f64,
    pub counts_other_care: bool,
    pub perspective: Perspective,
    /// The mean yearly spending that each service is scaled to.
    pub spend: Option<f64>,
}
