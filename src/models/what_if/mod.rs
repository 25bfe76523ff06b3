//! What if: the additive, standard and potential impact fraction methods (Mitsakakis 2013).

mod aims;
mod baseline;
mod checks;
mod joint;
mod plan;
mod stakes;

use std::sync::Arc;

pub use aims::{Aims, mean_uptakes};
pub use baseline::Baseline;
pub use joint::Cluster;
pub use plan::Plan;

use self::stakes::{Limit, Stake};
use super::care::Treatment;
use super::{Diagnostics, Recorder, Stage, Trace};
use crate::params::{Inputs, Series};
use crate::uncertainty::extremes::{Corners, Lever};

/// A table has one run of columns for each plan. These are the columns that each run starts with.
pub mod column {
    pub const DEATHS: usize = 0;
    pub const COMBINED: usize = 1;
    pub const RISK_FACTORS: usize = 2;
    pub const TREATMENTS: usize = 3;
    /// The total, each group and each treatment have three columns, at these offsets.
    pub const ADDITIVE: usize = 0;
    pub const STANDARD: usize = 1;
    pub const PIF: usize = 2;
    pub(super) const METHODS: usize = 3;
}
use column::METHODS;

/// One plan in one cell, at some values of the inputs.
struct Place<'a> {
    values: &'a [f64],
    cell: usize,
    plan: usize,
    limit: Limit,
}

#[derive(Clone)]
pub struct WhatIf {
    pub baseline: Arc<Baseline>,
    /// The plan in hand, and then those under comparison.
    pub aims: Arc<[Aims]>,
    /// Each group's columns, which its treatments follow; last, the first risk factor.
    group_columns: Vec<usize>,
    net_patients: Vec<f64>,
    today: Vec<f64>,
    targets: Vec<f64>,
    effects: Vec<f64>,
    shares: Vec<f64>,
}

impl WhatIf {
    pub fn new(inputs: &Inputs, plans: &[Plan], clustering: f64, diagnostics: &mut Diagnostics) -> Self {
        let baseline = Baseline::new(inputs, clustering, diagnostics);
        let groups = &baseline.care.groups;
        let mut group_columns = vec![column::TREATMENTS + METHODS];
        groups.iter().for_each(|group| {
            group_columns
                .push(group_columns[group_columns.len() - 1] + METHODS * (1 + group.treatments.len()))
        });
        let most = groups.iter().map(|group| group.treatments.len()).max().unwrap_or(0);
        let mut model = Self {
            aims: plans.iter().map(|plan| Aims::new(inputs, &baseline, plan, diagnostics)).collect(),
            group_columns,
            net_patients: vec![0.0; groups.len()],
            today: vec![0.0; most],
            targets: vec![0.0; most],
            effects: vec![0.0; most],
            shares: vec![0.0; 1 << most.min(joint::MOST_IN_BLOCK)],
            baseline: Arc::new(baseline),
        };
        model.check(inputs, diagnostics);
        model
    }

    pub fn group_column(&self, group: usize) -> usize {
        self.group_columns[group]
    }

    pub fn treatment_column(&self, group: usize, treatment: usize) -> usize {
        self.group_columns[group] + METHODS * (1 + treatment)
    }

    pub fn factor_column(&self, factor: usize) -> usize {
        self.group_columns[self.group_columns.len() - 1] + factor
    }

    pub fn plan_width(&self) -> usize {
        self.factor_column(self.baseline.factors.len())
    }

    pub fn width(&self) -> usize {
        self.plan_width() * self.aims.len()
    }

    /// Whether a cell's results depend on its own inputs alone.
    pub fn is_separable(&self) -> bool {
        self.aims.iter().all(|aims| !aims.plan.level_up)
    }

