//! England's model on the people of one local area: national rates for each sex, age and fifth, times a factor for each sex.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::area_deaths::{self, AreaFactor, Nation};
use super::{Preset, Scenario, lending};
use crate::models::markov::calibration;
use crate::params::{
    Basis, Cells, Family, Kind, Layer, LayerKind, Lent, Name, Parameter, Row, Scope, Sex, Spread, resolve,
};
use crate::places::{Area, AreaFigures};
use crate::problem::{Notes, Problem, Problems};

/// For men and for women: the factor on all rates, and the one on coronary rates.
type Factors = [[AreaFactor; 2]; 2];
type Recipe = (&'static Preset, &'static Area, Factors);

/// Only the national government can adopt these, so an area starts without them.
const NATIONAL_POLICIES: [&str; 2] = ["salt", "tobacco_tax"];

/// Calibration takes far longer than an edit should, and few edits change what it rests on.
static LAST_MADE: Mutex<Option<(Recipe, Arc<Layer>)>> = Mutex::new(None);

impl Scenario {
    /// How many of all England's people are in a stratum, if the model is of one area.
    pub(crate) fn national_people(&self, stratum: &Name) -> Option<f64> {
        let national = self.area.and(self.preset)?.layer().ok()?;
        let is_its = |row: &&Row| row.key.parameter == Parameter::Population && row.scope.stratum == *stratum;
        Some(national.rows.iter().filter(is_its).map(|row| row.value).sum())
    }

    /// By its code or its name. With neither, the model is of all England.
    pub(super) fn set_area(&mut self, text: &str) -> Result<(), Problem> {
        if !self.preset.is_some_and(Preset::has_areas) {
            let cause = format!("the model of {} has no local areas", self.title());
            return Err(Problem::new(cause, format!("Start from {}.", Preset::OF_ENGLAND)));
        }
        let is_whole = text.is_empty() || text.eq_ignore_ascii_case("England");
        self.area = (!is_whole).then(|| Area::named(text)).transpose()?;
        Ok(())
    }

    /// Moves to an area, without the people, deaths and solved rates that were given for another. Says if there were any.
    pub(crate) fn move_to(&mut self, area: &str) -> Result<bool, Problem> {
        let is_local = |row: &Row| row.key.parameter.kind().is_count() || row.basis == Basis::Calibrated;
        let kept =
            self.overrides.iter().map(|layer| self.without_area_deaths(layer).only(|row| !is_local(row)));
        let (kept, before) = (kept.filter(|layer| !layer.rows.is_empty()).collect(), self.area);
        self.set_area(area)?;
        if self.area.is_some() != before.is_some() {
            let national = NATIONAL_POLICIES.map(Name::new);
            self.shelved.retain(|policy| !national.contains(policy));
            self.shelved.extend(national.into_iter().filter(|_| self.area.is_some()));
        }
        Ok(self.area != before && std::mem::replace(&mut self.overrides, kept) != self.overrides)
    }

    /// Whether a layer gives the coronary deaths of the scenario's area.
    pub(crate) fn are_area_deaths(&self, layer: &Layer) -> bool {
        self.area.is_some() && layer.rows.iter().any(area_deaths::is_counted)
    }

    /// Whether its area's factors may rest on more than the area's own registered deaths.
    pub(crate) fn has_doubtful_area(&self) -> bool {
        let is_pooled =
            |area: &Area| area.is_board() || area.figures().is_ok_and(|own| own.partner().is_some());
        self.area.is_some_and(is_pooled) || self.overrides.iter().any(|layer| self.are_area_deaths(layer))
    }

    /// An area's deaths are read before its model is made. Their years and people are not the model's.
    pub(super) fn without_area_deaths(&self, layer: &Arc<Layer>) -> Arc<Layer> {
        let is_download = self.area.is_some() && matches!(layer.kind, LayerKind::Download(_));
        if !is_download && !self.are_area_deaths(layer) {
            return layer.clone();
        }
        layer.only(|row| {
            let parameter = row.key.parameter;
            parameter != Parameter::Deaths
                && !parameter.only_projects()
                && parameter.spec().family != Family::Common
        })
    }

