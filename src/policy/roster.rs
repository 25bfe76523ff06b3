//! Every policy and combination in some inputs.

use std::collections::BTreeMap;

use super::part::{Effect, Part, SPELLINGS};
use crate::params::{Inputs, Key, Lever, Name, Parameter, ReadyMade, Row, Series, Topic};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Origin {
    Bundled,
    /// Bundled, with some of the user's rows over it.
    Changed,
    Own,
    /// Shifts and caps under a bundled policy's name, and no part's. They are an intervention apart from it.
    Namesake,
}

#[derive(Clone)]
pub struct Policy {
    pub name: Name,
    pub origin: Origin,
    pub parts: Vec<Part>,
    /// Those that it is another way to run.
    pub instead_of: Vec<Name>,
}

impl Policy {
    /// Whether the two are ways to run one policy, for the same people, so that no mix has both.
    pub fn is_rival_of(&self, other: &Self) -> bool {
        let names = |policy: &Self| [&policy.instead_of[..], std::slice::from_ref(&policy.name)].concat();
        self.name != other.name && names(self).iter().any(|name| names(other).contains(name))
    }

    pub fn ready_made(&self) -> Option<&'static ReadyMade> {
        ReadyMade::named(&self.name).filter(|_| matches!(self.origin, Origin::Bundled | Origin::Changed))
    }

    /// What its preset says of it, if that has it switched off.
    pub fn why_off<'a>(&self, inputs: &'a Inputs) -> Option<&'a str> {
        let is_its_dose = |row: &&Row| row.key.parameter == Parameter::Dose && row.key.treatment == self.name;
        let dose = inputs.layers[0].rows.iter().find(is_its_dose).filter(|_| self.ready_made().is_some())?;
        (dose.value == 0.0 && !dose.source.is_empty()).then_some(&dose.source)
    }

    pub fn label(&self) -> String {
        self.ready_made().map_or_else(|| self.name.label(), |known| known.label.to_owned())
    }

    /// A dose of 0 switches it off.
    pub fn is_on(&self, values: &[f64]) -> bool {
        self.parts.iter().any(|part| part.dose(values) > 0.0)
    }

    /// Whether it can be bought by the person, and so in any amount.
    pub fn is_service(&self) -> bool {
        self.parts.iter().all(Part::is_service)
    }

    pub fn has_costs(&self, values: &[f64]) -> bool {
        self.parts.iter().any(|part| part.has_costs(values))
    }

    /// Whether it only asks what a change would do: it has no costs, and no estimate of an effect.
    pub fn is_intervention(&self, values: &[f64]) -> bool {
        !self.has_costs(values) && !self.parts.iter().flat_map(|part| &part.effects).any(Effect::is_estimate)
    }

    pub fn acts_on(&self, lever: Lever) -> bool {
        self.parts.iter().any(|part| part.acts_on(lever))
    }
}

pub struct Policies {
    /// By name.
    pub all: Vec<Policy>,
    /// Each with the policies that it includes.
    pub combinations: BTreeMap<Name, Vec<Name>>,
}

impl Policies {
    pub fn of(inputs: &Inputs) -> Self {
        let mut combinations = BTreeMap::<_, Vec<_>>::new();
        for (key, series) in inputs.series_of(Parameter::Includes) {
            let member = (series.at(&inputs.values, 0) > 0.0).then(|| key.other.clone());
            combinations.entry(key.treatment.clone()).or_default().extend(member);
        }
        Self {
            all: inputs.catalogue.parts.policies().flat_map(|name| read(inputs, name)).collect(),
            combinations,
        }
    }

    /// Those that a projection shows: the user's own, and the bundled ones that the user has changed.
    pub fn projected(&self) -> impl Iterator<Item = &Policy> {
        self.all.iter().filter(|policy| match policy.origin {
            Origin::Bundled => false,
            Origin::Changed => {
                !self.all.iter().any(|other| other.origin == Origin::Namesake && other.name == policy.name)
            }
            Origin::Own | Origin::Namesake => true,
        })
    }

    /// Those that Decide shows.
    pub fn appraised(&self) -> impl Iterator<Item = &Policy> {
        self.all.iter().filter(|policy| policy.origin != Origin::Namesake)
    }
}

/// The policy of a name, and any namesake.
fn read(inputs: &Inputs, name: &Name) -> Vec<Policy> {
    let rows = |part: &Name, parameter, item: &str| {
        inputs.series(&Key::of(parameter).item(&Name::new(item)).treatment(name).other(part))
    };
    let effects = |part: &Name| {
        let all = Lever::ALL.iter().flat_map(|&lever| {
            SPELLINGS.map(|(parameter, manner)| Effect {
                lever,
                manner,
                parameter,
                amount: rows(part, parameter, lever.as_str()),
            })
        });
        all.filter(|effect| effect.amount.is_given()).collect::<Vec<_>>()
    };
    let has_row = |series: &Series, is_wanted: &dyn Fn(usize, &Key) -> bool| {
        series
            .iter()
            .filter_map(|&slot| inputs.variable(slot))
            .any(|own| is_wanted(own.origin.0, &own.row.key))
    };
    let is_bundled = ReadyMade::named(name).is_some()
        && inputs.layers[0].rows.iter().any(|row| {
            row.key.treatment == *name
                && matches!(row.key.parameter, Parameter::Effect | Parameter::RelativeEffect)
        });
    let is_apart = |effect: &Effect| {
        is_bundled && !effect.is_estimate() && has_row(&effect.amount, &|_, key| key.other.is_blank())
    };
    let (mut parts, mut apart) = (Vec::new(), Vec::new());
    for part in inputs.catalogue.parts.of(name) {
        let (namesakes, own): (Vec<_>, Vec<_>) = effects(&part).into_iter().partition(is_apart);
        parts.push(Part::new(inputs, &part, own, &|parameter, item| rows(&part, parameter, item)));
        let only_its_year = |parameter, item: &str| match parameter {
            Parameter::FromYear => rows(&part, parameter, item),
            _ => inputs.no_series(),
        };
        apart.extend((!namesakes.is_empty()).then(|| Part::new(inputs, &part, namesakes, &only_its_year)));
    }
    let is_changed = inputs.all_series().any(|(key, series)| {
        let is_its = key.treatment == *name && key.parameter.topic() != Topic::Combination;
        is_its && key.parameter.is_of_a_policy() && has_row(series, &|layer, _| layer > 0)
    });
    let origin = match (is_bundled, is_changed) {
        (false, _) => Origin::Own,
        (true, true) => Origin::Changed,
        (true, false) => Origin::Bundled,
    };
    let instead_of = || {
        let own = inputs.series_of(Parameter::InsteadOf).filter(|(key, _)| key.treatment == *name);
        own.filter(|(_, series)| series.at(&inputs.values, 0) > 0.0)
            .map(|(key, _)| key.other.clone())
            .collect()
    };
    let policy = |origin, parts| Policy { name: name.clone(), origin, parts, instead_of: instead_of() };
    [policy(origin, parts)]
        .into_iter()
        .chain((!apart.is_empty()).then(|| policy(Origin::Namesake, apart)))
        .collect()
}
