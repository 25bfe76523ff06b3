//! Methods and validation: the manual's page of methods, and published against computed figures.

use leptos::prelude::*;
use pulldown_cmark::{Options, Parser, html};

use crate::report::validation;
use crate::web::components::Panels;

const METHODS: &str = include_str!("../../../docs/methods.md");

#[component]
pub fn MethodsView() -> impl IntoView {
    let mut methods = String::new();
    html::push_html(&mut methods, Parser::new_ext(METHODS, Options::ENABLE_TABLES));
    let methods = methods
        .replace("<table>", "<div class=\"scroller\" tabindex=\"0\"><table>")
        .replace("</table>", "</table></div>");
    let panels = Memo::new(|_| validation::panels());
    let jump = |_| {
        document().get_element_by_id("validation").into_iter().for_each(|heading| heading.scroll_into_view())
    };
    view! {
        <p>
            <button class="quiet" on:click=jump>
                "Skip to the validation"
            </button>
        </p>
        <article class="prose" inner_html=methods></article>
        <h1 id="validation">"Validation"</h1>
        <p class="subtitle">
            "Computed just now, from the presets as they are bundled. The presets are reconstructions, and no input was moved to close a gap. "
            "A figure that holds by construction was used to derive the inputs, so it shows only that the arithmetic is right."
        </p>
        <Panels panels />
    }
}
