//! Work kept in the browser: the latest scenario, and a shelf of displaced ones.
//!
//! Each is a scenario file, which carries its own version. The keys must never change.

use js_sys::{Array, JSON};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::Storage;

const CURRENT: &str = "chd-impact.impact";
/// Says whose work the current scenario is, so that it need not be read to find out.
const MARK: &str = "chd-impact.work";
const SHELF: &str = "chd-impact.shelf";
/// Storage may also hold a projection under a key of its own, and which of the two keys was used last.
const PROJECTION: &str = "chd-impact.markov";
const LAST: &str = "chd-impact.last";

#[derive(PartialEq)]
pub enum Saved {
    Yes,
    AfterShelving,
    No,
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

fn remove(key: &str) {
    drop(storage().map(|storage| storage.remove_item(key)));
}

/// The latest scenario. If there are two, the other goes on the shelf.
pub fn resume() -> Option<String> {
    let Some(projection) = read(PROJECTION) else { return read(CURRENT) };
    if read(LAST).as_deref() != Some(PROJECTION) && read(CURRENT).is_some() {
        shelve(PROJECTION);
        return read(CURRENT);
    }
    if shelve(CURRENT) && write(CURRENT, &projection) {
        [PROJECTION, LAST].into_iter().for_each(remove);
    }
    Some(projection)
}

fn mark(file: &str, work: Option<u64>) -> String {
    format!("{} {}", file.len(), work.unwrap_or(0))
}

/// Stores a scenario. What it replaces is shelved first, unless that is no work, or the work that it `continues`.
pub fn save(file: &str, work: Option<u64>, continues: Option<u64>) -> Saved {
    let is_other_work = |stored: &String| {
        let marked = read(MARK);
        stored != file && ![None, work, continues].into_iter().any(|work| marked == Some(mark(stored, work)))
    };
    let displaces = read(CURRENT).as_ref().is_some_and(is_other_work);
    if (displaces && !shelve(CURRENT)) || !write(CURRENT, file) {
        return Saved::No;
    }
    write(MARK, &mark(file, work));
    if displaces { Saved::AfterShelving } else { Saved::Yes }
}

/// Moves a key's scenario to the shelf, and says whether the key is free.
fn shelve(key: &str) -> bool {
    let Some(file) = read(key) else { return true };
    let mut files = shelf();
    files.retain(|kept| *kept != file);
    files.insert(0, file);
    // Moving it, and not copying it, needs no more room than it has.
    remove(key);
    let is_shelved = set_shelf(&files);
    if !is_shelved {
        write(key, &files[0]);
    }
    is_shelved
}

/// Scenario files, the latest first.
pub fn shelf() -> Vec<String> {
    let files = read(SHELF).and_then(|json| JSON::parse(&json).ok()?.dyn_into::<Array>().ok());
    files.iter().flat_map(Array::iter).filter_map(|file| file.as_string()).collect()
}

pub fn discard(file: &str) {
    set_shelf(&shelf().into_iter().filter(|kept| kept != file).collect::<Vec<_>>());
}

fn set_shelf(files: &[String]) -> bool {
    JSON::stringify(&files.iter().map(JsValue::from).collect::<Array>())
        .is_ok_and(|json| write(SHELF, &String::from(json)))
}
