//! From a scenario to a study: resolve the inputs, build the model, list the figures, and evaluate them once.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use serde::{Deserialize, Serialize};

use super::equity::Equity;
use super::evaluator::{Evaluator, Model};
use super::goal::Goal;
use super::ledger::Ledger;
use super::outline::Outline;
use super::self_check::SelfCheck;
use super::slices::{Detail, Slice};
use super::{Analysis, Figure, Measure, Subject, decide, explain, memory, project, what_if};
use crate::models::Diagnostics;
use crate::models::explain::Explain;
use crate::models::markov::{Accounting, Appraisal, Markov, MixRun, Recall, calibration};
use crate::models::what_if::WhatIf;
use crate::params::{Family, Inputs, Key, Name, Row, Scope, Topic, strata};
use crate::policy::Policies;
use crate::problem::{Notes, Problem, ProblemKind, Problems};
use crate::scenario::{Money, Preset, STEEPEST_DISCOUNT, Scenario};
use crate::uncertainty::sensitivity::{self, Sensitivity};
use crate::uncertainty::{Interval, MOST_DRAWS, Sampler, Summary, extremes};

/// A higher price level than this is in another currency.
const MOST_DOLLARS: f64 = 3.0;

/// Which figures are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Focus {
    pub analysis: Analysis,
    pub detail: Detail,
    /// How many draws will be made, which settles how many figures fit in memory.
    pub draws: usize,
    /// Figures that do not fit at once come in parts.
    pub part: usize,
}

impl Focus {
    pub fn new(analysis: Analysis, detail: Detail) -> Self {
        Self { analysis, detail, draws: 0, part: 0 }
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
    pub notes: Notes,
    /// Each figure at the best estimates.
    pub best: Vec<f64>,
    /// The number of parts that the figures come in.
    pub parts: usize,
    pub goal: Option<Goal>,
    pub(super) model: Model,
    /// The model's table at the best estimates.
    table: Vec<f64>,
    ledger: Arc<Ledger>,
    positions: OnceLock<HashMap<Figure, usize>>,
    outline: OnceLock<Outline>,
    self_check: OnceLock<Option<SelfCheck>>,
    pub focus: Focus,
    pub(super) mixes: Mutex<MixRuns>,
    pub(super) recall: Arc<Mutex<Recall>>,
}

/// What each mix changes, by the bits of its shares.
type MixRuns = HashMap<Vec<u64>, Arc<MixRun>>;

impl Study {
    pub fn new(scenario: &Scenario, focus: Focus) -> Result<Self, Problems> {
        Self::recalling(scenario, focus, Arc::default())
    }

    /// It follows only the policies that earlier studies with this recall have not.
    pub fn recalling(
        scenario: &Scenario,
        focus: Focus,
        recall: Arc<Mutex<Recall>>,
    ) -> Result<Self, Problems> {
        Self::built(scenario, focus, Problems::default(), recall)
    }

    /// Whether the inputs make a model, without running it.
    pub fn check(scenario: &Scenario, analysis: Analysis) -> Result<(), Problems> {
        checked_model(scenario, analysis, Problems::default()).map(drop)
    }

    /// Goes on checking in spite of problems found in the files, so that all are reported at once.
    pub fn with_problems(scenario: &Scenario, focus: Focus, problems: Problems) -> Result<Self, Problems> {
        Self::built(scenario, focus, problems, Arc::default())
    }

    fn built(
        scenario: &Scenario,
        focus: Focus,
        problems: Problems,
        recall: Arc<Mutex<Recall>>,
    ) -> Result<Self, Problems> {
        check_draws(focus.draws)?;
        let (inputs, model, mut notes) = checked_model(scenario, focus.analysis, problems)?;
        memory::check_table(inputs.cells.len(), model.width())?;
        let goal = model
            .mortality()
            .map(|mortality| Goal::of(scenario, &inputs, mortality.kernel))
            .transpose()?
            .flatten();
        let (ledger, parts) = ledger_of_part(&model, &inputs, focus, goal.as_ref())?;
        let mut evaluator = Evaluator::new(&model, ledger.clone(), inputs.cells.len());
        let mut best = vec![0.0; ledger.figures.len()];
        evaluator.estimate(
            &inputs.values,
            &mut best,
            &mut recall.lock().unwrap_or_else(PoisonError::into_inner),
        );
        if let Some(at) = evaluator.table.iter().position(|number| !number.is_finite()) {
            let cause =
                format!("the results for {} are too large to compute", inputs.cells[at / model.width()]);
            return Err(
                Problem::new(cause, "Check that each beta and its levels are in the same unit.").into()
            );
        }
        remark_on_standard(&inputs, focus.analysis, &mut notes);
        remark_on_equity(&inputs, focus.analysis, &mut notes);
        if focus.analysis.family() == Family::Impact {
            notes.append(scenario.caveats(&inputs));
        }
        let mut study = Self {
            scenario: scenario.clone(),
            analysis: focus.analysis,
            inputs: Arc::new(inputs),
            notes,
            best,
            parts,
            goal,
            model,
            table: evaluator.table,
            ledger,
            positions: OnceLock::new(),
            outline: OnceLock::new(),
            self_check: OnceLock::new(),
            focus,
            mixes: Mutex::default(),
            recall,
        };
        if focus.analysis == Analysis::Decide {
            study.warn_of_terms();
        }
        Ok(study)
    }

