//! The searchable grid of inputs.

use leptos::prelude::*;

use super::inputs::Listed;
use crate::params::{Basis, COLUMNS, Field, Key, Row, Scope, fields};
use crate::report::format::fixed;
use crate::report::provenance::uncertainty;
use crate::scenario::typed_rows;
use crate::web::browser::history::Entry;
use crate::web::components::{Form, FormValues, choice, field, live_choice, options};
use crate::web::state::App;

const PAGE: usize = 50;

fn text(row: &Row, column: &str) -> String {
    match COLUMNS.into_iter().zip(fields(row)).find(|(name, _)| *name == column) {
        Some((_, Field::Text(text))) => text,
        Some((_, Field::Number(number))) => number.to_string(),
        None => String::new(),
    }
}

/// Gives a row some new columns. It keeps its keys, and its relative uncertainty unless it gets another.
fn edit(app: App, rows: Memo<Vec<Listed>>, row: &Row, changed: Vec<(&'static str, String)>) -> bool {
    let keys =
        COLUMNS.into_iter().take_while(|column| *column != "value").map(|column| (column, text(row, column)));
    app.try_change(Entry::Push, |scenario| {
        for row in typed_rows(&[keys.chain(changed).collect()])? {
            scenario.edit(row, rows.read_untracked().iter().map(|(row, _)| row));
        }
        Ok(())
    })
}

#[component]
pub fn Grid(rows: Memo<Vec<Listed>>) -> impl IntoView {
    let (search, filter, shown) =
        (RwSignal::new(String::new()), RwSignal::new(String::new()), RwSignal::new(PAGE));
    let found = Memo::new(move |_| {
        let (search, filter) = (search.read().to_lowercase(), filter.get());
        let is_found = |(row, layer): &Listed| {
            let is_kept =
                filter.is_empty() || filter == row.basis.name() || (filter == "changed" && layer.is_some());
            // Matching the starts of words keeps "men" from finding women.
            let words =
                || format!(" {} {} {}", row.label(), row.key, row.source).to_lowercase().replace('(', " ");
            is_kept
                && (search.is_empty()
                    || Some(words()).is_some_and(|words| {
                        search.split_whitespace().all(|word| words.contains(&format!(" {word}")))
                    }))
        };
        rows.read()
            .iter()
            .filter(|listed| is_found(listed))
            .map(|(row, _)| (row.key.clone(), row.scope.clone()))
            .collect::<Vec<_>>()
    });
    let filters = [
        ("", "All inputs"),
        ("changed", "Changed by you"),
        ("todo", "Still to fill in"),
        ("assumed", "Assumed"),
        ("calibrated", "Calibrated"),
        ("derived", "Derived"),
        ("published", "Published"),
    ];
    let headings = ["Input", "Value", "Unit", "Uncertainty", "Basis", "Source", "Actions"];
    view! {
        <div class="fields">
            <label class="field link">
                <span>"Search"</span>
                <input
                    type="search"
                    placeholder="such as: statin uptake Q5"
                    on:input=move |event| search.set(event_target_value(&event))
                />
            </label>
            {live_choice("Show", move || (options(filters), filter.get()), move |value| filter.set(value))}
            <span class="subtitle" role="status">
                {move || format!("Rows: {}", fixed(found.read().len() as f64, 0))}
            </span>
        </div>
        <div class="scroller" tabindex="0" role="group" aria-label="Inputs">
            <table class="grid">
                <thead>
                    <tr>{headings.map(|heading| view! { <th scope="col">{heading}</th> })}</tr>
                </thead>
                <tbody>
                    <For
                        each=move || { found.read().iter().take(shown.get()).cloned().collect::<Vec<_>>() }
                        key=Clone::clone
                        children=move |id| line(rows, id)
                    />
                </tbody>
            </table>
        </div>
        <Show when=move || { found.read().len() > shown.get() }>
            <button class="quiet" on:click=move |_| shown.update(|shown| *shown += 2 * PAGE)>
                "Show more"
            </button>
        </Show>
    }
}

fn line(rows: Memo<Vec<Listed>>, (key, scope): (Key, Scope)) -> impl IntoView {
    let app = App::get();
    let (label, unit) = (Row::new(key.clone(), scope.clone(), 0.0, Basis::User, "").label(), key.unit());
    let listed =
        Memo::new(move |_| rows.read().iter().find(|(row, _)| row.key == key && row.scope == scope).cloned());
    let of_row = move |read: fn(&Row) -> String| {
        move || listed.read().as_ref().map(|(row, _)| read(row)).unwrap_or_default()
    };
    let is_changed = move || listed.read().as_ref().is_some_and(|(_, layer)| layer.is_some());
    let is_open = RwSignal::new(false);
    let value = move || {
        app.refused.track();
        of_row(|row| text(row, "value"))()
    };
    let retype = move |event| {
        listed
            .get()
            .into_iter()
            .for_each(|(row, _)| _ = edit(app, rows, &row, vec![("value", event_target_value(&event))]))
    };
    let reset = move |_| {
        if let Some((row, Some(layer))) = listed.get() {
            app.withdraw(|scenario| scenario.reset(&row, layer));
        }
    };
    let details = move || {
        listed.get().filter(|_| is_open.get()).map(|(row, _)| {
            view! {
                <tr>
                    <td colspan="7">{form(app, rows, row, is_open)}</td>
                </tr>
            }
        })
    };
    let [value_label, edit_label, reset_label] =
        ["Value of", "Edit", "Reset"].map(|action| format!("{action} {label}"));
    view! {
        <tr class:changed=is_changed>
            <th scope="row">
                {label}
                {move || {
                    is_changed()
                        .then(|| {
                            view! {
                                " "
                                <mark>"changed"</mark>
                            }
                        })
                }}
            </th>
            <td>
                <input aria-label=value_label prop:value=value on:change=retype />
            </td>
            <td>{unit}</td>
            <td>{of_row(|row| if row.value.is_nan() { String::new() } else { uncertainty(row) })}</td>
            <td>{of_row(|row| row.basis.name().to_owned())}</td>
            <td>{of_row(|row| row.source.to_string())}</td>
            <td class="actions">
                <button
                    class="quiet"
                    aria-label=edit_label
                    aria-expanded=move || is_open.get().to_string()
                    on:click=move |_| is_open.update(|is_open| *is_open ^= true)
                >
                    "Edit"
                </button>
                <button class="quiet" aria-label=reset_label hidden=move || !is_changed() on:click=reset>
                    "Reset"
                </button>
            </td>
        </tr>
        {details}
    }
}

fn form(app: App, rows: Memo<Vec<Listed>>, row: Row, is_open: RwSignal<bool>) -> impl IntoView {
    let numbers = [
        ("Value", "value"),
        ("Low", "low"),
        ("High", "high"),
        ("Standard error", "se"),
        ("Sample size", "n"),
    ];
    let numbers = numbers.map(|(label, column)| field(label, column, text(&row, column)));
    let source = field("Source", "source", if row.basis == Basis::User { &row.source } else { "" });
    let bases = options(
        Basis::ALL
            .into_iter()
            .filter(|basis| *basis != Basis::Todo)
            .map(|basis| (basis.name(), basis.name())),
    );
    let save = move |values: FormValues| {
        let changed = COLUMNS
            .into_iter()
            .skip_while(|column| *column != "value")
            .map(|column| (column, values.get(column)));
        if edit(app, rows, &row, changed.collect()) {
            is_open.set(false);
        }
    };
    view! {
        <Form action="Save" on_submit=save>
            {numbers}
            {choice("Basis", "basis", bases, "user")}
            {source}
        </Form>
    }
}
