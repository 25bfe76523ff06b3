//! The Inputs view: sections of grids to search and edit, templates, and forms for new treatments and risk factors.

use super::changes::changes;
use super::context::Context;
use super::grid::grid;
use super::parts::{
    button, choice, control, field, fold, form, menu, named, scope_menus, styled, template_buttons,
};
use crate::engine::apply::inputs_label;
use crate::engine::block::{Block, FileUse, Look, Voice, Widget};
use crate::engine::edit::{Edit, Knob, Purpose};
use crate::engine::grids::{InputGrid, Listed};
use crate::engine::input_section::InputSection;
use crate::params::{Family, Inputs, Name};
use crate::problem::Problems;
use crate::report::format::counted;
use crate::study::Analysis;

const GRIDS_AT_A_TIME: usize = 20;
/// With more grids than this, each subject's are closed until they are wanted.
const MOST_OPEN: usize = 4;
const FILTERS: [(&str, &str); 7] = [
    ("", "All inputs"),
    ("changed", "Changed by you"),
    ("todo", "Still to fill in"),
    ("assumed", "Assumed"),
    ("calibrated", "Calibrated"),
    ("derived", "Derived"),
    ("published", "Published"),
];

pub fn view(context: &Context) -> Result<Vec<Block>, Problems> {
    let (query, listed) = (&context.query, context.listed()?);
    let mut blocks = vec![
        Voice::Title.says("Inputs"),
        Voice::Quiet.says("Type over a number, or paste a block of cells from a spreadsheet. Tab moves to the next number. Its “⋯”, or Alt and ↓, opens its uncertainty and its source."),
    ];
    blocks.extend(models(context));
    blocks.push(sections(context, &listed));
    let mut finders = vec![
        control("Search", Knob::Search, &query.search, Widget::Search),
        choice("Show", Knob::Filter, menu(&FILTERS), &query.filter),
    ];
    let mut shown = Vec::new();
    if let Some(inputs) = &context.inputs {
        finders.extend(strata(context, inputs));
        let grids = query.grids(listed, inputs);
        shown = if query.is_searching() { found(context, &grids) } else { by_subject(context, &grids) };
    }
    blocks.extend([styled("fields", finders), styled("grids", shown)]);
    blocks.extend(changes(context));
    blocks.extend([
        Voice::Heading.says("Many changes at once"),
        Voice::Quiet.says("Fill in a template, and drop it on the page. A table needs only the rows that you want to change."),
        styled("row", template_buttons(false)),
        Block::Paste(FileUse::Tables),
    ]);
    if context.focus.analysis.family() == Family::Impact {
        blocks.extend([new_treatment(context), new_risk_factor()]);
    }
    Ok(blocks)
}

/// Where the population has two models, whose inputs these are.
fn models(context: &Context) -> Option<Block> {
    let models = [Analysis::Explain, Analysis::Project];
    let choose = |analysis: Analysis| {
        let look = Look::Pressed(analysis.family() == context.focus.analysis.family());
        button(inputs_label(analysis.family()), look, Edit::ShowInputs(analysis, InputSection::People))
    };
    let has_both = models.iter().all(|analysis| context.scenario.suits(analysis.family()));
    let apart =
        Voice::Quiet.says("The two models share the end year's people. Their other inputs are their own.");
    has_both.then(|| named("chips", "Model", models.map(choose).into_iter().chain([apart]).collect()))
}

fn sections(context: &Context, listed: &[Listed]) -> Block {
    let has_rows = |section: &InputSection| {
        listed.iter().any(|(row, _)| InputSection::of(row.key.parameter) == *section)
    };
    let choose = |section: InputSection| {
        let look = Look::Pressed(section == context.query.section && !context.query.is_searching());
        button(section.title(), look, Edit::ShowInputs(context.focus.analysis, section))
    };
    let offered = InputSection::ALL
        .into_iter()
        .filter(|section| has_rows(section) || *section == context.query.section);
    named("chips", "Section", offered.map(choose).collect())
}

fn strata(context: &Context, inputs: &Inputs) -> Option<Block> {
    let [.., strata] = scope_menus(inputs);
    let chosen = context.query.shown_stratum(inputs);
    (strata.len() > 2 && !context.query.is_searching())
        .then(|| choice("Stratum", Knob::Stratum, strata[1..].to_vec(), chosen))
}

fn found(context: &Context, grids: &[InputGrid]) -> Vec<Block> {
    let (count, shown) =
        (grids.iter().map(|own| own.rows.len()).sum(), GRIDS_AT_A_TIME * (context.query.more + 1));
    let more = (grids.len() > shown).then(|| button("Show more", Look::Quiet, Edit::ListMore));
    let grids = grids.iter().take(shown).map(|own| grid(context, own));
    [Voice::Quiet.says(format!("{} found.", counted(count, "number")))]
        .into_iter()
        .chain(grids)
        .chain(more)
        .collect()
}

fn by_subject(context: &Context, grids: &[InputGrid]) -> Vec<Block> {
    let mut subjects: Vec<(String, Vec<Block>)> = Vec::new();
    for own in grids {
        let subject = own.subject();
        match subjects.iter_mut().find(|(known, _)| *known == subject) {
            Some((_, blocks)) => blocks.push(grid(context, own)),
            None => subjects.push((subject, vec![grid(context, own)])),
        }
    }
    if grids.len() <= MOST_OPEN {
        return subjects.into_iter().flat_map(|(_, blocks)| blocks).collect();
    }
    subjects.into_iter().map(|(subject, blocks)| fold(&subject, blocks)).collect()
}

fn new_treatment(context: &Context) -> Block {
    let groups = context.inputs.iter().flat_map(|inputs| inputs.catalogue.groups.iter().map(Name::label));
    let fields = vec![
        control("Patient group, old or new", "group", "", Widget::Text(groups.collect())),
        field("Treatment", "name", ""),
        field("Start uptake", "start", "0%"),
        field("End uptake", "end", ""),
        field("Relative risk reduction", "rrr", ""),
        field("Compliance", "compliance", "100%"),
        field("Patients, if the group is new", "patients", ""),
        field("Case fatality, if it is new", "fatality", ""),
    ];
    fold("Add a treatment or a patient group", vec![form("Add the treatment", Purpose::AddTreatment, fields)])
}

fn new_risk_factor() -> Block {
    let kinds =
        menu(&[("mean", "A mean, with a beta"), ("prevalence", "A prevalence, with a relative risk")]);
    let fields = vec![
        field("Risk factor", "name", ""),
        choice("Measured as", "kind", kinds, "mean"),
        field("Start level", "start", ""),
        field("End level", "end", ""),
        field("Beta or relative risk", "strength", ""),
    ];
    fold("Add a risk factor", vec![form("Add the risk factor", Purpose::AddRiskFactor, fields)])
}
