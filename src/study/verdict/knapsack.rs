//! The sets of some items that are worth most within some limits, if their values and needs add up.

use super::simplex::{Lot, divide};
use crate::models::markov::Mix;

/// Many items of one value for money could take for ever. The greedy set is found first, so stopping loses little.
const MOST_STEPS: usize = 100_000;
/// Dividing what is left among several limits takes as long as about so many steps.
const STEPS_TO_DIVIDE: usize = 100;

/// A law is all lump. A service's lump is its fixed costs, if it has any.
pub struct Item {
    /// Bought whole or not at all.
    pub lump: Option<Lot>,
    /// Any part of this can be had with it.
    pub rest: Option<Lot>,
    /// The items that no set has with it. An item with any has a lump, if only of nothing.
    pub rivals: Mix,
}

impl Item {
    fn whole(&self) -> Option<Lot> {
        let add = |sum: Lot, own: Lot| Lot {
            value: sum.value + own.value,
            needs: sum.needs.iter().zip(own.needs).map(|(sum, own)| sum + own).collect(),
        };
        self.lump.iter().chain(&self.rest).cloned().reduce(add)
    }
}

pub fn has(set: Mix, item: usize) -> bool {
    set >> item & 1 == 1
}

/// What is left of each limit after the lumps of a set.
pub fn left_by(items: &[Item], set: Mix, room: &[f64]) -> Vec<f64> {
    let lumps = || {
        items
            .iter()
            .enumerate()
            .filter(|(index, _)| has(set, *index))
            .filter_map(|(_, item)| item.lump.as_ref())
    };
    room.iter()
        .enumerate()
        .map(|(limit, room)| room - lumps().map(|lump| lump.needs[limit]).sum::<f64>())
        .collect()
}

/// The best fraction of each item's rest, given the set whose lumps are bought, and what those fractions are worth.
pub fn fill(items: &[Item], set: Mix, room: &[f64]) -> (Vec<f64>, f64) {
    let open = items.iter().enumerate().filter(|(index, _)| has(set, *index));
    let (places, rests): (Vec<_>, Vec<_>) =
        open.filter_map(|(index, item)| Some((index, item.rest.as_ref()?))).unzip();
    let (mut fractions, mut value) = (vec![0.0; items.len()], 0.0);
    for ((place, rest), fraction) in
        places.into_iter().zip(&rests).zip(divide(&rests, &left_by(items, set, room)).fractions)
    {
        (fractions[place], value) = (fraction, value + fraction * rest.value);
    }
    (fractions, value)
}

/// A whole item that is still to be decided, or the rest of one that is bought. Its need is of all the limits as one.
struct Candidate {
    item: usize,
    is_rest: bool,
    value: f64,
    need: f64,
}

/// Branch and bound.
struct Branching<'a> {
    items: &'a [Item],
    room: &'a [f64],
    /// What joins the limits into one.
    prices: Vec<f64>,
    /// From the best value for money.
    candidates: Vec<Candidate>,
    /// What the lumps so far leave of each limit.
    left: Vec<f64>,
    wanted: usize,
    /// The best so far, from the greatest value.
    found: Vec<(Mix, f64)>,
    steps: usize,
}

fn priced(needs: &[f64], prices: &[f64]) -> f64 {
    needs.iter().zip(prices).map(|(need, price)| need * price).sum()
}

impl Branching<'_> {
    /// The most that could be added, if the candidates from one on could be bought in part.
    fn bound(&self, set: Mix, from: usize) -> f64 {
        let (mut value, mut left) = (0.0, priced(&self.left, &self.prices));
        let is_open = |(place, own): &(usize, &Candidate)| {
            if own.is_rest { has(set, own.item) } else { *place >= from }
        };
        for (_, own) in self.candidates.iter().enumerate().filter(is_open) {
            if own.need > left {
                return value + own.value * left / own.need;
            }
            (value, left) = (value + own.value, left - own.need);
        }
        value
    }

    fn search(&mut self, next: usize, set: Mix, value: f64) {
        self.steps += 1;
        let (to_beat, most) =
            (self.found.get(self.wanted - 1).map(|(_, least)| *least), value + self.bound(set, next));
        if self.steps > MOST_STEPS || to_beat.is_some_and(|least| most <= least) {
            return;
        }
        let Some(next) = (next..self.candidates.len()).find(|&place| !self.candidates[place].is_rest) else {
            return self.keep(set, value, most);
        };
        let (item, items) = (self.candidates[next].item, self.items);
        let lump = items[item].lump.as_ref().expect("only lumps are decided");
        if set & items[item].rivals == 0 && lump.needs.iter().zip(&self.left).all(|(need, left)| need <= left)
        {
            let left = self.left.iter().zip(&lump.needs).map(|(left, need)| left - need).collect();
            let before = std::mem::replace(&mut self.left, left);
            self.search(next + 1, set | 1 << item, value + lump.value);
            self.left = before;
        }
        self.search(next + 1, set, value);
    }

    /// With one limit, the bound is exact.
    fn keep(&mut self, set: Mix, of_lumps: f64, bound: f64) {
        let is_exact = self.room.len() <= 1 || bound == of_lumps;
        self.steps += if is_exact { 0 } else { STEPS_TO_DIVIDE };
        let value = if is_exact { bound } else { of_lumps + fill(self.items, set, self.room).1 };
        let rank = self.found.partition_point(|(_, earlier)| *earlier >= value);
        self.found.insert(rank, (set, value));
        self.found.truncate(self.wanted);
    }
}

/// The best few sets with their values, from the greatest. There is always one. An item without a lump is in them all.
pub fn best_sets(items: &[Item], room: &[f64], wanted: usize) -> Vec<(Mix, f64)> {
    let wholes = items.iter().enumerate().filter_map(|(index, item)| Some((index, item.whole()?)));
    let wholes: Vec<_> = wholes.filter(|(_, whole)| whole.value > 0.0).collect();
    let prices = match room.len() {
        0 | 1 => vec![1.0; room.len()],
        _ => divide(&wholes.iter().map(|(_, whole)| whole).collect::<Vec<_>>(), room).prices,
    };
    let (mut candidates, mut always) = (Vec::new(), 0);
    for &(item, ref whole) in &wholes {
        let candidate = |is_rest, lot: &Lot| Candidate {
            item,
            is_rest,
            value: lot.value,
            need: priced(&lot.needs, &prices),
        };
        candidates.extend(items[item].lump.as_ref().map(|_| candidate(false, whole)));
        candidates.extend(
            items[item].rest.iter().filter(|rest| rest.value > 0.0).map(|rest| candidate(true, rest)),
        );
        always |= Mix::from(items[item].lump.is_none()) << item;
    }
    candidates.sort_by(|a, b| (a.need / a.value).total_cmp(&(b.need / b.value)));
    let mut branching = Branching {
        items,
        room,
        prices,
        candidates,
        left: room.to_vec(),
        wanted,
        found: Vec::new(),
        steps: 0,
    };
    branching.search(0, always, 0.0);
    branching.found
}
