//! A plan resolved against a model: the uptake and the level that it aims at in each cell.

use super::{Baseline, Plan};
use crate::models::Diagnostics;
use crate::models::care::Treatment;
use crate::params::{Inputs, Parameter, Period, Scope, Series, strata};
use crate::problem::{Problem, suggest};

/// Moves a treatment's mean uptake without flattening the differences between cells.
#[derive(Clone, Copy)]
enum Move {
    /// Each cell closes this share of its gap to 100%.
    Raise(f64),
    /// Each cell keeps this share of its uptake.
    Lower(f64),
}

#[derive(Clone)]
pub struct Aims {
    pub plan: Plan,
    pub applies: Vec<bool>,
    /// By group and treatment.
    moves: Vec<Vec<Option<Move>>>,
    /// Each with whether it is a share of the level.
    shifts: Vec<Option<(f64, bool)>>,
    /// For levelling up: the cell of the same sex and age in the least deprived stratum.
    pub references: Vec<Option<usize>>,
}

impl Aims {
    pub(super) fn new(
        inputs: &Inputs,
        baseline: &Baseline,
        plan: &Plan,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let least_deprived =
            strata::ordered(inputs).map(|strata| strata[0].clone()).filter(|_| plan.level_up);
        for problem in faults(inputs, baseline, plan, least_deprived.is_some()) {
            diagnostics.problems.push(problem.in_file(&plan.name));
        }
        let groups = &baseline.care.groups;
        let reference =
            |cell: &Scope| inputs.cells.position(&Scope { stratum: least_deprived.clone()?, ..cell.clone() });
        let means = if plan.uptakes.is_empty() {
            Vec::new()
        } else {
            mean_uptakes(baseline, inputs, &plan.scope, None)
        };
        let moves = groups.iter().enumerate().map(|(g, group)| {
            let of_treatment = |(t, treatment): (usize, &Treatment)| {
                let (target, today) = (plan.uptake(&group.name, &treatment.name)?, means[g][t]);
                Some(if target < today {
                    Move::Lower(target / today)
                } else {
                    Move::Raise(if today < 1.0 { (target - today) / (1.0 - today) } else { 0.0 })
                })
            };
            group.treatments.iter().enumerate().map(of_treatment).collect()
        });
        Self {
            plan: plan.clone(),
            applies: inputs.cells.iter().map(|cell| plan.scope.covers(cell)).collect(),
            moves: moves.collect(),
            shifts: baseline
                .factors
                .iter()
                .map(|factor| {
                    Some((
                        plan.shift(&factor.name)?,
                        factor.is_binary && !plan.in_points.contains(&factor.name),
                    ))
                })
                .collect(),
            references: inputs.cells.iter().map(reference).collect(),
        }
    }

    /// The uptakes aimed at for a group's treatments.
    pub fn uptakes(
        &self,
        baseline: &Baseline,
        values: &[f64],
        group: usize,
        cell: usize,
        targets: &mut [f64],
    ) {
        let treatments = &baseline.care.groups[group].treatments;
        let uses_targets = self.applies[cell] && !self.plan.ignores_targets;
        for (treatment, target) in treatments.iter().zip(targets.iter_mut()) {
            *target = treatment.uptake(uses_targets).at(values, cell);
        }
        if !self.applies[cell] {
            return;
        }
        let mut raise = |set: &[usize]| {
            let members = || set.iter().map(|&member| (member, &treatments[member]));
            if let Some(reference) = self.references[cell] {
                // Settled at the best estimates: the better of two noisy draws would always gain.
                let benefit = |uptake: &Series, treatment: &Treatment, cell| {
                    uptake.at(&baseline.best, cell) * treatment.effect(&baseline.best, cell)
                };
                let theirs: f64 =
                    members().map(|(_, treatment)| benefit(&treatment.end, treatment, reference)).sum();
                let aimed: f64 = members()
                    .map(|(_, treatment)| benefit(treatment.uptake(uses_targets), treatment, cell))
                    .sum();
                if theirs > aimed {
                    members().for_each(|(member, treatment)| {
                        targets[member] = treatment.end.at(values, reference)
                    });
                }
            }
            if let Some(benchmark) = self.plan.benchmark {
                raise_to_benchmark(
                    benchmark,
                    members().map(|(member, treatment)| (member, treatment.indicated_share.at(values, cell))),
                    targets,
                );
            }
        };
        let rivals = || baseline.blocks(group, cell).iter().flat_map(|block| &block.rivals);
        rivals().for_each(|set| raise(set));
        (0..treatments.len())
            .filter(|member| !rivals().any(|set| set.contains(member)))
            .for_each(|member| raise(&[member]));
        for ((treatment, target), step) in treatments.iter().zip(targets).zip(&self.moves[group]) {
            let today = treatment.end.at(values, cell);
            match step {
                Some(Move::Raise(share)) => *target = today + share * (1.0 - today),
                Some(Move::Lower(share)) => *target = today * share,
                None => {}
            }
        }
    }

    /// A risk factor's mean over the people whom the plan applies to: today, and as aimed at.
    pub fn mean_levels(&self, baseline: &Baseline, inputs: &Inputs, index: usize) -> [f64; 2] {
        let population = inputs.in_period(Parameter::Population, Period::End).or_one();
        let (mut sums, mut people) = ([0.0; 2], 0.0);
        for cell in (0..inputs.cells.len()).filter(|&cell| self.applies[cell]) {
            let ((today, aimed), weight) =
                (self.levels(baseline, &inputs.values, index, cell), population.at(&inputs.values, cell));
            (sums, people) = ([sums[0] + weight * today, sums[1] + weight * aimed], people + weight);
        }
        sums.map(|sum| sum / people)
    }

