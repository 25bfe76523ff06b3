//! Panels that more than one analysis has.

use super::leader::Leader;
use super::panel::{Panel, Section};
use crate::params::strata::StratumLabels;
use crate::params::{Name, Scope};
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Swatch, Tone};
use crate::report::format::{counted, number, plain, within_sentence};
use crate::report::greatest_first;
use crate::report::table::{Cell, Rank, Table};
use crate::study::Measure::{self, *};
use crate::study::{Estimate, Figure, Ranges, Results, Scale, Subject};
use crate::uncertainty::sensitivity::Sensitivity;

pub const TREATMENT: Tone = Tone::Blue;
pub const RISK_FACTOR: Tone = Tone::Amber;
pub const KINDS: [(Swatch, &str); 2] =
    [(Swatch::Square(TREATMENT), "Treatments"), (Swatch::Square(RISK_FACTOR), "Risk factors")];

/// One way of dividing the population.
pub struct Breakdown {
    pub id: &'static str,
    pub name: &'static str,
    pub scopes: Vec<Scope>,
}

impl Breakdown {
    pub fn is_by_stratum(&self) -> bool {
        self.scopes.iter().any(|scope| !scope.stratum.is_blank())
    }
}

pub fn breakdowns(results: &Results) -> impl Iterator<Item = Breakdown> {
    let inputs = &results.study.inputs;
    let ordered = crate::params::strata::ordered(inputs);
    let name = if ordered.is_some() { "deprivation, from least to most" } else { "stratum" };
    let [sexes, mut ages, strata] = inputs.cells.margins();
    ages.iter_mut().for_each(|scope| scope.age = inputs.cells.reported_age(scope));
    ages.dedup();
    let strata = ordered
        .map_or(strata, |names| names.into_iter().map(|stratum| Scope { stratum, ..Scope::ALL }).collect());
    [
        Breakdown { id: "by-sex", name: "sex", scopes: sexes },
        Breakdown { id: "by-age", name: "age", scopes: ages },
        Breakdown { id: "by-stratum", name, scopes: strata },
    ]
    .into_iter()
    .filter(|breakdown| breakdown.scopes.len() > 1)
}

/// A line for each scope and one for everyone, with a column for each measure that the study has.
pub fn by_scope(results: &Results, scopes: &[Scope], columns: &[(&str, Measure)]) -> Table {
    let columns: Vec<_> =
        columns.iter().filter(|(_, measure)| results.get(&measure.total()).is_some()).collect();
    let mut table = Table::new(["Group"].into_iter().chain(columns.iter().map(|(heading, _)| *heading)));
    let ends = StratumLabels::of(&results.study.inputs);
    for (rank, scope) in scopes.iter().map(|scope| (Rank::Item, scope)).chain([(Rank::Total, &Scope::ALL)]) {
        table.add(
            rank,
            ends.label(scope),
            columns.iter().map(|(_, measure)| results.get(&measure.of(scope))),
        );
    }
    table
}

/// The bars from greatest to least.
pub fn ranked(mut bars: Vec<Bar>) -> Vec<Bar> {
    greatest_first(&mut bars, |item| item.end());
    bars
}

/// Each bar's label and value, for a title.
pub fn values(bars: &[Bar]) -> Vec<(String, f64)> {
    let value = |bar: &Bar| bar.segments.iter().map(|(from, to, _)| to - from).sum();
    bars.iter().map(|bar| (bar.label.clone(), value(bar))).collect()
}

/// The same of treatments and risk factors. It is not smoking that does good, but the change in it.
pub fn changes(bars: &[Bar]) -> Vec<(String, f64)> {
    let named = |((label, value), bar): ((String, f64), &Bar)| match bar.segments[0].2 {
        TREATMENT => (format!("the change in care ({})", within_sentence(&label)), value),
        _ => (format!("the change in {}", within_sentence(&label)), value),
    };
    values(bars).into_iter().zip(bars).map(named).collect()
}

