//! From a plain table of each option's costs and QALYs to a choice. Nothing here knows the model, so a
//! threshold or a budget can move freely.

mod frontier;
mod information;
mod knapsack;
mod mixing;
mod outcomes;
#[cfg(test)]
mod tests;

pub use frontier::Standing;
pub use information::{Drawn, given};
pub use mixing::Tried;
pub use outcomes::{Offer, Outcomes, Prospect, Terms};

use mixing::{Mixing, RunMixes};

pub struct Verdict {
    pub terms: Terms,
    /// Current practice, then each policy, and then any combinations.
    pub options: Vec<Prospect>,
    pub standings: Vec<Standing>,
    policies: usize,
    /// The set of policies that is recommended.
    pub chosen: Tried,
    /// The best set for each budget, from the cheapest.
    pub steps: Vec<Tried>,
}

/// What certainty would be worth.
#[derive(Clone, Copy)]
pub struct Information {
    pub for_one_option: f64,
    pub for_a_set: f64,
}

impl Verdict {
    pub fn new(outcomes: &Outcomes, terms: Terms, run: RunMixes) -> Self {
        let (options, policies) = (outcomes.of_stratum(0)[..=outcomes.on_offer].to_vec(), outcomes.policies);
        let standings = frontier::standings(&options.iter().map(Prospect::expected).collect::<Vec<_>>());
        let Mixing { chosen, steps } = Mixing::new(&options[1..][..policies], terms, run);
        Self { terms, options, standings, policies, chosen, steps }
    }

    /// Until there are draws, the choice is provisional.
    pub fn draws(&self) -> usize {
        self.options[0].draws.len()
    }

    pub fn policies(&self) -> &[Prospect] {
        &self.options[1..][..self.policies]
    }

    pub fn drawn(&self) -> Drawn {
        self.options.iter().map(|option| option.draws.clone()).collect()
    }

    /// The share of draws in which each option, taken alone, has the greatest net benefit.
    pub fn chances(&self) -> Vec<f64> {
        information::chances(&self.drawn(), self.terms.threshold)
    }

    /// What each policy is expected to take of the budget.
    fn spending(&self) -> Vec<f64> {
        self.policies().iter().map(|policy| self.chosen.overlap.of(policy.expected()).spend).collect()
    }

    /// The share of draws in which another affordable set is better than the chosen one.
    pub fn chance_of_better(&self) -> f64 {
        information::chance_of_better(
            &self.drawn()[1..][..self.policies],
            &self.spending(),
            &self.chosen,
            self.terms,
        )
    }

    /// Of knowing which of some draws is the true one.
    pub fn information(&self, drawn: &Drawn) -> Information {
        let (overlap, spending) = (self.chosen.overlap, self.spending());
        Information {
            for_one_option: information::value_of_knowing(drawn, self.terms.threshold),
            for_a_set: information::value_for_a_set(
                &drawn[1..][..self.policies],
                &spending,
                overlap,
                self.terms,
            ),
        }
    }
}
