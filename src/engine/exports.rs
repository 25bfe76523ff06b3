//! The files that a scenario can be saved as.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::block::{Document, Export};
use super::query::Query;
use super::runner::Runner;
use super::screens::Context;
use super::studies::page_focus;
use super::view::View;
use crate::params::write_rows;
use crate::problem::{Problem, Problems};
use crate::report::export::brief::{self, Brief};
use crate::report::export::{self, CHART_WIDTH, for_spreadsheets};
use crate::report::format::and;
use crate::report::panels::Panel;
use crate::report::table::Table;
use crate::report::working::Working;
use crate::scenario::{Preset, Scenario};
use crate::study::{Analysis, Ranged, Results};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct ExportOrder {
    pub export: Export,
    pub analysis: Option<Analysis>,
    /// The page's, where that is one which others could open.
    pub address: String,
    /// For a brief, the intervals of its chapters, each with the key of its run.
    pub intervals: Vec<(u64, Arc<Ranged>)>,
}

impl Runner {
    pub fn export(
        &mut self,
        ExportOrder { export, analysis, address, intervals }: ExportOrder,
    ) -> Result<(String, Vec<u8>), Problems> {
        let context = self.context(Query { analysis, ..Query::default() })?.with_link();
        let results = || context.results.as_ref().map_err(Problems::clone);
        let link = context.link.as_ref().map(|fragment| format!("{address}{fragment}"));
        let (name, bytes) = match export {
            Export::Table(id, table) => {
                return Ok((format!("{id}.csv"), for_spreadsheets(&table_csv(&context, &id, table)?)));
            }
            Export::Picture { id, is_png } => {
                let drawing = panel(results()?, &id, true)?.alone(CHART_WIDTH).expect("it has a chart");
                return Ok(if is_png {
                    (id + ".png", drawing.to_png(3.0))
                } else {
                    (id + ".svg", drawing.to_svg().into())
                });
            }
            Export::Scenario => ("scenario.json", context.file.clone().into()),
            Export::Results => ("results.csv", for_spreadsheets(&results()?.to_csv())),
            Export::Draws => ("draws.csv", for_spreadsheets(&results()?.draws_csv())),
            Export::Workbook => {
                ("workbook.xlsx", export::workbook(results()?, &context.file, link.as_deref())?)
            }
            Export::Pack => ("pack.zip", export::pack(results()?, &context.file, link.as_deref())?),
            Export::Brief(document) => {
                let brief = Brief::new(
                    &self.chapters(results()?, &intervals)?,
                    context.focus.analysis,
                    link.as_deref(),
                );
                if document == Document::Word {
                    ("brief.docx", brief::word(&brief)?)
                } else {
                    ("brief.html", brief::html(&brief).into())
                }
            }
            Export::Working(figure) => {
                let study = &results()?.study;
                let figure = study
                    .figures()
                    .get(figure)
                    .ok_or_else(|| Problem::new("that result has changed", "Open it again."))?;
                ("working.csv", for_spreadsheets(&Working::of(study, figure).steps.to_csv()))
            }
            Export::Template { is_workbook, is_missing_only } => {
                template(&context, is_workbook, is_missing_only)?
            }
        };
        Ok((name.to_owned(), bytes))
    }

    fn chapters(
        &mut self,
        in_view: &Results,
        intervals: &[(u64, Arc<Ranged>)],
    ) -> Result<Vec<Results>, Problems> {
        let mut chapters = Vec::new();
        // England today has no past of its own, so the published study of it stands in.
        if let Some(past) =
            self.scenario.preset.filter(|preset| preset.has_areas()).and_then(Preset::companion)
        {
            let past = Scenario { seed: self.scenario.seed, ..Scenario::from_preset(past.id)? };
            chapters.push(past.run_for(page_focus(&self.scenario, Analysis::Explain))?);
        }
        for run in self.chapter_runs(in_view.study.analysis)? {
            if run.focus.analysis == in_view.study.analysis {
                chapters.push(in_view.clone());
                continue;
            }
            let study = self.study(run.focus)?;
            let drawn = intervals.iter().find(|(key, _)| *key == run.key).map(|(_, ranged)| ranged.clone());
            let ranged = if run.is_extremes {
                Ranged::of_extremes(study.extremes()).into()
            } else {
                drawn.unwrap_or_default()
            };
            chapters.push(Results::on_terms_of(&self.scenario, study, ranged));
        }
        Ok(chapters)
    }
}

fn panel(results: &Results, id: &str, needs_a_chart: bool) -> Result<Panel, Problem> {
    let mut panels = results.panels();
    panels.retain(|panel| panel.chart.is_some() || !needs_a_chart);
    let ids: Vec<_> = panels.iter().map(|panel| panel.id.as_str()).collect();
    let unknown = Problem::new(
        format!("there is no {} called {id}", if needs_a_chart { "chart" } else { "table" }),
        format!("Name the file after one of these: {}.", ids.join(", ")),
    );
    panels.into_iter().find(|panel| panel.id == id).ok_or(unknown)
}

/// The page sends a table that it has the whole of. Those of the other views are not results of this scenario.
fn table_csv(context: &Context, id: &str, table: Option<Table>) -> Result<String, Problems> {
    let (scenario, results) = (&context.scenario, context.results.as_ref().map_err(Problems::clone));
    let table = match table {
        Some(table) => table,
        None => panel(results.clone()?, id, false)?.table,
    };
    let others = scenario
        .beside
        .iter()
        .map(|(name, _)| name.clone())
        .filter(|_| context.view == View::SideBySide && id != "assumptions");
    Ok(match (context.view, results) {
        (View::Analysis(_) | View::SideBySide, Ok(results)) => export::credited(
            &table,
            &and(&[scenario.title()].into_iter().chain(others).collect::<Vec<_>>()),
            results,
        ),
        _ => table.to_csv(),
    })
}

fn template(
    context: &Context,
    is_workbook: bool,
    is_missing_only: bool,
) -> Result<(&'static str, Vec<u8>), Problems> {
    let listed = context.listed()?;
    let rows = listed.iter().map(|(row, _)| row);
    let csv = match context.inputs.as_deref().filter(|_| is_missing_only) {
        Some(inputs) => export::blanks(inputs, rows.filter(|row| row.value.is_nan())),
        None => write_rows(rows),
    };
    Ok(match (is_workbook, is_missing_only) {
        (true, true) => ("missing.xlsx", export::template(&csv)?),
        (true, false) => ("inputs.xlsx", export::template(&csv)?),
        (false, true) => ("missing.csv", for_spreadsheets(&csv)),
        (false, false) => ("inputs.csv", for_spreadsheets(&csv)),
    })
}
