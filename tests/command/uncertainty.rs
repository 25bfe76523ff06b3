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
fn draws_meet_their_limits_however_lopsided() {
    for (keys, value, low, high) in [
        ("rrr g a", 0.05, 0.04, 0.153),
        ("rrr g a", 0.04, -0.08, 0.15),
        ("rrr g a", 0.33, 0.1, 0.36),
        ("uptake g a end", 0.84, 0.672, 0.99),
        ("compliance g a", 0.1, 0.0, 0.7),
        ("patients g", 1.0, 0.9, 4.0),
    ] {
        let model = table("patients g =1 se=0; case_fatality g =1; uptake g a end =1; rrr g a =1");
        let row = table(&format!("{keys} ={value} low={low} high={high}"));
        let limits = run("explain --draws 100000", &[&model, &row]).limits("treatment_dpp");
        limits
            .into_iter()
            .zip([low, high])
            .for_each(|(found, stated)| near(found, stated, 0.012 * (high - low)));
    }
}

/// The interval of two equal groups together, over that of one: 2 if they move as one, and √2 if apart.
fn widening(effects: &str) -> f64 {
    let model = format!(
        "parameter,item,treatment,period,value,se,source,evidence
patients,a,,,1000,0,\npatients,b,,,1000,0,\ncase_fatality,,,,1,,\nuptake,,,end,1,,\n{effects}"
    );
    let figures = run("explain --draws 20000", &[&model]);
    let [both, one] =
        ["treatment_dpp", "treatment_dpp,a"].map(|keys| figures.limits(keys)).map(|[low, high]| high - low);
    both / one
}

#[test]
fn one_trial_is_one_variable_in_however_many_groups() {
    near(widening("rrr,a,x,,0.2,0.05,\nrrr,b,x,,0.2,0.05,"), 2.0, 1e-9);
    near(widening("rrr,a,x,,0.2,0.05,Pitt\nrrr,b,x,,0.2001,0.05,Pitt"), 2.0, 0.01);
    near(widening("rrr,a,x,,0.2,0.05,Pitt\nrrr,b,x,,0.2001,0.05,Wilt"), 2_f64.sqrt(), 0.04);
    near(widening("rrr,a,x,,0.2,0.05,Table 3\nrrr,b,y,,0.2,0.05,Table 3"), 2_f64.sqrt(), 0.04);
}

#[test]
fn evidence_is_shared_by_its_name_and_not_by_the_spelling_of_its_source() {
    near(widening("rrr,a,x,,0.2,0.05,Pitt 1999\nrrr,b,x,,0.2001,0.05,pitt (1999)."), 2.0, 0.01);
    near(widening("rrr,a,x,,0.2,0.05,Pitt,rales\nrrr,b,y,,0.2001,0.05,Its appendix,rales"), 2.0, 0.01);
    near(widening("rrr,a,x,,0.2,0.05,Pitt,one\nrrr,b,x,,0.2001,0.05,Pitt,two"), 2_f64.sqrt(), 0.04);
}

#[test]
fn one_standard_error_is_one_variable_in_however_many_bands() {
    let band = |age| {
        format!(
            "population age={age} =1e9; expected_deaths age={age} =1000 se=0; deaths end age={age} =900; beta sbp age={age} =0.03 se=0.005;"
        )
    };
    let model = table(&format!("{} {} mean sbp start =130; mean sbp end =125", band("55-64"), band("65+")));
    let figures = run("explain --draws 500 --by age", &[&model]);
    near(figures.limits("explained")[0], 2.0 * figures.limits("explained,,,,65+")[0], 1e-9);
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
