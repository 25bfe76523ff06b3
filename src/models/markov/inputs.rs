//! One cell's inputs as plain numbers, and the series that they are read from.

use std::array::from_fn;

use super::combinations::{COMBINATIONS, Levels, normalised};
use super::names::{FACTORS, GRADED, RISKS, RiskFactor, STATES};
use crate::models::Findings;
use crate::params::{Inputs, Key, Name, Parameter, Period, Series, markov_names as names};
use crate::problem::Problem;

/// The share of people at each level of each risk factor, and the mean at that level.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Profile {
    pub shares: [Levels; FACTORS],
    pub means: [Levels; FACTORS],
}

impl Profile {
    pub fn mean(&self, factor: RiskFactor) -> f64 {
        self.shares[factor].iter().zip(self.means[factor]).map(|(share, mean)| share * mean).sum()
    }

    /// Sets the share who smoke. The others keep their mix of passive exposure and none.
    pub fn set_smokers(&mut self, prevalence: f64) {
        let passive =
            normalised([self.shares[RiskFactor::Smoking][0], self.shares[RiskFactor::Smoking][1], 0.0])[1];
        self.shares[RiskFactor::Smoking] =
            [(1.0 - prevalence) * (1.0 - passive), (1.0 - prevalence) * passive, prevalence];
    }

    /// Moves a lever. A mean is moved at each of its levels, and a share of people at none. `None` is passive smoke.
    pub fn change(&mut self, lever: Option<RiskFactor>, moved: impl Fn(Option<usize>, f64) -> f64) {
        let [unexposed, passive, smokers] = self.shares[RiskFactor::Smoking];
        let share = |now: f64| moved(None, now).clamp(0.0, 1.0);
        match lever {
            Some(RiskFactor::Smoking) if share(smokers) == smokers => {}
            Some(RiskFactor::Smoking) => self.set_smokers(share(smokers)),
            Some(RiskFactor::Diabetes) => self.set_diabetes(share(self.shares[RiskFactor::Diabetes][1])),
            Some(factor) => {
                self.means[factor] = from_fn(|level| moved(Some(level), self.means[factor][level]).max(0.0))
            }
            None => {
                let exposed = share(passive).min(1.0 - smokers);
                self.shares[RiskFactor::Smoking] = [unexposed + (passive - exposed), exposed, smokers];
            }
        }
    }

    /// A lever's mean, or its share of people.
    pub fn level(&self, lever: Option<RiskFactor>) -> f64 {
        match lever {
            Some(RiskFactor::Smoking) => self.shares[RiskFactor::Smoking][2],
            Some(factor) => self.mean(factor),
            None => self.shares[RiskFactor::Smoking][1],
        }
    }

    pub fn set_diabetes(&mut self, prevalence: f64) {
        self.shares[RiskFactor::Diabetes] = [1.0 - prevalence, prevalence, 0.0];
    }
}

/// A cell's risk factors and independent risk, as they are or as an intervention leaves them.
#[derive(Clone, Copy, Default)]
pub struct Exposure {
    pub profile: Profile,
    /// The LDL that people with diabetes or prior disease are held to.
    pub high_risk_ldl: Option<f64>,
    /// Multiplies first coronary events, apart from the risk factors.
    pub independent_rr: f64,
    pub mi_fatality_rr: f64,
    /// What the trend has made of coronary events, and again of their fatality.
    pub trend: f64,
}

/// The inputs in the same shape twice: as series, and as one cell's numbers.
#[derive(Clone, Default)]
pub struct Rates<T> {
    pub population: T,
    pub prevalence: [T; STATES],
    pub smoothing: T,
    /// The yearly probability of each risk, over all strata.
    pub incidence: [T; RISKS],
    pub betas: [[T; FACTORS]; RISKS],
    /// On each other factor; on diabetes, the log hazard of onset.
    pub bmi_effects: [T; FACTORS],
    pub passive_smoke_rr: T,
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
    pub fn new(inputs: &Inputs, findings: &mut Findings) -> Self {
        use Parameter::*;
        let missing = std::cell::RefCell::new(Vec::new());
        let needed = |key: Key| {
            missing.borrow_mut().extend(inputs.missing(&key, |_| true));
            inputs.series(&key)
        };
        let key = |parameter, item: &str| Key::of(parameter).item(&Name::new(item));
        let one = |parameter| needed(Key::of(parameter));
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
            smoothing: inputs.series(&Key::of(JointSmoothing)),
            incidence: [ChdIncidence, StrokeIncidence, OtherDeathRate].map(one),
            betas: [ChdBeta, StrokeBeta, DeathBeta].map(by_factor),
            bmi_effects: by_factor(BmiEffect),
            passive_smoke_rr: one(PassiveSmokeRr),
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
            ses_chd_rr: inputs.series(&Key::of(SesChdRr)).or_one(),
            ses_mi_fatality_rr: inputs.series(&Key::of(SesMiFatalityRr)).or_one(),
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
            joint: joint_series(inputs, findings),
            life_expectancy: inputs.series(&Key::of(LifeExpectancy)),
        };
        for cause in missing.into_inner() {
            findings.problems.push(Problem::new(cause, "Add it, or start from the us-2010 preset."));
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

    pub fn life_expectancy(&self, values: &[f64], cell: usize) -> Option<f64> {
        self.life_expectancy.has(cell).then(|| self.life_expectancy.at(values, cell))
    }

    pub fn joint_shares(&self, values: &[f64], cell: usize) -> impl Fn(usize) -> f64 {
        move |combination| self.joint[combination].at(values, cell)
    }
}

/// A combination is named by six digits, the level of each factor in turn.
fn joint_series(inputs: &Inputs, findings: &mut Findings) -> Vec<Series> {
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
                findings.problems.push(inputs.blame(
                    Problem::new(format!("{} is not a combination of levels", key.other), remedy),
                    series.iter().copied(),
                ));
            }
        }
    }
    joint
}
