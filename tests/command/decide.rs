use crate::support::*;

/// 2,000 people of 35 to 44. Each year a tenth have a stroke, which kills, and half of the rest die of something else.
const SMALL: &str = "population start =2000.001; population start age=35-44 =2000; cvd_prevalence =0; chd_incidence =0.0000000001
    stroke_incidence =0.1; stroke_fatality =1; other_death_rate =0.5; chd_beta =0; death_beta =0; stroke_beta =0
    stroke_beta sbp =0.05; level_mean sbp =120; risk_mean sbp =120; recurrent_mi_rate =0; recurrent_stroke_rate =0
    passive_smoke_stroke_rr =1; diabetes_cost =0; diabetes_utility_loss =0; utility =0.8; event_qaly_loss stroke =0.3; event_cost stroke =10000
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
    let within = |budget: f64| run(&format!("decide --preset us-2019@2 --set budget={budget}"), &[]);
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
            .starts_with("At $50,000 a QALY, the best buys for the United States")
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

fn chosen(figures: &Figures) -> Vec<&str> {
    let marked = figures.rows.iter().filter(|(_, row)| row[0] == Some(1.0));
    marked.filter_map(|(keys, _)| keys.strip_prefix("in_best_mix,")).collect()
}

#[test]
fn more_money_never_buys_less_benefit_nor_a_policy_that_is_not_worth_it() {
    let dear = table("person_cost treatment=statins =634");
    let mut last = 0.0;
    for budget in [1e8, 1e9, 6e9, 1e10, 3e10, 7e10, 1e12] {
        let figures = run(&format!("decide --preset us-2019 --set budget={budget}"), &[&dear]);
        assert!(figures.value("net_benefit,statins") < 0.0 && !chosen(&figures).contains(&"statins"));
        assert!(figures.value("budget_cost,best_mix") <= budget);
        assert!(figures.value("net_benefit,best_mix") >= last, "{budget}");
        last = figures.value("net_benefit,best_mix");
    }
    let most_qalys = run("decide --preset us-2019 --set budget=1e12 --set objective=qalys", &[&dear]);
    assert_eq!(chosen(&most_qalys).len(), 9);
}

#[test]
fn nothing_beyond_the_budget_is_named_as_the_best_buy() {
    let said = command("decide --preset us-2019@2 --set budget=1e9 --draws 50", &[]).out;
    let headline = said.lines().next().unwrap().to_lowercase();
    assert!(headline.contains("drink") && !headline.contains("salt"), "{headline}");
}

/// Twenty small policies barely interact, and all cost the same, so the five strongest are the best five.
#[test]
fn a_budget_holds_for_any_number_of_policies() {
    let policy =
        |n: u32| format!("effect sbp p{n:02} ={}; start_cost treatment=p{n:02} =1000;", -0.01 * f64::from(n));
    let policies = table(&(1..=20).map(policy).collect::<String>());
    let figures = run("decide --preset us-2019@2 --set budget=5500", &[&policies]);
    assert_eq!(chosen(&figures), ["p16", "p17", "p18", "p19", "p20"]);
}

/// Without a budget each policy is a choice of its own. Knowing would save its mean loss in the draws that go
/// against that, less the few percent by which the policies overlap.
#[test]
fn the_value_of_research_is_that_of_the_set_that_is_recommended() {
    let output = command(
        "decide --preset us-2019 --set threshold=30000 --draws 400 --draws-out /dev/stderr --format csv",
        &[],
    );
    let mut benefits = std::collections::BTreeMap::<_, Vec<f64>>::new();
    for cells in output.err.lines().map(|line| line.split(',').collect::<Vec<_>>()) {
        if let [_, strategy, cost, effect] = cells[..]
            && let (Ok(cost), Ok(effect)) = (cost.parse::<f64>(), effect.parse::<f64>())
        {
            benefits.entry(strategy).or_default().push(30_000.0 * effect - cost);
        }
    }
    let regret = |draws: &Vec<f64>| {
        (draws.iter().map(|each| each.max(0.0)).sum::<f64>() - draws.iter().sum::<f64>().max(0.0)) / 400.0
    };
    let figures = run("decide --preset us-2019 --set threshold=30000 --draws 400", &[]);
    assert_eq!(benefits.len(), 10);
    near(figures.value("evpi_mix") / benefits.values().map(regret).sum::<f64>(), 1.0, 0.05);
    let best_of_draw = |draw: usize| benefits.values().map(|draws| draws[draw]).fold(0.0, f64::max);
    let best_mean = benefits.values().map(|draws| draws.iter().sum::<f64>()).fold(0.0, f64::max);
    // That of choosing a single policy is another figure.
    near(figures.value("evpi") / (((0..400).map(best_of_draw).sum::<f64>() - best_mean) / 400.0), 1.0, 1e-3);
}

