//! The result table in each format. A large one comes in parts.

use serde_json::Value;

use super::arguments::Format;
use crate::params::{Field, write_csv};
use crate::report::format::plain;

pub struct Instalment {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Field>>,
    pub is_first: bool,
    pub is_last: bool,
}

impl Instalment {
    pub fn render(self, format: Format) -> String {
        match format {
            Format::Csv => self.csv(),
            Format::Json => self.json(),
            Format::Table => self.aligned(),
        }
    }

    fn csv(self) -> String {
        let mut csv = write_csv(&self.header, self.rows);
        csv.split_off(if self.is_first { 0 } else { write_csv(&self.header, []).len() })
    }

    /// An array with an object for each row. A blank key is "", and a blank number is null.
    fn json(self) -> String {
        let member = |(name, field): (&String, Field)| {
            let value = match field {
                Field::Number(number) => Value::from(number),
                Field::Text(_) if ["value", "low", "high", "year"].contains(&name.as_str()) => Value::Null,
                Field::Text(text) => Value::from(text),
            };
            format!("\"{name}\":{value}")
        };
        let object = |row: Vec<Field>| {
            format!("{{{}}}", self.header.iter().zip(row).map(member).collect::<Vec<_>>().join(","))
        };
        let objects: Vec<_> = self.rows.into_iter().map(object).collect();
        format!(
            "{}\n{}{}",
            if self.is_first { "[" } else { "," },
            objects.join(",\n"),
            if self.is_last { "\n]\n" } else { "" }
        )
    }

    fn aligned(self) -> String {
        let header = self.header;
        let text = |(name, field): (&String, Field)| match field {
            Field::Number(year) if name == "year" => year.to_string(),
            Field::Number(number) => plain(number).replace('−', "-"),
            Field::Text(text) => text.replace(char::is_control, " "),
        };
        let rows: Vec<Vec<String>> =
            self.rows.into_iter().map(|row| header.iter().zip(row).map(text).collect()).collect();
        let width = |column: usize| {
            let widest =
                rows.iter().map(|row| row[column].chars().count()).max().filter(|width| *width > 0)?;
            Some((column, widest.max(header[column].len()).min(60)))
        };
        let columns: Vec<_> = (0..header.len()).filter_map(width).collect();
        let line = |row: &Vec<String>| {
            let cell = |&(column, width): &(usize, usize)| {
                if column < 6 {
                    format!("{:<width$}", row[column])
                } else {
                    format!("{:>width$}", row[column])
                }
            };
            columns.iter().map(cell).collect::<Vec<_>>().join("  ").trim_end().to_owned() + "\n"
        };
        [&header].into_iter().chain(&rows).map(line).collect()
    }
}
