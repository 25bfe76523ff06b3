//! The steps of one figure, and the inputs that they read.

use std::collections::BTreeSet;

use crate::models::{Stage, Trace};
use crate::params::{Key, Name, Parameter, Row, Scope};
use crate::study::{Figure, Study};

pub struct Step<'a> {
    pub cell: &'a Scope,
    pub names: Vec<Name>,
    /// NaN where a number does not apply.
    pub numbers: Vec<f64>,
}

pub struct Steps<'a> {
    /// For the names, and then for the numbers.
    pub headings: Vec<&'static str>,
    pub steps: Vec<Step<'a>>,
    pub notes: Vec<String>,
    pub(super) study: &'a Study,
    pub(super) figure: &'a Figure,
    /// The parameters that the figure reads; none stands for all.
    pub(super) parameters: &'static [Parameter],
    /// Items whose inputs count besides the figure's own.
    pub(super) related: Vec<Name>,
}

/// A blank name stands for all.
pub fn includes(wanted: &Name, name: &Name) -> bool {
    wanted.is_blank() || wanted == name
}

impl<'a> Steps<'a> {
    pub(super) fn new(study: &'a Study, figure: &'a Figure) -> Self {
        Self {
            headings: Vec::new(),
            steps: Vec::new(),
            notes: Vec::new(),
            study,
            figure,
            parameters: &[],
            related: Vec::new(),
        }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (usize, &'a Scope)> + use<'a> {
        let scope = &self.figure.scope;
        self.study.inputs.cells.iter().enumerate().filter(|(_, cell)| scope.covers(cell))
    }

    pub(super) fn start(&mut self, parameters: &'static [Parameter], headings: &[&'static str]) {
        (self.parameters, self.headings) = (parameters, headings.to_vec());
    }

    pub(super) fn step(&mut self, cell: &'a Scope, names: &[&Name], numbers: &[f64]) {
        self.steps.push(Step {
            cell,
            names: names.iter().copied().cloned().collect(),
            numbers: numbers.to_vec(),
        });
    }

    /// Runs the model in the figure's cells, and keeps the steps of one stage for which `names` gives any.
    pub(super) fn trace(&mut self, stage: Stage, names: impl Fn(&Trace) -> Option<Vec<Name>>) {
        self.headings.extend(stage.headings());
        let mut model = self.study.model.clone();
        let (mut row, mut traces) = (vec![0.0; model.width()], Vec::new());
        let Some(model) = model.by_cell() else { return };
        for (cell, scope) in self.cells() {
            model.trace(&self.study.inputs.values, cell, &mut row, &mut traces);
            for trace in traces.drain(..).filter(|trace| trace.stage == stage) {
                self.steps.extend(names(&trace).map(|names| Step {
                    cell: scope,
                    names,
                    numbers: trace.numbers,
                }));
            }
        }
    }

    /// The rows that the steps read.
    pub fn inputs(&self) -> impl Iterator<Item = &'a Row> + use<'a> {
        let (inputs, mut slots) = (&self.study.inputs, BTreeSet::new());
        for (_, series) in inputs.all_series().filter(|(key, _)| self.reads(key)) {
            slots.extend(self.cells().map(|(cell, _)| series[cell]));
        }
        slots.into_iter().filter_map(|slot| inputs.variable(slot)).map(|variable| &variable.row)
    }

    fn reads(&self, key: &Key) -> bool {
        let is_own = includes(&self.figure.subject.item(), &key.item)
            && (key.treatment.is_blank() || includes(&self.figure.treatment, &key.treatment));
        let is_relevant = key.item.is_blank() || is_own || self.related.contains(&key.item);
        (self.parameters.is_empty() && self.study.reads(key))
            || (self.parameters.contains(&key.parameter) && is_relevant)
    }
}
