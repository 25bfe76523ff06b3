//! Follows a population through the years, under any stack of changes.

use super::counts::{Counts, run_up_of};
use super::exposure::{Exposed, Exposure};
use super::kernel::Kernel;
use super::layout::Chain;
use super::population::{Band, Cohort};
use super::stack::{Moment, Stack};
use super::trend::Trends;

impl Kernel {
    /// Follows everyone in the chain in hand, and reports each band in each year that is counted, from 0.
    pub(super) fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        stack: Stack,
        mut report: impl FnMut(usize, usize, &mut Counts, &Band),
    ) {
        self.run_up(values, chain, stack.left_alone());
        self.cover(values, chain, stack, Cohort::Everyone(self.intake));
        for year in 0..self.layout.years {
            self.advance(values, chain, stack, self.layout.lead + year, |band, counts, people| {
                report(year, band, counts, people)
            });
        }
    }

    /// Takes everyone to the year in which policies start. Every policy sets out from the same people.
    fn run_up(&mut self, values: &[f64], chain: &Chain, stack: Stack) {
        if self.at_start.1 == Some(stack.follows_trends) {
            return self.population.copy(&self.at_start.0);
        }
        self.settle_everyone(chain);
        let mut run_up = std::mem::take(&mut self.run_up);
        for (year, bands) in run_up.chunks_mut(chain.cells.len()).enumerate() {
            self.advance(values, chain, stack, year, |band, counts, _| bands[band] = run_up_of(counts));
        }
        self.run_up = run_up;
        if self.layout.lead > 0 {
            self.at_start.0.copy(&self.population);
            self.at_start.1 = Some(stack.follows_trends);
        }
    }

    fn settle_everyone(&mut self, chain: &Chain) {
        let (everyone, years) = (Cohort::Everyone(self.intake), self.layout.lead + self.layout.years);
        self.population.settle(chain, everyone, (years, self.masses), &self.cells, &self.fitted);
        self.changed_for = None;
    }

    /// Each cell's counts in the year of the data.
    pub fn base_year_counts(&self, values: &[f64]) -> Vec<Counts> {
        let (mut kernel, mut all) = (self.clone(), vec![Counts::default(); self.cells.len()]);
        kernel.prepare(values);
        for chain in &self.layout.chains {
            kernel.take_chain(values, chain);
            kernel.settle_everyone(chain);
            kernel
                .advance(values, chain, Stack::STILL, 0, |band, counts, _| all[chain.cells[band]] = *counts);
        }
        all
    }

    /// The year is counted from the base year.
    pub(super) fn advance(
        &mut self,
        values: &[f64],
        chain: &Chain,
        stack: Stack,
        year: usize,
        report: impl FnMut(usize, &mut Counts, &Band),
    ) {
        let drift = self.drift.clone().filter(|_| stack.follows_trends);
        let stage = stack.stage(self, values, year);
        let is_waning = self.has_half_lives && stage.is_some() && stack.acts_on_smoking();
        let is_changed = stage.is_some() || (drift.is_some() && year > 0);
        let is_new = is_changed && (self.changed_for.replace(stage) != Some(stage) || is_waning);
        let mut exposed = Exposed::alike(Exposure::default());
        for (band, &cell) in chain.cells.iter().enumerate().filter(|_| is_changed) {
            if is_new {
                match stage {
                    Some(_) => stack.expose(self, values, cell, Moment::Year(year), &mut exposed),
                    None => exposed.reset(&self.fitted[cell].exposure, 1),
                }
                self.changed[band].set_changed(
                    &self.baseline[band],
                    &self.cells[cell],
                    &self.fitted[cell],
                    &exposed,
                );
            }
            if is_new || drift.is_some() {
                let trends = drift.as_ref().map_or(Trends::NONE, |drift| drift.by_year(values, cell, year));
                self.changed[band].set_trends(&self.cells[cell], trends);
            }
        }
        self.population.advance(
            chain,
            if is_changed { &self.changed } else { &self.baseline },
            &self.fitted,
            report,
        );
    }
}
