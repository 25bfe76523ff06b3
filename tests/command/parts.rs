//! Policies in parts: whom each is for, when it acts, and what it costs.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::support::*;

const EFFECTS: [(&str, f64); 6] = [
    ("effect sbp", -8.0),
    ("relative_effect ldl", -0.3),
    ("relative_effect smoking", -0.4),
    ("effect bmi", -1.5),
    ("relative_effect chd_risk", -0.3),
    ("relative_effect stroke_risk", -0.2),
];

fn decide(lines: &str, flags: &str) -> Figures {
    run(&format!("decide --preset us-2019 {flags}"), &[&table(lines)])
}

/// Some rows of one part. `keys` go on its effect.
fn part(policy: &str, name: &str, (effect, size): (&str, f64), keys: &str, others: &str) -> String {
    let of_part = format!("treatment={policy} other={name}");
    let others =
        others.split(';').filter(|row| !row.trim().is_empty()).map(|row| format!("{row} {of_part};"));
    format!("{effect} {of_part} {keys} ={size}; {}", others.collect::<String>())
}

#[test]
fn parts_for_different_people_add_up_to_one_for_all_of_them() {
    let mut rng = SplitMix64::seed_from_u64(7);
    for effect in EFFECTS {
        let mut below = |limit: u64| rng.random_range(0..limit);
        let terms = format!("reach =0.{}; person_cost ={}; lag ={};", 1 + below(9), 1 + below(200), below(4));
        let splits = [
            [("sex=male", ""), ("sex=female", "")],
            [("age=35-64", ""), ("age=65-94", "")],
            [("", "eligible with_disease =0"), ("", "eligible without_disease =0")],
        ];
        let mut lines = part("whole", "a", effect, "", &terms);
        for (index, halves) in splits.into_iter().enumerate() {
            for (name, (keys, eligible)) in ["a", "b"].into_iter().zip(halves) {
                let terms = format!("{terms} {eligible}");
                lines += &(part(&format!("both{index}"), name, effect, keys, &terms)
                    + &part(&format!("{name}{index}"), name, effect, keys, &terms));
            }
        }
        let figures = decide(&lines, "");
        for (index, measure) in
            (0..3).flat_map(|index| ["qalys_gained", "programme_cost"].map(|measure| (index, measure)))
        {
            let of = |policy: &str| {
                figures.value(&format!("{measure},{policy}{index}"))
                    / figures.value(&format!("{measure},whole"))
            };
            near(of("both"), 1.0, 1e-8);
            // Apart, each half misses what the other does for those who pass from one to the other.
            near(of("a") + of("b"), 1.0, if index == 0 { 1e-8 } else { 0.05 });
        }
    }
}

#[test]
fn cost_follows_the_people_who_are_covered() {
    let mut rng = SplitMix64::seed_from_u64(8);
    let people = run("project --preset us-2019 --set years=1 --by sex,age", &[]);
    for _ in 0..8 {
        let mut below = |limit: usize| rng.random_range(0..limit);
        let (sex, age) = (["male", "female"][below(2)], AGES[below(5)]);
        let (reach, each, fixed) =
            ((1 + below(9)) as f64 / 10.0, (1 + below(500)) as f64, below(1_000_000) as f64);
        let years = |state: &str| people.value(&format!("person_years,,{state},{sex},{age}"));
        let ill: f64 = ["angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke"]
            .map(years)
            .iter()
            .sum();
        let (eligible, lived) = [
            ("", years("")),
            ("eligible without_disease =0", ill),
            ("eligible with_disease =0", years("") - ill),
        ][below(3)];
        let terms = format!("reach ={reach}; person_cost ={each}; start_cost ={fixed}; {eligible}");
        let figures = decide(
            &part("x", "a", ("effect sbp", 0.0), &format!("sex={sex} age={age}"), &terms),
            "--set years=1 --by sex,age",
        );
        near(figures.value("programme_cost,x") / (fixed + reach * each * lived), 1.0, 1e-9);
        assert_eq!(
            figures.value("programme_cost,x"),
            figures.value(&format!("programme_cost,x,,{sex},{age}"))
        );
    }
}

/// In a first year, nothing has yet changed who is alive.
#[test]
fn a_direct_effect_scales_events_by_its_relative_risk_among_those_covered() {
    let lines =
        "relative_shift chd_risk pill =-0.3; reach treatment=pill =0.5; relative_shift stroke_risk all =-1";
    let figures =
        run("project --preset us-2019 --set years=1", &[&table(&format!("{lines}; stroke_after_mi =0"))]);
    for outcome in ["mi", "first_chd"] {
        near(figures.value(&format!("{outcome},pill")) / figures.value(outcome), 0.85, 1e-9);
    }
    near(figures.value("stroke,all"), 0.0, 1e-6);
}

#[test]
fn a_part_from_a_level_covers_that_level_and_gains_what_its_people_stand_to_lose() {
    let population = "level_share smoking other=1 =0.8; level_share smoking other=2 =0; level_share smoking other=3 =0.2
        cvd_prevalence =0; stroke_after_mi =0; level_mean smoking other=3 =10; stroke_beta smoking =0.1; stroke_incidence =0.00001;";
    let smokers = part(
        "smokers",
        "a",
        ("relative_effect stroke_risk", -1.0),
        "",
        "level_from smoking =3; person_cost =1",
    );
    let all = part("all", "a", ("relative_effect stroke_risk", -1.0), "", "person_cost =1");
    let independent = "joint_smoothing =1; risk_prevalence smoking =0.2;";
    let figures = decide(&[population, independent, &smokers, &all].concat(), "--set years=1");
    let share =
        |measure| figures.value(&format!("{measure},smokers")) / figures.value(&format!("{measure},all"));
    near(share("programme_cost"), 0.2, 1e-3);
    // Ten cigarettes give a relative risk of e.
    near(share("stroke_prevented"), 0.2 * 1_f64.exp() / (0.8 + 0.2 * 1_f64.exp()), 1e-3);
}

