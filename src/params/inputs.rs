//! The resolved table: variables, and which of them holds for each key in each cell.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::catalogue::Catalogue;
use super::{Cells, Key, Layer, Parameter, Period, Row, Scope, Spread};
use crate::problem::{Notes, Problem, Wording, list};

/// An index into the vector of input values that a model reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Slot(pub(super) u32);

impl Slot {
    /// Where no row gives a value, the slot holds the default: zero, or one.
    pub const ZERO: Self = Self(0);
    pub const ONE: Self = Self(1);
    pub const DEFAULTS: [f64; 2] = [0.0, 1.0];

    pub fn is_given(self) -> bool {
        self > Self::ONE
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn of_variable(index: usize) -> Self {
        Self((index + Self::DEFAULTS.len()) as u32)
    }

    pub fn variable(self) -> Option<usize> {
        self.index().checked_sub(Self::DEFAULTS.len())
    }
}

/// One key's slot in each cell.
#[derive(Clone, Debug)]
pub struct Series(pub(super) Arc<[Slot]>);

impl Series {
    #[inline]
    pub fn at(&self, values: &[f64], cell: usize) -> f64 {
        values[self.0[cell].index()]
    }

    #[inline]
    pub fn has(&self, cell: usize) -> bool {
        self.0[cell].is_given()
    }

    pub fn is_given(&self) -> bool {
        self.0.iter().any(|slot| slot.is_given())
    }

    pub fn is_ever_other_than(&self, value: f64, values: &[f64]) -> bool {
        self.iter().any(|slot| values[slot.index()] != value)
    }

    /// Falls back on another series in the cells that this one lacks.
    pub fn or(&self, fallback: &Self) -> Self {
        Self(
            self.iter()
                .zip(fallback.iter())
                .map(|(&own, &other)| if own.is_given() { own } else { other })
                .collect(),
        )
    }

    pub fn or_one(&self) -> Self {
        Self(self.iter().map(|&slot| if slot.is_given() { slot } else { Slot::ONE }).collect())
    }
}

impl std::ops::Deref for Series {
    type Target = [Slot];

    fn deref(&self) -> &[Slot] {
        &self.0
    }
}

/// One random variable: a row, or a row's count in one cell.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The row as it takes effect, with a rescaled count and any uncertainty that it inherits.
    pub row: Row,
    /// Names the variable's random stream.
    pub stream: u64,
    /// The layer, and the row within it, that the variable comes from.
    pub origin: (usize, usize),
    /// Expected deaths that were computed from the start rate, and are in no row.
    pub is_computed: bool,
    /// Whether its spread is its parameter's usual one, because no row stated any.
    pub has_usual_spread: bool,
}

/// What an override row did to the numbers beneath it.
#[derive(Clone, Debug)]
pub struct Change {
    pub origin: (usize, usize),
    /// The least and greatest value replaced; for a count, the total.
    pub before: Option<(f64, f64)>,
}

#[derive(Debug)]
pub struct Inputs {
    pub layers: Vec<Arc<Layer>>,
    pub cells: Cells,
    pub catalogue: Catalogue,
    pub variables: Vec<Variable>,
    /// The best estimates, by slot.
    pub values: Vec<f64>,
    pub changes: Vec<Change>,
    pub notes: Notes,
    pub(super) series: BTreeMap<Key, Series>,
    pub(super) absent: Series,
}

impl Inputs {
    pub fn series(&self, key: &Key) -> Series {
        self.series.get(key).unwrap_or(&self.absent).clone()
    }

    /// One that no row gives.
    pub fn no_series(&self) -> Series {
        self.absent.clone()
    }

    pub fn in_period(&self, parameter: Parameter, period: Period) -> Series {
        self.series(&Key::of(parameter).period(period))
    }

    pub fn all_series(&self) -> impl Iterator<Item = (&Key, &Series)> {
        self.series.iter()
    }

    /// Whether the table aims at anything but today's figures.
    pub fn has_targets(&self) -> bool {
        self.all_series().filter(|(key, _)| key.period == Some(Period::Target)).any(|(key, target)| {
            let today = self.series(&Key { period: Some(Period::End), ..key.clone() });
            (0..self.cells.len())
                .any(|cell| target.has(cell) && target.at(&self.values, cell) != today.at(&self.values, cell))
        })
    }

    pub fn series_of(&self, parameter: Parameter) -> impl Iterator<Item = (&Key, &Series)> {
        self.series.range(Key::of(parameter)..).take_while(move |(key, _)| key.parameter == parameter)
    }

    pub fn variable(&self, slot: Slot) -> Option<&Variable> {
        self.variables.get(slot.variable()?)
    }

    pub fn spread(&self, slot: Slot) -> Spread {
        self.variable(slot).map(|variable| variable.row.spread).unwrap_or_default()
    }

    pub fn year(&self, period: Period) -> Option<i32> {
        let years = self.in_period(Parameter::Year, period);
        years.has(0).then(|| years.at(&self.values, 0) as i32)
    }

    /// Points a problem at the latest of the rows behind some slots, which is the likeliest cause.
    pub fn blame(&self, problem: Problem, slots: impl IntoIterator<Item = Slot>) -> Problem {
        let variables = slots.into_iter().filter_map(|slot| self.variable(slot));
        match variables.max_by_key(|variable| (variable.origin.0, std::cmp::Reverse(variable.origin.1))) {
            Some(variable) => problem.at(&self.layers[variable.origin.0].name, variable.row.line),
            None => problem,
        }
    }

    /// Says where a key has no value although it is needed.
    pub fn missing(&self, key: &Key, is_needed: impl Fn(usize) -> bool) -> Option<Wording> {
        let series = self.series(key);
        let cells: Vec<&Scope> = (0..self.cells.len())
            .filter(|&cell| is_needed(cell) && !series.has(cell))
            .map(|cell| &self.cells[cell])
            .collect();
        match cells.len() {
            0 => None,
            _ if !series.is_given() => {
                Some(Wording::by(|diction| format!("{} is missing", key.said(diction))))
            }
            _ => {
                Some(Wording::by(|diction| format!("{} is missing for {}", key.said(diction), list(&cells))))
            }
        }
    }
}
