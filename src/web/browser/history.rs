//! The address bar. Each entry also holds its scenario whole, for those too large for a link.
//!
//! Browsers silently drop changes to the history that come too fast, so these are rationed here,
//! and the last one is always made.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::Duration;

use leptos::prelude::{set_timeout, window};
use wasm_bindgen::JsValue;

use crate::engine::Opening;
use crate::problem::Problem;

const TOO_LARGE: &str = "#too-large-for-a-link";
/// Safari allows the least: 100 changes in 30 seconds.
const MILLISECONDS_FOR_CHANGE: f64 = 400.0;
const MOST_AT_ONCE: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Recording {
    Push,
    Replace,
    Keep,
}

struct Pending {
    file: Arc<str>,
    link: Option<String>,
    is_pushed: bool,
}

thread_local! {
    static PENDING: RefCell<Option<Pending>> = const { RefCell::new(None) };
    /// The time by which the changes so far will have been paid for.
    static OWED_UNTIL: Cell<f64> = const { Cell::new(0.0) };
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn is_bare() -> bool {
    fragment().is_empty()
}

/// The scenario of the current entry, and how opening it is to be recorded.
pub fn current() -> Result<Option<(Opening, Recording)>, Problem> {
    let state =
        window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
    match (state, fragment().as_str()) {
        (Some(file), _) => Ok(Some((Opening::File(file), Recording::Keep))),
        (None, "") => Ok(None),
        (None, TOO_LARGE) => Err(Problem::new(
            "this address holds no scenario, because it was too large for a link",
            "Ask the sender for a scenario file.",
        )),
        (None, link) => Ok(Some((Opening::Link(link.to_owned()), Recording::Replace))),
    }
}

/// The page's address. A path on the user's own disk is private, and of no use to others.
pub fn public_address() -> String {
    let address = window().location().href().unwrap_or_default();
    address.split('#').next().filter(|address| address.starts_with("http")).unwrap_or_default().to_owned()
}

pub fn record(file: Arc<str>, link: Option<String>, recording: Recording) {
    // Copying a large scenario into the history is worth a task of its own.
    let (earlier, is_small) = (PENDING.take(), file.len() < 500_000);
    let is_pushed = recording == Recording::Push || earlier.as_ref().is_some_and(|earlier| earlier.is_pushed);
    PENDING.set(Some(Pending { file, link, is_pushed }));
    let wait = OWED_UNTIL.get() - super::now() - MOST_AT_ONCE * MILLISECONDS_FOR_CHANGE;
    match earlier {
        Some(_) => {}
        None if wait <= 0.0 && is_small => flush(),
        None => set_timeout(flush, Duration::from_millis(wait as u64)),
    }
}

pub fn flush() {
    let (Some(Pending { file, link, is_pushed }), Ok(history)) = (PENDING.take(), window().history()) else {
        return;
    };
    OWED_UNTIL.set(OWED_UNTIL.get().max(super::now()) + MILLISECONDS_FOR_CHANGE);
    let (state, fragment) = ((*file).into(), Some(link.as_deref().unwrap_or(TOO_LARGE)));
    let write = |state: &JsValue| {
        if is_pushed {
            history.push_state_with_url(state, "", fragment)
        } else {
            history.replace_state_with_url(state, "", fragment)
        }
    };
    // An entry too large for the browser is made without its scenario, so that no older one is taken for it.
    drop(write(&state).or_else(|_| write(&JsValue::NULL)));
}

/// A change that is still waiting belongs to an entry that has been left.
pub fn forget_pending() {
    PENDING.take();
}
