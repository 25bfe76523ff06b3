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

/// The steady yearly change over the user's years, standardised to the end year's population.
pub struct PastTrend {
    change: f64,
    years: i32,
    /// From the number of deaths in each year.
    se: f64,
}

impl PastTrend {
    /// Between the start year and the end year.
    pub fn of(counted: &Inputs) -> Option<Self> {
        let (start, end) = (counted.year(Period::Start)?, counted.year(Period::End)?);
        let (expected, observed) = (
            counted.series(&Key::of(Parameter::ExpectedDeaths)),
            counted.in_period(Parameter::Deaths, Period::End),
        );
        let cells = || (0..counted.cells.len()).filter(|&cell| expected.has(cell) && observed.has(cell));
        let deaths = [&expected, &observed]
            .map(|series| cells().map(|cell| series.at(&counted.values, cell)).sum::<f64>());
        Self::through(end, &[(start, deaths)])
            .filter(|_| start < end && deaths.iter().all(|deaths| *deaths > 0.0))
    }

    /// The least-squares line through the logarithms of the rates, from what [`PastYears::expected`](super::history::PastYears::expected) gives.
    pub fn through(end: i32, others: &[(i32, [f64; 2])]) -> Option<Self> {
        let points =
            others.iter().map(|(year, [then, now])| (f64::from(year - end), libm::log(then / now), *then));
        let points: Vec<_> = points.chain([(0.0, 0.0, others.first()?.1[1])]).collect();
        let middle = points.iter().map(|(year, ..)| year).sum::<f64>() / points.len() as f64;
        let sum = |term: &dyn Fn(f64, f64, f64) -> f64| {
            points.iter().map(|&(year, rate, deaths)| term(year - middle, rate, deaths)).sum::<f64>()
        };
        let (spread, years) =
            (sum(&|year, _, _| year * year), || others.iter().map(|(year, _)| *year).chain([end]));
        Some(Self {
            change: libm::expm1(sum(&|year, rate, _| year * rate) / spread),
            se: sum(&|year, _, deaths| year * year / deaths).sqrt() / spread,
            years: years().max()? - years().min()?,
        })
    }

    fn is_trusted(&self) -> bool {
        self.years >= SHORTEST && self.change.abs() <= STEEPEST
    }

    pub fn row(&self) -> Row {
        Row::new(
            Key::of(Parameter::ObservedTrend),
            Scope::ALL,
            self.change,
            Basis::Derived,
            "Your deaths over the years",
        )
    }
}

fn row(parameter: Parameter, value: f64, source: &str) -> Row {
    Row::new(Key::of(parameter), Scope::ALL, value, Basis::Assumed, source)
}

fn error(parameter: Parameter, se: f64, source: &str) -> Row {
    Row { spread: Spread { se: Some(se), ..Spread::default() }, ..row(parameter, 0.0, source) }
}

/// Without these, strokes follow the coronary trend. The two share most of their causes.
pub fn of_strokes(own: Option<&PastTrend>) -> Vec<Row> {
    let Some(own) = own.filter(|own| own.is_trusted()) else { return Vec::new() };
    vec![
        row(Parameter::StrokeTrend, own.change, "The trend over your years goes on"),
        error(
            Parameter::StrokeTrendError,
            libm::hypot(ERROR_OF_OWN, own.se),
            "As for coronary deaths, and the chance in your deaths",
        ),
    ]
}

/// The rows that make a projection follow its own trend, where it has one to trust.
pub fn followed(observed: Option<&PastTrend>, notes: &mut Notes) -> Vec<Row> {
    let trusted = observed.filter(|observed| observed.is_trusted());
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
            row(Parameter::ChdTrend, own.change, "The trend over your years goes on"),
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
                    "Your deaths changed by {:+.1}% a year over {}. A trend is followed unasked only over {SHORTEST} years or more, and up to 10% a year.",
                    own.change * 100.0,
                    if own.years == 1 { "one year".to_owned() } else { format!("{} years", own.years) }
                ),
                None => "With deaths for one year there is no trend to follow, so rates stay as they are and the intervals are wider.".to_owned(),
            });
        }
    }
    rows
}
