//! What Decide compares with current practice, and which of those can be chosen.

use super::kernel::Kernel;
use super::stack::{Mix, Stack};
use crate::models::Diagnostics;
use crate::params::{Inputs, Name};
use crate::policy::{Origin, Policies, Policy};
use crate::problem::Problem;

const MOST_OPTIONS: usize = 40;

#[derive(Clone, Copy, PartialEq)]
pub enum Candidacy {
    /// A policy, or a combination that has a name.
    Option(Mix),
    /// An intervention, by its position among the policies. It is appraised, but without a cost it cannot be chosen.
    Aside(usize),
    Off,
}

pub struct Alternative {
    pub name: Name,
    pub is_policy: bool,
    pub candidacy: Candidacy,
}

pub struct Alternatives {
    /// Those that are on. The first few are on offer, and are the bits of a [`Mix`].
    pub policies: Vec<Policy>,
    pub on_offer: usize,
    /// The policies on offer, then the combinations that are, and then the rest.
    pub all: Vec<Alternative>,
}

impl Alternatives {
    pub(super) fn new(roster: &Policies, values: &[f64]) -> Result<Self, Problem> {
        let is_combined =
            |policy: &Policy| roster.combinations.values().flatten().any(|name| *name == policy.name);
        let (on, off): (Vec<_>, Vec<_>) = roster.appraised().partition(|policy| policy.is_on(values));
        let (offered, aside): (Vec<&Policy>, Vec<_>) =
            on.into_iter().partition(|policy| !policy.is_intervention(values) || is_combined(policy));
        if offered.len() + roster.combinations.len() > MOST_OPTIONS {
            let cause = format!("at most {MOST_OPTIONS} policies and combinations can be compared");
            return Err(Problem::new(cause, "Remove some, or switch them off."));
        }
        let of_policy = |policy: &Policy, candidacy| Alternative {
            name: policy.name.clone(),
            is_policy: true,
            candidacy,
        };
        let mut all: Vec<_> =
            (0..).zip(&offered).map(|(bit, policy)| of_policy(policy, Candidacy::Option(1 << bit))).collect();
        for (name, members) in &roster.combinations {
            let bits = (0..).zip(&offered).filter(|(_, policy)| members.contains(&policy.name));
            let candidacy = Some(bits.map(|(bit, _)| 1 << bit).sum())
                .filter(|mix| *mix != 0)
                .map_or(Candidacy::Off, Candidacy::Option);
            all.push(Alternative { name: name.clone(), is_policy: false, candidacy });
        }
        all.sort_by_key(|alternative| alternative.candidacy == Candidacy::Off);
        all.extend(
            (offered.len()..).zip(&aside).map(|(index, policy)| of_policy(policy, Candidacy::Aside(index))),
        );
        all.extend(off.into_iter().map(|policy| of_policy(policy, Candidacy::Off)));
        Ok(Self {
            on_offer: offered.len(),
            policies: offered.into_iter().chain(aside).cloned().collect(),
            all,
        })
    }

    pub fn options(&self) -> impl Iterator<Item = &Name> {
        self.all.iter().filter(|own| matches!(own.candidacy, Candidacy::Option(_))).map(|own| &own.name)
    }

    /// The positions of the policies that are followed for one of them.
    pub(super) fn members(&self, candidacy: Candidacy) -> impl Iterator<Item = usize> {
        (0..self.policies.len()).filter(move |&index| match candidacy {
            Candidacy::Option(mix) => index < self.on_offer && mix >> index & 1 == 1,
            Candidacy::Aside(own) => index == own,
            Candidacy::Off => false,
        })
    }

    pub(super) fn stack(&self, candidacy: Candidacy) -> Stack<'_> {
        match candidacy {
            Candidacy::Option(mix) => Stack::of(&self.policies[..self.on_offer], mix),
            Candidacy::Aside(index) => Stack::alone(&self.policies[index]),
            Candidacy::Off => Stack::BASELINE,
        }
    }

    pub(super) fn check(
        &self,
        inputs: &Inputs,
        kernel: &Kernel,
        roster: &Policies,
        diagnostics: &mut Diagnostics,
    ) {
        for (index, policy) in self.policies.iter().enumerate() {
            kernel.check_policy(inputs, policy, diagnostics);
            let label = policy.label();
            if index >= self.on_offer {
                diagnostics.notes.warn(format!("“{label}” has no cost, so it is left out of the choice. Give it one, even if it is assumed."));
            } else if !policy.has_costs(&inputs.values) {
                diagnostics.notes.warn(format!(
                    "“{label}” has no cost, and no policy is free. Give it one, even if it is assumed."
                ));
            }
        }
        for policy in roster.all.iter().filter(|policy| policy.origin == Origin::Namesake) {
            diagnostics.notes.remark(format!(
                "The intervention “{}” has a bundled policy's name, so it is only projected.",
                policy.label()
            ));
        }
        if diagnostics.problems.is_empty()
            && let Err(problem) = kernel.check_levels(
                inputs,
                self.stack(Candidacy::Option(Mix::MAX)),
                "all the policies together",
            )
        {
            diagnostics.problems.push(problem);
        }
    }
}
