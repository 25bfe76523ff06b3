//! The dialog that shows the working behind a figure.

use leptos::html::Dialog;
use leptos::prelude::*;

use super::{SensitivityOf, TableView};
use crate::report::working::Working;
use crate::study::Figure;
use crate::web::browser::download::save_csv;
use crate::web::state::App;

#[component]
pub fn WorkingDialog() -> impl IntoView {
    let app = App::get();
    let dialog = NodeRef::<Dialog>::new();
    Effect::new(move |_| {
        let dialog = dialog.get()?;
        match app.working.read().is_some() {
            true => dialog.show_modal().ok()?,
            false => dialog.close(),
        }
        Some(())
    });
    view! {
        <dialog
            node_ref=dialog
            aria-labelledby="working-title"
            on:close=move |_: web_sys::Event| app.working.set(None)
        >
            <header>
                <h2 id="working-title">{move || app.working.read().as_ref().map(Figure::label)}</h2>
                <button on:click=move |_| app.working.set(None)>"Close"</button>
            </header>
            {move || app.working.get().and_then(|figure| content(app, figure))}
        </dialog>
    }
}

fn content(app: App, figure: Figure) -> Option<impl IntoView> {
    let Working { formula, notes, steps, inputs } = Working::of(&*app.study.get_untracked().ok()?, &figure);
    let steps = Signal::stored(steps);
    let value = move || {
        app.results
            .get()
            .zip(app.working.get())
            .and_then(|(results, figure)| results.get(&figure))
            .map(|estimate| estimate.text())
    };
    Some(view! {
        <p class="answer">{value}</p>
        <p class="formula">{formula}</p>
        {notes.into_iter().map(|note| view! { <p class="note">{note}</p> }).collect_view()}
        <SensitivityOf figure=Some(figure) />
        <header>
            <h3>"Cell by cell"</h3>
            <button
                class="quiet"
                aria-label="CSV of the working"
                on:click=move |_| save_csv("working", &steps.read().to_csv())
            >
                "CSV"
            </button>
        </header>
        <TableView table=steps label="The working, cell by cell" />
        <h3>"Inputs and their sources"</h3>
        <TableView table=inputs label="Inputs and their sources" />
    })
}
