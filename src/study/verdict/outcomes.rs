//! The plain table that a choice rests on: what each option costs and gains in each stratum, at best and in each draw.

use crate::models::markov::Mix;
use crate::scenario::Objective;
use crate::uncertainty::{Interval, interval_of};

/// Against current practice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Offer {
    /// Net of care.
    pub cost: f64,
    pub qalys: f64,
    /// The same QALYs, each weighted for equity by who gains it.
    pub weighted: f64,
    /// The part of the programme's cost that a budget must cover.
    pub spend: f64,
}

/// An offer, with what it takes of the budget in each year, undiscounted.
#[derive(Clone, Debug, Default)]
pub struct MixOutcome {
    pub offer: Offer,
    pub yearly: Vec<f64>,
}

impl MixOutcome {
    pub fn plus(&self, times: f64, other: &Self) -> Self {
        let at = |outcome: &Self, year: usize| outcome.yearly.get(year).copied().unwrap_or(0.0);
        let years = 0..self.yearly.len().max(other.yearly.len());
        Self {
            offer: Offer::sum([self.offer, other.offer.times(times)]),
            yearly: years.map(|year| at(self, year) + times * at(other, year)).collect(),
        }
    }
}

impl Offer {
    pub fn times(self, by: f64) -> Self {
        Self {
            cost: by * self.cost,
            qalys: by * self.qalys,
            weighted: by * self.weighted,
            spend: by * self.spend,
        }
    }

    pub fn net_benefit(self, threshold: f64) -> f64 {
        threshold * self.qalys - self.cost
    }

    pub fn sum(offers: impl IntoIterator<Item = Self>) -> Self {
        offers.into_iter().fold(Self::default(), |sum, own| Self {
            cost: sum.cost + own.cost,
            qalys: sum.qalys + own.qalys,
            weighted: sum.weighted + own.weighted,
            spend: sum.spend + own.spend,
        })
    }
}

/// What the decision maker brings.
#[derive(Clone, Copy)]
pub struct Terms {
    pub threshold: f64,
    pub budget: Option<f64>,
    pub yearly_budget: Option<f64>,
    pub objective: Objective,
    /// To inequality, and the weight that it gives the health which spending displaces.
    pub aversion: f64,
    pub weight_of_cost: f64,
    /// By a budget or an objective.
    pub is_mix_asked_for: bool,
}

impl Terms {
    pub fn worth(self, offer: Offer) -> f64 {
        match self.objective {
            Objective::NetBenefit | Objective::Target => offer.net_benefit(self.threshold),
            Objective::Qalys => offer.qalys,
            Objective::Equity => self.threshold * offer.weighted - self.weight_of_cost * offer.cost,
        }
    }

    pub fn has_budget(self) -> bool {
        self.budget.is_some() || self.yearly_budget.is_some()
    }

    /// What the budgets allow: in all, and then in each of so many years.
    pub fn room(self, years: usize) -> Vec<f64> {
        self.budget
            .into_iter()
            .chain(self.yearly_budget.into_iter().flat_map(|budget| vec![budget; years]))
            .collect()
    }

    /// What an outcome takes of each of those.
    pub fn needs(self, outcome: &MixOutcome, years: usize) -> Vec<f64> {
        let yearly = outcome.yearly.iter().copied().chain(std::iter::repeat(0.0));
        let yearly = yearly.take(self.yearly_budget.map_or(0, |_| years));
        self.budget.map(|_| outcome.offer.spend).into_iter().chain(yearly).collect()
    }

    pub fn affords(self, outcome: &MixOutcome) -> bool {
        self.budget.is_none_or(|budget| outcome.offer.spend <= budget)
            && self
                .yearly_budget
                .is_none_or(|budget| outcome.yearly.iter().all(|spending| *spending <= budget))
    }
}

/// How a policy can be paid for.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Funding {
    /// As a law is.
    #[default]
    Whole,
    /// As a service is. Any fixed costs are paid in full.
    InPart { has_fixed_costs: bool },
}

/// One option.
#[derive(Clone, Default)]
pub struct Prospect {
    pub best: Offer,
    pub draws: Vec<Offer>,
    /// What it takes of the budget in each year at the best estimates, and by how much the mean of the draws is more.
    pub yearly: Vec<f64>,
    pub yearly_excess: Vec<f64>,
    pub funding: Funding,
    /// The policies that no mix has with it.
    pub rivals: Mix,
}

impl Prospect {
    /// What a decision rests on: the mean of the draws, or the best estimate until there are any.
    pub fn expected(&self) -> Offer {
        let (Offer { cost, qalys, weighted, spend }, count) =
            (Offer::sum(self.draws.iter().copied()), self.draws.len() as f64);
        if self.draws.is_empty() {
            self.best
        } else {
            Offer {
                cost: cost / count,
                qalys: qalys / count,
                weighted: weighted / count,
                spend: spend / count,
            }
        }
    }

    /// A yearly budget must hold both at the best estimates and on average.
    pub fn expected_outcome(&self) -> MixOutcome {
        let best = MixOutcome { offer: self.expected(), yearly: self.yearly.clone() };
        best.plus(1.0, &self.excess())
    }

    pub fn takes_budget(&self) -> bool {
        self.best.spend > 0.0
    }

    pub(super) fn excess(&self) -> MixOutcome {
        MixOutcome { offer: Offer::default(), yearly: self.yearly_excess.clone() }
    }

    /// Something of its outcome at the best estimates, with its interval.
    pub fn estimate(&self, of: impl Fn(Offer) -> f64) -> (f64, Option<Interval>) {
        (of(self.best), interval_of(&self.draws.iter().copied().map(&of).collect::<Vec<_>>()))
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
