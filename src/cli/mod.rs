//! The command line: a thin second front on the library, for scripts and for checking.

mod arguments;
mod exports;
mod idle;
mod import;
mod output;
mod running;
mod several;
mod sources;
mod terminal;
mod threads;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::Parser;

use self::arguments::{Arguments, Command, Format, RunArguments, ScenarioArguments};
use self::output::Instalment;
use self::running::run_part;
use self::sources::runner;
use self::terminal::tell;
use crate::engine::{Analysis, Detail, Focus, Question, Reply, Runner};
use crate::params::Family;
use crate::problem::{Problem, Problems};
use crate::report::validation;
use crate::scenario::{Combination, CountedDeaths, Preset, Scenario};

const REFUSED: u8 = 2;

enum Failure {
    Refused(Problems),
    Unwritten(io::Error),
}

impl<T: Into<Problems>> From<T> for Failure {
    fn from(problems: T) -> Self {
        Self::Refused(problems.into())
    }
}

fn print(text: &str) -> Result<(), Failure> {
    io::stdout().write_all(text.as_bytes()).map_err(Failure::Unwritten)
}

pub fn main() -> ExitCode {
    hide_workbook_panics();
    match run(Arguments::parse().command) {
        Err(Failure::Refused(problems)) => {
            tell(problems);
            ExitCode::from(REFUSED)
        }
        Err(Failure::Unwritten(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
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

fn run(command: Command) -> Result<(), Failure> {
    match command {
        Command::Explain(arguments) => analyse(Analysis::Explain, &arguments),
        Command::WhatIf(arguments) => analyse(Analysis::WhatIf, &arguments),
        Command::Project(arguments) => analyse(Analysis::Project, &arguments),
        Command::Decide(arguments) => analyse(Analysis::Decide, &arguments),
        Command::Compare { analysis, arguments } => {
            print(&several::table(analysis.into(), several::compared(&arguments.source)?, true, &arguments)?)
        }
        Command::Import(arguments) => print(&import::table(arguments)?),
        Command::Calibrate(source) => {
            let mut runner = runner(&source, Some(Analysis::Project))?;
            idle::check_plain(&source, &mut runner)?;
            match runner.answer(Question::Calibration)? {
                Reply::Text(table) => print(&table),
                _ => unreachable!("a calibration is text"),
            }
        }
        Command::Check { source, format } => check(&source, format),
        Command::Validate => print(&output::markdown(&validation::panels(validation::DRAWS_IN_MANUAL)?)),
        Command::Link { source, file } => print(&(link(&source, file)? + "\n")),
        Command::Presets { id: None } => Preset::all().try_for_each(|preset| {
            print(&format!("{:<19}{}, after {}\n", preset.id, preset.title, preset.origin()))
        }),
        Command::Presets { id: Some(id) } => {
            let preset = Preset::named(&id)?;
            if preset.family == Family::Impact && preset.risk_factors != Combination::default() {
                let method = format!("{:?}", preset.risk_factors).to_lowercase();
                tell(format!("This preset also sets risk_factors={method}."));
            }
            if preset.family == Family::Impact && preset.counted_deaths() != CountedDeaths::default() {
                tell("This preset also sets treatment_deaths=any_cause.");
            }
            print(preset.csv()?)
        }
    }
}

fn link(source: &ScenarioArguments, is_file: bool) -> Result<String, Problems> {
    let mut runner = runner(source, None)?;
    idle::check_settings(source, &mut runner, &Analysis::ALL)?;
    let (analysis, mut scenario) = (runner.opening_analysis()?, runner.scenario().clone());
    if scenario.page.view.is_empty() && analysis != Analysis::Explain {
        scenario.page.view = analysis.name().to_owned();
    }
    let too_large = || {
        Problem::new(
            "the scenario is too large for a link",
            "Add --file, and send the scenario file instead.",
        )
        .into()
    };
    if is_file {
        Ok(scenario.to_file())
    } else {
        Scenario::shared_link(&scenario.to_file()).ok_or_else(too_large)
    }
}

fn check(source: &ScenarioArguments, format: Format) -> Result<(), Failure> {
    let mut runner = runner(source, Some(Analysis::Project))?;
    idle::check_plain(source, &mut runner)?;
    let (table, summary) = runner.self_check()?;
    let (header, rows) = table.records();
    let whole = Instalment { header, rows, is_first: true, is_last: true };
    print(&match format {
        Format::Table => format!("{summary}\n\n{}", output::aligned(&table)),
        Format::Csv => whole.csv(),
        Format::Json => whole.json(),
    })
}

fn analyse(analysis: Analysis, arguments: &RunArguments) -> Result<(), Failure> {
    if arguments.vary.is_some() {
        return print(&several::table(
            analysis,
            vec![(String::new(), arguments.source.clone())],
            false,
            arguments,
        )?);
    }
    let mut runner = runner(&arguments.source, Some(analysis))?;
    let mut focus = Focus { draws: arguments.draws, ..Focus::new(analysis, Detail::Crossed(arguments.by())) };
    idle::check_run(arguments, &arguments.source, &mut runner, focus)?;
    exports::write_all(runner.fork(), analysis, arguments)?;
    loop {
        let is_last = print_part(&mut runner, focus, arguments)?;
        if is_last {
            return Ok(());
        }
        focus.part += 1;
    }
}

/// Says whether it was the last.
fn print_part(runner: &mut Runner, focus: Focus, arguments: &RunArguments) -> Result<bool, Failure> {
    let (is_first, is_last) = (focus.part == 0, run_part(runner, focus, arguments)?);
    if let Some(path) = arguments.draws_out.as_ref().filter(|_| is_first)
        && let Reply::Text(draws) = runner.answer(Question::DrawsTable(focus))?
    {
        exports::write(path, draws.as_bytes())?;
    }
    if is_first
        && focus.analysis == Analysis::Decide
        && arguments.format == Format::Table
        && let Reply::Text(finding) = runner.answer(Question::Finding(focus))?
    {
        print(&finding.replace(|letter: char| letter.is_control() && letter != '\n', " "))?;
    }
    let question =
        if arguments.format == Format::Table { Question::Readable(focus) } else { Question::Records(focus) };
    print(&match runner.answer(question)? {
        Reply::Table(table) => output::aligned(&table),
        Reply::Records { header, rows } if arguments.format == Format::Csv => {
            Instalment { header, rows, is_first, is_last }.csv()
        }
        Reply::Records { header, rows } => Instalment { header, rows, is_first, is_last }.json(),
        _ => unreachable!("a table was asked for"),
    })?;
    Ok(is_last)
}
