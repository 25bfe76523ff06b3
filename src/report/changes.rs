//! Each aim, policy, combination and trend of a scenario, in a line.

use super::choices::label;
use super::format::and;
use super::policy::{described, risk_trend};
use super::scenario::{aims, trend};
use crate::policy::EffectDraft;
use crate::study::{Outline, Pace, PolicyOutline, Results, Subject};

impl Results {
    pub(crate) fn changes(&self) -> Vec<String> {
        let study = &self.study;
        let of_projection = |policies: &[PolicyOutline], pace: Option<Pace>, trends: &[EffectDraft]| {
            let policies =
                policies.iter().filter(|policy| policy.is_on).map(|policy| described(study, policy));
            policies.chain(pace.map(trend)).chain(trends.iter().map(risk_trend)).collect()
        };
        match study.outline() {
            Outline::Explain(_) => Vec::new(),
            Outline::WhatIf(_) => {
                aims(&study.scenario.plan, study).into_iter().map(|(_, words)| words).collect()
            }
            Outline::Project(model) => of_projection(&model.policies, model.trend, &model.risk_trends),
            Outline::Decide(model) => {
                let combined = model.combinations.iter().map(|(name, members)| {
                    let members: Vec<_> =
                        members.iter().map(|own| label(&Subject::Policy(own.clone()))).collect();
                    format!("{}: A combination of {}, run together.", name.label(), and(&members))
                });
                let mut lines: Vec<_> = of_projection(&model.policies, model.trend, &model.risk_trends);
                let policies = model.policies.iter().filter(|policy| policy.is_on).count();
                lines.splice(policies..policies, combined);
                lines
            }
        }
    }
}
