//! Answers questions about one scenario at a time.

use std::sync::Arc;

use super::apply::Session;
use super::columns::Columns;
use super::edit::{Edit, Opening};
use super::protocol::{Question, Reply, Run, Screen};
use super::query::Query;
use super::screens::{self, Context};
use super::studies::{Studies, page_focus};
use super::view::View;
use crate::params::write_rows;
use crate::problem::{Problem, Problems};
use crate::report::findings::Finding;
use crate::report::panels;
use crate::report::saved_work::describe;
use crate::scenario::{Plan, Scenario};
use crate::study::{Analysis, By, Detail, Focus, Ranged, Results, Simulation, Study};

#[derive(Default)]
pub struct Runner {
    pub(super) scenario: Scenario,
    /// The file that the scenario was read from, or last written as.
    file: String,
    /// The latest intervals, with the key of their run.
    ranged: Option<(u64, Arc<Ranged>)>,
    pub(super) studies: Studies,
    /// Of the same scenario with the newest revisions.
    revised: Studies,
    columns: Columns,
    simulation: Option<(Arc<Study>, Simulation)>,
    /// By the page's clock. Only a new scenario reads it, and stores what it made of it.
    pub this_year: Option<i32>,
}

impl Runner {
    pub fn new(scenario: Scenario) -> Self {
        Self { scenario, ..Self::default() }
    }

    pub fn load(&mut self, file: String) -> Result<(), Problems> {
        if file != self.file {
            (self.scenario, self.file) = (Scenario::from_file(file.as_bytes())?, file);
        }
        Ok(())
    }

