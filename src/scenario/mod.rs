//! A preset, overrides, settings and a seed as one value, which can be a link or a file.

mod addition;
mod area;
mod area_deaths;
mod beside;
mod borrowed;
mod census;
mod checklist;
mod downloads;
mod draft;
mod edit;
mod history;
mod layers;
mod lending;
mod life_table;
mod link;
mod local_costs;
mod money;
mod own;
mod own_levels;
mod own_trend;
mod paired;
mod part_writer;
mod policies;
mod preset;
mod retargeting;
mod settings;
mod typed;
mod young;

use std::sync::Arc;

pub use crate::models::markov::{Perspective, Trend};
pub use addition::Addition;
pub use beside::MOST_COLUMNS;
pub use checklist::ChecklistItem;
pub use life_table::LifeTable;
pub use money::Money;
pub use own::{Own, Shape};
pub use part_writer::PartWriter;
pub use policies::LAWS;
pub use preset::Preset;
pub use settings::{Objective, Pricing, STEEPEST_DISCOUNT, Settings, typed_sum};
pub use typed::{ENTERED, typed_number, typed_row};
pub use young::is_young;

use crate::import::{Decimal, read_layer};
#[cfg(not(target_arch = "wasm32"))]
pub use crate::models::explain::CountedDeaths;
pub use crate::models::explain::{Combination, Polypharmacy};
pub use crate::models::what_if::Plan;
use crate::params::{Family, Layer, Name};
use crate::places::Area;
use crate::problem::Problems;

const DEFAULT_SEED: u64 = 1;
/// Goes up when a correction to a method moves the figures of stored scenarios.
const METHODS: u32 = 5;
/// To keep the page short, these wait in its library with those that the presets have off.
const SHELVED: [&str; 4] = ["smoke_free", "drink_tax", "statins", "bp_treatment"];
pub(crate) const MOST_COMPARED: usize = 12;

/// Everything that a result depends on.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(crate) preset: Option<&'static Preset>,
    /// The part of the preset's place that is modelled, if not all of it.
    pub(crate) area: Option<&'static Area>,
    pub(crate) own: Option<Own>,
    /// Later ones win.
    pub(crate) overrides: Vec<Arc<Layer>>,
    /// Bundled policies that are left out.
    pub(crate) removed: Vec<Name>,
    /// Bundled policies that start switched off, where the preset has them on.
    pub(crate) shelved: Vec<Name>,
    pub(crate) settings: Settings,
    pub(crate) plan: Plan,
    pub(crate) compared: Vec<Plan>,
    /// Other scenarios' names and files.
    pub(crate) beside: Vec<(String, String)>,
    pub(crate) seed: u64,
    /// It is settled by what the scenario stands beside, and is not stored.
    pub(crate) apart: Apart,
    pub(crate) page: PageState,
}

/// How the page shows a scenario. It is stored with it, and no model reads it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct PageState {
    /// How many draws it makes, if not its usual number.
    pub draws: Option<usize>,
    /// Whether it shows the analysis of extremes in place of draws.
    pub extremes: bool,
    /// The edition of the methods that its user last saw its figures under.
    pub methods: u32,
    /// The start year that it chose itself, which is no work of its user's.
    pub next_year: Option<i32>,
    /// Where it opens.
    pub view: String,
    /// The analysis on which it is compared with those beside it.
    pub compared_on: String,
}

/// What is drawn apart from another place's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Apart {
    #[default]
    Nothing,
    /// As between two areas of one country.
    Targets,
    AllButEvidence,
}

impl Default for PageState {
    fn default() -> Self {
        Self {
            draws: None,
            extremes: false,
            methods: METHODS,
            next_year: None,
            view: String::new(),
            compared_on: String::new(),
        }
    }
}

/// A scenario with no inputs yet.
impl Default for Scenario {
    fn default() -> Self {
        Self {
            preset: None,
            area: None,
            own: None,
            overrides: Vec::new(),
            removed: Vec::new(),
            shelved: Vec::new(),
            settings: Settings::of_today(),
            plan: Plan::default(),
            compared: Vec::new(),
            beside: Vec::new(),
            seed: DEFAULT_SEED,
            apart: Apart::Nothing,
            page: PageState::default(),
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
        scenario.page.methods = scenario.preset.and_then(Preset::last_methods).unwrap_or(METHODS);
        Ok(scenario)
    }

    pub(crate) fn first_visit(this_year: Option<i32>) -> Result<Self, Problems> {
        Ok(Self::from_preset("us-2000-2019")?.for_today(this_year))
    }

    pub(crate) fn of(preset: &'static Preset) -> Self {
        Self { preset: Some(preset), ..Self::default() }
    }

    /// As the page starts a new scenario: policies begin next year, and only a few are on. A paper's study stays as it was run.
    pub(crate) fn for_today(mut self, this_year: Option<i32>) -> Self {
        if self.source_for(Family::Markov).is_some_and(|source| source.paper.is_empty()) {
            self.settings.start_year = this_year.map(|year| year + 1);
            self.page.next_year = self.settings.start_year;
            self.shelved = SHELVED.map(Name::new).into();
            self.settings.prices = self.own.as_ref().map(|_| Pricing::Local);
        }
        self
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
            (Some(preset), _) => self.area.map_or(preset.place, |area| area.name).to_owned(),
            (None, Some(own)) if !own.name.is_empty() => own.name.clone(),
            _ => "your population".to_owned(),
        }
    }

    /// The preset that a family of models rests on or borrows from.
    fn source_for(&self, family: Family) -> Option<&'static Preset> {
        self.preset_for(family).or(self.own.as_ref().map(|own| own.lender(family)))
    }

    /// The newest revision of each preset of which the scenario rests on an older one.
    pub(crate) fn newer_revisions(&self) -> Vec<&'static Preset> {
        let sources = [Family::Impact, Family::Markov].map(|family| self.source_for(family));
        let mut newer: Vec<_> = sources.into_iter().flatten().filter_map(Preset::newer).collect();
        newer.dedup();
        newer
    }

    /// Whether it is of a population of the user's own, which a newer revision would project differently.
    pub(crate) fn has_newer_projection(&self) -> bool {
        self.own.as_ref().is_some_and(|own| own.revision < Own::NEWEST)
    }

    /// Moves to the newest revisions, and keeps everything that is laid over them.
    pub(crate) fn update_revision(&mut self) {
        if self.own.as_ref().is_some_and(|own| own.lender(Family::Impact).newer().is_some()) {
            self.settings.treatment_deaths = None;
        }
        for preset in self.preset.iter_mut().chain(self.own.as_mut().map(|own| &mut own.evidence)) {
            *preset = preset.newer().unwrap_or(preset);
        }
        self.own.iter_mut().for_each(|own| own.revision = Own::NEWEST);
        self.accept_corrections();
    }

    pub(crate) fn accept_corrections(&mut self) {
        self.page.methods = METHODS;
    }

    /// The scenario without what leaves its draws as they are.
    pub(crate) fn as_computed(&self) -> Self {
        let settings = Settings {
            threshold: None,
            budget: None,
            yearly_budget: None,
            objective: self.settings.objective.filter(|own| *own == Objective::Target),
            aversion: None,
            ..self.settings.clone()
        };
        Self { page: PageState::default(), settings, beside: Vec::new(), ..self.clone() }
    }

    /// The same work, wherever the page is in it.
    pub(crate) fn in_no_view(&self) -> Self {
        Self { page: PageState { view: String::new(), ..self.page.clone() }, ..self.clone() }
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
