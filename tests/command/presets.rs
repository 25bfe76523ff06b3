//! The newest presets against the inputs that their appendices print, and their revisions.

use crate::support::*;

/// The value of a preset's row, which is found by its keys.
fn inputs(preset: &str) -> impl Fn(&str) -> f64 + use<> {
    let table = command(&format!("presets {preset}"), &[]).out;
    move |keys| {
        let rest = table.lines().find_map(|line| line.strip_prefix(keys)?.strip_prefix(','));
        rest.and_then(|rest| rest.split(',').next()?.parse().ok()).unwrap_or_else(|| panic!("no row {keys}"))
    }
}

#[test]
fn england_has_the_cells_that_bajekal_prints() {
    let england = run(
        "explain --preset england-2000-2007 --by sex,age,stratum --set risk_factors=additive --set polypharmacy=none",
        &[],
    );
    for (keys, printed, tolerance) in [
        ("expected_deaths,,,female,55-64,Q1", 283.0, 0.5),
        ("expected_deaths,,,male,65-74,Q5", 3583.0, 0.5),
        ("expected_deaths,,,male,75-84,Q5", 4236.0, 0.5),
        ("net_patients,post_mi,,male,55-64,Q1", 15_068.0, 0.5),
        ("net_patients,post_mi,,male,75-84,Q5", 12_226.0, 0.5),
        ("treatment_dpp,stemi,clopidogrel,male,75-84,Q1", 3.4076, 1e-3),
        ("treatment_dpp,post_mi,aspirin,male,75-84,Q5", 13.7616, 1e-3),
        ("risk_factor_dpp,diabetes,,male,65-74,Q5", -305.0, 4.0),
        ("risk_factor_dpp,smoking,,male,75-84,Q5", -38.8085, 0.01),
    ] {
        near(england.value(keys), printed, tolerance);
    }
    // Example 2, before the drugs are taken off.
    let pressure = ["risk_factor_dpp,sbp", "treatment_dpp,hypertension"];
    near(pressure.iter().map(|keys| england.value(&format!("{keys},,female,55-64,Q1"))).sum(), 39.3374, 0.01);
}

#[test]
fn england_meets_the_totals_of_tables_e_and_k() {
    let input = inputs("england-2000-2007");
    let ages = ["25-34", "35-44", "45-54", "55-64", "65-74", "75-84", "85+"];
    let total = |keys: &str, sex: &str, age: &str| {
        (1..=5).map(|q| input(&format!("{keys},{sex},{age},Q{q}"))).sum::<f64>()
    };
    for (sex, deaths, falls) in
        [("male", 56_713.0, [2.5, 0.2, 0.036]), ("female", 46_530.0, [5.4, 0.2, 0.035])]
    {
        near(ages.iter().map(|age| total("deaths,,,,start", sex, age)).sum(), deaths, 1.0);
        let people = ages.map(|age| total("population,,,,end", sex, age));
        for (level, fall) in ["mean,sbp", "mean,cholesterol", "prevalence,smoking"].into_iter().zip(falls) {
            let at = |period, age| input(&format!("{level},,,{period},{sex},{age},"));
            let falls =
                ages.iter().zip(people).map(|(age, people)| people * (at("start", age) - at("end", age)));
            near(falls.sum::<f64>() / people.iter().sum::<f64>(), fall, 0.001);
        }
    }
}

#[test]
fn englands_adjustments_follow_table_d_by_age() {
    let [cumulative, additive] = ["cumulative", "additive"].map(|method| {
        run(&format!("explain --preset england-2000-2007 --by sex,age --set risk_factors={method}"), &[])
    });
    let table_d = [
        ("male", [0.9453, 0.9153, 0.9219, 0.8886, 0.8827, 0.9162, 0.9547]),
        ("female", [0.8809, 0.9038, 0.8865, 0.8780, 0.8479, 0.8779, 0.9410]),
    ];
    for (sex, factors) in table_d {
        for (age, printed) in
            ["25-34", "35-44", "45-54", "55-64", "65-74", "75-84", "85+"].into_iter().zip(factors)
        {
            let keys = format!("risk_factor_dpp,bmi,,{sex},{age}");
            near(cumulative.value(&keys) / additive.value(&keys), printed, 0.025);
        }
    }
}

#[test]
fn the_united_states_has_the_cells_that_ford_prints() {
    let us = run("explain --preset us-1980-2000 --by sex,age --set polypharmacy=none", &[]);
    near(us.value("treatment_dpp,ami,aspirin,male,55-64"), 695.9131, 1e-3);
    near(us.value("risk_factor_dpp,diabetes,,male,65-74"), -5242.92, 0.1);
    near(
        us.value("risk_factor_dpp,sbp,,female,55-64") + us.value("treatment_dpp,hypertension,,female,55-64"),
        2701.27,
        0.1,
    );
    near(inputs("us-1980-2000")("case_fatality,post_ami,,,,male,55-64,"), 0.034 / 2.0, 0.0);
}

#[test]
fn no_preset_opens_on_a_warning() {
    for arguments in [
        "explain --preset england-2000-2007",
        "explain --preset us-1980-2000",
        "what-if --preset england-2000-2007 --set benchmark=0.9 --ready-made",
        "what-if --preset us-1980-2000 --set benchmark=0.9 --ready-made",
        "what-if --preset ontario-2005 --ready-made",
        "project --preset us-2010",
        "project --preset us-ses-2015",
    ] {
        let notes = run(arguments, &[]).notes;
        assert!(!notes.contains("Warning"), "{arguments}: {notes}");
    }
}

#[test]
fn an_earlier_revision_opens_by_its_number_and_names_the_newest() {
    let first = run("explain --preset england-2000-2007@1", &[]);
    near(first.value("explained"), 28_629.0, 1.0);
    assert!(first.notes.contains("england-2000-2007@2 is newer"));
    assert_eq!(
        run("explain --preset england-2000-2007@2", &[]),
        run("explain --preset england-2000-2007", &[])
    );
    assert!(refusal("explain --preset england-2000-2007@9", &[]).contains("no revision 9"));
    assert_eq!(command("presets", &[]).out.lines().count(), 9);
}

#[test]
fn people_given_to_the_projection_are_those_of_the_end_year() {
    let people = table("population start sex=male age=85-94 =3000000");
    let [usual, more] =
        [&[][..], &[&people[..]]].map(|tables| run("explain --preset us-2019 --by sex,age", tables));
    let expected = "expected_deaths,,,male,85+";
    near(more.value(expected) / usual.value(expected), 3_000_000.0 / 2_376_488.0, 1e-9);
}
