//! The result table in each format.

use serde_json::Value;

use super::arguments::Format;
use crate::params::Field;
use crate::report::format::plain;
use crate::study::Results;

pub fn render(results: &Results, format: Format) -> String {
    match format {
        Format::Csv => results.to_csv(),
        Format::Json => json(results),
        Format::Table => aligned(results),
    }
}

/// An array with an object for each row. A blank key is "", and a blank number is null.
fn json(results: &Results) -> String {
    let header = results.header();
    let member = |(name, field): (&&str, Field)| {
        let value = match field {
            Field::Number(number) => Value::from(number),
            Field::Text(_) if ["value", "low", "high", "year"].contains(name) => Value::Null,
            Field::Text(text) => Value::from(text),
        };
        format!("\"{name}\":{value}")
    };
    let objects: Vec<_> = results
        .records()
        .map(|record| format!("{{{}}}", header.iter().zip(record).map(member).collect::<Vec<_>>().join(",")))
        .collect();
    format!("[\n{}\n]\n", objects.join(",\n"))
}

fn aligned(results: &Results) -> String {
    let header = results.header();
    let text = |(name, field): (&&str, Field)| match field {
        Field::Number(year) if *name == "year" => year.to_string(),
        Field::Number(number) => plain(number).replace('−', "-"),
        Field::Text(text) => text.replace(char::is_control, " "),
    };
    let rows: Vec<Vec<String>> =
        results.records().map(|record| header.iter().zip(record).map(text).collect()).collect();
    let width = |column: usize| {
        rows.iter()
            .map(|row| row[column].chars().count())
            .max()
            .filter(|width| *width > 0)
            .map(|width| (column, width.max(header[column].len()).min(60)))
    };
    let columns: Vec<_> = (0..header.len()).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let cell = |&(column, width): &(usize, usize)| {
            if column < 6 { format!("{:<width$}", row[column]) } else { format!("{:>width$}", row[column]) }
        };
        columns.iter().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
    };
    [header.iter().map(|name| (*name).to_owned()).collect()].iter().chain(&rows).map(line).collect()
}
