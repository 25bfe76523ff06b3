//! A table, in which each result is a button that opens its working.

use leptos::prelude::*;

use crate::report::format::{counted, left_to_right};
use crate::report::table::{Cell, Line, Table};
use crate::web::state::App;

const FIRST_LINES: usize = 100;

pub fn table(table: Memo<Table>, label: Signal<String>) -> AnyView {
    let app = App::get();
    let shown = RwSignal::new(FIRST_LINES);
    let cell = move |(cell, heading): (&Cell, String)| {
        match cell {
        Cell::Text(text) => {
            view! { <td data-heading=heading>{Some(left_to_right(text)).filter(|text| !text.is_empty())}</td> }
                .into_any()
        }
        &Cell::Estimate(estimate) => view! {
            <td class="number" data-heading=heading>
                <button
                    class="figure"
                    title="Show the working"
                    on:click=move |_| app.working.set(Some(estimate.index))
                >
                    {estimate.value_text()}
                </button>
                <span class="interval">
                    {estimate.interval_text().map(|interval| format!(" ({interval})"))}
                </span>
            </td>
        }
        .into_any(),
        _ => view! { <td class="number" data-heading=heading>{cell.text()}</td> }.into_any(),
    }
    };
    let line = move |line: &Line| {
        view! {
            <tr class=line.rank.class()>
                <th scope="row">{left_to_right(&line.label)}</th>
                {line.cells.iter().zip(table.read_untracked().header.iter().skip(1).cloned()).map(cell).collect_view()}
            </tr>
        }
    };
    let header = move || {
        let table = table.read();
        let headings = table.header.iter().zip([false].into_iter().chain(table.numeric_columns()));
        headings
            .map(|(heading, is_numeric)| {
                view! {
                    <th scope="col" class:number=is_numeric>
                        {heading.clone()}
                    </th>
                }
            })
            .collect_view()
    };
    let hidden = move || table.read().lines.len().saturating_sub(shown.get());
    view! {
        <div class="scroller" tabindex="0" role="group" aria-label=label>
            <table class="results">
                <thead>
                    <tr>{header}</tr>
                </thead>
                <tbody>{move || table.read().lines.iter().take(shown.get()).map(line).collect_view()}</tbody>
            </table>
        </div>
        <button class="quiet" hidden=move || hidden() == 0 on:click=move |_| shown.update(|shown| *shown += FIRST_LINES)>
            {move || format!("Show more ({} left)", counted(hidden(), "row"))}
        </button>
        <p class="subtitle" hidden=move || { hidden() > 0 || table.read().omitted == 0 }>
            {move || format!("The exports have {} more.", counted(table.read().omitted, "row"))}
        </p>
    }
    .into_any()
}
