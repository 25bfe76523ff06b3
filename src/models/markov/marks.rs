//! Tells whether two models would give a stack of policies the same account.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};

use crate::params::{Inputs, Name};
use crate::policy::Policy;

/// Hashes of everything that an account rests on. Each input is in the one of the policy that it names, or else in `shared`.
pub(super) struct Marks {
    shared: u64,
    policies: Vec<u64>,
}

impl Marks {
    /// `settings` describes whatever the model was given besides its inputs.
    pub fn new(inputs: &Inputs, policies: &[Policy], settings: &str) -> Self {
        let mut hashers = HashMap::<&Name, DefaultHasher>::new();
        for (key, series) in inputs.all_series() {
            let hasher = hashers.entry(&key.treatment).or_default();
            key.hash(hasher);
            for slots in series.chunk_by(|a, b| a == b) {
                let row = inputs.variable(slots[0]).map(|variable| &variable.row);
                (
                    slots.len(),
                    row.map(|row| (row.value.to_bits(), row.basis as u8, row.scope.stratum.is_blank())),
                )
                    .hash(hasher);
            }
        }
        let of_name = |name: &Name| hashers.get(name).map(Hasher::finish);
        let of_policy = |policy: &Policy| {
            let parts: Vec<_> = policy.parts.iter().map(|part| (&part.name, part.effects.len())).collect();
            hashed((of_name(&policy.name), parts))
        };
        Self {
            shared: hashed((of_name(&Name::BLANK), &inputs.cells[..], settings)),
            policies: policies.iter().map(of_policy).collect(),
        }
    }

    pub fn of_stack(&self, sizes: &[f64]) -> u64 {
        let members = self.policies.iter().zip(sizes).filter(|(_, size)| **size > 0.0);
        hashed((self.shared, members.map(|(policy, size)| (policy, size.to_bits())).collect::<Vec<_>>()))
    }
}

fn hashed(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
