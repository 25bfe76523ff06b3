//! The sheet of results, and the way from a table or a chart to its cells.

use std::collections::HashMap;

use super::sheets::contents;
use crate::study::live::{CellName, Content, Formula, LiveSheet, Workings};
use crate::study::{Measure, Results};

pub struct ResultCells {
    pub sheet: LiveSheet,
    /// By the figure's position.
    cells: HashMap<usize, Formula>,
    fall: Option<Formula>,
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
        let fall = results.get(&Measure::Fall.total()).and_then(|fall| cells.get(&fall.index)).cloned();
        Self { sheet: LiveSheet { name, headings, rows }, cells, fall }
    }

    /// What gives this value: one of some figures, its change of sign, or its share of the fall. A mean of draws has no formula.
    pub fn showing(&self, figures: impl IntoIterator<Item = usize>, value: f64) -> Content {
        let cells = figures.into_iter().filter_map(|figure| self.cells.get(&figure));
        let forms = |cell: &Formula| {
            [cell.clone(), cell * -1.0].into_iter().chain(self.fall.as_ref().map(|fall| cell / fall))
        };
        let found = cells.flat_map(forms).find(|own| (own.value - value).abs() <= 1e-9 * value.abs());
        found.map_or(Content::Number(value), Content::Live)
    }
}
