//! Draws the engine's blocks. Each stays in place, with its focus and its state, while its content changes.

mod chart;
mod controls;
mod panel;
mod progress;
mod table;
mod uploads;

use std::mem::discriminant;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::App;
use super::workers::Module;
use crate::engine::block::{Action, Button, Grouping, Inquiry, Look, Voice};
use crate::engine::{Block, Edit, FormValues, Question, Reply};
use crate::report::format::left_to_right;

/// What tells a block from its neighbours: its kind, its name, and how many such came before it.
fn keys(list: &[Block]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    let key = |block: &Block| {
        let name = match block {
            Block::Text(voice, _) => (*voice as u8).to_string(),
            Block::Panel(panel) => panel.id.clone(),
            Block::Control(control) => control.label.clone(),
            Block::Form(form) => form.identity.clone(),
            Block::Group(Grouping::Styled(class), _) => {
                class.split(' ').next().unwrap_or_default().to_owned()
            }
            Block::Group(Grouping::Section(name) | Grouping::Named(_, name) | Grouping::Tucked(name), _)
            | Block::Files(name, _)
            | Block::OnRequest(name, _) => name.clone(),
            // It stays open when the count after its colon changes.
            Block::Fold(summary, _) => summary.split(':').next().unwrap_or_default().to_owned(),
            Block::Paste(file_use) => (*file_use as u8).to_string(),
            _ => String::new(),
        };
        let name = format!("{:?} {name}", discriminant(block));
        let key = format!("{name} {}", names.iter().filter(|earlier| **earlier == name).count());
        names.push(name);
        key
    };
    list.iter().map(key).collect()
}

pub fn blocks(list: impl Fn() -> Vec<Block> + Send + Sync + 'static) -> AnyView {
    keyed(Box::new(list))
}

fn keyed(list: Box<dyn Fn() -> Vec<Block> + Send + Sync>) -> AnyView {
    let keyed = Memo::new(move |_| {
        let list = list();
        keys(&list).into_iter().zip(list).collect::<Vec<_>>()
    });
    let child = move |key: String| {
        // A block that has gone keeps its last content until it is removed.
        block(Memo::new(move |last: Option<&Block>| {
            let found = keyed.read().iter().find(|(own, _)| *own == key).map(|(_, block)| block.clone());
            found.or_else(|| last.cloned()).unwrap_or(Block::List(Vec::new()))
        }))
    };
    view! { <For each=move || { keyed.read().iter().map(|(key, _)| key.clone()).collect::<Vec<_>>() } key=Clone::clone children=child /> }.into_any()
}

fn children(own: Memo<Block>) -> AnyView {
    blocks(move || match &*own.read() {
        Block::Group(_, inner) | Block::Fold(_, inner) => inner.clone(),
        Block::Form(form) => form.fields.clone(),
        _ => Vec::new(),
    })
}

fn words(own: Memo<Block>) -> impl Fn() -> String + Copy + Send + Sync {
    move || match &*own.read() {
        Block::Text(_, text) | Block::Fold(text, _) => left_to_right(text),
        Block::Manual(text) | Block::Progress(text) | Block::Table(text, _) => text.clone(),
        Block::Group(Grouping::Styled(class) | Grouping::Named(class, _), _) => class.clone(),
        _ => String::new(),
    }
}

fn block(own: Memo<Block>) -> AnyView {
    let words = words(own);
    match &*own.read_untracked() {
        Block::Text(voice, _) => text(*voice, Signal::derive(words)),
        Block::List(_) => view! { <ul class="points">{move || if let Block::List(items) = own.get() { items_of(items) } else { ().into_any() }}</ul> }.into_any(),
        Block::Manual(_) => view! { <article class="prose" inner_html=words></article> }.into_any(),
        Block::Table(..) => {
            let content = Memo::new(move |_| if let Block::Table(_, table) = own.get() { table } else { Default::default() });
            table::table(content, Signal::derive(words))
        }
        Block::Panel(first) => panel::panel(own, first),
        Block::Button(_) => (move || if let Block::Button(content) = own.get() { Some(button(content)) } else { None }).into_any(),
        Block::Control(first) => controls::control(own, first, use_context()),
        Block::Files(label, file_use) => uploads::picker(label.clone(), *file_use),
        Block::Paste(file_use) => uploads::paste_box(*file_use),
        Block::Downloads => uploads::downloads(),
        Block::Form(first) => form(own, first.identity.clone(), first.button.clone()),
        Block::Group(Grouping::Styled(_), _) => view! { <div class=words>{children(own)}</div> }.into_any(),
        Block::Group(Grouping::Section(id), _) => view! { <section class="panel" id=id.clone()>{children(own)}</section> }.into_any(),
        Block::Group(Grouping::Named(_, name), _) => view! { <div role="group" class=words aria-label=name.clone()>{children(own)}</div> }.into_any(),
        Block::Group(Grouping::Tucked(summary), _) => view! { <details class="tucked"><summary>{summary.clone()}</summary><div class="fields">{children(own)}</div></details> }.into_any(),
        Block::Fold(..) => panel::fold(Signal::derive(words), move || children(own)),
        Block::Progress(_) => progress::progress(Signal::derive(words)),
        Block::OnRequest(label, _) => on_request(own, label.clone()),
    }
}

