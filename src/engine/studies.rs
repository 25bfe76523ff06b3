//! The study in hand, which is built again only when its scenario changes.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, Mutex, OnceLock};

use super::protocol::Run;
use super::query::Query;
use super::view::View;
use crate::params::Family;
use crate::problem::{Problem, ProblemKind, Problems};
use crate::scenario::Scenario;
use crate::study::{Analysis, Detail, Focus, Ranged, Recall, Results, Study};

/// All the simulations of one run may take this many bytes together.
pub const MOST_FOR_WORKERS: u64 = 800_000_000;

/// A study, or why there is none.
pub type Attempt = Result<Arc<Study>, Problems>;

#[derive(Clone)]
struct Held {
    scenario: Scenario,
    focus: Focus,
    outcome: Attempt,
    is_extremes: bool,
    key: OnceLock<u64>,
}

#[derive(Clone, Default)]
pub struct Studies {
    held: Option<Held>,
    recall: Arc<Mutex<Recall>>,
    /// While it is, no other study is built.
    pub is_stopped: bool,
}

pub fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

pub fn page_focus(scenario: &Scenario, analysis: Analysis) -> Focus {
    let usual = if analysis.family() == Family::Markov { 1000 } else { 2000 };
    Focus { draws: scenario.page.draws.unwrap_or(usual), ..Focus::new(analysis, Detail::Page) }
}

/// The analysis on which a scenario is compared with those beside it.
pub fn compared_on(scenario: &Scenario) -> Analysis {
    let chosen = Analysis::ALL.into_iter().find(|analysis| analysis.name() == scenario.page.compared_on);
    chosen.unwrap_or(if scenario.suits(Family::Markov) {
        Analysis::Project
    } else {
        scenario.first_analysis()
    })
}

impl Studies {
    pub fn get(&mut self, scenario: &Scenario, focus: Focus) -> Attempt {
        let is_extremes = scenario.page.extremes && focus.analysis.family() == Family::Impact;
        let scenario = scenario.as_computed();
        let is_same =
            |held: &&Held| (held.focus, held.is_extremes, &held.scenario) == (focus, is_extremes, &scenario);
        if let Some(held) = self.held.as_ref().filter(is_same) {
            return held.outcome.clone();
        }
        if self.is_stopped {
            // Edits and the other views still need the bundled tables.
            let lacks = [focus.analysis.family(), scenario.family_of_counts()]
                .map(|family| scenario.inputs(family).1);
            if let Some(problems) = lacks.into_iter().find(|problems| problems.unloaded().is_some()) {
                return Err(problems);
            }
            let stopped = Problem::new("it was stopped before the figures were ready", "Try again.");
            return Err(stopped.of_kind(ProblemKind::Stopped).into());
        }
        // The old study's memory is freed first.
        self.held = None;
        let outcome = Study::recalling(&scenario, focus, self.recall.clone()).map(Arc::new);
        if !outcome.as_ref().is_err_and(|problems| problems.unloaded().is_some()) {
            self.held =
                Some(Held { scenario, focus, outcome: outcome.clone(), is_extremes, key: OnceLock::new() });
        }
        outcome
    }

    /// The study that a scenario's view shows. The other views take any that it can run.
    pub fn shown(&mut self, scenario: &Scenario, query: &Query) -> (Focus, Attempt) {
        let mut attempt = |analysis| {
            let focus = page_focus(scenario, analysis);
            (focus, self.get(scenario, focus))
        };
        if let Some(View::Analysis(analysis)) = View::named(&scenario.page.view) {
            return attempt(analysis);
        }
        if scenario.page.view == View::SideBySide.name() {
            return attempt(compared_on(scenario));
        }
        let last = query
            .analysis
            .filter(|_| scenario.page.view != View::Data.name())
            .filter(|analysis| !scenario.page.view.is_empty() && scenario.suits(analysis.family()));
        let first = attempt(last.unwrap_or(scenario.first_analysis()));
        if first.1.is_ok() || first.0.analysis != Analysis::Explain || scenario.own.is_some() {
            return first;
        }
        Some(attempt(Analysis::WhatIf)).filter(|(_, outcome)| outcome.is_ok()).unwrap_or(first)
    }

    /// The run of the study in hand.
    pub fn run(&self) -> Option<Run> {
        let Held { scenario, focus, outcome, is_extremes, key } = self.held.as_ref()?;
        let study = outcome.as_ref().ok()?;
        Some(Run {
            key: *key.get_or_init(|| {
                fingerprint((scenario.to_file(), focus.analysis.name(), focus.draws, is_extremes))
            }),
            focus: *focus,
            figures: study.best.len(),
            kept: study.kept(),
            parts: study.parts,
            most_workers: (MOST_FOR_WORKERS / study.simulation_size()).max(1) as usize,
            is_extremes: *is_extremes,
            is_comparison: false,
        })
    }

    /// Intervals that belong to another run are never shown.
    pub fn results(
        &self,
        study: Arc<Study>,
        scenario: &Scenario,
        ranged: Option<&(u64, Arc<Ranged>)>,
    ) -> Results {
        let ranged = ranged.filter(|(key, _)| self.run().is_some_and(|run| run.key == *key));
        Results::on_terms_of(scenario, study, ranged.map(|(_, ranged)| ranged.clone()).unwrap_or_default())
    }
}
