//! The cheapest mix of policies that meets a target, or else the one that comes nearest.

use super::Measure::{self, *};
use super::goal::Goal;
use super::ranged::Ranged;
use super::sample::Sample;
use super::verdict::{Funding, Headway, Prospect, cheapest};
use super::{Study, Subject, decide};
use crate::models::markov::{Appraisal, MixRun};

pub struct Reach {
    /// Of each policy on offer.
    pub shares: Vec<f64>,
    pub is_enough: bool,
    /// Its programme's, in an average year.
    pub yearly_cost: f64,
    /// What it adds to the sum of the death rates, in each counted year.
    hazards: Vec<f64>,
    pub(super) risk: f64,
    pub(super) fall: Sample,
    pub(super) shortfall: Sample,
}

/// A risk, with something added to the sum of its rates.
fn moved(risk: f64, hazard: f64) -> f64 {
    1.0 - (1.0 - risk) * libm::exp(-hazard)
}

impl Reach {
    /// It is chosen at the best estimates. A policy's gain is the logarithm of the risk without it over that with it.
    pub(super) fn new(
        study: &Study,
        ranged: &Ranged,
        model: &Appraisal,
        goal: &Goal,
        policies: &[(&Subject, &Prospect)],
    ) -> Option<Self> {
        let sample =
            |measure: Measure, subject: &Subject| Sample::of(study, ranged, &measure.total().about(subject));
        let (usual, risk) =
            (sample(PrematureFall, &Subject::All)?, sample(PrematureRisk, &Subject::All)?.best);
        let year = usize::try_from(goal.by - model.kernel.layout.first_year).ok();
        let risk_of = |run: &MixRun| year.map_or(risk, |year| moved(risk, run.early_hazards[year]));
        let progress = |run: &MixRun| Headway {
            gain: libm::log(risk / risk_of(run)),
            cost: decide::measured(model, &run.account, ProgrammeCost, None),
        };
        let (mut singles, mut gains) = (Vec::new(), Vec::new());
        for (subject, prospect) in policies {
            let gain = Sample::joined(&[usual.clone(), sample(PrematureFall, subject)?], |falls| {
                libm::log((1.0 - falls[0]) / (1.0 - falls[1]))
            });
            singles.push((
                Headway { gain: gain.best, cost: sample(ProgrammeCost, subject)?.best },
                prospect.funding != Funding::Whole,
            ));
            gains.push(gain);
        }
        // Of rivals, the one that gains most is kept.
        for (policy, (_, prospect)) in policies.iter().enumerate() {
            let is_outdone = |rival: usize| (singles[rival].0.gain, policy) > (singles[policy].0.gain, rival);
            if (0..policies.len()).any(|rival| prospect.rivals >> rival & 1 == 1 && is_outdone(rival)) {
                singles[policy].0.gain = 0.0;
            }
        }
        let needed = libm::log((1.0 - usual.best) / (1.0 - goal.share));
        let shares = cheapest(&singles, needed, &|mixes| {
            study.runs(model, mixes).iter().map(|run| progress(run)).collect()
        });
        let run = study.runs(model, std::slice::from_ref(&shares)).remove(0);
        let gain = progress(&run).gain;
        let overlap = crate::models::adjustment(
            gain,
            shares.iter().zip(&gains).map(|(share, own)| share * own.best).sum(),
        );
        let members = shares.iter().zip(gains).map(|(share, own)| (overlap * share, own));
        let gain_in_draws = Sample::of_mix(gain, &members.chain([(0.0, usual.clone())]).collect::<Vec<_>>());
        let fall =
            Sample::joined(&[usual, gain_in_draws], |both| 1.0 - (1.0 - both[0]) * libm::exp(-both[1]));
        Some(Self {
            is_enough: gain >= needed,
            yearly_cost: decide::measured(model, &run.account, ProgrammeSpending, None)
                / model.kernel.layout.years as f64,
            hazards: run.early_hazards.clone(),
            risk: risk_of(&run),
            shortfall: Sample::joined(std::slice::from_ref(&fall), |fall| goal.share - fall[0]),
            shares,
            fall,
        })
    }

    pub fn fall(&self) -> f64 {
        self.fall.best
    }

    /// The share of draws in which it meets the target.
    pub fn chance(&self) -> Option<f64> {
        Sample::joined(std::slice::from_ref(&self.shortfall), |short| f64::from(short[0] <= 0.0)).mean()
    }

    /// In a counted year, from the risk without it.
    pub fn risk_in(&self, year: usize, without: f64) -> f64 {
        moved(without, self.hazards[year])
    }
}
