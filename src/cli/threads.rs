//! Monte Carlo draws on several threads, each with a runner of its own.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use super::terminal::show_progress;
use crate::engine::{Question, Ranged, Reply, Run, Runner};
use crate::uncertainty::Summary;

const MOST_THREADS: usize = 64;
/// Keeps the memory of a batch small, however many figures there are.
const NUMBERS_IN_BATCH: usize = 500_000;

pub fn simulate(runner: &Runner, run: &Run, threads: Option<NonZeroUsize>) -> Ranged {
    let (draws, batch) = (run.focus.draws, (NUMBERS_IN_BATCH / run.figures).clamp(1, 50));
    let threads = threads.or(thread::available_parallelism().ok()).map_or(1, NonZeroUsize::get);
    let threads = threads.min(MOST_THREADS).min(run.most_workers).min(draws.div_ceil(batch));
    let (next, mut summary) = (&AtomicUsize::new(0), Summary::new(run.figures, draws, run.kept.clone()));
    let (sender, batches) = mpsc::sync_channel(threads);
    thread::scope(|scope| {
        for sender in vec![sender; threads] {
            let mut runner = runner.fork();
            scope.spawn(move || {
                while let Some(first) =
                    Some(next.fetch_add(batch, Ordering::Relaxed)).filter(|first| *first < draws)
                    && let Ok(Reply::Draws(figures)) =
                        runner.answer(Question::Draws(run.focus, first..draws.min(first + batch)))
                    && sender.send((first, figures)).is_ok()
                {}
            });
        }
        for (first, figures) in batches {
            summary.add(first, &figures);
            show_progress(&format!("{} of {draws} draws", summary.done()));
        }
    });
    show_progress("");
    Ranged::of_draws(&mut summary)
}
