//! A statistical office's download, to rows of deaths, population and risk factor levels.
//!
//! There is no parser for any publisher. [`header`] finds the headings, [`sheet`] gives each column a
//! role, [`choice`] settles place and cause, [`reader`] reads the numbers and [`assemble`] adds them up.

mod assemble;
mod choice;
mod header;
mod reader;
mod roles;
mod sheet;

use std::collections::{BTreeMap, BTreeSet};

pub use roles::Role;
use serde::{Deserialize, Serialize};

use self::assemble::Source;
use self::header::Header;
use self::sheet::Sheet;
use super::grid::Grid;
use super::regroup::{common_bands, regroup};
use super::{Decimal, table};
use crate::params::{AgeBand, Basis, Key, Parameter, Period, Row, Scope, write_rows};
use crate::problem::{Notes, Problem, Problems, list, suggest};

const MOST_VALUES_SHOWN: usize = 5000;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    /// Columns and the values to keep in them.
    pub filters: Vec<(String, String)>,
    /// Corrections to what the columns were taken for.
    pub roles: Vec<(String, Role)>,
    pub start: Option<i32>,
    pub end: Option<i32>,
    /// Empty for the narrowest bands that the files share.
    pub ages: Vec<AgeBand>,
    pub decimal: Option<Decimal>,
    /// The deaths to assume for each suppressed cell.
    pub suppressed: Option<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnSummary {
    pub file: String,
    pub heading: String,
    pub role: Role,
    pub values: Vec<String>,
}

/// What was understood, even where the import is refused.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub files: Vec<String>,
    pub columns: Vec<ColumnSummary>,
    pub years: BTreeSet<i32>,
    pub notes: Notes,
    pub problems: Problems,
    /// A parameter table as CSV; empty if there are problems.
    pub table: String,
}

pub fn import(files: &[(String, Vec<u8>)], choices: &Choices) -> Import {
    let mut import =
        Import { files: files.iter().map(|(name, _)| name.clone()).collect(), ..Import::default() };
    match import.rows(files, choices) {
        Ok(rows) => import.table = write_rows(&rows),
        Err(problems) => import.problems = problems.sorted(),
    }

    import
}

impl Import {
    /// The start and end years: those chosen, or with neither chosen the files' first and last.
    pub fn years_in_force(&self, choices: &Choices) -> [Option<i32>; 2] {
        match [choices.start, choices.end] {
            [None, None] => {
                [self.years.first().copied().filter(|_| self.years.len() > 1), self.years.last().copied()]
            }
            chosen => chosen,
        }
    }

    fn rows(&mut self, files: &[(String, Vec<u8>)], choices: &Choices) -> Result<Vec<Row>, Problems> {
        let mut problems = Problems::default();
        let mut rows = Vec::new();
        let mut downloads = Vec::new();
        for (name, bytes) in files {
            match super::read_grids(name, bytes) {
                Err(problem) => problems.push(problem),
                Ok(grids) if grids.iter().any(|grid| table::header_row(grid).is_some()) => {
                    let read = table::read_grids(name, &grids, choices.decimal);
                    rows.extend(read.layer.rows);
                    problems.append(read.problems);
                    self.notes.append(read.notes);
                }
                Ok(grids) => downloads.push((name, grids)),
            }
        }
        let sheets: Vec<_> = downloads
            .iter()
            .flat_map(|(name, grids)| self.sheets(name, grids, choices, &mut problems))
            .collect();
        let mut chosen = Vec::new();
        for sheet in &sheets {
            match choice::choose(sheet, choices, &mut self.notes) {
                Ok(positions) => chosen.push((sheet, positions)),
                Err(refusal) => problems.append(refusal),
            }
        }
        self.years = chosen.iter().flat_map(|(sheet, positions)| reader::years(sheet, positions)).collect();
        let headings = || sheets.iter().flat_map(|sheet| &sheet.columns).map(|column| &column.heading);
        for name in
            choices.filters.iter().map(|(name, _)| name).chain(choices.roles.iter().map(|(name, _)| name))
        {
            if problems.is_empty()
                && !name.eq_ignore_ascii_case("sheet")
                && !sheets.iter().any(|sheet| choice::filtered_column(sheet, name).is_some())
            {
                problems
                    .push(Problem::new(format!("no file has a column {name}"), suggest(name, headings())));
            }
        }
        problems.or(())?;
        if !chosen.is_empty() {
            rows.extend(self.read(&chosen, choices)?);
        }
        let bands = if choices.ages.is_empty() { common_bands(&rows) } else { choices.ages.clone() };
        let rows = regroup(&rows, &bands, &mut self.notes)?;
        self.known(rows)
    }

