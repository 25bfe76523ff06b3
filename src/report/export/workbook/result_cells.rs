//! The sheet of results, and the way from a table or a chart to its cells.

use std::collections::HashMap;

use super::sheets::contents;
use crate::study::Results;
use crate::study::live::{CellName, Content, Formula, LiveSheet, Workings};

pub struct ResultCells {
    pub sheet: LiveSheet,
    /// By the figure's position.
    cells: HashMap<usize, Formula>,
}

impl ResultCells {
    pub fn new(results: &Results, workings: &Workings) -> Self {
        let (name, headings): (_, Vec<_>) =
            ("Results", results.header().into_iter().map(String::from).collect());
        let column = headings.iter().position(|own| own == "value").unwrap_or_default();
        let (mut rows, mut cells) = (Vec::new(), HashMap::new());
        for ((index, _), record) in results.figures().zip(results.records()) {
            let (mut row, value) = (contents(record), results.at(index).value);
            if value.is_finite() {
                row[column] = workings.figures[index].clone();
                cells.insert(
                    index,
                    Formula::cell(CellName { sheet: name, row: rows.len() + 1, column }, value),
                );
            }
            rows.push(row);
        }
        Self { sheet: LiveSheet { name, headings, rows }, cells }
    }

    /// A figure's cell, if it holds this value. A table may show a figure's mean, or its change of sign.
    pub fn showing(&self, figure: Option<usize>, value: f64) -> Content {
        let cell = figure.and_then(|figure| self.cells.get(&figure));
        let is_it = |sign: f64| {
            cell.filter(|cell| (sign * cell.value - value).abs() <= 1e-9 * value.abs())
                .map(|cell| cell * sign)
        };
        is_it(1.0).or(is_it(-1.0)).map_or(Content::Number(value), Content::Live)
    }
}
