//! A study again, as a spreadsheet's formulas. Explain and What if are worked from the inputs, and a projection from its
//! yearly trace. Each formula carries its value, so the two workings check each other.

mod aims;
mod book;
mod care;
mod decide;
mod explain;
mod factors;
mod formula;
mod project;
mod rates;
mod stakes;
#[cfg(test)]
mod tests;
mod totals;
mod what_if;

use std::collections::HashMap;
use std::sync::Arc;

pub use book::{Content, INPUTS, LiveSheet};
pub use formula::{CellName, Formula};

use self::book::LiveBook;
use super::evaluator::Model;
use super::prepared::build;
use super::{Figure, Results};
use crate::models::Diagnostics;
use crate::params::{Family, Layer, Row, resolve};

/// A model's table with more numbers than this would make a workbook that no spreadsheet opens.
const MOST_NUMBERS: usize = 400_000;
const TOLERANCE: f64 = 1e-9;
/// A small service's gain is the difference of two sums over a nation, and has only the digits that those leave it.
const TOLERANCE_OF_A_GAIN: f64 = 1e-6;

pub struct Workings {
    /// The rows of the sheet of inputs, in order.
    pub inputs: Vec<Row>,
    /// There are none for a model that is too large.
    pub sheets: Vec<LiveSheet>,
    /// For each of the study's figures.
    pub figures: Vec<Content>,
}

impl Results {
    pub(crate) fn workings(&self) -> Workings {
        let study = &self.study;
        let inputs: Vec<_> = study.inputs.flatten().into_iter().map(|(row, _)| row).collect();
        let (sheets, mut formulas) = self.formulas(&inputs).unwrap_or_default();
        let tolerance = if self.decision.is_some() { TOLERANCE_OF_A_GAIN } else { TOLERANCE };
        let content = |(index, figure): (usize, &Figure)| {
            let value = self.at(index).value;
            match formulas
                .remove(figure)
                .filter(|own| (own.value - value).abs() <= tolerance * value.abs().max(1.0))
            {
                Some(mut formula) => {
                    formula.value = value;
                    formula.into()
                }
                None if study.analysis.family() == Family::Markov => Content::Number(value),
                None if figure.measure.is_a_share_of_draws() => Content::Fixed(value, "from the draws"),
                None => Content::Fixed(value, "no formula"),
            }
        };
        Workings { figures: study.figures().iter().enumerate().map(content).collect(), inputs, sheets }
    }

    fn formulas(&self, rows: &[Row]) -> Option<(Vec<LiveSheet>, HashMap<Figure, Formula>)> {
        let study = &self.study;
        let layer = Arc::new(Layer::new(INPUTS, rows.to_vec()));
        let (inputs, _) = resolve(vec![layer], study.inputs.cells.clone()).ok()?;
        let mut book = LiveBook { inputs: &inputs, sheets: Vec::new() };
        let formulas = match &study.model {
            Model::Project(model) => project::formulas(&mut book, study, model),
            Model::Decide(model) => decide::formulas(&mut book, self, model, MOST_NUMBERS)?,
            model if model.width() * inputs.cells.len() > MOST_NUMBERS => return None,
            // It is built again, so that its slots are the sheet's rows.
            _ => match build(&study.scenario, study.analysis, &inputs, &mut Diagnostics::default())? {
                Model::Explain(model) => explain::by_cell(&mut book, &model),
                Model::WhatIf(model) => what_if::by_cell(&mut book, &model),
                Model::Project(_) | Model::Decide(_) => return None,
            }
            .formulas(&mut book, study),
        };
        Some((book.sheets, formulas))
    }
}
