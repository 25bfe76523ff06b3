//! The questions that can be asked of a scenario.

use serde::{Deserialize, Serialize};

use crate::params::Family;
use crate::scenario::Scenario;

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
    /// Which policies are worth their cost?
    Decide,
}

impl Analysis {
    pub(crate) const ALL: [Self; 4] = [Self::Explain, Self::WhatIf, Self::Project, Self::Decide];

    pub(crate) fn family(self) -> Family {
        if matches!(self, Self::Project | Self::Decide) { Family::Markov } else { Family::Impact }
    }

    pub(crate) fn name(self) -> &'static str {
        ["explain", "what-if", "project", "decide"][self as usize]
    }

    pub(crate) fn title(self) -> &'static str {
        ["Explain the past", "What if", "Project forward", "Decide"][self as usize]
    }
}

impl Scenario {
    /// The first question that the scenario is for.
    pub(crate) fn first_analysis(&self) -> Analysis {
        if self.family() == Family::Markov { Analysis::Project } else { Analysis::Explain }
    }
}
