//! The frame of the page: its tabs, its toolbar and its notices.

mod notices;
mod shelf;
mod toolbar;
mod working;

use leptos::ev;
use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use web_sys::{Element, HtmlElement, MouseEvent};

use super::blocks::blocks;
use super::browser::{self, history, journal, offline};
use super::state::App;
use super::waiting;
use crate::engine::block::FileUse;
use crate::engine::{Edit, View};
use crate::report::methods::VERSION;

pub fn page() -> impl IntoView {
    let app = App::default();
    provide_context(app);
    app.follow_runs();
    app.follow_downloads();
    app.follow_neighbours();
    app.drafts.set_value(journal::drafts());
    app.start();
    window_event_listener(ev::resize, move |_| app.restyled.notify());
    browser::dark_scheme()
        .iter()
        .for_each(|scheme| offline::listen(scheme, "change", move || app.restyled.notify()));
    ["beforeunload", "pagehide"]
        .into_iter()
        .for_each(|event| offline::listen(&window(), event, history::flush));
    guard_against_slips(app);
    let view = Memo::new(move |_| app.shown(|screen| Some(screen.view)));
    let is_ready = Memo::new(move |_| view.get().is_some() || app.notice.read().is_some());
    Effect::new(move |_| {
        view.get().map(|view| document().set_title(&format!("{} · CHD Impact", view.title())))
    });
    (move || is_ready.get().then(|| untrack(|| frame(app, view))), waiting::bar(app))
}

fn guard_against_slips(app: App) {
    // The second click of a double click would act again, or on whatever has moved under the pointer.
    let once = Closure::<dyn Fn(MouseEvent)>::new(|click: MouseEvent| {
        let button = event_target::<Element>(&click).closest("button:not(.repeats)").ok().flatten();
        if click.detail() > 1 && button.is_some() {
            click.prevent_default();
            click.stop_propagation();
        }
    });
    drop(window().add_event_listener_with_callback_and_bool(
        "click",
        once.into_js_value().unchecked_ref(),
        true,
    ));
    window_event_listener_untyped("beforeunload", move |leaving| {
        // Leaving a field makes its edit.
        drop(
            document()
                .active_element()
                .and_then(|field| field.dyn_into::<HtmlElement>().ok())
                .map(|field| field.blur()),
        );
        journal::leave(&app.drafts.read_value());
        if !app.downloads.read_untracked().is_empty() {
            leaving.prevent_default();
        }
    });
    window_event_listener(ev::keydown, move |key| {
        if key.key() == "Escape" {
            app.notice.set(None);
        }
    });
}

fn frame(app: App, view: Memo<Option<View>>) -> AnyView {
    browser::set_status("");
    let tab = move |tab: View| {
        view! {
            <button aria-current=move || (view.get() == Some(tab)).then_some("page") on:click=move |_| app.edit(Edit::View(tab))>
                {tab.title()}
            </button>
        }
    };
    // A view is drawn anew when it is chosen, and in place after that.
    let content = move || {
        let chosen = view.get();
        untrack(|| {
            blocks(move || {
                app.shown(|screen| if Some(screen.view) == chosen { screen.body.clone() } else { Vec::new() })
            })
        })
    };
    view! {
        <header class="masthead">
            <span class="brand">"CHD Impact"</span>
            <nav aria-label="Views">{View::all().map(tab).collect_view()}</nav>
        </header>
        <main aria-busy=move || app.is_busy.get().to_string() data-stale=move || app.is_stale.get().to_string()>
            {notices::update_offer()}
            <p class="note warning" role="status" hidden=move || !app.is_unsaved.get()>
                "This browser's storage is full or switched off, so your work is not being kept. Save a scenario file, under “Export”."
            </p>
            {toolbar::toolbar(app)}
            {content}
            {working::dialog(app)}
            {drop_target(app, view)}
            {notices::notices(app)}
        </main>
        <footer>
            "CHD Impact "{VERSION}
            " is an independent implementation of published models. It is not their authors' software. "
            "It describes populations, and is no patient's risk score. Everything is computed on this device. "
            <button class="quiet" on:click=move |_| app.save_licences()>"Licences"</button>
        </footer>
    }
    .into_any()
}

/// Takes files that are dropped anywhere on the page.
fn drop_target(app: App, view: Memo<Option<View>>) -> AnyView {
    let is_over = RwSignal::new(false);
    window_event_listener(ev::dragover, move |event| {
        if event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0)) {
            event.prevent_default();
            is_over.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| is_over.set(false));
    window_event_listener(ev::drop, move |event| {
        is_over.set(false);
        let files = browser::files(event.data_transfer().and_then(|transfer| transfer.files()));
        let Some(first) = files.first() else { return };
        event.prevent_default();
        let is_download = view.get_untracked() == Some(View::Data) && !first.name().ends_with(".json");
        app.take_files(files, if is_download { FileUse::Downloads } else { FileUse::Tables });
    });
    view! { <div class="drop" hidden=move || !is_over.get()>"Drop the file to add it"</div> }.into_any()
}
