//! An analysis with no answer: why not, and the ways on. The population stays as it is until the user picks another.

use super::changes::changes;
use super::context::Context;
use super::parts::{button, field, go, styled};
use super::project::setting_knob;
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::{Edit, Knob, Withdrawal};
use crate::engine::view::View;
use crate::params::Family;
use crate::problem::{ProblemKind, Problems};
use crate::report::format::capitalised;
use crate::scenario::Preset;
use crate::study::Analysis;

pub fn view(context: &Context, problems: &Problems) -> Vec<Block> {
    let (scenario, analysis) = (&context.scenario, context.focus.analysis);
    let (place, is_incomplete) = (scenario.title(), !problems.iter().any(|problem| problem.has_line()));
    let has_changes = !scenario.overrides.is_empty();
    let is_study = scenario.preset.is_some_and(|preset| !preset.paper.is_empty());
    let (title, offers) = match analysis {
        _ if problems.has(&ProblemKind::Stopped) => return stopped(context),
        _ if problems.has(&ProblemKind::TooLarge) => (
            format!("“{}” is too large to run like this", analysis.title()),
            [field("Draws", Knob::Draws, context.focus.draws)].into_iter().chain(years(context)).collect(),
        ),
        _ if !is_incomplete && has_changes => (
            format!("One of the changes below keeps “{}” from running", analysis.title()),
            vec![go("Mend it under Inputs", Look::Plain, View::Inputs)],
        ),
        _ if scenario.own.is_some() && analysis != Analysis::WhatIf => (
            format!("“{}” needs more data about {place}", analysis.title()),
            vec![go("See what is missing", Look::Primary, View::Data)],
        ),
        Analysis::WhatIf if scenario.suits(Family::Impact) => {
            let has_plans = scenario.plan != Default::default() || !scenario.compared.is_empty();
            let reset =
                button("Reset the what-if scenarios", Look::Primary, Edit::Withdraw(Withdrawal::Plans));
            match has_plans {
                true => ("A what-if scenario does not fit this model".to_owned(), vec![reset]),
                false => (
                    format!("“What if” needs more data about {place}"),
                    vec![go("See what is missing", Look::Primary, View::Data)],
                ),
            }
        }
        _ => {
            let what =
                if is_study { "This published study".to_owned() } else { format!("The model of {place}") };
            (format!("{what} has no inputs for “{}”", analysis.title()), elsewhere(context))
        }
    };
    let causes = Block::List(problems.messages().iter().map(|message| capitalised(message)).collect());
    let causes = scenario.suits(analysis.family()).then_some(causes);
    [Voice::Title.says(title)]
        .into_iter()
        .chain(causes)
        .chain([styled("row", offers)])
        .chain(changes(context))
        .collect()
}

/// What this population can answer, and populations that can answer this.
fn elsewhere(context: &Context) -> Vec<Block> {
    let own = match context.scenario.family() {
        Family::Markov => Analysis::Project,
        _ => Analysis::WhatIf,
    };
    let (place, id) = match context.scenario.preset.and_then(Preset::companion) {
        Some(other) => (other.title, other.id),
        None => ("the United States", super::population::USUAL_PRESET),
    };
    let own = (own != context.focus.analysis)
        .then(|| go(&format!("Go to “{}”", own.title()), Look::Plain, View::Analysis(own)));
    [
        button(&format!("Ask it of {place}"), Look::Primary, Edit::Set(Knob::Preset, id.to_owned())),
        go("Ask it of your own data", Look::Plain, View::Data),
    ]
    .into_iter()
    .chain(own)
    .collect()
}

fn years(context: &Context) -> Option<Block> {
    let years =
        context.scenario.settings.years.filter(|_| context.focus.analysis.family() == Family::Markov)?;
    Some(field("Years", setting_knob("years"), years))
}

fn stopped(context: &Context) -> Vec<Block> {
    let mut ways = vec![go("Work them out", Look::Primary, context.view)];
    ways.extend(years(context));
    [
        Voice::Title.says("Stopped before the figures were ready"),
        Voice::Plain.says("Your changes are kept, and “Undo” takes the last one back. Fewer years, policies or strata take less time."),
        styled("fields", ways),
    ]
    .into_iter()
    .chain(changes(context))
    .collect()
}
