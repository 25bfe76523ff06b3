//! Other scenarios that are kept beside one, and which of their draws they share with it.

use super::{Apart, Scenario, Settings};
use crate::params::{Lent, Parameter, ReadyMade, Row, streams};
use crate::problem::{Problem, Problems};

/// With the scenario itself.
pub const MOST_COLUMNS: usize = 6;

impl Scenario {
    /// The seed of each parameter's draws. Evidence holds anywhere, so every place shares its draws.
    pub(crate) fn seeds(&self) -> impl Fn(Parameter) -> u64 + use<> {
        let own = self.own.as_ref().filter(|own| own.takes_all());
        let (apart, seed) = (own.map_or(self.apart, |_| Apart::AllButEvidence), self.seed);
        let place = streams::hashed(&[&self.title()]);
        move |parameter| match apart {
            Apart::Targets if parameter.is_target() => seed ^ place,
            Apart::AllButEvidence if parameter.spec().lent != Lent::AsItIs => seed ^ place,
            _ => seed,
        }
    }

    /// Takes the first column's seed, and draws its own data apart if it is of another place.
    pub(crate) fn drawn_beside(mut self, first: &Self) -> Self {
        let nation = |scenario: &Self| scenario.preset.map(|preset| preset.place);
        self.seed = first.seed;
        self.apart = match () {
            () if self.title() == first.title() => Apart::Nothing,
            () if nation(&self).is_some() && nation(&self) == nation(first) => Apart::Targets,
            () => Apart::AllButEvidence,
        };
        self
    }

    /// Without those beside it, and in no view.
    pub(crate) fn alone(&self) -> Self {
        Self { beside: Vec::new(), ..self.in_no_view() }
    }

    /// Itself first, and each with its name.
    pub(crate) fn columns(&self) -> Vec<(String, Result<Self, Problems>)> {
        let other = |(name, file): &(String, String)| {
            (name.clone(), Self::from_file(file.as_bytes()).map(|own| own.drawn_beside(self)))
        };
        let title = self.free_name(&self.title(), false);
        [(title, Ok(self.alone()))].into_iter().chain(self.beside.iter().map(other)).collect()
    }

    /// With a number after it, if another column has it.
    fn free_name(&self, wanted: &str, counts_itself: bool) -> String {
        let is_free = |name: &String| {
            self.beside.iter().all(|(taken, _)| taken != name) && !(counts_itself && *name == self.title())
        };
        [wanted.to_owned()]
            .into_iter()
            .chain((2..).map(|number| format!("{wanted} ({number})")))
            .find(is_free)
            .unwrap_or_default()
    }

    /// A blank name is the other's place.
    pub(crate) fn put_beside(&mut self, name: &str, other: &Self) -> Result<(), Problem> {
        if self.beside.len() + 1 >= MOST_COLUMNS {
            return Err(Problem::new(
                format!("at most {MOST_COLUMNS} scenarios can stand side by side"),
                "Remove one first.",
            ));
        }
        let name = self.free_name(&if name.is_empty() { other.title() } else { name.to_owned() }, true);
        self.beside.push((name, other.alone().to_file()));
        Ok(())
    }

    /// Those that hold for any place: its years, its target and its policies' doses, but no sum, law or trend.
    pub(crate) fn take_choices_of(&mut self, other: &Self) {
        self.settings = Settings {
            laws: None,
            trend: None,
            prices: other.settings.prices.or(self.settings.prices),
            ..other.settings.clone()
        };
        (self.shelved, self.removed) = (other.shelved.clone(), other.removed.clone());
        self.forget_sums();
        let is_dose = |row: &Row| {
            row.key.parameter == Parameter::Dose && ReadyMade::named(&row.key.treatment).is_some()
        };
        self.overrides.extend(
            other.overrides.iter().map(|layer| layer.only(is_dose)).filter(|layer| !layer.rows.is_empty()),
        );
    }

    /// Changes places with one of those beside it.
    pub(crate) fn exchange(&mut self, name: &str) -> Result<(), Problems> {
        let Some(index) = self.beside.iter().position(|(own, _)| own == name) else { return Ok(()) };
        let mut other = Self::from_file(self.beside.remove(index).1.as_bytes())?;
        (other.beside, other.page.view) = (self.beside.clone(), self.page.view.clone());
        other.page.compared_on.clone_from(&self.page.compared_on);
        other.put_beside("", self)?;
        *self = other;
        Ok(())
    }
}
