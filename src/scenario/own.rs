//! A model of the user's own population, which keeps a preset's evidence and none of its counts.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::lending::LENDERS_COUNTRY;
use super::{Preset, young};
use crate::import::{european_standard, regroup};
use crate::params::{
    AgeBand, Basis, Cells, Family, Key, Layer, LayerKind, Lent, Name, Parameter, Row, Scope, Sex,
};
use crate::problem::{Problem, Problems};

#[derive(Clone, Debug, PartialEq)]
pub struct Own {
    pub name: String,
    pub evidence: &'static Preset,
    /// The revision of the recent United States that lends what the evidence lacks. From the second, a
    /// projection is also run in to a steady start, and follows its own trend. From the third, it keeps its strata. From the
    /// fourth, it takes all that its downloads hold, people migrate, and its own data have draws of their own.
    pub revision: u32,
    /// `None` takes the cells from the population rows.
    pub shape: Option<Shape>,
    /// Case fatality is the preset population's own, so it is carried over only on request.
    pub borrows_case_fatality: bool,
    /// An ISO code, which brings the UN's figures to the projection.
    pub country: Option<String>,
    /// What the import of its numbers warned of, in scenarios stored before each file kept its own.
    pub caveats: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Shape {
    pub by_sex: bool,
    pub ages: Vec<AgeBand>,
    pub strata: Vec<Name>,
}

impl Shape {
    /// The cells that some imported rows have a population for, or failing that anything.
    pub fn of_rows(rows: &[Row]) -> Self {
        let has_population = rows.iter().any(|row| row.key.parameter == Parameter::Population);
        let scopes = || {
            rows.iter()
                .filter(|row| !has_population || row.key.parameter == Parameter::Population)
                .map(|row| &row.scope)
        };
        let strata = scopes().map(|scope| scope.stratum.clone()).filter(|stratum| !stratum.is_blank());
        Self {
            by_sex: scopes().any(|scope| scope.sex.is_some()),
            ages: scopes().filter_map(|scope| scope.age).collect::<BTreeSet<_>>().into_iter().collect(),
            strata: strata.collect::<BTreeSet<_>>().into_iter().collect(),
        }
    }

    /// Removes the rows for ages that the model does not reach, and returns those ages.
    pub fn trim(&self, rows: &mut Vec<Row>) -> BTreeSet<AgeBand> {
        let is_beyond =
            |age: AgeBand| !self.ages.is_empty() && self.ages.iter().all(|own| own.overlap(age).is_none());
        rows.extract_if(.., |row| row.scope.age.is_some_and(is_beyond))
            .filter_map(|row| row.scope.age)
            .collect()
    }

    pub fn cells(&self) -> Result<Cells, Problem> {
        let sexes = if self.by_sex { Sex::BOTH.map(Some).to_vec() } else { vec![None] };
        let ages: Vec<_> =
            if self.ages.is_empty() { vec![None] } else { self.ages.iter().copied().map(Some).collect() };
        let strata = if self.strata.is_empty() { &[Name::BLANK][..] } else { &self.strata };
        let of_stratum = |stratum: &Name| {
            sexes
                .iter()
                .flat_map(|&sex| ages.iter().map(move |&age| (sex, age)))
                .map(|(sex, age)| Scope { sex, age, stratum: stratum.clone() })
                .collect::<Vec<_>>()
        };
        Cells::new(strata.iter().flat_map(of_stratum))
    }
}

impl Own {
    pub const NEWEST: u32 = 4;
    /// What the newest revision corrects, in a line.
    pub const CORRECTS: &str =
        "A projection of your own population now has migration, five-year bands, and a trend in strokes.";
    /// The newest revision of the recent United States, which a later one of these borrows from too.
    const LAST_LENDER: u32 = 3;

