//! Writes one part of a policy as rows. Only what differs is written, so the rest of a bundled policy goes on
//! following its preset and the price level.

use super::Scenario;
use super::policies::{entered, is_of, is_only_for};
use crate::params::Parameter::{self, *};
use crate::params::{Inputs, Key, Name, Row, Scope, Spread, Topic, markov_names};
use crate::policy::{EffectDraft, Given, Manner, PartDraft, People};
use crate::problem::Problems;

/// The part may be new.
pub struct PartWriter<'a> {
    pub scenario: &'a mut Scenario,
    /// As they are before the change.
    pub inputs: &'a Inputs,
    pub policy: &'a Name,
    pub part: &'a Name,
    /// What the draft's amounts are at.
    pub dose: f64,
}

impl PartWriter<'_> {
    pub fn write(mut self, old: Option<&PartDraft>, new: &PartDraft) -> Result<(), Problems> {
        let has_new_people = old.is_some_and(|old| old.people != new.people);
        // A dose multiplies a service's offers, and any other part's effects and their cost.
        let (strength, is_redosed) = (
            if new.is_service() { 1.0 } else { self.dose },
            self.dose != 1.0 && old.is_some_and(|old| old.is_service() != new.is_service()),
        );
        let mut rows = self.effects(old, new, strength, [has_new_people, is_redosed]);
        for (parameter, neutral) in PartDraft::NUMBERS {
            let (key, given) = (self.key(parameter, ""), new.numbers.get(&parameter));
            let is_same = old.is_some_and(|old| old.numbers.get(&parameter) == given)
                && !(is_redosed && parameter == PersonCost);
            let dose = match parameter {
                PersonCost => strength,
                YearlyReach => self.dose,
                _ => 1.0,
            };
            match given {
                _ if is_same && !(has_new_people && self.is_for_some_cells(&key)) => {}
                Some(Given::One(value)) => rows.push(self.set(key, value / dose)),
                Some(Given::Varies(..)) => {}
                None => rows.extend(self.clear(key, neutral)),
            }
        }
        if old.is_none_or(|old| old.take_ups != new.take_ups || has_new_people) {
            rows.extend(self.take_ups(new));
        }
        if old.is_none_or(|old| old.drugs != new.drugs) {
            for drug in markov_names::DRUGS {
                let key = self.key(Gives, drug);
                rows.extend(if new.drugs.contains(drug) {
                    Some(self.set(key, 1.0))
                } else {
                    self.clear(key, 0.0)
                });
            }
        }
        if old.is_none() || has_new_people {
            rows.extend(self.people(&new.people));
        }
        let rows = rows.into_iter().map(Row::checked).collect::<Result<_, _>>()?;
        self.scenario.lay(self.policy, rows);
        Ok(())
    }

    /// Each keeps the relative uncertainty of the row that held for its stratum.
    fn take_ups(&mut self, new: &PartDraft) -> Vec<Row> {
        let (key, [_, _, strata]) = (self.key(TakeUp, ""), self.inputs.cells.margins());
        let row = |(&place, &value): (&usize, &f64)| {
            let mut row = entered(key.clone(), strata.get(place)?.clone(), value);
            let cell = self.inputs.cells.iter().position(|cell| row.scope.covers(cell))?;
            if let Some(old) = self.inputs.variable(self.inputs.series(&key)[cell]).map(|own| &own.row) {
                (row.spread, row.evidence) =
                    (old.spread.carried(TakeUp.kind(), old.value, value), old.evidence.clone());
            }
            Some(row)
        };
        let rows: Vec<_> = new.take_ups.iter().filter_map(row).collect();
        self.scenario
            .take_rows(|old| rows.iter().any(|new| (&old.key, &old.scope) == (&new.key, &new.scope)));
        rows
    }

    fn key(&self, parameter: Parameter, item: &str) -> Key {
        Key::of(parameter).item(&Name::new(item)).treatment(self.policy).other(self.part)
    }

    /// Whether a row is written for a key. A blank item is all of them.
    fn is_about(&self, row: &Row, key: &Key) -> bool {
        is_of(row, self.policy)
            && row.key.parameter == key.parameter
            && (key.item.is_blank() || row.key.item == key.item)
    }

    fn is_for_some_cells(&self, key: &Key) -> bool {
        let series = self.inputs.series(key);
        series.iter().filter_map(|&slot| self.inputs.variable(slot)).any(|own| own.row.scope != Scope::ALL)
    }

    /// Takes back the user's rows that set a key for this part alone.
    fn take(&mut self, key: &Key) -> Vec<Row> {
        let rows = self.scenario.overrides.iter().flat_map(|layer| &layer.rows);
        let is_taken = |row: &&Row| self.is_about(row, key) && is_only_for(self.inputs, &row.key, self.part);
        let keys: Vec<_> = rows.filter(is_taken).map(|row| row.key.clone()).collect();
        self.scenario.take_rows(|row| keys.contains(&row.key))
    }

    /// The new row keeps the relative uncertainty of the one that it replaces.
    fn set(&mut self, key: Key, value: f64) -> Row {
        let mut row = entered(key.clone(), Scope::ALL, value);
        if let Some(old) = self.take(&key).first() {
            (row.spread, row.evidence) =
                (old.spread.carried(key.parameter.kind(), old.value, value), old.evidence.clone());
        }
        row
    }

    /// Takes a key's rows back. Where a bundled row or one for all parts would still hold, it must be overruled.
    fn clear(&mut self, key: Key, neutral: f64) -> Option<Row> {
        let taken = self.take(&key);
        let is_new = !self.inputs.catalogue.parts.of(self.policy).contains(self.part);
        let is_inherited = |row: &Row| match self.inputs.catalogue.parts.matching(&row.key) {
            _ if is_new => row.key.other.is_blank() && row.key.parameter.topic() != Topic::Effect,
            parts => parts.is_ok_and(|parts| parts.contains(self.part)),
        };
        let rows = self.inputs.layers.iter().flat_map(|layer| &layer.rows);
        let held = rows.filter(|row| self.is_about(row, &key) && is_inherited(row)).count();
        (held > taken.len()).then(|| entered(key, Scope::ALL, neutral))
    }

    fn effects(
        &mut self,
        old: Option<&PartDraft>,
        new: &PartDraft,
        strength: f64,
        [has_new_people, is_redosed]: [bool; 2],
    ) -> Vec<Row> {
        let (before, mut rows) = (old.map_or(&[][..], |old| &old.effects), Vec::new());
        let is_alike = |a: &EffectDraft, b: &EffectDraft| (a.lever, a.manner) == (b.lever, b.manner);
        for gone in before.iter().filter(|old| !new.effects.iter().any(|new| is_alike(old, new))) {
            for key in self.spellings(gone) {
                rows.extend(self.clear(key, 0.0));
            }
        }
        for effect in &new.effects {
            let earlier = before.iter().find(|old| is_alike(old, effect));
            let mut written = self.spellings(effect);
            let is_kept = earlier == Some(effect)
                && !is_redosed
                && !(has_new_people && written.iter().any(|key| self.is_for_some_cells(key)));
            let (Given::One(amount), false) = (effect.amount, is_kept) else { continue };
            // With neither costs nor limits it only asks "what if", and is taken exactly.
            let is_estimate = new.has_costs() || effect.limits.is_some();
            let key = match written.is_empty() {
                true => self.key(effect.manner.parameter(is_estimate), effect.lever.as_str()),
                false => written.remove(0),
            };
            written.into_iter().for_each(|key| rows.extend(self.clear(key, 0.0)));
            let dose = if effect.manner == Manner::Cap { 1.0 } else { strength };
            let mut row = self.set(key, amount / dose);
            match (earlier.and_then(|old| old.limits), effect.limits) {
                (old, new) if old == new => {}
                (_, new) => {
                    row.spread = Spread {
                        limits: new.map(|(low, high)| (low / dose, high / dose)),
                        ..Spread::default()
                    }
                }
            }
            rows.push(row);
        }
        rows
    }

    /// The keys under which the table has an effect.
    fn spellings(&self, effect: &EffectDraft) -> Vec<Key> {
        let mut keys = [true, false]
            .map(|is_estimate| self.key(effect.manner.parameter(is_estimate), effect.lever.as_str()))
            .to_vec();
        keys.dedup();
        keys.retain(|key| self.inputs.series(key).is_given());
        keys
    }

    fn people(&mut self, people: &People) -> Vec<Row> {
        let everyone = self.key(Eligible, "");
        let mut rows = Vec::from_iter(self.clear(everyone.clone(), 1.0));
        if people.scopes() != [Scope::ALL] || people.disease.is_some() {
            let some = self.key(Eligible, people.disease.map_or("", |disease| disease.item()));
            rows = vec![entered(everyone, Scope::ALL, 0.0)];
            rows.extend(people.scopes().into_iter().map(|scope| entered(some.clone(), scope, 1.0)));
        }
        rows.extend(self.clear(self.key(LevelFrom, ""), 0.0));
        rows.extend(
            people
                .level_from
                .map(|(lever, from)| entered(self.key(LevelFrom, lever.as_str()), Scope::ALL, from)),
        );
        rows.extend(match people.risk_from {
            Some(risk) => Some(self.set(self.key(RiskFrom, ""), risk)),
            None => self.clear(self.key(RiskFrom, ""), 0.0),
        });
        rows
    }
}
