//! What a model of the user's own has and lacks, in the order in which it is most useful.

use super::Own;
use super::young::is_young;
use crate::params::{Basis, Family, Inputs, Key, Name, Parameter, Period, Row, Scope};
use crate::problem::Problems;

#[derive(Clone, PartialEq)]
pub struct ChecklistItem {
    /// Its risk factor or patient group, if it is one.
    pub name: Name,
    pub title: String,
    pub gains: &'static str,
    /// Rows without values, for everything that is still missing.
    pub missing: Vec<Row>,
    pub is_started: bool,
}

impl ChecklistItem {
    fn new(inputs: &Inputs, title: String, gains: &'static str, keys: &[Key]) -> Self {
        let is_local = |key: &Key| {
            inputs
                .series(key)
                .iter()
                .any(|&slot| inputs.variable(slot).is_some_and(|variable| variable.origin.0 > 0))
        };
        let missing = keys.iter().flat_map(|key| blank_rows(inputs, key)).collect();
        Self { name: keys[0].item.clone(), title, gains, missing, is_started: keys.iter().any(is_local) }
    }
}

/// Deaths and people are wanted for each cell. Anything else that no adults have yet starts as one row, or one for each sex.
fn blank_rows(inputs: &Inputs, key: &Key) -> Vec<Row> {
    let (series, blank) =
        (inputs.series(key), |scope: &Scope| Row::new(key.clone(), scope.clone(), f64::NAN, Basis::Todo, ""));
    let cells = || inputs.cells.iter().enumerate();
    let missing: Vec<_> =
        cells().filter(|(cell, _)| !series.has(*cell)).map(|(_, scope)| blank(scope)).collect();
    let is_begun = cells().any(|(cell, scope)| series.has(cell) && !scope.age.is_some_and(is_young));
    let sexes = inputs.cells.sexes();
    match key.parameter {
        _ if is_begun || missing.is_empty() => missing,
        Parameter::Deaths | Parameter::Population => missing,
        Parameter::Mean | Parameter::Prevalence if !sexes.is_empty() => {
            sexes.into_iter().map(|sex| blank(&Scope { sex: Some(sex), ..Scope::ALL })).collect()
        }
        _ => vec![blank(&Scope::ALL)],
    }
}

fn both_years(key: Key) -> Vec<Key> {
    vec![key.clone().period(Period::Start), key.period(Period::End)]
}

impl Own {
    pub fn checklist(&self, inputs: &Inputs) -> Result<Vec<ChecklistItem>, Problems> {
        let item = |title: String, gains, keys: Vec<Key>| ChecklistItem::new(inputs, title, gains, &keys);
        let mut items = vec![
            item(
                "Population".to_owned(),
                "Needed for everything.",
                both_years(Key::of(Parameter::Population)),
            ),
            item(
                "Coronary deaths".to_owned(),
                "With the population, gives the fall.",
                both_years(Key::of(Parameter::Deaths)),
            ),
        ];
        let preset = self.lender(Family::Impact).layer()?;
        let mut keys: Vec<&Key> = Vec::new();
        preset.rows.iter().for_each(|row| keys.extend(Some(&row.key).filter(|key| !keys.contains(key))));
        for &key in
            keys.iter().filter(|key| matches!(key.parameter, Parameter::Beta | Parameter::RelativeRisk))
        {
            let level =
                if key.parameter == Parameter::Beta { Parameter::Mean } else { Parameter::Prevalence };
            let needed = [both_years(Key::of(level).item(&key.item)), vec![key.clone()]].concat();
            items.push(item(key.item.label(), "Its level in both years explains its part.", needed));
        }
        for &key in keys.iter().filter(|key| key.parameter == Parameter::Patients && key.treatment.is_blank())
        {
            let mut needed = vec![key.clone(), Key::of(Parameter::CaseFatality).item(&key.item)];
            for effect in
                keys.iter().filter(|other| other.parameter == Parameter::Rrr && other.item == key.item)
            {
                needed.extend(both_years(
                    Key::of(Parameter::Uptake).item(&key.item).treatment(&effect.treatment),
                ));
            }
            items.push(item(
                key.item.label(),
                "Patients net of overlaps, case fatality and uptakes explain its treatments.",
                needed,
            ));
        }
        Ok(items)
    }
}
