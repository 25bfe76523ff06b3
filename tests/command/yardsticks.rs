//! The size of the projection's answers, beside the trials and beside hand calculations.

use crate::support::*;

const CHANGES: &str =
    "shift sbp bp =-10; shift ldl ldl =-38.67; cap smoking smoking =0; cap passive_smoke passive =0";

fn project(years: u32, lines: &str, flags: &str) -> Figures {
    run(&format!("project --preset us-2010 --set years={years} {flags}"), &[&table(lines)])
}

#[test]
fn five_years_of_lower_pressure_or_ldl_match_the_trials() {
    let figures = project(5, CHANGES, "--draws 200");
    for (outcome, change, trials) in [
        ("mi", "bp", 0.12..0.27),
        ("stroke", "bp", 0.22..0.46),
        ("mi", "ldl", 0.18..0.30),
        ("stroke", "ldl", 0.08..0.22),
    ] {
        let keys = format!("{outcome}_prevented,{change}");
        let share = figures.value(&keys) / (5.0 * figures.value(outcome));
        assert!(trials.contains(&share), "{keys}: {share}");
        // No trial knows its effect to within a tenth.
        let [low, high] = figures.limits(&keys);
        assert!(high - low > 0.15 * figures.value(&keys), "{keys}: {low} to {high}");
    }
}

#[test]
fn ending_smoking_beats_ending_passive_smoke_and_lasts() {
    let prevented =
        |years, change| project(years, CHANGES, "").value(&format!("chd_deaths_prevented,{change}"));
    assert!(prevented(5, "smoking") > prevented(5, "passive") && prevented(5, "passive") > 0.0);
    assert!(prevented(30, "smoking") > 0.0);
}

#[test]
fn smokers_have_the_heart_attack_risks_of_parish() {
    let figures = project(1, "cvd_prevalence =0; shift smoking all =1; cap smoking none =0", "--by sex,age");
    // Each band lies between two of Parish's decades.
    for (age, [younger, older]) in
        [("35-44", [6.3, 4.7]), ("45-54", [4.7, 3.1]), ("55-64", [3.1, 2.5]), ("65-74", [2.5, 1.9])]
    {
        for sex in ["male", "female"] {
            let [all, none] = ["all", "none"].map(|who| figures.value(&format!("mi,{who},,{sex},{age}")));
            near(all / none, f64::sqrt(younger * older), 0.01);
        }
    }
}

#[test]
fn a_death_prevented_is_credited_with_a_whole_life_expectancy() {
    // With a risk of 5% at every age, a survivor has 0.975 ÷ 0.05 = 19.5 years left, after half a year gained.
    // Everyone smokes and diabetes is harmless, or those saved would be frailer than the rest.
    let lines = "cvd_prevalence =0; chd_incidence =0; stroke_incidence =0; other_death_rate =0.05; \
        life_expectancy =19.5; death_beta diabetes =0; level_share smoking other=1 =0; \
        level_share smoking other=2 =0; level_share smoking other=3 =1; cap smoking quit =0";
    let figures = project(1, lines, "");
    let prevented = figures.value("deaths_prevented,quit");
    near(figures.value("life_years_within_horizon,quit") / prevented, 0.5, 1e-9);
    near(figures.value("life_years_gained,quit") / prevented, 20.0, 1e-6);
    assert!(figures.notes.contains("life expectancy"));
}

#[test]
fn without_a_life_table_the_years_from_65_are_near_the_nations() {
    let gained = |preset| {
        run(
            &format!("project --preset {preset} --set years=1 --by age"),
            &[&table("death_beta smoking =0.05")],
        )
    };
    let per_death = |figures: Figures| {
        figures.value("life_years_gained,smoking_to_ideal,,,55-64")
            / figures.value("deaths_prevented,smoking_to_ideal,,,55-64")
    };
    // Revision 1 has no life table. Americans of 60 could expect 23 more years in 2015.
    [per_death(gained("us-ses-2015@1")), per_death(gained("us-ses-2015"))]
        .into_iter()
        .for_each(|years| near(years, 24.0, 4.0));
}

#[test]
fn entrants_follow_a_rescaled_population() {
    let (whole, people) = (project(20, "", ""), project(1, "", "").value("population"));
    let small = project(20, &format!("population start ={}", people / 50.0), "");
    near(small.value("population") * 50.0 / whole.value("population"), 1.0, 1e-9);
    assert!(small.notes.contains("follow the youngest age band"));
    let own = project(
        2,
        &format!("population start ={}; entrants other=2011 sex=male age=35-44 =7", people / 50.0),
        "--by sex,age,year",
    );
    let young_men = |year| own.value(&format!("population,,,male,35-44,,{year}"));
    near(young_men(2011) / young_men(2010), 0.9, 0.01);
}

#[test]
fn entrants_that_belong_to_another_population_are_refused() {
    let model = command("presets us-2010", &[]).out.replace("35-44,,20396050,", "35-44,,400000,");
    assert!(refusal("project --set years=5", &[&model]).contains("far too many for Men 35-44"));
}

