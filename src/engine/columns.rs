//! The scenarios that stand side by side. Each one's study is built again only when that scenario changes.

use std::ops::Range;
use std::sync::Arc;

use super::protocol::Run;
use super::studies::{Attempt, MOST_FOR_WORKERS, fingerprint};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::{By, Detail, Focus, Lineup, Simulation, Study};
use crate::uncertainty::MOST_DRAWS;

/// A comparison, with its columns' scenarios and its run.
#[derive(Clone)]
pub struct SideBySide {
    pub comparison: Arc<Lineup>,
    pub scenarios: Vec<Option<Scenario>>,
    pub run: Run,
}

#[derive(Default)]
pub struct Columns {
    studies: Vec<(Scenario, Focus, Attempt)>,
    /// With the key of their run.
    simulations: Option<(u64, Arc<Lineup>, Vec<Option<Simulation>>)>,
}

impl Columns {
    pub fn get(&mut self, scenario: &Scenario, focus: Focus) -> Result<SideBySide, Problems> {
        let focus = Focus { detail: Detail::Crossed(By::default()), ..focus };
        let (mut columns, mut scenarios, mut held, mut files) =
            (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (name, column) in scenario.columns() {
            let study = column.clone().and_then(|column| {
                let computed = column.as_computed();
                let known = self.studies.iter().find(|(own, at, _)| (own, *at) == (&computed, focus));
                let study = known
                    .map_or_else(|| Study::new(&computed, focus).map(Arc::new), |(.., study)| study.clone());
                files.push(computed.to_file());
                held.push((computed, focus, study.clone()));
                study
            });
            if let Some(problems) = study.as_ref().err().filter(|problems| problems.unloaded().is_some()) {
                return Err(problems.clone());
            }
            columns.push((name, study));
            scenarios.push(column.ok());
        }
        self.studies = held;
        let size: u64 =
            columns.iter().flat_map(|(_, study)| study).map(|study| study.simulation_size()).sum();
        let comparison = Arc::new(Lineup::new(columns));
        let run = Run {
            key: fingerprint((files, focus.analysis.name(), focus.draws)),
            focus,
            figures: comparison.figure_count(),
            kept: comparison.kept().map(|figure| (figure, MOST_DRAWS)).collect(),
            parts: 1,
            most_workers: (MOST_FOR_WORKERS / size.max(1)).max(1) as usize,
            is_extremes: false,
            is_comparison: true,
        };
        Ok(SideBySide { comparison, scenarios, run })
    }

    /// `file` is the scenario's, by which it is known again from one batch to the next.
    pub fn draw(
        &mut self,
        (scenario, file): (&Scenario, &str),
        focus: Focus,
        draws: Range<usize>,
    ) -> Result<Vec<f64>, Problems> {
        let key = fingerprint((file, focus.analysis.name()));
        let (_, comparison, simulations) = match self.simulations.take().filter(|(own, ..)| *own == key) {
            Some(held) => self.simulations.insert(held),
            None => {
                let comparison = self.get(scenario, focus)?.comparison;
                self.simulations.insert((key, comparison.clone(), comparison.simulations()))
            }
        };
        Ok(comparison.run(simulations, draws))
    }
}
