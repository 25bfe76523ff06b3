//! Tables and scenario files, chosen or dropped.

use std::sync::Arc;

use leptos::ev;
use leptos::prelude::*;
use leptos::task::spawn_local;
use web_sys::File;

use super::open::open_or_refuse;
use crate::import::{Decimal, read_own_layer};
use crate::models::what_if::Plan;
use crate::params::{Family, Period};
use crate::problem::{Problems, list};
use crate::scenario::Scenario;
use crate::study::Analysis;
use crate::web::browser::{self, history::Entry};
use crate::web::route::Route;
use crate::web::state::{App, Remedy};
use crate::web::workers::{Job, ReadTable, Reply, Request, errand};

pub fn add(app: App, files: Vec<File>, decimal: Option<Decimal>) {
    let scenario = app.current();
    let usual = if scenario.family() == Family::Markov { Analysis::Project } else { Analysis::Explain };
    let job = Job {
        scenario: scenario.to_file(),
        analysis: app.study.get_untracked().map_or(usual, |study| study.analysis),
    };
    app.tell(format!("Reading {}…", list(files.iter().map(File::name))), Vec::new());
    spawn_local(async move {
        match errand(Request::ReadTables(job, decimal), &files).await {
            Ok((Reply::Tables(tables, notes), _)) => lay_over(app, &tables, notes),
            Ok((Reply::Text(file), _)) => open_or_refuse(app, Scenario::from_file(file.as_bytes())),
            Ok(_) => {}
            Err(problems) => refuse(app, files, &problems),
        }
    });
}

fn lay_over(app: App, tables: &[ReadTable], notes: Vec<String>) {
    let is_added = app.try_change(Entry::Push, |scenario| {
        for table in tables {
            let mut rows = read_own_layer(&table.name, &table.csv)?.rows;
            rows.iter_mut().zip(&table.lines).for_each(|(row, line)| row.line = *line);
            let has_targets = rows.iter().any(|row| row.key.period == Some(Period::Target));
            if has_targets && scenario.plan == Plan::everyone_at_90() {
                scenario.plan = Plan::default();
            }
            scenario.plan.ignores_targets &= !has_targets;
            scenario.add_rows(&table.name, rows);
            scenario.drop_repeats();
        }
        Ok(())
    });
    if is_added {
        let is_kept = |table: &ReadTable| {
            app.scenario.read_untracked().overrides.iter().any(|layer| layer.name == table.name)
        };
        let names = list(tables.iter().map(|table| &table.name));
        app.tell(
            if tables.iter().any(is_kept) {
                format!("Added {names}.")
            } else {
                format!("{names} holds the same numbers as the model, so nothing changed.")
            },
            notes,
        );
    }
}

/// Offers what would let the files be read.
fn refuse(app: App, files: Vec<File>, problems: &Problems) {
    let (text, files) = (problems.to_string(), StoredValue::new_local(files));
    let mut remedies: Vec<Remedy> = Vec::new();
    if text.contains("is ambiguous") {
        for (label, decimal) in
            [("Read 1,234.5 style", Decimal::Point), ("Read 1.234,5 style", Decimal::Comma)]
        {
            remedies.push((label, Arc::new(move || add(app, files.get_value(), Some(decimal)))));
        }
    } else if text.contains("no row names the columns") {
        let import = move || {
            app.go(Route::Data);
            app.downloads.set(files.get_value());
        };
        remedies.push(("Import it as a download", Arc::new(import)));
    }
    app.refuse("Nothing was changed.", problems);
    app.notice.update(|notice| notice.iter_mut().for_each(|notice| notice.remedies.clone_from(&remedies)));
}

/// Takes files that are dropped anywhere on the page.
#[component]
pub fn DropTarget() -> impl IntoView {
    let app = App::get();
    let is_over = RwSignal::new(false);
    let has_files = |event: &ev::DragEvent| {
        event.data_transfer().is_some_and(|transfer| transfer.types().includes(&"Files".into(), 0))
    };
    window_event_listener(ev::dragover, move |event| {
        if has_files(&event) {
            event.prevent_default();
            is_over.set(true);
        }
    });
    window_event_listener(ev::dragleave, move |_| is_over.set(false));
    window_event_listener(ev::drop, move |event| {
        is_over.set(false);
        let files = browser::files(event.data_transfer().and_then(|transfer| transfer.files()));
        if files.is_empty() {
            return;
        }
        event.prevent_default();
        if untrack(|| app.route()) == Route::Data && !files[0].name().ends_with(".json") {
            app.downloads.update(|downloads| downloads.extend(files));
        } else {
            add(app, files, None);
        }
    });
    view! {
        <Show when=move || is_over.get()>
            <div class="drop">"Drop the file to add it"</div>
        </Show>
    }
}
