//! Monte Carlo draws on several threads.

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::study::Study;
use crate::uncertainty::Summary;

const MOST_THREADS: usize = 64;
/// Keeps the memory of a batch small, however many figures there are.
const NUMBERS_IN_BATCH: usize = 500_000;

pub fn simulate(study: &Study, draws: usize, threads: Option<NonZeroUsize>) -> Summary {
    let batch = (NUMBERS_IN_BATCH / study.best.len()).clamp(1, 50);
    let threads = threads
        .or(thread::available_parallelism().ok())
        .map_or(1, NonZeroUsize::get)
        .min(MOST_THREADS)
        .min(draws.div_ceil(batch));
    let (next, mut summary) = (&AtomicUsize::new(0), study.summary(draws));
    let (sender, batches) = mpsc::sync_channel(threads);
    let progress =
        |text: String| drop(io::stderr().is_terminal().then(|| write!(io::stderr(), "\r{text:<30}\r")));
    thread::scope(|scope| {
        for sender in vec![sender; threads] {
            scope.spawn(move || {
                let mut simulation = study.simulation();
                let firsts = std::iter::repeat_with(|| next.fetch_add(batch, Ordering::Relaxed))
                    .take_while(|&first| first < draws);
                firsts
                    .map(|first| (first, simulation.run(first..draws.min(first + batch))))
                    .try_for_each(|done| sender.send(done))
            });
        }
        for (first, figures) in batches {
            summary.add(first, &figures);
            progress(format!("{} of {draws} draws", summary.done()));
        }
    });
    progress(String::new());
    summary
}
