//! Titles against their own tables, in seeded random models with rises, harms and ties.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::results;
use crate::params::Name;
use crate::report::panels::Panel;
use crate::report::table::{Cell, Rank};
use crate::scenario::{Plan, Scenario};
use crate::study::{Analysis, Measure};

/// Its numbers come from short lists, so that many are level.
fn model(random: &mut Xoshiro256PlusPlus) -> Scenario {
    let mut pick = |choices: &[f64]| choices[random.random_range(0..choices.len())];
    let mut table = String::from("parameter,item,period,sex,age,value,se\n");
    for cell in ["male,55-64", "male,65-74", "female,55-64", "female,65-74"] {
        table += &format!("population,,,{cell},100000,\ndeaths,,start,{cell},400,\n");
        table += &format!("deaths,,end,{cell},{},\n", pick(&[200.0, 500.0]));
        for factor in ["fog", "noise"] {
            table += &format!("prevalence,{factor},start,{cell},0.3,\n");
            table += &format!("prevalence,{factor},end,{cell},{},\n", pick(&[0.1, 0.3, 0.5]));
        }
    }
    table += "relative_risk,,,,,2,0.1\n";
    let mut plan = |name: &str| Plan {
        name: name.to_owned(),
        shifts: ["fog", "noise"].map(|factor| (Name::new(factor), pick(&[-0.5, 0.5]))).into(),
        ..Plan::default()
    };
    let mut scenario =
        Scenario { plan: plan(""), compared: vec![plan("Alpha"), plan("Beta")], ..Scenario::default() };
    scenario.add_table("", table.as_bytes()).unwrap();
    scenario
}

/// Checks that a title names the lines that lead in a column, and no others. Says if they did harm, and were level.
fn check(panel: &Panel, heading: &str) -> [bool; 2] {
    let column = panel.table.header.iter().position(|own| own.starts_with(heading)).unwrap() - 1;
    let value =
        |cell: &Cell| if let Cell::Estimate(estimate) = cell { estimate.value } else { panic!("{cell:?}") };
    let lines = panel.table.lines.iter().filter(|line| line.rank == Rank::Item);
    let lines: Vec<_> = lines.map(|line| (&line.label, value(&line.cells[column]))).collect();
    let (title, is_harm) = (panel.title.to_lowercase(), panel.title.contains("harm"));
    let sign = if is_harm { -1.0 } else { 1.0 };
    let front = lines.iter().map(|line| sign * line.1).fold(0.0, f64::max);
    let leads = |value: f64| front > 0.0 && sign * value > front * (1.0 - 1e-10);
    let words: Vec<_> = title.split([' ', ',', '“', '”']).collect();
    for (label, value) in &lines {
        assert_eq!(
            words.contains(&label.to_lowercase().as_str()),
            leads(*value),
            "{}: {lines:?}",
            panel.title
        );
    }
    // Of scenarios, the best is named. Of anything else, the longest bar.
    let opposite = lines.iter().map(|line| -sign * line.1).fold(0.0, f64::max);
    let is_rightly_signed = if panel.id == "comparison" {
        !is_harm || opposite == 0.0
    } else {
        opposite <= front * (1.0 + 1e-10)
    };
    assert!(is_rightly_signed && (front > 0.0 || opposite == 0.0), "{}: {lines:?}", panel.title);
    [is_harm, lines.iter().filter(|line| leads(line.1)).count() > 1]
}

#[test]
fn titles_agree_with_their_tables() {
    let (mut random, mut met) = (Xoshiro256PlusPlus::seed_from_u64(20), Vec::new());
    for _ in 0..150 {
        let scenario = model(&mut random);
        for (analysis, whole) in [(Analysis::Explain, "Explained"), (Analysis::WhatIf, "All together")] {
            for panel in results(&scenario, analysis).panels() {
                met.extend(match panel.id.as_str() {
                    "by-sex" | "by-age" => Some(check(&panel, whole)),
                    "contributions" | "options" | "comparison" => Some(check(&panel, "Deaths prevented")),
                    _ => None,
                });
            }
        }
    }
    for kind in [[false, false], [false, true], [true, false], [true, true]] {
        assert!(met.iter().filter(|own| **own == kind).count() > 10, "{kind:?}");
    }
}

#[test]
fn findings_have_the_sign_of_their_figures_and_no_minus() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(21);
    for _ in 0..150 {
        let scenario = model(&mut random);
        let [past, imagined] =
            [Analysis::Explain, Analysis::WhatIf].map(|analysis| results(&scenario, analysis));
        let fall = past.get(&Measure::Fall.total()).unwrap().value;
        assert_eq!(past.finding().points[0].contains(" more coronary"), fall < 0.0);
        let deaths = imagined.get(&Measure::DppCombined.total()).unwrap().value;
        assert_eq!(imagined.finding().title.contains("do harm"), deaths < -1e-9);
        for finding in [past.finding(), imagined.finding()] {
            let words = finding.title + &finding.points.concat();
            assert!(!words.contains('−'), "{words}");
        }
    }
}

/// The numbers in a text that count deaths.
fn counts_of_deaths(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split(' ').collect();
    let is_count = |word: &str| word.chars().all(|c| c.is_ascii_digit() || ",.".contains(c));
    let counted = words.windows(2).filter(|pair| {
        is_count(pair[0]) && ["deaths", "more", "fewer"].iter().any(|noun| pair[1].starts_with(noun))
    });
    counted.map(|pair| pair[0].to_owned()).collect()
}

#[test]
fn every_count_in_a_sentence_is_in_a_table() {
    let (mut random, mut checked) = (Xoshiro256PlusPlus::seed_from_u64(22), 0);
    for _ in 0..60 {
        let scenario = model(&mut random);
        for results in [Analysis::Explain, Analysis::WhatIf].map(|analysis| results(&scenario, analysis)) {
            let (finding, panels) = (results.finding(), results.panels());
            let cells = panels.iter().flat_map(|panel| &panel.table.lines).flat_map(|line| &line.cells);
            let estimates = cells.filter(|cell| matches!(cell, Cell::Estimate(_))).map(Cell::text);
            let tables = estimates.collect::<Vec<_>>().join(" ");
            let shown: Vec<_> = tables.split([' ', '(', ')', '−']).collect();
            let titles = panels.iter().map(|panel| &panel.title).chain([&finding.title]);
            for sentence in titles.chain(&finding.points) {
                for count in counts_of_deaths(sentence) {
                    assert!(shown.contains(&count.as_str()), "{sentence}: {tables}");
                    checked += 1;
                }
            }
        }
    }
    assert!(checked > 200, "{checked}");
}
