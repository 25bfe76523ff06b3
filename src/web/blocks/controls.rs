//! Fields, menus and sliders.

use leptos::prelude::*;
use web_sys::{Event, FormData, HtmlFormElement};

use crate::engine::block::{Control, Menu, Target, Track, Widget};

use crate::engine::{Block, Edit, Knob};
use crate::web::browser::anchor;
use crate::web::browser::history::Recording;
use crate::web::state::App;

/// The form that a field is in.
#[derive(Clone)]
pub struct Enclosure {
    pub identity: String,
    /// What it last submitted that was not refused.
    pub accepted: RwSignal<Vec<(String, String)>>,
}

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
        anchor::set(event_target(event));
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

pub fn control(own: Memo<Block>, first: &Control, form: Option<Enclosure>) -> AnyView {
    let name = if let Target::Field(name) = &first.target { Some(name.clone()) } else { None };
    // A draft is of one starting value, so that one input's never turns up in another's form.
    let field = form.zip(name.clone());
    let draft = field.as_ref().map(|(form, name)| format!("{} {name} {}", form.identity, first.value));
    let (binding, label) = (Binding::new(own, draft), first.label.clone());
    if let Some((Enclosure { accepted, .. }, name)) = field {
        Effect::new(move || {
            let accepted = accepted.read();
            if binding.entered.get_untracked().is_some_and(|text| accepted.contains(&(name.clone(), text))) {
                binding.entered.set(None);
            }
        });
    }
    let class = format!("field {}", name.as_deref().unwrap_or_default());
    let input = match &first.widget {
        Widget::Slider { caption, .. } => return slider(binding, label, caption.clone()),
        Widget::Cell => return line(binding, first, Some(label), name),
        Widget::Menu(_) | Widget::Menus(_) => menu(binding, name),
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
    let paste = move |event: web_sys::ClipboardEvent| {
        let cells =
            event.clipboard_data().and_then(|data| data.get_data("text/plain").ok()).unwrap_or_default();
        if let Block::Control(control) = binding.own.get_untracked()
            && let (Widget::Cell, Target::Knob(knob)) = (control.widget, control.target)
            && cells.trim_end().contains(['\t', '\n'])
        {
            event.prevent_default();
            binding.app.edit(Edit::Set(knob, cells));
        }
    };
    let unfold = move |event: web_sys::KeyboardEvent| {
        if event.alt_key()
            && event.key() == "ArrowDown"
            && let Block::Control(control) = binding.own.get_untracked()
            && let Target::Knob(Knob::Input(id)) = control.target
        {
            binding.app.edit(Edit::Unfold(id));
        }
    };
    view! {
        <input
            on:keydown=unfold
            on:paste=paste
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
    let groups = Memo::new(move |_| {
        part(binding.own, |control| match &control.widget {
            Widget::Menu(menu) => vec![(String::new(), menu.clone())],
            Widget::Menus(groups) => groups.clone(),
            _ => Vec::new(),
        })
    });
    let options = move || {
        let chosen = binding.shown.get();
        let option = |(value, label): (String, String)| view! { <option prop:selected=value == chosen value=value.clone()>{label}</option> };
        let group = |(heading, menu): (String, Menu)| {
            let options = menu.into_iter().map(option).collect_view().into_any();
            if heading.is_empty() {
                options
            } else {
                view! { <optgroup label=heading>{options}</optgroup> }.into_any()
            }
        };
        groups.get().into_iter().map(group).collect_view()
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
    let words = move || {
        part(binding.own, |control| {
            if let Widget::Slider { words, .. } = &control.widget { words.clone() } else { String::new() }
        })
    };
    // Only a change of text may overwrite what is being typed.
    let boxed = Memo::new(move |_| binding.entered.get().unwrap_or_else(words));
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
                prop:value=move || binding.entered.get().filter(|text| text.bytes().all(|byte| b"-.0123456789".contains(&byte))).unwrap_or_else(|| part(binding.own, |control| control.value.clone()))
                on:input=drag
                on:change=move |_| is_dragging.set_value(false)
            />
            <input aria-label=format!("{name}, as a number") prop:value=boxed on:change=move |event| binding.enter(&event, Recording::Push) />
            <small>{of_slider(|track, _| track.unit.clone())}</small>
        </div>
    }
    .into_any()
}
