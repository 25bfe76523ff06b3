use crate::support::*;

/// The Target columns of Hamad 2020, eTable 1: men and then women, from 35-44 to 85-94.
const TARGETS: [(&str, [u32; 12]); 5] = [
    ("mi", [13979, 56129, 77992, 75804, 62982, 37568, 6259, 17071, 40246, 43843, 60097, 57661]),
    ("stroke", [16535, 43493, 67863, 79450, 76205, 38943, 6390, 36952, 42966, 69473, 93040, 77481]),
    ("chd_deaths", [4783, 19489, 38032, 45700, 64610, 64071, 1710, 6858, 15122, 24964, 53247, 99680]),
    ("stroke_deaths", [1027, 3298, 6159, 9350, 16215, 15318, 873, 2609, 4622, 8504, 21492, 35416]),
    (
        "all_deaths",
        [43345, 111981, 190845, 231327, 312778, 264705, 26538, 71145, 122502, 178530, 313803, 448864],
    ),
];

fn cells() -> impl Iterator<Item = String> {
    ["male", "female"]
        .into_iter()
        .flat_map(|sex| (3..9).map(move |decade| format!("{sex},{decade}5-{}4", decade + 1)))
}

#[test]
fn the_base_year_meets_all_sixty_targets() {
    let figures = run("project --preset us-2010 --by sex,age", &[]);
    for (measure, targets) in TARGETS {
        cells().zip(targets).for_each(|(cell, target)| {
            near(figures.value(&format!("{measure},,,{cell}")) / f64::from(target), 1.0, 0.01)
        });
    }
}

#[test]
fn ten_years_show_no_jump_and_no_runaway_drift() {
    let figures = run("project --preset us-2010 --by sex,age,year --set years=11", &[]);
    for (measure, step, drift) in
        [("cvd_prevalence", 0.06, 0.3), ("mi_rate", 0.03, 0.12), ("chd_death_rate", 0.03, 0.12)]
    {
        for cell in cells() {
            let at = |year: i32| figures.value(&format!("{measure},,,{cell},,{year}"));
            (2010..2020).for_each(|year| near(at(year + 1) / at(year), 1.0, step));
            near(at(2020) / at(2010), 1.0, drift);
        }
    }
}

#[test]
fn calibration_meets_a_new_target_and_names_one_that_it_cannot() {
    let target = table("target_mi sex=male age=55-64 =90000");
    let solved = command("calibrate --preset us-2010", &[&target]).out;
    assert!(solved.lines().skip(1).all(|line| line.contains(",calibrated,")));
    near(
        run("project --preset us-2010 --by sex,age", &[&target, &solved]).value("mi,,,male,55-64"),
        90_000.0,
        1.0,
    );
    let later = table("target_mi sex=male age=55-64 =95000");
    let again = run("project --preset us-2010 --by sex,age", &[&target, &solved, &later]);
    near(again.value("mi,,,male,55-64"), 95_000.0, 1.0);
    assert!(
        refusal("calibrate --preset us-2010", &[&table("target_chd_deaths sex=female age=45-54 =1")])
            .contains("Women 45-54")
    );
}

#[test]
fn the_excess_splits_in_two_and_ideal_levels_beat_higher_ses_levels() {
    let figures = run("project --preset us-ses-2015 --by stratum", &[]);
    for rate in ["mi_rate", "chd_death_rate"] {
        let of = |keys: &str| figures.value(&format!("{rate},{keys}"));
        near(of("excess"), of(",,,,low") - of(",,,,higher"), 1e-9);
        near(of("excess_traditional") + of("excess_independent"), of("excess"), 1e-9);
        assert!(of("excess_traditional") > 0.0 && of("excess_independent") > 0.0);
    }
    for factor in ["smoking", "sbp", "ldl", "diabetes"] {
        assert!(
            figures.value(&format!("mi_prevented,{factor}_to_ideal"))
                > figures.value(&format!("mi_prevented,{factor}_to_higher")).max(0.0)
        );
    }
}

#[test]
fn without_an_independent_effect_the_whole_excess_is_traditional() {
    let figures = run(
        "project --preset us-ses-2015 --set study=comparison",
        &[&table("ses_chd_rr =1; ses_mi_fatality_rr =1")],
    );
    near(figures.value("chd_death_rate,excess_independent"), 0.0, 1e-9);
}

#[test]
fn a_null_intervention_changes_nothing() {
    let nothing = table(
        "shift sbp nothing =0; shift smoking nothing =0; shift bmi nothing =0; shift passive_smoke nothing =0; cap ldl nothing =900; cap diabetes nothing =1",
    );
    let figures = run("project --preset us-2010 --set years=10", &[&nothing]);
    ["mi_prevented", "stroke_prevented", "deaths_prevented", "life_years_gained"]
        .into_iter()
        .for_each(|measure| near(figures.value(&format!("{measure},nothing")), 0.0, 1e-4));
}

#[test]
fn an_intervention_acts_only_on_its_group_and_from_its_year() {
    let figures = run(
        "project --preset us-2010 --set years=4 --by sex,year",
        &[&table("shift bmi diet sex=female =-1; from_year treatment=diet =2012")],
    );
    let prevented = |keys: &str| figures.value(&format!("mi_prevented,diet,,{keys}"));
    assert_eq!([prevented("male"), prevented("female,,,2011")], [0.0; 2]);
    assert!(prevented("female,,,2012") > 1000.0 && figures.value("life_years_gained,diet") > 0.0);
}

#[test]
fn the_people_of_explains_end_year_start_the_projection() {
    let people =
        table("population end sex=male age=85+ =3000000; population end sex=male age=25-34 =20000000");
    let figures = run("project --preset us-2000-2019 --set years=1 --by sex,age", &[&people]);
    near(figures.value("population,,,male,85-94"), 3e6, 0.5);
    assert!(!figures.notes.contains("not used here"), "{}", figures.notes);
    let total = run("project --preset us-2000-2019 --set years=1", &[&table("population end =200000000")]);
    assert!(total.notes.contains("not used here"));
}
