//! Edits that the engine has yet to answer. They are stored at once, and made again if the page is left first.

use std::cell::Cell;

use leptos::prelude::{document, window};
use web_sys::Storage;

use super::storage::{checksum, read, remove, write};
use crate::engine::{Edit, Query};

const PENDING: &str = "chd-impact.pending";
const DRAFTS: &str = "chd-impact.drafts";

thread_local! {
    /// One tab must not clear another's.
    static IS_OURS: Cell<bool> = const { Cell::new(false) };
}

/// Edits mean something only to the build that wrote them, and for the scenario that they were made to.
fn heading(file: &str) -> String {
    let build = document().query_selector("meta[name=build]").ok().flatten();
    format!(
        "{} {} ",
        build.and_then(|build| build.get_attribute("content")).unwrap_or_default(),
        checksum(file)
    )
}

pub fn keep(file: &str, query: &Query, edits: &[Edit]) {
    // Downloads in hand are gone after a reload, and the page asks before it is left with any.
    if edits.is_empty() || query.import.is_some() {
        if IS_OURS.take() {
            remove(PENDING);
        }
        return;
    }
    IS_OURS.set(true);
    let bytes = postcard::to_allocvec(&(query, edits)).unwrap_or_default();
    write(PENDING, &heading(file).chars().chain(bytes.into_iter().map(char::from)).collect::<String>());
}

pub fn leave(drafts: &[(String, String)]) {
    // An answer that comes while the page is being left is too late for its address, so the edits must stay.
    IS_OURS.set(false);
    let parts: Vec<_> = drafts.iter().flat_map(|(name, text)| [name.as_str(), text]).collect();
    drop(of_this_tab().map(|storage| storage.set_item(DRAFTS, &parts.join("\0"))));
}

fn of_this_tab() -> Option<Storage> {
    window().session_storage().ok().flatten()
}

/// What was typed into forms before this tab was reloaded.
pub fn drafts() -> Vec<(String, String)> {
    let stored =
        of_this_tab().and_then(|storage| storage.get_item(DRAFTS).ok().flatten()).unwrap_or_default();
    let mut parts = stored.split('\0').map(str::to_owned);
    std::iter::from_fn(|| parts.next().zip(parts.next())).collect()
}

pub fn left_for(file: &str) -> Option<(Query, Vec<Edit>)> {
    let bytes: Vec<_> = read(PENDING)?.strip_prefix(&heading(file))?.chars().map(|byte| byte as u8).collect();
    postcard::from_bytes(&bytes).ok()
}
