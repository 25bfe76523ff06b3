//! The choice of model, and what can be done with a scenario in any view.

use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use super::{exports, open, settings, uploads};
use crate::scenario::{Preset, Scenario};
use crate::web::browser::history;
use crate::web::components::{FilePicker, live_choice, options};
use crate::web::route::Route;
use crate::web::state::App;

#[derive(Clone, Copy, PartialEq)]
enum Drawer {
    Settings,
    Open,
    Export,
}

#[component]
pub fn Toolbar() -> impl IntoView {
    let app = App::get();
    let drawer = RwSignal::new(None);
    let models = move || {
        let scenario = app.scenario.read();
        let own = scenario.preset.is_none().then(|| ("", format!("Own model: {}", scenario.title())));
        let presets = Preset::all().map(|preset| (preset.id, preset.title.to_owned()));
        (options(own.into_iter().chain(presets)), scenario.preset.map_or("", |preset| preset.id).to_owned())
    };
    let choose = move |id: String| {
        Preset::named(&id).into_iter().for_each(|preset| app.open(app.route().open(Scenario::of(preset))))
    };
    let handle = move |which: Drawer, label: &'static str| {
        let is_open = move || drawer.get() == Some(which);
        view! {
            <button
                class="opener"
                aria-expanded=move || is_open().to_string()
                on:click=move |_| drawer.set((!is_open()).then_some(which))
            >
                {label}
            </button>
        }
    };
    let content = move |which| match which {
        Drawer::Settings => settings::settings().into_any(),
        Drawer::Open => open::open().into_any(),
        Drawer::Export => exports::exports().into_any(),
    };
    view! {
        <div class="toolbar">
            {live_choice("Model", models, choose)} <Show when=move || app.route() != Route::Data>
                <FilePicker label="Add your numbers" on_files=move |files| uploads::add(app, files, None) />
            </Show> <button disabled=move || app.undo.read().is_empty() on:click=move |_| app.undo()>
                "Undo"
            </button>
            {[
                handle(Drawer::Settings, "Settings"),
                handle(Drawer::Open, "Open"),
                handle(Drawer::Export, "Export"),
            ]} <span class="share">
                <button on:click=move |_| share(app)>"Copy link"</button>
                <small>"The link contains your numbers."</small>
            </span>
        </div>
        {move || drawer.get().map(|which| view! { <div class="drawer">{content(which)}</div> })}
        {move || app.scenario.read().newer_revision().map(|newer| offer(app, newer))}
    }
}

fn offer(app: App, newer: &'static Preset) -> impl IntoView {
    view! {
        <p class="note row" id="revision">
            <span>
                {format!("This scenario uses older figures. Revision {} is out. {}", newer.revision, newer.corrects)}
            </span>
            <button on:click=move |_| _ = app.change(Scenario::update_revision)>
                {format!("Use revision {}", newer.revision)}
            </button>
        </p>
    }
}

fn share(app: App) {
    let Some(link) = history::link(&app.current()) else {
        exports::save_scenario(app);
        return app.tell(
            "This scenario is too large for a link, so it was saved as a file.",
            vec!["Send that file. It opens by being dropped on this page.".to_owned()],
        );
    };
    spawn_local(async move {
        let clipboard = window().navigator().clipboard();
        let is_copied =
            !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&link)).await.is_ok();
        app.tell(if is_copied { "The link is copied." } else { "Copy this link:" }, vec![link]);
    });
}
