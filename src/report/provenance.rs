//! Where a result's inputs come from, and how it was computed, in sentences.

use std::collections::{BTreeMap, BTreeSet};

use super::format::{fixed, plain};
use super::table::{Cell, Table};
use crate::models::explain::{Combination, Polypharmacy};
use crate::models::markov::Entry;
use crate::models::what_if::Plan;
use crate::params::{Basis, Inputs, Kind, Parameter, Period, Row, Scope};
use crate::scenario::Scenario;
use crate::study::{Model, Ranges, Results};
use crate::uncertainty::Distribution;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

fn rows(inputs: &Inputs) -> impl Iterator<Item = &Row> {
    inputs.variables.iter().filter(|variable| !variable.is_computed).map(|variable| &variable.row)
}

/// What the model is, and how much of it is assumed.
pub fn basis(scenario: &Scenario, inputs: &Inputs) -> String {
    let origin = match (scenario.preset, &scenario.own) {
        (Some(preset), _) => format!(
            "This is a reconstruction of {} from published tables and public statistics, and differs from the authors' results. ",
            preset.paper
        ),
        (_, Some(own)) => {
            let borrowed =
                if own.borrows_case_fatality { ", and case fatality from that population" } else { "" };
            format!(
                "This is your own model, with trial effects and relative risks from {}{borrowed}. ",
                own.evidence.paper
            )
        }
        (None, None) => String::new(),
    };
    let count = |basis: Basis| {
        let count = rows(inputs).filter(|row| row.basis == basis).count();
        (count > 0).then(|| {
            format!(
                "{} {}",
                fixed(count as f64, 0),
                if basis == Basis::User { "from you" } else { basis.name() }
            )
        })
    };
    format!("{origin}Inputs: {}.", Basis::ALL.into_iter().filter_map(count).collect::<Vec<_>>().join(", "))
}

/// Which inputs the draws hold fixed although they are not known exactly.
pub fn fixed_inputs(inputs: &Inputs) -> Option<String> {
    use Parameter::*;
    let is_estimate = |row: &&Row| {
        let is_structure = matches!(
            row.key.parameter,
            StandardPopulation | StratumRank | AgeShare | Shift | Cap | RecurrentShare
        );
        !is_structure
            && !matches!(row.key.parameter.kind(), Kind::Census | Kind::Count | Kind::Year)
            && row.value != 0.0
            && row.value != 1.0
    };
    let mut counts: BTreeMap<Parameter, [usize; 2]> = BTreeMap::new();
    rows(inputs).filter(is_estimate).for_each(|row| {
        counts.entry(row.key.parameter).or_default()[usize::from(Distribution::of(row).is_some())] += 1
    });
    let name = |(parameter, [fixed, drawn]): (Parameter, [usize; 2])| {
        let (initial, rest) = parameter.spec().label.split_at(1);
        (fixed > 0).then(|| {
            format!("{}{rest}{}", initial.to_lowercase(), if drawn > 0 { " (some rows)" } else { "" })
        })
    };
    let names: Vec<_> = counts.into_iter().filter_map(name).collect();
    (!names.is_empty()).then(|| {
        format!(
            "These inputs carry no uncertainty, which makes the intervals too narrow: {}.",
            names.join("; ")
        )
    })
}

/// Each source, with the number of inputs that it gives.
pub fn sources(inputs: &Inputs) -> Table {
    let mut sources: BTreeMap<(Basis, &str), (BTreeSet<&str>, f64)> = BTreeMap::new();
    for row in rows(inputs) {
        let (parameters, count) = sources
            .entry((row.basis, if row.source.is_empty() { "Not stated" } else { &row.source }))
            .or_default();
        parameters.insert(row.key.parameter.name());
        *count += 1.0;
    }
    let mut table = Table::new(["Source", "Basis", "Parameters", "Inputs"]);
    for ((basis, source), (parameters, count)) in sources {
        table.line(
            source,
            [basis.name().into(), Cell::Text(Vec::from_iter(parameters).join(", ")), count.into()],
        );
    }
    table
}

fn value(row: &Row, value: f64) -> Cell {
    if row.key.parameter.kind() == Kind::Year { Cell::Year(value) } else { Cell::Plain(value) }
}

/// Input rows with their numbers, basis and source.
pub fn input_table<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Table {
    let mut table = Table::new(["Input", "Value", "Uncertainty", "Basis", "Source"]);
    for row in rows {
        table.line(
            row.label(),
            [
                value(row, row.value),
                Cell::Text(uncertainty(row)),
                row.basis.name().into(),
                (*row.source).into(),
            ],
        );
    }
    table
}

pub fn uncertainty(row: &Row) -> String {
    match (Distribution::of(row), row.spread.n, row.spread.se, row.spread.limits) {
        (None, ..) => "fixed".to_owned(),
        (Some(Distribution::Poisson { .. }), ..) => "Poisson".to_owned(),
        (Some(Distribution::Beta { .. }), Some(n), ..) => format!("n {}", plain(n)),
        (_, _, Some(se), _) => format!("se {}", plain(se)),
        (_, _, _, limits) => {
            limits.map(|(low, high)| format!("{} to {}", plain(low), plain(high))).unwrap_or_default()
        }
    }
}

