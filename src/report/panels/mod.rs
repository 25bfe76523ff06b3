//! Panels, each of which holds a table and perhaps a chart.

mod comparison;
mod decide;
mod download;
mod explain;
mod leader;
mod over_years;
mod panel;
mod project;
mod self_check;
mod shared;
mod what_if;

pub use comparison::{assumptions, line_label, side_by_side};
pub use decide::overview;
pub use download::{control_totals, rates_by_age, what_was_read};
pub use explain::has_every_cause;
pub use panel::{Panel, Section};
pub use project::leading_deaths;
pub use self_check::{panels as self_check, summary as self_check_summary};
pub use shared::{itemised, sensitivity};

use super::format::capitalised;
use super::scenario::setting;
use crate::study::{Outline, Results};

impl Results {
    pub(crate) fn panels(&self) -> Vec<Panel> {
        let panels = match (self.study.outline(), &self.decision) {
            (Outline::Explain(model), _) => explain::panels(self, model),
            (Outline::WhatIf(_), _) => what_if::panels(self),
            (Outline::Project(model), _) => project::panels(self, model),
            (Outline::Decide(model), decision) => {
                decision.as_ref().map(|decision| decide::panels(self, model, decision)).unwrap_or_default()
            }
        };
        let footer = self.footer();
        let checks = self.study.self_check().map(self_check::panels).into_iter().flatten();
        let panels = panels.into_iter().flatten().chain(checks).filter(|panel| !panel.table.lines.is_empty());
        panels
            .map(|panel| Panel { title: capitalised(&panel.title), footer: footer.clone(), ..panel })
            .collect()
    }

    pub(crate) fn source(&self) -> String {
        let preset = self.study.scenario.preset_for(self.study.analysis.family());
        format!("CHD Impact, from {}", preset.map_or("the user's own data", |preset| preset.origin()))
    }

    pub(crate) fn footer(&self) -> String {
        let study = &self.study;
        let caution = study
            .notes
            .iter()
            .find(|note| note.is_warning())
            .map(|note| format!(" {}", capitalised(note.in_words())));
        format!(
            "{}. Source: {}. These are a model's estimates, and some of its inputs are assumed.{}",
            setting(study),
            self.source(),
            caution.unwrap_or_default()
        )
    }
}
