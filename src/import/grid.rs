//! A sheet of cells, packed so that a large download takes little more memory than its text.

use std::borrow::Cow;

use super::limits::{MOST_BYTES, MOST_CELLS, too_large, too_many_cells};
use crate::problem::Problem;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Stored {
    #[default]
    Text,
    /// A workbook's number, written with a decimal point whatever the user's locale.
    Number,
    /// A workbook's number that is shown as a percentage: 0.28 for 28%.
    Percent,
    Date,
    /// A formula whose value the workbook does not hold.
    Uncalculated,
    /// A number from a merged cell that starts in a row above.
    Merged,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct RawCell<'a> {
    pub text: &'a str,
    pub stored: Stored,
}

#[derive(Default)]
pub struct Grid {
    pub sheet: String,
    /// `None` for a workbook.
    pub separator: Option<u8>,
    text: String,
    ends: Vec<u32>,
    stored: Vec<Stored>,
    /// Each row's first cell, and its line in the file.
    rows: Vec<(u32, u32)>,
}

impl Grid {
    pub fn start_row(&mut self, line: u32) {
        if self.rows.last().is_some_and(|&(first, _)| first as usize == self.ends.len()) {
            self.rows.pop();
        }
        self.rows.push((self.ends.len() as u32, line));
    }

    /// Sets a cell of the last row. Columns must come in rising order.
    pub fn set(&mut self, column: usize, text: &str, stored: Stored) -> Result<(), Problem> {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
        let index = self.rows.last().map_or(0, |&(first, _)| first as usize).saturating_add(column);
        if text.is_empty() || index < self.ends.len() {
            return Ok(());
        }
        // A workbook can hold far more than its size, through repeated strings and distant cells.
        if index > MOST_CELLS {
            return Err(too_many_cells());
        } else if self.text.len() + text.len() > MOST_BYTES {
            return Err(too_large());
        }
        self.ends.resize(index, self.text.len() as u32);
        self.stored.resize(index, Stored::Text);
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        self.stored.push(stored);
        Ok(())
    }

    /// The same cells with other texts. A row is left out if `text_of` gives nothing for one of its cells.
    pub fn rewritten<'a>(
        &'a self,
        text_of: impl Fn(&'a str) -> Option<Cow<'a, str>>,
    ) -> Result<Self, Problem> {
        let mut grid = Self { sheet: self.sheet.clone(), separator: self.separator, ..Self::default() };
        for row in 0..self.len() {
            let Some(texts) = self.texts(row).map(&text_of).collect::<Option<Vec<_>>>() else { continue };
            grid.start_row(self.line(row));
            for (column, text) in texts.iter().enumerate() {
                let cell = self.cell(row, column);
                grid.set(column, text, if cell.text == text { cell.stored } else { Stored::Text })?;
            }
        }
        Ok(grid)
    }

    pub fn is_ascii(&self) -> bool {
        self.text.is_ascii()
    }

    /// The number of rows. Empty ones are not kept.
    pub fn len(&self) -> usize {
        self.rows.len()
            - usize::from(self.rows.last().is_some_and(|&(first, _)| first as usize == self.ends.len()))
    }

    /// The number of cells, blank ones included.
    pub fn size(&self) -> usize {
        self.ends.len()
    }

    pub fn line(&self, row: usize) -> u32 {
        self.rows[row].1
    }

    /// The number of cells up to a row's last filled one. A row beyond the last has none.
    pub fn width(&self, row: usize) -> usize {
        let start = |row: usize| self.rows.get(row).map_or(self.ends.len(), |&(start, _)| start as usize);
        start(row + 1) - start(row)
    }

    pub fn cell(&self, row: usize, column: usize) -> RawCell<'_> {
        if column >= self.width(row) {
            return RawCell::default();
        }
        let index = self.rows[row].0 as usize + column;
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        RawCell { text: &self.text[start as usize..self.ends[index] as usize], stored: self.stored[index] }
    }

    pub fn texts(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.width(row)).map(move |column| self.cell(row, column).text)
    }

    pub fn filled(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        self.texts(row).filter(|text| !text.is_empty())
    }
}
