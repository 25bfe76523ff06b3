use crate::support::*;

#[test]
fn the_base_year_meets_the_deaths_of_a_low_and_a_high_risk_population() {
    for (youngest, country) in [(3.0, "--country JPN"), (200.0, "--country UKR"), (40.0, "")] {
        let arguments = format!("project --evidence us-2000-2019 {country} --by sex,age,year --set years=20");
        let figures = run(&arguments, &[&own_population(youngest)]);
        for (band, age) in (0..).zip(AGES) {
            near(
                figures.value(&format!("chd_deaths,,,female,{age},,2020")) / 2_f64.powi(band),
                youngest,
                0.001 * youngest,
            );
        }
        // Doing without a falling trend prevents less than nothing, and a target that is passed has no shortfall.
        let is_sound = |(keys, row): (&String, &[Option<f64>; 3])| {
            row[0].is_some_and(|value| {
                value >= 0.0 || keys.contains("without_trend") || keys.starts_with("target_")
            }) || keys.starts_with("chance_of_target")
        };
        assert!(figures.rows.iter().all(is_sound));
        assert!(figures.notes.contains("borrowed from the United States"));
    }
}

#[test]
fn deaths_that_no_rates_can_give_name_their_cell() {
    let too_many = table("deaths end sex=male age=35-44 =90000");
    assert!(
        refusal("project --evidence us-2000-2019", &[&own_population(40.0), &too_many]).contains("Men 35-44")
    );
}

/// Deaths halved in ten years, which is 6.7% a year. A year of that takes about as much off the next year's deaths.
#[test]
fn a_population_can_follow_its_own_trend() {
    let figures = run("project --evidence us-2000-2019 --by year --set trend=own", &[&own_population(40.0)]);
    let share = |year| {
        figures.value(&format!("chd_deaths,,,,,,{year}"))
            / figures.value(&format!("chd_deaths,without_trend,,,,,{year}"))
    };
    near(share(2020), 1.0, 1e-12);
    near(share(2021), 0.5_f64.powf(0.1), 0.01);
}

/// CDC WONDER has the rate 22.7% lower in 2019 than in 2010, after falling by 4.9% a year from 2000.
#[test]
fn what_happened_by_2019_lies_between_no_trend_and_the_old_one() {
    let figures = run("project --preset us-2010 --by year --set years=10 --set trend=-4.9%", &[]);
    let change = |item| {
        figures.value(&format!("chd_death_rate,{item},,,,,2019")) / figures.value("chd_death_rate,,,,,,2010")
            - 1.0
    };
    assert!(change("") < -0.227 && -0.227 < change("without_trend"));
    near(change(""), 0.951_f64.powi(9) - 1.0, 0.05);
}

#[test]
fn one_year_of_data_can_be_shared_as_a_projection() {
    let one_year = table(
        "year end =2020; population end sex=male age=35-44 =9000; deaths end sex=male age=35-44 =20
        population end sex=female age=35-44 =9000; deaths end sex=female age=35-44 =10",
    );
    let file = command("link --file --evidence us-2000-2019", &[&one_year]).out;
    assert!(file.contains(r#""view":"project""#), "{file}");
    near(run("project --set years=1", &[&file]).value("chd_deaths"), 30.0, 0.01);
}

#[test]
fn cells_without_deaths_add_half_of_one_in_all_and_odd_counts_are_queried() {
    let arguments = "project --evidence us-2000-2019 --set years=1";
    let few = table("deaths end age=35-74 =0");
    near(run(arguments, &[&own_population(1.0), &few]).value("chd_deaths"), 32.5, 0.05);
    let notes = run(&format!("{arguments} --country MLT"), &[&own_population(1.0)]).notes;
    assert!(notes.contains("times the UN's for Malta") && notes.contains("are not registered"), "{notes}");
}

/// The UN has Bulgaria's adults dying about 1.6 times as fast as those of the United States, and Japan's 0.6 times.
#[test]
fn borrowed_strokes_follow_the_countrys_mortality() {
    let [bulgaria, states, japan] = ["BGR", "USA", "JPN"].map(|country| {
        let arguments = format!("project --evidence us-2019 --country {country} --set years=1");
        run(&arguments, &[&own_population(40.0)]).value("stroke_deaths")
    });
    near(bulgaria / states, 1.6_f64.powf(1.6), 0.4);
    near(japan / states, 0.6_f64.powf(1.6), 0.1);
}

/// Three deaths or none among young women are chance, and say little about how many of them are ill.
#[test]
fn a_few_deaths_barely_move_a_cells_events_and_prevalence() {
    let [usual, odd] =
        ["", "deaths end sex=female age=35-44 =6; deaths end sex=female age=45-54 =0"].map(|odd| {
            let lines = table(&format!("deaths end sex=male age=35-44 =2; {odd}"));
            run("project --evidence us-2019 --set years=1 --by sex,age", &[&own_population(2.0), &lines])
        });
    near(odd.value("chd_deaths,,,female,35-44"), 6.0, 0.01);
    for keys in [
        "mi,,,female,35-44",
        "mi,,,female,45-54",
        "cvd_prevalence,,,female,35-44",
        "cvd_prevalence,,,female,45-54",
    ] {
        assert!((0.5..2.0).contains(&(odd.value(keys) / usual.value(keys))), "{keys}");
    }
    near(odd.value("cvd_prevalence") / usual.value("cvd_prevalence"), 1.0, 0.1);
}

#[test]
fn a_trend_that_fades_faster_leaves_the_future_as_uncertain() {
    let [slowly, at_once] = [0.05, 1.0].map(|fade| {
        let figures =
            run(&format!("project --preset us-2019 --by year --draws 100 --set trend_fade={fade}"), &[]);
        let [low, high] = figures.limits("chd_deaths,,,,,,2028");
        high / low
    });
    near(at_once / slowly, 1.0, 0.1);
}
