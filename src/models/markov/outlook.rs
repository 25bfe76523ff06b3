//! The years of life left to those whom the projection stops following.

use libm::exp;

use super::bridge::Outcome;
use super::counts::Count;
use super::inputs::CellInputs;
use super::layout::Chain;
use super::names::STATES;
use super::regime::Regime;
use super::risk::Fitted;

/// Adult death rates double about this often, in years (Gompertz's law).
pub const DOUBLING_TIME: f64 = 8.0;
const LONGEST_LIFE: usize = 120;

/// Life expectancy at the baseline's rates.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    pub healthy: f64,
    pub prior: [f64; STATES],
}

impl Outlook {
    fn for_all(years: f64) -> Self {
        Self { healthy: years, prior: [years; STATES] }
    }

    /// The years left to some people without disease and some in each state.
    pub fn years(&self, healthy: f64, prior: &[f64; STATES]) -> f64 {
        healthy * self.healthy
            + prior.iter().zip(self.prior).map(|(people, years)| people * years).sum::<f64>()
    }

    /// One person's life expectancy a year earlier, given what that year does to them.
    fn before(&self, year: &Outcome, stays_healthy: f64) -> f64 {
        1.0 - year.counts[Count::AllDeaths] / 2.0 + self.years(stays_healthy, &year.survivors)
    }

    /// Sets each band's outlook for those who end a year in it, as a mean over its ages, working back
    /// from the oldest age.
    pub fn set_all(
        outlooks: &mut [Self],
        chain: &Chain,
        regimes: &[Regime],
        fitted: &[Fitted],
        at_exit: f64,
    ) {
        let mut next = Self::for_all(at_exit);
        for (band, outlook) in outlooks.iter_mut().enumerate().rev() {
            let regime = &regimes[band];
            let of_healthy = regime.live_a_year(&mut fitted[chain.cells[band]].joint.clone());
            let deaths = of_healthy.counts[Count::AllDeaths];
            let stays_healthy = 1.0 - deaths - of_healthy.survivors.iter().sum::<f64>();

            *outlook = Self::default();
            for share in chain.age_shares[band].iter().rev() {
                outlook.healthy += share * next.healthy;
                super::counts::add_scaled(&mut outlook.prior, *share, &next.prior);
                next = Self {
                    healthy: next.before(&of_healthy, stays_healthy),
                    prior: regime.pathways.prior.each_ref().map(|year| next.before(year, 0.0)),
                };
            }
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
