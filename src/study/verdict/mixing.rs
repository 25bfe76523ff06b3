//! The best mix of policies. They overlap by a few percent, so sets are shortlisted from the single policies'
//! results, and only those are run through the model. How many are run has a limit, however many policies there are.

use super::knapsack::{Item, best_sets, has, left_by};
use super::menu::LotMenu;
use super::outcomes::{Offer, Prospect, Terms};
use super::simplex::Lot;
use super::tried::{Overlap, RunMixes, Tried};
use crate::models::markov::Mix;

const SHORTLIST: usize = 16;
/// Each round tries the best few sets given the overlap so far, and some that differ from the winner by one policy.
const MOST_ROUNDS: usize = 8;
const RELISTED: usize = 3;
const NEIGHBOURS: usize = 12;
/// A mix with services is run until it just fits. Each try leaves more of the budget spare, so that one surely does.
const SPARE: [f64; 4] = [1e-4, 3e-4, 1e-3, 1e-2];
/// Each step of the budget is at most this share of the last, and there are no more than so many.
const STEP_DOWN: f64 = 0.75;
const MOST_STEPS: usize = 20;

pub struct Search<'a> {
    policies: &'a [Prospect],
    menu: &'a LotMenu,
    terms: Terms,
    run: RunMixes<'a>,
    /// Each with the set that it was free to spend on.
    tried: Vec<(Mix, Tried)>,
}

impl<'a> Search<'a> {
    pub fn new(policies: &'a [Prospect], menu: &'a LotMenu, terms: Terms, run: RunMixes<'a>) -> Self {
        Self { policies, menu, terms, run, tried: Vec::new() }
    }

    pub fn best(mut self) -> Tried {
        let mut sets = [vec![0], self.shortlist(Overlap::NONE, SHORTLIST)].concat();
        for _ in 0..MOST_ROUNDS {
            sets.sort_unstable();
            sets.dedup();
            sets.retain(|set| self.tried.iter().all(|(earlier, _)| earlier != set));
            if sets.is_empty() {
                break;
            }
            self.try_sets(sets);
            let (set, leader) = self.leader();
            sets = [self.shortlist(leader.overlap.at_margin(), RELISTED), self.neighbours(*set, leader)]
                .concat();
        }
        self.leader().1.clone()
    }

    /// Some mixes that are each worth more than any cheaper one, from the cheapest, among which is the chosen one.
    pub fn steps(self, chosen: &Tried) -> Vec<Tried> {
        let unlimited =
            Self { terms: Terms { budget: Some(f64::MAX), yearly_budget: None, ..self.terms }, ..self };
        let (items, menu) = (unlimited.items(Overlap::NONE), unlimited.menu);
        let within = |budget: f64| menu.mix(&items, best_sets(&items, &[budget], 1)[0].0, &[budget]);
        let cheaper = |dearer: &Vec<f64>| {
            Some(menu.total(&items, dearer, |lot| lot.needs[0]))
                .filter(|spend| *spend > 0.0)
                .map(|spend| within(STEP_DOWN * spend))
        };
        let mixes = std::iter::successors(Some(within(f64::MAX)), cheaper).take(MOST_STEPS);
        let mut all = Tried::run(mixes.chain([within(0.0)]).collect(), unlimited.policies, unlimited.run);
        all.push(chosen.clone());
        all.sort_by(|a, b| unlimited.spend(a).total_cmp(&unlimited.spend(b)).then(unlimited.order(b, a)));
        all.dedup_by(|dearer, last| unlimited.worth(dearer) <= unlimited.worth(last));
        all
    }

    fn worth(&self, mix: &Tried) -> f64 {
        self.terms.worth(mix.expected.offer)
    }

    fn spend(&self, mix: &Tried) -> f64 {
        mix.expected.offer.spend + 0.0
    }

    /// Of equals, the cheaper is better, and then the one of fewer policies.
    fn order(&self, a: &Tried, b: &Tried) -> std::cmp::Ordering {
        let members = |mix: &Tried| mix.shares.iter().filter(|share| **share > 0.0).count();
        (self.worth(a) + 0.0)
            .total_cmp(&(self.worth(b) + 0.0))
            .then(self.spend(b).total_cmp(&self.spend(a)))
            .then(members(b).cmp(&members(a)))
    }