    /// A preset's table, for the scenario's area if it has one.
    pub(super) fn local_layer(
        &self,
        preset: &'static Preset,
        notes: &mut Notes,
    ) -> Result<Arc<Layer>, Problems> {
        let national = preset.layer()?;
        let Some(area) = self.area else { return Ok(national) };
        let (nation, figures) = (Nation::of(&national), area.figures()?);
        let factors =
            area_deaths::factors(area, &nation, &self.current_overrides(&mut Notes::default()), notes)?;
        let (recipe, mut last) =
            ((preset, area, factors), LAST_MADE.lock().unwrap_or_else(PoisonError::into_inner));
        if let Some((_, layer)) = last.as_ref().filter(|(made, _)| *made == recipe) {
            return Ok(layer.clone());
        }
        let balance = if area.is_board() { area_deaths::balance(&nation)? } else { BTreeMap::new() };
        let locality = Locality { area, figures, nation, factors, balance };
        let layer = calibrated(Layer::new(&national.name, locality.rows(&national.rows)))?;
        *last = Some((recipe, layer.clone()));
        Ok(layer)
    }
}

struct Locality {
    area: &'static Area,
    figures: AreaFigures,
    nation: Nation,
    factors: Factors,
    balance: BTreeMap<(Parameter, Sex), f64>,
}

impl Locality {
    fn rows(&self, national: &[Row]) -> Vec<Row> {
        let age = |row: &Row| row.key.other.as_str().parse::<u8>().unwrap_or(0);
        let mut five_year_shares = BTreeMap::new();
        for row in national.iter().filter(|row| row.key.parameter == Parameter::AgeShare) {
            *five_year_shares.entry((&row.scope, age(row) / 5)).or_insert(0.0) += row.value;
        }
        let (name, size) = (self.area.name, self.nation.share_in(&self.figures));
        let local = |row: &Row| {
            let people = || area_deaths::people(&self.figures, &row.scope);
            match row.key.parameter {
                Parameter::Population => Row { value: people(), ..row.clone() },
                Parameter::AgeShare if people() > 0.0 => {
                    let share = area_deaths::five_years(&self.figures, &row.scope, age(row)) / people();
                    Row {
                        value: row.value * share / five_year_shares[&(&row.scope, age(row) / 5)],
                        ..row.clone()
                    }
                }
                Parameter::Entrants => Row {
                    source: format!("England's, at the size of {name}. {}", row.source).into(),
                    ..lending::times(row, self.share_of_cell(&row.scope))
                },
                parameter if parameter.is_target() => self.target(row),
                parameter if parameter.spec().lent == Lent::AsFixedCost => Row {
                    basis: Basis::Assumed,
                    source: format!("England's, at the size of {name}: {}", row.source).into(),
                    ..lending::times(row, size)
                },
                _ => row.clone(),
            }
        };
        national.iter().map(local).collect()
    }

    fn share_of_cell(&self, cell: &Scope) -> f64 {
        area_deaths::people(&self.figures, cell) / self.nation.people(cell)
    }

    fn target(&self, row: &Row) -> Row {
        let parameter = row.key.parameter;
        let [general, coronary] = self.factors[row.scope.sex.map_or(0, |sex| sex as usize)];
        let is_coronary = matches!(parameter, Parameter::TargetChdDeaths | Parameter::TargetMi);
        let factor = if is_coronary { coronary } else { general };
        let balance = row
            .scope
            .sex
            .and_then(|sex| self.balance.get(&(parameter, sex)))
            .filter(|_| !factor.is_coronary());
        let value = row.value * self.share_of_cell(&row.scope) * factor.value * balance.unwrap_or(&1.0);
        let national_doubt = row.spread.limits.map_or(1.0, |(_, high)| high / row.value);
        Row {
            value,
            spread: Spread::within_factor(Kind::Count, value, factor.doubt(parameter, national_doubt)),
            // The error of a factor is that of every fifth.
            evidence: row.key.as_evidence(),
            source: format!(
                "England's rate on the people of {}, {}. {}",
                self.area.name,
                factor.origin(),
                row.source
            )
            .into(),
            ..row.clone()
        }
    }
}

/// With its free rates solved again, to its own targets.
fn calibrated(layer: Layer) -> Result<Arc<Layer>, Problems> {
    let layer = Arc::new(layer);
    let (inputs, problems) = resolve(vec![layer.clone()], Cells::of_layers(&[&layer])?)?;
    problems.or(())?;
    let solved = calibration::calibrate(&inputs)?;
    let solved: BTreeMap<_, _> = solved.iter().map(|row| ((&row.key, &row.scope), row)).collect();
    let newest = |row: &Row| Row {
        line: row.line,
        ..solved.get(&(&row.key, &row.scope)).copied().unwrap_or(row).clone()
    };
    Ok(Arc::new(Layer::new(&layer.name, layer.rows.iter().map(newest).collect())))
}
