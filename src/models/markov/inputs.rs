//! One cell's inputs as plain numbers, and the series that they are read from.

use std::array::from_fn;

use super::combinations::{COMBINATIONS, normalised};
use super::exposure::Profile;
use super::names::{FACTORS, GRADED, RISKS, Risk, RiskFactor, STATES};
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Name, Parameter, Period, Series, markov_names as names};
use crate::problem::Problem;

/// The inputs in the same shape twice: as series, and as one cell's numbers.
#[derive(Clone, Default)]
pub struct Rates<T> {
    pub population: T,
    pub prevalence: [T; STATES],
    pub smoothing: T,
    /// The yearly probability of each risk, over the strata that share their intercepts.
    pub incidence: [T; RISKS],
    pub betas: [[T; FACTORS]; RISKS],
    /// On each other factor; on diabetes, the log hazard of onset.
    pub bmi_effects: [T; FACTORS],
    pub passive_smoke_rr: T,
    pub passive_smoke_stroke_rr: T,
    /// These two are 0 where smokers' events kill no more often than others'.
    pub smoker_chd_death_rr: T,
    pub smoker_stroke_death_rr: T,
    /// Of each excess risk after quitting, or 0 where it goes at once.
    pub half_lives: [T; RISKS],
    pub smoking_angina_share: T,
    pub angina_per_mi: T,
    pub arrests_per_mi: T,
    pub mi_fatality: T,
    pub arrest_fatality: T,
    pub stroke_fatality: T,
    /// Of heart attack and of stroke.
    pub early_recurrence: [T; 2],
    pub stroke_after_mi: T,
    /// After angina and after a heart attack.
    pub procedure_share: [T; 2],
    pub procedure_fatality: T,
    pub late_procedure_rate: T,
    pub recurrent_mi_rate: T,
    pub recurrent_stroke_rate: T,
    pub state_mi_rr: [T; STATES],
    pub chd_stroke_rr: T,
    pub state_death_rr: [T; STATES],
    pub ses_chd_rr: T,
    pub ses_mi_fatality_rr: T,
}

#[derive(Clone, Default)]
pub struct CellInputs {
    pub rates: Rates<f64>,
    pub profile: Profile,
}

impl CellInputs {
    pub fn healthy_share(&self) -> f64 {
        (1.0 - self.rates.prevalence.iter().sum::<f64>()).max(0.0)
    }

    /// Among first coronary events in people unexposed to smoke, the share that are not angina.
    pub fn hard_share(&self) -> f64 {
        (1.0 + self.rates.arrests_per_mi) / (1.0 + self.rates.arrests_per_mi + self.rates.angina_per_mi)
    }

    /// BMI has no beta of its own: a change in it acts through blood pressure and lipids.
    pub fn beta(&self, risk: Risk, factor: RiskFactor) -> f64 {
        let through = |other: RiskFactor| self.rates.betas[risk][other] * self.rates.bmi_effects[other];
        match factor {
            RiskFactor::Bmi => [RiskFactor::Sbp, RiskFactor::Hdl, RiskFactor::Ldl].map(through).iter().sum(),
            _ => self.rates.betas[risk][factor],
        }
    }

    /// Scales the states down together, if need be, so that no more than a share of people have disease.
    pub fn limit_prevalence(&mut self, most: f64) {
        let total: f64 = self.rates.prevalence.iter().sum();
        if total > most {
            self.rates.prevalence = self.rates.prevalence.map(|share| share * most / total);
        }
    }

    pub fn faults(&self) -> impl Iterator<Item = (String, &'static str)> {
        let empty = RiskFactor::ALL.into_iter().filter(|&factor| self.profile.shares[factor] == [0.0; 3]);
        let empty = empty.map(|factor| {
            (format!("every level_share of {} is 0", factor.name()), "Give some level a share.")
        });
        let overfull = (self.healthy_share() == 0.0).then(|| {
            ("cvd_prevalence adds up to 100% or more".to_owned(), "Lower it: the states do not overlap.")
        });
        let certain = self.rates.incidence.contains(&1.0).then(|| {
            ("a yearly rate is 100%".to_owned(), "Lower chd_incidence, stroke_incidence or other_death_rate.")
        });
        empty.chain(overfull).chain(certain)
    }
}

