//! Saving files.

use std::time::Duration;

use leptos::prelude::{document, set_timeout};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Blob, HtmlAnchorElement, Url};

pub fn save_url(name: &str, url: &str) {
    if let Ok(anchor) = document().create_element("a").map(JsCast::unchecked_into::<HtmlAnchorElement>) {
        anchor.set_href(url);
        anchor.set_download(&format!("chd-impact-{name}"));
        anchor.click();
    }
}

/// `content` is a string or an array of bytes.
pub fn save(name: &str, content: impl Into<JsValue>) {
    let blob = Blob::new_with_str_sequence(&js_sys::Array::of1(&content.into()));
    if let Ok(url) = blob.and_then(|blob| Url::create_object_url_with_blob(&blob)) {
        save_url(name, &url);
        set_timeout(move || drop(Url::revoke_object_url(&url)), Duration::from_secs(60));
    }
}
