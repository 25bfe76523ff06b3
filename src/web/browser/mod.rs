//! The browser's services.

pub mod anchor;
pub mod download;
pub mod history;
pub mod journal;
pub mod offline;
pub mod storage;

use std::time::Duration;

use leptos::prelude::{document, set_timeout, window};
use web_sys::{File, FileList};

/// Sets the line that stands in for the page while it loads, or if it fails.
pub fn set_status(text: &str) {
    if let Some(status) = document().get_element_by_id("status") {
        status.set_text_content(Some(text));
    }
}

pub fn now() -> f64 {
    window().performance().map_or(0.0, |performance| performance.now())
}

pub async fn sleep(milliseconds: u64) {
    let (wake, woken) = futures::channel::oneshot::channel();
    set_timeout(move || wake.send(()).unwrap_or_default(), Duration::from_millis(milliseconds));
    woken.await.unwrap_or_default();
}

pub fn files(list: Option<FileList>) -> Vec<File> {
    list.iter().flat_map(|list| (0..list.length()).filter_map(|index| list.get(index))).collect()
}

/// Pasted cells as a file, so that they are read like one. The time in its name keeps it from replacing other cells.
pub fn pasted(text: &str) -> Vec<File> {
    let time = String::from(js_sys::Date::new_0().to_time_string());
    let name = format!("Cells pasted at {}", time.get(..8).unwrap_or_default());
    File::new_with_str_sequence(&js_sys::Array::of1(&text.into()), &name).into_iter().collect()
}

pub fn dark_scheme() -> Option<web_sys::MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok().flatten()
}
