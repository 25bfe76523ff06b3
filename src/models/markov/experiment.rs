//! The scenarios that a projection runs unasked: the socioeconomic study's, and the baseline without its trends.

use super::exposure::Exposure;
use super::kernel::Kernel;
use super::layout::{Chain, Layout};
use super::names::RiskFactor;
use super::settings::Extent;
use super::stack::{Premise, Stack};
use crate::params::Name;

/// Ideal levels (Hamad 2020, Model Simulations).
const IDEAL_SBP: f64 = 110.0;
const IDEAL_LDL: f64 = 100.0;
const IDEAL_HIGH_RISK_LDL: f64 = 70.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Experiment {
    WithoutTrend,
    /// The lower stratum has the higher one's independent risk and case fatality.
    CloseGap,
    MatchHigher(RiskFactor),
    Ideal(RiskFactor),
}

impl Experiment {
    pub fn of_study(extent: Extent) -> Vec<Self> {
        let ideal =
            [RiskFactor::Smoking, RiskFactor::Sbp, RiskFactor::Ldl, RiskFactor::Diabetes].map(Self::Ideal);
        match extent {
            Extent::None => Vec::new(),
            Extent::Comparison => vec![Self::CloseGap],
            Extent::Full => [&[Self::CloseGap][..], &RiskFactor::ALL.map(Self::MatchHigher), &ideal].concat(),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::WithoutTrend => "without_trend".to_owned(),
            Self::CloseGap => "close_independent_gap".to_owned(),
            Self::MatchHigher(factor) => format!("{}_to_higher", factor.name()),
            Self::Ideal(factor) => format!("{}_to_ideal", factor.name()),
        }
    }

    pub fn label(self) -> String {
        let of =
            |factor: RiskFactor, levels| format!("{}: {levels} levels", Name::new(factor.name()).label());
        match self {
            Self::WithoutTrend => "Without the trend".to_owned(),
            Self::CloseGap => "Close the independent gap".to_owned(),
            Self::MatchHigher(factor) => of(factor, "higher-SES"),
            Self::Ideal(factor) => of(factor, "ideal"),
        }
    }

    pub(super) fn stack(&self) -> Stack<'_> {
        match self {
            Self::WithoutTrend => Stack::STILL,
            _ => Stack::BASELINE.given(self),
        }
    }

    pub(super) fn reaches(self, layout: &Layout, chain: &Chain) -> bool {
        self == Self::WithoutTrend || chain.cells.iter().any(|&cell| layout.higher[cell].is_some())
    }
}

impl Premise for Experiment {
    fn set(&self, Kernel { layout, cells, fitted, .. }: &Kernel, cell: usize, exposure: &mut Exposure) {
        let (higher, profile) = (layout.higher[cell].unwrap_or(cell), &mut exposure.profile);
        match *self {
            Self::WithoutTrend => {}
            Self::CloseGap => *exposure = Exposure { profile: *profile, ..fitted[higher].exposure },
            Self::MatchHigher(factor) => {
                profile.shares[factor] = cells[higher].profile.shares[factor];
                profile.means[factor] = cells[higher].profile.means[factor];
            }
            Self::Ideal(RiskFactor::Smoking) => profile.shares[RiskFactor::Smoking] = [1.0, 0.0, 0.0],
            Self::Ideal(RiskFactor::Diabetes) => profile.set_diabetes(0.0),
            Self::Ideal(RiskFactor::Ldl) => {
                profile.means[RiskFactor::Ldl] =
                    profile.means[RiskFactor::Ldl].map(|mean| mean.min(IDEAL_LDL));
                exposure.high_risk_ldl = Some(IDEAL_HIGH_RISK_LDL);
            }
            Self::Ideal(factor) => {
                profile.means[factor] = profile.means[factor].map(|mean| mean.min(IDEAL_SBP))
            }
        }
    }

    fn acts_on_smoking(&self) -> bool {
        matches!(self, Self::MatchHigher(RiskFactor::Smoking) | Self::Ideal(RiskFactor::Smoking))
    }

    fn tells_masses_apart(&self) -> bool {
        *self == Self::MatchHigher(RiskFactor::Bmi)
    }
}
