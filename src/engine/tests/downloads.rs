use super::page::{Page, value};
use crate::engine::block::Export;
use crate::engine::edit::ImportKnob;
use crate::engine::*;
use crate::params::Sex;
use crate::places::Country;
use crate::scenario::{Own, Preset, Scenario};

const START: &str = "Start this population's model";

/// Five-year bands from birth. Rates fall by 3% a year.
fn deaths(code: &str, years: [i32; 2]) -> String {
    let (country, mut text) =
        (Country::named(code).unwrap(), "Country,Year,Sex,Age,CHD deaths,Population\n".to_owned());
    for (year, sex, age) in years.into_iter().flat_map(|year| {
        Sex::BOTH.into_iter().flat_map(move |sex| (0..85).step_by(5).map(move |age| (year, sex, age)))
    }) {
        let people = 5.0
            * country.people(sex, age, year)
            * (1.0 + f64::from((year - 2010) * (age as i32 % 10)) / 1000.0);
        let deaths = 0.2 * people * country.death_rate(sex, age, 2010) * 0.97_f64.powi(year - 2010);
        text += &format!("{code},{year},{},{age}-{},{deaths:.0},{people:.0}\n", sex.name(), age + 4);
    }
    text
}

fn pressure(country: &str, end: u32) -> String {
    format!("Country,Year,Mean SBP\n{country},2000,136\n{country},2020,{end}")
}

fn blank_page() -> Page {
    let mut page = Page::new(Scenario::from_preset("us-2000-2019").unwrap(), Analysis::Explain);
    page.edit(Edit::View(View::Data)).unwrap();
    page
}

fn poland() -> Page {
    let mut page = blank_page();
    page.read(&[("deaths.csv", &deaths("POL", [2000, 2020])), ("pressure.csv", &pressure("Poland", 131))]);
    page.submit(START, &[]).unwrap();
    page.edit(Edit::View(View::Data)).unwrap();
    page
}

fn explained(page: &Page, measure: &str) -> f64 {
    value(&page.runner.scenario().run(Analysis::Explain, 0).unwrap(), measure, "")
}

fn warnings(page: &Page) -> String {
    page.runner.scenario().run(Analysis::Explain, 0).unwrap().caveats(true).join("\n")
}

#[test]
fn the_page_and_the_command_line_make_one_model_of_a_file() {
    let files = [deaths("POL", [2000, 2020]), pressure("Poland", 131)]
        .map(|text| (text.len().to_string(), text.into_bytes()));
    let table = crate::import::download::import(&files, &Default::default()).unwrap().table;
    let mut piped = Scenario {
        own: Some(Own::new(String::new(), Preset::named("us-2000-2019").unwrap())),
        ..Scenario::default()
    };
    piped.add_table("piped", table.as_bytes()).unwrap();
    let (page, piped) = (poland(), piped.run(Analysis::Explain, 0).unwrap());
    for measure in ["fall", "risk_factor_dpp"] {
        assert!(explained(&page, measure) > 1000.0);
        assert_eq!(explained(&page, measure), value(&piped, measure, ""));
    }
}

#[test]
fn ages_that_are_left_out_are_named_beside_the_result() {
    let (mut page, text) = (blank_page(), deaths("POL", [2000, 2020]));
    page.read(&[("deaths.csv", &text)]);
    page.set("Regroup to these ages (blank for the files' own)", "45-64, 65-74");
    page.read(&[("deaths.csv", &text)]);
    page.submit(START, &[]).unwrap();
    assert!(warnings(&page).contains("Deaths at ages 0-44, 75-84 are left out"), "{}", warnings(&page));
}

