//! The plain table that a choice rests on: what each option costs and gains in each stratum, at best and in each draw.

use crate::scenario::Objective;
use crate::uncertainty::{Interval, Summary};

/// Against current practice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offer {
    /// Net of care.
    pub cost: f64,
    pub qalys: f64,
    /// The programme's own part of the cost, which is what a budget must cover.
    pub spend: f64,
}

impl Offer {
    pub fn net_benefit(self, threshold: f64) -> f64 {
        threshold * self.qalys - self.cost
    }

    pub fn sum(offers: impl IntoIterator<Item = Self>) -> Self {
        offers.into_iter().fold(Self::default(), |sum, own| Self {
            cost: sum.cost + own.cost,
            qalys: sum.qalys + own.qalys,
            spend: sum.spend + own.spend,
        })
    }
}

/// What the decision maker brings.
#[derive(Clone, Copy)]
pub struct Terms {
    pub threshold: f64,
    pub budget: Option<f64>,
    pub objective: Objective,
    /// By a budget or an objective.
    pub is_mix_asked_for: bool,
}

impl Terms {
    pub fn worth(self, offer: Offer) -> f64 {
        match self.objective {
            Objective::NetBenefit => offer.net_benefit(self.threshold),
            Objective::Qalys => offer.qalys,
        }
    }

    pub fn affords(self, offer: Offer) -> bool {
        self.budget.is_none_or(|budget| offer.spend <= budget)
    }
}

/// One option.
#[derive(Clone, Default)]
pub struct Prospect {
    pub best: Offer,
    pub draws: Vec<Offer>,
}

impl Prospect {
    /// What a decision rests on: the mean of the draws, or the best estimate until there are any.
    pub fn expected(&self) -> Offer {
        let (Offer { cost, qalys, spend }, count) =
            (Offer::sum(self.draws.iter().copied()), self.draws.len() as f64);
        if self.draws.is_empty() {
            self.best
        } else {
            Offer { cost: cost / count, qalys: qalys / count, spend: spend / count }
        }
    }

    /// Something of its outcome at the best estimates, with its interval.
    pub fn estimate(&self, of: impl Fn(Offer) -> f64) -> (f64, Option<Interval>) {
        let mut summary = Summary::new(1, self.draws.len(), []);
        summary.add(0, &self.draws.iter().copied().map(&of).collect::<Vec<_>>());
        (of(self.best), summary.intervals()[0])
    }

    /// The share of draws in which it is worth its cost.
    pub fn chance_worthwhile(&self, threshold: f64) -> Option<f64> {
        let worthwhile = self.draws.iter().filter(|draw| draw.net_benefit(threshold) > 0.0).count();
        (!self.draws.is_empty()).then(|| worthwhile as f64 / self.draws.len() as f64)
    }
}

/// By stratum, option and draw. The first stratum is everyone, and the others are any parts of them. The options are
/// current practice, each policy, any combinations, and then what is appraised but cannot be chosen.
pub struct Outcomes {
    strata: Vec<Vec<Prospect>>,
    pub(super) policies: usize,
    /// The policies and the combinations.
    pub(super) on_offer: usize,
}

impl Outcomes {
    /// Current practice needs no draws of its own, since all are measured against it.
    pub fn new(mut strata: Vec<Vec<Prospect>>, policies: usize, on_offer: usize) -> Self {
        for options in &mut strata {
            options[0].draws = vec![Offer::default(); options.get(1).map_or(0, |option| option.draws.len())];
        }
        Self { strata, policies, on_offer }
    }

    pub fn of_stratum(&self, stratum: usize) -> &[Prospect] {
        &self.strata[stratum]
    }
}
