//! The steps behind a figure, cell by cell, as the model took them.

mod decide;
mod early_death;
mod explain;
mod project;
mod record;
mod what_if;

pub use record::Steps;

use super::evaluator::Model;
use super::premature::Mortality;
use super::{Figure, Study};

impl Study {
    pub fn steps<'a>(&'a self, figure: &'a Figure) -> Steps<'a> {
        let mut steps = Steps::new(self, figure);
        let is_its = |mortality: &Mortality| {
            figure.measure.is_of_early_death()
                || figure.year.is_some_and(|year| year < mortality.kernel.layout.first_year)
        };
        match &self.model {
            model if let Some(mortality) = model.mortality().filter(is_its) => {
                early_death::write(&mut steps, &mortality)
            }
            Model::Explain(model) => explain::write(&mut steps, model),
            Model::WhatIf(model) => what_if::write(&mut steps, model),
            Model::Project(model) => project::write(&mut steps, model),
            Model::Decide(model) => decide::write(&mut steps, model),
        }
        steps
    }
}
