//! The panels of Project forward.

use super::leader::{Leader, most_good};
use super::panel::{Panel, Section};
use super::{over_years, shared};
use crate::params::{Name, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::format::{about, capitalised, number, percent};
use crate::report::greatest_first;
use crate::report::scenario::{ages, span};
use crate::report::table::{Cell, Rank, Table};

use crate::study::Measure::{self, *};
use crate::study::{
    Excess, Figure, MOST_STRATA_OVER_TIME, PREVENTED, PolicyOutline, ProjectOutline, Results, Scale, Subject,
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
    match model.policies.iter().any(PolicyOutline::is_about_tobacco) {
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
    let own = model.policies.iter().filter(|policy| policy.is_on);
    let (leading, of_deaths) = leading_deaths(model);
    let prevented: Vec<_> =
        own.map(|own| (own.label.clone(), leading.total().about(&own.projected()))).collect();
    let counts = [("Coronary deaths", Subject::All), ("Without the trend", Subject::WITHOUT_TREND)]
        .map(|(label, subject)| (label.to_owned(), ChdDeaths.total().about(&subject)));
    let cohort = format!(
        "A closed cohort aged {} in {}: the share with angina, a heart attack or an arrest.",
        model.bands[0].first, model.first_year
    );
    let lead = |panel: Option<Panel>| panel.map(|panel| panel.under(Section::Lead));
    let (deaths, ranked) =
        (rate("deaths-trend", "The coronary death rate", ChdDeathRate), Some(interventions(results, model)));
    let numbers = over_years::deaths(results).or_else(|| {
        has_years.then(|| {
            over_time(
                results,
                model,
                ("deaths", "The number of coronary deaths"),
                "Deaths a year, with no intervention.".to_owned(),
                &counts,
            )
        })
    });
    let mut panels = match (prevented.is_empty(), &model.ses) {
        (false, _) => vec![lead(ranked), with_and_without(results, model), lead(numbers), deaths],
        (true, Some(_)) => vec![lead(deaths), numbers, ranked],
        (true, None) => vec![lead(numbers), lead(deaths), ranked],
    };
    panels.extend([
        over_years::early_death(results),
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
            &ChdDeathRate.total().about(&Subject::Excess(Excess::Whole)),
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
    let flat = Subject::WITHOUT_TREND;
    vec![("Everyone".to_owned(), measure.total()), (flat.label(), measure.total().about(&flat))]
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
    let ends = lines.iter().zip(&series).filter_map(|((_, figure), curve)| {
        Some((figure, &curve.name, curve.points.first()?.y, curve.points.last()?.y))
    });
    let is_gain =
        lines.iter().any(|(_, figure)| PREVENTED.iter().any(|(measure, _)| *measure == figure.measure));
    let lead = if is_gain { ends.max_by(|a, b| a.3.total_cmp(&b.3)) } else { ends.into_iter().next() };
    let title = lead.and_then(|(figure, name, first, last)| {
        let is_everyone = figure.subject == Subject::All && figure.scope == Scope::ALL;
        let whose = if series.len() > 1 && !is_everyone { format!(" ({name})") } else { String::new() };
        let (last_x, change) = (first_x + years - 1, last / first - 1.0);
        Some(match () {
            () if is_cohort => {
                format!("{} would have coronary disease by age {last_x}{whose}", percent(last))
            }
            () if is_gain && last < 0.0 => {
                format!("By {last_x}, {} deaths would be added a year{whose}", about(-last))
            }
            () if is_gain => format!("{subject} would reach {} deaths by {last_x}{whose}", about(last)),
            () if !change.is_finite() => return None,
            () if change.abs() < 5e-4 => format!("{subject} would be the same in {last_x}{whose}"),
            () => {
                let way = if last < first { "fall" } else { "rise" };
                format!("{subject} would {way} by {} by {last_x}{whose}", percent(change.abs()))
            }
        })
    });
    let title = title.unwrap_or_else(|| subject.to_owned());
    let plot = Plot { x_title: x_title.to_owned(), y_title: String::new(), is_percent: is_cohort, series };
    Panel::new(id, title, subtitle + results.ranges_remark(), table).with(Chart::Plot(plot))
}

/// Coronary deaths in each year, as they are and under each policy.
fn with_and_without(results: &Results, model: &ProjectOutline) -> Option<Panel> {
    let years = || (model.first_year..).take(model.years);
    let at = |figure: Figure, year| results.get(&figure.year(Some(year)));
    let without: Vec<_> =
        years().map(|year| at(ChdDeaths.total(), year).map(|deaths| deaths.value)).collect::<Option<_>>()?;
    let mut lines = vec![("With no change".to_owned(), without.clone())];
    for policy in model.policies.iter().filter(|policy| policy.is_on) {
        let left = |(year, deaths): (i32, &f64)| {
            Some(deaths - at(ChdDeathsPrevented.total().about(&policy.projected()), year)?.value)
        };
        lines.push((policy.label.clone(), years().zip(&without).map(left).collect::<Option<_>>()?));
    }
    let mut table = Table::new(["Year"].into_iter().chain(lines.iter().map(|(name, _)| name.as_str())));
    for (index, year) in years().enumerate() {
        table.line(year, lines.iter().map(|(_, deaths)| Cell::Scaled(deaths[index], Scale::Count)));
    }
    let (last, last_year) = (model.years - 1, years().last()?);
    let (best, deaths) = lines[1..].iter().min_by(|a, b| a.1[last].total_cmp(&b.1[last]))?;
    let change = deaths[last] / without[last] - 1.0;
    let title = format!(
        "With “{best}”, coronary deaths in {last_year} would be {} {} than without",
        percent(change.abs()),
        if change > 0.0 { "higher" } else { "lower" }
    );
    let curve = |(name, deaths): &(String, Vec<f64>)| {
        let point = |(year, &y): (i32, &f64)| Point {
            x: year.into(),
            y,
            text: format!("{name}, {year}: {}", number(y, Scale::Count)),
            ..Point::default()
        };
        Curve { name: name.clone(), style: Style::Trend, points: years().zip(deaths).map(point).collect() }
    };
    let series = lines.iter().map(curve).collect();
    let plot = Plot { x_title: "Year".to_owned(), y_title: String::new(), is_percent: false, series };
    let subtitle =
        "Coronary deaths a year at the best estimates, with no change and with each policy by itself.";
    let panel = Panel::new("with-and-without", title, subtitle, table).under(Section::Alongside);
    (last > 0 && change.is_finite()).then(|| panel.with(Chart::Plot(plot)))
}

fn person_years(results: &Results) -> Panel {
    let mut table = Table::new(["State", "Person-years"]);
    for (index, figure) in results
        .figures()
        .filter(|(_, figure)| figure.measure == PersonYears && figure.subject == Subject::All)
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
    let parts = |measure: Measure| {
        Excess::ALL.map(|excess| results.get(&measure.total().about(&Subject::Excess(excess))))
    };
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
    let get = |measure: Measure, subject: &Subject| results.get(&measure.total().about(subject));
    let (leading, of_deaths) = leading_deaths(model);
    let studied = model.experiments.iter().map(|subject| (subject.clone(), Tone::Neutral));
    let all = studied.chain(model.policies.iter().map(|policy| (policy.projected(), Tone::Green)));
    let mut ranked: Vec<_> = all
        .filter_map(|(subject, tone)| get(leading, &subject).map(|prevented| (subject, prevented, tone)))
        .collect();
    greatest_first(&mut ranked, |item| item.1.value);
    let mut table =
        Table::new(["Intervention"].into_iter().chain(measures.iter().map(|measure| measure.label())));
    let mut bars = Vec::new();
    for (subject, prevented, tone) in ranked {
        table.line(subject.label(), measures.iter().map(|&measure| get(measure, &subject)));
        bars.push(Bar::of(subject.label(), prevented, tone));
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
    let named: Vec<_> =
        shared::values(&bars).into_iter().map(|(name, deaths)| (format!("“{name}”"), deaths)).collect();
    Panel::new("interventions", most_good(Leader::of_gains(&named)), subtitle, table).with(
        shared::deaths_prevented(
            shared::ranked(bars),
            if model.experiments.is_empty() { &[] } else { &legend },
        ),
    )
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
        model.base_year,
        worst * 100.0
    );
    (!table.lines.is_empty())
        .then(|| Panel::new("calibration", "Calibration", subtitle, table).under(Section::Checks))
}
