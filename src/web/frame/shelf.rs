//! Opening a scenario file, a link or earlier work.

use std::sync::Arc;

use js_sys::Date;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::engine::block::{Control, FileUse, Form, Widget};
use crate::engine::{BesideEdit, Block, Edit, Notice, Opening, Purpose, Question, Reply};
use crate::report::format::left_to_right;
use crate::web::blocks::blocks;
use crate::web::browser::download;
use crate::web::browser::storage::{self, Shelved};
use crate::web::state::{App, Remedy};
use crate::web::workers::{Matter, Module, ask_once};

fn ways_in() -> Vec<Block> {
    let link = Control {
        label: "A link that you were sent".to_owned(),
        value: String::new(),
        widget: Widget::Text(Vec::new()),
        target: "link".into(),
    };
    let form = Form {
        identity: "link".to_owned(),
        button: "Open the link".to_owned(),
        purpose: Purpose::OpenLink,
        fields: vec![Block::Control(link.into())],
    };
    vec![Block::Files("Open a scenario file".to_owned(), FileUse::Tables), Block::Form(form)]
}

/// Each shelved file with its description. Those that hold no work, and were not named, are thrown away.
async fn described() -> Vec<(Shelved, String)> {
    let shelf = storage::shelf();
    let question = Question::Describe(shelf.iter().map(|kept| kept.file.clone()).collect());
    let descriptions = match ask_once(Module::Analyses, Matter::default(), question, &[]).await {
        Ok(Reply::Descriptions(descriptions)) => descriptions,
        _ => vec![Some("A scenario".to_owned()); shelf.len()],
    };
    let mut described = Vec::new();
    for (kept, description) in shelf.into_iter().zip(descriptions) {
        match description {
            None if kept.name.is_empty() => kept.discard(),
            description => described.push((kept, description.unwrap_or_default())),
        }
    }
    described
}

fn when(time: Option<f64>) -> String {
    // "2 Jan 2027, 09:44", which reads one way everywhere.
    let local = |time: f64| match String::from(Date::new(&time.into()).to_string())
        .split(' ')
        .collect::<Vec<_>>()[..]
    {
        [_, month, day, year, clock, ..] => {
            format!("{} {month} {year}, {clock:.5}", day.trim_start_matches('0'))
        }
        _ => String::new(),
    };
    time.map_or("Undated".to_owned(), local)
}

/// All that is deleted while the notice stands can be brought back.
fn tell_of_deletion(
    app: App,
    gone: (Shelved, String),
    deleted: StoredValue<Vec<(Shelved, String)>>,
    put: Arc<impl Fn(&[Shelved]) + Send + Sync + 'static>,
) {
    const TITLE: &str = "This work is deleted.";
    let is_standing =
        app.notice.with_untracked(|notice| notice.as_ref().is_some_and(|(own, _)| own.title == TITLE));
    deleted.update_value(|all| {
        all.retain(|_| is_standing);
        all.push(gone);
    });
    let (all, labels): (Vec<_>, Vec<_>) = deleted.get_value().into_iter().unzip();
    let undo: Remedy =
        (if all.len() == 1 { "Bring it back" } else { "Bring them all back" }, Arc::new(move || put(&all)));
    app.notice.set(Some((Notice::of(TITLE, labels), vec![undo])));
}

pub fn open(app: App) -> AnyView {
    let (shelf, changed) = (RwSignal::new(Vec::new()), ArcTrigger::new());
    let work = Memo::new(move |_| app.shown(|screen| screen.work));
    let reread = changed.clone();
    Effect::new(move || {
        work.track();
        reread.track();
        spawn_local(async move { drop(shelf.try_set(described().await)) });
    });
    // A notice's button can outlast the drawer.
    let put = Arc::new(move |kept: &[Shelved]| {
        app.is_unsaved.set(kept.iter().filter(|kept| !kept.put_on_shelf()).count() > 0);
        app.notice.set(None);
        changed.notify();
    });
    let keep_copy = {
        let put = put.clone();
        move |_| {
            put(&[Shelved {
                file: app.subject().file.to_string(),
                name: String::new(),
                time: Some(Date::now()),
            }])
        }
    };
    let deleted = StoredValue::new(Vec::new());
    let line = move |(kept, description): (Shelved, String)| {
        let (name, time, put) = (kept.name.clone(), when(kept.time), put.clone());
        let (kept, caption) =
            (StoredValue::new(kept), StoredValue::new(left_to_right(&format!("{time} · {description}"))));
        let rename = move |event| {
            kept.update_value(|kept| kept.name = event_target_value(&event));
            kept.with_value(|kept| kept.rename(&kept.name));
        };
        let discard = move |_| {
            let (gone, put) = (kept.get_value(), put.clone());
            gone.discard();
            let left = storage::shelf();
            shelf.update(|shelf| {
                shelf.retain(|(own, _)| own.file != gone.file);
                shelf
                    .iter_mut()
                    .zip(left)
                    .filter(|(own, now)| own.0.file == now.file)
                    .for_each(|(own, now)| own.0 = now);
            });
            let label = if gone.name.is_empty() { caption.get_value() } else { gone.name.clone() };
            tell_of_deletion(app, (gone, label), deleted, put);
        };
        view! {
            <li class="row">
                <input aria-label="Its name" placeholder="Name it" prop:value=name on:input=rename />
                <span>{caption.get_value()}</span>
                <button on:click=move |_| app.edit(Edit::Open(Opening::File(kept.get_value().file)))>"Restore"</button>
                <button class="quiet" on:click=move |_| app.edit(Edit::Beside(BesideEdit::Add(kept.get_value().name, kept.get_value().file)))>"Set it beside this"</button>
                <button class="quiet" on:click=move |_| download::save("scenario.json", kept.get_value().file)>"Save as a file"</button>
                <button class="quiet" on:click=discard>"Delete"</button>
            </li>
        }
        .into_any()
    };
    view! {
        <div class="fields">{blocks(ways_in)}</div>
        <h2>"Work kept in this browser"</h2>
        <ul class="plain shelf">{move || shelf.get().into_iter().map(&line).collect_view()}</ul>
        <p class="row">
            <button disabled=move || work.get().is_none() on:click=keep_copy>"Keep a copy of this work"</button>
            <small>"The browser is asked to keep these, but may not: Safari clears them after seven days without a visit. Save what matters as a file."</small>
        </p>
    }
    .into_any()
}
