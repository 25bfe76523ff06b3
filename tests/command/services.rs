//! Services: the people at each step, what they cost, and each bundled one against its own trial.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use crate::support::*;

pub const OFF: &str = "dose treatment=salt =0; dose treatment=tobacco_tax =0; dose treatment=smoke_free =0; dose treatment=drink_tax =0
    dose treatment=statins =0; dose treatment=bp_treatment =0; dose treatment=quit_service =0; dose treatment=bp_case_finding =0
    dose treatment=statins_by_risk =0;";

/// 10,000 people who are alike at every age. Each year one in 200,000 has a stroke, which kills and costs $2 million,
/// and nobody dies of anything else.
const STILL: &str = "population start =10000.001; population start age=55-64 =10000; cvd_prevalence =0; chd_incidence =0.0000000001
    stroke_incidence =0.000005; stroke_fatality =1; other_death_rate =0.0000000001; recurrent_mi_rate =0; recurrent_stroke_rate =0
    chd_beta =0; death_beta =0; stroke_beta =0; passive_smoke_stroke_rr =1; diabetes_cost =0; event_cost stroke =2000000;";
/// It halves the risk of a stroke, and so saves $5 a year for each person on it.
const CLINIC: &str = "relative_effect stroke_risk clinic =-0.5; yearly_reach treatment=clinic =0.2; take_up treatment=clinic =0.5
    adherence treatment=clinic =0.8; dropout treatment=clinic =0.1; start_cost treatment=clinic =1000; offer_cost treatment=clinic =1
    starter_cost treatment=clinic =4; person_cost treatment=clinic =1;";
const CLOSED: &str = "decide --preset us-2019 --set cohort=closed --set trend=none --set years=5 --by year";

pub fn decide(flags: &str, lines: &str) -> Figures {
    run(&format!("decide --preset us-2019 {flags}"), &[&table(OFF), &table(lines)])
}

fn clinic(flags: &str, lines: &str) -> Figures {
    run(
        &format!("{CLOSED} {flags}"),
        &[
            &table(OFF),
            &table(&format!("{STILL} {CLINIC}")),
            &table(&format!("lag treatment=clinic =0; {lines}")),
        ],
    )
}

pub fn in_year(measure: &str, item: &str, year: i32) -> String {
    format!("{measure},{item},,,,,{year}")
}

#[test]
fn a_small_service_gives_the_people_costs_and_payback_year_worked_out_by_hand() {
    let figures = clinic("--set discount_costs=0", "");
    // In the second year 720 of the first 800 are left, and a fifth of the other 9,280 are offered it.
    let by_hand = [
        (2019, [2000.0, 1000.0, 800.0, 7800.0, -4000.0, -3800.0]),
        (2020, [1856.0, 928.0, 1462.4, 7030.4, -7312.0, -3518.4]),
        (2021, [1736.768, 868.384, 2010.867, 7221.171, -10_054.34, -685.235]),
        (2022, [1638.044, 819.022, 2464.998, 7379.130, -12_324.99, 4260.625]),
        (2023, [1556.300, 778.150, 2841.018, 7509.919, -14_205.09, 10_955.80]),
    ];
    let measures = [
        "people_offered",
        "people_started",
        "people_on",
        "programme_spending",
        "care_spending",
        "running_total",
    ];
    for (year, numbers) in by_hand {
        for (measure, expected) in measures.into_iter().zip(numbers) {
            near(
                figures.value(&in_year(measure, "clinic", year)),
                expected,
                1.0_f64.max(1e-4 * f64::abs(expected)),
            );
        }
    }
    for (measure, expected) in [
        ("people_eligible", 10_000.0),
        ("people_offered", 8787.112),
        ("people_on", 9579.283),
        ("starter_spending", 17_574.22),
        ("programme_cost", 36_940.62),
        ("return_on_spending", 47_896.42 / 36_940.62),
    ] {
        near(figures.value(&format!("{measure},clinic")) / expected, 1.0, 1e-4);
    }
    assert_eq!(figures.value("payback_year,clinic"), 2022.0);
    assert_eq!(clinic("", "person_cost treatment=clinic =6").rows["payback_year,clinic"], [None; 3]);
}

#[test]
fn a_lag_runs_from_each_persons_own_start_and_the_last_year_ends_only_the_offers() {
    let figures = clinic("", "to_year treatment=clinic =2020");
    near(figures.value(&in_year("people_offered", "clinic", 2021)), 0.0, 0.0);
    near(figures.value(&in_year("programme_spending", "clinic", 2021)), 0.9 * 1462.4, 0.5);
    // In the second year the first 720 have all of the effect, and the 742.4 who have just joined have half.
    let lagged = run(CLOSED, &[&table(OFF), &table(&format!("{STILL} {CLINIC} lag treatment=clinic =1"))]);
    near(lagged.value(&in_year("care_spending", "clinic", 2020)), -5.0 * (720.0 + 742.4 / 2.0), 1.0);
}

