//! A Beta or Poisson variable that is close to normal, as a cubic in one normal score.

/// The least Poisson mean, or Beta shape, for which the cubic's 95% limits are within 1% of a
/// standard deviation of the true ones.
pub const LEAST_COUNT: f64 = 8.0;

/// The expansion of Cornish and Fisher (1938), which matches the first four cumulants.
#[derive(Clone, Copy, Debug)]
pub struct Bell([f64; 4]);

impl Bell {
    fn new(mean: f64, sd: f64, skewness: f64, kurtosis: f64) -> Self {
        let (square, cube) = (skewness / 6.0, kurtosis / 24.0 - skewness * skewness / 18.0);
        let linear = 1.0 - kurtosis / 8.0 + 5.0 * skewness * skewness / 36.0;
        Self([mean - sd * square, sd * linear, sd * square, sd * cube])
    }

    pub fn normal(mean: f64, sd: f64) -> Self {
        Self([mean, sd, 0.0, 0.0])
    }

    /// Its draws are not rounded: they stand for an expected number of people.
    pub fn poisson(mean: f64) -> Option<Self> {
        (mean >= LEAST_COUNT).then(|| Self::new(mean, mean.sqrt(), mean.sqrt().recip(), mean.recip()))
    }

    pub fn beta(mean: f64, n: f64) -> Option<Self> {
        let (spread, lean) = (mean * (1.0 - mean), 1.0 - 2.0 * mean);
        let skewness = 2.0 * lean * (n + 1.0).sqrt() / ((n + 2.0) * spread.sqrt());
        let kurtosis =
            6.0 * (lean * lean * (n + 1.0) - spread * (n + 2.0)) / (spread * (n + 2.0) * (n + 3.0));
        (n * mean.min(1.0 - mean) >= LEAST_COUNT - 1e-9)
            .then(|| Self::new(mean, (spread / (n + 1.0)).sqrt(), skewness, kurtosis))
    }

    #[inline(always)]
    pub fn at_score(&self, z: f64) -> f64 {
        let [constant, linear, square, cube] = self.0;
        constant + z * (linear + z * (square + z * cube))
    }
}

#[test]
fn its_limits_are_those_of_the_true_distributions() {
    // Percentiles from SciPy's beta.ppf.
    for (mean, n, limits) in [
        (0.5, 16.0, [0.265861, 0.734139]),
        (0.02, 400.0, [0.008695, 0.035812]),
        (0.9, 80.0, [0.825919, 0.955257]),
        (0.67, 5000.0, [0.656904, 0.682967]),
    ] {
        let (bell, sd) = (Bell::beta(mean, n).unwrap(), f64::sqrt(mean * (1.0 - mean) / (n + 1.0)));
        [-1.959964, 1.959964].into_iter().zip(limits).for_each(|(z, limit): (f64, f64)| {
            assert!((bell.at_score(z) - limit).abs() < 0.01 * sd, "{mean} {n}: {}", bell.at_score(z));
        });
    }
    // A Poisson with mean 100 has 2.26% of its draws at or below 80, and 97.73% at or below 120.
    let poisson = Bell::poisson(100.0).unwrap();
    assert!((poisson.at_score(-2.002) - 80.5).abs() < 0.05 && (poisson.at_score(2.001) - 120.5).abs() < 0.05);
}
