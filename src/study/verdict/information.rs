//! What the draws say about a choice: each option's chance, and the value of knowing more.

use super::knapsack::{Item, best_sets};
use super::menu::LotMenu;
use super::outcomes::{MixOutcome, Offer, Terms};
use super::simplex::Lot;
use super::tried::Tried;

/// For each option, its cost and QALYs in each draw.
pub type Drawn = Vec<Vec<Offer>>;

/// A regression gets at most one term for this many draws, so that it does not fit their noise.
const DRAWS_FOR_TERM: usize = 8;
/// Up to this many inputs get a full cubic. More get straight lines.
const MOST_FOR_CUBIC: usize = 3;
/// A mix that moves less than this share of a service is the same choice.
const LEAST_SHIFT: f64 = 0.1;

fn count(drawn: &Drawn) -> usize {
    drawn.first().map_or(0, Vec::len)
}

fn best_in(drawn: &Drawn, draw: usize, threshold: f64) -> f64 {
    drawn.iter().map(|option| option[draw].net_benefit(threshold)).fold(f64::NEG_INFINITY, f64::max)
}

/// The share of draws in which each option has the greatest net benefit. Ties share a draw.
pub fn chances(drawn: &Drawn, threshold: f64) -> Vec<f64> {
    let mut wins = vec![0.0; drawn.len()];
    for draw in 0..count(drawn) {
        let best = best_in(drawn, draw, threshold);
        let winners =
            || (0..drawn.len()).filter(|&option| drawn[option][draw].net_benefit(threshold) == best);
        let share = 1.0 / winners().count() as f64;
        winners().for_each(|option| wins[option] += share);
    }
    wins.into_iter().map(|wins| wins / count(drawn) as f64).collect()
}

/// The mean of the best net benefit, less the best of the means.
pub fn value_of_knowing(drawn: &Drawn, threshold: f64) -> f64 {
    let regret = |option: &Vec<Offer>| {
        (0..count(drawn))
            .map(|draw| best_in(drawn, draw, threshold) - option[draw].net_benefit(threshold))
            .sum::<f64>()
    };
    drawn.iter().map(regret).fold(f64::INFINITY, f64::min) / count(drawn) as f64
}

/// The choice of a mix, made again for any outcomes. Each policy takes its expected spending, in its dearest year if
/// the budget is yearly, and overlaps as the chosen mix does.
pub struct Rechoice<'a> {
    pub menu: &'a LotMenu,
    pub terms: Terms,
    pub chosen: &'a Tried,
    pub expected: Vec<Offer>,
}

