//! Monte Carlo on a pool of workers. One run is in flight; a burst of edits becomes one follow-up.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use futures::future::join_all;
use js_sys::Float64Array;
use leptos::prelude::*;
use leptos::task::spawn_local;
use wasm_bindgen::JsCast;

use super::handle::{Crash, Worker, errand};
use super::protocol::{Job, Reply, Request};
use crate::problem::Problem;
use crate::scenario::Scenario;
use crate::study::{Analysis, Results, Study};
use crate::uncertainty::Summary;
use crate::web::browser::{now, sleep};
use crate::web::state::App;

const MOST_WORKERS: usize = 8;
const MOST_CRASHES: usize = 3;
/// A busy worker reads no messages, so batches are kept this short, in milliseconds.
const BATCH_TIME: f64 = 30.0;
/// The page adds each batch to the summary, which must not hold it up.
const MOST_NUMBERS_IN_BATCH: usize = 250_000;
/// With fewer draws than this, a 2.5th percentile means nothing.
const LEAST_DRAWS_SHOWN: usize = 80;
/// Each repaint takes processor time from the workers, so progress and intervals are shown only this often.
const PROGRESS_TIME: f64 = 250.0;
const INTERVALS_TIME: f64 = 1000.0;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Progress {
    #[default]
    Idle,
    Running {
        done: usize,
        planned: usize,
    },
    Finished,
    Stopped,
}

thread_local! {
    /// Counts the runs asked for, so that one can tell when it has been overtaken.
    static LATEST: Cell<u64> = const { Cell::new(0) };
    /// `None` while a run has the workers.
    static IDLE: RefCell<Option<Vec<Worker>>> = const { RefCell::new(Some(Vec::new())) };
}

pub fn planned_draws(scenario: &Scenario) -> usize {
    scenario.draws.unwrap_or(if scenario.family() == Analysis::Project.family() { 1000 } else { 2000 })
}

/// Drops the run of a study that is no longer shown.
pub fn forget(app: App) {
    LATEST.set(LATEST.get() + 1);
    app.progress.set(Progress::Idle);
}

/// Ends the run after the batches in hand, and keeps its draws.
pub fn cancel(app: App) {
    app.progress.set(Progress::Stopped);
}

pub fn run(app: App) {
    forget(app);
    let Ok(study) = app.study.get_untracked() else { return };
    app.progress.set(Progress::Running { done: 0, planned: planned_draws(&study.scenario) });
    let Some(mut workers) = IDLE.take() else { return };
    spawn_local(async move {
        while matches!(app.progress.get_untracked(), Progress::Running { .. }) {
            let number = LATEST.get();
            // Lets the estimate be painted first, and a slider come to rest.
            sleep(60).await;
            if let (Ok(study), true) = (app.study.get_untracked(), number == LATEST.get()) {
                workers = Run::new(app, number, study).complete(workers).await;
            }
        }
        IDLE.set(Some(workers));
    });
}

struct Run {
    app: App,
    number: u64,
    study: Arc<Study>,
    job: Job,
    planned: usize,
    next: Cell<usize>,
    summary: RefCell<Summary>,
    crashes: Cell<usize>,
    reported_at: Cell<f64>,
    shown_at: Cell<f64>,
}

impl Run {
    fn new(app: App, number: u64, study: Arc<Study>) -> Self {
        let planned = planned_draws(&study.scenario);
        let (job, summary) = (Job::of(&study), study.summary(planned).into());
        Self {
            app,
            number,
            study,
            job,
            planned,
            next: 0.into(),
            summary,
            crashes: 0.into(),
            reported_at: now().into(),
            shown_at: now().into(),
        }
    }

    fn is_latest(&self) -> bool {
        self.number == LATEST.get()
    }

    fn is_wanted(&self) -> bool {
        self.is_latest() && matches!(self.app.progress.get_untracked(), Progress::Running { .. })
    }

