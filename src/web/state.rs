//! The page's state, and the only ways to change it. A change that is refused changes nothing.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

use super::browser::history::{self, Entry};
use super::browser::storage;
use super::route::{Outcome, Route, any_study, default_scenario, study};
use super::workers::{self, Progress};
use crate::params::{Family, Inputs};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::{Analysis, Figure, Results, Study};

const MOST_UNDONE: usize = 200;

/// A button on a notice.
pub type Remedy = (&'static str, Arc<dyn Fn() + Send + Sync>);

#[derive(Clone, Default)]
pub struct Notice {
    pub is_error: bool,
    pub title: String,
    pub lines: Vec<String>,
    pub remedies: Vec<Remedy>,
}

#[derive(Clone, Copy)]
pub struct App {
    pub scenario: RwSignal<Arc<Scenario>>,
    pub study: RwSignal<Outcome>,
    /// Always of the current study, so that a stale interval is never shown.
    pub results: RwSignal<Option<Arc<Results>>>,
    pub progress: RwSignal<Progress>,
    pub notice: RwSignal<Option<Notice>>,
    pub is_saved: RwSignal<bool>,
    /// The figure whose working is open.
    pub working: RwSignal<Option<Figure>>,
    /// The files that are being imported.
    pub downloads: RwSignal<Vec<File>, LocalStorage>,
    pub undo: RwSignal<Vec<Arc<Scenario>>>,
    /// Tells controls to show the scenario's values again after a refusal.
    pub refused: Trigger,
    /// Tells charts that their size or colours have changed.
    pub restyled: Trigger,
    /// The scenario of the other family of models, while a view does not need it.
    parked: StoredValue<Option<Arc<Scenario>>>,
}

impl App {
    pub fn start() -> Self {
        let app = Self {
            scenario: RwSignal::default(),
            study: RwSignal::new(Err(Problems::default())),
            results: RwSignal::default(),
            progress: RwSignal::default(),
            notice: RwSignal::default(),
            is_saved: RwSignal::new(true),
            working: RwSignal::default(),
            downloads: RwSignal::new_local(Vec::new()),
            undo: RwSignal::default(),
            refused: Trigger::new(),
            restyled: Trigger::new(),
            parked: StoredValue::new(None),
        };
        provide_context(app);
        if !app.follow_address() {
            let resumed = storage::resume(storage::last_family());
            let entry = if resumed.is_some() { Entry::Replace } else { Entry::Keep };
            app.show_any(resumed.unwrap_or_else(|| default_scenario(Family::Impact)), entry);
        }
        window_event_listener(leptos::ev::popstate, move |_| {
            if !app.follow_address() && history::is_bare() {
                app.open_at(default_scenario(Family::Impact), Entry::Keep);
            }
        });
        app
    }

    pub fn get() -> Self {
        expect_context()
    }

    /// Opens the scenario that the address bar stands for, and says whether there was one.
    fn follow_address(self) -> bool {
        match history::current() {
            Some((Ok(scenario), true)) => self.show_any(scenario, Entry::Keep),
            Some((Ok(scenario), false)) => self.open_at(scenario, Entry::Replace),
            Some((Err(problems), _)) => {
                self.refuse("The link could not be opened. Your work is as it was.", &problems);
                return false;
            }
            None => return false,
        }
        true
    }

    pub fn current(self) -> Scenario {
        Scenario::clone(&self.scenario.get_untracked())
    }

    pub fn route(self) -> Route {
        Route::of(&self.scenario.read())
    }

    pub fn study(self) -> Option<Arc<Study>> {
        self.study.get().ok()
    }

    /// The inputs, even of a model that is not yet complete.
    pub fn inputs(self) -> Option<Arc<Inputs>> {
        self.study()
            .map(|study| study.inputs.clone())
            .or_else(|| self.scenario.read().inputs().0.map(Arc::new))
    }

    pub fn tell(self, title: impl ToString, lines: Vec<String>) {
        self.notice.set(Some(Notice { title: title.to_string(), lines, ..Notice::default() }));
    }

    pub fn refuse(self, title: &str, problems: &Problems) {
        self.notice.set(Some(Notice {
            is_error: true,
            title: title.to_owned(),
            lines: problems.messages(),
            remedies: Vec::new(),
        }));
        self.refused.notify();
    }

    fn show_any(self, scenario: Scenario, entry: Entry) {
        let outcome = any_study(&scenario);
        self.show(scenario, outcome, entry);
    }

    fn show(self, scenario: Scenario, outcome: Outcome, entry: Entry) {
        let (before, scenario) = (self.scenario.get_untracked(), Arc::new(scenario));
        if before.family() != scenario.family() && *before != Scenario::default() {
            self.parked.set_value(Some(before));
        }
        let file = scenario.to_file();
        history::record(&file, entry);
        self.is_saved.set(storage::save(&scenario, &file));
        let is_same = self
            .study
            .with_untracked(|shown| matches!((shown, &outcome), (Ok(a), Ok(b)) if Arc::ptr_eq(a, b)));
        let is_analysis = matches!(Route::of(&scenario), Route::Analysis(_));
        self.scenario.set(scenario);
        if !is_same {
            self.working.set(None);
            self.results.set(outcome.clone().ok().map(|study| Arc::new(Results::new(study))));
            self.study.set(outcome);
            workers::forget(self);
        }
        if is_analysis && self.progress.get_untracked() == Progress::Idle {
            workers::run(self);
        }
    }

    pub fn go(self, route: Route) {
        let current = self.current();
        let scenario = match route.family().filter(|family| *family != current.family()) {
            None => current.clone(),
            Some(family) => {
                let parked = self
                    .parked
                    .get_value()
                    .filter(|parked| parked.family() == family)
                    .map(|parked| Scenario::clone(&parked));
                parked.or_else(|| storage::resume(family)).unwrap_or_else(|| default_scenario(family))
            }
        };
        let scenario = route.open(scenario);
        let is_unchanged = scenario == Scenario { view: scenario.view.clone(), ..current };
        let suits = |study: &Arc<Study>| {
            is_unchanged && !matches!(route, Route::Analysis(analysis) if analysis != study.analysis)
        };
        let outcome = self.study.get_untracked().ok().filter(suits).map_or_else(|| any_study(&scenario), Ok);
        self.notice.set(None);
        self.show(scenario, outcome, Entry::Push);
        window().scroll_to_with_x_and_y(0.0, 0.0);
    }

    /// Opens another scenario. Any work that it displaces is kept.
    pub fn open(self, scenario: Scenario) {
        self.open_at(scenario, Entry::Push);
    }

    fn open_at(self, mut scenario: Scenario, entry: Entry) {
        self.notice.set(None);
        self.remember();
        if storage::shelve_before(&scenario) == storage::Shelved::Work {
            self.tell("Your earlier work is kept, under “Open”.", Vec::new());
        }
        let mut outcome = any_study(&scenario);
        if outcome.is_err() && scenario.own.is_none() && Route::of(&scenario) == Route::EXPLAIN {
            let what_if = Route::WHAT_IF.open(scenario.clone());
            if let Ok(study) = study(&what_if, Analysis::WhatIf) {
                (scenario, outcome) = (what_if, Ok(study));
            }
        }
        self.show(scenario, outcome, entry);
    }

    fn remember(self) {
        let current = self.scenario.get_untracked();
        self.undo.update(|undo| {
            undo.extend(Some(current).filter(|current| **current != Scenario::default()));
            undo.drain(..undo.len().saturating_sub(MOST_UNDONE));
        });
    }

    pub fn undo(self) {
        if let Some(earlier) = self.undo.try_update(Vec::pop).flatten() {
            let view = self.scenario.with_untracked(|current| {
                if current.preset == earlier.preset { current.view.clone() } else { earlier.view.clone() }
            });
            self.notice.set(None);
            self.show_any(Scenario { view, ..Scenario::clone(&earlier) }, Entry::Push);
        }
    }

    /// Makes a change if the model accepts it, and says whether it did.
    pub fn change(self, change: impl FnOnce(&mut Scenario)) -> bool {
        self.try_change(Entry::Push, |scenario| {
            change(scenario);
            Ok(())
        })
    }

    /// With [`Entry::Replace`], the change continues the last one, as a slider's does.
    pub fn try_change(
        self,
        entry: Entry,
        change: impl FnOnce(&mut Scenario) -> Result<(), Problems>,
    ) -> bool {
        let mut next = self.current();
        let checked = change(&mut next).and_then(|()| self.check(&next));
        let Ok(outcome) = checked.map_err(|problems| self.refuse("Nothing was changed.", &problems)) else {
            return false;
        };
        self.notice.set(None);
        if entry == Entry::Push {
            self.remember();
        }
        self.show(next, outcome, entry);
        true
    }

    /// A model that is still being filled in may lack data, but may hold nothing wrong.
    fn check(self, next: &Scenario) -> Result<Outcome, Problems> {
        let shown = self.study.get_untracked().ok();
        let outcome = shown.as_ref().map_or_else(|| any_study(next), |shown| study(next, shown.analysis));
        match outcome {
            Err(problems) => {
                let is_unfinished =
                    shown.is_none_or(|shown| next.own.is_some() && shown.analysis == Analysis::Explain);
                let only_lacks =
                    !problems.iter().any(|problem| problem.has_line()) && next.inputs().1.is_empty();
                if is_unfinished && only_lacks { Ok(Err(problems)) } else { Err(problems) }
            }
            outcome => Ok(outcome),
        }
    }

    /// Takes something back. That is never refused, so that any state can be left.
    pub fn withdraw(self, change: impl FnOnce(&mut Scenario)) {
        let mut next = self.current();
        change(&mut next);
        self.remember();
        self.notice.set(None);
        self.show_any(next, Entry::Push);
    }
}
