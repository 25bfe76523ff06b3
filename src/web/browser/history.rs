//! The address bar. Each entry also holds its scenario whole, for those too large for a link.

use leptos::prelude::window;

use crate::problem::Problems;
use crate::scenario::{LONGEST_SHARED_LINK, Scenario};

const TOO_LARGE: &str = "#too-large-for-a-link";
/// No scenario longer than this packs into a link, so none is tried.
const LONGEST_PACKED_FILE: usize = 1_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Entry {
    Push,
    Replace,
    Keep,
}

fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub fn is_bare() -> bool {
    fragment().is_empty()
}

/// The scenario of the current entry, and whether this page recorded it.
pub fn current() -> Option<(Result<Scenario, Problems>, bool)> {
    let state =
        window().history().and_then(|history| history.state()).ok().and_then(|state| state.as_string());
    match (state, fragment().as_str()) {
        (Some(file), _) => Some((Scenario::from_file(file.as_bytes()), true)),
        (None, "") => None,
        (None, TOO_LARGE) => {
            let problem = crate::Problem::new(
                "this address holds no scenario, because it was too large for a link",
                "Ask the sender for a scenario file.",
            );
            Some((Err(problem.into()), false))
        }
        (None, link) => Some((Scenario::from_link(link), false)),
    }
}

fn packed(file: &str) -> Option<String> {
    (file.len() <= LONGEST_PACKED_FILE)
        .then(|| Scenario::pack(file))
        .filter(|link| link.len() <= LONGEST_SHARED_LINK)
}

/// The whole address that opens a scenario, unless it is too large.
pub fn link(scenario: &Scenario) -> Option<String> {
    let address = window().location().href().ok()?;
    Some(address.split('#').next()?.to_owned() + &packed(&scenario.to_file())?)
}

pub fn record(file: &str, entry: Entry) {
    let (Ok(history), true) = (window().history(), entry != Entry::Keep) else { return };
    let link = packed(file);
    let (state, fragment) = (file.into(), Some(link.as_deref().unwrap_or(TOO_LARGE)));
    // A browser may refuse very frequent or very large entries. The work is still in storage.
    drop(if entry == Entry::Push {
        history.push_state_with_url(&state, "", fragment)
    } else {
        history.replace_state_with_url(&state, "", fragment)
    });
}
