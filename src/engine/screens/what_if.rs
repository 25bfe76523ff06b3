//! The controls of What if.

use super::context::Context;
use super::parts::{button, chip, choice, field, fold, form, menu, scope_menus, slider, styled, verb};
use crate::engine::apply::starting_plans;
use crate::engine::block::{Block, Look, Track, Voice};
use crate::engine::edit::{Edit, Knob, PlanKnob, Purpose, Withdrawal};
use crate::report::scenario::{aims, level};
use crate::scenario::{Plan, Scenario};
use crate::study::{FactorOutline, Study, UptakeOutline, WhatIfOutline};

pub fn active(study: &Study) -> Vec<Block> {
    aims(&study.scenario.plan, study)
        .into_iter()
        .map(|(aim, words)| chip(&words, Edit::Withdraw(Withdrawal::Aim(aim))))
        .collect()
}

pub fn controls(context: &Context, study: &Study, outline: &WhatIfOutline) -> Vec<Block> {
    let (scenario, plan) = (&context.scenario, &context.scenario.plan);
    let start = |(index, (label, start)): (usize, (String, Plan))| {
        button(&label, Look::Pressed(start == *plan), Edit::StartFrom(index))
    };
    let mut blocks = vec![
        Voice::Heading.says("Start from"),
        styled("chips", starting_plans(study).into_iter().enumerate().map(start).collect()),
    ];
    if !outline.factors.is_empty() {
        blocks.push(Voice::Heading.says("Risk factors"));
        blocks.extend(outline.factors.iter().flat_map(|factor| factor_controls(factor, plan)));
    }
    if !outline.uptakes.is_empty() {
        blocks.extend(treatments(scenario, outline));
    }
    blocks.extend([Voice::Heading.says("For whom"), whom(study, plan)]);
    blocks.extend(comparison(scenario));
    blocks
}

fn whom(study: &Study, plan: &Plan) -> Block {
    let keys = [("Sex", PlanKnob::Sex), ("Age", PlanKnob::Age), ("Stratum", PlanKnob::Stratum)];
    let menus = keys.into_iter().zip(scope_menus(&study.inputs)).zip(plan.scope.fields());
    styled(
        "fields tight",
        menus
            .filter(|((_, menu), _)| menu.len() > 1)
            .map(|(((label, knob), menu), chosen)| choice(label, Knob::Plan(knob), menu, chosen))
            .collect(),
    )
}

fn treatments(scenario: &Scenario, outline: &WhatIfOutline) -> Vec<Block> {
    let percent =
        |words, knob, share: Option<f64>| slider(words, knob, Track::percent(), share.unwrap_or(0.0) * 100.0);
    let uptake = |UptakeOutline { group, treatment, today, aimed }: &UptakeOutline| {
        let [caption, name, remark] = [
            treatment.label(),
            format!("{}, {}", treatment.label(), group.label()),
            format!("today {:.1}%", today * 100.0),
        ];
        let knob = PlanKnob::Uptake { group: group.clone(), treatment: treatment.clone() };
        slider([&caption, &name, &remark], Knob::Plan(knob), Track::percent(), aimed * 100.0)
    };
    let benchmark =
        ["Benchmark for all uptakes", "Benchmark for all uptakes", "where indicated; lowers none"];
    let mut blocks = vec![
        Voice::Heading.says("Treatments"),
        percent(benchmark, Knob::Plan(PlanKnob::Benchmark), scenario.plan.benchmark),
    ];
    let groups = outline.uptakes.chunk_by(|a, b| a.group == b.group);
    blocks
        .extend(groups.map(|uptakes| fold(&uptakes[0].group.label(), uptakes.iter().map(uptake).collect())));
    let clustering = ["Clustering", "Clustering of uptakes", "how far the same patients get everything"];
    blocks.push(percent(clustering, Knob::Clustering, scenario.settings.clustering));
    blocks
}

/// A mean moves by up to a fifth of its level. A prevalence moves by a share of itself, or by percentage points.
fn factor_controls(
    FactorOutline { name, is_binary, today, aimed }: &FactorOutline,
    plan: &Plan,
) -> Vec<Block> {
    let (label, is_in_points) = (name.label(), plan.in_points.contains(name));
    let step = 10_f64.powf((today.max(0.1) / 100.0).log10().floor());
    let reach = (today / 5.0 / step).ceil().max(10.0) * step;
    let track = match (is_binary, is_in_points) {
        (true, false) => Track { least: -100.0, ..Track::percent() },
        (true, true) => Track { least: -50.0, greatest: 50.0, step: 0.5, unit: "points".to_owned() },
        (false, _) => Track {
            least: -reach,
            greatest: reach,
            step,
            unit: name.unit().map_or("", |unit| unit.trim_end_matches(" a day")).to_owned(),
        },
    };
    let [before, after] = [today, aimed].map(|mean| level(name, *is_binary, *mean));
    let levels =
        if before == after { format!("today {before}") } else { format!("from {before} to {after}") };
    let (knob, shift) =
        (PlanKnob::Shift { factor: name.clone(), is_percent: *is_binary }, plan.shift(name).unwrap_or(0.0));
    let mut blocks = vec![slider(
        [&label, &label, &levels],
        Knob::Plan(knob),
        track,
        if *is_binary { shift * 100.0 } else { shift },
    )];
    if *is_binary {
        let kinds = menu(&[("false", "Relative: % of today's level"), ("true", "Percentage points")]);
        blocks.push(styled(
            "kind",
            vec![choice(
                &format!("Kind of change in {}", label.to_lowercase()),
                Knob::InPoints(name.clone()),
                kinds,
                is_in_points,
            )],
        ));
    }
    blocks
}

fn comparison(scenario: &Scenario) -> Vec<Block> {
    let entry = |(index, Plan { name, .. }): (usize, &Plan)| {
        let remove = verb("Remove", name, Edit::Withdraw(Withdrawal::Compared(name.clone())));
        styled("apart", vec![Voice::Plain.says(name), verb("Show", name, Edit::ShowCompared(index)), remove])
    };
    let add =
        form("Add to the comparison", Purpose::Compare, vec![field("Name for this scenario", "name", "")]);
    let how =
        Voice::Quiet.says("Keep this scenario, change it, and keep that too. They are charted together.");
    [Voice::Heading.says("Compare"), how, add]
        .into_iter()
        .chain(scenario.compared.iter().enumerate().map(entry))
        .collect()
}
