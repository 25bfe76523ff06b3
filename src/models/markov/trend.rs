//! A trend in the baseline's coronary death rates, which can fade.

use super::settings::{Design, Trend};
use crate::models::Findings;
use crate::params::{Inputs, Key, Parameter, Series};
use crate::problem::Problem;

/// No population's rates have changed faster than this for long.
const STEEPEST: f64 = 0.2;

/// An input, unless a setting stands in for it.
struct Chosen(Option<f64>, Series);

impl Chosen {
    fn at(&self, values: &[f64], cell: usize) -> f64 {
        self.0.unwrap_or_else(|| self.1.at(values, cell))
    }
}

pub struct Drift {
    yearly: Chosen,
    fade: Chosen,
}

impl Drift {
    pub(super) fn new(inputs: &Inputs, design: &Design, findings: &mut Findings) -> Option<Self> {
        let series = |parameter| inputs.series(&Key::of(parameter));
        let yearly = match design.trend {
            Some(Trend::None) => return None,
            Some(Trend::Yearly(change)) => Chosen(Some(change), series(Parameter::ChdTrend)),
            Some(Trend::Own) => Chosen(None, series(Parameter::ObservedTrend)),
            None => Chosen(None, series(Parameter::ChdTrend)),
        };
        if design.trend == Some(Trend::Own) && !yearly.1.is_given() {
            findings.problems.push(Problem::new(
                "the model has deaths for one year only, and so no trend of its own",
                "Give the trend as a number.",
            ));
        }
        let changes = || (0..inputs.cells.len()).map(|cell| yearly.at(&inputs.values, cell));
        if let Some(change) = changes().find(|change| change.abs() > STEEPEST) {
            let cause = format!("a trend of {:.0}% a year is beyond the limit of 20%", change * 100.0);
            findings.problems.push(Problem::new(cause, "For a fall of 2% a year, write -2%."));
        }
        changes()
            .any(|change| change != 0.0)
            .then(|| Self { yearly, fade: Chosen(design.trend_fade, series(Parameter::TrendFade)) })
    }

    /// The change in the first year, and the share of it that is lost each year.
    pub fn rates(&self, values: &[f64], cell: usize) -> [f64; 2] {
        [self.yearly.at(values, cell), self.fade.at(values, cell)]
    }

    /// Half of the change is taken to be in how often events happen, and half in how often they kill. This is either half.
    pub(super) fn factor(&self, values: &[f64], cell: usize, year: usize) -> f64 {
        let [change, fade] = self.rates(values, cell);
        let changes = std::iter::successors(Some(change), |change| Some(change * (1.0 - fade)));
        changes.take(year).map(|change| (1.0 + change).max(0.0)).product::<f64>().sqrt()
    }
}
