//! The view that has several scenarios in columns.

use super::context::Context;
use super::parts::{button, choice, control, field, form, menu, named, styled, verb};
use crate::engine::block::{Block, Inquiry, Look, Voice, Widget};
use crate::engine::columns::SideBySide;
use crate::engine::edit::{BesideEdit, Edit, Knob, Purpose};
use crate::report::format::{and, capitalised, counted};
use crate::report::panels::{line_label, side_by_side};
use crate::scenario::MOST_COLUMNS;
use crate::study::{Analysis, Ranged, Ranges};

pub fn view(context: &Context) -> Vec<Block> {
    let scenario = &context.scenario;
    let names: Vec<_> = scenario.beside.iter().map(|(name, _)| name.clone()).collect();
    let mut blocks = match &context.columns {
        Some((columns, ranged)) => {
            let title = capitalised(&format!("{} beside {}", columns.comparison.columns[0].0, and(&names)));
            [vec![Voice::Title.says(title)], compared(context, columns, ranged)].concat()
        }
        None => vec![
            Voice::Title.says("Side by side"),
            Voice::Quiet.says(format!(
                "Up to {MOST_COLUMNS} scenarios or places, in columns. The first is the one in hand, of {}.",
                scenario.title()
            )),
        ],
    };
    blocks.push(Voice::Heading.says("The columns"));
    blocks.extend(names.iter().map(|name| {
        let edit = |word, edit: fn(String) -> BesideEdit| verb(word, name, Edit::Beside(edit(name.clone())));
        styled(
            "row",
            vec![
                Voice::Plain.says(capitalised(name)),
                edit("Work on", BesideEdit::Open),
                edit("Remove", BesideEdit::Remove),
            ],
        )
    }));
    let places = &context.query.sources.places;
    blocks.extend((places.len() > 1).then(|| {
        styled(
            "fields",
            vec![control(
                "Add a neighbour from the same downloads",
                Knob::Neighbour,
                "",
                Widget::Text(places.clone()),
            )],
        )
    }));
    blocks.extend([
        form("Keep it as a column", Purpose::KeepBeside, vec![field("A name for this scenario as it is now", "name", "")]),
        Voice::Quiet.says("Then change it, and compare the two. Saved work can be added from under “Open”, and another place's downloads from under “Your data”."),
    ]);
    if context.focus.analysis == Analysis::Decide && context.results.is_ok() {
        blocks.push(assumptions());
    }
    blocks
}

pub fn assumptions() -> Block {
    Block::OnRequest(
        "Try other discount rates, horizons, prices, adherence and trends".to_owned(),
        Inquiry::Assumptions,
    )
}

fn compared(
    context: &Context,
    SideBySide { comparison, scenarios, .. }: &SideBySide,
    ranged: &Ranged,
) -> Vec<Block> {
    let query = &context.query;
    let on = |analysis: Analysis| {
        button(
            analysis.title(),
            Look::Pressed(analysis == context.focus.analysis),
            Edit::Beside(BesideEdit::CompareOn(analysis)),
        )
    };
    let suited = Analysis::ALL.into_iter().filter(|analysis| context.scenario.suits(analysis.family()));
    let lines: Vec<_> =
        comparison.lines.iter().map(|line| (line.label(), line_label(line, query.is_in_rates))).collect();
    let charted = lines.iter().position(|(key, _)| *key == query.charted).unwrap_or(0);
    let mut blocks = vec![named("chips", "Compare on", suited.map(on).collect())];
    if let Some((chosen, _)) = lines.get(charted).cloned() {
        let units = menu(&[("false", "Counts"), ("true", "Rates per 100,000 people")]);
        blocks.push(styled(
            "fields",
            vec![
                choice("Chart", Knob::Charted, lines, chosen),
                choice("As", Knob::Rates, units, query.is_in_rates),
            ],
        ));
        blocks.push(Block::Progress(match ranged.ranges {
            Ranges::Draws(draws) => format!(
                "Ranges are 95% intervals from {}, seed {}.",
                counted(draws, "draw"),
                context.scenario.seed
            ),
            _ => "No intervals.".to_owned(),
        }));
    }
    for (name, problems) in
        comparison.columns.iter().filter_map(|(name, study)| Some((name, study.as_ref().err()?)))
    {
        blocks.push(Voice::Warning.says(format!(
            "{} has no figures here. {}",
            capitalised(name),
            problems.messages().first().map(|message| capitalised(message)).unwrap_or_default()
        )));
    }
    blocks.extend(
        side_by_side(comparison, scenarios, ranged, (charted, query.is_in_rates))
            .into_iter()
            .map(Block::from),
    );
    blocks
}
