//! The controls of Project forward.

use super::context::Context;
use super::parts::{button, choice, field, form, menu, scope_menus, setting, styled};
use crate::engine::block::{Block, Look, Voice};
use crate::engine::edit::{Edit, Knob, Purpose};
use crate::params::{Name, markov_names};
use crate::study::{ProjectOutline, Study};

pub fn controls(context: &Context, study: &Study, outline: &ProjectOutline) -> Vec<Block> {
    let settings = &context.scenario.settings;
    let cohorts = [("open", "Open: people enter each year"), ("closed", "Closed cohort")];
    let mut fields = vec![
        field("Years", Knob::Setting("years".to_owned()), outline.years),
        setting("Population", "cohort", &cohorts, settings.cohort.unwrap_or_default()),
    ];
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
    let mut blocks = vec![
        Voice::Heading.says("Projection"),
        styled("fields", fields),
        Voice::Heading.says("Your intervention"),
        Voice::Quiet.says("A shift adds to a level, and a cap limits it. Write shares of people as -5%. Use a name again to add to that intervention."),
        intervention(study, outline),
    ];
    if !outline.targets.is_empty() {
        blocks.extend([
            Voice::Heading.says("Calibration"),
            Voice::Quiet
                .says("After changing a target or a fixed rate under Inputs, solve the free rates again."),
            button("Calibrate", Look::Plain, Edit::Calibrate),
        ]);
    }
    blocks
}

fn intervention(study: &Study, outline: &ProjectOutline) -> Block {
    let [sexes, ages, strata] = scope_menus(&study.inputs.cells);
    let lever = |item: &&str| {
        let name = Name::new(item);
        (item.to_string(), format!("{} ({})", name.label(), name.unit().unwrap_or("share of people")))
    };
    let action = choice("Action", "parameter", menu(&[("shift", "Shift by"), ("cap", "Cap at")]), "shift");
    form(
        "Add the intervention",
        Purpose::AddIntervention,
        vec![
            field("Name", "name", "My intervention"),
            choice("Risk factor", "item", markov_names::LEVERS.iter().map(lever).collect(), "sbp"),
            styled(
                "fields tight",
                vec![action, field("Amount", "value", -5), field("From", "year", outline.first_year)],
            ),
            styled(
                "fields tight",
                vec![
                    choice("Sex", "sex", sexes, ""),
                    choice("Age", "age", ages, ""),
                    choice("Stratum", "stratum", strata, ""),
                ],
            ),
        ],
    )
}
