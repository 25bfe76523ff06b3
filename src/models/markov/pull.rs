//! What one part does to one lever in one cell.

use libm::{exp, expm1};

use super::combinations::Levels;
use super::exposure::Exposure;
use super::inputs::CellInputs;
use super::names::{RISKS, Risk, RiskFactor};
use crate::models::{adjustment, at_least, at_most};
use crate::params::Lever;
use crate::policy::{Effect, Manner};

/// Where a lever is in the model.
#[derive(Clone, Copy, PartialEq)]
pub enum Site {
    Mean(RiskFactor),
    Smokers,
    PassiveSmokers,
    Diabetics,
    Risk(Risk),
}

impl Site {
    pub fn of(lever: Lever) -> Self {
        match lever {
            Lever::Smoking => Self::Smokers,
            Lever::PassiveSmoke => Self::PassiveSmokers,
            Lever::Sbp => Self::Mean(RiskFactor::Sbp),
            Lever::Hdl => Self::Mean(RiskFactor::Hdl),
            Lever::Ldl => Self::Mean(RiskFactor::Ldl),
            Lever::Bmi => Self::Mean(RiskFactor::Bmi),
            Lever::Diabetes => Self::Diabetics,
            Lever::ChdRisk => Self::Risk(Risk::Chd),
            Lever::StrokeRisk => Self::Risk(Risk::Stroke),
        }
    }

    pub fn factor(self) -> Option<RiskFactor> {
        match self {
            Self::Mean(factor) => Some(factor),
            Self::Smokers | Self::PassiveSmokers => Some(RiskFactor::Smoking),
            Self::Diabetics => Some(RiskFactor::Diabetes),
            Self::Risk(_) => None,
        }
    }

    /// For a share of people, their level of its factor.
    pub fn exposed_level(self) -> Option<usize> {
        match self {
            Self::Smokers => Some(2),
            Self::PassiveSmokers | Self::Diabetics => Some(1),
            Self::Mean(_) | Self::Risk(_) => None,
        }
    }

    /// Its mean, its share of people, or what multiplies its risk.
    pub fn level(self, exposure: &Exposure) -> f64 {
        let shares = &exposure.profile.shares;
        match self {
            Self::Mean(factor) => exposure.profile.mean(factor),
            Self::Smokers => exposure.smokers(),
            Self::PassiveSmokers => shares[RiskFactor::Smoking][1],
            Self::Diabetics => shares[RiskFactor::Diabetes][1],
            Self::Risk(risk) => exposure.direct[risk],
        }
    }
}

/// How far a part has come.
#[derive(Clone, Copy)]
pub struct Onset {
    /// What multiplies its effects.
    pub phase: f64,
    /// Where the risk of those who quit takes time to fall.
    pub quitting: Option<Quitting>,
}

#[derive(Clone, Copy)]
pub enum Quitting {
    /// In equal steps over `lag` + 1 years, of which `elapsed` are over.
    InSteps { elapsed: usize, lag: f64 },
    /// At many times, and so with this much of each excess risk left on average.
    Left([f64; RISKS]),
}

pub struct Pull {
    pub site: Site,
    dose: f64,
    onset: Onset,
    added: f64,
    scaled: f64,
    cap: f64,
}

impl Pull {
    /// Of some effects on one lever.
    pub fn new(effects: &[Effect], values: &[f64], cell: usize, dose: f64, onset: Onset) -> Self {
        let mut pull = Self {
            site: Site::of(effects[0].lever),
            dose,
            onset,
            added: 0.0,
            scaled: 0.0,
            cap: f64::INFINITY,
        };
        for effect in effects.iter().filter(|effect| effect.amount.has(cell)) {
            let amount = effect.amount.at(values, cell);
            match effect.manner {
                Manner::Add => pull.added += amount,
                Manner::Scale => pull.scaled += amount,
                Manner::Cap => pull.cap = amount,
            }
        }
        pull
    }

