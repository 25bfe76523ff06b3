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

#[derive(Clone, Debug)]
pub enum Distribution {
    Normal {
        mean: f64,
        sd: f64,
    },
    /// `offset + scale × X`, where X is lognormal with mean 1 and log standard deviation `s`.
    LogNormal {
        offset: f64,
        scale: f64,
        s: f64,
        ceiling: f64,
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
        let sd = spread.se.or(spread.limits.map(|(low, high)| (high - low) / WIDTH));
        let lognormal = |offset, scale: f64, s: f64, ceiling| {
            (s > 0.0 && s.is_finite() && scale != 0.0).then_some(Self::LogNormal {
                offset,
                scale,
                s,
                ceiling,
            })
        };
        match row.key.parameter.kind() {
            Kind::Census | Kind::Year => None,
            Kind::Count if spread.se == Some(0.0) => None,
            Kind::Count => Poisson::new(value).ok().map(|sampler| Self::Poisson { mean: value, sampler }),
            Kind::Proportion => Self::beta(
                value,
                spread.n.or(sd.map(|sd| (value * (1.0 - value) / (sd * sd) - 1.0).max(0.01)))?,
            ),
            Kind::Real | Kind::NonNegative => {
                sd.filter(|&sd| sd > 0.0).map(|sd| Self::Normal { mean: value, sd })
            }
            Kind::Ratio => lognormal(
                0.0,
                value,
                spread.se.or(spread.limits.map(|(low, high)| log(high / low) / WIDTH))?,
                f64::INFINITY,
            ),
            Kind::RiskReduction => match (spread.se, spread.limits) {
                (Some(se), _) => lognormal(0.0, value, se, GREATEST_RRR),
                (None, Some((low, high))) => lognormal(
                    1.0,
                    value - 1.0,
                    log((1.0 - low) / (1.0 - high.min(GREATEST_RRR))) / WIDTH,
                    1.0,
                ),
                (None, None) => None,
            },
        }
    }

    fn beta(mean: f64, n: f64) -> Option<Self> {
        let is_random = mean > 0.0 && mean < 1.0 && n.is_finite();
        is_random.then(|| Self::Beta { mean, n, shapes: [n * mean, n * (1.0 - mean)].map(Gamma::new) })
    }

    #[inline(always)]
    pub fn sample(&self, rng: &mut impl Rng) -> f64 {
        match self {
            Self::Normal { .. } | Self::LogNormal { .. } => self.at_score(StandardNormal.sample(rng)),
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
            Self::LogNormal { offset, scale, s, ceiling } => {
                (offset + scale * exp(s * z - s * s / 2.0)).min(ceiling)
            }
            Self::Beta { mean, .. } => (mean + self.sd() * z).clamp(0.0, 1.0),
            Self::Poisson { mean, .. } => (mean + self.sd() * z).max(0.0),
        }
    }

    pub fn sd(&self) -> f64 {
        match *self {
            Self::Normal { sd, .. } => sd,
            Self::LogNormal { scale, s, .. } => scale.abs() * (exp(s * s) - 1.0).sqrt(),
            Self::Beta { mean, n, .. } => (mean * (1.0 - mean) / (n + 1.0)).sqrt(),
            Self::Poisson { mean, .. } => mean.sqrt(),
        }
    }
}
