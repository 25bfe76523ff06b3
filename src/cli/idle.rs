//! A flag or a setting acts, or it is refused. Scripts pass some to many files and models, so where only
//! the data make one of those idle, that is told instead.

use super::arguments::{RunArguments, ScenarioArguments};
use super::terminal::tell;
use crate::engine::{Analysis, Focus, Runner};
use crate::params::{Family, fold};
use crate::problem::{Problem, Problems};

/// Each flag, whether it was given to no effect, and why.
fn refuse(flags: &[(&str, bool, &str)]) -> Result<(), Problems> {
    let mut problems = Problems::default();
    for (flag, _, why) in flags.iter().filter(|(_, is_idle, _)| *is_idle) {
        problems.push(Problem::new(format!("{flag} would change nothing here"), *why));
    }
    problems.or(())
}

pub fn tell_unneeded(flag: &str, why: &str) {
    tell(format!("{flag} changes nothing here: {why}."));
}

pub fn check_settings(
    source: &ScenarioArguments,
    runner: &mut Runner,
    analyses: &[Analysis],
) -> Result<(), Problems> {
    let mut problems = Problems::default();
    for (index, (key, value)) in source.settings.iter().enumerate() {
        let is_replaced = |(later, other): &(String, String)| fold(later) == fold(key) && other != value;
        if source.settings[index + 1..].iter().any(is_replaced) {
            problems.push(Problem::new(format!("{key} is set twice, to different values"), "Keep one."));
        }
        runner.check_setting(key, analyses).unwrap_or_else(|refusal| problems.append(refusal));
    }
    problems.or(())?;
    refuse(&[(
        "--decimal",
        source.decimal.is_some() && source.files.is_empty(),
        "It says how to read a file, and none is given.",
    )])
}

/// For a command that makes no draws, and follows no setting.
pub fn check_plain(source: &ScenarioArguments, runner: &mut Runner) -> Result<(), Problems> {
    refuse(&[("--seed", source.seed.is_some(), "This command makes no draws.")])?;
    check_settings(source, runner, &[])
}

pub fn check_run(
    arguments: &RunArguments,
    source: &ScenarioArguments,
    runner: &mut Runner,
    focus: Focus,
) -> Result<(), Problems> {
    let (analysis, by) = (focus.analysis, arguments.by());
    let (is_projected, has_no_draws) = (analysis.family() == Family::Markov, arguments.draws == 0);
    let is_set = |setting: &str| source.settings.iter().any(|(key, _)| fold(key) == setting);
    refuse(&[
        ("--seed", source.seed.is_some() && has_no_draws, "Add --draws."),
        ("the setting sampler", is_set("sampler") && has_no_draws, "Add --draws."),
        ("--country", source.country.is_some() && !is_projected, "It is for project and decide."),
        ("--by year", by.year && !is_projected, "It is for project and decide."),
        ("--ready-made", arguments.ready_made && analysis != Analysis::WhatIf, "It is for what-if."),
    ])?;
    check_settings(source, runner, &[analysis])?;
    let keys =
        [("sex", by.sex), ("age", by.age), ("stratum", by.stratum)].into_iter().zip(runner.keys(focus)?);
    for ((key, _), _) in keys.filter(|((_, is_wanted), is_known)| *is_wanted && !is_known) {
        tell_unneeded(&format!("--by {key}"), &format!("the model is not divided by {key}"));
    }
    for (key, _) in &source.settings {
        runner.why_unneeded(focus, key)?.into_iter().for_each(|why| tell_unneeded(key, why));
    }
    Ok(())
}
