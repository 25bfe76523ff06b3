//! The inputs in force as sections, each a list of grids with ages down the side and sexes across the top.

use super::input_section::InputSection;
use super::query::Query;
use crate::params::{AgeBand, Inputs, Key, Name, Parameter, Period, Row, Sex, fold};

/// A row in force, and the override that it comes from, if any.
pub type Listed = (Row, Option<usize>);

/// What tells a grid's columns apart.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct GridColumn {
    pub period: Option<Period>,
    pub other: Name,
    pub sex: Option<Sex>,
}

/// The rows of one input, in one stratum or in all.
pub struct InputGrid {
    /// Without what its columns say.
    pub key: Key,
    pub stratum: Name,
    pub rows: Vec<Listed>,
}

/// Years, and the levels of a risk factor, are read side by side.
fn has_others_across(parameter: Parameter) -> bool {
    use Parameter::*;
    matches!(
        parameter,
        LevelShare | LevelMean | YearlyDeaths | YearlyPopulation | NetMigration | PastDeaths | PastPremature
    )
}

fn column_of(row: &Row) -> GridColumn {
    let other = if has_others_across(row.key.parameter) { row.key.other.clone() } else { Name::BLANK };
    GridColumn { period: row.key.period, other, sex: row.scope.sex }
}

fn distinct<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    items.collect::<std::collections::BTreeSet<_>>().into_iter().collect()
}

impl InputGrid {
    pub fn ages(&self) -> Vec<Option<AgeBand>> {
        distinct(self.rows.iter().map(|(row, _)| row.scope.age))
    }

    pub fn columns(&self) -> Vec<GridColumn> {
        distinct(self.rows.iter().map(|(row, _)| column_of(row)))
    }

    pub fn at(&self, age: Option<AgeBand>, column: &GridColumn) -> Option<&Listed> {
        self.rows.iter().find(|(row, _)| row.scope.age == age && column_of(row) == *column)
    }

    /// The line and the column of one of its rows.
    pub fn place(&self, row: &Row) -> Option<(usize, usize)> {
        let line = self.ages().iter().position(|age| *age == row.scope.age)?;
        Some((line, self.columns().iter().position(|column| *column == column_of(row))?))
    }

    pub fn title(&self) -> String {
        if self.stratum.is_blank() {
            self.key.label()
        } else {
            format!("{} · {}", self.key.label(), self.stratum.label())
        }
    }

    /// What it is listed under: its patient group, risk factor or policy, or else its parameter.
    pub fn subject(&self) -> String {
        match InputSection::of(self.key.parameter) {
            InputSection::Policies => self.key.treatment.as_policy().0,
            InputSection::Care | InputSection::RiskFactors if !self.key.item.is_blank() => {
                self.key.item.label()
            }
            _ => self.key.parameter.spec().label.to_owned(),
        }
    }
}

impl Query {
    /// A search looks in every section and stratum.
    pub fn is_searching(&self) -> bool {
        !self.search.is_empty() || !self.filter.is_empty()
    }

    pub fn shown_stratum(&self, inputs: &Inputs) -> Name {
        let strata = inputs.cells.strata();
        strata
            .iter()
            .find(|own| own.folded() == fold(&self.stratum))
            .or(strata.first())
            .cloned()
            .unwrap_or_default()
    }

    /// The grids that the page is looking at.
    pub fn grids(&self, mut rows: Vec<Listed>, inputs: &Inputs) -> Vec<InputGrid> {
        if self.is_searching() {
            let wanted: Vec<_> = words(&self.search).split_whitespace().map(words).collect();
            rows.retain(|listed| self.is_found(listed, &wanted));
        } else {
            let stratum = self.shown_stratum(inputs);
            rows.retain(|(Row { key, scope, .. }, _)| {
                InputSection::of(key.parameter) == self.section
                    && (scope.stratum.is_blank() || scope.stratum == stratum)
            });
        }
        let (mut grids, mut places) = (Vec::<InputGrid>::new(), std::collections::HashMap::new());
        for listed in rows {
            let mut key = Key { period: None, ..listed.0.key.clone() };
            if has_others_across(key.parameter) {
                key.other = Name::BLANK;
            }
            let stratum = listed.0.scope.stratum.clone();
            let place = *places.entry((key.clone(), stratum.clone())).or_insert_with(|| {
                grids.push(InputGrid { key, stratum, rows: Vec::new() });
                grids.len() - 1
            });
            grids[place].rows.push(listed);
        }
        grids
    }

    fn is_found(&self, (row, layer): &Listed, wanted: &[String]) -> bool {
        let filter = self.filter.as_str();
        let is_shown =
            filter.is_empty() || filter == row.basis.name() || (filter == "changed" && layer.is_some());
        is_shown
            && (wanted.is_empty() || {
                let text = words(&format!(
                    "{} {} {} {} {}",
                    row.label(),
                    row.key,
                    row.key.unit(),
                    row.basis.name(),
                    row.source
                ));
                wanted.iter().all(|word| text.contains(word))
            })
    }
}

/// Lower-case words, each after a space. Matching their starts keeps "men" from finding women.
fn words(text: &str) -> String {
    format!(" {}", text.to_lowercase().replace(|c: char| !c.is_alphanumeric(), " "))
}
