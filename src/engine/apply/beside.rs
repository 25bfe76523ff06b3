//! Setting other scenarios beside the one in hand.

use super::own::model_of;
use super::session::Session;
use crate::engine::downloads::{InHand, destination};
use crate::engine::edit::BesideEdit;
use crate::engine::query::Query;
use crate::engine::sealed::Sealed;
use crate::engine::view::View;
use crate::import::download::{Choices, Destination, Whereabouts};
use crate::params::Family;
use crate::problem::{Problem, Problems};
use crate::scenario::{Own, Scenario};

impl Session {
    pub(super) fn edit_beside(&mut self, edit: &BesideEdit) -> Result<(), Problems> {
        match edit {
            BesideEdit::Add(name, file) => {
                self.scenario.put_beside(name.trim(), &Scenario::from_file(file.as_bytes())?)?
            }
            BesideEdit::AddImport => {
                self.add_place(&self.ready_downloads()?)?;
                self.take_import(None);
            }
            BesideEdit::AddNeighbour(import) => {
                let found = import.open();
                found.problems.clone().or(())?;
                let query = Query {
                    import: Some(import.clone()),
                    choices: Sealed::new(&found.choices),
                    ..Query::default()
                };
                let gone = || {
                    Problem::new(
                        "the page no longer holds those downloads",
                        "Drop them again, under “Your data”.",
                    )
                };
                self.add_place(&InHand::new(&Scenario::default(), &query)?.ok_or_else(gone)?)?;
            }
            BesideEdit::Open(name) => self.scenario.exchange(name)?,
            BesideEdit::Remove(name) => self.scenario.beside.retain(|(own, _)| own != name),
            BesideEdit::CompareOn(analysis) => self.scenario.page.compared_on = analysis.name().to_owned(),
        }
        self.scenario.page.view = View::SideBySide.name().to_owned();
        Ok(())
    }

    fn add_place(&mut self, in_hand: &InHand) -> Result<(), Problems> {
        let usual = self.scenario.own.clone().map_or_else(Own::usual, Ok)?;
        let mut place = model_of(
            in_hand,
            String::new(),
            Own {
                borrows_case_fatality: usual.borrows_case_fatality,
                ..Own::new(String::new(), usual.evidence)
            },
        )
        .for_today(self.this_year);
        in_hand.layers(false).into_iter().for_each(|layer| _ = place.add_file(layer));
        if self.scenario.suits(Family::Markov) {
            place.take_choices_of(&self.scenario);
        }
        Ok(self.scenario.put_beside("", &place)?)
    }

    /// The page reads the downloads again, for that place and in the model's years where it has them.
    pub(super) fn ask_for_neighbour(&mut self, place: &str) {
        let (years, country) = (
            destination(&self.scenario).map_or([None; 2], |own| own.years),
            Whereabouts::named(place).country,
        );
        let destination = Some(Destination { place: place.to_owned(), country, years, ages: Vec::new() });
        let choices = Choices {
            place: Some(place.to_owned()),
            start: None,
            end: None,
            destination,
            ..self.query.sources.choices.open()
        };
        self.query.neighbour = (!place.is_empty()).then(|| Sealed::new(&choices));
    }
}
