//! From the flags to a runner that holds its intervals.

use super::arguments::{Format, RunArguments, ScenarioArguments};
use super::terminal::tell;
use super::{sources, threads};
use crate::engine::{Analysis, Focus, Question, Ranged, Reply, Runner};
use crate::problem::{Diction, Problems};

pub fn runner(source: &ScenarioArguments, analysis: Option<Analysis>) -> Result<Runner, Problems> {
    let (scenario, problems) = sources::read(source);
    let analysis = analysis.unwrap_or(scenario.first_analysis());
    let runner = Runner::new(scenario);
    runner.check_on(analysis, problems).map(|()| runner)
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
    let ranged = if arguments.extremes
        && let Reply::Extremes(ranges) = runner.answer(Question::Extremes(focus))?
    {
        Ranged::of_extremes(ranges)
    } else if focus.draws > 0 {
        threads::simulate(runner, &run, arguments.workers)
    } else {
        Ranged::default()
    };
    runner.take_intervals(run.key, ranged.into());
    Ok(focus.part + 1 >= run.parts)
}
