//! A cell's risk factors, as they are or as some changes leave them.

use super::combinations::{Combinations, Levels, MASSES, normalised};
use super::names::{FACTORS, RISKS, Risk, RiskFactor};
use crate::models::at_most;

/// The share of people at each level of each risk factor, and the mean at that level.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Profile {
    pub shares: [Levels; FACTORS],
    pub means: [Levels; FACTORS],
}

/// The others keep their mix of passive exposure and none.
fn with_smokers([unexposed, passive, _]: Levels, prevalence: f64) -> Levels {
    let passive = normalised([unexposed, passive, 0.0])[1];
    [(1.0 - prevalence) * (1.0 - passive), (1.0 - prevalence) * passive, prevalence]
}

impl Profile {
    pub fn mean(&self, factor: RiskFactor) -> f64 {
        self.shares[factor].iter().zip(self.means[factor]).map(|(share, mean)| share * mean).sum()
    }

    pub fn set_smokers(&mut self, prevalence: f64) {
        self.shares[RiskFactor::Smoking] = with_smokers(self.shares[RiskFactor::Smoking], prevalence);
    }

    pub fn set_passive_smokers(&mut self, prevalence: f64) {
        let [unexposed, passive, smokers] = self.shares[RiskFactor::Smoking];
        let exposed = prevalence.min(1.0 - smokers);
        self.shares[RiskFactor::Smoking] = [unexposed + (passive - exposed), exposed, smokers];
    }

    pub fn set_diabetes(&mut self, prevalence: f64) {
        self.shares[RiskFactor::Diabetes] = [1.0 - prevalence, prevalence, 0.0];
    }
}

#[derive(Clone, Copy)]
pub struct Exposure {
    pub profile: Profile,
    /// The LDL that people with diabetes or prior disease are held to.
    pub high_risk_ldl: Option<f64>,
    /// Multiplies first coronary events, apart from the risk factors.
    pub independent_rr: f64,
    pub mi_fatality_rr: f64,
    /// The share of people who have quit, weighted by how much of each excess risk they still carry.
    pub lingering: [f64; RISKS],
    /// Where only some at a level are treated: their mixture's risk over the risk at its mean.
    pub mixture: [[Levels; FACTORS]; RISKS],
    /// The same for the onset of diabetes, by level of body mass.
    pub onset_mixture: Levels,
    /// Multiplies each risk, apart from any risk factor.
    pub direct: [f64; RISKS],
}

impl Default for Exposure {
    fn default() -> Self {
        Self {
            profile: Profile::default(),
            high_risk_ldl: None,
            independent_rr: 1.0,
            mi_fatality_rr: 1.0,
            lingering: [0.0; RISKS],
            mixture: [[[1.0; 3]; FACTORS]; RISKS],
            onset_mixture: [1.0; 3],
            direct: [1.0; RISKS],
        }
    }
}

impl Exposure {
    pub fn smokers(&self) -> f64 {
        self.profile.shares[RiskFactor::Smoking][2]
    }

    /// The levels of smoking as one risk feels them, in which those who have lately quit partly count as smokers.
    pub fn felt_smoking(&self, risk: Risk) -> Levels {
        let shares = self.profile.shares[RiskFactor::Smoking];
        if self.lingering[risk] > 0.0 {
            with_smokers(shares, at_most(shares[2] + self.lingering[risk], 1.0))
        } else {
            shares
        }
    }
}

/// Whether someone has had cardiovascular disease.
#[derive(Clone, Copy, PartialEq)]
pub enum History {
    Healthy,
    Ill,
}

impl History {
    pub const BOTH: [Self; 2] = [Self::Healthy, Self::Ill];
}

/// What multiplies each risk in each combination of levels, at one level of body mass.
pub type Tilt = [Combinations; RISKS];

/// What all of a cell's people are exposed to.
pub struct Exposed {
    healthy: Exposure,
    /// `None` until a part treats them differently.
    ill: Option<Exposure>,
    /// How many levels of body mass are told apart: one, or all.
    pub masses: usize,
    /// For the healthy, once a part is for only some of them.
    tilts: [Option<Tilt>; MASSES],
}

impl Exposed {
    pub fn alike(exposure: Exposure) -> Self {
        Self { healthy: exposure, ill: None, masses: 1, tilts: [const { None }; MASSES] }
    }

    /// The same in place, since it is large to move.
    pub fn reset(&mut self, exposure: &Exposure, masses: usize) {
        (self.healthy, self.masses) = (*exposure, masses);
        self.ill = None;
        self.tilts.iter_mut().for_each(|tilt| *tilt = None);
    }

    pub fn has_parted(&self) -> bool {
        self.ill.is_some()
    }

    pub fn tilt(&self, mass: usize) -> Option<&Tilt> {
        self.tilts[mass].as_ref()
    }

    pub fn of(&self, history: History) -> &Exposure {
        self.ill.as_ref().filter(|_| history == History::Ill).unwrap_or(&self.healthy)
    }

    pub fn part_ways(&mut self) {
        self.ill.get_or_insert(self.healthy);
    }

    /// `None` for the ill, while they share the exposure of the healthy.
    pub fn own(&mut self, history: History) -> Option<&mut Exposure> {
        match history {
            History::Healthy => Some(&mut self.healthy),
            History::Ill => self.ill.as_mut(),
        }
    }

    pub fn tilt_by(&mut self, mass: usize, risk: Risk, tilt: &Combinations) {
        self.tilts[mass].get_or_insert([Combinations::ONES; RISKS])[risk].multiply(tilt);
    }
}
