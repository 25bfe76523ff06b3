//! The panels of Decide.

mod appraised;
mod business;
mod choice;
mod fairness;
mod options;
mod overview;
mod services;

pub use self::overview::overview;

use self::appraised::Appraised;
use super::panel::{Panel, Section};
use super::{over_years, shared};
use crate::study::{DecideOutline, Decision, Results};

pub fn panels(results: &Results, model: &DecideOutline, decision: &Decision) -> Vec<Option<Panel>> {
    let all = Appraised::new(results, model, decision);
    if all.ranked.is_empty() {
        return Vec::new();
    }
    let mut leads = [Some(all.benefits()), all.budgets()];
    if decision.verdict.terms.budget.is_some() {
        leads.reverse();
    }
    let mut panels = vec![all.equal_spend()];
    panels.extend(leads);
    panels.extend([
        over_years::early_death(results),
        all.division(),
        all.business_case(),
        Some(all.options()),
        Some(all.people()),
        Some(all.effects()),
        Some(all.by_year()),
        Some(all.plane()),
        Some(all.paybacks()),
        Some(all.payers()),
        Some(all.other_care().under(Section::Money)),
        all.acceptability(),
        all.information(),
    ]);
    let (strata, others): (Vec<_>, Vec<_>) = shared::breakdowns(results).partition(|own| own.is_by_stratum());
    for strata in &strata {
        panels.extend([Some(all.who_gains(strata)), all.net_health(strata), all.gap(), all.equity_plane()]);
    }
    panels.extend(others.iter().map(|breakdown| Some(all.who_gains(breakdown))));
    panels
}
