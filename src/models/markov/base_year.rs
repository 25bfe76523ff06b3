//! The first year of one cell, which is all that calibration needs to run.

use super::counts::{Counts, add_scaled};
use super::inputs::CellInputs;
use super::layout::Layout;
use super::names::STATES;
use super::population::prevalence_by_age;
use super::regime::Regime;
use super::risk::{self, Fitted};

pub struct BaseYear<'a> {
    pub layout: &'a Layout,
    pub cells: &'a mut [CellInputs],
    pub fitted: &'a mut [Fitted],
    /// Scratch space.
    pub regime: &'a mut Regime,
}

impl BaseYear<'_> {
    /// Fits a cell's risks to its rates as they now are, and counts its events. It is given intercepts of its own.
    pub fn counts(&mut self, cell: usize) -> Counts {
        risk::solve_intercepts(&[cell], self.cells, self.fitted);
        self.regime.set_first_year(&self.cells[cell], &self.fitted[cell]);
        let (chain, band) = self.layout.place(cell);
        let mut prior = [0.0; STATES];
        for (share, prevalence) in
            chain.age_shares[band].iter().zip(prevalence_by_age(chain, band, self.cells))
        {
            add_scaled(&mut prior, *share, &prevalence);
        }
        let (people, mut counts) = (self.cells[cell].rates.population, Counts::default());
        let of_healthy = self.regime.year_of(&self.fitted[cell]);
        add_scaled(&mut counts.0, people * (1.0 - prior.iter().sum::<f64>()), &of_healthy.0);
        for (share, each) in prior.into_iter().zip(&self.regime.pathways.prior) {
            add_scaled(&mut counts.0, people * share, &each.counts.0);
        }
        counts
    }
}
