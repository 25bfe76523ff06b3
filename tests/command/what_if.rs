use crate::support::*;

const EFFECTS: [f64; 3] = [0.2, 0.3, 0.45];
const THREE: &str = "group_deaths g =1000; rrr g a =0.2; rrr g b =0.3; rrr g c =0.45;";

/// The plain sum over all combinations, whose shares are indexed by their bits.
fn mean_risk(shares: &[f64; 8]) -> f64 {
    (0..8)
        .map(|taken| {
            shares[taken]
                * (0..3).filter(|bit| taken >> bit & 1 == 1).map(|bit| 1.0 - EFFECTS[bit]).product::<f64>()
        })
        .sum()
}

fn moments(shares: &[f64; 8], period: &str) -> String {
    let row = |set: usize| {
        let names: Vec<_> =
            (0..3).filter(|bit| set >> bit & 1 == 1).map(|bit| ["a", "b", "c"][bit]).collect();
        let share: f64 = (0..8).filter(|taken| taken & set == set).map(|taken| shares[taken]).sum();
        format!(
            "{} g {} {period} ={share};",
            if names.len() == 1 { "uptake" } else { "joint_uptake" },
            names.join("+")
        )
    };
    (1..8).map(row).collect()
}

#[test]
fn joint_moments_equal_a_plain_sum_over_all_combinations() {
    let (today, target) =
        ([0.3, 0.1, 0.05, 0.15, 0.1, 0.02, 0.08, 0.2], [0.05, 0.05, 0.1, 0.1, 0.05, 0.15, 0.1, 0.4]);
    let figures =
        run("what-if", &[&table(&[THREE, &moments(&today, "end"), &moments(&target, "target")].concat())]);
    near(figures.value("dpp_pif"), 1000.0 * (1.0 - mean_risk(&target) / mean_risk(&today)), 1e-6);
}

#[test]
fn a_block_keeps_its_odds_ratio_when_uptakes_move() {
    // Today's odds ratio is 0.4² ÷ 0.1² = 16. At 80% each, x(x − 0.6) = 16(0.8 − x)² take both.
    let both = (25.0 - f64::sqrt(625.0 - 60.0 * 10.24)) / 30.0;
    let risk = |uptake: f64, both: f64| 1.0 - uptake * 0.5 + both * 0.06;
    let model = table(
        "group_deaths g =1000; rrr g a =0.2; rrr g b =0.3; uptake g end =0.5; uptake g target =0.8; joint_uptake g a+b end =0.4",
    );
    near(run("what-if", &[&model]).value("dpp_pif"), 1000.0 * (1.0 - risk(0.8, both) / risk(0.5, 0.4)), 1e-6);
}

#[test]
fn full_clustering_nests_the_treatments() {
    let model = table(&format!(
        "{THREE} uptake g a end =0.7; uptake g b end =0.5; uptake g c end =0.2; uptake g target =1"
    ));
    let nested = [0.3, 0.2, 0.0, 0.3, 0.0, 0.0, 0.0, 0.2];
    near(
        run("what-if --set clustering=1", &[&model]).value("dpp_pif"),
        1000.0 * (1.0 - 0.8 * 0.7 * 0.55 / mean_risk(&nested)),
        1e-9,
    );
}

#[test]
fn the_methods_agree_given_the_untreated_case_fatality() {
    // Untreated, 1000 would die. Today's care leaves 1000 × 0.9 × 0.88.
    let lines = "patients g =10000; case_fatality g =0.1; group_deaths g =792; rrr g a =0.2; rrr g b =0.3; uptake g a end =0.5; uptake g b end =0.4; uptake g target =0.9";
    let figures = run("what-if", &[&table(lines)]);
    ["dpp_standard", "dpp_pif"]
        .into_iter()
        .for_each(|method| near(figures.value(method), 792.0 - 1000.0 * 0.82 * 0.73, 1e-9));
}

#[test]
fn a_benchmark_lowers_nothing_and_raises_rivals_as_their_sum() {
    let model = table(&format!(
        "{THREE} uptake g a end =0.2; uptake g b end =0.4; joint_uptake g a+b =0; uptake g c end =0.95"
    ));
    let figures = run("what-if --set benchmark=0.9", &[&model]);
    for (treatment, expected) in [("a", 1000.0 * 0.1 * 0.2), ("b", 1000.0 * 0.2 * 0.3), ("c", 0.0)] {
        near(figures.value(&format!("dpp_additive,g,{treatment}")), expected, 1e-9);
    }
}

