//! The view "Your data": starting a model of one's own population.

use leptos::prelude::*;

use super::changes::Changes;
use super::checklist::Checklist;
use super::import::ImportFlow;
use crate::params::{AgeBand, Name, Parameter};
use crate::problem::{Problem, Problems};
use crate::scenario::{Own, Preset, Scenario, Shape, typed_rows};
use crate::web::components::{Form, FormValues, choice, field, options};
use crate::web::route::Route;
use crate::web::state::App;

pub const USUAL_AGES: &str = "25-34, 35-44, 45-54, 55-64, 65-74, 75-84, 85+";

#[component]
pub fn DataView() -> impl IntoView {
    let app = App::get();
    let start = move |values: FormValues| _ = open_own(app, by_hand(&values));
    view! {
        <h1>"A model of your own population"</h1>
        <p class="subtitle">
            "Deaths and population for two years give the fall. Each risk factor and treatment that you add explains more of it. "
            "Your files stay on this device, and no other country's counts are carried over."
        </p>
        <Show when=move || app.scenario.read().own.is_some()>
            <Checklist />
            <Changes />
        </Show>
        <ImportFlow />
        <section class="panel">
            <h2>"Or start with an empty model"</h2>
            <p class="subtitle">
                "Choose its cells, and then import, type or upload the numbers. List any strata from least to most deprived."
            </p>
            <Form action="Start my own model" on_submit=start>
                {evidence_fields()}
                {[field("Start year", "start", 2000), field("End year", "end", 2020)]}
                {choice(
                    "Sexes",
                    "sexes",
                    options([("apart", "Men and women"), ("together", "Together")]),
                    "apart",
                )}
                {[field("Age bands", "ages", USUAL_AGES), field("Strata, if any", "strata", "")]}
            </Form>
        </section>
    }
}

pub fn evidence_fields() -> impl IntoView {
    let presets =
        [("england-2000-2007", "England (Bajekal 2012)"), ("us-1980-2000", "United States (Ford 2007)")];
    [
        field("Name of the population", "name", ""),
        choice("Trial effects and relative risks", "evidence", options(presets), presets[0].0),
        choice(
            "Case fatality",
            "fatality",
            options([("own", "I will give my own"), ("borrow", "Borrow that model's")]),
            "own",
        ),
    ]
}

/// An empty model, from a form that has the [`evidence_fields`].
pub fn empty_model(values: &FormValues, shape: Shape) -> Result<Scenario, Problems> {
    let evidence = Preset::named(&values.get("evidence"))?;
    let own = Own {
        name: values.get("name"),
        evidence,
        shape: Some(shape),
        borrows_case_fatality: values.get("fatality") == "borrow",
    };
    Ok(Route::Data.open(Scenario { own: Some(own), ..Scenario::default() }))
}

/// Opens a new model unless something in it is wrong, and says whether it did.
pub fn open_own(app: App, scenario: Result<Scenario, Problems>) -> bool {
    match scenario.and_then(|scenario| scenario.inputs().1.or(scenario)) {
        Ok(scenario) => app.open(scenario),
        Err(problems) => {
            app.refuse("Nothing was changed.", &problems);
            return false;
        }
    }
    window().scroll_to_with_x_and_y(0.0, 0.0);
    true
}

pub fn age_bands(text: &str) -> Result<Vec<AgeBand>, Problem> {
    AgeBand::parse_list(text).map_err(|cause| Problem::new(cause, "Write bands such as 55-64, 65-74, 75+."))
}

fn by_hand(values: &FormValues) -> Result<Scenario, Problems> {
    let strata: Vec<_> =
        values.get("strata").split([',', ';']).map(Name::new).filter(|name| !name.is_blank()).collect();
    let row = |parameter: Parameter, key, of: String, value: String| {
        vec![("parameter", parameter.name().to_owned()), (key, of), ("value", value)]
    };
    let years =
        ["start", "end"].map(|period| row(Parameter::Year, "period", period.to_owned(), values.get(period)));
    let ranks = strata.iter().zip(1..).map(|(stratum, rank): (_, u32)| {
        row(Parameter::StratumRank, "stratum", stratum.to_string(), rank.to_string())
    });
    let rows = typed_rows(&years.into_iter().chain(ranks).collect::<Vec<_>>())?;
    let mut scenario = empty_model(
        values,
        Shape { by_sex: values.get("sexes") == "apart", ages: age_bands(&values.get("ages"))?, strata },
    )?;
    scenario.add_rows("Years and strata", rows);
    Ok(scenario)
}
