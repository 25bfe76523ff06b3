//! Equity in words.

use super::format::{fixed, quoted, significant};
use crate::params::strata::StratumLabels;
use crate::study::Measure::{self, *};
use crate::study::{Decision, Results, Subject};

/// What the aversion to inequality means, where equity can be weighed.
pub fn aversion(results: &Results, decision: &Decision) -> Option<String> {
    let (aversion, ends) = (decision.verdict.terms.aversion, StratumLabels::of(&results.study.inputs));
    let (strata, times) = decision.equity()?.contrast(aversion);
    let [shortest, longest] = strata.map(|scope| ends.label(scope));
    let shown = if times < 1.5 { fixed(times, 2) } else { significant(times, 2) };
    Some(match times {
        1.0 => {
            format!("At an aversion of {}, a QALY counts the same whoever gains it.", quoted(aversion))
        }
        _ => format!(
            "At an aversion of {}, a QALY gained in {shortest}, where healthy life is shortest, counts {shown} times as much as one in {longest}.",
            quoted(aversion)
        ),
    })
}

/// What an option does to the gap in death rates, as it follows the option's name.
pub fn gap(results: &Results, option: &Subject) -> Option<String> {
    let (before, change) = (results.get(&SiiBefore.total())?, results.get(&SiiChange.total().about(option))?);
    let share = Some(change.value / before.value).filter(|share| share.is_finite())?;
    let gap =
        format!("the gap in coronary death rates, of {} per 100,000,", significant(before.value.abs(), 2));
    let percent = 100.0 * share.abs();
    let by = fixed(percent, (1.0 - percent.log10().floor()).clamp(0.0, 6.0) as i32);
    Some(match share {
        0.0 => format!("leaves {gap} as it is"),
        ..0.0 => format!("narrows {gap} by {by}%"),
        _ => format!("widens {gap} by {by}%"),
    })
}

/// The finding's point about who gains from what is recommended.
pub fn point(results: &Results, mix: &Subject) -> Option<String> {
    let said = |measure: Measure| {
        let own = results.get(&measure.total().about(mix)).filter(|own| own.value.is_finite())?;
        Some(format!("{}{}", if own.value < 0.0 { "−" } else { "" }, own.limit_in_words(own.value)))
    };
    let weighed = said(NetHealthBenefit).zip(said(EquityWeightedBenefit)).map(|(plain, weighted)| {
        format!(" Net of the health that its cost displaces, it gains {plain} QALYs, or {weighted} when weighted for equity.")
    });
    let gap = gap(results, mix)?;
    Some(format!("between the most and least deprived, that {gap}.{}", weighed.unwrap_or_default()))
}
