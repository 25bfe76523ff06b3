//! Reading and writing files. Few visits need this code, so the page fetches it apart.

use serde::{Deserialize, Serialize};

use super::block::Export;
use super::edit::ReadTable;
use super::protocol::Reply;
use super::query::Query;
use super::runner::Runner;
use super::screens::Context;
use super::sealed::Sealed;
use crate::import::download::{self, Choices};
use crate::import::{Decimal, read_layer};
use crate::params::write_rows;
use crate::problem::{Problem, Problems};
use crate::report::export;
use crate::report::working::Working;
use crate::scenario::Scenario;
use crate::study::Analysis;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Errand {
    /// Reads the files as overrides, or as a scenario.
    ReadTables(Option<Analysis>, Option<Decimal>),
    Import(Sealed<Choices>),
    /// The address is the page's, where that is one which others could open.
    Export {
        export: Export,
        analysis: Option<Analysis>,
        address: String,
    },
}

pub fn run_errand(
    runner: &mut Runner,
    errand: Errand,
    files: &[(String, Vec<u8>)],
) -> Result<Reply, Problems> {
    match errand {
        Errand::ReadTables(analysis, decimal) => read_tables(runner, analysis, files, decimal),
        Errand::Import(choices) => Ok(Reply::Import(Sealed::new(&download::import(files, &choices.open())?))),
        Errand::Export { export, analysis, address } => {
            let (name, bytes) = exported(
                &runner.context(Query { analysis, ..Query::default() })?.with_link(),
                export,
                &address,
            )?;
            Ok(Reply::File { name, bytes })
        }
    }
}

fn read_tables(
    runner: &Runner,
    analysis: Option<Analysis>,
    files: &[(String, Vec<u8>)],
    decimal: Option<Decimal>,
) -> Result<Reply, Problems> {
    if let [(name, bytes)] = files
        && Scenario::is_file(bytes)
    {
        return Ok(Reply::Text(
            Scenario::from_file(bytes).map_err(|problems| problems.in_file(name))?.to_file(),
        ));
    }
    let (mut scenario, mut tables, mut problems) =
        (runner.scenario().clone(), Vec::new(), Problems::default());
    for (name, bytes) in files {
        let read = read_layer(name, bytes, decimal);
        let lines = read.layer.rows.iter().map(|row| row.line).collect();
        tables.push(ReadTable {
            name: name.clone(),
            csv: write_rows(&read.layer.rows),
            lines,
            notes: read.notes.messages(),
        });
        scenario.add_file(read.layer);
        problems.append(read.problems);
    }
    let analysis = analysis.unwrap_or(scenario.first_analysis());
    runner.check_tables(&scenario, analysis, problems).map(|()| Reply::Tables(tables))
}

fn exported(context: &Context, export: Export, address: &str) -> Result<(String, Vec<u8>), Problems> {
    let results = || context.results.as_ref().map_err(Problems::clone);
    let link = || context.link.as_ref().map(|fragment| format!("{address}{fragment}"));
    let (name, bytes) = match export {
        Export::Table(id, table) => {
            let whole = || {
                Some(context.results.as_ref().ok()?.panels().into_iter().find(|panel| panel.id == id)?.table)
            };
            return Ok((
                format!("{id}.csv"),
                export::for_spreadsheets(&table.or_else(whole).unwrap_or_default().to_csv()),
            ));
        }
        Export::Scenario => ("scenario.json", context.file.clone().into()),
        Export::Results => ("results.csv", export::for_spreadsheets(&results()?.to_csv())),
        Export::Draws => ("draws.csv", export::for_spreadsheets(&results()?.draws_csv())),
        Export::Workbook => ("workbook.xlsx", export::workbook(results()?, link().as_deref())?),
        Export::Report => ("report.html", export::report(results()?, link().as_deref()).into()),
        Export::Working(figure) => {
            let study = &results()?.study;
            let figure = study
                .figures()
                .get(figure)
                .ok_or_else(|| Problem::new("that result has changed", "Open it again."))?;
            ("working.csv", export::for_spreadsheets(&Working::of(study, figure).steps.to_csv()))
        }
        Export::Template { is_workbook, is_missing_only } => {
            let listed = context.listed()?;
            let rows = listed.iter().map(|(row, _)| row);
            let csv = match context.inputs.as_deref().filter(|_| is_missing_only) {
                Some(inputs) => export::blanks(inputs, rows.filter(|row| row.value.is_nan())),
                None => write_rows(rows),
            };
            match (is_workbook, is_missing_only) {
                (true, true) => ("missing.xlsx", export::template(&csv)?),
                (true, false) => ("inputs.xlsx", export::template(&csv)?),
                (false, true) => ("missing.csv", export::for_spreadsheets(&csv)),
                (false, false) => ("inputs.csv", export::for_spreadsheets(&csv)),
            }
        }
    };
    Ok((name.to_owned(), bytes))
}
