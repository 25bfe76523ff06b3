//! What Decide compares with current practice, and which of those can be chosen.

use super::kernel::Kernel;
use super::sizing::Scaled;
use super::stack::Stack;
use crate::models::Diagnostics;
use crate::params::{Inputs, Lever, Name};
use crate::policy::{Origin, Part, Policies, Policy};
use crate::problem::Problem;

const MOST_OPTIONS: usize = 40;

/// Some of the policies on offer, as one bit for each.
pub type Mix = u64;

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

    /// Current practice's, and then those of all the others.
    pub fn candidacies(&self) -> impl Iterator<Item = Candidacy> {
        [Candidacy::Option(0)].into_iter().chain(self.all.iter().map(|own| own.candidacy))
    }

    pub fn options(&self) -> impl Iterator<Item = &Name> {
        self.all.iter().filter(|own| matches!(own.candidacy, Candidacy::Option(_))).map(|own| &own.name)
    }

    /// The policy that one of them is, if it is one and is on.
    pub fn policy(&self, alternative: &Alternative) -> Option<&Policy> {
        self.policies.iter().find(|policy| alternative.is_policy && policy.name == alternative.name)
    }

    pub fn rivals_of(&self, policy: &Policy) -> Mix {
        let offered = (0..).zip(&self.policies[..self.on_offer]);
        offered.filter(|(_, other)| other.is_rival_of(policy)).map(|(bit, _)| 1 << bit).sum()
    }

    /// Whether a policy, by its position, is followed for one of them.
    pub fn has(&self, candidacy: Candidacy, policy: usize) -> bool {
        match candidacy {
            Candidacy::Option(mix) => policy < self.on_offer && mix >> policy & 1 == 1,
            Candidacy::Aside(own) => policy == own,
            Candidacy::Off => false,
        }
    }

    pub(super) fn check_sizes(&self, scaled: &[Option<Scaled>], diagnostics: &mut Diagnostics) {
        for (policy, scaled) in self.policies.iter().zip(scaled) {
            let label = policy.label();
            match scaled {
                Some(Scaled::Unaffordable) => diagnostics
                    .notes
                    .warn(format!("the yearly sum leaves nothing for people after the fixed costs of “{label}”, so it does not run.")),
                // One that never runs has a warning of its own.
                Some(Scaled::OutOfPeople { spent: 0.0, .. }) => {}
                Some(Scaled::OutOfPeople { spent, .. }) => diagnostics.notes.warn(format!(
                    "“{label}” runs out of people. Offered to all who are eligible whenever it runs, it spends only {:.*}% of the yearly sum in an average year of the horizon.",
                    if (0.1..0.99).contains(spent) { 0 } else { 1 },
                    spent * 100.0
                )),
                Some(Scaled::To(_)) | None => {}
            }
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
            let is_free_to_leave = |part: &Part| {
                let is_given_up = part.adherence.is_ever_other_than(1.0, &inputs.values);
                is_given_up && part.person_cost.is_given() && !part.starter_cost.is_given()
            };
            if policy.parts.iter().any(is_free_to_leave) {
                diagnostics.notes.remark(format!(
                    "“{label}” has no cost for each person starting, so those who give it up cost nothing."
                ));
            }
        }
        if self.policies.iter().any(|policy| policy.is_service() && !policy.acts_on(Lever::Smoking)) {
            diagnostics.notes.remark(
                "Treatment stops at the horizon, so those who start late cost more than they can yet gain. More years would favour a service that spends much on finding people.",
            );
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
                Stack::of(&self.policies, &vec![1.0; self.on_offer]),
                "all the policies together",
            )
        {
            diagnostics.problems.push(problem);
        }
    }
}
