//! A statistical office's download, to rows of deaths, population and risk factor levels.
//!
//! Each stage does one thing: [`cells`](super::cells) reads the bytes, [`frame`] finds the tables and their
//! context, [`columns`] gives the roles, [`select`] applies the user's choices, [`observe`] reads the numbers,
//! and [`assemble`] makes rows of them. What is known of languages and publishers is data, in
//! [`lexicon`](super::lexicon) and [`publishers`].

mod assemble;
mod causes;
mod choices;
mod columns;
mod context;
mod control;
mod findings;
mod frame;
mod heading;
mod observation;
mod observe;
mod publishers;
mod quantity;
mod review;
mod roles;
mod row_keys;
mod select;
mod sheet;
#[cfg(test)]
mod tests;
mod years;

use std::collections::BTreeMap;

pub use choices::Choices;
pub use findings::{ColumnSummary, Import};
pub use quantity::Unit;
pub use roles::Role;

use self::assemble::Sourced;
use self::control::Tallies;
use self::observation::{Observation, Reading};
use self::quantity::Quantity;
use self::review::Clash;
use self::select::Selection;
use self::sheet::Sheet;
use self::years::Observed;
use super::grid::Grid;
use super::regroup::{adult_bands, common_bands, regroup};
use super::{cells, table};
use crate::params::{Basis, Key, Parameter, Period, Row, Scope, write_rows};
use crate::problem::{Notes, Problem, Problems, Wording, list, suggest};

pub fn import(files: &[(String, Vec<u8>)], choices: &Choices) -> Import {
    let found = Import { files: files.iter().map(|(name, _)| name.clone()).collect(), ..Import::default() };
    let mut importer =
        Importer { choices, spellings: choices.place.clone(), found, problems: Problems::default() };
    match importer.rows(files) {
        Ok(rows) => Import { table: write_rows(&rows), ..importer.found },
        Err(problems) => Import { problems: problems.sorted(), ..importer.found },
    }
}

struct Importer<'a> {
    choices: &'a Choices,
    /// The chosen place's names, and any code that a file gives it.
    spellings: Vec<String>,
    found: Import,
    /// Those of one stage are gathered from every file before the import stops.
    problems: Problems,
}

