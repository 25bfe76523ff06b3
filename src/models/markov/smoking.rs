//! What smoke does to events and to their fatality, and how its harm fades after quitting.

use libm::{exp, exp2};

use super::combinations::Levels;
use super::exposure::{Exposure, Profile};
use super::inputs::CellInputs;
use super::names::{Risk, RiskFactor};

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
    let felt = exposure.felt(risk);
    if death_rr == 0.0 || felt.shares[RiskFactor::Smoking] == cell.profile.shares[RiskFactor::Smoking] {
        return 1.0;
    }
    let deaths_for_event = |profile: &Profile| {
        let ([none, passive, active], shares) =
            (relative_risks(cell, profile, risk).1, profile.shares[RiskFactor::Smoking]);
        let others = shares[0] * none + shares[1] * passive;
        (others + shares[2] * death_rr) / (others + shares[2] * active)
    };
    deaths_for_event(&felt) / deaths_for_event(&cell.profile)
}

impl Exposure {
    /// Lets the excess risks of those who have just been made to quit decay by their half-lives.
    /// They quit in equal steps over `lag` + 1 years, of which `elapsed` are over, and are seen at mid-year.
    pub fn linger(&mut self, cell: &CellInputs, smokers_before: f64, elapsed: usize, lag: f64) {
        let quit = smokers_before - self.smokers();
        let (by_now, steps) = ((elapsed as f64 + 1.0).min(lag + 1.0), elapsed.min(lag.ceil() as usize));
        for (lingering, half_life) in self.lingering.iter_mut().zip(cell.rates.half_lives) {
            let left = |step: usize| {
                (by_now - step as f64).min(1.0) / by_now * exp2(-((elapsed - step) as f64 + 0.5) / half_life)
            };
            if quit > 0.0 && half_life > 0.0 {
                *lingering += quit * (0..=steps).map(left).sum::<f64>();
            }
        }
    }
}