    pub fn take_intervals(&mut self, key: u64, ranged: Arc<Ranged>) {
        self.ranged = Some((key, ranged));
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    pub fn answer(&mut self, question: Question) -> Result<Reply, Problems> {
        Ok(match question {
            Question::Show(query, edits) => Reply::Screen(self.show(*query, edits)?.into()),
            Question::Estimate(focus) => {
                let notes = self.study(focus)?.notes.clone();
                Reply::Estimate(self.studies.run().ok_or_else(out_of_date)?, notes)
            }
            Question::Draws(focus, draws) => Reply::Draws(self.simulation(focus)?.run(draws)),
            Question::ComparedDraws(focus, draws) => {
                Reply::Draws(self.columns.draw((&self.scenario, &self.file), focus, draws)?)
            }
            Question::Extremes(focus) => Reply::Extremes(self.study(focus)?.extremes()),
            Question::Records(focus) => {
                let results = self.results(focus)?;
                Reply::Records {
                    header: results.header().into_iter().map(Into::into).collect(),
                    rows: results.records().collect(),
                }
            }
            Question::Working(focus, figure) => {
                Reply::Blocks(screens::working(&self.results_with(focus, figure)?, figure))
            }
            Question::Sensitivity(focus, figure) => {
                Reply::Blocks(screens::sensitivity(&self.results_with(focus, figure)?, figure))
            }
            Question::Finding(focus) => {
                let finding = self.results(focus)?.finding();
                Reply::Text(format!("{}.\n- {}\n\n", finding.title, finding.points.join("\n- ")))
            }
            Question::Readable(focus) => Reply::Table(self.results(focus)?.readable()),
            Question::DrawsTable(focus) => Reply::Text(self.results(focus)?.draws_csv()),
            Question::Borrowed => Reply::Blocks(screens::borrowed(&self.scenario)?),
            Question::Assumptions(focus) => {
                let results = self.results(focus)?;
                Reply::Blocks(
                    panels::assumptions(&self.scenario, &results)?.into_iter().map(Into::into).collect(),
                )
            }
            Question::Calibration => {
                Reply::Text(write_rows(&self.study(totals(Analysis::Project))?.calibration()?))
            }
            Question::Chapters(in_view) => Reply::Runs(self.chapter_runs(in_view)?),
            Question::Describe(files) => {
                Reply::Descriptions(files.iter().map(|file| describe(file)).collect())
            }
        })
    }

    /// Every analysis that the scenario can run, but What if only where it asks something.
    pub(super) fn chapter_runs(&mut self, in_view: Analysis) -> Result<Vec<Run>, Problems> {
        let (mut runs, scenario) = (Vec::new(), self.scenario.clone());
        for analysis in Analysis::ALL.into_iter().filter(|analysis| scenario.suits(analysis.family())) {
            let is_idle = |study: &Study| {
                analysis == Analysis::WhatIf
                    && analysis != in_view
                    && scenario.plan == Plan::default()
                    && scenario.compared.is_empty()
                    && !study.inputs.has_targets()
            };
            match self.study(page_focus(&scenario, analysis)) {
                Ok(study) if !is_idle(&study) => runs.extend(self.studies.run()),
                Err(problems) if problems.unloaded().is_some() => return Err(problems),
                _ => {}
            }
        }
        Ok(runs)
    }

    /// The first answer of a visit, if it is an analysis. It needs no code for edits or for the other views.
    pub fn open(&mut self, opening: &Opening) -> Result<Screen, Problems> {
        self.scenario =
            Session::new(Scenario::default(), Query::default(), self.this_year).opened(opening)?;
        let mut context = self.context(Query::default())?.with_link();
        context.revised = self.revised(&context)?;
        let View::Analysis(_) = context.view else {
            return Err(Problem::new("this view is not an analysis", "Ask the whole engine.").into());
        };
        let results = context.results.as_ref().map_err(Problems::clone)?;
        Ok(Screen { is_opened: true, ..context.screen(screens::answer(&context, results)) })
    }

    /// Adds everything else that is wrong with the scenario to the problems found in its files.
    pub fn check_on(&self, analysis: Analysis, problems: Problems) -> Result<(), Problems> {
        if problems.is_empty() {
            return Ok(());
        }
        Study::with_problems(&self.scenario, totals(analysis), problems).map(drop)
    }

    /// Refuses tables that would break an analysis of this scenario, whichever is in view.
    pub(super) fn check_tables(
        &self,
        with_tables: &Scenario,
        in_view: Analysis,
        problems: Problems,
    ) -> Result<(), Problems> {
        Self::new(with_tables.clone()).check_on(in_view, problems)?;
        for analysis in Analysis::ALL.into_iter().filter(|analysis| self.scenario.suits(analysis.family())) {
            let Err(problems) = Study::check(with_tables, analysis) else { continue };
            // A model of the user's own may still lack data.
            let is_wrong = self.scenario.preset.is_some() || problems.iter().any(Problem::has_line);
            let is_new = || {
                Study::check(&self.scenario, analysis).err().is_none_or(|before| {
                    problems
                        .iter()
                        .any(|problem| problem.has_line() && !before.iter().any(|known| known == problem))
                })
            };
            if problems.unloaded().is_some() || (is_wrong && is_new()) {
                return Err(problems);
            }
        }
        Ok(())
    }

    fn show(&mut self, mut query: Query, edits: Vec<Edit>) -> Result<Screen, Problems> {
        self.studies.is_stopped = std::mem::take(&mut query.is_stopped);
        let shown = self.edit_and_show(query, edits);
        self.studies.is_stopped = false;
        shown
    }

    fn edit_and_show(&mut self, query: Query, edits: Vec<Edit>) -> Result<Screen, Problems> {
        let session =
            Session::new(self.scenario.clone(), query, self.this_year).edited(edits, &mut self.studies)?;
        let before = std::mem::replace(&mut self.scenario, session.scenario);
        let shown = self.context(session.query).map(Context::with_link).and_then(|mut context| {
            context.revised = self.revised(&context)?;
            self.add_columns(&mut context)?;
            Ok(context.screen(screens::body(&context)?))
        });
        let screen = shown.inspect_err(|_| self.scenario = before)?;
        self.file = screen.file.to_string();
        Ok(Screen { is_opened: session.is_opened, notice: session.notice, ..screen })
    }

    pub(super) fn context(&mut self, mut query: Query) -> Result<Context, Problems> {
        let (focus, outcome) = self.studies.shown(&self.scenario, &query);
        if let Some(problems) = outcome.as_ref().err().filter(|problems| problems.unloaded().is_some()) {
            return Err(problems.clone());
        }
        query.analysis = Some(focus.analysis);
        let run = self.studies.run().filter(|_| outcome.is_ok());
        let results = outcome.map(|study| self.studies.results(study, &self.scenario, self.ranged.as_ref()));
        Ok(Context::new(self.scenario.clone(), query, focus, results, run))
    }

    /// In that view, the draws are those of all the columns.
    fn add_columns(&mut self, context: &mut Context) -> Result<(), Problems> {
        if context.view != View::SideBySide {
            return Ok(());
        }
        context.run = None;
        if !self.scenario.beside.is_empty() && !self.studies.is_stopped {
            let columns = self.columns.get(&self.scenario, context.focus)?;
            let ranged = self.ranged.as_ref().filter(|(key, _)| *key == columns.run.key);
            context.run = Some(columns.run.clone()).filter(|run| run.figures > 0);
            context.columns = Some((columns, ranged.map(|(_, ranged)| ranged.clone()).unwrap_or_default()));
        }
        Ok(())
    }

    /// The finding before and after, where a newer revision is on offer.
    fn revised(&mut self, context: &Context) -> Result<Option<[Finding; 2]>, Problems> {
        let is_offered = matches!(context.view, View::Analysis(_)) && context.has_update();
        let Some(results) = context.results.as_ref().ok().filter(|_| is_offered) else { return Ok(None) };
        let mut newest = self.scenario.clone();
        newest.update_revision();
        let finding = |scenario, study| Results::on_terms_of(scenario, study, Arc::default()).finding();
        match self.revised.get(&newest, context.focus) {
            Ok(study) => Ok(Some([finding(&self.scenario, results.study.clone()), finding(&newest, study)])),
            Err(problems) if problems.unloaded().is_some() => Err(problems),
            Err(_) => Ok(None),
        }
    }

    pub(super) fn study(&mut self, focus: Focus) -> Result<Arc<Study>, Problems> {
        self.studies.get(&self.scenario, focus)
    }

    fn results(&mut self, focus: Focus) -> Result<Results, Problems> {
        let study = self.study(focus)?;
        Ok(self.studies.results(study, &self.scenario, self.ranged.as_ref()))
    }

    fn results_with(&mut self, focus: Focus, figure: usize) -> Result<Results, Problems> {
        let results = self.results(focus)?;
        if figure < results.study.best.len() { Ok(results) } else { Err(out_of_date().into()) }
    }

    fn simulation(&mut self, focus: Focus) -> Result<&mut Simulation, Problems> {
        let study = self.study(focus)?;
        self.simulation.take_if(|(held, _)| !Arc::ptr_eq(held, &study));
        Ok(&mut self.simulation.get_or_insert_with(|| (study.clone(), study.simulation())).1)
    }
}

pub(super) fn totals(analysis: Analysis) -> Focus {
    Focus::new(analysis, Detail::Crossed(By::default()))
}

fn out_of_date() -> Problem {
    Problem::new("that result is no longer in hand", "Try again.")
}
