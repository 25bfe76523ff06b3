//! The result table in each format. A large one comes in parts.

use std::sync::Arc;

use crate::params::{Field, write_csv};
use crate::report::panels::Panel;
use crate::report::result_table::ResultRow;
use crate::report::table::Table;

pub struct Instalment {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Field>>,
    pub is_first: bool,
    pub is_last: bool,
}

impl Instalment {
    pub fn csv(self) -> String {
        let mut csv = write_csv(&self.header, self.rows);
        csv.split_off(if self.is_first { 0 } else { write_csv(&self.header, []).len() })
    }

    /// An array with an object for each row.
    pub fn json(self) -> String {
        let header: Arc<[String]> = self.header.into();
        let object = |fields| {
            serde_json::to_string(&ResultRow { header: header.clone(), fields })
                .expect("a row holds only text and numbers")
        };
        let objects: Vec<_> = self.rows.into_iter().map(object).collect();
        format!(
            "{}\n{}{}",
            if self.is_first { "[" } else { "," },
            objects.join(",\n"),
            if self.is_last { "\n]\n" } else { "" }
        )
    }
}

/// Each panel's table under a comment that names it, which is how the manual marks their places.
pub fn markdown(panels: &[Panel]) -> String {
    let row = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let of_panel = |Panel { id, subtitle, table, .. }: &Panel| {
        let rules =
            table.numeric_columns().into_iter().map(|is_numeric| if is_numeric { "---:" } else { "---" });
        let head =
            row(table.header.clone()) + &row(["---"].into_iter().chain(rules).map(Into::into).collect());
        let lines = table.lines.iter().map(|line| {
            row([line.label.clone()].into_iter().chain(line.cells.iter().map(|cell| cell.text())).collect())
        });
        format!("<!-- {id} -->\n{subtitle}\n\n{head}{}<!-- end -->\n\n", lines.collect::<String>())
    };
    panels.iter().map(of_panel).collect()
}

/// Columns that say nothing are left out.
pub fn aligned(table: &Table) -> String {
    const WIDEST: usize = 80;
    let clean = |text: &str| text.replace('−', "-").replace(char::is_control, " ");
    let rows: Vec<Vec<_>> = table
        .lines
        .iter()
        .map(|line| {
            [clean(&line.label)]
                .into_iter()
                .chain(line.cells.iter().map(|cell| clean(&cell.text())))
                .collect()
        })
        .collect();
    let is_used = |&column: &usize| rows.iter().any(|row| !matches!(row[column].as_str(), "" | "Everyone"));
    let all = || [&table.header].into_iter().chain(&rows);
    let width =
        |column: usize| (column, all().map(|row| row[column].chars().count()).max().unwrap_or(0).min(WIDEST));
    let columns: Vec<_> = (0..table.header.len()).filter(is_used).map(width).collect();
    let line = |row: &Vec<String>| {
        columns
            .iter()
            .map(|&(column, width)| format!("{:<width$}", row[column]))
            .collect::<Vec<_>>()
            .join("  ")
            .trim_end()
            .to_owned()
            + "\n"
    };
    all().map(line).collect()
}