    /// A risk factor's level today, and the level aimed at.
    pub fn levels(&self, baseline: &Baseline, values: &[f64], index: usize, cell: usize) -> (f64, f64) {
        let factor = &baseline.factors[index];
        let today = factor.own_level(values, cell);
        let has_target = !self.plan.ignores_targets && factor.target[cell] != factor.end[cell];
        let in_table = |values: &[f64]| {
            if has_target { factor.target.at(values, cell) } else { factor.own_level(values, cell) }
        };
        let is_better = |reference: &usize| {
            factor.share_avoided(
                &baseline.best,
                cell,
                in_table(&baseline.best),
                factor.own_level(&baseline.best, *reference),
            ) > 0.0
        };
        let target = match (self.shifts[index], self.references[cell].filter(is_better)) {
            _ if !self.applies[cell] => today,
            (Some((share, true)), _) => today * (1.0 + share),
            (Some((points, false)), _) if factor.is_binary => (today + points).clamp(0.0, 1.0),
            (Some((shift, false)), _) => today + shift,
            (None, Some(reference)) => factor.own_level(values, reference),
            (None, None) => in_table(values),
        };
        (today, target)
    }
}

/// What a plan asks for that the model cannot give.
fn faults(inputs: &Inputs, baseline: &Baseline, plan: &Plan, has_order: bool) -> Vec<Problem> {
    let mut faults = Vec::from_iter(inputs.cells.within(&plan.scope).err());
    for (group, treatment, uptake) in &plan.uptakes {
        let known = baseline.care.groups.iter().filter(|known| known.name == *group);
        if !known.flat_map(|known| &known.treatments).any(|known| known.name == *treatment) {
            let cause = format!("the scenario sets {treatment} in {group}, which the model lacks");
            faults.push(Problem::new(cause, "Reset the scenario, or restore the treatment."));
        } else if !(0.0..=1.0).contains(uptake) {
            let cause = format!("the target for {treatment} in {group} is {}%", uptake * 100.0);
            faults.push(Problem::new(cause, "An uptake must be between 0% and 100%."));
        }
    }
    if plan.benchmark.is_some_and(|benchmark| !(0.0..=1.0).contains(&benchmark)) {
        faults.push(Problem::new("the benchmark is not between 0% and 100%", "Correct it."));
    }
    let known = || baseline.factors.iter().map(|factor| &factor.name);
    for (factor, _) in plan.shifts.iter().filter(|(factor, _)| !known().any(|known| known == factor)) {
        let cause = format!("the scenario moves {factor}, which the model lacks");
        faults.push(Problem::new(cause, suggest(factor.as_str(), known())));
    }
    if plan.level_up && !has_order {
        let remedy = "Name them Q1, Q2 and so on, or give stratum_rank rows.";
        faults.push(Problem::new("levelling up needs strata that have an order", remedy));
    }
    faults
}

/// Raises treatments that exclude one another, or a single one, until together they reach the
/// benchmark. Each is given with its indicated share. They keep their proportions, and none falls.
fn raise_to_benchmark(
    benchmark: f64,
    members: impl Iterator<Item = (usize, f64)> + Clone,
    targets: &mut [f64],
) {
    let wanted = benchmark * members.clone().map(|(_, indicated)| indicated).sum::<f64>().min(1.0);
    let gap = wanted - members.clone().map(|(member, _)| targets[member]).sum::<f64>();
    if gap <= 0.0 {
        return;
    }
    let rising = members.filter(|(_, indicated)| *indicated > 0.0);
    let (count, total) =
        rising.clone().fold((0.0, 0.0), |(count, total), (member, _)| (count + 1.0, total + targets[member]));
    rising.for_each(|(member, _)| {
        targets[member] += gap * if total > 0.0 { targets[member] / total } else { 1.0 / count }
    });
}

/// Each treatment's uptake among the eligible patients of a scope, by group: today's, or as aimed at.
pub fn mean_uptakes(
    baseline: &Baseline,
    inputs: &Inputs,
    scope: &Scope,
    aims: Option<&Aims>,
) -> Vec<Vec<f64>> {
    let (values, groups) = (&inputs.values, &baseline.care.groups);
    let mut net = vec![0.0; groups.len()];
    let mut sums: Vec<_> = groups.iter().map(|group| vec![(0.0, 0.0); group.treatments.len()]).collect();
    for cell in inputs.cells.within(scope).unwrap_or_default() {
        baseline.care.net_patients(values, cell, &mut net, &mut ());
        for (index, (group, sums)) in groups.iter().zip(&mut sums).enumerate() {
            let size = if group.patients.has(cell) { net[index] } else { group.deaths.at(values, cell) };
            let mut uptakes: Vec<_> =
                group.treatments.iter().map(|treatment| treatment.end.at(values, cell)).collect();
            if let Some(aims) = aims {
                aims.uptakes(baseline, values, index, cell, &mut uptakes);
            }
            for ((treatment, uptake), (treated, eligible)) in group.treatments.iter().zip(uptakes).zip(sums) {
                *eligible += treatment.eligible(values, cell, size);
                *treated += treatment.eligible(values, cell, size) * uptake;
            }
        }
    }
    let mean = |(treated, eligible): (f64, f64)| if eligible > 0.0 { treated / eligible } else { 0.0 };
    sums.into_iter().map(|sums| sums.into_iter().map(mean).collect()).collect()
}
