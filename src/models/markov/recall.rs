//! What has been followed at the best estimates, kept from one edit to the next. After a change to one policy, only
//! the options and mixes that have it are followed again.

use std::collections::HashMap;
use std::sync::Arc;

use super::appraisal::Appraisal;

/// That is 32 MB.
const MOST_NUMBERS: usize = 4_000_000;

/// For each cell, a stack's account and then the years before policies start.
type Rows = Arc<[f64]>;

#[derive(Default)]
pub struct Recall(HashMap<u64, Rows>);

impl Appraisal {
    pub(super) fn recalled_width(&self) -> usize {
        self.account_width() + self.kernel.layout.run_up_width()
    }

    /// How many stacks there is room for.
    pub(super) fn recalled_at_once(&self) -> usize {
        (MOST_NUMBERS / (self.kernel.cells.len() * self.recalled_width())).max(1)
    }

    /// Of some stacks, each given as its policies' sizes. The model must be prepared for its best estimates.
    pub(super) fn recalled(
        &mut self,
        values: &[f64],
        stacks: &[Vec<f64>],
        Recall(known): &mut Recall,
    ) -> Vec<Rows> {
        let (layout, width) = (self.kernel.layout.clone(), self.recalled_width());
        let keys: Vec<_> = stacks.iter().map(|sizes| self.marks.of_stack(sizes)).collect();
        if known.values().map(|rows| rows.len()).sum::<usize>() > MOST_NUMBERS {
            known.retain(|key, _| keys.contains(key));
        }
        let is_new =
            |index: &usize| !known.contains_key(&keys[*index]) && !keys[..*index].contains(&keys[*index]);
        let mut new: Vec<_> = (0..keys.len())
            .filter(is_new)
            .map(|index| (index, vec![0.0; layout.shares.len() * width]))
            .collect();
        for chain in &layout.chains[..if new.is_empty() { 0 } else { layout.chains.len() }] {
            self.take_chain(values, chain);
            for (index, rows) in &mut new {
                self.sizes.clone_from(&stacks[*index]);
                self.follow(values, chain, rows, width);
                self.kernel.write_run_up(chain, &mut rows[self.account_width()..], width);
            }
        }
        known.extend(new.into_iter().map(|(index, rows)| (keys[index], rows.into())));
        keys.iter().map(|key| known[key].clone()).collect()
    }

    /// The table that [`Self::fill`] gives at the best estimates.
    pub fn fill_from(&mut self, recall: &mut Recall, values: &[f64], table: &mut [f64]) {
        self.prepare(values);
        let sizes = |candidacy| (0..self.sizes.len()).map(|policy| self.size_in(candidacy, policy)).collect();
        let stacks: Vec<Vec<f64>> = self.alternatives.candidacies().map(sizes).collect();
        let (at_once, account) = (self.recalled_at_once(), self.account_width());
        for (first, stacks) in (0..).step_by(at_once).zip(stacks.chunks(at_once)) {
            for (option, rows) in (first..).zip(self.recalled(values, stacks, recall)) {
                for (row, own) in
                    table.chunks_exact_mut(self.width()).zip(rows.chunks_exact(self.recalled_width()))
                {
                    row[self.account(option)..][..account].copy_from_slice(&own[..account]);
                    row[self.run_up_column()..].copy_from_slice(&own[account..]);
                }
            }
        }
    }
}
