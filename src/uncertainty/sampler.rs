//! Draws of the inputs, each from its own named stream.

use std::collections::HashMap;

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution as _, StandardNormal};
use rand_xoshiro::SplitMix64;
use serde::{Deserialize, Serialize};

use super::bell::Bell;
use super::distribution::LIMIT_SCORE;
use super::{Distribution, Evaluate, summary};
use crate::params::{Inputs, Parameter, Row, Slot};

pub const MOST_DRAWS: usize = 100_000;

#[derive(Clone)]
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

    /// Keeps a Beta's or a Poisson's limits, but lets it move with the other rows of its evidence.
    fn follow_a_score(&mut self, row: &Row) {
        if !self.distribution.follows_a_score() {
            // The limits must not depend on the seed.
            let (low, high) = Self { stream: 0, ..self.clone() }.limits();
            let limits = (low.min(row.value), high.max(row.value));
            let scored = Distribution::between(row.key.parameter.kind(), row.value, limits);
            self.distribution = scored.unwrap_or(self.distribution.clone());
        }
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

/// How Beta and Poisson inputs are drawn. The two give different numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sampling {
    #[default]
    Exact,
    /// From one normal score wherever that is accurate, which is several times as fast.
    Quick,
}

/// An input that is a cubic in one normal score.
struct BellInput {
    bell: Bell,
    range: [f64; 2],
    stream: u64,
    slot: usize,
}

impl BellInput {
    fn of(input: &RandomInput, sampling: Sampling) -> Option<Self> {
        let (bell, range) = match (&input.distribution, sampling) {
            (&Distribution::Normal { mean, sd }, _) => {
                (Bell::normal(mean, sd), [f64::NEG_INFINITY, f64::INFINITY])
            }
            (&Distribution::Poisson { mean, .. }, Sampling::Quick) => {
                (Bell::poisson(mean)?, [0.0, f64::INFINITY])
            }
            (&Distribution::Beta { mean, n, .. }, Sampling::Quick) => (Bell::beta(mean, n)?, [0.0, 1.0]),
            _ => return None,
        };
        Some(Self { bell, range, stream: input.stream, slot: input.slot.index() })
    }

    #[inline(always)]
    fn draw(&self, scrambled_index: u64) -> f64 {
        let z =
            StandardNormal.sample(&mut SplitMix64::seed_from_u64(self.stream.wrapping_add(scrambled_index)));
        let (value, [least, greatest]) = (self.bell.at_score(z), self.range);
        if value < least {
            least
        } else if value > greatest {
            greatest
        } else {
            value
        }
    }
}

pub struct Sampler {
    pub inputs: Vec<RandomInput>,
    /// The same inputs, sorted by how they are drawn.
    bells: Vec<BellInput>,
    others: Vec<RandomInput>,
    values: Vec<f64>,
}

impl Sampler {
    #[cfg(test)]
    pub fn new(inputs: &Inputs, seed: u64, sampling: Sampling) -> Self {
        Self::with_seeds(inputs, &|_| seed, sampling)
    }

    pub fn with_seeds(inputs: &Inputs, seed_of: &dyn Fn(Parameter) -> u64, sampling: Sampling) -> Self {
        let mut sampler =
            Self { inputs: Vec::new(), bells: Vec::new(), others: Vec::new(), values: inputs.values.clone() };
        for (index, variable) in inputs.variables.iter().enumerate() {
            let Some(distribution) = Distribution::of(&variable.row) else { continue };
            let mut input = RandomInput {
                slot: Slot::of_variable(index),
                distribution,
                stream: scramble(variable.stream ^ scramble(seed_of(variable.row.key.parameter))),
            };
            if !variable.row.evidence.is_blank() {
                input.follow_a_score(&variable.row);
            }
            match BellInput::of(&input, sampling) {
                Some(bell) => sampler.bells.push(bell),
                None => sampler.others.push(input.clone()),
            }
            sampler.inputs.push(input);
        }
        sampler
    }

    /// The positions of the inputs, gathered into the random variables that they follow.
    pub fn variables(&self) -> Vec<Vec<usize>> {
        let (mut variables, mut found) = (Vec::<Vec<usize>>::new(), HashMap::new());
        for (position, input) in self.inputs.iter().enumerate() {
            let next = variables.len();
            let is_scored = input.distribution.follows_a_score();
            match if is_scored { *found.entry(input.stream).or_insert(next) } else { next } {
                earlier if earlier < next => variables[earlier].push(position),
                _ => variables.push(vec![position]),
            }
        }
        variables
    }

    /// One input's values in some draws.
    pub fn draws_of(&self, position: usize, draws: &[usize]) -> Vec<f64> {
        let input = &self.inputs[position];
        let bell = self.bells.iter().find(|bell| bell.slot == input.slot.index());
        let indices = draws.iter().map(|&draw| scramble(draw as u64));
        indices.map(|index| bell.map_or_else(|| input.draw(index), |bell| bell.draw(index))).collect()
    }

    pub fn draw(&mut self, index: usize) -> &[f64] {
        let index = scramble(index as u64);
        for input in &self.bells {
            self.values[input.slot] = input.draw(index);
        }
        for input in &self.others {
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
