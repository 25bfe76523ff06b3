//! The start year, equal spending, the mix within a yearly budget, and the business case.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::services::{decide, in_year};
use crate::support::*;

const SERVICES: [&str; 3] = ["quit_service", "bp_case_finding", "statins_by_risk"];

fn yearly(figures: &Figures, measure: &str, item: &str) -> Vec<f64> {
    let prefix = format!("{measure},{item},,,,,");
    figures
        .rows
        .iter()
        .filter(|(keys, _)| keys.starts_with(&prefix))
        .map(|(_, row)| row[0].unwrap())
        .collect()
}

#[test]
fn a_later_start_is_the_same_run_counted_and_discounted_from_that_year() {
    let policy = "effect sbp x =-4; lag treatment=x =2; yearly_reach treatment=x =0.3; offer_cost treatment=x =9; relative_effect smoking y =-0.2; start_cost treatment=y =5;";
    let late = decide("--set start_year=2027 --set years=6 --by year", policy);
    let long = decide(
        "--set years=14 --by year",
        &format!("{policy} from_year treatment=x =2027; from_year treatment=y =2027"),
    );
    for item in ["x", "y"] {
        for (measure, discount) in [
            ("chd_deaths_prevented", 1.0),
            ("life_years_gained", 1.0),
            ("qalys_gained", 1.03_f64),
            ("net_cost", 1.03),
        ] {
            let keys = format!("{measure},{item}");
            near(late.value(&keys) / long.value(&keys), discount.powi(8), 1e-6);
        }
    }
    assert_eq!(yearly(&late, "qalys_gained", "x").len(), 6);
    let project = |flags: &str| {
        run(&format!("project --preset us-2019 --by year {flags}"), &[]).value(&in_year(
            "chd_deaths",
            "",
            2030,
        ))
    };
    near(project("--set start_year=2028") / project("--set years=12"), 1.0, 1e-9);
    assert!(
        command("decide --preset us-2019 --set start_year=2028", &[])
            .out
            .contains("projected, and leave out COVID-19")
    );
    assert!(refusal("decide --preset us-2019 --set start_year=2015", &[]).contains("the data are for 2019"));
}

#[test]
fn the_years_and_what_falls_after_the_horizon_add_up_to_the_total() {
    let decided = run("decide --preset us-2019 --by year --set objective=qalys --set discount_costs=0", &[]);
    for item in ["salt", "quit_service", "statins_by_risk", "best_mix"] {
        for (total, each, after) in [
            ("qalys_gained", "qalys_gained", Some("qalys_after_horizon")),
            ("life_years_gained", "life_years_gained", Some("life_years_after_horizon")),
            ("care_cost", "care_spending", Some("care_cost_after_horizon")),
            ("programme_cost", "programme_spending", None),
            ("deaths_prevented", "deaths_prevented", None),
        ] {
            let sum = yearly(&decided, each, item).iter().sum::<f64>()
                + after.map_or(0.0, |after| decided.value(&format!("{after},{item}")));
            near(sum / decided.value(&format!("{total},{item}")), 1.0, 1e-7);
        }
    }
    let projected = run("project --preset us-2019 --by year", &[&table("shift sbp x =-5")]);
    let years = yearly(&projected, "life_years_gained", "x");
    near(
        (years.iter().sum::<f64>() + projected.value("life_years_after_horizon,x"))
            / projected.value("life_years_gained,x"),
        1.0,
        1e-9,
    );
    assert!(years[9] < 1.2 * years[8], "{years:?}");
}

#[test]
fn each_service_spends_the_yearly_sum_or_says_that_it_runs_out_of_people() {
    let at = |spend: f64| {
        run(&format!("decide --preset us-2019 --by year --set start_year=2028 --set spend={spend}"), &[])
    };
    for spend in [1e3, 1.5e6, 1e9] {
        let figures = at(spend);
        for service in SERVICES {
            near(
                yearly(&figures, "programme_spending", service).iter().sum::<f64>() / 10.0 / spend,
                1.0,
                1e-3,
            );
        }
        assert!(!figures.notes.contains("runs out"));
    }
    let all = at(1e11);
    for service in SERVICES {
        near(
            all.value(&in_year("people_offered", service, 2028))
                / all.value(&format!("people_eligible,{service}")),
            1.0,
            1e-9,
        );
    }
    assert_eq!(all.notes.matches("runs out of people").count(), 3);
    let dear =
        decide("--set spend=100", "dose treatment=quit_service =1; yearly_cost treatment=quit_service =101");
    assert!(dear.value("programme_cost,quit_service") == 0.0 && dear.notes.contains("does not run"));
    assert!(refusal("decide --preset us-2019@2 --set spend=1e6", &[]).contains("none is on"));
}

