//! Who has which risk factors, and the logistic risks that follow from them.

use std::array::from_fn;

use libm::{exp, log};
use wide::f64x2;

use super::bridge;
use super::combinations::{Combinations, Levels, coupling, lanes_sum};
use super::inputs::{CellInputs, Exposure, Profile};
use super::names::{FACTORS, GRADED, RISKS, Risk, RiskFactor};

#[derive(Clone, Default)]
pub struct Fitted {
    /// The joint distribution of people without cardiovascular disease.
    pub joint: Combinations,
    pub exposure: Exposure,
    /// The odds of each risk at the reference levels.
    pub intercepts: [f64; RISKS],
    /// The mean levels over all strata, from which odds are measured.
    pub reference: [f64; FACTORS],
    /// Scales the rates of people with prior disease, so that all strata together keep the input rates.
    pub prior_scales: [f64; RISKS],
    /// Relative to the reference, with no intervention.
    pub odds: [Combinations; RISKS],
    meets_margins: bool,
}

impl Fitted {
    /// Smooths the surveyed combinations towards independence, and fits them to the cell's margins.
    pub fn fit_joint(&mut self, cell: &CellInputs, surveyed: impl Fn(usize) -> f64) {
        let survey =
            Combinations(from_fn(|index| f64x2::from_array([surveyed(2 * index), surveyed(2 * index + 1)])));
        let total = survey.total();
        self.joint = Combinations::independent(&cell.profile.shares);
        if total > 0.0 {
            self.joint.0.iter_mut().for_each(|share| *share *= f64x2::splat(cell.rates.smoothing));
            self.joint.add_scaled((1.0 - cell.rates.smoothing) / total, &survey);
        }
        self.meets_margins = self.joint.fit(&cell.profile.shares);
    }

    pub fn faults(&self, cell: &CellInputs) -> impl Iterator<Item = (String, &'static str)> {
        let unfitted = (!self.meets_margins).then(|| {
            (
                "the joint distribution cannot be fitted to the level shares".to_owned(),
                "Raise joint_smoothing.",
            )
        });
        unfitted.into_iter().chain(bridge::faults(
            cell,
            &self.prior_risks(cell, &self.exposure),
            &self.exposure,
        ))
    }

    /// The odds of each combination relative to the reference, when people who are at the cell's
    /// levels are given `exposure`.
    pub fn relative_odds(&self, cell: &CellInputs, exposure: &Exposure, risk: Risk) -> Combinations {
        let (betas, to) = (&cell.rates.betas[risk], &exposure.profile);
        let odds = |factor: RiskFactor, means: Levels| {
            moved(cell, to, factor, means.map(|mean| exp(betas[factor] * (mean - self.reference[factor]))))
        };
        let mut terms: [Levels; GRADED] = RiskFactor::GRADED.map(|factor| odds(factor, to.means[factor]));
        if risk == Risk::Chd {
            terms[RiskFactor::Smoking] = moved(cell, to, RiskFactor::Smoking, smoke_risks(cell, to).0);
        }
        terms[RiskFactor::Bmi] = bmi_changes(cell, to).map(|change| exp(bmi_beta(cell, risk) * change));
        let mut terms = terms.map(|levels| levels.map(f64x2::splat));
        if let Some(cap) = exposure.high_risk_ldl {
            let capped = odds(RiskFactor::Ldl, to.means[RiskFactor::Ldl].map(|mean| mean.min(cap)));
            terms[RiskFactor::Ldl] = from_fn(|level| {
                f64x2::from_array([terms[RiskFactor::Ldl][level].to_array()[0], capped[level]])
            });
        }
        let [without, with, _] = odds(RiskFactor::Diabetes, to.means[RiskFactor::Diabetes]);
        terms[RiskFactor::Bmi] = terms[RiskFactor::Bmi].map(|term| term * f64x2::from_array([without, with]));
        Combinations::product(&terms)
    }

