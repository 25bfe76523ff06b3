//! The panels of Project forward.

use super::panel::{Panel, Section};
use super::shared;
use crate::params::{Name, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::format::{about, capitalised, percent};
use crate::report::ranking::greatest_first;
use crate::report::scenario::{ages, span};
use crate::report::table::{Cell, Rank, Table};

use crate::study::Measure::{self, *};
use crate::study::{
    EXCESSES, Figure, LeverMove, MOST_STRATA_OVER_TIME, PREVENTED, ProjectOutline, Results, Scale,
    YEARLY_COUNTS,
};

fn of_stratum(stratum: &Name) -> Scope {
    Scope { stratum: stratum.clone(), ..Scope::ALL }
}

fn label(scope: &Scope) -> String {
    match scope.stratum.folded() {
        "low" | "higher" => format!("{scope} SES"),
        _ => scope.to_string(),
    }
}

/// The deaths that a user's interventions are ranked by, and their name.
pub fn leading_deaths(model: &ProjectOutline) -> (Measure, &'static str) {
    let mut moves = model.interventions.iter().filter(|own| own.is_users).flat_map(|own| &own.moves);
    match moves.any(LeverMove::is_tobacco) {
        true => (DeathsPrevented, "deaths from any cause"),
        false => (ChdDeathsPrevented, "coronary deaths"),
    }
}

pub fn panels(results: &Results, model: &ProjectOutline) -> Vec<Option<Panel>> {
    let has_years = model.years > 1;
    let rate = |id, what: &str, measure| {
        let subtitle = format!(
            "Per 10,000 person-years at {}, age-standardised, with no intervention.",
            ages(&model.bands)
        );
        has_years.then(|| over_time(results, model, (id, what), subtitle, &baselines(results, measure)))
    };
    let own = model.interventions.iter().filter(|intervention| intervention.is_users);
    let (leading, of_deaths) = leading_deaths(model);
    let prevented: Vec<_> = own.map(|own| (own.label.clone(), leading.total().item(&own.name))).collect();
    let counts = [("Coronary deaths", ""), ("Without the trend", "without_trend")]
        .map(|(label, item)| (label.to_owned(), ChdDeaths.total().item(&Name::new(item))));
    let cohort = format!(
        "A closed cohort aged {} in {}: the share with angina, a heart attack or an arrest.",
        model.bands[0].first, model.first_year
    );
    let lead = |panel: Option<Panel>| panel.map(|panel| panel.under(Section::Lead));
    let (deaths, ranked) =
        (rate("deaths-trend", "The coronary death rate", ChdDeathRate), Some(interventions(results, model)));
    let numbers = has_years.then(|| {
        over_time(
            results,
            model,
            ("deaths", "The number of coronary deaths"),
            "Deaths a year, with no intervention.".to_owned(),
            &counts,
        )
    });
    let mut panels = match (prevented.is_empty(), &model.ses) {
        (false, _) => vec![lead(ranked), lead(numbers), deaths],
        (true, Some(_)) => vec![lead(deaths), numbers, ranked],
        (true, None) => vec![lead(numbers), lead(deaths), ranked],
    };
    panels.extend([
        (has_years && !prevented.is_empty()).then(|| {
            over_time(
                results,
                model,
                ("prevented", "The yearly gain"),
                format!("{} prevented in each year.", capitalised(of_deaths)),
                &prevented,
            )
        }),
        rate("heart-attacks-trend", "The rate of heart attacks", MiRate),
        excess(results),
        Some(over_time(
            results,
            model,
            ("cumulative", "Coronary disease"),
            cohort,
            &baselines(results, CumulativeChd),
        )),
        Some(events(results, model)),
        Some(person_years(results)),
        shared::distribution(
            results,
            &ChdDeathRate.total().item(&Name::new(EXCESSES[0])),
            "Excess coronary deaths per 10,000 a year",
        ),
        calibration(model),
        Some(states()),
    ]);
    panels
}

/// A line for each stratum where they are few, or else for everyone with and without the trend.
fn baselines(results: &Results, measure: Measure) -> Vec<(String, Figure)> {
    let strata = results.study.inputs.cells.strata();
    if (1..=MOST_STRATA_OVER_TIME).contains(&strata.len()) {
        return strata.iter().map(of_stratum).map(|scope| (label(&scope), measure.of(&scope))).collect();
    }
    let flat = Name::new("without_trend");
    vec![("Everyone".to_owned(), measure.total()), (flat.label(), measure.total().item(&flat))]
}

fn over_time(
    results: &Results,
    model: &ProjectOutline,
    (id, subject): (&str, &str),
    subtitle: String,
    lines: &[(String, Figure)],
) -> Panel {
    let lines: Vec<&(String, Figure)> =
        lines.iter().filter(|(_, figure)| results.get(figure).is_some()).collect();
    let is_cohort = lines.iter().any(|(_, figure)| figure.measure == CumulativeChd);
    let (years, first_x) = if is_cohort {
        (model.cohort_years as i32, i32::from(model.bands[0].first) + 1)
    } else {
        (model.years as i32, model.first_year)
    };
    let x_title = if is_cohort { "By age" } else { "Year" };
    let at = |figure: &Figure, year: i32| results.get(&figure.clone().year(Some(model.first_year + year)));
    let mut table = Table::new([x_title].into_iter().chain(lines.iter().map(|(name, _)| name.as_str())));
    (0..years).for_each(|year| table.line(first_x + year, lines.iter().map(|(_, figure)| at(figure, year))));
    let series = |(name, figure): &&(String, Figure)| {
        let point = |year: i32| Some(Point::of(f64::from(first_x + year), at(figure, year)?, name));
        Curve { name: name.clone(), style: Style::Trend, points: (0..years).filter_map(point).collect() }
    };
    let series: Vec<Curve> = lines.iter().map(series).collect();
    let ends = series
        .iter()
        .filter_map(|curve| Some((&curve.name, curve.points.first()?.y, curve.points.last()?.y)));
    let (last_x, whose) = (first_x + years - 1, |name: &String| {
        if series.len() > 1 && !matches!(name.as_str(), "Everyone" | "Coronary deaths") {
            format!(" ({name})")
        } else {
            String::new()
        }
    });
    let title = match if id == "prevented" {
        ends.max_by(|a, b| f64::total_cmp(&a.2, &b.2))
    } else {
        ends.into_iter().next()
    } {
        Some((name, _, last)) if is_cohort => {
            format!("{} would have coronary disease by age {last_x}{}", percent(last), whose(name))
        }
        Some((name, _, last)) if id == "prevented" => {
            format!("{subject} would reach {} deaths by {last_x}{}", about(last), whose(name))
        }
        Some((name, first, last)) if (last / first).is_finite() => {
            format!(
                "{subject} would {} by {} by {last_x}{}",
                if last < first { "fall" } else { "rise" },
                percent((last / first - 1.0).abs()),
                whose(name)
            )
        }
        _ => subject.to_owned(),
    };
    let plot = Plot { x_title: x_title.to_owned(), y_title: String::new(), is_percent: is_cohort, series };
    Panel::new(id, title, subtitle + results.ranges_remark(), table).with(Chart::Plot(plot))
}

fn person_years(results: &Results) -> Panel {
    let mut table = Table::new(["State", "Person-years"]);
    for (index, figure) in
        results.figures().filter(|(_, figure)| figure.measure == PersonYears && figure.item.is_blank())
    {
        let (rank, label) = if figure.treatment.is_blank() {
            (Rank::Total, "Everyone".to_owned())
        } else {
            (Rank::Part, figure.treatment.label())
        };
        table.add(rank, label, [Some(results.at(index))]);
    }
    Panel::new(
        "person-years",
        "Years lived, and those with disease",
        "Over the whole projection, with no intervention.",
        table,
    )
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
    let title = format!(
        "Traditional risk factors explain {} of the excess deaths",
        percent(results.get(&ChdDeathTraditionalShare.total())?.value)
    );
    let subtitle = format!(
        "Low less higher SES, per 10,000 person-years. The traditional part includes prior disease.{}",
        results.ranges_remark()
    );
    Some(
        Panel::new("excess", title, subtitle, table)
            .under(Section::Groups)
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
    let (leading, of_deaths) = leading_deaths(model);
    let mut ranked: Vec<_> = model
        .interventions
        .iter()
        .filter_map(|intervention| Some((intervention, get(leading, &intervention.name)?)))
        .collect();
    greatest_first(&mut ranked, |item| item.1.value);
    let mut table =
        Table::new(["Intervention"].into_iter().chain(measures.iter().map(|measure| measure.label())));
    let mut bars = Vec::new();
    for (intervention, prevented) in ranked {
        table.line(&intervention.label, measures.iter().map(|&measure| get(measure, &intervention.name)));
        bars.push(Bar::of(
            &intervention.label,
            prevented,
            if intervention.is_users { Tone::Green } else { Tone::Neutral },
        ));
    }
    let legend = [
        (Swatch::Square(Tone::Neutral), "The study's, in low-SES adults"),
        (Swatch::Square(Tone::Green), "Yours"),
    ];
    let subtitle = format!(
        "{} prevented {}. The table adds other events and life-years.{}",
        capitalised(of_deaths),
        span(model.first_year, model.years),
        results.ranges_remark()
    );
    Panel::new("interventions", format!("“{}” does most", shared::longest(&bars)), subtitle, table)
        .with(Chart::Bars(Bars::new(shared::ranked(bars), &legend)))
}

fn events(results: &Results, model: &ProjectOutline) -> Panel {
    let columns: Vec<_> = ["Heart attacks", "Strokes", "Coronary deaths", "Stroke deaths", "All deaths"]
        .into_iter()
        .zip(YEARLY_COUNTS.map(|(measure, _)| measure))
        .collect();
    let scopes: Vec<_> = shared::breakdowns(results).flat_map(|breakdown| breakdown.scopes).collect();
    let subtitle = format!(
        "Mean number a year {}, with no intervention.{}",
        span(model.first_year, model.years),
        results.ranges_remark()
    );
    Panel::new("events", "Events and deaths", subtitle, shared::by_scope(results, &scopes, &columns))
        .under(Section::Groups)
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
    .under(Section::Model)
    .with(Chart::States)
}

/// The base year beside its targets, if the model has any.
fn calibration(model: &ProjectOutline) -> Option<Panel> {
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
    (!table.lines.is_empty())
        .then(|| Panel::new("calibration", "Calibration", subtitle, table).under(Section::Checks))
}
