use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::support::*;

const SETTINGS: [&str; 3] =
    ["polypharmacy=ratio", "polypharmacy=exact", "polypharmacy=none --set risk_factors=additive"];

/// A random model of four sexes and ages, whose people are split among strata in the given shares.
fn random_model(seed: u64, shares: &[f64], has_changed: bool) -> String {
    let mut rng = SplitMix64::seed_from_u64(seed);
    let mut lines =
        "overlap_own a other=b =0.2; overlap_other b other=a =0.1; medication_overlap sbp other=b =1;"
            .to_owned();
    for cell in ["sex=male age=55-64", "sex=male age=65+", "sex=female age=55-64", "sex=female age=65+"] {
        for (keys, size) in [
            ("population start", 1e6),
            ("population end", 1e6),
            ("deaths start", 3e3),
            ("deaths end", 2e3),
            ("patients a", 1e4),
            ("patients b", 5e4),
        ] {
            let count = size * rng.random_range(0.5..1.5);
            lines.extend(
                shares
                    .iter()
                    .enumerate()
                    .map(|(index, share)| format!("{keys} {cell} stratum=s{index} ={};", count * share)),
            );
        }
        for (keys, size) in [
            ("uptake a x", 1.0),
            ("uptake a y", 1.0),
            ("uptake a z", 1.0),
            ("uptake b x", 1.0),
            ("mean sbp", 10.0),
            ("prevalence smoking", 0.5),
        ] {
            let [start, end] = [(); 2].map(|()| size * rng.random::<f64>());
            lines += &format!(
                "{keys} start {cell} ={start}; {keys} end {cell} ={};",
                if has_changed { end } else { start }
            );
        }
        for (keys, size) in [
            ("rrr a x", 0.5),
            ("rrr a y", 0.5),
            ("rrr a z", 0.5),
            ("rrr b x", 0.5),
            ("compliance a", 1.0),
            ("case_fatality", 0.1),
            ("beta sbp", 0.05),
            ("relative_risk smoking", 4.0),
        ] {
            lines += &format!("{keys} {cell} ={};", size * rng.random_range(0.3..1.0));
        }
    }
    table(&lines)
}

fn for_each_case(check: impl Fn(u64, &dyn Fn(&str) -> Figures)) {
    for seed in 0..18 {
        check(seed, &|model| {
            run(&format!("explain --by sex,age --set {}", SETTINGS[seed as usize % 3]), &[model])
        });
    }
}

#[test]
fn parts_add_up_to_totals() {
    for_each_case(|seed, explain| {
        let figures = explain(&random_model(seed, &[1.0], true));
        let sum = |keys: &[&str]| keys.iter().map(|keys| figures.value(keys)).sum::<f64>();
        near(
            sum(&["treatment_dpp,a,x", "treatment_dpp,a,y", "treatment_dpp,a,z", "treatment_dpp,b"]),
            sum(&["treatment_dpp"]),
            1e-8,
        );
        near(
            sum(&[
                "treatment_dpp",
                "risk_factor_dpp,sbp",
                "risk_factor_dpp,smoking",
                "unexplained",
                "observed_deaths",
            ]),
            sum(&["expected_deaths"]),
            1e-8,
        );
        near(
            sum(&[
                "explained,,,male,55-64",
                "explained,,,male,65+",
                "explained,,,female,55-64",
                "explained,,,female,65+",
            ]),
            sum(&["explained"]),
            1e-8,
        );
    });
}

#[test]
fn unchanged_inputs_prevent_no_deaths() {
    for_each_case(|seed, explain| {
        let figures = explain(&random_model(seed, &[1.0], false));
        let prevented: Vec<_> = figures.rows.keys().filter(|keys| keys.contains("_dpp")).collect();
        assert!(prevented.len() > 40 && prevented.iter().all(|keys| figures.value(keys) == 0.0));
    });
}

fn assert_same(a: &Figures, b: &Figures) {
    assert_eq!(Vec::from_iter(a.rows.keys()), Vec::from_iter(b.rows.keys()));
    a.rows.keys().for_each(|keys| near(a.value(keys), b.value(keys), 1e-9 * a.value(keys).abs().max(1.0)));
}

#[test]
fn row_order_does_not_matter() {
    for_each_case(|seed, explain| {
        let model = random_model(seed, &[0.4, 0.6], true);
        let mut lines: Vec<_> = model.lines().collect();
        lines[1..].shuffle(&mut SplitMix64::seed_from_u64(seed));
        assert_same(&explain(&model), &explain(&lines.join("\n")));
    });
}

#[test]
fn splitting_a_stratum_changes_nothing() {
    for_each_case(|seed, explain| {
        assert_same(
            &explain(&random_model(seed, &[1.0], true)),
            &explain(&random_model(seed, &[0.3, 0.7], true)),
        )
    });
}

#[test]
fn exact_polypharmacy_shares_the_joint_effect_by_shapley_value() {
    // Alone, x saves 1000 × 0.2 and y 1000 × 0.5. Second, they save 100 and 400. Each gets its mean.
    let model = table(
        "patients g =10000; case_fatality g =0.1; uptake g x end =1; uptake g y end =1; rrr g x =0.2; rrr g y =0.5",
    );
    let figures = run("explain --set polypharmacy=exact", &[&model]);
    near(figures.value("treatment_dpp,g,x"), 150.0, 1e-9);
    near(figures.value("treatment_dpp,g,y"), 450.0, 1e-9);
}

