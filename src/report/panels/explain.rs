//! The panels of Explain the past.

use super::panel::{MOST_BARS, Panel};
use super::shared::{self, Breakdown, KINDS, RISK_FACTOR, TREATMENT, itemised};
use crate::params::{Name, Parameter, Period, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::format::number;
use crate::report::table::{Cell, Rank, Table};
use crate::study::Measure::{self, *};
use crate::study::{Estimate, ExplainOutline, Results, Scale};

/// The scatter plot shows the cells with the most deaths, up to this many.
const MOST_DOTS: usize = 1000;

fn years(results: &Results) -> [String; 2] {
    [(Period::Start, "the start year"), (Period::End, "the end year")].map(|(period, unknown)| {
        results.study.inputs.year(period).map_or(unknown.to_owned(), |year| year.to_string())
    })
}

/// A risk factor that fell can still show harm once its drugs' part is taken off, so the label says so.
fn label(results: &Results, item: &Name) -> String {
    let mut overlaps = results.study.inputs.series_of(Parameter::MedicationOverlap);
    item.label() + if overlaps.any(|(key, _)| key.item == *item) { ", net of drugs" } else { "" }
}

fn has_risen(results: &Results) -> bool {
    results.get(&Fall.total()).is_some_and(|fall| fall.value < 0.0)
}

pub fn headline(results: &Results, model: &ExplainOutline) -> String {
    let total = |measure: Measure| results.get(&measure.total());

    let parts = [
        total(TreatmentDpp).filter(|_| model.has_treatments).map(|estimate| ("treatment", estimate)),
        total(RiskFactorDpp).filter(|_| model.factors > 0).map(|estimate| ("risk factors", estimate)),
    ];
    let mut last_verb = "";
    let part = |(subject, estimate): (&str, Estimate)| {
        let (verb, size) = if estimate.value < 0.0 {
            ("added", estimate.negated())
        } else {
            ("prevented or postponed", estimate)
        };
        match std::mem::replace(&mut last_verb, verb) == verb {
            true => format!("changes in {subject} {}", size.text()),
            false => format!("changes in {subject} {verb} {} deaths", size.text()),
        }
    };
    let parts = parts.into_iter().flatten().map(part).collect::<Vec<_>>().join(" and ");
    let (Some(fall), Some(fit)) = (total(Fall), total(Fit)) else { return parts + "." };
    let ([start, end], place) = (years(results), results.study.scenario.title());
    let change = if has_risen(results) {
        format!("{} more", fall.negated().value_text())
    } else {
        format!("{} fewer", fall.value_text())
    };
    let change = format!("{place} had {change} coronary deaths in {end} than at the death rates of {start}");
    match () {
        () if parts.is_empty() => format!("{change}. Add treatments or risk factors to see why."),
        () if !fit.value.is_finite() => format!("{change}: {parts}."),
        () if fit.value < 0.0 => format!("{change}: {parts}, which points the other way."),
        () => format!(
            "{change}: {parts}, which explains {} of the {}.",
            fit.text(),
            if has_risen(results) { "rise" } else { "fall" }
        ),
    }
}

pub fn panels(results: &Results, model: &ExplainOutline) -> Vec<Option<Panel>> {
    let [start, end] = years(results);
    let mut panels = vec![waterfall(results), Some(contributions(results))];
    panels.extend(shared::breakdowns(results).map(|breakdown| Some(for_whom(results, &breakdown))));
    panels.extend(shared::inequality(results, [&format!("At the rates of {start}"), &format!("In {end}")]));
    panels.push(rates(results));
    panels
        .push((model.has_deaths && (model.has_treatments || model.factors > 0)).then(|| fit(results, model)));
    panels.push(shared::distribution(results, &Explained.total(), "Deaths explained"));
    panels
}

fn waterfall(results: &Results) -> Option<Panel> {
    let total = |measure: Measure| results.get(&measure.total());
    let ([start, end], expected, observed) = (years(results), total(ExpectedDeaths)?, total(ObservedDeaths)?);
    let mut steps = vec![("Treatments".to_owned(), total(TreatmentDpp)?, TREATMENT)];
    steps.retain(|(_, treatments, _)| treatments.value != 0.0);
    let factors: Vec<_> = itemised(results, RiskFactorDpp)
        .map(|(figure, estimate)| (label(results, &figure.item), estimate, RISK_FACTOR))
        .collect();
    let mut factors = if factors.len() > MOST_BARS {
        vec![("Risk factors".to_owned(), total(RiskFactorDpp)?, RISK_FACTOR)]
    } else {
        factors
    };
    factors.sort_by(|a, b| b.1.value.total_cmp(&a.1.value));
    steps.extend(factors);
    steps.push(("Unexplained".to_owned(), total(Unexplained)?, Tone::Neutral));

    let mut table = Table::new(["Step", "Deaths"]);
    let mut bars = Vec::new();
    let mut add = |rank, label: String, estimate: Estimate, from: f64, tone| {
        let sign = if rank == Rank::Item && estimate.value > 0.0 { "+" } else { "" };
        let (segments, text) =
            (vec![(from, from + estimate.value, tone)], format!("{sign}{}", estimate.text()));
        bars.push(Bar { segments, text, interval: None, ..Bar::of(&label, estimate, tone) });
        table.add(rank, label, [Some(estimate)]);
    };
    add(Rank::Total, format!("Expected at {start} rates"), expected, 0.0, Tone::Muted);
    let mut level = expected.value;
    for (label, prevented, tone) in steps {
        let tone = if prevented.value < 0.0 && tone != Tone::Neutral { Tone::Plum } else { tone };
        add(Rank::Item, label, prevented.negated(), level, tone);
        level -= prevented.value;
    }
    add(Rank::Total, format!("Observed in {end}"), observed, 0.0, Tone::Muted);
    let legend = [KINDS[0], KINDS[1], (Swatch::Square(Tone::Plum), "Added deaths")];
    let subtitle = format!("Coronary deaths in {end}.{}", results.ranges_remark());
    Some(
        Panel::new("waterfall", "From expected to observed deaths", subtitle, table)
            .with(Chart::Bars(Bars::new(bars, &legend))),
    )
}

fn contributions(results: &Results) -> Panel {
    let fall = results.get(&Fall.total()).map(|fall| fall.value);
    let share = if has_risen(results) { "Share of the rise" } else { "Share of the fall" };
    let mut table = Table::new(
        ["Cause of the change", "Deaths prevented or postponed"].into_iter().chain(fall.map(|_| share)),
    );
    let mut add = |rank, label: String, estimate: Estimate| {
        table.add(
            rank,
            label,
            [Cell::Estimate(estimate)]
                .into_iter()
                .chain(fall.map(|fall| Cell::Scaled(estimate.value / fall, Scale::Percent))),
        );
    };
    let mut bars = Vec::new();
    for (measure, title, tone) in
        [(TreatmentDpp, "All treatments", TREATMENT), (RiskFactorDpp, "All risk factors", RISK_FACTOR)]
    {
        if let (Some(total), Some(_)) = (results.get(&measure.total()), itemised(results, measure).next()) {
            add(Rank::Total, title.to_owned(), total);
        }
        for (figure, estimate) in itemised(results, measure) {
            let (rank, part) = shared::rank_and_label(figure);
            let label = if rank == Rank::Item { label(results, &figure.item) } else { part };
            bars.extend((rank == Rank::Item).then(|| Bar::of(&label, estimate, tone)));
            add(rank, label, estimate);
        }
    }
    let subtitle = format!(
        "Deaths prevented or postponed, by patient group and risk factor. Below zero is harm. The table has each treatment.{}",
        results.ranges_remark()
    );
    Panel::new("contributions", "What made the difference", subtitle, table)
        .with(Chart::Bars(Bars::new(shared::ranked(bars), &KINDS)))
}

fn for_whom(results: &Results, breakdown: &Breakdown) -> Panel {
    let columns = [
        ("Fall in deaths", Fall),
        ("Treatments", TreatmentDpp),
        ("Risk factors", RiskFactorDpp),
        ("Explained", Explained),
        ("Share explained", Fit),
    ];
    let bar = |scope: &Scope| {
        let get = |measure: Measure| results.get(&measure.of(scope));
        let (treatments, factors) = (get(TreatmentDpp)?.value, get(RiskFactorDpp)?.value);
        // Parts of opposite sign each start from zero, so that neither hides the other.
        let from = if treatments * factors > 0.0 { treatments } else { 0.0 };
        let segments = vec![(0.0, treatments, TREATMENT), (from, from + factors, RISK_FACTOR)];
        Some(Bar {
            segments,
            marker: get(Fall).map(|fall| fall.value),
            ..Bar::of(scope, get(Explained)?, TREATMENT)
        })
    };
    let bars = breakdown.scopes.iter().take(MOST_BARS).filter_map(bar).collect();
    let legend = [KINDS[0], KINDS[1], (Swatch::Diamond(Tone::Ink), "Actual fall in deaths")];
    let subtitle =
        format!("Deaths prevented or postponed that the model explains.{}", results.ranges_remark());
    let table = shared::by_scope(results, &breakdown.scopes, &columns);
    Panel::new(breakdown.id, format!("By {}", breakdown.name), subtitle, table)
        .with(Chart::Bars(Bars::new(bars, &legend)))
}

fn rates(results: &Results) -> Option<Panel> {
    results.get(&CrudeRateEnd.total())?;
    let [start, end] = years(results);
    let headings = [
        format!("Crude, {start}"),
        format!("Crude, {end}"),
        format!("Standardised, {start}"),
        format!("Standardised, {end}"),
        "Fall a year".to_owned(),
    ];
    let columns: Vec<_> = headings
        .iter()
        .map(String::as_str)
        .zip([CrudeRateStart, CrudeRateEnd, StandardisedRateStart, StandardisedRateEnd, AnnualFall])
        .collect();
    let scopes: Vec<_> = shared::breakdowns(results)
        .flat_map(|breakdown| breakdown.scopes)
        .filter(|scope| scope.age.is_none())
        .collect();
    let subtitle = "Coronary deaths per 100,000, crude and directly age-standardised.";
    Some(Panel::new("rates", "Death rates", subtitle, shared::by_scope(results, &scopes, &columns)))
}

fn fit(results: &Results, model: &ExplainOutline) -> Panel {
    let study = &results.study;
    let mut table = Table::new(["Cell", "Expected", "Observed", "Fall", "Explained", "Share explained"]);
    let mut dots = Vec::new();
    for (scope, cell) in study.inputs.cells.iter().zip(&model.cells) {
        let (expected, observed, explained) = (cell.expected, cell.observed, cell.explained);
        let fall = expected - observed;
        let counts = [expected, observed, fall, explained].map(|count| Cell::Scaled(count, Scale::Count));
        table.line(scope, counts.into_iter().chain([Cell::Scaled(explained / fall, Scale::Percent)]));
        dots.push((expected, scope, fall, explained));
    }
    dots.sort_by(|a, b| b.0.total_cmp(&a.0));
    dots.truncate(MOST_DOTS);
    let point = |&(_, scope, x, y): &(f64, &Scope, f64, f64)| {
        let text =
            format!("{scope}: fall {}, explained {}", number(x, Scale::Count), number(y, Scale::Count));
        Point { x, y, text, ..Point::default() }
    };
    let of_sex = |sex| {
        let points: Vec<_> = dots.iter().filter(|(_, scope, ..)| scope.sex == sex).map(point).collect();
        (!points.is_empty()).then(|| Curve {
            name: Scope { sex, ..Scope::ALL }.to_string(),
            style: Style::Dots,
            points,
        })
    };
    let mut series: Vec<_> =
        study.inputs.cells.sexes().into_iter().map(Some).chain([None]).filter_map(of_sex).collect();
    let (least, greatest) =
        dots.iter().fold((0.0, 0.0), |(least, greatest), dot| (dot.2.min(least), dot.2.max(greatest)));
    series.push(Curve::guide([(least, least), (greatest, greatest)]));
    let plot = Plot {
        x_title: "Actual fall in deaths".to_owned(),
        y_title: "Explained by the model".to_owned(),
        is_percent: false,
        series,
    };
    let subtitle = "Each mark is one cell of sex, age and stratum. On the line, the model explains the whole change; below it, less.";
    Panel::new("fit", "How well the model fits", subtitle, table).with(Chart::Plot(plot))
}
