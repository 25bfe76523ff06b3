//! Everything that a scenario changes, in a line each.

use super::policy::{described, risk_trend};
use super::scenario::{aims, trend};
use crate::policy::EffectDraft;
use crate::problem::list;
use crate::study::{Outline, Pace, PolicyOutline, Results};

impl Results {
    pub(crate) fn changes(&self) -> Vec<String> {
        let study = &self.study;
        let of_projection = |policies: &[PolicyOutline], pace: Option<Pace>, trends: &[EffectDraft]| {
            let policies =
                policies.iter().filter(|policy| policy.is_on).map(|policy| described(study, policy));
            policies.chain(pace.map(trend)).chain(trends.iter().map(risk_trend)).collect()
        };
        let mut lines: Vec<String> = match study.outline() {
            Outline::Explain(_) => Vec::new(),
            Outline::WhatIf(_) => {
                aims(&study.scenario.plan, study).into_iter().map(|(_, words)| words).collect()
            }
            Outline::Project(model) => of_projection(&model.policies, model.trend, &model.risk_trends),
            Outline::Decide(model) => of_projection(&model.policies, model.trend, &model.risk_trends),
        };
        let mut names: Vec<_> = study.scenario.overrides.iter().map(|layer| layer.name.clone()).collect();
        names.dedup();
        lines.extend((!names.is_empty()).then(|| format!("Numbers from: {}", list(names))));
        lines
    }
}
