//! Who has which risk factors together: a survey's combinations, smoothed and fitted to a cell's margins.

use std::array::from_fn;

use wide::f64x2;

use super::combinations::{Combinations, Levels, MASSES, lanes_sum};
use super::inputs::CellInputs;
use super::names::RiskFactor::{self, *};
use crate::models::at_least;

const MOST_ROUNDS: usize = 200;
const TOLERANCE: f64 = 1e-8;

/// The 486 combinations as a table. Each factor comes with the distance between its levels.
const ROWS: [(RiskFactor, usize); 3] = [(Smoking, 9), (Sbp, 3), (Hdl, 1)];
const COLUMNS: [(RiskFactor, usize); 3] = [(Ldl, 6), (Bmi, 2), (Diabetes, 1)];
type Crosstab = [[f64x2; 9]; 27];

/// Of people without cardiovascular disease.
#[derive(Clone, Default)]
pub struct Joint {
    pub pooled: Combinations,
    pub by_mass: [Combinations; MASSES],
    pub meets_margins: bool,
}

#[inline]
fn level(index: usize, (factor, stride): (RiskFactor, usize)) -> usize {
    index / stride % if factor == Diabetes { 2 } else { 3 }
}

#[inline]
fn in_lanes(columns: &[f64; 18]) -> [f64x2; 9] {
    from_fn(|pair| f64x2::from_array([columns[2 * pair], columns[2 * pair + 1]]))
}

/// Fits the sums of the rows, or of the columns, to one factor. Returns the greatest miss.
#[inline(always)]
fn rescale<const N: usize>(
    sums: &mut [f64; N],
    scales: &mut [f64; N],
    axis: (RiskFactor, usize),
    shares: &[Levels],
) -> f64 {
    let (wanted, mut found) = (shares[axis.0], [0.0; 3]);
    (0..N).for_each(|index| found[level(index, axis)] += sums[index]);
    let by: Levels = from_fn(|own| if found[own] > 0.0 { wanted[own] / found[own] } else { 0.0 });
    for index in 0..N {
        sums[index] *= by[level(index, axis)];
        scales[index] *= by[level(index, axis)];
    }
    (0..3).fold(0.0, |miss, own| at_least(miss, (found[own] - wanted[own]).abs()))
}

/// The same for three factors in turn, written out so that each is compiled for its own stride.
#[inline(always)]
fn rescale_all<const N: usize>(
    mut sums: [f64; N],
    scales: &mut [f64; N],
    [a, b, c]: [(RiskFactor, usize); 3],
    shares: &[Levels],
) -> f64 {
    let first = at_least(rescale(&mut sums, scales, a, shares), rescale(&mut sums, scales, b, shares));
    at_least(first, rescale(&mut sums, scales, c, shares))
}

fn smoothed(cell: &CellInputs, surveyed: impl Fn(usize) -> f64) -> Crosstab {
    let (mut table, mut total) = ([[f64x2::ZERO; 9]; 27], f64x2::ZERO);
    for (pair, share) in table.as_flattened_mut().iter_mut().enumerate() {
        *share = f64x2::from_array([surveyed(2 * pair), surveyed(2 * pair + 1)]);
        total += *share;
    }
    let (smoothing, of_survey) = match lanes_sum(total) {
        total if total > 0.0 => (cell.rates.smoothing, (1.0 - cell.rates.smoothing) / total),
        _ => (1.0, 0.0),
    };
    let share = |index, axis: (RiskFactor, usize)| cell.profile.shares[axis.0][level(index, axis)];
    let independent =
        |index, [a, b, c]: [(RiskFactor, usize); 3]| share(index, a) * share(index, b) * share(index, c);
    let columns = in_lanes(&from_fn(|column| independent(column, COLUMNS)));
    for (index, row) in table.iter_mut().enumerate() {
        let outer = smoothing * independent(index, ROWS);
        row.iter_mut().zip(columns).for_each(|(share, column)| *share = *share * of_survey + column * outer);
    }
    table
}

impl Joint {
    /// Iterative proportional fitting, which only ever scales whole rows and columns.
    pub fn fit(&mut self, cell: &CellInputs, surveyed: impl Fn(usize) -> f64) {
        let (table, shares) = (smoothed(cell, surveyed), &cell.profile.shares);
        let (mut of_rows, mut of_columns) = ([1.0; 27], [1.0; 18]);
        self.meets_margins = (0..MOST_ROUNDS).any(|_| {
            let weights = in_lanes(&of_columns);
            let sum =
                |row: usize| (0..9).fold(f64x2::ZERO, |sum, pair| sum + table[row][pair] * weights[pair]);
            let miss =
                rescale_all(from_fn(|row| of_rows[row] * lanes_sum(sum(row))), &mut of_rows, ROWS, shares);
            let mut sums = [f64x2::ZERO; 9];
            for (row, scale) in table.iter().zip(of_rows) {
                sums.iter_mut().zip(row).for_each(|(sum, share)| *sum += *share * scale);
            }
            let sums = from_fn(|column| of_columns[column] * sums[column / 2].to_array()[column % 2]);
            at_least(miss, rescale_all(sums, &mut of_columns, COLUMNS, shares)) < TOLERANCE
        });
        let weights = in_lanes(&of_columns);
        for (index, (row, scale)) in table.iter().zip(of_rows).enumerate() {
            for (pair, (share, weight)) in row.iter().zip(weights).enumerate() {
                self.by_mass[pair % MASSES].0[3 * index + pair / MASSES] = *share * weight * scale;
            }
        }
        self.pooled = Combinations::sum(&self.by_mass);
    }

    /// As so many grids: one, or one for each level of body mass.
    pub fn grids(&self, masses: usize) -> &[Combinations] {
        if masses == 1 { std::slice::from_ref(&self.pooled) } else { &self.by_mass }
    }
}
