//! What is counted in one cell in one year.

use std::ops::{Index, IndexMut};

use crate::models::at_least;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Count {
    Mi,
    Stroke,
    ChdDeaths,
    StrokeDeaths,
    AllDeaths,
    FirstChd,
    /// Heart attacks in people who already have coronary disease.
    RecurrentMi,
    RecurrentStroke,
    Procedures,
    /// At the start of the year.
    People,
    /// With cardiovascular disease, at the start of the year.
    Prevalent,
    /// With diabetes, at the start of the year.
    Diabetic,
    /// Alive at the end of a year before the last, and too old for the model.
    AgedOut,
    /// The life expectancy of those who age out, and in the last year of everyone still alive.
    YearsBeyond,
}

impl Count {
    pub const ALL: [Self; 14] = [
        Self::Mi,
        Self::Stroke,
        Self::ChdDeaths,
        Self::StrokeDeaths,
        Self::AllDeaths,
        Self::FirstChd,
        Self::RecurrentMi,
        Self::RecurrentStroke,
        Self::Procedures,
        Self::People,
        Self::Prevalent,
        Self::Diabetic,
        Self::AgedOut,
        Self::YearsBeyond,
    ];
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Counts(pub [f64; Count::ALL.len()]);

impl Counts {
    /// Those who die in a year live half of it.
    pub fn person_years(&self) -> f64 {
        self[Count::People] - self[Count::AllDeaths] / 2.0
    }

    pub fn years_with_diabetes(&self) -> f64 {
        self.person_years() * self[Count::Diabetic] / at_least(self[Count::People], f64::MIN_POSITIVE)
    }

    pub fn other_deaths(&self) -> f64 {
        self[Count::AllDeaths] - self[Count::ChdDeaths] - self[Count::StrokeDeaths]
    }
}

impl Index<Count> for Counts {
    type Output = f64;

    fn index(&self, count: Count) -> &f64 {
        &self.0[count as usize]
    }
}

impl IndexMut<Count> for Counts {
    fn index_mut(&mut self, count: Count) -> &mut f64 {
        &mut self.0[count as usize]
    }
}

/// `total += scale × part`.
#[inline]
pub fn add_scaled<const N: usize>(total: &mut [f64; N], scale: f64, part: &[f64; N]) {
    total.iter_mut().zip(part).for_each(|(total, part)| *total += scale * part);
}

/// What is kept of a band's year before policies start: coronary deaths, stroke deaths and person-years.
pub type RunUp = [f64; 3];

pub fn run_up_of(counts: &Counts) -> RunUp {
    [counts[Count::ChdDeaths], counts[Count::StrokeDeaths], counts.person_years()]
}
