//! A table whose columns have their roles, and whose labels are listed.

use std::collections::HashMap;
use std::rc::Rc;

use super::causes::Cause;
use super::choices::Mapping;
use super::column::Column;
use super::columns;
use super::frame::{Frame, Record};
use super::publishers::Publisher;
use super::roles::Role;
use crate::import::grid::{RawCell, Stored};
use crate::import::number::is_number;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::fold;
use crate::problem::{Notes, Problem};

/// A column's distinct values, and which of them each row holds. Letter case and spacing make no difference.
#[derive(Default)]
pub struct Labels {
    pub values: Vec<(String, Stored)>,
    pub codes: Vec<u32>,
    /// For each value, in a column of causes.
    pub causes: Vec<Rc<Cause>>,
}

impl Labels {
    pub fn at(&self, position: usize) -> RawCell<'_> {
        let (text, stored) = &self.values[self.codes[position] as usize];
        RawCell { text, stored: *stored }
    }
}

pub struct Sheet<'a> {
    /// Which of the import's files it is in.
    pub file: usize,
    pub name: String,
    pub mapping: Mapping,
    pub frame: Frame<'a>,
    pub publisher: &'static Publisher,
    pub columns: Vec<Column>,
    /// For each column. Those of numbers have none.
    pub labels: Vec<Labels>,
    pub notes: Notes,
}

impl<'a> Sheet<'a> {
    pub fn new(file: usize, name: String, frame: Frame<'a>, mapping: Mapping) -> Self {
        let publisher =
            Publisher::of(&frame.headings.iter().map(|heading| heading.text.as_str()).collect::<Vec<_>>());
        let columns = columns::assign(&frame, publisher, &mapping);
        let mut sheet = Self {
            file,
            name,
            mapping,
            frame,
            publisher,
            columns,
            labels: Vec::new(),
            notes: Notes::default(),
        };
        for column in sheet.columns.clone() {
            let is_filtered = sheet.mapping.filters.iter().any(|(name, _)| column.answers_to(name));
            let labels =
                if column.role.is_label() || is_filtered { sheet.listed(&column) } else { Labels::default() };
            sheet.labels.push(labels);
        }
        sheet
    }

    pub fn with_role<'s>(&'s self, role: &'s Role) -> impl Iterator<Item = usize> + 's {
        (0..self.columns.len()).filter(move |&column| self.columns[column].role == *role)
    }

    /// The column that a choice means: by its heading, or else by its role.
    pub fn named(&self, name: &str) -> Option<usize> {
        let has_role =
            |column: &Column| column.role.is_label() && column.role.to_string().eq_ignore_ascii_case(name);
        self.columns
            .iter()
            .position(|column| column.answers_to(name))
            .or_else(|| self.columns.iter().position(has_role))
    }

    /// Whether it is a table that could be read at all.
    pub fn check(&self) -> Result<(), Problem> {
        let (frame, width) = (&self.frame, self.frame.width);
        let is_overlong = |&Record { row, .. }: &Record| {
            (width..frame.grid.width(row)).any(|column| is_number(frame.grid.cell(row, column)))
        };
        if let Some(position) = frame.rows.iter().position(is_overlong) {
            let remedy = if frame.grid.separator.is_some() {
                "Put quotation marks round any cell that holds the separator, such as 1,234."
            } else {
                "Give every column a heading."
            };
            return Err(Problem::new(
                "the row has more cells than the header",
                format!("{remedy} Or say which lines the headings are on."),
            )
            .with_flag("--header LINE")
            .at(&self.name, frame.line(position)));
        }
        let is_coded =
            |column: usize| self.labels[column].values.iter().all(|(text, _)| text.parse::<u32>().is_ok());
        let has_coded_ages = self
            .with_role(&Role::Age)
            .any(|column| is_coded(column) && Words::of(&self.columns[column].heading).has(&["id"]));
        if has_coded_ages
            || self.with_role(&Role::Measure).any(is_coded)
            || self.with_role(&Role::Unit).any(is_coded)
        {
            let cause =
                "the file has ID codes in place of names, and a code such as age 25 does not mean 25 years";
            return Err(Problem::new(cause, "Download it again with names.").in_file(&self.name));
        }
        if !self.columns.iter().any(Column::is_value) {
            let last = self
                .columns
                .iter()
                .rfind(|column| column.role == Role::Ignore && column.is_numeric)
                .map_or("NAME", |column| &column.heading);
            let problem = Problem::new(
                "no column of deaths, population or risk factor levels was recognised",
                "Say which column it is.",
            );
            return Err(problem
                .with_flag(format!("--column \"{last}=deaths\", or =population"))
                .in_file(&self.name));
        }
        Ok(())
    }

