//! Downloads start at birth, and the evidence at 25. Younger people's deaths count, and nothing is credited with their change.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::params::{AgeBand, Basis, Cells, Key, Layer, Parameter, Period, Row, Scope};

const ADULT_FROM: u8 = 25;
const SOURCE: &str = "No trial or cohort speaks for people under 25";

pub fn is_young(band: AgeBand) -> bool {
    band.last < ADULT_FROM
}

/// Rows that give each treatment and risk factor no effect on the young, so that none is incomplete for their sake.
pub fn rows(lender: &Layer, cells: &Cells, overrides: &[Arc<Layer>]) -> Vec<Row> {
    let bands: Vec<_> = cells.ages().into_iter().filter(|band| is_young(*band)).collect();
    let Some(ages) =
        bands.first().zip(bands.last()).map(|(first, last)| AgeBand::new(first.first, last.last))
    else {
        return Vec::new();
    };
    let row = |key: &Key, scope: Scope, value| Row::new(key.clone(), scope, value, Basis::Assumed, SOURCE);
    let (all, mut rows) = (Scope { age: Some(ages), ..Scope::ALL }, Vec::new());
    for key in lender.rows.iter().map(|row| &row.key).collect::<BTreeSet<_>>() {
        match key.parameter {
            Parameter::RelativeRisk => rows.push(row(key, all.clone(), 1.0)),
            Parameter::Beta => rows.push(row(key, all.clone(), 0.0)),
            Parameter::Rrr => {
                let uptake = Key { parameter: Parameter::Uptake, ..key.clone() };
                rows.extend(
                    [key.clone(), uptake.clone().period(Period::Start), uptake.period(Period::End)]
                        .map(|key| row(&key, all.clone(), 0.0)),
                );
            }
            Parameter::Patients if key.treatment.is_blank() => {
                rows.push(row(&Key { parameter: Parameter::CaseFatality, ..key.clone() }, all.clone(), 0.0));
                rows.extend(
                    cells.iter().filter(|cell| all.covers(cell)).map(|cell| row(key, cell.clone(), 0.0)),
                );
            }
            _ => {}
        }
    }
    // A level has no effect there either, so the youngest that is given stands in.
    let mut youngest: BTreeMap<_, &Row> = BTreeMap::new();
    let levels = overrides
        .iter()
        .flat_map(|layer| &layer.rows)
        .filter(|row| matches!(row.key.parameter, Parameter::Mean | Parameter::Prevalence));
    for level in levels.filter(|row| row.scope.age.is_some() && !row.value.is_nan()) {
        let known = youngest.entry((&level.key, level.scope.sex, &level.scope.stratum)).or_insert(level);
        *known = if level.scope.age <= known.scope.age { level } else { known };
    }
    rows.extend(
        youngest
            .into_values()
            .map(|level| row(&level.key, Scope { age: Some(ages), ..level.scope.clone() }, level.value)),
    );
    rows
}
