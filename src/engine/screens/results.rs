//! The view of an analysis: its finding, its main points and its one chart, and then sections that can be skipped.

use super::changes::changes;
use super::context::Context;
use super::figures::offer_sensitivity;
use super::parts::{choice, fold, go, named, section, styled};
use super::{decide, project, side_by_side, what_if};
use crate::engine::block::{Block, Inquiry, Look, Voice};
use crate::engine::edit::Knob;
use crate::engine::view::View;
use crate::params::{Family, Scope};
use crate::report::chart::Chart;
use crate::report::format::counted;
use crate::report::panels::{Panel, Section, self_check_summary};
use crate::report::provenance;
use crate::study::{Analysis, Excess, Figure, Measure, Outline, Ranges, Results, Subject};

pub fn analysis(context: &Context, results: &Results) -> Vec<Block> {
    let (study, finding, mut panels) = (&results.study, results.finding(), results.panels());
    let (active, controls) = match study.outline() {
        Outline::Explain(_) => Default::default(),
        Outline::WhatIf(outline) => (what_if::active(study), what_if::controls(context, study, outline)),
        Outline::Project(outline) => (
            project::chips(study, outline.trend, &outline.risk_trends),
            project::controls(context, study, outline),
        ),
        Outline::Decide(outline) => {
            (decide::active(context, results, outline), decide::controls(context, results, outline))
        }
    };
    let mut after = vec![Block::Progress(reading_guide(results, &panels))];
    let mut summary = vec![Block::List(finding.points)];
    summary.extend((!active.is_empty()).then(|| named("active", "What is on", active)));
    summary.extend(changes(context));
    let mut lead = vec![styled("summary", summary)];
    lead.extend((!panels.is_empty()).then(|| panels.remove(0).into()));
    lead.extend(panels.extract_if(.., |panel| panel.section == Section::Alongside).map(Block::from));
    after.extend(results.caveats(true).into_iter().map(|caveat| Voice::Warning.says(caveat)));
    after.extend(study.self_check().map(|all| {
        if all.failures().next().is_some() { Voice::Warning } else { Voice::Quiet }
            .says(self_check_summary(all))
    }));
    after.extend(sections(context, results, panels));
    let class = if controls.is_empty() { "analysis" } else { "analysis with-controls" };
    let controls = (!controls.is_empty())
        .then(|| named("controls", "Controls", [controls, vec![styled("end", Vec::new())]].concat()));
    let parts = [styled("lead", lead)].into_iter().chain(controls).chain([styled("sections", after)]);
    welcome(context)
        .into_iter()
        .chain([Voice::Headline.says(finding.title), styled(class, parts.collect())])
        .collect()
}

/// For a visitor who has changed nothing yet.
fn welcome(context: &Context) -> Option<Block> {
    let purpose =
        Voice::Plain.says("Find out why coronary deaths fell, and what would save the most lives next.");
    let is_new = context.scenario.page.view.is_empty() && !context.scenario.has_work();
    is_new
        .then(|| styled("welcome", vec![purpose, go("Use your own country's data", Look::Quiet, View::Data)]))
}

fn sections(context: &Context, results: &Results, panels: Vec<Panel>) -> Vec<Block> {
    let study = &results.study;
    let of = |wanted: &[Section]| {
        panels
            .iter()
            .filter(|panel| wanted.contains(&panel.section))
            .cloned()
            .map(Block::from)
            .collect::<Vec<_>>()
    };
    let mut assumed = vec![Voice::Quiet.says(provenance::basis(study))];
    assumed.extend(provenance::fixed_inputs(study).map(|text| Voice::Quiet.says(text)));
    assumed.extend(results.caveats(false).into_iter().map(|note| Voice::Remark.says(note)));
    if study.scenario.own.is_some() {
        assumed.push(match study.analysis.family() {
            Family::Markov => {
                Block::OnRequest("Rank what is borrowed by how much it matters".to_owned(), Inquiry::Borrowed)
            }
            _ => styled("row", vec![go("See what is most worth adding", Look::Plain, View::Data)]),
        });
    }
    let sensitivity = sensitivity(context, results).filter(|_| !panels.is_empty());
    let assumptions =
        (study.analysis == Analysis::Decide && !panels.is_empty()).then(side_by_side::assumptions);
    let sections = [
        ("The detail", of(&[Section::Lead, Section::Detail])),
        ("The business case", of(&[Section::Money])),
        ("For whom", of(&[Section::Groups])),
        (
            "How sure is it?",
            of(&[Section::Certainty]).into_iter().chain(assumptions).chain(sensitivity).collect(),
        ),
        ("Does the model hold up?", of(&[Section::Checks])),
        ("What is assumed", [assumed, of(&[Section::Model])].concat()),
    ];
    sections
        .into_iter()
        .filter(|(_, blocks)| !blocks.is_empty())
        .map(|(title, blocks)| fold(title, blocks))
        .collect()
}

/// What the ranges are, and what can be selected. It speaks only of what is on the page.
fn reading_guide(results: &Results, panels: &[Panel]) -> String {
    if panels.iter().all(|panel| panel.section == Section::Checks) {
        return String::new();
    }
    let has_bars = panels.iter().any(|panel| matches!(panel.chart, Some(Chart::Bars(_))));
    let ranges = match results.ranged.ranges {
        Ranges::None => "No intervals.".to_owned(),
        Ranges::Draws(draws) => format!(
            "Ranges are 95% intervals from {}, seed {}.",
            counted(draws, "draw"),
            results.study.scenario.seed
        ),
        Ranges::Extremes => "Ranges are the lowest and highest extremes.".to_owned(),
    };
    let figure = if has_bars { "a bar, or a number in a table," } else { "a number in a table" };
    format!("{ranges} Select {figure} to see its working.")
}

fn is_main(results: &Results, figure: &Figure) -> bool {
    use Measure::*;
    let is_off = |option: &Subject| results.study.outline().is_off(option);
    let is_listed = match figure.measure {
        ScenarioDifference => true,
        Explained | TreatmentDpp | RiskFactorDpp | DppCombined | DppPif | SiiAfter | ChdDeathsPrevented
        | NetBenefit | QalysGained => {
            !figure.subject.is_mix() && figure.treatment.is_blank() && !is_off(&figure.subject)
        }
        MiRate | ChdDeathRate => matches!(figure.subject, Subject::All | Subject::Excess(_)),
        _ => false,
    };
    is_listed && figure.scope == Scope::ALL && figure.year.is_none()
}

fn sensitivity(context: &Context, results: &Results) -> Option<Block> {
    let figures: Vec<_> =
        results.study.figures().iter().enumerate().filter(|(_, figure)| is_main(results, figure)).collect();
    let is_usual = |figure: &Figure| {
        matches!(figure.measure, Measure::Explained | Measure::DppCombined | Measure::NetBenefit)
            || figure.subject == Subject::Excess(Excess::Whole)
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
            offer_sensitivity(*position),
        ],
    ))
}