#[test]
fn industry_pays_for_salt_and_wider_costs_count_only_for_society() {
    let [health, society] = ["health", "society"]
        .map(|whose| run(&format!("decide --preset us-2019 --set budget=0 --set perspective={whose}"), &[]));
    let salt = |figures: &Figures, measure: &str| figures.value(&format!("{measure},salt"));
    assert_eq!(
        [salt(&health, "in_best_mix"), salt(&health, "budget_cost"), health.value("budget_cost,best_mix")],
        [1.0, 0.0, 0.0]
    );
    assert!(
        salt(&health, "industry_cost") > 1e9
            && salt(&health, "industry_cost") == salt(&health, "programme_cost")
    );
    near(salt(&health, "net_cost"), salt(&health, "programme_cost") + salt(&health, "care_cost"), 1.0);
    let wider = ["social_care_cost", "lost_work_cost"].map(|measure| salt(&health, measure));
    near(salt(&society, "net_cost") - salt(&health, "net_cost"), wider[0] + wider[1], 1.0);
    assert!(wider.iter().all(|cost| *cost < 0.0));
    assert!(
        refusal("decide --preset us-2019@2 --set perspective=society", &[])
            .contains("no costs of social care")
    );
}

/// Each rival is the two services at some sizes, run as a combination.
#[test]
fn no_year_passes_a_yearly_budget_and_no_other_division_is_better() {
    let mut rng = SplitMix64::seed_from_u64(5);
    for _ in 0..4 {
        let budget = rng.random_range(1e6..3e8);
        // One spends on finding people, and so early, and the other on keeping them, and so late.
        let costs = [
            format!("offer_cost ={}", rng.random_range(150..400)),
            format!("person_cost ={}", rng.random_range(100..300)),
        ];
        let service = |name: &str, kind: usize, offers: f64| {
            format!("effect sbp =-6; yearly_reach ={offers}; take_up =0.5; eligible =0; eligible age=65-74 =1; {};", costs[kind]).replace(';', &format!(" treatment={name};"))
        };
        let flags = "--set years=5 --set objective=qalys --by year";
        let found = decide(
            &format!("{flags} --set yearly_budget={budget}"),
            &(service("a", 0, 0.3) + &service("b", 1, 0.3)),
        );
        let peak = |figures: &Figures, item: &str| {
            yearly(figures, "programme_spending", item).into_iter().fold(0.0, f64::max)
        };
        assert!((0.99 * budget..=budget).contains(&peak(&found, "best_mix")));
        let most = [("a", 0), ("b", 1)].map(|(name, _)| 0.3 * budget / peak(&found, name));
        for tenths in 0..=10 {
            let rival = |size: f64| {
                let share = f64::from(tenths) / 10.0;
                let both = "includes treatment=both other=a =1; includes treatment=both other=b =1;";
                decide(
                    flags,
                    &(service("a", 0, size * share * most[0])
                        + &service("b", 1, size * (1.0 - share) * most[1])
                        + both),
                )
            };
            let fitted = (0..2).fold(1.0, |size, _| size * budget / peak(&rival(size), "both"));
            let rival = rival(fitted);
            let qalys = rival.value("qalys_gained,both") * (budget / peak(&rival, "both")).min(1.0);
            assert!(
                found.value("qalys_gained,best_mix") >= 0.995 * qalys,
                "{budget}: {tenths} tenths give {qalys}"
            );
        }
    }
}

/// A combination is run in each draw, where a mix moves as its members do.
#[test]
fn the_mix_has_the_intervals_of_the_same_policies_run_together() {
    let on = ["salt =1", "tobacco_tax =20", "drink_tax =1", "quit_service =1"];
    let lines = on.map(|dose| {
        format!("dose treatment={dose}; includes treatment=all other={} =1;", dose.split(' ').next().unwrap())
    });
    let figures = decide("--set objective=qalys --draws 200 --by year", &lines.concat());
    let totals = [
        "qalys_gained",
        "net_cost",
        "care_cost",
        "deaths_prevented",
        "life_years_gained",
        "return_on_spending",
    ];
    for measure in totals.map(|measure| format!("{measure},ITEM")).into_iter().chain([in_year(
        "running_total",
        "ITEM",
        2028,
    )]) {
        let [mix, run] = ["best_mix", "all"].map(|item| figures.limits(&measure.replace("ITEM", item)));
        (0..2).for_each(|end| near(mix[end], run[end], 0.02 * (run[1] - run[0])));
    }
    assert_eq!(figures.rows["payback_year,best_mix"], figures.rows["payback_year,all"]);
    let [Some(year), Some(soonest), _] = figures.rows["payback_year,salt"] else {
        panic!("salt never pays back")
    };
    assert!(soonest < year && (0.5..1.0).contains(&figures.value("chance_of_payback,salt")));
}
