//! Treatments, patient groups and risk factors that a user adds through a form.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::typed_row;
use crate::import::parse_count;
use crate::params::{Basis, Inputs, Key, Layer, Name, Parameter, Period, Row, Scope};
use crate::problem::{Notes, Problem, Problems};

const SHARED_OUT: &str = "Your total, shared out as coronary deaths";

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
        let row = |parameter, [item, treatment]: [&str; 2], period, text: &str| {
            let key =
                Key { period, ..Key::of(parameter).item(&Name::new(item)).treatment(&Name::new(treatment)) };
            typed_row(key, Scope::ALL, text)
        };
        let both_years = |parameter, names, [start, end]: &[String; 2]| {
            vec![
                row(parameter, names, Some(Period::Start), start),
                row(parameter, names, Some(Period::End), end),
            ]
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
                both_years(level, [name, ""], levels)
                    .into_iter()
                    .chain([row(effect, [name, ""], None, strength)])
                    .collect()
            }
            Self::Treatment { uptakes, rrr, compliance, patients, case_fatality, .. } => {
                let is_new = inputs.catalogue.groups.position(&Name::new(item)).is_none();
                let mut rows = both_years(Parameter::Uptake, [item, name], uptakes);
                rows.extend([
                    row(Parameter::Rrr, [item, name], None, rrr),
                    row(Parameter::Compliance, [item, name], None, compliance),
                ]);
                rows.extend(is_new.then(|| row(Parameter::CaseFatality, [item, ""], None, case_fatality)));
                let patients =
                    if is_new { spread_patients(inputs, &Name::new(item), patients)? } else { Vec::new() };
                patients.into_iter().map(Ok).chain(rows).collect()
            }
        }
    }
}

/// A new group's patients, shared among the cells as coronary deaths are.
fn spread_patients(inputs: &Inputs, group: &Name, total: &str) -> Result<Vec<Row>, Problem> {
    let total = parse_count(total).ok().filter(|total| (0.0..1e12).contains(total));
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
            SHARED_OUT,
        )
    };
    Ok(inputs.cells.iter().enumerate().map(row).collect())
}

/// In a model of the user's own, a group that has only a total is shared out in the same way.
pub(super) fn with_patients_shared(mut layers: Vec<Arc<Layer>>, notes: &mut Notes) -> Vec<Arc<Layer>> {
    let rows = || layers.iter().flat_map(|layer| &layer.rows);
    let is_patients = |row: &Row| row.key.parameter == Parameter::Patients && row.key.treatment.is_blank();
    let by_cell: Vec<_> = rows()
        .filter(|row| is_patients(row) && row.scope != Scope::ALL)
        .map(|row| row.key.item.clone())
        .collect();
    let is_total = |row: &Row| is_patients(row) && !row.value.is_nan() && !by_cell.contains(&row.key.item);
    let ends = rows().filter(|row| row.key == Key::of(Parameter::Deaths).period(Period::End));
    let mut deaths: BTreeMap<_, _> = ends.map(|row| (row.scope.clone(), row.value)).collect();
    let finest = deaths.keys().map(Scope::keys_filled).max();
    deaths.retain(|scope, _| Some(scope.keys_filled()) == finest);
    let all: f64 = deaths.values().sum();
    for layer in
        layers.iter_mut().filter(|layer| deaths.len() > 1 && all > 0.0 && layer.rows.iter().any(is_total))
    {
        let rows = &mut Arc::make_mut(layer).rows;
        for total in rows.extract_if(.., |row| is_total(row)).collect::<Vec<_>>() {
            notes.remark(format!(
                "{}: the total of patients is shared among the ages and sexes as coronary deaths are.",
                total.key.item.label()
            ));
            rows.extend(deaths.iter().map(|(scope, deaths)| {
                let value = total.value * deaths / all;
                let spread = total.spread.carried(Parameter::Patients.kind(), total.value, value);
                Row {
                    spread,
                    line: total.line,
                    ..Row::new(total.key.clone(), scope.clone(), value, Basis::Assumed, SHARED_OUT)
                }
            }));
        }
    }
    layers
}