    pub fn new(name: String, evidence: &'static Preset) -> Self {
        // Asking for older evidence by number repeats an older release's model.
        let revision = evidence.last_methods().map_or(Self::NEWEST, |methods| methods.min(2));
        Self {
            name,
            evidence,
            revision,
            shape: None,
            borrows_case_fatality: false,
            country: None,
            caveats: Vec::new(),
        }
    }

    /// With the newest evidence, and no name.
    pub fn usual() -> Result<Self, Problem> {
        Ok(Self::new(String::new(), Preset::named("us-2000-2019")?))
    }

    /// Whether its projection calibrates each stratum, where earlier ones pooled them.
    pub fn keeps_strata(&self) -> bool {
        self.revision > 2
    }

    pub fn takes_all(&self) -> bool {
        self.revision > 3
    }

    /// The recent United States as it lends to this revision.
    pub fn recent(&self, family: Family) -> Option<&'static Preset> {
        Preset::recent(self.revision.min(Self::LAST_LENDER), family)
    }

    /// Whether its borrowed strokes follow its country's mortality.
    pub fn scales_strokes(&self) -> bool {
        self.revision > 1 && self.country.as_ref().is_some_and(|country| country != LENDERS_COUNTRY)
    }

    /// Where it borrows from for a family of models: its own evidence, or else the recent United States.
    pub fn lender(&self, family: Family) -> &'static Preset {
        self.evidence.for_family(family).or(self.recent(family)).unwrap_or(self.evidence)
    }

    pub(super) fn evidence(&self, cells: &Cells, overrides: &[Arc<Layer>]) -> Result<Layer, Problems> {
        use Parameter::*;
        let travels = |row: &&Row| match row.key.parameter.spec().lent {
            _ if row.key.parameter == CaseFatality && self.borrows_case_fatality => true,
            Lent::If(value) => row.value == value,
            lent => lent == Lent::AsItIs,
        };
        let preset = self.lender(Family::Impact).layer()?;
        let (weights, rows): (Vec<Row>, Vec<Row>) = preset
            .rows
            .iter()
            .filter(travels)
            .cloned()
            .partition(|row| row.key.parameter == StandardPopulation);
        // A band that the evidence does not reach stays missing, and the checklist shows it.
        let regrouped =
            |rows: &[Row]| regroup(rows, &cells.ages(), &mut Default::default()).unwrap_or_default();
        let mut weights = regrouped(&weights);
        if self.takes_all() && weights.len() < cells.ages().len() {
            let of_band = |band| {
                let (scope, source) =
                    (Scope { age: Some(band), ..Scope::ALL }, "European Standard Population of 1976");
                Row::new(
                    Key::of(StandardPopulation),
                    scope,
                    european_standard(band),
                    Basis::Published,
                    source,
                )
            };
            weights = cells.ages().into_iter().map(of_band).collect();
        }
        let mut rows = [regrouped(&rows), weights].concat();
        if cells.sexes().is_empty() {
            rows = rows.iter().filter_map(|row| for_both_sexes(row, &rows)).collect();
        }
        rows.extend(young::rows(&preset, cells, overrides));
        Ok(Layer { name: format!("Evidence from {}", self.evidence.id), rows, kind: LayerKind::Evidence })
    }
}

/// The mean of a row for men and its twin for women, in place of the men's.
fn for_both_sexes(row: &Row, rows: &[Row]) -> Option<Row> {
    match row.scope.sex {
        None => Some(row.clone()),
        Some(Sex::Female) => None,
        Some(Sex::Male) => {
            let women = rows.iter().find(|other| {
                other.key == row.key && other.scope == Scope { sex: Some(Sex::Female), ..row.scope.clone() }
            })?;
            let value = (row.value + women.value) / 2.0;
            let spread = row.spread.carried(row.key.parameter.kind(), row.value, value);
            Some(Row {
                spread,
                evidence: row.evidence.clone(),
                ..Row::new(
                    row.key.clone(),
                    Scope { sex: None, ..row.scope.clone() },
                    value,
                    Basis::Derived,
                    &format!("Mean of both sexes. {}", row.source),
                )
            })
        }
    }
}
