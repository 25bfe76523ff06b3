//! One input as a grid of fields, and the form of a single cell.

use super::context::Context;
use super::parts::{button, choice, control, field, form_of, named, styled};
use crate::engine::apply::{input_id, input_text, spread_text};
use crate::engine::block::{Block, Button, Look, Voice, Widget};
use crate::engine::edit::{Edit, Knob, Purpose, Withdrawal};
use crate::engine::grids::{GridColumn, InputGrid, Listed};
use crate::params::{Basis, Parameter, Period, Sex};
use crate::report::format::{capitalised, counted};
use crate::report::provenance::uncertainty;

pub fn grid(context: &Context, grid: &InputGrid) -> Block {
    let (columns, title) = (grid.columns(), grid.title());
    let headings = columns.iter().map(|column| heading(context, grid, column));
    let head = [String::new()].into_iter().chain(headings).map(|words| Voice::Quiet.says(words));
    let line = |age: Option<_>| {
        let cells =
            columns.iter().map(|column| grid.at(age, column).map_or(styled("cell", Vec::new()), cell));
        let label = Voice::Plain.says(age.map_or("All ages".to_owned(), String::from));
        styled("line", [label].into_iter().chain(cells).collect())
    };
    let lines = [styled("line", head.collect())].into_iter().chain(grid.ages().into_iter().map(line));
    let mut blocks = vec![
        Voice::Subheading.says(&title),
        styled("cells", lines.collect()),
        Voice::Quiet.says(about(grid)),
    ];
    let unfolded = grid.rows.iter().find(|(row, _)| context.query.unfolded == Some(input_id(row)));
    blocks.extend(unfolded.map(details));
    named("grid", &title, blocks)
}

fn heading(context: &Context, grid: &InputGrid, column: &GridColumn) -> String {
    let year =
        |period| context.inputs.as_ref()?.year(period).filter(|_| grid.key.parameter != Parameter::Year);
    let when = |period: Period| year(period).map_or(period.name().replace('_', " "), |year| year.to_string());
    let parts = [
        column.sex.map(Sex::label).map(String::from),
        (!column.other.is_blank()).then(|| {
            if column.other.as_str().len() > 1 {
                column.other.to_string()
            } else {
                format!("level {}", column.other)
            }
        }),
        column.period.map(when),
    ];
    let parts: Vec<_> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "Both sexes".to_owned() } else { capitalised(&parts.join(", ")) }
}

fn cell((row, layer): &Listed) -> Block {
    let (id, label) = (input_id(row), row.label());
    let value = control(
        &format!("Value of {label}"),
        Knob::Input(id.clone()),
        input_text(row, "value"),
        Widget::Cell,
    );
    let small = |text: &str, verb, edit: Edit| {
        let name = Some(format!("{verb} {label}"));
        Block::Button(Button { label: text.to_owned(), name, look: Look::InCell, action: edit.into() })
    };
    let more = small("⋯", "Edit", Edit::Unfold(id.clone()));
    let reset = layer.map(|_| small("Reset", "Reset", Edit::Withdraw(Withdrawal::Input(id))));
    styled(
        if layer.is_some() { "cell changed" } else { "cell" },
        [value, more].into_iter().chain(reset).collect(),
    )
}

/// Its unit, and where its numbers are from.
fn about(grid: &InputGrid) -> String {
    const MOST_SOURCES: usize = 3;
    let mut origins = Vec::new();
    for (row, _) in &grid.rows {
        let basis = match row.basis {
            Basis::Todo => "Still to fill in".to_owned(),
            Basis::User => "From you".to_owned(),
            basis => capitalised(basis.name()),
        };
        let origin = if row.source.is_empty() { basis } else { format!("{basis}: {}", row.source) };
        if !origins.contains(&origin) {
            origins.push(origin);
        }
    }
    let others = origins.len().saturating_sub(MOST_SOURCES);
    origins.truncate(MOST_SOURCES);
    origins.extend((others > 0).then(|| counted(others, "other source")));
    format!("Unit: {} · {}", grid.key.unit(), origins.join(" · "))
}

fn details((row, layer): &Listed) -> Block {
    let numbers = [
        ("Value", "value"),
        ("Low", "low"),
        ("High", "high"),
        ("Standard error", "se"),
        ("Sample size", "n"),
    ];
    let mut fields: Vec<_> = numbers
        .map(|(label, column)| {
            field(
                label,
                column,
                if column == "value" { input_text(row, column) } else { spread_text(row, column) },
            )
        })
        .into();
    let bases = Basis::ALL.into_iter().filter(|basis| *basis != Basis::Todo);
    let bases = bases.map(|basis| (basis.name().into(), basis.name().into())).collect();
    let basis = if row.basis == Basis::Todo { Basis::User } else { row.basis };
    fields.extend([choice("Basis", "basis", bases, basis.name()), field("Source", "source", &row.source)]);
    let spread =
        if row.value.is_nan() { String::new() } else { format!(" Its uncertainty: {}.", uncertainty(row)) };
    let close = button("Close", Look::Quiet, Edit::Unfold(input_id(row)));
    let reset = layer.map(|_| button("Reset", Look::Quiet, Edit::Withdraw(Withdrawal::Input(input_id(row)))));
    let heading =
        [Voice::Plain.says(format!("{}.{spread}", row.label()))].into_iter().chain(reset).chain([close]);
    styled(
        "details",
        vec![
            styled("apart", heading.collect()),
            form_of(row, "Save", Purpose::EditInput(input_id(row)), fields),
        ],
    )
}
