//! The controls of Decide.

use super::context::Context;
use super::parts::{
    button, change_fields, chip, choice, field, fold, form, menu, scope_fields, setting, slider, styled,
};
use super::project::{horizon_fields, setting_knob, trend_chip};
use crate::engine::block::{Block, Look, Track, Voice};
use crate::engine::edit::{Edit, Knob, Purpose};
use crate::report::format::{and, fixed, plain, within_sentence};
use crate::report::scenario::{currency, money, moves};
use crate::scenario::Objective;
use crate::study::{DecideOutline, PolicyOutline, Results, Study};

pub fn active(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    let budget = context
        .scenario
        .settings
        .budget
        .map(|budget| format!("A budget of {}", money(&results.study, budget)));
    let budget = budget.map(|words| chip(&words, Edit::Set(setting_knob("budget"), "none".to_owned())));
    let other_care = outline.accounting.counts_other_care.then(|| {
        chip("Care for other things is counted", Edit::Set(setting_knob("other_care"), "false".to_owned()))
    });
    let off: Vec<_> = outline
        .policies
        .iter()
        .filter(|policy| policy.dose == 0.0)
        .map(|policy| within_sentence(&policy.name.as_policy().0))
        .collect();
    let off = (!off.is_empty()).then(|| Voice::Quiet.says(format!("No dose, so left out: {}.", and(&off))));
    let objective = (context.scenario.settings.objective == Some(Objective::Qalys)).then(|| {
        chip(
            "The most QALYs, whatever they cost",
            Edit::Set(setting_knob("objective"), "net_benefit".to_owned()),
        )
    });
    [budget, objective, other_care, trend_chip(outline.trend), off].into_iter().flatten().collect()
}

pub fn controls(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    let (study, mut blocks) = (&results.study, vec![Voice::Heading.says("What you can pay")]);
    blocks.extend(prices(context, study));
    blocks.extend(budget(context, results));
    blocks.push(Voice::Heading.says("Policies"));
    blocks.extend(outline.policies.iter().map(dose));
    let reach = |PolicyOutline { name, reach, covered, .. }: &PolicyOutline| {
        let (label, remark) = (name.as_policy().0, format!("{:.0}% of adults keep to it", covered * 100.0));
        slider(
            [&label, &format!("Reach of {}", within_sentence(&label)), &remark],
            Knob::Reach(name.clone()),
            Track::percent(),
            reach * 100.0,
        )
    };
    let percent = |share: f64| format!("{}%", plain(share * 100.0));
    let mut accounting = horizon_fields(context, study, outline.years, outline.trend);
    accounting.extend([
        field(
            "Discount on costs",
            setting_knob("discount_costs"),
            percent(outline.accounting.discount_costs),
        ),
        field(
            "Discount on QALYs",
            setting_knob("discount_qalys"),
            percent(outline.accounting.discount_qalys),
        ),
        setting(
            "Care for other things",
            "other_care",
            &[("false", "Left out"), ("true", "Counted")],
            outline.accounting.counts_other_care,
        ),
    ]);
    blocks.extend([
        fold("Reach", outline.policies.iter().map(reach).collect()),
        fold("Write your own policy", vec![new_policy(study)]),
        fold("Combine policies", vec![combination(outline)]),
        fold("Years, trend and discounting", vec![styled("fields", accounting)]),
        Voice::Quiet.says("Adherence, lags, effects and costs are under Inputs."),
    ]);
    blocks
}

/// A population of the user's own is asked for its currency and its prices.
fn prices(context: &Context, study: &Study) -> Vec<Block> {
    let settings = &context.scenario.settings;
    let fields = vec![field(
        &format!("What a QALY is worth, in {}", currency(study)),
        setting_knob("threshold"),
        fixed(settings.threshold(), 0),
    )];
    let mut blocks = Vec::new();
    if context.scenario.own.is_some() {
        let is_borrowed = settings.price_level.is_none() || settings.threshold.is_none();
        blocks.extend(is_borrowed.then(|| Voice::Warning.says("Costs and the threshold start as the United States'. Give your own currency, price level and threshold.")));
        let (name, level) = (settings.currency.as_deref().unwrap_or("USD"), settings.price_level);
        let level = level.map(|level| level.to_string()).unwrap_or_default();
        let both =
            vec![field("Currency", "currency", name), field("Cost of $1 of US care", "price_level", level)];
        blocks.push(form("Use these prices", Purpose::SetPrices, vec![styled("fields tight", both)]));
    }
    blocks.push(styled("fields", fields));
    blocks
}

