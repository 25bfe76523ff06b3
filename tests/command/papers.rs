//! The papers' worked examples and printed tables.

use crate::support::*;

fn explained(table: &str, keys: &str) -> f64 {
    run("explain --set risk_factors=cumulative", &[table]).value(keys)
}

const US_ASPIRIN: &str = "patients ami =102280; case_fatality ami =0.054; uptake ami aspirin end =0.84; rrr ami aspirin =0.15 low=0.11 high=0.19";

#[test]
fn fords_three_examples() {
    near(explained(&with_deaths(10_000.0, US_ASPIRIN), "treatment_dpp,ami,aspirin"), 695.9131, 1e-4);
    let pressure = with_deaths(26_352.0, "mean sbp start =136.0; mean sbp end =132.91; beta sbp =0.035");
    near(explained(&pressure, "risk_factor_dpp,sbp"), 2_701.265_5, 1e-4);
    let diabetes = with_deaths(
        123_055.0,
        "prevalence diabetes start =0.145; prevalence diabetes end =0.207; relative_risk diabetes =1.93",
    );
    near(explained(&diabetes, "risk_factor_dpp,diabetes"), -5_242.922_2, 1e-4);
}

#[test]
fn fords_analysis_of_extremes() {
    let [low, high] =
        run("explain --extremes", &[&with_deaths(10_000.0, US_ASPIRIN)]).limits("treatment_dpp,ami,aspirin");
    near(low, 261.3, 0.05);
    near(high, 1_496.0, 0.05);
}

#[test]
fn bajekals_blood_pressure_example() {
    let lines = "population start =573291; population end =714111; deaths start =227; deaths end =155; mean sbp start =133.8; mean sbp end =129.52; beta sbp =0.035";
    near(explained(&table(lines), "expected_deaths"), 282.7590, 1e-4);
    near(explained(&table(lines), "risk_factor_dpp,sbp"), 39.3374, 1e-4);
}

#[test]
fn bajekals_polypharmacy_example() {
    let drugs = [
        ("aspirin", 0.69, 0.15, 0.7),
        ("beta_blocker", 0.59, 0.23, 0.7),
        ("ace", 0.68, 0.2, 0.7),
        ("statin", 0.83, 0.22, 0.5),
        ("warfarin", 0.03, 0.22, 0.7),
        ("rehab", 0.45, 0.26, 0.65),
    ];
    let lines = drugs.map(|(drug, uptake, rrr, compliance)| format!("uptake post_mi {drug} end ={uptake}; rrr post_mi {drug} ={rrr}; compliance post_mi {drug} ={compliance};"));
    let model = with_deaths(
        1000.0,
        &format!("patients post_mi =15068; case_fatality post_mi =0.013; {}", lines.concat()),
    );
    near(explained(&model, "treatment_dpp,post_mi"), 64.9671, 1e-4);
    near(run("explain --set polypharmacy=none", &[&model]).value("treatment_dpp,post_mi"), 85.0, 1.0);
}

#[test]
fn bajekals_net_effect_example() {
    let lines = "patients stemi =576; case_fatality stemi =0.34; uptake stemi clopidogrel start =0.31; uptake stemi clopidogrel end =0.89; rrr stemi clopidogrel =0.03";
    near(explained(&with_deaths(4000.0, lines), "treatment_dpp,stemi,clopidogrel"), 3.4076, 1e-4);
}

fn aspirin([patients, end, compliance, rrr, fatality, start]: [f64; 6]) -> f64 {
    let lines = format!(
        "patients mi ={patients}; case_fatality mi ={fatality}; uptake mi a start ={start}; uptake mi a end ={end}; compliance mi a ={compliance}; rrr mi a ={rrr}"
    );
    explained(&with_deaths(4236.0, &lines), "treatment_dpp")
}

fn graded(level: &str, strength: &str, [expected, pooled, national, effect, start, end]: [f64; 6]) -> f64 {
    let lines = format!(
        "{level} x pooled ={pooled}; {level} x pooled_national ={national}; {level} x start ={start}; {level} x end ={end}; {strength} x ={}",
        effect.abs()
    );
    explained(&with_deaths(expected, &lines), "risk_factor_dpp")
}

fn smoking(inputs: [f64; 6]) -> f64 {
    graded("prevalence", "relative_risk", inputs)
}

fn pressure(inputs: [f64; 6]) -> f64 {
    graded("mean", "beta", inputs)
}

#[test]
fn bajekals_point_estimates_for_the_ten_runs() {
    near(aspirin([12_226.0, 0.75, 0.7, 0.15, 0.067, 0.59]), 13.7616, 1e-4);
    near(smoking([4236.0, 0.16, 0.095, 1.31, 0.089, 0.108]), -38.8085, 1e-4);
    near(pressure([4236.0, 143.1, 141.0, 0.0212, 141.9, 135.8]), 521.0197, 1e-4);
}

/// Each printed result must lie within what half a unit in each input's last digit can do.
fn check_ten_runs(printed: &str, model: fn([f64; 6]) -> f64) {
    assert_eq!(printed.lines().skip(1).count(), 10);
    for line in printed.lines().skip(1) {
        let cells: Vec<_> = line.split(',').collect();
        let inputs: [f64; 6] = std::array::from_fn(|column| cells[column].parse().unwrap());
        let best = model(inputs);
        let swing = |column: usize| {
            let mut moved = inputs;
            moved[column] += cells[column]
                .split_once('.')
                .map_or(0.0, |(_, decimals)| 0.5 / 10_f64.powi(decimals.len() as i32));
            (model(moved) - best).abs()
        };
        near(best, cells[6].parse().unwrap(), 0.05 + (0..6).map(swing).sum::<f64>());
    }
}

