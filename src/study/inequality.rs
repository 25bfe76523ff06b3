//! The slope and relative index of inequality (Pamuk 1985; Mackenbach and Kunst 1997).
//!
//! A line is fitted to the strata's age-standardised rates against their cumulative share of the
//! population, weighted by population. It is linear in the deaths, so it is a set of weights.

use std::collections::HashMap;

use super::ledger::{Ledger, Term, Weights};
use super::slices::{RateWeights, Slice};
use super::{Figure, Measure, Subject};
use crate::params::strata;
use crate::params::{Inputs, Name, Period, Scope};

/// The fitted rate for the least, and for the most, deprived person.
type Ends = [Term; 2];

pub struct Gap {
    scope: Scope,
    weights: [Weights; 2],
    before: Ends,
    rii_before: Term,
}

/// What each cell's deaths count for in the two fitted rates, if the slice spans ordered strata.
pub fn weights_of_ends(
    inputs: &Inputs,
    rates: &RateWeights,
    slice: &Slice,
    period: Period,
) -> Option<[Weights; 2]> {
    let order = slice.scope.stratum.is_blank().then(|| strata::ordered(inputs))??;
    let mut by_stratum: HashMap<&Name, Vec<usize>> = HashMap::new();
    slice.members().for_each(|cell| by_stratum.entry(&inputs.cells[cell].stratum).or_default().push(cell));
    let everyone = rates.people(slice.members(), period)?;
    let mut below = 0.0;
    let mut points = Vec::new();
    for cells in order.iter().filter_map(|stratum| by_stratum.get(stratum)) {
        let Some(people) = rates.people(cells.iter().copied(), period) else { continue };
        let share = people / everyone;
        points.push((share, below + share / 2.0 - 0.5, rates.standardised(cells.iter().copied(), period)?));
        below += share;
    }
    let variance = Some(points.iter().map(|(share, rank, _)| share * rank * rank).sum::<f64>())
        .filter(|_| points.len() > 1)?;
    Some([-0.5, 0.5].map(|end| {
        let of_point = |(share, rank, cells): &(f64, f64, Weights)| {
            cells
                .iter()
                .map(|&(cell, weight)| (cell, weight * share * (1.0 + end * rank / variance)))
                .collect::<Vec<_>>()
        };
        let mut weights: Vec<_> = points.iter().flat_map(of_point).collect();
        weights.sort_by_key(|(cell, _)| *cell);
        Weights::from(weights)
    }))
}

impl Gap {
    /// Publishes the indices for the deaths in a column, if the slice spans ordered strata.
    pub fn new(
        ledger: &mut Ledger,
        inputs: &Inputs,
        rates: &RateWeights,
        slice: &Slice,
        column: usize,
    ) -> Option<Self> {
        let weights = weights_of_ends(inputs, rates, slice, Period::End)?;
        let before = weights.each_ref().map(|weights| ledger.sum(weights, column));
        let rii_before = publish(
            ledger,
            before,
            [Measure::SiiBefore, Measure::RiiBefore].map(|measure| measure.of(&slice.scope)),
        );
        Some(Self { scope: slice.scope.clone(), weights, before, rii_before })
    }

    fn ends(&self, ledger: &mut Ledger, column: usize) -> Ends {
        self.weights.each_ref().map(|weights| ledger.sum(weights, column))
    }

    /// Publishes the indices for the deaths that remain: those of a column, or those before less a column's.
    pub fn publish_after(&self, ledger: &mut Ledger, column: usize, is_prevented: bool) {
        let ends = self.ends(ledger, column);
        let ends = if is_prevented {
            [0, 1].map(|end| ledger.difference(self.before[end], ends[end]))
        } else {
            ends
        };
        let rii = publish(
            ledger,
            ends,
            [Measure::SiiAfter, Measure::RiiAfter].map(|measure| measure.of(&self.scope)),
        );
        let change =
            ledger.linear([(ends[1], 1.0), (ends[0], -1.0), (self.before[1], -1.0), (self.before[0], 1.0)]);
        ledger.publish(Measure::SiiChange.of(&self.scope), change);
        let change = ledger.difference(rii, self.rii_before);
        ledger.publish(Measure::RiiChange.of(&self.scope), change);
    }

    /// Publishes what preventing one column's deaths, and nothing else, does to the indices.
    pub fn publish_change(&self, ledger: &mut Ledger, subject: &Subject, treatment: &Name, column: usize) {
        let figure = |measure: Measure| measure.of(&self.scope).about(subject).treatment(treatment);
        let prevented = self.ends(ledger, column);
        let slope = ledger.difference(prevented[0], prevented[1]);
        ledger.publish(figure(Measure::SiiChange), slope);
        let [least, most] = [0, 1].map(|end| ledger.difference(self.before[end], prevented[end]));
        let rii = ledger.ratio(most, least);
        let change = ledger.difference(rii, self.rii_before);
        ledger.publish(figure(Measure::RiiChange), change);
    }
}

fn publish(ledger: &mut Ledger, [least, most]: Ends, [sii, rii]: [Figure; 2]) -> Term {
    let (slope, ratio) = (ledger.difference(most, least), ledger.ratio(most, least));
    ledger.publish(sii, slope);
    ledger.publish(rii, ratio)
}
