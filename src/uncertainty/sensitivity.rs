//! Which inputs a figure depends on most: a tornado, and shares of its variance.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Evaluate, Sampler};
use crate::params::{Inputs, Row};

const MOST_BARS: usize = 15;

/// A figure with one input at each end of its 95% interval and the rest at their best estimates.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Swing {
    pub input: String,
    pub input_ends: [f64; 2],
    pub figure_ends: [f64; 2],
    pub share: f64,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Sensitivity {
    pub best: f64,
    /// The widest first.
    pub swings: Vec<Swing>,
    /// Shares of the variance, with the rows of one key taken together, the largest first.
    pub shares: Vec<(String, f64)>,
    /// The share that comes from inputs acting together, or from curvature.
    pub interaction: f64,
}

/// Moves some inputs of a model of one figure, and puts them back.
struct Probe<'a> {
    model: &'a mut dyn Evaluate,
    best: &'a [f64],
    values: Vec<f64>,
    /// For each slot, the cells that read it.
    cells: Vec<Vec<usize>>,
    /// The cells that were last computed with a moved input.
    stale: Vec<usize>,
}

impl Probe<'_> {
    /// The figure with each of some slots at its first value, and then at its second.
    fn at_ends(&mut self, moved: &[(usize, [f64; 2])]) -> [f64; 2] {
        let own: Vec<usize> = moved.iter().flat_map(|(slot, _)| self.cells[*slot].clone()).collect();
        let mut touched = [&own[..], &std::mem::replace(&mut self.stale, own.clone())].concat();
        touched.sort_unstable();
        touched.dedup();
        let figures = [0, 1].map(|end| {
            let mut figure = [0.0];
            moved.iter().for_each(|(slot, ends)| self.values[*slot] = ends[end]);
            self.model.reevaluate(&self.values, &touched, &mut figure);
            figure[0]
        });
        moved.iter().for_each(|(slot, _)| self.values[*slot] = self.best[*slot]);
        figures
    }
}

/// One random variable that moves the figure.
struct Sway {
    /// Its inputs' positions in the sampler. The slope is against the first.
    members: Vec<usize>,
    slope: f64,
    variance: f64,
}

fn label(rows: &[&Row]) -> String {
    match rows {
        [row] => row.label(),
        _ => format!("{} · {} rows", rows[0].key.label(), rows.len()),
    }
}

/// Analyses a model of one figure. Rows that state one piece of evidence move together.
///
/// A variable's variance is that of the straight line through the figure at one standard deviation
/// either side of its best estimate. The models are close to linear in each variable by itself, where
/// that is exactly Sobol's first-order variance. What the lines miss is measured over `draws`.
pub fn analyse(
    model: &mut dyn Evaluate,
    inputs: &Inputs,
    sampler: &mut Sampler,
    draws: usize,
) -> Sensitivity {
    let mut figure = [0.0];
    model.evaluate(&inputs.values, &mut figure);
    let (best, random) = (figure[0], sampler.inputs.clone());
    let (values, cells) = (inputs.values.clone(), cells_by_slot(inputs));
    let mut probe = Probe { model, best: &inputs.values, values, cells, stale: Vec::new() };
    let row = |position: usize| &inputs.variables[random[position].slot.variable().unwrap_or_default()].row;
    let moved = |members: &[usize], ends: &dyn Fn(usize) -> [f64; 2]| -> Vec<_> {
        members.iter().map(|&position| (random[position].slot.index(), ends(position))).collect()
    };

    let mut pulls = Vec::new();
    for members in sampler.variables() {
        let ends =
            moved(&members, &|position| [-1.0, 1.0].map(|z| random[position].distribution.at_score(z)));
        let ([low, high], (_, [from, to])) = (probe.at_ends(&ends), ends[0]);
        let slope = (high - low) / (to - from);
        if slope.is_finite() && (high - low).abs() > 1e-12 * best.abs() {
            let variance = (slope * random[members[0]].distribution.sd()).powi(2);
            pulls.push(Sway { members, slope, variance });
        }
    }
    if pulls.is_empty() {
        return Sensitivity { best, ..Sensitivity::default() };
    }
    pulls.sort_by(|a, b| b.variance.total_cmp(&a.variance));
    let limits = |position: usize| {
        let spread = row(position).spread;
        let stated = spread.limits.filter(|_| spread.se.is_none() && spread.n.is_none());
        stated.unwrap_or_else(|| random[position].limits()).into()
    };
    let rows = |pull: &Sway| pull.members.iter().map(|&position| row(position)).collect::<Vec<_>>();
    let swing = |pull: &Sway| {
        let ends = moved(&pull.members, &limits);
        let (input, share) = (label(&rows(pull)), pull.variance);
        Swing { input, input_ends: ends[0].1, figure_ends: probe.at_ends(&ends), share }
    };
    let mut swings: Vec<_> = pulls.iter().take(MOST_BARS).map(swing).collect();

    let residual = |draw| {
        let drawn = sampler.draw(draw);
        probe.model.evaluate(drawn, &mut figure);
        let linear = pulls.iter().map(|pull| {
            let slot = random[pull.members[0]].slot.index();
            pull.slope * (drawn[slot] - inputs.values[slot])
        });
        figure[0] - best - linear.sum::<f64>()
    };
    let missed =
        variance(&(0..draws).map(residual).filter(|residual| residual.is_finite()).collect::<Vec<_>>());
    let total = missed + pulls.iter().map(|pull| pull.variance).sum::<f64>();

    swings.iter_mut().for_each(|swing| swing.share /= total);
    let width = |swing: &Swing| (swing.figure_ends[1] - swing.figure_ends[0]).abs();
    swings.sort_by(|a, b| width(b).total_cmp(&width(a)));
    let mut by_key: HashMap<_, (f64, Vec<&Row>)> = HashMap::new();
    for pull in &pulls {
        let (share, own) = by_key.entry(&row(pull.members[0]).key).or_default();
        *share += pull.variance / total;
        own.extend(rows(pull));
    }
    let mut shares: Vec<_> = by_key.into_values().map(|(share, rows)| (label(&rows), share)).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
    Sensitivity { best, swings, shares, interaction: missed / total }
}

fn cells_by_slot(inputs: &Inputs) -> Vec<Vec<usize>> {
    let mut cells = vec![Vec::new(); inputs.values.len()];
    for (_, series) in inputs.all_series() {
        series
            .iter()
            .enumerate()
            .filter(|(_, slot)| slot.is_given())
            .for_each(|(cell, slot)| cells[slot.index()].push(cell));
    }
    for cells in &mut cells {
        cells.sort_unstable();
        cells.dedup();
    }
    cells
}

fn variance(sample: &[f64]) -> f64 {
    let count = sample.len().max(2) as f64;
    let mean = sample.iter().sum::<f64>() / count;
    sample.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / (count - 1.0)
}
