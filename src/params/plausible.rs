//! Refuses best estimates that no population could have, which are nearly always in the wrong unit.

use super::schema::Plausible;
use super::{Basis, Inputs, Key, Name, Parameter, Variable, vocabulary};
use crate::problem::{Notes, Problem, Problems, Wording};

/// One of a factor's steps never multiplies a risk by more than about twelve.
const STEEPEST: f64 = 2.5;
/// In any unit that they share, a beta times its factor's level is less than this.
const GREATEST_PRODUCT: f64 = 15.0;

/// The range of a group's mean level, and a large difference between two groups. Both are assumed.
fn bounds(factor: &Name) -> Option<([f64; 2], f64)> {
    Some(match factor.folded() {
        "sbp" => ([85.0, 200.0], 20.0),
        "cholesterol" => ([2.0, 10.0], 1.0),
        "ldl" => ([20.0, 300.0], 40.0),
        "hdl" => ([15.0, 150.0], 15.0),
        "bmi" => ([14.0, 60.0], 5.0),
        "fruit_veg" => ([0.0, 20.0], 2.0),
        _ => return None,
    })
}

/// The range that a mean level is outside, in words.
pub fn implausible_level(factor: &Name, level: f64) -> Option<String> {
    let ([least, most], _) = bounds(factor)?;
    (level < least || level > most)
        .then(|| format!("{least} to {most} {}", factor.unit().unwrap_or_default()))
}

/// A large difference between two groups' mean levels.
pub fn large_difference(factor: &Name) -> Option<f64> {
    bounds(factor).map(|(_, step)| step)
}

/// The range that a value is outside, in words.
fn missed_range(key: &Key, value: f64, price_level: Option<f64>) -> Option<String> {
    let step = large_difference(&key.item);
    let [least, most] = match (key.parameter.spec().plausible, key.item.folded()) {
        (Plausible::Any, _) => return None,
        (Plausible::Within(least, most), _) => [least, most],
        (Plausible::Dollars(most), _) => [0.0, most * price_level?.max(1.0)],
        // In cigarettes a day.
        (Plausible::OfLevel, "smoking") if key.parameter == Parameter::LevelMean => [0.0, 60.0],
        (Plausible::OfLevel, _) => return implausible_level(&key.item, value),
        (Plausible::OfChange, _) => [-step?, step?],
        (Plausible::OfSlope, _) if key.parameter == Parameter::Beta => [-STEEPEST / step?, STEEPEST / step?],
        (Plausible::OfSlope, "smoking") => [-STEEPEST / 10.0, STEEPEST / 10.0],
        (Plausible::OfSlope, _) => [-STEEPEST, STEEPEST].map(|end| end / step.unwrap_or(1.0)),
        (Plausible::OfDose, _) => [0.0, vocabulary::policy(key.treatment.folded())?.most],
    };
    let [shown_least, shown_most] = [least, most].map(|end| (end * 1000.0).round() / 1000.0);
    (value < least || value > most).then(|| format!("{shown_least} to {shown_most}"))
}

impl Inputs {
    /// Explain takes a factor in any unit, if the user gives its beta in that unit too.
    fn is_in_own_unit(&self, key: &Key, cell: usize, first_of_users: usize) -> bool {
        let of_factor = |parameter| self.series_of(parameter).filter(|(own, _)| own.item == key.item);
        let levels = || of_factor(Parameter::Mean).filter_map(|(_, series)| self.variable(series[cell]));
        let beta = of_factor(Parameter::Beta).find_map(|(_, series)| self.variable(series[cell]));
        let is_matched = |beta: &Variable| {
            let is_unusual = |level: &Variable| implausible_level(&key.item, level.row.value).is_some();
            beta.origin.0 >= first_of_users
                && levels().all(|level| {
                    is_unusual(level) && (beta.row.value * level.row.value).abs() < GREATEST_PRODUCT
                })
        };
        matches!(key.parameter, Parameter::Mean | Parameter::Beta) && beta.is_some_and(is_matched)
    }

    /// Refuses each row that is outside its parameter's plausible range. The user's layers start at `first_of_users`.
    /// Without a price level, sums of money could be in any currency.
    pub fn check_plausible(
        &self,
        first_of_users: usize,
        price_level: Option<f64>,
        problems: &mut Problems,
        notes: &mut Notes,
    ) {
        for (key, series) in
            self.all_series().filter(|(key, _)| key.parameter.spec().plausible != Plausible::Any)
        {
            let mut last = None;
            for (cell, &slot) in
                series.iter().enumerate().filter(|(_, slot)| last.replace(**slot) != Some(**slot))
            {
                // Calibration has limits of its own.
                let row = self
                    .variable(slot)
                    .map(|variable| &variable.row)
                    .filter(|row| row.basis != Basis::Calibrated);
                let Some((value, range)) =
                    row.and_then(|row| Some((row.value, missed_range(key, row.value, price_level)?)))
                else {
                    continue;
                };
                if self.is_in_own_unit(key, cell, first_of_users) {
                    let unit = key.item.unit().unwrap_or_default();
                    notes.warn(Wording::by(|diction| format!("the levels of {} cannot be in {unit}. They are taken to be in the unit of your beta.", key.item.said(diction))));
                    continue;
                }
                let remedy = match key.item.folded() {
                    "cholesterol" | "ldl" | "hdl" => {
                        "Check its unit. A column called unit can say mg/dL or mmol/L.".to_owned()
                    }
                    _ if key.parameter.is_money() => "It is for one person. If it is not in US dollars, set your currency and its price level.".to_owned(),
                    _ => format!("Check the number, and its unit: {}.", key.unit()),
                };
                // A policy's row need not name its part.
                let key = row.filter(|_| key.parameter.is_of_a_policy()).map_or(key, |row| &row.key);
                let cause = format!("{key} is {value}, outside the plausible range of {range}");
                problems.push(self.blame(Problem::new(cause, remedy), [slot]));
            }
        }
    }
}
