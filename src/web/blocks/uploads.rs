//! Ways to hand over files.

use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::controls::values;
use crate::engine::Edit;
use crate::engine::block::FileUse;
use crate::web::state::App;
use crate::web::{browser, files};

pub fn picker(label: String, file_use: FileUse) -> AnyView {
    let app = App::get();
    let change = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        let chosen = browser::files(input.files());
        // Lets the same file be chosen again once it is mended.
        input.set_value("");
        if !chosen.is_empty() {
            app.take_files(chosen, file_use);
        }
    };
    view! { <label class="button">{label}<input class="unseen" type="file" multiple on:change=change /></label> }.into_any()
}

pub fn paste_box(file_use: FileUse) -> AnyView {
    let app = App::get();
    let name = format!("cells {}", file_use as u8);
    let draft = app.drafts.read_value().iter().rfind(|(key, _)| *key == name).map(|(_, text)| text.clone());
    let keep = move |event| {
        let mut drafts = app.drafts.write_value();
        drafts.retain(|(key, _)| *key != name);
        drafts.push((name.clone(), event_target_value(&event)));
    };
    let read = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        values(&event).iter().for_each(|(_, cells)| app.take_files(browser::pasted(cells), file_use));
    };
    view! {
        <details>
            <summary>"Paste cells from a spreadsheet"</summary>
            <form class="fields" on:submit=read>
                <label class="field wide">
                    <span>"Cells, with their headings"</span>
                    <textarea name="cells" rows="6" prop:value=draft.unwrap_or_default() on:input=keep></textarea>
                </label>
                <button class="primary">"Read the cells"</button>
            </form>
        </details>
    }
    .into_any()
}

pub fn downloads() -> AnyView {
    let app = App::get();
    let status = move || {
        let names = files::names(&app.downloads.read());
        if app.is_importing.get() { format!("Reading {names}…") } else { names }
    };
    view! {
        <span role="status">{status}</span>
        <button class="quiet" hidden=move || app.downloads.read().is_empty() on:click=move |_| app.edit(Edit::Imported(None))>"Clear"</button>
    }
    .into_any()
}
