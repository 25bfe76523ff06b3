//! The panels that join the observed years to the forecast: of coronary deaths, and of early death against a target.

use std::collections::BTreeSet;

use super::panel::{Panel, Section};
use crate::params::Parameter;
use crate::report::chart::{Chart, Curve, Plot, Point, Style};
use crate::report::format::{number, percent};
use crate::report::table::{Cell, Table};
use crate::report::target;
use crate::study::Measure::{self, *};
use crate::study::{Outline, Results, Scale, Subject, by_year};

/// A name, and what it has in each of its years.
struct YearLine(String, Style, Vec<(i32, Cell)>);

impl YearLine {
    fn of(results: &Results, (name, style): (&str, Style), measure: Measure, subject: &Subject) -> Self {
        let own = results.figures().filter(|(_, own)| **own == measure.total().about(subject).year(own.year));
        let mut years: Vec<_> =
            own.filter_map(|(index, own)| Some((own.year?, Cell::Estimate(results.at(index))))).collect();
        years.sort_by_key(|(year, _)| *year);
        Self(name.to_owned(), style, years)
    }

    fn curve(&self) -> Curve {
        let Self(name, style, years) = self;
        let point = |(year, cell): &(i32, Cell)| match *cell {
            Cell::Estimate(estimate) if *style == Style::Trend => {
                Some(Point::of(f64::from(*year), estimate, name))
            }
            Cell::Estimate(crate::study::Estimate { value, scale, .. }) | Cell::Scaled(value, scale) => {
                Some(Point {
                    x: f64::from(*year),
                    y: value,
                    text: format!("{name}, {year}: {}", number(value, scale)),
                    ..Point::default()
                })
            }
            _ => None,
        };
        Curve { name: name.clone(), style: *style, points: years.iter().filter_map(point).collect() }
    }
}

fn charted(id: &str, [title, subtitle]: [String; 2], mut tracks: Vec<YearLine>, is_percent: bool) -> Panel {
    tracks.retain(|track| !track.2.is_empty());
    let mut table = Table::new(["Year"].into_iter().chain(tracks.iter().map(|track| track.0.as_str())));
    for year in tracks.iter().flat_map(|track| &track.2).map(|(year, _)| *year).collect::<BTreeSet<_>>() {
        table.line(
            year,
            tracks.iter().map(|track| {
                track.2.iter().find(|own| own.0 == year).map_or(Cell::BLANK, |own| own.1.clone())
            }),
        );
    }
    let plot = Plot {
        x_title: "Year".to_owned(),
        y_title: String::new(),
        is_percent,
        series: tracks.iter().map(YearLine::curve).collect(),
    };
    Panel::new(id, title, subtitle, table).with(Chart::Plot(plot))
}

/// `None` unless more than one year was observed.
pub fn deaths(results: &Results) -> Option<Panel> {
    let observed =
        Some(by_year(&results.study.inputs, Parameter::PastDeaths, "")).filter(|years| years.len() > 1)?;
    let forecast = YearLine::of(results, ("Forecast", Style::Trend), ChdDeaths, &Subject::All);
    let points = forecast.curve().points;
    let (first, last) = (points.first()?, points.last().filter(|_| points.len() > 1)?);
    let title = format!(
        "coronary deaths would {} from {} to {}",
        target::change(1.0 - last.y / first.y),
        first.x,
        last.x
    );
    let subtitle = format!(
        "Deaths a year at the projection's ages: as they were observed, and with no intervention.{}",
        results.ranges_remark()
    );
    let observed =
        observed.into_iter().map(|(year, deaths)| (year, Cell::Scaled(deaths, Scale::Count))).collect();
    let flat = YearLine::of(results, ("Without the trend", Style::Trend), ChdDeaths, &Subject::WITHOUT_TREND);
    Some(charted(
        "deaths",
        [title, subtitle],
        vec![forecast, YearLine("Observed".to_owned(), Style::Dots, observed), flat],
        false,
    ))
}

pub fn early_death(results: &Results) -> Option<Panel> {
    let goal = results.study.goal.as_ref()?;
    let (first_year, policies) = match results.study.outline() {
        Outline::Project(model) => (model.first_year, &model.policies[..]),
        Outline::Decide(model) => (model.first_year, &[][..]),
        Outline::Explain(_) | Outline::WhatIf(_) => return None,
    };
    let usual = |year| results.get(&PrematureRisk.total().year(Some(year)));
    let line = results.get(&PrematureRisk.total().about(&Subject::Observed).year(Some(goal.from)))?.value
        * (1.0 - goal.share);
    let mut observed = YearLine::of(results, ("Observed", Style::Dots), PrematureRisk, &Subject::Observed);
    let years = by_year(&results.study.inputs, Parameter::PastPremature, "chd");
    observed.2.retain(|(year, _)| years.iter().any(|(own, _)| own == year));
    let baseline = YearLine::of(results, ("With no change", Style::Trend), PrematureRisk, &Subject::All);
    let ends = [observed.2.iter().chain(&baseline.2).map(|own| own.0).min()?.min(goal.from), goal.by];
    let mut tracks = vec![
        baseline,
        observed,
        YearLine(
            "Target".to_owned(),
            Style::Dashes,
            ends.map(|year| (year, Cell::Scaled(line, Scale::Percent))).into(),
        ),
    ];
    tracks.extend(
        policies
            .iter()
            .map(|own| YearLine::of(results, (&own.label, Style::Trend), PrematureRisk, &own.projected())),
    );
    let reach = results.decision.as_ref().and_then(|decision| decision.reach.as_ref());
    if let Some(reach) = reach.filter(|reach| reach.shares.iter().any(|share| *share > 0.0)) {
        let with = |year: i32| {
            Some((
                year,
                Cell::Scaled(reach.risk_in((year - first_year) as usize, usual(year)?.value), Scale::Percent),
            ))
        };
        let name = if reach.is_enough { "With the cheapest set" } else { "With every policy that is on" };
        tracks.push(YearLine(name.to_owned(), Style::Trend, (first_year..).map_while(with).collect()));
    }
    let has_strokes = by_year(&results.study.inputs, Parameter::PastPremature, "stroke").len() > 1;
    let subtitle = format!(
        "The chance of dying of coronary disease or stroke from 35 to 70, at each year's rates. The target is {}.{}{} It is one part of Sustainable Development Goal 3.4, which starts at 30 and adds other cardiovascular disease, cancer, diabetes and lung disease.{}",
        percent(line),
        target::footing(goal),
        if has_strokes || years.len() < 2 {
            ""
        } else {
            " Past strokes were not observed, and move as coronary deaths did."
        },
        results.ranges_remark()
    );
    Some(
        charted("target", [target::verdict(results, goal)?, subtitle], tracks, true)
            .under(Section::Alongside),
    )
}