#[test]
fn another_places_numbers_need_the_users_word_or_a_model_of_their_own() {
    let mut page = blank_page();
    page.read(&[("deaths.csv", &deaths("POL", [2000, 2020])), ("pressure.csv", &pressure("Finland", 131))]);
    assert!(page.shows("Pressure.csv is about Finland") || page.shows("pressure.csv is about Finland"));
    assert!(
        !page.shows(START)
            && page.edit(Edit::Submit(Purpose::StartFromImport, FormValues::default())).is_err()
    );
    page.press("They are right: go on");
    page.submit(START, &[]).unwrap();
    assert!(page.runner.scenario().title() == "Poland" && warnings(&page).contains("is about Finland"));

    page = poland();
    page.read(&[("other.csv", &deaths("FIN", [2000, 2020]))]);
    assert!(
        !page.shows("Add them to") && page.edit(Edit::AddImport).unwrap_err().contains("are for Finland")
    );
    page.set("Country or region", "Sweden");
    assert!(page.submit(START, &[]).unwrap_err().contains("being read again"));
}

#[test]
fn deaths_for_other_years_set_aside_the_old_years_levels_until_they_are_removed() {
    let (mut page, later) = (poland(), deaths("POL", [2005, 2015]));
    let before = explained(&page, "risk_factor_dpp");
    page.read(&[("later.csv", &later)]);
    page.press("Add them to the model of Poland");
    assert_eq!(explained(&page, "risk_factor_dpp"), 0.0);
    assert!(
        warnings(&page).contains("the numbers for 2000 in deaths.csv, pressure.csv are not used"),
        "{}",
        warnings(&page)
    );
    page.press("Remove later.csv");
    assert_eq!(explained(&page, "risk_factor_dpp"), before);
}

#[test]
fn a_file_is_replaced_or_removed_alone_and_takes_its_caveats_with_it() {
    let mut page = poland();
    let (fall, before) = (explained(&page, "fall"), explained(&page, "risk_factor_dpp"));
    page.read(&[("pressure.csv", &pressure("Poland", 126))]);
    page.press("Add them to the model of Poland");
    assert!(
        page.runner.scenario().overrides.len() == 2 && explained(&page, "risk_factor_dpp") > 1.5 * before
    );
    page.read(&[("unnamed.csv", &deaths("POL", [2000, 2020]).replace("CHD ", ""))]);
    page.press("Add them to the model of Poland");
    let stored = Scenario::from_file(page.runner.scenario().to_file().as_bytes()).unwrap();
    assert_eq!(stored.to_file(), page.runner.scenario().to_file());
    assert!(
        stored.run(Analysis::Explain, 0).unwrap().caveats(true).concat().contains("does not name its cause")
    );
    page.press("Remove unnamed.csv");
    page.press("Remove pressure.csv");
    assert!(explained(&page, "fall") == fall && !warnings(&page).contains("does not name its cause"));
}

#[test]
fn the_template_lists_only_what_is_missing_and_reads_back() {
    let mut page = poland();
    let export = Export::Template { is_workbook: false, is_missing_only: true };
    let Ok(Reply::File { bytes, .. }) = run_errand(
        &mut page.runner,
        Errand::Export(ExportOrder { export, analysis: None, address: String::new(), intervals: Vec::new() }),
        &[],
    ) else {
        panic!("no file")
    };
    let template = String::from_utf8(bytes).unwrap();
    assert!(
        template.lines().count() < 130 && !template.contains("Systolic") && !template.contains("Population"),
        "{template}"
    );
    assert!(template.contains("\"Mean level: Total cholesterol, in 2000: Men\",mmol/L,,"), "{template}");
    let filled = |line: &str| {
        let given = [
            ("patients,post_mi", "200000"),
            ("case_fatality,post_mi", "0.05"),
            ("uptake,post_mi", if line.contains(",end,") { "50%" } else { "0.1" }),
        ];
        given.into_iter().find(|(keys, _)| line.contains(keys)).map_or(line.to_owned(), |(keys, value)| {
            line.replace(&format!(",,,,{keys}"), &format!("{value},,,,{keys}"))
        })
    };
    let mut scenario = page.runner.scenario().clone();
    scenario
        .add_table("missing.csv", template.lines().map(filled).collect::<Vec<_>>().join("\n").as_bytes())
        .unwrap();
    let dpp = value(&scenario.run(Analysis::Explain, 0).unwrap(), "treatment_dpp", "");
    assert!(dpp > 100.0 && dpp < 200_000.0 * 0.05 * 0.4, "{dpp}");
}

