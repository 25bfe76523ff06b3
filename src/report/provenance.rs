//! Where a result's inputs come from, how certain they are, and what the user changed.

use std::collections::{BTreeMap, BTreeSet};

use super::format::{fixed, plain};
use super::table::{Cell, Table};
use crate::params::{Basis, Doubt, Family, Inputs, Kind, Name, Parameter, Row};
use crate::scenario::Trend;
use crate::study::{Analysis, Study};
use crate::uncertainty::Distribution;

fn rows(inputs: &Inputs) -> impl Iterator<Item = &Row> {
    inputs.variables.iter().filter(|variable| !variable.is_computed).map(|variable| &variable.row)
}

/// What the model is, and how much of it is assumed.
pub fn basis(study: &Study) -> String {
    let (scenario, inputs, family) = (&study.scenario, &study.inputs, study.analysis.family());
    let origin = match (scenario.preset_for(family), &scenario.own) {
        (Some(preset), _) if preset.paper.is_empty() => format!(
            "This model is built from {}, and no paper has checked it. Coronary deaths are {}. ",
            preset.origin(),
            preset.definition
        ),
        (_, Some(own)) if family == Family::Markov => format!(
            "This is your own model, with what you have not given borrowed from {}. ",
            own.lender(family).place
        ),
        (Some(preset), _) => format!(
            "This is a reconstruction of {} from published tables and public statistics, and differs from the authors' results. Coronary deaths are {}. ",
            preset.paper, preset.definition
        ),
        (_, Some(own)) => {
            let borrowed =
                if own.borrows_case_fatality { ", and case fatality from that population" } else { "" };
            format!(
                "This is your own model, with trial effects and relative risks from {}{borrowed}. ",
                own.lender(family).evidence()
            )
        }
        (None, None) => String::new(),
    };
    let count = |basis: Basis| {
        let count = rows(inputs).filter(|row| row.basis == basis).count();
        (count > 0).then(|| {
            format!(
                "{} {}",
                fixed(count as f64, 0),
                if basis == Basis::User { "from you" } else { basis.name() }
            )
        })
    };
    format!("{origin}Inputs: {}.", Basis::ALL.into_iter().filter_map(count).collect::<Vec<_>>().join(", "))
}

/// Which inputs the draws hold fixed although they are not known exactly.
pub fn fixed_inputs(study: &Study) -> Option<String> {
    use Parameter::*;
    let is_estimate = |row: &&Row| {
        let is_structure = row.key.parameter.spec().doubt == Doubt::Exact || row.basis == Basis::Calibrated;
        let is_unread = (row.key.parameter == IndicatedShare && study.analysis == Analysis::Explain)
            || !study.reads(&row.key);
        let is_counted = matches!(row.key.parameter.kind(), Kind::Census | Kind::Count | Kind::Year);
        !(is_structure || is_unread || is_counted || [0.0, 1.0].contains(&row.value))
    };
    let mut counts: BTreeMap<Parameter, [usize; 2]> = BTreeMap::new();
    rows(&study.inputs).filter(is_estimate).for_each(|row| {
        counts.entry(row.key.parameter).or_default()[usize::from(Distribution::of(row).is_some())] += 1
    });
    let name = |(parameter, [fixed, drawn]): (Parameter, [usize; 2])| {
        let (initial, rest) = parameter.spec().label.split_at(1);
        (fixed > 0).then(|| {
            format!("{}{rest}{}", initial.to_lowercase(), if drawn > 0 { " (some rows)" } else { "" })
        })
    };
    let mut names: Vec<_> = counts.into_iter().filter_map(name).collect();
    let has_trend_error = study.inputs.series_of(ChdTrendError).next().is_some()
        && study.scenario.settings.trend != Some(Trend::None);
    if study.analysis.family() == Family::Markov && !has_trend_error {
        names.insert(0, "the future trend in rates, which matters most".to_owned());
    }
    (!names.is_empty()).then(|| {
        format!(
            "These inputs carry no uncertainty, which makes the intervals too narrow: {}.",
            names.join("; ")
        )
    })
}

/// Each source, with the number of inputs that it gives.
pub fn sources(inputs: &Inputs) -> Table {
    let mut sources: BTreeMap<(Basis, &str), (BTreeSet<&str>, f64)> = BTreeMap::new();
    for row in rows(inputs) {
        let (parameters, count) = sources
            .entry((row.basis, if row.source.is_empty() { "Not stated" } else { &row.source }))
            .or_default();
        parameters.insert(row.key.parameter.spec().label);
        *count += 1.0;
    }
    let mut table = Table::new(["Source", "Basis", "Of what", "Inputs"]);
    for ((basis, source), (parameters, count)) in sources {
        table.line(
            source,
            [basis.name().into(), Cell::Text(Vec::from_iter(parameters).join("; ")), count.into()],
        );
    }
    table
}

fn value(row: &Row, value: f64) -> Cell {
    if row.key.parameter.kind() == Kind::Year { Cell::Year(value) } else { Cell::Plain(value) }
}

/// Input rows with their numbers, basis and source.
pub fn input_table<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Table {
    let mut table = Table::new(["Input", "Value", "Uncertainty", "Basis", "Source"]);
    for row in rows {
        table.line(
            row.label(),
            [
                value(row, row.value),
                Cell::Text(uncertainty(row)),
                row.basis.name().into(),
                (*row.source).into(),
            ],
        );
    }
    table
}

pub fn uncertainty(row: &Row) -> String {
    match (Distribution::of(row), row.spread.n, row.spread.se, row.spread.limits) {
        (None, ..) => "fixed".to_owned(),
        (Some(Distribution::Poisson { .. }), ..) => "Poisson".to_owned(),
        (Some(Distribution::Beta { .. }), Some(n), ..) => format!("n {}", plain(n)),
        (_, _, Some(se), _) => format!("se {}", plain(se)),
        (_, _, _, limits) => {
            limits.map(|(low, high)| format!("{} to {}", plain(low), plain(high))).unwrap_or_default()
        }
    }
}

pub const NOT_SET: &str = "not set";

/// What the overrides of one layer changed.
pub fn changes(inputs: &Inputs, layer: usize) -> Table {
    let mut table = Table::new(["Input", "Before", "Now"]);
    let mut changes: Vec<_> = inputs.changes.iter().filter(|change| change.origin.0 == layer).collect();
    changes.sort_unstable_by_key(|change| change.origin);
    for change in changes {
        let row = &inputs.layers[layer].rows[change.origin.1];
        let before = match change.before {
            None => NOT_SET.into(),
            Some((least, greatest)) if least == greatest => value(row, least),
            Some((least, greatest)) => Cell::Text(format!("{} to {}", plain(least), plain(greatest))),
        };
        table.line(row.label(), [before, value(row, row.value)]);
    }
    table
}

/// The basis and source of each of a policy's numbers.
pub fn of_policy(inputs: &Inputs, policy: &Name) -> Vec<String> {
    let is_its = |row: &&Row| {
        row.key.parameter.is_of_a_policy() && row.key.treatment == *policy && !row.source.is_empty()
    };
    let line =
        |row: &Row| format!("{} ({}): {}", row.key.parameter.spec().label, row.basis.name(), row.source);
    let mut lines: Vec<_> = rows(inputs).filter(is_its).map(line).collect();
    lines.dedup();
    lines
}
