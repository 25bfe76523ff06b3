use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use super::*;
use crate::params::{Name, Parameter, Row, Scope};
use crate::scenario::{Plan, Scenario};

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
}

struct Counting;

// SAFETY: every call is passed on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn study(scenario: &Scenario, analysis: Analysis) -> Study {
    Study::new(scenario, Focus::new(analysis, Detail::Page)).unwrap()
}

#[test]
fn nothing_is_allocated_inside_a_draw() {
    for (preset, analysis) in [
        ("england-2000-2007", Analysis::Explain),
        ("england-2000-2007", Analysis::WhatIf),
        ("us-ses-2015", Analysis::Project),
        ("us-2019", Analysis::Decide),
    ] {
        let scenario = Scenario { plan: Plan::everyone_at_90(), ..Scenario::from_preset(preset).unwrap() };
        let mut simulation = study(&scenario, analysis).simulation();
        let before = ALLOCATIONS.get();
        simulation.run(0..3);
        assert_eq!(ALLOCATIONS.get() - before, 1, "only the batch's own results, in {preset}");
    }
}

#[test]
fn variance_shares_match_a_sum_of_poisson_counts() {
    // The result is 0.5 A + 0.1 B, so the variances are 0.25 × 1000 and 0.01 × 75,000: a quarter and three quarters.
    let mut scenario = Scenario::default();
    let table = "parameter,item,treatment,period,value\npatients,a,,,1000\npatients,b,,,75000\ncase_fatality,,,,1\nuptake,,x,end,1\nrrr,a,x,,0.5\nrrr,b,x,,0.1";
    scenario.add_table("", table.as_bytes()).unwrap();
    let study = study(&scenario, Analysis::Explain);
    let found = study.sensitivity(&[(study.position(&Measure::Explained.total()).unwrap(), 1.0)]);
    let shares: Vec<_> = found.shares.iter().map(|(input, share)| format!("{input} {share:.6}")).collect();
    assert_eq!(shares, ["Patients: B 0.750000", "Patients: A 0.250000"]);
    let swing = &found.swings[0];
    assert!((swing.input_ends[1] - (75_000.0 + 1.96 * 75_000_f64.sqrt())).abs() < 40.0);
    assert!((swing.figure_ends[1] - (500.0 + 0.1 * swing.input_ends[1])).abs() < 1e-6);
}

#[test]
fn a_slider_reaches_its_mean_uptake_and_only_its_scope() {
    let (group, treatment) = (Name::new("post_mi"), Name::new("statin"));
    let scope = Scope { sex: Some(crate::params::Sex::Female), ..Scope::ALL };
    let plan = Plan {
        scope: scope.clone(),
        uptakes: vec![(group.clone(), treatment.clone(), 0.95)],
        ..Plan::default()
    };
    let study =
        study(&Scenario { plan, ..Scenario::from_preset("england-2000-2007").unwrap() }, Analysis::WhatIf);
    let Outline::WhatIf(outline) = study.outline() else { unreachable!() };
    let reached = outline
        .uptakes
        .iter()
        .find(|uptake| (&uptake.group, &uptake.treatment) == (&group, &treatment))
        .unwrap()
        .aimed;
    let prevented = |scope: &Scope| study.best[study.position(&Measure::DppCombined.of(scope)).unwrap()];
    assert!(
        (reached - 0.95).abs() < 1e-12
            && prevented(&scope) > 0.0
            && prevented(&scope) == prevented(&Scope::ALL)
    );
}

