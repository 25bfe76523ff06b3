//! A parameter table, as a preset, an upload or a paste.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use super::grid::{Grid, RawCell};
use super::number::{Convention, Decimal, is_number};
use super::words::{Phrases, Words};
use super::{cells, labels, lexicon};
use crate::params::{
    Basis, COLUMNS, Key, Kind, Layer, NUMBERS, Name, Parameter, Period, Row, Scope, Spread, fold,
    unguard_text,
};
use crate::problem::{Notes, Problem, ProblemKind, Problems, list, nearest, suggest};

const ALIASES: [(&str, &str); 9] = [
    ("gender", "sex"),
    ("age_group", "age"),
    ("age_band", "age"),
    ("ages", "age"),
    ("lower", "low"),
    ("upper", "high"),
    ("standard_error", "se"),
    ("sample_size", "n"),
    ("units", "unit"),
];
/// Ignoring such a column would apply its rows to everyone.
const KEY_LIKE: Phrases = &["year*|quintile|imd|qimd|deprivation|region|group|factor|drug|ses|area|time"];

/// A layer, and what was wrong or worth a remark in its file.
pub struct Read {
    /// It holds the faulty rows too where their keys are sound, so that they can be checked further.
    pub layer: Layer,
    pub problems: Problems,
    pub notes: Notes,
    /// The analysis and the scenario file that one of our workbooks was exported from.
    pub origin: Option<(String, String)>,
}

/// The heading of the sheet in which a workbook carries its scenario.
pub const CARRIED: &str = "The scenario of this workbook, for CHD Impact to read";

fn origin(grid: &Grid) -> Option<(String, String)> {
    let mut lines = (0..grid.len()).filter_map(|row| grid.texts(row).next());
    lines.next().filter(|heading| *heading == CARRIED)?;
    let analysis = lines.next()?.to_owned();
    Some((analysis, lines.filter_map(|piece| piece.strip_prefix('|')?.strip_suffix('|')).collect()))
}

pub fn read_layer(name: &str, bytes: &[u8], decimal: Option<Decimal>) -> Read {
    let mut notes = Notes::default();
    let mut read = match cells::read(name, bytes, None, &mut notes) {
        Ok(grids) => read_grids(name, &grids, decimal),
        Err(problem) => refused(name, problem),
    };
    read.notes.append(notes);
    read
}

/// Reads a table that this program wrote, in which nothing needs guessing.
pub fn read_own_layer(name: &str, csv: &str) -> Result<Layer, Problems> {
    let read = read_grids(name, &[cells::delimited::split_at(csv, b',')?], Some(Decimal::Point));
    read.problems.or(read.layer)
}

fn refused(name: &str, problem: Problem) -> Read {
    Read {
        layer: Layer::new(name, Vec::new()),
        problems: problem.in_file(name).into(),
        notes: Notes::default(),
        origin: None,
    }
}

pub(super) fn header_row(grid: &Grid) -> Option<usize> {
    let has = |row, name: &str| grid.texts(row).any(|text| column_name(text) == name);
    (0..grid.len().min(200)).find(|&row| has(row, "parameter") && has(row, "value"))
}

/// A heading's name, and the unit in brackets after it.
fn heading_parts(heading: &str) -> (&str, &str) {
    match heading.find(['(', '[', '%']) {
        Some(at) if at > 0 => (
            heading[..at].trim_end_matches([' ', ',']),
            heading[at..].trim_matches(['(', ')', '[', ']', ' ']),
        ),
        _ => (heading, ""),
    }
}

fn column_name(header: &str) -> String {
    let name = fold(heading_parts(header).0.trim_start_matches('#').trim_end_matches([':', '*']));
    ALIASES.iter().find(|(alias, _)| *alias == name).map_or(name, |(_, name)| (*name).to_owned())
}

