//! A range of values laid along a range of pixels, with round ticks.

use plotters::coord::ranged1d::Ranged;
use plotters::coord::types::RangedCoordf64;

use super::text::{self, SIZE};
use crate::report::format::fixed;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Number,
    Percent,
    /// Years and ages.
    Whole,
}

pub struct Axis {
    low: f64,
    high: f64,
    notation: Notation,
    pub pixels: [f64; 2],
}

impl Axis {
    pub fn over(values: impl Iterator<Item = f64>, notation: Notation) -> Self {
        let finite = values.filter(|value| value.abs() < 1e100);
        let (low, high) = finite
            .map(|value| (value, value))
            .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
            .unwrap_or_default();
        let is_flat = high - low <= 1e-9 * high.abs().max(1.0);
        let (low, high) = if is_flat { (low, low + low.abs().max(10.0) / 10.0) } else { (low, high) };
        Self { low, high, notation, pixels: [0.0, 1.0] }
    }

    pub fn at(&self, value: f64) -> f64 {
        let share =
            if value.is_nan() { 0.0 } else { ((value - self.low) / (self.high - self.low)).clamp(0.0, 1.0) };
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    /// At most `most` ticks, each with its value and label.
    pub fn ticks(&self, most: usize) -> Vec<(f64, String)> {
        let mut values = RangedCoordf64::from(self.low..self.high).key_points(most);
        values.retain(|value| self.notation != Notation::Whole || value.fract() == 0.0);
        let step =
            if let [first, second, ..] = values[..] { second - first } else { (self.high - self.low) / 2.0 };
        let decimals = |step: f64| (-(step * 1.001).log10().floor()).clamp(0.0, 9.0) as i32;
        let large = [(1e12, " tn"), (1e9, " bn"), (1e6, " m")]
            .into_iter()
            .find(|(unit, _)| self.high.abs().max(self.low.abs()) >= *unit);
        let label = |value: f64| match self.notation {
            Notation::Number
                if value != 0.0
                    && let Some((unit, short)) = large =>
            {
                fixed(value / unit, decimals(step / unit)) + short
            }
            Notation::Number => fixed(value, decimals(step)),
            Notation::Percent => fixed(value * 100.0, decimals(step * 100.0)) + "%",
            Notation::Whole => value.to_string(),
        };
        values.into_iter().map(|value| (value, label(value))).collect()
    }

    /// As many ticks as have room for their labels side by side.
    pub fn horizontal_ticks(&self) -> Vec<(f64, String)> {
        let is_clear = |ticks: &Vec<(f64, String)>| {
            let is_apart = |pair: &[(f64, String)]| {
                self.at(pair[1].0) - self.at(pair[0].0)
                    > 14.0 + text::width(&pair[0].1, SIZE).max(text::width(&pair[1].1, SIZE))
            };
            ticks.windows(2).all(is_apart)
        };
        (1..=10).rev().map(|most| self.ticks(most)).find(is_clear).unwrap_or_default()
    }

    /// Room for half of the widest label, at either end of a horizontal axis.
    pub fn overhang(&self) -> f64 {
        self.ticks(10).iter().map(|(_, label)| text::width(label, SIZE) / 2.0).fold(8.0, f64::max)
    }
}
