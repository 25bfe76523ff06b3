//! A chart on a canvas, with its values under the pointer.

use std::time::Duration;

use leptos::ev::MouseEvent;
use leptos::html::Canvas;
use leptos::prelude::*;
use plotters_canvas::CanvasBackend;
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::report::chart::{Chart, Drawing, Palette, Spot};
use crate::report::format::left_to_right;
use crate::web::browser::dark_scheme;
use crate::web::state::App;

/// Enough pixels for print.
const EXPORT_DENSITY: f64 = 3.0;

/// plotters-canvas knows nothing of pixel density, so the context is scaled for it.
fn paint(drawing: &Drawing, canvas: &HtmlCanvasElement, palette: &Palette, density: f64) -> Option<()> {
    canvas.set_width((drawing.width * density) as u32);
    canvas.set_height((drawing.height * density) as u32);
    canvas
        .get_context("2d")
        .ok()??
        .unchecked_into::<CanvasRenderingContext2d>()
        .scale(density, density)
        .ok()?;
    drawing.paint(CanvasBackend::with_canvas_object(canvas.clone())?, palette, 1.0).ok()
}

pub fn png_url(drawing: &Drawing) -> Option<String> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    paint(drawing, &canvas, &Palette::LIGHT, EXPORT_DENSITY)?;
    canvas.to_data_url().ok()
}

pub fn chart(chart: Memo<Option<Chart>>, label: Signal<String>) -> AnyView {
    let app = App::get();
    let canvas = NodeRef::<Canvas>::new();
    let drawing = StoredValue::new(None::<Drawing>);
    let hovered = RwSignal::new(None::<(Spot, i32, i32)>);
    let repaint = move || {
        let (canvas, chart) = (canvas.try_get_untracked()??, chart.try_get_untracked()??);
        let laid_out = chart.layout(canvas.client_width().into(), None);
        let palette =
            if dark_scheme().is_some_and(|scheme| scheme.matches()) { Palette::DARK } else { Palette::LIGHT };
        paint(&laid_out, &canvas, &palette, window().device_pixel_ratio());
        drawing.set_value(Some(laid_out));
        hovered.set(None);
        Some(())
    };
    Effect::new(move |_| {
        app.restyled.track();
        chart.with(|_| ());
        let place = canvas.get()?.get_bounding_client_rect();
        if place.bottom() >= 0.0 && place.top() <= window().inner_height().ok()?.as_f64()? {
            return repaint();
        }
        // A chart out of sight gets a task of its own, so that the page is never held up for long.
        set_timeout(move || _ = repaint(), Duration::ZERO);
        None
    });
    let spot_under = move |event: &MouseEvent| {
        let (x, y) = (event.offset_x(), event.offset_y());
        let spot = drawing.with_value(|drawing| drawing.as_ref()?.spot_at((x.into(), y.into())).cloned())?;
        // Keeps the tip within the chart.
        Some((spot, x.min(canvas.get_untracked()?.client_width() - 270).max(0), y))
    };
    let tip = move || {
        let (spot, x, y) = hovered.get()?;
        Some(view! {
            <div class="tip" style:left=format!("{x}px") style:top=format!("{}px", y + 18)>
                {left_to_right(&spot.text)}
            </div>
        })
    };
    view! {
        <div
            class="chart"
            class:clickable=move || hovered.read().as_ref().is_some_and(|(spot, ..)| spot.figure.is_some())
        >
            <canvas
                node_ref=canvas
                role="img"
                aria-label=move || format!("Chart: {}. Its table follows.", label.get())
                on:mousemove=move |event| hovered.set(spot_under(&event))
                on:mouseleave=move |_| hovered.set(None)
                on:click=move |event| app.working.set(spot_under(&event).and_then(|(spot, ..)| spot.figure))
            ></canvas>
            {tip}
        </div>
    }
    .into_any()
}
