//! The panels of What if.

use super::panel::{MOST_BARS, Panel};
use super::shared::{self, Breakdown, KINDS, RISK_FACTOR, TREATMENT, itemised};
use crate::params::{Name, Period, Scope};
use crate::report::chart::{Bar, Bars, Chart, Tone};
use crate::report::table::{Rank, Table};
use crate::study::Measure::*;
use crate::study::{Figure, Results};

pub fn headline(results: &Results) -> String {
    let study = &results.study;
    let Some(combined) = results.get(&DppCombined.total()).filter(|combined| combined.value.abs() > 1e-9)
    else {
        return "Nothing changes yet. Choose a scenario, or move an uptake or a risk factor.".to_owned();
    };
    let plan = &study.scenario.plan;
    let subject =
        if plan.name.is_empty() { "This scenario".to_owned() } else { format!("“{}”", plan.name) };
    let whom = if plan.scope == Scope::ALL { String::new() } else { format!(", for {},", plan.scope) };
    let is_harm = combined.value < 0.0;
    let effect = if is_harm {
        format!("do harm, adding {}", combined.negated().text())
    } else {
        format!("prevent or postpone {}", combined.text())
    };
    let year = study.inputs.year(Period::End).map_or(String::new(), |year| format!(" in {year}"));
    let share = results.get(&MortalityReduction.total()).filter(|share| share.value.is_finite());
    let share = share.map(|share| {
        format!(", or {} of coronary deaths{year}", if is_harm { share.negated() } else { share }.text())
    });
    format!(
        "{subject}{whom} would {effect} deaths a year in {}{}.",
        study.scenario.title(),
        share.unwrap_or_default()
    )
}

pub fn panels(results: &Results) -> Vec<Option<Panel>> {
    let mut panels: Vec<_> = comparison(results).map(Some).into();
    if itemised(results, DppPif)
        .chain(itemised(results, RiskFactorDpp))
        .any(|(_, estimate)| estimate.value != 0.0)
    {
        panels.insert(0, Some(options(results)));
        panels.push(Some(methods(results)));
        panels.extend(shared::breakdowns(results).map(|breakdown| Some(for_whom(results, &breakdown))));
        panels.extend(shared::inequality(results, ["Today", "In the scenario"]));
        panels.push(shared::distribution(results, &DppCombined.total(), "Deaths prevented or postponed"));
    }
    panels
}

fn options(results: &Results) -> Panel {
    let treatments = itemised(results, DppPif).filter(|(figure, _)| !figure.treatment.is_blank());
    let treatments = treatments.map(|(figure, estimate)| {
        (format!("{} · {}", figure.treatment.label(), figure.item.label()), estimate, TREATMENT)
    });
    let factors = itemised(results, RiskFactorDpp)
        .map(|(figure, estimate)| (figure.item.label(), estimate, RISK_FACTOR));
    let mut options: Vec<_> =
        treatments.chain(factors).filter(|(_, estimate, _)| estimate.value != 0.0).collect();
    options.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
    let mut table = Table::new(["Option", "Deaths prevented or postponed"]);
    options.iter().for_each(|(label, estimate, _)| table.line(label, [Some(*estimate)]));
    table.add(Rank::Total, "All together", [results.get(&DppCombined.total())]);
    let cut = if options.len() > MOST_BARS {
        format!(" The chart has the largest {MOST_BARS}.")
    } else {
        String::new()
    };
    let bars = options.into_iter().map(|(label, estimate, tone)| Bar::of(label, estimate, tone)).collect();
    let subtitle = format!(
        "Deaths prevented or postponed a year by each option alone. Below zero is harm.{cut}{}",
        results.ranges_remark()
    );
    Panel::new("options", "The options, ranked", subtitle, table)
        .with(Chart::Bars(Bars::new(shared::ranked(bars), &KINDS)))
}

fn methods(results: &Results) -> Panel {
    let measures = [DppAdditive, DppStandard, DppPif];
    let mut table =
        Table::new(["Treatment", "Additive, any cause", "Standard, any cause", "Impact fraction"]);
    for (figure, _) in itemised(results, DppPif).filter(|(_, estimate)| estimate.value != 0.0) {
        let (rank, label) = shared::rank_and_label(figure);
        table.add(rank, label, measures.map(|measure| results.get(&Figure { measure, ..figure.clone() })));
    }
    if !table.lines.is_empty() {
        table.add(Rank::Total, "All treatments", measures.map(|measure| results.get(&measure.total())));
    }
    let subtitle = "Deaths prevented or postponed a year. The impact fraction is the headline: a share of the coronary deaths that occurred under today's care. \
        The other two are as the papers have them. They count deaths from any cause, as if nobody were treated yet, and the additive method counts a patient on two treatments twice.";
    Panel::new("methods", "Three methods side by side", subtitle, table)
}

fn for_whom(results: &Results, breakdown: &Breakdown) -> Panel {
    let columns = [
        ("Treatments", DppPif),
        ("Risk factors, each alone", RiskFactorDpp),
        ("All together", DppCombined),
        ("Deaths avoided", MortalityReduction),
    ];
    let bar = |scope: &Scope| Some(Bar::of(scope, results.get(&DppCombined.of(scope))?, Tone::Green));
    let bars = Bars::new(breakdown.scopes.iter().take(MOST_BARS).filter_map(bar).collect(), &[]);
    let subtitle =
        format!("Deaths prevented or postponed a year by the whole scenario.{}", results.ranges_remark());
    Panel::new(
        breakdown.id,
        format!("By {}", breakdown.name),
        subtitle,
        shared::by_scope(results, &breakdown.scopes, &columns),
    )
    .with(Chart::Bars(bars))
}

fn comparison(results: &Results) -> [Panel; 2] {
    let mut table = Table::new(["Scenario", "Deaths prevented or postponed", "How often it is best"]);
    let mut bars = Vec::new();
    for name in results.study.scenario.compared.iter().map(|plan| &plan.name) {
        let [total, best] =
            [ScenarioDpp, ScenarioBest].map(|measure| results.get(&measure.total().item(&Name::new(name))));
        let best = best.filter(|best| best.value.is_finite());
        table.line(name, [total, best]);
        let label =
            best.map_or_else(|| name.clone(), |best| format!("{name} (best in {} of draws)", best.text()));
        bars.extend(total.map(|total| Bar::of(label, total, Tone::Green)));
    }
    let mut differences = Table::new(["Scenarios", "Difference in deaths prevented or postponed"]);
    for (figure, difference) in itemised(results, ScenarioDifference) {
        differences.line(format!("“{}” less “{}”", figure.item, figure.treatment), [Some(difference)]);
    }
    let subtitle = format!("Deaths prevented or postponed a year.{}", results.ranges_remark());
    let shared = "The scenarios share their draws, so each difference has an interval of its own.";
    [
        Panel::new("comparison", "Scenarios compared", subtitle, table)
            .with(Chart::Bars(Bars::new(shared::ranked(bars), &[]))),
        Panel::new("differences", "Differences between scenarios", shared, differences),
    ]
}
