//! A table of text and numbers, which can be shown or exported.

use serde::{Deserialize, Serialize};

use super::format::{number, plain};
use crate::params::{Field, write_csv};
use crate::study::{Estimate, Scale};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Cell {
    Text(String),
    /// An input, or a step of the working.
    Plain(f64),
    Year(f64),
    /// A result that has no interval and no working of its own.
    Scaled(f64, Scale),
    Estimate(Estimate),
    /// One that has no working of its own.
    Ranged(Estimate),
}

impl Cell {
    pub const BLANK: Self = Self::Text(String::new());

    /// In words, where a ratio would mislead.
    pub fn cost_for_a_qaly(cost: f64, qalys: f64) -> Self {
        match () {
            () if qalys <= 0.0 => "Gains no health".into(),
            () if cost <= 0.0 => "Saves money".into(),
            () => Self::Scaled(cost / qalys, Scale::Money),
        }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Text(text) => text.clone(),
            Self::Plain(value) => plain(*value),
            Self::Year(year) => year.to_string(),
            Self::Scaled(value, scale) => number(*value, *scale),
            Self::Estimate(estimate) | Self::Ranged(estimate) => estimate.text(),
        }
    }

    fn field(&self) -> Field {
        match self {
            Self::Text(text) => text.as_str().into(),
            Self::Plain(value)
            | Self::Year(value)
            | Self::Scaled(value, _)
            | Self::Estimate(Estimate { value, .. })
            | Self::Ranged(Estimate { value, .. }) => Some(*value).into(),
        }
    }

    fn interval(&self) -> Option<(f64, f64)> {
        if let Self::Estimate(estimate) | Self::Ranged(estimate) = self { estimate.interval } else { None }
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Cell {
    fn from(value: f64) -> Self {
        Self::Plain(value)
    }
}

impl From<Option<Estimate>> for Cell {
    fn from(estimate: Option<Estimate>) -> Self {
        estimate.map_or(Self::BLANK, Self::Estimate)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Rank {
    Total,
    Item,
    /// A part of the line above it.
    Part,
}

impl Rank {
    pub fn class(self) -> &'static str {
        ["total", "line", "part"][self as usize]
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub rank: Rank,
    pub label: String,
    pub cells: Vec<Cell>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    /// The first heading is that of the labels.
    pub header: Vec<String>,
    pub lines: Vec<Line>,
    /// The number of lines that were cut from its end.
    pub omitted: usize,
}

impl Table {
    pub fn new<S: ToString>(header: impl IntoIterator<Item = S>) -> Self {
        Self { header: header.into_iter().map(|heading| heading.to_string()).collect(), ..Self::default() }
    }

    pub fn add<C: Into<Cell>>(
        &mut self,
        rank: Rank,
        label: impl ToString,
        cells: impl IntoIterator<Item = C>,
    ) {
        self.lines.push(Line {
            rank,
            label: label.to_string(),
            cells: cells.into_iter().map(Into::into).collect(),
        });
    }

    pub fn line<C: Into<Cell>>(&mut self, label: impl ToString, cells: impl IntoIterator<Item = C>) {
        self.add(Rank::Item, label, cells);
    }

    /// Keeps a table short enough to send to the page.
    pub fn shortened(mut self) -> Self {
        const MOST_LINES: usize = 2000;
        self.omitted = self.lines.len().saturating_sub(MOST_LINES);
        self.lines.truncate(MOST_LINES);
        self
    }

    /// Whether each column after the labels holds numbers.
    pub fn numeric_columns(&self) -> Vec<bool> {
        self.columns_with(|cell| !matches!(cell, Cell::Text(_)))
    }

    fn columns_with(&self, test: impl Fn(&Cell) -> bool) -> Vec<bool> {
        let has = |column| self.lines.iter().any(|line| line.cells.get(column).is_some_and(&test));
        (0..self.header.len().saturating_sub(1)).map(has).collect()
    }

    /// The headings and rows at full precision, with intervals in columns of their own.
    pub fn records(&self) -> (Vec<String>, Vec<Vec<Field>>) {
        let has_intervals = self.columns_with(|cell| cell.interval().is_some());
        let mut header: Vec<_> = self.header.iter().take(1).cloned().collect();
        for (heading, &has_interval) in self.header.iter().skip(1).zip(&has_intervals) {
            header.push(heading.clone());
            header.extend(
                ["low", "high"].iter().filter(|_| has_interval).map(|end| format!("{heading}, {end}")),
            );
        }
        let mut whole = "";
        let record = |line: &'_ Line, whole: &str| {
            let label =
                if line.rank == Rank::Part { format!("{whole}: {}", line.label) } else { line.label.clone() };
            let mut record = vec![Field::from(label)];
            for (cell, &has_interval) in line.cells.iter().zip(&has_intervals) {
                let (low, high) = cell.interval().unzip();
                record.push(cell.field());
                record.extend([low, high].into_iter().filter(|_| has_interval).map(Field::from));
            }
            record
        };
        let records = self.lines.iter().map(|line| {
            whole = if line.rank == Rank::Part { whole } else { &line.label };
            record(line, whole)
        });
        (header, records.collect())
    }

    pub fn to_csv(&self) -> String {
        let (header, records) = self.records();
        write_csv(&header, records)
    }
}
