//! Opening a scenario file, a link or earlier work.

use leptos::prelude::*;

use super::uploads;
use crate::problem::{Problems, list};
use crate::scenario::Scenario;
use crate::web::browser::{download, storage};
use crate::web::components::{FilePicker, Form, FormValues, field};
use crate::web::state::App;

pub fn open_or_refuse(app: App, scenario: Result<Scenario, Problems>) {
    match scenario {
        Ok(scenario) => app.open(scenario),
        Err(problems) => app.refuse("It could not be opened. Your work is as it was.", &problems),
    }
}

fn describe(file: &str) -> String {
    let Ok(scenario) = Scenario::from_file(file.as_bytes()) else {
        return "A scenario that this version cannot read".to_owned();
    };
    let model = scenario.preset.map_or_else(|| scenario.title(), |preset| preset.title.to_owned());
    let names = scenario
        .overrides
        .iter()
        .map(|layer| &layer.name)
        .chain(scenario.compared.iter().map(|plan| &plan.name));
    format!(
        "{model}, with {}",
        Some(list(names)).filter(|names| !names.is_empty()).unwrap_or_else(|| "your settings".to_owned())
    )
}

pub fn open() -> impl IntoView {
    let app = App::get();
    let discarded = Trigger::new();
    let kept = move |file: String| {
        let file = StoredValue::new(file);
        let discard = move |_| {
            storage::discard(&file.get_value());
            discarded.notify();
        };
        view! {
            <li class="row">
                <span>{describe(&file.get_value())}</span>
                <button on:click=move |_| open_or_refuse(
                    app,
                    Scenario::from_file(file.get_value().as_bytes()),
                )>"Restore"</button>
                <button class="quiet" on:click=move |_| download::save("scenario.json", file.get_value())>
                    "Save as a file"
                </button>
                <button class="quiet" on:click=discard>
                    "Delete"
                </button>
            </li>
        }
    };
    let shelf = move || {
        discarded.track();
        app.scenario.track();
        let files = Some(storage::shelf()).filter(|files| !files.is_empty())?;
        Some(view! {
            <h2>"Earlier work in this browser"</h2>
            <ul class="plain">{files.into_iter().map(kept).collect_view()}</ul>
        })
    };
    view! {
        <div class="fields">
            <FilePicker label="Open a scenario file" on_files=move |files| uploads::add(app, files, None) />
            <Form
                action="Open the link"
                on_submit=move |values: FormValues| open_or_refuse(
                    app,
                    Scenario::from_link(&values.get("link")),
                )
            >
                {field("A link that you were sent", "link", "")}
            </Form>
        </div>
        {shelf}
    }
}
