//! A panel of results, with its chart, table and exports.

use leptos::prelude::*;

use super::chart::{chart, png_url};
use super::table::table;
use crate::engine::Block;
use crate::engine::block::Export;
use crate::report::export::CHART_WIDTH;
use crate::report::format::left_to_right;
use crate::report::panels::Panel;
use crate::web::browser::download::{save, save_url};
use crate::web::state::App;

/// A section whose content is made only while it is open.
pub fn fold(summary: Signal<String>, content: impl Fn() -> AnyView + Send + 'static) -> AnyView {
    let is_open = RwSignal::new(false);
    let toggle = move |event: web_sys::Event| {
        is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))
    };
    view! {
        <details on:toggle=toggle>
            <summary>{summary}</summary>
            {move || is_open.get().then(|| untrack(&content))}
        </details>
    }
    .into_any()
}

fn part<T: Default>(own: Memo<Block>, read: impl Fn(&Panel) -> T) -> T {
    if let Block::Panel(panel) = &*own.read() { read(panel) } else { T::default() }
}

pub fn panel(own: Memo<Block>, first: &Panel) -> AnyView {
    let (app, id, has_chart) = (App::get(), StoredValue::new(first.id.clone()), first.chart.is_some());
    let title = Signal::derive(move || part(own, |panel| left_to_right(&panel.title)));
    let drawn = Memo::new(move |_| part(own, |panel| panel.chart.clone()));
    let listed = Memo::new(move |_| part(own, |panel| panel.table.clone()));
    let export = move |format: &'static str| {
        let act = move |_| {
            let name = format!("{}.{}", id.get_value(), format.to_lowercase());
            match (format, part(own, |panel| panel.alone(CHART_WIDTH))) {
                ("PNG", Some(drawing)) => png_url(&drawing).iter().for_each(|url| save_url(&name, url)),
                ("SVG", Some(drawing)) => save(&name, drawing.to_svg()),
                _ => app.export(Export::Table(
                    id.get_value(),
                    Some(listed.get()).filter(|table| table.omitted == 0),
                )),
            }
        };
        view! { <button class="quiet" aria-label=move || format!("{format} of {}", title.get()) on:click=act>{format}</button> }
    };
    let formats = ["PNG", "SVG", "CSV"].into_iter().filter(|format| has_chart || *format == "CSV");
    let body = if has_chart {
        vec![chart(drawn, title), fold(Signal::stored("Table".to_owned()), move || table(listed, title))]
    } else {
        vec![table(listed, title)]
    };
    view! {
        <section class="panel" id=id.get_value()>
            <header>
                <h2>{title}</h2>
                <div class="exports">{formats.map(export).collect_view()}</div>
            </header>
            <p class="subtitle">{move || part(own, |panel| left_to_right(&panel.subtitle))}</p>
            {body}
        </section>
    }
    .into_any()
}
