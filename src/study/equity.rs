//! Distributional cost-effectiveness (Asaria et al. 2016): whose health a policy adds to, and whose its cost displaces.

use super::ledger::Weights;
use super::slices::{By, Depth, Slice};
use crate::params::{Inputs, Key, Parameter, Period, Scope};
use crate::scenario::Scenario;

/// A stratum that has residents.
#[derive(Clone)]
pub struct Stratum {
    pub scope: Scope,
    pub(super) cells: Weights,
    people: f64,
    healthy_life: f64,
    /// Its share of the health that spending displaces.
    pub(super) displaced: f64,
}

#[derive(Clone)]
pub struct Equity {
    pub strata: Vec<Stratum>,
}

impl Equity {
    /// Or else what is missing, as a sentence.
    pub fn of(inputs: &Inputs) -> Result<Self, &'static str> {
        const NO_STRATA: &str =
            "Equity needs two strata or more with residents, such as fifths of deprivation.";
        const NO_INPUTS: &str =
            "To weigh equity, give each stratum a healthy_life_expectancy and an opportunity_cost_share.";
        const NO_SHARES: &str =
            "To weigh equity, some stratum with residents needs an opportunity_cost_share above 0.";
        let population = inputs.in_period(Parameter::Population, Period::Start);
        let people =
            |slice: &Slice| slice.members().map(|cell| population.at(&inputs.values, cell)).sum::<f64>();
        let mut slices = Slice::split(&inputs.cells, By { stratum: true, ..By::default() }, Depth::Totals);
        slices.retain(|slice| people(slice) > 0.0);
        if slices.len() < 2 {
            return Err(NO_STRATA);
        }
        let mean = |parameter, slice: &Slice| {
            let series = inputs.series(&Key::of(parameter));
            let of_cell = |cell| {
                series
                    .has(cell)
                    .then(|| series.at(&inputs.values, cell) * population.at(&inputs.values, cell))
            };
            Some(slice.members().map(of_cell).sum::<Option<f64>>()? / people(slice))
        };
        let stratum = |slice: Slice| {
            Some(Stratum {
                people: people(&slice),
                healthy_life: mean(Parameter::HealthyLifeExpectancy, &slice).filter(|years| *years > 0.0)?,
                displaced: mean(Parameter::OpportunityCostShare, &slice)?,
                scope: slice.scope,
                cells: slice.cells,
            })
        };
        let mut strata: Vec<_> = slices.into_iter().map(stratum).collect::<Option<_>>().ok_or(NO_INPUTS)?;
        let (everyone, displaced) =
            strata.iter().fold((0.0, 0.0), |sums, own| (sums.0 + own.people, sums.1 + own.displaced));
        for own in &mut strata {
            (own.people, own.displaced) = (own.people / everyone, own.displaced / displaced);
        }
        if displaced > 0.0 { Ok(Self { strata }) } else { Err(NO_SHARES) }
    }

    /// An area's shares of the displaced health are given as the nation's, and fall on its own people at the same rate for each.
    pub(super) fn for_place(inputs: &Inputs, scenario: &Scenario) -> Option<Self> {
        let mut strata = Self::of(inputs).ok()?.strata;
        for own in &mut strata {
            own.displaced *=
                scenario.national_people(&own.scope.stratum).map_or(1.0, |national| own.people / national);
        }
        let all: f64 = strata.iter().map(|own| own.displaced).sum();
        strata.iter_mut().for_each(|own| own.displaced /= all);
        Some(Self { strata })
    }

    /// Atkinson's equally distributed equivalent of healthy life expectancy. At an aversion of 1 it is the geometric mean.
    fn equivalent(&self, aversion: f64) -> f64 {
        let (power, longest) =
            (1.0 - aversion, self.strata.iter().map(|own| own.healthy_life).fold(0.0, f64::max));
        let mean = |of: &dyn Fn(f64) -> f64| {
            self.strata.iter().map(|own| own.people * of(own.healthy_life / longest)).sum::<f64>()
        };
        longest
            * match power.abs() < 1e-6 {
                true => libm::exp(mean(&libm::log)),
                false => libm::pow(mean(&|life| libm::pow(life, power)), power.recip()),
            }
    }

    /// What a QALY in each stratum counts for.
    pub fn weights(&self, aversion: f64) -> Vec<f64> {
        let equivalent = self.equivalent(aversion);
        self.strata.iter().map(|own| libm::pow(own.healthy_life / equivalent, -aversion)).collect()
    }

    /// What a QALY that spending displaces counts for.
    pub(super) fn weight_of_cost(&self, aversion: f64) -> f64 {
        self.strata.iter().zip(self.weights(aversion)).map(|(own, weight)| own.displaced * weight).sum()
    }

    /// The strata with the shortest and the longest healthy life, and how many times as much a QALY counts in the first.
    pub fn contrast(&self, aversion: f64) -> ([&Scope; 2], f64) {
        let mut strata: Vec<_> = self.strata.iter().collect();
        strata.sort_by(|a, b| a.healthy_life.total_cmp(&b.healthy_life));
        let (shortest, longest) = (strata[0], strata[strata.len() - 1]);
        ([&shortest.scope, &longest.scope], libm::pow(longest.healthy_life / shortest.healthy_life, aversion))
    }
}
