//! The downloads in hand, beside the model in hand. What the view offers and what an edit allows are settled here alone.

use super::query::Query;
use crate::import::download::plausibility::{self, Misgiving};
use crate::import::download::{Destination, Import, Quantity, Whereabouts};
use crate::params::{Family, Inputs, Layer, LayerKind, Parameter, Period, Row};
use crate::places::{Area, AreaFigures};
use crate::problem::{Problem, list};
use crate::scenario::Scenario;

pub struct InHand {
    pub import: Import,
    pub rows: Vec<Row>,
    pub misgivings: Vec<Misgiving>,
    /// Why its numbers cannot go into the model in hand.
    pub obstacle: Option<String>,
    /// The model's years that differ from those that were read.
    pub other_years: Vec<(Period, i32, i32)>,
    /// Whether it was read with the choices as they are now.
    is_current: bool,
    accepted: String,
}

/// The model in hand, if it is one of the user's own or of an area.
pub fn destination(scenario: &Scenario) -> Option<Destination> {
    if let Some(area) = scenario.area {
        let (place, years) = (area.name.to_owned(), [None, Some(AreaFigures::YEAR as i32)]);
        return Some(Destination { place, country: Some("GBR".to_owned()), years, ages: Vec::new() });
    }
    let (own, inputs) = (scenario.own.as_ref()?, scenario.inputs(Family::Impact).0?);
    Some(Destination {
        place: own.name.clone(),
        country: own.country.clone(),
        years: years(&inputs),
        ages: inputs.cells.ages(),
    })
}

fn years(inputs: &Inputs) -> [Option<i32>; 2] {
    [Period::Start, Period::End].map(|period| inputs.year(period))
}

fn whereabouts(scenario: &Scenario) -> Whereabouts {
    let named = Whereabouts::named(&scenario.title());
    Whereabouts {
        country: scenario.own.as_ref().and_then(|own| own.country.clone()).or(named.country),
        ..named
    }
}

impl InHand {
    pub fn new(scenario: &Scenario, query: &Query) -> Result<Option<Self>, Problem> {
        let Some(import) =
            query.import.as_ref().map(|import| import.open()).filter(|import| !import.files.is_empty())
        else {
            return Ok(None);
        };
        let mut own = Self {
            rows: import.rows(),
            misgivings: import.misgivings.clone(),
            obstacle: None,
            other_years: Vec::new(),
            is_current: import.choices == query.choices.open(),
            accepted: query.accepted.clone(),
            import,
        };
        if let Some(area) = scenario.area {
            own.obstacle = own.obstacle_in(area);
        } else if let Some(inputs) =
            scenario.inputs(scenario.family_of_counts()).0.filter(|_| !own.rows.is_empty())
        {
            own.compare_with(scenario, &inputs)?;
        }
        Ok(Some(own))
    }

    pub fn has_counts(&self) -> bool {
        self.rows.iter().any(|row| row.key.parameter.kind().is_count())
    }

    /// An area takes its own deaths, of any year, and nothing else.
    fn obstacle_in(&self, area: &Area) -> Option<String> {
        // NOMIS starts a label with its kind or its code.
        let is_here = |name: &str| name.split(':').any(|part| Area::named(part).is_ok_and(|own| own == area));
        if let Some(place) = self.import.place.as_ref().filter(|place| !is_here(&place.name)) {
            return Some(format!(
                "these numbers are for {}, and the model in hand is of {}",
                place.name, area.name
            ));
        }
        let has = |wanted: fn(&Quantity) -> bool| {
            self.rows.iter().filter_map(|row| Quantity::of_key(&row.key)).any(|about| wanted(&about))
        };
        (!has(|about| *about == Quantity::Deaths) || has(|about| !about.is_count()))
            .then(|| format!("the model of {} takes only a download of its coronary deaths", area.name))
    }

