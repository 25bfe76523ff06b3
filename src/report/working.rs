//! The working behind a figure: its formula, the numbers put into it cell by cell, and their sources.

use serde::{Deserialize, Serialize};

use super::formulas;
use super::provenance::input_table;
use super::table::{Cell, Table};
use crate::study::{Figure, Study};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Working {
    pub title: String,
    pub formula: String,
    pub notes: Vec<String>,
    pub steps: Table,
    pub inputs: Table,
}

impl Working {
    pub fn of(study: &Study, figure: &Figure) -> Self {
        let steps = study.steps(figure);
        let mut table = Table::new(["Cell"].iter().chain(&steps.headings));
        for step in &steps.steps {
            let names = step.names.iter().map(|name| Cell::Text(name.label()));
            let numbers = step
                .numbers
                .iter()
                .map(|number| if number.is_nan() { Cell::BLANK } else { Cell::Plain(*number) });
            table.line(step.cell, names.chain(numbers));
        }
        Self {
            title: figure.label(),
            formula: formulas::of(figure.measure, study.analysis, study.scenario.combination()).to_owned(),
            inputs: input_table(steps.inputs()),
            notes: steps.notes,
            steps: table,
        }
    }
}
