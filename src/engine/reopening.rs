//! One of our own workbooks, opened as the scenario that it came from.

use std::collections::HashMap;

use crate::import::Read;
use crate::params::{Layer, Row};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::{Analysis, By, Detail, Focus, Study};

/// A spreadsheet saves fifteen figures.
fn is_unchanged(new: &Row, old: &Row) -> bool {
    let numbers = |row: &Row| {
        let (limits, spread) = (row.spread.limits, &row.spread);
        [Some(row.value), limits.map(|own| own.0), limits.map(|own| own.1), spread.se, spread.n]
    };
    let is_same = |pair| match pair {
        (Some(new), Some(old)) => f64::abs(new - old) <= 1e-13 * f64::abs(old),
        (new, old) => new == old,
    };
    numbers(new).into_iter().zip(numbers(old)).all(is_same)
}

/// With the inputs that were changed in it. `None` for any other table.
pub fn reopened(read: &Read) -> Result<Option<Scenario>, Problems> {
    let Some((name, file)) = &read.origin else { return Ok(None) };
    let Some(analysis) = Analysis::ALL.into_iter().find(|own| own.name() == name) else { return Ok(None) };
    read.problems.clone().or(())?;
    let mut scenario =
        Scenario::from_file(file.as_bytes()).map_err(|problems| problems.in_file(&read.layer.name))?;
    let exported =
        Study::new(&scenario, Focus::new(analysis, Detail::Crossed(By::default())))?.inputs.flatten();
    let exported: HashMap<_, _> = exported.iter().map(|(row, _)| ((&row.key, &row.scope), row)).collect();
    let is_changed =
        |row: &&Row| exported.get(&(&row.key, &row.scope)).is_none_or(|old| !is_unchanged(row, old));
    let changed: Vec<_> = read.layer.rows.iter().filter(is_changed).cloned().collect();
    if !changed.is_empty() {
        scenario.overrides.push(Layer::new(&read.layer.name, changed).into());
    }
    Ok(Some(scenario))
}
