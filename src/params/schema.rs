//! Every parameter: its name, its keys, its unit, its plausible range, its usual spread and how it is lent.

use super::{Lever, fold};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Period {
    Start,
    End,
    Target,
    Pooled,
    PooledNational,
}

impl Period {
    pub const ALL: [Self; 5] = [Self::Start, Self::End, Self::Target, Self::Pooled, Self::PooledNational];

    pub fn name(self) -> &'static str {
        ["start", "end", "target", "pooled", "pooled_national"][self as usize]
    }

    pub fn parse(text: &str) -> Option<Self> {
        let folded = fold(text);
        Self::ALL.into_iter().find(|period| period.name() == folded)
    }
}

/// What sort of number a parameter is, which settles its range and its distribution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A number of people that is taken as exact.
    Census,
    /// A number of people with Poisson uncertainty.
    Count,
    Proportion,
    RiskReduction,
    Ratio,
    NonNegative,
    Real,
    Year,
}

impl Kind {
    pub fn is_count(self) -> bool {
        matches!(self, Self::Census | Self::Count)
    }
}

/// The best estimates that could be true of a population.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Plausible {
    /// All that its kind allows.
    Any,
    Within(f64, f64),
    /// Up to so many US dollars, at the price level.
    Dollars(f64),
    /// These three depend on the risk factor under `item`.
    OfLevel,
    OfChange,
    OfSlope,
    /// Depends on the policy under `treatment`.
    OfDose,
}

/// How uncertain a row is that does not say.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Doubt {
    /// A choice, a definition or a census.
    Exact,
    /// Only as far as its row says. The page names those that say nothing.
    Stated,
    /// Within the usual factor.
    Estimated,
    /// Estimated, unless each draw solves it to its target.
    Solved,
    /// Poisson where it was counted, and otherwise estimated.
    Counted,
    /// Publishers estimate it, so only a user's own is counted.
    Reckoned,
}

/// How a preset lends a parameter to another population.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Lent {
    Never,
    /// It holds anywhere.
    AsItIs,
    /// Only with this value, which says what a treatment is: an absolute reduction, a procedure or an alternative.
    If(f64),
    /// The rest become assumptions. This one keeps its spread.
    AsPattern,
    AsRate,
    /// A mean, which varies as countries' means do.
    AsLevel,
    /// Times the price level.
    AsPrice,
    /// Times the price level, and the population's size against the lender's.
    AsFixedCost,
}

/// The models that read a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Common,
    Impact,
    Markov,
}

/// What a parameter is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Model,
    /// Quality of life, and the costs of care.
    Valuation,
    /// What a part of a policy does.
    Effect,
    /// To whom, to how many and when.
    Design,
    /// What it costs, in money and in quality of life.
    Burden,
    Combination,
}

/// What a parameter accepts in its `item`, `treatment` or `other` column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Takes {
    Nothing,
    Group,
    Continuous,
    Binary,
    Factor,
    Treatment,
    /// Blank is the group's own figure, and not "all treatments".
    OwnOrTreatment,
    Treatments,
    /// Any label; blank means all the labels in use.
    Label,
    /// Any label, which must be given.
    Required,
    /// A part of the policy under `treatment`.
    Part,
    OneOf(&'static [&'static str]),
}

/// The fixed names of the CVD Policy Model.
pub mod markov_names {
    pub const FACTORS: &[&str] = &["smoking", "sbp", "hdl", "ldl", "bmi", "diabetes"];
    pub const CONTINUOUS: &[&str] = &["sbp", "hdl", "ldl", "bmi"];
    pub const BINARY: &[&str] = &["smoking", "diabetes"];
    pub const WITH_LEVEL_MEANS: &[&str] = &["smoking", "sbp", "hdl", "ldl", "bmi"];
    pub const WITH_BETAS: &[&str] = &["smoking", "sbp", "hdl", "ldl", "diabetes"];
    pub const MOVED_BY_BMI: &[&str] = &["sbp", "hdl", "ldl", "diabetes"];
    pub const TRENDING: &[&str] = &["smoking", "passive_smoke", "sbp", "hdl", "ldl", "bmi", "diabetes"];
    pub const DISEASE: &[&str] = &["with_disease", "without_disease"];
    pub const LEVELS: &[&str] = &["1", "2", "3"];
    pub const STATES: &[&str] =
        &["angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke"];
    pub const PROCEDURE_AFTER: &[&str] = &["angina", "mi"];
    pub const COSTED: &[&str] = &["mi", "stroke", "procedure", "chd_death"];
    pub const DRUGS: &[&str] = &["statin", "antihypertensive"];
    pub const CAUSES: &[&str] = &["chd", "stroke"];
    pub const RECURRING: &[&str] = &["mi", "stroke"];
}