pub fn items_of(items: Vec<String>) -> AnyView {
    items.into_iter().map(|item| view! { <li>{left_to_right(&item)}</li> }).collect_view().into_any()
}

fn text(voice: Voice, words: Signal<String>) -> AnyView {
    let class = match voice {
        Voice::Headline => "headline",
        Voice::Title | Voice::Heading | Voice::Subheading | Voice::Plain => "",
        Voice::Quiet => "subtitle",
        Voice::Answer => "answer",
        Voice::Formula => "formula",
        Voice::Remark => "note",
        Voice::Warning => "note warning",
        Voice::Problem => "note problem",
    };
    match voice {
        Voice::Headline | Voice::Title => view! { <h1 class=class>{words}</h1> }.into_any(),
        Voice::Heading => view! { <h2>{words}</h2> }.into_any(),
        Voice::Subheading => view! { <h3>{words}</h3> }.into_any(),
        _ => view! { <p class=class>{words}</p> }.into_any(),
    }
}

fn button(Button { label, name, look, action }: Button) -> AnyView {
    let app = App::get();
    let waits = matches!(&action, Action::Save(export) if export.waits_for_draws());
    let is_import = matches!(action, Action::Edit(Edit::AddImport));
    let (class, pressed) = match look {
        Look::Plain => ("", None),
        Look::Primary => ("primary", None),
        Look::Quiet | Look::InCell => ("quiet", None),
        Look::Pressed(is_pressed) => ("", Some(is_pressed.to_string())),
    };
    let is_disabled = move || (waits && app.is_running()) || (is_import && app.is_importing.get());
    view! {
        <button type="button" class=class tabindex=(look == Look::InCell).then_some("-1") aria-label=name aria-pressed=pressed disabled=is_disabled on:click=move |_| app.act(action.clone())>
            {label}
        </button>
    }
    .into_any()
}

/// What is typed stays in the form until it is accepted, and no longer.
fn form(own: Memo<Block>, identity: String, label: String) -> AnyView {
    let app = App::get();
    let (accepted, is_sent) = (RwSignal::default(), StoredValue::new(false));
    provide_context(controls::Enclosure { identity: identity.clone(), accepted });
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let (Block::Form(form), false) = (own.get_untracked(), is_sent.get_value()) else { return };
        let (values, identity) = (controls::values(&event), identity.clone());
        is_sent.set_value(true);
        app.edit(Edit::Submit(form.purpose, FormValues(values.clone())));
        spawn_local(async move {
            app.settled().await;
            is_sent.try_set_value(false);
            if !app.is_refused() {
                app.drafts.write_value().retain(|(name, _)| !name.starts_with(&identity));
                accepted.try_set(values);
            }
        });
    };
    view! {
        <form class="fields" autocomplete="off" on:submit=submit>
            {children(own)}
            <button class="primary" disabled=app.is_importing>{label}</button>
        </form>
    }
    .into_any()
}

fn on_request(own: Memo<Block>, label: String) -> AnyView {
    let app = App::get();
    let topic = Memo::new(move |_| {
        let Block::OnRequest(_, inquiry) = own.get() else { return None };
        app.shown(|screen| Some((screen.work, screen.run.as_ref().map(|run| run.key), screen.focus, inquiry)))
    });
    let answer = RwSignal::new((None, Vec::new()));
    let ask = move |_| {
        let asked @ Some((.., focus, inquiry)) = topic.get() else { return };
        answer.set((asked, vec![Voice::Quiet.says("Working…")]));
        let question = match inquiry {
            Inquiry::Sensitivity(figure) => Question::Sensitivity(focus, figure),
            Inquiry::Borrowed => Question::Borrowed,
            Inquiry::Assumptions => Question::Assumptions(focus),
        };
        spawn_local(async move {
            let found = match app.consult(Module::Analyses, app.subject(), question, &[]).await {
                Ok(Reply::Blocks(found)) => found,
                other => vec![Voice::Problem.says(other.err().unwrap_or_default().to_string())],
            };
            answer.try_update(|answer| {
                if answer.0 == asked {
                    answer.1 = found
                }
            });
        });
    };
    view! {
        <p class="row"><button on:click=ask>{label}</button></p>
        <div aria-live="polite">{blocks(move || answer.with(|(asked, found)| if *asked == topic.get() { found.clone() } else { Vec::new() }))}</div>
    }
    .into_any()
}