#[test]
fn medication_comes_off_before_the_cumulative_adjustment() {
    // Shares of 0.5 and 0.25 give an adjustment of (1 − 0.5 × 0.75) ÷ 0.75, and the drug saves 100.
    let lines = format!(
        "mean sbp start =2; mean sbp end =1; beta sbp ={}; prevalence smoking start =0.5; prevalence smoking end =0.25; relative_risk smoking =3;
         patients g =10000; case_fatality g =0.1; uptake g x end =1; rrr g x =0.1; medication_overlap sbp other=g =1",
        std::f64::consts::LN_2
    );
    let figures = run("explain --set risk_factors=cumulative", &[&with_deaths(1000.0, &lines)]);
    near(figures.value("risk_factor_dpp,sbp"), 400.0 * 0.625 / 0.75, 1e-9);
    near(figures.value("risk_factor_dpp,smoking"), 1000.0 * (0.5 - 1.0 / 3.0) * 0.625 / 0.75, 1e-9);
}

#[test]
fn rates_are_crude_and_standardised_and_may_rise() {
    let lines = "year start =2000; year end =2002; population age=45-64 =300000; population age=65+ =100000; standard_population =1;
        deaths start age=45-64 =300; deaths start age=65+ =300; deaths end age=45-64 =363; deaths end age=65+ =363";
    let figures = run("explain", &[&table(lines)]);
    for (keys, expected) in [
        ("crude_rate_start", 150.0),
        ("standardised_rate_start", 200.0),
        ("annual_fall", -0.1),
        ("fall", -126.0),
    ] {
        near(figures.value(keys), expected, 1e-9);
    }
}

#[test]
fn an_overlap_never_takes_a_group_below_zero() {
    let model = table(
        "patients a =100; patients b =500; overlap_other a other=b =1; case_fatality a =0.1; uptake a x end =1; rrr a x =0.2",
    );
    let figures = run("explain", &[&model]);
    assert_eq!(figures.value("net_patients,a"), 0.0);
    assert!(figures.notes.contains("below zero"));
}

#[test]
fn later_files_and_narrower_rows_win_and_a_total_rescales_its_cells() {
    let base = table(
        "patients g sex=male =100; patients g sex=female =300; case_fatality g =1; uptake g x end =1; rrr g x =0.1; rrr g x sex=male =0.5",
    );
    let saved = |tables: &[&str]| run("explain", tables).value("treatment_dpp");
    near(saved(&[&base]), 50.0 + 30.0, 1e-9);
    near(saved(&[&base, &table("rrr g x =0.2")]), 80.0, 1e-9);
    near(saved(&[&base, &table("rrr g x =0.3")]), 120.0, 1e-9);
    near(saved(&[&base, &table("patients g =800")]), 100.0 + 60.0, 1e-9);
}

#[test]
fn an_own_model_keeps_the_evidence_and_none_of_the_counts() {
    let deaths = table("population sex=male age=55-64 =1000000; deaths start =1000; deaths end =600");
    let alone = run("explain --evidence england-2000-2007", &[&deaths]);
    assert_eq!((alone.value("fall"), alone.value("explained")), (400.0, 0.0));
    let with_pressure = run(
        "explain --evidence england-2000-2007",
        &[&deaths, &table("mean sbp start =135; mean sbp end =130")],
    );
    near(with_pressure.value("explained"), 1000.0 * (1.0 - f64::exp(-0.032 * 5.0)), 1e-9);
}

#[test]
fn two_risks_that_each_rise_by_half_add_one_and_a_quarter() {
    let rises = "prevalence a start =0; prevalence a end =0.5; prevalence b start =0; prevalence b end =0.5; relative_risk =2";
    let figures = run("explain", &[&with_deaths(1000.0, rises)]);
    near(figures.value("risk_factor_dpp"), -1250.0, 1e-9);
    near(figures.value("risk_factor_dpp,a"), -625.0, 1e-9);
}

#[test]
fn risks_that_cancel_keep_their_parts_and_medication_comes_off_last() {
    let lines = "mean a start =1; mean a end =0; mean b start =0; mean b end =1; beta =0.2;
        patients g =100; case_fatality g =1; uptake g x end =1; rrr g x =0.3; medication_overlap a other=g =1";
    let figures = run("explain", &[&with_deaths(1000.0, lines)]);
    near(figures.value("risk_factor_dpp,a"), 200.0 - 30.0, 1e-9);
    near(figures.value("risk_factor_dpp,b"), -200.0, 1e-9);
}

#[test]
fn a_coronary_fall_is_credited_only_with_coronary_deaths_prevented() {
    let model = with_deaths(
        1000.0,
        "patients hf =1000; case_fatality hf =0.2; coronary_share hf =0.25; uptake hf pill end =1; rrr hf pill =0.5",
    );
    let figures = run("explain", &[&model]);
    near(figures.value("treatment_dpp"), 25.0, 1e-9);
    near(figures.value("treatment_dpp_any_cause"), 100.0, 1e-9);
    near(run("explain --set treatment_deaths=any_cause", &[&model]).value("treatment_dpp"), 100.0, 1e-9);
}

/// CORONA and GISSI-HF found that statins prevent no deaths in heart failure.
#[test]
fn the_recent_presets_credit_nothing_to_statins_in_heart_failure() {
    for preset in ["us-2000-2019", "us-2011-2019"] {
        let figures = run(&format!("explain --preset {preset}"), &[]);
        let is_in_failure = |keys: &&String| keys.starts_with("treatment_dpp,heart_failure");
        let (statins, others): (Vec<_>, Vec<_>) =
            figures.rows.keys().filter(is_in_failure).partition(|keys| keys.ends_with("statin"));
        assert!(!others.is_empty() && statins.iter().all(|keys| figures.value(keys) == 0.0));
    }
}
