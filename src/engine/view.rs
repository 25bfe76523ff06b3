//! The views of the page.

use serde::{Deserialize, Serialize};

use crate::study::Analysis;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum View {
    Analysis(Analysis),
    SideBySide,
    Data,
    Inputs,
    Methods,
}

impl View {
    pub fn all() -> impl Iterator<Item = Self> {
        Analysis::ALL.into_iter().map(Self::Analysis).chain([
            Self::SideBySide,
            Self::Data,
            Self::Inputs,
            Self::Methods,
        ])
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|view| view.name() == name)
    }

    /// As it is stored in a link.
    pub fn name(self) -> &'static str {
        match self {
            Self::Analysis(analysis) => analysis.name(),
            Self::SideBySide => "side-by-side",
            Self::Data => "data",
            Self::Inputs => "inputs",
            Self::Methods => "methods",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Analysis(analysis) => analysis.title(),
            Self::SideBySide => "Side by side",
            Self::Data => "Your data",
            Self::Inputs => "Inputs",
            Self::Methods => "Methods and validation",
        }
    }
}
