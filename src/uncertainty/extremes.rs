//! The analysis of extremes (Ford 2007): each line of a model at its lowest and highest corner.

use super::{Evaluate, Interval, Sampler};
use crate::params::{Inputs, Kind, Slot};

/// How far an input without limits is moved.
const MARGIN: f64 = 0.2;
const GREATEST_PROPORTION: f64 = 0.99;

/// Inputs that move together, each with its value at one end and at the other.
#[derive(Default)]
pub struct Lever(Vec<(Slot, [f64; 2])>);

impl Lever {
    pub fn of(inputs: &Inputs, slots: impl IntoIterator<Item = Slot>) -> Self {
        Self(slots.into_iter().filter_map(|slot| Some((slot, ends(inputs, slot)?))).collect())
    }

    /// Adds inputs that go down as the others go up.
    pub fn against(mut self, inputs: &Inputs, slots: impl IntoIterator<Item = Slot>) -> Self {
        self.0.extend(Self::of(inputs, slots).0.into_iter().map(|(slot, [low, high])| (slot, [high, low])));
        self
    }

    /// A risk factor's two levels: their limits if they have any, else ±20% of the change between them.
    pub fn of_change(inputs: &Inputs, start: Slot, end: Slot) -> Self {
        let has_limits = |slot: &Slot| inputs.spread(*slot).limits.is_some();
        if has_limits(&start) || has_limits(&end) {
            return Self::of(inputs, Some(end).filter(has_limits))
                .against(inputs, Some(start).filter(has_limits));
        }
        let Some(level) = inputs.variable(end).map(|variable| &variable.row) else { return Self::default() };
        let from = inputs.values[start.index()];
        let ceiling = if level.key.parameter.kind() == Kind::Proportion {
            GREATEST_PROPORTION.max(level.value)
        } else {
            f64::INFINITY
        };
        Self(vec![(
            end,
            [1.0 - MARGIN, 1.0 + MARGIN]
                .map(|scale| (from + scale * (level.value - from)).clamp(0.0, ceiling)),
        )])
    }
}

fn ends(inputs: &Inputs, slot: Slot) -> Option<[f64; 2]> {
    let row = &inputs.variable(slot)?.row;
    let margin = MARGIN * row.value.abs();
    let (low, high) = row.spread.limits.unwrap_or((row.value - margin, row.value + margin));
    match row.key.parameter.kind() {
        Kind::Proportion | Kind::RiskReduction if row.value == 0.0 || row.value == 1.0 => None,
        Kind::Proportion | Kind::RiskReduction => Some([low, high.min(GREATEST_PROPORTION).max(row.value)]),
        Kind::Count if row.spread.se == Some(0.0) => None,
        _ => Some([low, high]),
    }
}

/// Some columns of a cell's results, and the inputs that drive them.
pub struct Corners {
    pub columns: Vec<usize>,
    pub levers: Vec<Lever>,
}

impl Corners {
    /// Widens `low` and `high` to take in every corner. `values` is left as it was.
    pub fn widen(
        &self,
        values: &mut [f64],
        row: &mut [f64],
        [low, high]: [&mut [f64]; 2],
        mut compute: impl FnMut(&[f64], &mut [f64]),
    ) {
        let levers: Vec<_> = self.levers.iter().filter(|lever| !lever.0.is_empty()).collect();
        let best: Vec<_> = levers
            .iter()
            .flat_map(|lever| &lever.0)
            .map(|(slot, _)| (slot.index(), values[slot.index()]))
            .collect();
        for corner in 0..1_usize << levers.len() {
            for (bit, lever) in levers.iter().enumerate() {
                lever.0.iter().for_each(|(slot, ends)| values[slot.index()] = ends[corner >> bit & 1]);
            }
            compute(values, row);
            for &column in &self.columns {
                low[column] = low[column].min(row[column]);
                high[column] = high[column].max(row[column]);
            }
        }
        best.into_iter().for_each(|(index, value)| values[index] = value);
    }
}

/// For a model without separate lines: every uncertain input at whichever limit lowers a figure, and
/// then at whichever raises it.
pub fn of_whole_model(
    model: &mut dyn Evaluate,
    sampler: &Sampler,
    best_values: &[f64],
    best: &[f64],
) -> Vec<Option<Interval>> {
    let mut figures = best.to_vec();
    let mut values = best_values.to_vec();
    let mut pulls = Vec::new();
    for members in sampler.variables() {
        let inputs = members.into_iter().map(|position| &sampler.inputs[position]);
        let ends: Vec<(usize, [f64; 2])> =
            inputs.map(|input| (input.slot.index(), input.limits().into())).collect();
        ends.iter().for_each(|(index, [_, high])| values[*index] = *high);
        model.evaluate(&values, &mut figures);
        ends.iter().for_each(|(index, _)| values[*index] = best_values[*index]);
        pulls.push((ends, figures.iter().zip(best).map(|(moved, best)| moved > best).collect::<Vec<_>>()));
    }
    let mut corner = |figure: usize, upwards: bool| {
        for (ends, raises) in &pulls {
            ends.iter()
                .for_each(|(index, ends)| values[*index] = ends[usize::from(raises[figure] == upwards)]);
        }
        model.evaluate(&values, &mut figures);
        figures[figure]
    };
    (0..best.len())
        .map(|figure| Some((corner(figure, false).min(best[figure]), corner(figure, true).max(best[figure]))))
        .collect()
}

/// Several levers as one.
impl FromIterator<Lever> for Lever {
    fn from_iter<I: IntoIterator<Item = Lever>>(levers: I) -> Self {
        Self(levers.into_iter().flat_map(|lever| lever.0).collect())
    }
}