fn budget(context: &Context, results: &Results) -> Vec<Block> {
    // A cost's mean over the draws is above its best estimate, and the track must not move as they come in.
    const ROOM_FOR_MEANS: f64 = 1.25;
    let (study, policies) =
        (&results.study, results.decision.iter().flat_map(|decision| decision.policies()));
    let most = (ROOM_FOR_MEANS * policies.map(|(_, policy)| policy.best.spend).sum::<f64>()).max(1.0);
    let (unit, word) = [(1e9, "billion"), (1e6, "million"), (1e3, "thousand")]
        .into_iter()
        .find(|(unit, _)| most >= 5.0 * unit)
        .unwrap_or((1.0, ""));
    let step = 10_f64.powf((most / unit / 200.0).log10().floor());
    let track =
        Track { least: 0.0, greatest: (most / unit / step).ceil() * step, step, unit: word.to_owned() };
    let (budget, greatest) = (context.scenario.settings.budget, track.greatest);
    let remark = if budget.is_some() {
        format!("in {}, for all the years", currency(study))
    } else {
        "none set".to_owned()
    };
    let mut blocks = vec![slider(
        ["Budget", "Budget", &remark],
        Knob::Budget(unit),
        track,
        budget.map_or(greatest, |budget| budget / unit),
    )];
    blocks.extend(
        budget
            .map(|_| button("No budget", Look::Quiet, Edit::Set(setting_knob("budget"), "none".to_owned()))),
    );
    let objectives =
        [("net_benefit", "The greatest net benefit"), ("qalys", "The most QALYs, whatever they cost")];
    let objective = context.scenario.settings.objective.unwrap_or_default();
    blocks.extend(
        budget.map(|_| styled("fields", vec![setting("Spend it on", "objective", &objectives, objective)])),
    );
    blocks
}

fn dose(PolicyOutline { name, dose, moves: moved, .. }: &PolicyOutline) -> Block {
    let (label, unit) = name.as_policy();
    let (greatest, step) = match name.as_str() {
        "tobacco_tax" => (100.0, 1.0),
        "salt" | "drink_tax" => (5.0, 0.1),
        "smoke_free" => (1.0, 0.1),
        _ => (2.0, 0.1),
    };
    let track = Track { least: 0.0, greatest: dose.max(greatest), step, unit: String::new() };
    slider(
        [&format!("{label} ({unit})"), &format!("Dose of {}", within_sentence(&label)), &moves(moved)],
        Knob::Dose(name.clone()),
        track,
        *dose,
    )
}

fn new_policy(study: &Study) -> Block {
    let shares =
        [("Eligible and untreated", "untreated_share"), ("Reach", "reach"), ("Adherence", "adherence")]
            .map(|(label, name)| field(label, name, "100%"));
    let costs = [
        ("Cost to start", "start_cost"),
        ("Cost each year", "yearly_cost"),
        ("Cost each year for each person", "person_cost"),
    ]
    .map(|(label, name)| field(label, name, ""));
    let fields = [
        vec![field("Name of the policy", "name", "")],
        change_fields(false),
        vec![scope_fields(&study.inputs.cells)],
        shares.into(),
        vec![field("Years to the full effect", "lag", 2)],
        costs.into(),
    ];
    form("Add the policy", Purpose::AddPolicy, fields.concat())
}

fn combination(outline: &DecideOutline) -> Block {
    let member = |PolicyOutline { name, .. }: &PolicyOutline| {
        choice(
            &name.as_policy().0,
            format!("with {name}").as_str(),
            menu(&[("out", "Leave out"), ("in", "Include")]),
            "out",
        )
    };
    form(
        "Add the combination",
        Purpose::CombinePolicies,
        [field("Name of the combination", "name", "")]
            .into_iter()
            .chain(outline.policies.iter().map(member))
            .collect(),
    )
}
