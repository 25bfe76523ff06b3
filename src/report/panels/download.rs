//! What an import read, for its user to look over.

use std::collections::{BTreeMap, BTreeSet};

use super::Panel;
use crate::import::download::plausibility::{Tally, tallies};
use crate::import::download::{ControlTotal, Import, Quantity};
use crate::params::{AgeBand, Period, Row, Sex};
use crate::report::chart::{Chart, Curve, Plot, Point, Style};
use crate::report::format::{and, capitalised, fixed, plain};
use crate::report::scenario::ages;
use crate::report::table::{Cell, Table};

pub fn what_was_read(import: &Import, rows: &[Row]) -> String {
    let quantities: BTreeSet<_> = rows.iter().filter_map(|row| Quantity::of_key(&row.key)).collect();
    let what = and(&quantities.iter().map(Quantity::label).collect::<Vec<_>>());
    let place = import.place.as_ref().map(|place| format!(" for {}", place.name)).unwrap_or_default();
    let years = and(&import.taken.iter().flatten().map(i32::to_string).collect::<Vec<_>>());
    let bands = Vec::from_iter(rows.iter().filter_map(|row| row.scope.age).collect::<BTreeSet<_>>());
    let when = if years.is_empty() { years } else { format!(", in {years}") };
    capitalised(&format!(
        "{}{place}, at {}{when}.",
        if what.is_empty() { "inputs" } else { &what },
        ages(&bands)
    ))
}

/// Death rates, or else whichever count there is.
pub fn rates_by_age(import: &Import, rows: &[Row]) -> Option<Panel> {
    type Height = fn(&Tally) -> f64;
    let measures: [(&str, &str, Height); 3] = [
        (
            "Coronary death rates by age",
            "Deaths per 100,000. They should rise steeply with age, and be higher in men.",
            |own| (1e6 * own.deaths / own.people).round() / 10.0,
        ),
        ("Coronary deaths by age", "Deaths", |own| own.deaths),
        ("Population by age", "People", |own| own.people),
    ];
    let tallies = tallies(rows);
    let (title, subtitle, height) = measures
        .into_iter()
        .find(|(.., height)| tallies.iter().any(|own| own.age.is_some() && height(own).is_finite()))?;
    let mut lines: BTreeMap<_, BTreeMap<AgeBand, f64>> = BTreeMap::new();
    for own in tallies.iter().filter(|own| height(own).is_finite()) {
        lines.entry((own.sex, own.period)).or_default().extend(own.age.map(|age| (age, height(own))));
    }
    let name = |&(sex, period): &(Option<Sex>, Period)| {
        let year = import.taken[usize::from(period == Period::End)].map(|year| format!(", {year}"));
        format!("{}{}", sex.map_or("Everyone", Sex::label), year.unwrap_or_default())
    };
    let bands: BTreeSet<_> = lines.values().flat_map(BTreeMap::keys).copied().collect();
    let mut table = Table::new(["Age".to_owned()].into_iter().chain(lines.keys().map(name)));
    for band in &bands {
        table.line(
            band,
            lines.values().map(|line| line.get(band).map_or(Cell::BLANK, |value| Cell::Plain(*value))),
        );
    }
    let curve = |(keys, line): (_, &BTreeMap<AgeBand, f64>)| {
        let point = |(band, &y): (&AgeBand, &f64)| Point {
            x: band.first.into(),
            y,
            text: format!("{}, {band}: {}", name(keys), plain(y)),
            ..Point::default()
        };
        Curve { name: name(keys), style: Style::Trend, points: line.iter().map(point).collect() }
    };
    let plot = Plot {
        x_title: "First age of the band".to_owned(),
        y_title: String::new(),
        is_percent: false,
        series: lines.iter().map(curve).collect(),
    };
    (bands.len() > 1).then(|| Panel::new("rates-read", title, subtitle, table).with(Chart::Plot(plot)))
}

/// One line for each year.
pub fn control_totals(import: &Import) -> Option<Table> {
    let quantities: BTreeSet<_> = import.totals.iter().map(|total| &total.quantity).collect();
    let headings = quantities.iter().map(|quantity| capitalised(&format!("{} read", quantity.label())));
    let mut table = Table::new(
        ["Control total".to_owned()]
            .into_iter()
            .chain(headings)
            .chain(["Against the files' own totals".to_owned()]),
    );
    for totals in import.totals.chunk_by(|a, b| a.year == b.year) {
        let read = quantities.iter().map(|quantity| {
            totals
                .iter()
                .find(|total| total.quantity == **quantity)
                .map_or(Cell::BLANK, |total| Cell::Plain(total.read.round()))
        });
        let accounts: Vec<_> = totals.iter().filter_map(account).collect();
        let against = if accounts.is_empty() { "None is given".to_owned() } else { accounts.join(" ") };
        table.line(
            totals[0].year.map_or("All".to_owned(), |year| year.to_string()),
            read.chain([Cell::Text(against)]),
        );
    }
    (!table.lines.is_empty()).then_some(table)
}

fn account(total: &ControlTotal) -> Option<String> {
    let stated = total.stated.map(|stated| format!("{} in all", fixed(stated, 0)));
    let left_out =
        total.left_out.iter().map(|(why, count)| format!("{} left out with {why}", fixed(*count, 0)));
    let unaccounted = total.unaccounted().map(|gap| format!("{} unaccounted for", fixed(gap, 0)));
    let parts: Vec<_> = stated.into_iter().chain(left_out).chain(unaccounted).collect();
    (!parts.is_empty()).then(|| capitalised(&format!("{}: {}.", total.quantity.label(), parts.join("; "))))
}
