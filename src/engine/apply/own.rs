//! Starting a model of the user's own, and reading downloads into it.

use super::session::Session;
use crate::engine::edit::{FormValues, ImportKnob};
use crate::engine::protocol::Notice;
use crate::engine::view::View;
use crate::import::download::{Choices, Import, Role, Unit};
use crate::import::{Decimal, parse_typed, read_own_layer};
use crate::params::{AgeBand, Basis, Family, Key, Name, Parameter, Period, Row, Scope};
use crate::problem::{Problem, Problems, list};
use crate::scenario::{Country, Own, PageState, Preset, Scenario, Shape, typed_row};
use crate::study::Analysis;

pub const USUAL_AGES: &str = "25-34, 35-44, 45-54, 55-64, 65-74, 75-84, 85+";

fn age_bands(text: &str) -> Result<Vec<AgeBand>, Problem> {
    AgeBand::parse_list(text).map_err(|cause| Problem::new(cause, "Write bands such as 55-64, 65-74, 75+."))
}

fn empty_model(name: String, values: &FormValues, shape: Shape) -> Result<Scenario, Problems> {
    let own = Own {
        shape: Some(shape),
        borrows_case_fatality: values.get("fatality") == "borrow",
        ..Own::new(name, Preset::named(&values.get("evidence"))?)
    };
    let page = PageState { view: View::Data.name().to_owned(), ..PageState::default() };
    Ok(Scenario { own: Some(own), page, ..Scenario::default() })
}

/// The country that some text names, if it names one.
fn country(text: &str) -> Result<Option<Country>, Problem> {
    Country::all()?;
    Ok(Country::named(text).ok())
}

impl Session {
    pub(super) fn start_empty(&mut self, values: &FormValues) -> Result<(), Problems> {
        let strata: Vec<_> =
            values.get("strata").split([',', ';']).map(Name::new).filter(|name| !name.is_blank()).collect();
        let years = [Period::Start, Period::End].map(|period| {
            typed_row(Key::of(Parameter::Year).period(period), Scope::ALL, &values.get(period.name()))
        });
        let ranks = strata.iter().zip(1..).map(|(stratum, rank): (_, u32)| {
            let scope = Scope { stratum: stratum.clone(), ..Scope::ALL };
            Ok(Row::new(Key::of(Parameter::StratumRank), scope, rank.into(), Basis::User, ""))
        });
        let rows = years.into_iter().chain(ranks).collect::<Result<_, _>>()?;
        let shape =
            Shape { by_sex: values.get("sexes") == "apart", ages: age_bands(&values.get("ages"))?, strata };
        self.open(empty_model(values.get("name"), values, shape)?);
        self.scenario.add_rows("Years and strata", rows);
        Ok(())
    }

    pub(super) fn start_from_import(&mut self, values: &FormValues) -> Result<(), Problems> {
        let import = self.query.import.clone().unwrap_or_default();
        let place = Some(self.query.place.clone())
            .filter(|place| !place.is_empty())
            .or(import.place)
            .unwrap_or_default();
        let country = country(&place)?;
        let name = [values.get("name"), country.as_ref().map_or(place, |country| country.name.to_owned())]
            .into_iter()
            .find(|name| !name.is_empty());
        self.open(empty_model(name.unwrap_or_default(), values, Shape::of_rows(&self.imported_rows()?))?);
        self.scenario
            .own
            .iter_mut()
            .for_each(|own| own.country = country.as_ref().map(|country| country.code.to_owned()));
        self.add_import()?;
        // With one year there is no fall to explain, but there is a future to project.
        let analysis = if import.taken[0].is_some() { Analysis::Explain } else { Analysis::Project };
        self.scenario.page.view = analysis.name().to_owned();
        Ok(())
    }

