//! What a script asks for, and the checks that all of it acts. Scripts pass some settings to many files and models, so
//! where only the data make one idle, that is told and not refused.

use std::sync::Arc;

use super::runner::Runner;
use crate::params::{Family, Layer, fold};
use crate::places::Country;
use crate::problem::{Problem, Problems};
use crate::scenario::{Own, Preset, Scenario};
use crate::study::{Analysis, By, Focus};

#[derive(Default)]
pub struct Order {
    pub preset: Option<String>,
    pub area: Option<String>,
    pub evidence: Option<String>,
    pub country: Option<String>,
    pub settings: Vec<(String, String)>,
    pub seed: Option<u64>,
}

/// Each flag, whether it was given to no effect, and why.
pub fn refuse_idle(flags: &[(&str, bool, &str)]) -> Result<(), Problems> {
    let mut problems = Problems::default();
    for (flag, _, why) in flags.iter().filter(|(_, is_idle, _)| *is_idle) {
        problems.push(Problem::new(format!("{flag} would change nothing here"), *why));
    }
    problems.or(())
}

pub fn unneeded(flag: &str, why: &str) -> String {
    format!("{flag} changes nothing here: {why}.")
}

impl Order {
    fn own(&self, evidence: &str) -> Result<Scenario, Problems> {
        let country = self.country.as_deref().map(Country::named).transpose()?;
        let name = country.as_ref().map_or("", |country| country.name).to_owned();
        let own = Own {
            country: country.map(|country| country.code.to_owned()),
            ..Own::new(name, Preset::named(evidence)?)
        };
        Ok(Scenario { own: Some(own), ..Scenario::default() })
    }

    /// What the tables are laid over: a preset, some evidence or a stored scenario, in any area.
    fn start(
        &self,
        stored: Vec<Result<Scenario, Problems>>,
        tell: &mut dyn FnMut(String),
    ) -> Result<Scenario, Problems> {
        let presets = self.preset.iter().map(|id| Scenario::from_preset(id));
        let mut scenario = Scenario::default();
        for start in presets.chain(self.evidence.iter().map(|id| self.own(id))).chain(stored) {
            let start = start?;
            if scenario != Scenario::default()
                && scenario != (Scenario { preset: start.preset, ..Scenario::default() })
            {
                return Err(Problem::new(
                    "a link or scenario file brings its own preset",
                    "Give only one of them, and no other preset.",
                )
                .into());
            }
            scenario = start;
        }
        if let Some(area) = &self.area {
            if scenario == Scenario::default() {
                scenario = Scenario::from_preset(Preset::OF_ENGLAND)?;
            }
            if scenario.move_to(area)? {
                tell("The scenario's people and deaths were for another area, and are left out.".to_owned());
            }
        }
        Ok(scenario)
    }

    /// `problems` are those of the files. Everything else that is wrong is refused with them.
    pub fn runner(
        &self,
        (stored, tables): (Vec<Result<Scenario, Problems>>, Vec<Arc<Layer>>),
        mut problems: Problems,
        analysis: Option<Analysis>,
        tell: &mut dyn FnMut(String),
    ) -> Result<Runner, Problems> {
        let mut scenario = match self.start(stored, tell) {
            Ok(scenario) => scenario,
            // Without the model that they were meant for, the tables cannot be checked further.
            Err(refusal) => {
                problems.append(refusal);
                return Err(problems.sorted());
            }
        };
        scenario.overrides.extend(tables);
        scenario.seed = self.seed.unwrap_or(scenario.seed);
        self.settings
            .iter()
            .filter_map(|(key, value)| scenario.set(key, value).err())
            .for_each(|refusal| problems.append(refusal));
        let analysis = analysis.unwrap_or(scenario.first_analysis());
        let runner = Runner::new(scenario);
        runner.check_on(analysis, problems).map(|()| runner)
    }

    pub fn check_settings(&self, runner: &mut Runner, analyses: &[Analysis]) -> Result<(), Problems> {
        let mut problems = Problems::default();
        for (index, (key, value)) in self.settings.iter().enumerate() {
            let is_replaced = |(later, other): &(String, String)| fold(later) == fold(key) && other != value;
            if self.settings[index + 1..].iter().any(is_replaced) {
                problems.push(Problem::new(format!("{key} is set twice, to different values"), "Keep one."));
            }
            runner.check_setting(key, analyses).unwrap_or_else(|refusal| problems.append(refusal));
        }
        problems.or(())
    }

    /// Gives what there is to tell.
    pub fn check_run(&self, runner: &mut Runner, focus: Focus, by: By) -> Result<Vec<String>, Problems> {
        let (is_projected, has_no_draws) = (focus.analysis.family() == Family::Markov, focus.draws == 0);
        let is_set = |setting: &str| self.settings.iter().any(|(key, _)| fold(key) == setting);
        refuse_idle(&[
            ("--seed", self.seed.is_some() && has_no_draws, "Add --draws."),
            ("the setting sampler", is_set("sampler") && has_no_draws, "Add --draws."),
            ("--country", self.country.is_some() && !is_projected, "It is for project and decide."),
            (
                "--country",
                self.country.is_some() && self.evidence.is_none(),
                "It is for a population of your own, with --evidence.",
            ),
            ("--by year", by.year && !is_projected, "It is for project and decide."),
        ])?;
        self.check_settings(runner, &[focus.analysis])?;
        let keys =
            [("sex", by.sex), ("age", by.age), ("stratum", by.stratum)].into_iter().zip(runner.keys(focus)?);
        let idle = keys.filter(|((_, is_wanted), is_known)| *is_wanted && !is_known);
        let mut notes: Vec<_> = idle
            .map(|((key, _), _)| {
                unneeded(&format!("--by {key}"), &format!("the model is not divided by {key}"))
            })
            .collect();
        for (key, _) in &self.settings {
            notes.extend(runner.why_unneeded(focus, key)?.map(|why| unneeded(key, why)));
        }
        Ok(notes)
    }
}
