//! How a result was computed, in sentences for a paper.

use std::collections::BTreeSet;

use super::format::{self, fixed, plain};
use super::provenance::{basis, fixed_inputs};
use super::scenario::{aims, given_money, prices};
use crate::params::Period;
use crate::scenario::{Combination, Perspective, Plan, Polypharmacy};
use crate::study::{Measure, Outline, Ranges, Results};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// A paragraph for the methods section of a paper.
pub fn paragraph(results: &Results) -> String {
    let study = &results.study;
    let (scenario, inputs) = (&study.scenario, &study.inputs);
    let (place, cells) = (scenario.title(), format::counted(inputs.cells.len(), "cell"));
    let years = inputs
        .year(Period::Start)
        .zip(inputs.year(Period::End))
        .map(|(start, end)| format!(" between {start} and {end}"))
        .unwrap_or_default();
    let aims = |plan: &Plan| {
        Some(aims(plan, study).into_iter().map(|(_, words)| words).collect::<Vec<_>>().join("; "))
            .filter(|aims| !aims.is_empty())
            .unwrap_or("no change".to_owned())
    };
    let cohort = if scenario.settings.is_closed_cohort() { "a closed cohort" } else { "an open population" };
    let model = match study.outline() {
        Outline::Decide(model) => format!(
            "We compared {} with current practice in {place}, for {} from {}, in {cohort}, with an implementation of the CVD Policy Model (Hamad et al. 2020), a yearly Markov model. \
Costs are those of the programmes and of {}, in {} unless the inputs say otherwise, and {} care for other things in the years gained. \
Costs were discounted at {}% a year, and QALYs at {}%. Those alive at the end were credited with their expected future at the baseline's rates. The best mix of policies was chosen on {}, and run as a whole.{}",
            match model.policies.iter().filter(|policy| policy.is_on).count() {
                1 => "one policy".to_owned(),
                count => format!("{count} policies"),
            },
            format::counted(model.years, "year"),
            model.first_year,
            match model.accounting.perspective {
                Perspective::Health => "health care",
                Perspective::Society => "health care, social care and earnings lost to illness",
            },
            prices(study),
            if model.accounting.counts_other_care { "include" } else { "leave out" },
            plain(model.accounting.discount_costs * 100.0),
            plain(model.accounting.discount_qalys * 100.0),
            if matches!(results.ranged.ranges, Ranges::Draws(_)) {
                "the means of the draws"
            } else {
                "the best estimates"
            },
            model
                .accounting
                .spend
                .map(|spend| format!(
                    " Each service was scaled to {} in an average year, in every draw.",
                    given_money(study, spend)
                ))
                .unwrap_or_default()
        ),
        Outline::Explain(model) => {
            let polypharmacy = match scenario.settings.polypharmacy.unwrap_or_default() {
                Polypharmacy::Ratio => "adjusted for polypharmacy by the Mant and Hicks ratio",
                Polypharmacy::Exact => {
                    "combined multiplicatively within each patient group and shared out by Shapley value"
                }
                Polypharmacy::None => "not adjusted for polypharmacy",
            };
            let counted = match results.get(&Measure::TreatmentDppAnyCause.total()) {
                Some(_) => "each group's coronary deaths alone",
                None => "all of each group's deaths",
            };
            let combination = match scenario.combination() {
                Combination::Multiplicative => "combined by multiplying their risk ratios",
                Combination::Cumulative => "adjusted for their cumulative effect",
                Combination::Additive => "added",
            };
            format!(
                "We used the IMPACT model (Ford et al. 2007; Bajekal et al. 2012) to explain the change in coronary deaths in {place}{years}, in {cells} of sex, age and stratum. \
                 Treatment effects were patients × case fatality × change in uptake × compliance × relative risk reduction, {polypharmacy}, and counted {counted}. \
                 The effects of {} came from regression coefficients or attributable fractions, and were {combination}.",
                format::counted(model.factors, "risk factor")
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
                "We estimated deaths prevented or postponed in {place} by the potential impact fraction (Mitsakakis et al. 2013), in {cells} of sex, age and stratum, \
                 with uptakes clustered at {} on a scale from 0 (independent) to 1. The scenario was: {}.{compared}",
                plain(scenario.settings.clustering.unwrap_or(0.0)),
                aims(&scenario.plan)
            )
        }
        Outline::Project(model) => format!(
            "We projected cardiovascular events in {place} for {} from {}, as {cohort}, with an implementation of the CVD Policy Model (Hamad et al. 2020): a yearly Markov model \
             with 486 combinations of risk factors at each age and sex, a 30-day bridge after each event, and six states of prior disease. Interventions simulated: {}.",
            format::counted(model.years, "year"),
            model.first_year,
            model.experiments.len() + model.policies.iter().filter(|policy| policy.is_on).count()
        ),
    };
    let preset = scenario
        .preset_for(study.analysis.family())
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
        basis(study),
        ranges.trim_end()
    )
}
