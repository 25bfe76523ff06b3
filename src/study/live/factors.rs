//! The formulas of [`crate::models::factors`].

use super::book::LiveBook;
use super::formula::Formula;
use crate::models::factors::Factor;

pub fn attributable_fraction(prevalence: &Formula, relative_risk: &Formula) -> Formula {
    let excess = prevalence * (relative_risk - 1.0);
    &excess / (&excess + 1.0)
}

pub fn share_avoided(factor: &Factor, strength: &Formula, from: &Formula, to: &Formula) -> Formula {
    match factor.is_binary {
        true => (from - to) * (strength - 1.0) / (from * (strength - 1.0) + 1.0),
        false => (strength * (to - from)).exp().complement(),
    }
}

pub fn gradient(book: &LiveBook, factor: &Factor, strength: &Formula, cell: usize) -> Formula {
    let [pooled, national] = [&factor.pooled, &factor.national].map(|series| book.input(series, cell));
    match (factor.has_gradient[cell], factor.is_binary) {
        (false, _) => 1.0.into(),
        (true, true) => {
            attributable_fraction(&pooled, strength).over_or_one(&attributable_fraction(&national, strength))
        }
        (true, false) => pooled.over_or_one(&national),
    }
}

/// A level after the cell's gradient.
pub fn graded(factor: &Factor, cell: usize, level: &Formula, [gradient, strength]: [&Formula; 2]) -> Formula {
    if !(factor.is_binary && factor.has_gradient[cell]) {
        return level * gradient;
    }
    let fraction = gradient * attributable_fraction(level, strength);
    let prevalence = (&fraction / (fraction.complement() * (strength - 1.0))).at_most(1.0);
    gradient.if_equal(1.0, level, Formula::from(1.0).if_above(&fraction, prevalence, 1.0))
}
