//! Deaths from coronary disease and stroke in every year from the base year, and the risk of an early one.

use std::ops::RangeInclusive;

use super::counts::RunUp;
use super::kernel::Kernel;
use super::layout::{Chain, Layout};
use crate::params::AgeBand;

const EARLY: RangeInclusive<u8> = 35..=69;
/// Death rates rise by about this much with each year of age.
pub const AGE_GRADIENT: f64 = 0.09;

/// Where a cell's row has one year's deaths, and the weighted columns that add up to its person-years.
#[derive(Clone, Copy)]
pub struct DeathColumns {
    pub chd: usize,
    pub stroke: usize,
    pub time: [(usize, f64); 2],
}

impl DeathColumns {
    /// Of a year before policies start, in the columns from `first`.
    pub fn of_run_up(first: usize, year: usize) -> Self {
        let chd = first + year * size_of::<RunUp>() / size_of::<f64>();
        Self { chd, stroke: chd + 1, time: [(chd + 2, 1.0), (chd + 2, 0.0)] }
    }
}

impl Layout {
    /// The columns that the years before policies start take.
    pub fn run_up_width(&self) -> usize {
        DeathColumns::of_run_up(0, self.lead).chd
    }

    /// For each band, the years at its rate that its ages from 35 to 69 are worth. `None` unless the bands hold them all.
    pub fn early_years(&self) -> Option<Vec<f64>> {
        let years = |band: &AgeBand| {
            let rate = |age: u8| libm::exp(AGE_GRADIENT * f64::from(age));
            let mean =
                (band.first..=band.last).map(rate).sum::<f64>() / f64::from(band.last - band.first + 1);
            (band.first..=band.last).filter(|age| EARLY.contains(age)).map(rate).sum::<f64>() / mean
        };
        let is_held = self.bands[0].first <= *EARLY.start() && self.bands.last()?.last >= *EARLY.end();
        is_held.then(|| self.bands.iter().map(years).collect())
    }
}

impl Kernel {
    /// Of the chain in hand, once its baseline has been followed. The cells' rows lie `stride` apart.
    pub(super) fn write_run_up(&self, chain: &Chain, columns: &mut [f64], stride: usize) {
        for (year, bands) in self.run_up.chunks(chain.cells.len()).enumerate() {
            for (cell, counts) in chain.cells.iter().zip(bands) {
                columns[cell * stride + DeathColumns::of_run_up(0, year).chd..][..counts.len()]
                    .copy_from_slice(counts);
            }
        }
    }
}
