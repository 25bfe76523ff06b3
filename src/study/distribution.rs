//! Decide's figures of who gains: net health benefit by stratum, its weighted sum, and the gap in death rates.

use super::Measure::*;
use super::equity::Equity;
use super::inequality::weights_of_ends;
use super::ledger::{Ledger, Term};
use super::sample::Sample;
use super::slices::{RateWeights, Slice};
use super::{Figure, Study, Subject};
use crate::models::markov::{Appraisal, Candidacy, MixRun, Total};
use crate::params::{Inputs, Parameter, Period, Scope};

/// What each cell's death rate counts for in the slope index. It is empty unless the strata have an order.
pub fn slope_weights(inputs: &Inputs, everyone: &Slice) -> Vec<(usize, f64)> {
    let (rates, population) =
        (RateWeights::at(inputs, Period::Start), inputs.in_period(Parameter::Population, Period::Start));
    let Some([least, most]) = weights_of_ends(inputs, &rates, everyone, Period::Start) else {
        return Vec::new();
    };
    let weights = least
        .iter()
        .zip(most.iter())
        .map(|(&(cell, least), (_, most))| (cell, (most - least) * population.at(&inputs.values, cell)));
    weights.filter(|(_, weight)| *weight != 0.0).collect()
}

pub fn publish(ledger: &mut Ledger, model: &Appraisal, inputs: &Inputs, everyone: &Slice) {
    let column = |option: usize, total: Total| model.account(option) + total.place(None).unwrap_or_default();
    let options = (1..).zip(&model.alternatives.all).filter(|(_, own)| own.candidacy != Candidacy::Off);
    let options: Vec<_> = options.map(|(option, own)| (option, Subject::Policy(own.name.clone()))).collect();
    let (mixes, slope) = ([Subject::BestMix, Subject::BudgetMix], slope_weights(inputs, everyone));
    let index = |ledger: &mut Ledger, option: usize| {
        let rate = |&(cell, weight): &(usize, f64)| {
            let [deaths, years] = [Total::ChdDeaths, Total::LifeYears]
                .map(|total| ledger.sum(&vec![(cell, 1.0)].into(), column(option, total)));
            (ledger.ratio(deaths, years), weight)
        };
        let rates: Vec<(Term, f64)> = slope.iter().map(rate).collect();
        ledger.linear(rates)
    };
    if !slope.is_empty() {
        let before = index(ledger, 0);
        ledger.publish(SiiBefore.total(), before);
        for (option, subject) in &options {
            let after = index(ledger, *option);
            let change = ledger.difference(after, before);
            ledger.publish(SiiAfter.total().about(subject), after);
            ledger.publish(SiiChange.total().about(subject), change);
        }
        mixes.iter().for_each(|mix| {
            [SiiAfter, SiiChange].into_iter().for_each(|own| ledger.reserve(own.total().about(mix)))
        });
    }
    let Ok(equity) = Equity::of(inputs) else { return };
    for (stratum, (option, subject)) in
        equity.strata.iter().flat_map(|own| options.iter().map(move |option| (own, option)))
    {
        let totals = [(*option, 1.0), (0, -1.0)].map(|(option, sign)| {
            [Total::Qalys, Total::QalysAfter]
                .map(|total| (ledger.sum(&stratum.cells, column(option, total)), sign))
        });
        let gained = ledger.linear(totals.concat());
        ledger.publish(StratumQalys.of(&stratum.scope).about(subject), gained);
    }
    for subject in options.iter().map(|(_, subject)| subject).chain(&mixes) {
        let scopes = [&Scope::ALL].into_iter().chain(equity.strata.iter().map(|own| &own.scope));
        scopes.for_each(|scope| ledger.reserve(NetHealthBenefit.of(scope).about(subject)));
        [EquityWeightedBenefit, EquityEffect]
            .into_iter()
            .for_each(|own| ledger.reserve(own.total().about(subject)));
    }
}

/// Equity on the terms of one decision.
pub struct Weighing {
    pub equity: Equity,
    weights: Vec<f64>,
    threshold: f64,
}

impl Weighing {
    pub fn new(study: &Study, aversion: f64, threshold: f64) -> Option<Self> {
        let equity = Equity::for_place(&study.inputs, &study.scenario)?;
        Some(Self { weights: equity.weights(aversion), equity, threshold })
    }

    /// Of an amount in each stratum.
    pub fn weighted(&self, amounts: &[f64]) -> f64 {
        self.weights.iter().zip(amounts).map(|(weight, amount)| weight * amount).sum()
    }

    /// By stratum.
    pub fn qalys_of(&self, mix: &MixRun) -> Vec<f64> {
        let strata = self.equity.strata.iter();
        strata.map(|own| own.cells.iter().map(|(cell, _)| mix.cells[*cell].qalys).sum()).collect()
    }

    /// From an option's QALYs in each stratum, and its whole net cost.
    pub fn figures(&self, subject: &Subject, qalys: Vec<Sample>, cost: &Sample) -> Vec<(Figure, Sample)> {
        // Money displaces no finite amount of health where a QALY is worth nothing.
        if self.threshold == 0.0 {
            return Vec::new();
        }
        let strata = self.equity.strata.iter();
        let nets: Vec<_> = (strata.clone().zip(qalys))
            .map(|(own, qalys)| {
                Sample::joined(&[qalys, cost.clone()], |both| {
                    both[0] - own.displaced * both[1] / self.threshold
                })
            })
            .collect();
        let totals = [
            (NetHealthBenefit.total(), Sample::joined(&nets, |nets| nets.iter().sum())),
            (EquityWeightedBenefit.total(), Sample::joined(&nets, |nets| self.weighted(nets))),
            (
                EquityEffect.total(),
                Sample::joined(&nets, |nets| self.weighted(nets) - nets.iter().sum::<f64>()),
            ),
        ];
        let by_stratum = strata.map(|own| NetHealthBenefit.of(&own.scope)).zip(nets);
        by_stratum.chain(totals).map(|(figure, sample)| (figure.about(subject), sample)).collect()
    }
}
