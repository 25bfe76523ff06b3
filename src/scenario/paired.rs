//! A place with two presets has one population: the people of Explain's end year are those whom the projection starts with.

use std::sync::Arc;

use super::Scenario;
use crate::params::{Family, Key, Layer, Parameter, Period, Row};
use crate::problem::{Notes, list};

/// The projection's youngest age.
const YOUNGEST: u8 = 35;

impl Scenario {
    /// Whether the user's people are laid over Explain's preset, in the preset's own years.
    fn shares_people(&self) -> bool {
        let mut rows = self.overrides.iter().flat_map(|layer| &layer.rows);
        self.preset.is_some_and(|preset| {
            preset.family == Family::Impact && preset.for_family(Family::Markov).is_some()
        }) && rows.all(|row| row.key.parameter != Parameter::Year)
    }

    pub(crate) fn carries_people(&self) -> bool {
        self.shares_people() && self.overrides.iter().flat_map(|layer| &layer.rows).any(is_carried)
    }

    /// A layer as the family that does not own the counts reads it.
    pub(super) fn without_counts(&self, layer: &Arc<Layer>) -> Arc<Layer> {
        let mut kept = layer.only(|row| row.key.parameter.spec().family != Family::Common);
        for row in layer.rows.iter().filter(|row| is_carried(row) && self.shares_people()) {
            let key = Key::of(Parameter::Population).period(Period::Start);
            Arc::make_mut(&mut kept).rows.push(Row { key, ..row.clone() });
        }
        kept
    }

    pub(super) fn tell_of_counts(&self, notes: &mut Notes) {
        let shares_people = self.shares_people();
        let is_beside_the_point = |row: &Row| {
            row.key.period == Some(Period::Start) || row.scope.age.is_some_and(|band| band.last < YOUNGEST)
        };
        let is_lost = |row: &Row| {
            row.key.parameter.spec().family == Family::Common
                && !(shares_people && (is_carried(row) || is_beside_the_point(row)))
        };
        let names = list(
            self.overrides.iter().filter(|layer| layer.rows.iter().any(is_lost)).map(|layer| &layer.name),
        );
        if !names.is_empty() {
            notes.warn(format!("the years and population in {names} belong to the scenario's own preset, and are not used here."));
        }
        if self.carries_people() {
            notes.remark("The projection starts with the people whom you gave for the end year, at its own death rates.");
        }
    }
}

/// A total that includes younger people says nothing of how many are older.
fn is_carried(row: &Row) -> bool {
    row.key.parameter == Parameter::Population
        && row.key.period != Some(Period::Start)
        && row.scope.age.is_some_and(|band| band.first >= YOUNGEST)
}