/// Its cost is 1 billion at the best estimate, but its long upper tail makes the mean far greater.
#[test]
fn the_choice_rests_on_the_means_of_the_draws() {
    let gamble = table("effect sbp gamble =-0.025; start_cost treatment=gamble =1e9 low=5e7 high=2e10");
    let [best, drawn] =
        ["", "--draws 400"].map(|draws| run(&format!("decide --preset us-2019 {draws}"), &[&gamble]));
    assert!(best.value("net_benefit,gamble") > 0.0 && chosen(&best).contains(&"gamble"));
    assert!(drawn.value("mean_net_benefit,gamble") < 0.0 && !chosen(&drawn).contains(&"gamble"));
}

#[test]
fn a_price_level_converts_every_cost_and_dollars_are_never_called_rupees() {
    let [dollars, rupees] = ["", "--set currency=INR --set price_level=20"]
        .map(|prices| run(&format!("decide --preset us-2019 {prices}"), &[]));
    for measure in ["programme_cost", "care_cost", "net_benefit"] {
        let keys = format!("{measure},statins");
        near(rupees.value(&keys) / dollars.value(&keys), 20.0, 1e-9);
    }
    assert!(refusal("decide --preset us-2019 --set currency=INR", &[]).contains("still US dollars"));
}

#[test]
fn a_policy_that_starts_after_the_horizon_is_said_to() {
    let notes = run("decide --preset us-2019", &[&table("from_year treatment=salt =2040")]).notes;
    assert!(notes.contains("starts in 2040, after the last year that is counted"), "{notes}");
}

#[test]
fn within_a_budget_the_doubt_is_about_what_it_can_buy() {
    let said =
        |budget| command(&format!("decide --preset us-2019@2 --set budget={budget} --draws 100"), &[]).out;
    assert!(said("1e8").contains("No other choice within the budget does better"));
    let close = said("1e9");
    assert!(close.contains("% of draws. A draw is") && !close.contains("best single option"), "{close}");
}

#[test]
fn absurd_costs_and_dollars_under_another_name_are_refused() {
    let dear = table("event_cost mi =3e9");
    assert!(refusal("decide --preset us-2019", &[&dear]).contains("outside the plausible range"));
    let in_dong = run("decide --preset us-2019 --set currency=VND --set price_level=5000", &[&dear]);
    assert!(in_dong.value("care_cost,salt") < 0.0);
    let relabelled = "decide --preset us-2019 --set price_level=1 --set currency=";
    assert!(refusal(&format!("{relabelled}INR"), &[]).contains("still US dollars"));
    assert!(
        refusal("decide --preset us-2019 --set price_level=0.7 --set currency=JPY", &[])
            .contains("still US dollars")
    );
    assert!(command(&format!("{relabelled}EUR"), &[]).out.contains("EUR"));
}

#[test]
fn an_objective_brings_the_rows_of_the_recommended_set() {
    let [plain, asked, unbounded] = ["", "--set objective=net_benefit", "--set budget=1e15"]
        .map(|setting| run(&format!("decide --preset us-2019 {setting}"), &[]));
    assert!(!plain.rows.contains_key("qalys_gained,best_mix"));
    assert_eq!(asked.value("qalys_gained,best_mix"), unbounded.value("qalys_gained,best_mix"));
}

/// What a policy has gained by the time that it stops cannot depend on how long the model goes on counting.
#[test]
fn the_credit_at_the_horizon_is_what_following_everyone_to_their_death_gives() {
    let policies = ["salt", "tobacco_tax", "smoke_free", "drink_tax", "statins", "bp_treatment"];
    let stops = table(&policies.map(|policy| format!("to_year treatment={policy} =2028;")).concat());
    let [credited, followed] = [10, 60].map(|years| {
        run(
            &format!("decide --preset us-2019 --set cohort=closed --set trend=none --set years={years}"),
            &[&stops],
        )
    });
    for gained in policies.map(|policy| format!("qalys_gained,{policy}")) {
        near(credited.value(&gained) / followed.value(&gained), 1.0, 0.05);
    }
}