    /// Only the first plan, the one in hand, is recorded.
    pub fn cell(&mut self, values: &[f64], cell: usize, row: &mut [f64], recorder: &mut impl Recorder) {
        let limit = self.baseline.limit(values, cell, &mut self.net_patients);
        let (own, compared) = row.split_at_mut(self.plan_width());
        self.plan(&Place { values, cell, plan: 0, limit }, own, recorder);
        for (plan, row) in (1..).zip(compared.chunks_exact_mut(self.plan_width())) {
            self.plan(&Place { values, cell, plan, limit }, row, &mut ());
        }
        self.add_up(row);
    }

    fn plan(&mut self, place: &Place, row: &mut [f64], recorder: &mut impl Recorder) {
        let Place { values, cell, plan, .. } = *place;
        let deaths = self.baseline.deaths.at(values, cell);
        row[column::DEATHS] = deaths;
        for group in 0..self.net_patients.len() {
            self.group(
                place,
                group,
                &mut row[self.group_columns[group]..self.group_columns[group + 1]],
                recorder,
            );
        }
        for (item, factor) in self.baseline.factors.iter().enumerate() {
            let (today, target) = self.aims[plan].levels(&self.baseline, values, item, cell);
            let share = factor.share_avoided(values, cell, today, target);
            row[self.factor_column(item)] = deaths * share;
            recorder.record(|| {
                let numbers =
                    vec![deaths, today, target, factor.strength.at(values, cell), share, deaths * share];
                Trace { stage: Stage::LowerRisk, item, treatment: None, numbers }
            });
        }
    }

    fn group(&mut self, place: &Place, index: usize, columns: &mut [f64], recorder: &mut impl Recorder) {
        let Place { values, cell, plan, limit } = *place;
        let (baseline, aims) = (&*self.baseline, &self.aims[plan]);
        let group = &baseline.care.groups[index];
        let count = group.treatments.len();
        let (today, targets, effects) =
            (&mut self.today[..count], &mut self.targets[..count], &mut self.effects[..count]);
        aims.uptakes(baseline, values, index, cell, targets);
        columns.fill(0.0);
        let (total, lines) = columns.split_at_mut(METHODS);
        for ((position, treatment), line) in
            group.treatments.iter().enumerate().zip(lines.chunks_exact_mut(METHODS))
        {
            let stake = limit.stake(group, Some(treatment), values, cell, self.net_patients[index]);
            let effect = treatment.effect(values, cell);
            today[position] = treatment.end.at(values, cell);
            let risks = [today[position], targets[position]].map(|uptake| 1.0 - uptake * effect);
            let (standard, pif) = prevented(stake, risks);
            line.copy_from_slice(&[standard, standard, pif]);
            recorder.record(|| {
                let [compliance, rrr] =
                    [&treatment.compliance, &treatment.rrr].map(|series| series.at(values, cell));
                let numbers = vec![
                    stake.any_cause,
                    stake.coronary,
                    today[position],
                    targets[position],
                    compliance,
                    rrr,
                    standard,
                    pif,
                ];
                Trace { stage: Stage::HigherUptake, item: index, treatment: Some(position), numbers }
            });
            effects[position] = if treatment.is_pooled(cell) { effect } else { 0.0 };
            if !treatment.is_pooled(cell) {
                total[column::STANDARD] += standard;
                total[column::PIF] += pif;
            }
        }
        let blocks = baseline.blocks(index, cell);
        if today != targets || !blocks.is_empty() {
            let uses_targets = aims.applies[cell] && !aims.plan.ignores_targets;
            let risks = [(today, false), (targets, uses_targets)].map(|(uptakes, uses_targets)| {
                baseline.mean_risk(blocks, uptakes, effects, uses_targets, &mut self.shares)
            });
            let stake = limit.stake(group, None, values, cell, self.net_patients[index]);
            let (standard, pif) = prevented(stake, risks);
            total[column::STANDARD] += standard;
            total[column::PIF] += pif;
            recorder.record(|| {
                let numbers =
                    [&[stake.any_cause, stake.coronary][..], &[f64::NAN; 4], &[standard, pif]].concat();
                Trace { stage: Stage::HigherUptake, item: index, treatment: None, numbers }
            });
        }
    }

