//! Arithmetic for effects that act together.

/// A ratio that adjusts other figures. With nothing to adjust, 0 ÷ 0, it is 1.
#[inline]
pub fn adjustment(numerator: f64, denominator: f64) -> f64 {
    if denominator == 0.0 { 1.0 } else { numerator / denominator }
}

/// Effects that multiply, over the same effects added: (1 − ∏(1 − x)) ÷ Σx (Mant and Hicks).
#[inline]
pub fn cumulative_factor(effects: impl Iterator<Item = f64>) -> f64 {
    let (combined, sum) =
        effects.fold((0.0, 0.0), |(combined, sum), x| (combined + x * (1.0 - combined), sum + x));
    adjustment(combined, sum)
}

/// These compile to one instruction, where `f64::min` and `f64::max` are calls in WebAssembly.
#[inline]
pub fn at_most(number: f64, most: f64) -> f64 {
    if number < most { number } else { most }
}

#[inline]
pub fn at_least(number: f64, least: f64) -> f64 {
    if number > least { number } else { least }
}
