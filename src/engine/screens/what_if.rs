//! The controls of What if.

use super::context::Context;
use super::parts::{button, choice, field, fold, form, scope_menus, slider, styled, verb};
use crate::engine::apply::starting_plans;
use crate::engine::block::{Block, Look, Track, Voice};
use crate::engine::edit::{Edit, Knob, PlanKnob, Purpose, Withdrawal};
use crate::report::format::plain;
use crate::scenario::{Plan, Scenario};
use crate::study::{FactorOutline, Study, UptakeOutline, WhatIfOutline};

pub fn controls(context: &Context, study: &Study, outline: &WhatIfOutline) -> Vec<Block> {
    let (scenario, plan) = (&context.scenario, &context.scenario.plan);
    let chip = |(index, (label, start)): (usize, (String, Plan))| {
        button(&label, Look::Pressed(start == *plan), Edit::StartFrom(index))
    };
    let mut blocks = vec![
        Voice::Heading.says("Start from"),
        styled("chips", starting_plans(study).into_iter().enumerate().map(chip).collect()),
    ];
    if !outline.factors.is_empty() {
        blocks.push(Voice::Heading.says("Risk factors"));
        blocks.extend(outline.factors.iter().map(|factor| factor_slider(factor, plan)));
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
    let menus = keys.into_iter().zip(scope_menus(&study.inputs.cells)).zip(plan.scope.fields());
    styled(
        "fields tight",
        menus.map(|(((label, knob), menu), chosen)| choice(label, Knob::Plan(knob), menu, chosen)).collect(),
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

/// A mean moves by up to a fifth of its level, and a prevalence by a share of itself.
fn factor_slider(factor: &FactorOutline, plan: &Plan) -> Block {
    let FactorOutline { name, is_binary, today, aimed } = factor;
    let step = 10_f64.powf((today.max(0.1) / 100.0).log10().floor());
    let reach = (today / 5.0 / step).ceil().max(10.0) * step;
    let unit = name.unit().map_or("", |unit| unit.trim_end_matches(" a day")).to_owned();
    let level = |level: f64| if *is_binary { format!("{:.1}%", level * 100.0) } else { plain(level) };
    let levels = if today == aimed {
        format!("today {}", level(*today))
    } else {
        format!("from {} to {}", level(*today), level(*aimed))
    };
    let (track, scale, remark) = if *is_binary {
        (Track { least: -100.0, ..Track::percent() }, 100.0, format!("relative change; {levels}"))
    } else {
        (Track { least: -reach, greatest: reach, step, unit }, 1.0, levels)
    };
    let knob = Knob::Plan(PlanKnob::Shift { factor: name.clone(), is_percent: *is_binary });
    slider([&name.label(), &name.label(), &remark], knob, track, plan.shift(name).unwrap_or(0.0) * scale)
}

fn comparison(scenario: &Scenario) -> Vec<Block> {
    let entry = |(index, Plan { name, .. }): (usize, &Plan)| {
        let remove = verb("Remove", name, Edit::Withdraw(Withdrawal::Compared(index)));
        styled("apart", vec![Voice::Plain.says(name), verb("Show", name, Edit::ShowCompared(index)), remove])
    };
    let add =
        form("Add to the comparison", Purpose::Compare, vec![field("Name for this scenario", "name", "")]);
    [Voice::Heading.says("Compare"), add]
        .into_iter()
        .chain(scenario.compared.iter().enumerate().map(entry))
        .collect()
}
