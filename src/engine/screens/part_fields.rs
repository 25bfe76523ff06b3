//! The fields of one part of a policy.

use super::parts::{choice, field, menu, scope_menus, styled};
use crate::engine::block::{Block, Grouping, Menu, Voice};
use crate::engine::part_form::PartField::{self, *};
use crate::engine::part_form::{level_text, manner_text, strata_text};
use crate::params::{self, Gauge, Parameter};
use crate::policy::{self, PartDraft};
use crate::report::format::{and, capitalised};
use crate::report::policy::from_level;
use crate::report::scenario::currency;
use crate::study::Study;

/// Beyond this many, each stratum's take-up is given in a table.
const MOST_STRATA: usize = 10;

struct Fields<'a>(&'a PartDraft);

impl Fields<'_> {
    fn line(&self, label: &str, own: PartField) -> Block {
        field(label, own.name().as_str(), own.text(self.0))
    }

    fn number(&self, label: &str, parameter: Parameter) -> Block {
        self.line(label, Number(parameter))
    }

    fn menu(&self, label: &str, own: PartField, menu: Menu) -> Block {
        choice(label, own.name().as_str(), menu, own.text(self.0))
    }
}

fn tight(blocks: impl IntoIterator<Item = Block>) -> Block {
    styled("fields tight", blocks.into_iter().collect())
}

pub fn lever_menu(is_wanted: impl Fn(Gauge) -> bool) -> Menu {
    let entry = |lever: &params::Lever| match lever.gauge() {
        Gauge::Risk => (lever.as_str().to_owned(), lever.label()),
        _ => (lever.as_str().to_owned(), format!("{} ({})", lever.label(), lever.unit())),
    };
    params::Lever::ALL.iter().filter(|lever| is_wanted(lever.gauge())).map(entry).collect()
}

fn manner_menu() -> Menu {
    use policy::Manner::*;
    menu(
        &[(Add, "Add, in its unit"), (Scale, "Relative, in %"), (Cap, "Cap at")]
            .map(|(manner, label)| (manner_text(manner), label)),
    )
}

fn level_menu(draft: &PartDraft) -> Menu {
    use params::Lever::*;
    let mut levels = vec![(Smoking, 3.0), (Diabetes, 2.0)];
    levels.extend([Sbp, Ldl, Bmi].into_iter().flat_map(|lever| [(lever, 3.0), (lever, 2.0)]));
    levels.extend(draft.people.level_from.filter(|own| !levels.contains(own)));
    let entry = |(lever, from)| (level_text((lever, from)), capitalised(&from_level(lever, from)));
    menu(&[("", "Anyone")]).into_iter().chain(levels.into_iter().map(entry)).collect()
}

fn people(study: &Study, fields: &Fields) -> Vec<Block> {
    let ([sexes, _, mut strata], bands) = (scope_menus(&study.inputs), study.inputs.cells.ages());
    let ages = |end: fn(&params::AgeBand) -> u8| {
        menu(&[("", "Any")])
            .into_iter()
            .chain(bands.iter().map(|band| (end(band).to_string(), end(band).to_string())))
            .collect()
    };
    let mut blocks = vec![tight([
        fields.menu("Sex", Sex, sexes),
        fields.menu("From age", FirstAge, ages(|band| band.first)),
        fields.menu("To age", LastAge, ages(|band| band.last)),
    ])];
    let (order, [_, _, all]) =
        (params::strata::ordered(&study.inputs).unwrap_or_default(), study.inputs.cells.margins());
    let from = |first: usize| {
        all.iter().map(|own| own.stratum.clone()).filter(|own| order[first..].contains(own)).collect()
    };
    let mut sets: Vec<Vec<_>> = (1..order.len().saturating_sub(1)).rev().map(from).collect();
    sets.extend(Some(fields.0.people.strata.clone()).filter(|own| !own.is_empty() && !sets.contains(own)));
    let label = |set: &[params::Name]| and(&set.iter().map(|own| own.label()).collect::<Vec<_>>());
    strata.extend(sets.iter().map(|set| (strata_text(set), label(set))));
    blocks.extend((strata.len() > 1).then(|| fields.menu("Stratum", Stratum, strata)));
    blocks
}

