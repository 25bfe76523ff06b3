//! Fields, menus and sliders.

use leptos::prelude::*;
use web_sys::{Event, FormData, HtmlFormElement};

use crate::engine::block::{Control, Target, Track, Widget};
use crate::engine::{Block, Edit};
use crate::web::browser::history::Recording;
use crate::web::state::App;

/// The names and texts of the fields of a form that is being submitted.
pub fn values(event: &Event) -> Vec<(String, String)> {
    let data = FormData::new_with_form(&event_target::<HtmlFormElement>(event)).ok();
    let entries = data.iter().flat_map(|data| data.entries().into_iter().flatten());
    let texts = entries.map(|entry| {
        [0, 1].map(|part| js_sys::Array::from(&entry).get(part).as_string().unwrap_or_default())
    });
    texts.map(Into::into).collect()
}

/// A control's text: the engine's, or what the user has entered and the engine has yet to answer.
#[derive(Clone, Copy)]
struct Binding {
    app: App,
    own: Memo<Block>,
    entered: RwSignal<Option<String>>,
    shown: Memo<String>,
    /// Where a form's field keeps its draft.
    draft: StoredValue<Option<String>>,
}

fn part<T: Default>(own: Memo<Block>, read: impl FnOnce(&Control) -> T) -> T {
    if let Block::Control(control) = &*own.read() { read(control) } else { T::default() }
}

impl Binding {
    fn new(own: Memo<Block>, draft: Option<String>) -> Self {
        let app = App::get();
        let drafted = app
            .drafts
            .read_value()
            .iter()
            .find(|(name, _)| Some(name) == draft.as_ref())
            .map(|(_, text)| text.clone());
        let entered = RwSignal::new(drafted);
        if draft.is_none() {
            Effect::new(move || {
                if entered.read().is_some() && !app.is_busy.get() {
                    entered.set(None);
                }
            });
        }
        let shown =
            Memo::new(move |_| entered.get().unwrap_or_else(|| part(own, |control| control.value.clone())));
        Self { app, own, entered, shown, draft: StoredValue::new(draft) }
    }

    fn enter(self, event: &Event, recording: Recording) {
        let text = event_target_value(event);
        if let Some(Target::Knob(knob)) = untrack(|| part(self.own, |control| Some(control.target.clone()))) {
            self.app.edit_as(Edit::Set(knob, text.clone()), recording);
        }
        if let Some(name) = self.draft.get_value() {
            let mut drafts = self.app.drafts.write_value();
            drafts.retain(|(earlier, _)| *earlier != name);
            drafts.push((name, text.clone()));
        }
        self.entered.set(Some(text));
    }
}

pub fn control(own: Memo<Block>, first: &Control, form: Option<String>) -> AnyView {
    let name = if let Target::Field(name) = &first.target { Some(name.clone()) } else { None };
    // A draft is of one starting value, so that one input's never turns up in another's form.
    let draft = name.as_ref().map(|name| format!("{} {name} {}", form.unwrap_or_default(), first.value));
    let (binding, label) = (Binding::new(own, draft), first.label.clone());
    let class = format!("field {}", name.as_deref().unwrap_or_default());
    let input = match &first.widget {
        Widget::Slider { caption, .. } => return slider(binding, label, caption.clone()),
        Widget::Bare => return line(binding, first, Some(label), name),
        Widget::Menu(_) => menu(binding, name),
        Widget::Text(_) | Widget::Search => line(binding, first, None, name),
    };
    view! { <label class=class><span>{label}</span>{input}</label> }.into_any()
}

fn line(binding: Binding, first: &Control, label: Option<String>, name: Option<String>) -> AnyView {
    let is_search = first.widget == Widget::Search;
    let follows_keys = is_search || name.is_some();
    let suggestions = move || {
        part(binding.own, |control| {
            if let Widget::Text(suggestions) = &control.widget { suggestions.clone() } else { Vec::new() }
        })
    };
    let list = (!untrack(suggestions).is_empty())
        .then(|| format!("suggestions-{}", name.as_deref().unwrap_or_default()));
    let options =
        move || suggestions().into_iter().map(|value| view! { <option value=value></option> }).collect_view();
    // A search keeps the spaces that the engine trims.
    let value = move || if is_search { binding.shown.get_untracked() } else { binding.shown.get() };
    view! {
        <input
            type=is_search.then_some("search")
            name=name
            aria-label=label
            list=list.clone()
            prop:value=value
            on:input=move |event| if follows_keys { binding.enter(&event, Recording::Replace) }
            on:change=move |event| if !follows_keys { binding.enter(&event, Recording::Push) }
        />
        {list.map(|id| view! { <datalist id=id>{options}</datalist> })}
    }
    .into_any()
}

fn menu(binding: Binding, name: Option<String>) -> AnyView {
    let choices = Memo::new(move |_| {
        part(
            binding.own,
            |control| if let Widget::Menu(menu) = &control.widget { menu.clone() } else { Vec::new() },
        )
    });
    let options = move || {
        let chosen = binding.shown.get();
        let option = |(value, label): (String, String)| view! { <option prop:selected=value == chosen value=value.clone()>{label}</option> };
        choices.get().into_iter().map(option).collect_view()
    };
    view! { <select name=name on:change=move |event| binding.enter(&event, Recording::Push)>{options}</select> }.into_any()
}

/// One drag is one step of undo and of history.
fn slider(binding: Binding, name: String, caption: String) -> AnyView {
    let of_slider = move |read: fn(&Track, &str) -> String| {
        move || {
            part(binding.own, |control| {
                if let Widget::Slider { track, remark, .. } = &control.widget {
                    read(track, remark)
                } else {
                    String::new()
                }
            })
        }
    };
    let is_dragging = StoredValue::new(false);
    let drag = move |event| {
        binding.enter(&event, if is_dragging.get_value() { Recording::Replace } else { Recording::Push });
        is_dragging.set_value(true);
    };
    let greatest = of_slider(|track, _| track.greatest.to_string());
    view! {
        <div class="slider">
            <span class="name">{caption}" "<small>{of_slider(|_, remark| remark.to_owned())}</small></span>
            <input
                type="range"
                aria-label=name.clone()
                min=of_slider(|track, _| track.least.to_string())
                max=greatest
                step=of_slider(|track, _| track.step.to_string())
                prop:value=binding.shown
                on:input=drag
                on:change=move |_| is_dragging.set_value(false)
            />
            <input aria-label=format!("{name}, as a number") prop:value=binding.shown on:change=move |event| binding.enter(&event, Recording::Push) />
            <small>{of_slider(|track, _| track.unit.clone())}</small>
        </div>
    }
    .into_any()
}
