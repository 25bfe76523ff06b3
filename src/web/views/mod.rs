//! The frame of the page, and its views.

mod changes;
mod checklist;
mod exports;
mod grid;
mod import;
mod inputs;
mod methods;
mod open;
mod own;
mod project;
mod results;
mod settings;
mod toolbar;
mod uploads;
mod what_if;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::browser::{self, offline};
use super::components::WorkingDialog;
use super::route::Route;
use super::state::{App, Notice};
use crate::report::methods::VERSION;
use crate::study::Analysis;

#[component]
pub fn Page() -> impl IntoView {
    let app = App::start();
    let route = Memo::new(move |_| app.route());
    Effect::new(move || document().set_title(&format!("{} · CHD Impact", route.get().title())));
    window_event_listener(ev::resize, move |_| app.restyled.notify());
    browser::dark_scheme()
        .iter()
        .for_each(|scheme| offline::listen(scheme, "change", move || app.restyled.notify()));
    let tab = move |tab: Route| {
        view! {
            <button aria-current=move || (route.get() == tab).then_some("page") on:click=move |_| app.go(tab)>
                {tab.title()}
            </button>
        }
    };
    let content = move || match route.get() {
        Route::Analysis(Analysis::Explain) => view! { <results::ResultsView /> }.into_any(),
        Route::Analysis(Analysis::WhatIf) => {
            view! { <results::ResultsView controls=what_if::controls /> }.into_any()
        }
        Route::Analysis(Analysis::Project) => {
            view! { <results::ResultsView controls=project::controls /> }.into_any()
        }
        Route::Inputs => view! { <inputs::InputsView /> }.into_any(),
        Route::Data => view! { <own::DataView /> }.into_any(),
        Route::Methods => view! { <methods::MethodsView /> }.into_any(),
    };
    view! {
        <header class="masthead">
            <span class="brand">"CHD Impact"</span>
            <nav aria-label="Views">{Route::ALL.map(tab)}</nav>
        </header>
        <main>
            <UpdateOffer />
            <p class="note warning" role="status" hidden=app.is_saved>
                "This browser's storage is full or switched off, so your work is not being kept. "
                "Save a scenario file, under “Export”."
            </p>
            <Show when=move || route.get() != Route::Methods>
                <toolbar::Toolbar />
            </Show>
            {content}
            <WorkingDialog />
            <uploads::DropTarget />
            <div class="notices" aria-live="polite">
                {move || app.notice.get().map(|content| notice(app, content))}
            </div>
        </main>
        <footer>
            "CHD Impact "{VERSION}
            " is an independent implementation of published models. It is not their authors' software. "
            "It describes populations, and is no patient's risk score. Everything is computed on this device."
        </footer>
    }
}

fn notice(app: App, Notice { is_error, title, lines, remedies }: Notice) -> impl IntoView {
    view! {
        <div class="notice" class:error=is_error role=is_error.then_some("alert") tabindex="0">
            <header>
                <strong>{title}</strong>
                <button on:click=move |_| app.notice.set(None)>"Dismiss"</button>
            </header>
            {(!lines.is_empty())
                .then(|| {
                    view! {
                        <ul>{lines.into_iter().map(|line| view! { <li>{line}</li> }).collect_view()}</ul>
                    }
                })}
            <div class="row">
                {remedies
                    .into_iter()
                    .map(|(label, act)| view! { <button on:click=move |_| act()>{label}</button> })
                    .collect_view()}
            </div>
        </div>
    }
}

#[component]
fn UpdateOffer() -> impl IntoView {
    let update = RwSignal::new_local(None);
    spawn_local(async move {
        // The first answer is painted before the rest of the site is fetched.
        browser::sleep(300).await;
        offline::install(update).await;
    });
    view! {
        <Show when=move || update.read().is_some()>
            <p class="note row" role="status">
                "A new version of CHD Impact is ready. Your scenario will be kept."
                <button on:click=move |_| {
                    update.read().iter().for_each(offline::activate)
                }>"Update now"</button>
            </p>
        </Show>
    }
}
