//! Monte Carlo on a pool of workers. One run is in flight, and a newer one waits for it to stop.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::ops::Range;

use futures::future::join_all;
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::browser::{now, sleep};
use super::state::{App, Progress};
use super::workers::{Crash, Matter, Module, Worker, crashed};
use crate::engine::{Notice, Question, Ranged, Reply, Run, View};
use crate::uncertainty::Summary;

const MOST_WORKERS: usize = 8;
const MOST_CRASHES: usize = 3;
/// A busy worker reads no messages, so batches are kept this short, in milliseconds.
const BATCH_TIME: f64 = 30.0;
/// The page adds each batch to the summary, which must not hold it up.
const MOST_NUMBERS_IN_BATCH: usize = 250_000;
/// With fewer draws than this, a 2.5th percentile means nothing.
const LEAST_DRAWS_SHOWN: usize = 80;
/// Each repaint takes processor time from the workers, so progress and intervals are shown no more often than this.
const PROGRESS_TIME: f64 = 250.0;
const INTERVALS_TIME: f64 = 2000.0;

thread_local! {

    /// `None` while a run has the workers.
    static IDLE: RefCell<Option<Vec<Worker>>> = const { RefCell::new(Some(Vec::new())) };
}

pub fn workers_for(run: &Run) -> usize {
    (window().navigator().hardware_concurrency() as usize).clamp(1, MOST_WORKERS).min(run.most_workers)
}

impl App {
    /// Starts the draws of each new study, once a view shows it.
    pub fn follow_runs(self) {
        Effect::new(move || {
            if self.shown(|screen| matches!(screen.view, View::Analysis(_) | View::SideBySide))
                && self.progress.get() == Progress::Idle
            {
                self.start_draws();
            }
        });
    }

    fn run(self) -> Option<Run> {
        untrack(|| self.shown(|screen| screen.run.clone()))
    }

    /// Ends the run after the batches in hand, and keeps its draws.
    pub fn cancel_draws(self) {
        if matches!(self.progress.get_untracked(), Progress::Running { .. }) {
            self.progress.set(Progress::Stopped);
        }
    }

    pub fn start_draws(self) {
        let Some(run) = self.run() else { return };
        self.forget_run();
        self.progress.set(Progress::Running { done: 0, planned: run.focus.draws });
        let Some(mut workers) = IDLE.take() else { return };
        spawn_local(async move {
            while matches!(self.progress.get_untracked(), Progress::Running { .. }) {
                let number = self.runs.get_value();
                // Lets the estimate be painted first, and a slider come to rest.
                sleep(60).await;
                if let Some(run) =
                    self.run().filter(|_| number == self.runs.get_value() && !self.is_busy.get_untracked())
                {
                    workers = Gathering::new(self, number, run).complete(workers).await;
                }
            }
            IDLE.set(Some(workers));
        });
    }
}

struct Gathering {
    app: App,
    number: u64,
    run: Run,
    subject: Matter,
    next: Cell<usize>,
    summary: RefCell<Summary>,
    crashes: Cell<usize>,
    started_at: f64,
    reported_at: Cell<f64>,
    shown_at: Cell<f64>,
}

impl Gathering {
    fn new(app: App, number: u64, run: Run) -> Self {
        Self {
            app,
            number,
            subject: Matter { ranged: None, ..app.subject() },
            next: 0.into(),
            summary: Summary::new(run.figures, run.focus.draws, run.kept.clone()).into(),
            run,
            crashes: 0.into(),
            started_at: now(),
            reported_at: now().into(),
            shown_at: now().into(),
        }
    }

    fn is_latest(&self) -> bool {
        self.number == self.app.runs.get_value()
    }

    fn is_wanted(&self) -> bool {
        self.is_latest() && matches!(self.app.progress.get_untracked(), Progress::Running { .. })
    }

