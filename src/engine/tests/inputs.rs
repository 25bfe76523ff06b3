//! Changing inputs, by cell, by block and by table.

use super::page::Page;
use crate::engine::apply::{input_id, listed};
use crate::engine::edit::Knob;
use crate::engine::*;
use crate::params::{Basis, Family, Row, write_rows};
use crate::scenario::Scenario;

fn inputs_of(preset: &str) -> Page {
    let mut page = Page::new(Scenario::from_preset(preset).unwrap(), Analysis::Explain);
    page.edit(Edit::View(View::Inputs)).unwrap();
    page
}

fn rows(page: &Page, label: &str) -> Vec<Row> {
    let scenario = page.runner.scenario();
    let all = listed(scenario, &scenario.inputs(Family::Impact).0.unwrap(), Family::Impact).unwrap();
    all.into_iter().map(|(row, _)| row).filter(|row| row.label().starts_with(label)).collect()
}

fn values(page: &Page, label: &str) -> Vec<f64> {
    rows(page, label).iter().map(|row| row.value).collect()
}

fn upload(page: &mut Page, table: &str) -> Result<String, String> {
    let files = [("mine.csv".to_owned(), table.as_bytes().to_vec())];
    let errand = Errand::ReadTables(page.analysis(), None);
    match run_errand(&mut page.runner, errand, &files) {
        Ok(Reply::Tables(tables)) => page.edit(Edit::AddTables(tables)),
        other => Err(other.unwrap_err().to_string()),
    }
}

fn with_error(page: &Page) -> Row {
    rows(page, "Mean level (end)").into_iter().find(|row| row.spread.se.is_some()).unwrap()
}

#[test]
fn a_pasted_block_fills_its_grid_from_the_cell_that_it_is_pasted_into() {
    let mut page = inputs_of("us-2000-2019");
    let (before, corner) = (values(&page, "Population (end)"), "Value of Population (end) · Men 75-84");
    page.set(corner, "7,000,000\t9000000\r\n\t4100000\r\n");
    let mut expected = before.clone();
    [expected[5], expected[12], expected[13]] = [7e6, 9e6, 4.1e6];
    assert_eq!(values(&page, "Population (end)"), expected);
    page.press("Reset Population (end) · Women 75-84");
    expected[12] = before[12];
    assert_eq!(values(&page, "Population (end)"), expected);
    let id = input_id(&rows(&page, "Population (end) · Men 75-84")[0]);
    for (block, why) in [("1e6\n1e6\n1e6", "row 3, column 1"), ("Men\tWomen\n1e6\t1e6", "row 1, column 1")] {
        assert!(page.edit(Edit::Set(Knob::Input(id.clone()), block.to_owned())).unwrap_err().contains(why));
    }
    assert_eq!(values(&page, "Population (end)"), expected);
}

#[test]
fn every_input_is_in_one_section() {
    for (preset, family) in [("england-2000-2007", Family::Impact), ("us-2019", Family::Markov)] {
        let scenario = Scenario::from_preset(preset).unwrap();
        let inputs = scenario.inputs(family).0.unwrap();
        let (all, mut seen) =
            (listed(&scenario, &inputs, family).unwrap(), std::collections::BTreeSet::new());
        for stratum in inputs.cells.strata().iter().map(ToString::to_string).chain([String::new()]) {
            for section in crate::engine::input_section::InputSection::ALL {
                for grid in (Query { section, stratum: stratum.clone(), ..Query::default() })
                    .grids(all.clone(), &inputs)
                {
                    let cells = grid
                        .ages()
                        .into_iter()
                        .flat_map(|age| grid.columns().into_iter().map(move |column| (age, column)));
                    seen.extend(
                        cells.filter_map(|(age, column)| Some(input_id(&grid.at(age, &column)?.0).0)),
                    );
                }
            }
        }
        assert_eq!(seen.len(), all.len());
    }
}

#[test]
fn resetting_one_cell_of_a_total_leaves_the_others() {
    let mut page = inputs_of("us-2000-2019");
    let before = values(&page, "Population (end)");
    upload(
        &mut page,
        &format!("parameter,period,value\npopulation,end,{}", 2.0 * before.iter().sum::<f64>()),
    )
    .unwrap();
    page.press("Reset Population (end) · Men 25-34");
    let times: Vec<_> =
        values(&page, "Population (end)").iter().zip(&before).map(|(now, was)| (now / was).round()).collect();
    assert_eq!(times, [&[1.0][..], &[2.0; 13]].concat());
}

#[test]
fn a_table_is_checked_against_every_analysis() {
    let mut page = Page::new(Scenario::from_preset("us-2000-2019").unwrap(), Analysis::Project);
    let refusal = upload(&mut page, "parameter,item,treatment,value\nuptake,post_mi,statn,0.9").unwrap_err();
    assert!(refusal.contains("statn"), "{refusal}");
    page.edit(Edit::View(View::Analysis(Analysis::Explain))).unwrap();
    assert!(upload(&mut page, "parameter,item,value\nchd_beta,spb,0.02").unwrap_err().contains("spb"));
    assert!(page.runner.scenario().overrides.is_empty());
}

