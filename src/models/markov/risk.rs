//! The logistic risks that follow from the risk factors.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::combinations::{Combinations, Levels, VECTORS, lanes_sum};
use super::exposure::{Exposure, Profile};
use super::inputs::CellInputs;
use super::joint::Joint;
use super::moves::coupling;
use super::names::{FACTORS, RISKS, Risk, RiskFactor};
use super::{bridge, smoking};
use crate::models::at_most;

/// For people who are at each of a cell's levels, the odds of one risk that an exposure gives them, relative to the reference.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct LevelOdds {
    pub levels: [Levels; FACTORS],
    /// Of LDL, for people with diabetes or prior disease.
    high_risk_ldl: Levels,
    /// By level of smoking, and only of events that can kill.
    pub hard: Levels,
    /// By the level that people have, as [`smoking::relative_risks`] gives them.
    smoke: (Levels, Levels),
    /// Multiplies the risk, and not its odds.
    pub direct: f64,
}

impl LevelOdds {
    /// By level of LDL, for one level of body mass and times an intercept. The other factors multiply these.
    fn innermost(&self, mass: usize, intercept: f64) -> [f64x2; 3] {
        let [without, with, _] = self.levels[RiskFactor::Diabetes];
        let (ldl, scale) = (self.levels[RiskFactor::Ldl], intercept * self.levels[RiskFactor::Bmi][mass]);
        let lanes = |level: usize| {
            f64x2::from_array([without * ldl[level], with * self.high_risk_ldl[level]]) * scale
        };
        [lanes(0), lanes(1), lanes(2)]
    }

    /// Of each combination.
    fn fill(&self, grid: &mut Combinations, mass: usize, intercept: f64) {
        grid.set_product(&self.levels, self.innermost(mass, intercept));
    }
}

#[derive(Clone, Default)]
pub struct Fitted {
    pub joint: Joint,
    pub exposure: Exposure,
    /// The odds of each risk at the reference levels.
    pub intercepts: [f64; RISKS],
    /// The mean levels over all strata, from which odds are measured.
    pub reference: [f64; FACTORS],
    /// Scales the rates of people with prior disease, so that all strata together keep the input rates.
    pub prior_scales: [f64; RISKS],
    /// With no intervention: by level, and by combination.
    pub level_odds: [LevelOdds; RISKS],
    odds: [Combinations; RISKS],
}

impl Fitted {
    pub fn faults(&self, cell: &CellInputs) -> impl Iterator<Item = (String, &'static str)> {
        let unfitted = (!self.joint.meets_margins).then(|| {
            (
                "the joint distribution cannot be fitted to the level shares".to_owned(),
                "Raise joint_smoothing.",
            )
        });
        unfitted.into_iter().chain(bridge::faults(
            cell,
            &self.prior_risks(cell, &self.level_odds),
            &self.exposure,
        ))
    }

    /// From the cell's rates as they now are.
    pub fn set_odds(&mut self, cell: &CellInputs) {
        for risk in Risk::ALL {
            let smoke = smoking::relative_risks(cell, &cell.profile, risk);
            let mut odds = LevelOdds { smoke, ..LevelOdds::default() };
            self.revise(&mut odds, cell, &self.exposure, risk, [true; FACTORS]);
            odds.fill(&mut self.odds[risk], 0, 1.0);
            self.level_odds[risk] = odds;
        }
    }

    /// Of people who are at the cell's levels, and are given `exposure`. Only what it changes is worked out again.
    pub fn odds_under(&self, cell: &CellInputs, exposure: &Exposure) -> [LevelOdds; RISKS] {
        let (from, to, mut all) = (&self.exposure.profile, &exposure.profile, self.level_odds);
        let has_moved: [bool; FACTORS] = from_fn(|factor| {
            to.shares[factor] != from.shares[factor] || to.means[factor] != from.means[factor]
        });
        for (risk, odds) in Risk::ALL.into_iter().zip(&mut all) {
            if to.means[RiskFactor::Smoking] != from.means[RiskFactor::Smoking] {
                odds.smoke = smoking::relative_risks(cell, to, risk);
            }
            let mut is_changed: [bool; FACTORS] =
                from_fn(|factor| has_moved[factor] || exposure.mixture[risk][factor] != [1.0; 3]);
            is_changed[RiskFactor::Smoking] |= exposure.lingering[risk] > 0.0;
            self.revise(odds, cell, exposure, risk, is_changed);
        }
        all
    }

