//! Changes to whole policies, as rows of the parameter table.

use std::sync::Arc;

use super::Scenario;
use super::typed::ENTERED;
use crate::params::Parameter::*;
use crate::params::{Basis, Family, Inputs, Key, Layer, Name, PolicyParts, Row, Scope, Topic};
use crate::problem::Problems;

/// The bundled laws that a place may have already.
pub const LAWS: [&str; 3] = ["smoke_free", "drink_tax", "trans_fat"];

pub fn is_of(row: &Row, policy: &Name) -> bool {
    row.key.parameter.is_of_a_policy() && row.key.treatment == *policy
}

fn layer_name(policy: &Name) -> String {
    format!("Policy “{}”", policy.as_policy().0)
}

pub fn entered(key: Key, scope: Scope, value: f64) -> Row {
    Row::new(key, scope, value, Basis::User, ENTERED)
}

impl Scenario {
    /// Takes back some of the user's rows, and returns them with the latest first.
    pub(super) fn take_rows(&mut self, is_taken: impl Fn(&Row) -> bool) -> Vec<Row> {
        let mut taken = Vec::new();
        for layer in self.overrides.iter_mut().rev().filter(|layer| layer.rows.iter().any(&is_taken)) {
            taken.extend(Arc::make_mut(layer).rows.extract_if(.., |row| is_taken(row)));
        }
        self.overrides.retain(|layer| !layer.rows.is_empty());
        taken
    }

    /// Lays rows over all of a policy's others, in the layer that the page keeps for it.
    pub(super) fn lay(&mut self, policy: &Name, rows: Vec<Row>) {
        let (name, mut layers) = (layer_name(policy), self.overrides.iter_mut());
        match layers.rfind(|layer| layer.rows.iter().any(|row| is_of(row, policy))) {
            Some(layer) if layer.name == name => Arc::make_mut(layer).rows.extend(rows),
            _ if rows.is_empty() => {}
            _ => self.add_rows(&name, rows),
        }
    }

    pub(crate) fn set_dose(&mut self, policy: &Name, dose: f64) -> Result<(), Problems> {
        let row = entered(Key::of(Dose).treatment(policy), Scope::ALL, dose).checked()?;
        self.take_rows(|row| is_of(row, policy) && row.key.parameter == Dose);
        self.lay(policy, vec![row]);
        Ok(())
    }

    /// Its dose stays beneath, for when it is switched on again.
    pub(crate) fn switch_off(&mut self, policy: &Name) {
        let name = format!("{} switched off", layer_name(policy));
        self.add_rows(&name, vec![entered(Key::of(Dose).treatment(policy), Scope::ALL, 0.0)]);
    }

    pub(crate) fn switch_on(&mut self, policy: &Name) {
        let is_dose = |row: &Row| is_of(row, policy) && row.key.parameter == Dose;
        self.take_rows(|row| is_dose(row) && row.value == 0.0);
        self.shelved.retain(|shelved| shelved != policy);
        self.settings.laws.iter_mut().for_each(|laws| laws.retain(|law| law != policy));
        let bundled = self.source_for(Family::Markov).and_then(|preset| preset.layer().ok());
        let rows = bundled.iter().chain(&self.overrides).flat_map(|layer| &layer.rows);
        if rows.filter(|row| is_dose(row)).map(|row| row.value).next_back() == Some(0.0) {
            let name = format!("{} switched on", layer_name(policy));
            self.add_rows(&name, vec![entered(Key::of(Dose).treatment(policy), Scope::ALL, 1.0)]);
        }
    }

    /// Takes back every row of the user's about a policy or a combination. That restores a bundled policy.
    pub(crate) fn reset_policy(&mut self, name: &Name) {
        self.take_rows(|row| is_of(row, name));
        self.removed.retain(|removed| removed != name);
    }

    pub(crate) fn remove_policy(&mut self, name: &Name, is_bundled: bool) {
        self.reset_policy(name);
        self.take_rows(|row| row.key.parameter.topic() == Topic::Combination && row.key.other == *name);
        self.removed.extend(is_bundled.then(|| name.clone()));
    }

    /// Removes an intervention that has a bundled policy's name, and leaves that policy.
    pub(crate) fn remove_namesake(&mut self, name: &Name) {
        let is_its = |key: &Key| {
            key.other.is_blank() && matches!(key.parameter, Shift | RelativeShift | Cap | FromYear)
        };
        self.take_rows(|row| is_of(row, name) && is_its(&row.key));
    }

    /// Removes an override. If that was all that defined a part or a policy, its other rows go too.
    pub(crate) fn remove_layer(&mut self, index: usize) {
        let is_effect = |row: &&Row| row.key.parameter.topic() == Topic::Effect;
        let removed = self.overrides.remove(index);
        self.forget_caveats_of(&removed);
        for Row { key, .. } in removed.rows.iter().filter(is_effect) {
            let rows = self.overrides.iter().flat_map(|layer| &layer.rows).filter(is_effect);
            let parts: Vec<_> =
                rows.filter(|row| is_of(row, &key.treatment)).map(|row| row.key.other.clone()).collect();
            let is_bundled = self.bundles(&key.treatment);
            let has_first = is_bundled || parts.contains(&Name::BLANK);
            let is_left = parts.contains(&key.other) || (has_first && key.other == PolicyParts::first_name());
            if parts.is_empty() && !is_bundled {
                self.remove_policy(&key.treatment, false);
            } else if !is_left && !key.other.is_blank() {
                self.take_rows(|row| is_of(row, &key.treatment) && row.key.other == key.other);
            }
        }
    }