    /// For someone at a level who is on it. Less than a whole dose takes off only part of what is over a cap.
    pub fn change(&self, level: f64) -> f64 {
        let phase = self.onset.phase;
        let change = at_least(self.dose * phase * (self.added + self.scaled * level), -level);
        change - (at_most(self.dose, 1.0) * phase) * at_least(level + change - self.cap, 0.0)
    }

    /// Percentage points and caps are those of the people who are chosen. This does to everyone's share what the
    /// pull does to theirs, which starts at `chosen` where everyone's starts at `all` and is `now`.
    pub fn among(&self, chosen: f64, all: f64, now: f64) -> Self {
        let theirs = (chosen * adjustment(now, all)).min(1.0);
        let added = match self.change(theirs) {
            fall @ ..0.0 => fall * adjustment(now, theirs),
            rise => rise.min(1.0 - theirs) * adjustment(1.0 - now, 1.0 - theirs),
        };
        Self {
            site: self.site,
            dose: 1.0,
            onset: Onset { phase: 1.0, ..self.onset },
            added,
            scaled: 0.0,
            cap: f64::INFINITY,
        }
    }

    /// `cover` is the share who are on it at each level of the lever's factor.
    pub fn apply(&self, exposure: &mut Exposure, cell: &CellInputs, cover: Levels) {
        let now = self.site.level(exposure);
        let change = self.change(now);
        // A share falls among those who have the exposure, and rises among those who do not.
        let moved = now + cover[self.site.exposed_level().filter(|_| change < 0.0).unwrap_or(0)] * change;
        let share = moved.clamp(0.0, 1.0);
        match self.site {
            Site::Mean(factor) => self.move_levels(exposure, cell, factor, cover),
            Site::Smokers if share == now => {}
            Site::Smokers => exposure.profile.set_smokers(share),
            Site::PassiveSmokers => exposure.profile.set_passive_smokers(share),
            Site::Diabetics => exposure.profile.set_diabetes(share),
            Site::Risk(risk) => exposure.direct[risk] = moved,
        }
        if let (Site::Smokers, Some(quitting)) = (self.site, self.onset.quitting) {
            exposure.linger(cell, now, quitting);
        }
    }

    /// Treating a share c of a level multiplies its risk by 1 − c + c × exp(beta × change). Its mean moves by
    /// c × change, and the mixture keeps what that alone would get wrong.
    fn move_levels(&self, exposure: &mut Exposure, cell: &CellInputs, factor: RiskFactor, cover: Levels) {
        // Levels are mostly treated alike.
        let mut last = ((0.0, 0.0), [1.0; RISKS]);
        for (level, share) in cover.into_iter().enumerate() {
            let mean = &mut exposure.profile.means[factor][level];
            let change = self.change(*mean);
            *mean = at_least(*mean + share * change, 0.0);
            if share <= 0.0 || share >= 1.0 {
                continue;
            }
            let over_mean = |beta: f64| (1.0 + share * expm1(beta * change)) * exp(-beta * share * change);
            if last.0 != (share, change) {
                last = ((share, change), Risk::ALL.map(|risk| over_mean(cell.beta(risk, factor))));
            }
            for risk in Risk::ALL {
                exposure.mixture[risk][factor][level] *= last.1[risk];
            }
            if factor == RiskFactor::Bmi {
                exposure.onset_mixture[level] *= over_mean(cell.rates.bmi_effects[RiskFactor::Diabetes]);
            }
        }
    }

    /// The cover at each level, when `targeting` of it goes to the highest levels first.
    pub fn cover_by_level(
        &self,
        cover: f64,
        targeting: f64,
        shares: impl Fn(RiskFactor) -> Levels,
    ) -> Levels {
        let Site::Mean(factor) = self.site else { return [cover; 3] };
        let (shares, even, mut left) = (shares(factor), cover * (1.0 - targeting), cover * targeting);
        let mut by_level = [even; 3];
        for level in (0..3).rev().filter(|&level| shares[level] > 0.0) {
            let taken = left.min(shares[level] * (1.0 - even));
            (by_level[level], left) = (even + taken / shares[level], left - taken);
        }
        by_level
    }
}