    /// A stored scenario opens whole, even with settings that would now be refused.
    fn warn_of_terms(&mut self) {
        let Money { name, unit_of_care, .. } = self.scenario.money();
        if let Some(currency) = self.unconverted_currency() {
            self.notes.warn(format!(
                "every sum is still in {name}, and not in {currency}, since no price level converts it."
            ));
        }
        if let Some(level) = self.scenario.settings.price_level.filter(|level| *level > MOST_DOLLARS)
            && self.scenario.other_currency().is_none()
        {
            self.notes
                .warn(format!("no place pays {level} {name} for {unit_of_care}. Name your currency too."));
        }
        let Accounting { discount_costs, discount_qalys, .. } = self.scenario.accounting();
        if let Some(rate) = Some(discount_costs.max(discount_qalys)).filter(|rate| *rate > STEEPEST_DISCOUNT)
        {
            self.notes.warn(format!("a discount of {:.0}% a year leaves next to nothing of later years. Guidelines use 0% to 10%.", rate * 100.0));
        }
    }

    pub fn figures(&self) -> &[Figure] {
        &self.ledger.figures
    }

    pub fn position(&self, figure: &Figure) -> Option<usize> {
        self.positions.get_or_init(|| self.figures().iter().cloned().zip(0..).collect()).get(figure).copied()
    }

    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(&self.model, &self.inputs, &self.table))
    }

    /// Whether its model reads an input. A projection follows no costs, and only some policies.
    pub fn reads(&self, key: &Key) -> bool {
        match (self.outline(), key.parameter.topic()) {
            (Outline::Project(model), Topic::Effect | Topic::Design) => {
                model.policies.iter().any(|own| own.name == key.treatment)
            }
            (Outline::Project(_), topic) => topic == Topic::Model,
            _ => true,
        }
    }

    /// `None` for an analysis that is no projection.
    pub fn self_check(&self) -> Option<&SelfCheck> {
        match self.model {
            Model::Project(_) | Model::Decide(_) => {
                self.self_check.get_or_init(|| SelfCheck::of(&self.scenario, &self.inputs)).as_ref()
            }
            Model::Explain(_) | Model::WhatIf(_) => None,
        }
    }

    /// One cell's row of the model's table.
    pub(super) fn row(&self, cell: usize) -> &[f64] {
        &self.table[cell * self.model.width()..][..self.model.width()]
    }

    pub(super) fn whole_evaluator(&self) -> Evaluator {
        Evaluator::new(&self.model, self.ledger.clone(), self.inputs.cells.len())
    }

    /// Of a weighted sum of figures.
    pub(super) fn evaluator_of(&self, figures: &[(usize, f64)]) -> Evaluator {
        Evaluator::new(&self.model, Arc::new(self.ledger.only(figures)), self.inputs.cells.len())
    }

    pub(super) fn sampler(&self) -> Sampler {
        let scenario = &self.scenario;
        Sampler::with_seeds(&self.inputs, &scenario.seeds(), scenario.settings.sampler.unwrap_or_default())
    }

    pub fn simulation(&self) -> Simulation {
        Simulation { sampler: self.sampler(), evaluator: self.whole_evaluator(), figures: self.best.len() }
    }

    /// About how much memory a simulation takes, in bytes.
    pub fn simulation_size(&self) -> u64 {
        let others = 8 * self.ledger.step_count()
            + 200 * self.inputs.values.len()
            + 20_000 * self.inputs.cells.len().min(600);
        memory::table_size(self.inputs.cells.len(), self.model.width()) + others as u64
    }

    /// The main figures, each with the most of its draws that are kept.
    pub fn kept(&self) -> Vec<(usize, usize)> {
        kept(&self.model, &self.ledger, &self.inputs, self.focus.detail)
    }

    pub fn summary(&self, draws: usize) -> Summary {
        Summary::new(self.best.len(), draws, self.kept())
    }

    pub fn extremes(&self) -> Vec<Option<Interval>> {
        let mut evaluator = self.whole_evaluator();
        evaluator.extremes(&self.inputs, &self.table).unwrap_or_else(|| {
            extremes::of_whole_model(&mut evaluator, &self.sampler(), &self.inputs.values, &self.best)
        })
    }

    /// Of a weighted sum of figures.
    pub fn sensitivity(&self, figures: &[(usize, f64)]) -> Sensitivity {
        let is_slow = self.analysis.family() == Family::Markov || self.inputs.cells.len() > 1000;
        let mut evaluator = self.evaluator_of(figures);
        sensitivity::analyse(
            &mut evaluator,
            &self.inputs,
            &mut self.sampler(),
            if is_slow { 150 } else { 2000 },
        )
    }

    /// The projection's free rates, solved so that its base year meets its targets.
    pub fn calibration(&self) -> Result<Vec<Row>, Problems> {
        calibration::calibrate(&self.inputs)
    }
}

