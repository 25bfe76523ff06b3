//! The view "Your data": starting a model of one's own population, and what it still lacks.

use super::changes::changes;
use super::context::Context;
use super::import::{evidence_fields, import_flow};
use super::parts::{choice, field, form, go, menu, section, styled, table, template_buttons};
use crate::engine::apply::USUAL_AGES;
use crate::engine::block::{Block, FileUse, Look, Voice};
use crate::engine::edit::Purpose;
use crate::engine::view::View;
use crate::problem::Problems;
use crate::report::table::{Cell, Table};
use crate::scenario::ChecklistItem;
use crate::study::Analysis;

pub fn view(context: &Context) -> Result<Vec<Block>, Problems> {
    let mut blocks = vec![
        Voice::Title.says("A model of your own population"),
        Voice::Quiet.says(
            "Deaths and population for two years give the fall. Each risk factor and treatment that you add explains more of it. \
             Your files stay on this device, and no other country's counts are carried over."),
    ];
    if let Some((own, inputs)) = context.scenario.own.as_ref().zip(context.inputs.as_ref()) {
        blocks.push(checklist(context, &own.checklist(inputs)?));
        blocks.extend(changes(context));
    }
    blocks.extend([import_flow(context), empty_model()]);
    Ok(blocks)
}

fn checklist(context: &Context, items: &[ChecklistItem]) -> Block {
    let mut states = Table::new(["Input", "State", "What it gives"]);
    items.iter().for_each(|item| states.line(&item.title, [Cell::Text(state(item)), item.gains.into()]));
    let mut blocks = vec![Voice::Heading.says(format!("Checklist for {}", context.scenario.title()))];
    let mut actions = Vec::new();
    if let Ok(results) = &context.results {
        blocks.push(Voice::Answer.says(results.headline()));
        actions.push(go("See the result", Look::Primary, View::Analysis(Analysis::Explain)));
    }
    actions.push(go("Type numbers in", Look::Plain, View::Inputs));
    actions.extend(template_buttons(true));
    actions.push(Block::Files("Add a filled template".to_owned(), FileUse::Tables));
    blocks.extend([styled("row", actions), table("Checklist", states)]);
    section("checklist", blocks)
}

fn state(item: &ChecklistItem) -> String {
    match &item.missing[..] {
        [] => "✓ Complete".to_owned(),
        [first, ..] if item.is_started => {
            format!("Partly given. Missing: {}, starting with {}", item.missing.len(), first.label())
        }
        _ => "Missing".to_owned(),
    }
}

fn empty_model() -> Block {
    let mut fields = evidence_fields();
    fields.extend([
        field("Start year", "start", 2000),
        field("End year", "end", 2020),
        choice("Sexes", "sexes", menu(&[("apart", "Men and women"), ("together", "Together")]), "apart"),
        field("Age bands", "ages", USUAL_AGES),
        field("Strata, if any", "strata", ""),
    ]);
    section("empty", vec![
        Voice::Heading.says("Or start with an empty model"),
        Voice::Quiet.says("Choose its cells, and then import, type or upload the numbers. List any strata from least to most deprived."),
        form("Start my own model", Purpose::StartEmpty, fields),
    ])
}