pub(super) fn read_grids(name: &str, grids: &[Grid], decimal: Option<Decimal>) -> Read {
    let tables: Vec<_> = grids.iter().filter_map(|grid| Some((grid, header_row(grid)?))).collect();
    if tables.is_empty() {
        let cause = if grids.iter().all(|grid| grid.len() == 0) {
            "the file is empty"
        } else {
            "no row names the columns parameter and value"
        };
        return refused(
            name,
            Problem::new(cause, "Start from a template, or import it as a statistical office's download.")
                .of_kind(ProblemKind::NotAParameterTable),
        );
    }
    let mut read = Read {
        layer: Layer::new(name, Vec::new()),
        problems: Problems::default(),
        notes: Notes::default(),
        origin: grids.iter().find_map(origin),
    };
    for &(grid, header) in &tables {
        let file = if tables.len() > 1 { format!("{name} [{}]", grid.sheet) } else { name.to_owned() };
        TableReader::new(grid, header, &file, decimal, &mut read).read_into(&mut read);
    }
    if read.layer.rows.is_empty() && read.problems.is_empty() {
        read.notes.warn(format!("{name} has no rows with values, so it changes nothing."));
    }
    read
}

struct TableReader<'a> {
    grid: &'a Grid,
    file: &'a str,
    header: usize,
    names: Vec<String>,
    convention: Convention,
    sources: HashSet<Arc<str>>,
}

impl<'a> TableReader<'a> {
    fn new(grid: &'a Grid, header: usize, file: &'a str, decimal: Option<Decimal>, read: &mut Read) -> Self {
        let names: Vec<_> = grid.texts(header).map(column_name).collect();
        let known: Vec<String> = COLUMNS.into_iter().chain(["unit", "what"]).map(str::to_owned).collect();
        let mut seen = HashSet::new();
        for name in names.iter().filter(|name| !name.is_empty()) {
            let is_slip = nearest(name, &known).is_some_and(|near| {
                !names.iter().any(|name| name == near)
                    && strsim::damerau_levenshtein(name, near) <= name.len() / 3
            });
            let problem = if known.contains(name) {
                (!seen.insert(name))
                    .then(|| Problem::new(format!("the column {name} appears twice"), "Remove one."))
            } else if is_slip || Words::of(name).has(KEY_LIKE) {
                Some(Problem::new(format!("there is no column called {name}"), suggest(name, &known)))
            } else {
                read.notes.remark(format!("{file}: the column {name} is not used."));
                None
            };
            problem.into_iter().for_each(|problem| read.problems.push(problem.at(file, grid.line(header))));
        }
        let mut table =
            Self { grid, file, header, names, convention: Convention::default(), sources: HashSet::new() };
        let numbers = (header + 1..grid.len()).filter_map(|row| Some((row, table.parameter(row)?)));
        let numbers = numbers.flat_map(|(row, parameter)| {
            NUMBERS.map(|column| (table.cell(row, column), counts_people(parameter, column)))
        });
        table.convention = Convention::of(numbers, grid.separator, decimal);
        table
    }