pub struct Sources {
    rates: Rates<Series>,
    level_shares: [[Series; 3]; GRADED],
    level_means: [[Series; 3]; GRADED],
    /// The mean or the prevalence that each factor's levels are fitted to.
    overall: [Series; FACTORS],
    joint: Vec<Series>,
    life_expectancy: Series,
}

impl Sources {
    pub fn new(inputs: &Inputs, diagnostics: &mut Diagnostics) -> Self {
        use Parameter::*;
        let missing = std::cell::RefCell::new(Vec::new());
        let needed = |key: Key| {
            missing.borrow_mut().extend(inputs.missing(&key, |_| true));
            inputs.series(&key)
        };
        let key = |parameter, item: &str| Key::of(parameter).item(&Name::new(item));
        let one = |parameter| needed(Key::of(parameter));
        let optional = |parameter| inputs.series(&Key::of(parameter));
        let by_state = |parameter| from_fn(|state| needed(key(parameter, names::STATES[state])));
        let by_factor =
            |parameter| RiskFactor::ALL.map(|factor| inputs.series(&key(parameter, factor.name())));
        let by_level = |parameter| {
            RiskFactor::GRADED.map(|factor| {
                from_fn(|level| needed(key(parameter, factor.name()).other(&Name::new(names::LEVELS[level]))))
            })
        };
        let rates = Rates {
            population: needed(Key::of(Population).period(Period::Start)),
            prevalence: by_state(CvdPrevalence),
            smoothing: optional(JointSmoothing),
            incidence: [ChdIncidence, StrokeIncidence, OtherDeathRate].map(one),
            betas: [ChdBeta, StrokeBeta, DeathBeta].map(by_factor),
            bmi_effects: by_factor(BmiEffect),
            passive_smoke_rr: one(PassiveSmokeRr),
            passive_smoke_stroke_rr: optional(PassiveSmokeStrokeRr).or_one(),
            smoker_chd_death_rr: optional(SmokerChdDeathRr),
            smoker_stroke_death_rr: optional(SmokerStrokeDeathRr),
            half_lives: [QuittingHalfLife, QuittingHalfLife, QuittingOtherHalfLife].map(optional),
            smoking_angina_share: one(SmokingAnginaShare),
            angina_per_mi: one(AnginaPerMi),
            arrests_per_mi: one(ArrestsPerMi),
            mi_fatality: one(MiFatality),
            arrest_fatality: one(ArrestFatality),
            stroke_fatality: one(StrokeFatality),
            early_recurrence: from_fn(|event| needed(key(EarlyRecurrence, names::RECURRING[event]))),
            stroke_after_mi: one(StrokeAfterMi),
            procedure_share: from_fn(|event| needed(key(ProcedureShare, names::PROCEDURE_AFTER[event]))),
            procedure_fatality: one(ProcedureFatality),
            late_procedure_rate: one(LateProcedureRate),
            recurrent_mi_rate: one(RecurrentMiRate),
            recurrent_stroke_rate: one(RecurrentStrokeRate),
            state_mi_rr: by_state(StateMiRr),
            chd_stroke_rr: one(ChdStrokeRr),
            state_death_rr: by_state(StateDeathRr),
            ses_chd_rr: optional(SesChdRr).or_one(),
            ses_mi_fatality_rr: optional(SesMiFatalityRr).or_one(),
        };
        let overall = RiskFactor::ALL.map(|factor| match factor {
            RiskFactor::Diabetes => needed(key(RiskPrevalence, "diabetes")),
            RiskFactor::Smoking => inputs.series(&key(RiskPrevalence, "smoking")),
            _ => inputs.series(&key(RiskMean, factor.name())),
        });
        let sources = Self {
            rates,
            level_shares: by_level(LevelShare),
            level_means: by_level(LevelMean),
            overall,
            joint: joint_series(inputs, diagnostics),
            life_expectancy: optional(LifeExpectancy),
        };
        for cause in missing.into_inner() {
            diagnostics.problems.push(Problem::new(cause, "Add it, or start from the us-2010 preset."));
        }
        sources
    }

