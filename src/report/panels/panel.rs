//! A table, perhaps with a chart, under a title.

use serde::{Deserialize, Serialize};

use crate::report::chart::{Chart, Drawing};
use crate::report::table::Table;
use crate::study::{Ranges, Results};

/// Where a panel goes. The first lead is the view's one chart.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Section {
    Lead,
    /// Shown with it, and not in a section that is closed.
    Alongside,
    Detail,
    Money,
    Groups,
    Certainty,
    Checks,
    Model,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Panel {
    /// Also names its exported files.
    pub id: String,
    pub title: String,
    /// What is measured, and in which unit.
    pub subtitle: String,
    pub chart: Option<Chart>,
    pub table: Table,
    pub section: Section,
    /// The place, years, source and caveat, for a chart that stands alone.
    pub footer: String,
}

impl Panel {
    pub fn new(id: &str, title: impl ToString, subtitle: impl ToString, table: Table) -> Self {
        Self {
            id: id.to_owned(),
            title: title.to_string(),
            subtitle: subtitle.to_string(),
            chart: None,
            table,
            section: Section::Detail,
            footer: String::new(),
        }
    }

    /// The chart with all that it needs to be read by itself.
    pub fn alone(&self, width: f64) -> Option<Drawing> {
        Some(self.chart.as_ref()?.layout(width, Some([&self.title, &self.subtitle, &self.footer])))
    }

    pub fn under(self, section: Section) -> Self {
        Self { section, ..self }
    }

    pub fn with(self, chart: Chart) -> Self {
        Self { chart: Some(chart), ..self }
    }
}

impl Results {
    /// What the ranges in brackets are, as a sentence that follows another.
    pub(super) fn ranges_remark(&self) -> &'static str {
        match self.ranged.ranges {
            Ranges::None => "",
            Ranges::Draws(_) => " Ranges are 95% intervals.",
            Ranges::Extremes => " Ranges are the lowest and highest extremes.",
        }
    }
}
