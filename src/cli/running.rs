//! The intervals that the flags ask for.

use super::arguments::{Format, RunArguments};
use super::terminal::tell;
use super::threads;
use crate::engine::{Focus, Question, Ranged, Reply, Run, Runner};
use crate::problem::{Diction, Problems};

pub fn intervals(runner: &mut Runner, run: &Run, arguments: &RunArguments) -> Result<Ranged, Problems> {
    Ok(
        if arguments.extremes
            && let Reply::Extremes(ranges) = runner.answer(Question::Extremes(run.focus))?
        {
            Ranged::of_extremes(ranges)
        } else if run.focus.draws > 0 {
            threads::simulate(runner, run, arguments.workers)
        } else {
            Ranged::default()
        },
    )
}

/// Leaves the runner with a part's intervals, and says whether it was the last.
pub fn run_part(runner: &mut Runner, focus: Focus, arguments: &RunArguments) -> Result<bool, Problems> {
    if arguments.ready_made && focus.part == 0 {
        runner.compare_ready_made()?;
    }
    let Reply::Estimate(run, notes) = runner.answer(Question::Estimate(focus))? else {
        unreachable!("an estimate was asked for")
    };
    if focus.part == 0 {
        let diction = if arguments.format == Format::Table { Diction::People } else { Diction::Table };
        notes.iter().for_each(|note| tell(note.line(diction)));
        runner.updates(focus)?.into_iter().for_each(tell);
    }
    let ranged = intervals(runner, &run, arguments)?;
    runner.take_intervals(run.key, ranged.into());
    Ok(focus.part + 1 >= run.parts)
}
