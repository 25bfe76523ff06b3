//! Importing downloads: a preview that can be corrected, and then the numbers into a model.

use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::own::{USUAL_AGES, age_bands, empty_model, evidence_fields, open_own};
use crate::import::download::{ColumnSummary, Import, Options, Role};
use crate::import::{Decimal, parse_typed, read_own_layer};
use crate::params::{Period, Row};
use crate::problem::{Problem, Problems, list};
use crate::report::provenance::input_table;
use crate::scenario::{Scenario, Shape};
use crate::web::browser::history::Entry;
use crate::web::components::{
    FilePicker, Form, FormValues, PasteBox, TableView, live_choice, live_field, options,
};
use crate::web::state::App;
use crate::web::workers::{Reply, Request, errand};

/// The choices that suit the model in hand.
fn usual_choices(app: App) -> Options {
    let inputs = app.scenario.read().own.as_ref().and_then(|_| app.inputs());
    let year = |period| inputs.as_ref()?.year(period);
    let ages = inputs
        .as_ref()
        .map_or_else(|| age_bands(USUAL_AGES).unwrap_or_default(), |inputs| inputs.cells.ages());
    Options { start: year(Period::Start), end: year(Period::End), ages, ..Options::default() }
}

#[component]
pub fn ImportFlow() -> impl IntoView {
    let app = App::get();
    let choices = RwSignal::new(Options::default());
    let (import, is_busy) = (RwSignal::new(Import::default()), RwSignal::new(false));
    let has_files = Memo::new(move |_| !app.downloads.read().is_empty());
    Effect::new(move || {
        if !has_files.get() || choices.get_untracked() == Options::default() {
            app.scenario.track();
            choices.set(untrack(|| usual_choices(app)));
        }
    });
    let latest = StoredValue::new(0_u64);
    Effect::new(move || {
        let (files, request, number) =
            (app.downloads.get(), Request::Import(choices.get()), latest.get_value() + 1);
        latest.set_value(number);
        is_busy.set(!files.is_empty());
        if files.is_empty() {
            return import.set(Import::default());
        }
        spawn_local(async move {
            let read = match errand(request, &files).await {
                Ok((Reply::Import(read), _)) => read,
                other => Import { problems: other.err().unwrap_or_default(), ..Import::default() },
            };
            if latest.try_get_value() == Some(number) {
                import.set(read);
                is_busy.set(false);
            }
        });
    });
    let add = move |files: Vec<File>| app.downloads.update(|downloads| downloads.extend(files));
    let names = move || list(app.downloads.read().iter().map(File::name));
    let columns = Memo::new(move |_| import.read().columns.clone());
    let messages = move || {
        let problems = import.read().problems.messages().into_iter().map(|text| ("note problem", text));
        let notes = import
            .read()
            .notes
            .clone()
            .into_iter()
            .map(|text| (if text.starts_with("Warning") { "note warning" } else { "note" }, text));
        problems.chain(notes).map(|(class, text)| view! { <p class=class>{text}</p> }).collect_view()
    };
    let has_other_years = move || {
        let (model, chosen) = (usual_choices(app), choices.read());
        [(model.start, chosen.start), (model.end, chosen.end)]
            .into_iter()
            .any(|(a, b)| a.zip(b).is_some_and(|(a, b)| a != b))
    };
    let rows = Memo::new(move |_| {
        read_own_layer("", &import.read().table).map(|layer| layer.rows).unwrap_or_default()
    });
    view! {
        <section class="panel" id="import" aria-busy=move || is_busy.get().to_string()>
            <h2>"Import downloads"</h2>
            <p class="subtitle">
                "Deaths, populations and risk factor levels by sex, age and year, from CDC WONDER, GBD, WHO, Eurostat or your own office. CSV, TSV, xlsx, xls or ods."
            </p>
            <p class="row">
                <FilePicker label="Choose downloads" on_files=add />
                <span role="status">
                    {move || if is_busy.get() { format!("Reading {}…", names()) } else { names() }}
                </span>
                <Show when=move || has_files.get()>
                    <button class="quiet" on:click=move |_| app.downloads.set(Vec::new())>
                        "Clear"
                    </button>
                </Show>
            </p>
            <PasteBox on_files=add />
            <Show when=move || has_files.get()>
                <h3>"What each column was taken for"</h3>
                <div class="columns">
                    {move || {
                        columns
                            .get()
                            .into_iter()
                            .filter(|column| !column.values.is_empty())
                            .map(|summary| column(summary, choices))
                            .collect_view()
                    }}
                </div>
                <h3>"Years and ages"</h3>
                {settings(app, choices, import)}
                <p class="note warning" hidden=move || !has_other_years()>
                    "Warning: these are not the years of your model. They will stand for its start and end."
                </p>
                {messages}
                <Show when=move || !rows.read().is_empty()>
                    <fieldset disabled=is_busy>{destinations(app, rows)}</fieldset>
                    <h3>"The numbers that were read"</h3>
                    <TableView
                        table=Signal::derive(move || input_table(rows.read().iter()))
                        label="The numbers that were read"
                    />
                </Show>
            </Show>
        </section>
    }
}

