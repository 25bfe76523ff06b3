//! The steps behind a figure, cell by cell, as the model took them.

mod decide;
mod explain;
mod project;
mod record;
mod what_if;

pub use record::Steps;

use super::evaluator::Model;
use super::{Figure, Study};

impl Study {
    pub fn steps<'a>(&'a self, figure: &'a Figure) -> Steps<'a> {
        let mut steps = Steps::new(self, figure);
        match &self.model {
            Model::Explain(model) => explain::write(&mut steps, model),
            Model::WhatIf(model) => what_if::write(&mut steps, model),
            Model::Project(model) => project::write(&mut steps, model),
            Model::Decide(model) => decide::write(&mut steps, model),
        }
        steps
    }
}
