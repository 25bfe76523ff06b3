//! A model in plain terms, for those who describe its results.

use super::Subject;
use super::evaluator::Model;
use super::policies::{PolicyOutline, risk_trends};
use crate::models::explain::{Explain, column};
use crate::models::markov::{Accounting, Appraisal, Counts, Course, Experiment, Markov, TARGETS};
pub use crate::models::markov::{LeverMove, Pace, Scaled};
use crate::models::what_if::{Plan, WhatIf, mean_uptakes};
use crate::params::{AgeBand, Inputs, Key, Name, Scope, strata};
use crate::policy::{EffectDraft, Policies};

pub enum Outline {
    Explain(ExplainOutline),
    WhatIf(WhatIfOutline),
    Project(Box<ProjectOutline>),
    Decide(Box<DecideOutline>),
}

impl Outline {
    /// Whether it is a policy that Decide has switched off, whose figures are all nothing.
    pub fn is_off(&self, subject: &Subject) -> bool {
        let Self::Decide(model) = self else { return false };
        model.policies.iter().any(|own| !own.is_on && *subject == Subject::Policy(own.name.clone()))
    }

    pub(super) fn of(model: &Model, inputs: &Inputs, table: &[f64]) -> Self {
        match model {
            Model::Explain(model) => Self::Explain(ExplainOutline::of(model, table)),
            Model::WhatIf(model) => Self::WhatIf(WhatIfOutline::of(model, inputs)),
            Model::Decide(model) => Self::Decide(DecideOutline::of(model, inputs).into()),
            Model::Project(model) => Self::Project(ProjectOutline::of(model, inputs).into()),
        }
    }
}

pub struct ExplainOutline {
    pub has_deaths: bool,
    pub has_treatments: bool,
    pub factors: usize,
    /// In the order of the cells.
    pub cells: Vec<CellFit>,
}

pub struct CellFit {
    pub expected: f64,
    pub observed: f64,
    pub explained: f64,
    /// What the risk factors were multiplied by to combine them.
    pub adjustment: f64,
}

impl ExplainOutline {
    fn of(model: &Explain, table: &[f64]) -> Self {
        let fit = |row: &[f64]| CellFit {
            expected: row[column::EXPECTED],
            observed: row[column::OBSERVED],
            explained: row[column::TREATMENTS] + row[column::RISK_FACTORS],
            adjustment: row[column::CUMULATIVE_FACTOR],
        };
        Self {
            has_deaths: model.has_deaths,
            has_treatments: model.care.groups.iter().any(|group| !group.treatments.is_empty()),
            factors: model.factors.len(),
            cells: table.chunks_exact(model.width()).map(fit).collect(),
        }
    }
}

/// Uptakes and levels are means over those whom the plan in hand applies to.
pub struct WhatIfOutline {
    pub uptakes: Vec<UptakeOutline>,
    pub factors: Vec<FactorOutline>,
    pub ready_made: Vec<Plan>,
}

pub struct UptakeOutline {
    pub group: Name,
    pub treatment: Name,
    pub today: f64,
    pub aimed: f64,
}

pub struct FactorOutline {
    pub name: Name,
    pub is_binary: bool,
    pub today: f64,
    pub aimed: f64,
}

impl WhatIfOutline {
    fn of(model: &WhatIf, inputs: &Inputs) -> Self {
        let (baseline, aims) = (&model.baseline, &model.aims[0]);
        let [today, aimed] =
            [None, Some(aims)].map(|aimed| mean_uptakes(baseline, inputs, &aims.plan.scope, aimed));
        let mut uptakes = Vec::new();
        for ((group, today), aimed) in baseline.care.groups.iter().zip(today).zip(aimed) {
            for ((treatment, today), aimed) in group.treatments.iter().zip(today).zip(aimed) {
                uptakes.push(UptakeOutline {
                    group: group.name.clone(),
                    treatment: treatment.name.clone(),
                    today,
                    aimed,
                });
            }
        }
        let factors = baseline.factors.iter().enumerate().map(|(index, factor)| {
            let [today, aimed] = aims.mean_levels(baseline, inputs, index);
            FactorOutline { name: factor.name.clone(), is_binary: factor.is_binary, today, aimed }
        });
        let factors: Vec<_> = factors.collect();
        let names: Vec<_> = factors.iter().map(|factor| factor.name.clone()).collect();
        let mut ready_made = Plan::ready_made(&names, strata::ordered(inputs).is_some());
        ready_made.retain(|plan| plan.benchmark.is_none() || !uptakes.is_empty());
        Self { uptakes, factors, ready_made }
    }
}

