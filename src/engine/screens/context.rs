//! Everything that a view is made from.

use std::sync::Arc;

use crate::engine::apply::listed;
use crate::engine::columns::SideBySide;
use crate::engine::grids::Listed;
use crate::engine::protocol::Run;
use crate::engine::query::Query;
use crate::engine::view::View;
use crate::params::{Family, Inputs};
use crate::problem::Problems;
use crate::report::findings::Finding;
use crate::scenario::Scenario;
use crate::study::{Focus, Ranged, Results};

pub struct Context {
    pub scenario: Scenario,
    pub file: String,
    /// `None` until it is made, and where the file is too large for one.
    pub link: Option<String>,
    pub query: Query,
    pub view: View,
    pub focus: Focus,
    pub results: Result<Results, Problems>,
    pub run: Option<Run>,
    /// The inputs, even of a model that is not yet complete.
    pub inputs: Option<Arc<Inputs>>,
    /// The finding at the best estimates, as it is and with the newest revisions.
    pub revised: Option<[Finding; 2]>,
    /// With their intervals, in the view that has them side by side.
    pub columns: Option<(SideBySide, Arc<Ranged>)>,
}

impl Context {
    pub fn new(
        scenario: Scenario,
        query: Query,
        focus: Focus,
        results: Result<Results, Problems>,
        run: Option<Run>,
    ) -> Self {
        let inputs = results.as_ref().ok().map(|results| results.study.inputs.clone());
        Self {
            inputs: inputs.or_else(|| scenario.inputs(focus.analysis.family()).0.map(Arc::new)),
            view: View::named(&scenario.page.view).unwrap_or(View::Analysis(focus.analysis)),
            file: scenario.to_file(),
            scenario,
            query,
            focus,
            results,
            run,
            link: None,
            revised: None,
            columns: None,
        }
    }

    pub fn with_link(self) -> Self {
        Self { link: Scenario::shared_link(&self.file), ..self }
    }

    /// Whether a newer revision would change what is in view.
    pub fn has_update(&self) -> bool {
        let is_projected =
            matches!(self.view, View::Analysis(analysis) if analysis.family() == Family::Markov);
        !self.scenario.newer_revisions().is_empty() || (is_projected && self.scenario.has_newer_projection())
    }

    pub fn listed(&self) -> Result<Vec<Listed>, Problems> {
        self.inputs
            .as_ref()
            .map_or(Ok(Vec::new()), |inputs| listed(&self.scenario, inputs, self.focus.analysis.family()))
    }
}
