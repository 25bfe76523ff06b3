//! The best set of policies. They overlap by a few percent, so sets are shortlisted from the single
//! policies' results, and only those are run through the model.

use super::knapsack::{Item, best_sets};
use super::outcomes::{Offer, Prospect, Terms};
use crate::models::markov::Mix;

const SHORTLIST: usize = 16;
/// Each step of the budget is at least this much below the last, and there are no more than so many.
const STEP_DOWN: f64 = 0.97;
const MOST_STEPS: usize = 40;

/// Runs some sets through the model, at the best estimates.
pub type RunMixes<'a> = &'a dyn Fn(&[Mix]) -> Vec<Offer>;

/// A set's QALYs, spending and care, over the sums of its members'.
#[derive(Clone, Copy)]
pub struct Overlap([f64; 3]);

fn parts(offer: Offer) -> [f64; 3] {
    [offer.qalys, offer.spend, offer.cost - offer.spend]
}

impl Overlap {
    fn new(together: Offer, apart: Offer) -> Self {
        let (together, apart) = (parts(together), parts(apart));
        // A sum that is near zero, because its terms cancel, gives no ratio worth having.
        let ratio =
            |part: usize| Some(together[part] / apart[part]).filter(|ratio| (0.0..=1.5).contains(ratio));
        Self(std::array::from_fn(|part| ratio(part).unwrap_or(1.0)))
    }

    pub fn of(self, offer: Offer) -> Offer {
        let [qalys, spend, care] = std::array::from_fn(|part| self.0[part] * parts(offer)[part]);
        Offer { qalys, spend, cost: spend + care }
    }
}

/// A set that has been run.
#[derive(Clone, Copy)]
pub struct Tried {
    pub members: Mix,
    pub best: Offer,
    pub expected: Offer,
    pub overlap: Overlap,
    /// The sum of its members' best estimates.
    apart: Offer,
}

impl Tried {
    fn new(members: Mix, best: Offer, policies: &[Prospect], expected: &[Offer]) -> Self {
        let apart = sum(members, policies.iter().map(|policy| policy.best));
        let mut tried = Self { members, best, expected: best, overlap: Overlap::new(best, apart), apart };
        tried.expected = tried.given(expected.iter().copied());
        tried
    }

    /// The set's outcome, when each policy by itself has these.
    fn given(&self, offers: impl Iterator<Item = Offer>) -> Offer {
        let (found, apart) = (sum(self.members, offers), self.apart);
        let change = Offer {
            cost: found.cost - apart.cost,
            qalys: found.qalys - apart.qalys,
            spend: found.spend - apart.spend,
        };
        Offer::sum([self.best, self.overlap.of(change)])
    }

    pub fn has(&self, policy: usize) -> bool {
        self.members >> policy & 1 == 1
    }

    pub fn prospect(&self, policies: &[Prospect]) -> Prospect {
        let draws = 0..policies.first().map_or(0, |policy| policy.draws.len());
        let draws = draws.map(|draw| self.given(policies.iter().map(|policy| policy.draws[draw])));
        Prospect { best: self.best, draws: draws.collect() }
    }
}

fn sum(members: Mix, offers: impl Iterator<Item = Offer>) -> Offer {
    Offer::sum(offers.enumerate().filter(|(index, _)| members >> index & 1 == 1).map(|(_, offer)| offer))
}

pub struct Mixing {
    pub chosen: Tried,
    /// The sets that are each worth more than any cheaper one that was tried, from the cheapest.
    pub steps: Vec<Tried>,
}

impl Mixing {
    pub fn new(policies: &[Prospect], terms: Terms, run: RunMixes) -> Self {
        let expected: Vec<_> = policies.iter().map(Prospect::expected).collect();
        let items = || expected.iter().map(|&offer| Item { value: terms.worth(offer), spend: offer.spend });
        let best_within = |budget| best_sets(items(), budget, 1)[0];
        let cheaper = |(_, dearer): &(Mix, Item)| {
            (dearer.spend > 0.0).then(|| best_within(Some(dearer.spend * STEP_DOWN)))
        };
        let for_each_budget = std::iter::successors(Some(best_within(None)), cheaper).take(MOST_STEPS);
        let shortlist = best_sets(items(), terms.budget, SHORTLIST).into_iter().chain(for_each_budget);
        let mut untried: Vec<Mix> = [0].into_iter().chain(shortlist.map(|(members, _)| members)).collect();
        let mut tried: Vec<Tried> = Vec::new();
        loop {
            untried.sort_unstable();
            untried.dedup();
            let outcomes = untried.iter().zip(run(&untried));
            tried.extend(outcomes.map(|(&members, best)| Tried::new(members, best, policies, &expected)));
            let steps = steps(&mut tried, terms);
            let chosen = *steps.iter().rfind(|step| terms.affords(step.expected)).unwrap_or(&steps[0]);
            // Where an overlap is large, a set with one policy more or fewer may be better still.
            let active = (0..policies.len()).filter(|&policy| expected[policy] != Offer::default());
            untried = active.map(|policy| chosen.members ^ 1 << policy).collect();
            untried.retain(|members| tried.iter().all(|earlier| earlier.members != *members));
            if untried.is_empty() {
                return Self { chosen, steps };
            }
        }
    }
}

fn steps(tried: &mut [Tried], terms: Terms) -> Vec<Tried> {
    let worth = |set: &Tried| terms.worth(set.expected);
    tried.sort_by(|a, b| {
        let by_spend = (a.expected.spend + 0.0).total_cmp(&(b.expected.spend + 0.0));
        by_spend.then(worth(b).total_cmp(&worth(a))).then(a.members.count_ones().cmp(&b.members.count_ones()))
    });
    let mut steps: Vec<Tried> = Vec::new();
    for set in tried {
        if steps.last().is_none_or(|last| worth(set) > worth(last)) {
            steps.push(*set);
        }
    }
    steps
}