#[test]
fn a_lower_target_is_harm_and_shares_combine_by_multiplying() {
    let lines =
        "deaths end =2000; group_deaths g =1000; rrr g a =0.5; uptake g a end =0.4; uptake g a target =0;
        prevalence smoking end =0.5; prevalence smoking target =0.25; relative_risk smoking =3";
    let figures = run("what-if", &[&table(lines)]);
    near(figures.value("dpp_pif"), -250.0, 1e-9);
    near(figures.value("risk_factor_dpp"), 500.0, 1e-9);
    near(figures.value("mortality_reduction"), 1.0 - 1.125 * 0.75, 1e-9);
}

#[test]
fn equal_benefit_per_head_leaves_the_slope_index_unchanged() {
    // Rates of 100, 200 and 300 at ranks 1/6, 1/2 and 5/6 lie on a line from 50 to 350.
    let strata = (1..=3).map(|rank| format!("population end stratum=Q{rank} =100000; deaths end stratum=Q{rank} ={rank}00; group_deaths g stratum=Q{rank} =50;"));
    let figures = run(
        "what-if",
        &[&table(&(strata.collect::<String>() + "rrr g a =0.4; uptake g a end =0; uptake g a target =1"))],
    );
    for (keys, expected) in [
        ("sii_before", 300.0),
        ("sii_after", 300.0),
        ("sii_change,g,a", 0.0),
        ("rii_before", 7.0),
        ("rii_after", 11.0),
    ] {
        near(figures.value(keys), expected, 1e-9);
    }
}

#[test]
fn no_ready_made_scenario_prevents_more_deaths_than_occur() {
    for (preset, count) in [("england-2000-2007", 5), ("us-1980-2000", 4), ("ontario-2005", 1)] {
        let figures = run(&format!("what-if --preset {preset} --ready-made --draws 200"), &[]);
        let scenarios: Vec<_> = figures.rows.keys().filter(|keys| keys.starts_with("scenario_dpp")).collect();
        assert_eq!(scenarios.len(), count);
        for keys in scenarios {
            assert!(
                figures.value(keys) > 0.0 && figures.limits(keys)[1] < figures.value("observed_deaths"),
                "{preset} {keys}"
            );
        }
    }
}

#[test]
fn scenarios_share_their_draws() {
    // Both remove a fixed share of the same uncertain deaths, so the better one wins every draw.
    let lines = "population end =1000000; deaths end =1000; mean sbp end =130; beta sbp =0.03 se=0.005; group_deaths g =100; rrr g a =0.01; uptake g a end =0.89";
    let figures = run("what-if --ready-made --draws 500", &[&table(lines)]);
    assert_eq!(figures.value("scenario_best,Blood pressure 2 mmHg lower"), 1.0);
    let ([low, high], alone) = (
        figures.limits("scenario_difference,Everyone at 90%,Blood pressure 2 mmHg lower"),
        figures.limits("scenario_dpp,Blood pressure 2 mmHg lower"),
    );
    near(low, 0.01 - alone[1], 0.01);
    near(high, 0.01 - alone[0], 0.01);
}

#[test]
fn the_impact_fraction_takes_a_share_of_coronary_deaths_that_occurred() {
    // The groups hold 1000 × 0.5 + 4000 × 0.1 = 900 coronary deaths. A drug halves those of the first.
    let model = |deaths: u32| {
        table(&format!(
            "population end =1e6; deaths end ={deaths}; patients a =10000; patients b =40000; case_fatality =0.1;
            coronary_share a =0.5; coronary_share b =0.1; rrr a x =0.5; rrr b x =0.5; uptake treatment=x end =0; uptake a x target =1"
        ))
    };
    for (deaths, prevented) in [(2000, 250.0), (450, 125.0)] {
        let figures = run("what-if", &[&model(deaths)]);
        near(figures.value("dpp_pif"), prevented, 1e-9);
        near(figures.value("dpp_standard"), 500.0, 1e-9);
    }
}
