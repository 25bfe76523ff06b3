//! The cheapest mix that gains enough. Choosing what to leave out is a knapsack: it saves most, within the gain that can be spared.

use super::knapsack::{Item, best_sets, fill, has};
use super::simplex::Lot;

const SHORTLIST: usize = 16;
const MOST_ROUNDS: usize = 5;
/// A mix with services aims this far above what is needed, so that it surely gets there.
const MARGIN: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
pub struct Headway {
    /// Gains add up, but for the policies' overlap.
    pub gain: f64,
    pub cost: f64,
}

/// Each policy by itself, and whether it can be funded in part. Where no mix is enough, the answer is all that gains anything.
pub fn cheapest(
    policies: &[(Headway, bool)],
    needed: f64,
    run: &dyn Fn(&[Vec<f64>]) -> Vec<Headway>,
) -> Vec<f64> {
    let everything: Vec<_> =
        policies.iter().map(|(own, _)| f64::from(own.gain > 0.0 && needed > 0.0)).collect();
    let Some(most) =
        (needed > 0.0).then(|| run(std::slice::from_ref(&everything))[0]).filter(|most| most.gain >= needed)
    else {
        return everything;
    };
    let item = |(own, is_divisible): &(Headway, bool)| {
        // What costs nothing is still left out, if it is not needed.
        let lot =
            (own.gain > 0.0).then(|| Lot { value: own.cost.max(f64::MIN_POSITIVE), needs: vec![own.gain] });
        let (lump, rest) = if *is_divisible { (None, lot) } else { (lot, None) };
        Item { lump, rest, rivals: 0 }
    };
    let (items, apart): (Vec<_>, f64) =
        (policies.iter().map(item).collect(), policies.iter().map(|(own, _)| own.gain.max(0.0)).sum());
    let kept = |set, spare: f64| {
        let spared = fill(&items, set, &[spare]).0.into_iter().enumerate();
        let share = |(policy, spared): (usize, f64)| match items[policy].lump {
            Some(_) => f64::from(!has(set, policy)),
            None => Some(everything[policy] - spared).filter(|share| *share > 1e-6).unwrap_or(0.0),
        };
        spared.map(share).collect::<Vec<_>>()
    };
    // A set's overlap lies between none and that of them all.
    let (aim, spares) = (
        needed * (1.0 + MARGIN),
        [needed, needed * apart / most.gain].map(|needed| (apart - needed).max(0.0)),
    );
    let shortlist =
        |spare: f64| best_sets(&items, &[spare], SHORTLIST).into_iter().map(move |(set, _)| (set, spare));
    let mut open: Vec<_> = spares.into_iter().flat_map(shortlist).collect();
    open.sort_by_key(|(set, _)| *set);
    open.dedup_by_key(|(set, _)| *set);
    let mut best = (everything.clone(), most.cost);
    for _ in 0..MOST_ROUNDS {
        let mixes: Vec<_> = open.iter().map(|&(set, spare)| kept(set, spare)).collect();
        for ((found, mix), (_, spare)) in run(&mixes).into_iter().zip(mixes).zip(&mut open) {
            if found.gain >= needed && (found.cost, mix.iter().sum::<f64>()) < (best.1, best.0.iter().sum()) {
                best = (mix.clone(), found.cost);
            }
            let foreseen: f64 = mix.iter().zip(policies).map(|(share, (own, _))| share * own.gain).sum();
            *spare = apart - aim * crate::models::adjustment(foreseen, found.gain);
        }
    }
    best.0
}
