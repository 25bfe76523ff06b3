//! The parts of the population that results are given for, and the weights of their rates.

use std::collections::{BTreeMap, HashMap};

use serde::{Deserialize, Serialize};

use super::ledger::Weights;
use crate::params::strata;
use crate::params::{AgeBand, Cells, Inputs, Name, Parameter, Period, Scope};

/// Beyond this many parts, the page gives each only its totals.
const MOST_ITEMISED: usize = 40;
const PER: f64 = 100_000.0;

/// The keys to break results down by, all crossed with each other.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct By {
    pub sex: bool,
    pub age: bool,
    pub stratum: bool,
    pub year: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Detail {
    Crossed(By),
    /// What the page shows: each key by itself.
    Page,
}

/// How much is reported for a slice.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Depth {
    Totals,
    Items,
    Treatments,
}

pub struct Slice {
    pub scope: Scope,
    pub cells: Weights,
    pub depth: Depth,
}

impl Slice {
    /// The whole population first, and then its parts.
    pub fn all(cells: &Cells, detail: Detail) -> Vec<Self> {
        let none = By::default();
        let (breakdowns, depth) = match detail {
            Detail::Crossed(by) => (vec![by], Depth::Treatments),
            Detail::Page => (
                vec![By { sex: true, ..none }, By { age: true, ..none }, By { stratum: true, ..none }],
                Depth::Items,
            ),
        };
        let mut slices = Self::split(cells, none, Depth::Treatments);
        for by in breakdowns {
            let mut parts = Self::split(cells, by, depth);
            parts.retain(|part| part.scope != Scope::ALL);
            if detail == Detail::Page && parts.len() > MOST_ITEMISED {
                parts.iter_mut().for_each(|part| part.depth = Depth::Totals);
            }
            slices.extend(parts);
        }
        slices
    }

    pub fn everyone(cells: &Cells) -> Self {
        Self {
            scope: Scope::ALL,
            cells: (0..cells.len()).map(|cell| (cell, 1.0)).collect(),
            depth: Depth::Totals,
        }
    }

    pub fn split(cells: &Cells, by: By, depth: Depth) -> Vec<Self> {
        let mut members: BTreeMap<Scope, Vec<(usize, f64)>> = BTreeMap::new();
        for (index, cell) in cells.iter().enumerate() {
            let stratum = if by.stratum { cell.stratum.clone() } else { Name::BLANK };
            members
                .entry(Scope {
                    sex: cell.sex.filter(|_| by.sex),
                    age: cells.reported_age(cell).filter(|_| by.age),
                    stratum,
                })
                .or_default()
                .push((index, 1.0));
        }
        members.into_iter().map(|(scope, cells)| Self { scope, cells: cells.into(), depth }).collect()
    }

    pub fn members(&self) -> impl Iterator<Item = usize> + Clone {
        self.cells.iter().map(|(cell, _)| *cell)
    }
}

/// Turns deaths into rates per 100,000.
pub struct RateWeights<'a> {
    inputs: &'a Inputs,
    standard: HashMap<Option<AgeBand>, f64>,
}

impl<'a> RateWeights<'a> {
    pub fn new(inputs: &'a Inputs) -> Self {
        Self::at(inputs, Period::End)
    }

    /// Without a standard population, the model's own in the period stands in.
    pub fn at(inputs: &'a Inputs, period: Period) -> Self {
        let mut rates = Self { inputs, standard: HashMap::new() };
        rates.standard = strata::standard_weights(inputs)
            .or_else(|| rates.people_by_age(0..inputs.cells.len(), period))
            .unwrap_or_default();
        rates
    }

    fn people_by_age(
        &self,
        cells: impl Iterator<Item = usize>,
        period: Period,
    ) -> Option<HashMap<Option<AgeBand>, f64>> {
        let population = self.inputs.in_period(Parameter::Population, period);
        let mut people = HashMap::new();
        for cell in cells {
            *people.entry(self.inputs.cells[cell].age).or_default() +=
                population.has(cell).then(|| population.at(&self.inputs.values, cell))?;
        }
        Some(people)
    }

    pub fn people(&self, cells: impl Iterator<Item = usize>, period: Period) -> Option<f64> {
        let population = self.inputs.in_period(Parameter::Population, period);
        cells
            .map(|cell| population.has(cell).then(|| population.at(&self.inputs.values, cell)))
            .sum::<Option<f64>>()
            .filter(|people| *people > 0.0)
    }

    pub fn crude(&self, cells: impl Iterator<Item = usize> + Clone, period: Period) -> Option<Weights> {
        let people = self.people(cells.clone(), period)?;
        Some(cells.map(|cell| (cell, PER / people)).collect())
    }

    /// Direct standardisation, over the age bands in which the cells have people.
    pub fn standardised(
        &self,
        cells: impl Iterator<Item = usize> + Clone,
        period: Period,
    ) -> Option<Weights> {
        let mut people = BTreeMap::new();
        people.extend(
            self.people_by_age(cells.clone(), period)?.into_iter().filter(|(_, people)| *people > 0.0),
        );
        let total = people
            .keys()
            .map(|age| self.standard.get(age))
            .sum::<Option<f64>>()
            .filter(|total| *total > 0.0)?;
        let weight = |age| people.get(&age).map_or(0.0, |people| PER * self.standard[&age] / total / people);
        Some(cells.map(|cell| (cell, weight(self.inputs.cells[cell].age))).collect())
    }
}
