//! A flag acts, or it is refused. These are the flags that only the command line has.

use super::arguments::{RunArguments, ScenarioArguments};
use super::terminal::tell;
use crate::engine::{Analysis, Focus, Runner, refuse_idle, unneeded};
use crate::problem::Problems;

pub fn tell_unneeded(flag: &str, why: &str) {
    tell(unneeded(flag, why));
}

fn check_decimal(source: &ScenarioArguments) -> Result<(), Problems> {
    refuse_idle(&[(
        "--decimal",
        source.decimal.is_some() && source.files.is_empty(),
        "It says how to read a file, and none is given.",
    )])
}

pub fn check_settings(
    source: &ScenarioArguments,
    runner: &mut Runner,
    analyses: &[Analysis],
) -> Result<(), Problems> {
    source.order().check_settings(runner, analyses)?;
    check_decimal(source)
}

/// For a command that makes no draws, and follows no setting.
pub fn check_plain(source: &ScenarioArguments, runner: &mut Runner) -> Result<(), Problems> {
    refuse_idle(&[("--seed", source.seed.is_some(), "This command makes no draws.")])?;
    check_settings(source, runner, &[])
}

pub fn check_run(
    arguments: &RunArguments,
    source: &ScenarioArguments,
    runner: &mut Runner,
    focus: Focus,
) -> Result<(), Problems> {
    refuse_idle(&[(
        "--ready-made",
        arguments.ready_made && focus.analysis != Analysis::WhatIf,
        "It is for what-if.",
    )])?;
    check_decimal(source)?;
    source.order().check_run(runner, focus, arguments.by())?.into_iter().for_each(tell);
    Ok(())
}