    fn leader(&self) -> &(Mix, Tried) {
        let affordable = self.tried.iter().filter(|(_, mix)| self.terms.affords(&mix.expected));
        affordable.max_by(|a, b| self.order(&a.1, &b.1)).unwrap_or(&self.tried[0])
    }

    fn items(&self, overlap: Overlap) -> Vec<Item> {
        let lot = |offer, outcome: &_| Lot {
            value: self.terms.worth(overlap.of(offer)),
            needs: self.menu.needs(self.terms, outcome),
        };
        self.menu.items(|_| Offer::default(), lot)
    }

    fn shortlist(&self, overlap: Overlap, wanted: usize) -> Vec<Mix> {
        best_sets(&self.items(overlap), &self.menu.room(self.terms), wanted)
            .into_iter()
            .map(|(set, _)| set)
            .collect()
    }

    /// Where an overlap is large, one policy more or fewer may be better still. The closest calls come first.
    fn neighbours(&self, set: Mix, leader: &Tried) -> Vec<Mix> {
        let (items, room) = (self.items(Overlap::NONE), self.menu.room(self.terms));
        let could_fit =
            |set: Mix| left_by(&items, set, &room).iter().zip(&room).all(|(left, room)| *left >= -room / 4.0);
        let toggled = |policy: usize| (set ^ 1 << policy) & !items[policy].rivals;
        let promise = |policy: usize| {
            let offer = self.policies[policy].expected();
            let at_stake = self.terms.worth(Offer { cost: 0.0, ..offer }).abs() + offer.cost.abs();
            let gain = self.terms.worth(leader.overlap.at_margin().of(offer)) / at_stake;
            let is_open = if has(set, policy) { leader.has(policy) } else { could_fit(toggled(policy)) };
            (is_open && offer != Offer::default())
                .then_some((policy, if has(set, policy) { -gain } else { gain }))
        };
        let mut changes: Vec<_> = (0..self.policies.len()).filter_map(promise).collect();
        changes.sort_by(|a, b| b.1.total_cmp(&a.1));
        changes.into_iter().take(NEIGHBOURS).map(|(policy, _)| toggled(policy)).collect()
    }

    /// A mix spends a little more or less than its members add up to, so the room for its services is corrected by that.
    fn try_sets(&mut self, sets: Vec<Mix>) {
        let (items, limits) = (self.items(Overlap::NONE), self.menu.room(self.terms));
        let mut unsettled: Vec<_> = sets.into_iter().map(|set| (set, limits.clone(), Vec::new())).collect();
        for spare in SPARE {
            for (set, room, last) in &mut unsettled {
                let room: Vec<_> =
                    room.iter().zip(&limits).map(|(room, limit)| room - spare * limit).collect();
                let mix = self.menu.mix(&items, *set, &room);
                *last = if mix == *last { Vec::new() } else { mix };
            }
            unsettled.retain(|(.., mix)| mix.len() == self.policies.len());
            let all =
                Tried::run(unsettled.iter().map(|(.., mix)| mix.clone()).collect(), self.policies, self.run);
            for ((set, ..), mix) in std::mem::take(&mut unsettled).into_iter().zip(all) {
                let foreseen = |limit: usize| self.menu.total(&items, &mix.shares, |lot| lot.needs[limit]);
                let needs = self.menu.needs(self.terms, &mix.expected);
                let is_just_under = needs
                    .iter()
                    .zip(&limits)
                    .any(|(need, limit)| *need >= (1.0 - 2.0 * spare.max(1e-3)) * limit);
                let is_settled = limits.is_empty() || (is_just_under && self.terms.affords(&mix.expected));
                if !is_settled {
                    let room = (0..limits.len()).map(|limit| limits[limit] + foreseen(limit) - needs[limit]);
                    unsettled.push((set, room.collect(), mix.shares.clone()));
                }
                self.tried.push((set, mix));
            }
        }
    }
}
