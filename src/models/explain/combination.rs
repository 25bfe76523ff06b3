//! How the effects of several risk factors combine.

use serde::{Deserialize, Serialize};

use crate::models::factors::{Factor, attributable_fraction, impact_fraction, regression_fraction};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Combination {
    /// Exact for risks that multiply, whether they rose or fell.
    #[default]
    Multiplicative,
    /// Bajekal's approximation.
    Cumulative,
    /// Ford's.
    Additive,
}

impl Combination {
    /// A factor's share of expected deaths before the factors are combined, and the relative reduction
    /// that stands for it in the cumulative adjustment (Bajekal 2012, section 1.3).
    #[inline]
    pub fn share(self, factor: &Factor, values: &[f64], cell: usize) -> (f64, f64) {
        if self == Self::Multiplicative {
            return (-factor.log_ratio(values, cell), 0.0);
        }
        let (start, end) = (factor.start.at(values, cell), factor.corrected_end(values, cell));
        let (strength, gradient) = (factor.strength.at(values, cell), factor.gradient(values, cell));
        if factor.is_binary {
            let fall = attributable_fraction(start, strength) - attributable_fraction(end, strength);
            (gradient * fall, gradient * impact_fraction(start, end, strength))
        } else {
            let share = regression_fraction(strength, (end - start) * gradient);
            (share, share)
        }
    }
}