/// A chart of deaths prevented.
pub fn deaths_prevented(bars: Vec<Bar>, legend: &[(Swatch, &str)]) -> Chart {
    Chart::Bars(Bars::of_gains(bars, legend, "Deaths added"))
}

/// The whole population's figures of one measure that name an item.
pub fn itemised(results: &Results, measure: Measure) -> impl Iterator<Item = (&Figure, Estimate)> {
    let is_wanted = move |figure: &Figure| {
        figure.measure == measure && figure.scope == Scope::ALL && figure.subject != Subject::All
    };
    results
        .study
        .figures()
        .iter()
        .enumerate()
        .filter(move |(_, figure)| is_wanted(figure))
        .map(|(index, figure)| (figure, results.at(index)))
}

/// A group or risk factor is a line, and a treatment is a part of its group.
pub fn rank_and_label(figure: &Figure) -> (Rank, String) {
    if figure.treatment == Name::BLANK {
        (Rank::Item, figure.subject.label())
    } else {
        (Rank::Part, figure.treatment.label())
    }
}

pub fn inequality(results: &Results, [before, after]: [&str; 2]) -> Vec<Option<Panel>> {
    let total = |measure: Measure| results.get(&measure.total());
    if total(SiiBefore).is_none() {
        return Vec::new();
    }
    let mut indices = Table::new(["Index", before, after, "Change"]);
    indices.line("Slope index: deaths per 100,000", [SiiBefore, SiiAfter, SiiChange].map(total));
    indices.line("Relative index: ratio", [RiiBefore, RiiAfter, RiiChange].map(total));
    let mut table =
        Table::new(["Treatment or risk factor", "Change in the slope index", "Change in the relative index"]);
    let mut bars = Vec::new();
    for (figure, slope) in itemised(results, SiiChange).filter(|(_, slope)| slope.value != 0.0) {
        let (rank, label) = rank_and_label(figure);
        let is_factor = matches!(figure.subject, Subject::Factor(_));
        bars.extend(
            (rank == Rank::Item)
                .then(|| Bar::of(&label, slope, if is_factor { RISK_FACTOR } else { TREATMENT })),
        );
        table.add(rank, label, [Some(slope), results.get(&Figure { measure: RiiChange, ..figure.clone() })]);
    }
    let title = Leader::of_sizes(&changes(&bars)).map_or("Nothing changes the gap".to_owned(), |leader| {
        leader.does_most(if leader.is_below_zero { "to narrow the gap" } else { "to widen the gap" })
    });
    let bars = ranked(bars).into_iter().rev().collect();
    let gap = "The gap in age-standardised death rates between the most and the least deprived.";
    let change = "Change in the slope index, in deaths per 100,000. Below zero narrows the gap, and above zero widens it.";
    vec![
        Some(
            Panel::new("inequality", "Inequality", format!("{gap}{}", results.ranges_remark()), indices)
                .under(Section::Groups),
        ),
        Some(
            Panel::new("inequality-change", title, change, table)
                .under(Section::Groups)
                .with(Chart::Bars(Bars::new(bars, &KINDS))),
        ),
    ]
}

