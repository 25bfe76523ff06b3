//! Scenarios side by side, and one decision under other assumptions.

use std::sync::Arc;

use super::leader::Leader;
use super::panel::{Panel, Section};
use crate::problem::Problems;
use crate::report::chart::{Bar, Bars, Chart, Tone};
use crate::report::choices::members;
use crate::report::format::capitalised;
use crate::report::scenario::{currency, given_money, prices, setting};
use crate::report::table::{Cell, Rank, Table};
use crate::report::{findings, target};
use crate::scenario::{Objective, Scenario};
use crate::study::{
    Contrast, Figure, Lineup, Measure, Ranged, Ranges, Results, Scale, Study, other_assumptions,
};

const STANDARDISED: [Measure; 3] =
    [Measure::StandardisedRateStart, Measure::StandardisedRateEnd, Measure::ChdDeathRate];

/// As its line of the table is called.
pub fn line_label(figure: &Figure, is_rate: bool) -> String {
    let per = match figure.measure {
        Measure::ChdDeathRate => ", age-standardised, per 10,000",
        measure if measure.scale() == Scale::Rate => ", per 100,000",
        measure if is_rate && matches!(measure.scale(), Scale::Count | Scale::Money) => {
            ", per 100,000 people"
        }
        _ => "",
    };
    match figure.measure {
        Measure::PrematureFall => {
            "Fall in the chance of early death by the target's year, with no change".to_owned()
        }
        _ => figure.label() + per,
    }
}

fn advice(results: &Results) -> Option<String> {
    let decision = results.decision.as_ref()?;
    let names = members(decision, &decision.advised().1.shares).unwrap_or("current practice".to_owned());
    Some(match decision.verdict.terms.objective {
        Objective::Target if decision.reach.as_ref().is_some_and(|reach| !reach.is_enough) => {
            "No set of these policies meets the target".to_owned()
        }
        Objective::Target => format!("To meet the target at least cost: {names}"),
        Objective::Qalys => format!("For the most QALYs: {names}"),
        Objective::Equity => format!("Weighted for equity: {names}"),
        Objective::NetBenefit => format!("For the greatest net benefit: {names}"),
    })
}