    async fn complete(self, mut workers: Vec<Worker>) -> Vec<Worker> {
        let mark = |name| drop(window().performance().map(|performance| performance.mark(name)));
        mark("draws started");
        if self.study.scenario.extremes && self.study.analysis != Analysis::Project {
            self.extremes().await;
        } else {
            let count = (window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS);
            workers = join_all((0..count).map(|_| self.work(workers.pop())).collect::<Vec<_>>())
                .await
                .into_iter()
                .flatten()
                .collect();
            self.show();
        }
        mark("draws ended");
        if self.is_wanted() {
            self.app.progress.set(Progress::Finished);
        }
        workers
    }

    async fn extremes(&self) {
        match errand(Request::Extremes(self.job.clone()), &[]).await {
            Ok((Reply::Extremes(ranges), _)) if self.is_wanted() => {
                self.app.results.set(Some(Results::of_extremes(self.study.clone(), ranges).into()))
            }
            Err(problems) if self.is_wanted() => {
                self.app.refuse("The extremes could not be computed.", &problems);
                cancel(self.app);
            }
            _ => {}
        }
    }

    /// Feeds one worker until no draws are left. If it crashes, a new one takes over its batches.
    async fn work(&self, mut worker: Option<Worker>) -> Option<Worker> {
        let mut batches = VecDeque::new();
        while !batches.is_empty() || self.has_more() {
            if let Err(crash) = self.feed(&mut worker, &mut batches).await {
                worker = None;
                self.report(&crash)?;
            }
        }
        worker
    }

    fn has_more(&self) -> bool {
        self.is_wanted() && self.next.get() < self.planned
    }

    /// `batches` are those sent and not yet answered.
    async fn feed(
        &self,
        worker: &mut Option<Worker>,
        batches: &mut VecDeque<Range<usize>>,
    ) -> Result<(), Crash> {
        let worker = match worker {
            Some(worker) => worker,
            None => worker.insert(Worker::start().await?),
        };
        if let (Reply::Refused(problems), _) = worker.ask(&Request::Prepare(self.job.clone()), &[]).await? {
            return Err(problems.to_string());
        }
        batches.iter().try_for_each(|draws| worker.send(&Request::Draws(draws.clone()), &[]))?;
        let (started, mut made, mut size) = (now(), 0, 4);
        loop {
            // A second batch keeps the worker busy while the page takes in the first.
            while batches.len() < 2 && self.has_more() {
                let draws = self.next.get()..self.planned.min(self.next.get() + size);
                self.next.set(draws.end);
                batches.push_back(draws.clone());
                worker.send(&Request::Draws(draws), &[])?;
            }
            let Some(draws) = batches.front().cloned() else { return Ok(()) };
            let (_, figures) = worker.reply().await?;
            batches.pop_front();
            self.take_in(draws.start, &figures.unchecked_into::<Float64Array>().to_vec());
            made += draws.len();
            let in_time = (made as f64 * BATCH_TIME / (now() - started).max(1.0)) as usize;
            size = in_time.min(MOST_NUMBERS_IN_BATCH / self.study.best.len()).max(1);
        }
    }

    fn take_in(&self, first: usize, figures: &[f64]) {
        self.summary.borrow_mut().add(first, figures);
        if self.is_wanted() && now() - self.reported_at.get() > PROGRESS_TIME {
            self.reported_at.set(now());
            self.app
                .progress
                .set(Progress::Running { done: self.summary.borrow().done(), planned: self.planned });
            if now() - self.shown_at.get() > INTERVALS_TIME {
                self.show();
            }
        }
    }

    /// Returns `None` once it is time to give up.
    fn report(&self, crash: &Crash) -> Option<()> {
        self.crashes.set(self.crashes.get() + 1);
        if self.crashes.get() <= MOST_CRASHES {
            self.app.tell(
                "A background worker crashed and was restarted. No draws were lost.",
                vec![crash.clone()],
            );
            return Some(());
        }
        if self.is_wanted() {
            self.app.refuse(
                "The intervals could not be completed.",
                &Problem::new(format!("the workers keep crashing ({crash})"), "Reload the page.").into(),
            );
            cancel(self.app);
        }
        None
    }

    fn show(&self) {
        let mut summary = self.summary.borrow_mut();
        if self.is_latest() && summary.done() >= LEAST_DRAWS_SHOWN.min(self.planned).max(1) {
            self.app.results.set(Some(Results::of_draws(self.study.clone(), &mut summary).into()));
            self.shown_at.set(now());
        }
    }
}
