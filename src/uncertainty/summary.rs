//! Intervals from draws that arrive in batches, in any order.

const TAIL: f64 = 0.025;

pub type Interval = (f64, f64);

/// The 2.5th percentile of `count` draws, interpolated as NumPy and R do, from the lowest of them.
pub(super) fn lower_limit(lowest: &mut [f64], count: usize) -> f64 {
    let rank = TAIL * (count - 1) as f64;
    let (_, below, above) = lowest.select_nth_unstable_by(rank as usize, f64::total_cmp);
    let next = above.iter().copied().reduce(f64::min).unwrap_or(*below);
    *below + (next - *below) * rank.fract()
}

/// The 95% interval of some draws that are all in hand.
pub fn interval_of(draws: &[f64]) -> Option<Interval> {
    let mut summary = Summary::new(1, draws.len(), []);
    summary.add(0, draws);
    summary.intervals()[0]
}

/// How many of the lowest draws settle the 2.5th percentile.
fn needed(planned: usize) -> usize {
    (TAIL * planned as f64) as usize + 2
}

/// How many are held before the spare ones are dropped.
fn room(needed: usize) -> usize {
    needed + needed / 4 + 8
}

/// The lowest draws seen. Holding only these is exact, and takes a fifteenth of the memory.
#[derive(Clone)]
struct Tail {
    lowest: Vec<f64>,
    cutoff: f64,
}

impl Tail {
    #[inline]
    fn add(&mut self, draw: f64, needed: usize) {
        if draw < self.cutoff {
            self.lowest.reserve_exact(room(needed) - self.lowest.len());
            self.lowest.push(draw);
            if self.lowest.len() == room(needed) {
                self.cutoff = *self.lowest.select_nth_unstable_by(needed - 1, f64::total_cmp).1;
                self.lowest.truncate(needed);
            }
        }
    }
}

#[derive(Clone)]
pub struct Summary {
    planned: usize,
    done: usize,
    /// One past the latest draw that has come.
    reached: usize,
    /// For each figure: its low tail, the low tail of its negative, and its number of undefined draws.
    tails: Vec<(Tail, Tail, usize)>,
    /// The figures whose draws are held, by the draw's index. A draw to come is NaN.
    kept: Vec<(usize, Vec<f64>)>,
}

impl Summary {
    /// Each figure that is kept comes with the most of its draws to keep.
    pub fn new(figures: usize, planned: usize, kept: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let tail = Tail { lowest: Vec::new(), cutoff: f64::INFINITY };
        let kept =
            kept.into_iter().map(|(figure, most)| (figure, vec![f64::NAN; planned.min(most)])).collect();
        Self { planned, done: 0, reached: 0, tails: vec![(tail.clone(), tail, 0); figures], kept }
    }

    /// The most memory that a summary can come to hold, in bytes.
    pub fn size(figures: usize, kept: &[(usize, usize)], planned: usize) -> u64 {
        let tails = if planned == 0 { 0 } else { 2 * room(needed(planned)) };
        8 * (figures as u64 * tails as u64
            + kept.iter().map(|(_, most)| planned.min(*most) as u64).sum::<u64>())
    }

    /// Takes the output of `Sampler::simulate` for the draws from `first` on.
    pub fn add(&mut self, first: usize, batch: &[f64]) {
        let needed = needed(self.planned);
        for (offset, figures) in batch.chunks_exact(self.tails.len()).enumerate() {
            for (&draw, (low, high, undefined)) in figures.iter().zip(&mut self.tails) {
                if draw.is_finite() {
                    low.add(draw, needed);
                    high.add(-draw, needed);
                } else {
                    *undefined += 1;
                }
            }
            for (figure, draws) in self.kept.iter_mut().filter(|(_, draws)| first + offset < draws.len()) {
                draws[first + offset] = figures[*figure];
            }
            (self.done, self.reached) = (self.done + 1, self.reached.max(first + offset + 1));
        }
    }

    pub fn done(&self) -> usize {
        self.done
    }

    /// The 95% interval of each figure over the draws so far.
    pub fn intervals(&mut self) -> Vec<Option<Interval>> {
        let done = self.done;
        let interval = |(low, high, undefined): &mut (Tail, Tail, usize)| {
            let count = done - *undefined;
            (count > 0).then(|| (lower_limit(&mut low.lowest, count), -lower_limit(&mut high.lowest, count)))
        };
        self.tails.iter_mut().map(interval).collect()
    }

    /// Up to the latest draw that has come.
    pub fn kept(&self) -> Vec<(usize, Vec<f64>)> {
        self.kept
            .iter()
            .map(|(figure, draws)| (*figure, draws[..self.reached.min(draws.len())].to_vec()))
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_interpolated_percentiles_whatever_the_order() {
        // 0 to 999 shuffled: the 2.5th percentile is at rank 0.025 × 999.
        let draws: Vec<f64> = (0..1000).map(|i| f64::from(i * 337 % 1000)).collect();
        let mut summary = Summary::new(1, 1000, []);
        summary.add(600, &draws[600..]);
        summary.add(0, &draws[..600]);
        let (low, high) = summary.intervals()[0].unwrap();
        assert!((low - 24.975).abs() < 1e-9 && (high - 974.025).abs() < 1e-9, "{low} {high}");
    }

    #[test]
    fn a_constant_has_itself_as_its_interval_and_an_undefined_figure_has_none() {
        let mut summary = Summary::new(2, 100, []);
        summary.add(0, &[7.0, f64::NAN].repeat(100));
        assert_eq!(summary.intervals(), [Some((7.0, 7.0)), None]);
    }
}