impl Importer<'_> {
    fn go_on(&mut self) -> Result<(), Problems> {
        std::mem::take(&mut self.problems).or(())
    }

    fn rows(&mut self, files: &[(String, Vec<u8>)]) -> Result<Vec<Row>, Problems> {
        let mut given = Vec::new();
        let grids: Vec<_> = files
            .iter()
            .filter_map(|(name, bytes)| Some((name, self.grids(name, bytes, &mut given)?)))
            .collect();
        let sheets: Vec<_> = grids.iter().map(|(name, grids)| self.sheets(name, grids)).collect();
        self.go_on()?;
        self.check_names(&sheets.iter().flatten().collect::<Vec<_>>())?;
        let observed: Vec<_> = sheets.iter().flat_map(|sheets| self.observed(sheets)).collect();
        self.found.years = years::all(&observed);
        self.go_on()?;
        if observed.is_empty() && given.is_empty() {
            let place = self.choices.place.first().map_or("", String::as_str);
            return Err(Problem::new(
                format!("no file has the place {place}"),
                suggest(place, &self.found.places),
            )
            .into());
        }
        self.found.taken = years::taken(&observed, self.choices, &mut self.found.notes)?;
        let observed: Vec<_> = observed.into_iter().map(|observed| self.reviewed(observed)).collect();
        self.go_on()?;
        self.assembled(&observed, given)
    }

    /// A file's grids. A parameter table needs no importing, and its rows are taken as they are.
    fn grids(&mut self, name: &str, bytes: &[u8], given: &mut Vec<Row>) -> Option<Vec<Grid>> {
        let grids = cells::read(name, bytes, &mut self.found.notes)
            .map_err(|problem| self.problems.push(problem))
            .ok()?;
        if let [grid] = &grids[..]
            && grid.texts(0).eq(publishers::WHO_CODE_LIST)
        {
            self.take_codes(grid);
            return None;
        }
        if grids.iter().all(|grid| table::header_row(grid).is_none()) {
            return Some(grids);
        }
        let read = table::read_grids(name, &grids, self.choices.decimal);
        given.extend(read.layer.rows);
        self.problems.append(read.problems);
        self.found.notes.append(read.notes);
        None
    }

    fn take_codes(&mut self, list: &Grid) {
        for [code, name] in (1..list.len()).map(|row| [0, 1].map(|column| list.cell(row, column).text)) {
            self.found.places.extend([name.to_owned()]);
            if self.choices.place.iter().any(|place| select::is_same(place, name)) {
                self.spellings.push(code.to_owned());
            }
        }
    }

    fn sheets<'g>(&mut self, file: &str, grids: &'g [Grid]) -> Vec<Sheet<'g>> {
        let tables: Vec<_> = grids
            .iter()
            .map(|grid| (grid, frame::frames(grid)))
            .filter(|(_, frames)| !frames.is_empty())
            .collect();
        let has_several = tables.len() > 1;
        self.found.sheets.extend(tables.iter().filter(|_| has_several).map(|(grid, _)| grid.sheet.clone()));
        let is_chosen =
            |grid: &Grid| self.choices.sheets.iter().any(|sheet| sheet.eq_ignore_ascii_case(&grid.sheet));
        let is_any_chosen = grids.iter().any(is_chosen);
        let mut sheets = Vec::new();
        for (grid, frames) in tables.into_iter().filter(|(grid, _)| !is_any_chosen || is_chosen(grid)) {
            let name = if has_several { format!("{file} [{}]", grid.sheet) } else { file.to_owned() };
            sheets.extend(frames.into_iter().map(|frame| Sheet::new(name.clone(), frame, self.choices)));
        }
        sheets.iter().for_each(|sheet| self.found.describe(sheet));
        if sheets.is_empty() {
            self.problems.push(
                Problem::new(
                    "no row of headings was found above any numbers",
                    "Name the columns, such as year, sex, age, deaths and population.",
                )
                .in_file(file),
            );
        }
        sheets
    }

    /// A choice that names nothing in the files is a slip, and is never passed over.
    fn check_names(&mut self, sheets: &[&Sheet]) -> Result<(), Problems> {
        let Choices { filters, roles, units, .. } = self.choices;
        let names = filters
            .iter()
            .map(|(name, _)| name)
            .chain(roles.iter().map(|(name, _)| name))
            .chain(units.iter().map(|(name, _)| name));
        for name in names.filter(|name| sheets.iter().all(|sheet| sheet.named(name).is_none())) {
            self.problems.push(Problem::new(
                format!("no file has a column {name}"),
                suggest(name, self.found.columns.iter().map(|column| &column.heading)),
            ));
        }
        for name in self
            .choices
            .sheets
            .iter()
            .filter(|name| !sheets.iter().any(|sheet| sheet.frame.grid.sheet.eq_ignore_ascii_case(name)))
        {
            self.problems.push(Problem::new(
                format!("no file has a table on a sheet called {name}"),
                suggest(name, &self.found.sheets),
            ));
        }
        self.go_on()
    }

    /// The numbers of one file. A sheet that is no readable table does not hold up those that are.
    fn observed<'s>(&mut self, sheets: &'s [Sheet<'s>]) -> Vec<Observed<'s>> {
        let (mut observed, mut unreadable) = (Vec::new(), Vec::new());
        for sheet in sheets {
            match self.observe(sheet) {
                Ok(observations) => observed.extend(observations.map(|observations| (sheet, observations))),
                Err(Clash::Question(problem)) => self.problems.push(problem),
                Err(Clash::Shape(problem)) => unreadable.push(problem),
            }
        }
        for problem in unreadable {
            if observed.is_empty() {
                self.problems.push(problem)
            } else {
                self.found.notes.warn(format!("a table was left out. {problem:#}"))
            }
        }
        observed
    }

    fn observe(&mut self, sheet: &Sheet) -> Result<Option<Vec<Observation>>, Clash> {
        sheet.check().map_err(Clash::Shape)?;
        let (mut selection, mut notes) = (Selection::all(sheet), Notes::default());
        selection.keep_place(&self.spellings);
        if selection.kept.is_empty() {
            self.found.notes.warn(format!(
                "{} has nothing for {}, so it was left out.",
                sheet.name, self.choices.place[0]
            ));
            return Ok(None);
        }
        selection
            .filter(self.choices)
            .and_then(|()| selection.settle(&mut notes))
            .map_err(Clash::Question)?;
        let observations =
            observe::observe(sheet, &selection.kept, self.choices, &mut notes).map_err(Clash::Shape)?;
        if let Some(shape @ Clash::Shape(_)) =
            review::clash(sheet, &observations).filter(|_| sheet.name.ends_with(']'))
        {
            return Err(shape);
        }
        let places = sheet.with_role(&Role::Place).flat_map(|column| selection.present(column));
        self.found.place = self
            .found
            .place
            .take()
            .into_iter()
            .chain(places.map(Into::into))
            .max_by_key(String::len)
            .filter(|place| !place.is_empty());
        self.found
            .caveats
            .extend(notes.iter().filter(|note| note.is_warning()).map(|note| note.in_words().to_owned()));
        self.found.notes.append(notes);
        Ok(Some(observations))
    }

    /// Keeps the chosen years. What is wrong in the others does not matter.
    fn reviewed<'s>(&mut self, (sheet, mut observations): Observed<'s>) -> Observed<'s> {
        let taken = self.found.taken;
        observations.retain(|observation| observation.year.is_none() || taken.contains(&observation.year));
        let is_dated = observations.iter().any(|observation| observation.year.is_some());
        if !is_dated && !observations.is_empty() && taken.iter().all(Option::is_some) {
            let problem = Problem::new(
                "the file has no years, so it cannot be both the start and the end",
                "Add a year column, or import it by itself for one year.",
            );
            self.problems.push(problem.in_file(&sheet.name));
        }
        self.problems.append(review::faults(sheet, &observations));
        if let Some(Clash::Question(problem) | Clash::Shape(problem)) = review::clash(sheet, &observations) {
            self.problems.push(problem);
        }
        if !observations.is_empty() {
            let remarks = review::remarks(sheet, &observations);
            let has_deaths = observations.iter().any(|observation| observation.quantity == Quantity::Deaths);
            self.found.caveats.extend(
                remarks
                    .iter()
                    .filter(|note| has_deaths && note.is_warning())
                    .map(|note| note.in_words().to_owned()),
            );
            self.found.notes.append(remarks);
        }
        (sheet, observations)
    }

    fn assembled(&mut self, observed: &[Observed], given: Vec<Row>) -> Result<Vec<Row>, Problems> {
        let periods: Vec<_> = match self.found.taken {
            [None, None] => vec![(Period::End, None)],
            taken => [Period::Start, Period::End]
                .into_iter()
                .zip(taken)
                .filter(|(_, year)| year.is_some())
                .collect(),
        };
        let observations = sourced(observed, &periods);
        let notes = &mut self.found.notes;
        remark_on_gaps(observed, &observations, &periods, notes);
        let sums = assemble::sums(
            observations
                .iter()
                .copied()
                .filter(|sourced| !matches!(sourced.observation.reading, Reading::LeftOut(_))),
            notes,
        )?;
        let summed = sums[0].clone();
        let rows = [given, assemble::rows(sums, notes)?].concat();
        let narrowest = common_bands(&rows);
        let bands = match self.choices {
            Choices { ages, .. } if !ages.is_empty() => ages.clone(),
            Choices { is_for_adults: true, .. } => adult_bands(&narrowest),
            _ => narrowest.clone(),
        };
        let read = regroup(&rows, &bands, notes)?;
        let whole = regroup(&rows, &narrowest, &mut Notes::default()).ok();
        let read = known(read, notes)?;
        self.found.totals =
            Tallies { observations: &observations, summed: &summed, whole: whole.as_deref(), read: &read }
                .totals(&periods);
        self.found.totals.iter().for_each(|total| total.note(notes));
        // A survey of a nearby year may stand in for a model's year, but must not rename it.
        let has_counts = summed.iter().any(|row| row.key.parameter.kind().is_count());
        let year = |&(period, year): &(Period, Option<i32>)| {
            Some(Row::new(
                Key::of(Parameter::Year).period(period),
                Scope::ALL,
                year?.into(),
                Basis::User,
                "Chosen on import",
            ))
        };
        Ok(periods.iter().filter(|_| has_counts).filter_map(year).chain(read).collect())
    }
}

