//! What only a script asks of a runner, through the command line or the JavaScript module.

use super::runner::{Runner, totals};
use crate::params::{Family, fold};
use crate::problem::{Problem, Problems, list};
use crate::report::panels;
use crate::scenario::{Objective, Own};
use crate::study::{Analysis, Focus, told_correction};

impl Runner {
    /// What has been corrected since the scenario was stored, any newer revisions, and any failed checks.
    pub fn updates(&mut self, focus: Focus) -> Result<Vec<String>, Problems> {
        let study = self.study(focus)?;
        let corrected = study.corrections(&self.scenario).into_iter().map(told_correction);
        let newer = self.scenario.newer_revisions().into_iter();
        let newer =
            newer.map(|newer| format!("{}@{} is newer. {}", newer.id, newer.revision, newer.corrects));
        let is_older = self.scenario.has_newer_projection() && focus.analysis.family() == Family::Markov;
        let newer = newer.chain(
            is_older.then(|| format!("The page offers a newer revision of this model. {}", Own::CORRECTS)),
        );
        let failed = study.self_check().filter(|all| all.failures().next().is_some());
        Ok(corrected.chain(newer).chain(failed.map(panels::self_check_summary)).collect())
    }

    /// Refuses a setting that could change none of some analyses.
    pub fn check_setting(&mut self, key: &str, analyses: &[Analysis]) -> Result<(), Problems> {
        let readers = Analysis::ALL.into_iter().filter(|analysis| analysis.reads(key));
        let mut why =
            format!("It is for {}, on a model that suits that.", list(readers.clone().map(Analysis::name)));
        // Aiming at equity needs what an aversion does.
        let is_equity =
            fold(key) == "objective" && self.scenario.settings.objective == Some(Objective::Equity);
        for analysis in readers.filter(|analysis| analyses.contains(analysis)) {
            match self.study(totals(analysis)) {
                Ok(_) if (is_equity || fold(key) == "aversion") && self.scenario.threshold() == 0.0 => {
                    why = "At a threshold of 0, money cannot be counted as health.".to_owned()
                }
                Ok(study) => match study.why_idle(if is_equity { "aversion" } else { key }) {
                    Some(reason) => why = reason.to_owned(),
                    None => return Ok(()),
                },
                // A model of the user's own may come to need it, once it is filled in.
                Err(_) if self.scenario.own.is_some() && analyses.len() > 1 => return Ok(()),
                Err(problems) if analyses.len() == 1 => return Err(problems),
                Err(_) => {}
            }
        }
        Err(Problem::new(format!("the setting {key} would change nothing here"), why).into())
    }

    /// Whether the model's cells have a sex, an age and a stratum.
    pub fn keys(&mut self, focus: Focus) -> Result<[bool; 3], Problems> {
        Ok(self.study(focus)?.inputs.cells.margins().map(|scopes| !scopes.is_empty()))
    }

    pub fn why_unneeded(&mut self, focus: Focus, setting: &str) -> Result<Option<&'static str>, Problems> {
        Ok(self.study(focus)?.why_unneeded(setting))
    }
}

#[cfg(not(target_arch = "wasm32"))]
impl Runner {
    /// Another runner of the same study, for another thread.
    pub fn fork(&self) -> Self {
        let mut fork = Self::new(self.scenario.clone());
        fork.studies = self.studies.clone();
        fork
    }

    /// The analysis that the scenario opens on.
    pub fn opening_analysis(&mut self) -> Result<Analysis, Problems> {
        let (focus, outcome) = self.studies.shown(&self.scenario.in_no_view(), &super::Query::default());
        // One year of a population's own data has no fall to explain, but a future to project.
        if outcome.is_err() && self.scenario.own.is_some() && self.study(totals(Analysis::Project)).is_ok() {
            return Ok(Analysis::Project);
        }
        outcome.map(|_| focus.analysis)
    }

    /// The self-check's table, and its sentence.
    pub fn self_check(&mut self) -> Result<(crate::report::table::Table, String), Problems> {
        let study = self.study(totals(Analysis::Project))?;
        let all = study.self_check().ok_or_else(|| {
            Problem::new("the model cannot run for ten years", "Project it for as long, to see why.")
        })?;
        let [checks, _] = panels::self_check(all);
        Ok((checks.table, panels::self_check_summary(all)))
    }

    /// Makes it the scenario that the page would hold, with an analysis in view.
    pub fn view(&mut self, analysis: Analysis, draws: usize, extremes: bool) -> Focus {
        let page = &mut self.scenario.page;
        (page.view, page.draws, page.extremes) = (analysis.name().to_owned(), Some(draws), extremes);
        super::studies::page_focus(&self.scenario, analysis)
    }

    pub fn compare_ready_made(&mut self) -> Result<(), Problems> {
        if let crate::study::Outline::WhatIf(outline) = self.study(totals(Analysis::WhatIf))?.outline() {
            self.scenario.compared.clone_from(&outline.ready_made);
        }
        Ok(())
    }
}
