//! The controls of Decide.

use super::context::Context;
use super::own_place;
use super::parts::{button, chip, choice, field, fold, form, menu, setting, styled, verb, worded_slider};
use super::policies::{editor, removed};
use super::project::{chips, horizon_fields, risk_trend_form, setting_knob, target_form};
use crate::engine::block::{Block, Look, Track, Voice};
use crate::engine::edit::{Edit, Knob, Purpose, Spell, Withdrawal};
use crate::params::Name;
use crate::report::equity::aversion;
use crate::report::format::{and, quoted, quoted_sum, within_sentence};
use crate::report::scenario::{currency, given_money, span};
use crate::scenario::{Objective, Perspective};
use crate::study::{DecideOutline, PolicyOutline, Results, Study};

pub fn active(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    let (settings, given) = (&context.scenario.settings, |sum| given_money(&results.study, sum));
    let without = |knob| Edit::Set(knob, "none".to_owned());
    let budget = settings.budget.map(|budget| {
        let words =
            format!("A budget of {} in all {}", given(budget), span(outline.first_year, outline.years));
        chip(&words, without(setting_knob("budget")))
    });
    let yearly = settings.yearly_budget.map(|budget| {
        chip(&format!("A budget of {} a year", given(budget)), without(Knob::Budget(Spell::Yearly)))
    });
    let spend = settings.spend.filter(|_| settings.spend != settings.yearly_budget).map(|spend| {
        chip(&format!("Each service is scaled to {} a year", given(spend)), without(setting_knob("spend")))
    });
    let society = (outline.accounting.perspective == Perspective::Society).then(|| {
        chip(
            "Social care and lost earnings are counted",
            Edit::Set(setting_knob("perspective"), "health".to_owned()),
        )
    });
    let other_care = outline.accounting.counts_other_care.then(|| {
        chip("Care for other things is counted", Edit::Set(setting_knob("other_care"), "false".to_owned()))
    });
    let off: Vec<_> = outline
        .policies
        .iter()
        .filter(|policy| !policy.is_on && !policy.is_in_library())
        .map(|policy| within_sentence(&policy.label))
        .collect();
    let off =
        (!off.is_empty()).then(|| Voice::Quiet.says(format!("Switched off, so left out: {}.", and(&off))));
    let aim = match settings.objective.unwrap_or_default() {
        Objective::NetBenefit => None,
        Objective::Qalys => Some("The most QALYs, whatever they cost"),
        Objective::Target => Some("The cheapest way to the target"),
        Objective::Equity if has_equity(results) => Some("Health is weighted for equity"),
        Objective::Equity => {
            Some("Equity is asked for, but this model lacks its inputs, so net benefit decides")
        }
    };
    let objective = aim.map(|aim| chip(aim, Edit::Set(setting_knob("objective"), "net_benefit".to_owned())));
    let trends = chips(&results.study, outline.trend, &outline.risk_trends);
    [yearly, spend, budget, objective, society, other_care]
        .into_iter()
        .flatten()
        .chain(trends)
        .chain(off)
        .collect()
}

pub fn controls(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    let (study, mut blocks) = (&results.study, vec![Voice::Heading.says("What you can pay")]);
    let own = context.scenario.own.as_ref();
    blocks.extend(own.into_iter().flat_map(|own| own_place::prices(context, own)));
    blocks.push(threshold(context, study));
    blocks.extend(budgets(context, results, outline));
    blocks.extend(own.into_iter().flat_map(|_| own_place::laws(context)));
    blocks.extend(editor(context, study, &outline.policies));
    blocks.extend(
        context.scenario.removed.iter().map(removed).chain(outline.combinations.iter().map(combination)),
    );
    let percent = |share: f64| format!("{}%", quoted(share * 100.0));
    let mut accounting = horizon_fields(context, study, (outline.first_year, outline.years), outline.trend);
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
    let perspectives =
        [("health", "Health care"), ("society", "Society: with social care and lost earnings")];
    accounting.extend(
        outline.has_wider_costs.then(|| {
            setting("Whose costs count", "perspective", &perspectives, outline.accounting.perspective)
        }),
    );
    blocks.extend([
        target_form(study, outline.base_year, outline.first_year + outline.years as i32 - 1),
        fold("Combine policies", vec![combination_form(outline)]),
        fold("Years, trend and discounting", vec![styled("fields", accounting)]),
        risk_trend_form(),
    ]);
    blocks
}

fn threshold(context: &Context, study: &Study) -> Block {
    let label = format!("What a QALY is worth, in {}", currency(study));
    styled("fields", vec![field(&label, setting_knob("threshold"), quoted(context.scenario.threshold()))])
}