impl Rechoice<'_> {
    /// With the one limit that they must keep within.
    fn items(&self, outcome: impl Fn(usize) -> Offer, worth: impl Fn(Offer) -> f64) -> (Vec<Item>, Vec<f64>) {
        let (overlap, room) = (self.chosen.overlap, self.menu.room(self.terms));
        let load = |outcome: &MixOutcome| {
            let loads = self.menu.needs(self.terms, outcome).into_iter().zip(&room);
            loads.map(|(need, room)| (overlap.spend * need / room).clamp(0.0, f64::MAX)).fold(0.0, f64::max)
        };
        let change = |policy: usize| Offer::sum([outcome(policy), self.expected[policy].times(-1.0)]);
        let items = self.menu.items(change, |offer, outcome| Lot {
            value: worth(overlap.of(offer)),
            needs: vec![load(outcome)],
        });
        (items, vec![1.0])
    }

    /// The mean of each draw's best affordable mix, less the best of the means.
    pub fn value_of_knowing(&self, policies: &[Vec<Offer>]) -> f64 {
        let draws = policies.first().map_or(0, Vec::len);
        let best = |outcome: &dyn Fn(&[Offer]) -> Offer| {
            let (items, room) = self
                .items(|policy| outcome(&policies[policy]), |offer| offer.net_benefit(self.terms.threshold));
            best_sets(&items, &room, 1)[0].1
        };
        let informed = (0..draws).map(|draw| best(&|own| own[draw])).sum::<f64>() / draws as f64;
        let blind = best(&|own| Offer::sum(own.iter().copied()).times(1.0 / draws as f64));
        // Rounding alone leaves this much, where no draw changes the choice.
        Some(informed - blind).filter(|value| *value > 1e-9 * blind).unwrap_or(0.0)
    }

    /// The share of draws in which some other affordable mix is worth more than the chosen one.
    pub fn chance_of_better(&self, policies: &[Vec<Offer>]) -> f64 {
        let draws = policies.first().map_or(0, Vec::len);
        let is_beaten = |draw: &usize| {
            let (items, room) = self.items(|policy| policies[policy][*draw], |offer| self.terms.worth(offer));
            let (set, value) = best_sets(&items, &room, 1)[0];
            let shifts = self.menu.mix(&items, set, &room).into_iter().zip(&self.chosen.shares).enumerate();
            let is_other = shifts
                .into_iter()
                .any(|(policy, (own, chosen))| (own - chosen).abs() > LEAST_SHIFT * self.menu.most(policy));
            is_other && value > self.menu.total(&items, &self.chosen.shares, |lot| lot.value)
        };
        (0..draws).filter(is_beaten).count() as f64 / draws as f64
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// Orthonormal columns that span some others, and a constant. One that adds little is dropped:
/// rows that share their evidence move as one.
fn basis(columns: impl Iterator<Item = Vec<f64>>, draws: usize) -> Vec<Vec<f64>> {
    let mut basis = vec![vec![(draws as f64).sqrt().recip(); draws]];
    for mut column in columns {
        if basis.len() > draws / DRAWS_FOR_TERM {
            break;
        }
        let mut spread = 0.0;
        for (index, earlier) in basis.iter().enumerate() {
            let part = dot(&column, earlier);
            column.iter_mut().zip(earlier).for_each(|(own, earlier)| *own -= part * earlier);
            spread = if index == 0 { dot(&column, &column) } else { spread };
        }
        let left = dot(&column, &column);
        if left > 0.02 * spread && left > 0.0 {
            basis.push(column.into_iter().map(|own| own / left.sqrt()).collect());
        }
    }
    basis
}

/// Each option's expected cost and QALYs given some inputs, by regression on them (Strong, Oakley and
/// Brennan 2014), less those of the first option, whose noise they share.
/// The value of knowing those is the value of knowing the inputs.
pub fn given(inputs: impl IntoIterator<Item = Vec<f64>>, drawn: &Drawn) -> Drawn {
    let draws = count(drawn);
    let mut terms = basis(inputs.into_iter(), draws);
    if terms.len() <= 1 + MOST_FOR_CUBIC {
        let triples =
            (0..terms.len()).flat_map(|a| (0..=a).flat_map(move |b| (0..=b).map(move |c| [a, b, c])));
        let products = triples.skip(1).map(|triple| {
            (0..draws).map(|draw| triple.iter().map(|&term| terms[term][draw]).product()).collect()
        });
        terms = basis(products.collect::<Vec<_>>().into_iter(), draws);
    }
    let of_option = |option: &Vec<Offer>| {
        let parts = [|offer: &Offer| offer.cost, |offer: &Offer| offer.qalys, |offer: &Offer| offer.spend];
        let [costs, qalys, spends] = parts.map(|part| {
            let gains = option.iter().zip(&drawn[0]).map(|(own, first)| part(own) - part(first));
            fitted(&terms, &gains.collect::<Vec<_>>())
        });
        // Information is valued by net benefit, whatever the objective.
        let offer = |draw: usize| Offer {
            cost: costs[draw],
            qalys: qalys[draw],
            spend: spends[draw],
            ..Offer::default()
        };
        (0..draws).map(offer).collect()
    };
    drawn.iter().map(of_option).collect()
}

/// Least squares, shrunk by as much as its terms would fit of pure noise.
fn fitted(terms: &[Vec<f64>], outcome: &[f64]) -> Vec<f64> {
    let parts: Vec<f64> = terms.iter().map(|term| dot(term, outcome)).collect();
    let explained = dot(&parts[1..], &parts[1..]);
    let noise = (dot(outcome, outcome) - parts[0] * parts[0] - explained).max(0.0)
        / (outcome.len() - terms.len()).max(1) as f64;
    let kept = (1.0 - noise * (terms.len() - 1) as f64 / explained).max(0.0).sqrt();
    let at = |draw: usize| {
        parts
            .iter()
            .zip(terms)
            .enumerate()
            .map(|(index, (part, term))| part * term[draw] * if index == 0 { 1.0 } else { kept })
            .sum()
    };
    (0..outcome.len()).map(at).collect()
}
