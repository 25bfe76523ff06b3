//! The controls of Project forward.

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::settings::setting;
use crate::import::read_own_layer;
use crate::params::{Name, Parameter, markov_names};
use crate::scenario::typed_rows;
use crate::study::Model;
use crate::web::browser::history::Entry;
use crate::web::components::{Form, FormValues, choice, field, live_field, options, scope_options};
use crate::web::state::App;
use crate::web::workers::{Job, Reply, Request, errand};

pub fn controls() -> AnyView {
    let app = App::get();
    let layout = move || {
        app.study().and_then(|study| {
            if let Model::Project(model) = &study.model { Some(model.layout.clone()) } else { None }
        })
    };
    let years = move || layout().map(|layout| layout.years.to_string()).unwrap_or_default();
    let extents =
        &[("full", "With its interventions"), ("comparison", "The excess only"), ("none", "Leave it out")];
    let cohorts = &[("open", "Open: people enter each year"), ("closed", "Closed cohort")];
    let shape = Memo::new(move |_| Some((scope_options(&app.study()?.inputs.cells), layout()?.first_year)));
    let has_targets =
        move || app.study().is_some_and(|study| study.inputs.series_of(Parameter::TargetMi).next().is_some());
    view! {
        <h2>"Projection"</h2>
        <div class="fields">
            {live_field(
                "Years",
                years,
                move |text| _ = app.try_change(Entry::Push, |scenario| scenario.set("years", &text)),
            )}
            {setting(
                "Population",
                "cohort",
                cohorts,
                |scenario| scenario.settings.cohort.unwrap_or_default(),
            )}
            <Show when=move || {
                layout().is_some_and(|layout| layout.ses.is_some())
            }>
                {setting(
                    "The socioeconomic study",
                    "study",
                    extents,
                    |scenario| scenario.settings.study.unwrap_or_default(),
                )}
            </Show>
        </div>
        <h2>"Your intervention"</h2>
        <p class="subtitle">
            "A shift adds to a level, and a cap limits it. Write shares of people as -5%. Use a name again to add to that intervention."
        </p>
        {move || shape.get().map(|(scopes, year)| intervention(app, scopes, year))}
        <Show when=has_targets>
            <h2>"Calibration"</h2>
            <p class="subtitle">
                "After changing a target or a fixed rate under Inputs, solve the free rates again."
            </p>
            <button on:click=move |_| calibrate(app)>"Calibrate"</button>
        </Show>
    }
    .into_any()
}

fn intervention(
    app: App,
    [sexes, ages, strata]: [Vec<(String, String)>; 3],
    first_year: i32,
) -> impl IntoView {
    let add = move |values: FormValues| {
        let name = Some(values.get("name"))
            .filter(|name| !name.is_empty())
            .unwrap_or_else(|| "My intervention".to_owned());
        let common = [("treatment", name.clone()), ("source", "Entered on the page".to_owned())];
        let lever = ["parameter", "item", "value", "sex", "age", "stratum"]
            .map(|column| (column, values.get(column)));
        let start = [("parameter", Parameter::FromYear.name().to_owned()), ("value", values.get("year"))];
        app.try_change(Entry::Push, |scenario| {
            scenario.add_rows(
                &name,
                typed_rows(&[[&common[..], &lever].concat(), [&common[..], &start].concat()])?,
            );
            Ok(())
        });
    };
    let lever = |item: &&str| {
        let name = Name::new(item);
        (item.to_string(), format!("{} ({})", name.label(), name.unit().unwrap_or("share of people")))
    };
    view! {
        <Form action="Add the intervention" on_submit=add>
            {field("Name", "name", "My intervention")}
            {choice("Risk factor", "item", markov_names::LEVERS.iter().map(lever).collect(), "sbp")}
            <div class="fields tight">
                {choice("Action", "parameter", options([("shift", "Shift by"), ("cap", "Cap at")]), "shift")}
                {field("Amount", "value", -5)} {field("From", "year", first_year)}
            </div>
            <div class="fields tight">
                {[
                    choice("Sex", "sex", sexes, ""),
                    choice("Age", "age", ages, ""),
                    choice("Stratum", "stratum", strata, ""),
                ]}
            </div>
        </Form>
    }
}

fn calibrate(app: App) {
    const NAME: &str = "Calibration";
    let Ok(study) = app.study.get_untracked() else { return };
    spawn_local(async move {
        match errand(Request::Calibrate(Job::of(&study)), &[]).await {
            Ok((Reply::Text(csv), _)) => {
                app.try_change(Entry::Push, |scenario| {
                    scenario.overrides.retain(|layer| layer.name != NAME);
                    scenario.add_rows(NAME, read_own_layer(NAME, &csv)?.rows);
                    Ok(())
                });
            }
            Ok(_) => {}
            Err(problems) => app.refuse("The targets could not be met. Nothing was changed.", &problems),
        }
    });
}
