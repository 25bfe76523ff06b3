//! A scenario while it is being edited.

use std::sync::Arc;

use crate::engine::edit::Opening;
use crate::engine::protocol::Notice;
use crate::engine::query::Query;
use crate::engine::studies::{Attempt, Studies};
use crate::params::{Family, Inputs};
use crate::problem::Problems;
use crate::scenario::Scenario;

#[derive(Clone)]
pub struct Session {
    pub scenario: Scenario,
    pub query: Query,
    pub is_opened: bool,
    pub notice: Option<Notice>,
    pub(super) this_year: Option<i32>,
}

impl Session {
    pub fn new(scenario: Scenario, query: Query, this_year: Option<i32>) -> Self {
        Self { scenario, query, is_opened: false, notice: None, this_year }
    }

    pub fn opened(&self, opening: &Opening) -> Result<Scenario, Problems> {
        let current = &self.scenario;
        match opening {
            Opening::FirstVisit => Scenario::first_visit(self.this_year),
            Opening::Link(link) => Scenario::from_link(link),
            Opening::File(file) => Scenario::from_file(file.as_bytes()),
            Opening::Undone(file) => {
                let mut earlier = Scenario::from_file(file.as_bytes())?;
                if earlier.preset == current.preset {
                    earlier.page.view.clone_from(&current.page.view);
                }
                Ok(earlier)
            }
        }
    }

    pub(super) fn open(&mut self, scenario: Scenario) {
        (self.scenario, self.is_opened) = (scenario, true);
    }

    /// Opens one that is new.
    pub(super) fn start(&mut self, scenario: Scenario) {
        self.query.sources = Default::default();
        self.open(scenario.for_today(self.this_year));
    }

    pub(super) fn study(&self, studies: &mut Studies) -> Attempt {
        studies.shown(&self.scenario, &self.query).1
    }

    /// The models that the view is about.
    pub(super) fn family(&self, studies: &mut Studies) -> Family {
        studies.shown(&self.scenario, &self.query).0.analysis.family()
    }

    /// The inputs, even of a model that is not yet complete.
    pub(super) fn inputs(&self, studies: &mut Studies) -> Result<Arc<Inputs>, Problems> {
        let (focus, attempt) = studies.shown(&self.scenario, &self.query);
        attempt
            .map(|study| study.inputs.clone())
            .or_else(|problems| self.scenario.inputs(focus.analysis.family()).0.map(Arc::new).ok_or(problems))
    }
}
