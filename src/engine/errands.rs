//! Reading and writing files. Few visits need this code, so the page fetches it apart.

use serde::{Deserialize, Serialize};

use super::edit::ReadTable;
use super::exports::ExportOrder;
use super::protocol::Reply;
use super::reopened;
use super::runner::Runner;
use super::sealed::Sealed;
use crate::import::download::{self, Choices};
use crate::import::{Decimal, read_layer};
use crate::params::write_rows;
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::Analysis;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Errand {
    /// Reads the files as overrides, or as a scenario.
    ReadTables(Option<Analysis>, Option<Decimal>),
    Import(Sealed<Choices>),
    Export(ExportOrder),
}

pub fn run_errand(
    runner: &mut Runner,
    errand: Errand,
    files: &[(String, Vec<u8>)],
) -> Result<Reply, Problems> {
    match errand {
        Errand::ReadTables(analysis, decimal) => read_tables(runner, analysis, files, decimal),
        Errand::Import(choices) => Ok(Reply::Import(Sealed::new(&download::import(files, &choices.open())?))),
        Errand::Export(order) => runner.export(order).map(|(name, bytes)| Reply::File { name, bytes }),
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
        if files.len() == 1
            && let Some(own) = reopened(&read)?
        {
            runner.check_tables(&own, own.first_analysis(), Problems::default())?;
            return Ok(Reply::Text(own.to_file()));
        }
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
