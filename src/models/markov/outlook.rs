//! What is still to come for those whom the projection stops following, at the baseline's rates.

use std::array::from_fn;

use libm::exp;

use super::bridge::Outcome;
use super::counts::{Count, Counts, add_scaled};
use super::inputs::CellInputs;
use super::layout::Chain;
use super::names::STATES;
use super::regime::Regime;
use super::risk::Fitted;

/// Adult death rates double about this often, in years (Gompertz's law).
pub const DOUBLING_TIME: f64 = 8.0;
const LONGEST_LIFE: usize = 120;

/// Turns a year of life into `N` amounts, such as years, QALYs and costs.
pub trait Worth<const N: usize> {
    fn of_year(&self, band: usize, counts: &Counts, state_years: &[f64; STATES]) -> [f64; N];
    /// What an amount is worth a year before it comes.
    fn discounts(&self) -> [f64; N];
    /// All that is to come for one person who leaves the oldest age.
    fn at_exit(&self) -> [f64; N];
}

/// Years of life, given the life expectancy on leaving the oldest age.
pub struct LifeYears(pub f64);

impl Worth<1> for LifeYears {
    fn of_year(&self, _: usize, counts: &Counts, _: &[f64; STATES]) -> [f64; 1] {
        [counts.person_years()]
    }

    fn discounts(&self) -> [f64; 1] {
        [1.0]
    }

    fn at_exit(&self) -> [f64; 1] {
        [self.0]
    }
}

/// All that is to come for one person without disease, and for one in each state.
#[derive(Clone, Copy)]
pub struct Outlook<const N: usize> {
    healthy: [f64; N],
    prior: [[f64; N]; STATES],
}

impl<const N: usize> Outlook<N> {
    pub const NONE: Self = Self { healthy: [0.0; N], prior: [[0.0; N]; STATES] };

    pub fn of(&self, healthy: f64, prior: &[f64; STATES]) -> [f64; N] {
        let mut total = self.healthy.map(|each| healthy * each);
        prior.iter().zip(&self.prior).for_each(|(people, each)| add_scaled(&mut total, *people, each));
        total
    }

    /// One person's outlook a year earlier, given their state, if any, and what that year does to them.
    fn before(&self, worth: &impl Worth<N>, band: usize, state: Option<usize>, year: &Outcome) -> [f64; N] {
        let (mut counts, survivors) = (year.counts, year.survivors);
        counts[Count::People] = 1.0;
        let stays_healthy = if state.is_some() {
            0.0
        } else {
            1.0 - counts[Count::AllDeaths] - survivors.iter().sum::<f64>()
        };
        let state_years = from_fn(|own| (survivors[own] + f64::from(state == Some(own))) / 2.0);
        let [now, later, discounts] = [
            worth.of_year(band, &counts, &state_years),
            self.of(stays_healthy, &survivors),
            worth.discounts(),
        ];
        from_fn(|amount| now[amount] + discounts[amount] * later[amount])
    }

    /// Sets each band's outlook for those who end a year in it, as a mean over its ages, working back from the oldest age.
    pub fn set_all(
        outlooks: &mut [Self],
        chain: &Chain,
        regimes: &[Regime],
        fitted: &[Fitted],
        worth: &impl Worth<N>,
    ) {
        Self::work_back(chain, regimes, fitted, worth, |band, mean, _| outlooks[band] = mean);
    }

    /// Reports each band with that mean, and with the outlook of those who have just entered it.
    pub fn work_back(
        chain: &Chain,
        regimes: &[Regime],
        fitted: &[Fitted],
        worth: &impl Worth<N>,
        mut report: impl FnMut(usize, Self, Self),
    ) {
        let mut next = Self { healthy: worth.at_exit(), prior: [worth.at_exit(); STATES] };
        for band in (0..chain.cells.len()).rev() {
            let of_healthy = regimes[band].live_a_year(&mut fitted[chain.cells[band]].joint.clone());
            let mut outlook = Self::NONE;
            for &share in chain.age_shares[band].iter().rev() {
                add_scaled(&mut outlook.healthy, share, &next.healthy);
                outlook
                    .prior
                    .iter_mut()
                    .zip(&next.prior)
                    .for_each(|(own, next)| add_scaled(own, share, next));
                next = Self {
                    healthy: next.before(worth, band, None, &of_healthy),
                    prior: from_fn(|state| {
                        next.before(worth, band, Some(state), &regimes[band].pathways.prior[state])
                    }),
                };
            }
            report(band, outlook, next);
        }
    }
}

/// The yearly risk of death from any cause in a cell as it starts.
pub fn risk_of_death(cell: &CellInputs, regime: &Regime, fitted: &Fitted) -> f64 {
    let healthy = regime.live_a_year(&mut fitted.joint.clone()).counts[Count::AllDeaths];
    let prior = cell.rates.prevalence.iter().zip(&regime.pathways.prior);
    cell.healthy_share() * healthy
        + prior.map(|(share, year)| share * year.counts[Count::AllDeaths]).sum::<f64>()
}

/// Life expectancy at the end of an age band, from the yearly risk of death at its middle.
pub fn extrapolated_life_expectancy(risk: f64, first_age: u8, last_age: u8) -> f64 {
    let growth = exp(std::f64::consts::LN_2 / DOUBLING_TIME);
    let mut hazard =
        -libm::log(1.0 - risk.min(0.99)) * libm::pow(growth, f64::from(last_age - first_age) / 2.0);
    let (mut alive, mut years) = (1.0, 0.0);
    for _ in usize::from(last_age) + 1..LONGEST_LIFE {
        hazard *= growth;
        let survivors = alive * exp(-hazard);
        years += (alive + survivors) / 2.0;
        alive = survivors;
    }
    years
}
