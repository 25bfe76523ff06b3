//! What smoke does to events and to their fatality, and how its harm fades after quitting.

use libm::{exp, exp2};

use super::combinations::Levels;
use super::exposure::{Exposure, Profile};
use super::inputs::CellInputs;
use super::names::{Risk, RiskFactor};
use super::pull::Quitting;

/// By level of smoking: the relative risk of any event of a kind, and of one that can kill.
/// Only for coronary disease do the two differ, by angina.
pub fn relative_risks(cell: &CellInputs, profile: &Profile, risk: Risk) -> (Levels, Levels) {
    let (rates, hard) = (&cell.rates, cell.hard_share());
    let [none, passive, active] = profile.means[RiskFactor::Smoking]
        .map(|cigarettes| exp(rates.betas[risk][RiskFactor::Smoking] * cigarettes));
    match risk {
        Risk::OtherDeath => ([none, passive, active], [none, passive, active]),
        Risk::Stroke => [[none, passive * rates.passive_smoke_stroke_rr, active]; 2].into(),
        Risk::Chd => {
            // Smokers' angina carries only part of the excess risk, so their other events carry more of it.
            let active_hard = 1.0 + (active - 1.0) / (hard + (1.0 - hard) * rates.smoking_angina_share);
            // Passive smoke does not act on angina at all.
            let passive_any = passive * (1.0 + hard * (rates.passive_smoke_rr - 1.0));
            (
                [none, passive_any, active],
                [none, passive * rates.passive_smoke_rr, active_hard.clamp(0.0, active / hard)],
            )
        }
    }
}

/// What a change in smoking multiplies the fatality of events by, so that deaths follow smokers'
/// relative risk of death while events follow their relative risk of an event.
pub fn deadliness(cell: &CellInputs, exposure: &Exposure, risk: Risk, death_rr: f64) -> f64 {
    let (felt, usual) = (exposure.felt_smoking(risk), cell.profile.shares[RiskFactor::Smoking]);
    if death_rr == 0.0 || felt == usual {
        return 1.0;
    }
    let deaths_for_event = |shares: Levels, [none, passive, active]: Levels| {
        let others = shares[0] * none + shares[1] * passive;
        (others + shares[2] * death_rr) / (others + shares[2] * active)
    };
    let (risks, to) = (relative_risks(cell, &cell.profile, risk).1, &exposure.profile);
    let is_as_heavy = to.means[RiskFactor::Smoking] == cell.profile.means[RiskFactor::Smoking];
    deaths_for_event(felt, if is_as_heavy { risks } else { relative_risks(cell, to, risk).1 })
        / deaths_for_event(usual, risks)
}

/// By how much a smoker's yearly risk of other deaths is above that of someone who does not smoke.
pub fn excess_of_other_deaths(cell: &CellInputs) -> f64 {
    let (risks @ [none, _, active], _) = relative_risks(cell, &cell.profile, Risk::OtherDeath);
    let mean: f64 =
        risks.iter().zip(cell.profile.shares[RiskFactor::Smoking]).map(|(risk, share)| risk * share).sum();
    (cell.rates.incidence[Risk::OtherDeath] * (active - none) / mean).max(0.0)
}

/// The share of an excess risk that is left some years after quitting.
pub fn risk_left(half_life: f64, years: f64) -> f64 {
    if half_life > 0.0 { exp2(-years / half_life) } else { 0.0 }
}

impl Exposure {
    /// Lets the excess risks of those who have just been made to quit decay by their half-lives. They are seen at mid-year.
    pub fn linger(&mut self, cell: &CellInputs, smokers_before: f64, quitting: Quitting) {
        let quit = smokers_before - self.smokers();
        for risk in Risk::ALL.into_iter().filter(|_| quit > 0.0) {
            let left = match quitting {
                Quitting::Left(left) => left[risk],
                Quitting::InSteps { elapsed, lag } => {
                    let by_now = (elapsed as f64 + 1.0).min(lag + 1.0);
                    let of_step = |step: usize| {
                        (by_now - step as f64).min(1.0) / by_now
                            * risk_left(cell.rates.half_lives[risk], (elapsed - step) as f64 + 0.5)
                    };
                    (0..=elapsed.min(lag.ceil() as usize)).map(of_step).sum()
                }
            };
            self.lingering[risk] += quit * left;
        }
    }
}
