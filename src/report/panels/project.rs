//! The panels of Project forward.

use super::panel::Panel;
use super::shared;
use crate::params::{Name, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::table::{Cell, Rank, Table};

use crate::study::Measure::{self, *};
use crate::study::{
    EXCESSES, Figure, MOST_STRATA_OVER_TIME, PREVENTED, ProjectOutline, Results, Scale, YEARLY_COUNTS,
};

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 6;

fn period(model: &ProjectOutline) -> String {
    let (first, years) = (model.first_year, model.years as i32);
    if years == 1 { format!("in {first}") } else { format!("from {first} to {}", first + years - 1) }
}

fn ages(model: &ProjectOutline) -> String {
    let bands = &model.bands;
    format!("{} to {}", bands[0].first, bands[bands.len() - 1].last)
}

fn of_stratum(stratum: &Name) -> Scope {
    Scope { stratum: stratum.clone(), ..Scope::ALL }
}

fn label(scope: &Scope) -> String {
    match scope.stratum.folded() {
        "low" | "higher" => format!("{scope} SES"),
        _ => scope.to_string(),
    }
}

pub fn headline(results: &Results, model: &ProjectOutline) -> String {
    let text = |figure: Figure| results.get(&figure).map(|estimate| estimate.text());
    let (ages, place, period) = (ages(model), results.study.scenario.title(), period(model));
    let gap = model.ses.as_ref().and_then(|[higher, low]| {
        let [low, higher] = [low, higher].map(|stratum| text(ChdDeathRate.of(&of_stratum(stratum))));
        let share = text(ChdDeathTraditionalShare.total()).map(|share| format!(" Traditional risk factors explain {share} of the gap."));
        Some(format!(
            "Among adults aged {ages} in {place} {period}, those of low socioeconomic status (SES) would have {} coronary deaths per 10,000 a year, against {} for the rest.{}",
            low?, higher?, share.unwrap_or_default()
        ))
    });
    let totals = || {
        let [mi, deaths] = [Mi, ChdDeaths].map(|measure| text(measure.total()).unwrap_or_default());
        format!(
            "Adults aged {ages} in {place} would have {mi} heart attacks and {deaths} coronary deaths a year {period}."
        )
    };
    let own = model.interventions.iter().filter(|intervention| intervention.is_users).take(2).filter_map(
        |intervention| {
            let prevented = results.get(&ChdDeathsPrevented.total().item(&intervention.name))?;
            let effect = if prevented.value < 0.0 {
                format!("add {}", prevented.negated().text())
            } else {
                format!("prevent {}", prevented.text())
            };
            Some(format!(" “{}” would {effect} coronary deaths over the period.", intervention.label))
        },
    );
    gap.unwrap_or_else(totals) + &own.collect::<String>()
}

pub fn panels(results: &Results, model: &ProjectOutline) -> Vec<Option<Panel>> {
    let has_years = model.years > 1;
    let subtitle = format!("Adults aged {}, age-standardised.{}", ages(model), results.ranges_remark());
    let rate = |id, title, measure| {
        has_years
            .then(|| over_time(results, model, Panel::new(id, title, &subtitle, Table::default()), measure))
    };
    let cohort = format!(
        "A closed cohort aged {} in {}: angina, heart attack or arrest.{}",
        model.bands[0].first,
        model.first_year,
        results.ranges_remark()
    );
    vec![
        rate("deaths-trend", "Coronary deaths over time", ChdDeathRate),
        rate("heart-attacks-trend", "Heart attacks over time", MiRate),
        excess(results),
        Some(interventions(results, model)),
        Some(over_time(
            results,
            model,
            Panel::new("cumulative", "Who develops coronary disease", cohort, Table::default()),
            CumulativeChd,
        )),
        Some(events(results, model)),
        shared::distribution(
            results,
            &ChdDeathRate.total().item(&Name::new(EXCESSES[0])),
            "Excess coronary deaths per 10,000 a year",
        ),
        calibration(model),
        Some(states()),
    ]
}

/// Fills a panel with a line for each stratum, without and with each of the user's interventions.
fn over_time(results: &Results, model: &ProjectOutline, panel: Panel, measure: Measure) -> Panel {
    let strata = results.study.inputs.cells.strata();
    let scopes: Vec<_> = if (1..=MOST_STRATA_OVER_TIME).contains(&strata.len()) {
        strata.iter().map(of_stratum).collect()
    } else {
        vec![Scope::ALL]
    };
    let mut lines: Vec<_> = scopes.iter().map(|scope| (label(scope), measure.of(scope))).collect();
    for own in model.interventions.iter().filter(|intervention| intervention.is_users) {
        lines.extend(scopes.iter().map(|scope| {
            (format!("{}, with {}", label(scope), own.label), measure.of(scope).item(&own.name))
        }));
    }
    let is_cohort = measure == CumulativeChd;
    let (years, first_x) = if is_cohort {
        (model.cohort_years, i32::from(model.bands[0].first) + 1)
    } else {
        (model.years, model.first_year)
    };
    let x_title = if is_cohort { "By age" } else { "Year" };
    let at = |figure: &Figure, year: i32| results.get(&figure.clone().year(Some(model.first_year + year)));
    let mut table = Table::new([x_title].into_iter().chain(lines.iter().map(|(name, _)| name.as_str())));
    (0..years as i32)
        .for_each(|year| table.line(first_x + year, lines.iter().map(|(_, figure)| at(figure, year))));
    let series = |(name, figure): &(String, Figure)| {
        let point = |year| {
            let (x, estimate) = (first_x + year, at(figure, year)?);
            let text = format!("{name}, {x}: {}", estimate.text());
            Some(Point {
                x: x.into(),
                y: estimate.value,
                interval: estimate.range(),
                text,
                figure: Some(estimate.index),
            })
        };
        Curve {
            name: name.clone(),
            style: Style::Trend,
            points: (0..years as i32).filter_map(point).collect(),
        }
    };
    let y_title = if is_cohort { "Cumulative incidence" } else { "Per 10,000 person-years" };
    let series = lines.iter().take(MOST_LINES).map(series).collect();
    Panel { table, ..panel }.with(Chart::Plot(Plot {
        x_title: x_title.to_owned(),
        y_title: y_title.to_owned(),
        is_percent: is_cohort,
        series,
    }))
}

fn excess(results: &Results) -> Option<Panel> {
    let parts = |measure: Measure| EXCESSES.map(|name| results.get(&measure.total().item(&Name::new(name))));
    let mut table = Table::new([
        "Outcome",
        "Excess",
        "Traditional risk factors",
        "Independent effect of SES",
        "Traditional share",
    ]);
    let mut bars = Vec::new();
    for (label, measure, share) in [
        ("Heart attacks", MiRate, MiTraditionalShare),
        ("Coronary deaths", ChdDeathRate, ChdDeathTraditionalShare),
    ] {
        let [whole, traditional, independent] = parts(measure);
        table.line(
            format!("{label} per 10,000"),
            [whole, traditional, independent, results.get(&share.total())],
        );
        bars.push(Bar::of(format!("{label}: whole excess"), whole?, Tone::Neutral));
        bars.push(Bar::of("of which traditional", traditional?, Tone::Amber));
        bars.push(Bar::of("of which independent", independent?, Tone::Plum));
    }
    table.line("Cumulative incidence", parts(CumulativeChd).into_iter().chain([None]));
    let legend = [
        (Swatch::Square(Tone::Amber), "Traditional risk factors"),
        (Swatch::Square(Tone::Plum), "Independent effect of SES"),
    ];
    let subtitle = format!(
        "Low less higher SES, per 10,000 person-years. The traditional part includes prior disease.{}",
        results.ranges_remark()
    );
    Some(
        Panel::new("excess", "Where the excess comes from", subtitle, table)
            .with(Chart::Bars(Bars::new(bars, &legend))),
    )
}

fn interventions(results: &Results, model: &ProjectOutline) -> Panel {
    let measures: Vec<_> = PREVENTED
        .iter()
        .map(|(measure, _)| *measure)
        .chain([LifeYearsGained, LifeYearsWithinHorizon])
        .collect();
    let get = |measure: Measure, name: &Name| results.get(&measure.total().item(name));
    let mut ranked: Vec<_> = model
        .interventions
        .iter()
        .filter_map(|intervention| Some((intervention, get(ChdDeathsPrevented, &intervention.name)?)))
        .collect();
    ranked.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
    let mut table =
        Table::new(["Intervention"].into_iter().chain(measures.iter().map(|measure| measure.label())));
    let mut bars = Vec::new();
    for (intervention, prevented) in ranked {
        table.line(&intervention.label, measures.iter().map(|&measure| get(measure, &intervention.name)));
        bars.push(Bar::of(
            &intervention.label,
            prevented,
            if intervention.is_users { Tone::Green } else { Tone::Blue },
        ));
    }
    let legend = [
        (Swatch::Square(Tone::Blue), "The study's, in low-SES adults"),
        (Swatch::Square(Tone::Green), "Yours"),
    ];
    let subtitle = format!(
        "Coronary deaths prevented {}. The table adds other events and life-years.{}",
        period(model),
        results.ranges_remark()
    );
    Panel::new("interventions", "Interventions, ranked", subtitle, table)
        .with(Chart::Bars(Bars::new(shared::ranked(bars), &legend)))
}

fn events(results: &Results, model: &ProjectOutline) -> Panel {
    let columns: Vec<_> = ["Heart attacks", "Strokes", "Coronary deaths", "Stroke deaths", "All deaths"]
        .into_iter()
        .zip(YEARLY_COUNTS.map(|(measure, _)| measure))
        .collect();
    let scopes: Vec<_> = shared::breakdowns(results).flat_map(|breakdown| breakdown.scopes).collect();
    let subtitle =
        format!("Mean number a year {}, with no intervention.{}", period(model), results.ranges_remark());
    Panel::new("events", "Events and deaths", subtitle, shared::by_scope(results, &scopes, &columns))
}

fn states() -> Panel {
    let mut table = Table::new(["From", "To"]);
    for (from, to) in [
        (
            "No cardiovascular disease",
            "Another level of a risk factor; angina, heart attack, arrest or stroke; death from another cause",
        ),
        ("The first 30 days", "A procedure, a second event or a stroke; then death, or life with disease"),
        (
            "Living with disease",
            "A heart attack, arrest or stroke; a planned procedure; death from another cause",
        ),
    ] {
        table.add(Rank::Item, from, [to]);
    }
    Panel::new(
        "states",
        "The states of the model",
        "Each year, people of each age and sex move along the arrows.",
        table,
    )
    .with(Chart::States)
}

/// The base year beside its targets, if the model has any.
pub fn calibration(model: &ProjectOutline) -> Option<Panel> {
    let names = ["Heart attacks", "Strokes", "Coronary deaths", "Stroke deaths", "All deaths"];
    let headings = names.iter().flat_map(|name| [format!("{name}: target"), format!("{name}: model")]);
    let (mut table, mut worst) = (Table::new(["Cell".to_owned()].into_iter().chain(headings)), 0.0);
    for (scope, pairs) in &model.targets {
        worst =
            pairs.iter().fold(worst, |worst: f64, [target, found]| worst.max((found / target - 1.0).abs()));
        table.line(scope, pairs.iter().flatten().map(|&count| Cell::Scaled(count, Scale::Count)));
    }
    let subtitle = format!(
        "The year {} beside its targets. The largest miss is {:.2}%. The rates are solved to meet the targets, so this is no independent test.",
        model.first_year,
        worst * 100.0
    );
    (!table.lines.is_empty()).then(|| Panel::new("calibration", "Calibration", subtitle, table))
}
