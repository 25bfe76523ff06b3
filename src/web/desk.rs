//! The worker that makes the edits. One request is in flight, and a burst of edits becomes one follow-up.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::browser::history::{self, Recording};
use super::browser::storage::{self, Saved};
use super::browser::{anchor, journal, offline};
use super::state::App;
use super::waiting::Answered;
use super::workers::{Matter, Module, Worker, ask_once, crashed, welcome};
use crate::engine::{Edit, Notice, Opening, Query, Question, Reply, Screen};

const MOST_UNDONE: usize = 200;
/// The history of large scenarios is shorter, so that it stays within this many bytes.
const MOST_KEPT_FOR_UNDO: usize = 100_000_000;

enum Task {
    Edit(Edit, Recording),
    Undo,
    /// Makes any edits that were unanswered when the page was last left.
    Resume,
    /// Shows the latest intervals.
    Refresh,
}

thread_local! {
    static TASKS: RefCell<VecDeque<Task>> = RefCell::default();
    static IN_FLIGHT: RefCell<Vec<Edit>> = RefCell::default();
    static DESK: RefCell<Option<Worker>> = const { RefCell::new(None) };
}

/// Without the whole engine, which takes far longer to arrive. Those who come back have it already.
async fn first_answer(opening: &Opening) -> Option<Screen> {
    if matches!(opening, Opening::File(_)) || offline::is_installed() {
        return None;
    }
    if let Opening::FirstVisit = opening
        && let Some(screen) = welcome().await
    {
        return Some(screen);
    }
    match ask_once(Module::First, Matter::default(), opening, &[]).await {
        Ok(Reply::Screen(screen)) => Some(*screen),
        _ => None,
    }
}

impl App {
    /// Opens what the address stands for, or else the saved work.
    pub fn start(self) {
        let saved = storage::resume().map(Opening::File);
        let usual =
            saved.clone().map_or((Opening::FirstVisit, Recording::Keep), |saved| (saved, Recording::Replace));
        let (opening, recording) = self.addressed().unwrap_or(usual);
        self.is_busy.set(true);
        TASKS.with_borrow_mut(|tasks| tasks.push_back(Task::Resume));
        spawn_local(async move {
            if let Some(screen) = first_answer(&opening).await {
                self.show(screen, recording, false);
            } else {
                // If one of these cannot be opened, the one before it stands.
                let openings = [Some(Opening::FirstVisit), saved, Some(opening)].into_iter().flatten();
                TASKS.with_borrow_mut(|tasks| {
                    openings
                        .rev()
                        .for_each(|opening| tasks.push_front(Task::Edit(Edit::Open(opening), recording)))
                });
            }
            self.work().await;
        });
        window_event_listener(leptos::ev::popstate, move |_| {
            history::forget_pending();
            let bare = history::is_bare().then_some((Opening::FirstVisit, Recording::Keep));
            if let Some((opening, recording)) = self.addressed().or(bare) {
                self.edit_as(Edit::Open(opening), recording);
            }
        });
    }

    fn addressed(self) -> Option<(Opening, Recording)> {
        history::current()
            .map_err(|problem| {
                self.refuse("It could not be opened. Your work is as it was.", &problem.into())
            })
            .ok()?
    }

    pub fn edit(self, edit: Edit) {
        self.edit_as(edit, Recording::Push);
    }

    /// With [`Recording::Replace`], the edit continues the last one, as a slider's does.
    pub fn edit_as(self, edit: Edit, recording: Recording) {
        let is_merged = TASKS.with_borrow_mut(|tasks| match (tasks.back_mut(), &edit) {
            (Some(Task::Edit(Edit::Set(last, text), _)), Edit::Set(knob, new))
                if last == knob && recording == Recording::Replace =>
            {
                text.clone_from(new);
                true
            }
            _ => false,
        });
        if !is_merged {
            self.queue(Task::Edit(edit, recording));
        }
        self.keep_pending();
    }

    fn keep_pending(self) {
        let mut edits = IN_FLIGHT.with_borrow(Clone::clone);
        let waiting = |task: &Task| if let Task::Edit(edit, _) = task { Some(edit.clone()) } else { None };
        TASKS.with_borrow(|tasks| edits.extend(tasks.iter().filter_map(waiting)));
        self.is_stale.set(!edits.is_empty());
        if let Some(screen) = self.screen.get_untracked() {
            journal::keep(screen.fingerprint, &screen.query, &edits);
        }
    }

    pub fn undo(self) {
        self.queue(Task::Undo);
    }

    pub fn refresh(self) {
        self.queue(Task::Refresh);
    }

    fn queue(self, task: Task) {
        TASKS.with_borrow_mut(|tasks| tasks.push_back(task));
        if !self.is_busy.get_untracked() {
            self.is_busy.set(true);
            spawn_local(self.work());
        }
    }

