//! From a plain table of each option's costs and QALYs to a choice. Nothing here knows the model, so a
//! threshold or a budget can move freely.

mod cheapest;
mod frontier;
mod information;
mod knapsack;
mod menu;
mod mixing;
mod outcomes;
mod simplex;
#[cfg(test)]
mod tests;
mod tried;

pub use cheapest::{Headway, cheapest};
pub use frontier::Standing;
pub use information::{Drawn, given};
pub use outcomes::{Funding, MixOutcome, Offer, Outcomes, Prospect, Terms};
pub use tried::Tried;

use information::Rechoice;
use menu::LotMenu;
use mixing::Search;
use tried::RunMixes;

pub struct Verdict {
    pub terms: Terms,
    /// Current practice, then each policy, and then any combinations.
    pub options: Vec<Prospect>,
    pub standings: Vec<Standing>,
    policies: usize,
    menu: LotMenu,
    /// The mix that is recommended.
    pub chosen: Tried,
    /// The part of it that the budget pays for, where others pay for the rest.
    pub paid_for: Option<Tried>,
}

/// What certainty would be worth.
#[derive(Clone, Copy)]
pub struct Information {
    pub for_one_option: f64,
    pub for_a_set: f64,
}

/// A mix, and the part that the budget pays for. That must fit by itself, since the others may never act, and a
/// service then has more people to treat. So its services are made smaller until it does.
fn with_paid_part(
    mut mix: Tried,
    policies: &[Prospect],
    terms: Terms,
    run: RunMixes,
) -> (Tried, Option<Tried>) {
    const MOST_TRIES: i32 = 5;
    let mut tries = 0;
    loop {
        let paid: Vec<_> = mix
            .shares
            .iter()
            .zip(policies)
            .map(|(share, policy)| share * f64::from(policy.takes_budget()))
            .collect();
        let is_apart = paid != mix.shares && paid.iter().any(|share| *share > 0.0);
        let Some(paid) = Tried::run(Vec::from_iter(is_apart.then_some(paid)), policies, run).pop() else {
            return (mix, None);
        };
        let years = paid.expected.yearly.len();
        let loads = terms.needs(&paid.expected, years).into_iter().zip(terms.room(years));
        let load = loads.map(|(need, room)| need / room).fold(0.0, f64::max);
        if load <= 1.0 || tries == MOST_TRIES {
            return (mix, Some(paid));
        }
        // Fixed costs do not shrink with a service, so each cut is deeper than the last.
        let cut = (1.001 * load).powi(1 << tries);
        let smaller = |(share, policy): (&f64, &Prospect)| {
            if policy.funding != Funding::Whole && policy.takes_budget() { share / cut } else { *share }
        };
        mix =
            Tried::run(vec![mix.shares.iter().zip(policies).map(smaller).collect()], policies, run).remove(0);
        tries += 1;
    }
}

impl Verdict {
    pub fn new(outcomes: &Outcomes, terms: Terms, run: RunMixes) -> Self {
        let (options, policies) = (outcomes.of_stratum(0)[..=outcomes.on_offer].to_vec(), outcomes.policies);
        let standings = frontier::standings(&options.iter().map(Prospect::expected).collect::<Vec<_>>());
        let singles = &options[1..][..policies];
        let menu = LotMenu::new(singles, terms, run);
        let (chosen, paid_for) =
            with_paid_part(Search::new(singles, &menu, terms, run).best(), singles, terms, run);
        Self { terms, options, standings, policies, menu, chosen, paid_for }
    }

    /// Recommends a mix that was chosen for another reason than its worth.
    pub fn settle_on(&mut self, shares: Vec<f64>, run: RunMixes) {
        (self.chosen, self.paid_for) = (Tried::run(vec![shares], self.policies(), run).remove(0), None);
    }

    /// The best mix for each of some budgets, from the cheapest.
    pub fn steps(&self, run: RunMixes) -> Vec<Tried> {
        let menu =
            LotMenu::new(self.policies(), Terms { budget: None, yearly_budget: None, ..self.terms }, run);
        Search::new(self.policies(), &menu, self.terms, run).steps(&self.chosen)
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

    fn rechoice(&self) -> Rechoice<'_> {
        let expected = self.policies().iter().map(Prospect::expected).collect();
        Rechoice { menu: &self.menu, terms: self.terms, chosen: &self.chosen, expected }
    }

    /// The share of draws in which another affordable mix is better than the chosen one.
    pub fn chance_of_better(&self) -> f64 {
        self.rechoice().chance_of_better(&self.drawn()[1..][..self.policies])
    }

    /// Of knowing which of some draws is the true one.
    pub fn information(&self, drawn: &Drawn) -> Information {
        Information {
            for_one_option: information::value_of_knowing(drawn, self.terms.threshold),
            for_a_set: self.rechoice().value_of_knowing(&drawn[1..][..self.policies]),
        }
    }
}
