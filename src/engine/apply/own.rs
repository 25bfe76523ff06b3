//! Starting a model of the user's own, and adding downloads to it.

use super::session::Session;
use crate::engine::downloads::InHand;
use crate::engine::edit::FormValues;
use crate::engine::protocol::Notice;
use crate::engine::query::UsedDownloads;
use crate::engine::sealed::Sealed;
use crate::engine::view::View;
use crate::import::download::Whereabouts;
use crate::params::{AgeBand, Basis, Key, Layer, Name, Parameter, Period, Row, Scope};
use crate::places::Country;
use crate::problem::{Problem, Problems, list};
use crate::scenario::{Own, PageState, Preset, Scenario, Shape, typed_row};
use crate::study::Analysis;

pub const USUAL_AGES: &str = "25-34, 35-44, 45-54, 55-64, 65-74, 75-84, 85+";

pub(super) fn age_bands(text: &str) -> Result<Vec<AgeBand>, Problem> {
    AgeBand::parse_list(text).map_err(|cause| Problem::new(cause, "Write bands such as 55-64, 65-74, 75+."))
}

fn chosen_evidence(values: &FormValues) -> Result<Own, Problem> {
    let own = Own::new(values.get("name"), Preset::named(&values.get("evidence"))?);
    Ok(Own { borrows_case_fatality: values.get("fatality") == "borrow", ..own })
}

/// The cells and the place of some downloads, without their numbers.
pub(super) fn model_of(in_hand: &InHand, name: String, own: Own) -> Scenario {
    let place = in_hand.import.place.as_ref();
    let name = Some(name)
        .filter(|name| !name.is_empty())
        .or(place.map(|place| place.name.clone()))
        .unwrap_or_default();
    let country = place.and_then(|place| place.country.clone()).or(Whereabouts::named(&name).country);
    let (country, shape) =
        (country.filter(|code| Country::named(code).is_ok()), Some(Shape::of_rows(&in_hand.rows)));
    Scenario { own: Some(Own { name, country, shape, ..own }), ..Scenario::default() }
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
        let page = PageState { view: View::Data.name().to_owned(), ..PageState::default() };
        self.start(Scenario {
            own: Some(Own { shape: Some(shape), ..chosen_evidence(values)? }),
            page,
            ..Scenario::default()
        });
        self.scenario.add_rows("Years and strata", rows);
        Ok(())
    }

    pub(super) fn ready_downloads(&self) -> Result<InHand, Problem> {
        let in_hand = InHand::new(&self.scenario, &self.query)?
            .ok_or_else(|| Problem::new("no downloads are in hand", "Choose some."))?;
        in_hand.check_ready().map(|()| in_hand)
    }

    pub(super) fn start_from_import(&mut self, values: &FormValues) -> Result<(), Problems> {
        let in_hand = self.ready_downloads()?;
        let has_start = in_hand.import.taken[0].is_some();
        self.start(model_of(&in_hand, values.get("name"), chosen_evidence(values)?));
        self.query.sources = UsedDownloads {
            places: in_hand.import.places.iter().cloned().collect(),
            ..UsedDownloads::default()
        };
        self.remember_sources(&in_hand);
        self.add_layers(in_hand.layers(false));
        // With one year there is no fall to explain, but there is a future to project.
        let analysis = if has_start { Analysis::Explain } else { Analysis::Project };
        self.scenario.page.view = analysis.name().to_owned();
        Ok(())
    }

    pub(super) fn add_import(&mut self) -> Result<(), Problems> {
        let in_hand = self.ready_downloads()?;
        if let Some(obstacle) = &in_hand.obstacle {
            return Err(Problem::new(obstacle, "Start a model of their own.").into());
        }
        self.remember_sources(&in_hand);
        self.add_layers(in_hand.layers(true));
        Ok(())
    }

    /// So that a neighbour can be read from them in the same way.
    fn remember_sources(&mut self, InHand { import, .. }: &InHand) {
        let (sources, mut choices) = (&mut self.query.sources, import.choices.clone());
        choices.by_file = sources.choices.open().by_file.into_iter().chain(choices.by_file).collect();
        sources.choices = Sealed::new(&choices);
        sources.files.extend(import.files.iter().map(|file| file.name.clone()));
    }

    fn add_layers(&mut self, layers: Vec<Layer>) {
        let (names, mut lines) = (list(layers.iter().map(|layer| &layer.name)), Vec::new());
        for mut layer in layers {
            let shape = self.scenario.own.as_ref().and_then(|own| own.shape.as_ref());
            let (left_out, name) = (
                list(shape.map(|shape| shape.trim(&mut layer.rows)).unwrap_or_default()),
                layer.name.clone(),
            );
            lines.extend((!left_out.is_empty()).then(|| {
                format!("The model has nobody aged {left_out}, so those rows of {name} were left out.")
            }));
            if self.scenario.add_file(layer) {
                lines.push(format!("{name} takes the place of the earlier file of that name."));
                let gone = list(self.scenario.drop_ages_without_deaths());
                lines.extend(
                    (!gone.is_empty()).then(|| {
                        format!("It has no deaths at {gone}, so the model no longer has those ages.")
                    }),
                );
            }
        }
        self.take_import(None);
        self.query.choices = Sealed::default();
        self.notice = Some(Notice::of(format!("Added {names}."), lines));
    }
}
