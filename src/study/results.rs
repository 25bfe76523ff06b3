//! A study's figures with their values and, once there are any, their intervals.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Analysis, By, Detail, Figure, Focus, Measure, Scale, Study};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::uncertainty::{Interval, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The figure's position in its study.
    pub index: usize,
    pub scale: Scale,
    /// NaN where the figure is undefined, such as a share of nothing.
    pub value: f64,
    pub interval: Option<Interval>,
}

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
    /// Every draw of the main figures.
    pub draws: Vec<(usize, Vec<f64>)>,
}

impl Ranged {
    pub fn of_draws(summary: &mut Summary) -> Self {
        Self {
            ranges: Ranges::Draws(summary.done()),
            intervals: summary.intervals(),
            draws: summary.kept().to_vec(),
        }
    }

    pub fn of_extremes(intervals: Vec<Option<Interval>>) -> Self {
        Self { ranges: Ranges::Extremes, intervals, draws: Vec::new() }
    }
}

/// The outcome of an analysis.
#[derive(Clone)]
pub struct Results {
    pub(crate) study: Arc<Study>,
    pub(crate) ranged: Arc<Ranged>,
    notes: Vec<String>,
}

impl Scenario {
    /// Runs an analysis for the whole population. With no draws it gives no intervals.
    pub fn run(&self, analysis: Analysis, draws: usize) -> Result<Results, Problems> {
        let study = Arc::new(Study::new(
            self,
            Focus { draws, ..Focus::new(analysis, Detail::Crossed(By::default())) },
        )?);
        if draws == 0 {
            return Ok(Results::new(study, Arc::default()));
        }
        let (mut summary, mut simulation) = (study.summary(draws), study.simulation());
        (0..draws).for_each(|draw| summary.add(draw, &simulation.run(draw..draw + 1)));
        Ok(Results::new(study, Ranged::of_draws(&mut summary).into()))
    }
}

impl Results {
    pub(crate) fn new(study: Arc<Study>, ranged: Arc<Ranged>) -> Self {
        Self { notes: study.notes.messages(), study, ranged }
    }

    /// Warnings and remarks that belong with the figures.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    pub(crate) fn at(&self, index: usize) -> Estimate {
        let measure = self.study.figures()[index].measure;
        let mut estimate = Estimate {
            index,
            scale: measure.scale(),
            value: self.study.best[index],
            interval: self.ranged.intervals.get(index).copied().flatten(),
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
        self.ranged.draws.iter().find(|(kept, _)| *kept == index).map(|(_, draws)| &draws[..])
    }
}
