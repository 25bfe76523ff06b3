//! A preset, overrides, settings and a seed as one value, which can be a link or a file.

mod addition;
mod checklist;
mod edit;
mod link;
mod own;
mod preset;
mod settings;

use std::sync::Arc;

pub use addition::Addition;
pub use checklist::ChecklistItem;
pub use edit::typed_rows;
pub use own::{Own, Shape};
pub use preset::Preset;
pub use settings::Settings;

use crate::import::{Decimal, read_layer};
pub use crate::models::explain::{Combination, Polypharmacy};
pub use crate::models::what_if::Plan;
use crate::params::{Cells, Family, Inputs, Layer, Parameter, Period, resolve};
use crate::problem::{Problem, Problems};

const DEFAULT_SEED: u64 = 1;
pub(crate) const MOST_COMPARED: usize = 12;

/// Everything that a result depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) preset: Option<&'static Preset>,
    pub(crate) own: Option<Own>,
    /// Later ones win.
    pub(crate) overrides: Vec<Arc<Layer>>,
    pub(crate) settings: Settings,
    pub(crate) plan: Plan,
    pub(crate) compared: Vec<Plan>,
    pub(crate) seed: u64,
    /// How many draws the page makes, if not its usual number.
    pub(crate) draws: Option<usize>,
    /// Whether the page shows the analysis of extremes in place of draws.
    pub(crate) extremes: bool,
    /// Where the page opens.
    pub(crate) view: String,
}

/// A scenario with no inputs yet.
impl Default for Scenario {
    fn default() -> Self {
        Self {
            preset: None,
            own: None,
            overrides: Vec::new(),
            settings: Settings::of_today(),
            plan: Plan::default(),
            compared: Vec::new(),
            seed: DEFAULT_SEED,
            draws: None,
            extremes: false,
            view: String::new(),
        }
    }
}

impl Scenario {
    /// Starts from the newest revision of a bundled model, such as `england-2000-2007`, or from an
    /// earlier one, such as `england-2000-2007@1`.
    pub fn from_preset(id: &str) -> Result<Self, Problems> {
        let mut scenario = Self::of(Preset::named(id)?);
        // Asking for a first revision by number repeats a first release's run, draws and all.
        if id.ends_with("@1") {
            scenario.settings.sampler = None;
        }
        Ok(scenario)
    }

    pub(crate) fn of(preset: &'static Preset) -> Self {
        Self { preset: Some(preset), ..Self::default() }
    }

    /// Lays a parameter table over the inputs so far. A table that cannot be read changes nothing.
    pub fn add_table(&mut self, name: &str, bytes: &[u8]) -> Result<(), Problems> {
        let read = read_layer(name, bytes, None::<Decimal>);
        read.problems.or(()).map(|()| self.overrides.push(Arc::new(read.layer)))
    }

    /// Chooses the random numbers of the Monte Carlo draws.
    pub fn set_seed(&mut self, seed: u64) {
        self.seed = seed;
    }

    pub(crate) fn title(&self) -> String {
        match (self.preset, &self.own) {
            (Some(preset), _) => preset.place.to_owned(),
            (None, Some(own)) if !own.name.is_empty() => own.name.clone(),
            _ => "your population".to_owned(),
        }
    }

    /// The newest revision of the preset or evidence, if the scenario rests on an older one.
    pub(crate) fn newer_revision(&self) -> Option<&'static Preset> {
        self.preset.or(self.own.as_ref().map(|own| own.evidence))?.newer()
    }

    /// Moves to the newest revision, and keeps everything that is laid over it.
    pub(crate) fn update_revision(&mut self) {
        for preset in self.preset.iter_mut().chain(self.own.as_mut().map(|own| &mut own.evidence)) {
            *preset = preset.newer().unwrap_or(preset);
        }
    }

    /// The scenario without what leaves its draws as they are.
    pub(crate) fn as_computed(&self) -> Self {
        Self { view: String::new(), ..self.clone() }
    }

    /// Whether it has inputs for a family of models.
    pub(crate) fn suits(&self, family: Family) -> bool {
        self.family() == family
    }

    /// The models that the scenario is for.
    pub(crate) fn family(&self) -> Family {
        let is_markov = |layer: &Arc<Layer>| {
            layer.rows.iter().any(|row| row.key.parameter.spec().family == Family::Markov)
        };
        self.preset.map_or(
            if self.own.is_none() && self.overrides.iter().any(is_markov) {
                Family::Markov
            } else {
                Family::Impact
            },
            |preset| preset.family,
        )
    }

    /// The inputs as far as they can be settled, and what is wrong with them.
    pub(crate) fn inputs(&self) -> (Option<Inputs>, Problems) {
        let (inputs, mut problems) = match self.layers().and_then(|(layers, cells)| resolve(layers, cells)) {
            Ok(resolved) => resolved,
            Err(problems) => return (None, problems),
        };
        self.check_family(&mut problems);
        check_populations(&inputs, &mut problems);
        (Some(inputs), problems)
    }

    /// The preset or the evidence, then the overrides; and the cells that they define.
    fn layers(&self) -> Result<(Vec<Arc<Layer>>, Cells), Problems> {
        let mut base = self.preset.map(Preset::layer).transpose()?;
        let defining: Vec<&Layer> = if base.is_some() {
            base.iter().map(Arc::as_ref).collect()
        } else {
            self.overrides.iter().map(Arc::as_ref).collect()
        };
        let cells = match self.own.as_ref().and_then(|own| own.shape.as_ref()) {
            Some(shape) => shape.cells()?,
            None => Cells::of_layers(&defining)?,
        };
        if let (None, Some(own)) = (&base, &self.own) {
            base = Some(Arc::new(own.evidence(&cells)?));
        }
        Ok((base.into_iter().chain(self.overrides.iter().cloned()).collect(), cells))
    }

    fn check_family(&self, problems: &mut Problems) {
        let family = self.family();
        let owner = if family == Family::Markov { "Explain and What if" } else { "Project forward" };
        for layer in &self.overrides {
            for row in layer
                .rows
                .iter()
                .filter(|row| ![family, Family::Common].contains(&row.key.parameter.spec().family))
            {
                let cause = format!(
                    "{} belongs to {owner}, and changes nothing in this model",
                    row.key.parameter.name()
                );
                problems.push(
                    Problem::new(cause, "Remove the row, or choose another preset.")
                        .at(&layer.name, row.line),
                );
            }
        }
    }
}

fn check_populations(inputs: &Inputs, problems: &mut Problems) {
    for period in [Period::Start, Period::End] {
        let [deaths, population] =
            [Parameter::Deaths, Parameter::Population].map(|parameter| inputs.in_period(parameter, period));
        for (cell, scope) in inputs.cells.iter().enumerate().filter(|(cell, _)| population.has(*cell)) {
            let [died, people] = [&deaths, &population].map(|series| series.at(&inputs.values, cell));
            if died > people {
                let cause =
                    format!("{scope} has {died} deaths among {people} people in the {} year", period.name());
                problems.push(inputs.blame(
                    Problem::new(cause, "Check whether the population is in thousands."),
                    [deaths[cell], population[cell]],
                ));
            }
        }
    }
    if inputs.year(Period::Start).zip(inputs.year(Period::End)).is_some_and(|(start, end)| start > end) {
        let rows = [Period::Start, Period::End].map(|period| inputs.in_period(Parameter::Year, period)[0]);
        problems.push(
            inputs
                .blame(Problem::new("the start year comes after the end year", "Correct one of them."), rows),
        );
    }
}
