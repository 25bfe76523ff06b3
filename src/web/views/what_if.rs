//! The controls of What if.

use leptos::prelude::*;

use crate::models::factors::Factor;
use crate::models::what_if::{Plan, WhatIf};
use crate::params::{AgeBand, Name, Period, Scope, Sex};
use crate::problem::Problem;
use crate::report::methods;
use crate::scenario::MOST_COMPARED;
use crate::study::{Model, Study};
use crate::web::browser::history::Entry;
use crate::web::components::{
    Disclosure, Form, FormValues, Slider, Track, field, live_choice, scope_options,
};
use crate::web::state::App;

fn of_model<T: Default + PartialEq + Send + Sync + 'static>(
    app: App,
    read: fn(&Study, &WhatIf) -> T,
) -> Memo<T> {
    Memo::new(move |_| match app.study().as_deref() {
        Some(study @ Study { model: Model::WhatIf(model), .. }) => read(study, model),
        _ => T::default(),
    })
}

/// A plan that is changed is no longer the one that its name stood for.
fn adjust(app: App, entry: Entry, change: impl FnOnce(&mut Plan)) -> bool {
    app.try_change(entry, |scenario| {
        scenario.plan.name.clear();
        change(&mut scenario.plan);
        Ok(())
    })
}

pub fn controls() -> AnyView {
    let app = App::get();
    let plans = of_model(app, |study, _| {
        let has_targets = study.inputs.all_series().any(|(key, _)| key.period == Some(Period::Target));
        let in_table = has_targets.then(|| ("The targets in the table".to_owned(), Plan::default()));
        let ready_made = study.ready_made().into_iter().map(|plan| (plan.name.clone(), plan));
        in_table
            .into_iter()
            .chain(ready_made)
            .chain([("No change".to_owned(), Plan::named(""))])
            .collect::<Vec<_>>()
    });
    let chip = move |(label, plan): (String, Plan)| {
        let plan = StoredValue::new(plan);
        let is_chosen = move || (app.scenario.read().plan == *plan.read_value()).to_string();
        view! {
            <button
                aria-pressed=is_chosen
                on:click=move |_| _ = app.change(|scenario| scenario.plan = plan.get_value())
            >
                {label}
            </button>
        }
    };
    let set_clustering = move |percent: f64, entry| {
        app.try_change(entry, |scenario| scenario.set("clustering", &format!("{percent}%")))
    };
    view! {
        <h2>"Start from"</h2>
        <div class="chips">{move || plans.get().into_iter().map(chip).collect_view()}</div>
        <h2>"For whom"</h2>
        <div class="fields tight">{whom(app)}</div>
        <h2>"Treatments"</h2>
        <Slider
            label="Benchmark for all uptakes"
            name="Benchmark for all uptakes"
            track=Track::PERCENT
            value=Signal::derive(move || app.scenario.read().plan.benchmark.unwrap_or(0.0) * 100.0)
            remark="where indicated; lowers none"
            on_change=move |percent, entry| adjust(
                app,
                entry,
                |plan| plan.benchmark = (percent != 0.0).then_some(percent / 100.0),
            )
        />
        {treatments(app)}
        <Slider
            label="Clustering"
            name="Clustering of uptakes"
            track=Track::PERCENT
            value=Signal::derive(move || app.scenario.read().settings.clustering.unwrap_or(0.0) * 100.0)
            remark="how far the same patients get everything"
            on_change=set_clustering
        />
        {risk_factors(app)}
        {comparison(app)}
    }
    .into_any()
}

