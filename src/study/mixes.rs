//! Runs mixes of policies through a study's model. Each is run once, however often the terms move.

use std::sync::{Arc, PoisonError};

use super::Measure::{BudgetCost, BudgetSpending, NetCost, QalysGained};
use super::distribution::Weighing;
use super::verdict::{MixOutcome, Offer};
use super::{Study, Subject, decide};
use crate::models::markov::{Appraisal, MixRun};
use crate::params::{Name, Scope};

/// A budget that is dragged makes new mixes without end.
const MOST_REMEMBERED: usize = 2000;

impl Study {
    /// Each is less current practice.
    pub(super) fn runs(&self, model: &Appraisal, mixes: &[Vec<f64>]) -> Vec<Arc<MixRun>> {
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
            let mut recall = self.recall.lock().unwrap_or_else(PoisonError::into_inner);
            let runs = model.clone().run_mixes(&self.inputs.values, &new, &mut recall);
            known.extend(
                new.into_iter().map(key).zip(runs[1..].iter().map(|run| Arc::new(run.less(&runs[0])))),
            );
        }
        mixes.iter().map(|mix| known[&key(mix)].clone()).collect()
    }

    /// What a policy takes of the budget in the mean year, if it takes any.
    pub fn yearly_spending(&self, policy: &Name) -> Option<f64> {
        let subject = Subject::Policy(policy.clone());
        let figures = self.figures().iter().zip(&self.best);
        let years = figures.filter(|(own, _)| {
            own.measure == BudgetSpending && own.subject == subject && own.scope == Scope::ALL
        });
        let (sum, count) =
            years.fold((0.0, 0.0), |(sum, count), (_, spending)| (sum + spending, count + 1.0));
        (sum > 0.0).then(|| sum / count)
    }

    pub(super) fn outcomes(
        &self,
        model: &Appraisal,
        weighing: Option<&Weighing>,
        mixes: &[Vec<f64>],
    ) -> Vec<MixOutcome> {
        let outcome = |run: Arc<MixRun>| {
            let account = &run.account;
            let [cost, qalys, spend] =
                [NetCost, QalysGained, BudgetCost].map(|own| decide::measured(model, account, own, None));
            let in_year = |year| decide::measured(model, account, BudgetSpending, Some(year));
            let weighted = weighing.map_or(qalys, |weighing| weighing.weighted(&weighing.qalys_of(&run)));
            MixOutcome {
                offer: Offer { cost, qalys, weighted, spend },
                yearly: (0..model.kernel.layout.years).map(in_year).collect(),
            }
        };
        self.runs(model, mixes).into_iter().map(outcome).collect()
    }
}
