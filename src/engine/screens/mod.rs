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
mod own_place;
mod part_fields;
mod parts;
mod policies;
mod population;
mod project;
mod results;
mod side_by_side;
mod unanswered;
mod updates;
mod what_if;

pub use context::Context;
pub use figures::{borrowed, sensitivity, working};

use super::block::Block;
use super::view::View;
use crate::problem::Problems;
use crate::study::Results;

pub fn answer(context: &Context, results: &Results) -> Vec<Block> {
    [updates::offers(context), results::analysis(context, results)].concat()
}

pub fn body(context: &Context) -> Result<Vec<Block>, Problems> {
    let view = match (context.view, &context.results) {
        (View::Analysis(_), Ok(results)) => return Ok(answer(context, results)),
        (View::Analysis(_), Err(problems)) => unanswered::view(context, problems),
        (View::SideBySide, _) => side_by_side::view(context),
        (View::Data, _) => data::view(context)?,
        (View::Inputs, _) => inputs::view(context)?,
        (View::Methods, _) => methods::view()?,
    };
    Ok(updates::offers(context).into_iter().chain(view).collect())
}
