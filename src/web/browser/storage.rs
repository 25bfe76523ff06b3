//! Work kept in the browser: the latest scenario of each family, and a shelf of displaced ones.
//!
//! Each is a scenario file, which carries its own version. The keys must never change.

use std::cell::RefCell;
use std::collections::HashMap;

use leptos::prelude::window;
use web_sys::Storage;

use crate::params::Family;
use crate::scenario::Scenario;

const SHELF: &str = "chd-impact.shelf";
const LAST: &str = "chd-impact.last";

thread_local! {
    /// What this tab last read or wrote under each key. Anything else there is another tab's work.
    static KNOWN: RefCell<HashMap<&'static str, String>> = RefCell::default();
}

fn key(family: Family) -> &'static str {
    if family == Family::Markov { "chd-impact.markov" } else { "chd-impact.impact" }
}

fn storage() -> Option<Storage> {
    window().local_storage().ok().flatten()
}

fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok().flatten()
}

fn write(key: &str, text: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
}

pub fn last_family() -> Family {
    if read(LAST).as_deref() == Some(key(Family::Markov)) { Family::Markov } else { Family::Impact }
}

pub fn resume(family: Family) -> Option<Scenario> {
    let file = read(key(family))?;
    let scenario = Scenario::from_file(file.as_bytes()).ok()?;
    KNOWN.with_borrow_mut(|known| known.insert(key(family), file));
    Some(scenario)
}

/// Stores a scenario, and says whether its work is safe.
pub fn save(scenario: &Scenario, file: &str) -> bool {
    let key = key(scenario.family());
    let is_known = KNOWN.with_borrow(|known| known.get(key).cloned()) == read(key);
    let is_saved = (is_known || shelve_before(scenario) != Shelved::NoRoom) && write(key, file);
    if is_saved {
        write(LAST, key);
        KNOWN.with_borrow_mut(|known| known.insert(key, file.to_owned()));
    }
    is_saved || !scenario.has_work()
}

#[derive(PartialEq)]
pub enum Shelved {
    Nothing,
    Work,
    NoRoom,
}

/// Keeps any stored work that a scenario is about to replace.
pub fn shelve_before(next: &Scenario) -> Shelved {
    let key = key(next.family());
    let is_work =
        |stored: Scenario| stored.has_work() && *next != Scenario { view: next.view.clone(), ..stored };
    // What cannot be read may come from a newer version, so it is kept too.
    let Some(file) = read(key).filter(|file| Scenario::from_file(file.as_bytes()).map_or(true, is_work))
    else {
        return Shelved::Nothing;
    };
    let mut files = shelf();
    files.retain(|kept| *kept != file);
    files.insert(0, file);
    // Moving it, and not copying it, needs no more room than it has.
    KNOWN.with_borrow_mut(|known| known.remove(key));
    drop(storage().map(|storage| storage.remove_item(key)));
    if set_shelf(&files) {
        return Shelved::Work;
    }
    write(key, &files[0]);
    Shelved::NoRoom
}

/// Scenario files, the latest first.
pub fn shelf() -> Vec<String> {
    read(SHELF).and_then(|json| serde_json::from_str(&json).ok()).unwrap_or_default()
}

pub fn discard(file: &str) {
    set_shelf(&shelf().into_iter().filter(|kept| kept != file).collect::<Vec<_>>());
}

fn set_shelf(files: &[String]) -> bool {
    serde_json::to_string(files).is_ok_and(|json| write(SHELF, &json))
}