    pub fn read(&self, values: &[f64], cell: usize) -> CellInputs {
        let at = |series: &Series| series.at(values, cell);
        let rates = &self.rates;
        let rates = Rates {
            population: at(&rates.population),
            prevalence: rates.prevalence.each_ref().map(at),
            smoothing: at(&rates.smoothing),
            incidence: rates.incidence.each_ref().map(at),
            betas: rates.betas.each_ref().map(|betas| betas.each_ref().map(at)),
            bmi_effects: rates.bmi_effects.each_ref().map(at),
            passive_smoke_rr: at(&rates.passive_smoke_rr),
            passive_smoke_stroke_rr: at(&rates.passive_smoke_stroke_rr),
            smoker_chd_death_rr: at(&rates.smoker_chd_death_rr),
            smoker_stroke_death_rr: at(&rates.smoker_stroke_death_rr),
            half_lives: rates.half_lives.each_ref().map(at),
            smoking_angina_share: at(&rates.smoking_angina_share),
            angina_per_mi: at(&rates.angina_per_mi).max(0.0),
            arrests_per_mi: at(&rates.arrests_per_mi).max(0.0),
            mi_fatality: at(&rates.mi_fatality),
            arrest_fatality: at(&rates.arrest_fatality),
            stroke_fatality: at(&rates.stroke_fatality),
            early_recurrence: rates.early_recurrence.each_ref().map(at),
            stroke_after_mi: at(&rates.stroke_after_mi),
            procedure_share: rates.procedure_share.each_ref().map(at),
            procedure_fatality: at(&rates.procedure_fatality),
            late_procedure_rate: at(&rates.late_procedure_rate),
            recurrent_mi_rate: at(&rates.recurrent_mi_rate),
            recurrent_stroke_rate: at(&rates.recurrent_stroke_rate),
            state_mi_rr: rates.state_mi_rr.each_ref().map(at),
            chd_stroke_rr: at(&rates.chd_stroke_rr),
            state_death_rr: rates.state_death_rr.each_ref().map(at),
            ses_chd_rr: at(&rates.ses_chd_rr),
            ses_mi_fatality_rr: at(&rates.ses_mi_fatality_rr),
        };
        let mut profile = Profile::default();
        for factor in RiskFactor::GRADED {
            profile.shares[factor] = normalised(self.level_shares[factor].each_ref().map(at));
            profile.means[factor] = self.level_means[factor].each_ref().map(at);
            match self.overall[factor].has(cell).then(|| at(&self.overall[factor])) {
                Some(prevalence) if factor == RiskFactor::Smoking => profile.set_smokers(prevalence),
                Some(mean) => {
                    profile.means[factor] =
                        profile.means[factor].map(|level| level + mean - profile.mean(factor))
                }
                None => {}
            }
        }
        profile.set_diabetes(at(&self.overall[RiskFactor::Diabetes]));
        profile.means[RiskFactor::Diabetes] = [0.0, 1.0, 0.0];
        CellInputs { rates, profile }
    }

    /// Whether any excess risk outlasts quitting.
    pub fn has_half_lives(&self) -> bool {
        self.rates.half_lives.iter().any(Series::is_given)
    }

    pub fn life_expectancy(&self, values: &[f64], cell: usize) -> Option<f64> {
        self.life_expectancy.has(cell).then(|| self.life_expectancy.at(values, cell))
    }

    pub fn joint_shares(&self, values: &[f64], cell: usize) -> impl Fn(usize) -> f64 {
        move |combination| self.joint[combination].at(values, cell)
    }
}

/// A combination is named by six digits, the level of each factor in turn.
fn joint_series(inputs: &Inputs, diagnostics: &mut Diagnostics) -> Vec<Series> {
    let mut joint = vec![inputs.series(&Key::of(Parameter::JointShare)); COMBINATIONS];
    for (key, series) in inputs.series_of(Parameter::JointShare) {
        let digits = key.other.as_str().as_bytes();
        let next = |index: usize, (digit, levels): (&u8, u8)| {
            (b'1'..b'1' + levels)
                .contains(digit)
                .then(|| index * usize::from(levels) + usize::from(digit - b'1'))
        };
        match digits.iter().zip([3, 3, 3, 3, 3, 2]).try_fold(0, next).filter(|_| digits.len() == FACTORS) {
            Some(combination) => joint[combination] = series.clone(),
            None => {
                let remedy = "Write six digits: the levels of smoking, sbp, hdl, ldl and bmi from 1 to 3, and of diabetes, 1 or 2.";
                diagnostics.problems.push(inputs.blame(
                    Problem::new(format!("{} is not a combination of levels", key.other), remedy),
                    series.iter().copied(),
                ));
            }
        }
    }
    joint
}