    /// What multiplies each rate of people with prior disease: their group's mean levels, through the same betas.
    pub fn prior_risks(&self, cell: &CellInputs, exposure: &Exposure) -> [f64; RISKS] {
        let mut profile = exposure.profile;
        profile.means[RiskFactor::Ldl] =
            profile.means[RiskFactor::Ldl].map(|mean| mean.min(exposure.high_risk_ldl.unwrap_or(mean)));
        Risk::ALL.map(|risk| {
            let direct: f64 = RiskFactor::ALL
                .into_iter()
                .map(|factor| {
                    cell.rates.betas[risk][factor] * (profile.mean(factor) - self.reference[factor])
                })
                .sum();
            let passive = if risk == Risk::Chd {
                profile.shares[RiskFactor::Smoking][1] * log(cell.rates.passive_smoke_rr)
            } else {
                0.0
            };
            self.prior_scales[risk]
                * exp(direct
                    + passive
                    + bmi_beta(cell, risk)
                        * (profile.mean(RiskFactor::Bmi) - cell.profile.mean(RiskFactor::Bmi)))
        })
    }
}

/// For people now at each level, the mean of a quantity at the levels that `to` sends them to.
pub fn moved(cell: &CellInputs, to: &Profile, factor: RiskFactor, quantity: Levels) -> Levels {
    coupling(&cell.profile.shares[factor], &to.shares[factor])
        .map(|shares| shares.iter().zip(quantity).map(|(share, value)| share * value).sum())
}

pub fn bmi_changes(cell: &CellInputs, to: &Profile) -> Levels {
    let means = moved(cell, to, RiskFactor::Bmi, to.means[RiskFactor::Bmi]);
    from_fn(|level| means[level] - cell.profile.means[RiskFactor::Bmi][level])
}

/// BMI has no beta of its own: a change in it acts through blood pressure and lipids.
fn bmi_beta(cell: &CellInputs, risk: Risk) -> f64 {
    [RiskFactor::Sbp, RiskFactor::Hdl, RiskFactor::Ldl]
        .into_iter()
        .map(|factor| cell.rates.betas[risk][factor] * cell.rates.bmi_effects[factor])
        .sum()
}

/// By level of smoking: the relative risk of any coronary event, and of a heart attack or arrest.
pub fn smoke_risks(cell: &CellInputs, profile: &Profile) -> (Levels, Levels) {
    let (rates, hard) = (&cell.rates, cell.hard_share());
    let [none, passive, active] = profile.means[RiskFactor::Smoking]
        .map(|cigarettes| exp(rates.betas[Risk::Chd][RiskFactor::Smoking] * cigarettes));
    // Smokers' angina carries only part of the excess risk, so their other events carry more of it.
    let active_hard = 1.0 + (active - 1.0) / (hard + (1.0 - hard) * rates.smoking_angina_share);
    // Passive smoke does not act on angina at all.
    let passive_any = passive * (1.0 + hard * (rates.passive_smoke_rr - 1.0));
    (
        [none, passive_any, active],
        [none, passive * rates.passive_smoke_rr, active_hard.clamp(0.0, active / hard)],
    )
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
            high_risk_ldl: None,
            independent_rr: cell.rates.ses_chd_rr,
            mi_fatality_rr: cell.rates.ses_mi_fatality_rr,
            trend: 1.0,
        };
        (fitted.reference, fitted.prior_scales) = (reference, [1.0; RISKS]);
        fitted.odds = Risk::ALL.map(|risk| fitted.relative_odds(cell, &fitted.exposure, risk));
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
            &fitted[peer].prior_risks(&cells[peer], &fitted[peer].exposure),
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
    for (&share, &odds) in fitted.joint.0.iter().zip(&fitted.odds[risk].0) {
        let spared = f64x2::ONE / (f64x2::ONE + odds * intercept);
        let weighted = share * odds * spared;
        mean += weighted;
        slope += weighted * spared;
    }
    [intercept * lanes_sum(mean), lanes_sum(slope)]
}
