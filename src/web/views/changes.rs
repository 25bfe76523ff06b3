//! What the user's tables and edits have changed, and the way back.

use leptos::prelude::*;

use crate::report::provenance;
use crate::report::table::Table;
use crate::web::browser::history;
use crate::web::components::{Disclosure, TableView};
use crate::web::state::App;

#[component]
pub fn Changes() -> impl IntoView {
    let app = App::get();
    let layers = Memo::new(move |_| {
        let (scenario, Some(inputs)) = (app.scenario.get(), app.inputs()) else { return Vec::new() };
        let first = inputs.layers.len() - scenario.overrides.len();
        scenario
            .overrides
            .iter()
            .enumerate()
            .map(|(index, layer)| (layer.name.clone(), provenance::changes(&inputs, first + index)))
            .collect()
    });
    let layer = move |(index, (name, table)): (usize, (String, Table))| {
        let summary = match &table.lines[..] {
            [line] => {
                format!("{name}: {}, from {} to {}", line.label, line.cells[0].text(), line.cells[1].text())
            }
            lines => format!("{name}: {} inputs changed", lines.len()),
        };
        let table = Signal::stored(table);
        view! {
            <li>
                <Disclosure summary>
                    <TableView table label="Changed inputs" />
                </Disclosure>
                <button
                    class="quiet"
                    aria-label=format!("Remove {name}")
                    on:click=move |_| app.withdraw(|scenario| drop(scenario.overrides.remove(index)))
                >
                    "Remove"
                </button>
            </li>
        }
    };
    view! {
        <Show when=move || !layers.read().is_empty()>
            <section class="changes" aria-label="Your changes">
                <header>
                    <strong>"Your changes"</strong>
                    <button
                        class="quiet"
                        on:click=move |_| app.withdraw(|scenario| scenario.overrides.clear())
                    >
                        "Reset all"
                    </button>
                </header>
                <ul class="plain">
                    {move || layers.get().into_iter().enumerate().map(layer).collect_view()}
                </ul>
                <Show when=move || history::link(&app.scenario.read()).is_none()>
                    <small>
                        "This scenario is too large for a link. Share it as a scenario file, under “Export”."
                    </small>
                </Show>
            </section>
        </Show>
    }
}
