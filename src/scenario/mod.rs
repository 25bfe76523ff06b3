//! A preset, overrides, settings and a seed as one value, which can be a link or a file.

mod addition;
mod borrowed;
mod census;
mod checklist;
mod edit;
mod layers;
mod link;
mod own;
mod preset;
mod settings;
mod world;

use std::sync::Arc;

pub use crate::models::markov::Trend;
pub use addition::Addition;
pub use checklist::ChecklistItem;
pub use edit::typed_rows;
pub use own::{Own, Shape};
pub use preset::Preset;
pub use settings::Settings;
pub use world::Country;

use crate::import::{Decimal, read_layer};
pub use crate::models::explain::{Combination, Polypharmacy};
pub use crate::models::what_if::Plan;
use crate::params::{Family, Layer};
use crate::problem::Problems;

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

    pub(crate) fn first_visit() -> Result<Self, Problems> {
        Self::from_preset("us-2000-2019")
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
        let settings = Settings { threshold: None, budget: None, ..self.settings.clone() };
        Self { view: String::new(), settings, ..self.clone() }
    }

    /// Whether it has inputs for a family of models.
    pub(crate) fn suits(&self, family: Family) -> bool {
        self.family() == family
            || self.own.is_some()
            || self.preset.is_some_and(|preset| preset.for_family(family).is_some())
    }

    /// The models that the scenario is first of all for.
    pub(crate) fn family(&self) -> Family {
        let has_markov_rows = || {
            self.overrides
                .iter()
                .flat_map(|layer| &layer.rows)
                .any(|row| row.key.parameter.spec().family == Family::Markov)
        };
        let named = self.preset.or(self.own.as_ref().map(|own| own.evidence));
        named.map_or_else(
            || if has_markov_rows() { Family::Markov } else { Family::Impact },
            |preset| preset.family,
        )
    }

    /// The preset in force for a family of models.
    pub(crate) fn preset_for(&self, family: Family) -> Option<&'static Preset> {
        self.preset.map(|preset| preset.for_family(family).unwrap_or(preset))
    }
}
