//! The view of an analysis: its headline, the progress of its draws, and its panels.

use super::changes::changes;
use super::context::Context;
use super::parts::{button, choice, fold, go, named, section, styled};
use super::{project, what_if};
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::{Edit, Knob, Withdrawal};
use crate::engine::view::View;
use crate::params::Scope;
use crate::problem::Problems;
use crate::report::format::fixed;
use crate::report::provenance;
use crate::scenario::Preset;
use crate::study::{Analysis, Figure, Measure, Outline, Ranges, Results};

pub fn analysis(context: &Context) -> Vec<Block> {
    let results = match &context.results {
        Ok(results) => results,
        Err(problems) => return unanswered(context, problems),
    };
    let study = &results.study;
    let controls = match study.outline() {
        Outline::Explain(_) => None,
        Outline::WhatIf(outline) => Some(what_if::controls(context, study, outline)),
        Outline::Project(outline) => Some(project::controls(context, study, outline)),
    };
    let mut panels = vec![Voice::Quiet.says(provenance::basis(&study.scenario, &study.inputs))];
    panels.extend(provenance::fixed_inputs(study).map(|text| {
        fold("Some inputs are held fixed, so the intervals are too narrow", vec![Voice::Quiet.says(text)])
    }));
    panels.extend(changes(context));
    panels.extend(study.notes.iter().map(Block::from));
    panels.extend(results.panels().into_iter().map(Block::from));
    panels.extend(sensitivity(context, results));
    let class = if controls.is_some() { "analysis with-controls" } else { "analysis" };
    let columns = controls
        .map(|controls| named("controls", "Controls", controls))
        .into_iter()
        .chain([styled("panels", panels)]);
    vec![
        Voice::Headline.says(results.headline()),
        Block::Progress(ranges(results)),
        styled(class, columns.collect()),
    ]
}

fn ranges(results: &Results) -> String {
    match results.ranged.ranges {
        Ranges::None => "No intervals.".to_owned(),
        Ranges::Draws(draws) => format!(
            "Brackets hold 95% intervals from {} draws, seed {}.",
            fixed(draws as f64, 0),
            results.study.scenario.seed
        ),
        Ranges::Extremes => "Brackets hold the lowest and highest extremes.".to_owned(),
    }
}

/// Says what is missing, and offers the ways on. The population stays as it is until the user picks another.
fn unanswered(context: &Context, problems: &Problems) -> Vec<Block> {
    let (scenario, analysis) = (&context.scenario, context.focus.analysis);
    let mut offers = Vec::new();
    if !scenario.suits(analysis.family()) {
        let others = Preset::all().filter(|preset| preset.family == analysis.family());
        offers.extend(others.map(|preset| {
            button(
                &format!("Switch to {}", preset.title),
                Look::Plain,
                Edit::Set(Knob::Preset, preset.id.to_owned()),
            )
        }));
    } else if scenario.own.is_some() {
        offers.push(go("See what is missing", Look::Primary, View::Data));
    } else if analysis == Analysis::Explain {
        offers.push(go("Go to What if", Look::Primary, View::Analysis(Analysis::WhatIf)));
    }
    if analysis == Analysis::WhatIf && scenario.suits(analysis.family()) {
        offers.push(button("Reset the what-if scenarios", Look::Plain, Edit::Withdraw(Withdrawal::Plans)));
    }
    let title =
        Voice::Title.says(format!("The model of {} cannot answer that question yet", scenario.title()));
    [title, Block::List(problems.messages()), styled("row", offers)]
        .into_iter()
        .chain(changes(context))
        .collect()
}

fn is_main(figure: &Figure) -> bool {
    use Measure::*;
    let is_listed = match figure.measure {
        ScenarioDifference => true,
        Explained | TreatmentDpp | RiskFactorDpp | DppCombined | DppPif | SiiAfter | ChdDeathsPrevented => {
            figure.treatment.is_blank()
        }
        MiRate | ChdDeathRate => figure.item.is_blank() || figure.item.folded().starts_with("excess"),
        _ => false,
    };
    is_listed && figure.scope == Scope::ALL && figure.year.is_none()
}

fn sensitivity(context: &Context, results: &Results) -> Option<Block> {
    let figures: Vec<_> =
        results.study.figures().iter().enumerate().filter(|(_, figure)| is_main(figure)).collect();
    let is_usual = |figure: &Figure| {
        matches!(figure.measure, Measure::Explained | Measure::DppCombined)
            || figure.item.folded() == "excess"
    };
    let chosen = figures.iter().find(|(_, figure)| figure.label() == context.query.sensitive);
    let (position, figure) =
        chosen.or(figures.iter().find(|(_, figure)| is_usual(figure))).or(figures.first())?;
    let menu = figures.iter().map(|(_, figure)| (figure.label(), figure.label())).collect();
    Some(section(
        "sensitivity",
        vec![
            Voice::Heading.says("Sensitivity"),
            Voice::Quiet
                .says("Which inputs a result depends on most. For any other result, open its working."),
            choice("Result", Knob::Sensitive, menu, figure.label()),
            Block::Sensitivity(*position),
        ],
    ))
}
