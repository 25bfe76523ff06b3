//! The trend of a population of the user's own, and how far off it may be.

use crate::params::{Basis, Inputs, Key, Parameter, Period, Row, Scope, Spread};
use crate::problem::Notes;

/// The standard errors of a yearly trend that fades, from `scripts/back_test.py`: where the earlier
/// trend is followed, and where no change is assumed.
const ERROR_OF_OWN: f64 = 0.032;
const ERROR_OF_NONE: f64 = 0.036;
const USUAL_FADE: f64 = 0.05;
/// A change over fewer years than this, or a steeper one, is more likely noise or a change of coding than a trend.
const SHORTEST: i32 = 5;
const STEEPEST: f64 = 0.1;

/// The steady yearly change between the user's two years, standardised to the end year's population.
pub struct PastTrend {
    change: f64,
    years: i32,
    /// From the number of deaths in each year.
    se: f64,
}

impl PastTrend {
    pub fn of(counted: &Inputs) -> Option<Self> {
        let years =
            Some(counted.year(Period::End)? - counted.year(Period::Start)?).filter(|years| *years > 0)?;
        let (expected, observed) = (
            counted.series(&Key::of(Parameter::ExpectedDeaths)),
            counted.in_period(Parameter::Deaths, Period::End),
        );
        let cells = || (0..counted.cells.len()).filter(|&cell| expected.has(cell) && observed.has(cell));
        let [expected, observed] = [&expected, &observed]
            .map(|series| cells().map(|cell| series.at(&counted.values, cell)).sum::<f64>());
        (expected > 0.0 && observed > 0.0).then(|| Self {
            change: libm::pow(observed / expected, 1.0 / f64::from(years)) - 1.0,
            se: (expected.recip() + observed.recip()).sqrt() / f64::from(years),
            years,
        })
    }

    pub fn row(&self) -> Row {
        Row::new(
            Key::of(Parameter::ObservedTrend),
            Scope::ALL,
            self.change,
            Basis::Derived,
            "Your deaths in two years",
        )
    }
}

/// The rows that make a projection follow its own trend, where it has one to trust.
pub fn followed(observed: Option<&PastTrend>, notes: &mut Notes) -> Vec<Row> {
    let row =
        |parameter, value, source| Row::new(Key::of(parameter), Scope::ALL, value, Basis::Assumed, source);
    let error = |parameter, se, source| Row {
        spread: Spread { se: Some(se), ..Spread::default() },
        ..row(parameter, 0.0, source)
    };
    let trusted = observed.filter(|observed| observed.years >= SHORTEST && observed.change.abs() <= STEEPEST);
    let mut rows = vec![
        row(
            Parameter::TrendFade,
            USUAL_FADE,
            "As the fall slowed in the United States from 2000-2011 to 2011-2019",
        ),
        error(
            Parameter::StrokeTrendError,
            ERROR_OF_NONE,
            "As for coronary deaths with no trend, in a back-test over many countries",
        ),
    ];
    match (trusted, observed) {
        (Some(own), _) => rows.extend([
            row(Parameter::ChdTrend, own.change, "The trend between your two years goes on"),
            error(
                Parameter::ChdTrendError,
                libm::hypot(ERROR_OF_OWN, own.se),
                "A back-test over many countries, and the chance in your deaths",
            ),
        ]),
        (None, untrusted) => {
            rows.push(error(
                Parameter::ChdTrendError,
                ERROR_OF_NONE,
                "A back-test over many countries, with no trend",
            ));
            notes.remark(match untrusted {
                Some(own) => format!(
                    "Your deaths changed by {:+.1}% a year over {} years. A trend is followed unasked only over {SHORTEST} years or more, and up to 10% a year.",
                    own.change * 100.0,
                    own.years
                ),
                None => "With deaths for one year there is no trend to follow, so rates stay as they are and the intervals are wider.".to_owned(),
            });
        }
    }
    rows
}
