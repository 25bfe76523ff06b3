//! The first stage: files to sheets.

use std::borrow::Cow;

use super::causes::Cause;
use super::choices::{Choices, Mapping};
use super::findings::Import;
use super::frame::{self, Frame};
use super::place::{Level, Wanted, is_same};
use super::select::is_meant;
use super::sheet::Sheet;
use super::{heading, publishers, unfold};
use crate::import::cells::{self, Sieve};
use crate::import::grid::Grid;
use crate::import::table;
use crate::import::words::narrowed;
use crate::params::{Row, fold};
use crate::problem::{Problem, ProblemKind, Problems, suggest};

/// Given as what a label means, this leaves out its rows.
const IGNORE: &str = "ignore";

pub struct Opened {
    /// Each download's place among the files, and its grids.
    downloads: Vec<(usize, Vec<Grid>)>,
    /// The rows of any parameter tables, which need no importing, each with its file.
    pub given: Vec<(usize, Row)>,
    pub place: Option<Wanted>,
    /// The user's labels that some cell has.
    relabelled: Vec<String>,
}

pub fn open(
    files: &[(String, Vec<u8>)],
    choices: &Choices,
    found: &mut Import,
    problems: &mut Problems,
) -> Opened {
    let place = choices.place.as_deref().map(Wanted::new);
    let of_the_model = choices.destination.as_ref().map(|model| Wanted::new(&model.place));
    let mut opened = Opened { downloads: Vec::new(), given: Vec::new(), place, relabelled: Vec::new() };
    for (file, (name, bytes)) in files.iter().enumerate() {
        let mapping = choices.mapping(name);
        let read = {
            let keeps = who_lines(&mapping, opened.place.as_ref().or(of_the_model.as_ref()));
            cells::read(
                name,
                bytes,
                Some(&Sieve { heading: publishers::WHO_DEATHS, keeps: &keeps }),
                &mut found.notes,
            )
        };
        match read {
            Err(problem) if problem.is(&ProblemKind::NoTable) && files.len() > 1 => {
                found.notes.warn(format!("{name} is not a table, so it was left out."))
            }
            Err(problem) => problems.push(problem),
            Ok(grids) if grids.len() == 1 && grids[0].texts(0).eq(publishers::WHO_CODE_LIST) => {
                opened.take_codes(&grids[0], found)
            }
            Ok(grids) if grids.iter().any(|grid| table::header_row(grid).is_some()) => {
                let read = table::read_grids(name, &grids, choices.decimal);
                opened.given.extend(read.layer.rows.into_iter().map(|row| (file, row)));
                problems.append(read.problems);
                found.notes.append(read.notes);
            }
            Ok(grids) => match grids.into_iter().map(|grid| opened.relabel(grid, &mapping)).collect() {
                Ok(grids) => opened.downloads.push((file, grids)),
                Err(problem) => problems.push(problem.in_file(name)),
            },
        }
    }
    opened
}

/// WHO's raw files have every cause in every country. All countries' coronary deaths are kept, and the chosen one's others.
fn who_lines(mapping: &Mapping, place: Option<&Wanted>) -> impl Fn(&str) -> bool {
    let chosen = |column: &'static str| {
        mapping.filters.iter().filter(move |(name, _)| fold(name) == column).map(|(_, value)| value)
    };
    let causes: Vec<_> = chosen("cause").map(|value| Cause::new(value, "", true)).collect();
    let places: Vec<_> = chosen("country").map(|value| Wanted::new(value)).chain(place.cloned()).collect();
    let known = std::cell::RefCell::new(std::collections::HashMap::<String, bool>::new());
    move |line| {
        let mut cells = line.split(',').map(|cell| cell.trim_matches([' ', '"']));
        let (Some(country), Some(list), Some(code)) = (cells.next(), cells.nth(3), cells.next()) else {
            return true;
        };
        let mut known = known.borrow_mut();
        let is_of_place = *known
            .entry(country.to_owned())
            .or_insert_with(|| places.iter().any(|place| place.is_at(Level::Country, country)));
        is_of_place
            || *known.entry(format!("{list},{code}")).or_insert_with(|| {
                let cause = Cause::of_who(code, list);
                cause.is_coronary() || causes.iter().any(|value| is_meant(value, code, &cause))
            })
    }
}

impl Opened {
    fn take_codes(&mut self, list: &Grid, found: &mut Import) {
        for [code, name] in (1..list.len()).map(|row| [0, 1].map(|column| list.cell(row, column).text)) {
            found.places.insert(name.to_owned());
            self.place
                .iter_mut()
                .filter(|place| is_same(&place.name, name))
                .for_each(|place| place.codes.push(code.to_owned()));
        }
    }

