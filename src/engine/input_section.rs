//! The sections of the Inputs view.

use crate::params::{Parameter, Topic};

#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum InputSection {
    #[default]
    People,
    Deaths,
    RiskFactors,
    Care,
    Costs,
    Policies,
}

impl InputSection {
    pub const ALL: [Self; 6] =
        [Self::People, Self::Deaths, Self::RiskFactors, Self::Care, Self::Costs, Self::Policies];

    pub fn title(self) -> &'static str {
        match self {
            Self::People => "People",
            Self::Deaths => "Deaths and events",
            Self::RiskFactors => "Risk factors",
            Self::Care => "Care",
            Self::Costs => "Costs and quality of life",
            Self::Policies => "Policies",
        }
    }

    pub fn of(parameter: Parameter) -> Self {
        use Parameter::*;
        match parameter {
            _ if parameter.is_of_a_policy() => Self::Policies,
            _ if parameter.topic() == Topic::Valuation => Self::Costs,
            Year | Population | StandardPopulation | StratumRank | AgeShare | Entrants | NetMigration
            | YearlyPopulation | CvdPrevalence => Self::People,
            Patients | GroupDeaths | CaseFatality | CoronaryShare | Uptake | Compliance | Rrr
            | IndicatedShare | JointUptake | OverlapOwn | OverlapOther | ProcedureShare | Hypertension
            | HypertensionTreated | ProcedureFatality | LateProcedureRate => Self::Care,
            Mean
            | ChangeCorrection
            | Beta
            | Prevalence
            | RelativeRisk
            | MedicationOverlap
            | JointShare
            | JointSmoothing
            | LevelShare
            | LevelMean
            | RiskMean
            | RiskPrevalence
            | ChdBeta
            | StrokeBeta
            | DeathBeta
            | BmiEffect
            | PassiveSmokeRr
            | PassiveSmokeStrokeRr
            | SmokerChdDeathRr
            | SmokerStrokeDeathRr
            | QuittingHalfLife
            | QuittingOtherHalfLife
            | SmokingAnginaShare
            | TargetSmokingRr
            | RiskTrend => Self::RiskFactors,
            _ => Self::Deaths,
        }
    }
}
