//! Works out who is on each part of a stack.

use super::covers::{Cover, Covers, PartTerms};
use super::exposure::History;
use super::flow::Flow;
use super::kernel::Kernel;
use super::layout::Chain;
use super::population::Cohort;
use super::stack::{Stack, cover};
use crate::policy::Part;

impl Covers {
    fn set(&mut self, kernel: &Kernel, values: &[f64], chain: &Chain, stack: Stack, cohort: Cohort) {
        self.cells.copy_from_slice(&chain.cells);
        self.years =
            if cohort == Cohort::Youngest { kernel.layout.cohort_years } else { kernel.layout.years };
        let (bands, span) = (self.cells.len(), self.years * self.cells.len());
        let tables = self.terms.chunks_mut(bands).zip(self.covers.chunks_mut(span));
        for (sized @ (part, _), (terms, covers)) in stack.sized_parts().zip(tables) {
            for (terms, &cell) in terms.iter_mut().zip(&chain.cells) {
                *terms = History::BOTH.map(|history| PartTerms::new(kernel, sized, values, cell, history));
            }
            covers.fill(Default::default());
            if part.counts_starters() {
                Flow { kernel, chain, part, terms }.follow(values, cohort, covers, &mut self.scratch[..span]);
            }
            if !part.is_service() {
                hold_level(kernel, values, chain, part, terms, covers);
            }
        }
        for (part, reached) in stack.parts().zip(&mut self.reached) {
            *reached = kernel
                .layout
                .shares
                .iter()
                .zip(&part.is_reached)
                .map(|(share, is)| share * f64::from(*is))
                .sum();
        }
        for later in (0..stack.parts().count()).rev() {
            self.leave_out_the_treated(stack, later);
        }
    }

    /// A part passes over those to whom an earlier one gives its drug. The narrower pool is taken to lie within the wider.
    fn leave_out_the_treated(&mut self, stack: Stack, later: usize) {
        let (bands, span) = (self.cells.len(), self.years * self.cells.len());
        let Some(drugs) = stack.parts().nth(later).map(|part| &part.drugs).filter(|drugs| !drugs.is_empty())
        else {
            return;
        };
        let rivals = stack.parts().enumerate().take(later);
        for (earlier, _) in rivals.filter(|(_, part)| part.drugs.iter().any(|drug| drugs.contains(drug))) {
            for (at, history) in (0..span).flat_map(|at| History::BOTH.map(|history| (at, history as usize)))
            {
                let [theirs, own] =
                    [earlier, later].map(|part| self.terms[part * bands + at % bands][history].pool);
                let treated = self.covers[earlier * span + at][history].people.on
                    / theirs.max(own).max(f64::MIN_POSITIVE);
                self.covers[later * span + at][history].scale((1.0 - treated).max(0.0));
            }
        }
    }
}

/// A part that acts at once covers the same share in each of its years.
fn hold_level(
    kernel: &Kernel,
    values: &[f64],
    chain: &Chain,
    part: &Part,
    terms: &[[PartTerms; 2]],
    covers: &mut [[Cover; 2]],
) {
    let ((first, last), bands) = (kernel.span(part), chain.cells.len());
    for (band, (&cell, terms)) in chain.cells.iter().zip(terms).enumerate() {
        for (history, terms) in History::BOTH.into_iter().zip(terms) {
            let (acting, untreated) = (cover(part, values, cell, history), part.untreated.at(values, cell));
            let on = if acting > 0.0 { acting * terms.pool / untreated } else { 0.0 };
            for (year, covers) in (kernel.layout.lead..).zip(covers[band..].iter_mut().step_by(bands)) {
                let (own, runs) = (&mut covers[history as usize], f64::from((first..=last).contains(&year)));
                (own.acting, own.people.on, own.people.eligible) =
                    (runs * acting, runs * on, terms.pool * terms.eligible);
            }
        }
    }
}

impl Kernel {
    /// Works out who is on each of a stack's parts.
    pub(super) fn cover(&mut self, values: &[f64], chain: &Chain, stack: Stack, cohort: Cohort) {
        self.changed_for = None;
        if stack.parts().next().is_some() {
            let mut coverage = std::mem::take(&mut self.coverage);
            coverage.set(self, values, chain, stack, cohort);
            self.coverage = coverage;
        }
    }
}
