//! Importing downloads: a preview that can be corrected, and then the numbers into a model.

use super::context::Context;
use super::parts::{button, choice, field, fold, form, menu, named, section, styled, table, verb};
use crate::engine::block::{Block, FileUse, Look, Voice};
use crate::engine::edit::{Edit, ImportKnob, Knob, Purpose};
use crate::engine::query::Query;
use crate::import::download::{Choices, ColumnSummary, Import, Role, Unit};
use crate::import::{Decimal, read_own_layer};
use crate::params::Period;
use crate::problem::{ProblemKind, list};
use crate::report::format::fixed;
use crate::report::provenance::input_table;
use crate::report::table::{Cell, Table};

pub fn import_flow(context: &Context) -> Block {
    let picker = vec![
        Block::Files("Choose downloads".to_owned(), FileUse::Downloads),
        Voice::Quiet.says("or drop them all here, as they came"),
        Block::Downloads,
    ];
    let mut blocks = vec![styled("row", picker), Block::Paste(FileUse::Downloads)];
    if let Some(import) = context.query.import.as_ref().filter(|import| !import.files.is_empty()) {
        blocks.extend(preview(context, import));
    }
    section("import", blocks)
}

fn preview(context: &Context, import: &Import) -> Vec<Block> {
    let (choices, read) = (&context.query.choices, read_own_layer("", &import.table).ok());
    // Naming the place is the next step, and no fault.
    let needs_place = choices.place.is_empty() && import.problems.has(&ProblemKind::PlaceNeeded);
    let mut blocks = Vec::from_iter(
        needs_place.then(|| Voice::Answer.says("These files hold several places. Name yours above.")),
    );
    blocks.extend(
        import.problems.messages().into_iter().filter(|_| !needs_place).map(|text| Voice::Problem.says(text)),
    );
    blocks.extend(read.iter().flat_map(|_| destinations(context, import)));
    let year = |period| context.scenario.own.as_ref().and(context.inputs.as_ref()?.year(period));
    if [Period::Start, Period::End]
        .into_iter()
        .zip(import.taken)
        .any(|(period, taken)| year(period).zip(taken).is_some_and(|(a, b)| a != b))
    {
        blocks.push(Voice::Warning.says("These are not the years of your model. If they are added to it, they will stand for its start and end."));
    }
    blocks.extend(import.notes.iter().filter(|note| note.is_warning()).map(Block::from));
    blocks.extend(control_totals(import));
    let columns = import.columns.iter().filter(|summary| !summary.values.is_empty());
    blocks.extend([
        Voice::Subheading.says("What each column was taken for"),
        styled("columns", columns.map(|summary| column(summary, choices)).collect()),
        reading(import, choices),
    ]);
    blocks.extend(
        import.notes.iter().filter(|note| !note.is_warning()).map(|note| Voice::Remark.says(note.in_words())),
    );
    blocks.extend(read.iter().flat_map(|layer| {
        [
            Voice::Subheading.says("The numbers that were read"),
            table("The numbers that were read", input_table(&layer.rows)),
        ]
    }));
    blocks
}

/// Typed before there are files, and chosen from theirs afterwards.
pub fn year_fields(Query { choices, import, .. }: &Query) -> [Block; 2] {
    let import = import.as_ref().filter(|import| !import.years.is_empty());
    let year = |label, knob, chosen: Option<i32>| {
        let Some(import) = import else { return field(label, Knob::Import(knob), list(chosen)) };
        let mut years = import.years.clone();
        years.extend(chosen);
        let years = years.iter().map(|year| (year.to_string(), year.to_string()));
        choice(
            &format!("{label} the year"),
            Knob::Import(knob),
            menu(&[("", "None")]).into_iter().chain(years).collect(),
            list(chosen),
        )
    };
    let [start, end] = import
        .map(|import| import.taken)
        .filter(|taken| *taken != [None; 2])
        .unwrap_or([choices.start, choices.end]);
    [year("From", ImportKnob::Start, start), year("To", ImportKnob::End, end)]
}

