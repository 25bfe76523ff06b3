//! Ways to hand over files.

use leptos::prelude::*;
use web_sys::HtmlInputElement;

use super::controls::values;
use crate::engine::block::FileUse;
use crate::web::browser;
use crate::web::state::App;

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
    let chip = move |name: String| {
        let (label, removed) = (format!("Remove {name}"), name.clone());
        view! {
            <div class="chip">
                <p>{name}</p>
                <button class="quiet" aria-label=label on:click=move |_| app.remove_download(&removed)>"Remove"</button>
            </div>
        }
    };
    view! {
        <div class="active">
            {move || app.downloads.get().iter().map(|file| chip(file.name())).collect_view()}
            <span role="status">{move || app.is_importing.get().then_some("Reading…")}</span>
        </div>
    }
    .into_any()
}
