//! Draws of the inputs, each from its own named stream.

use rand::{Rng, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::distribution::LIMIT_SCORE;
use super::{Distribution, Evaluate, summary};
use crate::params::{Inputs, Slot};

pub const MOST_DRAWS: usize = 100_000;

pub struct RandomInput {
    pub slot: Slot,
    pub distribution: Distribution,
    stream: u64,
}

impl RandomInput {
    /// Depends on the seed, the row's keys and the draw's index, and on nothing else.
    #[inline(always)]
    fn draw(&self, scrambled_index: u64) -> f64 {
        self.distribution.sample(&mut SplitMix64::seed_from_u64(self.stream.wrapping_add(scrambled_index)))
    }

    /// The 2.5th and 97.5th percentiles.
    pub fn limits(&self) -> (f64, f64) {
        if self.distribution.follows_a_score() {
            let [a, b] = [-LIMIT_SCORE, LIMIT_SCORE].map(|z| self.distribution.at_score(z));
            return (a.min(b), a.max(b));
        }
        let mut draws: Vec<f64> = (0..4000).map(|index| self.draw(scramble(index))).collect();
        let count = draws.len();
        let low = summary::lower_limit(&mut draws, count);
        draws.iter_mut().for_each(|draw| *draw = -*draw);
        (low, -summary::lower_limit(&mut draws, count))
    }
}

#[inline]
fn scramble(number: u64) -> u64 {
    SplitMix64::seed_from_u64(number).next_u64()
}

pub struct Sampler {
    pub inputs: Vec<RandomInput>,
    values: Vec<f64>,
}

impl Sampler {
    pub fn new(inputs: &Inputs, seed: u64) -> Self {
        let random = inputs.variables.iter().enumerate().filter_map(|(index, variable)| {
            let stream = scramble(variable.stream ^ scramble(seed));
            Some(RandomInput {
                slot: Slot::of_variable(index),
                distribution: Distribution::of(&variable.row)?,
                stream,
            })
        });
        Self { inputs: random.collect(), values: inputs.values.clone() }
    }

    pub fn draw(&mut self, index: usize) -> &[f64] {
        let index = scramble(index as u64);
        for input in &self.inputs {
            self.values[input.slot.index()] = input.draw(index);
        }
        &self.values
    }

    /// The figures of consecutive draws, one draw after another.
    pub fn simulate(
        &mut self,
        model: &mut dyn Evaluate,
        figures: usize,
        draws: std::ops::Range<usize>,
    ) -> Vec<f64> {
        let mut results = vec![0.0; figures * draws.len()];
        for (index, figures) in draws.zip(results.chunks_exact_mut(figures)) {
            model.evaluate(self.draw(index), figures);
        }
        results
    }
}
