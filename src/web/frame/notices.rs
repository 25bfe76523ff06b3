//! What the page has to tell the user.

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::engine::Notice;
use crate::web::blocks::items_of;
use crate::web::browser::{self, offline};
use crate::web::state::{App, Remedy};

pub fn notices(app: App) -> AnyView {
    let notice = move |(Notice { is_error, title, lines }, remedies): (Notice, Vec<Remedy>)| {
        let remedies = remedies
            .into_iter()
            .map(|(label, act)| view! { <button on:click=move |_| act()>{label}</button> });
        view! {
            <div class=if is_error { "notice error" } else { "notice" } role=is_error.then_some("alert") tabindex="0">
                <header>
                    <strong>{title}</strong>
                    <button on:click=move |_| app.notice.set(None)>"Dismiss"</button>
                </header>
                <ul hidden=lines.is_empty()>{items_of(lines.clone())}</ul>
                <div class="row">{remedies.collect_view()}</div>
            </div>
        }
    };
    view! { <div class="notices" aria-live="polite">{move || app.notice.get().map(notice)}</div> }.into_any()
}

pub fn update_offer() -> AnyView {
    let update = RwSignal::new_local(None);
    spawn_local(async move {
        // The first answer is painted before the rest of the site is fetched.
        browser::sleep(300).await;
        offline::install(update).await;
    });
    view! {
        <p class="note row" role="status" hidden=move || update.read().is_none()>
            "A new version of CHD Impact is ready. Your scenario will be kept."
            <button on:click=move |_| update.read().iter().for_each(offline::activate)>"Update now"</button>
        </p>
    }
    .into_any()
}
