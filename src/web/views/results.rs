//! The view of an analysis: its headline, the progress of its draws, and its panels.

use std::sync::Arc;

use leptos::prelude::*;

use super::changes::Changes;
use crate::models::what_if::Plan;
use crate::params::Scope;
use crate::problem::Problems;
use crate::report::format::fixed;
use crate::report::provenance;
use crate::study::Measure::*;
use crate::study::{Figure, Ranges, Results};
use crate::web::components::{Panels, SensitivityOf, live_choice, options};
use crate::web::route::Route;
use crate::web::state::App;
use crate::web::workers::{self, Progress};

#[component]
pub fn ResultsView(#[prop(optional)] controls: Option<fn() -> AnyView>) -> impl IntoView {
    let app = App::get();
    let panels = Memo::new(move |_| app.results.get().map(|results| results.panels()).unwrap_or_default());
    let notes = move || {
        let note = |note: &String| {
            view! {
                <p class="note" class:warning=note.starts_with("Warning")>
                    {note.clone()}
                </p>
            }
        };
        app.study().map(|study| study.notes.iter().map(note).collect_view())
    };
    let fixed_inputs = Memo::new(move |_| app.study().and_then(|study| provenance::fixed_inputs(&study)));
    let is_ready = Memo::new(move |_| app.study.read().is_ok());
    view! {
        <Show
            when=move || is_ready.get()
            fallback=move || move || app.study.get().err().map(|problems| unfinished(app, &problems))
        >
            <h1 class="headline">{move || app.results.get().map(|results| results.headline())}</h1>
            <ProgressLine />
            <div class="analysis" class:with-controls=controls.is_some()>
                {controls
                    .map(|controls| {
                        view! {
                            <section class="controls" aria-label="Controls">
                                {controls()}
                            </section>
                        }
                    })}
                <div class="panels">
                    <p class="subtitle">
                        {move || app.study().map(|study| provenance::basis(&study.scenario, &study.inputs))}
                    </p>
                    <details hidden=move || fixed_inputs.read().is_none()>
                        <summary>"Some inputs are held fixed, so the intervals are too narrow"</summary>
                        <p class="subtitle">{fixed_inputs}</p>
                    </details>
                    <Changes />
                    {notes}
                    <Panels panels />
                    <Sensitivity />
                </div>
            </div>
        </Show>
    }
}

fn unfinished(app: App, problems: &Problems) -> impl IntoView + use<> {
    let is_own = app.scenario.read().own.is_some();
    let clear_plans =
        move |_| app.withdraw(|scenario| (scenario.plan, scenario.compared) = (Plan::default(), Vec::new()));
    view! {
        <h1>"This model cannot answer that question yet"</h1>
        <ul>{problems.messages().into_iter().map(|message| view! { <li>{message}</li> }).collect_view()}</ul>
        <p class="row">
            {is_own
                .then(|| {
                    view! {
                        <button class="primary" on:click=move |_| app.go(Route::Data)>
                            "See what is missing"
                        </button>
                    }
                })}
            {(app.route() == Route::EXPLAIN && !is_own)
                .then(|| {
                    view! {
                        <button class="primary" on:click=move |_| app.go(Route::WHAT_IF)>
                            "Go to What if"
                        </button>
                    }
                })}
            {(app.route() == Route::WHAT_IF)
                .then(|| view! { <button on:click=clear_plans>"Reset the what-if scenarios"</button> })}
        </p>
        <Changes />
    }
}

#[component]
fn ProgressLine() -> impl IntoView {
    let app = App::get();
    let state = Memo::new(move |_| match app.progress.get() {
        Progress::Idle | Progress::Running { .. } => "running",
        Progress::Finished => "finished",
        Progress::Stopped => "stopped",
    });
    let counts = move || {
        if let Progress::Running { done, planned } = app.progress.get() { (done, planned) } else { (0, 1) }
    };
    let ranges = move |results: Arc<Results>| match results.ranges {
        Ranges::None => "No intervals.".to_owned(),
        Ranges::Draws(draws) => format!(
            "Brackets hold 95% intervals from {} draws, seed {}.",
            fixed(draws as f64, 0),
            results.study.scenario.seed
        ),
        Ranges::Extremes => "Brackets hold the lowest and highest extremes.".to_owned(),
    };
    let status = move || match state.get() {
        "running" => Some("Computing intervals…".to_owned()),
        "stopped" => app.results.get().map(|results| format!("Stopped. {}", ranges(results))),
        _ => app.results.get().map(|results| {
            format!("{} Select a bar, or a number in a table, to see its working.", ranges(results))
        }),
    };
    let act = move |_| if state.get() == "running" { workers::cancel(app) } else { workers::run(app) };
    view! {
        <p class="progress row" data-state=state>
            <span role="status">{status}</span>
            <Show when=move || state.get() == "running">
                <progress aria-label="Draws made" max=move || counts().1 value=move || counts().0></progress>
            </Show>
            <Show when=move || state.get() != "finished">
                <button class="quiet" on:click=act>
                    {move || if state.get() == "running" { "Cancel" } else { "Run again" }}
                </button>
            </Show>
        </p>
    }
}

#[component]
fn Sensitivity() -> impl IntoView {
    let app = App::get();
    let figures = Memo::new(move |_| {
        let is_main = |figure: &&Figure| {
            let is_listed = matches!(
                figure.measure,
                Explained
                    | TreatmentDpp
                    | RiskFactorDpp
                    | DppCombined
                    | DppPif
                    | ScenarioDifference
                    | SiiAfter
                    | ChdDeathsPrevented
            ) || (matches!(figure.measure, MiRate | ChdDeathRate)
                && (figure.item.is_blank() || figure.item.folded().starts_with("excess")));
            is_listed
                && figure.scope == Scope::ALL
                && figure.year.is_none()
                && (figure.treatment.is_blank() || figure.measure == ScenarioDifference)
        };
        let mut figures: Vec<_> =
            app.study().iter().flat_map(|study| study.figures().iter().filter(is_main).cloned()).collect();
        figures.sort_by_key(|figure| {
            !(matches!(figure.measure, Explained | DppCombined) || figure.item.folded() == "excess")
        });
        figures
    });
    let chosen = RwSignal::new(String::new());
    let figure = Memo::new(move |_| {
        figures.with(|figures| {
            figures.iter().find(|figure| figure.label() == *chosen.read()).or(figures.first()).cloned()
        })
    });
    let state = move || {
        (
            options(figures.read().iter().map(|figure| (figure.label(), figure.label()))),
            figure.get().map(|figure| figure.label()).unwrap_or_default(),
        )
    };
    view! {
        <section class="panel" id="sensitivity">
            <h2>"Sensitivity"</h2>
            <p class="subtitle">
                "Which inputs a result depends on most. For any other result, open its working."
            </p>
            {live_choice("Result", state, move |label| chosen.set(label))}
            <SensitivityOf figure />
        </section>
    }
}
