//! Trends in the baseline's death rates from coronary disease and stroke, which fade and are uncertain.

use super::settings::{Design, Trend};
use crate::models::Diagnostics;
use crate::models::at_least;
use crate::params::{Inputs, Key, Parameter, Series};
use crate::problem::Problem;

/// No population's rates have changed faster than this for long.
const STEEPEST: f64 = 0.2;
/// The errors were measured with this fade. Doubting that a trend will last does not make the future any surer.
const FADE_OF_ERROR: f64 = 0.05;

/// What the trends have made of events by some year, and again of their fatality.
#[derive(Clone, Copy)]
pub struct Trends {
    pub chd: f64,
    pub stroke: f64,
}

impl Trends {
    pub const NONE: Self = Self { chd: 1.0, stroke: 1.0 };
}

/// The change in each death rate in the first year, and the share of it that is lost each year.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pace {
    pub chd: f64,
    pub stroke: f64,
    pub fade: f64,
}

/// An input, unless a setting stands in for it.
#[derive(Clone)]
struct Chosen(Option<f64>, Series);

impl Chosen {
    fn at(&self, values: &[f64], cell: usize) -> f64 {
        self.0.unwrap_or_else(|| self.1.at(values, cell))
    }
}

pub struct Drift {
    chd: Chosen,
    stroke: Chosen,
    fade: Chosen,
    /// How far off the coronary trend and the stroke trend turn out to be.
    errors: [Series; 2],
    /// False where the best estimate is no change, and only the draws move.
    pub is_moving: bool,
}

impl Drift {
    pub(super) fn new(inputs: &Inputs, design: &Design, diagnostics: &mut Diagnostics) -> Option<Self> {
        let series = |parameter| inputs.series(&Key::of(parameter));
        let chd = match design.trend {
            Some(Trend::None) => return None,
            Some(Trend::Yearly(change)) => Chosen(Some(change), series(Parameter::ChdTrend)),
            Some(Trend::Own) => Chosen(None, series(Parameter::ObservedTrend)),
            None => Chosen(None, series(Parameter::ChdTrend)),
        };
        if design.trend == Some(Trend::Own) && !chd.1.is_given() {
            diagnostics.problems.push(Problem::new(
                "the model has deaths for one year only, and so no trend of its own",
                "Give the trend as a number.",
            ));
        }
        let mut changes = (0..inputs.cells.len()).map(|cell| chd.at(&inputs.values, cell));
        if let Some(change) =
            changes.find(|change| change.abs() > STEEPEST).filter(|_| design.trend.is_some())
        {
            let cause = format!("a trend of {:.0}% a year is beyond the limit of 20%", change * 100.0);
            diagnostics.problems.push(Problem::new(cause, "For a fall of 2% a year, write -2%."));
        }
        let stroke = match series(Parameter::StrokeTrend) {
            own if design.strokes_follow && !own.is_given() => chd.clone(),
            own => Chosen(None, own),
        };
        let errors = [Parameter::ChdTrendError, Parameter::StrokeTrendError].map(series);
        let is_moving = (0..inputs.cells.len()).any(|cell| {
            [&chd, &stroke].iter().any(|trend| trend.at(&inputs.values, cell) != 0.0)
                || errors.iter().any(|series| series.at(&inputs.values, cell) != 0.0)
        });
        let fade = Chosen(design.trend_fade, series(Parameter::TrendFade));
        (is_moving || errors.iter().any(Series::is_given)).then_some(Self {
            chd,
            stroke,
            fade,
            errors,
            is_moving,
        })
    }

    pub fn pace(&self, values: &[f64], cell: usize) -> Pace {
        Pace {
            chd: self.chd.at(values, cell),
            stroke: self.stroke.at(values, cell),
            fade: self.fade.at(values, cell),
        }
    }

    /// Half of a change is taken to be in how often events happen, and half in how often they kill.
    pub(super) fn by_year(&self, values: &[f64], cell: usize, year: usize) -> Trends {
        let pace = self.pace(values, cell);
        let strengths = |fade: f64| {
            std::iter::successors(Some(1.0), move |strength| Some(strength * (1.0 - fade))).take(year)
        };
        let half = |change: f64, error: &Series| {
            let expected: f64 =
                strengths(pace.fade).map(|strength| at_least(1.0 + change * strength, 0.0)).product();
            (expected * libm::exp(error.at(values, cell) * strengths(FADE_OF_ERROR).sum::<f64>())).sqrt()
        };
        Trends { chd: half(pace.chd, &self.errors[0]), stroke: half(pace.stroke, &self.errors[1]) }
    }
}
