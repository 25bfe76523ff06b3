//! The table of a borrowed projection, while it is being made.

use std::collections::BTreeMap;

use crate::params::{Basis, Key, Layer, LayerKind, Row, Scope};

/// A table in which a later row replaces an earlier one with the same keys.
#[derive(Default)]
pub struct Draft(pub BTreeMap<(Key, Scope), Row>);

impl Draft {
    pub fn put(&mut self, row: Row) {
        self.0.insert((row.key.clone(), row.scope.clone()), Row { line: 0, ..row });
    }

    pub fn set(&mut self, key: Key, scope: Scope, value: f64, (basis, source): (Basis, &str)) {
        self.put(Row::new(key, scope, value, basis, source));
    }

    pub fn layer(&self) -> Layer {
        Layer {
            name: "Borrowed and calibrated".to_owned(),
            rows: self.0.values().cloned().collect(),
            kind: LayerKind::Evidence,
        }
    }
}
