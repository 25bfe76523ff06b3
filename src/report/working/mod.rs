//! The working behind a figure: its formula, the numbers put into it cell by cell, and their sources.

mod explain;
mod formulas;
mod project;
mod what_if;

use std::collections::BTreeSet;

use super::provenance::input_table;
use super::table::{Cell, Table};
use crate::params::{Key, Name, Parameter, Scope};
use crate::study::{Figure, Model, Study};

#[derive(Clone, PartialEq)]
pub struct Working {
    pub formula: &'static str,
    pub notes: Vec<String>,
    pub steps: Table,
    pub inputs: Table,
}

/// The steps of one figure, as a model writes them down.
struct Steps<'a> {
    study: &'a Study,
    figure: &'a Figure,
    table: Table,
    notes: Vec<String>,
    /// The parameters that the figure reads; none stands for all.
    parameters: &'static [Parameter],
    /// Items whose inputs count besides the figure's own.
    related: Vec<Name>,
}

impl<'a> Steps<'a> {
    fn cells(&self) -> impl Iterator<Item = (usize, &'a Scope)> + use<'a> {
        let scope = &self.figure.scope;
        self.study.inputs.cells.iter().enumerate().filter(|(_, cell)| scope.covers(cell))
    }

    fn start(&mut self, parameters: &'static [Parameter], headings: &[&str]) {
        (self.parameters, self.table) = (parameters, Table::new(["Cell"].iter().chain(headings)));
    }

    fn step(&mut self, scope: &Scope, names: &[&Name], numbers: &[f64]) {
        let names = names.iter().map(|name| Cell::Text(name.label()));
        self.table.line(
            scope,
            names.chain(
                numbers.iter().map(|number| if number.is_nan() { Cell::BLANK } else { Cell::Plain(*number) }),
            ),
        );
    }

    fn reads(&self, key: &Key) -> bool {
        let is_own = includes(&self.figure.item, &key.item)
            && (key.treatment.is_blank() || includes(&self.figure.treatment, &key.treatment));
        self.parameters.is_empty()
            || (self.parameters.contains(&key.parameter)
                && (key.item.is_blank() || is_own || self.related.contains(&key.item)))
    }
}

/// A blank name stands for all.
fn includes(wanted: &Name, name: &Name) -> bool {
    wanted.is_blank() || wanted == name
}

impl Working {
    pub fn of(study: &Study, figure: &Figure) -> Self {
        let mut steps = Steps {
            study,
            figure,
            table: Table::default(),
            notes: Vec::new(),
            parameters: &[],
            related: Vec::new(),
        };
        match &study.model {
            Model::Explain(model) => explain::write(&mut steps, model),
            Model::WhatIf(model) => what_if::write(&mut steps, model),
            Model::Project(model) => project::write(&mut steps, model),
        }
        let read = study.inputs.all_series().filter(|(key, _)| steps.reads(key));
        let slots: BTreeSet<_> =
            read.flat_map(|(_, series)| steps.cells().map(|(cell, _)| series[cell])).collect();
        let inputs = input_table(
            slots.into_iter().filter_map(|slot| study.inputs.variable(slot)).map(|variable| &variable.row),
        );
        Self {
            formula: formulas::of(figure.measure, study.analysis, study.scenario.combination()),
            notes: steps.notes,
            steps: steps.table,
            inputs,
        }
    }
}