    fn revise(
        &self,
        odds: &mut LevelOdds,
        cell: &CellInputs,
        exposure: &Exposure,
        risk: Risk,
        is_changed: [bool; FACTORS],
    ) {
        let to = &exposure.profile;
        let held_to = |factor: RiskFactor, cap: f64| {
            let (beta, mixture) = (cell.beta(risk, factor), exposure.mixture[risk][factor]);
            let rise = |level: usize| at_most(to.means[factor][level], cap) - self.reference[factor];
            moved(cell, to, factor, from_fn(|level| mixture[level] * exp(beta * rise(level))))
        };
        for factor in RiskFactor::ALL.into_iter().filter(|factor| is_changed[*factor]) {
            odds.levels[factor] = match factor {
                RiskFactor::Smoking => {
                    let transfer = coupling(&cell.profile.shares[factor], &exposure.felt_smoking(risk));
                    odds.hard = transfer.map(|shares| mean(shares, odds.smoke.1));
                    transfer.map(|shares| mean(shares, odds.smoke.0))
                }
                RiskFactor::Bmi => {
                    let (beta, changes) = (cell.beta(risk, factor), bmi_changes(cell, to));
                    from_fn(|level| exposure.mixture[risk][factor][level] * exp(beta * changes[level]))
                }
                _ => held_to(factor, f64::INFINITY),
            };
        }
        odds.high_risk_ldl =
            exposure.high_risk_ldl.map_or(odds.levels[RiskFactor::Ldl], |cap| held_to(RiskFactor::Ldl, cap));
        odds.direct = exposure.direct[risk];
    }

    /// The yearly risk of each combination at one level of body mass, before any direct effect.
    pub fn risks(&self, odds: &LevelOdds, risk: Risk, mass: usize) -> Combinations {
        let mut risks = Combinations::default();
        odds.fill(&mut risks, mass, self.intercepts[risk]);
        risks.0.iter_mut().for_each(|odds| *odds /= f64x2::ONE + *odds);
        risks
    }

    /// The same for all three risks, which share one division.
    pub fn set_risks(
        &self,
        odds: &[LevelOdds; RISKS],
        mass: usize,
        [chd, stroke, death]: &mut [Combinations; RISKS],
    ) {
        let inner: [_; RISKS] = from_fn(|risk| odds[risk].innermost(mass, self.intercepts[risk]));
        for triple in 0..VECTORS / 3 {
            let outer = |risk: usize| {
                let levels = &odds[risk].levels;
                levels[RiskFactor::Smoking][triple / 9]
                    * levels[RiskFactor::Sbp][triple / 3 % 3]
                    * levels[RiskFactor::Hdl][triple % 3]
            };
            let outer = [outer(0), outer(1), outer(2)];
            for (ldl, at) in (3 * triple..3 * triple + 3).enumerate() {
                let [a, b, c] =
                    [inner[0][ldl] * outer[0], inner[1][ldl] * outer[1], inner[2][ldl] * outer[2]];
                let [x, y, z] = [f64x2::ONE + a, f64x2::ONE + b, f64x2::ONE + c];
                let all = f64x2::ONE / (x * y * z);
                (chd.0[at], stroke.0[at], death.0[at]) =
                    (a * y * (z * all), b * x * (z * all), c * (x * y) * all);
            }
        }
    }

    /// What multiplies each rate of people with prior disease. They are a mixture of their group's levels,
    /// whose risk is not that at the mean level.
    pub fn prior_risks(&self, cell: &CellInputs, odds: &[LevelOdds; RISKS]) -> [f64; RISKS] {
        from_fn(|risk| {
            let of_factor = |factor: RiskFactor| {
                let risks = match factor {
                    // Their coronary events are heart attacks and arrests, and never new angina.
                    RiskFactor::Smoking => odds[risk].hard,
                    RiskFactor::Ldl => odds[risk].high_risk_ldl,
                    _ => odds[risk].levels[factor],
                };
                mean(cell.profile.shares[factor], risks)
            };
            odds[risk].direct
                * self.prior_scales[risk]
                * RiskFactor::ALL.into_iter().map(of_factor).product::<f64>()
        })
    }
}

