//! Who has which risk factors, and the logistic risks that follow from them.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::combinations::{Combinations, Levels, coupling, lanes_sum};
use super::exposure::{Exposure, Profile};
use super::inputs::CellInputs;
use super::names::{FACTORS, GRADED, RISKS, Risk, RiskFactor};
use super::{bridge, smoking};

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

    /// For people who are at each of the cell's levels of a factor, the odds that `exposure` gives
    /// them relative to the reference. `cap` holds the levels down.
    fn odds_by_level(
        &self,
        cell: &CellInputs,
        exposure: &Exposure,
        risk: Risk,
        factor: RiskFactor,
        cap: f64,
    ) -> Levels {
        let (beta, to, mixture) =
            (cell.beta(risk, factor), &exposure.profile, exposure.mixture[risk][factor]);
        match factor {
            RiskFactor::Smoking => {
                let felt = exposure.felt(risk);
                moved(cell, &felt, factor, smoking::relative_risks(cell, &felt, risk).0)
            }
            RiskFactor::Bmi => {
                let changes = bmi_changes(cell, to);
                from_fn(|level| mixture[level] * exp(beta * changes[level]))
            }
            _ => {
                let rise = |level: usize| to.means[factor][level].min(cap) - self.reference[factor];
                moved(cell, to, factor, from_fn(|level| mixture[level] * exp(beta * rise(level))))
            }
        }
    }

    /// The odds of each combination relative to the reference, when people who are at the cell's
    /// levels are given `exposure`.
    pub fn relative_odds(&self, cell: &CellInputs, exposure: &Exposure, risk: Risk) -> Combinations {
        let odds = |factor, cap| self.odds_by_level(cell, exposure, risk, factor, cap);
        let mut terms: [[f64x2; 3]; GRADED] =
            RiskFactor::GRADED.map(|factor| odds(factor, f64::INFINITY).map(f64x2::splat));
        if let Some(cap) = exposure.high_risk_ldl {
            let capped = odds(RiskFactor::Ldl, cap);
            terms[RiskFactor::Ldl] = from_fn(|level| {
                f64x2::from_array([terms[RiskFactor::Ldl][level].to_array()[0], capped[level]])
            });
        }
        let [without, with, _] = odds(RiskFactor::Diabetes, f64::INFINITY);
        terms[RiskFactor::Bmi] = terms[RiskFactor::Bmi].map(|term| term * f64x2::from_array([without, with]));
        Combinations::product(&terms)
    }

    /// The yearly risk of each combination, from its relative odds.
    pub fn risks(&self, odds: &Combinations, risk: Risk) -> Combinations {
        let odds = odds.0.map(|odds| odds * self.intercepts[risk]);
        Combinations(odds.map(|odds| odds / (f64x2::ONE + odds)))
    }

    /// What multiplies each rate of people with prior disease. They are a mixture of their group's levels,
    /// whose risk is not that at the mean level.
    pub fn prior_risks(&self, cell: &CellInputs, exposure: &Exposure) -> [f64; RISKS] {
        let mean =
            |shares: Levels, risks: Levels| (0..3).map(|level| shares[level] * risks[level]).sum::<f64>();
        Risk::ALL.map(|risk| {
            let of_factor = |factor| {
                let cap =
                    exposure.high_risk_ldl.filter(|_| factor == RiskFactor::Ldl).unwrap_or(f64::INFINITY);
                if factor == RiskFactor::Smoking {
                    // Their coronary events are heart attacks and arrests, and never new angina.
                    let felt = exposure.felt(risk);
                    return mean(felt.shares[factor], smoking::relative_risks(cell, &felt, risk).1);
                }
                mean(cell.profile.shares[factor], self.odds_by_level(cell, exposure, risk, factor, cap))
            };
            exposure.direct[risk]
                * self.prior_scales[risk]
                * RiskFactor::ALL.map(of_factor).iter().product::<f64>()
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