pub fn distribution(results: &Results, figure: &Figure, axis: &str) -> Option<Panel> {
    const BINS: usize = 36;
    let (Ranges::Draws(count), estimate) = (results.ranged.ranges, results.get(figure)?) else { return None };
    let draws = || {
        results.ranged.draws_of(estimate.index).into_iter().flatten().copied().filter(|draw| draw.is_finite())
    };
    let (limits, least, greatest) = (estimate.range()?, draws().reduce(f64::min)?, draws().reduce(f64::max)?);
    let width = (greatest - least) / BINS as f64;
    let mut counts = [0.0; BINS];
    draws().for_each(|draw| counts[(((draw - least) / width) as usize).min(BINS - 1)] += 1.0);
    let mut table = Table::new(["Bin", "From", "To", "Draws"]);
    let mut points = Vec::new();
    for (bin, &y) in counts.iter().enumerate() {
        let [from, to] = [bin, bin + 1].map(|edge| least + width * edge as f64);
        table.line(bin + 1, [from, to, y]);
        points.push(Point {
            x: (from + to) / 2.0,
            y,
            text: format!("{} to {}: {}", plain(from), plain(to), counted(y as usize, "draw")),
            ..Point::default()
        });
    }
    let tallest = counts.into_iter().fold(0.0, f64::max);
    let mut series = vec![Curve { name: String::new(), style: Style::Columns(width), points }];
    series.extend([limits.0, estimate.value, limits.1].map(|x| Curve::guide([(x, 0.0), (x, tallest)])));
    let subtitle = format!(
        "{} of the inputs. The lines mark the estimate and its interval: {}.",
        counted(count, "draw"),
        estimate.text()
    );
    let plot = Plot { x_title: axis.to_owned(), y_title: "Draws".to_owned(), is_percent: false, series };
    Some(
        Panel::new(
            "draws",
            format!("Nineteen draws in twenty lie from {}", estimate.interval_text()?),
            subtitle,
            table,
        )
        .under(Section::Certainty)
        .with(Chart::Plot(plot)),
    )
}

/// A tornado, and the shares of the variance.
pub fn sensitivity(figure: &Figure, sensitivity: &Sensitivity) -> [Panel; 2] {
    let (best, scale) = (sensitivity.best, figure.measure.scale());
    let mut swings = Table::new([
        "Input",
        "Its low end",
        "Its high end",
        "Result at the low end",
        "Result at the high end",
    ]);
    let mut bars = Vec::new();
    for swing in &sensitivity.swings {
        let [low, high] = swing.figure_ends;
        swings.line(
            &swing.input,
            swing
                .input_ends
                .map(Cell::Plain)
                .into_iter()
                .chain([low, high].map(|end| Cell::Scaled(end, scale))),
        );
        let [left, right] = if low <= high { [0, 1] } else { [1, 0] }.map(|end| plain(swing.input_ends[end]));
        let segments = vec![(best, low, Tone::Neutral), (best, high, Tone::Plum)];
        bars.push(Bar {
            label: swing.input.clone(),
            segments,
            text: format!("{left} ↔ {right}"),
            ..Bar::default()
        });
    }
    let legend = [
        (Swatch::Square(Tone::Neutral), "Input at its low end"),
        (Swatch::Square(Tone::Plum), "Input at its high end"),
    ];
    let tornado = Bars { origin: best, is_percent: scale == Scale::Percent, ..Bars::new(bars, &legend) };
    let subtitle = format!(
        "{}, estimated at {}, as each input goes to the ends of its 95% interval. The numbers are the input's values at the two ends of its bar.",
        figure.label(),
        number(best, scale)
    );

    let mut shares = Table::new(["Input", "Share of the variance"]);
    let together = ("Inputs acting together".to_owned(), sensitivity.interaction);
    let mut bars = Vec::new();
    for (input, share) in
        sensitivity.shares.iter().chain([&together].into_iter().filter(|_| !sensitivity.shares.is_empty()))
    {
        shares.line(input, [Cell::Scaled(*share, Scale::Percent)]);
        let bar = Bar {
            label: input.clone(),
            segments: vec![(0.0, *share, Tone::Plum)],
            text: number(*share, Scale::Percent),
            ..Bar::default()
        };
        bars.push(bar);
    }
    let bars = Bars { is_percent: true, ..Bars::new(ranked(bars), &[]).at_most(10) };
    [
        Panel::new("tornado", "Which inputs move it most", subtitle, swings).with(Chart::Bars(tornado)),
        Panel::new(
            "variance",
            "Which data to improve first",
            "Each input's share of the result's variance.",
            shares,
        )
        .with(Chart::Bars(bars)),
    ]
}
