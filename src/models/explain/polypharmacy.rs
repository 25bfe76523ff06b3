//! A patient on several treatments can be saved only once.

use serde::{Deserialize, Serialize};

use crate::models::care::Treatment;
use crate::models::cumulative_factor;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Polypharmacy {
    /// Bajekal's factor, in each cell.
    #[default]
    Ratio,
    /// Mitsakakis's equation 9, shared out by Shapley value.
    Exact,
    None,
}

impl Polypharmacy {
    /// Scales the DPPs of the treatments in a group's pool.
    #[inline]
    pub(super) fn adjust(
        self,
        treatments: &[Treatment],
        values: &[f64],
        cell: usize,
        dpps: &mut [f64],
        scratch: &mut [f64],
    ) {
        let pool = || treatments.iter().enumerate().filter(|(_, treatment)| treatment.is_pooled(cell));
        match self {
            Self::None => {}
            Self::Ratio => {
                let factor =
                    cumulative_factor(pool().map(|(_, treatment)| {
                        treatment.end.at(values, cell) * treatment.rrr.at(values, cell)
                    }));
                pool().for_each(|(index, _)| dpps[index] *= factor);
            }
            Self::Exact => {
                for (index, _) in pool() {
                    let others = pool().filter(|(other, _)| *other != index).map(|(_, treatment)| {
                        [&treatment.start, &treatment.end]
                            .map(|uptake| 1.0 - uptake.at(values, cell) * treatment.effect(values, cell))
                    });
                    dpps[index] *= mean_product(others, scratch);
                }
            }
        }
    }
}

/// The mean of a product while each term goes straight from its first value to its second. That is
/// the risk which the other treatments leave, averaged over every order of adding them (Owen 1972).
fn mean_product(terms: impl Iterator<Item = [f64; 2]>, coefficients: &mut [f64]) -> f64 {
    // In the Bernstein basis, whose coefficients average to the integral and never cancel.
    coefficients[0] = 1.0;
    let mut degree = 0;
    for [from, to] in terms {
        degree += 1;
        coefficients[degree] = coefficients[degree - 1] * to;
        for k in (1..degree).rev() {
            let weight = k as f64 / degree as f64;
            coefficients[k] = (1.0 - weight) * coefficients[k] * from + weight * coefficients[k - 1] * to;
        }
        coefficients[0] *= from;
    }
    coefficients[..=degree].iter().sum::<f64>() / (degree + 1) as f64
}
