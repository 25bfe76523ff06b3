//! A slider with a number field.

use leptos::prelude::*;
use leptos::reactive::traits::Track as _;

use crate::import::parse_typed;
use crate::web::browser::history::Entry;
use crate::web::state::App;

#[derive(Clone, Copy, PartialEq)]
pub struct Track {
    pub least: f64,
    pub greatest: f64,
    pub step: f64,
    pub unit: &'static str,
}

impl Track {
    pub const PERCENT: Self = Self { least: 0.0, greatest: 100.0, step: 1.0, unit: "%" };
}

/// One drag is one step of undo and of history. `name` is the label with its context.
#[component]
pub fn Slider(
    #[prop(into)] label: String,
    #[prop(into)] name: String,
    track: Track,
    #[prop(into)] value: Signal<f64>,
    #[prop(into)] remark: Signal<String>,
    on_change: impl Fn(f64, Entry) -> bool + Clone + 'static,
) -> impl IntoView {
    let app = App::get();
    let is_dragging = StoredValue::new(false);
    let shown = move || {
        app.refused.track();
        let decimals = if track.step < 0.1 { 1000.0 } else { 10.0 };
        ((value.get() * decimals).round() / decimals + 0.0).to_string()
    };
    let on_type = on_change.clone();
    let drag = move |event| {
        let entry = if is_dragging.get_value() { Entry::Replace } else { Entry::Push };
        if event_target_value(&event).parse().is_ok_and(|value| on_change(value, entry)) {
            is_dragging.set_value(true);
        }
    };
    let typed = move |event| match parse_typed(event_target_value(&event).trim().trim_end_matches('%')) {
        Ok(value) => _ = on_type(value, Entry::Push),
        Err(problem) => app.refuse("Nothing was changed.", &problem.into()),
    };
    view! {
        <div class="slider">
            <span class="name">{label}" "<small>{remark}</small></span>
            <input
                type="range"
                aria-label=name.clone()
                min=track.least
                max=track.greatest
                step=track.step
                prop:value=shown
                on:input=drag
                on:change=move |_| is_dragging.set_value(false)
            />
            <input aria-label=format!("{name}, as a number") prop:value=shown on:change=typed />
            <small>{track.unit}</small>
        </div>
    }
}