fn sourced<'a>(observed: &'a [Observed], periods: &[(Period, Option<i32>)]) -> Vec<Sourced<'a>> {
    let mut all = Vec::new();
    for (sheet, observations) in observed {
        for observation in observations {
            let periods =
                periods.iter().filter(|(_, year)| observation.year.is_none() || observation.year == *year);
            all.extend(periods.map(|&(period, _)| Sourced {
                observation,
                period,
                file: &sheet.name,
                line: sheet.frame.line(observation.position),
            }));
        }
    }
    all
}

fn remark_on_gaps(
    observed: &[Observed],
    observations: &[Sourced],
    periods: &[(Period, Option<i32>)],
    notes: &mut Notes,
) {
    for (sheet, _) in observed {
        let has = |period| {
            observations.iter().any(|sourced| sourced.period == period && sourced.file == sheet.name)
        };
        for year in periods.iter().filter(|(period, _)| !has(*period)).filter_map(|(_, year)| *year) {
            notes.warn(format!("{} has nothing for {year}.", sheet.name));
        }
    }
}

/// Suppressed cells are unknown, not zero: their rows are left out, and named.
fn known(rows: Vec<Row>, notes: &mut Notes) -> Result<Vec<Row>, Problem> {
    let (unknown, known): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.value.is_nan());
    let mut by_key: BTreeMap<&Key, Vec<&Scope>> = BTreeMap::new();
    unknown.iter().for_each(|row| by_key.entry(&row.key).or_default().push(&row.scope));
    for (key, scopes) in by_key {
        notes.warn(Wording::by(|diction| {
            format!(
                "{} is unknown for {}, where cells are suppressed or missing, so those rows are left out. \
             Download coarser groups, or assume a number for suppressed deaths.",
                key.said(diction),
                list(&scopes)
            )
        }));
    }
    if known.iter().all(|row| row.key.parameter == Parameter::Year) {
        return Err(Problem::new(
            "no value is known for the chosen years and ages",
            "Choose others, or download coarser groups so that no cell is suppressed.",
        ));
    }
    Ok(known)
}
