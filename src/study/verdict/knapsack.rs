//! The sets of some items that are worth most within a budget, if their values and costs add up.

use crate::models::markov::Mix;

/// Many items of one value for money could take for ever. The greedy set is found first, so stopping loses little.
const MOST_STEPS: usize = 100_000;

#[derive(Clone, Copy)]
pub struct Item {
    pub value: f64,
    pub spend: f64,
}

/// Branch and bound.
struct Branching {
    /// Those worth having, from the best value for money.
    items: Vec<(Mix, Item)>,
    wanted: usize,
    /// The best so far, from the greatest value.
    found: Vec<(Mix, Item)>,
    steps: usize,
}

impl Branching {
    /// The most that the items from one on could add, if the last could be bought in part.
    fn bound(&self, from: usize, mut left: f64) -> f64 {
        let mut value = 0.0;
        for (_, item) in &self.items[from..] {
            if item.spend > left {
                return value + item.value * left / item.spend;
            }
            (value, left) = (value + item.value, left - item.spend);
        }
        value
    }

    fn search(&mut self, next: usize, (mix, total): (Mix, Item), budget: f64) {
        self.steps += 1;
        let to_beat = self.found.get(self.wanted - 1).map_or(f64::NEG_INFINITY, |(_, least)| least.value);
        if self.steps > MOST_STEPS || total.value + self.bound(next, budget - total.spend) <= to_beat {
            return;
        }
        let Some(&(member, item)) = self.items.get(next) else {
            let rank = self.found.partition_point(|(_, earlier)| earlier.value >= total.value);
            self.found.insert(rank, (mix, total));
            return self.found.truncate(self.wanted);
        };
        let with = Item { value: total.value + item.value, spend: total.spend + item.spend };
        if with.spend <= budget {
            self.search(next + 1, (mix | member, with), budget);
        }
        self.search(next + 1, (mix, total), budget);
    }
}

/// The best few sets with their totals, from the greatest value. There is always one, if only the empty set.
pub fn best_sets(items: impl Iterator<Item = Item>, budget: Option<f64>, wanted: usize) -> Vec<(Mix, Item)> {
    let numbered = items.enumerate().map(|(index, item)| (1 << index, item));
    let mut items: Vec<_> = numbered.filter(|(_, item)| item.value > 0.0).collect();
    items.sort_by(|(_, a), (_, b)| (a.spend / a.value).total_cmp(&(b.spend / b.value)));
    let mut branching = Branching { items, wanted, found: Vec::new(), steps: 0 };
    branching.search(0, (0, Item { value: 0.0, spend: 0.0 }), budget.unwrap_or(f64::INFINITY));
    branching.found
}
