//! What an import found, even where it is refused.

use std::collections::BTreeSet;

use serde::{Deserialize, Serialize};

use super::columns::Column;
use super::control::ControlTotal;
use super::roles::Role;
use super::sheet::Sheet;
use crate::problem::{Notes, Problems};

const MOST_VALUES_SHOWN: usize = 5000;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ColumnSummary {
    pub heading: String,
    pub role: Role,
    pub values: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Import {
    pub files: Vec<String>,
    /// The sheets that hold a table, in files that have several.
    pub sheets: Vec<String>,
    pub columns: Vec<ColumnSummary>,
    /// Every place that the files name, and the one that was read.
    pub places: BTreeSet<String>,
    pub place: Option<String>,
    pub years: BTreeSet<i32>,
    /// The start and end years that were read.
    pub taken: [Option<i32>; 2],
    pub totals: Vec<ControlTotal>,
    pub notes: Notes,
    /// The warnings that hold for any result that is drawn from these numbers.
    pub caveats: Vec<String>,
    pub problems: Problems,
    /// A parameter table as CSV; empty if there are problems.
    pub table: String,
}

impl Import {
    /// Lists a sheet's columns. Of the many alike in a wide table, the first stands for all.
    pub(super) fn describe(&mut self, sheet: &Sheet) {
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
                self.places.extend(values.iter().cloned());
            }
            match self.columns.iter_mut().find(|listed| listed.heading == column.heading) {
                Some(listed) => listed.values.extend(
                    values.into_iter().filter(|value| !listed.values.contains(value)).collect::<Vec<_>>(),
                ),
                None if sheet.columns[..at].iter().any(is_alike) => {}
                None => self.columns.push(ColumnSummary {
                    heading: column.heading.clone(),
                    role: column.role.clone(),
                    values,
                }),
            }
        }
    }
}
