//! What calibration can turn, and the count that each dial is turned to meet.

use super::counts::{Count, Counts};
use super::inputs::Rates;
use super::names::{Risk, State};
use crate::params::{Inputs, Key, Name, Parameter, Series, times_odds};

pub const TARGETS: [(Parameter, Count); 5] = [
    (Parameter::TargetMi, Count::Mi),
    (Parameter::TargetStroke, Count::Stroke),
    (Parameter::TargetChdDeaths, Count::ChdDeaths),
    (Parameter::TargetStrokeDeaths, Count::StrokeDeaths),
    (Parameter::TargetAllDeaths, Count::AllDeaths),
];
const RECURRING: [(&str, Count, Count); 2] =
    [("mi", Count::Mi, Count::RecurrentMi), ("stroke", Count::Stroke, Count::RecurrentStroke)];

pub struct Targets {
    totals: [Series; TARGETS.len()],
    recurring: [Series; RECURRING.len()],
}

impl Targets {
    pub fn keys() -> impl Iterator<Item = Key> {
        let shares = RECURRING.map(|(event, ..)| Key::of(Parameter::RecurrentShare).item(&Name::new(event)));
        TARGETS.map(|(parameter, _)| Key::of(parameter)).into_iter().chain(shares)
    }

    pub fn new(inputs: &Inputs) -> Self {
        let all: Vec<_> = Self::keys().map(|key| inputs.series(&key)).collect();
        Self {
            totals: std::array::from_fn(|target| all[target].clone()),
            recurring: std::array::from_fn(|event| all[TARGETS.len() + event].clone()),
        }
    }

    pub fn has(&self, cell: usize, wanted: Count) -> bool {
        TARGETS.iter().zip(&self.totals).any(|((_, count), series)| *count == wanted && series.has(cell))
    }

    pub fn are_complete(&self, cell: usize) -> bool {
        self.totals.iter().chain(&self.recurring).all(|series| series.has(cell))
    }

    /// A count without a target is 0.
    pub fn at(&self, values: &[f64], cell: usize) -> Counts {
        let mut counts = Counts::default();
        TARGETS
            .iter()
            .zip(&self.totals)
            .for_each(|((_, count), series)| counts[*count] = series.at(values, cell));
        for ((_, all, recurrent), share) in RECURRING.into_iter().zip(&self.recurring) {
            counts[recurrent] = counts[all] * share.at(values, cell);
        }
        counts
    }
}

/// A rate that is solved for by itself, where every target is known.
pub struct FreeRate {
    pub parameter: Parameter,
    pub rate: fn(&mut Rates<f64>) -> &mut f64,
    pub count: fn(&Counts) -> f64,
    pub what: &'static str,
    /// The most that is plausible.
    pub ceiling: f64,
}

pub static FREE_RATES: [FreeRate; 7] = [
    FreeRate {
        parameter: Parameter::ChdIncidence,
        rate: |rates| &mut rates.incidence[Risk::Chd],
        count: |n| n[Count::Mi] - n[Count::RecurrentMi],
        what: "first heart attacks",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::RecurrentMiRate,
        rate: |rates| &mut rates.recurrent_mi_rate,
        count: |n| n[Count::RecurrentMi],
        what: "recurrent heart attacks",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::ArrestsPerMi,
        rate: |rates| &mut rates.arrests_per_mi,
        count: |n| n[Count::ChdDeaths],
        what: "coronary deaths",
        ceiling: 10.0,
    },
    FreeRate {
        parameter: Parameter::StrokeIncidence,
        rate: |rates| &mut rates.incidence[Risk::Stroke],
        count: |n| n[Count::Stroke] - n[Count::RecurrentStroke],
        what: "first strokes",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::RecurrentStrokeRate,
        rate: |rates| &mut rates.recurrent_stroke_rate,
        count: |n| n[Count::RecurrentStroke],
        what: "recurrent strokes",
        ceiling: 0.4,
    },
    FreeRate {
        parameter: Parameter::StrokeFatality,
        rate: |rates| &mut rates.stroke_fatality,
        count: |n| n[Count::StrokeDeaths],
        what: "stroke deaths",
        ceiling: 0.9,
    },
    FreeRate {
        parameter: Parameter::OtherDeathRate,
        rate: |rates| &mut rates.incidence[Risk::OtherDeath],
        count: Counts::other_deaths,
        what: "deaths from other causes",
        ceiling: 0.4,
    },
];

/// Some borrowed rates that are scaled together, where few targets are known.
#[derive(Clone, Copy, PartialEq)]
pub enum Scaling {
    /// Deaths alone cannot tell more events from deadlier ones, so this scales the next two alike.
    Coronary,
    CoronaryFatality,
    /// With the prevalence that they lead to.
    CoronaryEvents,
    /// Met by the count of strokes if there is one, and otherwise by their deaths.
    Strokes(Count),
    StrokeFatality,
    OtherDeaths,
}

