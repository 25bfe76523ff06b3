//! A place with two presets has one population: the people of Explain's end year are those whom the projection starts with.

use std::sync::Arc;

use super::Scenario;
use crate::params::{AgeBand, Family, Key, Layer, Parameter, Period, Row, Scope};
use crate::problem::{Notes, list};

/// The projection's ages. Its oldest band stands for all who are older too.
const PROJECTED: AgeBand = AgeBand::new(35, 94);

impl Scenario {
    /// Whether the user's people are laid over one of a pair of presets, in the preset's own years.
    fn shares_people(&self) -> bool {
        let mut rows = self.overrides.iter().flat_map(|layer| &layer.rows);
        self.preset.is_some_and(|preset| {
            [Family::Impact, Family::Markov].iter().all(|family| preset.for_family(*family).is_some())
        }) && rows.all(|row| row.key.parameter != Parameter::Year)
    }

    /// A row of people as the family that does not own the counts has it.
    fn carried(&self, row: &Row) -> Option<Row> {
        let people = |period, age| Row {
            key: Key::of(Parameter::Population).period(period),
            scope: Scope { age: Some(age), ..row.scope.clone() },
            ..row.clone()
        };
        match self.family_of_counts() {
            _ if row.key.parameter != Parameter::Population => None,
            Family::Markov => {
                let AgeBand { first, last } = row.scope.age.unwrap_or(PROJECTED);
                let age = AgeBand::new(
                    first.max(PROJECTED.first),
                    if last < PROJECTED.last { last } else { AgeBand::OPEN },
                );
                Some(people(Period::End, age))
            }
            // A total that includes younger people says nothing of how many are older.
            _ => row
                .scope
                .age
                .filter(|band| band.first >= PROJECTED.first && row.key.period != Some(Period::Start))
                .map(|age| people(Period::Start, age)),
        }
    }

    /// Whether a family takes the user's people from the other.
    pub(crate) fn carries_people_to(&self, family: Family) -> bool {
        let mut rows = self.overrides.iter().flat_map(|layer| &layer.rows);
        family != self.family_of_counts()
            && self.shares_people()
            && rows.any(|row| self.carried(row).is_some())
    }

    /// A layer as the family that does not own the counts reads it.
    pub(super) fn without_counts(&self, layer: &Arc<Layer>) -> Arc<Layer> {
        let mut kept = layer.only(|row| row.key.parameter.spec().family != Family::Common);
        if self.shares_people() {
            layer
                .rows
                .iter()
                .filter_map(|row| self.carried(row))
                .for_each(|row| Arc::make_mut(&mut kept).rows.push(row));
        }
        kept
    }

    pub(super) fn tell_of_counts(&self, family: Family, notes: &mut Notes) {
        let shares_people = self.shares_people();
        let is_beside_the_point = |row: &Row| {
            family == Family::Markov
                && (row.key.period == Some(Period::Start)
                    || row.scope.age.is_some_and(|band| band.last < PROJECTED.first))
        };
        let is_lost = |row: &Row| {
            row.key.parameter.spec().family == Family::Common
                && !(shares_people && (self.carried(row).is_some() || is_beside_the_point(row)))
        };
        let names = list(
            self.overrides.iter().filter(|layer| layer.rows.iter().any(is_lost)).map(|layer| &layer.name),
        );
        if !names.is_empty() {
            notes.warn(format!("the years and population in {names} belong to the scenario's own preset, and are not used here."));
        }
        if self.carries_people_to(family) {
            notes.remark(match family {
                Family::Markov => "The projection starts with the people whom you gave for the end year, at its own death rates.",
                _ => "The end year has the people whom you gave the projection to start with, and its deaths are as they were.",
            });
        }
    }
}
