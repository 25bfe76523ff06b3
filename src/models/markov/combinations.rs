//! The 486 combinations of risk factors, laid out for SIMD.
//!
//! The order is smoking, blood pressure, HDL, LDL, BMI, with diabetes in the two lanes of a vector.

use wide::f64x2;

use super::names::{FACTORS, GRADED, RiskFactor};

pub const VECTORS: usize = 243;
pub const COMBINATIONS: usize = 2 * VECTORS;

/// A number for each level of a factor. Diabetes leaves its third level empty.
pub type Levels = [f64; 3];

/// For each level, the share that goes to each level.
pub type Transfer = [Levels; 3];

pub const STAY: Transfer = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// Calls `$function::<STRIDE>` with the distance between a factor's levels, so that its loops unroll.
macro_rules! along {
    ($factor:expr, $function:ident($($argument:expr),*)) => {
        match $factor {
            RiskFactor::Smoking => $function::<81>($($argument),*),
            RiskFactor::Sbp => $function::<27>($($argument),*),
            RiskFactor::Hdl => $function::<9>($($argument),*),
            RiskFactor::Ldl => $function::<3>($($argument),*),
            RiskFactor::Bmi | RiskFactor::Diabetes => $function::<1>($($argument),*),
        }
    };
}

#[derive(Clone)]
pub struct Combinations(pub [f64x2; VECTORS]);

impl Default for Combinations {
    fn default() -> Self {
        Self([f64x2::ZERO; VECTORS])
    }
}

#[inline]
pub fn lanes_sum(vector: f64x2) -> f64 {
    let [without, with] = vector.to_array();
    without + with
}

impl Combinations {
    /// The product of one term from each three-level factor; the terms may differ by diabetes.
    pub fn product(terms: &[[f64x2; 3]; GRADED]) -> Self {
        let mut grid = Self::default();
        grid.0[0] = f64x2::ONE;
        let mut filled = 1;
        for [first, second, third] in terms.iter().rev() {
            for index in 0..filled {
                let so_far = grid.0[index];
                (grid.0[index], grid.0[filled + index], grid.0[2 * filled + index]) =
                    (so_far * *first, so_far * *second, so_far * *third);
            }
            filled *= 3;
        }
        grid
    }

    /// Factors that are independent of each other.
    pub fn independent(shares: &[Levels; FACTORS]) -> Self {
        let diabetes = f64x2::from_array([shares[RiskFactor::Diabetes][0], shares[RiskFactor::Diabetes][1]]);
        Self::product(&RiskFactor::GRADED.map(|factor| {
            shares[factor]
                .map(|share| if factor == RiskFactor::Bmi { diabetes * share } else { f64x2::splat(share) })
        }))
    }

    pub fn times(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index] * other.0[index]))
    }

    pub fn dot(&self, other: &Self) -> f64 {
        lanes_sum(self.0.iter().zip(&other.0).fold(f64x2::ZERO, |sum, (own, other)| sum + *own * *other))
    }

    pub fn total(&self) -> f64 {
        self.margin(RiskFactor::Bmi).iter().sum()
    }

    pub fn margin(&self, factor: RiskFactor) -> Levels {
        let sums = along!(factor, level_sums(&self.0));
        if factor == RiskFactor::Diabetes {
            let [without, with] = (sums[0] + sums[1] + sums[2]).to_array();
            return [without, with, 0.0];
        }
        sums.map(lanes_sum)
    }

    /// Iterative proportional fitting. Returns whether the margins were met.
    pub fn fit(&mut self, margins: &[Levels; FACTORS]) -> bool {
        for _ in 0..200 {
            let mut miss: f64 = 0.0;
            for (factor, wanted) in RiskFactor::ALL.into_iter().zip(margins) {
                let found = self.margin(factor);
                let scales: Levels =
                    std::array::from_fn(
                        |level| if found[level] > 0.0 { wanted[level] / found[level] } else { 0.0 },
                    );
                miss = (0..3).fold(miss, |miss, level| miss.max((found[level] - wanted[level]).abs()));
                let scales = if factor == RiskFactor::Diabetes {
                    [f64x2::from_array([scales[0], scales[1]]); 3]
                } else {
                    scales.map(f64x2::splat)
                };
                along!(factor, scale_levels(&mut self.0, scales));
            }
            if miss < 1e-8 {
                return true;
            }
        }
        false
    }

    pub fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own += *other * scale);
    }

    /// Moves people between levels, one factor at a time.
    pub fn apply(&mut self, moves: &Moves) {
        for (factor, transfer) in RiskFactor::GRADED.into_iter().zip(&moves.transfers) {
            along!(factor, transfer_levels(&mut self.0, transfer));
        }
        let leaving = moves.onset.map(|onset| f64x2::from_array([onset, moves.remission]));
        for by_bmi in self.0.as_chunks_mut::<3>().0 {
            for (people, leaving) in by_bmi.iter_mut().zip(leaving) {
                let movers = *people * leaving;
                let [new_cases, recoveries] = movers.to_array();
                *people += f64x2::from_array([recoveries, new_cases]) - movers;
            }
        }
    }

    /// The reverse of [`Self::apply`]: from what each combination is worth after some moves, to what it is worth before them.
    pub fn anticipate(&mut self, moves: &Moves) {
        let leaving = moves.onset.map(|onset| f64x2::from_array([onset, moves.remission]));
        for by_bmi in self.0.as_chunks_mut::<3>().0 {
            for (worth, leaving) in by_bmi.iter_mut().zip(leaving) {
                let [without, with] = worth.to_array();
                *worth += leaving * (f64x2::from_array([with, without]) - *worth);
            }
        }
        for (factor, transfer) in RiskFactor::GRADED.into_iter().zip(&moves.transfers) {
            along!(factor, expect_levels(&mut self.0, transfer));
        }
    }
}

