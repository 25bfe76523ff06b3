//! Panels of results, each with its chart, table and exports.

use leptos::prelude::*;

use super::chart::{ChartView, png_url};
use super::table::TableView;
use crate::report::export::CHART_WIDTH;
use crate::report::panels::Panel;
use crate::web::browser::download::{save, save_csv, save_url};

/// A section whose content is made only while it is open.
#[component]
pub fn Disclosure(#[prop(into)] summary: Signal<String>, children: ChildrenFn) -> impl IntoView {
    let is_open = RwSignal::new(false);
    view! {
        <details on:toggle=move |event: web_sys::Event| {
            is_open.set(event_target::<web_sys::Element>(&event).has_attribute("open"))
        }>
            <summary>{summary}</summary>
            <Show when=move || is_open.get()>{children()}</Show>
        </details>
    }
}

/// Each panel stays in place, and open, while its numbers change.
#[component]
pub fn Panels(panels: Memo<Vec<Panel>>) -> impl IntoView {
    let ids = move || panels.read().iter().map(|panel| panel.id).collect::<Vec<_>>();
    view! { <For each=ids key=|id| *id children=move |id| panel(id, panels) /> }
}

fn panel(id: &'static str, panels: Memo<Vec<Panel>>) -> impl IntoView {
    fn part<T: Default>(id: &str, panels: Memo<Vec<Panel>>, part: impl Fn(&Panel) -> T) -> T {
        panels.read().iter().find(|panel| panel.id == id).map(part).unwrap_or_default()
    }
    let title = Memo::new(move |_| part(id, panels, |panel| panel.title.clone()));
    let subtitle = Memo::new(move |_| part(id, panels, |panel| panel.subtitle.clone()));
    let chart = Memo::new(move |_| part(id, panels, |panel| panel.chart.clone()));
    let table = Memo::new(move |_| part(id, panels, |panel| panel.table.clone()));
    let alone = move || Some(chart.get()?.layout(CHART_WIDTH, Some([&title.get(), &subtitle.get()])));
    let export = move |format: &'static str, save: Box<dyn Fn()>| {
        view! {
            <button
                class="quiet"
                aria-label=move || format!("{format} of {}", title.get())
                on:click=move |_| save()
            >
                {format}
            </button>
        }
    };
    let png = move || {
        alone()
            .and_then(|drawing| png_url(&drawing))
            .into_iter()
            .for_each(|url| save_url(&format!("{id}.png"), &url))
    };
    let svg = move || alone().into_iter().for_each(|drawing| save(&format!("{id}.svg"), drawing.to_svg()));
    let has_chart = chart.read_untracked().is_some();
    let body = if has_chart {
        view! {
            <ChartView chart label=title />
            <Disclosure summary="Table">
                <TableView table label=title />
            </Disclosure>
        }
        .into_any()
    } else {
        view! { <TableView table label=title /> }.into_any()
    };
    view! {
        <section class="panel" id=id>
            <header>
                <h2>{title}</h2>
                <div class="exports">
                    {has_chart.then(|| (export("PNG", Box::new(png)), export("SVG", Box::new(svg))))}
                    {export("CSV", Box::new(move || save_csv(id, &table.read().to_csv())))}
                </div>
            </header>
            <p class="subtitle">{subtitle}</p>
            {body}
        </section>
    }
}
