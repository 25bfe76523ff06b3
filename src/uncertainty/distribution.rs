//! The distribution that a row stands for.
//!
//! Logarithms and powers come from `libm`, so that every platform draws the same numbers.

use libm::{exp, log};
use rand::Rng;
use rand_distr::{Distribution as _, Poisson, StandardNormal};

use super::gamma::Gamma;
use crate::params::{Kind, Row};

/// The width of a 95% interval in standard errors.
const WIDTH: f64 = 3.92;
const GREATEST_RRR: f64 = 0.999;
/// The standard normal score of a 95% limit.
pub const LIMIT_SCORE: f64 = WIDTH / 2.0;

/// The scale on which a row's limits are normal on either side of its value.
#[derive(Clone, Copy, Debug)]
pub enum Transform {
    /// Draws are kept between a floor and a ceiling.
    Plain(f64, f64),
    Log,
    Logit,
    /// The logarithm of the risk that a reduction leaves, so that a limit can show harm.
    LogRemainder,
}

impl Transform {
    fn of(kind: Kind, (low, high): (f64, f64)) -> Self {
        match kind {
            Kind::Ratio => Self::Log,
            Kind::RiskReduction if high < 1.0 => Self::LogRemainder,
            Kind::RiskReduction => Self::Plain(f64::NEG_INFINITY, 1.0),
            Kind::Proportion if low > 0.0 && high < 1.0 => Self::Logit,
            Kind::Proportion => Self::Plain(0.0, 1.0),
            Kind::Real => Self::Plain(f64::NEG_INFINITY, f64::INFINITY),
            _ => Self::Plain(0.0, f64::INFINITY),
        }
    }

    fn position(self, value: f64) -> f64 {
        match self {
            Self::Plain(..) => value,
            Self::Log => log(value),
            Self::Logit => log(value / (1.0 - value)),
            Self::LogRemainder => -log(1.0 - value),
        }
    }

    #[inline]
    fn value(self, position: f64) -> f64 {
        match self {
            Self::Plain(floor, ceiling) => position.clamp(floor, ceiling),
            Self::Log => exp(position),
            Self::Logit => 1.0 / (1.0 + exp(-position)),
            Self::LogRemainder => 1.0 - exp(-position),
        }
    }
}

#[derive(Clone, Debug)]
pub enum Distribution {
    Normal {
        mean: f64,
        sd: f64,
    },
    /// With log standard deviation `s`.
    LogNormal {
        mean: f64,
        s: f64,
        ceiling: f64,
    },
    /// A normal with one spread below its median and another above, which meets any pair of limits.
    TwoPiece {
        transform: Transform,
        median: f64,
        sds: [f64; 2],
    },
    Beta {
        mean: f64,
        n: f64,
        shapes: [Gamma; 2],
    },
    Poisson {
        mean: f64,
        sampler: Poisson<f64>,
    },
}

impl Distribution {
    /// `None` for a row that is fixed.
    pub fn of(row: &Row) -> Option<Self> {
        let (value, spread) = (row.value, row.spread);
        let kind = row.key.parameter.kind();
        let lognormal = |s: f64, ceiling| {
            (s > 0.0 && value != 0.0).then_some(Self::LogNormal { mean: value, s, ceiling })
        };
        match (kind, spread.n, spread.se, spread.limits) {
            (Kind::Census | Kind::Year, ..) => None,
            (Kind::Proportion, ..) if value == 0.0 || value == 1.0 => None,
            (Kind::Proportion, Some(n), ..) => Self::beta(value, n),
            (_, _, None, Some(limits)) => Self::between(kind, value, limits),
            (Kind::Count, _, Some(0.0), _) => None,
            (Kind::Count, ..) => {
                Poisson::new(value).ok().map(|sampler| Self::Poisson { mean: value, sampler })
            }
            (_, _, None, None) => None,
            (Kind::Proportion, _, Some(se), _) => {
                Self::beta(value, (value * (1.0 - value) / (se * se) - 1.0).max(0.01))
            }
            (Kind::Real | Kind::NonNegative, _, Some(sd), _) => {
                (sd > 0.0).then_some(Self::Normal { mean: value, sd })
            }
            (Kind::Ratio, _, Some(s), _) => lognormal(s, f64::INFINITY),
            (Kind::RiskReduction, _, Some(s), _) => lognormal(s, GREATEST_RRR),
        }
    }

    pub(super) fn between(kind: Kind, value: f64, (low, high): (f64, f64)) -> Option<Self> {
        let transform = Transform::of(kind, (low, high));
        let median = transform.position(value);
        let sds = [median - transform.position(low), transform.position(high) - median]
            .map(|half| half / LIMIT_SCORE);
        (low < high && sds.iter().all(|sd| sd.is_finite())).then_some(Self::TwoPiece {
            transform,
            median,
            sds,
        })
    }

    /// Whether a draw is one normal score, so that inputs which share a stream rise and fall together.
    pub fn follows_a_score(&self) -> bool {
        !matches!(self, Self::Beta { .. } | Self::Poisson { .. })
    }

    fn beta(mean: f64, n: f64) -> Option<Self> {
        let is_random = mean > 0.0 && mean < 1.0 && n.is_finite();
        is_random.then(|| Self::Beta { mean, n, shapes: [n * mean, n * (1.0 - mean)].map(Gamma::new) })
    }

    #[inline(always)]
    pub fn sample(&self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Normal { .. } | Self::LogNormal { .. } | Self::TwoPiece { .. } => {
                self.at_score(StandardNormal.sample(rng))
            }
            Self::Poisson { sampler, .. } => sampler.sample(rng),
            Self::Beta { mean, shapes, .. } => {
                let (cases, others) = (shapes[0].sample(rng), shapes[1].sample(rng));
                if cases + others > 0.0 { cases / (cases + others) } else { *mean }
            }
        }
    }

    /// The value at a standard normal score: exact, but for the Beta and the Poisson.
    #[inline]
    pub fn at_score(&self, z: f64) -> f64 {
        match *self {
            Self::Normal { mean, sd } => mean + sd * z,
            Self::LogNormal { mean, s, ceiling } => {
                (mean * exp(s * z - s * s / 2.0)).clamp(f64::NEG_INFINITY, ceiling)
            }
            Self::TwoPiece { transform, median, sds } => {
                transform.value(median + sds[usize::from(z > 0.0)] * z)
            }
            Self::Beta { mean, .. } => (mean + self.sd() * z).clamp(0.0, 1.0),
            Self::Poisson { mean, .. } => (mean + self.sd() * z).max(0.0),
        }
    }

    pub fn sd(&self) -> f64 {
        match *self {
            Self::Normal { sd, .. } => sd,
            Self::LogNormal { mean, s, .. } => mean.abs() * (exp(s * s) - 1.0).sqrt(),
            Self::TwoPiece { .. } => (self.at_score(1.0) - self.at_score(-1.0)) / 2.0,
            Self::Beta { mean, n, .. } => (mean * (1.0 - mean) / (n + 1.0)).sqrt(),
            Self::Poisson { mean, .. } => mean.sqrt(),
        }
    }
}
