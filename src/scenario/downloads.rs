//! A scenario's files: each can be replaced alone, brings its own caveats, and is for the years that it was read for.

use std::sync::Arc;

use super::{Own, Scenario};
use crate::params::{AgeBand, Layer, LayerKind, Parameter, Period, Row};
use crate::problem::{Notes, list};

fn year(layer: &Layer, period: Period) -> Option<f64> {
    layer
        .rows
        .iter()
        .rfind(|row| row.key.parameter == Parameter::Year && row.key.period == Some(period))
        .map(|row| row.value)
}

fn is_of_year(row: &Row, period: Period) -> bool {
    match row.key.parameter {
        Parameter::ExpectedDeaths => true,
        Parameter::Patients | Parameter::GroupDeaths => period == Period::End,
        _ => row.key.period == Some(period),
    }
}

fn end_deaths(layer: &Layer) -> impl Iterator<Item = &Row> {
    layer
        .rows
        .iter()
        .filter(|row| row.key.parameter == Parameter::Deaths && row.key.period == Some(Period::End))
}

impl Scenario {
    /// Lays a file over the others. It takes the place of an earlier one of its name that sets any of the same inputs,
    /// and says whether there was one.
    pub(crate) fn add_file(&mut self, layer: Layer) -> bool {
        let sets_the_same = |old: &Layer| {
            old.rows.iter().any(|old| {
                old.key.parameter != Parameter::Year
                    && layer.rows.iter().any(|new| {
                        new.key.parameter == old.key.parameter && new.key.names() == old.key.names()
                    })
            })
        };
        let Some(index) = self.overrides.iter().rposition(|old| old.name == layer.name && sets_the_same(old))
        else {
            self.overrides.push(Arc::new(layer));
            return false;
        };
        let old = self.overrides.remove(index);
        self.forget_caveats_of(&old);
        let has_same_years =
            [Period::Start, Period::End].into_iter().all(|period| year(&old, period) == year(&layer, period));
        self.overrides.insert(if has_same_years { index } else { self.overrides.len() }, Arc::new(layer));
        true
    }

    /// Narrows a model of the user's own to the ages that it has deaths for, and returns the others.
    pub(crate) fn drop_ages_without_deaths(&mut self) -> Vec<AgeBand> {
        let deaths = self
            .overrides
            .iter()
            .flat_map(|layer| &layer.rows)
            .filter(|row| row.key.parameter == Parameter::Deaths);
        let counted: Vec<_> = deaths.filter_map(|row| row.scope.age).collect();
        let shape = self.own.as_mut().and_then(|own| own.shape.as_mut()).filter(|_| !counted.is_empty());
        let Some(shape) = shape else { return Vec::new() };
        let gone =
            shape.ages.extract_if(.., |age| counted.iter().all(|own| own.overlap(*age).is_none())).collect();
        self.overrides.iter_mut().for_each(|layer| drop(shape.trim(&mut Arc::make_mut(layer).rows)));
        gone
    }

    /// Those that a stored scenario holds for all its files together. Each names its file.
    pub(super) fn forget_caveats_of(&mut self, layer: &Layer) {
        let is_its = |caveat: &String| {
            layer.rows.iter().any(|row| !row.source.is_empty() && caveat.contains(&*row.source))
        };
        self.own.iter_mut().for_each(|own| own.caveats.retain(|caveat| !is_its(caveat)));
    }

    /// Two sources count deaths differently, so a trend through both would be the gap between them.
    fn drop_years_of_replaced_deaths(&self, layers: &mut [Arc<Layer>], notes: &mut Notes) {
        if !self.own.as_ref().is_some_and(Own::takes_all) {
            return;
        }
        for (index, old) in
            self.overrides.iter().enumerate().filter(|(_, old)| end_deaths(old).next().is_some())
        {
            let is_moved = |new: &Layer| {
                year(old, Period::End).zip(year(new, Period::End)).is_some_and(|(old, new)| old != new)
            };
            let replaces = |new: &&Arc<Layer>| {
                matches!(new.kind, LayerKind::Download(_))
                    && end_deaths(new)
                        .any(|own| is_moved(new) || end_deaths(old).any(|other| other.scope == own.scope))
            };
            let Some(new) = self.overrides[index + 1..].iter().find(replaces) else { continue };
            let is_past = |row: &Row| match row.key.parameter {
                Parameter::Deaths | Parameter::StrokeDeaths | Parameter::AllDeaths => is_moved(new),
                parameter => parameter == Parameter::YearlyDeaths,
            };
            if layers[index].rows.iter().any(is_past) {
                notes.warn(format!(
                    "the deaths now come from {}, so the other years' deaths in {} are not used. Two sources make no trend. If they are of one source, start again with both files.",
                    new.name, old.name
                ));
                layers[index] = layers[index].only(|row| !is_past(row));
            }
        }
    }

    /// The overrides, without the rows for a year that a later download has put another in place of.
    pub(super) fn current_overrides(&self, notes: &mut Notes) -> Vec<Arc<Layer>> {
        let mut layers = self.overrides.clone();
        for period in [Period::Start, Period::End] {
            let mut in_force = None;
            for (index, layer) in self.overrides.iter().enumerate() {
                let Some(new) = year(layer, period) else { continue };
                let Some(old) = in_force
                    .replace(new)
                    .filter(|old| *old != new && matches!(layer.kind, LayerKind::Download(_)))
                else {
                    continue;
                };
                let dated = list(
                    layers[..index]
                        .iter()
                        .filter(|layer| {
                            layer
                                .rows
                                .iter()
                                .any(|row| row.key.parameter != Parameter::Year && is_of_year(row, period))
                        })
                        .map(|layer| &layer.name),
                );
                if !dated.is_empty() {
                    notes.warn(format!(
                        "the {} year is now {new}, so the numbers for {old} in {dated} are not used.",
                        period.name()
                    ));
                }
                layers[..index]
                    .iter_mut()
                    .for_each(|layer| *layer = layer.only(|row| !is_of_year(row, period)));
            }
        }
        self.drop_years_of_replaced_deaths(&mut layers, notes);
        for layer in layers.iter().filter(|layer| !layer.rows.is_empty()) {
            if let LayerKind::Download(caveats) = &layer.kind {
                caveats.iter().for_each(|caveat| notes.warn(caveat));
            }
        }
        layers
    }
}
