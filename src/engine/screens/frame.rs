//! What every view has: the settings and the exports.

use super::context::Context;
use super::parts::{button, choice, field, menu, setting, styled};
use super::population;
use crate::engine::block::{Block, Document, Export, Look, Voice};
use crate::engine::edit::{Edit, Knob};
use crate::engine::protocol::Screen;
use crate::engine::studies::fingerprint;
use crate::engine::view::View;
use crate::params::Family;
use crate::study::Analysis;

impl Context {
    pub fn screen(&self, body: Vec<Block>) -> Screen {
        let scenario = &self.scenario;
        Screen {
            link: self.link.clone(),
            file: self.file.as_str().into(),
            fingerprint: fingerprint(self.file.as_str()),
            work: scenario.has_work().then(|| fingerprint(scenario.in_no_view().to_file().as_str())),
            query: self.query.clone(),
            view: self.view,
            focus: self.focus,
            run: self.run.clone(),
            population: population::controls(self),
            settings: vec![self.settings()],
            exports: self.exports(),
            body,
            is_opened: false,
            notice: None,
        }
    }

    fn settings(&self) -> Block {
        let (scenario, mut blocks) = (&self.scenario, Vec::new());
        if self.focus.analysis == Analysis::Explain {
            let polypharmacy = [
                ("ratio", "Ratio, as Bajekal"),
                ("exact", "Exact, by Shapley value"),
                ("none", "No adjustment"),
            ];
            let combinations = [
                ("multiplicative", "Multiplied, which is exact"),
                ("cumulative", "Cumulative, as Bajekal"),
                ("additive", "Added, as Ford"),
            ];
            let counted = [
                ("coronary", "Coronary deaths alone"),
                ("any_cause", "Deaths from any cause, as the papers"),
            ];
            blocks.extend([
                setting(
                    "Treatment is credited with",
                    "treatment_deaths",
                    &counted,
                    scenario.counted_deaths(),
                ),
                setting(
                    "Several treatments together",
                    "polypharmacy",
                    &polypharmacy,
                    scenario.settings.polypharmacy.unwrap_or_default(),
                ),
                setting(
                    "Several risk factors together",
                    "risk_factors",
                    &combinations,
                    scenario.combination(),
                ),
            ]);
        }
        if self.focus.analysis.family() == Family::Impact {
            let ranges = menu(&[("false", "Monte Carlo intervals"), ("true", "Analysis of extremes")]);
            blocks.push(choice("Ranges", Knob::Extremes, ranges, scenario.page.extremes));
        }
        let samplers = [("quick", "Quick, and approximate"), ("exact", "Exact, and slower")];
        blocks.extend([
            setting("Sampler", "sampler", &samplers, scenario.settings.sampler.unwrap_or_default()),
            field("Draws", Knob::Draws, self.focus.draws),
            field("Seed", Knob::Seed, scenario.seed),
            button("New seed", Look::Plain, Edit::NewSeed),
        ]);
        styled("fields", blocks)
    }

    fn exports(&self) -> Vec<Block> {
        let has_draws = self
            .run
            .as_ref()
            .is_some_and(|run| run.focus.draws > 0 && !run.is_extremes && !run.is_comparison);
        let exports = [
            ("Brief in Word", Export::Brief(Document::Word), self.results.is_ok()),
            ("Brief as HTML", Export::Brief(Document::Html), self.results.is_ok()),
            ("Workbook", Export::Workbook, self.results.is_ok()),
            ("Reviewer's pack", Export::Pack, self.results.is_ok()),
            ("Results as CSV", Export::Results, self.results.is_ok()),
            ("Draws as CSV", Export::Draws, has_draws),
            ("Scenario file", Export::Scenario, true),
        ];
        // Side by side, the draws are the columns', and each table has its own export.
        let is_apt = |export: &Export| self.view != View::SideBySide || !export.waits_for_draws();
        let offered = exports.into_iter().filter(|(_, export, is_offered)| *is_offered && is_apt(export));
        vec![
            styled("fields", offered.map(|(label, export, _)| button(label, Look::Plain, export)).collect()),
            Voice::Quiet.says("The brief answers all of the questions, and first makes any draws that it lacks. The rest are of this view, once its draws have finished. Each chart and table also has its own export."),
        ]
    }
}
