//! One download's card: its sheet as it stands, and what each of its parts is taken for.

use super::parts::{choice, field, fold, form_of, menu, named, styled, table, verb};
use crate::engine::block::{Block, Voice};
use crate::engine::edit::{Edit, FileKnob, ImportKnob, Knob, Purpose};
use crate::import::download::{ColumnSummary, FileSummary, Mapping, Role, Unit};
use crate::problem::list;
use crate::report::table::{Cell, Table};

fn of_file(file: &str, knob: FileKnob) -> Knob {
    Knob::Import(ImportKnob::Of(file.to_owned(), knob))
}

/// While the import is stuck, the sheet is in plain sight.
pub fn file(summary: &FileSummary, mapping: &Mapping, is_stuck: bool) -> Option<Block> {
    let name = &summary.name;
    if summary.glimpse.is_empty()
        || (summary.columns.is_empty() && !is_stuck && *mapping == Mapping::default())
    {
        return None;
    }
    let columns =
        summary.columns.iter().filter(|own| !own.values.is_empty()).map(|own| column(name, own, mapping));
    let sheet = [
        vec![styled("sheet", vec![table(&format!("The first lines of {name}"), glimpse(summary))])],
        layout(summary, mapping),
    ]
    .concat();
    let sheet = if is_stuck {
        styled("mapping", sheet)
    } else {
        fold("Show the sheet, to correct its headings or labels", sheet)
    };
    Some(named(
        "file",
        name,
        vec![
            Voice::Subheading.says(format!("How {name} was read")),
            sheet,
            styled("columns", columns.collect()),
        ],
    ))
}

fn glimpse(summary: &FileSummary) -> Table {
    let width = summary.glimpse.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0);
    let mut table = Table::new(
        ["Line".to_owned()].into_iter().chain((1..=width).map(|number| format!("Column {number}"))),
    );
    for (line, cells) in &summary.glimpse {
        table.line(line, (0..width).map(|column| Cell::Text(cells.get(column).cloned().unwrap_or_default())));
    }
    table
}

fn layout(summary: &FileSummary, mapping: &Mapping) -> Vec<Block> {
    let (name, said) =
        (&summary.name, mapping.labels.iter().map(|(label, meaning)| (label, meaning.as_str())));
    let unread = summary
        .unread
        .iter()
        .filter(|label| mapping.labels.iter().all(|(own, _)| own != *label))
        .map(|label| (label, ""));
    let labels = said.chain(unread).map(|(label, meaning)| {
        field(&format!("“{label}” means"), of_file(name, FileKnob::Label(label.clone())), meaning)
    });
    let headings = field(
        "The headings are on lines",
        of_file(name, FileKnob::Headings),
        list(mapping.headings.or(summary.headings)),
    );
    let other = vec![field("Another label or heading", "label", ""), field("Means", "meaning", "")];
    vec![
        styled("fields", [headings].into_iter().chain(labels).collect()),
        form_of(&mapping.labels, "Read it so", Purpose::Relabel(name.clone()), other),
        Voice::Quiet.says("A label can mean male, female, total, unknown, an age band such as 55-59, a year, a cause such as I20-I25, deaths or population. To leave out its rows, write ignore."),
    ]
}

fn column(file: &str, ColumnSummary { heading, role, values }: &ColumnSummary, mapping: &Mapping) -> Block {
    let knob = |knob: fn(String) -> FileKnob| of_file(file, knob(heading.clone()));
    let roles = Role::choices().map(|role| (role.to_string(), role.label())).collect();
    let mut blocks = vec![
        Voice::Subheading.says(heading),
        Voice::Quiet.says(values[..values.len().min(3)].join(" · ")),
        choice("Is", knob(FileKnob::Role), roles, role),
    ];
    let offered = |unchosen: &str| {
        menu(&[("", unchosen)])
            .into_iter()
            .chain(values.iter().map(|value| (value.clone(), value.clone())))
            .collect()
    };
    let mut chosen =
        mapping.filters.iter().filter(|(column, _)| column == heading).map(|(_, value)| value.as_str());
    match role {
        Role::Value(_) => {
            let units = [("", "As the file says")]
                .into_iter()
                .chain(Unit::NAMED.map(|(_, name, label)| (name, label)))
                .collect::<Vec<_>>();
            let unit = mapping
                .units
                .iter()
                .find(|(column, _)| column == heading)
                .and_then(|(_, unit)| Unit::NAMED.into_iter().find(|named| named.0 == *unit));
            blocks.push(choice(
                "Unit",
                knob(FileKnob::Unit),
                menu(&units),
                unit.map_or("", |(_, name, _)| name),
            ));
        }
        Role::Year | Role::Age => {}
        _ if !role.is_label() || values.len() < 2 => {}
        Role::Cause => {
            blocks.push(choice("Add up", knob(FileKnob::Also), offered("Choose a cause"), ""));
            blocks.extend(chosen.map(|cause| {
                verb(cause, "is summed: take it out", Edit::Set(knob(FileKnob::Also), cause.to_owned()))
            }));
        }
        _ => blocks.push(choice(
            "Keep",
            knob(FileKnob::Keep),
            offered(if role.needs_a_choice() { "Not chosen" } else { "All" }),
            chosen.next().unwrap_or(""),
        )),
    }
    named(if *role == Role::Ignore { "ignored" } else { "" }, heading, blocks)
}