pub struct ProjectOutline {
    /// The year of the data, and the first that is counted.
    pub base_year: i32,
    pub first_year: i32,
    pub years: usize,
    /// How long the youngest cohort is followed.
    pub cohort_years: usize,
    pub bands: Vec<AgeBand>,
    pub trend: Option<Pace>,
    /// The higher and the lower stratum, in a model of exactly two ranked ones.
    pub ses: Option<[Name; 2]>,
    pub risk_trends: Vec<EffectDraft>,
    /// The socioeconomic study's scenarios.
    pub experiments: Vec<Subject>,
    pub policies: Vec<PolicyOutline>,
    /// For each cell with targets: each target, and what the base year gives.
    pub targets: Vec<(Scope, [[f64; 2]; TARGETS.len()])>,
}

impl ProjectOutline {
    fn of(model: &Markov, inputs: &Inputs) -> Self {
        let (layout, targets) =
            (&model.layout, TARGETS.map(|(parameter, count)| (inputs.series(&Key::of(parameter)), count)));
        let beside_targets = |(cell, counts): (usize, Counts)| {
            let pairs =
                targets.each_ref().map(|(series, count)| [series.at(&inputs.values, cell), counts[*count]]);
            targets.iter().all(|(series, _)| series.has(cell)).then(|| (inputs.cells[cell].clone(), pairs))
        };
        let of_study = |course: &Course| match course {
            Course::Experiment(Experiment::WithoutTrend) | Course::Policy(_) => None,
            Course::Experiment(experiment) => Some(Subject::Experiment(*experiment)),
        };
        Self {
            base_year: layout.base_year(),
            first_year: layout.first_year,
            years: layout.years,
            cohort_years: layout.cohort_years,
            bands: layout.bands.clone(),
            ses: layout.ses.clone(),
            trend: model.kernel.pace(&inputs.values),
            risk_trends: risk_trends(&model.kernel, inputs),
            experiments: model.courses.iter().filter_map(of_study).collect(),
            policies: Policies::of(inputs)
                .projected()
                .map(|policy| PolicyOutline::of(policy, &model.kernel, inputs))
                .collect(),
            targets: model
                .kernel
                .base_year_counts(&inputs.values)
                .into_iter()
                .enumerate()
                .filter_map(beside_targets)
                .collect(),
        }
    }
}

pub struct DecideOutline {
    /// The year of the data, and that in which policies start.
    pub base_year: i32,
    pub first_year: i32,
    pub years: usize,
    pub bands: Vec<AgeBand>,
    pub trend: Option<Pace>,
    pub risk_trends: Vec<EffectDraft>,
    pub accounting: Accounting,
    pub has_wider_costs: bool,
    /// Each service that was scaled to a yearly sum.
    pub scaled: Vec<(Name, Scaled)>,
    pub policies: Vec<PolicyOutline>,
    /// Each with the policies that it includes.
    pub combinations: Vec<(Name, Vec<Name>)>,
}

impl DecideOutline {
    fn of(model: &Appraisal, inputs: &Inputs) -> Self {
        let (layout, values, roster) = (&model.kernel.layout, &inputs.values, Policies::of(inputs));
        Self {
            base_year: layout.base_year(),
            first_year: layout.first_year,
            years: layout.years,
            has_wider_costs: model.has_wider_costs(),
            scaled: model
                .alternatives
                .policies
                .iter()
                .zip(&model.scaled)
                .filter_map(|(policy, scaled)| Some((policy.name.clone(), (*scaled)?)))
                .collect(),
            bands: layout.bands.clone(),
            trend: model.kernel.pace(values),
            accounting: model.accounting,
            risk_trends: risk_trends(&model.kernel, inputs),
            policies: roster
                .appraised()
                .map(|policy| PolicyOutline::of(policy, &model.kernel, inputs))
                .collect(),
            combinations: roster.combinations.into_iter().collect(),
        }
    }
}
