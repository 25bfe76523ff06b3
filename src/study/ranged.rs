//! The intervals of a study's figures, and the draws behind the main ones.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::verdict::Drawn;
use crate::uncertainty::{Interval, Summary};

/// Where intervals come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Ranges {
    #[default]
    None,
    Draws(usize),
    Extremes,
}

/// The intervals of a study's figures.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Ranged {
    pub ranges: Ranges,
    pub intervals: Vec<Option<Interval>>,
    /// The draws of the main figures, in their order. The first has them all.
    pub draws: Vec<(usize, Vec<f64>)>,
    /// For Decide: what each group of inputs says about each option. It is fitted once, for any threshold.
    #[serde(skip)]
    pub(super) regressions: OnceLock<Vec<Drawn>>,
}

impl Ranged {
    pub fn of_draws(summary: &mut Summary) -> Self {
        Self {
            ranges: Ranges::Draws(summary.done()),
            intervals: summary.intervals(),
            draws: summary.kept(),
            ..Self::default()
        }
    }

    pub fn of_extremes(intervals: Vec<Option<Interval>>) -> Self {
        Self { ranges: Ranges::Extremes, intervals, ..Self::default() }
    }

    /// A draw that has not been made is NaN.
    pub fn draws_of(&self, figure: usize) -> Option<&[f64]> {
        self.draws.binary_search_by_key(&figure, |(kept, _)| *kept).ok().map(|place| &self.draws[place].1[..])
    }

    /// Of a figure whose draws are kept. It is NaN until there are any.
    pub fn mean(&self, figure: usize) -> f64 {
        let draws = || self.draws_of(figure).into_iter().flatten().filter(|draw| draw.is_finite());
        draws().sum::<f64>() / draws().count() as f64
    }

    /// The numbers of the draws that have been made.
    pub fn made(&self) -> impl Iterator<Item = usize> {
        let planned = self.draws.first().map_or(0, |(_, draws)| draws.len());
        (0..planned).filter(|&draw| {
            self.draws.iter().any(|(_, draws)| draws.get(draw).is_some_and(|own| !own.is_nan()))
        })
    }
}
