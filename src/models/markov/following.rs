//! Follows a population through the years, under any stack of changes.

use super::counts::Counts;
use super::exposure::Exposed;
use super::kernel::Kernel;
use super::layout::Chain;
use super::population::{Band, Cohort};
use super::stack::{Moment, Stack};
use super::trend::Trends;

impl Kernel {
    /// Follows everyone in the chain in hand, and reports each year and band.
    pub(super) fn follow(
        &mut self,
        values: &[f64],
        chain: &Chain,
        stack: Stack,
        mut report: impl FnMut(usize, usize, &mut Counts, &Band),
    ) {
        self.changed_for = None;
        self.population.settle(
            chain,
            Cohort::Everyone(self.intake),
            self.layout.years,
            &self.cells,
            &self.fitted,
        );
        for year in 0..self.layout.years {
            self.advance(values, chain, stack, year, |band, counts, people| {
                report(year, band, counts, people)
            });
        }
    }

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
        for (band, &cell) in chain.cells.iter().enumerate().filter(|_| is_changed) {
            if is_new {
                let exposed = match stage {
                    Some(_) => stack.exposed(self, values, cell, Moment::Year(year)),
                    None => Exposed::alike(self.fitted[cell].exposure),
                };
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