fn checked_model(
    scenario: &Scenario,
    analysis: Analysis,
    mut problems: Problems,
) -> Result<(Inputs, Model, Notes), Problems> {
    let (inputs, unresolved) = scenario.inputs(analysis.family());
    if inputs.is_some() || problems.is_empty() || unresolved.unloaded().is_some() {
        problems.append(unresolved);
    }
    let Some(inputs) = inputs else { return Err(problems.sorted()) };
    if !scenario.suits(analysis.family()) {
        problems.push(other_family(scenario, analysis));
        return Err(problems.sorted());
    }
    let mut diagnostics = Diagnostics { notes: inputs.notes.clone(), problems: problems.clone() };
    let model = build(scenario, analysis, &inputs, &mut diagnostics);
    // What is merely missing may follow from a row that was refused.
    let is_first = problems.is_empty();
    for problem in diagnostics.problems.iter().filter(|problem| is_first || problem.has_line()) {
        problems.push(problem.clone());
    }
    model
        .filter(|_| problems.is_empty())
        .map(|model| (inputs, model, diagnostics.notes))
        .ok_or_else(|| problems.sorted())
}

fn other_family(scenario: &Scenario, analysis: Analysis) -> Problem {
    let remedy = if let Some(other) = scenario.preset.and_then(Preset::companion) {
        &format!("Switch to {} ({}).", other.title, other.id)
    } else if analysis.family() == Family::Markov {
        "It has no rates of disease to project. Add its deaths and population as your own data, or switch to the United States (us-2019)."
    } else {
        "It has no deaths for two years. Add them as your own data, or switch to the United States (us-2000-2019)."
    };
    Problem::new(format!("this model cannot be used for {}", analysis.title()), remedy)
        .of_kind(ProblemKind::Incomplete)
}

pub(super) fn build(
    scenario: &Scenario,
    analysis: Analysis,
    inputs: &Inputs,
    diagnostics: &mut Diagnostics,
) -> Option<Model> {
    match analysis {
        Analysis::Explain => {
            let polypharmacy = scenario.settings.polypharmacy.unwrap_or_default();
            let (combination, counted) = (scenario.combination(), scenario.counted_deaths());
            Some(Model::Explain(Explain::new(inputs, polypharmacy, combination, counted, diagnostics).into()))
        }
        Analysis::WhatIf => Some(Model::WhatIf(planned(scenario, inputs, diagnostics).into())),
        Analysis::Project => {
            let policies = checked_policies(inputs, diagnostics);
            Some(Model::Project(Markov::new(inputs, &policies, &scenario.design(), diagnostics)?.into()))
        }
        Analysis::Decide => {
            let (policies, accounting) = (checked_policies(inputs, diagnostics), scenario.accounting());
            Some(Model::Decide(
                Appraisal::new(inputs, &policies, &scenario.design(), accounting, diagnostics)?.into(),
            ))
        }
    }
}

fn checked_policies(inputs: &Inputs, diagnostics: &mut Diagnostics) -> Policies {
    let (policies, has_study) = (Policies::of(inputs), inputs.cells.strata().len() == 2);
    policies.check(inputs, |name| Subject::is_reserved(name, has_study), &mut diagnostics.problems);
    policies
}