/// What the overrides of one layer changed.
pub fn changes(inputs: &Inputs, layer: usize) -> Table {
    let mut table = Table::new(["Input", "Before", "Now"]);
    let mut changes: Vec<_> = inputs.changes.iter().filter(|change| change.origin.0 == layer).collect();
    changes.sort_by_key(|change| change.origin);
    for change in changes {
        let row = &inputs.layers[layer].rows[change.origin.1];
        let before = match change.before {
            None => "not set".into(),
            Some((least, greatest)) if least == greatest => value(row, least),
            Some((least, greatest)) => Cell::Text(format!("{} to {}", plain(least), plain(greatest))),
        };
        table.line(row.label(), [before, value(row, row.value)]);
    }
    table
}

/// What a plan aims at.
pub fn aims(plan: &Plan) -> String {
    let percent = |share: f64| plain(share * 100.0) + "%";
    let mut aims = Vec::new();
    aims.extend(plan.benchmark.map(|benchmark| {
        format!("uptake of {} among those for whom each treatment is indicated", percent(benchmark))
    }));
    aims.extend(
        plan.level_up
            .then(|| "the uptakes and levels of the least deprived, wherever they are better".to_owned()),
    );
    aims.extend(plan.uptakes.iter().map(|(group, treatment, uptake)| {
        format!("{} ({}) at {}", treatment.label(), group.label(), percent(*uptake))
    }));
    aims.extend(
        plan.shifts
            .iter()
            .map(|(factor, shift)| format!("a change of {} in {}", plain(*shift), factor.label())),
    );
    aims.extend((!plan.ignores_targets).then(|| "any targets in the input table".to_owned()));
    let whom = if plan.scope == Scope::ALL { String::new() } else { format!(", for {}", plan.scope) };
    if aims.is_empty() { "no change".to_owned() } else { aims.join("; ") + &whom }
}

/// A paragraph for the methods section of a paper.
pub fn methods(results: &Results) -> String {
    let study = &results.study;
    let (scenario, inputs) = (&study.scenario, &study.inputs);
    let (place, cells) = (scenario.title(), inputs.cells.len());
    let years = inputs
        .year(Period::Start)
        .zip(inputs.year(Period::End))
        .map(|(start, end)| format!(" between {start} and {end}"))
        .unwrap_or_default();
    let model = match &study.model {
        Model::Explain(model) => {
            let polypharmacy = match model.polypharmacy {
                Polypharmacy::Ratio => "adjusted for polypharmacy by the Mant and Hicks ratio",
                Polypharmacy::Exact => {
                    "combined multiplicatively within each patient group and shared out by Shapley value"
                }
                Polypharmacy::None => "not adjusted for polypharmacy",
            };
            let combination = if model.combination == Combination::Additive {
                "added"
            } else {
                "adjusted for their cumulative effect"
            };
            format!(
                "We used the IMPACT model (Ford et al. 2007; Bajekal et al. 2012) to explain the change in coronary deaths in {place}{years}, in {cells} cells of sex, age and stratum. \
                 Treatment effects were patients × case fatality × change in uptake × compliance × relative risk reduction, {polypharmacy}. \
                 The effects of {} risk factors came from regression coefficients or attributable fractions, and were {combination}.",
                model.factors.len()
            )
        }
        Model::WhatIf(model) => {
            let compared: String = scenario
                .compared
                .iter()
                .map(|plan| {
                    format!(" It was compared, on shared draws, with “{}”: {}.", plan.name, aims(plan))
                })
                .collect();
            format!(
                "We estimated deaths prevented or postponed in {place} by the potential impact fraction (Mitsakakis et al. 2013), in {cells} cells of sex, age and stratum, \
                 with uptakes clustered at {} on a scale from 0 (independent) to 1. The scenario was: {}. A change in a prevalence is a share of that prevalence.{compared}",
                plain(model.baseline.clustering),
                aims(&scenario.plan)
            )
        }
        Model::Project(model) => format!(
            "We projected cardiovascular events in {place} for {} years from {}, as {}, with an implementation of the CVD Policy Model (Hamad et al. 2020): a yearly Markov model \
             with 486 combinations of risk factors at each age and sex, a 30-day bridge after each event, and six states of prior disease. Interventions simulated: {}.",
            model.layout.years,
            model.layout.first_year,
            if model.entry == Entry::Open { "an open population" } else { "a closed cohort" },
            model.interventions.len()
        ),
    };
    let preset = scenario
        .preset
        .map(|preset| format!(" Inputs came from the preset {} (revision {}).", preset.id, preset.revision))
        .unwrap_or_default();
    let names: BTreeSet<_> = scenario.overrides.iter().map(|layer| &layer.name).collect();
    let overrides = if names.is_empty() {
        String::new()
    } else {
        format!(" These tables were laid over the inputs: {}.", crate::problem::list(names))
    };
    let ranges = match results.ranges {
        Ranges::None => "No intervals were computed.".to_owned(),
        Ranges::Draws(draws) => format!(
            "Intervals are the 2.5th and 97.5th percentiles of {} Monte Carlo draws with seed {}. {}",
            fixed(draws as f64, 0),
            scenario.seed,
            fixed_inputs(inputs).unwrap_or_default()
        ),
        Ranges::Extremes => {
            "Ranges come from an analysis of extremes, with each input at its limits or at ±20%.".to_owned()
        }
    };
    format!(
        "{model}{preset}{overrides} {} {} Calculations were made with CHD Impact {VERSION}, an independent implementation.",
        basis(scenario, inputs),
        ranges.trim_end()
    )
}