    fn is_total_row(&self, position: usize) -> bool {
        self.frame
            .grid
            .filled(self.frame.rows[position].row)
            .any(|text| text.len() < 12 && Words::of(text).is(lexicon::TOTAL_ROW))
    }

    /// In an outline, a label is written once and holds down to the next: it never follows itself, and seldom another.
    fn is_outline(&self, index: usize) -> bool {
        let texts =
            || (0..self.frame.rows.len()).map(|position| (position, self.frame.cell(position, index).text));
        if texts().all(|(_, text)| !text.is_empty()) || self.frame.cell(0, index).text.is_empty() {
            return false;
        }
        let texts: Vec<_> = texts()
            .filter(|&(position, text)| {
                !(labels::is_total(text) || text.is_empty() && self.is_total_row(position))
            })
            .map(|(_, text)| text)
            .collect();
        let followed = |by_blank: bool| {
            texts.windows(2).filter(|pair| !pair[0].is_empty() && pair[1].is_empty() == by_blank).count()
        };
        followed(true) > 4 * followed(false)
            && !texts.windows(2).any(|pair| !pair[0].is_empty() && pair[0] == pair[1])
    }

    fn listed(&mut self, column: &Column) -> Labels {
        let is_subdivision = self.publisher.subdivisions.iter().any(|name| column.answers_to(name));
        let is_outline = column.role.is_label()
            && !is_subdivision
            && column.index.is_some_and(|index| self.is_outline(index));
        let (mut labels, mut above) = (Labels::default(), RawCell::default());
        let (mut by_text, mut by_name) = (HashMap::new(), HashMap::new());
        for position in 0..self.frame.rows.len() {
            let outside = || RawCell { text: self.frame.fact(position, &column.role), stored: Stored::Text };
            let mut cell = column.index.map_or_else(outside, |index| self.frame.cell(position, index));
            if !cell.text.is_empty() {
                above = cell;
            } else if is_outline && !self.is_marked_total(position, column) {
                cell = above;
            }
            let beside = column.companion.map_or("", |companion| self.frame.cell(position, companion).text);
            labels.codes.push(*by_text.entry((cell.text, beside)).or_insert_with(|| {
                let cause = (column.role == Role::Cause).then(|| self.cause(column, cell.text, beside));
                *by_name.entry(fold(cause.as_ref().map_or(cell.text, |cause| &cause.name))).or_insert_with(
                    || {
                        labels.values.push((cell.text.to_owned(), cell.stored));
                        labels.causes.extend(cause.map(Rc::new));
                        labels.values.len() as u32 - 1
                    },
                )
            }));
        }
        if is_outline {
            self.notes.remark(format!(
                "{}: a blank {} was taken to repeat the one above it.",
                self.name, column.heading
            ));
        }
        labels
    }

    fn cause(&self, column: &Column, label: &str, beside: &str) -> Cause {
        match self.publisher.cause_list {
            Some(_) if column.companion.is_some() => Cause::of_who(label, beside),
            _ => Cause::new(label, beside, !Words::of(&column.heading).has(&["id"])),
        }
    }

    /// Whether a word such as "Total" stands to the left of a column.
    fn is_marked_total(&self, position: usize, column: &Column) -> bool {
        (0..column.index.unwrap_or(0))
            .any(|index| Words::of(self.frame.cell(position, index).text).is(lexicon::TOTAL_ROW))
    }
}
