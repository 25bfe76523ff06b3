//! Runs mixes of policies through a study's model. Each is run once, however often the terms move.

use std::sync::{Arc, PoisonError};

use super::Measure::{BudgetCost, BudgetSpending, NetCost, QalysGained};
use super::verdict::{MixOutcome, Offer};
use super::{Study, decide};
use crate::models::markov::Appraisal;

/// A budget that is dragged makes new mixes without end.
const MOST_REMEMBERED: usize = 2000;

impl Study {
    pub(super) fn accounts(&self, model: &Appraisal, mixes: &[Vec<f64>]) -> Vec<Arc<[f64]>> {
        let key = |mix: &[f64]| mix.iter().map(|share| share.to_bits()).collect::<Vec<_>>();
        let mut known = self.mixes.lock().unwrap_or_else(PoisonError::into_inner);
        if known.len() > MOST_REMEMBERED {
            known.clear();
        }
        let mut new: Vec<&[f64]> = Vec::new();
        for mix in mixes {
            if !known.contains_key(&key(mix)) && !new.contains(&&mix[..]) {
                new.push(mix);
            }
        }
        if !new.is_empty() {
            let accounts = model.clone().run_mixes(&self.inputs.values, &new);
            known.extend(new.into_iter().map(key).zip(accounts.into_iter().map(Arc::from)));
        }
        mixes.iter().map(|mix| known[&key(mix)].clone()).collect()
    }

    pub(super) fn outcomes(&self, model: &Appraisal, mixes: &[Vec<f64>]) -> Vec<MixOutcome> {
        let outcome = |account: Arc<[f64]>| {
            let [cost, qalys, spend] =
                [NetCost, QalysGained, BudgetCost].map(|own| decide::measured(model, &account, own, None));
            let in_year = |year| decide::measured(model, &account, BudgetSpending, Some(year));
            MixOutcome {
                offer: Offer { cost, qalys, spend },
                yearly: (0..model.kernel.layout.years).map(in_year).collect(),
            }
        };
        self.accounts(model, mixes).into_iter().map(outcome).collect()
    }
}
