//! Work that the user is waiting for, and can cancel.

use std::cell::RefCell;
use std::pin::Pin;

use futures::channel::oneshot;
use futures::future::{Either, select};
use leptos::prelude::*;
use serde::Serialize;
use web_sys::File;

use super::state::App;
use super::workers::{Matter, Module, ask_once};
use crate::engine::Reply;
use crate::problem::{Problem, Problems};

thread_local! {
    /// Dropping one of these ends its work.
    static LIFELINES: RefCell<Vec<oneshot::Sender<()>>> = RefCell::default();
}

pub type Answered = Result<Reply, Problems>;

impl App {
    /// `None` if it is cancelled. That drops it, and with it any worker that it holds.
    pub async fn wait_for(self, work: Pin<Box<dyn Future<Output = Answered> + '_>>) -> Option<Answered> {
        let (lifeline, cut) = oneshot::channel();
        LIFELINES.with_borrow_mut(|all| {
            all.retain(|earlier| !earlier.is_canceled());
            all.push(lifeline);
        });
        self.waits.update(|waits| *waits += 1);
        let outcome = select(work, cut).await;
        self.waits.update(|waits| *waits -= 1);
        if let Either::Left((answer, _)) = outcome { Some(answer) } else { None }
    }

    /// Asks one question of a worker of its own.
    pub async fn consult(
        self,
        module: Module,
        subject: Matter,
        question: impl Serialize,
        files: &[File],
    ) -> Answered {
        let answer = self.wait_for(Box::pin(ask_once(module, subject, question, files))).await;
        answer.unwrap_or_else(|| Err(Problem::new("it was cancelled", "Ask again when you want it.").into()))
    }

    pub fn cancel(self) {
        LIFELINES.take();
        self.cancel_draws();
    }
}

/// The style sheet holds it back, so that quick work never shows it.
pub fn bar(app: App) -> impl IntoView {
    view! {
        <div class="waiting row" role="status" hidden=move || app.waits.get() == 0>
            "Working…"
            <button aria-label="Cancel the work" on:click=move |_| app.cancel()>"Cancel"</button>
            <small>"A large model can take a minute. If the connection has stalled, reload the page: your work is kept."</small>
        </div>
    }
}
