//! Work kept in the browser: the latest scenario, and a shelf of displaced ones.
//!
//! Each is a scenario file, which carries its own version. The keys must never change.

use js_sys::{Array, Date, JSON};
use leptos::prelude::window;
use wasm_bindgen::{JsCast, JsValue};
use web_sys::Storage;

const CURRENT: &str = "chd-impact.impact";
/// Says whose work the current scenario is, so that it need not be read to find out.
const MARK: &str = "chd-impact.work";
const SHELF: &str = "chd-impact.shelf";
/// When the current scenario was stored.
const STORED_AT: &str = "chd-impact.stored-at";
/// With a shelved file's checksum after them, these hold its time and its name.
const TIME_OF: &str = "chd-impact.time.";
const NAME_OF: &str = "chd-impact.name.";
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

pub(super) fn read(key: &str) -> Option<String> {
    storage()?.get_item(key).ok().flatten()
}

pub(super) fn write(key: &str, text: &str) -> bool {
    storage().is_some_and(|storage| storage.set_item(key, text).is_ok())
}

pub(super) fn remove(key: &str) {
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

/// FNV-1a. It is part of some keys, so it must never change.
fn checksum(file: &str) -> u64 {
    file.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3))
}

/// Whether what is stored is work, and is neither this file nor one of these works.
pub fn holds_other_work(file: &str, works: [Option<u64>; 2]) -> bool {
    let marked = read(MARK);
    let is_known =
        |stored: &str| [None].into_iter().chain(works).any(|work| marked == Some(mark(stored, work)));
    read(CURRENT).is_some_and(|stored| stored != file && !is_known(&stored))
}

/// Stores a scenario. What it replaces is shelved first, unless that is no work, or the work that it `continues`.
pub fn save(file: &str, work: Option<u64>, continues: Option<u64>) -> Saved {
    let displaces = holds_other_work(file, [work, continues]);
    if (displaces && !shelve(CURRENT)) || !write(CURRENT, file) {
        return Saved::No;
    }
    write(MARK, &mark(file, work));
    write(STORED_AT, &Date::now().to_string());
    if work.is_some() && continues.is_none() {
        ask_to_keep();
    }
    if displaces { Saved::AfterShelving } else { Saved::Yes }
}

/// Asks the browser not to clear the storage when it wants room.
fn ask_to_keep() {
    let manager = window().navigator().storage();
    if !manager.is_undefined() {
        drop(manager.persist());
    }
}

/// Moves a key's scenario to the shelf, and says whether the key is free.
fn shelve(key: &str) -> bool {
    let Some(file) = read(key) else { return true };
    if let Some(time) = read(STORED_AT).filter(|_| key == CURRENT) {
        write(&format!("{TIME_OF}{}", checksum(&file)), &time);
    }
    let mut files = shelved_files();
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
fn shelved_files() -> Vec<String> {
    let files = read(SHELF).and_then(|json| JSON::parse(&json).ok()?.dyn_into::<Array>().ok());
    files.iter().flat_map(Array::iter).filter_map(|file| file.as_string()).collect()
}

#[derive(Clone, PartialEq)]
pub struct Shelved {
    pub file: String,
    pub name: String,
    /// When it was last changed, in milliseconds since 1970. Earlier releases did not record that.
    pub time: Option<f64>,
}

impl Shelved {
    fn key(&self, about: &str) -> String {
        format!("{about}{}", checksum(&self.file))
    }

    pub fn rename(&self, name: &str) {
        write(&self.key(NAME_OF), name);
    }

    /// Says whether there was room.
    pub fn put_on_shelf(&self) -> bool {
        self.discard();
        self.rename(&self.name);
        self.time.map(|time| write(&self.key(TIME_OF), &time.to_string()));
        set_shelf(&[vec![self.file.clone()], shelved_files()].concat())
    }

    pub fn discard(&self) {
        set_shelf(&shelved_files().into_iter().filter(|kept| *kept != self.file).collect::<Vec<_>>());
        [TIME_OF, NAME_OF].into_iter().for_each(|about| remove(&self.key(about)));
    }
}

pub fn shelf() -> Vec<Shelved> {
    let labelled = |file: String| {
        let [name, time] = [NAME_OF, TIME_OF].map(|about| read(&format!("{about}{}", checksum(&file))));
        Shelved {
            file,
            name: name.unwrap_or_default(),
            time: time.and_then(|time| time.parse::<u64>().ok()).map(|time| time as f64),
        }
    };
    shelved_files().into_iter().map(labelled).collect()
}

fn set_shelf(files: &[String]) -> bool {
    JSON::stringify(&files.iter().map(JsValue::from).collect::<Array>())
        .is_ok_and(|json| write(SHELF, &String::from(json)))
}
