//! A scenario in words: whom and when it is about, and what it changes.

use super::format::{about, plain, quoted, quoted_sum, within_sentence};
use crate::params::{AgeBand, Family, Name, Period, Scope};
use crate::scenario::Plan;
use crate::study::{Outline, Pace, Study};

pub fn years(study: &Study) -> [String; 2] {
    [(Period::Start, "the start year"), (Period::End, "the end year")].map(|(period, unknown)| {
        study.inputs.year(period).map_or(unknown.to_owned(), |year| year.to_string())
    })
}

pub fn span(first: i32, years: usize) -> String {
    if years == 1 { format!("in {first}") } else { format!("from {first} to {}", first + years as i32 - 1) }
}

pub fn ages(bands: &[AgeBand]) -> String {
    match bands {
        [] => "all ages".to_owned(),
        [first, ..] if bands[bands.len() - 1].last == AgeBand::OPEN => {
            format!("ages {} and over", first.first)
        }
        [first, ..] => format!("ages {} to {}", first.first, bands[bands.len() - 1].last),
    }
}

/// "from 2000 to 2019".
pub fn when(study: &Study) -> String {
    let [start, end] = years(study);
    match study.outline() {
        Outline::Explain(_) => format!("from {start} to {end}"),
        Outline::WhatIf(_) => format!("in {end}"),
        Outline::Project(model) => span(model.first_year, model.years),
        Outline::Decide(model) => span(model.first_year, model.years),
    }
}

/// The place, the ages and the years.
pub fn setting(study: &Study) -> String {
    super::format::capitalised(&format!(
        "{}, {}, {}{}",
        study.scenario.title(),
        ages(&study.inputs.cells.ages()),
        when(study),
        closed_cohort(study).map_or("", |_| ", in a closed cohort")
    ))
}

pub fn currency(study: &Study) -> &str {
    study
        .scenario
        .other_currency()
        .filter(|_| study.unconverted_currency().is_none())
        .unwrap_or(study.scenario.money().code)
}

/// A sum for a sentence.
pub fn money(study: &Study, sum: f64) -> String {
    let size = if sum == 0.0 { "0".to_owned() } else { about(sum.abs()) };
    format!("{}{}", if sum < 0.0 { "−" } else { "" }, priced(study, size))
}

/// The money, and the year of its prices.
pub fn prices(study: &Study) -> String {
    format!(
        "{} of {}",
        currency(study),
        study.scenario.economy().map_or("2019", |economy| economy.price_year)
    )
}

/// A threshold or a budget, as it was given.
pub fn given_money(study: &Study, sum: f64) -> String {
    priced(study, quoted_sum(sum))
}

/// Said wherever it shapes a result.
pub fn closed_cohort(study: &Study) -> Option<&'static str> {
    (study.analysis.family() == Family::Markov && study.scenario.settings.is_closed_cohort())
        .then_some("This is a closed cohort, which nobody new enters")
}

/// Said wherever policies start after the year of the data.
pub fn run_up(base_year: i32, first_year: i32) -> Option<String> {
    const PANDEMIC: i32 = 2020;
    let pandemic =
        if base_year < PANDEMIC && first_year > PANDEMIC { ", and leave out COVID-19" } else { "" };
    (first_year > base_year).then(|| {
        format!("Policies start in {first_year}. The data are for {base_year}, so the years since are projected{pandemic}.")
    })
}

/// Said beside every result for an area.
pub fn estimated_area(study: &Study) -> Option<String> {
    let scenario = &study.scenario;
    let has_own = scenario.overrides.iter().any(|layer| scenario.are_area_deaths(layer));
    let which = if has_own { "Apart from the coronary deaths that you gave, the" } else { "The" };
    scenario
        .area
        .map(|area| format!("{which} death rates of {} are estimated from national ones.", area.name))
}

pub fn priced(study: &Study, size: String) -> String {
    // Pence come in pairs.
    let size =
        if size.rsplit_once('.').is_some_and(|(_, pence)| pence.len() == 1) { size + "0" } else { size };
    match currency(study) {
        "USD" => format!("${size}"),
        "GBP" | "£" => format!("£{size}"),
        other => format!("{size} {other}"),
    }
}

