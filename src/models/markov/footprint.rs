//! What a policy comes to at the best estimates: whom it covers, how far it moves each lever, and whether that could be.

use super::exposure::History;
use super::kernel::Kernel;
use super::pull::{Pull, Site};
use super::stack::{Moment, Stack, cover};
use crate::models::Diagnostics;
use crate::params::{Gauge, Inputs, Lever, Scope, implausible_level, within_sentence};
use crate::policy::{Manner, Part, Policy, Timing};
use crate::problem::{Problem, Wording};

pub struct LeverMove {
    pub lever: Lever,
    pub before: f64,
    pub after: f64,
}

fn implausible(what: &str, lever: Lever, level: f64, whom: impl Fn() -> String) -> Result<(), Problem> {
    let Some(range) = implausible_level(&lever.name(), level) else { return Ok(()) };
    let cause = Wording::by(|diction| {
        let lever = lever.name().said(diction);
        format!(
            "{what} would take {lever} to {level:.0} for {}, outside the plausible range of {range}",
            whom()
        )
    });
    Err(Problem::new(cause, "Check the size of the change, and its unit."))
}

impl Kernel {
    fn share_with(&self, cell: usize, history: History) -> f64 {
        let healthy = self.cells[cell].healthy_share();
        if history == History::Healthy { healthy } else { 1.0 - healthy }
    }

    /// The mean over everyone in the first year.
    fn mean(&self, of: impl Fn(usize, History) -> f64) -> f64 {
        let of_cell = |(cell, share): (usize, &f64)| {
            History::BOTH
                .into_iter()
                .map(|history| share * self.share_with(cell, history) * of(cell, history))
                .sum::<f64>()
        };
        self.layout.shares.iter().enumerate().map(of_cell).sum()
    }

    /// The share of everyone who is on a part.
    pub fn share_covered(&self, part: &Part, values: &[f64]) -> f64 {
        self.mean(|cell, history| {
            cover(part, values, cell, history) * self.share_chosen(part, values, cell, history)
        })
    }

    /// Each risk factor that a policy moves, with its mean over everyone before, and at the policy's full effect.
    pub fn moves(&self, values: &[f64], policy: &Policy) -> Vec<LeverMove> {
        let stack = Stack::alone(policy).without_trends();
        let exposed: Vec<_> =
            (0..self.cells.len()).map(|cell| stack.exposed(self, values, cell, Moment::Full)).collect();
        let of_lever = |&lever: &Lever| LeverMove {
            lever,
            before: self.mean(|cell, _| Site::of(lever).level(&self.fitted[cell].exposure)),
            after: self.mean(|cell, history| Site::of(lever).level(exposed[cell].of(history))),
        };
        let levers =
            Lever::ALL.iter().filter(|lever| lever.gauge() != Gauge::Risk && policy.acts_on(**lever));
        levers.map(of_lever).filter(|moved| (moved.after - moved.before).abs() > 1e-12).collect()
    }

    /// Refuses a stack that takes a mean level where no population's is. `what` names it in a sentence.
    pub(super) fn check_levels(&self, inputs: &Inputs, stack: Stack, what: &str) -> Result<(), Problem> {
        for (cell, scope) in inputs.cells.iter().enumerate() {
            let exposed = stack.exposed(self, &inputs.values, cell, Moment::Full);
            for &lever in Lever::ALL {
                for history in History::BOTH {
                    implausible(what, lever, Site::of(lever).level(exposed.of(history)), || {
                        scope.to_string()
                    })?;
                }
            }
            stack
                .parts()
                .try_for_each(|part| self.check_treated(part, &inputs.values, (cell, scope), what))?;
        }
        Ok(())
    }

