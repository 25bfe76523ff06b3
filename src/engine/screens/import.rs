//! Importing downloads: what was read, whether it can be believed, and where it goes.

use super::context::Context;
use super::files::file;
use super::parts::{button, choice, field, fold, form_of, menu, named, section, styled, table};
use crate::engine::block::{Block, FileUse, Look, Voice};
use crate::engine::downloads::InHand;
use crate::engine::edit::{BesideEdit, Edit, ImportKnob, Knob, Purpose};
use crate::import::Decimal;
use crate::import::download::{Choices, Import};
use crate::problem::{ProblemKind, list};
use crate::report::format::capitalised;
use crate::report::panels;
use crate::report::provenance::input_table;

pub fn import_flow(context: &Context, choices: &Choices, in_hand: Option<&InHand>) -> Block {
    let picker = vec![
        Block::Files("Choose downloads".to_owned(), FileUse::Downloads),
        Voice::Quiet.says("or drop them all here, as they came"),
    ];
    let mut blocks = vec![styled("row", picker), Block::Downloads, Block::Paste(FileUse::Downloads)];
    blocks.extend(in_hand.into_iter().flat_map(|in_hand| preview(context, choices, in_hand)));
    section("import", blocks)
}

fn preview(context: &Context, choices: &Choices, in_hand: &InHand) -> Vec<Block> {
    let InHand { import, rows, .. } = in_hand;
    // Naming the place is the next step, and no fault.
    let needs_place = choices.place.is_none() && import.problems.has(&ProblemKind::PlaceNeeded);
    let mut blocks = Vec::from_iter(
        needs_place.then(|| Voice::Answer.says("These files hold several places. Name yours above.")),
    );
    blocks.extend(
        import.problems.messages().into_iter().filter(|_| !needs_place).map(|text| Voice::Problem.says(text)),
    );
    blocks.extend(import.notes.iter().filter(|note| note.is_warning()).map(Block::from));
    if !rows.is_empty() {
        blocks.push(Voice::Answer.says(panels::what_was_read(import, rows)));
        let beside = panels::rates_by_age(import, rows).map(Block::from).into_iter();
        blocks.push(styled(
            "read",
            beside
                .chain(panels::control_totals(import).map(|totals| table("Control totals", totals)))
                .collect(),
        ));
        blocks.extend(direction(import, choices));
        blocks.extend(checks(in_hand));
        if !in_hand.awaits_the_users_word() {
            blocks.extend(destinations(context, in_hand));
        }
    }
    let is_stuck = !import.problems.is_empty() && !needs_place;
    blocks.extend(
        import.files.iter().filter_map(|summary| file(summary, &choices.mapping(&summary.name), is_stuck)),
    );
    blocks.push(reading(import, choices));
    blocks.extend(
        import.notes.iter().filter(|note| !note.is_warning()).map(|note| Voice::Remark.says(note.in_words())),
    );
    if !rows.is_empty() {
        blocks.extend([
            Voice::Subheading.says("The numbers that were read"),
            table("The numbers that were read", input_table(rows)),
        ]);
    }
    blocks
}

fn direction(import: &Import, choices: &Choices) -> Option<Block> {
    let ends = import.strata_ends.clone()?.map(|end| (end.clone(), end));
    let offered = menu(&[("", "As the files suggest")]).into_iter().chain(ends).collect();
    Some(styled(
        "fields",
        vec![choice(
            "The most deprived",
            Knob::Import(ImportKnob::MostDeprived),
            offered,
            list(&choices.most_deprived),
        )],
    ))
}

fn checks(in_hand: &InHand) -> Option<Block> {
    let doubts = in_hand.misgivings.iter().map(|misgiving| capitalised(&format!("{}.", misgiving.text)));
    let (title, last) = match in_hand.awaits_the_users_word() {
        true => (
            "Check these before you go on",
            button(
                "They are right: go on",
                Look::Plain,
                Edit::Set(Knob::Import(ImportKnob::Accept), in_hand.doubts()),
            ),
        ),
        false => {
            ("You have vouched for these", Voice::Quiet.says("They will be stated beside every result."))
        }
    };
    (!in_hand.misgivings.is_empty()).then(|| {
        named(
            "note warning update",
            "Failed checks",
            vec![Voice::Plain.says(title), Block::List(doubts.collect()), styled("row", vec![last])],
        )
    })
}

/// Typed before there are files, and chosen from theirs afterwards.
pub fn year_fields(choices: &Choices, import: Option<&Import>) -> [Block; 2] {
    let import = import.filter(|import| !import.years.is_empty());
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

fn reading(import: &Import, choices: &Choices) -> Block {
    let ages: Vec<_> = choices.ages.iter().map(ToString::to_string).collect();
    let marks = menu(&[("", "As the file shows"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]);
    let mark = choices.decimal.map_or("", |decimal| if decimal == Decimal::Point { "." } else { "," });
    let mut fields = vec![
        styled(
            "ages",
            vec![field(
                "Regroup to these ages (blank for the files' own)",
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

fn destinations(context: &Context, in_hand: &InHand) -> Vec<Block> {
    let (scenario, place) = (&context.scenario, list(in_hand.import.place.as_ref().map(|place| &place.name)));
    let fields = [vec![field("Name of the population", "name", &place)], evidence_fields()].concat();
    let start = form_of(&place, "Start this population's model", Purpose::StartFromImport, fields);
    let add = |look| button(&format!("Add them to the model of {}", scenario.title()), look, Edit::AddImport);
    let change = list(
        in_hand
            .other_years
            .iter()
            .map(|(period, old, new)| format!("its {} is {old} and theirs {new}", period.name())),
    );
    let years = (!change.is_empty()).then(|| Voice::Warning.says(match in_hand.has_counts() {
        true => format!("These are not the model's years: {change}. Adding them moves it, and sets aside all that it holds for the old years."),
        false => format!("These are not the model's years: {change}. If they are added, they stand in for its years."),
    }));
    let beside = in_hand.is_a_whole_model().then(|| {
        styled(
            "row",
            vec![button(
                &format!("Or set it beside {}", scenario.title()),
                Look::Quiet,
                Edit::Beside(BesideEdit::AddImport),
            )],
        )
    });
    let offers: Vec<_> = match &in_hand.obstacle {
        None if scenario.area.is_some() => vec![styled("row", vec![add(Look::Primary)]), start],
        Some(_) if scenario.preset.is_some() && scenario.area.is_none() => vec![start],
        Some(obstacle) => vec![
            Voice::Quiet.says(capitalised(&format!("{obstacle}, so they can only start another."))),
            start,
        ],
        None if scenario.preset.is_none() => {
            years.into_iter().chain([styled("row", vec![add(Look::Primary)]), start]).collect()
        }
        None => {
            let caution = Voice::Quiet.says("Only for better numbers on that same population: all its other inputs stay, and so does its name.");
            let inside = [caution].into_iter().chain(years).chain([add(Look::Plain)]).collect();
            vec![
                start,
                fold(&format!("Or use them to update the bundled model of {}", scenario.title()), inside),
            ]
        }
    };
    offers.into_iter().chain(beside).collect()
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