    fn bundles(&self, policy: &Name) -> bool {
        let layer = self.source_for(Family::Markov).and_then(|preset| preset.layer().ok());
        layer.is_some_and(|layer| layer.rows.iter().any(|row| is_of(row, policy)))
    }

    pub(crate) fn remove_part(&mut self, inputs: &Inputs, policy: &Name, part: &Name) {
        self.take_rows(|row| is_of(row, policy) && is_only_for(inputs, &row.key, part));
    }

    pub(crate) fn rename_policy(&mut self, old: &Name, new: &Name) {
        for layer in &mut self.overrides {
            let layer = Arc::make_mut(layer);
            if layer.name == layer_name(old) {
                layer.name = layer_name(new);
            }
            for Row { key, .. } in layer.rows.iter_mut().filter(|row| row.key.parameter.is_of_a_policy()) {
                let member = (key.parameter.topic() == Topic::Combination).then_some(&mut key.other);
                [&mut key.treatment]
                    .into_iter()
                    .chain(member)
                    .filter(|name| *name == old)
                    .for_each(|name| name.clone_from(new));
            }
        }
    }

    /// The copy is the user's own, at today's prices.
    pub(crate) fn copy_policy(&mut self, inputs: &Inputs, original: &Name, copy: &Name, is_bundled: bool) {
        let is_namesake = |key: &Key| {
            is_bundled && key.other.is_blank() && matches!(key.parameter, Shift | RelativeShift | Cap)
        };
        let rows = inputs
            .flatten()
            .into_iter()
            .map(|(row, _)| row)
            .filter(|row| is_of(row, original) && !is_namesake(&row.key));
        let rows = rows.map(|row| Row { key: row.key.clone().treatment(copy), line: 0, ..row });
        self.add_rows(&format!("Copy of “{}”", original.as_policy().0), rows.collect());
    }

    /// A copy of a service has the same people, so it is chosen in place of the first, and drawn with it.
    pub(crate) fn make_rival(&mut self, copy: &Name, first: &Name) {
        let row = entered(Key::of(InsteadOf).treatment(copy).other(first), Scope::ALL, 1.0);
        self.overrides.last_mut().into_iter().for_each(|layer| Arc::make_mut(layer).rows.push(row.clone()));
    }

    /// Leaves the people of every other stratum out of all of a policy's parts.
    pub(crate) fn keep_to_stratum(&mut self, inputs: &Inputs, policy: &Name, stratum: &Name) {
        let [_, _, mut others] = inputs.cells.margins();
        others.retain(|scope| scope.stratum != *stratum);
        let row = |scope| entered(Key::of(Eligible).treatment(policy), scope, 0.0);
        self.lay(policy, others.into_iter().map(row).collect());
    }

    pub(crate) fn combine(&mut self, name: &Name, members: &[&Name]) {
        self.reset_policy(name);
        let row = |member: &&Name| entered(Key::of(Includes).treatment(name).other(member), Scope::ALL, 1.0);
        self.add_rows(&format!("Combination “{name}”"), members.iter().map(row).collect());
    }

    /// A change of 0 takes the trend away.
    pub(crate) fn set_risk_trend(&mut self, factor: &Name, change: f64) {
        let key = Key::of(RiskTrend).item(factor);
        self.take_rows(|row| row.key == key);
        if change != 0.0
            || self.overrides.iter().flat_map(|layer| &layer.rows).any(|row| row.key == Key::of(RiskTrend))
        {
            self.add_rows(&format!("Trend in {}", factor.label()), vec![entered(key, Scope::ALL, change)]);
        }
    }

    /// A preset's table without the policies that were removed, and with the shelved ones off. Of the laws, only those
    /// that the place lacks are on, once that is known.
    pub(super) fn as_offered(&self, layer: Arc<Layer>) -> Arc<Layer> {
        let mut layer = layer.only(|row| !self.removed.iter().any(|policy| is_of(row, policy)));
        let dose = |row: &Row| match &self.settings.laws {
            _ if row.key.parameter != Dose => None,
            Some(laws) if laws.contains(&row.key.treatment) => Some((0.0, "It is already in force here")),
            Some(_) if LAWS.contains(&row.key.treatment.folded()) => {
                Some((1.0, "It is not yet in force here"))
            }
            _ => self.shelved.contains(&row.key.treatment).then_some((0.0, "")),
        };
        if layer.rows.iter().any(|row| dose(row).is_some()) {
            for row in &mut Arc::make_mut(&mut layer).rows {
                dose(row)
                    .into_iter()
                    .for_each(|(value, source)| (row.value, row.source) = (value, source.into()));
            }
        }
        layer
    }

    /// What everyone keeps to, as to a law, stays as it is.
    pub(super) fn at_adherence(&self, mut layer: Arc<Layer>) -> Arc<Layer> {
        const MOST: f64 = 0.99;
        let is_kept_to = |row: &Row| row.key.parameter == Adherence && row.value > 0.0 && row.value < MOST;
        if let Some(level) = self.settings.adherence_level.filter(|_| layer.rows.iter().any(is_kept_to)) {
            for row in Arc::make_mut(&mut layer).rows.iter_mut().filter(|row| is_kept_to(row)) {
                *row = super::lending::times(row, level.min(MOST / row.value));
            }
        }
        layer
    }
}

pub fn is_only_for(inputs: &Inputs, key: &Key, part: &Name) -> bool {
    inputs.catalogue.parts.matching(key).is_ok_and(|parts| parts == [part.clone()])
}
