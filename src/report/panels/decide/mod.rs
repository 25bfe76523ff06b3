//! The panels of Decide.

mod appraised;
mod choice;
mod options;

use self::appraised::Appraised;
use super::panel::Panel;
use super::shared;
use crate::study::{DecideOutline, Decision, Results};

pub fn panels(results: &Results, model: &DecideOutline, decision: &Decision) -> Vec<Option<Panel>> {
    let all = Appraised::new(results, model, decision);
    if all.ranked.is_empty() {
        return Vec::new();
    }
    let mut panels = vec![
        Some(all.benefits()),
        all.budgets(),
        Some(all.options()),
        Some(all.effects()),
        Some(all.plane()),
        Some(all.spending()),
        Some(all.other_care()),
        all.acceptability(),
        all.information(),
    ];
    if decision.verdict.terms.budget.is_some() {
        panels.swap(0, 1);
    }
    panels.extend(shared::breakdowns(results).map(|breakdown| Some(all.who_gains(&breakdown))));
    panels
}
