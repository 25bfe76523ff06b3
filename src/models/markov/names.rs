//! The model's risk factors, risks and states. Each indexes the arrays that have a number for it.

use std::ops::{Index, IndexMut};

use crate::params::markov_names;

/// In the order of [`markov_names::FACTORS`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RiskFactor {
    Smoking,
    Sbp,
    Hdl,
    Ldl,
    Bmi,
    Diabetes,
}

pub const FACTORS: usize = 6;
pub const GRADED: usize = 5;

impl RiskFactor {
    pub const ALL: [Self; FACTORS] =
        [Self::Smoking, Self::Sbp, Self::Hdl, Self::Ldl, Self::Bmi, Self::Diabetes];
    /// Those with three levels.
    pub const GRADED: [Self; GRADED] = [Self::Smoking, Self::Sbp, Self::Hdl, Self::Ldl, Self::Bmi];

    pub fn name(self) -> &'static str {
        markov_names::FACTORS[self]
    }
}

/// What can happen to someone without cardiovascular disease.
#[derive(Clone, Copy, PartialEq)]
pub enum Risk {
    Chd,
    Stroke,
    OtherDeath,
}

pub const RISKS: usize = 3;

impl Risk {
    pub const ALL: [Self; RISKS] = [Self::Chd, Self::Stroke, Self::OtherDeath];
}

/// Prior disease, in the order of [`markov_names::STATES`].
#[derive(Clone, Copy, PartialEq)]
pub enum State {
    Angina,
    AnginaRevascularised,
    Mi,
    MiRevascularised,
    Stroke,
    ChdAndStroke,
}

pub const STATES: usize = 6;

impl State {
    pub const ALL: [Self; STATES] = [
        Self::Angina,
        Self::AnginaRevascularised,
        Self::Mi,
        Self::MiRevascularised,
        Self::Stroke,
        Self::ChdAndStroke,
    ];

    pub fn name(self) -> &'static str {
        markov_names::STATES[self]
    }
}

macro_rules! indexes {
    ($($name:ty),*) => {$(
        impl<T> Index<$name> for [T] {
            type Output = T;

            #[inline(always)]
            fn index(&self, name: $name) -> &T {
                &self[name as usize]
            }
        }

        impl<T> IndexMut<$name> for [T] {
            #[inline(always)]
            fn index_mut(&mut self, name: $name) -> &mut T {
                &mut self[name as usize]
            }
        }
    )*};
}

indexes!(RiskFactor, Risk, State);