#[test]
fn odd_shares_empty_cells_and_a_long_horizon_are_remarked_on() {
    for (years, lines, remark) in [
        (
            1,
            "level_share smoking other=3 sex=male age=35-44 =0.05",
            "level_share (smoking) adds up to 0.80 for Men 35-44",
        ),
        (1, "population start sex=female age=85-94 =0", "the population is 0 for Women 85-94"),
        (60, "", "The entrants end in 2060"),
    ] {
        let notes = project(years, lines, "").notes;
        assert!(notes.contains(remark), "{notes}");
    }
}

/// The Prospective Studies Collaboration finds that the effect of pressure weakens steadily with age.
#[test]
fn lower_pressure_prevents_a_smaller_share_of_heart_attacks_in_each_older_band() {
    let figures = run("project --preset us-2019 --set years=1 --by age", &[&table("shift sbp bp =-10")]);
    let shares = ["45-54", "55-64", "65-74", "75-84"].map(|age| {
        figures.value(&format!("mi_prevented,bp,,,{age}")) / figures.value(&format!("mi,,,,{age}"))
    });
    assert!(shares.is_sorted_by(|younger, older| younger > older), "{shares:?}");
    // Ettehad 2016 has 12% to 22%, and Law 2009 17% to 27%.
    assert!(shares[1..3].iter().all(|share| (0.12..0.27).contains(share)), "{shares:?}");
}

#[test]
fn smokers_die_at_their_relative_risk_of_death_and_not_of_an_event() {
    let lines = "cvd_prevalence =0; quitting_half_life =0; quitting_other_half_life =0; early_recurrence =0
        smoker_chd_death_rr =3; smoker_stroke_death_rr =2; passive_smoke_rr =1; passive_smoke_stroke_rr =1
        shift smoking all =1; cap smoking none =0";
    let figures = run("project --preset us-2019 --set years=1 --by sex,age", &[&table(lines)]);
    for (outcome, risk) in [("chd_deaths", 3.0), ("stroke_deaths", 2.0)] {
        let [all, none] = ["all", "none"].map(|who| figures.value(&format!("{outcome},{who},,female,55-64")));
        near(all / none / risk, 1.0, 0.03);
    }
}

/// Seen at mid-year, a half-life of two years leaves 2^(−1/4) of the excess in the first, and 2^(−5/4) in the third.
#[test]
fn the_excess_risk_of_those_who_quit_decays_by_its_half_life() {
    let prevented = |half_life: f64| {
        let lines = format!("quitting_half_life ={half_life}; cap smoking quit =0");
        let figures = run("project --preset us-2019 --set years=3 --by age,year", &[&table(&lines)]);
        [2019, 2021].map(|year| {
            let [with, without] =
                ["quit", ""].map(|item| figures.value(&format!("stroke,{item},,,45-54,,{year}")));
            1.0 - with / without
        })
    };
    let (slowly, at_once) = (prevented(2.0), prevented(0.0));
    near(slowly[0] / at_once[0], 1.0 - 0.5_f64.powf(0.25), 0.02);
    near(slowly[1] / at_once[1], 1.0 - 0.5_f64.powf(1.25), 0.02);
}

#[test]
fn no_bundled_policy_causes_events_and_tobacco_saves_most_lives_outside_the_heart() {
    let figures = run("decide --preset us-2019", &[]);
    for policy in ["salt", "tobacco_tax", "smoke_free", "drink_tax", "statins", "bp_treatment"] {
        for outcome in ["mi", "stroke", "chd_deaths", "deaths"] {
            assert!(figures.value(&format!("{outcome}_prevented,{policy}")) > 0.0, "{outcome} of {policy}");
        }
    }
    let [all, coronary] =
        ["deaths", "chd_deaths"].map(|of| figures.value(&format!("{of}_prevented,tobacco_tax")));
    assert!((0.1..0.4).contains(&(coronary / all)));
}

/// Half of a group who get a whole effect gain half as much, which the risk at their mean level would not give.
#[test]
fn a_partly_treated_group_has_the_mean_of_its_risks() {
    let prevented = |reach: f64| {
        let lines = format!("effect sbp pill =-20; reach treatment=pill ={reach}");
        run("decide --preset us-2019 --set years=1", &[&table(&lines)]).value("stroke_prevented,pill")
    };
    near(prevented(0.5) / prevented(1.0), 0.5, 0.005);
}

/// Smokers' excess risk of a stroke is four times that of passive smokers or more, and they are about half as many
/// at the ages of strokes. Only the time that it takes to fade can make the counts alike.
#[test]
fn smoking_causes_more_than_passive_smoke_and_ending_either_prevents_events_at_every_age() {
    let lines = "quitting_half_life =0; cap smoking quit =0; cap passive_smoke clean =0";
    let figures = run("project --preset us-2019 --by age", &[&table(lines)]);
    for outcome in ["mi", "stroke", "chd_deaths"] {
        let [quit, clean] = ["quit", "clean"].map(|who| figures.value(&format!("{outcome}_prevented,{who}")));
        assert!(quit > 1.5 * clean, "{outcome}: {quit} against {clean}");
        for (age, who) in AGES.into_iter().flat_map(|age| [(age, "quit"), (age, "clean")]) {
            assert!(
                figures.value(&format!("{outcome}_prevented,{who},,,{age}")) > 0.0,
                "{outcome}, {who}, {age}"
            );
        }
    }
}
