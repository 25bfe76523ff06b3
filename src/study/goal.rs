//! A target for the risk of dying early, and the observed years that it is set against.

use crate::models::markov::Kernel;
use crate::params::{Inputs, Name, Parameter};
use crate::problem::Problem;
use crate::scenario::{Objective, Scenario};

/// How the risk in the year that a target starts from is known.
#[derive(Clone, Copy, PartialEq)]
pub enum Footing {
    Modelled,
    Observed,
    Interpolated,
    ByTrend,
    /// The usual year's is not known, so the target starts from the base year.
    InPlaceOfUsual,
}

/// A year's risk, as that of a modelled year with its coronary and its stroke rates scaled.
#[derive(Clone, Copy)]
pub struct Yardstick {
    pub year: i32,
    pub ratios: [f64; 2],
    pub footing: Footing,
}

#[derive(Clone)]
pub struct Goal {
    pub share: f64,
    pub from: i32,
    pub by: i32,
    pub reference: Yardstick,
    /// Whether the baseline's rates move at all.
    pub has_trend: bool,
}

/// A parameter's value in each year that has one, in order.
pub fn by_year(inputs: &Inputs, parameter: Parameter, item: &str) -> Vec<(i32, f64)> {
    let series = inputs.series_of(parameter).filter(|(key, _)| key.item == Name::new(item));
    let mut years: Vec<_> = series
        .filter_map(|(key, series)| Some((key.other.as_str().parse().ok()?, series.at(&inputs.values, 0))))
        .collect();
    years.sort_by_key(|(year, _)| *year);
    years
}

/// A cause's rates from 35 to 69 in a year over the base year's, as they were observed then or on either side.
fn observed(inputs: &Inputs, cause: &str, year: i32) -> Option<(f64, Footing)> {
    let years = by_year(inputs, Parameter::PastPremature, cause);
    let (before, after) = (years.iter().rfind(|own| own.0 <= year)?, years.iter().find(|own| own.0 >= year)?);
    Some(match after.0 - before.0 {
        0 => (before.1, Footing::Observed),
        gap => (
            before.1 * libm::pow(after.1 / before.1, f64::from(year - before.0) / f64::from(gap)),
            Footing::Interpolated,
        ),
    })
}

/// The first year's change in the coronary and the stroke rates, if there is any.
fn trends(inputs: &Inputs, kernel: &Kernel) -> Option<[f64; 2]> {
    let pace = kernel.drift.as_ref()?.pace(&inputs.values, 0);
    Some([pace.chd, pace.stroke]).filter(|changes| *changes != [0.0; 2])
}

impl Yardstick {
    /// `None` for a past year with neither deaths nor a trend. Strokes that were not observed move as coronary deaths do.
    pub fn of(inputs: &Inputs, kernel: &Kernel, year: i32) -> Option<Self> {
        let base = kernel.layout.base_year();
        let scaled = |ratios, footing| Self { year: base, ratios, footing };
        match ["chd", "stroke"].map(|cause| observed(inputs, cause, year)) {
            [Some((chd, footing)), stroke] if year != base => {
                Some(scaled([chd, stroke.map_or(chd, |(stroke, _)| stroke)], footing))
            }
            _ if year >= base => Some(Self { year, ..scaled([1.0; 2], Footing::Modelled) }),
            _ => {
                let back = |change: f64| libm::pow(1.0 + change, f64::from(year - base));
                Some(scaled(trends(inputs, kernel)?.map(back), Footing::ByTrend))
            }
        }
    }
}

impl Goal {
    pub const USUAL_SHARE: f64 = 1.0 / 3.0;

    /// Those of Sustainable Development Goal 3.4, if a projection holds its end.
    pub fn usual_years(base: i32, last: i32) -> (i32, i32) {
        if (base + 1..=last).contains(&2030) { (2015, 2030) } else { (base, last) }
    }

    /// A population of the user's own has the usual one unasked. A share that is given alone is from the base year to the last.
    pub(super) fn of(scenario: &Scenario, inputs: &Inputs, kernel: &Kernel) -> Result<Option<Self>, Problem> {
        let (settings, layout) = (&scenario.settings, &kernel.layout);
        let (base, last) = (layout.base_year(), layout.first_year + layout.years as i32 - 1);
        let is_asked = settings.target.is_some()
            || settings.target_from.or(settings.target_year).is_some()
            || settings.objective == Some(Objective::Target);
        let (from, by) = if settings.target.is_none() { Self::usual_years(base, last) } else { (base, last) };
        let (from, by) = (settings.target_from.unwrap_or(from), settings.target_year.unwrap_or(by));
        let fault = match () {
            () if layout.early_years().is_none() => Some(Problem::new(
                "the target is about ages 35 to 69, and the model lacks some of them",
                "Add those ages.",
            )),
            () if by > last || by <= base => Some(Problem::new(
                format!("the target is for {by}, and the projection runs from {base} to {last}"),
                if by > last { "Give the projection more years." } else { "Choose a later year." },
            )),
            () if from >= by => Some(Problem::new(
                format!("the target is for {by}, but is set against {from}"),
                "Set it against an earlier year.",
            )),
            () => None,
        };
        match fault {
            Some(problem) if is_asked => return Err(problem),
            None if is_asked || scenario.own.is_some() => {}
            _ => return Ok(None),
        }
        let (share, has_trend) =
            (settings.target.unwrap_or(Self::USUAL_SHARE), trends(inputs, kernel).is_some());
        match Yardstick::of(inputs, kernel, from) {
            Some(reference) => Ok(Some(Self { share, from, by, reference, has_trend })),
            None if settings.target_from.is_some() => Err(Problem::new(
                format!(
                    "the target is set against {from}, and there are neither deaths for that year nor a trend"
                ),
                format!("Set it against {base}, add deaths of earlier years, or set a trend."),
            )),
            None => {
                let at_its_pace = 1.0 - libm::pow(1.0 - share, f64::from(by - base) / f64::from(by - from));
                let reference = Yardstick { year: base, ratios: [1.0; 2], footing: Footing::InPlaceOfUsual };
                Ok(Some(Self {
                    share: (100.0 * at_its_pace).round() / 100.0,
                    from: base,
                    by,
                    reference,
                    has_trend,
                }))
            }
        }
    }
}
