//! What the user's tables and edits have changed, and the way back.

use super::context::Context;
use super::parts::{button, fold, named, styled, table, verb};
use crate::engine::apply::layer_mark;
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::{Edit, Withdrawal};
use crate::report::format::within_sentence;
use crate::report::provenance;

pub fn changes(context: &Context) -> Option<Block> {
    let overrides = &context.scenario.overrides;
    if overrides.is_empty() {
        return None;
    }
    // A model of the user's own is nothing but its tables.
    let heading = match context.scenario.preset {
        Some(_) => vec![
            Voice::Subheading.says("Your changes"),
            button("Reset all", Look::Quiet, Edit::Withdraw(Withdrawal::Layers)),
        ],
        None => vec![Voice::Subheading.says("Your data and changes")],
    };
    let mut blocks = vec![styled("apart", heading)];
    for (index, layer) in overrides.iter().enumerate() {
        let name = &layer.name;
        let changed = context
            .inputs
            .as_ref()
            .map(|inputs| provenance::changes(inputs, inputs.layers.len() - overrides.len() + index));
        let changed = changed.unwrap_or_default();
        let summary = match &changed.lines[..] {
            [] if context.scenario.are_area_deaths(layer) => {
                format!("{name}: the area's own coronary deaths")
            }
            [line] if line.cells[0] == provenance::NOT_SET.into() => {
                format!("{name}: {}, set to {}", line.label, line.cells[1].text())
            }
            [line] if line.cells[0] == line.cells[1] => {
                format!("{name}: the uncertainty of {}", within_sentence(&line.label))
            }
            [line] => {
                format!("{name}: {}, from {} to {}", line.label, line.cells[0].text(), line.cells[1].text())
            }
            [] if context.scenario.preset.is_some() => format!("{name}: changes no number in this view"),
            [] => name.to_string(),
            lines => format!("{name}: {} inputs changed", lines.len()),
        };
        let remove = verb("Remove", name, Edit::Withdraw(Withdrawal::Layer(layer_mark(layer))));
        blocks.push(styled("apart", vec![fold(&summary, vec![table("Changed inputs", changed)]), remove]));
    }
    if context.link.is_none() {
        blocks.push(
            Voice::Quiet
                .says("This scenario is too large for a link. Share it as a scenario file, under “Export”."),
        );
    }
    Some(named("changes", "Your changes", blocks))
}
