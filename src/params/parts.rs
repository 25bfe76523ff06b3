//! The parts of each policy that a table defines, and which of them a row with a blank `other` is for.

use std::collections::{BTreeMap, HashMap};

use super::{Key, Layer, Name, Parameter, Topic};
use crate::problem::{Problem, suggest};

#[derive(Clone, Debug, Default)]
pub struct PolicyParts {
    /// Each policy's parts, in the order in which they first appear, with the levers that each acts on.
    policies: BTreeMap<Name, Vec<(Name, Vec<Name>)>>,
    /// The parts of each effect that names none.
    unnamed: HashMap<Key, Vec<Name>>,
}

impl PolicyParts {
    /// The name of a part that was given none.
    pub fn first_name() -> Name {
        Name::new("1")
    }

    pub(super) fn add(&mut self, layer: &Layer) {
        let effects =
            layer.rows.iter().map(|row| &row.key).filter(|key| key.parameter.topic() == Topic::Effect);
        for key in effects.clone().filter(|key| key.other.is_blank()) {
            let parts = self.overridden_by(key);
            self.unnamed.entry(key.clone()).or_insert(parts);
        }
        for key in effects {
            for name in self.unnamed.get(key).cloned().unwrap_or_else(|| vec![key.other.clone()]) {
                let parts = self.policies.entry(key.treatment.clone()).or_default();
                match parts.iter_mut().find(|(known, _)| *known == name) {
                    Some((_, levers)) => levers.push(key.item.clone()),
                    None => parts.push((name, vec![key.item.clone()])),
                }
            }
        }
    }

    /// An effect that names no part is for those that act on its lever already, or else for the unnamed one, or all.
    fn overridden_by(&self, key: &Key) -> Vec<Name> {
        let parts = self.policies.get(&key.treatment).into_iter().flatten();
        let acting: Vec<_> =
            parts.filter(|(_, levers)| levers.contains(&key.item)).map(|(name, _)| name.clone()).collect();
        match self.of(&key.treatment) {
            _ if !acting.is_empty() => acting,
            all if all.is_empty() || all.contains(&Self::first_name()) => vec![Self::first_name()],
            all => all,
        }
    }

    pub fn policies(&self) -> impl Iterator<Item = &Name> {
        self.policies.keys()
    }

    pub fn of(&self, policy: &Name) -> Vec<Name> {
        self.policies.get(policy).into_iter().flatten().map(|(name, _)| name.clone()).collect()
    }

    pub fn no_such_policy(&self, policy: &Name) -> Problem {
        Problem::new(
            format!("there is no policy called {policy}"),
            format!("{} To add one, give its effect.", suggest(policy.as_str(), self.policies())),
        )
    }

    /// The parts that a row is for.
    pub fn matching(&self, key: &Key) -> Result<Vec<Name>, Problem> {
        let mut parts = self.of(&key.treatment);
        match self.unnamed.get(key) {
            Some(parts) => return Ok(parts.clone()),
            None if parts.is_empty() => return Err(self.no_such_policy(&key.treatment)),
            // A fixed cost of the whole policy is paid once, and not for each part.
            None if key.other.is_blank() && key.parameter.is_fixed_cost() => parts.truncate(1),
            None if key.other.is_blank() => {}
            None if parts.contains(&key.other) => parts = vec![key.other.clone()],
            None => {
                return Err(Problem::new(
                    format!("{} has no part called {}", key.treatment, key.other),
                    format!("{} To add one, give its effect.", suggest(key.other.as_str(), &parts)),
                ));
            }
        }
        Ok(parts)
    }

    /// Whether a row is for parts that it would not be for if all the layers were one file.
    pub(super) fn depends_on_layers(&self, key: &Key) -> bool {
        match self.unnamed.get(key) {
            Some(parts) => *parts != [Self::first_name()],
            None => {
                key.other.is_blank() && key.parameter.is_fixed_cost() && self.of(&key.treatment).len() > 1
            }
        }
    }
}

impl Parameter {
    fn is_fixed_cost(self) -> bool {
        matches!(self, Self::StartCost | Self::YearlyCost)
    }
}