#[test]
fn bajekals_three_tables_of_ten_runs() {
    check_ten_runs(include_str!("../fixtures/ten-runs-aspirin.csv"), aspirin);
    check_ten_runs(include_str!("../fixtures/ten-runs-smoking.csv"), smoking);
    check_ten_runs(include_str!("../fixtures/ten-runs-sbp.csv"), pressure);
}

#[test]
fn england_has_the_net_patients_of_figure_n1_and_the_fall_of_table_e() {
    let england = run("explain --preset england-2000-2007 --by sex,age,stratum", &[]);
    let net = [
        ("post_mi", 565_592.0),
        ("post_cabg", 40_903.0),
        ("post_pci", 71_027.0),
        ("angina", 984_807.0),
        ("heart_failure_hospital", 24_624.0),
        ("heart_failure_community", 172_770.0),
    ];
    net.into_iter()
        .for_each(|(group, patients)| near(england.value(&format!("net_patients,{group}")), patients, 1.5));
    near(england.value("observed_deaths"), 74_174.0, 0.0);
    near(england.value("fall"), 38_070.0, 2.0);
    assert!((24_681.0..40_861.0).contains(&england.value("explained")));
    assert_eq!(england.rows.keys().filter(|keys| keys.starts_with("fall,")).count(), 70);
    // Table O, step 4.
    let additive =
        run("explain --preset england-2000-2007 --by sex,age,stratum --set risk_factors=additive", &[]);
    for (quintile, printed) in (1..).zip([7.0, 11.0, 15.0, 20.0, 37.0]) {
        near(additive.value(&format!("risk_factor_dpp,smoking,,male,45-54,Q{quintile}")), printed, 0.6);
    }
}

#[test]
fn the_us_preset_has_fords_fall_in_twelve_cells_and_adds_its_risk_factors() {
    let us = run("explain --preset us-1980-2000 --by sex,age", &[]);
    near(us.value("fall"), 341_745.0, 100.0);
    assert_eq!(us.rows.keys().filter(|keys| keys.starts_with("fall,")).count(), 12);
    assert_eq!(us, run("explain --preset us-1980-2000 --by sex,age --set risk_factors=additive", &[]));
}

#[test]
fn mitsakakiss_synthetic_example() {
    let lines = "patients d =2500; group_deaths d =750; uptake d a end =0.5; rrr d a =0.07; uptake d b end =0.6; rrr d b =0.1; uptake d target =0.8";
    let figures = run("what-if", &[&table(lines)]);
    near(figures.value("dpp_standard,d"), 28.9650, 1e-4);
    near(figures.value("dpp_pif,d"), 31.9314, 1e-4);
}

#[test]
fn mitsakakiss_table_1() {
    let printed = "ami 223.05 236.16; ami,beta_blocker 7.13 7.29; ami,ace_inhibitor 43.98 45.25; ami,reperfusion 164.78 179.59; ami,statin 7.16 8.29;
        post_ami 176.82 178.50; post_ami,beta_blocker 8.08 9.36; post_ami,ace_inhibitor 31.83 35.12; post_ami,statin 2.58 2.98; post_ami,rehabilitation 134.33 138.11;
        acs 21.26 22.66; acs,beta_blocker 1.77 1.81; acs,ace_inhibitor 9.56 9.82; acs,statin 9.93 11.29;
        angina_medical 703.81 743.31; angina_medical,aspirin 106.61 116.16; angina_medical,ace_inhibitor 436.83 463.12; angina_medical,statin 160.37 182.27;
        angina_pci 7.06 7.51; angina_pci,aspirin 0.64 0.70; angina_pci,ace_inhibitor 5.70 6.06; angina_pci,statin 0.72 0.83;
        angina_cabg 14.10 15.16; angina_cabg,aspirin 2.09 2.29; angina_cabg,ace_inhibitor 10.33 11.11; angina_cabg,statin 1.68 1.94;
        heart_failure_hospital 149.80 165.17; heart_failure_hospital,ace_inhibitor 47.00 51.46; heart_failure_hospital,beta_blocker 102.80 118.81;
        heart_failure_community 601.33 686.99; heart_failure_community,ace_inhibitor 199.61 221.30; heart_failure_community,beta_blocker 401.72 480.61;
        hypertension,antihypertensive 60.25 62.10; hyperlipidaemia,statin 135.15 145.02";
    let ontario = run("what-if --preset ontario-2005", &[]);
    for line in printed.split(';') {
        let words: Vec<_> = line.split_whitespace().collect();
        near(ontario.value(&format!("dpp_additive,{}", words[0])), words[1].parse().unwrap(), 0.3);
        near(ontario.value(&format!("dpp_pif,{}", words[0])), words[2].parse().unwrap(), 0.3);
    }
    near(ontario.value("dpp_additive"), 2_092.63, 0.3);
    near(ontario.value("dpp_pif"), 2_262.59, 0.3);
    near(ontario.value("mortality_reduction"), 0.2249, 1e-4);
}
