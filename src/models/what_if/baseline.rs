//! Today's care and risk, from which every plan starts.

use super::joint::{Cluster, Moments, clustered_risk};
use super::stakes::Limit;
use crate::models::Diagnostics;
use crate::models::care::{Care, DeathsFrom, Group};
use crate::models::factors::Factor;
use crate::params::{Inputs, Key, Parameter, Period, Series};

pub struct Baseline {
    pub care: Care,
    pub factors: Vec<Factor>,
    pub deaths: Series,
    pub clustering: f64,
    /// The best estimates, for choices that must not change from draw to draw.
    pub(super) best: Vec<f64>,
    /// By group, then by cell.
    blocks: Vec<Vec<Vec<Cluster>>>,
}

impl Baseline {
    pub(super) fn new(inputs: &Inputs, clustering: f64, diagnostics: &mut Diagnostics) -> Self {
        let care = Care::new(inputs, DeathsFrom::PatientsOrObserved, diagnostics);
        let factors = Factor::all(inputs, &[Period::End], diagnostics);
        factors
            .iter()
            .for_each(|factor| factor.check_units(inputs, &factor.end, &factor.target, diagnostics));
        let key = Key::of(Parameter::Deaths).period(Period::End);
        let deaths = inputs.series(&key);
        if deaths.is_given() || !factors.is_empty() {
            diagnostics.require(inputs, &key, "Add it: risk factors act on the deaths of the end year.");
        }
        let blocks_of = |group: &Group| {
            let moments = [Period::End, Period::Target].map(|period| Moments::of(inputs, group, period));
            let blocks = (0..inputs.cells.len())
                .map(|cell| Cluster::all(inputs, group, &moments, cell))
                .collect::<Result<_, _>>();
            blocks.unwrap_or_else(|problem| {
                diagnostics.problems.push(problem);
                Vec::new()
            })
        };
        let blocks = care.groups.iter().map(blocks_of).collect();
        Self { care, factors, deaths, clustering, best: inputs.values.clone(), blocks }
    }

    /// Fills in the groups' net patients, and returns the limit on their deaths.
    pub fn limit(&self, values: &[f64], cell: usize, net: &mut [f64]) -> Limit {
        self.care.net_patients(values, cell, net, &mut ());
        let deaths = self.deaths.has(cell).then(|| self.deaths.at(values, cell));
        Limit::of_cell(&self.care, values, cell, net, deaths)
    }

    pub fn blocks(&self, group: usize, cell: usize) -> &[Cluster] {
        self.blocks[group].get(cell).map_or(&[], Vec::as_slice)
    }

    /// The mean relative risk in a group's pool. A treatment outside the pool has an effect of 0.
    pub(super) fn mean_risk(
        &self,
        blocks: &[Cluster],
        uptakes: &[f64],
        effects: &[f64],
        uses_targets: bool,
        shares: &mut [f64],
    ) -> f64 {
        let is_free = |(member, _): &(usize, _)| !blocks.iter().any(|block| block.members.contains(member));
        let free = uptakes
            .iter()
            .copied()
            .zip(effects.iter().copied())
            .enumerate()
            .filter(is_free)
            .map(|(_, treatment)| treatment);
        let in_block = |block: &Cluster| {
            block.refit(uptakes, uses_targets, shares);
            block.mean_risk(shares, effects)
        };
        clustered_risk(free, self.clustering) * blocks.iter().map(in_block).product::<f64>()
    }
}
