//! Gamma variables, which take much of a draw's time. Two of them make a Beta.

use libm::{log, pow};
use rand::distr::Open01;
use rand::{Rng, RngExt};
use rand_distr::StandardNormal;

/// Marsaglia and Tsang's method (2000). It gives the numbers of `rand_distr::Gamma`, but its quick
/// test tightens as the shape grows, so that a survey's proportion almost never needs a logarithm.
#[derive(Clone, Debug)]
pub struct Gamma {
    d: f64,
    c: f64,
    /// For a shape a of 1 or less, Gamma(a) = Gamma(a + 1) × U^(1 ÷ a).
    power: Option<f64>,
}

impl Gamma {
    pub fn new(shape: f64) -> Self {
        let power = (shape <= 1.0).then_some(1.0 / shape);
        let d = if power.is_some() { shape + 1.0 } else { shape } - 1.0 / 3.0;
        Self { d, c: 1.0 / (9.0 * d).sqrt(), power }
    }

    #[inline(always)]
    pub fn sample(&self, rng: &mut impl Rng) -> f64 {
        loop {
            let x: f64 = rng.sample(StandardNormal);
            let t = self.c * x;
            if t <= -1.0 {
                continue;
            }
            let (v, u) = ((1.0 + t) * (1.0 + t) * (1.0 + t), rng.sample::<f64, _>(Open01));
            // The full test's right side is at least −¾ d t⁴ ÷ (1 − |t|), and log u is at most u − 1.
            let is_surely_accepted = (1.0 - u) * (1.0 - t.abs()) > 0.75 * self.d * (t * t) * (t * t);
            if is_surely_accepted || log(u) < 0.5 * x * x + self.d * (1.0 - v + log(v)) {
                return self.power.map_or(self.d * v, |power| self.d * v * pow(rng.random(), power));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_xoshiro::SplitMix64;

    use super::*;

    #[test]
    fn it_gives_the_numbers_of_rand_distr() {
        for shape in [0.3, 1.01, 2.5, 40.0, 5000.0] {
            let (ours, theirs) = (Gamma::new(shape), rand_distr::Gamma::new(shape, 1.0).unwrap());
            let [mut a, mut b] = [7, 7].map(SplitMix64::seed_from_u64);
            // Below a shape of 1 they use their random numbers in another order, so only the means can agree.
            let pairs: Vec<(f64, f64)> =
                (0..100_000).map(|_| (ours.sample(&mut a), b.sample(theirs))).collect();
            assert!(shape < 1.0 || pairs.iter().all(|(a, b)| (a / b - 1.0).abs() < 1e-12), "{shape}");
            assert!(
                (pairs.iter().map(|pair| pair.0).sum::<f64>() / 1e5 / shape - 1.0).abs() < 0.02,
                "{shape}"
            );
        }
    }
}
