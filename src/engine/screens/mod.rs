//! What each view shows, as blocks.

mod changes;
mod context;
mod data;
mod decide;
mod figures;
mod files;
mod frame;
mod grid;
mod import;
mod inputs;
mod methods;
mod part_fields;
mod parts;
mod policies;
mod population;
mod project;
mod results;
mod unanswered;
mod updates;
mod what_if;

pub use context::Context;
pub use figures::{borrowed, sensitivity, working};
pub use results::analysis;

use super::block::Block;
use super::view::View;
use crate::problem::Problems;

pub fn body(context: &Context) -> Result<Vec<Block>, Problems> {
    match context.view {
        View::Analysis(_) => Ok(analysis(context)),
        View::Data => data::view(context),
        View::Inputs => inputs::view(context),
        View::Methods => methods::view(),
    }
}