pub fn part_fields(study: &Study, draft: &PartDraft) -> Vec<Block> {
    let (fields, mut blocks, mut limits) = (Fields(draft), Vec::new(), Vec::new());
    for index in 0..draft.effects.len().max(1) {
        let label = |label: &str| {
            if index == 0 { label.to_owned() } else { format!("{label}, effect {}", index + 1) }
        };
        blocks.extend([
            fields.menu(&label("What it changes"), Lever(index), lever_menu(|_| true)),
            tight([
                fields.menu(&label("Kind of change"), Manner(index), manner_menu()),
                fields.line(&label("Amount"), Amount(index)),
            ]),
        ]);
        limits.push(tight([
            fields.line(&label("Amount's lower limit"), Low(index)),
            fields.line(&label("Its upper limit"), High(index)),
        ]));
    }
    blocks.extend(people(study, &fields));
    blocks.extend([
        tight([
            fields.number("Reach", Parameter::Reach),
            fields.number("First year", Parameter::FromYear),
            fields.number("Last year", Parameter::ToYear),
        ]),
        tight([
            fields.number("Cost to start", Parameter::StartCost),
            fields.number("Cost each year", Parameter::YearlyCost),
        ]),
        fields.number("Cost each year for each person on it", Parameter::PersonCost),
        Voice::Quiet.says(format!(
            "A fall has a minus sign. Costs are in {}. A blank is everyone, all the time, at no cost.",
            currency(study)
        )),
    ]);
    let diseases = [
        ("", "Either"),
        (policy::Disease::With.item(), "With"),
        (policy::Disease::Without.item(), "Without"),
    ];
    let narrower = vec![
        tight([fields.menu("Prior disease", Disease, menu(&diseases)), fields.line("Ten-year risk from", Risk)]),
        fields.menu("Only people", Level, level_menu(draft)),
        Voice::Quiet.says(
            "The risk is the model's own, of any first coronary event or stroke. In the presets, the upper two levels start at 130 and 140 mmHg, 100 and 130 mg/dL of LDL, and a BMI of 25 and 30.",
        ),
    ];
    let mut service = vec![
        tight([fields.number("Offered each year", Parameter::YearlyReach), fields.number("Take-up", Parameter::TakeUp)]),
        tight([fields.number("Adherence", Parameter::Adherence), fields.number("Drop out each year", Parameter::Dropout)]),
        tight([fields.number("Cost of each offer", Parameter::OfferCost), fields.number("Cost of each starter", Parameter::StarterCost)]),
        Voice::Quiet.says(
            "With a share offered each year, people join year by year. Take-up is the share of those who start, and adherence the share of starters who keep to it.",
        ),
    ];
    let [_, _, strata] = study.inputs.cells.margins();
    let take_up = |(place, stratum): (usize, &params::Scope)| {
        fields.line(&format!("Take-up in {stratum}"), TakeUpIn(place))
    };
    if (2..=MOST_STRATA).contains(&strata.len()) {
        service.push(styled("fields", strata.iter().enumerate().map(take_up).collect()));
    }
    let drugs = [
        ("", "None"),
        ("statin", "A statin"),
        ("antihypertensive", "Blood pressure drugs"),
        ("statin+antihypertensive", "Both"),
    ];
    let more = [
        tight([
            fields.number("Not yet treated", Parameter::UntreatedShare),
            fields.number("Paid by industry", Parameter::IndustryShare),
        ]),
        fields.menu("Drug that it gives", Drugs, menu(&drugs)),
        tight([
            fields.number("Years to full effect", Parameter::Lag),
            fields.number("Highest levels first", Parameter::Targeting),
        ]),
        fields.number("Quality of life lost on it, from 0 to 1", Parameter::TreatmentUtilityLoss),
    ];
    let tucked = |summary: &str, blocks| Block::Group(Grouping::Tucked(summary.to_owned()), blocks);
    blocks.extend([
        tucked("As a service: offers, take-up and adherence", service),
        tucked("By disease, level or risk", narrower),
        tucked("Drug, payer, lag and limits", more.into_iter().chain(limits).collect()),
    ]);
    blocks
}
