//! What those who are alive at the horizon are credited with. Every policy stops there, but quitters stay quitters.

use std::array::from_fn;

use super::combinations::Moves;
use super::exposure::History;
use super::kernel::Kernel;
use super::layout::Chain;
use super::names::{Risk, RiskFactor};
use super::outlook::{Outlook, Worth};
use super::smoking::risk_left;
use super::stack::{Moment, Stack};

/// For the sex and stratum in hand, by band.
#[derive(Clone)]
pub struct Futures<const N: usize> {
    usual: Vec<Outlook<N>>,
    /// Where smokers' excess risk is fading, at the slower of its half-lives. It is empty if no service makes people quit.
    fading: Vec<Outlook<N>>,
}

impl<const N: usize> Futures<N> {
    pub fn new(bands: usize, has_lasting_quitters: bool) -> Self {
        Self {
            usual: vec![Outlook::none(); bands],
            fading: vec![Outlook::none(); if has_lasting_quitters { bands } else { 0 }],
        }
    }

    pub fn set(&mut self, kernel: &Kernel, chain: &Chain, worth: &impl Worth<N>) {
        Outlook::work_back(chain, &kernel.baseline, worth, |band, mean, _| self.usual[band].clone_from(mean));
        if self.fading.is_empty() {
            return;
        }
        let fade = |band: usize| {
            let cell = &kernel.cells[chain.cells[band]];
            let left = risk_left(cell.rates.half_lives[slowest(kernel, chain.cells[band])], 1.0);
            Some(Moves::quitting(1.0 - left, cell.profile.shares[RiskFactor::Smoking]))
        };
        Outlook::work_back_with(chain, &kernel.baseline, worth, fade, |band, mean, _| {
            self.fading[band].clone_from(mean)
        });
    }

    /// Of a band, once the kernel has followed a stack to the horizon.
    pub fn of(
        &self,
        kernel: &Kernel,
        values: &[f64],
        stack: Stack,
        (band, cell): (usize, usize),
    ) -> [f64; N] {
        let (mut healthy, prior) = kernel.population.band(band).survivors();
        let (usual, before) = (self.usual[band].of(&healthy, &prior), &kernel.fitted[cell].exposure);
        if !stack.has_lasting_quitters() || before.smokers() == 0.0 {
            return usual;
        }
        let exposed = stack.exposed(kernel, values, cell, Moment::Afterwards);
        let after = exposed.of(History::Healthy);
        let [quit, lingering] = [before.smokers() - after.smokers(), after.lingering[slowest(kernel, cell)]]
            .map(|share| share / before.smokers());
        let fading = self.fading[band].of(&healthy, &prior);
        healthy
            .apply(&Moves::quitting((quit - lingering).max(0.0), before.profile.shares[RiskFactor::Smoking]));
        let settled = self.usual[band].of(&healthy, &prior);
        from_fn(|amount| settled[amount] + lingering * (fading[amount] - usual[amount]))
    }
}

fn slowest(kernel: &Kernel, cell: usize) -> Risk {
    let half_lives = kernel.cells[cell].rates.half_lives;
    if half_lives[Risk::OtherDeath] >= half_lives[Risk::Chd] { Risk::OtherDeath } else { Risk::Chd }
}
