//! Calibration in each draw, so that what was counted stays known whatever else is drawn.
//!
//! Each count is held to the best estimate's, times its target's draw over its target. The search starts
//! from the best solution, and keeps the slopes that it has there (the chord method).

use libm::{exp, log};

use super::base_year::BaseYear;
use super::counts::Counts;
use super::dials::{Dial, FREE_RATES, Scaling, Targets};
use super::inputs::Rates;
use crate::params::{Basis, Inputs, Key, Parameter};

const MOST_DIALS: usize = 7;
const MOST_ROUNDS: usize = 12;
/// A tenth of the sampling error of a million deaths.
const TOLERANCE: f64 = 1e-4;
/// These two are logarithms. No step and no search goes further, since a draw's targets may be beyond any rates.
const LONGEST_STEP: f64 = 0.7;
const FURTHEST: f64 = 4.0;
/// A dial that moves its own count by less than this is at its ceiling, or has nobody to act on.
const LEAST_SLOPE: f64 = 0.02;

type Logs = [f64; MOST_DIALS];

struct CellSolver {
    dials: Vec<Dial>,
    /// For each dial, its count over its aim at the best estimates.
    ratios: Vec<f64>,
    /// For each dial, how far to turn it for a miss in each count.
    steps: [Logs; MOST_DIALS],
}

pub struct Recalibration {
    targets: Targets,
    cells: Vec<CellSolver>,
}

/// A cell's counts, with its dials turned from some rates.
fn counts_at(year: &mut BaseYear, cell: usize, from: &Rates<f64>, dials: &[Dial], turns: &Logs) -> Counts {
    let rates = &mut year.cells[cell].rates;
    rates.clone_from(from);
    dials
        .iter()
        .zip(turns)
        .filter(|(_, turn)| **turn != 0.0)
        .for_each(|(dial, turn)| dial.turn(rates, exp(*turn)));
    year.counts(cell)
}

/// Gauss-Jordan elimination. Each count moves most with its own dial, so no rows need swapping.
fn inverse(mut matrix: [Logs; MOST_DIALS], size: usize) -> [Logs; MOST_DIALS] {
    for pivot in 0..size {
        let divisor = std::mem::replace(&mut matrix[pivot][pivot], 1.0);
        let own = matrix[pivot].map(|number| number / divisor);
        for row in &mut matrix[..size] {
            let times = std::mem::take(&mut row[pivot]);
            row.iter_mut().zip(own).for_each(|(number, own)| *number -= times * own);
        }
        matrix[pivot] = own;
    }
    matrix
}

impl CellSolver {
    fn new(year: &mut BaseYear, cell: usize, dials: Vec<Dial>, targets: &Counts) -> Self {
        // Downwards, because a rate may be at its ceiling.
        const NUDGE: f64 = -0.01;
        let (rates, best) = (year.cells[cell].rates.clone(), year.counts(cell));
        let slope =
            |watched: &Dial, nudged: &Counts| log(watched.count(nudged) / watched.count(&best)) / NUDGE;
        let nudge = |dial: Dial| (dial, counts_at(year, cell, &rates, &[dial], &[NUDGE; MOST_DIALS]));
        let acts =
            |(dial, nudged): &(Dial, Counts)| dial.aim(targets) > 0.0 && slope(dial, nudged) > LEAST_SLOPE;
        let (dials, nudged): (Vec<_>, Vec<_>) = dials.into_iter().map(nudge).filter(acts).unzip();
        let mut slopes = [Logs::default(); MOST_DIALS];
        for (row, watched) in slopes.iter_mut().zip(&dials) {
            row.iter_mut().zip(&nudged).for_each(|(number, nudged)| *number = slope(watched, nudged));
        }
        counts_at(year, cell, &rates, &[], &Logs::default());
        let ratios = dials.iter().map(|dial| dial.count(&best) / dial.aim(targets)).collect();
        Self { steps: inverse(slopes, dials.len()), ratios, dials }
    }

    fn solve(&self, year: &mut BaseYear, cell: usize, targets: &Counts) {
        let (drawn, mut turns) = (year.cells[cell].rates.clone(), Logs::default());
        for _ in 0..MOST_ROUNDS {
            let (found, mut misses) = (counts_at(year, cell, &drawn, &self.dials, &turns), Logs::default());
            for ((miss, dial), ratio) in misses.iter_mut().zip(&self.dials).zip(&self.ratios) {
                // A small cell may draw no deaths at all.
                *miss = log((ratio * dial.aim(targets)).max(1e-9) / dial.count(&found).max(1e-9));
            }
            if misses.iter().all(|miss| miss.abs() < TOLERANCE) {
                return;
            }
            for (turn, steps) in turns.iter_mut().zip(&self.steps) {
                let step: f64 = steps.iter().zip(misses).map(|(step, miss)| step * miss).sum();
                *turn = (*turn + step.clamp(-LONGEST_STEP, LONGEST_STEP)).clamp(-FURTHEST, FURTHEST);
            }
        }
    }
}

impl Recalibration {
    /// `None` for a model whose strata share their intercepts, or with no calibrated rates that have targets.
    pub fn new(inputs: &Inputs, year: &mut BaseYear) -> Option<Self> {
        let targets = Targets::new(inputs);
        let basis = |parameter, cell: usize| {
            inputs.variable(inputs.series(&Key::of(parameter))[cell]).map(|variable| variable.row.basis)
        };
        let dials = |cell: usize| {
            let is_counted =
                matches!(basis(Parameter::TargetAllDeaths, cell), Some(Basis::User | Basis::Published));
            let borrowed = |scaling| match scaling {
                Scaling::OtherDeaths if is_counted => Dial::Remainder,
                _ => Dial::Borrowed(scaling),
            };
            let mut dials: Vec<_> = match targets.are_complete(cell) {
                true => FREE_RATES.iter().map(Dial::Free).collect(),
                false => Scaling::all(&targets, cell).into_iter().map(borrowed).collect(),
            };
            // A rate that the user gave stays theirs.
            dials.retain(|dial| basis(dial.parameter(), cell) == Some(Basis::Calibrated));
            dials
        };
        let all: Vec<_> = (0..inputs.cells.len()).map(dials).collect();
        if year.layout.peers.len() < inputs.cells.len() || all.iter().all(Vec::is_empty) {
            return None;
        }
        let solver = |(cell, dials)| CellSolver::new(year, cell, dials, &targets.at(&inputs.values, cell));
        Some(Self { cells: all.into_iter().enumerate().map(solver).collect(), targets })
    }

    /// Leaves every cell fitted.
    pub fn solve(&self, values: &[f64], year: &mut BaseYear) {
        for (cell, solver) in self.cells.iter().enumerate() {
            solver.solve(year, cell, &self.targets.at(values, cell));
        }
    }
}