fn mean(shares: Levels, quantity: Levels) -> f64 {
    shares[0] * quantity[0] + shares[1] * quantity[1] + shares[2] * quantity[2]
}

/// For people now at each level, the mean of a quantity at the levels that `to` sends them to.
pub fn moved(cell: &CellInputs, to: &Profile, factor: RiskFactor, quantity: Levels) -> Levels {
    if cell.profile.shares[factor] == to.shares[factor] {
        return quantity;
    }
    coupling(&cell.profile.shares[factor], &to.shares[factor]).map(|shares| mean(shares, quantity))
}

pub fn bmi_changes(cell: &CellInputs, to: &Profile) -> Levels {
    let means = moved(cell, to, RiskFactor::Bmi, to.means[RiskFactor::Bmi]);
    from_fn(|level| means[level] - cell.profile.means[RiskFactor::Bmi][level])
}

/// Solves the intercepts of one sex and age, so that its strata together have the input rates.
pub fn solve_intercepts(peers: &[usize], cells: &[CellInputs], fitted: &mut [Fitted]) {
    let share_of = |size: fn(&CellInputs) -> f64| {
        let total: f64 = peers.iter().map(|&peer| size(&cells[peer])).sum();
        move |peer: usize| if total > 0.0 { size(&cells[peer]) / total } else { 1.0 / peers.len() as f64 }
    };
    let healthy = share_of(|cell| cell.rates.population * cell.healthy_share());
    let diseased = share_of(|cell| cell.rates.population * (1.0 - cell.healthy_share()));
    let reference = RiskFactor::ALL
        .map(|factor| peers.iter().map(|&peer| healthy(peer) * cells[peer].profile.mean(factor)).sum());
    for &peer in peers {
        let (cell, fitted) = (&cells[peer], &mut fitted[peer]);
        fitted.exposure = Exposure {
            profile: cell.profile,
            independent_rr: cell.rates.ses_chd_rr,
            mi_fatality_rr: cell.rates.ses_mi_fatality_rr,
            ..Exposure::default()
        };
        (fitted.reference, fitted.prior_scales) = (reference, [1.0; RISKS]);
        fitted.set_odds(cell);
    }
    let rates = cells[peers[0]].rates.incidence;
    let intercepts: [f64; RISKS] = Risk::ALL.map(|risk| {
        // Mean risk is concave in the intercept, so Newton's method climbs to the root from zero.
        let mut intercept = 0.0;
        for _ in 0..60 {
            let parts = peers
                .iter()
                .map(|&peer| mean_risk(&fitted[peer], risk, intercept).map(|part| part * healthy(peer)));
            let [mean, slope] = parts.fold([0.0; 2], |sum, part| [sum[0] + part[0], sum[1] + part[1]]);
            let step = (rates[risk] - mean) / slope;
            intercept += step;
            // The error left is of the order of the step's square.
            if step <= 1e-6 * intercept {
                break;
            }
        }
        intercept
    });
    let with_ses: f64 = peers
        .iter()
        .map(|&peer| {
            healthy(peer)
                * cells[peer].rates.ses_chd_rr
                * mean_risk(&fitted[peer], Risk::Chd, intercepts[Risk::Chd])[0]
        })
        .sum();
    let mut prior = [0.0; RISKS];
    for &peer in peers {
        super::counts::add_scaled(
            &mut prior,
            diseased(peer),
            &fitted[peer].prior_risks(&cells[peer], &fitted[peer].level_odds),
        );
    }
    for &peer in peers {
        fitted[peer].intercepts = intercepts;
        fitted[peer].exposure.independent_rr *= crate::models::adjustment(rates[Risk::Chd], with_ses);
        fitted[peer].prior_scales = prior.map(f64::recip);
    }
}

/// The mean logistic risk at an intercept, and its derivative.
fn mean_risk(fitted: &Fitted, risk: Risk, intercept: f64) -> [f64; 2] {
    let (mut mean, mut slope) = (f64x2::ZERO, f64x2::ZERO);
    for (&share, &odds) in fitted.joint.pooled.0.iter().zip(&fitted.odds[risk].0) {
        let spared = f64x2::ONE / (f64x2::ONE + odds * intercept);
        let weighted = share * odds * spared;
        mean += weighted;
        slope += weighted * spared;
    }
    [intercept * lanes_sum(mean), lanes_sum(slope)]
}