fn planned(scenario: &Scenario, inputs: &Inputs, diagnostics: &mut Diagnostics) -> WhatIf {
    let names: Vec<_> = scenario.compared.iter().map(|plan| Name::new(&plan.name)).collect();
    if names.iter().enumerate().any(|(index, name)| name.is_blank() || names[..index].contains(name)) {
        diagnostics
            .problems
            .push(Problem::new("scenarios under comparison need names that differ", "Choose another name."));
    }
    let plans: Vec<_> = [&scenario.plan].into_iter().chain(&scenario.compared).cloned().collect();
    WhatIf::new(inputs, &plans, scenario.settings.clustering.unwrap_or(0.0), diagnostics)
}

/// The ledger of one part, and the number of parts. The page takes all its figures as one.
fn ledger_of_part(
    model: &Model,
    inputs: &Inputs,
    focus: Focus,
    goal: Option<&Goal>,
) -> Result<(Arc<Ledger>, usize), Problem> {
    let of_analysis = |slices: &[Slice]| match model {
        Model::Explain(model) => explain::ledger(model, inputs, slices),
        Model::WhatIf(model) => what_if::ledger(model, inputs, slices),
        Model::Project(model) => project::ledger(model, inputs, slices, focus.detail),
        Model::Decide(model) => decide::ledger(model, inputs, slices, focus.detail),
    };
    let ledger = |slices: &[Slice]| {
        let mut ledger = of_analysis(slices);
        if let Some(mortality) = model.mortality() {
            slices
                .iter()
                .for_each(|slice| mortality.publish(&mut ledger, inputs, slice, (focus.detail, goal)));
        }
        ledger
    };
    let room_for = |ledger: &Ledger| {
        memory::room_for(ledger.figures.len(), &kept(model, ledger, inputs, focus.detail), focus.draws)
    };
    let slices = Slice::all(&inputs.cells, focus.detail);
    if focus.detail == Detail::Page || slices.len() == 1 {
        let all = ledger(&slices);
        return room_for(&all).map(|_| (Arc::new(all), 1));
    }
    // The whole population comes first, and no slice has more figures than it.
    let mut parts = slices.chunks(room_for(&ledger(&slices[..1]))?);
    let count = parts.len();
    Ok((Arc::new(ledger(parts.nth(focus.part).unwrap_or_default())), count))
}

fn kept(model: &Model, ledger: &Ledger, inputs: &Inputs, detail: Detail) -> Vec<(usize, usize)> {
    use Measure::*;
    let is_kept = |figure: &Figure| match figure.measure {
        ScenarioBest | ChanceOfTarget => true,
        _ if figure.year.is_some() || !figure.treatment.is_blank() => false,
        _ if figure.scope.sex.is_some() || figure.scope.age.is_some() => false,
        MiRate | ChdDeathRate | CumulativeChd if inputs.cells.len() < 100 => {
            matches!(figure.subject, Subject::All | Subject::Excess(_))
        }
        Fall | TreatmentDpp | RiskFactorDpp | Explained | Unexplained | Fit | DppPif | DppCombined
        | MortalityReduction | ScenarioDpp | ChdDeathsPrevented | LifeYearsGained => {
            figure.scope == Scope::ALL
        }
        _ => false,
    };
    let most = |figure: &Figure| match model {
        Model::Decide(model) => decide::draws_to_keep(model, figure, detail),
        _ => is_kept(figure).then_some(MOST_DRAWS),
    };
    ledger.figures.iter().enumerate().filter_map(|(index, figure)| Some((index, most(figure)?))).collect()
}

fn remark_on_equity(inputs: &Inputs, analysis: Analysis, notes: &mut Notes) {
    if analysis == Analysis::Decide && inputs.cells.margins()[2].len() > 1 {
        Equity::of(inputs).err().into_iter().for_each(|missing| notes.remark(missing));
    }
}

fn remark_on_standard(inputs: &Inputs, analysis: Analysis, notes: &mut Notes) {
    let instead = match analysis {
        _ if inputs.cells.ages().is_empty() || strata::standard_weights(inputs).is_some() => return,
        Analysis::WhatIf | Analysis::Decide => return,
        Analysis::Explain => "standardised to the end year's own population",
        Analysis::Project => "crude",
    };
    notes.remark(format!("No standard population covers every age, so rates are {instead}."));
}

/// What one worker needs to make draws.
pub struct Simulation {
    sampler: Sampler,
    evaluator: Evaluator,
    figures: usize,
}

impl Simulation {
    pub fn run(&mut self, draws: Range<usize>) -> Vec<f64> {
        self.sampler.simulate(&mut self.evaluator, self.figures, draws)
    }
}
