//! A patient on several treatments can be saved only once.

use serde::{Deserialize, Serialize};

use super::dose::Dose;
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
    #[inline(always)]
    pub(super) fn adjust(self, doses: &[Dose], values: &[f64], dpps: &mut [f64], scratch: &mut [f64]) {
        let pool = || doses.iter().enumerate().filter(|(_, dose)| dose.is_pooled);
        match self {
            Self::None => {}
            Self::Ratio => {
                let factor = cumulative_factor(pool().map(|(_, dose)| dose.benefit(values)));
                dpps.iter_mut()
                    .zip(doses)
                    .for_each(|(dpp, dose)| *dpp *= if dose.is_pooled { factor } else { 1.0 });
            }
            Self::Exact => {
                for (index, _) in pool() {
                    let others = pool().filter(|(other, _)| *other != index);
                    dpps[index] *= mean_product(
                        others.map(|(_, dose)| dose.effects(values).map(|effect| 1.0 - effect)),
                        scratch,
                    );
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
