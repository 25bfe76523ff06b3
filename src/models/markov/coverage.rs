//! Who is on each part of a stack, in each year and band of the sex and stratum in hand.

use super::counts::add_scaled;
use super::exposure::History;
use super::flow::{Flow, Terms};
use super::kernel::Kernel;
use super::layout::{Chain, Layout};
use super::names::RISKS;
use super::population::Cohort;
use super::stack::{Stack, cover};
use crate::policy::Part;

/// At each step of a part, in one year.
#[derive(Clone, Copy, Default)]
pub struct People {
    pub eligible: f64,
    pub offered: f64,
    pub started: f64,
    pub on: f64,
}

/// Of a band's people with one history.
#[derive(Clone, Copy, Default)]
pub struct Cover {
    /// As shares of them all.
    pub people: People,
    /// The share of those at its levels and risk on whom it acts.
    pub acting: f64,
    /// The same share, weighted by how much of each of a smoker's excess risks they would still carry.
    pub lingering: [f64; RISKS],
}

impl Cover {
    pub fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.people.eligible += scale * other.people.eligible;
        self.people.offered += scale * other.people.offered;
        self.people.started += scale * other.people.started;
        self.people.on += scale * other.people.on;
        self.acting += scale * other.acting;
        add_scaled(&mut self.lingering, scale, &other.lingering);
    }

    pub fn scale(&mut self, by: f64) {
        let before = std::mem::take(self);
        self.add_scaled(by, &before);
    }

    pub fn risk_left(&self) -> [f64; RISKS] {
        self.lingering.map(|lingering| lingering / self.acting.max(f64::MIN_POSITIVE))
    }
}

#[derive(Clone, Default)]
pub struct Coverage {
    /// The chain's, by band.
    cells: Vec<usize>,
    years: usize,
    /// By part and band.
    terms: Vec<[Terms; 2]>,
    /// By part, counted year and band.
    covers: Vec<[Cover; 2]>,
    scratch: Vec<f64>,
}

impl Coverage {
    /// With room for so many parts, followed for so many years, so that a draw need not allocate.
    pub fn new(layout: &Layout, parts: usize, years: usize) -> Self {
        let bands = layout.bands.len();
        Self {
            cells: vec![0; bands],
            years,
            terms: vec![Default::default(); parts * bands],
            covers: vec![Default::default(); parts * years * bands],
            scratch: vec![0.0; years * bands],
        }
    }

    /// By history.
    pub fn at(&self, part: usize, year: usize, cell: usize) -> [Cover; 2] {
        let band = self.cells.iter().position(|own| *own == cell).expect("the cell is of the chain in hand");
        self.covers[(part * self.years + year) * self.cells.len() + band]
    }

    fn set(&mut self, kernel: &Kernel, values: &[f64], chain: &Chain, stack: Stack, cohort: Cohort) {
        self.cells.copy_from_slice(&chain.cells);
        self.years =
            if cohort == Cohort::Youngest { kernel.layout.cohort_years } else { kernel.layout.years };
        let (bands, span) = (self.cells.len(), self.years * self.cells.len());
        let tables = self.terms.chunks_mut(bands).zip(self.covers.chunks_mut(span));
        for (sized @ (part, _), (terms, covers)) in stack.sized_parts().zip(tables) {
            for (terms, &cell) in terms.iter_mut().zip(&chain.cells) {
                *terms = History::BOTH.map(|history| Terms::new(kernel, sized, values, cell, history));
            }
            covers.fill(Default::default());
            if part.counts_starters() {
                Flow { kernel, chain, part, terms }.follow(values, cohort, covers, &mut self.scratch[..span]);
            }
            if !part.is_service() {
                hold_level(kernel, values, chain, part, terms, covers);
            }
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
    terms: &[[Terms; 2]],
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