    fn cell(&self, row: usize, name: &str) -> RawCell<'a> {
        self.names
            .iter()
            .position(|known| known == name)
            .map(|column| self.grid.cell(row, column))
            .unwrap_or_default()
    }

    fn text(&self, row: usize, name: &str) -> Cow<'a, str> {
        let text = self.cell(row, name).text;
        // A workbook marks its text cells as such, so only delimited text is ever guarded.
        if self.grid.separator.is_some() { unguard_text(text) } else { text.into() }
    }

    /// The row's own unit, or else the one in the heading of its column or of the values.
    fn unit(&self, row: usize, column: &str) -> &'a str {
        let in_heading = |column: &str| {
            Some(
                heading_parts(
                    self.grid.cell(self.header, self.names.iter().position(|name| name == column)?).text,
                )
                .1,
            )
        };
        let units = [
            Some(self.cell(row, "unit").text),
            in_heading(column).filter(|unit| !unit.contains("95")),
            in_heading("value"),
        ];
        units.into_iter().flatten().find(|unit| !unit.is_empty()).unwrap_or_default()
    }

    fn parameter(&self, row: usize) -> Option<Parameter> {
        Parameter::parse(&self.text(row, "parameter"))
    }

    fn read_into(mut self, read: &mut Read) {
        let mut skipped = Vec::new();
        for row in self.header + 1..self.grid.len() {
            let line = self.grid.line(row);
            let mut problems = Vec::new();
            match self.parameter(row) {
                Some(parameter) => read.layer.rows.extend(self.row(row, parameter, &mut problems)),
                None if self.is_remark(row) => skipped.push(line),
                None => {
                    let name = &*self.text(row, "parameter");
                    let cause = if name.is_empty() {
                        "the row names no parameter".to_owned()
                    } else {
                        format!("there is no parameter called {name}")
                    };
                    problems.push(Problem::new(
                        cause,
                        suggest(name, Parameter::ALL.iter().map(|parameter| parameter.name())),
                    ));
                }
            }
            problems.into_iter().for_each(|problem| read.problems.push(problem.at(self.file, line)));
        }
        if !skipped.is_empty() {
            read.notes.remark(format!(
                "{}: titles, notes or totals were passed over on line {}.",
                self.file,
                list(skipped)
            ));
        }
    }

    /// A note, a total or the header again: nothing that could be a mistyped input.
    fn is_remark(&self, row: usize) -> bool {
        let first = self.grid.filled(row).next().unwrap_or_default();
        let has_keys = ["period", "sex", "age"].iter().any(|column| {
            let text = &*self.text(row, column);
            Period::parse(text).is_some()
                || matches!(labels::sex(text), Ok(Some(_)))
                || crate::params::AgeBand::parse(text).is_some()
        });
        let is_prose = Words::of(first).iter().count() > 3 || first.contains(':');
        first.starts_with('#')
            || labels::is_total(first)
            || self.grid.filled(row).count() == 1
            || (!has_keys && (is_prose || !is_number(self.cell(row, "value"))))
    }

    fn row(&mut self, row: usize, parameter: Parameter, problems: &mut Vec<Problem>) -> Option<Row> {
        let is_unnamed = |(column, text): (usize, &str)| !text.is_empty() && column >= self.names.len();
        if self.grid.texts(row).enumerate().any(is_unnamed) {
            problems.push(Problem::new(
                "the row has more cells than the header",
                "Put quotation marks round any cell that holds the separator, such as a decimal comma.",
            ));
            return None;
        }
        let basis = match &*self.text(row, "basis") {
            "" => Basis::User,
            text => Basis::parse(text).unwrap_or_else(|| {
                problems.push(Problem::new(
                    format!("there is no basis called {text}"),
                    suggest(text, Basis::ALL.map(Basis::name)),
                ));
                Basis::User
            }),
        };
        let keys = self.keys(row, parameter).map_err(|faults| problems.extend(faults)).ok();
        let [value, low, high, se, n] = NUMBERS.map(|column| {
            self.number(row, parameter, column)
                .map_err(|problem| problems.push(problem))
                .unwrap_or(Some(f64::NAN))
        });
        if value.is_none() && basis == Basis::Todo {
            return None;
        } else if value.is_none() {
            problems.push(Problem::new(
                format!("{} has no value", parameter.name()),
                "Fill it in, or remove the row.",
            ));
        }
        if low.is_some() != high.is_some() {
            problems.push(Problem::new("only one of low and high is given", "Give both limits or neither."));
        }
        let (key, scope) = keys?;
        let source = &*self.text(row, "source");
        let source = self.sources.get(source).cloned().unwrap_or_else(|| source.into());
        self.sources.insert(source.clone());
        let spread =
            Spread { limits: low.zip(high), se: se.filter(|se| !se.is_nan()), n: n.filter(|n| !n.is_nan()) };
        let basis = if basis == Basis::Todo { Basis::User } else { basis };
        let mut row = Row {
            key,
            scope,
            value: value.unwrap_or(f64::NAN),
            spread,
            basis,
            source,
            evidence: Name::new(&self.text(row, "evidence")),
            line: self.grid.line(row),
        };
        problems.extend(row.value_problems());
        if !problems.is_empty() {
            (row.value, row.spread) = (f64::NAN, Spread::default());
        }
        let key_problems = row.key_problems();
        let is_sound = key_problems.is_empty();
        problems.extend(key_problems);
        is_sound.then_some(row)
    }

    fn keys(&self, row: usize, parameter: Parameter) -> Result<(Key, Scope), Vec<Problem>> {
        let period = match &*self.text(row, "period") {
            "" => Ok(None),
            text => Period::parse(text).map(Some).ok_or_else(|| {
                Problem::new(
                    format!("there is no period called {text}"),
                    suggest(text, Period::ALL.map(Period::name)),
                )
            }),
        };
        let (period, sex, age) =
            match (period, labels::sex(&self.text(row, "sex")), labels::age(self.cell(row, "age"))) {
                (Ok(period), Ok(sex), Ok(age)) => (period, sex, age),
                (period, sex, age) => {
                    return Err([period.err(), sex.err(), age.err()].into_iter().flatten().collect());
                }
            };
        let name = |column| Name::new(&self.text(row, column));
        let treatment = if parameter == Parameter::JointUptake {
            Name::joint(&self.text(row, "treatment"))
        } else {
            name("treatment")
        };
        let stratum = if Words::of(&self.text(row, "stratum")).is(&["all|total"]) {
            Name::BLANK
        } else {
            name("stratum")
        };
        Ok((
            Key { parameter, item: name("item"), treatment, other: name("other"), period },
            Scope { sex, age, stratum },
        ))
    }

    fn number(&self, row: usize, parameter: Parameter, column: &str) -> Result<Option<f64>, Problem> {
        let cell = self.cell(row, column);
        if cell.text.is_empty()
            || (column != "value"
                && ["-", "–", "na", "n/a", "nan", "null", "."].contains(&cell.text.to_lowercase().as_str()))
        {
            return Ok(None);
        }
        if let Some(year) = labels::year(cell.text).filter(|_| parameter.kind() == Kind::Year) {
            return Ok(Some(year.into()));
        }
        let number = self.convention.read(cell, counts_people(parameter, column))?;
        let is_share = matches!(parameter.kind(), Kind::Proportion | Kind::RiskReduction);
        let key = || Key::of(parameter).item(&Name::new(&self.text(row, "item")));
        if number.is_percent && (column == "n" || !(is_share || key().takes_percentages())) {
            return Err(Problem::new(
                format!("{column} is {}, but for {} it is not a percentage", cell.text, parameter.name()),
                match parameter.may_be_a_share() && column != "n" {
                    true => {
                        "Remove the percent sign. For a share of today's level, use relative_effect or relative_shift."
                    }
                    false => "Remove the percent sign.",
                },
            ));
        }
        let unit = self.unit(row, column);
        if unit.is_empty() || column == "n" {
            return Ok(Some(number.value));
        }
        let scale = labels::lipid_scale(&Name::new(&self.text(row, "item")), &Words::of(unit));
        Ok(Some(match parameter {
            _ if is_share
                && !number.is_percent
                && (unit.contains('%') || Words::of(unit).has(lexicon::PERCENT)) =>
            {
                number.value / 100.0
            }
            _ if parameter.kind().is_count() && Words::of(unit).has(lexicon::THOUSANDS) => {
                number.value * 1000.0
            }
            Parameter::Beta | Parameter::ChdBeta | Parameter::StrokeBeta | Parameter::DeathBeta => {
                number.value / scale
            }
            _ if is_share => number.value,
            _ => number.value * scale,
        }))
    }
}

fn counts_people(parameter: Parameter, column: &str) -> bool {
    column == "n" || (column == "value" && parameter.kind().is_count())
}