#[test]
fn people_on_a_service_age_with_it_and_entrants_have_none() {
    let once =
        "effect sbp x =-1; yearly_reach treatment=x =1; to_year treatment=x =2019; person_cost treatment=x =1
        eligible treatment=x =0; eligible treatment=x age=35-44 =1";
    let figures = decide("--set years=11 --by age,year", once);
    let on = |age: &str, year: i32| figures.value(&format!("people_on,x,,,{age},,{year}"));
    // The Census Bureau has 41.7 million Americans aged 35 to 44 in 2019. Fewer than one in twenty die in ten years.
    near(on("35-44", 2019) / 41.66e6, 1.0, 0.005);
    assert_eq!([on("45-54", 2019), on("35-44", 2029)], [0.0; 2]);
    near(on("35-44", 2024) / on("35-44", 2019), 0.5, 0.03);
    near(on("45-54", 2029) / on("35-44", 2019), 0.975, 0.025);
}

#[test]
fn those_who_give_up_cost_something_and_gain_nothing() {
    for policy in ["statins", "bp_treatment", "statins_by_risk", "bp_case_finding", "quit_service"] {
        let [few, many] = [0.3, 0.8].map(|share| {
            let figures =
                decide("", &format!("dose treatment={policy} =1; adherence treatment={policy} ={share}"));
            figures.value(&format!("programme_cost,{policy}"))
                / figures.value(&format!("qalys_gained,{policy}"))
        });
        assert!(few > 1.05 * many, "{policy}: {few} against {many}");
    }
}

#[test]
fn two_policies_that_give_one_drug_to_the_same_people_count_once() {
    let twins = |drug: u8| {
        let twin = |name| {
            format!(
                "relative_effect ldl {name} =-0.3; person_cost treatment={name} =100; gives statin {name} ={drug}; includes treatment=both other={name} =1;"
            )
        };
        let figures = decide("", &(twin("a") + &twin("b")));
        ["qalys_gained", "programme_cost"]
            .map(|measure| figures.value(&format!("{measure},both")) / figures.value(&format!("{measure},a")))
    };
    twins(1).into_iter().for_each(|ratio| near(ratio, 1.0, 1e-9));
    assert!(twins(0).into_iter().all(|ratio| ratio > 1.5));
    // Once everyone takes a statin, a service that offers one finds nobody.
    let everyone = "dose treatment=statins =1; untreated_share treatment=statins =1; reach treatment=statins =1; adherence treatment=statins =1
        dose treatment=statins_by_risk =1; includes treatment=both other=statins =1; includes treatment=both other=statins_by_risk =1";
    let figures = decide("", everyone);
    assert!(figures.value("qalys_gained,statins_by_risk") > 0.0);
    near(figures.value("qalys_gained,both") / figures.value("qalys_gained,statins"), 1.0, 1e-9);
}

#[test]
fn the_steps_of_any_service_narrow_and_its_spending_is_their_cost() {
    let mut rng = SplitMix64::seed_from_u64(21);
    for _ in 0..12 {
        let [offers, take_up, adherence, dropout] =
            [(); 4].map(|()| f64::from(rng.random_range(1..100)) / 100.0);
        let [to_offer, to_start, to_keep] = [(); 3].map(|()| f64::from(rng.random_range(0..200)));
        let whom = [
            "risk_from =0.15",
            "level_from sbp =3",
            "eligible without_disease =0",
            "untreated_share age=35-54 =0.5",
        ];
        let rows = format!(
            "effect sbp =-5; {}; yearly_reach ={offers}; take_up ={take_up}; adherence ={adherence}; dropout ={dropout}; offer_cost ={to_offer}; starter_cost ={to_start}; person_cost ={to_keep}",
            whom[rng.random_range(0..4)]
        );
        let figures = decide("--by year", &(rows + ";").replace(';', " treatment=x;"));
        near(
            figures.value(&in_year("people_offered", "x", 2019)) / figures.value("people_eligible,x"),
            offers,
            1e-9,
        );
        for year in 2019..2029 {
            let [offered, started, on, spent] =
                ["people_offered", "people_started", "people_on", "programme_spending"]
                    .map(|measure| figures.value(&in_year(measure, "x", year)));
            near(started / offered, take_up, 1e-9);
            near(spent / (to_offer * offered + to_start * started + to_keep * on), 1.0, 1e-9);
            assert!(
                on > 0.9 * started * adherence && figures.value(&in_year("mi_prevented", "x", year)) > 0.0
            );
        }
    }
}

