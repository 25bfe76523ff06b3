//! A target for early deaths, in words.

use super::choices::{members, share_of_draws};
use super::format::{percent, quoted};
use super::scenario::money;
use crate::study::Measure::*;
use crate::study::{Footing, Goal, Results};

/// "a third below 2015 by 2030".
pub fn named(goal: &Goal) -> String {
    let share =
        if goal.share == Goal::USUAL_SHARE { "a third".to_owned() } else { quoted(goal.share * 100.0) + "%" };
    format!("{share} below {} by {}", goal.from, goal.by)
}

pub fn change(fall: f64) -> String {
    if fall.abs() < 0.005 {
        return "hardly change".to_owned();
    }
    format!("{} by {}", if fall < 0.0 { "rise" } else { "fall" }, percent(fall.abs()))
}

/// Whether the baseline meets it, as a title.
pub fn verdict(results: &Results, goal: &Goal) -> Option<String> {
    let verb = if results.get(&TargetShortfall.total())?.value <= 0.0 { "meet" } else { "miss" };
    Some(format!(
        "{}, {} would {verb} a target of {}",
        if goal.has_trend { "with no change" } else { "if its death rates stay as they are" },
        results.study.scenario.title(),
        named(goal)
    ))
}

/// How near the baseline comes, and how surely.
pub fn baseline(results: &Results) -> Option<String> {
    let goal = results.study.goal.as_ref()?;
    let [fall, short, chance] = [PrematureFall, TargetShortfall, ChanceOfTarget]
        .map(|measure| results.get(&measure.total()).map(|own| own.value));
    let points = super::format::significant(100.0 * short?.abs(), 2);
    let gap =
        if short? > 0.0 { format!("{points} points short of") } else { format!("{points} points beyond") };
    let chance = chance
        .filter(|chance| chance.is_finite())
        .map(|chance| format!(" It is met in {}.", share_of_draws(chance)));
    Some(format!(
        "with no change, the chance of dying early of coronary disease or stroke would {}, which is {gap} a target of {}.{}{}",
        change(fall?),
        named(goal),
        chance.unwrap_or_default(),
        footing(goal)
    ))
}

/// What it would take, where the baseline falls short.
pub fn cheapest(results: &Results) -> Option<String> {
    let decision = results.decision.as_ref()?;
    let reach = decision
        .reach
        .as_ref()
        .filter(|_| results.get(&TargetShortfall.total()).is_some_and(|short| short.value > 0.0))?;
    let chance = reach
        .chance()
        .map(|chance| format!(", and meets it in {}", share_of_draws(chance)))
        .unwrap_or_default();
    let cost =
        format!("costs {} to run in an average year{chance}", money(&results.study, reach.yearly_cost));
    Some(match members(decision, &reach.shares) {
        None => "No policy that is on lowers it by then.".to_owned(),
        Some(names) if reach.is_enough => {
            format!("The cheapest set that gets there at the best estimates is {names}. That {cost}.")
        }
        Some(_) => format!(
            "No set of the policies that are on gets there. With all of them it would {}. That {cost}.",
            change(reach.fall())
        ),
    })
}

/// How the risk that it is set against is known, as a sentence that follows another.
pub fn footing(goal: &Goal) -> String {
    let from = goal.from;
    match goal.reference.footing {
        Footing::Modelled | Footing::Observed => String::new(),
        Footing::Interpolated => {
            format!(" The risk of {from} is taken between the years that were observed.")
        }
        Footing::ByTrend => {
            format!(" There are no deaths for {from}, so its risk is estimated from the trend.")
        }
        Footing::InPlaceOfUsual => format!(
            " The usual target, a third below 2015, cannot be judged without deaths of that year or a trend. This one asks for the same pace from {from}, of rates that are taken to stay as they are."
        ),
    }
}
