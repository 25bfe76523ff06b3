//! The dialog that shows the working behind a figure.

use leptos::html::Dialog;
use leptos::prelude::*;
use leptos::task::spawn_local;

use crate::engine::block::Voice;
use crate::engine::{Question, Reply};
use crate::web::blocks::blocks;
use crate::web::state::App;
use crate::web::workers::Module;

pub fn dialog(app: App) -> AnyView {
    let (dialog, content) = (NodeRef::<Dialog>::new(), RwSignal::new(Vec::new()));
    Effect::new(move |_| {
        let (dialog, focus) =
            (dialog.get()?, untrack(|| app.shown(|screen| screen.run.as_ref().map(|run| run.focus))));
        let Some((figure, focus)) = app.working.get().zip(focus) else {
            dialog.close();
            return None;
        };
        content.set(vec![Voice::Quiet.says("Working…")]);
        spawn_local(async move {
            let found = match app
                .consult(Module::Analyses, app.subject(), Question::Working(focus, figure), &[])
                .await
            {
                Ok(Reply::Blocks(found)) => found,
                other => vec![Voice::Problem.says(other.err().unwrap_or_default().to_string())],
            };
            if app.working.get_untracked() == Some(figure) {
                content.set(found);
            }
        });
        dialog.show_modal().ok()
    });
    view! {
        <dialog node_ref=dialog aria-label="The working" on:close=move |_: web_sys::Event| app.working.set(None)>
            <button class="close" on:click=move |_| app.working.set(None)>"Close"</button>
            {blocks(move || if app.working.get().is_some() { content.get() } else { Vec::new() })}
        </dialog>
    }
    .into_any()
}
