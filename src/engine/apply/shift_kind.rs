//! Switching a change in a prevalence between a share of today's level and percentage points.

use super::session::Session;
use crate::engine::protocol::Notice;
use crate::engine::studies::Studies;
use crate::params::Name;
use crate::problem::Problems;
use crate::report::scenario::shift;
use crate::study::{FactorOutline, Outline};

impl Session {
    /// The same number would mean another change, so it becomes the one that moves the mean as far.
    pub(super) fn restate_shift(
        &mut self,
        factor: &Name,
        is_in_points: bool,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        let before = self.scenario.plan.clone();
        if before.in_points.contains(factor) == is_in_points {
            return Ok(());
        }
        let study = before.shift(factor).map(|_| self.study(studies)).transpose()?;
        let plan = &mut self.scenario.plan;
        plan.in_points.retain(|name| name != factor);
        plan.in_points.extend(is_in_points.then(|| factor.clone()));
        let Some(study) = study else { return Ok(()) };
        let Outline::WhatIf(outline) = study.outline() else { return Ok(()) };
        let levels = outline.factors.iter().find(|own| own.name == *factor);
        let restated = levels.and_then(|levels| same_change(levels, is_in_points));
        plan.name.clear();
        plan.shifts.retain(|(name, _)| name != factor);
        plan.shifts.extend(restated.map(|size| (factor.clone(), size)));

        let (now, why) = match restated {
            None => (
                "no change".to_owned(),
                "The level is at its limit today, so there is no such change to make.",
            ),
            Some(_) if is_in_points => (
                shift(plan, factor, true),
                "Every group now moves by the same points, so the result can differ.",
            ),
            Some(_) => (
                shift(plan, factor, true),
                "Every group now moves by the same share of its own level, so the result can differ.",
            ),
        };
        let title = format!("{}: {} is now {now}.", factor.label(), shift(&before, factor, true));
        self.notice = Some(Notice::of(title, vec![why.to_owned()]));
        Ok(())
    }
}

/// To three significant figures, so that it fits its field, and a round number survives a switch back.
fn same_change(&FactorOutline { today, aimed, .. }: &FactorOutline, is_in_points: bool) -> Option<f64> {
    let change = (aimed - today) / if is_in_points { 1.0 } else { today };
    format!("{change:.2e}").parse().ok().filter(|change: &f64| change.is_normal())
}
