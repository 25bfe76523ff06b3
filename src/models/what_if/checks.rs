//! Targets that cannot be reached, and results that need a warning.

use super::{WhatIf, column};
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Parameter, implausible_level, within_sentence};
use crate::problem::{Problem, Wording, list};

/// Treatments that lower a risk factor, besides those that a medication overlap names.
const DRUGS: [(&str, &str); 4] = [
    ("statin", "cholesterol"),
    ("gemfibrozil", "cholesterol"),
    ("niacin", "cholesterol"),
    ("antihypertensive", "sbp"),
];

impl WhatIf {
    pub(super) fn check(&mut self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        for plan in 0..self.aims.len() {
            if let Some(problem) =
                (0..inputs.cells.len()).find_map(|cell| self.impossible_aim(inputs, plan, cell))
            {
                diagnostics.problems.push(problem);
            }
        }
        if !diagnostics.problems.is_empty() {
            return;
        }
        let mut row = vec![0.0; self.width()];
        let mut is_moved = vec![false; self.plan_width()];
        for cell in 0..inputs.cells.len() {
            self.cell(&inputs.values, cell, &mut row, &mut ());
            is_moved.iter_mut().zip(&row).for_each(|(is_moved, dpp)| *is_moved |= *dpp != 0.0);
        }
        self.remark_on_limits(inputs, diagnostics);
        if !is_moved[column::COMBINED..].contains(&true) {
            diagnostics.notes.remark(
                "Nothing changes yet: set a benchmark, or a target for an uptake or a risk factor."
                    .to_owned(),
            );
        }
        self.warn_of_double_counting(&is_moved, diagnostics);
    }

    fn remark_on_limits(&mut self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        let (mut scaled, mut overfull) = (0, Vec::new());
        let has_observed = self.baseline.care.groups.iter().any(|group| group.deaths.is_given());
        let has_modelled = self
            .baseline
            .care
            .groups
            .iter()
            .any(|group| !group.deaths.is_given() && !group.treatments.is_empty());
        for (cell, scope) in inputs.cells.iter().enumerate() {
            let limit = self.baseline.limit(&inputs.values, cell, &mut self.net_patients);
            scaled += usize::from(has_modelled && limit.modelled < 1.0);
            overfull.extend((has_observed && limit.overall < 1.0).then_some(scope));
        }
        if scaled > 0 {
            diagnostics.notes.remark(format!(
"Treatments act only on coronary deaths that occurred: in {scaled} of {} cells, the patient groups' deaths were scaled down together to that number.",
inputs.cells.len()
));
        }
        if !overfull.is_empty() {
            diagnostics.notes.warn(Wording::by(|diction| {
                format!(
                    "{} are far above the coronary deaths of {}, so they were scaled down. Check both.",
                    Key::of(Parameter::GroupDeaths).said(diction),
                    list(&overfull)
                )
            }));
        }
    }

    fn impossible_aim(&mut self, inputs: &Inputs, plan: usize, cell: usize) -> Option<Problem> {
        let (baseline, aims, scope) = (&*self.baseline, &self.aims[plan], &inputs.cells[cell]);
        let of_plan = if plan == 0 { String::new() } else { format!(" of \"{}\"", aims.plan.name) };
        for (index, group) in baseline.care.groups.iter().enumerate() {
            for block in baseline.blocks(index, cell) {
                aims.uptakes(baseline, &inputs.values, index, cell, &mut self.targets);
                if !block.refit(
                    &self.targets,
                    aims.applies[cell] && !aims.plan.ignores_targets,
                    &mut self.shares,
                ) {
                    let members = || {
                        block.members.iter().map(|&member| (&group.treatments[member], self.targets[member]))
                    };
                    let targets = list(
                        members()
                            .map(|(treatment, target)| format!("{} {:.1}%", treatment.name, target * 100.0)),
                    );
                    let cause = format!(
                        "the targets{of_plan} in {} ({scope}) are impossible together: {targets}",
                        group.name
                    );
                    let problem = Problem::new(
                        cause,
                        "Treatments that exclude each other cannot add up to more than 100%. Lower one of them.",
                    );
                    let rows = members()
                        .map(|(treatment, _)| treatment.target[cell])
                        .chain(block.rows.iter().copied());
                    return Some(if aims.plan.uptakes.is_empty() {
                        inputs.blame(problem, rows)
                    } else {
                        problem
                    });
                }
            }
        }
        baseline.factors.iter().enumerate().find_map(|(index, factor)| {
            let (today, target) = aims.levels(baseline, &inputs.values, index, cell);
            let range = implausible_level(&factor.name, target)
                .filter(|_| !factor.is_binary && implausible_level(&factor.name, today).is_none());
            let is_possible =
                target >= 0.0 && target.is_finite() && !(factor.is_binary && target > 1.0) && range.is_none();
            let rule = match range {
                Some(range) => format!("A mean must stay within {range}."),
                None if factor.is_binary => "A prevalence must stay between 0% and 100%.".to_owned(),
                None => "A mean cannot go below 0.".to_owned(),
            };
            (!is_possible).then(|| {
                let level =
                    if factor.is_binary { format!("{:.1}%", target * 100.0) } else { format!("{target:.1}") };
                let (name, level) = (within_sentence(&factor.name.label()), level.replace('-', "−"));
                Problem::new(format!("the target{of_plan} would take {name} to {level} for {scope}"), rule)
            })
        })
    }

    fn warn_of_double_counting(&self, is_moved: &[bool], diagnostics: &mut Diagnostics) {
        for (_, factor) in
            self.baseline.factors.iter().enumerate().filter(|(index, _)| is_moved[self.factor_column(*index)])
        {
            for (index, group) in self.baseline.care.groups.iter().enumerate() {
                let overlaps = factor.medication.iter().any(|(other, _)| *other == index);
                for (position, treatment) in group.treatments.iter().enumerate() {
                    if is_moved[self.treatment_column(index, position)]
                        && (overlaps || DRUGS.contains(&(treatment.name.folded(), factor.name.folded())))
                    {
                        let (drug, factor) = (treatment.name.label(), within_sentence(&factor.name.label()));
                        diagnostics.notes.warn(format!("{drug} and {factor} both move. The drug works by lowering it, so part of the benefit may be counted twice."));
                    }
                }
            }
        }
    }
}
