//! Short ways to write blocks.

use std::fmt::Debug;

use crate::engine::block::{
    Action, Block, Button, Control, Export, Form, Grouping, Look, Menu, Target, Track, Voice, Widget,
};
use crate::engine::edit::{Edit, Knob, Purpose};
use crate::engine::studies::fingerprint;
use crate::engine::view::View;
use crate::params::strata::StratumLabels;
use crate::params::{Inputs, Scope};
use crate::report::format::{fixed, looks_typed, quoted};
use crate::report::table::Table;

pub fn styled(class: &str, blocks: Vec<Block>) -> Block {
    Block::Group(Grouping::Styled(class.to_owned()), blocks)
}

pub fn section(id: &str, blocks: Vec<Block>) -> Block {
    Block::Group(Grouping::Section(id.to_owned()), blocks)
}

pub fn named(class: &str, name: &str, blocks: Vec<Block>) -> Block {
    Block::Group(Grouping::Named(class.to_owned(), name.to_owned()), blocks)
}

pub fn fold(summary: &str, blocks: Vec<Block>) -> Block {
    Block::Fold(summary.to_owned(), blocks)
}

pub fn table(label: &str, table: Table) -> Block {
    Block::Table(label.to_owned(), table.shortened())
}

pub fn button(label: &str, look: Look, action: impl Into<Action>) -> Block {
    Block::Button(Button { label: label.to_owned(), name: None, look, action: action.into() })
}

pub fn go(label: &str, look: Look, view: View) -> Block {
    button(label, look, Edit::View(view))
}

/// A small button that does something to the thing beside it.
pub fn verb(verb: &str, object: &str, action: impl Into<Action>) -> Block {
    Block::Button(Button {
        label: verb.to_owned(),
        name: Some(format!("{verb} {object}")),
        look: Look::Quiet,
        action: action.into(),
    })
}

pub fn control(label: &str, target: impl Into<Target>, value: impl ToString, widget: Widget) -> Block {
    Block::Control(Box::new(Control {
        label: label.to_owned(),
        value: value.to_string(),
        widget,
        target: target.into(),
    }))
}

pub fn field(label: &str, target: impl Into<Target>, value: impl ToString) -> Block {
    control(label, target, value, Widget::Text(Vec::new()))
}

pub fn choice(label: &str, target: impl Into<Target>, menu: Menu, chosen: impl ToString) -> Block {
    control(label, target, chosen, Widget::Menu(menu))
}

/// `name` is the caption with its context.
pub fn slider([caption, name, remark]: [&str; 3], knob: Knob, track: Track, value: f64) -> Block {
    let decimals = if track.step < 0.1 { 3 } else { 1 };
    let words = if looks_typed(value) { quoted(value) } else { fixed(value, decimals) };
    worded_slider([caption, name, remark], knob, track, value, words.replace('−', "-").replace(',', ""))
}

pub fn worded_slider(
    [caption, name, remark]: [&str; 3],
    knob: Knob,
    track: Track,
    value: f64,
    words: String,
) -> Block {
    control(
        name,
        knob,
        value,
        Widget::Slider { track, caption: caption.to_owned(), remark: remark.to_owned(), words },
    )
}

pub fn form(button: &str, purpose: Purpose, fields: Vec<Block>) -> Block {
    form_of((), button, purpose, fields)
}

/// A form that starts afresh whenever what it is filled in from changes.
pub fn form_of(state: impl Debug, button: &str, purpose: Purpose, fields: Vec<Block>) -> Block {
    let identity = fingerprint(format!("{purpose:?} {state:?}")).to_string();
    Block::Form(Form { identity, button: button.to_owned(), purpose, fields })
}

pub fn menu(pairs: &[(&str, &str)]) -> Menu {
    pairs.iter().map(|&(value, label)| (value.to_owned(), label.to_owned())).collect()
}

/// A menu for one of the scenario's settings.
pub fn setting(label: &str, key: &str, choices: &[(&str, &str)], current: impl serde::Serialize) -> Block {
    let chosen = serde_json::to_string(&current).unwrap_or_default().replace('"', "");
    choice(label, Knob::Setting(key.to_owned()), menu(choices), chosen)
}

/// The choices of sex, age and stratum, each starting with all.
pub fn scope_menus(inputs: &Inputs) -> [Menu; 3] {
    let ends = StratumLabels::of(inputs);
    let entry = |scope: Scope| (scope.fields().concat(), ends.label(&scope));
    inputs
        .cells
        .margins()
        .map(|scopes| menu(&[("", "All")]).into_iter().chain(scopes.into_iter().map(entry)).collect())
}

/// Something that is on, and the way to take it off.
pub fn chip(words: &str, edit: Edit) -> Block {
    styled("chip", vec![Voice::Plain.says(words), verb("Remove", words, edit)])
}

pub fn template_buttons(is_missing_only: bool) -> Vec<Block> {
    let save =
        |label, is_workbook| button(label, Look::Plain, Export::Template { is_workbook, is_missing_only });
    vec![save("Template as CSV", false), save("Template as xlsx", true)]
}
