//! All the layers as one table with the same meaning, for the inputs grid and for templates.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::{Inputs, Key, Name, Parameter, Row, Scope, Variable};

impl Inputs {
    /// The rows in force, each with the index of its layer. Where layers interleave in a way that
    /// one file cannot express, the rows concerned are written out cell by cell.
    pub fn flatten(&self) -> Vec<(Row, usize)> {
        let mut shared: BTreeMap<(usize, usize), Vec<&Variable>> = BTreeMap::new();
        let mut rows = Vec::new();
        for variable in self.variables.iter().filter(|variable| !variable.is_computed) {
            if variable.row.key.parameter.kind().is_count() {
                rows.push((variable.row.clone(), variable.origin.0));
            } else {
                shared.entry(variable.origin).or_default().push(variable);
            }
        }
        let keys_of = |variable: &Variable| self.catalogue.expand(&variable.row.key).unwrap_or_default();
        let mut tangled: BTreeSet<Key> = BTreeSet::new();
        let mut covered = HashMap::new();
        for variables in shared.values() {
            let first = variables[0];
            let cells = covered
                .entry(&first.row.scope)
                .or_insert_with(|| self.cells.within(&first.row.scope).unwrap_or_default());
            if variables.len() > 1
                || self.catalogue.parts.depends_on_layers(&first.row.key)
                || keys_of(first).iter().any(|key| self.is_beaten_by_layer_alone(first, key, cells))
            {
                tangled.extend(keys_of(first));
            }
        }
        // A row that spans a tangled key must be written out under its other keys too.
        loop {
            let count = tangled.len();
            shared.retain(|_, variables| {
                let keys = keys_of(variables[0]);
                let is_clear = !keys.iter().any(|key| tangled.contains(key));
                tangled.extend(keys.into_iter().filter(|_| !is_clear));
                is_clear
            });
            if tangled.len() == count {
                break;
            }
        }
        rows.extend(shared.values().map(|variables| (variables[0].row.clone(), variables[0].origin.0)));
        rows.extend(tangled.iter().flat_map(|key| self.cell_by_cell(key)));
        let position = |row: &Row| {
            self.catalogue.groups.position(&row.key.item).or(self.catalogue.factors.position(&row.key.item))
        };
        rows.sort_by_cached_key(|(row, _)| {
            (row.key.parameter, position(row), row.key.clone(), row.scope.clone())
        });
        rows
    }

    /// Whether a row loses a cell to one that would not beat it within a single file.
    fn is_beaten_by_layer_alone(&self, variable: &Variable, key: &Key, cells: &[usize]) -> bool {
        let series = self.series(key);
        let mut winners = cells.iter().filter_map(|&cell| self.variable(series[cell]));
        winners.any(|winner| {
            winner.origin != variable.origin && winner.row.keys_filled() <= variable.row.keys_filled()
        })
    }

    fn cell_by_cell(&self, key: &Key) -> Vec<(Row, usize)> {
        let [by_sex, by_age, _] = key.parameter.varies_by();
        let mut national = HashMap::new();
        let mut written = HashSet::new();
        let mut rows = Vec::new();
        for (cell, &slot) in self.cells.iter().zip(self.series(key).iter()) {
            let Some(variable) = self.variable(slot) else { continue };
            // A national row stays national unless it inherits a different uncertainty in each
            // stratum. A level always does, because naming the stratum would drop its gradient.
            let is_level = matches!(key.parameter, Parameter::Mean | Parameter::Prevalence);
            let is_national = variable.row.scope.stratum.is_blank()
                && (*national.entry((cell.sex, cell.age)).or_insert(slot) == slot || is_level);
            let stratum = if is_national { Name::BLANK } else { cell.stratum.clone() };
            let scope = Scope { sex: cell.sex.filter(|_| by_sex), age: cell.age.filter(|_| by_age), stratum };
            if written.insert(scope.clone()) {
                rows.push((Row { key: key.clone(), scope, ..variable.row.clone() }, variable.origin.0));
            }
        }
        rows
    }
}
