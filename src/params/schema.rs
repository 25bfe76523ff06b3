//! Every parameter: its name, the keys it takes and the values it allows.

use super::fold;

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

/// The models that read a parameter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Common,
    Impact,
    Markov,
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
    pub const LEVERS: &[&str] = &["smoking", "passive_smoke", "sbp", "hdl", "ldl", "bmi", "diabetes"];
    pub const LEVELS: &[&str] = &["1", "2", "3"];
    pub const STATES: &[&str] =
        &["angina", "angina_revascularised", "mi", "mi_revascularised", "stroke", "chd_stroke"];
    pub const PROCEDURE_AFTER: &[&str] = &["angina", "mi"];
    pub const COSTED: &[&str] = &["mi", "stroke", "procedure", "chd_death"];
    pub const RECURRING: &[&str] = &["mi", "stroke"];
}

pub struct Spec {
    pub name: &'static str,
    pub label: &'static str,
    pub unit: &'static str,
    pub family: Family,
    pub kind: Kind,
    /// For the item, treatment and other columns.
    pub takes: [Takes; 3],
    pub periods: &'static [Period],
}

macro_rules! parameters {
    ($($family:ident { $($variant:ident $name:literal $kind:ident $takes:expr, $periods:expr, $label:literal, $unit:literal;)* })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Parameter { $($($variant,)*)* }

        impl Parameter {
            pub const ALL: &[Self] = &[$($(Self::$variant,)*)*];
        }

        const SPECS: &[Spec] = {
            use Takes::*;
            use markov_names::*;
            &[$($(Spec { name: $name, label: $label, unit: $unit, family: Family::$family, kind: Kind::$kind, takes: $takes, periods: $periods },)*)*]
        };
    };
}

const NONE: [Takes; 3] = [Takes::Nothing; 3];
const OF_POLICY: [Takes; 3] = [Takes::Nothing, Takes::Required, Takes::Nothing];
const TIMELESS: &[Period] = &[];
const ENDS: &[Period] = &[Period::Start, Period::End];
const UPTAKES: &[Period] = &[Period::Start, Period::End, Period::Target];
const LEVEL_PERIODS: &[Period] = &Period::ALL;

const fn item(takes: Takes) -> [Takes; 3] {
    [takes, Takes::Nothing, Takes::Nothing]
}

