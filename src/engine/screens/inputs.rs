//! The Inputs view: a list to search and edit, templates, and forms for new treatments and risk factors.

use super::changes::changes;
use super::context::Context;
use super::parts::{button, choice, control, field, fold, form, menu, styled, template_buttons, verb};
use crate::engine::apply::{Listed, input_id, input_text};
use crate::engine::block::{Block, FileUse, Look, Voice, Widget};
use crate::engine::edit::{Edit, Knob, Purpose, Withdrawal};
use crate::engine::query::Query;
use crate::params::{Basis, Family, Name, Row};
use crate::problem::Problems;
use crate::report::format::fixed;
use crate::report::provenance::uncertainty;

const ROWS_AT_A_TIME: usize = 50;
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
    let query = &context.query;
    let mut blocks = vec![
        Voice::Title.says("Inputs"),
        Voice::Quiet.says("Every number that the model reads. Type over a value to change it, or fill in a template and drop it on the page. A table needs only the rows that you want to change."),
        styled("row", template_buttons(false)),
        Block::Paste(FileUse::Tables),
    ];
    if context.focus.analysis.family() == Family::Impact {
        blocks.extend([new_treatment(context), new_risk_factor()]);
    }
    blocks.extend(changes(context));
    let found = found(context.listed()?, query);
    let shown = ROWS_AT_A_TIME * (query.more + 1);
    blocks.extend([
        styled(
            "fields",
            vec![
                control("Search", Knob::Search, &query.search, Widget::Search),
                choice("Show", Knob::Filter, menu(&FILTERS), &query.filter),
                Voice::Quiet.says(format!("Rows: {}", fixed(found.len() as f64, 0))),
            ],
        ),
        styled("inputs", found.iter().take(shown).map(|listed| line(listed, query)).collect()),
    ]);
    blocks.extend((found.len() > shown).then(|| button("Show more", Look::Quiet, Edit::ListMore)));
    Ok(blocks)
}

/// Lower-case words, each after a space. Matching their starts keeps "men" from finding women.
fn words(text: &str) -> String {
    format!(" {}", text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), " "))
}

fn found(mut rows: Vec<Listed>, Query { search, filter, .. }: &Query) -> Vec<Listed> {
    rows.retain(|(row, layer)| {
        filter.is_empty() || filter == row.basis.name() || (filter == "changed" && layer.is_some())
    });
    let wanted: Vec<_> = words(search).split_whitespace().map(words).collect();
    if !wanted.is_empty() {
        rows.retain(|(row, _)| {
            let text = words(&format!(
                "{} {} {} {} {}",
                row.label(),
                row.key,
                row.key.unit(),
                row.basis.name(),
                row.source
            ));
            wanted.iter().all(|word| text.contains(word))
        });
    }
    rows
}

fn line((row, layer): &Listed, query: &Query) -> Block {
    let (id, label) = (input_id(row), row.label());
    let spread = if row.value.is_nan() { "still to fill in".to_owned() } else { uncertainty(row) };
    let about = [layer.map_or("", |_| "Changed"), row.key.unit(), &spread, row.basis.name(), &row.source];
    let about: Vec<_> = about.into_iter().filter(|text| !text.is_empty()).collect();
    let mut actions = vec![verb("Edit", &label, Edit::Unfold(id.clone()))];
    actions.extend(layer.map(|_| verb("Reset", &label, Edit::Withdraw(Withdrawal::Input(id.clone())))));
    let mut blocks = vec![
        Voice::Plain.says(&label),
        control(
            &format!("Value of {label}"),
            Knob::Input(id.clone()),
            input_text(row, "value"),
            Widget::Bare,
        ),
        Voice::Quiet.says(about.join(" · ")),
        styled("actions", actions),
    ];
    blocks.extend((query.unfolded == Some(id)).then(|| row_form(row)));
    styled(if layer.is_some() { "input changed" } else { "input" }, blocks)
}

fn row_form(row: &Row) -> Block {
    let numbers = [
        ("Value", "value"),
        ("Low", "low"),
        ("High", "high"),
        ("Standard error", "se"),
        ("Sample size", "n"),
    ];
    let mut fields: Vec<_> =
        numbers.map(|(label, column)| field(label, column, input_text(row, column))).into();
    let bases = Basis::ALL
        .into_iter()
        .filter(|basis| *basis != Basis::Todo)
        .map(|basis| (basis.name().into(), basis.name().into()));
    fields.push(choice("Basis", "basis", bases.collect(), "user"));
    fields.push(field("Source", "source", if row.basis == Basis::User { &row.source } else { "" }));
    form("Save", Purpose::EditInput(input_id(row)), fields)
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