/// The share of some events at 55 to 74 that a policy prevents in five years, if all of its people keep to it at once.
fn as_in_a_trial(policy: &str, lines: &str, event: &str) -> f64 {
    let whole = ["dose", "yearly_reach", "take_up", "adherence", "untreated_share", "eligible"]
        .map(|parameter| format!("{parameter} treatment={policy} =1;"));
    let rows =
        table(&format!("{} dropout treatment={policy} =0; lag treatment={policy} =0;", whole.concat()));
    let figures = run(
        "project --preset us-2019 --set years=5 --set trend=none --by age",
        &[&rows, &table(&format!("reach treatment={policy} =1; {lines}"))],
    );
    let total = |measure: &str, item: &str| {
        ["55-64", "65-74"].iter().map(|age| figures.value(&format!("{measure},{item},,,{age}"))).sum::<f64>()
    };
    total(&format!("{event}_prevented"), policy) / (5.0 * total(event, ""))
}

#[track_caller]
fn is_within(prevented: f64, [low, high]: [f64; 2], doses: f64) {
    let ratio = (1.0 - prevented).powf(doses.recip());
    assert!((low..=high).contains(&ratio), "a relative risk of {ratio} is outside {low} to {high}");
}

#[test]
fn each_services_effect_is_within_its_trials_limits() {
    // Ettehad 2016, for 10 mmHg. The drug takes off 6.5.
    is_within(as_in_a_trial("bp_case_finding", "", "mi"), [0.78, 0.88], 0.65);
    is_within(as_in_a_trial("bp_case_finding", "", "stroke"), [0.68, 0.77], 0.65);
    // The Cholesterol Treatment Trialists, for 1 mmol/L. A statin takes 29% off the 2.95 that NHANES finds at these ages.
    is_within(
        as_in_a_trial("statins_by_risk", "risk_from treatment=statins_by_risk =0", "mi"),
        [0.73, 0.79],
        0.29 * 2.95,
    );
    let statin_alone = "effect sbp secondary_prevention =0";
    is_within(as_in_a_trial("secondary_prevention", statin_alone, "mi"), [0.73, 0.79], 0.29 * 2.95);
    // SSaSS, and Brandt 2017.
    is_within(as_in_a_trial("salt_substitute", "", "stroke"), [0.77, 0.96], 1.0);
    is_within(as_in_a_trial("trans_fat", "", "mi"), [0.873, 0.972], 1.0);
}

/// Bauld 2016 gives 3.1 lasting quitters for 100 clients, and England paid for each client once.
#[test]
fn a_stop_smoking_service_adds_only_its_lasting_quitters_who_stay_quitters() {
    let quitters = |years: usize| {
        decide(
            &format!("--set years={years} --by year"),
            "dose treatment=quit_service =1; to_year treatment=quit_service =2019",
        )
    };
    let (short, long) = (quitters(5), quitters(60));
    let [clients, on] =
        ["people_started", "people_on"].map(|measure| short.value(&in_year(measure, "quit_service", 2019)));
    near(on / clients, 0.031, 0.001);
    assert_eq!(short.value(&in_year("programme_spending", "quit_service", 2020)), 0.0);
    // Crediting them at the horizon must come near to following them for life.
    near(short.value("qalys_gained,quit_service") / long.value("qalys_gained,quit_service"), 1.0, 0.2);
}

/// Kennedy 2019 found 0.2 to 0.9 more statins, and 0.1 to 0.6 more pressure drugs, for 100 invited. Then 12% to 30% came.
#[test]
fn health_checks_start_as_many_people_as_their_trial_found() {
    let started = |lines: &str| {
        let figures = decide("--set years=1", &format!("dose treatment=health_check =1; {lines}"));
        100.0 * figures.value("people_started,health_check") / figures.value("people_offered,health_check")
            * 0.21
            / 0.526
    };
    let without =
        |part: &str| started("") - started(&format!("take_up treatment=health_check other={part} =0"));
    let (statins, pressure) = (without("statin") + without("statin_at_high_risk"), without("blood_pressure"));
    assert!((0.2..0.9).contains(&statins) && (0.1..0.6).contains(&pressure), "{statins} and {pressure}");
}