parameters! {
    Common {
        Year "year" Year NONE, ENDS, "Year", "calendar year";
        Population "population" Census NONE, ENDS, "Population", "people";
        StandardPopulation "standard_population" NonNegative NONE, TIMELESS, "Standard population", "weight";
        StratumRank "stratum_rank" Real NONE, TIMELESS, "Rank, from least to most deprived", "rank";
    }
    Impact {
        Deaths "deaths" Census NONE, ENDS, "Coronary deaths", "deaths";
        ExpectedDeaths "expected_deaths" Count NONE, TIMELESS, "Expected deaths", "deaths";
        Patients "patients" Count [Group, OwnOrTreatment, Nothing], TIMELESS, "Patients", "people";
        GroupDeaths "group_deaths" Count item(Group), TIMELESS, "Deaths in the group", "deaths";
        CaseFatality "case_fatality" Proportion [Group, OwnOrTreatment, Nothing], TIMELESS, "Case fatality", "proportion";
        CoronaryShare "coronary_share" Proportion item(Group), TIMELESS, "Share of deaths that are coronary", "proportion";
        Uptake "uptake" Proportion [Group, Treatment, Nothing], UPTAKES, "Uptake", "proportion";
        Compliance "compliance" Proportion [Group, Treatment, Nothing], TIMELESS, "Compliance", "proportion";
        Rrr "rrr" RiskReduction [Group, Treatment, Nothing], TIMELESS, "Relative risk reduction", "proportion";
        IndicatedShare "indicated_share" Proportion [Group, Treatment, Nothing], TIMELESS, "Share for whom it is indicated", "proportion";
        JointUptake "joint_uptake" Proportion [Group, Treatments, Nothing], UPTAKES, "Joint uptake", "proportion";
        OverlapOwn "overlap_own" Proportion [Group, Nothing, Label], TIMELESS, "Share left out for an overlap", "proportion";
        OverlapOther "overlap_other" Proportion [Group, Nothing, Group], TIMELESS, "Share of another group deducted", "proportion";
        Mean "mean" NonNegative item(Continuous), LEVEL_PERIODS, "Mean level", "the factor's unit";
        Beta "beta" Real item(Continuous), TIMELESS, "Beta", "log hazard per unit rise";
        Prevalence "prevalence" Proportion item(Binary), LEVEL_PERIODS, "Prevalence", "proportion";
        RelativeRisk "relative_risk" Ratio item(Binary), TIMELESS, "Relative risk", "ratio";
        MedicationOverlap "medication_overlap" Proportion [Factor, Nothing, Group], TIMELESS, "Medication overlap", "proportion";
    }
    Markov {
        AgeShare "age_share" NonNegative [Nothing, Nothing, Required], TIMELESS, "Share of the band at one age", "weight";
        Entrants "entrants" Census [Nothing, Nothing, Required], TIMELESS, "People entering", "people";
        CvdPrevalence "cvd_prevalence" Proportion item(OneOf(STATES)), TIMELESS, "Prevalence of prior disease", "proportion";
        JointShare "joint_share" Proportion [Nothing, Nothing, Required], TIMELESS, "Share with one combination of levels", "proportion";
        JointSmoothing "joint_smoothing" Proportion NONE, TIMELESS, "Smoothing of the joint distribution", "proportion";
        LevelShare "level_share" Proportion [OneOf(WITH_LEVEL_MEANS), Nothing, OneOf(LEVELS)], TIMELESS, "Share at a level", "proportion";
        LevelMean "level_mean" NonNegative [OneOf(WITH_LEVEL_MEANS), Nothing, OneOf(LEVELS)], TIMELESS, "Mean at a level", "the factor's unit";
        RiskMean "risk_mean" NonNegative item(OneOf(CONTINUOUS)), TIMELESS, "Mean level", "the factor's unit";
        RiskPrevalence "risk_prevalence" Proportion item(OneOf(BINARY)), TIMELESS, "Prevalence", "proportion";
        ChdBeta "chd_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for coronary disease", "log odds per unit rise";
        StrokeBeta "stroke_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for stroke", "log odds per unit rise";
        DeathBeta "death_beta" Real item(OneOf(WITH_BETAS)), TIMELESS, "Beta for other deaths", "log odds per unit rise";
        BmiEffect "bmi_effect" Real item(OneOf(MOVED_BY_BMI)), TIMELESS, "Effect of one unit of BMI", "per kg/m²";
        PassiveSmokeRr "passive_smoke_rr" Ratio NONE, TIMELESS, "Passive smoke: relative risk", "ratio";
        SmokingAnginaShare "smoking_angina_share" Proportion NONE, TIMELESS, "Smokers' excess risk of angina, against heart attack", "proportion";
        ChdIncidence "chd_incidence" Proportion NONE, TIMELESS, "First coronary events", "a year";
        StrokeIncidence "stroke_incidence" Proportion NONE, TIMELESS, "First strokes", "a year";
        OtherDeathRate "other_death_rate" Proportion NONE, TIMELESS, "Deaths from other causes", "a year";
        AnginaPerMi "angina_per_mi" NonNegative NONE, TIMELESS, "New angina per first heart attack", "ratio";
        ArrestsPerMi "arrests_per_mi" NonNegative NONE, TIMELESS, "Arrests per heart attack", "ratio";
        MiFatality "mi_fatality" Proportion NONE, TIMELESS, "Heart attack fatality", "in 30 days";
        ArrestFatality "arrest_fatality" Proportion NONE, TIMELESS, "Arrest fatality", "in 30 days";
        StrokeFatality "stroke_fatality" Proportion NONE, TIMELESS, "Stroke deaths per stroke", "proportion";
        EarlyRecurrence "early_recurrence" Proportion item(OneOf(RECURRING)), TIMELESS, "Early recurrence", "in 30 days";
        StrokeAfterMi "stroke_after_mi" Proportion NONE, TIMELESS, "Stroke after a heart attack", "in 30 days";
        ProcedureShare "procedure_share" Proportion item(OneOf(PROCEDURE_AFTER)), TIMELESS, "Revascularised after the event", "in 30 days";
        ProcedureFatality "procedure_fatality" Proportion NONE, TIMELESS, "Procedure fatality", "in 30 days";
        LateProcedureRate "late_procedure_rate" Proportion NONE, TIMELESS, "Procedures in stable disease", "a year";
        RecurrentMiRate "recurrent_mi_rate" Proportion NONE, TIMELESS, "Heart attacks in survivors of one", "a year";
        RecurrentStrokeRate "recurrent_stroke_rate" Proportion NONE, TIMELESS, "Strokes in survivors of one", "a year";
        StateMiRr "state_mi_rr" Ratio item(OneOf(STATES)), TIMELESS, "Heart attack risk, against survivors of one", "ratio";
        ChdStrokeRr "chd_stroke_rr" Ratio NONE, TIMELESS, "First stroke with coronary disease: relative risk", "ratio";
        StateDeathRr "state_death_rr" Ratio item(OneOf(STATES)), TIMELESS, "Other deaths, against no disease", "ratio";
        SesChdRr "ses_chd_rr" Ratio NONE, TIMELESS, "Independent relative risk of coronary disease", "ratio";
        SesMiFatalityRr "ses_mi_fatality_rr" Ratio NONE, TIMELESS, "Heart attack fatality, against the nation", "ratio";
        LifeExpectancy "life_expectancy" NonNegative NONE, TIMELESS, "Life expectancy on leaving the oldest age", "years";
        TargetMi "target_mi" Census NONE, TIMELESS, "Target: heart attacks", "events";
        TargetStroke "target_stroke" Census NONE, TIMELESS, "Target: strokes", "events";
        TargetChdDeaths "target_chd_deaths" Census NONE, TIMELESS, "Target: coronary deaths", "deaths";
        TargetStrokeDeaths "target_stroke_deaths" Census NONE, TIMELESS, "Target: stroke deaths", "deaths";
        TargetAllDeaths "target_all_deaths" Census NONE, TIMELESS, "Target: all deaths", "deaths";
        TargetSmokingRr "target_smoking_rr" Ratio NONE, TIMELESS, "Target: smokers' relative risk of a heart attack", "ratio";
        RecurrentShare "recurrent_share" Proportion item(OneOf(RECURRING)), TIMELESS, "Target: share of events that recur", "proportion";
        Shift "shift" Real [OneOf(LEVERS), Required, Nothing], TIMELESS, "Intervention: shift", "the factor's unit";
        Cap "cap" NonNegative [OneOf(LEVERS), Required, Nothing], TIMELESS, "Intervention: cap", "the factor's unit";
        RelativeShift "relative_shift" Real [OneOf(LEVERS), Required, Nothing], TIMELESS, "Intervention: relative change", "share of the level";
        FromYear "from_year" Year [Nothing, Required, Nothing], TIMELESS, "Intervention: first year", "calendar year";
        ChdTrend "chd_trend" Real NONE, TIMELESS, "Trend in coronary death rates", "relative change a year";
        ObservedTrend "observed_trend" Real NONE, TIMELESS, "Recent trend in coronary death rates", "relative change a year";
        TrendFade "trend_fade" Proportion NONE, TIMELESS, "Fading of the trend", "share lost a year";
        Utility "utility" Proportion NONE, TIMELESS, "Quality of life", "weight";
        StateUtilityLoss "state_utility_loss" Proportion item(OneOf(STATES)), TIMELESS, "Quality of life lost with disease", "weight";
        EventQalyLoss "event_qaly_loss" NonNegative item(OneOf(RECURRING)), TIMELESS, "QALYs lost to an event", "QALYs";
        EventCost "event_cost" NonNegative item(OneOf(COSTED)), TIMELESS, "Cost of an event", "money";
        StateCost "state_cost" NonNegative item(OneOf(STATES)), TIMELESS, "Cost of living with disease", "money a year";
        OtherCareCost "other_care_cost" NonNegative NONE, TIMELESS, "Cost of care for other things", "money a year";
        Dose "dose" NonNegative OF_POLICY, TIMELESS, "Dose", "the policy's unit";
        Effect "effect" Real [OneOf(LEVERS), Required, Nothing], TIMELESS, "Effect of one unit of dose", "the factor's unit";
        RelativeEffect "relative_effect" Real [OneOf(LEVERS), Required, Nothing], TIMELESS, "Relative effect of one unit of dose", "share of the level";
        UntreatedShare "untreated_share" Proportion OF_POLICY, TIMELESS, "Eligible and not yet treated", "proportion";
        Reach "reach" Proportion OF_POLICY, TIMELESS, "Reach", "proportion";
        Adherence "adherence" Proportion OF_POLICY, TIMELESS, "Adherence", "proportion";
        Targeting "targeting" Proportion OF_POLICY, TIMELESS, "Share aimed at the highest levels", "proportion";
        Lag "lag" NonNegative OF_POLICY, TIMELESS, "Lag to the full effect", "years";
        StartCost "start_cost" NonNegative OF_POLICY, TIMELESS, "Cost to start", "money";
        YearlyCost "yearly_cost" NonNegative OF_POLICY, TIMELESS, "Running cost", "money a year";
        PersonCost "person_cost" NonNegative OF_POLICY, TIMELESS, "Cost for each person and unit of dose", "money a year";
        TreatmentUtilityLoss "treatment_utility_loss" Proportion OF_POLICY, TIMELESS, "Quality of life lost on treatment", "weight";
        Includes "includes" Proportion [Nothing, Required, Required], TIMELESS, "Combination includes", "1 or 0";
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
        self.spec().unit.starts_with("money")
    }

    /// Whether it belongs to a policy of Decide, which is named under `treatment`.
    pub fn is_of_a_policy(self) -> bool {
        (Self::Dose..=Self::Includes).contains(&self)
    }

    /// Whether only Decide reads it.
    pub fn is_for_deciding(self) -> bool {
        self >= Self::Utility
    }

    /// Whether a row may name a sex, an age and a stratum.
    pub fn varies_by(self) -> [bool; 3] {
        match self {
            Self::Year
            | Self::FromYear
            | Self::Lag
            | Self::StartCost
            | Self::YearlyCost
            | Self::Includes
            | Self::Dose => [false; 3],
            Self::StandardPopulation => [false, true, false],
            Self::StratumRank => [false, false, true],
            Self::LifeExpectancy => [true, false, true],
            // The intercepts that these set are shared by all strata.
            Self::ChdIncidence | Self::StrokeIncidence | Self::OtherDeathRate => [true, true, false],
            _ => [true; 3],
        }
    }
}
