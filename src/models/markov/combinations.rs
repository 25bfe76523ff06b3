//! The combinations of risk factors, laid out for SIMD.
//!
//! A grid has smoking, blood pressure, HDL and LDL in that order, with diabetes in the two lanes of a vector. That is 162
//! of the 486 combinations. Body mass has no risk of its own, and only a change in it acts. So people are followed as one
//! grid, unless something in the model treats its levels differently, and then as a grid for each level. The results are the same.

use wide::f64x2;

use super::counts::add_scaled;
use super::names::{FACTORS, RiskFactor};

pub const VECTORS: usize = 81;
/// The levels of body mass.
pub const MASSES: usize = 3;
pub const COMBINATIONS: usize = 2 * VECTORS * MASSES;

/// A number for each level of a factor. Diabetes leaves its third level empty.
pub type Levels = [f64; 3];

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
    pub const ONES: Self = Self([f64x2::ONE; VECTORS]);

    /// Becomes the product of one term from each axis. Those of LDL may differ by diabetes.
    pub fn set_product(&mut self, terms: &[Levels; FACTORS], ldl: [f64x2; 3]) {
        let mut triples = self.0.as_chunks_mut::<3>().0.iter_mut();
        for smoking in terms[RiskFactor::Smoking] {
            for sbp in terms[RiskFactor::Sbp] {
                for (hdl, triple) in terms[RiskFactor::Hdl].into_iter().zip(&mut triples) {
                    let outer = f64x2::splat(smoking * sbp * hdl);
                    *triple = [outer * ldl[0], outer * ldl[1], outer * ldl[2]];
                }
            }
        }
    }

    /// The product of one term from each factor but body mass.
    pub fn product(terms: &[Levels; FACTORS]) -> Self {
        let ([without, with, _], mut grid) = (terms[RiskFactor::Diabetes], Self::default());
        grid.set_product(terms, terms[RiskFactor::Ldl].map(|term| f64x2::from_array([without, with]) * term));
        grid
    }

    pub fn sum(grids: &[Self]) -> Self {
        let mut sum = Self::default();
        grids.iter().for_each(|grid| sum.add_scaled(1.0, grid));
        sum
    }

    pub fn multiply(&mut self, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own *= *other);
    }

    pub fn scale(&mut self, by: f64) {
        self.0.iter_mut().for_each(|own| *own *= f64x2::splat(by));
    }

    pub fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own += *other * scale);
    }

    pub fn dot(&self, other: &Self) -> f64 {
        // Three sums, so that no addition waits for the last.
        let mut sums = [f64x2::ZERO; 3];
        for (own, other) in self.0.as_chunks::<3>().0.iter().zip(other.0.as_chunks::<3>().0) {
            (0..3).for_each(|level| sums[level] += own[level] * other[level]);
        }
        lanes_sum(sums[0] + sums[1] + sums[2])
    }

    pub fn total(&self) -> f64 {
        level_sums::<1>(&self.0).into_iter().map(lanes_sum).sum()
    }

    /// The people at each level of a factor. One grid has them all at the first level of body mass.
    pub fn margin(grids: &[Self], factor: RiskFactor) -> Levels {
        let mut margin = [0.0; 3];
        for (mass, grid) in grids.iter().enumerate() {
            let sums = match factor {
                RiskFactor::Smoking => level_sums::<27>(&grid.0),
                RiskFactor::Sbp => level_sums::<9>(&grid.0),
                RiskFactor::Hdl => level_sums::<3>(&grid.0),
                RiskFactor::Ldl | RiskFactor::Bmi | RiskFactor::Diabetes => level_sums::<1>(&grid.0),
            };
            let [without, with] = (sums[0] + sums[1] + sums[2]).to_array();
            match factor {
                RiskFactor::Bmi => margin[mass] = without + with,
                RiskFactor::Diabetes => add_scaled(&mut margin, 1.0, &[without, with, 0.0]),
                _ => add_scaled(&mut margin, 1.0, &sums.map(lanes_sum)),
            }
        }
        margin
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

pub fn normalised(shares: Levels) -> Levels {
    let total: f64 = shares.iter().sum();
    shares.map(|share| if total > 0.0 { share / total } else { 0.0 })
}