fn column(
    ColumnSummary { heading, role, values, .. }: ColumnSummary,
    choices: RwSignal<Options>,
) -> impl IntoView {
    let (name, examples) =
        (StoredValue::new(heading.clone()), values.iter().take(3).cloned().collect::<Vec<_>>().join(" · "));
    let has_filter = role.is_label() && !matches!(role, Role::Year | Role::Age) && values.len() > 1;
    let unfiltered = if role.needs_a_choice() { "Not chosen" } else { "All" };
    let set_role = move |text: String| {
        choices
            .update(|choices| choices.roles.extend(Role::try_from(text).map(|role| (name.get_value(), role))))
    };
    let filter = move || {
        let chosen = choices
            .read()
            .filters
            .iter()
            .find(|(column, _)| *column == *name.read_value())
            .map(|(_, value)| value.clone());
        (
            [options([("", unfiltered)]), options(values.iter().map(|value| (value, value)))].concat(),
            chosen.unwrap_or_default(),
        )
    };
    let set_filter = move |value: String| {
        choices.update(|choices| {
            choices.filters.retain(|(column, _)| *column != *name.read_value());
            choices.filters.extend((!value.is_empty()).then(|| (name.get_value(), value)));
        });
    };
    view! {
        <fieldset class:ignored=role == Role::Ignore>
            <legend>{heading}</legend>
            <small>{examples}</small>
            {
                let role = role.clone();
                live_choice(
                    "Is",
                    move || (
                        options(Role::choices().map(|role| (role.to_string(), role.label()))),
                        role.to_string(),
                    ),
                    set_role,
                )
            }
            {has_filter.then(|| live_choice("Keep", filter, set_filter))}
        </fieldset>
    }
}

fn settings(app: App, choices: RwSignal<Options>, import: RwSignal<Import>) -> impl IntoView {
    let set = move |change: &dyn Fn(&mut Options) -> Result<(), Problem>| {
        let mut next = choices.get_untracked();
        change(&mut next).map_or_else(
            |problem| app.refuse("Nothing was changed.", &problem.into()),
            |()| choices.set(next),
        );
    };
    let year = move |label, is_start: bool| {
        let in_force = move || import.read().years_in_force(&choices.read());
        let state = move || {
            let chosen = in_force()[usize::from(!is_start)];
            let years: std::collections::BTreeSet<_> =
                import.read().years.iter().copied().chain(chosen).collect();
            ([options([("", "None")]), options(years.iter().map(|year| (year, year)))].concat(), list(chosen))
        };
        live_choice(label, state, move |text| {
            let mut years = in_force();
            years[usize::from(!is_start)] = text.parse().ok();
            choices.update(|choices| [choices.start, choices.end] = years);
        })
    };
    let marks = move || {
        let chosen =
            choices.read().decimal.map_or("", |decimal| if decimal == Decimal::Point { "." } else { "," });
        (
            options([("", "As the file shows"), (".", "Point: 1,234.5"), (",", "Comma: 1.234,5")]),
            chosen.to_owned(),
        )
    };
    let set_mark = move |mark: String| {
        choices.update(|choices| {
            choices.decimal =
                (!mark.is_empty()).then_some(if mark == "." { Decimal::Point } else { Decimal::Comma })
        })
    };
    let ages = move || choices.read().ages.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ");
    let set_ages = move |text: String| set(&|choices| age_bands(&text).map(|ages| choices.ages = ages));
    let set_suppressed = move |text: String| {
        set(&|choices| {
            (!text.is_empty())
                .then(|| parse_typed(&text))
                .transpose()
                .map(|deaths| choices.suppressed = deaths)
        })
    };
    view! {
        <div class="fields">
            {[year("From", true), year("To", false)]}
            <span class="ages">
                {live_field("Regroup to these ages (blank for the file's own)", ages, set_ages)}
            </span> {live_choice("Decimal mark", marks, set_mark)}
            {live_field(
                "Assume for each suppressed cell",
                move || list(choices.read().suppressed),
                set_suppressed,
            )}
        </div>
    }
}

fn destinations(app: App, rows: Memo<Vec<Row>>) -> impl IntoView {
    let name = move || list(app.downloads.read_untracked().iter().map(File::name));
    // Lines would be those of the converted table, and mean nothing to the user.
    let fitted = move |shape: Option<&Shape>| {
        let mut rows: Vec<_> = rows.get_untracked().into_iter().map(|row| Row { line: 0, ..row }).collect();
        let left_out = list(shape.map(|shape| shape.trim(&mut rows)).unwrap_or_default());
        (
            rows,
            (!left_out.is_empty()).then(|| {
                format!("The model has no population aged {left_out}, so those rows were left out.")
            }),
        )
    };
    let finish = move |notes: Option<String>| {
        app.tell(format!("Added {}.", name()), notes.into_iter().collect());
        app.downloads.set(Vec::new());
        window().scroll_to_with_x_and_y(0.0, 0.0);
    };
    let start = move |values: FormValues| {
        let shape = Shape::of_rows(&rows.read_untracked());
        let (rows, notes) = fitted(Some(&shape));
        let scenario = empty_model(&values, shape).map(|mut scenario| {
            scenario.add_rows(&name(), rows);
            scenario
        });
        if open_own(app, scenario) {
            finish(notes);
        }
    };
    let add = move |_| {
        let (rows, notes) = fitted(app.current().own.and_then(|own| own.shape).as_ref());
        let add = |scenario: &mut Scenario| -> Result<(), Problems> {
            scenario.add_rows(&name(), rows);
            Ok(())
        };
        if app.try_change(Entry::Push, add) {
            finish(notes);
        }
    };
    let is_own = move || app.scenario.read().preset.is_none();
    view! {
        <h3>"Use these numbers"</h3>
        <p class="row">
            <button class:primary=is_own on:click=add>
                {move || format!("Add them to the model of {}", app.scenario.read().title())}
            </button>
            <small hidden=is_own>
                "Only for newer numbers on that same population: all its other counts stay."
            </small>
        </p>
        <Form action="Start a new model with them" on_submit=start>
            {evidence_fields()}
        </Form>
    }
}
