//! Each policy as something to buy: a law whole, and a service by the person.

use super::knapsack::{Item, fill, has};
use super::outcomes::{Funding, MixOutcome, Offer, Prospect, Terms};
use super::simplex::Lot;
use super::tried::{RunMixes, Tried};
use crate::models::markov::Mix;

/// So small a share of a service that it costs only its fixed costs.
const SLIVER: f64 = 1e-7;

struct Entry {
    lump: Option<MixOutcome>,
    /// What the largest share of it that could matter adds, and that share.
    rest: Option<(MixOutcome, f64)>,
    rivals: Mix,
}

pub struct LotMenu {
    entries: Vec<Entry>,
    years: usize,
}

impl LotMenu {
    /// A small service spends later than a large one, which soon runs short of people. So each is measured again at about
    /// the size that the budget allows.
    pub fn new(policies: &[Prospect], terms: Terms, run: RunMixes) -> Self {
        let years = policies.iter().map(|policy| policy.yearly.len()).max().unwrap_or(0);
        let wholes: Vec<_> = policies.iter().map(Prospect::expected_outcome).collect();
        let allowed = |whole: &MixOutcome| {
            terms
                .room(years)
                .iter()
                .zip(terms.needs(whole, years))
                .map(|(room, need)| room / need)
                .fold(1.0, f64::min)
        };
        let mut trials = Vec::new();
        for (index, (policy, whole)) in policies.iter().zip(&wholes).enumerate() {
            if let Funding::InPart { has_fixed_costs } = policy.funding {
                trials.extend(has_fixed_costs.then_some((index, SLIVER)));
                trials.extend(
                    Some(allowed(whole))
                        .filter(|share| *share > 0.0 && *share < 1.0)
                        .map(|share| (index, share)),
                );
            }
        }
        let alone = |&(index, share): &(usize, f64)| {
            (0..policies.len()).map(|own| share * f64::from(own == index)).collect()
        };
        let tried = Tried::run(trials.iter().map(alone).collect(), policies, run);
        let found =
            |trial| trials.iter().position(|own| *own == trial).map(|place| tried[place].expected.clone());
        let entry = |(index, (policy, whole)): (usize, (&Prospect, MixOutcome))| {
            let (share, rivals) = (allowed(&whole), policy.rivals);
            if policy.funding == Funding::Whole || share <= 0.0 {
                return Entry { lump: Some(whole), rest: None, rivals };
            }
            let (lump, measured) = (
                found((index, SLIVER)).or((rivals != 0).then(MixOutcome::default)),
                found((index, share)).unwrap_or(whole),
            );
            let (added, most) =
                (measured.plus(-1.0, &lump.clone().unwrap_or_default()), (2.0 * share).min(1.0));
            Entry { lump, rest: Some((MixOutcome::default().plus(most / share, &added), most)), rivals }
        };
        Self { entries: policies.iter().zip(wholes).enumerate().map(entry).collect(), years }
    }

    pub fn room(&self, terms: Terms) -> Vec<f64> {
        terms.room(self.years)
    }

    pub fn needs(&self, terms: Terms, outcome: &MixOutcome) -> Vec<f64> {
        terms.needs(outcome, self.years).into_iter().map(|need| need.max(0.0)).collect()
    }

    /// The share of a policy that the whole of its item stands for.
    pub fn most(&self, policy: usize) -> f64 {
        self.entries[policy].rest.as_ref().map_or(1.0, |(_, most)| *most)
    }

    /// `change` is what to add to a whole policy's expected outcome.
    pub fn items(
        &self,
        change: impl Fn(usize) -> Offer,
        lot: impl Fn(Offer, &MixOutcome) -> Lot,
    ) -> Vec<Item> {
        let item = |(policy, Entry { lump, rest, rivals }): (usize, &Entry)| {
            let changed = |outcome: &MixOutcome, share: f64| {
                lot(Offer::sum([outcome.offer, change(policy).times(share)]), outcome)
            };
            Item {
                lump: lump.as_ref().map(|lump| changed(lump, f64::from(rest.is_none()))),
                rest: rest.as_ref().map(|(rest, most)| changed(rest, *most)),
                rivals: *rivals,
            }
        };
        self.entries.iter().enumerate().map(item).collect()
    }

    /// The mix that spends some room best on a set.
    pub fn mix(&self, items: &[Item], set: Mix, room: &[f64]) -> Vec<f64> {
        let share = |(policy, fraction): (usize, f64)| match self.entries[policy].rest {
            None => f64::from(has(set, policy)),
            Some((_, most)) if fraction > 1.0 - 1e-9 => most,
            Some((_, most)) => Some(fraction * most).filter(|_| fraction > 1e-6).unwrap_or(0.0),
        };
        fill(items, set, room).0.into_iter().enumerate().map(share).collect()
    }

    /// The sum over a mix of something of its items.
    pub fn total(&self, items: &[Item], shares: &[f64], of: impl Fn(&Lot) -> f64) -> f64 {
        let of_item = |(policy, (item, share)): (usize, (&Item, &f64))| {
            item.lump.as_ref().map_or(0.0, &of)
                + item.rest.as_ref().map_or(0.0, &of) * share / self.most(policy)
        };
        items.iter().zip(shares).enumerate().filter(|(_, (_, share))| **share > 0.0).map(of_item).sum()
    }
}
