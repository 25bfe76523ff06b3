//! The patient groups, treatments and risk factors that a table defines, and what its blank keys stand for.

use std::collections::HashMap;

use super::schema::Takes;
use super::{Key, Layer, Name, Parameter, PolicyParts};
use crate::problem::{Problem, suggest};

/// Names in the order in which they first appear.
#[derive(Clone, Debug, Default)]
pub struct Names {
    order: Vec<Name>,
    index: HashMap<Name, usize>,
}

impl Names {
    fn add(&mut self, name: &Name) {
        if !name.is_blank() && !self.index.contains_key(name) {
            self.index.insert(name.clone(), self.order.len());
            self.order.push(name.clone());
        }
    }

    pub fn position(&self, name: &Name) -> Option<usize> {
        self.index.get(name).copied()
    }

    /// The one name asked for, or all of them for a blank.
    fn matching(&self, name: &Name) -> Vec<Name> {
        if name.is_blank() {
            self.order.clone()
        } else {
            self.position(name).map(|i| self.order[i].clone()).into_iter().collect()
        }
    }
}

impl std::ops::Deref for Names {
    type Target = [Name];

    fn deref(&self) -> &[Name] {
        &self.order
    }
}

#[derive(Clone, Debug, Default)]
pub struct Catalogue {
    pub groups: Names,
    pub factors: Names,
    continuous: Names,
    binary: Names,
    treatments: HashMap<Name, Names>,
    overlap_reasons: HashMap<Name, Names>,
    /// Items for which there is evidence, whether or not they have data yet.
    awaited: Names,
    pub parts: PolicyParts,
}

impl Catalogue {
    pub(super) fn of_layers(layers: &[&Layer]) -> Self {
        let mut catalogue = Self::default();
        for layer in layers {
            catalogue.parts.add(layer);
            for Key { parameter, item, treatment, other, .. } in layer.rows.iter().map(|row| &row.key) {
                match parameter {
                    _ if layer.is_evidence() => catalogue.awaited.add(item),
                    Parameter::Patients | Parameter::GroupDeaths => catalogue.groups.add(item),
                    Parameter::Mean => catalogue.continuous.add(item),
                    Parameter::Prevalence => catalogue.binary.add(item),
                    Parameter::Uptake | Parameter::Rrr => {
                        catalogue.treatments.entry(item.clone()).or_default().add(treatment)
                    }
                    Parameter::OverlapOwn => {
                        catalogue.overlap_reasons.entry(item.clone()).or_default().add(other)
                    }
                    _ => {}
                }
                if matches!(parameter, Parameter::Mean | Parameter::Prevalence) {
                    catalogue.factors.add(item);
                }
            }
        }
        catalogue
    }

    pub fn treatments(&self, group: &Name) -> &[Name] {
        self.treatments.get(group).map_or(&[], |names| names)
    }

    /// Whether missing data for an item only postpones it, as in a model still being filled in.
    pub fn is_awaited(&self, item: &Name) -> bool {
        self.awaited.position(item).is_some()
    }

    /// The keys, without blanks, that a row's key covers.
    pub(super) fn expand(&self, key: &Key) -> Result<Vec<Key>, Problem> {
        let spec = key.parameter.spec();
        let periods: Vec<_> = match key.period {
            None if !spec.periods.is_empty() => spec.periods.iter().copied().map(Some).collect(),
            period => vec![period],
        };
        let mut keys = Vec::new();
        let mut unknown = None;
        for item in self.matching(spec.takes[0], &key.item, &Name::BLANK)? {
            let treatments = self.matching(spec.takes[1], &key.treatment, &item);
            let others = match spec.takes[2] {
                Takes::Part => self.parts.matching(key)?,
                takes => self.matching(takes, &key.other, &item)?,
            };
            match treatments {
                Err(problem) => unknown = unknown.or(Some(problem)),
                Ok(treatments) => {
                    for (treatment, other) in
                        treatments.iter().flat_map(|t| others.iter().map(move |o| (t, o)))
                    {
                        let key = Key::of(key.parameter).item(&item).treatment(treatment).other(other);
                        keys.extend(periods.iter().map(|&period| Key { period, ..key.clone() }));
                    }
                }
            }
        }
        match unknown {
            _ if !keys.is_empty() => Ok(keys),
            Some(_) if key.item.is_blank() && !key.treatment.is_blank() => {
                let all = self.groups.iter().flat_map(|group| self.treatments(group));
                Err(Problem::new(
                    format!("no patient group has a treatment {}", key.treatment),
                    suggest(key.treatment.as_str(), all),
                ))
            }
            Some(problem) => Err(problem),
            None => Err(Problem::new(
                format!("{key} applies to nothing in this model"),
                "Remove the row, or add what it is for.",
            )),
        }
    }

    fn matching(&self, takes: Takes, name: &Name, group: &Name) -> Result<Vec<Name>, Problem> {
        let among = |names: &Names, what: &str, how_to_add: &str| match names.matching(name) {
            found if !found.is_empty() => Ok(found),
            _ => Err(Problem::new(
                format!("the model has no {what} {name}").trim_end(),
                format!("{} To add one, {how_to_add}.", suggest(name.as_str(), names.iter())),
            )),
        };
        let treatment = |name: &Name| match self.treatments.get(group).map(|names| names.matching(name)) {
            Some(found) if !found.is_empty() => Ok(found),
            _ => Err(Problem::new(
                format!("{group} has no treatment {name}").trim_end(),
                format!(
                    "{} To add one, give its uptake and rrr.",
                    suggest(name.as_str(), self.treatments(group))
                ),
            )),
        };
        match takes {
            Takes::Group => among(&self.groups, "patient group", "give its patients or group_deaths"),
            Takes::Continuous => among(&self.continuous, "continuous risk factor", "give its mean"),
            Takes::Binary => among(&self.binary, "binary risk factor", "give its prevalence"),
            Takes::Factor => among(&self.factors, "risk factor", "give its mean or prevalence"),
            Takes::OwnOrTreatment if name.is_blank() => Ok(vec![Name::BLANK]),
            Takes::Treatment | Takes::OwnOrTreatment => treatment(name),
            Takes::Treatments => name
                .parts()
                .iter()
                .try_for_each(|part| treatment(part).map(drop))
                .map(|()| vec![name.clone()]),
            Takes::Label if name.is_blank() => Ok(match self.overlap_reasons.get(group) {
                Some(reasons) if !reasons.is_empty() => reasons.to_vec(),
                _ => vec![Name::BLANK],
            }),
            Takes::Nothing | Takes::Label | Takes::Required | Takes::Part => Ok(vec![name.clone()]),
            Takes::OneOf(names) if name.is_blank() => Ok(names.iter().map(|name| Name::new(name)).collect()),
            Takes::OneOf(names) if names.contains(&name.folded()) => Ok(vec![name.clone()]),
            Takes::OneOf(names) => Err(Problem::new(
                format!("{name} is not a name that this parameter takes"),
                suggest(name.as_str(), names),
            )),
        }
    }
}
