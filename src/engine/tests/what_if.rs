use super::page::Page;
use crate::engine::edit::Knob;
use crate::engine::*;
use crate::params::Name;
use crate::scenario::Scenario;

/// A small population, of whom a share smoke.
fn town(smokers: f64, deaths: f64) -> Page {
    let table = format!(
        "parameter,item,period,value\npopulation,,,100000\ndeaths,,start,820\ndeaths,,end,{deaths}\n\
        prevalence,smoking,,{smokers}\nrelative_risk,smoking,,2\nmean,noise,,60\nbeta,noise,,0.01"
    );
    let mut scenario = Scenario::default();
    scenario.add_table("Town", table.as_bytes()).unwrap();
    Page::new(scenario, Analysis::WhatIf)
}

fn count_in_points(page: &mut Page, is_in_points: bool) -> String {
    page.edit(Edit::Set(Knob::InPoints(Name::new("smoking")), is_in_points.to_string())).unwrap()
}

#[test]
fn a_switch_to_points_and_back_keeps_the_change_and_says_so() {
    let mut page = town(0.2, 755.0);
    assert_eq!(count_in_points(&mut page, true) + &count_in_points(&mut page, false), "");
    page.set("Smoking", "-25");
    let said = count_in_points(&mut page, true);
    assert_eq!(said, "Smoking: 25% (relative) lower is now 5 percentage points lower.");
    assert!(page.shows("Smoking 5 percentage points lower, from 20.0% to 15.0%"));
    // With a relative risk of 2, the mean risk goes from 1.2 to 1.15.
    assert!((page.value("dpp_combined", "") - 755.0 * 0.05 / 1.2).abs() < 1e-3);
    count_in_points(&mut page, false);
    assert!(page.shows("Smoking 25% (relative) lower, from 20.0% to 15.0%"));
}

#[test]
fn points_that_no_share_can_match_are_stopped_at_zero_or_dropped_aloud() {
    let switched = |smokers, points| {
        let mut page = town(smokers, 755.0);
        count_in_points(&mut page, true);
        page.set("Smoking", points);
        count_in_points(&mut page, false)
    };
    assert_eq!(switched(0.2, "-30"), "Smoking: 30 percentage points lower is now 100% (relative) lower.");
    assert_eq!(switched(0.0, "1"), "Smoking: 1 percentage point higher is now no change.");
}

#[test]
fn the_deaths_that_were_entered_are_quoted_exactly() {
    for (deaths, words) in [(755.0, "755"), (755.25, "755.25"), (12_345.0, "12,345")] {
        assert!(town(0.2, deaths).shows(&format!("it had {words} coronary deaths")), "{words}");
    }
}

#[test]
fn a_bar_is_spoken_of_only_where_there_is_one() {
    let mut page = town(0.2, 755.0);
    assert!(!page.shows("Select a") && !page.shows("No intervals") && !page.shows("How sure"));
    page.set("Smoking", "-25");
    assert!(page.shows("No intervals. Select a bar"));
}

#[test]
fn saved_work_is_described_with_its_units_as_typed() {
    let mut england = Page::new(Scenario::from_preset("england-2000-2007").unwrap(), Analysis::WhatIf);
    england.set("Systolic blood pressure", "-2");
    england.set("Smoking", "-12.5");
    england.set("Benchmark for all uptakes", "87.5");
    let mut town = town(0.2, 755.0);
    town.set("Noise", "3");
    let files = [england, town].map(|page| page.runner.scenario().to_file());
    let Ok(Reply::Descriptions(lines)) = Runner::default().answer(Question::Describe(files.into())) else {
        panic!("no descriptions")
    };
    let [england, town] = [0, 1].map(|line| lines[line].clone().unwrap());
    for words in ["systolic blood pressure 2 mmHg lower", "smoking 12.5% (relative) lower", "of 87.5%"] {
        assert!(england.contains(words), "{england}");
    }
    assert!(town.ends_with("noise 3 higher"), "{town}");
}