/// A key's label, and how to set it.
type ScopeKey = (&'static str, fn(&mut Scope, &str));

fn whom(app: App) -> impl IntoView {
    let choices = of_model(app, |study, _| scope_options(&study.inputs.cells));
    let keys: [ScopeKey; 3] = [
        ("Sex", |scope, text| scope.sex = Sex::parse(text)),
        ("Age", |scope, text| scope.age = AgeBand::parse(text)),
        ("Stratum", |scope, text| scope.stratum = Name::new(text)),
    ];
    let menu = move |(index, (label, set)): (usize, ScopeKey)| {
        let state =
            move || (choices.read()[index].clone(), app.scenario.read().plan.scope.fields()[index].clone());
        live_choice(label, state, move |text| _ = app.change(|scenario| set(&mut scenario.plan.scope, &text)))
    };
    keys.into_iter().enumerate().map(menu).collect_view()
}

fn treatments(app: App) -> impl IntoView {
    let names = of_model(app, |_, model| {
        let groups = model.baseline.care.groups.iter();
        groups
            .map(|group| {
                (
                    group.name.clone(),
                    group.treatments.iter().map(|treatment| treatment.name.clone()).collect::<Vec<_>>(),
                )
            })
            .collect::<Vec<_>>()
    });
    let uptakes = of_model(app, |study, model| {
        [None, model.aims.first()]
            .map(|aims| model.baseline.mean_uptakes(&study.inputs, &study.scenario.plan.scope, aims))
    });
    let slider = move |(index, group): (usize, &Name), (position, treatment): (usize, &Name)| {
        let percent = move |which: usize| {
            uptakes.read()[which]
                .get(index)
                .and_then(|group| group.get(position))
                .map_or(0.0, |uptake| uptake * 100.0)
        };
        let names = (group.clone(), treatment.clone());
        let set = move |percent: f64, entry| {
            adjust(app, entry, |plan| {
                plan.uptakes.retain(|(group, treatment, _)| (group, treatment) != (&names.0, &names.1));
                plan.uptakes.push((names.0.clone(), names.1.clone(), percent / 100.0));
            })
        };
        view! {
            <Slider
                label=treatment.label()
                name=format!("{}, {}", treatment.label(), group.label())
                track=Track::PERCENT
                value=Signal::derive(move || percent(1))
                remark=Signal::derive(move || format!("today {:.1}%", percent(0)))
                on_change=set
            />
        }
    };
    let group = move |(index, (group, treatments)): (usize, (Name, Vec<Name>))| {
        (!treatments.is_empty()).then(|| {
            view! {
                <Disclosure summary=group
                    .label()>
                    {treatments
                        .iter()
                        .enumerate()
                        .map(|treatment| slider((index, &group), treatment))
                        .collect_view()}
                </Disclosure>
            }
        })
    };
    move || names.get().into_iter().enumerate().map(group).collect_view()
}

fn risk_factors(app: App) -> impl IntoView {
    // A mean moves by up to a fifth of its level, and a prevalence by a share of itself.
    let factors = of_model(app, |study, model| {
        let cells = study.inputs.cells.len();
        let track = |factor: &Factor| {
            let level =
                (0..cells).map(|cell| factor.end.at(&study.inputs.values, cell)).sum::<f64>() / cells as f64;
            let step = 10_f64.powf((level.max(0.1) / 100.0).log10().floor());
            let reach = (level / 5.0 / step).ceil().max(10.0) * step;
            match factor.is_binary {
                true => Track { least: -100.0, ..Track::PERCENT },
                false => Track {
                    least: -reach,
                    greatest: reach,
                    step,
                    unit: factor.name.unit().map_or("", |unit| unit.trim_end_matches(" a day")),
                },
            }
        };
        model.baseline.factors.iter().map(|factor| (factor.name.clone(), track(factor))).collect::<Vec<_>>()
    });
    let slider = move |(name, track): (Name, Track)| {
        let (label, name) = (name.label(), StoredValue::new(name));
        let (scale, remark) =
            if track.unit == "%" { (100.0, "relative change") } else { (1.0, "change in the mean") };
        let set = move |shift: f64, entry| {
            adjust(app, entry, |plan| {
                plan.shifts.retain(|(factor, _)| *factor != *name.read_value());
                plan.shifts.extend((shift != 0.0).then(|| (name.get_value(), shift / scale)));
            })
        };
        let value =
            Signal::derive(move || app.scenario.read().plan.shift(&name.read_value()).unwrap_or(0.0) * scale);
        view! { <Slider label=label.clone() name=label track value remark on_change=set /> }
    };
    move || {
        Some(factors.get()).filter(|factors| !factors.is_empty()).map(|factors| {
            view! {
                <h2>"Risk factors"</h2>
                {factors.into_iter().map(slider).collect_view()}
            }
        })
    }
}

fn comparison(app: App) -> impl IntoView {
    let add = move |values: FormValues| {
        app.try_change(Entry::Push, |scenario| {
            let is_free = |name: &String| {
                !name.is_empty()
                    && scenario.compared.iter().all(|plan| Name::new(&plan.name) != Name::new(name))
            };
            let usual = [scenario.plan.name.clone()]
                .into_iter()
                .chain((1..).map(|number| format!("Scenario {number}")))
                .find(is_free);
            scenario.plan.name =
                Some(values.get("name")).filter(|name| !name.is_empty()).or(usual).unwrap_or_default();
            scenario.compared.push(scenario.plan.clone());
            if scenario.compared.len() > MOST_COMPARED {
                return Err(Problem::new(
                    format!("at most {} scenarios can be compared", MOST_COMPARED),
                    "Remove one first.",
                )
                .into());
            }
            Ok(())
        });
    };
    let compared = Memo::new(move |_| app.scenario.read().compared.clone());
    let entry = move |(index, plan): (usize, Plan)| {
        let (name, aims) = (plan.name.clone(), methods::aims(&plan));
        view! {
            <li class="row">
                <span title=aims>{name.clone()}</span>
                <button
                    class="quiet"
                    aria-label=format!("Show {name}")
                    on:click=move |_| _ = app.change(|scenario| scenario.plan = plan.clone())
                >
                    "Show"
                </button>
                <button
                    class="quiet"
                    aria-label=format!("Remove {name}")
                    on:click=move |_| app.withdraw(|scenario| drop(scenario.compared.remove(index)))
                >
                    "Remove"
                </button>
            </li>
        }
    };
    view! {
        <h2>"Compare"</h2>
        <Form action="Add to the comparison" on_submit=add>
            {field("Name for this scenario", "name", "")}
        </Form>
        <ul class="plain">{move || compared.get().into_iter().enumerate().map(entry).collect_view()}</ul>
    }
}
