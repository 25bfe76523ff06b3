//! Changes made by hand, as layers of the parameter table.

use std::sync::Arc;

use super::Scenario;
use crate::import::{parse_typed, read_own_layer};
use crate::params::{Basis, Field, Inputs, Key, Layer, Name, Parameter, Period, Row, Scope, write_csv};
use crate::problem::{Problem, Problems};

const EDIT: &str = "Edit";

/// Reads rows typed into a form, each as columns and their text, with all the checks of a file.
pub fn typed_rows(rows: &[Vec<(&str, String)>]) -> Result<Vec<Row>, Problems> {
    let text = |row: &Vec<(&str, String)>, column: &&str| {
        row.iter().rfind(|(name, _)| name == column).map_or("".into(), |(_, text)| Field::from(text.as_str()))
    };
    let columns = crate::params::COLUMNS;
    let csv =
        write_csv(&columns, rows.iter().map(|row| columns.iter().map(|column| text(row, column)).collect()));
    let rows = read_own_layer("", &csv).map_err(Problems::without_places)?.rows;
    if rows.is_empty() {
        return Err(Problem::new("no value is given", "Fill it in.").into());
    }
    Ok(rows.into_iter().map(|row| Row { line: 0, ..row }).collect())
}

/// Whether two rows could set the same number.
fn compete(a: &Row, b: &Row) -> bool {
    let names_meet =
        a.key.names().into_iter().zip(b.key.names()).all(|(a, b)| a.is_blank() || b.is_blank() || a == b);
    let periods_meet = a.key.period.zip(b.key.period).is_none_or(|(a, b)| a == b);
    a.key.parameter == b.key.parameter && names_meet && periods_meet && a.scope.overlaps(&b.scope)
}

fn is_edit_of(layer: &Layer, row: &Row) -> bool {
    layer.name == EDIT
        && layer.rows.first().is_some_and(|first| (&first.key, &first.scope) == (&row.key, &row.scope))
}

impl Scenario {
    pub(crate) fn add_rows(&mut self, name: &str, rows: Vec<Row>) {
        self.overrides.push(Arc::new(Layer::new(name, rows)));
    }

    /// Whether it holds anything that choosing its preset again would lose.
    pub(crate) fn has_work(&self) -> bool {
        let is_adjusted =
            !self.plan.uptakes.is_empty() || (self.plan.name.is_empty() && self.plan != Default::default());
        !self.overrides.is_empty()
            || self.own.is_some()
            || !self.compared.is_empty()
            || is_adjusted
            || self.settings != Default::default()
    }

    /// Changes one of the rows in force. Narrower rows are repeated beside it, so that they still win.
    pub(crate) fn edit<'a>(&mut self, mut row: Row, in_force: impl Iterator<Item = &'a Row>) {
        if let Some(position) = self.overrides.iter().position(|layer| is_edit_of(layer, &row)) {
            let earlier = &self.overrides.remove(position).rows[0];
            if !row.spread.is_given() {
                row.spread = earlier.spread.carried(row.key.parameter.kind(), earlier.value, row.value);
            }
        }
        let has_shared_value = !row.key.parameter.kind().is_count();
        let is_narrower = |other: &&Row| {
            let is_apart =
                row.key.parameter == Parameter::CaseFatality && other.key.treatment != row.key.treatment;
            has_shared_value
                && !is_apart
                && compete(&row, other)
                && other.keys_filled() > row.keys_filled()
                && !other.value.is_nan()
        };
        let narrower: Vec<_> = in_force.filter(is_narrower).cloned().collect();
        self.add_rows(EDIT, [vec![row], narrower].concat());
    }

    /// Takes back the override of a row in force, which comes from the override at `index`.
    pub(crate) fn reset(&mut self, row: &Row, index: usize) {
        let Some(layer) = self.overrides.get_mut(index) else { return };
        let is_edit = is_edit_of(layer, row);
        Arc::make_mut(layer).rows.retain(|own| !is_edit && (own.line != row.line || !compete(own, row)));
        self.overrides.retain(|layer| !layer.rows.is_empty());
    }

    /// Drops the rows of the last override that only repeat a preset, as most of a template's do.
    pub(crate) fn drop_repeats(&mut self) {
        // Repeating start deaths is no change in itself, but it discards any expected deaths.
        let has_expected = self
            .overrides
            .iter()
            .flat_map(|layer| &layer.rows)
            .any(|row| row.key.parameter == Parameter::ExpectedDeaths);
        if has_expected || self.preset.is_none() {
            return;
        }
        let (inputs, problems) = self.inputs();
        let (Some(layer), Some(inputs), true) = (self.overrides.last_mut(), inputs, problems.is_empty())
        else {
            return;
        };
        let changes = inputs.changes.iter().filter(|change| change.origin.0 == inputs.layers.len() - 1);
        let changed: Vec<Row> = changes.map(|change| layer.rows[change.origin.1].clone()).collect();
        Arc::make_mut(layer).rows.retain(|row| changed.iter().any(|other| compete(row, other)));
        self.overrides.retain(|layer| !layer.rows.is_empty());
    }
}

