use super::page::{Page, value};
use crate::engine::*;
use crate::scenario::Scenario;

const FIELD: &str = "Council or care board";

fn bradford() -> Page {
    let mut page = Page::new(Scenario::from_preset("england-2019").unwrap(), Analysis::Project);
    page.edit(Edit::Set(edit::Knob::Setting("years".to_owned()), "1".to_owned())).unwrap();
    page.set(FIELD, "bradford");
    page
}

fn deaths(page: &Page) -> f64 {
    value(&page.runner.scenario().run(Analysis::Project, 0).unwrap(), "chd_deaths", "")
}

/// In NOMIS's layout, with invented deaths: 390 of each sex in the first place.
fn nomis(places: [&str; 2]) -> String {
    let block = |sex| {
        let rows = (0..11).map(|band| {
            format!("Aged {} to {},{},{}\n", 35 + 5 * band, 39 + 5 * band, 5 * band + 5, 7 * band + 7)
        });
        format!(
            "Mortality statistics\nFrom Nomis\n\ncause of death,I20-I25 Ischaemic heart diseases\ngender,{sex}\ndate,2021\nmeasure,Deaths\n\nAge,{}\n{}Aged 90 and over,60,84\n\n",
            places.join(","),
            rows.collect::<String>()
        )
    };
    block("Male") + &block("Female")
}

#[test]
fn a_download_of_an_areas_deaths_replaces_the_estimate_until_the_area_changes() {
    let mut page = bradford();
    assert!(page.shows("The death rates of Bradford are estimated from national ones"));
    page.edit(Edit::View(View::Data)).unwrap();
    page.read(&[("nomis.csv", &nomis(["Bradford", "Leeds"]))]);
    page.press("Add them to the model of Bradford");
    assert!((deaths(&page) - 780.0).abs() < 0.01, "{}", deaths(&page));
    page.set(FIELD, "Rutland");
    assert!(page.runner.scenario().overrides.is_empty() && deaths(&page) < 100.0);
    page.set(FIELD, "");
    assert_eq!(page.runner.scenario().title(), "England");
}

#[test]
fn another_areas_deaths_cannot_be_added() {
    let mut page = bradford();
    page.edit(Edit::View(View::Data)).unwrap();
    page.set("Country or region", "Leeds");
    page.read(&[("nomis.csv", &nomis(["Leeds", "York"]))]);
    assert!(page.edit(Edit::AddImport).unwrap_err().contains("are for Leeds"));
}

#[test]
fn the_past_is_asked_of_the_published_study() {
    let mut page = bradford();
    page.edit(Edit::View(View::Analysis(Analysis::Explain))).unwrap();
    page.press("Ask it of England, 2000 to 2007");
    assert!(page.shows("from 2000 to 2007") && page.runner.scenario().area.is_none());
}

fn deciding() -> Page {
    let mut page = bradford();
    page.edit(Edit::Set(edit::Knob::Setting("years".to_owned()), "3".to_owned())).unwrap();
    page.edit(Edit::View(View::Analysis(Analysis::Decide))).unwrap();
    page
}

#[test]
fn one_click_spends_the_same_money_on_the_most_deprived() {
    let (mut page, aimed) = (deciding(), "Stop-smoking service (most deprived)");
    page.set("Budget a year, in GBP", "£500,000 a year");
    page.press("Compare for the most deprived Stop-smoking service");
    assert!(page.card(aimed).contains("in the stratum Q5"), "{}", page.card(aimed));
    let [all, deprived] = ["quit_service", aimed].map(|item| page.value("budget_cost", item));
    assert!((deprived / all - 1.0).abs() < 0.01);
    assert!(page.value("equity_effect", aimed) > page.value("equity_effect", "quit_service"));
    assert!(page.value("sii_change", aimed) < page.value("sii_change", "quit_service"));
    assert!(page.card(aimed).contains("no mix has both"));
    for budget in ["£500,000 a year", "£20 million a year"] {
        page.set("Budget a year, in GBP", budget);
        assert_eq!(page.value("in_best_mix", aimed) + page.value("in_best_mix", "quit_service"), 1.0);
    }
    // (75.07 ÷ 63.2) to the power of 10.95, and of 5.
    assert!(page.shows("counts 6.6 times as much"));
    page.set("Aversion to inequality", "5");
    assert!(page.shows("counts 2.4 times as much"));
}

#[test]
fn a_copy_of_a_service_has_its_draws() {
    let mut page = deciding();
    page.press("Copy Stop-smoking service");
    let csv = page.runner.scenario().run(Analysis::Decide, 20).unwrap().to_csv();
    let [first, copy] = ["quit_service", "Stop-smoking service (copy)"].map(|item| {
        let row = csv.lines().find_map(|line| line.strip_prefix(&format!("net_cost,{item},,,,,"))).unwrap();
        row.split(',').take(3).map(|number| number.parse::<f64>().unwrap()).collect::<Vec<_>>()
    });
    assert!(first.iter().zip(&copy).all(|(a, b)| (a / b - 1.0).abs() < 1e-6), "{first:?} {copy:?}");
}

#[test]
fn a_part_is_aimed_at_some_strata_with_a_take_up_of_their_own() {
    let mut page = deciding();
    let entries = [
        ("Name of the policy", "Clinic"),
        ("Amount", "-5"),
        ("Stratum", "Q4 and Q5"),
        ("Offered each year", "10%"),
        ("Take-up", "50%"),
        ("Cost of each offer", "1"),
    ];
    page.submit("Add the policy", &entries).unwrap();
    assert!(page.card("Clinic").contains("in the strata Q4 and Q5"), "{}", page.card("Clinic"));
    let take_up =
        |page: &Page| page.value("people_started", "Clinic") / page.value("people_offered", "Clinic");
    assert!((take_up(&page) - 0.5).abs() < 1e-9);
    page.press("Open Clinic");
    for (q4, q5) in [("20%", "21%"), ("80%", "81%")] {
        page.submit("Save", &[("Take-up in Q4", q4), ("Take-up in Q5", q5)]).unwrap();
        let least = q4.trim_end_matches('%').parse::<f64>().unwrap() / 100.0;
        assert!((least + 0.001..least + 0.009).contains(&take_up(&page)), "{}", take_up(&page));
    }
    page.submit("Save", &[("Take-up", "40%")]).unwrap();
    assert!((take_up(&page) - 0.4).abs() < 1e-9);
}
