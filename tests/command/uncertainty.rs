use crate::support::*;

const ASPIRIN: &str = "patients mi =12226; case_fatality mi =0.067 n=5348; uptake mi a start =0.59 n=416; uptake mi a end =0.75 n=587;
    compliance mi a =0.7 n=440; rrr mi a =0.15 se=0.139;";

#[test]
fn bajekals_aspirin_interval_matches_ten_million_numpy_draws() {
    let [low, high] = run("explain --draws 100000", &[&table(ASPIRIN)]).limits("treatment_dpp");
    near(low, 7.92, 0.08);
    near(high, 21.02, 0.12);
}

#[test]
fn a_risk_reduction_may_have_a_limit_below_zero() {
    // 1 − rrr is lognormal with mean 0.96, and s = ln(1.08 ÷ 0.85) ÷ 3.92.
    let model = table(
        "patients g =1000 se=0; case_fatality g =1; uptake g a end =1; rrr g a =0.04 low=-0.08 high=0.15",
    );
    let (s, limits) =
        (f64::ln(1.08 / 0.85) / 3.92, run("explain --draws 100000", &[&model]).limits("treatment_dpp"));
    limits
        .into_iter()
        .zip([1.96, -1.96])
        .for_each(|(limit, z)| near(limit, 1000.0 * (1.0 - 0.96 * f64::exp(z * s - s * s / 2.0)), 2.0));
}

#[test]
fn the_seed_settles_the_draws_and_the_workers_do_not() {
    let draw = |flags: &str| run(&format!("explain --preset england-2000-2007 --draws 300 {flags}"), &[]);
    assert_eq!(draw("--seed 7 --workers 1"), draw("--seed 7 --workers 3"));
    assert_ne!(draw("--seed 7").limits("explained"), draw("--seed 8").limits("explained"));
}

#[test]
fn editing_one_row_moves_no_other_draw_and_keeps_its_own_stream() {
    let draw = |tables: &[&str]| run("explain --preset england-2000-2007 --draws 200", tables);
    let (before, after) = (draw(&[]), draw(&[&table("rrr hypertension antihypertensive =0.065")]));
    assert_eq!(before.limits("treatment_dpp,post_mi"), after.limits("treatment_dpp,post_mi"));
    let keys = "treatment_dpp,hypertension";
    before
        .limits(keys)
        .into_iter()
        .zip(after.limits(keys))
        .for_each(|(before, after)| near(after, before / 2.0, 1e-9));
}

#[test]
fn one_row_is_one_variable_in_all_its_cells() {
    let model = table(
        "patients g sex=male =500 se=0; patients g sex=female =500 se=0; case_fatality g =1; uptake g a end =1; rrr g a =0.2 se=0.2",
    );
    let figures = run("explain --draws 500 --by sex", &[&model]);
    near(figures.limits("treatment_dpp")[0], 2.0 * figures.limits("treatment_dpp,,,male")[0], 1e-9);
}
