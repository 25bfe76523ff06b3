//! A study's figures with their values and, once there are any, their intervals.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::corrections::told_correction;
use super::decision::Decision;
use super::equity::Equity;
use super::ranged::Ranged;
use super::verdict::Terms;
use super::{Analysis, By, Detail, Figure, Focus, Measure, Scale, Study};
use crate::params::Inputs;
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
    pub(crate) decision: Option<Arc<Decision>>,
    /// What has been corrected since the scenario was stored.
    pub(crate) corrections: Vec<&'static str>,
    notes: Vec<String>,
}

impl Scenario {
    fn terms(&self, inputs: &Inputs) -> Terms {
        let (settings, aversion) = (&self.settings, self.settings.aversion());
        Terms {
            is_mix_asked_for: settings.budget.is_some()
                || settings.yearly_budget.is_some()
                || settings.objective.is_some(),
            aversion,
            weight_of_cost: Equity::for_place(inputs, self)
                .map_or(1.0, |equity| equity.weight_of_cost(aversion)),
            threshold: self.threshold(),
            budget: settings.budget,
            yearly_budget: settings.yearly_budget,
            objective: settings.objective.unwrap_or_default(),
        }
    }

    /// Runs an analysis for the whole population. With no draws it gives no intervals.
    pub fn run(&self, analysis: Analysis, draws: usize) -> Result<Results, Problems> {
        self.run_for(Focus { draws, ..Focus::new(analysis, Detail::Crossed(By::default())) })
    }

    pub(crate) fn run_for(&self, focus: Focus) -> Result<Results, Problems> {
        let (study, draws) = (Arc::new(Study::new(self, focus)?), focus.draws);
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
        Self::on_terms_of(&study.scenario.clone(), study, ranged)
    }

    /// A study can serve any scenario that differs from its own only in the terms of a decision.
    pub(crate) fn on_terms_of(scenario: &Scenario, study: Arc<Study>, ranged: Arc<Ranged>) -> Self {
        let corrections = study.corrections(scenario);
        let told = corrections.iter().map(|words| told_correction(words));
        Self {
            notes: told.chain(study.notes.messages()).collect(),
            decision: Decision::new(&study, &ranged, scenario.terms(&study.inputs)).map(Arc::new),
            corrections,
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
            .filter(|(_, figure)| self.decision.as_ref().is_none_or(|decision| !decision.lacks(figure)))
    }

    /// The inputs that move a figure most.
    pub(crate) fn sensitivity(&self, index: usize) -> Sensitivity {
        let figure = &self.study.figures()[index];
        // A mean moves with what it is the mean of.
        let of_means = [Measure::QalysGained, Measure::ProgrammeCost, Measure::NetCost, Measure::NetBenefit];
        let measure =
            of_means.into_iter().find(|own| own.mean() == Some(figure.measure)).unwrap_or(figure.measure);
        let part =
            |measure, weight| Some((self.study.position(&Figure { measure, ..figure.clone() })?, weight));
        let threshold = self
            .decision
            .as_ref()
            .filter(|_| measure == Measure::NetBenefit)
            .map(|decision| decision.verdict.terms.threshold);
        let parts = threshold.and_then(|threshold| {
            Some(vec![part(Measure::QalysGained, threshold)?, part(Measure::NetCost, -1.0)?])
        });
        self.study.sensitivity(&parts.unwrap_or(vec![part(measure, 1.0).unwrap_or((index, 1.0))]))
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
            self.decision.as_ref().and_then(|decision| decision.figure(&self.study.figures()[index]))
        {
            (estimate.value, estimate.interval) = judged;
        } else if measure.is_a_share_of_draws() {
            (estimate.value, estimate.interval) = (self.ranged.mean(index), None);
        }
        estimate
    }

    /// A figure as a decision takes it: the mean of its draws, once there are any, with their interval.
    pub(crate) fn expected(&self, figure: &Figure) -> Option<Estimate> {
        let best = self.get(figure)?;
        let mean = figure.measure.mean().and_then(|measure| self.get(&Figure { measure, ..figure.clone() }));
        let unlisted = || Some(Estimate { value: self.decision.as_ref()?.mean(figure)?, ..best });
        let mean = mean.filter(|mean| mean.value.is_finite()).or_else(unlisted);
        Some(mean.map_or(best, |mean| Estimate { interval: best.interval, ..mean }))
    }

    pub(crate) fn get(&self, figure: &Figure) -> Option<Estimate> {
        self.study.position(figure).map(|index| self.at(index))
    }
}
