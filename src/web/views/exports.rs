//! Exports of a whole result. Charts and tables have their own.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::params::{Row, write_rows};
use crate::report::export;
use crate::study::Results;
use crate::web::browser::download::{save, save_csv};
use crate::web::browser::history;
use crate::web::state::App;
use crate::web::workers::{Job, Progress, Request, errand};

pub fn save_scenario(app: App) {
    save("scenario.json", app.current().to_file());
}

fn save_workbook(app: App, name: &'static str, request: Request) {
    spawn_local(async move {
        match errand(request, &[]).await {
            Ok((_, bytes)) => save(name, bytes),
            Err(problems) => app.refuse("The workbook could not be made.", &problems),
        }
    });
}

/// Buttons that save some rows as a table to fill in and upload.
pub fn template_buttons(rows: impl Fn() -> Vec<Row> + Copy + 'static) -> impl IntoView {
    let app = App::get();
    view! {
        <button on:click=move |_| save_csv("inputs", &write_rows(&rows()))>"Template as CSV"</button>
        <button on:click=move |_| save_workbook(
            app,
            "inputs.xlsx",
            Request::Template(write_rows(&rows())),
        )>"Template as xlsx"</button>
    }
}

pub fn exports() -> impl IntoView {
    let app = App::get();
    let is_running = move || matches!(app.progress.get(), Progress::Running { .. });
    let export = move |label: &'static str, needs_draws: bool, act: fn(App, Arc<Results>)| {
        let results = move || {
            app.results.get().filter(|results| !(is_running() || (needs_draws && results.draws.is_empty())))
        };
        view! {
            <button
                disabled=move || results().is_none()
                on:click=move |_| results().into_iter().for_each(|results| act(app, results))
            >
                {label}
            </button>
        }
    };
    let workbook = |app: App, results: Arc<Results>| {
        let (job, link) = (Job::of(&results.study), history::link(&app.current()));
        let request = Request::Workbook {
            job,
            ranges: results.ranges,
            intervals: results.intervals.clone(),
            draws: results.draws.clone(),
            link,
        };
        save_workbook(app, "workbook.xlsx", request);
    };
    view! {
        <div class="fields">
            {export("Results as CSV", false, |_, results| save_csv("results", &results.to_csv()))}
            {export("Draws as CSV", true, |_, results| save_csv("draws", &results.draws_csv()))}
            {export("Workbook", false, workbook)}
            {export(
                "Printable report",
                false,
                |app, results| save(
                    "report.html",
                    export::report(&results, history::link(&app.current()).as_deref()),
                ),
            )} <button on:click=move |_| save_scenario(app)>"Scenario file"</button>
        </div>
        <p class="subtitle">
            {move || is_running().then_some("Results can be exported once the draws have finished. ")}
            "Each chart and table also has its own export."
        </p>
    }
}
