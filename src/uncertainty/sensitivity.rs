//! Which inputs a figure depends on most: a tornado, and shares of its variance.

use std::collections::HashMap;

use serde::{Deserialize, Serialize};

use super::{Evaluate, Sampler};
use crate::params::{Inputs, Row, Scope};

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

/// Analyses a model of one figure.
///
/// An input's variance is that of the straight line through the figure at one standard deviation
/// either side of its best estimate. The models are close to linear in each input by itself, where
/// that is exactly Sobol's first-order variance. What the lines miss is measured over `draws`.
pub fn analyse(
    model: &mut dyn Evaluate,
    inputs: &Inputs,
    sampler: &mut Sampler,
    draws: usize,
) -> Sensitivity {
    let cells = cells_by_slot(inputs);
    let mut values = inputs.values.clone();
    let mut figure = [0.0];
    model.evaluate(&values, &mut figure);
    let best = figure[0];
    let mut stale: &[usize] = &[];
    let mut figure_at = |index: usize, ends: [f64; 2]| {
        let touched = [stale, &cells[index]].concat();
        stale = &cells[index];
        let figures = ends.map(|value| {
            values[index] = value;
            model.reevaluate(&values, &touched, &mut figure);
            figure[0]
        });
        values[index] = inputs.values[index];
        figures
    };

    let mut effects = Vec::new();
    for (position, input) in sampler.inputs.iter().enumerate() {
        let ends = [-1.0, 1.0].map(|z| input.distribution.at_score(z));
        let [low, high] = figure_at(input.slot.index(), ends);
        let slope = (high - low) / (ends[1] - ends[0]);
        if slope.is_finite() && (high - low).abs() > 1e-12 * best.abs() {
            effects.push((position, slope, (slope * input.distribution.sd()).powi(2)));
        }
    }
    effects.sort_by(|a, b| b.2.total_cmp(&a.2));
    let row_at = |sampler: &Sampler, position: usize| -> &Row {
        &inputs.variables[sampler.inputs[position].slot.variable().unwrap_or_default()].row
    };
    let swing = |&(position, _, variance): &(usize, f64, f64)| {
        let (input, row) = (&sampler.inputs[position], row_at(sampler, position));
        let input_ends = row
            .spread
            .limits
            .filter(|_| row.spread.se.is_none() && row.spread.n.is_none())
            .unwrap_or_else(|| input.limits())
            .into();
        Swing {
            input: row.label(),
            input_ends,
            figure_ends: figure_at(input.slot.index(), input_ends),
            share: variance,
        }
    };
    let mut swings: Vec<_> = effects.iter().take(MOST_BARS).map(swing).collect();

    let slopes: Vec<_> =
        effects.iter().map(|&(position, slope, _)| (sampler.inputs[position].slot.index(), slope)).collect();
    let residual = |draw| {
        let drawn = sampler.draw(draw);
        model.evaluate(drawn, &mut figure);
        figure[0]
            - best
            - slopes.iter().map(|&(index, slope)| slope * (drawn[index] - inputs.values[index])).sum::<f64>()
    };
    let missed =
        variance(&(0..draws).map(residual).filter(|residual| residual.is_finite()).collect::<Vec<_>>());
    let total = missed + effects.iter().map(|effect| effect.2).sum::<f64>();
    if effects.is_empty() {
        return Sensitivity { best, ..Sensitivity::default() };
    }

    swings.iter_mut().for_each(|swing| swing.share /= total);
    let width = |swing: &Swing| (swing.figure_ends[1] - swing.figure_ends[0]).abs();
    swings.sort_by(|a, b| width(b).total_cmp(&width(a)));
    let mut by_key: HashMap<_, (f64, Vec<&Scope>)> = HashMap::new();
    for &(position, _, variance) in &effects {
        let row = row_at(sampler, position);
        let (share, scopes) = by_key.entry(&row.key).or_default();
        *share += variance / total;
        scopes.push(&row.scope);
    }
    let labelled = by_key.into_iter().map(|(key, (share, scopes))| match scopes[..] {
        [scope] if *scope == Scope::ALL => (key.label(), share),
        [scope] => (format!("{} · {scope}", key.label()), share),
        _ => (format!("{} · {} rows", key.label(), scopes.len()), share),
    });
    let mut shares: Vec<_> = labelled.collect();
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
