//! A study's figures with their values and, once there are any, their intervals.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::ranged::Ranged;
use super::verdict::{Terms, Verdict};
use super::{Analysis, By, Detail, Figure, Focus, Measure, Scale, Study};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::uncertainty::Interval;
use crate::uncertainty::sensitivity::Sensitivity;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Estimate {
    /// The figure's position in its study.
    pub index: usize,
    pub scale: Scale,
    /// NaN where the figure is undefined, such as a share of nothing.
    pub value: f64,
    pub interval: Option<Interval>,
}

/// The outcome of an analysis.
#[derive(Clone)]
pub struct Results {
    pub(crate) study: Arc<Study>,
    pub(crate) ranged: Arc<Ranged>,
    pub(crate) verdict: Option<Arc<Verdict>>,
    notes: Vec<String>,
}

impl Scenario {
    pub(crate) fn terms(&self) -> Terms {
        Terms { threshold: self.settings.threshold(), budget: self.settings.budget }
    }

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
        let terms = study.scenario.terms();
        Self::on_terms(study, ranged, terms)
    }

    pub(crate) fn on_terms(study: Arc<Study>, ranged: Arc<Ranged>, terms: Terms) -> Self {
        Self {
            notes: study.notes.messages(),
            verdict: Verdict::new(&study, &ranged, terms).map(Arc::new),
            study,
            ranged,
        }
    }

    /// The figures that these draws and terms give, each with its position.
    pub(crate) fn figures(&self) -> impl Iterator<Item = (usize, &Figure)> {
        self.study
            .figures()
            .iter()
            .enumerate()
            .filter(|(_, figure)| self.verdict.as_ref().is_none_or(|verdict| !verdict.lacks(figure)))
    }

    /// The inputs that move a figure most.
    pub(crate) fn sensitivity(&self, index: usize) -> Sensitivity {
        let figure = &self.study.figures()[index];
        let part =
            |measure, weight| Some((self.study.position(&Figure { measure, ..figure.clone() })?, weight));
        let threshold = self
            .verdict
            .as_ref()
            .filter(|_| figure.measure == Measure::NetBenefit)
            .map(|verdict| verdict.terms.threshold);
        let parts = threshold.and_then(|threshold| {
            Some(vec![part(Measure::QalysGained, threshold)?, part(Measure::NetCost, -1.0)?])
        });
        self.study.sensitivity(&parts.unwrap_or(vec![(index, 1.0)]))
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
        if let Some(judged) =
            self.verdict.as_ref().and_then(|verdict| verdict.figure(&self.study.figures()[index]))
        {
            (estimate.value, estimate.interval) = judged;
        } else if measure == Measure::ScenarioBest {
            // How often a scenario wins is a mean over the draws, and has no interval.
            let draws: Vec<_> =
                self.ranged.draws_of(index).into_iter().flatten().filter(|draw| draw.is_finite()).collect();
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
}