#[inline]
fn level_sums<const STRIDE: usize>(grid: &[f64x2; VECTORS]) -> [f64x2; 3] {
    let mut sums = [f64x2::ZERO; 3];
    for block in grid.chunks_exact(3 * STRIDE) {
        for offset in 0..STRIDE {
            (0..3).for_each(|level| sums[level] += block[level * STRIDE + offset]);
        }
    }
    sums
}

#[inline]
fn scale_levels<const STRIDE: usize>(grid: &mut [f64x2; VECTORS], scales: [f64x2; 3]) {
    for block in grid.chunks_exact_mut(3 * STRIDE) {
        for offset in 0..STRIDE {
            (0..3).for_each(|level| block[level * STRIDE + offset] *= scales[level]);
        }
    }
}

#[inline]
fn transfer_levels<const STRIDE: usize>(grid: &mut [f64x2; VECTORS], transfer: &Transfer) {
    let [[_, up, far_up], [down, _, further], [far_down, back, _]] =
        transfer.map(|row| row.map(f64x2::splat));
    // Nearly always, people move by one level at most, which takes a third less arithmetic.
    if transfer[0][2] == 0.0 && transfer[2][0] == 0.0 {
        return flow::<STRIDE>(grid, |[first, second, third]| {
            [first * up - second * down, second * further - third * back]
        });
    }
    flow::<STRIDE>(grid, |[first, second, third]| {
        let across_both = first * far_up - third * far_down;
        [first * up - second * down + across_both, second * further - third * back + across_both]
    });
}

#[inline]
fn expect_levels<const STRIDE: usize>(grid: &mut [f64x2; VECTORS], transfer: &Transfer) {
    let transfer = transfer.map(|row| row.map(f64x2::splat));
    for block in grid.chunks_exact_mut(3 * STRIDE) {
        for offset in 0..STRIDE {
            let [first, second, third] = [0, 1, 2].map(|level| block[level * STRIDE + offset]);
            for (level, to) in transfer.iter().enumerate() {
                block[level * STRIDE + offset] = to[0] * first + to[1] * second + to[2] * third;
            }
        }
    }
}

/// Works from what crosses the two boundaries between levels, so that nobody is lost to rounding.
#[inline(always)]
fn flow<const STRIDE: usize>(grid: &mut [f64x2; VECTORS], upwards: impl Fn([f64x2; 3]) -> [f64x2; 2]) {
    let mut step = |triple: usize| {
        let at = triple / STRIDE * 3 * STRIDE + triple % STRIDE;
        let [first, second, third] = [grid[at], grid[at + STRIDE], grid[at + 2 * STRIDE]];
        let [out_of_first, into_third] = upwards([first, second, third]);
        grid[at] = first - out_of_first;
        grid[at + STRIDE] = second + (out_of_first - into_third);
        grid[at + 2 * STRIDE] = third + into_third;
    };
    // The compiler unrolls the short inner loop.
    for nine in 0..VECTORS / 27 {
        (0..9).for_each(|offset| step(9 * nine + offset));
    }
}

/// The least movement that turns one set of shares into another: people keep their rank.
pub fn coupling(from: &Levels, to: &Levels) -> Transfer {
    if from == to {
        return STAY;
    }
    let edges = |shares: &Levels| [0.0, shares[0], shares[0] + shares[1], 1.0];
    let (old, new) = (edges(from), edges(to));
    std::array::from_fn(|level| {
        let overlaps: Levels = std::array::from_fn(|other| {
            (old[level + 1].min(new[other + 1]) - old[level].max(new[other])).max(0.0)
        });
        if overlaps.iter().sum::<f64>() > 0.0 { normalised(overlaps) } else { STAY[level] }
    })
}

pub fn normalised(shares: Levels) -> Levels {
    let total: f64 = shares.iter().sum();
    shares.map(|share| if total > 0.0 { share / total } else { 0.0 })
}

/// One year's moves between risk levels.
#[derive(Clone, Default)]
pub struct Moves {
    pub transfers: [Transfer; GRADED],
    /// Of diabetes, by level of BMI.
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
}
