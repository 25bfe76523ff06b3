//! A scenario made ready for one analysis: its inputs resolved, its model built, its figures listed.

mod explain;
mod figure;
mod inequality;
mod project;
mod results;
mod runner;
mod sheet;
mod slices;
#[cfg(test)]
mod tests;
mod what_if;

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

pub use figure::{Figure, Measure, Scale};
pub use project::{EXCESSES, PREVENTED, YEARLY_COUNTS};
pub use results::{Estimate, Ranges, Results};
pub use runner::Model;
use serde::{Deserialize, Serialize};
pub use slices::{By, Detail};

use self::runner::Runner;
use self::sheet::Sheet;
use self::slices::Slice;
use crate::models::explain::Explain;
use crate::models::markov::Markov;
use crate::models::what_if::{Plan, WhatIf};
use crate::models::{Findings, strata};
use crate::params::{Family, Inputs, Name, Scope};
use crate::problem::{Problem, Problems};
use crate::scenario::Scenario;
use crate::uncertainty::sensitivity::{self, Sensitivity};
use crate::uncertainty::{Evaluate, Interval, MOST_DRAWS, Sampler, Summary, extremes};

/// The question that is asked of a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Analysis {
    /// Where did a change in deaths come from?
    Explain,
    /// What would higher uptake or lower risk achieve?
    WhatIf,
    /// What happens over the coming years?
    Project,
}

impl Analysis {
    pub(crate) fn family(self) -> Family {
        if self == Self::Project { Family::Markov } else { Family::Impact }
    }

    pub(crate) fn name(self) -> &'static str {
        ["explain", "what-if", "project"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Explain the past", "What if", "Project forward"][self as usize]
    }
}

impl Scenario {
    /// Runs an analysis for the whole population. With no draws it gives no intervals.
    pub fn run(&self, analysis: Analysis, draws: usize) -> Result<Results, Problems> {
        check_draws(draws)?;
        let study = Arc::new(Study::new(self, analysis, Detail::Crossed(By::default()))?);
        if draws == 0 {
            return Ok(Results::new(study));
        }
        let (mut summary, mut simulation) = (study.summary(draws), study.simulation());
        (0..draws).for_each(|draw| summary.add(draw, &simulation.run(draw..draw + 1)));
        Ok(Results::of_draws(study, &mut summary))
    }
}

pub fn check_draws(draws: usize) -> Result<(), Problem> {
    if draws > MOST_DRAWS {
        Err(Problem::new(format!("{draws} draws is more than the limit of 100,000"), "Ask for fewer."))
    } else {
        Ok(())
    }
}

pub struct Study {
    pub scenario: Scenario,
    pub analysis: Analysis,
    pub inputs: Arc<Inputs>,
    pub model: Model,
    pub notes: Vec<String>,
    /// Each figure at the best estimates.
    pub best: Vec<f64>,
    /// The model's table at the best estimates.
    table: Vec<f64>,
    sheet: Arc<Sheet>,
    positions: OnceLock<HashMap<Figure, usize>>,
}

impl Study {
    pub fn new(scenario: &Scenario, analysis: Analysis, detail: Detail) -> Result<Self, Problems> {
        Self::with_problems(scenario, analysis, detail, Problems::default())
    }

    /// Goes on checking in spite of problems found in the files, so that all are reported at once.
    pub fn with_problems(
        scenario: &Scenario,
        analysis: Analysis,
        detail: Detail,
        mut problems: Problems,
    ) -> Result<Self, Problems> {
        let (inputs, unresolved) = scenario.inputs();
        if inputs.is_some() || problems.is_empty() {
            problems.append(unresolved);
        }
        if inputs.is_some() && scenario.family() != analysis.family() {
            let remedy = if analysis == Analysis::Project {
                "Start from us-2010 or us-ses-2015."
            } else {
                "Start from england-2000-2007, us-1980-2000 or ontario-2005."
            };
            problems
                .push(Problem::new(format!("this model cannot be used for {}", analysis.title()), remedy));
        }
        let Some(inputs) = inputs.filter(|_| scenario.family() == analysis.family()) else {
            return Err(problems.sorted());
        };
        let mut findings = Findings { notes: inputs.notes.clone(), problems: problems.clone() };
        let model = build(scenario, analysis, &inputs, &mut findings);
        // What is merely missing may follow from a row that was refused.
        let is_first = problems.is_empty();
        findings
            .problems
            .iter()
            .filter(|problem| is_first || problem.has_line())
            .for_each(|problem| problems.push(problem.clone()));
        let Some(model) = model.filter(|_| problems.is_empty()) else { return Err(problems.sorted()) };

        let slices = Slice::all(&inputs.cells, detail);
        let sheet = Arc::new(match &model {
            Model::Explain(model) => explain::sheet(model, &inputs, &slices),
            Model::WhatIf(model) => what_if::sheet(model, &inputs, &slices),
            Model::Project(model) => project::sheet(model, &inputs, &slices, detail),
        });
        let (mut runner, mut best) =
            (Runner::new(&model, sheet.clone(), inputs.cells.len()), vec![0.0; sheet.figures.len()]);
        runner.evaluate(&inputs.values, &mut best);
        if let Some(at) = runner.table.iter().position(|number| !number.is_finite()) {
            let cause =
                format!("the results for {} are too large to compute", inputs.cells[at / model.width()]);
            return Err(
                Problem::new(cause, "Check that each beta and its levels are in the same unit.").into()
            );
        }
        if !inputs.cells.ages().is_empty()
            && strata::standard_weights(&inputs).is_none()
            && analysis != Analysis::WhatIf
        {
            let instead = if analysis == Analysis::Project {
                "crude"
            } else {
                "standardised to the end year's own population"
            };
            findings.note(format!("No standard_population covers every age, so rates are {instead}."));
        }
        Ok(Self {
            scenario: scenario.clone(),
            analysis,
            inputs: Arc::new(inputs),
            model,
            notes: findings.notes,
            best,
            table: runner.table,
            sheet,
            positions: OnceLock::new(),
        })
    }

