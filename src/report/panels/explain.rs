//! The panels of Explain the past.

use super::leader::{Leader, most_gained, most_good};
use super::panel::{Panel, Section};
use super::shared::{self, Breakdown, KINDS, RISK_FACTOR, TREATMENT, itemised};
use crate::params::strata::StratumLabels;
use crate::params::{Parameter, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::format::{counted, number, within_sentence};
use crate::report::greatest_first;
use crate::report::scenario::years;
use crate::report::table::{Cell, Rank, Table};
use crate::study::Measure::{self, *};
use crate::study::{Estimate, ExplainOutline, Results, Scale, Study, Subject};

/// The scatter plot shows the cells with the most deaths, up to this many.
const MOST_DOTS: usize = 1000;

/// A risk factor that fell can still show harm once its drugs' part is taken off, so the label says so.
fn label(results: &Results, subject: &Subject) -> String {
    let mut overlaps = results.study.inputs.series_of(Parameter::MedicationOverlap);
    subject.label()
        + if overlaps.any(|(key, _)| *subject == Subject::Factor(key.item.clone())) {
            ", net of drugs"
        } else {
            ""
        }
}

fn has_risen(results: &Results) -> bool {
    results.get(&Fall.total()).is_some_and(|fall| fall.value < 0.0)
}

pub fn panels(results: &Results, model: &ExplainOutline) -> Vec<Option<Panel>> {
    let [start, end] = years(&results.study);
    let mut panels = vec![waterfall(results), Some(contributions(results)), any_cause(results)];
    panels.extend(shared::breakdowns(results).map(|breakdown| Some(for_whom(results, &breakdown))));
    panels.extend(shared::inequality(results, [&format!("At the rates of {start}"), &format!("In {end}")]));
    panels.push(rates(results));
    panels
        .push((model.has_deaths && (model.has_treatments || model.factors > 0)).then(|| fit(results, model)));
    panels.push(shared::distribution(results, &Explained.total(), "Deaths explained"));
    panels
}

/// What is left over is unexplained only where every known cause was entered.
pub fn has_every_cause(study: &Study) -> bool {
    let items =
        study.scenario.own.as_ref().and_then(|own| own.checklist(&study.inputs).ok()).unwrap_or_default();
    items.iter().all(|item| item.missing.is_empty())
}

fn remainder_label(study: &Study) -> &'static str {
    if has_every_cause(study) { "Unexplained" } else { "Not modelled" }
}

fn waterfall(results: &Results) -> Option<Panel> {
    const MOST_FACTORS: usize = 10;
    let total = |measure: Measure| results.get(&measure.total());
    let ([start, end], fall) = (years(&results.study), total(Fall)?);
    let mut steps: Vec<_> = itemised(results, RiskFactorDpp)
        .map(|(figure, estimate)| (label(results, &figure.subject), estimate, RISK_FACTOR))
        .collect();
    if steps.len() > MOST_FACTORS {
        steps = vec![("All risk factors".to_owned(), total(RiskFactorDpp)?, RISK_FACTOR)];
    }
    steps.extend(
        total(TreatmentDpp)
            .filter(|treatments| treatments.value != 0.0)
            .map(|treatments| ("All treatments".to_owned(), treatments, TREATMENT)),
    );
    greatest_first(&mut steps, |item| item.1.value);
    // All treatments together are no rival to one risk factor.
    let largest = steps.iter().find(|(_, largest, tone)| largest.value > 0.0 && *tone == RISK_FACTOR);
    let title = match largest {
        Some((label, largest, _)) => format!(
            "Of the risk factors, {} prevented most: about {} deaths",
            within_sentence(label),
            largest.in_words()
        ),
        None => format!(
            "{} {} deaths than expected",
            fall.in_words(),
            if fall.value < 0.0 { "more" } else { "fewer" }
        ),
    };
    steps.push((remainder_label(&results.study).to_owned(), total(Unexplained)?, Tone::Neutral));

    let (mut table, mut bars, mut level) =
        (Table::new(["Cause of the change", "Deaths prevented or postponed"]), Vec::new(), 0.0);
    for (label, estimate, tone) in steps {
        bars.push(Bar {
            segments: vec![(level, level + estimate.value, tone)],
            interval: None,
            ..Bar::of(&label, estimate, tone)
        });
        table.line(label, [Some(estimate)]);
        level += estimate.value;
    }
    let whole = if has_risen(results) { "The whole change, a rise" } else { "The whole fall" };
    bars.push(Bar { interval: None, ..Bar::of(whole, fall, Tone::Muted) });
    table.add(Rank::Total, whole, [Some(fall)]);
    table.line(format!("Deaths expected at the rates of {start}"), [total(ExpectedDeaths)]);
    table.line(format!("Deaths in {end}"), [total(ObservedDeaths)]);
    let subtitle = format!(
        "Coronary deaths prevented or postponed in {end}. Each bar starts where the last ends{}.{}",
        if bars.iter().any(|bar| bar.end() < bar.segments[0].0) {
            ", and one that runs to the left stands for more deaths"
        } else {
            ""
        },
        results.ranges_remark()
    );
    Some(
        Panel::new("waterfall", title, subtitle, table)
            .under(Section::Lead)
            .with(shared::deaths_prevented(bars, &KINDS)),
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
            let label = if rank == Rank::Item { label(results, &figure.subject) } else { part };
            bars.extend((rank == Rank::Item).then(|| Bar::of(&label, estimate, tone)));
            add(rank, label, estimate);
        }
    }
    let subtitle = format!(
        "Deaths prevented or postponed, by patient group and risk factor. The table has each treatment.{}",
        results.ranges_remark()
    );
    Panel::new("contributions", most_good(Leader::of_sizes(&shared::changes(&bars))), subtitle, table)
        .with(shared::deaths_prevented(shared::ranked(bars), &KINDS))
}

