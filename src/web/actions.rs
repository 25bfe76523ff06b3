//! What buttons do.

use js_sys::Uint8Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen_futures::JsFuture;

use super::browser::{download, history};
use super::chapters;
use super::state::App;
use super::workers::{Module, ask_once, part};
use crate::engine::block::{Action, Export};
use crate::engine::{Errand, ExportOrder, Notice, Reply};

impl App {
    pub fn act(self, action: Action) {
        match action {
            Action::Edit(edit) => self.edit(edit),
            Action::Save(export) => self.export(export),
            Action::Jump(id) => {
                document().get_element_by_id(&id).iter().for_each(|section| section.scroll_into_view())
            }
        }
    }

    pub fn export(self, export: Export) {
        spawn_local(async move {
            self.settled().await;
            let analysis = untrack(|| self.shown(|screen| screen.query.analysis));
            let (subject, focus) = (self.subject(), untrack(|| self.shown(|screen| Some(screen.focus))));
            let made = async move {
                let intervals = match focus.filter(|_| matches!(export, Export::Brief(_))) {
                    Some(focus) => chapters::intervals(&subject, focus).await?,
                    None => Vec::new(),
                };
                let order = ExportOrder { export, analysis, address: history::public_address(), intervals };
                ask_once(Module::Files, subject, Errand::Export(order), &[]).await
            };
            let Some(made) = self.wait_for(Box::pin(made)).await else { return };
            match made {
                Ok(Reply::File { name, bytes }) => download::save(&name, Uint8Array::from(&bytes[..])),
                other => self.refuse("The file could not be made.", &other.err().unwrap_or_default()),
            }
        });
    }

    pub fn save_licences(self) {
        spawn_local(async move {
            match part("licences.txt").await {
                Some(text) => download::save("licences.txt", text),
                None => self.announce(Notice::of("The licences could not be fetched.", Vec::new())),
            }
        });
    }

    pub fn copy_link(self) {
        spawn_local(async move {
            if untrack(|| self.shown(|screen| screen.link.is_none())) {
                self.refresh();
            }
            self.settled().await;
            let Some(fragment) = untrack(|| self.shown(|screen| screen.link.clone())) else {
                self.export(Export::Scenario);
                let advice = "Send that file. It opens by being dropped on this page.".to_owned();
                return self.announce(Notice::of(
                    "This scenario is too large for a link, so it was saved as a file.",
                    vec![advice],
                ));
            };
            let address = history::public_address();
            let link = format!("{address}{fragment}");
            let clipboard = window().navigator().clipboard();
            let is_copied =
                !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&link)).await.is_ok();
            let advice = address
                .is_empty()
                .then(|| "It opens in any copy of CHD Impact: paste it under “Open”.".to_owned());
            self.announce(Notice::of(
                if is_copied { "The link is copied." } else { "Copy this link:" },
                [link].into_iter().chain(advice).collect(),
            ));
        });
    }

    /// Leaving a field for a button edits it, and the button must see that edit.
    pub async fn settled(self) {
        while self.is_busy.get_untracked() {
            super::browser::sleep(20).await;
        }
    }
}
