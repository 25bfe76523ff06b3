//! A cell's risk factors, as they are or as an intervention leaves them.

use std::array::from_fn;

use super::combinations::{Levels, normalised};
use super::names::{FACTORS, RISKS, Risk, RiskFactor};

/// The share of people at each level of each risk factor, and the mean at that level.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Profile {
    pub shares: [Levels; FACTORS],
    pub means: [Levels; FACTORS],
}

impl Profile {
    pub fn mean(&self, factor: RiskFactor) -> f64 {
        self.shares[factor].iter().zip(self.means[factor]).map(|(share, mean)| share * mean).sum()
    }

    /// Sets the share who smoke. The others keep their mix of passive exposure and none.
    pub fn set_smokers(&mut self, prevalence: f64) {
        let passive =
            normalised([self.shares[RiskFactor::Smoking][0], self.shares[RiskFactor::Smoking][1], 0.0])[1];
        self.shares[RiskFactor::Smoking] =
            [(1.0 - prevalence) * (1.0 - passive), (1.0 - prevalence) * passive, prevalence];
    }

    /// Moves a lever. A mean is moved at each of its levels, and a share of people at none. `None` is passive smoke.
    pub fn change(&mut self, lever: Option<RiskFactor>, moved: impl Fn(Option<usize>, f64) -> f64) {
        let [unexposed, passive, smokers] = self.shares[RiskFactor::Smoking];
        let share = |now: f64| moved(None, now).clamp(0.0, 1.0);
        match lever {
            Some(RiskFactor::Smoking) if share(smokers) == smokers => {}
            Some(RiskFactor::Smoking) => self.set_smokers(share(smokers)),
            Some(RiskFactor::Diabetes) => self.set_diabetes(share(self.shares[RiskFactor::Diabetes][1])),
            Some(factor) => {
                self.means[factor] = from_fn(|level| moved(Some(level), self.means[factor][level]).max(0.0))
            }
            None => {
                let exposed = share(passive).min(1.0 - smokers);
                self.shares[RiskFactor::Smoking] = [unexposed + (passive - exposed), exposed, smokers];
            }
        }
    }

    /// A lever's mean, or its share of people.
    pub fn level(&self, lever: Option<RiskFactor>) -> f64 {
        match lever {
            Some(RiskFactor::Smoking) => self.shares[RiskFactor::Smoking][2],
            Some(factor) => self.mean(factor),
            None => self.shares[RiskFactor::Smoking][1],
        }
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
        }
    }
}

impl Exposure {
    pub fn smokers(&self) -> f64 {
        self.profile.level(Some(RiskFactor::Smoking))
    }

    /// The profile as one risk feels it, in which those who have lately quit partly count as smokers.
    pub fn felt(&self, risk: Risk) -> Profile {
        let mut profile = self.profile;
        if self.lingering[risk] > 0.0 {
            profile.set_smokers((self.smokers() + self.lingering[risk]).min(1.0));
        }
        profile
    }
}
