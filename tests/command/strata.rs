//! Strata of the user's own, in the projection.

use crate::support::*;

const OWN: &str = "project --evidence us-2000-2019 --set years=1";

/// Each stratum's people in every cell, and its deaths at 35-44, which double with each band.
pub fn population(strata: &[(&str, f64, f64)]) -> String {
    let mut lines = "year end =2020;".to_owned();
    for (stratum, people, youngest) in strata {
        for (sex, (band, age)) in
            ["male", "female"].into_iter().flat_map(|sex| (0..).zip(AGES).map(move |band| (sex, band)))
        {
            let (keys, deaths) =
                (format!("end sex={sex} age={age} stratum={stratum}"), youngest * 2_f64.powi(band));
            lines += &format!("population {keys} ={people}; deaths {keys} ={deaths};");
        }
    }
    table(&lines)
}

fn three() -> String {
    population(&[("Q1", 1e5, 20.0), ("Q2", 1e5, 30.0), ("Q3", 5e4, 40.0)])
}

#[test]
fn each_stratum_meets_its_own_deaths_and_keeps_them_in_every_draw() {
    let figures = run(&format!("{OWN} --by stratum --draws 200"), &[&three()]);
    for (stratum, youngest) in [("Q1", 20.0), ("Q2", 30.0), ("Q3", 40.0_f64)] {
        // Two sexes, and 1 + 2 + 4 + 8 + 16 times the youngest band's.
        let (keys, deaths) = (format!("chd_deaths,,,,,{stratum}"), 62.0 * youngest);
        near(figures.value(&keys), deaths, 0.001 * deaths);
        let [low, high] = figures.limits(&keys);
        near((high - low) / deaths.sqrt(), 3.92, 0.8);
    }
}

#[test]
fn more_coronary_deaths_do_not_take_the_place_of_a_stratums_other_deaths() {
    let figures = run(&format!("{OWN} --country POL --by stratum"), &[&three()]);
    let others = |stratum| {
        figures.value(&format!("all_deaths,,,,,{stratum}"))
            - figures.value(&format!("chd_deaths,,,,,{stratum}"))
    };
    near(2.0 * others("Q3") / others("Q1"), 1.0, 0.001);
}

#[test]
fn a_policy_for_one_stratum_gains_nothing_in_the_others() {
    let aimed = table("shift sbp pills stratum=Q3 =-5; person_cost treatment=pills =10");
    let figures = run("decide --evidence us-2000-2019 --by stratum", &[&three(), &aimed]);
    assert!(figures.value("qalys_gained,pills,,,,Q3") > 100.0);
    assert_eq!(figures.value("qalys_gained,pills,,,,Q1"), 0.0);
}

#[test]
fn a_stratum_without_residents_is_no_error_and_two_make_no_socioeconomic_study() {
    let figures = run(
        &format!("{OWN} --by stratum --draws 20"),
        &[&population(&[("Q1", 1e5, 20.0), ("Q2", 0.0, 0.0)])],
    );
    near(figures.value("chd_deaths"), 1240.0, 1.0);
    assert_eq!(figures.value("chd_deaths,,,,,Q2"), 0.0);
    assert!(
        figures.notes.contains("Nobody lives in Q2")
            && !figures.rows.keys().any(|keys| keys.contains("excess"))
    );
}

#[test]
fn a_target_for_all_strata_together_is_shared_among_them() {
    let figures = run(
        &format!("{OWN} --by sex,age"),
        &[&three(), &table("target_stroke_deaths sex=male age=65-74 =250")],
    );
    near(figures.value("stroke_deaths,,,male,65-74"), 250.0, 0.25);
}

#[test]
fn a_model_that_was_stored_with_its_strata_pooled_stays_so() {
    let file = command("link --file --evidence us-2000-2019", &[&three()]).out;
    assert!(file.contains(r#""revision":4"#), "{file}");
    let figures = run("project --set years=1", &[&file.replace(r#""revision":4"#, r#""revision":2"#)]);
    assert!(figures.notes.contains("all strata together"));
    near(figures.value("chd_deaths"), 62.0 * 90.0, 1.0);
}

#[test]
fn a_rate_for_only_some_of_the_strata_that_share_it_is_refused() {
    let refused = refusal("project --preset us-ses-2015", &[&table("chd_incidence stratum=low =0.01")]);
    assert!(refused.contains("1.csv line 2") && refused.contains("not for each other stratum"), "{refused}");
}
