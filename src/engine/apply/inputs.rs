//! The inputs in force, one row at a time.

use super::session::Session;
use crate::engine::edit::{FormValues, InputId};
use crate::engine::studies::Studies;
use crate::import::parse_count;
use crate::params::{Basis, COLUMNS, Family, Field, Inputs, Key, Row, Spread, fields};
use crate::problem::{Problem, Problems};
use crate::scenario::{Scenario, typed_number};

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

fn typed_spread(key: &Key, values: &FormValues) -> Result<Spread, Problem> {
    let given = |name| values.find(name).filter(|text| !text.is_empty());
    let [low, high, se] =
        ["low", "high", "se"].map(|name| given(name).map(|text| typed_number(key, text)).transpose());
    let (low, high) = (low?, high?);
    if low.is_some() != high.is_some() {
        return Err(Problem::new("only one of low and high is given", "Give both limits or neither."));
    }
    Ok(Spread { limits: low.zip(high), se: se?, n: given("n").map(parse_count).transpose()? })
}

impl Session {
    /// Gives a row a new value. It keeps its keys and its evidence, and its relative uncertainty unless it gets another.
    pub(super) fn edit_input(
        &mut self,
        id: &InputId,
        values: &FormValues,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        let in_force = listed(&self.scenario, &*self.inputs(studies)?, self.family(studies))?;
        let (old, _) = in_force
            .iter()
            .find(|(row, _)| input_id(row) == *id)
            .ok_or_else(|| Problem::new("that input is no longer there", "Search for it again."))?;
        if old.key.parameter.spec().family == Family::Common
            && self.family(studies) != self.scenario.family_of_counts()
        {
            return Err(Problem::new(
                "the years and the population belong to the scenario's own preset or data",
                "Change them there: open its first view, and then Inputs.",
            )
            .into());
        }
        let row = Row {
            value: typed_number(&old.key, &values.get("value"))?,
            spread: typed_spread(&old.key, values)?,
            basis: Basis::parse(&values.get("basis")).unwrap_or(Basis::User),
            source: values.get("source").into(),
            line: 0,
            ..old.clone()
        };
        self.scenario.edit(row.checked()?, in_force.iter().map(|(row, _)| row));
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
