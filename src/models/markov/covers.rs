//! Who is on each part of a stack, in each year and band of the sex and stratum in hand.

use super::counts::add_scaled;
use super::layout::Layout;
use super::names::RISKS;
use crate::models::at_least;

/// At each step of a part, in one year.
#[derive(Clone, Copy, Default)]
pub struct Funnel {
    pub eligible: f64,
    pub offered: f64,
    pub started: f64,
    pub on: f64,
}

impl Funnel {
    /// Of two parts. The narrower lies within the wider, and people take up each whether or not they take up the other.
    pub fn joined(self, other: Self) -> Self {
        let (eligible, offered) =
            (at_least(self.eligible, other.eligible), at_least(self.offered, other.offered));
        let either = |a: f64, b: f64, all: f64| {
            a + b - a * b / [a, b, f64::MIN_POSITIVE].into_iter().fold(all, at_least)
        };
        Self {
            eligible,
            offered,
            started: either(self.started, other.started, offered),
            on: either(self.on, other.on, eligible),
        }
    }
}

/// Of a band's people with one history.
#[derive(Clone, Copy, Default)]
pub struct Cover {
    /// As shares of them all.
    pub people: Funnel,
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
        self.lingering.map(|lingering| lingering / at_least(self.acting, f64::MIN_POSITIVE))
    }
}

/// A part's terms for a band's people with one history, in one draw.
#[derive(Clone, Copy, Default)]
pub struct PartTerms {
    /// The share of them for whom it is right: at its levels and risk, and not treated in the usual course.
    pub pool: f64,
    pub untreated: f64,
    /// The shares of the pool who may be offered it, and who ever can be.
    pub eligible: f64,
    pub within_reach: f64,
    pub offers: f64,
    pub take_up: f64,
    pub adherence: f64,
    pub dropout: f64,
    /// What is left of each of a smoker's excess risks after half a year.
    pub half_year_left: [f64; RISKS],
    /// The share of the ill who were well a year ago.
    pub newly_ill: f64,
    /// The yearly risk of other deaths that a smoker sheds in the end by quitting. 0 if the part makes nobody quit.
    pub risk_shed: f64,
}

#[derive(Clone, Default)]
pub struct Covers {
    /// The chain's, by band.
    pub cells: Vec<usize>,
    pub years: usize,
    /// By part and band.
    pub terms: Vec<[PartTerms; 2]>,
    /// By part, counted year and band.
    pub covers: Vec<[Cover; 2]>,
    /// By part: the share of everyone who are in the cells that it reaches.
    pub reached: Vec<f64>,
    pub scratch: Vec<f64>,
}

impl Covers {
    /// With room for so many parts, followed for so many years, so that a draw need not allocate.
    pub fn new(layout: &Layout, parts: usize, years: usize) -> Self {
        let bands = layout.bands.len();
        Self {
            cells: vec![0; bands],
            years,
            terms: vec![Default::default(); parts * bands],
            covers: vec![Default::default(); parts * years * bands],
            reached: vec![0.0; parts],
            scratch: vec![0.0; years * bands],
        }
    }

    /// By history.
    pub fn at(&self, part: usize, year: usize, cell: usize) -> [Cover; 2] {
        let band = self.cells.iter().position(|own| *own == cell).expect("the cell is of the chain in hand");
        self.covers[(part * self.years + year) * self.cells.len() + band]
    }
}
