//! The draws of the analyses that a brief holds, and that are not in view.

use std::cell::RefCell;
use std::sync::Arc;

use futures::future::try_join_all;

use super::draws::workers_for;
use super::workers::{Matter, Module, Worker, ask_once, crashed};
use crate::engine::{Focus, Question, Ranged, Reply, Run};
use crate::problem::Problems;
use crate::uncertainty::Summary;

const BATCH: usize = 20;

async fn drawn(subject: &Matter, run: &Run) -> Result<Ranged, Problems> {
    let (firsts, summary) = (
        RefCell::new((0..run.focus.draws).step_by(BATCH)),
        RefCell::new(Summary::new(run.figures, run.focus.draws, run.kept.clone())),
    );
    let (next, failed) = (|| firsts.borrow_mut().next(), |crash| crashed(&crash, "Try again."));
    let work = |_| async {
        let mut worker = Worker::start(Module::Analyses).await.map_err(failed)?;
        while let Some(first) = next() {
            let question = run.question(first..run.focus.draws.min(first + BATCH));
            if let Reply::Draws(figures) = worker.ask(subject, &question, &[]).await.map_err(failed)?? {
                summary.borrow_mut().add(first, &figures);
            }
        }
        Ok::<_, Problems>(())
    };
    try_join_all((0..workers_for(run)).map(work)).await?;
    Ok(Ranged::of_draws(&mut summary.into_inner()))
}

/// Each with the key of its run.
pub async fn intervals(subject: &Matter, in_view: Focus) -> Result<Vec<(u64, Arc<Ranged>)>, Problems> {
    let (subject, mut all) = (Matter { ranged: None, ..subject.clone() }, Vec::new());
    if let Reply::Runs(runs) =
        ask_once(Module::Analyses, subject.clone(), Question::Chapters(in_view.analysis), &[]).await?
    {
        for run in runs.iter().filter(|run| run.focus != in_view && run.focus.draws > 0 && !run.is_extremes) {
            all.push((run.key, drawn(&subject, run).await?.into()));
        }
    }
    Ok(all)
}
