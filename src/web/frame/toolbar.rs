//! The choice of population, and what can be done with a scenario in any view.

use leptos::prelude::*;

use super::shelf;
use crate::engine::Block;
use crate::engine::block::FileUse;
use crate::web::blocks::blocks;
use crate::web::state::App;

#[derive(Clone, Copy, PartialEq)]
enum Drawer {
    Settings,
    Open,
    Export,
}

pub fn toolbar(app: App) -> AnyView {
    let drawer = RwSignal::new(None);
    let handle = move |(which, label): (Drawer, &'static str)| {
        let is_open = move || drawer.get() == Some(which);
        view! {
            <button class="opener" aria-expanded=move || is_open().to_string() on:click=move |_| drawer.set((!is_open()).then_some(which))>
                {label}
            </button>
        }
    };
    let content = move |which| match which {
        Drawer::Settings => blocks(move || app.shown(|screen| screen.settings.clone())),
        Drawer::Open => shelf::open(app),
        Drawer::Export => blocks(move || app.shown(|screen| screen.exports.clone())),
    };
    let upload = || Block::Files("Add your numbers".to_owned(), FileUse::Tables);
    view! {
        <div class="toolbar">
            {blocks(move || app.shown(|screen| [screen.population.clone(), vec![upload()]].concat()))}
            <button class="repeats" disabled=move || app.undo.read().is_empty() on:click=move |_| app.undo()>"Undo"</button>
            {[(Drawer::Settings, "Settings"), (Drawer::Open, "Open"), (Drawer::Export, "Export")].into_iter().map(handle).collect_view()}
            <span class="share">
                <button on:click=move |_| app.copy_link()>"Copy link"</button>
                <small>"The link contains your numbers."</small>
            </span>
        </div>
        {move || drawer.get().map(|which| view! { <div class="drawer">{untrack(|| content(which))}</div> })}
    }
    .into_any()
}
