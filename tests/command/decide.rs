use crate::support::*;

/// 2,000 people of 35 to 44. Each year a tenth have a stroke, which kills, and half of the rest die of something else.
const SMALL: &str = "population start =2000.001; population start age=35-44 =2000; cvd_prevalence =0; chd_incidence =0.0000000001
    stroke_incidence =0.1; stroke_fatality =1; other_death_rate =0.5; chd_beta =0; death_beta =0; stroke_beta =0
    stroke_beta sbp =0.05; level_mean sbp =120; risk_mean sbp =120; recurrent_mi_rate =0; recurrent_stroke_rate =0
    utility =0.8; event_qaly_loss stroke =0.3; event_cost stroke =10000
    effect sbp pill =-10; person_cost treatment=pill =100; start_cost treatment=pill =5000";

#[test]
fn a_small_model_gives_its_discounted_costs_and_qalys() {
    let settings =
        "--set years=2 --set cohort=closed --set trend=none --set discount_costs=10% --set discount_qalys=5%";
    let figures = run(&format!("decide --preset us-2019 {settings}"), &[&table(SMALL)]);
    // The pill multiplies the odds of a stroke, 1 to 9, by exp(−10 × 0.05).
    let odds = (-0.5_f64).exp() / 9.0;
    let [without, with] = [0.1, odds / (1.0 + odds)];
    let survival = |risk: f64| (1.0 - risk) * 0.5;
    // Those who die live half the year.
    let lived = |risk: f64| (1.0 + survival(risk)) / 2.0;
    // Two years on a course, and then the rest of life at today's risk: a geometric series.
    let total = |yearly: &dyn Fn(f64) -> f64, risk: f64, rate: f64| {
        let (carried, rest) =
            (survival(risk) / (1.0 + rate), yearly(without) / (1.0 - survival(without) / (1.0 + rate)));
        2000.0 * (yearly(risk) + carried * (yearly(risk) + carried * rest))
    };
    let gain = |yearly: &dyn Fn(f64) -> f64, rate| total(yearly, with, rate) - total(yearly, without, rate);
    let (qalys, care) =
        (gain(&|risk| 0.8 * lived(risk) - 0.3 * risk, 0.05), gain(&|risk| 10_000.0 * risk, 0.1));
    let programme = 5000.0 + 100.0 * 2000.0 * lived(with) * (1.0 + survival(with) / 1.1);
    for (measure, expected) in [
        ("qalys_gained", qalys),
        ("care_cost", care),
        ("programme_cost", programme),
        ("net_cost", care + programme),
    ] {
        near(figures.value(&format!("{measure},pill")) / expected, 1.0, 1e-5);
    }
}

#[test]
fn a_null_policy_gives_exactly_nothing() {
    let figures =
        run("decide --preset us-2019 --draws 20", &[&table("effect sbp null =0; dose treatment=salt =0")]);
    for policy in ["null", "salt"] {
        for measure in ["qalys_gained", "net_cost", "chd_deaths_prevented", "net_benefit"] {
            assert_eq!(figures.rows[&format!("{measure},{policy}")], [Some(0.0); 3], "{measure} of {policy}");
        }
    }
    assert!(figures.notes.contains("no policy is free"));
}

#[test]
fn the_best_mix_keeps_to_its_budget_and_counts_no_death_twice() {
    let within = |budget: f64| run(&format!("decide --preset us-2019 --set budget={budget}"), &[]);
    assert_eq!(within(0.0).value("qalys_gained,best_mix"), 0.0);
    assert!((1.0..=3e10).contains(&within(3e10).value("programme_cost,best_mix")));
    let all = within(1e15);
    let alone = all.rows.keys().filter_map(|keys| keys.strip_prefix("in_best_mix,"));
    let alone: Vec<_> = alone.map(|policy| all.value(&format!("chd_deaths_prevented,{policy}"))).collect();
    let together = all.value("chd_deaths_prevented,best_mix");
    assert!(alone.len() == 6 && alone.iter().all(|each| *each < together) && together < alone.iter().sum());
}

#[test]
fn the_default_table_opens_on_a_recommendation_and_uses_peoples_words() {
    assert!(
        command("decide --preset us-2019", &[])
            .out
            .starts_with("At $50,000 a QALY, the best buy for the United States")
    );
    for arguments in [
        "decide --preset us-2019",
        "explain --preset england-2000-2007",
        "what-if --preset us-2000-2019 --set benchmark=0.9",
        "project --preset us-ses-2015",
    ] {
        let Output { out, err, .. } = command(arguments, &[]);
        assert!(
            out.contains("Result") && !(out.clone() + &err).contains('_') && !out.contains("nsteacs"),
            "{out}{err}"
        );
    }
}
