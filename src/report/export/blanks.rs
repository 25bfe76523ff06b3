//! A template of what a model lacks: words and units first, and the keys that lead back to the table last.

use crate::params::{COLUMNS, Field, Inputs, Key, Row, Scope, fields, write_csv};

const KEPT: [&str; 12] = [
    "value",
    "low",
    "high",
    "source",
    "parameter",
    "item",
    "treatment",
    "period",
    "sex",
    "age",
    "stratum",
    "basis",
];

fn what(inputs: &Inputs, row: &Row) -> String {
    let year = row.key.period.and_then(|period| inputs.year(period));
    let label = match year {
        Some(year) => format!("{}, in {year}", Key { period: None, ..row.key.clone() }.label()),
        None => row.key.label(),
    };
    if row.scope == Scope::ALL { label } else { format!("{label}: {}", row.scope) }
}

pub fn blanks<'a>(inputs: &Inputs, rows: impl Iterator<Item = &'a Row>) -> String {
    let record = |row: &Row| {
        let all: Vec<_> = COLUMNS.into_iter().zip(fields(row)).collect();
        let kept = KEPT
            .iter()
            .filter_map(|name| all.iter().find(|(own, _)| own == name).map(|(_, field)| field.clone()));
        let unit = if row.key.unit() == "proportion" { "a share, such as 0.25" } else { row.key.unit() };
        [Field::from(what(inputs, row)), unit.into()].into_iter().chain(kept).collect()
    };
    write_csv(&[&["what", "unit"][..], &KEPT].concat(), rows.map(record))
}
