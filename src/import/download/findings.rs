//! What an import found, even where it is refused.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::choices::{Choices, HeadingLines};
use super::column::Column;
use super::control::ControlTotal;
use super::place::{Level, Whereabouts};
use super::plausibility::Misgiving;
use super::roles::Role;
use super::row_keys::RowKeys;
use super::sheet::Sheet;
use crate::import::grid::Grid;
use crate::import::read_own_layer;
use crate::params::Row;
use crate::problem::{Notes, Problems};

const MOST_VALUES_SHOWN: usize = 5000;
const MOST_UNREAD: usize = 30;
/// The rows and columns of a sheet that are shown.
const GLIMPSE: (usize, usize) = (30, 20);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnSummary {
    pub heading: String,
    pub role: Role,
    pub values: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FileSummary {
    pub name: String,
    /// Its first lines as they stand, each with its number.
    pub glimpse: Vec<(u32, Vec<String>)>,
    pub headings: Option<HeadingLines>,
    pub columns: Vec<ColumnSummary>,
    /// Sexes and ages that could not be read.
    pub unread: Vec<String>,
    /// The warnings that hold for any result that is drawn from its numbers.
    pub caveats: Vec<String>,
    /// Which rows of the table are its.
    pub rows: Vec<usize>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    /// Those that it was read with.
    pub choices: Choices,
    pub files: Vec<FileSummary>,
    /// The sheets that hold a table, in files that have several.
    pub sheets: Vec<String>,
    /// Every place that the files name, and the one that was read.
    pub places: BTreeSet<String>,
    pub place: Option<Whereabouts>,
    pub years: BTreeSet<i32>,
    /// The start and end years that were read.
    pub taken: [Option<i32>; 2],
    /// The first and last of some strata that have an order.
    pub strata_ends: Option<[String; 2]>,
    pub totals: Vec<ControlTotal>,
    pub notes: Notes,
    pub misgivings: Vec<Misgiving>,
    pub problems: Problems,
    /// A parameter table as CSV; empty if there are problems.
    pub table: String,
    /// Only the command line asks, so it is never sent to the page.
    #[serde(skip)]
    pub used: UsedChoices,
}

/// Whether the table would be another without each of these choices.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct UsedChoices {
    pub ages: bool,
    pub suppressed: bool,
}

impl Import {
    pub(super) fn of<'a>(names: impl Iterator<Item = &'a String>, choices: &Choices) -> Self {
        let files = names.map(|name| FileSummary { name: name.clone(), ..FileSummary::default() });
        Self { choices: choices.clone(), files: files.collect(), ..Self::default() }
    }

    /// Its lines would be those of the converted table, and mean nothing to the user.
    pub fn rows(&self) -> Vec<Row> {
        let rows = read_own_layer("", &self.table).map(|layer| layer.rows).unwrap_or_default();
        rows.into_iter().map(|row| Row { line: 0, ..row }).collect()
    }

    pub(super) fn take_notes(&mut self, file: usize, notes: Notes) {
        let warnings = notes.iter().filter(|note| note.is_warning()).map(|note| note.in_words().to_owned());
        self.files[file].caveats.extend(warnings);
        self.notes.append(notes);
    }

    pub(super) fn show(&mut self, file: usize, grid: &Grid) {
        let shortened = |text: &str| text.chars().take(60).collect();
        let line = |row| (grid.line(row), grid.texts(row).take(GLIMPSE.1).map(shortened).collect());
        self.files[file].glimpse = (0..grid.len().min(GLIMPSE.0)).map(line).collect();
    }

    /// Lists a sheet's columns. Of the many alike in a wide table, the first stands for all.
    pub(super) fn describe(&mut self, sheet: &Sheet) {
        let (grid, rows) = (sheet.frame.grid, &sheet.frame.heading_rows);
        if self.files[sheet.file].columns.is_empty() {
            self.show(sheet.file, grid);
            self.files[sheet.file].headings =
                (!rows.is_empty()).then(|| HeadingLines(grid.line(rows.start), grid.line(rows.end - 1)));
        }
        let (file, keys) = (&mut self.files[sheet.file], RowKeys::of(sheet));
        for label in [keys.sexes.unread(sheet), keys.ages.unread(sheet)].concat() {
            if file.unread.len() < MOST_UNREAD && !file.unread.iter().any(|known| known == label) {
                file.unread.push(label.to_owned());
            }
        }
        for (at, (column, labels)) in sheet.columns.iter().zip(&sheet.labels).enumerate() {
            let is_alike = |earlier: &Column| {
                !earlier.keys.is_empty()
                    && !column.keys.is_empty()
                    && earlier.role == column.role
                    && column.is_value()
            };
            let examples = (0..sheet.frame.rows.len().min(3))
                .filter_map(|position| Some(sheet.frame.cell(position, column.index?).text));
            let values: Vec<&str> = if labels.values.is_empty() {
                examples.collect()
            } else {
                labels.values.iter().map(|(text, _)| text.as_str()).collect()
            };
            let values: Vec<String> = values
                .into_iter()
                .filter(|text| !text.is_empty())
                .take(MOST_VALUES_SHOWN)
                .map(Into::into)
                .collect();
            if column.role == Role::Place {
                let level = Level::of(&column.heading);
                let name = |label: &String| {
                    level.territory(label).map_or(label.as_str(), |known| known.name).to_owned()
                };
                self.places.extend(values.iter().map(name));
            }
            match file.columns.iter_mut().find(|listed| listed.heading == column.heading) {
                Some(listed) => listed.values.extend(
                    values.into_iter().filter(|value| !listed.values.contains(value)).collect::<Vec<_>>(),
                ),
                None if sheet.columns[..at].iter().any(is_alike) => {}
                None => file.columns.push(ColumnSummary {
                    heading: column.heading.clone(),
                    role: column.role.clone(),
                    values,
                }),
            }
        }
    }
}
