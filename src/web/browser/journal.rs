//! Edits that the engine has yet to answer. They are stored at once, and made again if the page is left first.

use std::cell::RefCell;

use leptos::prelude::{document, window};
use web_sys::Storage;

use super::storage::{read, remove, write};
use crate::engine::{Edit, Query};

const PENDING: &str = "chd-impact.pending";
const DRAFTS: &str = "chd-impact.drafts";

/// A reload that begins as an answer comes can return to the address before it, so answered edits are
/// remembered for this many milliseconds more.
const GRACE: f64 = 2000.0;

thread_local! {
    /// What this tab last stored, and when that was answered. One tab must not clear another's.
    static LAST: RefCell<(String, Option<f64>)> = const { RefCell::new((String::new(), Some(0.0))) };
}

/// Edits mean something only to the build that wrote them, and for the scenario that they were made to.
fn heading(fingerprint: u64) -> String {
    let build = document().query_selector("meta[name=build]").ok().flatten();
    format!("{} {fingerprint} ", build.and_then(|build| build.get_attribute("content")).unwrap_or_default())
}

pub fn keep(fingerprint: u64, query: &Query, edits: &[Edit]) {
    // Downloads in hand are gone after a reload, and the page asks before it is left with any.
    if edits.is_empty() || query.import.is_some() {
        return LAST.with_borrow_mut(|(_, answered)| {
            answered.get_or_insert_with(|| {
                remove(PENDING);
                super::now()
            });
        });
    }
    let bytes = postcard::to_allocvec(&(query, edits)).unwrap_or_default();
    let text: String = heading(fingerprint).chars().chain(bytes.into_iter().map(char::from)).collect();
    write(PENDING, &text);
    LAST.set((text, None));
}

pub fn leave(drafts: &[(String, String)]) -> Option<()> {
    let (storage, (text, answered)) = (of_this_tab()?, LAST.with_borrow(Clone::clone));
    if answered.is_none_or(|time| super::now() - time < GRACE) {
        storage.set_item(PENDING, &text).ok();
    }
    let parts: Vec<_> = drafts.iter().flat_map(|(name, text)| [name.as_str(), text]).collect();
    storage.set_item(DRAFTS, &parts.join("\0")).ok()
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

pub fn left_for(fingerprint: u64) -> Option<(Query, Vec<Edit>)> {
    let just_answered = of_this_tab().and_then(|storage| {
        let text = storage.get_item(PENDING).ok()?;
        storage.remove_item(PENDING).ok().and(text)
    });
    let (heading, mut texts) = (heading(fingerprint), read(PENDING).into_iter().chain(just_answered));
    let bytes: Vec<_> =
        texts.find_map(|text| Some(text.strip_prefix(&heading)?.chars().map(|byte| byte as u8).collect()))?;
    postcard::from_bytes(&bytes).ok()
}
