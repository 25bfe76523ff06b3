//! The panels of What if.

use super::leader::{Leader, most_gained, most_good};
use super::panel::{Panel, Section};
use super::shared::{self, Breakdown, KINDS, RISK_FACTOR, TREATMENT, itemised};
use crate::params::strata::StratumLabels;
use crate::params::{Name, Scope};
use crate::report::chart::{Bar, Tone};
use crate::report::format::within_sentence;
use crate::report::greatest_first;
use crate::report::table::{Rank, Table};
use crate::study::Measure::*;
use crate::study::{Figure, Results, Subject};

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
        (format!("{} · {}", figure.treatment.label(), figure.subject.label()), estimate, TREATMENT)
    });
    let factors = itemised(results, RiskFactorDpp)
        .map(|(figure, estimate)| (figure.subject.label(), estimate, RISK_FACTOR));
    let mut options: Vec<_> =
        treatments.chain(factors).filter(|(_, estimate, _)| estimate.value != 0.0).collect();
    greatest_first(&mut options, |item| item.1.value);
    let mut table = Table::new(["Option", "Deaths prevented or postponed"]);
    options.iter().for_each(|(label, estimate, _)| table.line(label, [Some(*estimate)]));
    table.add(Rank::Total, "All together", [results.get(&DppCombined.total())]);
    let bars: Vec<_> =
        options.into_iter().map(|(label, estimate, tone)| Bar::of(label, estimate, tone)).collect();
    let subtitle =
        format!("Deaths prevented or postponed a year by each option alone.{}", results.ranges_remark());
    Panel::new("options", most_good(Leader::of_sizes(&shared::changes(&bars))), subtitle, table)
        .under(Section::Lead)
        .with(shared::deaths_prevented(shared::ranked(bars), &KINDS))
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
    let ends = StratumLabels::of(&results.study.inputs);
    let bar =
        |scope: &Scope| Some(Bar::of(ends.label(scope), results.get(&DppCombined.of(scope))?, Tone::Green));
    let bars: Vec<_> = breakdown.scopes.iter().filter_map(bar).collect();
    let subtitle =
        format!("Deaths prevented or postponed a year by the whole scenario.{}", results.ranges_remark());
    Panel::new(
        breakdown.id,
        most_gained(breakdown.name, &shared::values(&bars)),
        subtitle,
        shared::by_scope(results, &breakdown.scopes, &columns),
    )
    .under(Section::Groups)
    .with(shared::deaths_prevented(bars, &[]))
}

fn comparison(results: &Results) -> [Panel; 2] {
    let mut table = Table::new(["Scenario", "Deaths prevented or postponed", "How often it is best"]);
    let (mut bars, mut totals) = (Vec::new(), Vec::new());
    for name in results.study.scenario.compared.iter().map(|plan| &plan.name) {
        let [total, best] = [ScenarioDpp, ScenarioBest]
            .map(|measure| results.get(&measure.total().about(&Subject::Plan(Name::new(name)))));
        let best = best.filter(|best| best.value.is_finite());
        table.line(name, [total, best]);
        totals.extend(total.map(|total| (format!("“{name}”"), total.value)));
        let label =
            best.map_or_else(|| name.clone(), |best| format!("{name} (best in {} of draws)", best.text()));
        bars.extend(total.map(|total| Bar::of(label, total, Tone::Green)));
    }
    let mut differences = Table::new(["Scenarios", "Difference in deaths prevented or postponed"]);
    for (figure, difference) in itemised(results, ScenarioDifference) {
        differences
            .line(format!("“{}” less “{}”", figure.subject.item(), figure.treatment), [Some(difference)]);
    }
    let subtitle = format!("Deaths prevented or postponed a year.{}", results.ranges_remark());
    let shared = "The scenarios share their draws, so each difference has an interval of its own.";
    [
        Panel::new(
            "comparison",
            format!("Of the scenarios compared, {}", within_sentence(&most_good(Leader::of_gains(&totals)))),
            subtitle,
            table,
        )
        .under(Section::Alongside)
        .with(shared::deaths_prevented(shared::ranked(bars), &[])),
        Panel::new("differences", "Differences between scenarios", shared, differences),
    ]
}
