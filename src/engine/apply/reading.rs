//! Choices of how the downloads in hand are read.

use super::own::age_bands;
use super::session::Session;
use crate::engine::downloads::destination;
use crate::engine::edit::{FileKnob, ImportKnob};
use crate::engine::sealed::Sealed;
use crate::import::download::{Choices, HeadingLines, Import, Mapping, Role, Unit};
use crate::import::{Decimal, parse_typed};
use crate::problem::Problem;

impl Session {
    /// New downloads start afresh, but for the place and the years that were typed before they came.
    pub(super) fn take_import(&mut self, import: Option<&Sealed<Import>>) {
        if self.query.import.is_none() || import.is_none() {
            let Choices { place, start, end, .. } = self.query.choices.open();
            let destination = import.and_then(|_| destination(&self.scenario));
            self.query.choices =
                Sealed::new(&Choices { place, start, end, destination, ..Choices::default() });
            self.query.accepted.clear();
        }
        self.query.import = import.cloned();
    }

    pub(super) fn choose_for_import(&mut self, knob: &ImportKnob, text: &str) -> Result<(), Problem> {
        let (mut choices, given) = (self.query.choices.open(), Some(text).filter(|text| !text.is_empty()));
        let taken =
            self.query.import.as_ref().map(|import| import.open().taken).filter(|taken| *taken != [None; 2]);
        let [start, end] = taken.unwrap_or([choices.start, choices.end]);
        let year = || {
            given
                .map(|text| {
                    text.parse()
                        .map_err(|_| Problem::new(format!("{text} is not a year"), "Write one such as 2019."))
                })
                .transpose()
        };
        match knob {
            ImportKnob::Of(file, knob) => map(choices.by_file.entry(file.clone()).or_default(), knob, given)?,
            ImportKnob::Accept => self.query.accepted = text.to_owned(),
            ImportKnob::MostDeprived => choices.most_deprived = given.map(Into::into),
            ImportKnob::Place => choices.place = given.map(Into::into),
            ImportKnob::Sheet => choices.sheets = given.into_iter().map(Into::into).collect(),
            ImportKnob::Start => (choices.start, choices.end) = (year()?, end),
            ImportKnob::End => (choices.start, choices.end) = (start, year()?),
            ImportKnob::Ages => choices.ages = age_bands(text)?,
            ImportKnob::Decimal => {
                choices.decimal = given.map(|mark| if mark == "." { Decimal::Point } else { Decimal::Comma })
            }
            ImportKnob::Suppressed => choices.suppressed = given.map(parse_typed).transpose()?,
        }
        self.query.choices = Sealed::new(&choices);
        Ok(())
    }
}

fn replace<T>(choices: &mut Vec<(String, T)>, name: &str, choice: Option<T>) {
    choices.retain(|(earlier, _)| earlier != name);
    choices.extend(choice.map(|choice| (name.to_owned(), choice)));
}

fn map(mapping: &mut Mapping, knob: &FileKnob, given: Option<&str>) -> Result<(), Problem> {
    match knob {
        FileKnob::Headings => {
            let headings = given
                .map(HeadingLines::parse)
                .transpose()
                .map_err(|cause| Problem::new(cause, "Write the lines' numbers."))?;
            // What was said of the columns was said under other headings.
            *mapping =
                Mapping { headings, labels: std::mem::take(&mut mapping.labels), ..Mapping::default() };
        }
        FileKnob::Label(label) if label.is_empty() => {
            return Err(Problem::new("no label is given", "Write it as the file does."));
        }
        FileKnob::Label(label) => replace(&mut mapping.labels, label, given.map(Into::into)),
        FileKnob::Role(column) => {
            replace(&mut mapping.roles, column, given.and_then(|role| Role::try_from(role.to_owned()).ok()));
            replace(&mut mapping.filters, column, None);
        }
        FileKnob::Keep(column) => replace(&mut mapping.filters, column, given.map(Into::into)),
        FileKnob::Unit(column) => replace(&mut mapping.units, column, given.and_then(Unit::named)),
        FileKnob::Also(column) => {
            let filter = given.map(|value| (column.clone(), value.to_owned()));
            if mapping.filters.extract_if(.., |chosen| Some(&*chosen) == filter.as_ref()).count() == 0 {
                mapping.filters.extend(filter);
            }
        }
    }
    Ok(())
}
