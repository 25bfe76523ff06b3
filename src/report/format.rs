//! Numbers as people read them, rounded to what their intervals support.

use crate::study::{Estimate, Scale};

/// A number with thousands separators and a true minus sign. Negative `decimals` round to tens and beyond.
pub fn fixed(value: f64, decimals: i32) -> String {
    if !value.is_finite() {
        return "n/a".to_owned();
    }
    let unit = 10_f64.powi(-decimals.min(0));
    let digits = format!(
        "{:.*}",
        decimals.max(0) as usize,
        if decimals < 0 { (value.abs() / unit).round() * unit } else { value.abs() }
    );
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let sign = if value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "−" } else { "" };
    format!("{sign}{}{fraction}", groups.join(","))
}

fn magnitude(value: f64) -> i32 {
    if value == 0.0 || !value.is_finite() { 0 } else { value.abs().log10().floor() as i32 }
}

/// An input or a step of the working: four significant figures, and every whole digit.
pub fn plain(value: f64) -> String {
    let text = fixed(value, (3 - magnitude(value)).clamp(0, 10));
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// A result without an interval.
pub fn number(value: f64, scale: Scale) -> String {
    Rounded::new(value, scale, 0.0).show(value)
}

struct Rounded {
    scale: Scale,
    decimals: i32,
}

impl Rounded {
    fn new(value: f64, scale: Scale, width: f64) -> Self {
        let times = if scale == Scale::Percent { 100.0 } else { 1.0 };
        let size = magnitude(value.abs().max(width) * times);
        let finest = match scale {
            Scale::Count => i32::from(size < 1 && (value.fract() != 0.0 || width > 0.0)),
            Scale::Percent => 1,
            Scale::Rate => (1 - size).clamp(1, 2),
            Scale::Ratio => (1 - size).clamp(2, 3),
        };
        // Two figures of the interval's width, but never fewer than three of the number itself.
        let supported =
            if width > 0.0 { (1 - magnitude(width * times)).max((2 - size).min(0)) } else { finest };
        Self { scale, decimals: finest.min(supported) }
    }

    fn show(&self, value: f64) -> String {
        if self.scale == Scale::Percent && value.is_finite() {
            format!("{}%", fixed(value * 100.0, self.decimals))
        } else {
            fixed(value, self.decimals)
        }
    }
}

impl Estimate {
    fn rounded(&self) -> Rounded {
        Rounded::new(self.value, self.scale, self.range().map_or(0.0, |(low, high)| high - low))
    }

    /// The interval, unless the figure is fixed.
    pub fn range(&self) -> Option<(f64, f64)> {
        self.interval.filter(|(low, high)| high - low > 1e-9 * high.abs().max(1e-3))
    }

    pub fn value_text(&self) -> String {
        self.rounded().show(self.value)
    }

    pub fn interval_text(&self) -> Option<String> {
        self.range()
            .map(|(low, high)| format!("{} to {}", self.rounded().show(low), self.rounded().show(high)))
    }

    pub fn text(&self) -> String {
        self.interval_text()
            .map_or_else(|| self.value_text(), |interval| format!("{} ({interval})", self.value_text()))
    }

    pub fn negated(self) -> Self {
        Self { value: -self.value, interval: self.interval.map(|(low, high)| (-high, -low)), ..self }
    }
}

#[test]
fn numbers_are_rounded_to_their_intervals() {
    let text = |value, scale, interval| Estimate { index: 0, scale, value, interval }.text();
    assert_eq!(text(32_770.4, Scale::Count, Some((24_681.0, 40_861.0))), "32,800 (24,700 to 40,900)");
    assert_eq!(text(74_174.0, Scale::Count, Some((74_174.0, 74_174.0))), "74,174");
    assert_eq!(text(0.861, Scale::Percent, Some((0.648, 1.073))), "86% (65% to 107%)");
    assert_eq!(text(-3.44, Scale::Count, None), "−3.4");
    assert_eq!(text(-0.01, Scale::Count, None), "0.0");
    assert_eq!([plain(0.035), plain(1_168_737.0), plain(133.84)], ["0.035", "1,168,737", "133.8"]);
}
