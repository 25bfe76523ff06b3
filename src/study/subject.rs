//! What a figure is about, besides its measure and its people.

use crate::models::markov::Experiment;
use crate::params::{Name, Parameter, Topic};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    /// Everything together, or a projection's baseline.
    All,
    Group(Name),
    Factor(Name),
    /// A what-if scenario under comparison.
    Plan(Name),
    /// An option of Decide, or a bundled policy in a projection.
    Policy(Name),
    /// The user's own policy in a projection, which keeps its spelling whatever its name.
    Projected(Name),
    Experiment(Experiment),
    Excess(Excess),
    /// A past year, as the user's deaths give it.
    Observed,
    CurrentPractice,
    BestMix,
    /// The best mix without the policies that take nothing from the budget.
    BudgetMix,
    Inputs(InputGroup),
}

impl Subject {
    pub const WITHOUT_TREND: Self = Self::Experiment(Experiment::WithoutTrend);

    /// As the result table's `item` has it.
    pub fn item(&self) -> Name {
        match self {
            Self::All => Name::BLANK,
            Self::Group(name)
            | Self::Factor(name)
            | Self::Plan(name)
            | Self::Policy(name)
            | Self::Projected(name) => name.clone(),
            Self::Experiment(experiment) => Name::new(&experiment.name()),
            Self::Excess(excess) => Name::new(excess.name()),
            Self::Observed => Name::new("observed"),
            Self::CurrentPractice => Name::new("current_practice"),
            Self::BestMix => Name::new("best_mix"),
            Self::BudgetMix => Name::new("budget_mix"),
            Self::Inputs(group) => Name::new(group.name()),
        }
    }

    pub fn is_mix(&self) -> bool {
        matches!(self, Self::BestMix | Self::BudgetMix)
    }

    /// In people's words.
    pub fn label(&self) -> String {
        match self {
            Self::Policy(name) => name.as_policy().0,
            Self::Experiment(experiment) => experiment.label(),
            _ => self.item().label(),
        }
    }

    /// Whether a policy of that name could not be told from one of the results' own items.
    pub fn is_reserved(name: &Name, has_study: bool) -> bool {
        let study = Experiment::of_study(Default::default()).into_iter().filter(|_| has_study);
        let own = [Self::CurrentPractice, Self::BestMix, Self::BudgetMix, Self::WITHOUT_TREND].into_iter();
        own.chain(Excess::ALL.map(Self::Excess))
            .chain(study.map(Self::Experiment))
            .any(|own| own.item() == *name)
    }
}

/// Of the lower stratum over the higher.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Excess {
    Whole,
    Traditional,
    Independent,
}

impl Excess {
    pub const ALL: [Self; 3] = [Self::Whole, Self::Traditional, Self::Independent];

    fn name(self) -> &'static str {
        match self {
            Self::Whole => "excess",
            Self::Traditional => "excess_traditional",
            Self::Independent => "excess_independent",
        }
    }
}

/// Inputs that one piece of research could settle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum InputGroup {
    PolicyEffects,
    ReachAndAdherence,
    ProgrammeCosts,
    CostsOfCare,
    QualityOfLife,
    RisksAndLevels,
    Trend,
}

impl InputGroup {
    pub const ALL: [Self; 7] = [
        Self::PolicyEffects,
        Self::ReachAndAdherence,
        Self::ProgrammeCosts,
        Self::CostsOfCare,
        Self::QualityOfLife,
        Self::RisksAndLevels,
        Self::Trend,
    ];

    pub fn of(parameter: Parameter) -> Self {
        use Parameter::*;
        match (parameter, parameter.topic()) {
            (Lag | Dose | Targeting | QuittingHalfLife | QuittingOtherHalfLife, _) | (_, Topic::Effect) => {
                Self::PolicyEffects
            }
            (ChdTrend | StrokeTrend | ChdTrendError | StrokeTrendError | TrendFade | RiskTrend, _) => {
                Self::Trend
            }
            (_, Topic::Design) => Self::ReachAndAdherence,
            (IndustryShare, _) => Self::ProgrammeCosts,
            (_, Topic::Burden) if parameter.is_money() => Self::ProgrammeCosts,
            (_, Topic::Valuation) if parameter.is_money() => Self::CostsOfCare,
            (_, Topic::Burden | Topic::Valuation) => Self::QualityOfLife,
            (_, Topic::Model | Topic::Combination) => Self::RisksAndLevels,
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::PolicyEffects => "policy_effects",
            Self::ReachAndAdherence => "reach_and_adherence",
            Self::ProgrammeCosts => "programme_costs",
            Self::CostsOfCare => "costs_of_care",
            Self::QualityOfLife => "quality_of_life",
            Self::RisksAndLevels => "risks_and_levels",
            Self::Trend => "trend",
        }
    }
}
