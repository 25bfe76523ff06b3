//! Tables as CSV, with users' text guarded against being run as a formula.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::{Period, Row};

pub const COLUMNS: [&str; 16] = [
    "parameter",
    "item",
    "treatment",
    "other",
    "period",
    "sex",
    "age",
    "stratum",
    "value",
    "low",
    "high",
    "se",
    "n",
    "basis",
    "source",
    "evidence",
];

/// The columns that hold numbers.
pub const NUMBERS: [&str; 5] = ["value", "low", "high", "se", "n"];

/// One cell of an exported table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Field {
    Text(String),
    Number(f64),
}

impl From<&str> for Field {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Field {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<Option<f64>> for Field {
    fn from(number: Option<f64>) -> Self {
        // Adding zero turns -0 into 0.
        number
            .filter(|number| number.is_finite())
            .map_or(Self::Text(String::new()), |number| Self::Number(number + 0.0))
    }
}

/// A row's cells, in the order of [`COLUMNS`].
pub fn fields(row: &Row) -> Vec<Field> {
    let names = row.key.names().map(|name| name.as_str().into());
    let period = row.key.period.map_or("", Period::name).into();
    let (low, high) = row.spread.limits.unzip();
    let numbers = [Some(row.value), low, high, row.spread.se, row.spread.n].map(Field::from);
    let keys = [row.key.parameter.name().into()]
        .into_iter()
        .chain(names)
        .chain([period])
        .chain(row.scope.fields().map(Field::from));
    keys.chain(numbers)
        .chain([row.basis.name(), &row.source, row.evidence.as_str()].map(Field::from))
        .collect()
}

pub fn write_rows<'a>(rows: impl IntoIterator<Item = &'a Row>) -> String {
    write_csv(&COLUMNS, rows.into_iter().map(fields))
}

/// The same table without the columns that no row uses, which keeps links short.
pub fn write_filled_columns(rows: &[Row]) -> String {
    let records: Vec<_> = rows.iter().map(fields).collect();
    let is_used = |column: usize, field: &Field| {
        *field != Field::from(if COLUMNS[column] == "basis" { "user" } else { "" })
    };
    let is_kept = |&column: &usize| {
        ["parameter", "value"].contains(&COLUMNS[column])
            || records.iter().any(|record| is_used(column, &record[column]))
    };
    let kept: Vec<usize> = (0..COLUMNS.len()).filter(is_kept).collect();
    let header: Vec<_> = kept.iter().map(|&column| COLUMNS[column]).collect();
    write_csv(
        &header,
        records.iter().map(|record| kept.iter().map(|&column| record[column].clone()).collect()),
    )
}

pub fn write_csv(header: &[impl AsRef<str>], rows: impl IntoIterator<Item = Vec<Field>>) -> String {
    let mut csv = String::new();
    let header = header.iter().map(|title| title.as_ref().into()).collect();
    for row in [header].into_iter().chain(rows) {
        let texts: Vec<_> = row.iter().map(Field::written).collect();
        csv += &(texts.join(",") + "\n");
    }
    csv
}

impl Field {
    fn written(&self) -> String {
        match self {
            Self::Number(number) => number.to_string(),
            Self::Text(text) if text.contains(BREAKS) || text.contains([',', '"']) => {
                format!("\"{}\"", guard_text(text).replace('"', "\"\""))
            }
            Self::Text(text) => guard_text(text),
        }
    }
}

/// A spreadsheet that splits at semicolons or tabs ignores the quotation marks of a comma's field.
const BREAKS: [char; 4] = [';', '\t', '\n', '\r'];

fn could_run(text: &str) -> bool {
    text.trim_start_matches(['\'', '"']).starts_with(['=', '+', '-', '@', '\t', '\r'])
}

/// A leading apostrophe makes a spreadsheet take a cell as text. Every piece that could become a cell gets one.
fn guard_text(text: &str) -> String {
    text.split_inclusive(BREAKS).flat_map(|piece| [if could_run(piece) { "'" } else { "" }, piece]).collect()
}

pub fn unguard_text(text: &str) -> Cow<'_, str> {
    if !text.contains('\'') {
        return text.into();
    }
    text.split_inclusive(BREAKS)
        .map(|piece| piece.strip_prefix('\'').filter(|rest| could_run(rest)).unwrap_or(piece))
        .collect()
}
