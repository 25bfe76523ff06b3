//! The cells of a model: its combinations of sex, age band and stratum.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use serde::{Deserialize, Serialize};

use super::{AgeBand, Layer, Name, Parameter, fold};
use crate::problem::{Problem, list, suggest};

pub const MOST_CELLS: usize = 20_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Sex {
    Male,
    Female,
}

impl Sex {
    pub const BOTH: [Self; 2] = [Self::Male, Self::Female];

    /// Reads the usual words, and the codes 1 and 2 of ISO 5218.
    pub fn parse(text: &str) -> Option<Self> {
        match fold(text).as_str() {
            "male" | "males" | "m" | "man" | "men" | "1" | "masculine" | "homme" | "hommes" | "hombres"
            | "männlich" | "männer" => Some(Self::Male),
            "female" | "females" | "f" | "w" | "woman" | "women" | "2" | "feminine" | "femme" | "femmes"
            | "mujeres" | "weiblich" | "frauen" => Some(Self::Female),
            _ => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Male => "male",
            Self::Female => "female",
        }
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Male => "Men",
            Self::Female => "Women",
        }
    }
}

/// A part of the population. A blank key means all of it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(default)]
pub struct Scope {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sex: Option<Sex>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub age: Option<AgeBand>,
    #[serde(skip_serializing_if = "Name::is_blank")]
    pub stratum: Name,
}

impl Scope {
    pub const ALL: Self = Self { sex: None, age: None, stratum: Name::BLANK };

    pub fn keys_filled(&self) -> usize {
        usize::from(self.sex.is_some())
            + usize::from(self.age.is_some())
            + usize::from(!self.stratum.is_blank())
    }

    pub fn covers(&self, cell: &Self) -> bool {
        self.sex.is_none_or(|sex| cell.sex == Some(sex))
            && self.age.is_none_or(|band| cell.age.is_some_and(|age| band.contains(age)))
            && (self.stratum.is_blank() || self.stratum == cell.stratum)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.sex.zip(other.sex).is_none_or(|(a, b)| a == b)
            && self.age.zip(other.age).is_none_or(|(a, b)| a.overlap(b).is_some())
            && (self.stratum.is_blank() || other.stratum.is_blank() || self.stratum == other.stratum)
    }

    /// The sex, age and stratum as they are written in a table.
    pub fn fields(&self) -> [String; 3] {
        [
            self.sex.map_or("", Sex::name).to_owned(),
            self.age.map(String::from).unwrap_or_default(),
            self.stratum.to_string(),
        ]
    }
}

impl fmt::Display for Scope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [_, age, _] = self.fields();
        let parts = [self.sex.map_or("", Sex::label), &age, &self.stratum.label()].map(str::to_owned);
        let parts: Vec<_> = parts.into_iter().filter(|part| !part.is_empty()).collect();
        f.write_str(&if parts.is_empty() { "Everyone".to_owned() } else { parts.join(" ") })
    }
}

/// Cells that do not overlap, in a fixed order, indexed by stratum.
#[derive(Clone, Debug, Default)]
pub struct Cells {
    cells: Vec<Scope>,
    by_stratum: HashMap<Name, Vec<usize>>,
}

impl Cells {
    /// The cells of the `population` rows, else of `patients` or `group_deaths`: the finest rows of
    /// the earliest layer, and whatever later layers add beside them.
    pub fn of_layers(layers: &[&Layer]) -> Result<Self, Problem> {
        let is_defined_by = |parameters: &[Parameter]| {
            let of_layer = |layer: &&Layer| {
                let rows = layer.rows.iter().filter(|row| parameters.contains(&row.key.parameter));
                let mut scopes: Vec<_> = rows.map(|row| row.scope.clone()).collect();
                scopes.sort_by_key(|scope| {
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
        self.cells.iter().filter_map(key).collect::<BTreeSet<_>>().into_iter().collect()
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