    /// Sets a row's totals from its groups and risk factors.
    pub fn add_up(&self, row: &mut [f64]) {
        for row in row.chunks_exact_mut(self.plan_width()) {
            row[column::TREATMENTS..][..METHODS].fill(0.0);
            for bounds in self.group_columns.windows(2) {
                row[bounds[0] + column::ADDITIVE] =
                    row[bounds[0]..bounds[1]].iter().step_by(METHODS).skip(1).sum();
                (0..METHODS).for_each(|method| row[column::TREATMENTS + method] += row[bounds[0] + method]);
            }
            let (deaths, factors) = (row[column::DEATHS], &row[self.factor_column(0)..]);
            // Each risk factor acts on the deaths that the treatments and the factors before it leave.
            let in_turn = |combined: f64, dpp: &f64| {
                if deaths > 0.0 { combined + dpp * (1.0 - combined / deaths) } else { combined }
            };
            (row[column::COMBINED], row[column::RISK_FACTORS]) =
                (factors.iter().fold(row[column::TREATMENTS + column::PIF], in_turn), factors.iter().sum());
        }
    }

    /// The lines of one cell, for the analysis of extremes.
    pub fn corners(&self, inputs: &Inputs, cell: usize) -> Vec<Corners> {
        let in_each_plan = |first: usize, count: usize| {
            (0..self.aims.len())
                .flat_map(|plan| (first..first + count).map(move |column| column + plan * self.plan_width()))
                .collect()
        };
        let care = &self.baseline.care;
        let mut lines = Vec::new();
        for (index, group) in care.groups.iter().enumerate() {
            let levers = |treatments: &[Treatment], deaths: Vec<Lever>| {
                let slots = |series: fn(&Treatment) -> &Series| {
                    treatments.iter().map(move |treatment| series(treatment)[cell])
                };
                let targets =
                    slots(|treatment| &treatment.target).chain(slots(|treatment| &treatment.indicated_share));
                let rise = Lever::of(inputs, targets).against(inputs, slots(|treatment| &treatment.end));
                vec![
                    deaths.into_iter().collect(),
                    rise,
                    Lever::of(inputs, slots(|treatment| &treatment.compliance)),
                    Lever::of(inputs, slots(|treatment| &treatment.rrr)),
                ]
            };
            let deaths = |treatment| care.deaths_lever(inputs, group, Some(treatment), cell);
            lines.push(Corners {
                columns: in_each_plan(self.group_column(index), METHODS),
                levers: levers(&group.treatments, group.treatments.iter().map(deaths).collect()),
            });
            for (position, treatment) in group.treatments.iter().enumerate() {
                let levers = levers(std::slice::from_ref(treatment), vec![deaths(treatment)]);
                lines.push(Corners {
                    columns: in_each_plan(self.treatment_column(index, position), METHODS),
                    levers,
                });
            }
        }
        for (index, factor) in self.baseline.factors.iter().enumerate() {
            let change = if factor.target[cell] == factor.end[cell] {
                Lever::default()
            } else {
                Lever::of_change(inputs, factor.end[cell], factor.target[cell])
            };
            lines.push(Corners {
                columns: in_each_plan(self.factor_column(index), 1),
                levers: vec![change, Lever::of(inputs, [factor.strength[cell]])],
            });
        }
        lines
    }
}

/// Deaths prevented when the mean relative risk falls: by the standard method (equation 9), which
/// takes its deaths as untreated, and by the impact fraction (equations 11 and 13), which does not.
#[inline]
fn prevented(stake: Stake, [today, target]: [f64; 2]) -> (f64, f64) {
    (
        stake.any_cause * (today - target),
        if today > 0.0 { stake.coronary * (today - target) / today } else { 0.0 },
    )
}
