//! A part of a policy: what it does, to whom, to how many, when, and at what cost.

use serde::{Deserialize, Serialize};

use crate::params::Parameter::{self, *};
use crate::params::{Inputs, Key, Lever, Name, Series, markov_names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Manner {
    Add,
    /// By a share of the level.
    Scale,
    Cap,
}

/// A policy's effect is an estimate, and has a spread. An intervention's shift is a choice, and has none.
pub const SPELLINGS: [(Parameter, Manner); 5] = [
    (Parameter::Effect, Manner::Add),
    (RelativeEffect, Manner::Scale),
    (Shift, Manner::Add),
    (RelativeShift, Manner::Scale),
    (Cap, Manner::Cap),
];

impl Manner {
    pub fn parameter(self, is_estimate: bool) -> Parameter {
        match (self, is_estimate) {
            (Self::Add, true) => Parameter::Effect,
            (Self::Scale, true) => RelativeEffect,
            (Self::Add, false) => Shift,
            (Self::Scale, false) => RelativeShift,
            (Self::Cap, _) => Cap,
        }
    }
}

#[derive(Clone)]
pub struct Effect {
    pub lever: Lever,
    pub manner: Manner,
    pub parameter: Parameter,
    pub amount: Series,
}

impl Effect {
    pub fn is_estimate(&self) -> bool {
        matches!(self.parameter, Parameter::Effect | RelativeEffect)
    }
}

/// In calendar years.
#[derive(Clone)]
pub enum Timing {
    /// The effect rises in equal steps, from the first year to the end of the lag.
    Phased { from: Option<i32>, to: Option<i32>, lag: Series },
    /// The effect is added again in each year after the first.
    Yearly,
}

#[derive(Clone)]
pub struct Part {
    pub name: Name,
    /// Those on one lever are together.
    pub effects: Vec<Effect>,
    pub dose: Series,
    /// For each cell, whether any of its people are the part's.
    pub is_reached: Vec<bool>,
    /// The shares who are eligible.
    pub with_disease: Series,
    pub without_disease: Series,
    /// The level of each risk factor from which people are eligible.
    pub levels_from: Vec<(Lever, Series)>,
    pub risk_from: Series,
    pub untreated: Series,
    pub reach: Series,
    /// Only a service has one: the share of the eligible not yet on it who are offered it in a year.
    pub yearly_reach: Option<Series>,
    pub take_up: Series,
    pub adherence: Series,
    pub dropout: Series,
    /// Nobody is given one of these by two parts.
    pub drugs: Vec<&'static str>,
    pub targeting: Series,
    /// Whether it may do to people at one level of body mass what it does not do to those at another.
    pub tells_masses_apart: bool,
    pub timing: Timing,
    pub start_cost: Series,
    pub yearly_cost: Series,
    pub offer_cost: Series,
    pub starter_cost: Series,
    pub person_cost: Series,
    pub industry_share: Series,
    pub utility_loss: Series,
}

impl Part {
    pub fn helps_to_quit(&self) -> bool {
        self.is_service() && self.acts_on(Lever::Smoking)
    }

    /// As a first and a last year, these stand for none.
    pub const EARLIEST: i32 = 1800;
    pub const LATEST: i32 = 2300;

    /// `rows` gives a parameter's series for an item.
    pub(super) fn new(
        inputs: &Inputs,
        name: &Name,
        effects: Vec<Effect>,
        rows: &dyn Fn(Parameter, &str) -> Series,
    ) -> Self {
        let (values, series) = (&inputs.values, |parameter| rows(parameter, ""));
        let year = |parameter| {
            Some(series(parameter)).filter(Series::is_given).map(|year| year.at(values, 0) as i32)
        };
        let [with_disease, without_disease] =
            ["with_disease", "without_disease"].map(|item| rows(Eligible, item).or_one());
        let is_reached = |cell| {
            effects.iter().any(|effect| effect.amount.has(cell))
                && with_disease.at(values, cell) + without_disease.at(values, cell) > 0.0
        };
        let is_given = |drug: &&str| rows(Gives, drug).at(values, 0) > 0.0;
        let levels_from = Lever::ALL.iter().map(|&lever| (lever, rows(LevelFrom, lever.as_str())));
        let levels_from: Vec<_> =
            levels_from.filter(|(_, from)| from.is_ever_other_than(0.0, values)).collect();
        let is_aimed = !levels_from.is_empty() || series(RiskFrom).is_given() || series(Targeting).is_given();
        let is_uneven =
            |effect: &Effect| effect.lever == Lever::Bmi && (is_aimed || effect.manner != Manner::Add);
        Self {
            name: name.clone(),
            tells_masses_apart: effects.iter().any(is_uneven)
                || levels_from.iter().any(|(lever, _)| *lever == Lever::Bmi),
            is_reached: (0..inputs.cells.len()).map(is_reached).collect(),
            effects,
            dose: series(Dose).or_one(),
            with_disease,
            without_disease,
            levels_from,
            risk_from: series(RiskFrom),
            untreated: series(UntreatedShare).or_one(),
            reach: series(Reach).or_one(),
            yearly_reach: Some(series(YearlyReach)).filter(Series::is_given),
            take_up: series(TakeUp).or_one(),
            adherence: series(Adherence).or_one(),
            dropout: series(Dropout),
            drugs: markov_names::DRUGS.iter().copied().filter(is_given).collect(),
            targeting: series(Targeting),
            timing: Timing::Phased { from: year(FromYear), to: year(ToYear), lag: series(Lag) },
            start_cost: series(StartCost),
            yearly_cost: series(YearlyCost),
            offer_cost: series(OfferCost),
            starter_cost: series(StarterCost),
            person_cost: series(PersonCost),
            industry_share: series(IndustryShare),
            utility_loss: series(TreatmentUtilityLoss),
        }
    }

    /// The baseline's trends in risk factors, if it has any.
    pub fn of_trends(inputs: &Inputs) -> Option<Self> {
        let effect = |&lever: &Lever| {
            let amount = inputs.series(&Key::of(RiskTrend).item(&lever.name()));
            let is_moving = amount.is_ever_other_than(0.0, &inputs.values);
            is_moving.then_some(Effect { lever, manner: Manner::Add, parameter: RiskTrend, amount })
        };
        let effects: Vec<_> = Lever::ALL.iter().filter_map(effect).collect();
        let part = Self::new(inputs, &Name::BLANK, effects, &|_, _| inputs.no_series());
        (!part.effects.is_empty()).then_some(Self { timing: Timing::Yearly, ..part })
    }

    pub fn dose(&self, values: &[f64]) -> f64 {
        self.dose.at(values, 0).max(0.0)
    }

    /// Whether people join it year by year, and not all at once.
    pub fn is_service(&self) -> bool {
        self.yearly_reach.is_some()
    }

    /// What multiplies its effects. A service's dose multiplies its offers instead.
    pub fn strength(&self, values: &[f64]) -> f64 {
        if self.is_service() { 1.0 } else { self.dose(values) }
    }

    /// The share of those waiting who are offered it in a year, at some multiple of its size.
    pub fn offers(&self, values: &[f64], cell: usize, size: f64) -> f64 {
        let of_service = |reach: &Series| (reach.at(values, cell) * self.dose(values) * size).min(1.0);
        self.yearly_reach.as_ref().map_or(1.0, of_service)
    }

    /// The share of a cell's eligible people who are on it, or who would be once a service had settled.
    pub fn cover(&self, values: &[f64], cell: usize) -> f64 {
        let [untreated, reach, take_up, adherence, dropout] =
            [&self.untreated, &self.reach, &self.take_up, &self.adherence, &self.dropout]
                .map(|share| share.at(values, cell));
        let joining = self.offers(values, cell, 1.0) * take_up * adherence;
        match self.is_reached[cell] && self.dose(values) > 0.0 && joining > 0.0 {
            false => 0.0,
            true if self.is_service() => untreated * reach * joining / (joining + dropout * (1.0 - joining)),
            true => untreated * reach * joining,
        }
    }

    /// Whether those who are offered it, and those who start, are counted.
    pub fn counts_starters(&self) -> bool {
        self.is_service()
            || [&self.offer_cost, &self.starter_cost, &self.dropout].into_iter().any(Series::is_given)
    }

    pub fn has_fixed_costs(&self, values: &[f64]) -> bool {
        [&self.start_cost, &self.yearly_cost].iter().any(|cost| cost.is_ever_other_than(0.0, values))
    }

    pub fn has_costs(&self, values: &[f64]) -> bool {
        let for_each = [&self.offer_cost, &self.starter_cost, &self.person_cost];
        self.has_fixed_costs(values) || for_each.iter().any(|cost| cost.is_ever_other_than(0.0, values))
    }

    pub fn acts_on(&self, lever: Lever) -> bool {
        self.effects.iter().any(|effect| effect.lever == lever)
    }
}
