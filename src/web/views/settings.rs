//! Choices of method, and of the draws.

use leptos::prelude::*;

use crate::import::parse_count;
use crate::params::Family;
use crate::problem::Problem;
use crate::scenario::Scenario;
use crate::study::check_draws;
use crate::web::browser::history::Entry;
use crate::web::components::{live_choice, live_field, options};
use crate::web::state::App;
use crate::web::workers::planned_draws;

/// A menu for one of the scenario's settings. Each choice is a value and its label.
pub fn setting<T: serde::Serialize + 'static>(
    label: &str,
    key: &'static str,
    choices: &'static [(&str, &str)],
    current: fn(&Scenario) -> T,
) -> AnyView {
    let app = App::get();
    let chosen =
        move || serde_json::to_string(&current(&app.scenario.read())).unwrap_or_default().replace('"', "");
    live_choice(
        label,
        move || (options(choices.iter().copied()), chosen()),
        move |value| _ = app.try_change(Entry::Push, |scenario| scenario.set(key, &value)),
    )
}

pub fn settings() -> impl IntoView {
    let app = App::get();
    let set_draws = move |text: String| {
        app.try_change(Entry::Push, |scenario| {
            let draws = parse_count(&text).ok().filter(|draws| *draws >= 0.0 && draws.fract() == 0.0);
            let draws = draws.ok_or_else(|| {
                Problem::new(format!("{text} is not a number of draws"), "Write a whole number.")
            })? as usize;
            scenario.draws = Some(draws);
            Ok(check_draws(draws)?)
        });
    };
    let set_seed = move |text: String| {
        app.try_change(Entry::Push, |scenario| {
            scenario.seed = text.parse().map_err(|_| {
                Problem::new(format!("{text} is not a seed"), "Write a whole number, 0 or more.")
            })?;
            Ok(())
        });
    };
    let fresh_seed = move |_| {
        getrandom::u32().into_iter().for_each(|seed| _ = app.change(|scenario| scenario.seed = seed.into()))
    };
    let ranges = move || {
        (
            options([(false, "Monte Carlo intervals"), (true, "Analysis of extremes")]),
            app.scenario.read().extremes.to_string(),
        )
    };
    let polypharmacy =
        &[("ratio", "Ratio, as Bajekal"), ("exact", "Exact, by Shapley value"), ("none", "No adjustment")];
    view! {
        <div class="fields">
            <Show when=move || {
                app.scenario.read().family() == Family::Impact
            }>
                {setting(
                    "Several treatments together",
                    "polypharmacy",
                    polypharmacy,
                    |scenario| scenario.settings.polypharmacy.unwrap_or_default(),
                )}
                {setting(
                    "Several risk factors together",
                    "risk_factors",
                    &[("multiplicative", "Multiplied, which is exact"), ("cumulative", "Cumulative, as Bajekal"), ("additive", "Added, as Ford")],
                    Scenario::combination,
                )}
                {live_choice(
                    "Ranges",
                    ranges,
                    move |value| _ = app.change(|scenario| scenario.extremes = value == "true"),
                )}
            </Show>
            {live_field("Draws", move || planned_draws(&app.scenario.read()).to_string(), set_draws)}
            {live_field("Seed", move || app.scenario.read().seed.to_string(), set_seed)}
            <button on:click=fresh_seed>"New seed"</button>
        </div>
    }
}