    fn sheets<'a>(
        &mut self,
        file: &str,
        grids: &'a [Grid],
        choices: &Choices,
        problems: &mut Problems,
    ) -> Vec<Sheet<'a>> {
        let wanted: Vec<_> =
            choices.filters.iter().filter(|(name, _)| name.eq_ignore_ascii_case("sheet")).collect();
        let is_wanted = |grid: &&Grid| {
            grid.sheet.is_empty()
                || wanted.is_empty()
                || wanted.iter().any(|(_, sheet)| sheet.eq_ignore_ascii_case(&grid.sheet))
        };
        let tables: Vec<_> =
            grids.iter().filter(is_wanted).filter_map(|grid| Some((grid, Header::find(grid)?))).collect();
        if tables.is_empty() {
            problems.push(
                Problem::new(
                    "no row of headings was found above any numbers",
                    "Name the columns, such as year, sex, age, deaths and population.",
                )
                .in_file(file),
            );
        }
        let is_alone = tables.len() == 1;
        let mut sheets = Vec::new();
        for (grid, header) in tables {
            let name = if is_alone { file.to_owned() } else { format!("{file} [{}]", grid.sheet) };
            match Sheet::new(&name, grid, header, choices) {
                Ok(sheet) if sheet.is_coded() => {
                    let cause = "the file has ID codes in place of names, and a code such as age 25 does not mean 25 years";
                    problems.push(Problem::new(cause, "Download it again with names.").in_file(&name));
                }
                Ok(sheet) => sheets.push(sheet),
                Err(problem) => problems.push(problem),
            }
        }
        for (sheet, column) in
            sheets.iter().flat_map(|sheet| sheet.columns.iter().map(move |column| (sheet, column)))
        {
            let examples = sheet.rows.iter().take(3).map(|&row| sheet.grid.cell(row, column.index).text);
            let values: Vec<&str> = if column.values.is_empty() {
                examples.collect()
            } else {
                column.values.iter().map(|cell| cell.text).collect()
            };
            let values = values
                .into_iter()
                .filter(|text| !text.is_empty())
                .take(MOST_VALUES_SHOWN)
                .map(str::to_owned)
                .collect();
            self.columns.push(ColumnSummary {
                file: sheet.name.clone(),
                heading: column.heading.clone(),
                role: column.role.clone(),
                values,
            });
        }
        sheets
    }

    /// The years of the start and end periods.
    fn periods(&mut self, choices: &Choices) -> Result<Vec<(Period, i32)>, Problem> {
        let [start, end] = self.years_in_force(choices);
        if self.years.len() > 2 {
            self.notes.remark(format!(
                "Took {} from the years {} to {}.",
                list(start.into_iter().chain(end)),
                list(self.years.first()),
                list(self.years.last())
            ));
        }
        if let Some(year) =
            start.into_iter().chain(end).find(|year| !self.years.is_empty() && !self.years.contains(year))
        {
            return Err(Problem::new(
                format!("no file has the year {year}"),
                format!("Choose from {}.", list(&self.years)),
            ));
        }
        if start.zip(end).is_some_and(|(start, end)| start > end) {
            return Err(Problem::new("the start year comes after the end year", "Swap them."));
        }
        Ok([(Period::Start, start), (Period::End, end)]
            .into_iter()
            .filter_map(|(period, year)| Some((period, year?)))
            .collect())
    }

    fn read(&mut self, chosen: &[(&Sheet, Vec<usize>)], choices: &Choices) -> Result<Vec<Row>, Problems> {
        let periods = self.periods(choices)?;
        let years: Vec<_> = periods.iter().map(|(_, year)| *year).collect();
        let mut problems = Problems::default();
        let read = chosen.iter().map(|(sheet, positions)| {
            reader::read(sheet, positions, &years, choices, &mut self.notes)
                .map_err(|refusal| problems.append(refusal))
                .unwrap_or_default()
        });
        let read: Vec<_> = read.collect();
        let read = problems.or(read)?;
        let mut problems = Problems::default();
        let mut sources = Vec::new();
        for ((sheet, _), observations) in chosen.iter().zip(&read) {
            let mut source = Source { file: &sheet.name, observations: Vec::new() };
            for observation in observations {
                match (observation.year, &periods[..]) {
                    (None, []) => source.observations.push((Period::End, observation)),
                    (None, [_, _]) => problems.push(
                        Problem::new(
                            "the file has no years, so it cannot be both the start and the end",
                            "Add a year column, or import it by itself for one year.",
                        )
                        .in_file(&sheet.name),
                    ),
                    (year, _) => source.observations.extend(
                        periods
                            .iter()
                            .filter(|(_, wanted)| year.is_none_or(|year| year == *wanted))
                            .map(|(period, _)| (*period, observation)),
                    ),
                }
            }
            self.remark_on(sheet, &source, &periods, choices);
            sources.push(source);
        }
        problems.or(())?;
        let year = |(period, year): &(Period, i32)| {
            Row::new(
                Key::of(Parameter::Year).period(*period),
                Scope::ALL,
                f64::from(*year),
                Basis::User,
                "Chosen on import",
            )
        };
        let rows = assemble::assemble(&sources, &mut self.notes)?;
        // A survey of a nearby year may stand in for a model's year, but must not rename it.
        let has_counts = rows.iter().any(|row| row.key.parameter.kind().is_count());
        Ok(periods.iter().filter(|_| has_counts).map(year).chain(rows).collect())
    }

    fn remark_on(&mut self, sheet: &Sheet, source: &Source, periods: &[(Period, i32)], choices: &Choices) {
        let name = &sheet.name;
        let has =
            |test: &dyn Fn(&(Period, &reader::Observation)) -> bool| source.observations.iter().any(test);
        let with_role = |role: Role| {
            list(
                sheet
                    .columns
                    .iter()
                    .filter(|column| column.role == role && !column.heading.is_empty())
                    .map(|column| &column.heading),
            )
        };
        let is_filtered =
            |column: &sheet::Column| choices.filters.iter().any(|(name, _)| column.answers_to(name));
        let summed = list(
            sheet
                .columns
                .iter()
                .filter(|column| column.role == Role::Sum && !is_filtered(column))
                .map(|column| &column.heading),
        );
        let mut remarks = Notes::default();
        if has(&|(_, observation)| observation.quantity == roles::Quantity::Deaths) {
            choice::remark_on_cause(sheet).into_iter().for_each(|text| remarks.warn(text));
        }
        if !with_role(Role::Ignore).is_empty() {
            remarks.remark(format!("{name}: did not use the columns {}.", with_role(Role::Ignore)));
        }
        if !summed.is_empty() {
            remarks.remark(format!("{name}: summed over {summed}."));
            if sheet.remarks.iter().any(|line| line.starts_with("Show Suppressed: False")) {
                remarks.warn(format!("{name} omits its suppressed rows, so its sums may be too low."));
            }
        }
        if let (true, Some(deaths)) = (has(&|(_, observation)| observation.is_assumed), choices.suppressed) {
            remarks.warn(format!("suppressed deaths in {name} are assumed to be {deaths} each."));
        }
        let has_levels = has(&|(_, observation)| !observation.quantity.is_count());
        if has_levels && !has(&|(_, observation)| observation.scope.age.is_some()) {
            remarks.warn(format!(
                "the levels in {name} are not by age (they may be age-standardised), \
                 so one value serves all ages."
            ));
        }
        self.notes.append(remarks);
        let absent = periods.iter().filter(|(period, _)| !has(&|(found, _)| found == period));
        absent.for_each(|(_, year)| self.notes.warn(format!("{name} has nothing for {year}.")));
    }

    /// Suppressed cells are unknown, not zero: their rows are left out, and named.
    fn known(&mut self, rows: Vec<Row>) -> Result<Vec<Row>, Problems> {
        let (unknown, known): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.value.is_nan());
        let mut by_key: BTreeMap<&Key, Vec<&Scope>> = BTreeMap::new();
        unknown.iter().for_each(|row| by_key.entry(&row.key).or_default().push(&row.scope));
        for (key, scopes) in by_key {
            self.notes.warn(format!(
                "{key} is unknown for {}, where cells are suppressed or missing, so those rows are left out. \
                 Download coarser groups, or assume a number for suppressed deaths.",
                list(scopes)
            ));
        }
        if known.iter().all(|row| row.key.parameter == Parameter::Year) {
            return Err(Problem::new(
                "no value is known for the chosen years and ages",
                "Choose others, or download coarser groups so that no cell is suppressed.",
            )
            .into());
        }
        Ok(known)
    }
}