    pub(super) fn add_import(&mut self) -> Result<(), Problems> {
        let mut rows = self.imported_rows()?;
        let shape = self.scenario.own.as_ref().and_then(|own| own.shape.as_ref());
        let left_out = list(shape.map(|shape| shape.trim(&mut rows)).unwrap_or_default());
        let note = (!left_out.is_empty())
            .then(|| format!("The model has no population aged {left_out}, so those rows were left out."));
        let import = self.query.import.take().unwrap_or_default();
        let name = list(&import.files);
        self.scenario.own.iter_mut().for_each(|own| own.caveats.extend(import.caveats.iter().cloned()));
        self.scenario.add_rows(&name, rows);
        self.notice = Some(Notice::of(format!("Added {name}."), note.into_iter().collect()));
        Ok(())
    }

    fn imported_rows(&self) -> Result<Vec<Row>, Problems> {
        let table = self.query.import.as_ref().map_or("", |import| &import.table);
        // Lines would be those of the converted table, and mean nothing to the user.
        Ok(read_own_layer("", table)?.rows.into_iter().map(|row| Row { line: 0, ..row }).collect())
    }

    /// The first downloads to come are read with the choices that suit the model in hand.
    pub(super) fn take_import(&mut self, import: Option<&Import>) {
        if self.query.import.is_none() {
            let Choices { place, start, end, .. } = self.query.choices.clone();
            let mut choices = Choices { place, start, end, is_for_adults: true, ..Choices::default() };
            // Another place is another model.
            let own = self.scenario.own.as_ref().filter(|own| {
                self.query.place.is_empty() || Name::new(&own.name) == Name::new(&self.query.place)
            });
            if let Some(inputs) = own.and_then(|_| self.scenario.inputs(Family::Impact).0) {
                (choices.start, choices.end, choices.ages) =
                    (inputs.year(Period::Start), inputs.year(Period::End), inputs.cells.ages());
            }
            self.query.choices = choices;
        }
        self.query.import = import.cloned();
    }

    pub(super) fn choose_for_import(&mut self, knob: &ImportKnob, text: &str) -> Result<(), Problem> {
        let (choices, given) = (&mut self.query.choices, Some(text).filter(|text| !text.is_empty()));
        let [start, end] = self
            .query
            .import
            .as_ref()
            .map(|import| import.taken)
            .filter(|taken| *taken != [None; 2])
            .unwrap_or([choices.start, choices.end]);
        match knob {
            ImportKnob::Role(column) => {
                choices.roles.extend(Role::try_from(text.to_owned()).map(|role| (column.clone(), role)))
            }
            ImportKnob::Keep(column) => {
                choices.filters.retain(|(filtered, _)| filtered != column);
                choices.filters.extend(given.map(|value| (column.clone(), value.to_owned())));
            }
            ImportKnob::Also(column) => {
                let filter = (column.clone(), text.to_owned());
                if choices.filters.extract_if(.., |chosen| *chosen == filter).count() == 0 && given.is_some()
                {
                    choices.filters.push(filter);
                }
            }
            ImportKnob::Unit(column) => {
                choices.units.retain(|(chosen, _)| chosen != column);
                choices.units.extend(Unit::named(text).map(|unit| (column.clone(), unit)));
            }
            ImportKnob::Place => {
                let spellings = country(text)?.into_iter().flat_map(|country| [country.name, country.code]);
                choices.place = given.into_iter().chain(spellings).map(Into::into).collect();
                self.query.place = text.to_owned();
            }
            ImportKnob::Sheet => choices.sheets = given.into_iter().map(Into::into).collect(),
            ImportKnob::Start => (choices.start, choices.end) = (text.parse().ok(), end),
            ImportKnob::End => (choices.start, choices.end) = (start, text.parse().ok()),
            ImportKnob::Ages => choices.ages = age_bands(text)?,
            ImportKnob::Decimal => {
                choices.decimal = given.map(|mark| if mark == "." { Decimal::Point } else { Decimal::Comma })
            }
            ImportKnob::Suppressed => choices.suppressed = given.map(parse_typed).transpose()?,
        }
        Ok(())
    }
}
