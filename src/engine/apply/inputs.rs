//! The inputs in force, and changes to them.

use super::session::Session;
use crate::engine::edit::{FormValues, InputId};
use crate::engine::grids::{InputGrid, Listed};
use crate::engine::studies::Studies;
use crate::import::parse_count;
use crate::params::{Basis, COLUMNS, Family, Field, Inputs, Kind, Row, Spread, fields};
use crate::problem::{Problem, Problems};
use crate::scenario::{ENTERED, Scenario, typed_number};

const KEY_COLUMNS: usize = 8;
const OWN_SPREAD: &str = "; its uncertainty was entered on the page";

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

/// Of the button that shows a family's inputs.
pub fn inputs_label(family: Family) -> &'static str {
    if family == Family::Markov { "For Project and Decide" } else { "For Explain and What if" }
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

/// A figure of a row's uncertainty, without the digits that scaling it has added.
pub fn spread_text(row: &Row, column: &str) -> String {
    let rounded =
        input_text(row, column).parse::<f64>().and_then(|number| format!("{number:.6e}").parse::<f64>());
    rounded.map(|number| number.to_string()).unwrap_or_default()
}

fn typed_spread(old: &Row, values: &FormValues) -> Result<Spread, Problem> {
    let typed = |name, before: Option<f64>| match values.find(name).unwrap_or_default() {
        "" => Ok(None),
        text if text == spread_text(old, name) => Ok(before),
        text if name == "n" => parse_count(text).map(Some),
        text => typed_number(&old.key, text).map(Some),
    };
    let (low, high) = old.spread.limits.unzip();
    let (low, high) = (typed("low", low)?, typed("high", high)?);
    if low.is_some() != high.is_some() {
        return Err(Problem::new("only one of low and high is given", "Give both limits or neither."));
    }
    let spread =
        Spread { limits: low.zip(high), se: typed("se", old.spread.se)?, n: typed("n", old.spread.n)? };
    let kind = old.key.parameter.kind();
    match kind {
        _ if spread == old.spread || !spread.is_given() => Ok(spread),
        Kind::Census | Kind::Year => {
            Err(Problem::new("this number is taken as exact", "Leave its uncertainty blank."))
        }
        Kind::Count if spread.se > Some(0.0) && spread.se != old.spread.se => {
            Err(Problem::new("a count takes no standard error", "Give its low and high limits instead."))
        }
        _ if kind != Kind::Proportion && spread.n.is_some() && spread.n != old.spread.n => {
            Err(Problem::new("only a proportion takes a sample size", "Give a standard error, or limits."))
        }
        _ => Ok(spread.as_revised_from(old.spread)),
    }
}

/// A row with what a form or a cell says. It keeps its keys, its evidence, and its relative uncertainty unless it
/// gets another. It keeps its source for as long as it keeps its value.
fn rewritten(old: &Row, values: &FormValues) -> Result<Row, Problems> {
    let value = typed_number(&old.key, &values.get("value"))?;
    let mut basis = Basis::parse(&values.get("basis")).unwrap_or(old.basis);
    let mut source = values.find("source").map_or(old.source.clone(), Into::into);
    let mut spread = typed_spread(old, values)?;
    if value != old.value {
        if basis == old.basis {
            basis = Basis::User;
        }
        if source == old.source && old.basis != Basis::User {
            source = ENTERED.into();
        }
        if spread == old.spread {
            spread = Spread::default();
        }
    } else if spread.is_given()
        && spread != old.spread
        && source == old.source
        && !source.ends_with(OWN_SPREAD)
    {
        source = format!("{source}{OWN_SPREAD}").into();
    }
    Row { value, spread, basis, source, line: 0, ..old.clone() }.checked()
}

fn no_longer_there() -> Problem {
    Problem::new("that input is no longer there", "Search for it again.")
}

