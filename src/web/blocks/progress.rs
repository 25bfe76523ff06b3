//! The progress of the draws, and the way to stop them.

use leptos::prelude::*;

use crate::web::state::{App, Progress};

pub fn progress(outcome: Signal<String>) -> AnyView {
    let app = App::get();
    let state = move || match app.progress.get() {
        Progress::Finished if !app.is_busy.get() => "finished",
        Progress::Stopped if !app.is_busy.get() => "stopped",
        _ => "running",
    };
    let counts = move || {
        if let Progress::Running { done, planned } = app.progress.get() { (done, planned) } else { (0, 1) }
    };
    let status = move || match state() {
        "running" if app.is_stale.get() => "Working out your change…".to_owned(),
        "running" => "Computing intervals…".to_owned(),
        "stopped" => format!("Stopped. {}", outcome.get()),
        _ => outcome.get(),
    };
    let act = move |_| match state() {
        "running" if app.is_stale.get() => app.cancel(),
        "running" => app.cancel_draws(),
        _ => app.start_draws(),
    };
    view! {
        <p class="progress row" data-state=state>
            <span role="status">{status}</span>
            <progress aria-label="Draws made" hidden=move || state() != "running" max=move || counts().1.to_string() value=move || counts().0.to_string()></progress>
            <button class="quiet" hidden=move || state() == "finished" on:click=act>
                {move || if state() == "running" { "Cancel" } else { "Run again" }}
            </button>
        </p>
    }
    .into_any()
}
