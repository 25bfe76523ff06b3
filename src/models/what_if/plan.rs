//! What a planner asks for.

use serde::{Deserialize, Serialize};

use crate::params::{Name, Scope};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Plan {
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// Whom it applies to.
    #[serde(skip_serializing_if = "is_everyone")]
    pub scope: Scope,
    /// Starts from today's levels, and not from the table's `target` rows.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub ignores_targets: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub benchmark: Option<f64>,
    /// Takes the least deprived stratum's uptakes and levels wherever they are better.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub level_up: bool,
    /// A group, a treatment and its mean uptake, which overrules the benchmark.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub uptakes: Vec<(Name, Name, f64)>,
    /// A risk factor and its change: in its unit for a mean, as a share of itself for a prevalence.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub shifts: Vec<(Name, f64)>,
    /// The prevalences whose shift is added to them, as percentage points are.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub in_points: Vec<Name>,
}

fn is_everyone(scope: &Scope) -> bool {
    *scope == Scope::ALL
}

impl Plan {
    pub fn named(name: &str) -> Self {
        Self { name: name.to_owned(), ignores_targets: true, ..Self::default() }
    }

    pub fn everyone_at_90() -> Self {
        Self { benchmark: Some(0.9), ..Self::named("Everyone at 90%") }
    }

    /// The ready-made plans that suit a model.
    pub fn ready_made(factors: &[Name], has_ordered_strata: bool) -> Vec<Self> {
        let shifts = [
            ("A quarter fewer smokers", "smoking", -0.25),
            ("Blood pressure 2 mmHg lower", "sbp", -2.0),
            ("Cholesterol 0.2 mmol/L lower", "cholesterol", -0.2),
        ];
        let mut plans = vec![Self::everyone_at_90()];
        if has_ordered_strata {
            plans.push(Self { level_up: true, ..Self::named("Level up to the least deprived") });
        }
        let shifts = shifts.into_iter().map(|(name, factor, shift)| Self {
            shifts: vec![(Name::new(factor), shift)],
            ..Self::named(name)
        });
        plans.extend(shifts.filter(|plan| factors.contains(&plan.shifts[0].0)));
        plans
    }

    pub fn uptake(&self, group: &Name, treatment: &Name) -> Option<f64> {
        self.uptakes.iter().find(|(g, t, _)| g == group && t == treatment).map(|(_, _, uptake)| *uptake)
    }

    pub fn shift(&self, factor: &Name) -> Option<f64> {
        self.shifts.iter().find(|(name, _)| name == factor).map(|(_, shift)| *shift)
    }
}
