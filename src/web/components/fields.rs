//! Forms and their fields.

use leptos::prelude::*;
use web_sys::{File, FormData, HtmlFormElement, HtmlInputElement};

use crate::params::{Cells, Scope};
use crate::web::browser;
use crate::web::state::App;

/// Each choice's value and label.
pub type Options = Vec<(String, String)>;

pub fn options<A: ToString, B: ToString>(pairs: impl IntoIterator<Item = (A, B)>) -> Options {
    pairs.into_iter().map(|(value, label)| (value.to_string(), label.to_string())).collect()
}

/// The choices of sex, age and stratum, each starting with all.
pub fn scope_options(cells: &Cells) -> [Options; 3] {
    let choices = |scopes: Vec<Scope>| {
        [options([("", "All")]), options(scopes.iter().map(|scope| (scope.fields().concat(), scope)))]
            .concat()
    };
    cells.margins().map(choices)
}

pub struct FormValues(Option<FormData>);

impl FormValues {
    pub fn get(&self, name: &str) -> String {
        self.0.as_ref().and_then(|data| data.get(name).as_string()).unwrap_or_default().trim().to_owned()
    }
}

/// What is typed stays in the form if it is refused.
#[component]
pub fn Form(
    action: &'static str,
    on_submit: impl Fn(FormValues) + 'static,
    children: Children,
) -> impl IntoView {
    let submit = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        on_submit(FormValues(FormData::new_with_form(&event_target::<HtmlFormElement>(&event)).ok()));
    };
    view! {
        <form class="fields" autocomplete="off" on:submit=submit>
            {children()}
            <button class="primary">{action}</button>
        </form>
    }
}

pub fn field(label: &'static str, name: &'static str, value: impl ToString) -> AnyView {
    view! {
        <label class=format!("field {name}")>
            <span>{label}</span>
            <input name=name value=value.to_string() />
        </label>
    }
    .into_any()
}

fn option_list(options: Options, selected: &str) -> AnyView {
    let option = |(value, label): (String, String)| {
        view! {
            <option prop:selected=value == selected value=value.clone()>
                {label}
            </option>
        }
    };
    options.into_iter().map(option).collect_view().into_any()
}

pub fn choice(label: &'static str, name: &'static str, options: Options, selected: &str) -> AnyView {
    view! {
        <label class="field">
            <span>{label}</span>
            <select name=name>{option_list(options, selected)}</select>
        </label>
    }
    .into_any()
}

/// A field that acts as soon as it is left, and otherwise shows `value`.
pub fn live_field(
    label: &'static str,
    value: impl Fn() -> String + Send + Sync + 'static,
    on_change: impl Fn(String) + 'static,
) -> AnyView {
    let refused = App::get().refused;
    let value = move || {
        refused.track();
        value()
    };
    let change = move |event| on_change(event_target_value(&event).trim().to_owned());
    view! {
        <label class="field">
            <span>{label}</span>
            <input prop:value=value on:change=change />
        </label>
    }
    .into_any()
}

/// `state` gives the choices and the chosen value.
pub fn live_choice(
    label: impl ToString,
    state: impl Fn() -> (Options, String) + Send + Sync + 'static,
    on_change: impl Fn(String) + 'static,
) -> AnyView {
    let refused = App::get().refused;
    let list = move || {
        refused.track();
        let (options, selected) = state();
        option_list(options, &selected)
    };
    let change = move |event| on_change(event_target_value(&event));
    view! {
        <label class="field">
            <span>{label.to_string()}</span>
            <select on:change=change>{list}</select>
        </label>
    }
    .into_any()
}

#[component]
pub fn FilePicker(label: &'static str, on_files: impl Fn(Vec<File>) + 'static) -> impl IntoView {
    let change = move |event| {
        let input = event_target::<HtmlInputElement>(&event);
        let files = browser::files(input.files());
        // Lets the same file be chosen again once it is mended.
        input.set_value("");
        if !files.is_empty() {
            on_files(files);
        }
    };
    view! { <label class="button">{label}<input class="unseen" type="file" multiple on:change=change /></label> }
}

#[component]
pub fn PasteBox(on_files: impl Fn(Vec<File>) + 'static) -> impl IntoView {
    // Trimming would take the tabs that stand for empty cells.
    let read = move |values: FormValues| {
        on_files(browser::pasted(
            &values.0.and_then(|data| data.get("cells").as_string()).unwrap_or_default(),
        ))
    };
    view! {
        <details>
            <summary>"Paste cells from a spreadsheet"</summary>
            <Form action="Read the cells" on_submit=read>
                <label class="field wide">
                    <span>"Cells, with their headings"</span>
                    <textarea name="cells" rows="6"></textarea>
                </label>
            </Form>
        </details>
    }
}
