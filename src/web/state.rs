//! The page's state.

use std::sync::Arc;

use leptos::prelude::*;
use web_sys::File;

use super::workers::Matter;
use crate::engine::{Notice, Ranged, Screen};
use crate::problem::Problems;

/// A button on a notice.
pub type Remedy = (&'static str, Arc<dyn Fn() + Send + Sync>);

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

#[derive(Clone, Copy, Default)]
pub struct App {
    pub screen: RwSignal<Option<Arc<Screen>>>,
    /// Whether any edit is still to be shown.
    pub is_busy: RwSignal<bool>,
    /// Whether the figures in view are from before an edit.
    pub is_stale: RwSignal<bool>,
    /// How many pieces of work the user is waiting for.
    pub waits: RwSignal<usize>,
    /// The latest intervals, with the key of their run.
    pub ranged: StoredValue<Option<(u64, Arc<Ranged>)>>,
    pub progress: RwSignal<Progress>,
    /// Counts the runs asked for, so that one can tell when it has been overtaken.
    pub runs: StoredValue<u64>,
    pub notice: RwSignal<Option<(Notice, Vec<Remedy>)>>,
    pub is_unsaved: RwSignal<bool>,
    /// The figure whose working is open.
    pub working: RwSignal<Option<usize>>,
    pub downloads: RwSignal<Vec<File>, LocalStorage>,
    /// Those that the model was made from.
    pub sources: RwSignal<Vec<File>, LocalStorage>,
    pub is_importing: RwSignal<bool>,
    /// Scenario files, the latest last.
    pub undo: RwSignal<Vec<Arc<str>>>,
    /// What has been typed into forms, by the form's and the field's name.
    pub drafts: StoredValue<Vec<(String, String)>>,
    /// Tells charts that their size or colours have changed.
    pub restyled: Trigger,
}

impl App {
    pub fn get() -> Self {
        expect_context()
    }

    /// Some part of the screen, which is tracked.
    pub fn shown<T: Default>(self, part: impl FnOnce(&Screen) -> T) -> T {
        self.screen.get().map(|screen| part(&screen)).unwrap_or_default()
    }

    pub fn subject(self) -> Matter {
        Matter { file: untrack(|| self.shown(|screen| screen.file.clone())), ranged: self.ranged.get_value() }
    }

    pub fn is_running(self) -> bool {
        self.is_busy.get() || matches!(self.progress.get(), Progress::Running { .. })
    }

    pub fn forget_run(self) {
        self.runs.update_value(|runs| *runs += 1);
        self.progress.set(Progress::Idle);
    }

    pub fn announce(self, notice: Notice) {
        self.notice.set(Some((notice, Vec::new())));
    }

    pub fn is_refused(self) -> bool {
        self.notice.read_untracked().as_ref().is_some_and(|(notice, _)| notice.is_error)
    }

    pub fn refuse(self, title: &str, problems: &Problems) {
        self.announce(Notice::refusal(title, problems));
    }
}
