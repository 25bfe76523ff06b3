//! A target for the risk of dying early, and the observed years that it is set against.

use crate::models::markov::Kernel;
use crate::params::{Inputs, Key, Name, Parameter};
use crate::problem::Problem;
use crate::scenario::{Objective, Scenario};

/// How the risk in the year that a target starts from is known.
#[derive(Clone, Copy, PartialEq)]
pub enum Footing {
    Modelled,
    Observed,
    Interpolated,
    ByTrend,
    AsBaseYear,
}

#[derive(Clone)]
pub struct Goal {
    pub share: f64,
    pub from: i32,
    pub by: i32,
    /// The coronary and the stroke rates of `from`, over the base year's.
    pub reference: [f64; 2],
    pub footing: Footing,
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

/// The coronary and the stroke rates from 35 to 69 in a year, over the base year's. Strokes that were not observed move
/// as coronary deaths do.
pub fn against_base(inputs: &Inputs, base_year: i32, year: i32) -> ([f64; 2], Footing) {
    let trend = |parameter| {
        libm::pow(1.0 + inputs.series(&Key::of(parameter)).at(&inputs.values, 0), f64::from(year - base_year))
    };
    match ["chd", "stroke"].map(|cause| observed(inputs, cause, year)) {
        _ if year == base_year => ([1.0; 2], Footing::Modelled),
        [Some((chd, footing)), stroke] => ([chd, stroke.map_or(chd, |(stroke, _)| stroke)], footing),
        [None, _] => {
            let ratios = [Parameter::ChdTrend, Parameter::StrokeTrend].map(trend);
            (ratios, if ratios == [1.0; 2] { Footing::AsBaseYear } else { Footing::ByTrend })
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
                "Choose a later year than its first, or give it more years.",
            )),
            () if from >= by => Some(Problem::new(
                format!("the target is for {by}, but is set against {from}"),
                "Set it against an earlier year.",
            )),
            () => None,
        };
        match fault {
            Some(problem) if is_asked => Err(problem),
            None if is_asked || scenario.own.is_some() => {
                let (reference, footing) = against_base(inputs, base, from);
                Ok(Some(Self {
                    share: settings.target.unwrap_or(Self::USUAL_SHARE),
                    from,
                    by,
                    reference,
                    footing,
                }))
            }
            _ => Ok(None),
        }
    }
}