#[test]
fn a_value_changed_in_a_template_is_the_users_and_limits_added_there_act() {
    let mut page = inputs_of("us-2000-2019");
    let mut row = with_error(&page);
    assert!(row.source.contains("NHANES"));
    row.value *= 1.01;
    row.spread.limits = Some((row.value * 0.9, row.value * 1.1));
    upload(&mut page, &write_rows([&row])).unwrap();
    let found = &rows(&page, &row.label())[0];
    assert_eq!((found.basis, &*found.source), (Basis::User, "Changed in mine.csv"));
    assert_eq!((found.spread.limits, found.spread.se), (row.spread.limits, None));

    let mut page = inputs_of("us-2000-2019");
    let mut row = with_error(&page);
    row.spread.se = row.spread.se.map(|se| 2.0 * se);
    upload(&mut page, &write_rows([&row])).unwrap();
    assert!(rows(&page, &row.label())[0].source.ends_with("its uncertainty was changed in mine.csv"));
}

#[test]
fn a_form_keeps_the_source_with_the_value_and_takes_limits_or_a_source_alone() {
    let mut page = inputs_of("us-2000-2019");
    let old = with_error(&page);
    page.press("Risk factors");
    let mut saved = |entries: &[(&str, &str)]| {
        page.press(&format!("Edit {}", old.label()));
        page.submit("Save", entries).unwrap();
        rows(&page, &old.label()).remove(0)
    };
    let cited = saved(&[("Source", "Our survey")]);
    assert_eq!((cited.value, cited.spread, &*cited.source), (old.value, old.spread, "Our survey"));
    let [low, high] = [0.9, 1.1].map(|times| old.value * times);
    let widened = saved(&[("Low", &low.to_string()), ("High", &high.to_string())]);
    assert_eq!((widened.spread.limits, widened.spread.se), (Some((low, high)), None));
    assert_eq!(
        (widened.basis, &*widened.source),
        (old.basis, "Our survey; its uncertainty was entered on the page")
    );
    let moved = saved(&[("Value", &(old.value * 1.2).to_string()), ("Low", ""), ("High", "")]);
    assert_eq!((moved.basis, &*moved.source), (Basis::User, "Entered on the page"));
}

#[test]
fn a_removal_that_arrives_twice_takes_one_thing() {
    let mut page = inputs_of("us-2000-2019");
    page.set("Value of Population (end) · Men 25-34", "20000000");
    page.set("Value of Population (end) · Men 35-44", "20000000");
    let mark = crate::engine::apply::layer_mark(&page.runner.scenario().overrides[0]);
    for _ in 0..2 {
        page.edit(Edit::Withdraw(crate::engine::edit::Withdrawal::Layer(mark))).unwrap();
    }
    assert_eq!(page.runner.scenario().overrides.len(), 1);
}

#[test]
fn sums_are_taken_as_people_write_them_and_quoted_whole() {
    let mut page = Page::new(Scenario::from_preset("us-2019").unwrap(), Analysis::Decide);
    page.set("What a QALY is worth, in USD", "$125,000");
    page.set("Dose of less salt", "0.25");
    assert!(page.shows("At $125,000 a QALY") && page.shows("words: \"0.25\""));
    for sum in ["2 million", "$2,000,000", "2M", "USD 2 000 000", "£2m"] {
        page.set("Budget", sum);
        assert!(page.shows("A budget of $2 million in all from 2019 to 2028"), "{sum}");
        page.set("Budget", "none");
    }
    page.set("Dose of tobacco tax", "50%");
    assert!(page.shows("words: \"50\""));
    page.set("Who is followed", "closed");
    assert!(page.shows("This is a closed cohort"));
}

#[test]
fn an_uncertainty_that_could_not_act_is_refused() {
    let mut page = inputs_of("us-2000-2019");
    for (section, label) in [("People", "Population (end)"), ("Care", "Patients")] {
        page.press(section);
        page.press(&format!("Edit {}", rows(&page, label)[0].label()));
        assert!(page.submit("Save", &[("Standard error", "100")]).is_err(), "{label}");
    }
}

#[test]
fn another_period_keeps_all_the_work_but_that_about_the_old_start_year() {
    let mut page = inputs_of("us-2000-2019");
    page.set("Value of Population (start) · Men 25-34", "20000000");
    page.set("Value of Population (end) · Men 25-34", "21000000");
    page.edit(Edit::Set(Knob::Setting("years".to_owned()), "20".to_owned())).unwrap();
    assert!(page.edit(Edit::Set(Knob::Period, "us-2011-2019".to_owned())).unwrap().contains("earlier work"));
    let start = |page: &Page| values(page, "Population (start)");
    assert_eq!(start(&page), start(&inputs_of("us-2011-2019")));
    assert_eq!(
        (values(&page, "Population (end)")[0], page.runner.scenario().settings.years),
        (21e6, Some(20))
    );
}