/// Something new for a model, as it was typed.
pub enum Addition {
    /// A group that the model lacks also needs its patients and case fatality.
    Treatment {
        group: String,
        name: String,
        uptakes: [String; 2],
        rrr: String,
        compliance: String,
        patients: String,
        case_fatality: String,
    },
    RiskFactor {
        name: String,
        is_binary: bool,
        levels: [String; 2],
        strength: String,
    },
}

impl Addition {
    pub fn rows(&self, inputs: &Inputs) -> Result<Vec<Row>, Problems> {
        let row = |parameter: Parameter, [item, treatment]: [&str; 2], period: &str, value: &str| {
            let fields = [
                ("parameter", parameter.name()),
                ("item", item),
                ("treatment", treatment),
                ("period", period),
                ("value", value),
                ("source", "Entered on the page"),
            ];
            fields.map(|(column, text)| (column, text.trim().to_owned())).to_vec()
        };
        let both_years = |parameter, names, [start, end]: &[String; 2]| {
            vec![row(parameter, names, "start", start), row(parameter, names, "end", end)]
        };
        let (Self::Treatment { group: item, name, .. } | Self::RiskFactor { name: item @ name, .. }) = self;
        if Name::new(item).is_blank() || Name::new(name).is_blank() {
            return Err(Problem::new("a name is missing", "Fill it in.").into());
        }
        match self {
            Self::RiskFactor { is_binary, levels, strength, .. } => {
                let (level, effect) = if *is_binary {
                    (Parameter::Prevalence, Parameter::RelativeRisk)
                } else {
                    (Parameter::Mean, Parameter::Beta)
                };
                typed_rows(
                    &[both_years(level, [name, ""], levels), vec![row(effect, [name, ""], "", strength)]]
                        .concat(),
                )
            }
            Self::Treatment { uptakes, rrr, compliance, patients, case_fatality, .. } => {
                let is_new = inputs.catalogue.groups.position(&Name::new(item)).is_none();
                let mut rows = both_years(Parameter::Uptake, [item, name], uptakes);
                rows.extend([
                    row(Parameter::Rrr, [item, name], "", rrr),
                    row(Parameter::Compliance, [item, name], "", compliance),
                ]);
                rows.extend(is_new.then(|| row(Parameter::CaseFatality, [item, ""], "", case_fatality)));
                let patients =
                    if is_new { spread_patients(inputs, &Name::new(item), patients)? } else { Vec::new() };
                Ok([patients, typed_rows(&rows)?].concat())
            }
        }
    }
}

/// A new group's patients, shared among the cells as coronary deaths are.
fn spread_patients(inputs: &Inputs, group: &Name, total: &str) -> Result<Vec<Row>, Problem> {
    let total = parse_typed(&total.replace(',', "")).ok().filter(|total| (0.0..1e12).contains(total));
    let total =
        total.ok_or_else(|| Problem::new("a new group needs its number of patients", "Fill it in."))?;
    let deaths = inputs.in_period(Parameter::Deaths, Period::End);
    let at = |cell| if inputs.cells.len() == 1 { 1.0 } else { deaths.at(&inputs.values, cell) };
    let all: f64 = (0..inputs.cells.len()).map(at).sum();
    if all == 0.0 {
        return Err(Problem::new(
            "the patients cannot be shared among the cells before the model has deaths",
            "Add the deaths first.",
        ));
    }
    let row = |(cell, scope): (usize, &Scope)| {
        Row::new(
            Key::of(Parameter::Patients).item(group),
            scope.clone(),
            total * at(cell) / all,
            Basis::Assumed,
            "Your total, shared out as coronary deaths",
        )
    };
    Ok(inputs.cells.iter().enumerate().map(row).collect())
}
