//! The names of results.

use super::Subject;
use crate::params::{Name, Scope};

/// How a measure is shown to people.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Scale {
    Count,
    Rate,
    Percent,
    Ratio,
    Money,
    Year,
}

macro_rules! measures {
    ($($variant:ident $name:literal $scale:ident $label:literal;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Measure { $($variant,)* }

        const MEASURES: &[(&str, Scale, &str)] = &[$(($name, Scale::$scale, $label),)*];
    };
}

measures! {
    ExpectedDeaths "expected_deaths" Count "Expected deaths";
    ObservedDeaths "observed_deaths" Count "Observed deaths";
    Fall "fall" Count "Fall in deaths";
    TreatmentDpp "treatment_dpp" Count "Deaths prevented or postponed by treatment";
    TreatmentDppAnyCause "treatment_dpp_any_cause" Count "Deaths from any cause prevented or postponed by treatment";
    RiskFactorDpp "risk_factor_dpp" Count "Deaths prevented or postponed by risk factors";
    Explained "explained" Count "Explained";
    Unexplained "unexplained" Count "Unexplained";
    Fit "fit" Percent "Share explained";
    NetPatients "net_patients" Count "Patients after overlaps";
    CrudeRateStart "crude_rate_start" Rate "Crude rate at the start";
    CrudeRateEnd "crude_rate_end" Rate "Crude rate at the end";
    StandardisedRateStart "standardised_rate_start" Rate "Age-standardised rate at the start";
    StandardisedRateEnd "standardised_rate_end" Rate "Age-standardised rate at the end";
    AnnualFall "annual_fall" Percent "Annual fall in the age-standardised rate";
    SiiBefore "sii_before" Rate "Slope index of inequality, before";
    SiiAfter "sii_after" Rate "Slope index of inequality, after";
    RiiBefore "rii_before" Ratio "Relative index of inequality, before";
    RiiAfter "rii_after" Ratio "Relative index of inequality, after";
    SiiChange "sii_change" Rate "Change in the slope index";
    RiiChange "rii_change" Ratio "Change in the relative index";
    DppAdditive "dpp_additive" Count "Additive method";
    DppStandard "dpp_standard" Count "Standard method";
    DppPif "dpp_pif" Count "Impact fraction";
    DppCombined "dpp_combined" Count "Deaths prevented or postponed in all";
    MortalityReduction "mortality_reduction" Percent "Share of deaths avoided";
    ScenarioDpp "scenario_dpp" Count "Deaths prevented or postponed by a scenario";
    ScenarioDifference "scenario_difference" Count "Difference between scenarios";
    ScenarioBest "scenario_best" Percent "Share of draws in which it is best";
    Mi "mi" Count "Heart attacks a year";
    Stroke "stroke" Count "Strokes a year";
    ChdDeaths "chd_deaths" Count "Coronary deaths a year";
    StrokeDeaths "stroke_deaths" Count "Stroke deaths a year";
    AllDeaths "all_deaths" Count "All deaths a year";
    FirstChd "first_chd" Count "First coronary events a year";
    Procedures "procedures" Count "Revascularisations a year";
    Population "population" Count "Population";
    CvdPrevalence "cvd_prevalence" Percent "Living with cardiovascular disease";
    MiRate "mi_rate" Rate "Heart attack rate";
    ChdDeathRate "chd_death_rate" Rate "Coronary death rate";
    CumulativeChd "cumulative_chd" Percent "Cumulative incidence of coronary disease";
    PrematureRisk "premature_risk" Percent "Chance of dying of coronary disease or stroke from 35 to 70";
    PrematureFall "premature_fall" Percent "Fall in that chance by the target's year";
    TargetShortfall "target_shortfall" Percent "Shortfall from the target";
    ChanceOfTarget "chance_of_target" Percent "Chance of meeting the target";
    MiTraditionalShare "mi_traditional_share" Percent "Excess heart attacks due to traditional risk factors";
    ChdDeathTraditionalShare "chd_death_traditional_share" Percent "Excess coronary deaths due to traditional risk factors";
    MiPrevented "mi_prevented" Count "Heart attacks prevented";
    StrokePrevented "stroke_prevented" Count "Strokes prevented";
    ChdDeathsPrevented "chd_deaths_prevented" Count "Coronary deaths prevented";
    DeathsPrevented "deaths_prevented" Count "Deaths prevented, any cause";
    LifeYearsGained "life_years_gained" Count "Life-years gained";
    LifeYearsWithinHorizon "life_years_within_horizon" Count "Life-years within the horizon";
    LifeYearsAfterHorizon "life_years_after_horizon" Count "Life-years after the horizon";
    PersonYears "person_years" Count "Person-years";
    QalysGained "qalys_gained" Count "QALYs gained";
    ProgrammeCost "programme_cost" Money "Programme cost";
    CareCost "care_cost" Money "Change in the cost of care";
    OtherCareCost "other_care_cost" Money "Care for other things in the years gained";
    NetCost "net_cost" Money "Net cost";
    NetBenefit "net_benefit" Money "Net benefit";
    ProgrammeSpending "programme_spending" Money "Spending on the programme";
    CareSpending "care_spending" Money "Change in spending on care";
    QalysAfterHorizon "qalys_after_horizon" Count "QALYs gained after the horizon";
    CareCostAfterHorizon "care_cost_after_horizon" Money "Change in the cost of care after the horizon";
    BudgetCost "budget_cost" Money "Programme cost to the health budget";
    QalysLostToTreatment "qalys_lost_to_treatment" Count "QALYs lost by being on treatment";
    IndustryCost "industry_cost" Money "Programme cost to industry";
    SocialCareCost "social_care_cost" Money "Change in the cost of social care";
    LostWorkCost "lost_work_cost" Money "Change in lost earnings";
    BudgetSpending "budget_spending" Money "Spending from the health budget";
    RunningTotal "running_total" Money "Care saved less spending, so far";
    PaybackYear "payback_year" Year "Payback year";
    ChanceOfPayback "chance_of_payback" Percent "Chance of paying back within the horizon";
    ReturnOnSpending "return_on_spending" Ratio "Care saved for each unit spent";
    PeopleEligible "people_eligible" Count "People eligible in the first year";
    PeopleOffered "people_offered" Count "People offered it";
    PeopleStarted "people_started" Count "People starting it";
    PeopleOn "people_on" Count "Person-years on it";
    OfferSpending "offer_spending" Money "Spending on offers";
    StarterSpending "starter_spending" Money "Spending on those who start";
    PersonSpending "person_spending" Money "Spending on those who are on it";
    MeanQalysGained "mean_qalys_gained" Count "QALYs gained, mean of the draws";
    MeanProgrammeCost "mean_programme_cost" Money "Programme cost, mean of the draws";
    MeanNetCost "mean_net_cost" Money "Net cost, mean of the draws";
    MeanNetBenefit "mean_net_benefit" Money "Net benefit, mean of the draws";
    ChanceWorthwhile "chance_worthwhile" Percent "Chance of being worth its cost";
    OnFrontier "on_frontier" Count "On the frontier";
    Icer "icer" Money "Cost for each QALY, against the option before";
    ChanceBest "chance_best" Percent "Chance of being the best single option";
    Evpi "evpi" Money "Value of perfect information, for one option alone";
    Evppi "evppi" Money "Value of knowing some inputs, for one option alone";
    EvpiMix "evpi_mix" Money "Value of perfect information, for the best mix";
    EvppiMix "evppi_mix" Money "Value of knowing some inputs, for the best mix";
    InBestMix "in_best_mix" Count "In the best mix";
    FundedShare "funded_share" Percent "Share that the best mix pays for";
    StratumQalys "stratum_qalys" Count "QALYs gained in a stratum";
    NetHealthBenefit "net_health_benefit" Count "Net health benefit, in QALYs";
    EquityWeightedBenefit "equity_weighted_benefit" Count "Equity-weighted benefit, in QALYs";
    EquityEffect "equity_effect" Count "Effect on equity, in QALYs";
}

impl Measure {
    pub fn name(self) -> &'static str {
        MEASURES[self as usize].0
    }

    pub fn scale(self) -> Scale {
        MEASURES[self as usize].1
    }

    pub fn label(self) -> &'static str {
        MEASURES[self as usize].2
    }

    /// The measure of its mean over the draws, if a decision rests on that.
    pub fn mean(self) -> Option<Self> {
        Some(match self {
            Self::QalysGained => Self::MeanQalysGained,
            Self::ProgrammeCost => Self::MeanProgrammeCost,
            Self::NetCost => Self::MeanNetCost,
            Self::NetBenefit => Self::MeanNetBenefit,
            _ => return None,
        })
    }

    /// Whether it is 1 or 0 in a draw, and is given as its mean over them.
    pub fn is_a_share_of_draws(self) -> bool {
        matches!(self, Self::ScenarioBest | Self::ChanceOfTarget)
    }

    pub fn is_of_early_death(self) -> bool {
        matches!(
            self,
            Self::PrematureRisk | Self::PrematureFall | Self::TargetShortfall | Self::ChanceOfTarget
        )
    }

    pub fn is_inequality(self) -> bool {
        matches!(
            self,
            Self::SiiBefore
                | Self::SiiAfter
                | Self::RiiBefore
                | Self::RiiAfter
                | Self::SiiChange
                | Self::RiiChange
        )
    }

    /// The measure for the whole population.
    pub fn total(self) -> Figure {
        self.of(&Scope::ALL)
    }

    pub fn of(self, scope: &Scope) -> Figure {
        Figure {
            measure: self,
            subject: Subject::All,
            treatment: Name::BLANK,
            scope: scope.clone(),
            year: None,
        }
    }
}

/// One row of the result table, without its numbers. A blank key means all of it together.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Figure {
    pub measure: Measure,
    pub subject: Subject,
    pub treatment: Name,
    pub scope: Scope,
    pub year: Option<i32>,
}

impl Figure {
    pub fn about(self, subject: &Subject) -> Self {
        Self { subject: subject.clone(), ..self }
    }

    pub fn treatment(self, treatment: &Name) -> Self {
        Self { treatment: treatment.clone(), ..self }
    }

    pub fn year(self, year: Option<i32>) -> Self {
        Self { year, ..self }
    }

    /// The figure in people's words.
    pub fn label(&self) -> String {
        let scope = if self.scope == Scope::ALL { String::new() } else { self.scope.to_string() };
        let keys = [
            self.subject.label(),
            self.treatment.label(),
            scope,
            self.year.map(|year| year.to_string()).unwrap_or_default(),
        ];
        let keys: Vec<_> = keys.into_iter().filter(|key| !key.is_empty()).collect();
        if keys.is_empty() {
            self.measure.label().to_owned()
        } else {
            format!("{}: {}", self.measure.label(), keys.join(", "))
        }
    }
}
