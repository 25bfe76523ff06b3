//! What is said about a result: a headline, and panels that each hold a table and perhaps a chart.

mod explain;
mod project;
mod shared;
mod what_if;

pub use shared::sensitivity;

use super::chart::Chart;
use super::table::Table;
use crate::study::{Model, Ranges, Results};

/// Charts with more bars than this show only the largest.
const MOST_BARS: usize = 20;

#[derive(Clone, Debug, PartialEq)]
pub struct Panel {
    /// Also names its exported files.
    pub id: &'static str,
    pub title: String,
    /// What is measured, and in which unit.
    pub subtitle: String,
    pub chart: Option<Chart>,
    pub table: Table,
}

impl Panel {
    pub fn new(id: &'static str, title: impl ToString, subtitle: impl ToString, table: Table) -> Self {
        Self { id, title: title.to_string(), subtitle: subtitle.to_string(), chart: None, table }
    }

    fn with(self, chart: Chart) -> Self {
        Self { chart: Some(chart), ..self }
    }
}

impl Results {
    /// The result in a sentence or two.
    pub(crate) fn headline(&self) -> String {
        let sentence = match &self.study.model {
            Model::Explain(model) => explain::headline(self, model),
            Model::WhatIf(_) => what_if::headline(self),
            Model::Project(model) => project::headline(self, model),
        };
        let mut letters = sentence.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }

    pub(crate) fn panels(&self) -> Vec<Panel> {
        let panels = match &self.study.model {
            Model::Explain(model) => explain::panels(self, model),
            Model::WhatIf(model) => what_if::panels(self, model),
            Model::Project(model) => project::panels(self, model),
        };
        panels.into_iter().flatten().filter(|panel| !panel.table.lines.is_empty()).collect()
    }

    /// What the ranges in brackets are, as a sentence that follows another.
    fn ranges_remark(&self) -> &'static str {
        match self.ranges {
            Ranges::None => "",
            Ranges::Draws(_) => " Ranges are 95% intervals.",
            Ranges::Extremes => " Ranges are the lowest and highest extremes.",
        }
    }
}