fn budgets(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    let settings = &context.scenario.settings;
    let label = format!("Budget a year, in {}", currency(&results.study));
    let yearly = field(
        &label,
        Knob::Budget(Spell::Yearly),
        settings.yearly_budget.map(quoted_sum).unwrap_or_default(),
    );
    let mut blocks = vec![styled("fields", vec![yearly])];
    if settings.yearly_budget.is_none() {
        blocks.push(
            Voice::Quiet.says(
                "Type a sum, such as 1.5 million, to compare the services at that spend and divide it.",
            ),
        );
    }
    if settings.yearly_budget.is_none() || settings.budget.is_some() {
        blocks.extend(whole_budget(context, results, outline));
    }
    let mut objectives =
        vec![("net_benefit", "The greatest net benefit"), ("qalys", "The most QALYs, whatever they cost")];
    let offers_equity = has_equity(results) || settings.objective == Some(Objective::Equity);
    objectives.extend(offers_equity.then_some(("equity", "The greatest benefit, weighted for equity")));
    let offers_target = results.study.goal.is_some() && settings.budget.or(settings.yearly_budget).is_none();
    objectives.extend(offers_target.then_some(("target", "The cheapest way to the target")));
    let objective = setting("Spend it on", "objective", &objectives, settings.objective.unwrap_or_default());
    let is_asked = offers_equity || offers_target || settings.budget.or(settings.yearly_budget).is_some();
    blocks.extend(is_asked.then(|| styled("fields", vec![objective])));
    if let Some(meaning) = results.decision.as_ref().and_then(|decision| aversion(results, decision)) {
        let (caption, value) = ("Aversion to inequality", settings.aversion());
        let track = Track { least: 0.0, greatest: value.max(30.0), step: 0.05, unit: String::new() };
        blocks.push(worded_slider(
            [caption, caption, ""],
            setting_knob("aversion"),
            track,
            value,
            quoted(value),
        ));
        blocks.push(Voice::Quiet.says(format!("{meaning} A survey of the English public found 10.95.")));
    }
    blocks
}

fn has_equity(results: &Results) -> bool {
    results.decision.as_ref().is_some_and(|decision| decision.equity().is_some())
}

fn whole_budget(context: &Context, results: &Results, outline: &DecideOutline) -> Vec<Block> {
    // A cost's mean over the draws is above its best estimate, and the track must not move as they come in.
    const ROOM_FOR_MEANS: f64 = 1.25;
    let (study, policies) =
        (&results.study, results.decision.iter().flat_map(|decision| decision.policies()));
    let most = (ROOM_FOR_MEANS * policies.map(|(_, policy)| policy.best.spend).sum::<f64>()).max(1.0);
    let step = 10_f64.powf((most / 200.0).log10().floor());
    let track = Track { least: 0.0, greatest: (most / step).ceil() * step, step, unit: String::new() };
    let budget = context.scenario.settings.budget;
    let remark = format!("in {}, in all {}", currency(study), span(outline.first_year, outline.years));
    let (value, words) =
        budget.map_or((track.greatest, "none".to_owned()), |budget| (budget, quoted_sum(budget)));
    let slider =
        worded_slider(["Or a budget", "Budget", &remark], Knob::Budget(Spell::Whole), track, value, words);
    let mut blocks = vec![styled("budget", vec![slider])];
    blocks.extend(
        budget
            .map(|_| button("No budget", Look::Quiet, Edit::Set(setting_knob("budget"), "none".to_owned()))),
    );
    blocks
}

fn combination((name, members): &(Name, Vec<Name>)) -> Block {
    let members: Vec<_> = members.iter().map(|policy| within_sentence(&policy.as_policy().0)).collect();
    let remove = Edit::Withdraw(Withdrawal::Policy { name: name.clone(), is_bundled: false });
    let words = format!("“{}” combines {}.", name.label(), and(&members));
    styled("apart", vec![Voice::Plain.says(words), verb("Remove", &name.label(), remove)])
}

fn combination_form(outline: &DecideOutline) -> Block {
    let policies = || outline.policies.iter().filter(|policy| !policy.is_in_library());
    let member = |(index, policy): (usize, &PolicyOutline)| {
        choice(
            &policy.label,
            index.to_string().as_str(),
            menu(&[("out", "Leave out"), ("in", "Include")]),
            "out",
        )
    };
    let names: Vec<_> = policies().map(|policy| policy.name.clone()).collect();
    let fields =
        [field("Name of the combination", "name", "")].into_iter().chain(policies().enumerate().map(member));
    form("Add the combination", Purpose::CombinePolicies(names), fields.collect())
}
