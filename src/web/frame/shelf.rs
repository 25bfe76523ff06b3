//! Opening a scenario file, a link or earlier work.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::engine::block::{Control, FileUse, Form, Widget};
use crate::engine::{Block, Edit, Opening, Purpose, Question, Reply};
use crate::web::blocks::blocks;
use crate::web::browser::{download, storage};
use crate::web::state::App;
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

/// Each shelved file with its description. Those that hold no work are thrown away.
async fn described() -> Vec<(String, String)> {
    let files = storage::shelf();
    let descriptions =
        match ask_once(Module::Analyses, Matter::default(), Question::Describe(files.clone()), &[]).await {
            Ok(Reply::Descriptions(descriptions)) => descriptions,
            _ => vec![Some("A scenario".to_owned()); files.len()],
        };
    let described = files.into_iter().zip(descriptions);
    described
        .filter_map(|(file, description)| {
            description
                .or_else(|| {
                    storage::discard(&file);
                    None
                })
                .map(|description| (file, description))
        })
        .collect()
}

pub fn open(app: App) -> AnyView {
    let shelf = RwSignal::new(Vec::new());
    let work = Memo::new(move |_| app.shown(|screen| screen.work));
    Effect::new(move || {
        work.track();
        spawn_local(async move { drop(shelf.try_set(described().await)) });
    });
    let kept = move |(file, description): (String, String)| {
        let file = StoredValue::new(file);
        let discard = move |_| {
            storage::discard(&file.get_value());
            shelf.update(|shelf| shelf.retain(|(kept, _)| *kept != *file.read_value()));
        };
        view! {
            <li class="row">
                <span>{description}</span>
                <button on:click=move |_| app.edit(Edit::Open(Opening::File(file.get_value())))>"Restore"</button>
                <button class="quiet" on:click=move |_| download::save("scenario.json", file.get_value())>"Save as a file"</button>
                <button class="quiet" on:click=discard>"Delete"</button>
            </li>
        }
    };
    view! {
        <div class="fields">{blocks(ways_in)}</div>
        <h2 hidden=move || shelf.read().is_empty()>"Earlier work in this browser"</h2>
        <ul class="plain">{move || shelf.get().into_iter().map(kept).collect_view()}</ul>
    }
    .into_any()
}
