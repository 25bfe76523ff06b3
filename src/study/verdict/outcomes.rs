//! The plain table that a choice rests on: what each option costs and gains, at best and in each draw.

use crate::scenario::Objective;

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

    /// The share of draws in which it is worth its cost.
    pub fn chance_worthwhile(&self, threshold: f64) -> Option<f64> {
        let worthwhile = self.draws.iter().filter(|draw| draw.net_benefit(threshold) > 0.0).count();
        (!self.draws.is_empty()).then(|| worthwhile as f64 / self.draws.len() as f64)
    }
}