/// The chart is of one line. `scenarios` are those of the columns, with the terms of their decisions.
pub fn side_by_side(
    comparison: &Lineup,
    scenarios: &[Option<Scenario>],
    ranged: &Ranged,
    (charted, is_rate): (usize, bool),
) -> Vec<Panel> {
    let (names, count) =
        (comparison.columns.iter().map(|(name, _)| capitalised(name)), comparison.columns.len());
    let studies: Vec<Option<&Arc<Study>>> =
        comparison.columns.iter().map(|(_, study)| study.as_ref().ok()).collect();
    let mut table = Table::new([String::new()].into_iter().chain(names.clone()));
    let mut describe = |label: &str, words: &dyn Fn(usize, &Arc<Study>) -> Option<String>| {
        let cells: Vec<_> =
            studies.iter().enumerate().map(|(column, study)| words(column, (*study)?)).collect();
        if cells.iter().any(Option::is_some) {
            table.line(label, cells.into_iter().map(|words| Cell::Text(words.unwrap_or_default())));
        }
    };
    let decided = |column: usize, study: &Arc<Study>| {
        Some(Results::on_terms_of(scenarios[column].as_ref()?, study.clone(), Arc::default()))
    };
    describe("Who and when", &|_, study| Some(setting(study)));
    describe("Rests on", &|_, study| findings::borrowed(study).map(|words| capitalised(&words)));
    describe("Target", &|_, study| study.goal.as_ref().map(|goal| capitalised(&target::named(goal))));
    if comparison.lines.iter().any(|line| STANDARDISED.contains(&line.measure)) {
        describe("Standardised to", &|column, _| {
            (!comparison.shares_standard(column))
                .then(|| "Other ages than the first's, so those rates cannot be compared".to_owned())
        });
    }
    if comparison.lines.iter().any(|line| line.measure.scale() == Scale::Money) {
        describe("Money, and what a QALY is worth", &|column, study| {
            Some(format!(
                "{}; {}",
                currency(study),
                given_money(study, scenarios[column].as_ref()?.threshold())
            ))
        });
        describe("The best choice, at the best estimates", &|column, study| advice(&decided(column, study)?));
    }
    let at = |line, column, is_difference| {
        comparison.get(line, column, Contrast { is_rate, is_difference }, ranged)
    };
    let is_one_money = |column: usize| {
        studies[0].zip(studies[column]).is_some_and(|(first, own)| currency(first) == currency(own))
    };
    let is_comparable = |figure: &Figure, column| match figure.measure {
        measure if STANDARDISED.contains(&measure) => comparison.shares_standard(column),
        measure => measure.scale() != Scale::Money || is_one_money(column),
    };
    for (line, figure) in comparison.lines.iter().enumerate() {
        let cells = |is_difference: bool| {
            let own = move |column| {
                at(line, column, is_difference)
                    .filter(|_| !is_difference || (column > 0 && is_comparable(figure, column)))
            };
            (0..count).map(move |column| own(column).map_or(Cell::BLANK, Cell::Ranged))
        };
        let is_mixed = figure.measure.scale() == Scale::Money && !(0..count).all(is_one_money);
        table.line(
            line_label(figure, is_rate) + if is_mixed { ", each in its own money" } else { "" },
            cells(false),
        );
        if line == charted && cells(true).any(|cell| cell != Cell::BLANK) {
            table.add(Rank::Part, format!("Less that of {}", comparison.columns[0].0), cells(true));
        }
    }
    let ranges = match ranged.ranges {
        Ranges::Draws(_) => {
            " Ranges are 95% intervals. The columns share the draws of the evidence, and each place's own data are drawn apart."
        }
        _ => "",
    };
    let mut panels = Vec::new();
    if let Some(figure) = comparison.lines.get(charted) {
        let shown = names.enumerate().filter(|(column, _)| is_comparable(figure, *column));
        let shown: Vec<_> =
            shown.filter_map(|(column, name)| Some((name, at(charted, column, false)?))).collect();
        let (label, values) = (
            line_label(figure, is_rate),
            shown.iter().map(|(name, own)| (name.clone(), own.value)).collect::<Vec<_>>(),
        );
        let mut own = Table::new([String::new(), label.clone()]);
        shown.iter().for_each(|(name, estimate)| own.line(name, [Cell::Ranged(*estimate)]));
        let has_all = (0..count).all(|column| studies[column].is_none() || is_comparable(figure, column));
        let leader = Leader::highest(&values).filter(|_| shown.len() > 1 && has_all);
        let title =
            leader.map_or(label.clone(), |leader| format!("{leader} the highest figure for “{label}”"));
        let bars = shown
            .into_iter()
            .map(|(name, estimate)| Bar { figure: None, ..Bar::of(name, estimate, Tone::Neutral) })
            .collect();
        let others =
            if has_all { "" } else { " Those that cannot be set against the first are in the table below." };
        let unit = studies[0].filter(|_| figure.measure.scale() == Scale::Money);
        let unit = unit.map(|first| format!(", in {}", currency(first))).unwrap_or_default();
        panels.push(
            Panel::new("compared", title, format!("{label}{unit}.{others}{ranges}"), own)
                .under(Section::Lead)
                .with(Chart::Bars(Bars::new(bars, &[]))),
        );
    }
    panels.push(Panel::new(
        "side-by-side",
        "Each in its own column",
        format!("At the best estimates.{ranges}"),
        table,
    ));
    let footer = "Source: CHD Impact. These are a model's estimates, and some of its inputs are assumed.";
    panels.into_iter().map(|panel| Panel { footer: footer.to_owned(), ..panel }).collect()
}

/// Of what is recommended, or if that is nothing, of the policy that comes nearest.
pub fn assumptions(scenario: &Scenario, results: &Results) -> Result<Option<Panel>, Problems> {
    let Some(decision) = &results.decision else { return Ok(None) };
    let (mut mix, terms) = (decision.advised().1.shares.clone(), decision.verdict.terms);
    let worths = decision.policies().map(|(_, own)| terms.worth(own.expected())).enumerate();
    if let Some((nearest, _)) =
        worths.max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| mix.iter().all(|share| *share == 0.0))
    {
        mix[nearest] = 1.0;
    }
    let (Some(names), variants) = (members(decision, &mix), other_assumptions(scenario, results, &mix)?)
    else {
        return Ok(None);
    };
    let mut table = Table::new([
        "Assumption",
        "QALYs gained",
        "Net cost",
        "Cost for a QALY",
        "Net benefit",
        "The best choice then",
    ]);
    for variant in &variants {
        let (offer, sum) = (variant.offer, |sum| Cell::Scaled(sum, Scale::Money));
        let cells = [
            Cell::Scaled(offer.qalys, Scale::Count),
            sum(offer.cost),
            Cell::cost_for_a_qaly(offer.cost, offer.qalys),
            sum(offer.net_benefit(terms.threshold)),
        ];
        table.line(
            &variant.assumption,
            cells.into_iter().chain([Cell::Text(advice(&variant.results).unwrap_or_default())]),
        );
    }
    let worthwhile =
        variants.iter().skip(1).filter(|variant| variant.offer.net_benefit(terms.threshold) > 0.0).count();
    let title = format!(
        "It is worth its cost under {worthwhile} of {} other assumptions",
        variants.len().saturating_sub(1)
    );
    let subtitle = format!(
        "{}, at the best estimates, with one assumption changed at a time. Money is in {}, and a QALY is worth {}.",
        capitalised(&names),
        prices(&results.study),
        given_money(&results.study, terms.threshold)
    );
    Ok(Some(Panel { footer: results.footer(), ..Panel::new("assumptions", title, subtitle, table) }))
}
