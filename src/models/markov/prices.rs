//! What a year of life is worth in QALYs, and what its care costs.

use std::array::from_fn;

use super::counts::{Count, Counts};
use super::inputs::CellInputs;
use super::names::{RiskFactor, STATES, State};
use super::outlook::Worth;
use super::settings::Accounting;
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Name, Parameter, Series, markov_names};

pub const AMOUNTS: usize = 6;
/// QALYs, years of life, and the costs of cardiovascular care, other care, social care and lost work.
pub type Amounts = [f64; AMOUNTS];

/// In the order of [`markov_names::COSTED`]. Only the first two take QALYs of their own.
const EVENTS: [Count; 4] = [Count::Mi, Count::Stroke, Count::Procedures, Count::ChdDeaths];

#[derive(Clone, Copy, Default)]
pub struct Prices<T> {
    utility: T,
    state_losses: [T; STATES],
    event_losses: [T; 2],
    event_costs: [T; EVENTS.len()],
    state_costs: [T; STATES],
    diabetes_loss: T,
    diabetes_cost: T,
    other_care: T,
    social_care: [T; STATES],
    lost_work: [T; STATES],
    event_lost_work: [T; 2],
}

impl Prices<Series> {
    pub(super) fn new(inputs: &Inputs, diagnostics: &mut Diagnostics) -> Self {
        let mut needed = |parameter, item: &str| {
            let key = Key::of(parameter).item(&Name::new(item));
            diagnostics.require(inputs, &key, "Decide needs quality of life and costs. The preset us-2019 has them, and lends them to a population of your own.");
            inputs.series(&key)
        };
        let any = |parameter, item: &str| inputs.series(&Key::of(parameter).item(&Name::new(item)));
        Self {
            social_care: State::ALL.map(|state| any(Parameter::SocialCareCost, state.name())),
            lost_work: State::ALL.map(|state| any(Parameter::LostWorkCost, state.name())),
            event_lost_work: from_fn(|event| {
                any(Parameter::EventLostWorkCost, markov_names::RECURRING[event])
            }),
            utility: needed(Parameter::Utility, ""),
            state_losses: State::ALL.map(|state| needed(Parameter::StateUtilityLoss, state.name())),
            event_losses: from_fn(|event| needed(Parameter::EventQalyLoss, markov_names::RECURRING[event])),
            event_costs: from_fn(|event| needed(Parameter::EventCost, markov_names::COSTED[event])),
            state_costs: State::ALL.map(|state| needed(Parameter::StateCost, state.name())),
            other_care: needed(Parameter::OtherCareCost, ""),
            diabetes_loss: inputs.series(&Key::of(Parameter::DiabetesUtilityLoss)),
            diabetes_cost: inputs.series(&Key::of(Parameter::DiabetesCost)),
        }
    }

    pub(super) fn has_wider_costs(&self) -> bool {
        self.social_care.iter().chain(&self.lost_work).chain(&self.event_lost_work).any(Series::is_given)
    }

    pub(super) fn read(&self, values: &[f64], cell: usize) -> Prices<f64> {
        let at = |series: &Series| series.at(values, cell).max(0.0);
        Prices {
            utility: at(&self.utility),
            state_losses: self.state_losses.each_ref().map(at),
            event_losses: self.event_losses.each_ref().map(at),
            event_costs: self.event_costs.each_ref().map(at),
            state_costs: self.state_costs.each_ref().map(at),
            diabetes_loss: at(&self.diabetes_loss),
            diabetes_cost: at(&self.diabetes_cost),
            other_care: at(&self.other_care),
            social_care: self.social_care.each_ref().map(at),
            lost_work: self.lost_work.each_ref().map(at),
            event_lost_work: self.event_lost_work.each_ref().map(at),
        }
    }
}

fn weighted(weights: &[f64], amounts: &[f64]) -> f64 {
    weights.iter().zip(amounts).map(|(weight, amount)| weight * amount).sum()
}

/// The prices of one sex and stratum, by age band.
pub struct Valuation<'a> {
    pub prices: &'a [Prices<f64>],
    pub accounting: Accounting,
    /// The life expectancy on leaving the oldest age, and the oldest band.
    pub exit: (f64, CellInputs),
}

impl Worth<AMOUNTS> for Valuation<'_> {
    fn of_year(&self, band: usize, counts: &Counts, state_years: &[f64; STATES]) -> Amounts {
        let (prices, years, events) =
            (&self.prices[band], counts.person_years(), EVENTS.map(|event| counts[event]));
        let with_diabetes = counts.years_with_diabetes();
        [
            prices.utility * years
                - prices.diabetes_loss * with_diabetes
                - weighted(&prices.state_losses, state_years)
                - weighted(&prices.event_losses, &events),
            years,
            weighted(&prices.event_costs, &events)
                + weighted(&prices.state_costs, state_years)
                + prices.diabetes_cost * with_diabetes,
            prices.other_care * years,
            weighted(&prices.social_care, state_years),
            weighted(&prices.lost_work, state_years) + weighted(&prices.event_lost_work, &events),
        ]
    }

    fn in_use(&self) -> usize {
        let is_wider = |prices: &Prices<f64>| {
            prices
                .social_care
                .iter()
                .chain(&prices.lost_work)
                .chain(&prices.event_lost_work)
                .any(|price| *price != 0.0)
        };
        if self.prices.iter().any(is_wider) { AMOUNTS } else { AMOUNTS - 2 }
    }

    fn discounts(&self) -> Amounts {
        let Accounting { discount_costs, discount_qalys, .. } = self.accounting;
        [discount_qalys, 0.0, discount_costs, discount_costs, discount_costs, discount_costs]
            .map(|rate| 1.0 / (1.0 + rate))
    }

    /// Each remaining year is lived as one in the oldest band, without its events.
    fn at_exit(&self) -> Amounts {
        let (&(years, ref oldest), mut one) = (&self.exit, Counts::default());
        (one[Count::People], one[Count::Diabetic]) = (1.0, oldest.profile.mean(RiskFactor::Diabetes));
        let (yearly, discounts) =
            (self.of_year(self.prices.len() - 1, &one, &oldest.rates.prevalence), self.discounts());
        let annuity = |discount: f64| {
            if discount == 1.0 { years } else { (1.0 - libm::pow(discount, years)) / (1.0 - discount) }
        };
        from_fn(|amount| yearly[amount] * annuity(discounts[amount]))
    }
}
