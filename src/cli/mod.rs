//! The command line: a thin second front on the library, for scripts and for checking.

mod arguments;
mod output;
mod sources;
mod threads;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;

use clap::Parser;

use self::arguments::{Arguments, Command, ImportArguments, RunArguments};
use crate::import::download::{self, Options};
use crate::models::explain::Combination;
use crate::models::markov::calibration::calibrate;
use crate::params::{Family, write_rows};
use crate::problem::{Problem, Problems};
use crate::scenario::{LONGEST_SHARED_LINK, Preset};
use crate::study::{Analysis, By, Detail, Results, Study, check_draws};

const REFUSED: u8 = 2;

pub fn main() -> ExitCode {
    hide_workbook_panics();
    let output = match run(Arguments::parse().command) {
        Ok(output) => output,
        Err(problems) => {
            tell(problems);
            return ExitCode::from(REFUSED);
        }
    };
    match io::stdout().write_all(output.as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell(format!("The result could not be written: {error}."));
            ExitCode::FAILURE
        }
        _ => ExitCode::SUCCESS,
    }
}

/// A damaged workbook can make its parser panic. That is caught, and becomes an ordinary refusal.
fn hide_workbook_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .location()
            .is_some_and(|place| ["calamine", "cfb"].iter().any(|name| place.file().contains(name)))
        {
            usual(panic);
        }
    }));
}

/// Writes to standard error, which may be closed. Control characters in users' text are made harmless.
fn tell(message: impl ToString) {
    let message = message.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(io::stderr(), "{message}");
}

fn run(command: Command) -> Result<String, Problems> {
    let totals = Detail::Crossed(By::default());
    match command {
        Command::Explain(arguments) => analyse(Analysis::Explain, &arguments),
        Command::WhatIf(arguments) => analyse(Analysis::WhatIf, &arguments),
        Command::Project(arguments) => analyse(Analysis::Project, &arguments),
        Command::Import(arguments) => import(arguments),
        Command::Calibrate(source) => {
            let (scenario, problems) = sources::read(&source);
            Ok(write_rows(&calibrate(
                &Study::with_problems(&scenario, Analysis::Project, totals, problems)?.inputs,
            )?))
        }
        Command::Link { source, file } => {
            let (mut scenario, problems) = sources::read(&source);
            let first =
                if scenario.family() == Family::Markov { Analysis::Project } else { Analysis::Explain };
            let check = |analysis| Study::with_problems(&scenario, analysis, totals, problems.clone());
            let analysis =
                check(first).or_else(|refusal| check(Analysis::WhatIf).map_err(|_| refusal))?.analysis;
            if scenario.view.is_empty() && analysis != Analysis::Explain {
                scenario.view = analysis.name().to_owned();
            }
            let link = scenario.to_link();
            if !file && link.len() > LONGEST_SHARED_LINK {
                return Err(Problem::new(
                    format!("the scenario is too large for a link, at {} characters", link.len()),
                    "Add --file, and send the scenario file instead.",
                )
                .into());
            }
            Ok(if file { scenario.to_file() } else { link } + "\n")
        }
        Command::Presets { id: None } => Ok(Preset::all()
            .map(|preset| format!("{:<19}{}, after {}\n", preset.id, preset.title, preset.paper))
            .collect()),
        Command::Presets { id: Some(id) } => {
            let preset = Preset::named(&id)?;
            if preset.family == Family::Impact && preset.risk_factors != Combination::default() {
                let method = format!("{:?}", preset.risk_factors).to_lowercase();
                tell(format!("This preset also sets risk_factors={method}."));
            }
            Ok(preset.csv.to_owned())
        }
    }
}

fn analyse(analysis: Analysis, arguments: &RunArguments) -> Result<String, Problems> {
    check_draws(arguments.draws)?;
    let (mut scenario, problems) = sources::read(&arguments.source);
    let detail = Detail::Crossed(arguments.by());
    let mut study = Study::with_problems(&scenario, analysis, detail, problems)?;
    if arguments.ready_made {
        scenario.compared = study.ready_made();
        study = Study::new(&scenario, analysis, detail)?;
    }
    study.notes.iter().for_each(tell);
    if let Some(newer) = scenario.newer_revision() {
        tell(format!("{}@{} is newer. {}", newer.id, newer.revision, newer.corrects));
    }
    let study = Arc::new(study);
    let results = match arguments.draws {
        _ if arguments.extremes => Results::of_extremes(study.clone(), study.extremes()),
        0 => Results::new(study),
        draws => Results::of_draws(study.clone(), &mut threads::simulate(&study, draws, arguments.workers)),
    };
    Ok(output::render(&results, arguments.format))
}

fn import(arguments: ImportArguments) -> Result<String, Problems> {
    let mut problems = Problems::default();
    let files = arguments
        .files
        .iter()
        .filter_map(|name| {
            Some((name.clone(), sources::bytes(name).map_err(|problem| problems.push(problem)).ok()?))
        })
        .collect();
    let files: Vec<_> = problems.or(files)?;
    let ImportArguments { filters, roles, start, end, ages, decimal, suppressed, .. } = arguments;
    let import = download::import(
        &files,
        &Options {
            filters,
            roles,
            start,
            end,
            ages: ages.map(|ages| ages.0).unwrap_or_default(),
            decimal,
            suppressed,
        },
    );
    import.notes.iter().for_each(tell);
    import.problems.or(import.table)
}