/// Everyone who is chosen has the exposure, so five points of them are 5% of it.
#[test]
fn percentage_points_are_those_of_the_parts_own_people() {
    for (factor, level) in [("smoking", 3), ("diabetes", 2)] {
        let points = part(
            "points",
            "a",
            (&format!("effect {factor}"), -0.05),
            "",
            &format!("level_from {factor} ={level}"),
        );
        let share = part("share", "a", (&format!("relative_effect {factor}"), -0.05), "", "");
        let figures = decide(&(points + &share), "");
        near(figures.value("deaths_prevented,points") / figures.value("deaths_prevented,share"), 1.0, 0.01);
    }
}

#[test]
fn higher_thresholds_cover_fewer_people_who_each_gain_more() {
    for thresholds in [
        ["risk_from =0", "risk_from =0.1", "risk_from =0.2"],
        ["level_from ldl =1", "level_from ldl =2", "level_from ldl =130"],
    ] {
        let lines = [0, 1, 2].map(|n| {
            part(&format!("p{n}"), "a", EFFECTS[1], "", &format!("person_cost =1; {}", thresholds[n]))
        });
        let figures = decide(&lines.concat(), "");
        let [gains, costs] = ["mi_prevented", "programme_cost"]
            .map(|measure| [0, 1, 2].map(|n| figures.value(&format!("{measure},p{n}"))));
        assert!([gains, costs].iter().all(|each| each.is_sorted_by(|a, b| a > b)), "{gains:?} {costs:?}");
        assert!([0, 1, 2].map(|n| gains[n] / costs[n]).is_sorted_by(|a, b| a < b), "{gains:?} {costs:?}");
    }
}

#[test]
fn a_part_acts_and_is_paid_for_only_from_its_first_year_to_its_last() {
    let lines =
        part("x", "a", EFFECTS[0], "", "from_year =2021; to_year =2023; yearly_cost =10; start_cost =100");
    let (decided, projected) =
        (decide(&lines, "--by year"), run("project --preset us-2019 --by year", &[&table(&lines)]));
    for (year, spent) in (2020..).zip([0.0, 110.0, 10.0, 10.0, 0.0]) {
        near(decided.value(&format!("programme_spending,x,,,,,{year}")), spent, 1e-9);
        let share = projected.value(&format!("stroke_prevented,x,,,,,{year}"))
            / projected.value(&format!("stroke,,,,,,{year}"));
        assert!(if spent > 0.0 { share > 0.1 } else { share.abs() < 0.02 }, "{year}: {share}");
    }
}

#[test]
fn a_row_that_names_no_part_is_for_all_of_them_but_a_fixed_cost_is_paid_once() {
    let parts = part("x", "a", EFFECTS[0], "", "") + &part("x", "b", EFFECTS[1], "", "");
    let named = part("x", "a", ("effect sbp", -3.0), "", "reach =0.5; start_cost =9")
        + &part("x", "b", EFFECTS[1], "", "reach =0.5");
    let over = table("reach treatment=x =0.5; start_cost treatment=x =9; effect sbp x =-3");
    assert_eq!(run("decide --preset us-2019", &[&table(&parts), &over]).rows, decide(&named, "").rows);
}

#[test]
fn an_intervention_may_keep_a_bundled_policys_name() {
    let [named, other] = ["salt", "other"].map(|name| table(&format!("shift sbp {name} =-5")));
    let projected = |table: &str| run("project --preset us-2019", &[table]);
    assert_eq!(projected(&named).value("mi_prevented,salt"), projected(&other).value("mi_prevented,other"));
    assert_eq!(run("decide --preset us-2019", &[&named]).rows, run("decide --preset us-2019", &[]).rows);
}

#[test]
fn a_trend_in_a_risk_factor_is_a_shift_that_grows_each_year() {
    let project =
        |lines| run("project --preset us-2019 --set trend=none --set years=2 --by year", &[&table(lines)]);
    let (trend, shift) =
        (project("risk_trend sbp =2"), project("shift sbp x =2; from_year treatment=x =2020"));
    for year in [2019, 2020] {
        assert_eq!(trend.value(&format!("mi,,,,,,{year}")), shift.value(&format!("mi,x,,,,,{year}")));
        assert_eq!(
            trend.value(&format!("mi,without_trend,,,,,{year}")),
            shift.value(&format!("mi,,,,,,{year}"))
        );
    }
}

#[test]
fn a_part_that_cannot_be_is_refused_with_its_cause() {
    for (lines, cause) in [
        ("effect sbp x =-5%", "it is not a percentage"),
        ("effect chd_risk x =-0.3", "can only be scaled"),
        ("effect sbp x other=a =-5; reach treatment=x other=b =0.5", "x has no part called b"),
        (
            "effect sbp x =-5; from_year treatment=x =2025; to_year treatment=x =2022",
            "ends in 2022, before it starts",
        ),
        ("effect sbp x =-5; level_from diabetes x =1", "Write 2 for people with diabetes"),
        ("effect sbp x =-90; reach treatment=x =0.01", "those on it"),
        ("risk_trend sbp =-8", "its trend would take sbp"),
        ("reach treatment=nothing =0.5", "there is no policy called nothing"),
    ] {
        for analysis in ["project", "decide"] {
            let said = refusal(&format!("{analysis} --preset us-2019"), &[&table(lines)]);
            assert!(said.contains(cause), "{lines}: {said}");
        }
    }
}
