//! The formulas' values against the models', with every method. LibreOffice checks their text, in `tests/command/`.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::*;
use crate::params::{Name, Scope, Sex};
use crate::scenario::{Plan, Scenario};
use crate::study::Measure::*;
use crate::study::{Analysis, Detail, Focus};

fn scenario(preset: &str, settings: &str) -> Scenario {
    let mut scenario = Scenario::from_preset(preset).unwrap();
    settings
        .split_whitespace()
        .filter_map(|pair| pair.split_once('='))
        .for_each(|(key, value)| scenario.set(key, value).unwrap());
    scenario
}

/// The figures that have a value and no formula.
fn dead(scenario: &Scenario, analysis: Analysis) -> Vec<Figure> {
    let results = scenario.run_for(Focus::new(analysis, Detail::Page)).unwrap();
    let contents = results.workings().figures;
    let is_dead = |(index, _): &(usize, &Figure)| {
        results.at(*index).value.is_finite() && !matches!(contents[*index], Content::Live(_))
    };
    results.figures().filter(is_dead).map(|(_, figure)| figure.clone()).collect()
}

#[test]
fn every_figure_of_explain_is_a_formula_by_every_method() {
    for preset in ["england-2000-2007", "us-1980-2000", "us-2000-2019"] {
        for (polypharmacy, factors) in
            [("ratio", "cumulative"), ("exact", "multiplicative"), ("none", "additive")]
        {
            let scenario = scenario(preset, &format!("polypharmacy={polypharmacy} risk_factors={factors}"));
            assert_eq!(dead(&scenario, Analysis::Explain), [], "{preset} {polypharmacy}");
        }
    }
}

#[test]
fn every_figure_of_what_if_is_a_formula_for_any_plan() {
    for seed in 0..12 {
        let (mut rng, preset) = (
            SplitMix64::seed_from_u64(seed),
            ["england-2000-2007", "us-2000-2019", "ontario-2005"][seed as usize % 3],
        );
        let mut scenario =
            scenario(preset, &format!("clustering={}", f64::from(seed % 2 == 0) * rng.random::<f64>()));
        let results = scenario.run(Analysis::WhatIf, 0).unwrap();
        let crate::study::Outline::WhatIf(outline) = results.study.outline() else { panic!("no outline") };
        let mut plan = |name: &str| {
            let treatment = outline
                .uptakes
                .iter()
                .filter(|own| own.treatment == Name::new("statin"))
                .nth(rng.random_range(0..2));
            let factors: Vec<_> = outline.factors.iter().filter(|_| rng.random_bool(0.4)).collect();
            Plan {
                scope: Scope {
                    sex: Some(Sex::BOTH[0]).filter(|_| preset != "ontario-2005" && rng.random_bool(0.3)),
                    ..Scope::ALL
                },
                benchmark: rng.random_bool(0.7).then(|| rng.random()),
                level_up: preset.starts_with("england") && rng.random_bool(0.6),
                uptakes: Vec::from_iter(
                    treatment.map(|own| (own.group.clone(), own.treatment.clone(), rng.random())),
                ),
                shifts: factors.iter().map(|own| (own.name.clone(), rng.random_range(-0.05..0.05))).collect(),
                in_points: factors
                    .iter()
                    .filter(|own| own.is_binary && rng.random_bool(0.5))
                    .map(|own| own.name.clone())
                    .collect(),
                ..Plan::named(name)
            }
        };
        (scenario.plan, scenario.compared) = (plan(""), vec![plan("A"), plan("B")]);
        assert_eq!(dead(&scenario, Analysis::WhatIf), [], "seed {seed}");
    }
}

#[test]
fn shares_that_are_fitted_by_iteration_say_so() {
    let table = "parameter,item,treatment,period,value\npatients,ami,,,1000\ncase_fatality,ami,,,0.1\nrrr,ami,a,,0.2\nrrr,ami,b,,0.3\n\
                 uptake,ami,a,end,0.5\nuptake,ami,b,end,0.4\nuptake,ami,a,target,0.8\njoint_uptake,ami,a+b,end,0.3";
    let mut scenario = Scenario::default();
    scenario.add_table("joint.csv", table.as_bytes()).unwrap();
    assert_eq!(dead(&scenario, Analysis::WhatIf), []);
    let sheets = scenario.run(Analysis::WhatIf, 0).unwrap().workings().sheets;
    let fixed = sheets
        .iter()
        .flat_map(|sheet| sheet.rows.iter().flatten())
        .filter(|own| matches!(own, Content::Fixed(..)));
    assert_eq!(fixed.count(), 2 * 4);
}

#[test]
fn a_projections_totals_and_a_decisions_sums_are_formulas_on_the_trace() {
    let wanted = [
        Mi,
        ChdDeathRate,
        ChdDeathsPrevented,
        QalysGained,
        NetCost,
        NetBenefit,
        CareCost,
        RunningTotal,
        ReturnOnSpending,
        PaybackYear,
    ];
    for (preset, settings, analysis) in [
        ("us-2019", "years=4", Analysis::Project),
        (
            "us-2019",
            "years=4 other_care=true perspective=society discount_qalys=0.015 yearly_budget=1e8",
            Analysis::Decide,
        ),
        ("england-2019", "years=3 start_year=2021 spend=1e6", Analysis::Decide),
    ] {
        let scenario = scenario(preset, settings);
        let (mut dead, study) = (dead(&scenario, analysis), scenario.run(analysis, 0).unwrap().study);
        dead.retain(|own| {
            wanted.contains(&own.measure) && own.scope == Scope::ALL && !study.outline().is_off(&own.subject)
        });
        assert_eq!(dead, [], "{preset} {settings}");
    }
}
