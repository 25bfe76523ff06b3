//! A model and its ledger, with the memory that evaluating them needs.

use std::sync::Arc;

use super::Measure;
use super::ledger::Ledger;
use super::premature::Mortality;
use crate::models::Trace;
use crate::models::explain::Explain;
use crate::models::markov::{Appraisal, Markov, Recall};
use crate::models::what_if::WhatIf;
use crate::params::Inputs;
use crate::uncertainty::extremes::Corners;
use crate::uncertainty::{Evaluate, Interval};

#[derive(Clone)]
pub enum Model {
    Explain(Box<Explain>),
    WhatIf(Box<WhatIf>),
    Project(Box<Markov>),
    Decide(Box<Appraisal>),
}

impl Model {
    pub fn mortality(&self) -> Option<Mortality<'_>> {
        match self {
            Self::Project(model) => Some(Mortality::projected(model)),
            Self::Decide(model) => Some(Mortality::decided(model)),
            Self::Explain(_) | Self::WhatIf(_) => None,
        }
    }

    pub fn width(&self) -> usize {
        match self {
            Self::Explain(model) => model.width(),
            Self::WhatIf(model) => model.width(),
            Self::Project(model) => model.width(),
            Self::Decide(model) => model.width(),
        }
    }

    /// The model, if it can be computed a cell at a time.
    pub(super) fn by_cell(&mut self) -> Option<&mut dyn ByCell> {
        match self {
            Self::Explain(model) => Some(&mut **model),
            Self::WhatIf(model) => Some(&mut **model),
            Self::Project(_) | Self::Decide(_) => None,
        }
    }
}

pub(super) trait ByCell {
    fn compute(&mut self, values: &[f64], cell: usize, row: &mut [f64]);
    fn trace(&mut self, values: &[f64], cell: usize, row: &mut [f64], steps: &mut Vec<Trace>);
    fn corners(&self, inputs: &Inputs, cell: usize) -> Vec<Corners>;
    fn total(&self, row: &mut [f64]);
}

macro_rules! by_cell {
    ($($model:ty),*) => {$(
        impl ByCell for $model {
            fn compute(&mut self, values: &[f64], cell: usize, row: &mut [f64]) {
                self.cell(values, cell, row, &mut ());
            }

            fn trace(&mut self, values: &[f64], cell: usize, row: &mut [f64], steps: &mut Vec<Trace>) {
                self.cell(values, cell, row, steps);
            }

            fn corners(&self, inputs: &Inputs, cell: usize) -> Vec<Corners> {
                Self::corners(self, inputs, cell)
            }

            fn total(&self, row: &mut [f64]) {
                self.add_up(row);
            }
        }
    )*};
}
by_cell!(Explain, WhatIf);

pub struct Evaluator {
    model: Model,
    ledger: Arc<Ledger>,
    pub(super) table: Vec<f64>,
    totals: Vec<f64>,
    results: Vec<f64>,
}

impl Evaluator {
    pub(super) fn new(model: &Model, ledger: Arc<Ledger>, cells: usize) -> Self {
        Self {
            table: vec![0.0; cells * model.width()],
            totals: vec![0.0; model.width()],
            results: vec![0.0; ledger.step_count()],
            model: model.clone(),
            ledger,
        }
    }

    /// At the best estimates.
    pub(super) fn estimate(&mut self, values: &[f64], figures: &mut [f64], recall: &mut Recall) {
        let Model::Decide(model) = &mut self.model else { return self.evaluate(values, figures) };
        model.fill_from(recall, values, &mut self.table);
        self.ledger.evaluate(&self.table, &mut self.totals, &mut self.results, figures);
    }

    /// The analysis of extremes, for a model that has separate lines.
    pub(super) fn extremes(&mut self, inputs: &Inputs, best: &[f64]) -> Option<Vec<Option<Interval>>> {
        let width = self.model.width();
        let model = self.model.by_cell()?;
        let (mut low, mut high, mut values) = (best.to_vec(), best.to_vec(), inputs.values.clone());
        for (cell, (low, high)) in low.chunks_exact_mut(width).zip(high.chunks_exact_mut(width)).enumerate() {
            for line in model.corners(inputs, cell) {
                line.widen(&mut values, &mut self.table[..width], [low, high], |values, row| {
                    model.compute(values, cell, row)
                });
            }
            model.total(low);
            model.total(high);
        }
        // An index of inequality weighs strata against each other, so corners of its lines mean nothing.
        let bounds = self.ledger.bounds([&low, &high], width).into_iter().zip(&self.ledger.figures);
        let has_corners =
            |measure: Measure| !measure.is_inequality() && measure != Measure::TreatmentDppAnyCause;
        Some(bounds.map(|(bounds, figure)| bounds.filter(|_| has_corners(figure.measure))).collect())
    }
}

impl Evaluate for Evaluator {
    fn evaluate(&mut self, values: &[f64], figures: &mut [f64]) {
        let width = self.model.width();
        if let Model::Project(model) = &mut self.model {
            model.fill(values, &mut self.table);
        } else if let Model::Decide(model) = &mut self.model {
            model.fill(values, &mut self.table);
        } else if let Some(model) = self.model.by_cell() {
            self.table
                .chunks_exact_mut(width)
                .enumerate()
                .for_each(|(cell, row)| model.compute(values, cell, row));
        }
        self.ledger.evaluate(&self.table, &mut self.totals, &mut self.results, figures);
    }

    fn reevaluate(&mut self, values: &[f64], cells: &[usize], figures: &mut [f64]) {
        let width = self.model.width();
        let is_entangled = matches!(&self.model, Model::WhatIf(model) if !model.is_separable());
        let are_few = cells.len() * width * 4 < self.table.len();
        let Some(model) = self.model.by_cell().filter(|_| are_few && !is_entangled) else {
            return self.evaluate(values, figures);
        };
        for &cell in cells {
            let row = &mut self.table[cell * width..][..width];
            self.ledger.adjust(cell, row, -1.0, &mut self.results);
            model.compute(values, cell, row);
            self.ledger.adjust(cell, row, 1.0, &mut self.results);
        }
        self.ledger.finish(&mut self.results, figures);
    }
}