fn any_cause(results: &Results) -> Option<Panel> {
    let both = |subject: &Subject| {
        [TreatmentDpp, TreatmentDppAnyCause].map(|measure| results.get(&measure.total().about(subject)))
    };
    let [Some(coronary), Some(all)] = both(&Subject::All) else { return None };
    let mut table = Table::new(["Patient group", "Coronary deaths", "Deaths from any cause"]);
    itemised(results, TreatmentDppAnyCause)
        .for_each(|(figure, _)| table.line(figure.subject.label(), both(&figure.subject)));
    table.add(Rank::Total, "All treatments", [Some(coronary), Some(all)]);
    let title = format!(
        "Counted the papers' way, treatment would get {} deaths, not {}",
        all.value_text(),
        coronary.value_text()
    );
    let subtitle = format!(
        "The papers credit deaths from any cause against a fall in coronary deaths. Here each group's coronary share alone is counted.{}",
        results.ranges_remark()
    );
    Some(Panel::new("any-cause", title, subtitle, table))
}

fn for_whom(results: &Results, breakdown: &Breakdown) -> Panel {
    let columns = [
        ("Fall in deaths", Fall),
        ("Treatments", TreatmentDpp),
        ("Risk factors", RiskFactorDpp),
        ("Explained", Explained),
        ("Share explained", Fit),
    ];
    let ends = StratumLabels::of(&results.study.inputs);
    let bar = |scope: &Scope| {
        let get = |measure: Measure| results.get(&measure.of(scope));
        let (treatments, factors) = (get(TreatmentDpp)?.value, get(RiskFactorDpp)?.value);
        // Parts of opposite sign each start from zero, so that neither hides the other.
        let from = if treatments * factors > 0.0 { treatments } else { 0.0 };
        let segments = vec![(0.0, treatments, TREATMENT), (from, from + factors, RISK_FACTOR)];
        Some(Bar {
            segments,
            marker: get(Fall).map(|fall| fall.value),
            parts: [TreatmentDpp, RiskFactorDpp, Fall]
                .into_iter()
                .filter_map(|measure| Some(get(measure)?.index))
                .collect(),
            ..Bar::of(ends.label(scope), get(Explained)?, TREATMENT)
        })
    };
    let bars: Vec<_> = breakdown.scopes.iter().filter_map(bar).collect();
    let legend = [KINDS[0], KINDS[1], (Swatch::Diamond(Tone::Ink), "Actual fall in deaths")];
    let subtitle =
        format!("Deaths prevented or postponed that the model explains.{}", results.ranges_remark());
    let table = shared::by_scope(results, &breakdown.scopes, &columns);
    Panel::new(breakdown.id, most_gained(breakdown.name, &shared::values(&bars)), subtitle, table)
        .under(Section::Groups)
        .with(Chart::Bars(Bars::new(bars, &legend)))
}

fn rates(results: &Results) -> Option<Panel> {
    results.get(&CrudeRateEnd.total())?;
    let [start, end] = years(&results.study);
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
    let pace = results.get(&AnnualFall.total()).filter(|fall| fall.value.is_finite());
    let title = pace.map_or("Death rates".to_owned(), |fall| {
        if fall.value == 0.0 {
            return "Death rates did not change".to_owned();
        }
        format!(
            "Death rates {} by {} a year",
            if fall.value < 0.0 { "rose" } else { "fell" },
            fall.in_words()
        )
    });
    Some(Panel::new("rates", title, subtitle, shared::by_scope(results, &scopes, &columns)))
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
    greatest_first(&mut dots, |item| item.0);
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
    let left_out =
        if model.cells.len() > MOST_DOTS { " Only the 1,000 with the most deaths are drawn." } else { "" };
    let subtitle = format!(
        "Each mark is one cell of sex, age and stratum. On the line, the model explains the whole change; below it, less.{left_out}"
    );
    let short = model.cells.iter().filter(|cell| cell.explained < cell.expected - cell.observed).count();
    Panel::new(
        "fit",
        format!("The model falls short in {short} of {}", counted(model.cells.len(), "cell")),
        subtitle,
        table,
    )
    .under(Section::Model)
    .with(Chart::Plot(plot))
}