    /// With the user's words for its labels, and no signs of full width.
    fn relabel(&mut self, grid: Grid, mapping: &Mapping) -> Result<Grid, Problem> {
        if mapping.labels.is_empty() && grid.is_ascii() {
            return Ok(grid);
        }
        let labels: Vec<_> =
            mapping.labels.iter().map(|(label, meaning)| (fold(&narrowed(label)), label, meaning)).collect();
        let used = std::cell::RefCell::new(std::collections::BTreeSet::new());
        let relabelled = grid.rewritten(|text| {
            let text = narrowed(text);
            let folded = if labels.is_empty() { String::new() } else { fold(&text) };
            let Some((_, label, meaning)) = labels.iter().rfind(|(own, ..)| *own == folded) else {
                return Some(text);
            };
            used.borrow_mut().insert(*label);
            (!meaning.eq_ignore_ascii_case(IGNORE)).then(|| Cow::Owned(meaning.to_string()))
        });
        self.relabelled.extend(used.into_inner().into_iter().cloned());
        relabelled
    }

    pub fn sheets(&self, choices: &Choices, found: &mut Import, problems: &mut Problems) -> Vec<Sheet<'_>> {
        let (mut sheets, mut tableless) = (Vec::new(), Vec::new());
        for (file, grids) in &self.downloads {
            let of_file = self.sheets_of(*file, grids, choices, found);
            of_file.iter().for_each(|sheet| found.describe(sheet));
            if of_file.is_empty() {
                let table = grids.iter().find(|grid| heading::is_like_a_table(grid));
                table.or(grids.first()).into_iter().for_each(|grid| found.show(*file, grid));
                tableless.push((found.files[*file].name.clone(), table.is_some()));
            }
            sheets.extend(of_file);
        }
        for (name, has_numbers) in tableless {
            if has_numbers || (sheets.is_empty() && self.given.is_empty()) {
                let problem = Problem::new(
                    "no row of headings was found above any numbers",
                    "Say which lines the headings are on, or 0 if there are none.",
                );
                problems.push(problem.with_flag("--header LINE").in_file(&name));
            } else {
                found.notes.remark(format!("{name} holds no table, so it was left out."));
            }
        }
        sheets
    }

    fn sheets_of<'g>(
        &self,
        file: usize,
        grids: &'g [Grid],
        choices: &Choices,
        found: &mut Import,
    ) -> Vec<Sheet<'g>> {
        let name = found.files[file].name.clone();
        let mapping = choices.mapping(&name);
        let tables = |headings: &dyn Fn(&Grid) -> Option<std::ops::Range<usize>>| -> Vec<Vec<Frame<'g>>> {
            grids
                .iter()
                .map(|grid| frame::frames(grid, headings(grid)))
                .filter(|frames| !frames.is_empty())
                .collect()
        };
        let known = tables(&|grid| heading::chosen(grid, &mapping).or_else(|| heading::find(grid, 0)));
        let mut tables = if known.is_empty() { tables(&heading::by_shape) } else { known };
        let has_several = tables.len() > 1;
        found.sheets.extend(tables.iter().filter(|_| has_several).map(|frames| frames[0].grid.sheet.clone()));
        let is_chosen =
            |grid: &Grid| choices.sheets.iter().any(|sheet| sheet.eq_ignore_ascii_case(&grid.sheet));
        let is_the_place = |grid: &Grid| self.place.as_ref().is_some_and(|place| place.is(&grid.sheet));
        if let Some(is_kept) = [&is_chosen as &dyn Fn(&Grid) -> bool, &is_the_place]
            .into_iter()
            .find(|test| grids.iter().any(test))
        {
            tables.retain(|frames| is_kept(frames[0].grid));
        }
        let sheet = |mut frame: Frame<'g>| {
            unfold::unfold(&mut frame, &mapping, self.place.as_ref());
            let name = if has_several { format!("{name} [{}]", frame.grid.sheet) } else { name.clone() };
            Sheet::new(file, name, frame, mapping.clone())
        };
        tables.into_iter().flatten().map(sheet).collect()
    }

    /// A choice that names nothing in the files is a slip, and is never passed over.
    pub fn check_names(&self, sheets: &[Sheet], choices: &Choices, found: &Import) -> Result<(), Problems> {
        let mut problems = Problems::default();
        let headings = || found.files.iter().flat_map(|file| &file.columns).map(|column| &column.heading);
        for name in choices
            .for_all_files
            .columns()
            .filter(|name| sheets.iter().all(|sheet| sheet.named(name).is_none()))
        {
            problems.push(Problem::new(format!("no file has a column {name}"), suggest(name, headings())));
        }
        for (label, _) in
            choices.for_all_files.labels.iter().filter(|(label, _)| !self.relabelled.contains(label))
        {
            problems.push(Problem::new(
                format!("no file has a cell that reads {label}"),
                "Write it as the file does.",
            ));
        }
        let has_sheet =
            |name: &String| sheets.iter().any(|sheet| sheet.frame.grid.sheet.eq_ignore_ascii_case(name));
        for name in choices.sheets.iter().filter(|name| !has_sheet(name)) {
            problems.push(Problem::new(
                format!("no file has a table on a sheet called {name}"),
                suggest(name, &found.sheets),
            ));
        }
        problems.or(())
    }
}