#[test]
fn an_edit_leaves_narrower_rows_in_force_and_can_be_reset() {
    let mut scenario = Scenario::from_preset("us-2010").unwrap();
    let in_force = |scenario: &Scenario| {
        let rows = scenario
            .inputs(crate::params::Family::Markov)
            .0
            .unwrap()
            .flatten()
            .into_iter()
            .map(|(row, _)| row);
        rows.filter(|row| row.key.parameter == Parameter::StateDeathRr).collect::<Vec<_>>()
    };
    let rows = in_force(&scenario);
    let edited = Row { value: 1.7, ..rows[0].clone() };
    scenario.edit(vec![edited.clone()], &rows.iter().collect::<Vec<_>>());
    let inputs = scenario.inputs(crate::params::Family::Markov).0.unwrap();
    let of_state = |state| inputs.series(&edited.key.clone().item(&Name::new(state))).at(&inputs.values, 0);
    assert_eq!([of_state("angina"), of_state("chd_stroke")], [1.7, 2.0]);
    scenario.reset(&edited, 0, &[]);
    assert!(scenario.overrides.is_empty());
}

#[test]
fn what_is_recalled_from_earlier_edits_is_what_a_new_study_finds() {
    use rand::{RngExt, SeedableRng};

    let edits = [
        "dose,,salt,#",
        "dose,,trans_fat,#",
        "dose,,quit_service,#",
        "adherence,,statins_by_risk,#",
        "lag,,tobacco_tax,#",
        "relative_effect,bmi,own,-0.01",
        "shift,sbp,salt,-#",
        "utility,,,#",
        "mi_fatality,,,0.1",
        "dose,,statins,0",
        "discount_costs=0.05",
        "years=4",
        "start_year=2021",
        "spend=2000000",
        "trend=-0.01",
        "perspective=society",
    ];
    let (mut random, recall) = (rand_xoshiro::SplitMix64::seed_from_u64(4), std::sync::Arc::default());
    let mut scenario = Scenario::from_preset("us-2019").unwrap();
    scenario.set("years", "3").unwrap();
    for step in 0..2 * edits.len() {
        let edit =
            edits[step * 7 % edits.len()].replace('#', &format!("{:.2}", random.random_range(0.5..0.9)));
        let table = format!("parameter,item,treatment,value\n{edit}");
        match edit.split_once('=') {
            Some((setting, value)) => scenario.set(setting, value).unwrap(),
            None => scenario.add_table(&step.to_string(), table.as_bytes()).unwrap(),
        }
        let focus = Focus::new(Analysis::Decide, Detail::Page);
        let recalled = Study::recalling(&scenario, focus, std::sync::Arc::clone(&recall)).unwrap();
        // A draw's evaluator recalls nothing.
        let mut fresh = vec![0.0; recalled.best.len()];
        crate::uncertainty::Evaluate::evaluate(
            &mut recalled.whole_evaluator(),
            &recalled.inputs.values,
            &mut fresh,
        );
        assert_eq!(format!("{:?}", recalled.best), format!("{fresh:?}"), "after {edit}");
    }
}

#[test]
fn a_policy_that_reaches_nobody_gains_exactly_nothing() {
    let idle = [
        "effect,bmi,idle,-1\nlevel_from,bmi,idle,3\nfrom_year,,idle,2030",
        "cap,bmi,idle,70\nreach,,idle,0.5",
        "cap,sbp,idle,240\nrisk_from,,idle,0.1",
        "relative_effect,smoking,idle,-0.1\nfrom_year,,idle,2030",
    ];
    for (rows, analysis) in idle.iter().flat_map(|rows| [(rows, Analysis::Project), (rows, Analysis::Decide)])
    {
        let mut scenario = Scenario::from_preset("us-2019").unwrap();
        let table = format!("parameter,item,treatment,value\nyearly_cost,,idle,1000\n{rows}");
        scenario.add_table("", table.as_bytes()).unwrap();
        scenario.set("start_year", "2020").unwrap();
        let study = study(&scenario, analysis);
        let subject = if analysis == Analysis::Decide { Subject::Policy } else { Subject::Projected };
        for measure in [Measure::LifeYearsGained, Measure::ChdDeathsPrevented] {
            let figure = measure.total().about(&subject(Name::new("idle")));
            assert_eq!(study.best[study.position(&figure).unwrap()], 0.0, "{rows}");
        }
    }
}