    pub fn figures(&self) -> &[Figure] {
        &self.sheet.figures
    }

    pub fn position(&self, figure: &Figure) -> Option<usize> {
        self.positions.get_or_init(|| self.figures().iter().cloned().zip(0..).collect()).get(figure).copied()
    }

    /// The ready-made what-if scenarios that suit the model.
    pub fn ready_made(&self) -> Vec<Plan> {
        let Model::WhatIf(model) = &self.model else { return Vec::new() };
        let factors: Vec<_> = model.baseline.factors.iter().map(|factor| factor.name.clone()).collect();
        Plan::ready_made(&factors, strata::ordered(&self.inputs).is_some())
    }

    /// One cell's row of the model's table.
    pub fn row(&self, cell: usize) -> &[f64] {
        &self.table[cell * self.model.width()..][..self.model.width()]
    }

    fn runner(&self, sheet: Arc<Sheet>) -> Runner {
        Runner::new(&self.model, sheet, self.inputs.cells.len())
    }

    pub fn sampler(&self) -> Sampler {
        Sampler::new(&self.inputs, self.scenario.seed)
    }

    pub fn simulation(&self) -> Simulation {
        Simulation {
            sampler: self.sampler(),
            runner: self.runner(self.sheet.clone()),
            figures: self.best.len(),
        }
    }

    /// An empty summary, which keeps every draw of the main figures.
    pub fn summary(&self, draws: usize) -> Summary {
        use Measure::*;
        let is_kept = |figure: &Figure| match figure.measure {
            ScenarioBest => true,
            _ if figure.year.is_some()
                || !figure.treatment.is_blank()
                || figure.scope.sex.is_some()
                || figure.scope.age.is_some() =>
            {
                false
            }
            MiRate | ChdDeathRate | CumulativeChd if self.inputs.cells.len() < 100 => {
                figure.item.is_blank() || EXCESSES.contains(&figure.item.as_str())
            }
            Fall | TreatmentDpp | RiskFactorDpp | Explained | Unexplained | Fit | DppPif | DppCombined
            | MortalityReduction | ScenarioDpp | ChdDeathsPrevented | LifeYearsGained => {
                figure.scope == Scope::ALL
            }
            _ => false,
        };
        Summary::new(
            self.best.len(),
            draws,
            self.figures().iter().enumerate().filter(|(_, figure)| is_kept(figure)).map(|(index, _)| index),
        )
    }

    pub fn extremes(&self) -> Vec<Option<Interval>> {
        let mut runner = self.runner(self.sheet.clone());
        runner.extremes(&self.inputs, &self.table).unwrap_or_else(|| {
            extremes::of_whole_model(&mut runner, &self.sampler(), &self.inputs.values, &self.best)
        })
    }

    pub fn sensitivity(&self, figure: usize) -> Sensitivity {
        let draws =
            if self.analysis == Analysis::Project || self.inputs.cells.len() > 1000 { 150 } else { 2000 };
        sensitivity::analyse(
            &mut self.runner(Arc::new(self.sheet.only(figure))),
            &self.inputs,
            &mut self.sampler(),
            draws,
        )
    }
}

fn build(scenario: &Scenario, analysis: Analysis, inputs: &Inputs, findings: &mut Findings) -> Option<Model> {
    let settings = &scenario.settings;
    Some(match analysis {
        Analysis::Explain => Model::Explain(
            Explain::new(inputs, settings.polypharmacy.unwrap_or_default(), scenario.combination(), findings)
                .into(),
        ),
        Analysis::WhatIf => {
            let names: Vec<_> = scenario.compared.iter().map(|plan| Name::new(&plan.name)).collect();
            if names.iter().enumerate().any(|(index, name)| name.is_blank() || names[..index].contains(name))
            {
                findings.problems.push(Problem::new(
                    "scenarios under comparison need names that differ",
                    "Choose another name.",
                ));
            }
            let plans: Vec<_> = [&scenario.plan].into_iter().chain(&scenario.compared).cloned().collect();
            Model::WhatIf(WhatIf::new(inputs, &plans, settings.clustering.unwrap_or(0.0), findings).into())
        }
        Analysis::Project => Model::Project(
            Markov::new(
                inputs,
                settings.years,
                settings.cohort.unwrap_or_default(),
                settings.study.unwrap_or_default(),
                findings,
            )?
            .into(),
        ),
    })
}

/// What one worker needs to make draws.
pub struct Simulation {
    sampler: Sampler,
    runner: Runner,
    figures: usize,
}

impl Simulation {
    pub fn run(&mut self, draws: Range<usize>) -> Vec<f64> {
        self.sampler.simulate(&mut self.runner, self.figures, draws)
    }
}
