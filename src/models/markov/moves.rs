//! A year's moves between the levels of the risk factors.

use std::array::from_fn;

use wide::f64x2;

use super::combinations::{Combinations, Levels, VECTORS, at_least, at_most, normalised};
use super::names::{FACTORS, GRADED, RiskFactor};

/// For each level, the share that goes to each level.
pub type Transfer = [Levels; 3];

const STAY: Transfer = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// The least movement that turns one set of shares into another: people keep their rank.
pub fn coupling(from: &Levels, to: &Levels) -> Transfer {
    if from == to {
        return STAY;
    }
    let edges = |shares: &Levels| [0.0, shares[0], shares[0] + shares[1], 1.0];
    let (old, new) = (edges(from), edges(to));
    from_fn(|level| {
        let overlaps: Levels = from_fn(|other| {
            at_least(at_most(old[level + 1], new[other + 1]) - at_least(old[level], new[other]), 0.0)
        });
        if overlaps.iter().sum::<f64>() > 0.0 { normalised(overlaps) } else { STAY[level] }
    })
}

#[derive(Clone, Default)]
pub struct Moves {
    pub transfers: [Transfer; GRADED],
    /// Of diabetes, by level of body mass.
    pub onset: Levels,
    pub remission: f64,
}

impl Moves {
    pub fn between(from: &[Levels; FACTORS], to: &[Levels; FACTORS]) -> Self {
        let diabetes = coupling(&from[RiskFactor::Diabetes], &to[RiskFactor::Diabetes]);
        Self {
            transfers: RiskFactor::GRADED.map(|factor| coupling(&from[factor], &to[factor])),
            onset: [diabetes[0][1]; 3],
            remission: diabetes[1][0],
        }
    }

    /// Moves people one factor at a time. They are in one grid, or in one for each level of body mass.
    pub fn apply(&self, people: &mut [Combinations]) {
        if let [first, second, third] = people {
            let step = Flows::of(&self.transfers[RiskFactor::Bmi]);
            for ((first, second), third) in first.0.iter_mut().zip(&mut second.0).zip(&mut third.0) {
                [*first, *second, *third] = step.forwards::<true>([*first, *second, *third]);
            }
        }
        for (Combinations(grid), onset) in people.iter_mut().zip(self.onset) {
            self.along_axes::<true>(grid);
            let leaving = f64x2::from_array([onset, self.remission]);
            for people in grid {
                let movers = *people * leaving;
                *people += swapped(movers) - movers;
            }
        }
    }

    /// The reverse: from what each combination is worth after the moves, to what it is worth before them. The onset of
    /// diabetes must be the same at every body mass.
    pub fn anticipate(&self, Combinations(grid): &mut Combinations) {
        let leaving = f64x2::from_array([self.onset[0], self.remission]);
        grid.iter_mut().for_each(|worth| *worth += leaving * (swapped(*worth) - *worth));
        self.along_axes::<false>(grid);
    }

    #[inline]
    fn along_axes<const FORWARDS: bool>(&self, grid: &mut [f64x2; VECTORS]) {
        along::<27, FORWARDS>(grid, &self.transfers[RiskFactor::Smoking]);
        along::<9, FORWARDS>(grid, &self.transfers[RiskFactor::Sbp]);
        along::<3, FORWARDS>(grid, &self.transfers[RiskFactor::Hdl]);
        along::<1, FORWARDS>(grid, &self.transfers[RiskFactor::Ldl]);
    }
}

#[inline]
fn swapped(lanes: f64x2) -> f64x2 {
    let [without, with] = lanes.to_array();
    f64x2::from_array([with, without])
}

/// A transfer as what crosses the two boundaries between levels, so that nobody is lost to rounding.
struct Flows([[f64x2; 3]; 3]);

impl Flows {
    #[inline(always)]
    fn of(transfer: &Transfer) -> Self {
        let row = |[a, b, c]: Levels| [f64x2::splat(a), f64x2::splat(b), f64x2::splat(c)];
        Self([row(transfer[0]), row(transfer[1]), row(transfer[2])])
    }

    /// `FAR` is whether anyone moves by two levels.
    #[inline(always)]
    fn forwards<const FAR: bool>(&self, [first, second, third]: [f64x2; 3]) -> [f64x2; 3] {
        let [[_, up, far_up], [down, _, further], [far_down, back, _]] = self.0;
        let (mut out_of_first, mut into_third) =
            (first * up - second * down, second * further - third * back);
        if FAR {
            let across_both = first * far_up - third * far_down;
            (out_of_first, into_third) = (out_of_first + across_both, into_third + across_both);
        }
        [first - out_of_first, second + (out_of_first - into_third), third + into_third]
    }

    #[inline(always)]
    fn backwards<const FAR: bool>(&self, [first, second, third]: [f64x2; 3]) -> [f64x2; 3] {
        let [[_, up, far_up], [down, _, further], [far_down, back, _]] = self.0;
        let (lower, upper) = (second - first, third - second);
        let near = [first + up * lower, second + (further * upper - down * lower), third - back * upper];
        if FAR {
            [near[0] + far_up * (third - first), near[1], near[2] - far_down * (third - first)]
        } else {
            near
        }
    }
}

/// `STRIDE` is the distance between the factor's levels.
#[inline]
fn along<const STRIDE: usize, const FORWARDS: bool>(grid: &mut [f64x2; VECTORS], transfer: &Transfer) {
    let flows = Flows::of(transfer);
    // Nearly always, people move by one level at most, which takes a third less arithmetic.
    match (FORWARDS, transfer[0][2] == 0.0 && transfer[2][0] == 0.0) {
        (true, true) => each_triple::<STRIDE>(grid, |levels| flows.forwards::<false>(levels)),
        (true, false) => each_triple::<STRIDE>(grid, |levels| flows.forwards::<true>(levels)),
        (false, true) => each_triple::<STRIDE>(grid, |levels| flows.backwards::<false>(levels)),
        (false, false) => each_triple::<STRIDE>(grid, |levels| flows.backwards::<true>(levels)),
    }
}

#[inline(always)]
fn each_triple<const STRIDE: usize>(grid: &mut [f64x2; VECTORS], change: impl Fn([f64x2; 3]) -> [f64x2; 3]) {
    // The compiler unrolls the short inner loop.
    for nine in 0..VECTORS / 27 {
        for triple in 9 * nine..9 * nine + 9 {
            let at = triple / STRIDE * 3 * STRIDE + triple % STRIDE;
            [grid[at], grid[at + STRIDE], grid[at + 2 * STRIDE]] =
                change([grid[at], grid[at + STRIDE], grid[at + 2 * STRIDE]]);
        }
    }
}
