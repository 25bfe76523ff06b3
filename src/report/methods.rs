//! How a result was computed, in sentences for a paper.

use std::collections::BTreeSet;

use super::format::{fixed, plain};
use super::provenance::{basis, fixed_inputs};
use crate::params::{Period, Scope};
use crate::scenario::{Combination, Plan, Polypharmacy};
use crate::study::{Outline, Ranges, Results};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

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
pub fn paragraph(results: &Results) -> String {
    let study = &results.study;
    let (scenario, inputs) = (&study.scenario, &study.inputs);
    let (place, cells) = (scenario.title(), inputs.cells.len());
    let years = inputs
        .year(Period::Start)
        .zip(inputs.year(Period::End))
        .map(|(start, end)| format!(" between {start} and {end}"))
        .unwrap_or_default();
    let model = match study.outline() {
        Outline::Explain(model) => {
            let polypharmacy = match scenario.settings.polypharmacy.unwrap_or_default() {
                Polypharmacy::Ratio => "adjusted for polypharmacy by the Mant and Hicks ratio",
                Polypharmacy::Exact => {
                    "combined multiplicatively within each patient group and shared out by Shapley value"
                }
                Polypharmacy::None => "not adjusted for polypharmacy",
            };
            let combination = match scenario.combination() {
                Combination::Multiplicative => "combined by multiplying their risk ratios",
                Combination::Cumulative => "adjusted for their cumulative effect",
                Combination::Additive => "added",
            };
            format!(
                "We used the IMPACT model (Ford et al. 2007; Bajekal et al. 2012) to explain the change in coronary deaths in {place}{years}, in {cells} cells of sex, age and stratum. \
                 Treatment effects were patients × case fatality × change in uptake × compliance × relative risk reduction, {polypharmacy}. \
                 The effects of {} risk factors came from regression coefficients or attributable fractions, and were {combination}.",
                model.factors
            )
        }
        Outline::WhatIf(_) => {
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
                plain(scenario.settings.clustering.unwrap_or(0.0)),
                aims(&scenario.plan)
            )
        }
        Outline::Project(model) => format!(
            "We projected cardiovascular events in {place} for {} years from {}, as {}, with an implementation of the CVD Policy Model (Hamad et al. 2020): a yearly Markov model \
             with 486 combinations of risk factors at each age and sex, a 30-day bridge after each event, and six states of prior disease. Interventions simulated: {}.",
            model.years,
            model.first_year,
            if model.is_open { "an open population" } else { "a closed cohort" },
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
    let ranges = match results.ranged.ranges {
        Ranges::None => "No intervals were computed.".to_owned(),
        Ranges::Draws(draws) => format!(
            "Intervals are the 2.5th and 97.5th percentiles of {} Monte Carlo draws with seed {}. {}",
            fixed(draws as f64, 0),
            scenario.seed,
            fixed_inputs(study).unwrap_or_default()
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
