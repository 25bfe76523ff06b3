//! Changes made by hand, as layers of the parameter table.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Preset, Scenario, Settings};
use crate::params::{Family, Layer, Parameter, Period, Row};

/// The names of the layers that change one number, and several.
const EDIT: &str = "Edit";
const EDITS: &str = "Edits";

/// Whether two rows could set the same number.
fn compete(a: &Row, b: &Row) -> bool {
    let names_meet =
        a.key.names().into_iter().zip(b.key.names()).all(|(a, b)| a.is_blank() || b.is_blank() || a == b);
    let periods_meet = a.key.period.zip(b.key.period).is_none_or(|(a, b)| a == b);
    a.key.parameter == b.key.parameter && names_meet && periods_meet && a.scope.overlaps(&b.scope)
}

fn is_edit_of(layer: &Layer, row: &Row) -> bool {
    layer.name == EDIT && layer.rows.first().is_some_and(|first| is_in_place_of(first, row))
}

fn is_in_place_of(a: &Row, b: &Row) -> bool {
    (&a.key, &a.scope) == (&b.key, &b.scope)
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
            || !self.removed.is_empty()
            || self.own.is_some()
            || self.area.is_some()
            || !self.compared.is_empty()
            || !self.beside.is_empty()
            || is_adjusted
            || Settings { sampler: None, ..self.settings.clone() }
                != Settings { start_year: self.page.next_year, ..Settings::default() }
    }

    /// Changes some of the rows in force. Narrower rows are repeated beside them, so that they still win.
    pub(crate) fn edit(&mut self, mut rows: Vec<Row>, in_force: &[&Row]) {
        for row in &mut rows {
            if let Some(position) = self.overrides.iter().position(|layer| is_edit_of(layer, row)) {
                let earlier = &self.overrides.remove(position).rows[0];
                if !row.spread.is_given() {
                    row.spread = earlier.spread.carried(row.key.parameter.kind(), earlier.value, row.value);
                }
            }
        }
        let is_narrower = |row: &Row, other: &Row| {
            let is_apart =
                row.key.parameter == Parameter::CaseFatality && other.key.treatment != row.key.treatment;
            !row.key.parameter.kind().is_count()
                && !is_apart
                && compete(row, other)
                && other.keys_filled() > row.keys_filled()
                && !other.value.is_nan()
        };
        let narrower = in_force.iter().filter(|other| {
            rows.iter().any(|row| is_narrower(row, other))
                && !rows.iter().any(|row| is_in_place_of(row, other))
        });
        let narrower: Vec<_> = narrower.map(|&row| row.clone()).collect();
        let name = if rows.len() == 1 { EDIT } else { EDITS };
        self.add_rows(name, [rows, narrower].concat());
    }

    /// Takes back one of the rows in force that come from the override at `index`. If it is only a part of
    /// what was written there, the other parts are written out, and stay.
    pub(crate) fn reset(&mut self, row: &Row, index: usize, in_force: &[&Row]) {
        let Some(layer) = self.overrides.get_mut(index).map(Arc::make_mut) else { return };
        if is_edit_of(layer, row) {
            layer.rows.clear();
        }
        let stands_for = |written: &Row, part: &Row| {
            written.line == part.line && compete(written, part) && written.keys_filled() <= part.keys_filled()
        };
        let taken: Vec<_> = layer.rows.extract_if(.., |written| stands_for(written, row)).collect();
        let is_spared = |other: &&&Row| {
            !is_in_place_of(other, row)
                && taken.iter().any(|written| stands_for(written, other))
                && !layer.rows.iter().any(|kept| is_in_place_of(kept, other))
        };
        let spared: Vec<_> = in_force.iter().filter(is_spared).map(|&row| row.clone()).collect();
        layer.rows.extend(spared);
        if layer.name == EDIT {
            layer.name = EDITS.to_owned();
        }
        self.overrides.retain(|layer| !layer.rows.is_empty());
    }

    /// Moves to a preset that starts in another year, without the rows that were about the old one. Says if there were any.
    pub(crate) fn change_period(&mut self, preset: &'static Preset) -> bool {
        let had_other_counts = self.family_of_counts() != Family::Impact;
        let holds_still = |Row { key, .. }: &Row| match key.parameter.spec().family {
            Family::Markov => true,
            Family::Common if had_other_counts => false,
            _ => {
                key.period != Some(Period::Start)
                    && !matches!(key.parameter, Parameter::ExpectedDeaths | Parameter::ChangeCorrection)
            }
        };
        let kept = self
            .overrides
            .iter()
            .map(|layer| layer.only(holds_still))
            .filter(|layer| !layer.rows.is_empty())
            .collect();
        self.preset = Some(preset);
        std::mem::replace(&mut self.overrides, kept) != self.overrides
    }

    /// Drops the rows of the last override that only repeat a preset, as most of a template's do.
    pub(crate) fn drop_repeats(&mut self, family: Family) {
        // Repeating start deaths is no change in itself, but it discards any expected deaths.
        let has_expected = self
            .overrides
            .iter()
            .flat_map(|layer| &layer.rows)
            .any(|row| row.key.parameter == Parameter::ExpectedDeaths);
        if has_expected || self.preset.is_none() {
            return;
        }
        let (inputs, problems) = self.inputs(family);
        let (Some(layer), Some(inputs), true) = (self.overrides.last_mut(), inputs, problems.is_empty())
        else {
            return;
        };
        let changes = inputs.changes.iter().filter(|change| change.origin.0 == inputs.layers.len() - 1);
        let in_force = &inputs.layers[inputs.layers.len() - 1].rows;
        let changed: Vec<&Row> = changes.map(|change| &in_force[change.origin.1]).collect();
        // Rows for the other family of models have not been compared, so they stay.
        let compared: BTreeSet<_> = in_force.iter().map(|row| row.key.parameter).collect();
        Arc::make_mut(layer).rows.retain(|row| {
            !compared.contains(&row.key.parameter) || changed.iter().any(|other| compete(row, other))
        });
        self.overrides.retain(|layer| !layer.rows.is_empty());
    }
}
