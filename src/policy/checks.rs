//! What can be wrong with a policy, whatever the model.

use super::part::{Effect, Manner, Part, Timing};
use super::roster::{Policies, Policy};
use crate::params::{Gauge, Inputs, Lever, Name, Parameter, Period, Series, Topic};
use crate::problem::{Problem, Problems};

/// In any factor's unit, more than this is a slip.
const GREATEST_AMOUNT: f64 = 1000.0;
const GREATEST_RISE: f64 = 10.0;

/// The first of a series' values that has a fault, with its row.
fn check_each(inputs: &Inputs, series: &Series, fault: impl Fn(f64) -> Option<Problem>) -> Option<Problem> {
    let mut given = series.iter().filter(|slot| slot.is_given());
    given.find_map(|&slot| fault(inputs.values[slot.index()]).map(|problem| inputs.blame(problem, [slot])))
}

impl Effect {
    fn fault(&self, value: f64) -> Option<Problem> {
        let (lever, as_percentage) = (self.lever.as_str(), format!("For a percentage, write {value}%."));
        let greatest_rise = if self.is_estimate() { 1.0 } else { GREATEST_RISE };
        Some(match (self.manner, self.lever.gauge()) {
            (Manner::Scale, _) if !(-1.0..=greatest_rise).contains(&value) => Problem::new(
                format!("a relative change of {value} in {lever} is more than all of it"),
                as_percentage,
            ),
            (Manner::Scale, _) => return None,
            (_, Gauge::Risk) if value != 0.0 => Problem::new(
                format!("{lever} can only be scaled"),
                "Give a relative change: a relative risk of 0.7 is -30%.",
            ),
            (_, Gauge::Share) if value.abs() > 1.0 => Problem::new(
                format!("{value} is too large a shift or cap for {lever}, and more than all of it"),
                format!("It is a share of people. {as_percentage}"),
            ),
            _ if value.abs() > GREATEST_AMOUNT => Problem::new(
                format!("{value} is too large a shift or cap for {lever}"),
                "Correct the number.",
            ),
            _ => return None,
        })
    }
}

fn level_fault(lever: Lever, from: f64) -> Option<Problem> {
    let (is_known, remedy) = match lever {
        Lever::Smoking => (
            [0.0, 2.0, 3.0].contains(&from),
            "Write 3 for smokers, or 2 to add those who breathe their smoke.",
        ),
        Lever::Diabetes => ([0.0, 2.0].contains(&from), "Write 2 for people with diabetes."),
        _ => (
            from > 3.0 || from.fract() == 0.0,
            "Write a level's number, from 1 to 3, or a value in the factor's own unit.",
        ),
    };
    (!is_known).then(|| Problem::new(format!("level_from cannot be {from} for {}", lever.as_str()), remedy))
}

impl Part {
    pub fn check(&self, inputs: &Inputs, label: &str, problems: &mut Problems) {
        let effects =
            self.effects.iter().map(|effect| check_each(inputs, &effect.amount, |value| effect.fault(value)));
        let levels = self
            .levels_from
            .iter()
            .map(|(lever, from)| check_each(inputs, from, |from| level_fault(*lever, from)));
        effects.chain(levels).flatten().for_each(|problem| problems.push(problem));
        if let Timing::Phased { from, to: Some(to), .. } = self.timing
            && let Some(from) = from.or(inputs.year(Period::Start)).filter(|from| *from > to)
        {
            problems.push(Problem::new(
                format!("“{label}” ends in {to}, before it starts in {from}"),
                "Correct one of its years.",
            ));
        }
    }
}

impl Policies {
    fn rival_within(&self, combination: &Name, member: &Name) -> Option<&Policy> {
        let members =
            || self.appraised().filter(|policy| self.combinations[combination].contains(&policy.name));
        let own = members().find(|policy| policy.name == *member)?;
        members().find(|other| other.is_rival_of(own))
    }

    /// `is_reserved` says which names the results have for themselves.
    pub fn check(&self, inputs: &Inputs, is_reserved: impl Fn(&Name) -> bool, problems: &mut Problems) {
        for policy in &self.all {
            policy.parts.iter().for_each(|part| part.check(inputs, &policy.label(), problems));
        }
        let is_policy = |name: &Name| self.all.iter().any(|policy| policy.name == *name);
        for (key, series) in inputs.all_series().filter(|(key, _)| key.parameter.is_of_a_policy()) {
            let is_combination = key.parameter == Parameter::Includes;
            let problem = if is_reserved(&key.treatment) || (is_combination && is_policy(&key.treatment)) {
                Problem::new(format!("the name {} is taken", key.treatment), "Choose another.")
            } else if key.parameter.topic() == Topic::Combination && !is_policy(&key.other) {
                inputs.catalogue.parts.no_such_policy(&key.other)
            } else if key.parameter == Parameter::InsteadOf && !is_policy(&key.treatment) {
                inputs.catalogue.parts.no_such_policy(&key.treatment)
            } else if is_combination && let Some(rival) = self.rival_within(&key.treatment, &key.other) {
                let cause = format!(
                    "“{}” and “{}” are two ways to run one policy",
                    key.other.as_policy().0,
                    rival.label()
                );
                Problem::new(cause, "Put only one of them in a combination.")
            } else {
                continue;
            };
            problems.push(inputs.blame(problem, series.iter().copied()));
        }
    }
}
