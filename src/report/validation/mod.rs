//! The presets' figures, beside the published ones where there are any. The page and the manual show the same tables.

mod papers;
mod projections;
mod run;

use super::panels::Panel;
use crate::problem::Problems;

#[cfg(not(target_arch = "wasm32"))]
pub const DRAWS_IN_MANUAL: usize = 1000;

pub fn panels(draws: usize) -> Result<Vec<Panel>, Problems> {
    Ok([projections::panels(draws)?, papers::panels(draws)?].concat())
}
