//! The cells of a model: its combinations of sex, age band and stratum.

use std::collections::HashMap;

use super::{AgeBand, Layer, Name, Parameter, Scope, Sex};
use crate::problem::{Problem, list, suggest};

pub const MOST_CELLS: usize = 20_000;

/// Cells that do not overlap, in a fixed order, indexed by stratum.
#[derive(Clone, Debug, Default)]
pub struct Cells {
    cells: Vec<Scope>,
    by_stratum: HashMap<Name, Vec<usize>>,
    /// Any wider age bands that results are given by.
    reported: Vec<AgeBand>,
}

impl Cells {
    /// The cells of the `population` rows, else of `patients` or `group_deaths`: the finest rows of
    /// the earliest layer, and whatever later layers add beside them.
    pub fn of_layers(layers: &[&Layer]) -> Result<Self, Problem> {
        let is_defined_by = |parameters: &[Parameter]| {
            let of_layer = |layer: &&Layer| {
                let rows = layer.rows.iter().filter(|row| parameters.contains(&row.key.parameter));
                let mut scopes: Vec<_> = rows.map(|row| row.scope.clone()).collect();
                scopes.sort_by_cached_key(|scope| {
                    (
                        3 - scope.keys_filled(),
                        scope.age.map(|age| (age.last - age.first, age.first)),
                        scope.sex,
                    )
                });
                scopes
            };
            layers.iter().flat_map(of_layer).collect::<Vec<_>>()
        };
        let mut scopes = is_defined_by(&[Parameter::Population]);
        if scopes.is_empty() {
            scopes = is_defined_by(&[Parameter::Patients, Parameter::GroupDeaths]);
        }
        if scopes.is_empty() {
            let cause = "the model has no cells, because no row gives population, patients or group_deaths";
            return Err(Problem::new(cause, "Add such rows, or start from a preset."));
        }
        Self::new(scopes)
    }

    pub fn reported_by(self, bands: Vec<AgeBand>) -> Self {
        Self { reported: bands, ..self }
    }

    /// The band that a cell's results are given under.
    pub fn reported_age(&self, cell: &Scope) -> Option<AgeBand> {
        cell.age.map(|age| self.reported.iter().copied().find(|wider| wider.contains(age)).unwrap_or(age))
    }

    /// Keeps each scope that overlaps no earlier one.
    pub fn new(scopes: impl IntoIterator<Item = Scope>) -> Result<Self, Problem> {
        let mut cells = Self::default();
        for scope in scopes {
            let unstratified = cells.by_stratum.get(&Name::BLANK).into_iter().flatten().copied();
            if !cells.candidates(&scope).chain(unstratified).any(|cell| cells[cell].overlaps(&scope)) {
                cells.push(scope);
            }
            if cells.len() > MOST_CELLS {
                return Err(Problem::new(
                    "the model has more than 20,000 cells, which is the limit",
                    "Merge some strata or age bands.",
                ));
            }
        }
        cells.cells.sort();
        let mut sorted = Self::default();
        cells.cells.into_iter().for_each(|cell| sorted.push(cell));
        Ok(sorted)
    }

    fn push(&mut self, cell: Scope) {
        self.by_stratum.entry(cell.stratum.clone()).or_default().push(self.cells.len());
        self.cells.push(cell);
    }

    fn candidates(&self, scope: &Scope) -> impl Iterator<Item = usize> + use<'_> {
        let named = (!scope.stratum.is_blank()).then(|| self.by_stratum.get(&scope.stratum)).flatten();
        let all = if scope.stratum.is_blank() { 0..self.len() } else { 0..0 };
        all.chain(named.into_iter().flatten().copied())
    }

    /// The cells that lie within a scope, or why it does not fit the model.
    pub fn within(&self, scope: &Scope) -> Result<Vec<usize>, Problem> {
        let (inside, astride): (Vec<_>, Vec<_>) = self
            .candidates(scope)
            .filter(|&cell| scope.overlaps(&self[cell]))
            .partition(|&cell| scope.covers(&self[cell]));
        if !inside.is_empty() && astride.is_empty() {
            return Ok(inside);
        }
        let age_bands = || match self.ages()[..] {
            [] => "This model has no age bands: leave age blank.".to_owned(),
            ref ages => format!("Use one of {}, or a band that spans several.", list(ages)),
        };
        Err(if !scope.stratum.is_blank() && !self.by_stratum.contains_key(&scope.stratum) {
            Problem::new(
                format!("the model has no stratum {}", scope.stratum),
                suggest(scope.stratum.as_str(), self.strata()),
            )
        } else if let Some(sex) = scope.sex.filter(|sex| !self.sexes().contains(sex)) {
            Problem::new(
                format!("the model has no {} cells", sex.name()),
                "Leave sex blank, or add population rows for that sex.",
            )
        } else if let (Some(age), Some(&cell)) = (scope.age, astride.first()) {
            Problem::new(format!("age {age} cuts across the model's cell {}", self[cell]), age_bands())
        } else {
            Problem::new(format!("the model has no cell for {scope}"), age_bands())
        })
    }

    fn distinct<T: Ord>(&self, key: impl Fn(&Scope) -> Option<T>) -> Vec<T> {
        let mut keys: Vec<_> = self.cells.iter().filter_map(key).collect();
        keys.sort();
        keys.dedup();
        keys
    }

    pub fn sexes(&self) -> Vec<Sex> {
        self.distinct(|cell| cell.sex)
    }

    pub fn ages(&self) -> Vec<AgeBand> {
        self.distinct(|cell| cell.age)
    }

    pub fn strata(&self) -> Vec<Name> {
        self.distinct(|cell| (!cell.stratum.is_blank()).then(|| cell.stratum.clone()))
    }

    /// Each sex, each age band and each stratum by itself.
    pub fn margins(&self) -> [Vec<Scope>; 3] {
        [
            self.sexes().into_iter().map(|sex| Scope { sex: Some(sex), ..Scope::ALL }).collect(),
            self.ages().into_iter().map(|age| Scope { age: Some(age), ..Scope::ALL }).collect(),
            self.strata().into_iter().map(|stratum| Scope { stratum, ..Scope::ALL }).collect(),
        ]
    }

    pub fn position(&self, cell: &Scope) -> Option<usize> {
        self.cells.binary_search(cell).ok()
    }
}

impl std::ops::Deref for Cells {
    type Target = [Scope];

    fn deref(&self) -> &[Scope] {
        &self.cells
    }
}