impl Scaling {
    /// Those that a cell's targets can settle.
    pub fn all(targets: &Targets, cell: usize) -> Vec<Self> {
        let has = |count| targets.has(cell, count);
        let coronary: &[_] = match has(Count::Mi) {
            true => &[Self::CoronaryFatality, Self::CoronaryEvents],
            false => &[Self::Coronary],
        };
        let strokes = [Count::Stroke, Count::StrokeDeaths].into_iter().find(|count| has(*count));
        let others = [
            strokes.map(Self::Strokes),
            (has(Count::Stroke) && has(Count::StrokeDeaths)).then_some(Self::StrokeFatality),
            has(Count::AllDeaths).then_some(Self::OtherDeaths),
        ];
        coronary
            .iter()
            .copied()
            .chain(others.into_iter().flatten())
            .filter(|scaling| has(scaling.target()))
            .collect()
    }

    pub fn target(self) -> Count {
        match self {
            Self::Coronary | Self::CoronaryFatality => Count::ChdDeaths,
            Self::CoronaryEvents => Count::Mi,
            Self::Strokes(count) => count,
            Self::StrokeFatality => Count::StrokeDeaths,
            Self::OtherDeaths => Count::AllDeaths,
        }
    }

    /// The ceilings keep every state's yearly probabilities below 1.
    pub fn apply(self, rates: &mut Rates<f64>, by: f64) {
        match self {
            Self::Coronary => {
                [Self::CoronaryFatality, Self::CoronaryEvents].iter().for_each(|part| part.apply(rates, by))
            }
            Self::CoronaryFatality => {
                rates.arrests_per_mi *= by;
                rates.mi_fatality = times_odds(rates.mi_fatality, by);
            }
            Self::CoronaryEvents => {
                rates.incidence[Risk::Chd] = times_odds(rates.incidence[Risk::Chd], by).min(0.4);
                rates.recurrent_mi_rate =
                    (rates.recurrent_mi_rate * by).min(0.5 / (1.0 + rates.arrests_per_mi));
                let coronary = rates.prevalence.iter().sum::<f64>() - rates.prevalence[State::Stroke];
                let scaled = times_odds(coronary, by).min(0.8 - rates.prevalence[State::Stroke]).max(0.0);
                for state in State::ALL.into_iter().filter(|state| *state != State::Stroke && coronary > 0.0)
                {
                    rates.prevalence[state] *= scaled / coronary;
                }
            }
            Self::Strokes(_) => {
                rates.incidence[Risk::Stroke] = (rates.incidence[Risk::Stroke] * by).min(0.2);
                rates.recurrent_stroke_rate = (rates.recurrent_stroke_rate * by).min(0.4);
            }
            Self::StrokeFatality => rates.stroke_fatality = (rates.stroke_fatality * by).min(0.9),
            Self::OtherDeaths => {
                rates.incidence[Risk::OtherDeath] = (rates.incidence[Risk::OtherDeath] * by).min(0.45)
            }
        }
    }
}

/// Either kind, for a draw.
#[derive(Clone, Copy)]
pub enum Dial {
    Free(&'static FreeRate),
    Borrowed(Scaling),
    /// Other deaths, where all deaths were counted: they make up whatever the other causes leave.
    Remainder,
}

impl Dial {
    /// The parameter whose row says whether it was calibrated.
    pub fn parameter(self) -> Parameter {
        match self {
            Self::Free(free) => free.parameter,
            Self::Borrowed(Scaling::Coronary | Scaling::CoronaryEvents) => Parameter::ChdIncidence,
            Self::Borrowed(Scaling::CoronaryFatality) => Parameter::ArrestsPerMi,
            Self::Borrowed(Scaling::Strokes(_)) => Parameter::StrokeIncidence,
            Self::Borrowed(Scaling::StrokeFatality) => Parameter::StrokeFatality,
            Self::Borrowed(Scaling::OtherDeaths) | Self::Remainder => Parameter::OtherDeathRate,
        }
    }

    pub fn turn(self, rates: &mut Rates<f64>, by: f64) {
        match self {
            Self::Free(free) => *(free.rate)(rates) = (*(free.rate)(rates) * by).min(free.ceiling),
            Self::Borrowed(scaling) => scaling.apply(rates, by),
            Self::Remainder => Scaling::OtherDeaths.apply(rates, by),
        }
    }

    /// What it is turned to meet.
    pub fn count(self, counts: &Counts) -> f64 {
        match self {
            Self::Free(free) => (free.count)(counts),
            Self::Borrowed(Scaling::OtherDeaths) => counts.other_deaths(),
            Self::Borrowed(scaling) => counts[scaling.target()],
            Self::Remainder => counts[Count::AllDeaths],
        }
    }

    /// What that count follows among the targets.
    pub fn aim(self, targets: &Counts) -> f64 {
        match self {
            Self::Free(free) => (free.count)(targets),
            Self::Borrowed(scaling) => targets[scaling.target()],
            Self::Remainder => targets[Count::AllDeaths],
        }
    }
}