pub fn level(factor: &Name, is_share: bool, level: f64) -> String {
    if is_share {
        format!("{:.1}%", level * 100.0)
    } else {
        format!("{} {}", plain(level), factor.unit().unwrap_or_default()).trim().to_owned()
    }
}

pub fn trend(Pace { chd, stroke, fade }: Pace) -> String {
    let change = |yearly: f64| match yearly {
        0.0 => "stay level".to_owned(),
        _ => {
            let size = yearly.abs() * 100.0;
            let size = if quoted(size).len() <= 4 { quoted(size) } else { format!("{size:.1}") };
            format!("{} by {size}% a year", if yearly < 0.0 { "fall" } else { "rise" })
        }
    };
    let strokes =
        if stroke == 0.0 { String::new() } else { format!(" and stroke death rates {}", change(stroke)) };
    let fading = if fade > 0.0 {
        format!(", a pace that slows by {}% a year", quoted(fade * 100.0))
    } else {
        String::new()
    };
    format!("Coronary death rates {}{strokes}{fading}", change(chd))
}

/// One part of a what-if scenario.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Aim {
    Benchmark,
    LevelUp,
    Uptake { group: Name, treatment: Name },
    Shift(Name),
    Targets,
    Whom,
}

/// How far a plan moves a risk factor: "2 mmHg lower".
pub fn shift(plan: &Plan, factor: &Name, is_share: bool) -> String {
    let shift = plan.shift(factor).unwrap_or(0.0);
    let size = quoted(shift.abs() * if is_share { 100.0 } else { 1.0 });
    let (gap, unit) = match (is_share, plan.in_points.contains(factor)) {
        (false, _) => factor.unit().map_or(("", ""), |unit| (" ", unit)),
        (true, true) => (" ", if size == "1" { "percentage point" } else { "percentage points" }),
        (true, false) => ("", "% (relative)"),
    };
    format!("{size}{gap}{unit} {}", if shift < 0.0 { "lower" } else { "higher" })
}

/// Each part of a plan, in words.
pub fn aims(plan: &Plan, study: &Study) -> Vec<(Aim, String)> {
    let Outline::WhatIf(outline) = study.outline() else { return Vec::new() };
    let (percent, mut aims) = (|share: f64| quoted(share * 100.0) + "%", Vec::new());
    aims.extend(plan.benchmark.map(|share| {
        (
            Aim::Benchmark,
            format!("Every treatment reaches {} of those for whom it is indicated", percent(share)),
        )
    }));
    aims.extend(plan.level_up.then(|| {
        (
            Aim::LevelUp,
            "Everyone has the uptakes and levels of the least deprived, where those are better".to_owned(),
        )
    }));
    for (group, treatment, uptake) in &plan.uptakes {
        aims.push((
            Aim::Uptake { group: group.clone(), treatment: treatment.clone() },
            format!("{} ({}) at {}", treatment.label(), within_sentence(&group.label()), percent(*uptake)),
        ));
    }
    for (name, _) in &plan.shifts {
        let Some(factor) = outline.factors.iter().find(|factor| factor.name == *name) else { continue };
        let [before, after] = [factor.today, factor.aimed].map(|mean| level(name, factor.is_binary, mean));
        let levels =
            if *plan == study.scenario.plan { format!(", from {before} to {after}") } else { String::new() };
        aims.push((
            Aim::Shift(name.clone()),
            format!("{} {}{levels}", name.label(), shift(plan, name, factor.is_binary)),
        ));
    }
    let has_targets = study.inputs.has_targets();
    aims.extend(
        (has_targets && !plan.ignores_targets).then(|| (Aim::Targets, "The targets in the table".to_owned())),
    );
    aims.extend((plan.scope != Scope::ALL).then(|| (Aim::Whom, format!("Only for {}", plan.scope))));
    aims
}
