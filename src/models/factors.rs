//! Risk factors, which Explain and What if share.

use libm::{expm1, log};

use super::{Diagnostics, adjustment};
use crate::params::{Inputs, Key, Name, Parameter, Period, Series, within_sentence};
use crate::problem::{Problem, Wording, list, nearest};

/// Share of deaths attributable to an exposure (Levin's formula).
#[inline]
pub fn attributable_fraction(prevalence: f64, relative_risk: f64) -> f64 {
    let excess = prevalence * (relative_risk - 1.0);
    excess / (1.0 + excess)
}

/// Share of deaths avoided when a prevalence moves (Mitsakakis 2013, equation 10).
#[inline]
pub fn impact_fraction(from: f64, to: f64, relative_risk: f64) -> f64 {
    (from - to) * (relative_risk - 1.0) / (1.0 + from * (relative_risk - 1.0))
}

/// Share of deaths avoided when a mean moves.
#[inline]
pub fn regression_fraction(beta: f64, change: f64) -> f64 {
    -expm1(beta * change)
}

#[derive(Clone)]
pub struct Factor {
    pub name: Name,
    pub is_binary: bool,
    pub start: Series,
    pub end: Series,
    /// Added to the end level, where the two years were not measured alike.
    pub correction: Series,
    pub target: Series,
    pub pooled: Series,
    pub national: Series,
    /// The beta, or the relative risk.
    pub strength: Series,
    /// Shares of patient groups' treatment DPPs to take off.
    pub medication: Vec<(usize, Series)>,
    pub has_gradient: Vec<bool>,
}

impl Factor {
    /// The factors that have their strength, and a level in each of `periods`.
    pub fn all(inputs: &Inputs, periods: &[Period], diagnostics: &mut Diagnostics) -> Vec<Self> {
        inputs
            .catalogue
            .factors
            .iter()
            .filter_map(|name| Self::new(inputs, name, periods, diagnostics))
            .collect()
    }

    fn new(inputs: &Inputs, name: &Name, periods: &[Period], diagnostics: &mut Diagnostics) -> Option<Self> {
        let rows = |parameter| inputs.series_of(parameter).filter(|(key, _)| key.item == *name);
        let slots =
            |parameter| rows(parameter).flat_map(|(_, series)| series.iter().copied()).collect::<Vec<_>>();
        let (means, prevalences) = (slots(Parameter::Mean), slots(Parameter::Prevalence));
        let is_binary = !prevalences.is_empty();
        let levels = [means.as_slice(), &prevalences].concat();
        if is_binary && !means.is_empty() {
            let problem = Problem::new(
                format!("{name} has both a mean and a prevalence"),
                "Keep one, or give the other a name of its own.",
            );
            diagnostics.problems.push(inputs.blame(problem, levels));
            return None;
        }
        let (level, strength) = if is_binary {
            (Parameter::Prevalence, Parameter::RelativeRisk)
        } else {
            (Parameter::Mean, Parameter::Beta)
        };
        let (level, strength) = (Key::of(level).item(name), Key::of(strength).item(name));
        let needed = periods.iter().map(|&period| level.clone().period(period)).chain([strength.clone()]);
        let others: Vec<_> =
            inputs.catalogue.factors.iter().filter(|other| *other != name).map(Name::to_string).collect();
        let guess =
            nearest(name.as_str(), &others).map(|name| format!("Did you mean {name}? ")).unwrap_or_default();
        let remedy = format!(
            "{guess}A risk factor needs its levels and its {} in every cell.",
            strength.parameter.name()
        );
        if !diagnostics.is_complete(
            inputs,
            name,
            needed.map(|key| inputs.missing(&key, |_| true)),
            &remedy,
            levels,
        ) {
            return None;
        }
        let [start, end, target, pooled, national] =
            Period::ALL.map(|period| inputs.series(&level.clone().period(period)));
        let medication = rows(Parameter::MedicationOverlap)
            .filter_map(|(key, share)| Some((inputs.catalogue.groups.position(&key.other)?, share.clone())));
        let mut factor = Self {
            name: name.clone(),
            is_binary,
            target: target.or(&end),
            correction: inputs.series(&Key::of(Parameter::ChangeCorrection).item(name)),
            start,
            end,
            pooled,
            national,
            strength: inputs.series(&strength),
            medication: medication.collect(),
            has_gradient: Vec::new(),
        };
        factor.has_gradient = factor.cells_with_gradient(inputs, diagnostics);
        Some(factor)
    }