fn column(ColumnSummary { heading, role, values, .. }: &ColumnSummary, choices: &Choices) -> Block {
    let roles = Role::choices().map(|role| (role.to_string(), role.label())).collect();
    let mut blocks = vec![
        Voice::Subheading.says(heading),
        Voice::Quiet.says(values[..values.len().min(3)].join(" · ")),
        choice("Is", Knob::Import(ImportKnob::Role(heading.clone())), roles, role),
    ];
    let knob = |knob: fn(String) -> ImportKnob| Knob::Import(knob(heading.clone()));
    let offered = |unchosen: &str| {
        menu(&[("", unchosen)])
            .into_iter()
            .chain(values.iter().map(|value| (value.clone(), value.clone())))
            .collect()
    };
    let mut chosen =
        choices.filters.iter().filter(|(column, _)| column == heading).map(|(_, value)| value.as_str());
    match role {
        Role::Value(_) => {
            let units = [("", "As the file says")]
                .into_iter()
                .chain(Unit::NAMED.map(|(_, name, label)| (name, label)))
                .collect::<Vec<_>>();
            let unit = choices
                .units
                .iter()
                .find(|(column, _)| column == heading)
                .and_then(|(_, unit)| Unit::NAMED.into_iter().find(|named| named.0 == *unit));
            blocks.push(choice(
                "Unit",
                knob(ImportKnob::Unit),
                menu(&units),
                unit.map_or("", |(_, name, _)| name),
            ));
        }
        Role::Year | Role::Age => {}
        _ if !role.is_label() || values.len() < 2 => {}
        Role::Cause => {
            blocks.push(choice("Add up", knob(ImportKnob::Also), offered("Choose a cause"), ""));
            blocks.extend(chosen.map(|cause| {
                verb(cause, "is summed: take it out", Edit::Set(knob(ImportKnob::Also), cause.to_owned()))
            }));
        }
        _ => blocks.push(choice(
            "Keep",
            knob(ImportKnob::Keep),
            offered(if role.needs_a_choice() { "Not chosen" } else { "All" }),
            chosen.next().unwrap_or(""),
        )),
    }
    named(if *role == Role::Ignore { "ignored" } else { "" }, heading, blocks)
}

fn reading(import: &Import, choices: &Choices) -> Block {
    let ages: Vec<_> = choices.ages.iter().map(ToString::to_string).collect();
    let marks = menu(&[("", "As the file shows"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]);
    let mark = choices.decimal.map_or("", |decimal| if decimal == Decimal::Point { "." } else { "," });
    let mut fields = vec![
        styled(
            "ages",
            vec![field(
                "Regroup to these ages (blank for ten-year bands)",
                Knob::Import(ImportKnob::Ages),
                ages.join(", "),
            )],
        ),
        choice("Decimal mark", Knob::Import(ImportKnob::Decimal), marks, mark),
        field(
            "Assume for each suppressed cell",
            Knob::Import(ImportKnob::Suppressed),
            list(choices.suppressed),
        ),
    ];
    if !import.sheets.is_empty() {
        let sheets = menu(&[("", "All")])
            .into_iter()
            .chain(import.sheets.iter().map(|sheet| (sheet.clone(), sheet.clone())));
        fields.push(choice(
            "Sheet",
            Knob::Import(ImportKnob::Sheet),
            sheets.collect(),
            choices.sheets.concat(),
        ));
    }
    styled("fields", fields)
}

fn control_totals(import: &Import) -> Option<Block> {
    let mut totals = Table::new(["Control total", "Read", "The file's own total", "Left out"]);
    for total in &import.totals {
        let unaccounted = total.unaccounted().map(|gap| format!("{} unaccounted for", fixed(gap, 0)));
        let left_out: Vec<_> = total
            .left_out
            .iter()
            .map(|(why, count)| format!("{} with {why}", fixed(*count, 0)))
            .chain(unaccounted)
            .collect();
        let stated = total.stated.map_or("none given".into(), |stated| Cell::Plain(stated.round()));
        totals.line(&total.title, [Cell::Plain(total.read.round()), stated, Cell::Text(left_out.join("; "))]);
    }
    (!totals.lines.is_empty()).then(|| table("Control totals", totals))
}

fn destinations(context: &Context, import: &Import) -> Vec<Block> {
    let (scenario, typed) = (&context.scenario, Some(&context.query.place).filter(|place| !place.is_empty()));
    let place = typed.or(import.place.as_ref()).cloned();
    let fields =
        [vec![field("Name of the population", "name", place.clone().unwrap_or_default())], evidence_fields()]
            .concat();
    let start = form("Start this population's model", Purpose::StartFromImport, fields);
    let add = |look| button(&format!("Add them to the model of {}", scenario.title()), look, Edit::AddImport);
    if scenario.preset.is_none() {
        return vec![styled("row", vec![add(Look::Primary)]), start];
    }
    let caution = Voice::Quiet.says(
        "Only for newer numbers on that same population: all its other counts stay, and so does its name.",
    );
    vec![start, fold(&format!("These are figures for {}", scenario.title()), vec![caution, add(Look::Plain)])]
}

pub fn evidence_fields() -> Vec<Block> {
    let presets = [
        ("us-2000-2019", "Up to 2019"),
        ("england-2000-2007", "As Bajekal 2012"),
        ("us-1980-2000", "As Ford 2007"),
    ];
    vec![
        choice("Trial effects and relative risks", "evidence", menu(&presets), presets[0].0),
        choice(
            "Case fatality",
            "fatality",
            menu(&[("own", "I will give my own"), ("borrow", "Borrow that model's")]),
            "own",
        ),
    ]
}