/// The Health Survey for England 2011 put 95% of men and 66% of women of 60 to 74 at a risk of 10% or more, and everyone
/// of 75 to 84. Its 37% of those of 30 to 84 is 42% from 35.
#[test]
fn the_share_eligible_for_statins_is_near_the_surveys() {
    let lines = "effect ldl any =-1; yearly_reach treatment=any =1; effect ldl risk =-1; yearly_reach treatment=risk =1; risk_from treatment=risk =0.1";
    let healthy = decide(
        "--set years=1 --by sex,age",
        &format!("{lines}; eligible with_disease any =0; eligible with_disease risk =0"),
    );
    let all = decide("--set years=1 --by sex,age", lines);
    let share = |figures: &Figures, sexes: &[&str], weights: [f64; 5]| {
        let people = |policy: &str| {
            let cells = sexes
                .iter()
                .flat_map(|sex| AGES.iter().zip(weights).map(move |(age, weight)| (sex, age, weight)));
            cells
                .map(|(sex, age, weight)| {
                    weight * figures.value(&format!("people_eligible,{policy},,{sex},{age}"))
                })
                .sum::<f64>()
        };
        people("risk") / people("any")
    };
    // Those of 60 to 64 are half of a band, and a quarter of the way from its middle to the next one's.
    let from_60 = |sex: &str| {
        let [younger, older] =
            [2, 3].map(|band| share(&healthy, &[sex], std::array::from_fn(|own| f64::from(own == band))));
        let [some, others] =
            [2, 3].map(|band| healthy.value(&format!("people_eligible,any,,{sex},{}", AGES[band])));
        (some / 2.0 * (0.75 * younger + 0.25 * older) + others * older) / (some / 2.0 + others)
    };
    let both = ["male", "female"];
    let found = [
        share(&all, &both, [1.0; 5]),
        from_60("male"),
        from_60("female"),
        share(&healthy, &both, [0.0, 0.0, 0.0, 0.0, 1.0]),
    ];
    found.into_iter().zip([0.42, 0.95, 0.66, 1.0]).for_each(|(share, surveyed)| near(share, surveyed, 0.15));
}

#[test]
fn a_laws_quitters_gain_as_much_as_a_services() {
    let figures = decide(
        "--set cohort=closed",
        "relative_effect smoking law =-0.01; yearly_cost treatment=law =1; relative_effect smoking clinic =-1
        yearly_reach treatment=clinic =0.01; to_year treatment=clinic =2019; yearly_cost treatment=clinic =1",
    );
    near(figures.value("qalys_gained,law") / figures.value("qalys_gained,clinic"), 1.0, 0.1);
}

#[test]
fn a_service_that_starts_late_has_the_same_people_eligible() {
    let [now, late] = ["", "from_year treatment=clinic =2021"].map(|lines| clinic("", lines));
    assert!(now.value("people_eligible,clinic") > 0.0);
    near(late.value("people_eligible,clinic"), now.value("people_eligible,clinic"), 1e-6);
    assert_eq!(late.value(&in_year("people_offered", "clinic", 2019)), 0.0);
}

/// Of 2,000 who are offered two things, half take each, so three quarters take one or both.
#[test]
fn someone_who_starts_two_parts_is_one_person() {
    let figures = clinic("", "relative_effect chd_risk clinic other=2 =-0.1");
    near(figures.value(&in_year("people_offered", "clinic", 2019)), 2000.0, 0.1);
    near(figures.value(&in_year("people_started", "clinic", 2019)), 1500.0, 0.1);
}

#[test]
fn equal_spend_is_of_the_budgets_money_and_what_it_pays_for_fits_without_the_laws() {
    let flags = "--set spend=1.5e6 --set yearly_budget=1.5e6 --by year";
    let shared = decide(flags, "dose treatment=quit_service =1; industry_share treatment=quit_service =0.5");
    let spending = |figures: &Figures, item: &str| -> Vec<f64> {
        (2019..2029).map(|year| figures.value(&in_year("budget_spending", item, year))).collect()
    };
    near(spending(&shared, "quit_service").iter().sum::<f64>(), 1.5e7, 1e5);
    let beside = decide(
        flags,
        "dose treatment=secondary_prevention =1; dose treatment=salt =1; dose treatment=trans_fat =1",
    );
    let most = spending(&beside, "budget_mix").into_iter().fold(0.0, f64::max);
    assert!((1.45e6..=1.5e6).contains(&most), "{most}");
    assert!(
        command(
            "decide --preset us-2019 --set yearly_budget=1.5e6",
            &[&table(OFF), &table("dose treatment=salt =1")]
        )
        .out
        .contains("should leave the money unspent")
    );
}
