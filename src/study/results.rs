//! A study's figures with their values and, once there are any, their intervals.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Figure, Measure, Scale, Study};
use crate::uncertainty::{Interval, Summary};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    /// The figure's position in its study.
    pub index: usize,
    pub scale: Scale,
    /// NaN where the figure is undefined, such as a share of nothing.
    pub value: f64,
    pub interval: Option<Interval>,
}

/// Where intervals come from.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ranges {
    None,
    Draws(usize),
    Extremes,
}

/// The outcome of an analysis.
#[derive(Clone)]
pub struct Results {
    pub(crate) study: Arc<Study>,
    pub(crate) ranges: Ranges,
    pub(crate) intervals: Vec<Option<Interval>>,
    /// Every draw of the main figures.
    pub(crate) draws: Vec<(usize, Vec<f64>)>,
}

impl Results {
    pub(crate) fn new(study: Arc<Study>) -> Self {
        Self { study, ranges: Ranges::None, intervals: Vec::new(), draws: Vec::new() }
    }

    pub(crate) fn of_draws(study: Arc<Study>, summary: &mut Summary) -> Self {
        Self {
            study,
            ranges: Ranges::Draws(summary.done()),
            intervals: summary.intervals(),
            draws: summary.kept().to_vec(),
        }
    }

    pub(crate) fn of_extremes(study: Arc<Study>, intervals: Vec<Option<Interval>>) -> Self {
        Self { ranges: Ranges::Extremes, intervals, ..Self::new(study) }
    }

    /// Warnings and remarks that belong with the figures.
    pub fn notes(&self) -> &[String] {
        &self.study.notes
    }

    pub(crate) fn at(&self, index: usize) -> Estimate {
        let measure = self.study.figures()[index].measure;
        let mut estimate = Estimate {
            index,
            scale: measure.scale(),
            value: self.study.best[index],
            interval: self.intervals.get(index).copied().flatten(),
        };
        if measure == Measure::ScenarioBest {
            // How often a scenario wins is a mean over the draws, and has no interval.
            let draws: Vec<_> =
                self.draws_of(index).into_iter().flatten().filter(|draw| draw.is_finite()).collect();
            estimate.interval = None;
            estimate.value = if draws.is_empty() {
                f64::NAN
            } else {
                draws.iter().copied().sum::<f64>() / draws.len() as f64
            };
        }
        estimate
    }

    pub(crate) fn get(&self, figure: &Figure) -> Option<Estimate> {
        self.study.position(figure).map(|index| self.at(index))
    }

    pub(crate) fn draws_of(&self, index: usize) -> Option<&[f64]> {
        self.draws.iter().find(|(kept, _)| *kept == index).map(|(_, draws)| &draws[..])
    }
}
