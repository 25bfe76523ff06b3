//! What has changed since a scenario was stored: corrections to the methods, and newer revisions of its preset.

use super::context::Context;
use super::parts::{button, styled};
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::Edit;
use crate::report::findings::Finding;
use crate::scenario::Own;

pub fn offers(context: &Context) -> Vec<Block> {
    [corrections(context), revision(context)].into_iter().flatten().collect()
}

fn corrections(context: &Context) -> Option<Block> {
    let corrections =
        &context.results.as_ref().ok().filter(|results| !results.corrections.is_empty())?.corrections;
    let blocks = vec![
        Voice::Plain.says("These figures differ from when this scenario was stored, because the methods have been corrected."),
        Block::List(corrections.iter().map(|words| (*words).to_owned()).collect()),
        styled("row", vec![button("Understood", Look::Plain, Edit::AcceptCorrections)]),
    ];
    Some(styled("note update", blocks))
}

fn revision(context: &Context) -> Option<Block> {
    let newer = context.scenario.newer_revisions();
    let revision =
        context.has_update().then(|| newer.first().map_or(Own::NEWEST, |preset| preset.revision))?;
    let mut corrects: Vec<_> = newer.iter().map(|preset| preset.corrects).collect();
    corrects.extend(context.scenario.has_newer_projection().then_some(Own::CORRECTS));
    corrects.dedup();
    let offer =
        format!("This scenario uses older figures. Revision {revision} is out. {}", corrects.join(" "));
    let headline = |when: &str, Finding { title, points }: &Finding| {
        format!("{when}: {title}. {}", points.first().map_or("", String::as_str))
    };
    let comparison = context.revised.as_ref().map(|[before, after]| {
        match before.title == after.title && before.points == after.points {
            true => Voice::Plain.says("The headline of this view stays as it is."),
            false => Block::List(vec![
                headline("Now", before),
                headline(&format!("With revision {revision}"), after),
            ]),
        }
    });
    let accept =
        styled("row", vec![button(&format!("Use revision {revision}"), Look::Plain, Edit::UpdateRevision)]);
    Some(styled(
        "note update",
        [Voice::Plain.says(offer)].into_iter().chain(comparison).chain([accept]).collect(),
    ))
}
