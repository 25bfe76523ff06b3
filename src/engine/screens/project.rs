//! The controls of Project forward.

use super::context::Context;
use super::part_fields::lever_menu;
use super::parts::{button, chip, choice, field, fold, form, form_of, setting, styled};
use super::policies::editor;
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::{Edit, Knob, Purpose, Withdrawal};
use crate::params::{Gauge, Key, Parameter};
use crate::policy::EffectDraft;
use crate::report::format::{looks_typed, plain, quoted};
use crate::report::policy::risk_trend;
use crate::report::scenario;
use crate::study::{Goal, Pace, ProjectOutline, Study};

pub fn setting_knob(key: &str) -> Knob {
    Knob::Setting(key.to_owned())
}

pub fn chips(study: &Study, trend: Option<Pace>, risk_trends: &[EffectDraft]) -> Vec<Block> {
    let of_rates = |trend| chip(&scenario::trend(trend), Edit::Set(setting_knob("trend"), "none".to_owned()));
    let of_factor = |trend: &EffectDraft| {
        chip(&risk_trend(trend), Edit::Withdraw(Withdrawal::RiskTrend(trend.lever.name())))
    };
    let cohort = scenario::closed_cohort(study)
        .map(|_| chip("A closed cohort", Edit::Set(setting_knob("cohort"), "open".to_owned())));
    let adherence = study.scenario.settings.adherence_level.filter(|level| *level != 1.0).map(|level| {
        chip(
            &format!("Adherence is {} times its usual", quoted(level)),
            Edit::Set(setting_knob("adherence_level"), "1".to_owned()),
        )
    });
    trend
        .map(of_rates)
        .into_iter()
        .chain(cohort)
        .chain(adherence)
        .chain(risk_trends.iter().map(of_factor))
        .collect()
}

/// Without a target, it offers the usual one, or else one that the projection's years can hold.
pub fn target_form(study: &Study, base_year: i32, last_year: i32) -> Block {
    let (share, (from, by)) =
        study.goal.as_ref().map_or((Goal::USUAL_SHARE, Goal::usual_years(base_year, last_year)), |goal| {
            (goal.share, (goal.from, goal.by))
        });
    let share = if share == Goal::USUAL_SHARE { "1/3".to_owned() } else { quoted(share * 100.0) + "%" };
    let fields = vec![
        field("Lower by", "target", &share),
        field("Than in", "target_from", from),
        field("By", "target_year", by),
    ];
    fold(
        "A target for early deaths",
        vec![form_of(
            (share, from, by),
            "Set the target",
            Purpose::SetTarget,
            vec![styled("fields tight", fields)],
        )],
    )
}

pub fn risk_trend_form() -> Block {
    let fields = vec![
        choice("Risk factor", "factor", lever_menu(|gauge| gauge != Gauge::Risk), "bmi"),
        field("Its change each year", "change", ""),
    ];
    fold("A trend in a risk factor", vec![form("Set the trend", Purpose::AddRiskTrend, fields)])
}

/// The start and length of the projection, and its trend.
pub fn horizon_fields(
    context: &Context,
    study: &Study,
    (first_year, years): (i32, usize),
    trend: Option<Pace>,
) -> Vec<Block> {
    let (observed, settings) =
        (study.inputs.series(&Key::of(Parameter::ObservedTrend)), &context.scenario.settings);
    let percent = |share: f64| {
        format!(
            "{}%",
            if looks_typed(share) { quoted(share * 100.0) } else { plain(share * 100.0) }.replace('−', "-")
        )
    };
    let mut fields = vec![styled(
        "fields tight",
        vec![
            field("Start year", setting_knob("start_year"), first_year),
            field("Years", setting_knob("years"), years),
        ],
    )];
    if let Some(own) = observed.is_given().then(|| observed.at(&study.inputs.values, 0)) {
        let chosen = match trend {
            None => "none".to_owned(),
            Some(pace) if pace.chd == own => "own".to_owned(),
            Some(pace) => percent(pace.chd),
        };
        let mut trends = vec![
            ("none".to_owned(), "None: today's rates stay".to_owned()),
            ("own".to_owned(), format!("Its own recent one: {:+.1}% a year", own * 100.0)),
        ];
        trends.extend(
            trends
                .iter()
                .all(|(value, _)| *value != chosen)
                .then(|| (chosen.clone(), "As typed below".to_owned())),
        );
        fields.push(choice("Trend in death rates", setting_knob("trend"), trends, chosen));
    }
    let mut pace =
        vec![field("Change a year", setting_knob("trend"), percent(trend.map_or(0.0, |pace| pace.chd)))];
    let fade = trend.map(|pace| pace.fade).or(settings.trend_fade).map(percent).unwrap_or_default();
    pace.extend(
        study
            .why_idle("trend_fade")
            .is_none()
            .then(|| field("Fading a year", setting_knob("trend_fade"), fade)),
    );
    let cohorts = [("open", "Open: people enter each year"), ("closed", "Closed cohort")];
    fields.extend([
        styled("fields tight", pace),
        setting("Who is followed", "cohort", &cohorts, settings.cohort.unwrap_or_default()),
    ]);
    fields
}

pub fn controls(context: &Context, study: &Study, outline: &ProjectOutline) -> Vec<Block> {
    let settings = &context.scenario.settings;
    let mut fields = horizon_fields(context, study, (outline.first_year, outline.years), outline.trend);
    if outline.ses.is_some() {
        let extents =
            [("full", "With its interventions"), ("comparison", "The excess only"), ("none", "Leave it out")];
        fields.push(setting(
            "The socioeconomic study",
            "study",
            &extents,
            settings.study.unwrap_or_default(),
        ));
    }
    let mut blocks = vec![Voice::Heading.says("Projection"), styled("fields", fields), risk_trend_form()];
    let last_year = outline.first_year + outline.years as i32 - 1;
    blocks.extend((last_year > outline.base_year).then(|| target_form(study, outline.base_year, last_year)));
    blocks.extend(editor(context, study, &outline.policies));
    if !outline.targets.is_empty() {
        blocks.extend([
            Voice::Heading.says("Calibration"),
            Voice::Quiet.says("After changing a rate under Inputs, calibrate again, so that the first year still has its observed deaths."),
            button("Calibrate", Look::Plain, Edit::Calibrate),
        ]);
    }
    blocks
}