    async fn work(self) {
        while let Some((query, edits, recording)) = self.next_burst() {
            let is_undoable = recording == Recording::Push
                && !matches!(edits[..], [Edit::Open(Opening::Undone(_)) | Edit::View(_)]);
            let clears_notice = edits.iter().any(|edit| !matches!(edit, Edit::Imported(_)));
            IN_FLIGHT.set(edits.clone());
            self.keep_pending();
            let answer = self.answer(query, edits).await;
            let edits = IN_FLIGHT.take();
            match answer {
                Ok(Reply::Screen(screen)) => {
                    if clears_notice && self.screen.read_untracked().is_some() {
                        self.notice.set(None);
                    }
                    self.show(*screen, recording, is_undoable);
                }
                other => {
                    let is_first = self.screen.read_untracked().is_none();
                    let title = if is_first {
                        "CHD Impact could not finish loading."
                    } else {
                        "Nothing was changed."
                    };
                    let again = move || edits.iter().for_each(|edit| self.edit_as(edit.clone(), recording));
                    let notice = Notice::refusal(title, &other.err().unwrap_or_default());
                    self.notice.set(Some((notice, vec![("Try again", Arc::new(again))])));
                }
            }
        }
        self.keep_pending();
        self.is_busy.set(false);
    }

    /// If it is cancelled, the edits are made without the figures.
    async fn answer(self, mut query: Query, edits: Vec<Edit>) -> Answered {
        loop {
            let question = Question::Show(query.clone().into(), edits.clone());
            match self.wait_for(Box::pin(self.ask(&question))).await {
                Some(answer) => return answer,
                None => query.is_stopped = true,
            }
        }
    }

    /// The edits that can go together, what the page was looking at, and how the history is to record them.
    fn next_burst(self) -> Option<(Query, Vec<Edit>, Recording)> {
        let query = untrack(|| self.shown(|screen| screen.query.clone()));
        if TASKS.with_borrow_mut(|tasks| tasks.pop_front_if(|task| matches!(task, Task::Resume)).is_some())
            && let Some(screen) = self.screen.get_untracked()
            && let Some((query, edits)) = journal::left_for(screen.fingerprint)
        {
            return Some((query, edits, Recording::Push));
        }
        TASKS.with_borrow_mut(|tasks| {
            let (mut edits, recording) = match tasks.pop_front()? {
                Task::Edit(edit, recording) => (vec![edit], recording),
                Task::Refresh | Task::Resume => (Vec::new(), Recording::Keep),
                Task::Undo => {
                    let earlier = self.undo.try_update(Vec::pop).flatten();
                    let undone = earlier.map(|file| Edit::Open(Opening::Undone(file.to_string())));
                    return Some((query, Vec::from_iter(undone), Recording::Push));
                }
            };
            let joins = |task: &mut Task| match task {
                Task::Edit(_, next) => {
                    *next == recording || (*next == Recording::Replace && recording == Recording::Push)
                }
                Task::Refresh => true,
                Task::Undo | Task::Resume => false,
            };
            while let Some(task) = tasks.pop_front_if(joins) {
                if let Task::Edit(edit, _) = task {
                    edits.push(edit);
                }
            }
            Some((query, edits, recording))
        })
    }

    /// A desk that has crashed is replaced, and asked once more.
    async fn ask(self, question: &Question) -> Answered {
        let attempt = async || {
            let mut desk = match DESK.take() {
                Some(desk) => desk,
                None => Worker::start(Module::Analyses).await?,
            };
            let reply = desk.ask(&self.subject(), question, &[]).await?;
            DESK.set(Some(desk));
            Ok(reply)
        };
        match attempt().await {
            Ok(reply) => reply,
            Err(_) => attempt().await.unwrap_or_else(|crash| Err(crashed(&crash, "Reload the page."))),
        }
    }

    fn show(self, screen: Screen, recording: Recording, is_undoable: bool) {
        let before = self.screen.get_untracked();
        let is_changed = before.as_ref().is_none_or(|before| before.file != screen.file);
        if let Some(notice) = &screen.notice {
            self.announce(notice.clone());
        }
        if (is_changed || screen.is_opened) && recording != Recording::Keep {
            history::record(screen.file.clone(), screen.link.clone(), recording);
            self.save(&screen, before.as_deref());
        }
        if let Some(before) = before {
            if is_undoable && is_changed {
                self.remember(before.file.clone());
            }
            if before.run.as_ref().map(|run| run.key) != screen.run.as_ref().map(|run| run.key) {
                self.forget_run();
                self.working.set(None);
            }
            if before.view == screen.view {
                anchor::hold();
            } else {
                window().scroll_to_with_x_and_y(0.0, 0.0);
            }
        }
        self.screen.set(Some(Arc::new(screen)));
    }

    fn save(self, screen: &Screen, before: Option<&Screen>) {
        let continued = before.filter(|_| !screen.is_opened).and_then(|before| before.work);
        // A tab that was left open must not displace newer work just by being looked at.
        let is_only_viewed = before.is_some_and(|before| before.work == screen.work) && !screen.is_opened;
        if is_only_viewed && storage::holds_other_work(&screen.file, [screen.work, None]) {
            return;
        }
        let saved = storage::save(&screen.file, screen.work, continued);
        self.is_unsaved.set(saved == Saved::No && screen.work.is_some());
        if saved == Saved::AfterShelving && screen.notice.is_none() {
            self.announce(Notice::of("Your earlier work is kept, under “Open”.", Vec::new()));
        }
    }

    fn remember(self, file: Arc<str>) {
        let most = MOST_UNDONE.min(MOST_KEPT_FOR_UNDO / file.len().max(1)).max(1);
        self.undo.update(|undo| {
            undo.push(file);
            undo.drain(..undo.len().saturating_sub(most));
        });
    }
}
