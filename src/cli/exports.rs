//! The page's exports, as files. A file's name says which it is.

use std::path::Path;
use std::sync::Arc;

use super::arguments::RunArguments;
use super::running::intervals;
use crate::engine::block::{Document, Export};
use crate::engine::{Analysis, ExportOrder, Question, Reply, Runner};
use crate::problem::{Problem, Problems};

pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    let unwritten = |error| {
        Problem::new(format!("the file cannot be written: {error}"), "Check the path.")
            .in_file(&path.to_string_lossy())
    };
    std::fs::write(path, bytes).map_err(unwritten)
}

fn named(path: &Path, arguments: &RunArguments) -> Result<Export, Problem> {
    let [id, kind] = [path.file_stem(), path.extension()]
        .map(|part| part.unwrap_or_default().to_string_lossy().to_lowercase());
    let refuse =
        |cause: &str, remedy: &str| Err(Problem::new(cause, remedy).in_file(&path.to_string_lossy()));
    let is_read = |name: &String| {
        Path::new(name).canonicalize().is_ok_and(|own| path.canonicalize().is_ok_and(|path| path == own))
    };
    Ok(match (id.as_str(), kind.as_str()) {
        _ if arguments.source.files.iter().any(is_read) => {
            return refuse("the export would replace a file that is being read", "Give it another name.");
        }
        (_, "docx") => Export::Brief(Document::Word),
        (_, "html" | "htm") => Export::Brief(Document::Html),
        (_, "xlsx") => Export::Workbook,
        (_, "zip") => Export::Pack,
        (_, "json") => Export::Scenario,
        (_, "svg" | "png") => Export::Picture { is_png: kind == "png", id },
        ("results", "csv") => Export::Results,
        ("draws", "csv") if arguments.draws == 0 => {
            return refuse("there are no draws to write", "Add --draws.");
        }
        ("draws", "csv") => Export::Draws,
        ("inputs" | "missing", "csv") => {
            Export::Template { is_workbook: false, is_missing_only: id == "missing" }
        }
        (_, "csv") => Export::Table(id, None),
        _ => {
            return refuse(
                "no export has that ending",
                "Use .docx, .html, .xlsx, .zip, .json, .csv, .svg or .png.",
            );
        }
    })
}

/// None is written unless all can be made.
pub fn write_all(mut runner: Runner, analysis: Analysis, arguments: &RunArguments) -> Result<(), Problems> {
    let exports =
        arguments.exports.iter().map(|path| named(path, arguments)).collect::<Result<Vec<_>, _>>()?;
    if exports.is_empty() {
        return Ok(());
    } else if arguments.ready_made {
        runner.compare_ready_made()?;
    }
    let (focus, mut drawn) = (runner.view(analysis, arguments.draws, arguments.extremes), Vec::new());
    if exports.iter().any(|export| matches!(export, Export::Brief(_)))
        && let Reply::Runs(runs) = runner.answer(Question::Chapters(analysis))?
    {
        for run in runs.into_iter().filter(|run| run.focus != focus && !run.is_extremes) {
            drawn.push((run.key, Arc::new(intervals(&mut runner, &run, arguments)?)));
        }
    }
    if let Reply::Estimate(run, _) = runner.answer(Question::Estimate(focus))? {
        let ranged = intervals(&mut runner, &run, arguments)?;
        runner.take_intervals(run.key, ranged.into());
    }
    let made = |export| {
        runner.export(ExportOrder {
            export,
            analysis: Some(analysis),
            address: String::new(),
            intervals: drawn.clone(),
        })
    };
    let files = exports.into_iter().map(made).collect::<Result<Vec<_>, _>>()?;
    Ok(arguments.exports.iter().zip(files).try_for_each(|(path, (_, bytes))| write(path, &bytes))?)
}