    fn compare_with(&mut self, scenario: &Scenario, inputs: &Inputs) -> Result<(), Problem> {
        let (here, both) = (whereabouts(scenario), years(inputs).into_iter().zip(self.import.taken));
        self.other_years = [Period::Start, Period::End]
            .into_iter()
            .zip(both)
            .filter_map(|(period, (old, new))| Some((period, old?, new?)))
            .filter(|(_, old, new)| old != new)
            .collect();
        let elsewhere = self.import.place.as_ref().filter(|place| {
            !place.is_same_as(&here)
                && !scenario.own.as_ref().is_some_and(|own| own.name.is_empty() && own.country.is_none())
        });
        match elsewhere {
            Some(place) if place.is_abroad_from(&here) && self.has_counts() => {
                self.obstacle = Some(format!(
                    "these numbers are for {}, and the model in hand is of {}",
                    place.name,
                    scenario.title()
                ))
            }
            _ if scenario.preset.is_some() && self.has_counts() && !self.other_years.is_empty() => {
                self.obstacle = Some(format!("the bundled model of {} is for other years", scenario.title()))
            }
            _ if scenario.own.is_none() => {}
            Some(place) => {
                let text = format!("these numbers are for {}, and not for {}", place.name, scenario.title());
                let abouts = self.rows.iter().filter_map(|row| Quantity::of_key(&row.key));
                self.misgivings.extend(
                    abouts
                        .min()
                        .filter(|_| !self.has_counts() || !self.is_a_whole_model())
                        .map(|about| Misgiving { text, about, is_firm: false }),
                );
            }
            None if self.other_years.is_empty() && !self.is_a_whole_model() => {
                self.check_with_model(inputs, &here)?
            }
            None => {}
        }
        Ok(())
    }

    pub fn is_a_whole_model(&self) -> bool {
        [Parameter::Deaths, Parameter::Population]
            .iter()
            .all(|wanted| self.rows.iter().any(|row| row.key.parameter == *wanted))
    }

    /// Deaths that come without their population are checked against the model's, and the other way round.
    fn check_with_model(&mut self, inputs: &Inputs, place: &Whereabouts) -> Result<(), Problem> {
        let counts = inputs
            .flatten()
            .into_iter()
            .map(|(row, _)| row)
            .filter(|row| matches!(row.key.parameter, Parameter::Deaths | Parameter::Population));
        let counts: Vec<_> = counts.collect();
        let kept = counts.iter().filter(|old| self.rows.iter().all(|new| new.key != old.key));
        let together: Vec<_> = kept.chain(&self.rows).cloned().collect();
        let known = plausibility::check(&counts, years(inputs), Some(place))?;
        let found = plausibility::check(&together, years(inputs), Some(place))?;
        let new: Vec<_> =
            found.into_iter().filter(|own| !known.contains(own) && !self.misgivings.contains(own)).collect();
        self.misgivings.extend(new);
        Ok(())
    }

    /// What the user's word is given for, so that it lapses when they change.
    pub fn doubts(&self) -> String {
        self.misgivings.iter().map(|misgiving| misgiving.text.as_str()).collect::<Vec<_>>().join("\n")
    }

    pub fn awaits_the_users_word(&self) -> bool {
        !self.misgivings.is_empty() && self.doubts() != self.accepted
    }

    pub fn check_ready(&self) -> Result<(), Problem> {
        match () {
            () if !self.is_current => Err(Problem::new(
                "the files are being read again, with your last change",
                "Check what they give, and press again.",
            )),
            () if self.rows.is_empty() => {
                Err(Problem::new("the files have not been read", "Answer the questions about them first."))
            }
            () if self.awaits_the_users_word() => {
                Err(Problem::new("the numbers fail a check", "Read it, and say whether they are right."))
            }
            () => Ok(()),
        }
    }

    /// One for each file. Those of counts come first, since their years are the others' too.
    pub fn layers(&self, is_added: bool) -> Vec<Layer> {
        let mut layers = Vec::new();
        for file in self.import.files.iter().filter(|file| !file.rows.is_empty()) {
            let rows: Vec<_> = file.rows.iter().filter_map(|&index| self.rows.get(index)).cloned().collect();
            let has =
                |about: &Quantity| rows.iter().any(|row| Quantity::of_key(&row.key).as_ref() == Some(about));
            let is_lacking = |about: &Quantity| {
                about.is_count()
                    && !self.rows.iter().any(|row| Quantity::of_key(&row.key).as_ref() == Some(about))
            };
            let doubts = self
                .misgivings
                .iter()
                .filter(|own| has(&own.about) || is_lacking(&own.about))
                .map(|own| format!("{}.", own.text));
            let stand_ins = list(
                self.other_years
                    .iter()
                    .filter(|_| is_added && !self.has_counts())
                    .map(|(_, old, new)| format!("{new} for {old}")),
            );
            let dated = (!stand_ins.is_empty()).then(|| {
                format!("{} has other years than the model, and stands in with {stand_ins}.", file.name)
            });
            let caveats = file.caveats.iter().cloned().chain(doubts).chain(dated).collect();
            layers.push(Layer { name: file.name.clone(), rows, kind: LayerKind::Download(caveats) });
        }
        layers.sort_by_key(|layer| !layer.rows.iter().any(|row| row.key.parameter == Parameter::Year));
        layers
    }
}