pub struct Spec {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
    pub family: Family,
    topic: Topic,
    pub kind: Kind,
    /// For the item, treatment and other columns.
    pub takes: [Takes; 3],
    pub periods: &'static [Period],
    pub plausible: Plausible,
    pub doubt: Doubt,
    pub lent: Lent,
}

macro_rules! parameters {
    ($($family:ident $topic:ident { $($variant:ident $name:literal $kind:ident $takes:expr, $periods:expr, $label:literal, $unit:literal, $plausible:expr, $doubt:expr, $lent:expr;)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Parameter { $($($variant,)*)* }

        impl Parameter {
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];
        }

        const SPECS: &[Spec] = {
            use {Doubt::*, Lent::*, Plausible::*, Takes::*};
            use markov_names::*;
            &[$($(Spec { name: $name, label: $label, unit: $unit, family: Family::$family, topic: Topic::$topic, kind: Kind::$kind, takes: $takes, periods: $periods, plausible: $plausible, doubt: $doubt, lent: $lent },)*)*]
        };
    };
}

const NONE: [Takes; 3] = [Takes::Nothing; 3];
const OF_PART: [Takes; 3] = of_part(Takes::Nothing);
const TIMELESS: &[Period] = &[];
const ENDS: &[Period] = &[Period::Start, Period::End];
const UPTAKES: &[Period] = &[Period::Start, Period::End, Period::Target];
const LEVEL_PERIODS: &[Period] = &Period::ALL;

const fn item(takes: Takes) -> [Takes; 3] {
    [takes, Takes::Nothing, Takes::Nothing]
}

const fn of_part(item: Takes) -> [Takes; 3] {
    [item, Takes::Required, Takes::Part]
}

parameters! {
    Common Model {
        Year "year" Year NONE, ENDS, "Year", "calendar year", Any, Exact, Never;
        Population "population" Census NONE, ENDS, "Population", "people", Any, Exact, Never;
        StandardPopulation "standard_population" NonNegative NONE, TIMELESS, "Standard population", "weight", Any, Exact, AsItIs;
        StratumRank "stratum_rank" Real NONE, TIMELESS, "Rank, from least to most deprived", "rank", Any, Exact, Never;
    }
    Impact Model {
        Deaths "deaths" Census NONE, ENDS, "Coronary deaths", "deaths", Any, Exact, Never;
        StrokeDeaths "stroke_deaths" Census NONE, ENDS, "Stroke deaths", "deaths", Any, Exact, Never;
        AllDeaths "all_deaths" Census NONE, ENDS, "Deaths from all causes", "deaths", Any, Exact, Never;
        YearlyDeaths "yearly_deaths" Census [OneOf(CAUSES), Nothing, Required], TIMELESS, "Deaths in another year", "deaths", Any, Exact, Never;
        YearlyPopulation "yearly_population" Census [Nothing, Nothing, Required], TIMELESS, "Population in another year", "people", Any, Exact, Never;
        Hypertension "hypertension" Proportion NONE, ENDS, "Prevalence of hypertension", "proportion", Any, Exact, Never;
        HypertensionTreated "hypertension_treated" Proportion NONE, ENDS, "Share of hypertension that is treated", "proportion", Any, Exact, Never;
        ExpectedDeaths "expected_deaths" Count NONE, TIMELESS, "Expected deaths", "deaths", Any, Stated, Never;
        Patients "patients" Count [Group, OwnOrTreatment, Nothing], TIMELESS, "Patients", "people", Any, Stated, Never;
        GroupDeaths "group_deaths" Count item(Group), TIMELESS, "Deaths in the group", "deaths", Any, Stated, Never;
        CaseFatality "case_fatality" Proportion [Group, OwnOrTreatment, Nothing], TIMELESS, "Case fatality", "proportion", Any, Stated, If(1.0);
        CoronaryShare "coronary_share" Proportion item(Group), TIMELESS, "Share of deaths that are coronary", "proportion", Any, Stated, AsItIs;
        Uptake "uptake" Proportion [Group, Treatment, Nothing], UPTAKES, "Uptake", "proportion", Any, Stated, Never;
        Compliance "compliance" Proportion [Group, Treatment, Nothing], TIMELESS, "Compliance", "proportion", Any, Stated, AsItIs;
        Rrr "rrr" RiskReduction [Group, Treatment, Nothing], TIMELESS, "Relative risk reduction", "proportion", Any, Stated, AsItIs;
        IndicatedShare "indicated_share" Proportion [Group, Treatment, Nothing], TIMELESS, "Share for whom it is indicated", "proportion", Any, Stated, If(0.0);
        JointUptake "joint_uptake" Proportion [Group, Treatments, Nothing], UPTAKES, "Joint uptake", "proportion", Any, Stated, If(0.0);
        OverlapOwn "overlap_own" Proportion [Group, Nothing, Label], TIMELESS, "Share left out for an overlap", "proportion", Any, Stated, Never;
        OverlapOther "overlap_other" Proportion [Group, Nothing, Group], TIMELESS, "Share of another group deducted", "proportion", Any, Stated, Never;
        Mean "mean" NonNegative item(Continuous), LEVEL_PERIODS, "Mean level", "the factor's unit", OfLevel, Stated, Never;
        ChangeCorrection "change_correction" Real item(Continuous), TIMELESS, "Correction to the measured change", "the factor's unit", OfChange, Stated, Never;
        Beta "beta" Real item(Continuous), TIMELESS, "Beta", "log hazard per unit rise", OfSlope, Stated, AsItIs;
        Prevalence "prevalence" Proportion item(Binary), LEVEL_PERIODS, "Prevalence", "proportion", Any, Stated, Never;
        RelativeRisk "relative_risk" Ratio item(Binary), TIMELESS, "Relative risk", "ratio", Within(0.01, 100.0), Stated, AsItIs;
        MedicationOverlap "medication_overlap" Proportion [Factor, Nothing, Group], TIMELESS, "Medication overlap", "proportion", Any, Stated, AsItIs;
    }
    Markov Model {
        AgeShare "age_share" NonNegative [Nothing, Nothing, Required], TIMELESS, "Share of the band at one age", "weight", Any, Exact, Never;
        Entrants "entrants" Census [Nothing, Nothing, Required], TIMELESS, "People entering", "people", Any, Exact, Never;
        NetMigration "net_migration" Real [Nothing, Nothing, Required], TIMELESS, "Net migration", "share of the people a year", Within(-0.5, 0.5), Exact, Never;
        PastDeaths "past_deaths" NonNegative [Nothing, Nothing, Required], TIMELESS, "Coronary deaths that were observed", "deaths", Any, Exact, Never;
        PastPremature "past_premature" NonNegative [OneOf(CAUSES), Nothing, Required], TIMELESS, "Observed death rate at 35 to 69", "ratio to the base year's", Any, Exact, Never;
        CvdPrevalence "cvd_prevalence" Proportion item(OneOf(STATES)), TIMELESS, "Prevalence of prior disease", "proportion", Any, Estimated, AsRate;
        JointShare "joint_share" Proportion [Nothing, Nothing, Required], TIMELESS, "Share with one combination of levels", "proportion", Any, Stated, AsPattern;
        JointSmoothing "joint_smoothing" Proportion NONE, TIMELESS, "Smoothing of the joint distribution", "proportion", Any, Estimated, AsPattern;
        LevelShare "level_share" Proportion [OneOf(WITH_LEVEL_MEANS), Nothing, OneOf(LEVELS)], TIMELESS, "Share at a level", "proportion", Any, Estimated, AsPattern;
        LevelMean "level_mean" NonNegative [OneOf(WITH_LEVEL_MEANS), Nothing, OneOf(LEVELS)], TIMELESS, "Mean at a level", "the factor's unit", OfLevel, Stated, AsPattern;
        RiskMean "risk_mean" NonNegative item(OneOf(CONTINUOUS)), TIMELESS, "Mean level", "the factor's unit", OfLevel, Stated, AsLevel;
        RiskPrevalence "risk_prevalence" Proportion item(OneOf(BINARY)), TIMELESS, "Prevalence", "proportion", Any, Estimated, AsRate;
        ChdBeta "chd_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for coronary disease", "log odds per unit rise", OfSlope, Estimated, AsItIs;
        StrokeBeta "stroke_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for stroke", "log odds per unit rise", OfSlope, Estimated, AsItIs;
        DeathBeta "death_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for other deaths", "log odds per unit rise", OfSlope, Estimated, AsItIs;
        BmiEffect "bmi_effect" Real item(OneOf(MOVED_BY_BMI)), TIMELESS, "Effect of one unit of BMI", "per kg/m²", Within(-10.0, 10.0), Estimated, AsItIs;
        PassiveSmokeRr "passive_smoke_rr" Ratio NONE, TIMELESS, "Passive smoke: relative risk", "ratio", Within(0.5, 3.0), Estimated, AsItIs;
        PassiveSmokeStrokeRr "passive_smoke_stroke_rr" Ratio NONE, TIMELESS, "Passive smoke: relative risk of stroke", "ratio", Within(0.5, 3.0), Estimated, AsItIs;
        SmokerChdDeathRr "smoker_chd_death_rr" Ratio NONE, TIMELESS, "Smokers' relative risk of coronary death", "ratio", Within(0.5, 20.0), Estimated, AsItIs;
        SmokerStrokeDeathRr "smoker_stroke_death_rr" Ratio NONE, TIMELESS, "Smokers' relative risk of death from stroke", "ratio", Within(0.5, 20.0), Estimated, AsItIs;
        QuittingHalfLife "quitting_half_life" NonNegative NONE, TIMELESS, "Half-life of cardiovascular risk after quitting", "years", Within(0.0, 50.0), Estimated, AsItIs;
        QuittingOtherHalfLife "quitting_other_half_life" NonNegative NONE, TIMELESS, "Half-life of other risks after quitting", "years", Within(0.0, 50.0), Estimated, AsItIs;
        SmokingAnginaShare "smoking_angina_share" Proportion NONE, TIMELESS, "Smokers' excess risk of angina, against heart attack", "proportion", Any, Estimated, AsPattern;
        ChdIncidence "chd_incidence" Proportion NONE, TIMELESS, "First coronary events", "a year", Within(0.0, 0.5), Solved, AsRate;
        StrokeIncidence "stroke_incidence" Proportion NONE, TIMELESS, "First strokes", "a year", Within(0.0, 0.5), Solved, AsRate;
        OtherDeathRate "other_death_rate" Proportion NONE, TIMELESS, "Deaths from other causes", "a year", Within(0.0, 0.6), Solved, AsRate;
        AnginaPerMi "angina_per_mi" NonNegative NONE, TIMELESS, "New angina per first heart attack", "ratio", Within(0.0, 20.0), Estimated, AsRate;
        ArrestsPerMi "arrests_per_mi" NonNegative NONE, TIMELESS, "Arrests per heart attack", "ratio", Within(0.0, 20.0), Solved, AsRate;
        MiFatality "mi_fatality" Proportion NONE, TIMELESS, "Heart attack fatality", "in 30 days", Any, Estimated, AsRate;
        ArrestFatality "arrest_fatality" Proportion NONE, TIMELESS, "Arrest fatality", "in 30 days", Any, Estimated, AsRate;
        StrokeFatality "stroke_fatality" Proportion NONE, TIMELESS, "Stroke deaths per stroke", "proportion", Any, Solved, AsRate;
        EarlyRecurrence "early_recurrence" Proportion item(OneOf(RECURRING)), TIMELESS, "Early recurrence", "in 30 days", Within(0.0, 0.5), Estimated, AsRate;
        StrokeAfterMi "stroke_after_mi" Proportion NONE, TIMELESS, "Stroke after a heart attack", "in 30 days", Within(0.0, 0.5), Estimated, AsRate;
        ProcedureShare "procedure_share" Proportion item(OneOf(PROCEDURE_AFTER)), TIMELESS, "Revascularised after the event", "in 30 days", Any, Estimated, AsRate;
        ProcedureFatality "procedure_fatality" Proportion NONE, TIMELESS, "Procedure fatality", "in 30 days", Within(0.0, 0.5), Estimated, AsRate;
        LateProcedureRate "late_procedure_rate" Proportion NONE, TIMELESS, "Procedures in stable disease", "a year", Within(0.0, 0.5), Estimated, AsRate;
        RecurrentMiRate "recurrent_mi_rate" Proportion NONE, TIMELESS, "Heart attacks in survivors of one", "a year", Within(0.0, 0.5), Solved, AsRate;
        RecurrentStrokeRate "recurrent_stroke_rate" Proportion NONE, TIMELESS, "Strokes in survivors of one", "a year", Within(0.0, 0.5), Solved, AsRate;
        StateMiRr "state_mi_rr" Ratio item(OneOf(STATES)), TIMELESS, "Heart attack risk, against survivors of one", "ratio", Within(0.05, 20.0), Estimated, AsPattern;
        ChdStrokeRr "chd_stroke_rr" Ratio NONE, TIMELESS, "First stroke with coronary disease: relative risk", "ratio", Within(0.05, 20.0), Estimated, AsPattern;
        StateDeathRr "state_death_rr" Ratio item(OneOf(STATES)), TIMELESS, "Other deaths, against no disease", "ratio", Within(0.05, 20.0), Estimated, AsPattern;
        SesChdRr "ses_chd_rr" Ratio NONE, TIMELESS, "Independent relative risk of coronary disease", "ratio", Within(0.1, 10.0), Estimated, AsPattern;
        SesMiFatalityRr "ses_mi_fatality_rr" Ratio NONE, TIMELESS, "Heart attack fatality, against the nation", "ratio", Within(0.1, 10.0), Estimated, AsPattern;
        LifeExpectancy "life_expectancy" NonNegative NONE, TIMELESS, "Life expectancy on leaving the oldest age", "years", Within(0.0, 70.0), Stated, AsPattern;
        TargetMi "target_mi" Count NONE, TIMELESS, "Target: heart attacks", "events", Any, Reckoned, Never;
        TargetStroke "target_stroke" Count NONE, TIMELESS, "Target: strokes", "events", Any, Reckoned, Never;
        TargetChdDeaths "target_chd_deaths" Count NONE, TIMELESS, "Target: coronary deaths", "deaths", Any, Counted, Never;
        TargetStrokeDeaths "target_stroke_deaths" Count NONE, TIMELESS, "Target: stroke deaths", "deaths", Any, Counted, Never;
        TargetAllDeaths "target_all_deaths" Count NONE, TIMELESS, "Target: all deaths", "deaths", Any, Counted, Never;
        TargetSmokingRr "target_smoking_rr" Ratio NONE, TIMELESS, "Target: smokers' relative risk of a heart attack", "ratio", Within(0.5, 20.0), Exact, Never;
        RecurrentShare "recurrent_share" Proportion item(OneOf(RECURRING)), TIMELESS, "Target: share of events that recur", "proportion", Any, Estimated, Never;
        ChdTrend "chd_trend" Real NONE, TIMELESS, "Trend in coronary death rates", "relative change a year", Within(-0.2, 0.2), Exact, Never;
        ObservedTrend "observed_trend" Real NONE, TIMELESS, "Recent trend in coronary death rates", "relative change a year", Any, Exact, Never;
        StrokeTrend "stroke_trend" Real NONE, TIMELESS, "Trend in stroke death rates", "relative change a year", Within(-0.2, 0.2), Exact, Never;
        ChdTrendError "chd_trend_error" Real NONE, TIMELESS, "Error of the coronary trend", "log change a year", Within(-0.2, 0.2), Stated, Never;
        StrokeTrendError "stroke_trend_error" Real NONE, TIMELESS, "Error of the stroke trend", "log change a year", Within(-0.2, 0.2), Stated, Never;
        TrendFade "trend_fade" Proportion NONE, TIMELESS, "Fading of the trend", "share lost a year", Any, Estimated, AsPattern;
        RiskTrend "risk_trend" Real item(OneOf(TRENDING)), TIMELESS, "Trend in a risk factor, each year", "the factor's unit", Any, Estimated, AsPattern;
    }
    Markov Valuation {
        HealthyLifeExpectancy "healthy_life_expectancy" NonNegative NONE, TIMELESS, "Healthy life expectancy at birth", "QALYs", Within(20.0, 100.0), Exact, Never;
        OpportunityCostShare "opportunity_cost_share" Proportion NONE, TIMELESS, "Share of the health that spending displaces", "proportion", Any, Exact, Never;
        Utility "utility" Proportion NONE, TIMELESS, "Quality of life", "weight", Within(0.3, 1.0), Estimated, AsRate;
        StateUtilityLoss "state_utility_loss" Proportion item(OneOf(STATES)), TIMELESS, "Quality of life lost with disease", "weight", Within(0.0, 0.7), Estimated, AsRate;
        DiabetesUtilityLoss "diabetes_utility_loss" Proportion NONE, TIMELESS, "Quality of life lost with diabetes", "weight", Within(0.0, 0.7), Estimated, AsRate;
        EventQalyLoss "event_qaly_loss" NonNegative item(OneOf(RECURRING)), TIMELESS, "QALYs lost to an event", "QALYs", Within(0.0, 2.0), Estimated, AsRate;
        EventCost "event_cost" NonNegative item(OneOf(COSTED)), TIMELESS, "Cost of an event", "money", Dollars(2e6), Estimated, AsPrice;
        StateCost "state_cost" NonNegative item(OneOf(STATES)), TIMELESS, "Cost of living with disease", "money a year", Dollars(1e6), Estimated, AsPrice;
        DiabetesCost "diabetes_cost" NonNegative NONE, TIMELESS, "Cost of living with diabetes", "money a year", Dollars(1e6), Estimated, AsPrice;
        SocialCareCost "social_care_cost" NonNegative item(OneOf(STATES)), TIMELESS, "Cost of social care with disease", "money a year", Dollars(1e6), Estimated, AsPrice;
        LostWorkCost "lost_work_cost" NonNegative item(OneOf(STATES)), TIMELESS, "Earnings lost with disease", "money a year", Dollars(1e6), Estimated, AsPrice;
        EventLostWorkCost "event_lost_work_cost" NonNegative item(OneOf(RECURRING)), TIMELESS, "Earnings lost to an event", "money", Dollars(1e6), Estimated, AsPrice;
        OtherCareCost "other_care_cost" NonNegative NONE, TIMELESS, "Cost of care for other things", "money a year", Dollars(1e6), Estimated, AsPrice;
    }
    Markov Effect {
        Effect "effect" Real of_part(OneOf(Lever::NAMES)), TIMELESS, "Effect of one unit of dose", "the factor's unit", Any, Estimated, AsItIs;
        RelativeEffect "relative_effect" Real of_part(OneOf(Lever::NAMES)), TIMELESS, "Relative effect of one unit of dose", "share of the level", Any, Estimated, AsItIs;
        Shift "shift" Real of_part(OneOf(Lever::NAMES)), TIMELESS, "Intervention: shift", "the factor's unit", Any, Exact, AsPattern;
        RelativeShift "relative_shift" Real of_part(OneOf(Lever::NAMES)), TIMELESS, "Intervention: relative change", "share of the level", Any, Exact, AsPattern;
        Cap "cap" NonNegative of_part(OneOf(Lever::NAMES)), TIMELESS, "Intervention: cap", "the factor's unit", Any, Exact, AsPattern;
    }
    Markov Design {
        Dose "dose" NonNegative OF_PART, TIMELESS, "Dose", "the policy's unit", OfDose, Exact, AsItIs;
        Eligible "eligible" Proportion of_part(OneOf(DISEASE)), TIMELESS, "Eligible", "proportion", Any, Exact, AsItIs;
        LevelFrom "level_from" NonNegative of_part(OneOf(FACTORS)), TIMELESS, "Eligible from a level", "a level's number, or the factor's unit", Any, Exact, AsItIs;
        RiskFrom "risk_from" Proportion OF_PART, TIMELESS, "Eligible from a ten-year risk", "proportion", Any, Exact, AsItIs;
        UntreatedShare "untreated_share" Proportion OF_PART, TIMELESS, "Eligible and not yet treated", "proportion", Any, Estimated, AsRate;
        Reach "reach" Proportion OF_PART, TIMELESS, "Reach", "proportion", Any, Estimated, AsPattern;
        YearlyReach "yearly_reach" Proportion OF_PART, TIMELESS, "Offered each year", "proportion", Any, Exact, AsPattern;
        TakeUp "take_up" Proportion OF_PART, TIMELESS, "Take-up", "proportion", Any, Estimated, AsRate;
        Dropout "dropout" Proportion OF_PART, TIMELESS, "Dropping out", "a year", Any, Estimated, AsRate;
        Gives "gives" Proportion of_part(OneOf(DRUGS)), TIMELESS, "Gives a drug", "1 or 0", Any, Exact, AsItIs;
        Adherence "adherence" Proportion OF_PART, TIMELESS, "Adherence", "proportion", Any, Estimated, AsRate;
        Targeting "targeting" Proportion OF_PART, TIMELESS, "Share aimed at the highest levels", "proportion", Any, Estimated, AsPattern;
        FromYear "from_year" Year OF_PART, TIMELESS, "First year", "calendar year", Any, Exact, AsPattern;
        ToYear "to_year" Year OF_PART, TIMELESS, "Last year", "calendar year", Any, Exact, AsPattern;
        Lag "lag" NonNegative OF_PART, TIMELESS, "Lag to the full effect", "years", Within(0.0, 60.0), Estimated, AsItIs;
    }
    Markov Burden {
        StartCost "start_cost" NonNegative OF_PART, TIMELESS, "Cost to start", "money", Any, Estimated, AsFixedCost;
        YearlyCost "yearly_cost" NonNegative OF_PART, TIMELESS, "Running cost", "money a year", Any, Estimated, AsFixedCost;
        OfferCost "offer_cost" NonNegative OF_PART, TIMELESS, "Cost for each person offered", "money", Any, Estimated, AsPrice;
        StarterCost "starter_cost" NonNegative OF_PART, TIMELESS, "Cost for each person starting", "money", Any, Estimated, AsPrice;
        IndustryShare "industry_share" Proportion OF_PART, TIMELESS, "Share of its cost that industry pays", "proportion", Any, Exact, AsItIs;
        PersonCost "person_cost" NonNegative OF_PART, TIMELESS, "Cost for each person and unit of dose", "money a year", Any, Estimated, AsPrice;
        TreatmentUtilityLoss "treatment_utility_loss" Proportion OF_PART, TIMELESS, "Quality of life lost on treatment", "weight", Within(0.0, 0.2), Estimated, AsPattern;
    }
    Markov Combination {
        Includes "includes" Proportion [Nothing, Required, Required], TIMELESS, "Combination includes", "1 or 0", Any, Exact, AsItIs;
        InsteadOf "instead_of" Proportion [Nothing, Required, Required], TIMELESS, "Is another way to run", "1 or 0", Any, Exact, AsItIs;
    }
}

impl Parameter {
    pub fn spec(self) -> &'static Spec {
        &SPECS[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.spec().name
    }

    pub fn kind(self) -> Kind {
        self.spec().kind
    }

    pub fn parse(text: &str) -> Option<Self> {
        let folded = fold(text);
        Self::ALL.iter().copied().find(|parameter| parameter.name() == folded)
    }

    pub fn is_money(self) -> bool {
        matches!(self.spec().lent, Lent::AsPrice | Lent::AsFixedCost)
    }

    /// Whether it is a count that a projection's base year is calibrated to.
    pub fn is_target(self) -> bool {
        matches!(self.spec().doubt, Doubt::Counted | Doubt::Reckoned)
    }

    /// Whether it is one of a download's figures that only the projection of one's own population reads.
    pub fn only_projects(self) -> bool {
        use Parameter::*;
        matches!(
            self,
            StrokeDeaths | AllDeaths | YearlyDeaths | YearlyPopulation | Hypertension | HypertensionTreated
        )
    }

    pub fn topic(self) -> Topic {
        self.spec().topic
    }

    /// Whether it belongs to a policy or a combination, which is named under `treatment`.
    pub fn is_of_a_policy(self) -> bool {
        !matches!(self.topic(), Topic::Model | Topic::Valuation)
    }

    /// Whether its value may be a share of people or of a level, although its kind is no proportion.
    pub fn may_be_a_share(self) -> bool {
        matches!(self.kind(), Kind::Proportion | Kind::RiskReduction)
            || self.topic() == Topic::Effect
            || matches!(self, Self::ChdTrend | Self::ObservedTrend | Self::StrokeTrend | Self::RiskTrend)
            || matches!(
                self,
                Self::ChdTrendError | Self::StrokeTrendError | Self::StandardPopulation | Self::NetMigration
            )
    }

    /// Whether a row may name a sex, an age and a stratum.
    pub fn varies_by(self) -> [bool; 3] {
        match self {
            Self::Year
            | Self::FromYear
            | Self::ToYear
            | Self::Lag
            | Self::StartCost
            | Self::YearlyCost
            | Self::Includes
            | Self::InsteadOf
            | Self::Gives
            | Self::PastDeaths
            | Self::PastPremature
            | Self::Dose => [false; 3],
            Self::StandardPopulation => [false, true, false],
            Self::StratumRank | Self::HealthyLifeExpectancy | Self::OpportunityCostShare => {
                [false, false, true]
            }
            Self::LifeExpectancy => [true, false, true],
            _ => [true; 3],
        }
    }
}