/// The rows that a block of a spreadsheet's cells falls on, from its top left corner.
fn pasted(grid: &InputGrid, corner: &Row, block: &str) -> Result<Vec<Row>, Problems> {
    let ((top, left), ages, columns) =
        (grid.place(corner).ok_or_else(no_longer_there)?, grid.ages(), grid.columns());
    let mut rows = Vec::new();
    for (down, line) in block.lines().enumerate() {
        for (across, text) in line.split('\t').enumerate().filter(|(_, text)| !text.trim().is_empty()) {
            let place = format!("row {}, column {} of the pasted cells", down + 1, across + 1);
            let cell = ages.get(top + down).zip(columns.get(left + across));
            let (old, _) = cell.and_then(|(age, column)| grid.at(*age, column)).ok_or_else(|| {
                Problem::new(format!("{place} falls outside the grid"), "Copy the numbers without their headings or totals, and paste them into the first cell that they belong in.")
            })?;
            rows.push(
                rewritten(old, &FormValues::of_value(text)).map_err(|problems| problems.in_file(&place))?,
            );
        }
    }
    Ok(rows)
}

impl Session {
    fn in_force(&self, studies: &mut Studies) -> Result<Vec<Listed>, Problems> {
        listed(&self.scenario, &*self.inputs(studies)?, self.family(studies))
    }

    pub(super) fn edit_input(
        &mut self,
        id: &InputId,
        values: &FormValues,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        self.edit_from(id, studies, |old, _| Ok(vec![rewritten(old, values)?]))
    }

    /// One value, or a block of them with tabs between its columns.
    pub(super) fn fill_cells(
        &mut self,
        id: &InputId,
        text: &str,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        if !text.trim_end().contains(['\t', '\n']) {
            return self.edit_input(id, &FormValues::of_value(text), studies);
        }
        let (query, inputs) = (self.query.clone(), self.inputs(studies)?);
        self.edit_from(id, studies, |corner, in_force| {
            let grids = query.grids(in_force.to_vec(), &inputs);
            let grid = grids.iter().find(|grid| grid.rows.iter().any(|(row, _)| input_id(row) == *id));
            pasted(grid.ok_or_else(no_longer_there)?, corner, text)
        })
    }

    fn edit_from(
        &mut self,
        id: &InputId,
        studies: &mut Studies,
        rewrite: impl FnOnce(&Row, &[Listed]) -> Result<Vec<Row>, Problems>,
    ) -> Result<(), Problems> {
        let in_force = self.in_force(studies)?;
        let (old, _) = in_force.iter().find(|(row, _)| input_id(row) == *id).ok_or_else(no_longer_there)?;
        self.check_owner(old, studies)?;
        let rows = rewrite(old, &in_force)?;
        self.scenario.edit(rows, &in_force.iter().map(|(row, _)| row).collect::<Vec<_>>());
        Ok(())
    }

    fn check_owner(&self, row: &Row, studies: &mut Studies) -> Result<(), Problem> {
        if row.key.parameter.spec().family != Family::Common
            || self.family(studies) == self.scenario.family_of_counts()
        {
            return Ok(());
        }
        let remedy = format!(
            "Press “{}”, at the top of this view, and set them there.",
            inputs_label(self.scenario.family_of_counts())
        );
        Err(Problem::new("the two models share their years and people, which are set in one place", remedy))
    }

    pub(super) fn reset_input(&mut self, id: &InputId, studies: &mut Studies) -> Result<(), Problems> {
        let in_force = self.in_force(studies)?;
        if let Some((row, Some(layer))) =
            in_force.iter().find(|(row, layer)| layer.is_some() && input_id(row) == *id)
        {
            self.check_owner(row, studies)?;
            let beside = in_force.iter().filter(|(_, own)| *own == Some(*layer)).map(|(row, _)| row);
            self.scenario.reset(row, *layer, &beside.collect::<Vec<_>>());
        }
        Ok(())
    }
}
