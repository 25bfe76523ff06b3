//! What a model of the user's own has, and what it still lacks.

use leptos::prelude::*;

use super::exports::template_buttons;
use super::uploads;
use crate::report::table::{Cell, Table};
use crate::scenario::Step;
use crate::web::components::{FilePicker, TableView};
use crate::web::route::Route;
use crate::web::state::App;

#[component]
pub fn Checklist() -> impl IntoView {
    let app = App::get();
    let steps = Memo::new(move |_| {
        app.scenario
            .read()
            .own
            .as_ref()
            .zip(app.inputs())
            .map(|(own, inputs)| own.checklist(&inputs))
            .unwrap_or_default()
    });
    let table = Signal::derive(move || {
        let mut table = Table::new(["Input", "State", "What it gives"]);
        steps
            .read()
            .iter()
            .for_each(|step| table.line(&step.title, [Cell::Text(state(step)), step.gains.into()]));
        table
    });
    view! {
        <section class="panel" id="checklist">
            <h2>{move || format!("Checklist for {}", app.scenario.read().title())}</h2>
            {move || app.results.get().map(|results| view! { <p class="answer">{results.headline()}</p> })}
            <p class="row">
                <button
                    class="primary"
                    disabled=move || app.study.read().is_err()
                    on:click=move |_| app.go(Route::EXPLAIN)
                >
                    "See the result"
                </button>
                <button on:click=move |_| app.go(Route::Inputs)>"Type numbers in"</button>
                {template_buttons(move || steps.get().into_iter().flat_map(|step| step.missing).collect())}
                <FilePicker
                    label="Add a filled template"
                    on_files=move |files| uploads::add(app, files, None)
                />
            </p>
            <TableView table label="Checklist" />
        </section>
    }
}

fn state(step: &Step) -> String {
    match &step.missing[..] {
        [] => "✓ Complete".to_owned(),
        [first, ..] if step.is_started => {
            format!("Partly given. Missing: {}, starting with {}", step.missing.len(), first.label())
        }
        _ => "Missing".to_owned(),
    }
}
