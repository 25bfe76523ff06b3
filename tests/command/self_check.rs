//! The self-check passes sound models, and catches each kind of unsound one.

use crate::support::*;

/// The checks that fail, and how many were made.
pub fn failures(arguments: &str, tables: &[&str]) -> (Vec<String>, usize) {
    let output = command(&format!("check {arguments} --format csv"), tables);
    assert_eq!(output.code, Some(0), "{}", output.err);
    let rows: Vec<_> = csv::Reader::from_reader(output.out.as_bytes()).into_records().flatten().collect();
    (rows.iter().filter(|row| &row[3] != "Passes").map(|row| row[0].to_owned()).collect(), rows.len())
}

/// An invented people, whose coronary death rates are some times those of a country of middling risk.
fn people(risk: f64) -> String {
    let ages = ["35-44", "45-54", "55-64", "65-74", "75-84", "85+"];
    let thousands = [300.0, 280.0, 250.0, 190.0, 100.0, 35.0];
    let rates = [
        ("male", [14.0, 50.0, 140.0, 330.0, 900.0, 3000.0]),
        ("female", [4.0, 14.0, 45.0, 140.0, 520.0, 2400.0]),
    ];
    let mut lines = "year end =2019;".to_owned();
    for (sex, rates) in rates {
        for ((age, thousands), rate) in ages.into_iter().zip(thousands).zip(rates) {
            let (people, deaths) = (thousands * 1e3, (risk * rate * thousands / 100.0_f64).round());
            lines += &format!(
                "population end sex={sex} age={age} ={people}; deaths end sex={sex} age={age} ={deaths};"
            );
        }
    }
    table(&lines)
}

/// One cell of `us-ses-2015` starts from a low survey estimate, as docs/validation.md says.
#[test]
fn every_projection_preset_passes_but_for_one_known_miss() {
    let listed = command("presets", &[]).out;
    let mut checked = Vec::new();
    for preset in listed.lines().filter_map(|line| line.split(' ').next()) {
        if command(&format!("project --preset {preset} --set years=1"), &[]).code != Some(0) {
            continue;
        }
        let known: &[&str] = match preset {
            "us-ses-2015" => &["Ten-year drift in prevalence, at worst (women 45-54 Higher)"],
            _ => &[],
        };
        let (failed, made) = failures(&format!("--preset {preset}"), &[]);
        assert!(failed == known && made >= 13, "{preset}: {failed:?} of {made}");
        checked.push(preset);
    }
    assert!(
        ["england-2019", "us-2019", "us-2010", "us-ses-2015"].iter().all(|preset| checked.contains(preset))
    );
}

#[test]
fn populations_of_low_and_high_risk_pass_against_their_own_life_tables() {
    for (country, risk) in
        [("FRA", 0.4), ("BRA", 0.9), ("DEU", 1.0), ("IND", 1.6), ("POL", 1.3), ("UKR", 3.5)]
    {
        let (failed, made) =
            failures(&format!("--evidence us-2000-2019 --country {country}"), &[&people(risk)]);
        assert!(failed.is_empty() && made >= 20, "{country}: {failed:?} of {made}");
    }
}

#[test]
fn the_faults_of_the_first_revision_are_caught_and_told() {
    let failed = failures("--preset us-2019@1", &[]).0.join("\n");
    for fault in [
        "Years credited to women who reach 95",
        "Life expectancy of men at 85",
        "Rise with age in heart attacks prevented by 10 mmHg, at worst (65-74)",
        "drift in prevalence, at worst (women 85-94)",
    ] {
        assert!(failed.contains(fault), "{fault} is not in {failed}");
    }
    assert!(run("decide --preset us-2019@1", &[]).notes.contains("of its own checks"));
}

#[test]
fn each_kind_of_fault_in_a_users_table_is_caught() {
    for (lines, fault) in [
        ("life_expectancy =19", "Years credited to men who reach 95"),
        ("chd_beta ldl =0.001", "Share of heart attacks prevented by 1 mmol/L of LDL"),
        ("stroke_beta sbp age=75-84 =0.06", "Rise with age in strokes prevented by 10 mmHg"),
        ("cvd_prevalence sex=male age=55-64 =0.001", "drift in prevalence"),
        ("other_death_rate sex=male age=55-64 =0.04", "Life expectancy of men at 35"),
        ("stroke_incidence sex=male age=55-64 =0.01", "First year's miss in strokes"),
    ] {
        let failed = failures("--preset us-2019", &[&table(lines)]).0.join("\n");
        assert!(failed.contains(fault), "{lines}: {failed}");
    }
}