    /// A great change for a few people hardly moves the mean, so it is tried on those with most room for it.
    fn check_treated(
        &self,
        part: &Part,
        values: &[f64],
        (cell, scope): (usize, &Scope),
        what: &str,
    ) -> Result<(), Problem> {
        let onset = self.onset(part, values, Moment::Full).filter(|_| part.cover(values, cell) > 0.0);
        for (effects, onset) in
            part.effects.chunk_by(|a, b| a.lever == b.lever).zip(onset.into_iter().cycle())
        {
            let pull = Pull::new(effects, values, cell, part.strength(values), onset);
            if let Site::Mean(factor) = pull.site {
                let [lowest, _, highest] = self.cells[cell].profile.means[factor];
                let from = if pull.change(highest) < 0.0 { highest } else { lowest };
                implausible(what, effects[0].lever, from + pull.change(from), || {
                    format!("those on it among {scope}")
                })?;
            }
        }
        Ok(())
    }

    /// Refuses a policy that could not be, and says where one does less than its user may think.
    pub(super) fn check_policy(&self, inputs: &Inputs, policy: &Policy, diagnostics: &mut Diagnostics) {
        let (values, label) = (&inputs.values, format!("“{}”", policy.label()));
        if let Err(problem) = self.check_levels(inputs, Stack::alone(policy), &label) {
            return diagnostics.problems.push(problem);
        }
        if let Some(why) = policy.why_off(inputs).filter(|_| !policy.is_service()) {
            diagnostics.notes.warn(format!("{label} is usually off here. {why}."));
        }
        for part in policy.parts.iter().filter(|part| part.dose(values) > 0.0) {
            let subject =
                if policy.parts.len() > 1 { format!("part {} of {label}", part.name) } else { label.clone() };
            let ((first, last), lead) = (self.span(part), self.layout.lead);
            if last < lead {
                diagnostics.notes.warn(format!(
                    "{subject} ends before policies start in {}, so it gains and costs nothing here.",
                    self.layout.first_year
                ));
            }
            if first >= lead + self.layout.years {
                diagnostics.notes.warn(format!(
                    "{subject} starts in {}, after the last year that is counted, so it gains and costs nothing here. Lengthen the horizon to judge it.",
                    self.layout.base_year() + first as i32
                ));
            }
            if let Timing::Phased { from: Some(from), .. } = part.timing
                && from < self.layout.first_year
                && from > Part::EARLIEST
            {
                let (first, what) =
                    (self.layout.first_year, if lead > 0 { "the start year" } else { "the model does" });
                diagnostics.notes.remark(format!(
                    "{subject} cannot start in {from}, before {what}, so it starts in {first}."
                ));
            }
            if self.share_covered(part, values) == 0.0 {
                diagnostics.notes.warn(format!("{subject} covers nobody, and so changes nothing."));
            }
            let points = part.effects.iter().filter(|effect| {
                part.levels_from.is_empty()
                    && effect.manner == Manner::Add
                    && effect.lever.gauge() == Gauge::Share
            });
            for effect in points {
                let is_emptied = |cell: &usize| {
                    let level = Site::of(effect.lever).level(&self.fitted[*cell].exposure);
                    part.is_reached[*cell]
                        && level > 0.0
                        && level + part.strength(values) * effect.amount.at(values, *cell) <= 0.0
                };
                if let emptied @ 1.. = (0..self.cells.len()).filter(is_emptied).count() {
                    diagnostics.notes.warn(format!(
                        "{subject} takes {} to zero in {emptied} of {} groups: a shift is in percentage points. For a share of today's level, use a relative change.",
                        within_sentence(&effect.lever.label()),
                        self.cells.len()
                    ));
                }
            }
        }
    }

    pub(super) fn check_trends(&self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        let Some(trends) = &self.risk_trends else { return };
        trends.check(inputs, "", &mut diagnostics.problems);
        if let Err(problem) = self.check_levels(inputs, Stack::BASELINE, "its trend") {
            diagnostics.problems.push(problem);
        }
        if self.pace(&inputs.values).is_some() {
            diagnostics.notes.warn(
                "a trend in death rates already holds what risk factors have been doing, so a trend in one of them may count that twice.",
            );
        }
    }
}
