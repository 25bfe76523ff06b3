//! Which options could be best at some threshold.

use super::outcomes::Offer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Standing {
    /// With its cost for each QALY against the option before. The cheapest has none.
    Frontier(Option<f64>),
    /// Another gains as much for no more. Of equals, the first stands.
    Dominated,
    /// A mixture of two others gains more for the same cost.
    ExtendedlyDominated,
}

pub fn standings(offers: &[Offer]) -> Vec<Standing> {
    let ratio = |from: usize, to: usize| {
        (offers[to].cost - offers[from].cost) / (offers[to].qalys - offers[from].qalys)
    };
    let (mut standings, mut frontier) = (vec![Standing::Dominated; offers.len()], Vec::<usize>::new());
    for next in by_cost(offers) {
        if frontier.last().is_some_and(|&last| offers[last].qalys >= offers[next].qalys) {
            continue;
        }
        while let [.., before, last] = frontier[..]
            && ratio(before, last) > ratio(last, next)
        {
            standings[last] = Standing::ExtendedlyDominated;
            frontier.pop();
        }
        standings[next] = Standing::Frontier(frontier.last().map(|&last| ratio(last, next)));
        frontier.push(next);
    }
    standings
}

/// The cheapest first, and of equal costs the most effective.
fn by_cost(offers: &[Offer]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..offers.len()).collect();
    order.sort_by(|&a, &b| {
        (offers[a].cost + 0.0)
            .total_cmp(&(offers[b].cost + 0.0))
            .then(offers[b].qalys.total_cmp(&offers[a].qalys))
    });
    order
}