    /// A gradient turns national levels into a stratum's, so it is off where a level is the stratum's own.
    fn cells_with_gradient(&self, inputs: &Inputs, diagnostics: &mut Diagnostics) -> Vec<bool> {
        let is_local = |series: &Series, cell: usize| {
            inputs.variable(series[cell]).is_some_and(|variable| !variable.row.scope.stratum.is_blank())
        };
        let mut warn = |is_affected: &dyn Fn(usize) -> bool, what: &str| {
            let cells: Vec<_> = inputs
                .cells
                .iter()
                .enumerate()
                .filter(|(cell, _)| is_affected(*cell))
                .map(|(_, scope)| scope)
                .collect();
            if !cells.is_empty() {
                diagnostics.notes.warn(Wording::by(|diction| {
                    format!("{} {what}, so its gradient is 1 for {}.", self.name.said(diction), list(&cells))
                }));
            }
        };
        let is_mixed =
            |cell| self.start.has(cell) && is_local(&self.start, cell) != is_local(&self.end, cell);
        warn(&is_mixed, "compares a stratum's own level in one year with a national level in the other");
        warn(
            &|cell| self.pooled.has(cell) != self.national.has(cell),
            "has only one of pooled and pooled_national",
        );
        let applies = |cell| {
            self.pooled.has(cell)
                && self.national.has(cell)
                && !is_local(&self.start, cell)
                && !is_local(&self.end, cell)
        };
        (0..inputs.cells.len()).map(applies).collect()
    }

    /// The fixed gradient of Bajekal 2012, Table O.
    #[inline]
    pub fn gradient(&self, values: &[f64], cell: usize) -> f64 {
        if !self.has_gradient[cell] {
            return 1.0;
        }
        let (pooled, national) = (self.pooled.at(values, cell), self.national.at(values, cell));
        if self.is_binary {
            let relative_risk = self.strength.at(values, cell);
            adjustment(
                attributable_fraction(pooled, relative_risk),
                attributable_fraction(national, relative_risk),
            )
        } else {
            adjustment(pooled, national)
        }
    }

    /// The cell's own end level.
    pub fn own_level(&self, values: &[f64], cell: usize) -> f64 {
        self.graded(self.end.at(values, cell), values, cell)
    }

    /// The end level as the start's instruments would have measured it.
    #[inline]
    pub fn corrected_end(&self, values: &[f64], cell: usize) -> f64 {
        self.end.at(values, cell) + self.correction.at(values, cell)
    }

    pub fn remark_on_correction(&self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        let mut corrections = self.correction.iter().map(|slot| inputs.values[slot.index()]);
        if let Some(correction) = corrections.find(|correction| *correction != 0.0) {
            let (name, unit) = (within_sentence(&self.name.label()), self.name.unit().unwrap_or("units"));
            diagnostics.notes.remark(format!(
                "The change in {name} is corrected by {correction:+} {unit}, since its two years were not measured alike. Set that input to 0 for levels that were."
            ));
        }
    }

    /// A level after the cell's gradient: for a prevalence, the one with the graded attributable fraction.
    #[inline]
    fn graded(&self, level: f64, values: &[f64], cell: usize) -> f64 {
        let gradient = self.gradient(values, cell);
        if !self.is_binary || gradient == 1.0 {
            return level * gradient;
        }
        let relative_risk = self.strength.at(values, cell);
        let fraction = gradient * attributable_fraction(level, relative_risk);
        if fraction >= 1.0 { 1.0 } else { (fraction / ((1.0 - fraction) * (relative_risk - 1.0))).min(1.0) }
    }

    /// The logarithm of what the change from start to end multiplies the cell's deaths by.
    #[inline]
    pub fn log_ratio(&self, values: &[f64], cell: usize) -> f64 {
        let [start, end] = [self.start.at(values, cell), self.corrected_end(values, cell)]
            .map(|level| self.graded(level, values, cell));
        let strength = self.strength.at(values, cell);
        if self.is_binary {
            log((1.0 + end * (strength - 1.0)) / (1.0 + start * (strength - 1.0)))
        } else {
            strength * (end - start)
        }
    }

    /// Share of deaths avoided when the cell's level moves.
    #[inline]
    pub fn share_avoided(&self, values: &[f64], cell: usize, from: f64, to: f64) -> f64 {
        let strength = self.strength.at(values, cell);
        if self.is_binary {
            impact_fraction(from, to, strength)
        } else {
            regression_fraction(strength, to - from)
        }
    }

    /// Warns of a change so strong that the levels and the beta are probably in different units.
    pub fn check_units(&self, inputs: &Inputs, from: &Series, to: &Series, diagnostics: &mut Diagnostics) {
        let values = &inputs.values;
        let log_ratio = |cell| self.strength.at(values, cell) * (to.at(values, cell) - from.at(values, cell));
        if !self.is_binary && (0..inputs.cells.len()).any(|cell| log_ratio(cell).abs() > 2.0) {
            let unit = self.name.unit().map(|unit| format!(" The presets use {unit}.")).unwrap_or_default();
            diagnostics.notes.warn(Wording::by(|diction| format!("the change in {} alters risk more than sevenfold. Check that its levels and its beta share a unit.{unit}", self.name.said(diction))));
        }
    }
}
