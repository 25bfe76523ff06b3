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
