//! What is said about a result: a headline, and panels that each hold a table and perhaps a chart.

mod explain;
mod panel;
mod project;
mod shared;
mod what_if;

pub use panel::Panel;
pub use project::calibration;
pub use shared::sensitivity;

use crate::study::{Outline, Results};

impl Results {
    /// The result in a sentence or two.
    pub(crate) fn headline(&self) -> String {
        let sentence = match self.study.outline() {
            Outline::Explain(model) => explain::headline(self, model),
            Outline::WhatIf(_) => what_if::headline(self),
            Outline::Project(model) => project::headline(self, model),
        };
        let mut letters = sentence.chars();
        letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
    }

    pub(crate) fn panels(&self) -> Vec<Panel> {
        let panels = match self.study.outline() {
            Outline::Explain(model) => explain::panels(self, model),
            Outline::WhatIf(_) => what_if::panels(self),
            Outline::Project(model) => project::panels(self, model),
        };
        panels.into_iter().flatten().filter(|panel| !panel.table.lines.is_empty()).collect()
    }
}