    async fn complete(self, mut workers: Vec<Worker>) -> Vec<Worker> {
        let mark = |name| drop(window().performance().map(|performance| performance.mark(name)));
        mark("draws started");
        if self.run.is_extremes {
            self.extremes().await;
        } else {
            let tasks: Vec<_> = (0..workers_for(&self.run)).map(|_| self.work(workers.pop())).collect();
            workers = join_all(tasks).await.into_iter().flatten().collect();
            self.show_draws();
        }
        mark("draws ended");
        if self.is_wanted() {
            self.app.progress.set(Progress::Finished);
        }
        workers
    }

    async fn extremes(&self) {
        match self
            .app
            .consult(Module::Analyses, self.subject.clone(), Question::Extremes(self.run.focus), &[])
            .await
        {
            Ok(Reply::Extremes(ranges)) if self.is_wanted() => self.show(Ranged::of_extremes(ranges)),
            Err(problems) if self.is_wanted() => {
                self.app.refuse("The extremes could not be computed.", &problems);
                self.app.cancel_draws();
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
        self.is_wanted() && self.next.get() < self.run.focus.draws
    }

    /// `batches` are those sent and not yet answered.
    async fn feed(
        &self,
        worker: &mut Option<Worker>,
        batches: &mut VecDeque<Range<usize>>,
    ) -> Result<(), Crash> {
        let worker = match worker {
            Some(worker) => worker,
            None => worker.insert(Worker::start(Module::Analyses).await?),
        };
        let question = |draws: &Range<usize>| self.run.question(draws.clone());
        worker.ask(&self.subject, &question(&(0..0)), &[]).await?.map_err(|problems| problems.to_string())?;
        batches.iter().try_for_each(|draws| worker.send(&self.subject, &question(draws)))?;
        let (started, mut made, mut size) = (now(), 0, 2);
        loop {
            // A second batch keeps the worker busy while the page takes in the first.
            while batches.len() < 2 && self.has_more() {
                let draws = self.next.get()..self.run.focus.draws.min(self.next.get() + size);
                self.next.set(draws.end);
                batches.push_back(draws.clone());
                worker.send(&self.subject, &question(&draws))?;
            }
            let Some(draws) = batches.front().cloned() else { return Ok(()) };
            let Ok(Reply::Draws(figures)) = worker.reply().await? else {
                return Err("it gave no draws".to_owned());
            };
            batches.pop_front();
            self.take_in(draws.start, &figures);
            made += draws.len();
            let in_time = (made as f64 * BATCH_TIME / (now() - started).max(1.0)) as usize;
            size = in_time.min(MOST_NUMBERS_IN_BATCH / self.run.figures).max(1);
        }
    }

    fn take_in(&self, first: usize, figures: &[f64]) {
        self.summary.borrow_mut().add(first, figures);
        if self.is_wanted() && now() - self.reported_at.get() > PROGRESS_TIME {
            self.reported_at.set(now());
            self.app
                .progress
                .set(Progress::Running { done: self.summary.borrow().done(), planned: self.run.focus.draws });
            // A verdict takes longer as its draws grow, so each wait is as long as all before it.
            if now() - self.shown_at.get() > INTERVALS_TIME.max(self.shown_at.get() - self.started_at) {
                self.show_draws();
            }
        }
    }

    /// Returns `None` once it is time to give up.
    fn report(&self, crash: &Crash) -> Option<()> {
        self.crashes.set(self.crashes.get() + 1);
        if self.crashes.get() <= MOST_CRASHES {
            self.app.announce(Notice::of(
                "A background worker crashed and was restarted. No draws were lost.",
                vec![crash.clone()],
            ));
            return Some(());
        }
        if self.is_wanted() {
            self.app.refuse("The intervals could not be completed.", &crashed(crash, "Reload the page."));
            self.app.cancel_draws();
        }
        None
    }

    fn show_draws(&self) {
        let mut summary = self.summary.borrow_mut();
        if self.is_latest() && summary.done() >= LEAST_DRAWS_SHOWN.min(self.run.focus.draws).max(1) {
            self.show(Ranged::of_draws(&mut summary));
        }
    }

    fn show(&self, ranged: Ranged) {
        self.app.ranged.set_value(Some((self.run.key, ranged.into())));
        self.app.refresh();
        self.shown_at.set(now());
    }
}
