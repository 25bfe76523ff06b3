//! Keeps the control that was last used where it is on the screen, while the results above it grow and shrink.

use std::cell::RefCell;

use leptos::prelude::{request_animation_frame, window};
use web_sys::Element;

thread_local! {
    static ANCHOR: RefCell<Option<Element>> = const { RefCell::new(None) };
}

pub fn set(control: Element) {
    ANCHOR.set(Some(control));
}

/// For just before the page is drawn again.
pub fn hold() -> Option<()> {
    let control = ANCHOR.with_borrow(Clone::clone)?;
    let top = control.get_bounding_client_rect().top();
    (top > 0.0 && top < window().inner_height().ok()?.as_f64()?).then(|| {
        request_animation_frame(move || {
            if control.is_connected() {
                window().scroll_by_with_x_and_y(0.0, control.get_bounding_client_rect().top() - top);
            }
        })
    })
}
