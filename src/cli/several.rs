//! Several scenarios in one result table, whose first column says which.

use super::arguments::{Format, RunArguments, ScenarioArguments};
use super::idle;
use super::output::{self, Instalment};
use super::running::run_part;
use super::sources::runner;
use super::terminal::tell;
use crate::engine::{Analysis, Detail, Focus, Question, Reply, Runner};
use crate::params::Field;
use crate::problem::{Problem, Problems};
use crate::report::table::{Cell, Table};

/// Each is named, and has the flags that made it.
pub type NamedSources = Vec<(String, ScenarioArguments)>;

/// Every file or link is a scenario of its own. A link is named by its place.
pub fn compared(source: &ScenarioArguments) -> Result<NamedSources, Problem> {
    if source.preset.is_some()
        || source.evidence.is_some()
        || source.area.is_some()
        || source.files.is_empty()
    {
        return Err(Problem::new(
            "compare takes links and scenario files, and no preset or area",
            "Make each with link --file.",
        ));
    }
    let alone = |file: &String| {
        (
            if file.contains('#') { String::new() } else { file.clone() },
            ScenarioArguments { files: vec![file.clone()], ..source.clone() },
        )
    };
    Ok(source.files.iter().map(alone).collect())
}

fn varied(
    sources: NamedSources,
    vary: Option<&(String, String)>,
) -> Result<Vec<(String, String, ScenarioArguments)>, Problem> {
    let Some((key, values)) = vary else {
        return Ok(sources.into_iter().map(|(name, source)| (name, String::new(), source)).collect());
    };
    let values: Vec<_> = values.split(',').map(str::trim).collect();
    if values.iter().any(|value| value.is_empty() || (value.len() == 3 && value.starts_with("00"))) {
        return Err(Problem::new(
            format!("the values of {key} cannot be told apart"),
            "Put one comma between values, and none within a number.",
        ));
    }
    if sources.iter().any(|(_, source)| source.files.iter().any(|file| file == "-")) {
        return Err(Problem::new(
            "standard input can be read only once",
            "Save it as a file, to vary a setting on it.",
        ));
    }
    let mut all = Vec::new();
    for ((name, source), value) in sources.iter().flat_map(|own| values.iter().map(move |value| (own, value)))
    {
        let mut source = source.clone();
        source.settings.push((key.clone(), (*value).to_owned()));
        all.push((name.clone(), format!("{key}={value}"), source));
    }
    Ok(all)
}

/// All are checked before any is run. They take the first one's seed.
fn runners(
    sources: NamedSources,
    is_compared: bool,
    focus: Focus,
    arguments: &RunArguments,
) -> Result<Vec<(String, Runner)>, Problems> {
    let mut all: Vec<(String, Runner)> = Vec::new();
    let brings_columns = is_compared && sources.len() == 1;
    for (file, setting, source) in varied(sources, arguments.vary.as_ref())? {
        let mut columns = runner(&source, Some(focus.analysis))?.scenario().columns();
        columns.truncate(if brings_columns { usize::MAX } else { 1 });
        let is_by_place = is_compared && (file.is_empty() || columns.len() > 1);
        for (place, column) in columns {
            let mut scenario = column?;
            source.settings.iter().try_for_each(|(key, value)| scenario.set(key, value))?;
            let mut runner = Runner::new(match all.first() {
                Some((_, first)) => scenario.drawn_beside(first.scenario()),
                None => scenario,
            });
            idle::check_run(arguments, &source, &mut runner, focus)?;
            let name = format!("{} {setting}", if is_by_place { &place } else { &file }).trim().to_owned();
            let names = [name.clone()].into_iter().chain((2..).map(|number| format!("{name} ({number})")));
            all.push((
                names.into_iter().find(|name| all.iter().all(|(taken, _)| taken != name)).unwrap_or_default(),
                runner,
            ));
        }
    }
    Ok(all)
}

pub fn table(
    analysis: Analysis,
    sources: NamedSources,
    is_compared: bool,
    arguments: &RunArguments,
) -> Result<String, Problems> {
    if arguments.draws_out.is_some() || !arguments.exports.is_empty() {
        return Err(Problem::new(
            "--draws-out and --export take one scenario",
            "Run each by itself for those.",
        )
        .into());
    }
    let first = Focus { draws: arguments.draws, ..Focus::new(analysis, Detail::Crossed(arguments.by())) };
    let (mut header, mut rows, mut readable) = (Vec::new(), Vec::new(), Table::default());
    for (name, mut runner) in runners(sources, is_compared, first, arguments)? {
        tell(format!("{name}:"));
        for focus in (0..).map(|part| Focus { part, ..first }) {
            let is_last = run_part(&mut runner, focus, arguments)?;
            match runner.answer(if arguments.format == Format::Table {
                Question::Readable(focus)
            } else {
                Question::Records(focus)
            })? {
                Reply::Table(table) => {
                    readable.header = [vec!["Scenario".to_owned()], table.header].concat();
                    table.lines.into_iter().for_each(|line| {
                        readable.line(&name, [Cell::Text(line.label)].into_iter().chain(line.cells))
                    });
                }
                Reply::Records { header: own, rows: records } => {
                    header =
                        std::cmp::max_by_key(header, [vec!["scenario".to_owned()], own].concat(), Vec::len);
                    rows.extend(
                        records.into_iter().map(|record| [vec![Field::from(name.as_str())], record].concat()),
                    );
                }
                _ => unreachable!("a table was asked for"),
            }
            if is_last {
                break;
            }
        }
    }
    rows.iter_mut().for_each(|row: &mut Vec<Field>| row.resize(header.len(), Field::from("")));
    let whole = Instalment { header, rows, is_first: true, is_last: true };
    Ok(match arguments.format {
        Format::Table => output::aligned(&readable),
        Format::Csv => whole.csv(),
        Format::Json => whole.json(),
    })
}
