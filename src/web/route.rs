//! The views of the page, and the scenario that each one opens on.

use std::sync::Arc;

use crate::models::what_if::Plan;
use crate::params::{Family, Period};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::{Analysis, Detail, Study};

pub type Outcome = Result<Arc<Study>, Problems>;

#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Analysis(Analysis),
    Inputs,
    Data,
    Methods,
}

impl Route {
    pub const EXPLAIN: Self = Self::Analysis(Analysis::Explain);
    pub const WHAT_IF: Self = Self::Analysis(Analysis::WhatIf);
    pub const PROJECT: Self = Self::Analysis(Analysis::Project);
    pub const ALL: [Self; 6] =
        [Self::EXPLAIN, Self::WHAT_IF, Self::PROJECT, Self::Inputs, Self::Data, Self::Methods];

    /// As it is stored in a link.
    pub fn name(self) -> &'static str {
        match self {
            Self::Analysis(Analysis::Explain) => "",
            Self::Analysis(analysis) => analysis.name(),
            Self::Inputs => "inputs",
            Self::Data => "data",
            Self::Methods => "methods",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Analysis(analysis) => analysis.title(),
            Self::Inputs => "Inputs",
            Self::Data => "Your data",
            Self::Methods => "Methods and validation",
        }
    }

    /// The models that the view needs, if it is particular.
    pub fn family(self) -> Option<Family> {
        match self {
            Self::Analysis(analysis) => Some(analysis.family()),
            Self::Data => Some(Family::Impact),
            Self::Inputs | Self::Methods => None,
        }
    }

    pub fn of(scenario: &Scenario) -> Self {
        let family = scenario.family();
        let named = Self::ALL
            .into_iter()
            .find(|route| route.name() == scenario.view && route.family().is_none_or(|own| own == family));
        named.unwrap_or(if family == Family::Markov { Self::PROJECT } else { Self::EXPLAIN })
    }

    /// The scenario as this view opens it. What if never opens with nothing to show.
    pub fn open(self, mut scenario: Scenario) -> Scenario {
        scenario.view = self.name().to_owned();
        if Self::of(&scenario) == Self::WHAT_IF && scenario.plan == Plan::default() && !has_targets(&scenario)
        {
            scenario.plan = Plan::everyone_at_90();
        }
        scenario
    }
}

fn has_targets(scenario: &Scenario) -> bool {
    let mut layers =
        scenario.preset.map(|preset| preset.layer()).into_iter().chain(scenario.overrides.iter().cloned());
    layers.any(|layer| layer.rows.iter().any(|row| row.key.period == Some(Period::Target)))
}

pub fn default_scenario(family: Family) -> Scenario {
    let id = if family == Family::Markov { "us-ses-2015" } else { "england-2000-2007" };
    Scenario::from_preset(id).expect("the preset is bundled")
}

pub fn study(scenario: &Scenario, analysis: Analysis) -> Outcome {
    Study::new(scenario, analysis, Detail::Page).map(Arc::new)
}

/// The study that a scenario's view shows, or for the other views any that it can run.
pub fn any_study(scenario: &Scenario) -> Outcome {
    match Route::of(scenario) {
        Route::Analysis(analysis) => study(scenario, analysis),
        _ if scenario.family() == Family::Markov => study(scenario, Analysis::Project),
        _ if scenario.own.is_some() => study(scenario, Analysis::Explain),
        _ => study(scenario, Analysis::Explain)
            .or_else(|refusal| study(scenario, Analysis::WhatIf).map_err(|_| refusal)),
    }
}
