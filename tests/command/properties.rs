//! What must hold for any model, tried on seeded random ones.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::support::*;

const CELLS: [&str; 3] = ["55-64", "65-74", "75+"];

/// Groups whose deaths, modelled or observed, may be far more than the cell's. Every target is an improvement.
fn random_improvement(rng: &mut SplitMix64) -> String {
    let mut lines = "case_fatality b z =0.4; joint_uptake c x+y =0;".to_owned();
    for age in CELLS {
        let mut line = |keys: &str, range: std::ops::Range<f64>| {
            let value = rng.random_range(range);
            lines += &format!("{keys} age={age} ={value};");
            value
        };
        line("population end", 1e5..1e6);
        line("deaths end", 1.0..2e3);
        ["patients a", "patients b"].into_iter().for_each(|keys| _ = line(keys, 0.0..1e5));
        line("group_deaths c", 0.0..6e3);
        ["case_fatality a", "case_fatality b", "coronary_share a"]
            .into_iter()
            .for_each(|keys| _ = line(keys, 0.0..1.0));
        for treatment in ["a x", "a y", "a z", "b x", "b z", "c x", "c y"] {
            let most = if treatment.starts_with('c') { 0.5 } else { 1.0 };
            let today = line(&format!("uptake {treatment} end"), 0.0..most);
            line(&format!("uptake {treatment} target"), today..most);
            line(&format!("rrr {treatment}"), 0.0..0.95);
        }
        for (level, strength, today, effect) in [
            ("mean sbp", "beta sbp", 120.0..150.0, 0.0..0.05),
            ("prevalence smoking", "relative_risk smoking", 0.0..0.9, 1.0..9.0),
        ] {
            let today = line(&format!("{level} end"), today);
            line(&format!("{level} target"), 0.8 * today..today);
            line(strength, effect);
        }
    }
    table(&lines)
}

#[test]
fn no_cell_saves_more_than_die_and_no_improvement_harms() {
    for seed in 0..40 {
        let model = random_improvement(&mut SplitMix64::seed_from_u64(seed));
        let settings = ["clustering=0", "clustering=0.7", "benchmark=1"][seed as usize % 3];
        let figures = run(&format!("what-if --by age --draws 40 --set {settings}"), &[&model]);
        for age in CELLS {
            let deaths = figures.value(&format!("observed_deaths,,,,{age}"));
            let is_saving = |keys: &&String| {
                keys.ends_with(age)
                    && ["dpp_pif", "dpp_combined", "risk_factor_dpp,s"]
                        .iter()
                        .any(|start| keys.starts_with(start))
            };
            for keys in figures.rows.keys().filter(is_saving) {
                let ([low, high], value) = (figures.limits(keys), figures.value(keys));
                assert!(low.min(value) >= -1e-9 && high.max(value) <= deaths + 1e-9, "seed {seed}: {keys}");
            }
        }
    }
}

#[test]
fn a_better_level_never_harms_in_the_first_year_of_a_projection() {
    for seed in 0..12 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let mut lines = format!(
            "risk_prevalence smoking ={}; risk_prevalence diabetes ={}; risk_mean sbp ={}; mi_fatality ={}; angina_per_mi ={};",
            rng.random_range(0.02..0.7),
            rng.random_range(0.02..0.4),
            rng.random_range(115.0..150.0),
            rng.random_range(0.01..0.4),
            rng.random_range(0.2..5.0),
        );
        let changes = [
            ("sbp", -20.0),
            ("ldl", -50.0),
            ("hdl", 15.0),
            ("bmi", -4.0),
            ("smoking", -0.3),
            ("passive_smoke", -0.3),
            ("diabetes", -0.1),
        ];
        for (factor, most) in changes {
            lines += &format!("shift {factor} {factor} ={};", most * rng.random_range(0.01..1.0));
        }
        let preset = ["us-2010", "us-ses-2015 --set study=none"][seed as usize % 2];
        let figures =
            run(&format!("project --preset {preset} --set years=1 --by sex,age,stratum"), &[&table(&lines)]);
        let gains = ["mi_prevented", "chd_deaths_prevented", "deaths_prevented", "life_years"];
        for keys in figures.rows.keys().filter(|keys| gains.iter().any(|gain| keys.starts_with(gain))) {
            assert!(figures.value(keys) > 0.0, "seed {seed}: {keys}");
        }
    }
}

#[test]
fn multiplying_risks_are_explained_exactly_whether_they_rose_or_fell() {
    for seed in 0..40 {
        let (mut rng, mut lines) = (SplitMix64::seed_from_u64(seed), String::new());
        for age in CELLS {
            let mut ratio = 1.0;
            for factor in ["a", "b", "c"] {
                let [start, end] = [(); 2].map(|()| rng.random_range(0.0..1.0));
                let (beta, risk) = (rng.random_range(-0.8..0.8), rng.random_range(0.3..6.0));
                ratio *=
                    f64::exp(beta * (end - start)) * (1.0 - end + end * risk) / (1.0 - start + start * risk);
                lines += &format!(
                    "mean m{factor} start age={age} ={start}; mean m{factor} end age={age} ={end}; beta m{factor} age={age} ={beta};
                    prevalence p{factor} start age={age} ={start}; prevalence p{factor} end age={age} ={end}; relative_risk p{factor} age={age} ={risk};"
                );
            }
            let [start, end] = [(); 2].map(|()| rng.random_range(1e6..2e6));
            lines += &format!(
                "population start age={age} ={start}; population end age={age} ={end};
                deaths start age={age} ={}; deaths end age={age} ={};",
                start * 1e-3,
                end * 1e-3 * ratio
            );
        }
        let figures = run("explain --by age", &[&table(&lines)]);
        CELLS.iter().for_each(|age| near(figures.value(&format!("fit,,,,{age}")), 1.0, 1e-9));
    }
}
