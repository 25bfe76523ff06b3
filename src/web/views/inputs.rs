//! The Inputs view: the grid, templates, and forms for new treatments and risk factors.

use leptos::prelude::*;

use super::changes::Changes;
use super::exports::template_buttons;
use super::grid::Grid;
use super::uploads;
use crate::params::{Family, Name, Row};
use crate::scenario::Addition;
use crate::web::browser::history::Entry;
use crate::web::components::{Form, FormValues, PasteBox, choice, field, options};
use crate::web::state::App;

/// A row in force, and the override that it comes from, if any.
pub type Listed = (Row, Option<usize>);

#[component]
pub fn InputsView() -> impl IntoView {
    let app = App::get();
    // A blank value is NaN, which equals nothing, so rows are not compared.
    let rows = Memo::new_with_compare(move |_| listed(app), |_, _| true);
    view! {
        <h1>"Inputs"</h1>
        <p class="subtitle">
            "Every number that the model reads. Type over a value to change it, or fill in a template and drop it on the page. "
            "A table needs only the rows that you want to change."
        </p>
        <p class="row">{template_buttons(move || rows.get().into_iter().map(|(row, _)| row).collect())}</p>
        <PasteBox on_files=move |files| uploads::add(app, files, None) />
        <Show when=move || app.scenario.read().family() == Family::Impact>{additions(app)}</Show>
        <Changes />
        <Grid rows />
    }
}

/// What a model of the user's own still lacks is listed too, with blank values.
fn listed(app: App) -> Vec<Listed> {
    let (scenario, Some(inputs)) = (app.scenario.get(), app.inputs()) else { return Vec::new() };
    let first = inputs.layers.len() - scenario.overrides.len();
    let missing = scenario.own.iter().flat_map(|own| own.checklist(&inputs)).flat_map(|step| step.missing);
    inputs
        .flatten()
        .into_iter()
        .map(|(row, layer)| (row, layer.checked_sub(first)))
        .chain(missing.map(|row| (row, None)))
        .collect()
}

fn additions(app: App) -> impl IntoView {
    let add = move |name: String, addition: Addition| {
        let Some(inputs) = untrack(|| app.inputs()) else { return };
        app.try_change(Entry::Push, |scenario| {
            addition.rows(&inputs).map(|rows| scenario.add_rows(&name, rows))
        });
    };
    // People type a group's label, and the table knows it by its name.
    let group_named = move |text: String| {
        let is_meant = |name: &&Name| Name::new(&name.label()) == Name::new(&text);
        untrack(|| app.inputs())
            .and_then(|inputs| inputs.catalogue.groups.iter().find(is_meant).map(Name::to_string))
            .unwrap_or(text)
    };
    let add_treatment = move |values: FormValues| {
        let [group, name, start, end, rrr, compliance, patients, case_fatality] =
            ["group", "name", "start", "end", "rrr", "compliance", "patients", "fatality"]
                .map(|name| values.get(name));
        add(
            name.clone(),
            Addition::Treatment {
                group: group_named(group),
                name,
                uptakes: [start, end],
                rrr,
                compliance,
                patients,
                case_fatality,
            },
        );
    };
    let add_factor = move |values: FormValues| {
        let [name, kind, start, end, strength] =
            ["name", "kind", "start", "end", "strength"].map(|name| values.get(name));
        add(
            name.clone(),
            Addition::RiskFactor { name, is_binary: kind == "prevalence", levels: [start, end], strength },
        );
    };
    let groups = move || {
        app.inputs().map(|inputs| {
            inputs
                .catalogue
                .groups
                .iter()
                .map(|name| view! { <option value=name.label()></option> })
                .collect_view()
        })
    };
    view! {
        <details>
            <summary>"Add a treatment or a patient group"</summary>
            <Form action="Add the treatment" on_submit=add_treatment>
                <label class="field name">
                    <span>"Patient group, old or new"</span>
                    <input name="group" list="groups" />
                </label>
                <datalist id="groups">{groups}</datalist>
                {[
                    field("Treatment", "name", ""),
                    field("Start uptake", "start", "0%"),
                    field("End uptake", "end", ""),
                ]}
                {[field("Relative risk reduction", "rrr", ""), field("Compliance", "compliance", "100%")]}
                {[
                    field("Patients, if the group is new", "patients", ""),
                    field("Case fatality, if it is new", "fatality", ""),
                ]}
            </Form>
        </details>
        <details>
            <summary>"Add a risk factor"</summary>
            <Form action="Add the risk factor" on_submit=add_factor>
                {field("Risk factor", "name", "")}
                {choice(
                    "Measured as",
                    "kind",
                    options([
                        ("mean", "A mean, with a beta"),
                        ("prevalence", "A prevalence, with a relative risk"),
                    ]),
                    "mean",
                )}
                {[
                    field("Start level", "start", ""),
                    field("End level", "end", ""),
                    field("Beta or relative risk", "strength", ""),
                ]}
            </Form>
        </details>
    }
}
