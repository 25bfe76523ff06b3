//! A decision's options, budgets and chances, as the parts of a sentence.

use super::format::{and, percent, within_sentence};
use super::scenario::given_money;
use crate::params::ReadyMade;
use crate::study::Measure::{self, *};
use crate::study::{DecideOutline, Decision, Prospect, Results, Subject};

/// Within a sentence.
pub fn label(policy: &Subject) -> String {
    let ready_made = if let Subject::Policy(name) = policy { ReadyMade::named(name) } else { None };
    match ready_made {
        Some(known) => format!("{}{}", known.article, within_sentence(known.label)),
        None => format!("“{}”", policy.label()),
    }
}

/// A mix's policies within a sentence, unless it has none.
pub fn members(decision: &Decision, shares: &[f64]) -> Option<String> {
    let funded = decision.policies().zip(shares).filter(|(_, share)| **share > 0.0);
    let names = funded.map(|((name, _), share)| label(name) + if *share < 1.0 { " (in part)" } else { "" });
    Some(and(&names.collect::<Vec<_>>())).filter(|names| !names.is_empty())
}

/// The budgets that are set, as they were given.
pub fn budgets(results: &Results, decision: &Decision) -> Option<String> {
    let (terms, given) = (decision.verdict.terms, |sum| given_money(&results.study, sum));
    match (terms.yearly_budget.map(given), terms.budget.map(given)) {
        (Some(yearly), Some(whole)) => Some(format!("{yearly} a year and {whole} in all")),
        (yearly, whole) => yearly.map(|yearly| format!("{yearly} a year")).or(whole),
    }
}

/// When an option pays back, as it follows its name.
pub fn payback(results: &Results, model: &DecideOutline, option: &Subject) -> Option<String> {
    let (year, last) =
        (results.get(&PaybackYear.total().about(option))?, model.first_year + model.years as i32 - 1);
    let ratio = Some(results.get(&ReturnOnSpending.total().about(option))?.value)
        .filter(|ratio| ratio.is_finite())?;
    Some(match year.range() {
        _ if !year.value.is_finite() && ratio <= 0.0 => {
            format!("saves no care by {last}, so it does not pay back")
        }
        _ if !year.value.is_finite() => {
            format!("does not pay back by {last}: care saved by then covers {} of its cost", percent(ratio))
        }
        Some((low, high)) if high.is_finite() => {
            format!("pays back in {} (from {low} to {high})", year.value)
        }
        Some((low, _)) => format!("pays back in {} (as early as {low}, or not by {last})", year.value),
        None => format!("pays back in {}", year.value),
    })
}

/// What some share of a policy takes of the budget in an average year. Its fixed costs are paid in full.
pub fn yearly_spending(
    results: &Results,
    model: &DecideOutline,
    policy: &Subject,
    prospect: &Prospect,
    share: f64,
) -> f64 {
    let of =
        |measure: Measure| results.get(&measure.total().about(policy)).map_or(0.0, |estimate| estimate.value);
    let on_people =
        (of(OfferSpending) + of(StarterSpending) + of(PersonSpending)) * of(BudgetCost) / of(ProgrammeCost);
    let saved = Some((1.0 - share) * on_people).filter(|saved| saved.is_finite()).unwrap_or(0.0);
    (prospect.yearly.iter().sum::<f64>() - saved) / model.years as f64
}

/// A share of the draws, never rounded to all or none of them.
pub fn share_of_draws(chance: f64) -> String {
    match chance {
        1.0.. => "every draw".to_owned(),
        0.995.. => "over 99% of draws".to_owned(),
        ..=0.0 => "no draw".to_owned(),
        ..0.005 => "under 1% of draws".to_owned(),
        _ => format!("{:.0}% of draws", chance * 100.0),
    }
}
