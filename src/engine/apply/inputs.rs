//! The inputs in force, one row at a time.

use super::session::Session;
use crate::engine::edit::InputId;
use crate::engine::studies::Studies;
use crate::params::{COLUMNS, Family, Field, Inputs, Row, fields};
use crate::problem::{Problem, Problems};
use crate::scenario::{Scenario, typed_rows};

const KEY_COLUMNS: usize = 8;

/// A row in force, and the override that it comes from, if any.
pub type Listed = (Row, Option<usize>);

/// What a model of the user's own still lacks is listed too, with blank values.
pub fn listed(scenario: &Scenario, inputs: &Inputs, family: Family) -> Result<Vec<Listed>, Problems> {
    let first = inputs.layers.len() - scenario.overrides.len();
    let mut rows: Vec<_> =
        inputs.flatten().into_iter().map(|(row, layer)| (row, layer.checked_sub(first))).collect();
    if let Some(own) = scenario.own.as_ref().filter(|_| family == Family::Impact) {
        rows.extend(own.checklist(inputs)?.into_iter().flat_map(|item| item.missing).map(|row| (row, None)));
    }
    Ok(rows)
}

fn texts(row: &Row) -> impl Iterator<Item = String> {
    fields(row).into_iter().map(|field| match field {
        Field::Text(text) => text,
        Field::Number(number) => number.to_string(),
    })
}

pub fn input_id(row: &Row) -> InputId {
    InputId(texts(row).take(KEY_COLUMNS).collect())
}

pub fn input_text(row: &Row, column: &str) -> String {
    texts(row).zip(COLUMNS).find(|(_, name)| *name == column).map(|(text, _)| text).unwrap_or_default()
}

impl Session {
    /// Gives a row some new columns. It keeps its keys, and its relative uncertainty unless it gets another.
    pub(super) fn edit_input(
        &mut self,
        id: &InputId,
        changed: Vec<(&'static str, String)>,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        let in_force = listed(&self.scenario, &*self.inputs(studies)?, self.family(studies))?;
        // New limits or a new source are still those of the same piece of evidence.
        let edited = in_force.iter().find(|(row, _)| input_id(row) == *id);
        let evidence = edited.map(|(row, _)| ("evidence", row.evidence.to_string()));
        for row in
            typed_rows(&[COLUMNS.into_iter().zip(id.0.clone()).chain(changed).chain(evidence).collect()])?
        {
            if row.key.parameter.spec().family == Family::Common
                && self.family(studies) != self.scenario.family_of_counts()
            {
                return Err(Problem::new(
                    "the years and the population belong to the scenario's own preset or data",
                    "Change them there: open its first view, and then Inputs.",
                )
                .into());
            }
            self.scenario.edit(row, in_force.iter().map(|(row, _)| row));
        }
        Ok(())
    }

    pub(super) fn reset_input(&mut self, id: &InputId, studies: &mut Studies) -> Result<(), Problems> {
        let in_force = listed(&self.scenario, &*self.inputs(studies)?, self.family(studies))?;
        if let Some((row, Some(layer))) =
            in_force.iter().find(|(row, layer)| layer.is_some() && input_id(row) == *id)
        {
            self.scenario.reset(row, *layer);
        }
        Ok(())
    }
}
