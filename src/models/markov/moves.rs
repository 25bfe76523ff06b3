//! A year's moves between the levels of the risk factors.

use std::array::from_fn;
use std::convert::identity;

use wide::f64x2;

use super::combinations::{Combinations, Levels, VECTORS, normalised};
use super::names::{FACTORS, GRADED, RiskFactor};
use crate::models::{at_least, at_most};

/// For each level, the share that goes to each level.
pub type Transfer = [Levels; 3];

/// A vector for each level of a factor.
type Triple = [f64x2; 3];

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
            for ((first, second), third) in first.0.iter_mut().zip(&mut second.0).zip(&mut third.0) {
                [*first, *second, *third] =
                    forwards(&self.transfers[RiskFactor::Bmi], [*first, *second, *third]);
            }
        }
        for (Combinations(grid), onset) in people.iter_mut().zip(self.onset) {
            let leaving = f64x2::from_array([onset, self.remission]);
            self.along_axes::<true>(grid, |people| people + (swapped(people * leaving) - people * leaving));
        }
    }

    /// The reverse: from what each combination is worth after the moves, to what it is worth before them. The onset of
    /// diabetes must be the same at every body mass.
    pub fn anticipate(&self, Combinations(grid): &mut Combinations) {
        let leaving = f64x2::from_array([self.onset[0], self.remission]);
        self.along_axes::<false>(grid, |worth| worth + leaving * (swapped(worth) - worth));
    }

    /// The factors' moves are independent, so their order is free. Those of diabetes ride along with the last.
    #[inline]
    fn along_axes<const FORWARDS: bool>(
        &self,
        grid: &mut [f64x2; VECTORS],
        of_diabetes: impl Fn(f64x2) -> f64x2,
    ) {
        along::<27, FORWARDS>(grid, &self.transfers[RiskFactor::Smoking], identity);
        along::<9, FORWARDS>(grid, &self.transfers[RiskFactor::Sbp], identity);
        along::<3, FORWARDS>(grid, &self.transfers[RiskFactor::Hdl], identity);
        along::<1, FORWARDS>(grid, &self.transfers[RiskFactor::Ldl], of_diabetes);
    }
}

#[inline]
fn swapped(lanes: f64x2) -> f64x2 {
    let [without, with] = lanes.to_array();
    f64x2::from_array([with, without])
}

/// Moves people across the two boundaries between levels, so that nobody is lost to rounding.
#[inline(always)]
fn crossing([first, second, third]: Triple, [out_of_first, into_third]: [f64x2; 2]) -> Triple {
    [first - out_of_first, second + (out_of_first - into_third), third + into_third]
}

#[inline(always)]
fn forwards(transfer: &Transfer, levels @ [first, second, third]: Triple) -> Triple {
    let [[_, up, far_up], [down, _, further], [far_down, back, _]] = *transfer;
    let far = first * far_up - third * far_down;
    crossing(levels, [first * up - second * down + far, second * further - third * back + far])
}

#[inline(always)]
fn backwards(transfer: &Transfer, [first, second, third]: Triple) -> Triple {
    let expected = |[a, b, c]: Levels| first * a + second * b + third * c;
    [expected(transfer[0]), expected(transfer[1]), expected(transfer[2])]
}

/// `STRIDE` is the distance between the factor's levels.
#[inline]
fn along<const STRIDE: usize, const FORWARDS: bool>(
    grid: &mut [f64x2; VECTORS],
    transfer: &Transfer,
    then: impl Fn(f64x2) -> f64x2,
) {
    let transfer @ [[_, up, far_up], [down, _, further], [far_down, back, _]] = *transfer;
    // Nearly always, people all move the same way and by one level at most, which takes half the arithmetic.
    let is_near = far_up == 0.0 && far_down == 0.0;
    match (FORWARDS, is_near && down == 0.0 && back == 0.0, is_near && up == 0.0 && further == 0.0) {
        (true, true, _) => {
            each_triple::<STRIDE>(grid, then, |own| crossing(own, [own[0] * up, own[1] * further]))
        }
        (true, _, true) => {
            each_triple::<STRIDE>(grid, then, |own| crossing(own, [own[1] * -down, own[2] * -back]))
        }
        (true, ..) => each_triple::<STRIDE>(grid, then, |own| forwards(&transfer, own)),
        (false, true, _) => {
            each_triple::<STRIDE>(grid, then, |[a, b, c]| [a + (b - a) * up, b + (c - b) * further, c])
        }
        (false, _, true) => {
            each_triple::<STRIDE>(grid, then, |[a, b, c]| [a, b + (a - b) * down, c + (b - c) * back])
        }
        (false, ..) => each_triple::<STRIDE>(grid, then, |own| backwards(&transfer, own)),
    }
}

#[inline(always)]
fn each_triple<const STRIDE: usize>(
    grid: &mut [f64x2; VECTORS],
    then: impl Fn(f64x2) -> f64x2,
    change: impl Fn(Triple) -> Triple,
) {
    // The compiler unrolls the short inner loop.
    for nine in 0..VECTORS / 27 {
        for triple in 9 * nine..9 * nine + 9 {
            let at = triple / STRIDE * 3 * STRIDE + triple % STRIDE;
            let [first, second, third] = change([grid[at], grid[at + STRIDE], grid[at + 2 * STRIDE]]);
            (grid[at], grid[at + STRIDE], grid[at + 2 * STRIDE]) = (then(first), then(second), then(third));
        }
    }
}