#[test]
fn a_mended_file_with_fewer_ages_takes_the_others_out_of_the_model() {
    let (mut page, mut fresh) = (poland(), blank_page());
    let mended: String = deaths("POL", [2000, 2020])
        .lines()
        .filter(|line| !line.contains(",80-84,"))
        .map(|line| format!("{line}\n"))
        .collect();
    page.read(&[("deaths.csv", &mended)]);
    page.edit(Edit::AddImport).unwrap();
    fresh.read(&[("deaths.csv", &mended), ("pressure.csv", &pressure("Poland", 131))]);
    fresh.submit(START, &[]).unwrap();
    assert_eq!(explained(&page, "fall"), explained(&fresh, "fall"));
}

#[test]
fn deaths_from_another_source_take_the_place_of_all_the_years() {
    let years =
        |first: [i32; 2], second| deaths("POL", first) + deaths("POL", second).split_once('\n').unwrap().1;
    let mut page = blank_page();
    page.read(&[("estimated.csv", &years([2000, 2005], [2010, 2015]))]);
    page.submit(START, &[]).unwrap();
    page.edit(Edit::View(View::Data)).unwrap();
    let past = |page: &Page| {
        let inputs = page.runner.scenario().inputs(crate::params::Family::Impact).0.unwrap();
        inputs.series_of(crate::params::Parameter::YearlyDeaths).count()
    };
    assert_eq!(past(&page), 2);
    page.read(&[("registered.csv", &deaths("POL", [2000, 2015]))]);
    page.press("Add them to the model of Poland");
    assert_eq!(past(&page), 0);
    assert!(warnings(&page).contains("Two sources make no trend"), "{}", warnings(&page));

    // Later years alone leave the start year without deaths, and so the projection without a trend.
    let mut page = poland();
    page.read(&[("later.csv", &deaths("POL", [2021, 2022]))]);
    page.edit(Edit::Set(Knob::Import(ImportKnob::Start), String::new())).unwrap();
    page.edit(Edit::Set(Knob::Import(ImportKnob::End), "2022".to_owned())).unwrap();
    page.read(&[("later.csv", &deaths("POL", [2021, 2022]))]);
    page.press("Add them to the model of Poland");
    let results = page.runner.scenario().run(Analysis::Project, 0).unwrap();
    assert!(!results.study.goal.as_ref().unwrap().has_trend);
}

#[test]
fn strokes_are_of_the_models_place_though_none_is_typed() {
    let with_causes = |code| {
        let lines = deaths(code, [2000, 2020]);
        let both = |line: &str| format!("{line},Ischaemic heart disease\n{line},Stroke\n");
        lines.lines().skip(1).map(both).collect::<String>()
    };
    let file =
        format!("Country,Year,Sex,Age,Deaths,Population,Cause\n{}{}", with_causes("POL"), with_causes("CZE"));
    let mut page = poland();
    page.read(&[("both.csv", &file)]);
    page.press("Add them to the model of Poland");
    let results = page.runner.scenario().run(Analysis::Project, 0).unwrap();
    assert!(!results.finding().title.contains("strokes"), "{}", results.finding().title);
}

#[test]
fn two_countries_rates_are_standardised_to_the_same_ages() {
    let standard = |code| {
        let mut page = blank_page();
        page.read(&[("deaths.csv", &deaths(code, [2000, 2020]))]);
        page.submit(START, &[]).unwrap();
        let inputs = page.runner.scenario().inputs(crate::params::Family::Impact).0.unwrap();
        crate::params::strata::standard_weights(&inputs).unwrap()
    };
    assert_eq!(standard("POL"), standard("IND"));
}
