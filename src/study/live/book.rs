//! Sheets whose rows are filled from the left, each step from the cells before it.

use super::formula::{CellName, Formula};
use crate::params::{COLUMNS, Inputs, Key, Series, Slot};

/// Excel takes no longer one.
const LONGEST_FORMULA: usize = 8000;
pub const INPUTS: &str = "Inputs";

#[derive(Clone)]
pub enum Content {
    Label(String),
    /// A setting, or what the projection gives.
    Number(f64),
    Live(Formula),
    /// A step that cannot be a formula, and why.
    Fixed(f64, &'static str),
}

impl From<Formula> for Content {
    fn from(formula: Formula) -> Self {
        match formula {
            _ if formula.is_a_number() => Self::Number(formula.value),
            _ if formula.text.len() > LONGEST_FORMULA => Self::Fixed(formula.value, "too long for a formula"),
            _ => Self::Live(formula),
        }
    }
}

pub struct LiveSheet {
    pub name: &'static str,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Content>>,
}

/// A sheet, and one of its rows below the headings.
#[derive(Clone, Copy)]
pub struct BookRow(usize, usize);

pub struct LiveBook<'a> {
    /// Resolved from the rows of the sheet of inputs, and from nothing else.
    pub inputs: &'a Inputs,
    pub sheets: Vec<LiveSheet>,
}

impl LiveBook<'_> {
    /// A new row, which starts with some labels under their headings.
    pub fn row(&mut self, name: &'static str, labels: &[(&str, &str)]) -> BookRow {
        let sheet = self.sheets.iter().position(|own| own.name == name).unwrap_or_else(|| {
            self.sheets.push(LiveSheet { name, headings: Vec::new(), rows: Vec::new() });
            self.sheets.len() - 1
        });
        self.sheets[sheet].rows.push(Vec::new());
        let row = BookRow(sheet, self.sheets[sheet].rows.len() - 1);
        labels
            .iter()
            .for_each(|(heading, label)| _ = self.put(row, heading, Content::Label((*label).to_owned())));
        row
    }

    /// A new row about one of the model's cells.
    pub fn row_for(&mut self, name: &'static str, cell: usize, labels: &[(&str, &str)]) -> BookRow {
        self.row(name, &[&[("For whom", self.inputs.cells[cell].to_string().as_str())], labels].concat())
    }

    /// Fills a row's next cell, and gives a reference to it. Every row of a sheet must take the same steps.
    pub fn put(
        &mut self,
        BookRow(sheet, row): BookRow,
        heading: &str,
        content: impl Into<Content>,
    ) -> Formula {
        let (sheet, content) = (&mut self.sheets[sheet], content.into());
        let value = match &content {
            Content::Label(_) => f64::NAN,
            Content::Number(value) | Content::Fixed(value, _) | Content::Live(Formula { value, .. }) => {
                *value
            }
        };
        let column = sheet.rows[row].len();
        sheet.rows[row].push(content);
        sheet.headings.extend((column == sheet.headings.len()).then(|| heading.to_owned()));
        debug_assert_eq!(sheet.headings[column], heading);
        Formula::cell(CellName { sheet: sheet.name, row: row + 1, column }, value)
    }

    /// A number that is no input, such as a benchmark, or something that follows from those.
    pub fn setting(&mut self, what: &str, content: impl Into<Formula>) -> Formula {
        let row = self.row("Settings", &[("What", what)]);
        self.put(row, "Its value", content.into())
    }

    pub fn slot(&self, slot: Slot) -> Formula {
        let (value, column) = (
            self.inputs.values[slot.index()],
            COLUMNS.iter().position(|name| *name == "value").unwrap_or_default(),
        );
        self.inputs.variable(slot).map_or(value.into(), |own| {
            Formula::cell(CellName { sheet: INPUTS, row: own.origin.1 + 1, column }, value)
        })
    }

    pub fn input(&self, series: &Series, cell: usize) -> Formula {
        self.slot(series[cell])
    }

    pub fn keyed(&self, key: &Key, cell: usize) -> Formula {
        self.input(&self.inputs.series(key), cell)
    }

    /// Copies an input into a row.
    pub fn show(&mut self, row: BookRow, heading: &str, series: &Series, cell: usize) -> Formula {
        self.put(row, heading, self.input(series, cell))
    }
}
