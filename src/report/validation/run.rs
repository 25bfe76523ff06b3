//! Runs a bundled scenario for a table.

use crate::problem::Problems;
use crate::report::table::Cell;
use crate::scenario::Scenario;
use crate::study::{Analysis, Detail, Figure, Focus, Results};

pub fn run(scenario: &Scenario, analysis: Analysis, draws: usize) -> Result<Results, Problems> {
    scenario.run_for(Focus { draws, ..Focus::new(analysis, Detail::Page) })
}

/// As text, since a validation's figures have no working to open.
pub fn cell(results: &Results, figure: &Figure) -> Cell {
    Cell::Text(results.expected(figure).map(|estimate| estimate.text()).unwrap_or_default())
}
