//! What is still to come for those whom the projection stops following, at the baseline's rates.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::bridge::Outcome;
use super::combinations::{Combinations, Moves, VECTORS};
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

/// All that is to come for one person without disease in each combination of risk factors, and for one in each state.
/// Those whom a policy saves are at more than the usual risk, so the mean for the healthy would overrate them.
#[derive(Clone)]
pub struct Outlook<const N: usize> {
    healthy: [Combinations; N],
    prior: [[f64; N]; STATES],
}

impl<const N: usize> Outlook<N> {
    pub fn none() -> Self {
        Self::alike([0.0; N])
    }

    fn alike(amounts: [f64; N]) -> Self {
        Self {
            healthy: amounts.map(|amount| Combinations([f64x2::splat(amount); VECTORS])),
            prior: [amounts; STATES],
        }
    }

    pub fn of(&self, healthy: &Combinations, prior: &[f64; STATES]) -> [f64; N] {
        let mut total = self.of_prior(prior);
        add_scaled(&mut total, 1.0, &self.healthy.each_ref().map(|each| each.dot(healthy)));
        total
    }

    fn of_prior(&self, prior: &[f64; STATES]) -> [f64; N] {
        let mut total = [0.0; N];
        prior.iter().zip(&self.prior).for_each(|(people, each)| add_scaled(&mut total, *people, each));
        total
    }

    fn add_scaled(&mut self, share: f64, other: &Self) {
        self.healthy.iter_mut().zip(&other.healthy).for_each(|(own, other)| own.add_scaled(share, other));
        self.prior.iter_mut().zip(&other.prior).for_each(|(own, other)| add_scaled(own, share, other));
    }

    /// What one person's year is worth, with all that follows if they end it with disease.
    fn after(&self, worth: &impl Worth<N>, band: usize, state: Option<usize>, year: &Outcome) -> [f64; N] {
        let (mut counts, survivors) = (year.counts, year.survivors);
        counts[Count::People] = 1.0;
        let state_years = from_fn(|own| (survivors[own] + f64::from(state == Some(own))) / 2.0);
        let [now, later, discounts] =
            [worth.of_year(band, &counts, &state_years), self.of_prior(&survivors), worth.discounts()];
        from_fn(|amount| now[amount] + discounts[amount] * later[amount])
    }

    /// From the outlook at the end of a year in a band to that at its start.
    fn step_back(&mut self, worth: &impl Worth<N>, band: usize, regime: &Regime) {
        // Each amount, without diabetes and with it.
        let after = |year: &Outcome| {
            let [without, with] = [0.0, 1.0].map(|diabetic| {
                let mut year = *year;
                year.counts[Count::Diabetic] = diabetic;
                self.after(worth, band, None, &year)
            });
            from_fn::<_, N, _>(|amount| f64x2::from_array([without[amount], with[amount]]))
        };
        let mut other_death = Outcome::default();
        other_death.counts[Count::AllDeaths] = 1.0;
        let [quiet, other_death, stroke] =
            [&Outcome::default(), &other_death, &regime.pathways.first_stroke].map(after);
        let coronary = regime.pathways.first_chd.each_ref().map(|kinds| kinds.each_ref().map(after));
        self.prior = from_fn(|state| self.after(worth, band, Some(state), &regime.pathways.prior[state]));
        for (amount, (healthy, discount)) in self.healthy.iter_mut().zip(worth.discounts()).enumerate() {
            for (level, hard) in regime.hard_shares.into_iter().enumerate() {
                let [alone, with_stroke] = coronary
                    .each_ref()
                    .map(|[angina, attack]| angina[amount] * (1.0 - hard) + attack[amount] * hard);
                for index in level * VECTORS / 3..(level + 1) * VECTORS / 3 {
                    let (chd, strokes, spared) =
                        (regime.chd.0[index], regime.stroke.0[index], regime.spared.0[index]);
                    let both = chd * strokes;
                    healthy.0[index] = (chd - both) * alone
                        + both * with_stroke
                        + (strokes - both) * stroke[amount]
                        + (f64x2::ONE - chd - strokes + both - spared) * other_death[amount]
                        + spared * (quiet[amount] + healthy.0[index] * discount);
                }
            }
        }
    }

    /// Works back from the oldest age. It reports each band with the mean outlook of those who end a year in it, and
    /// with the outlook of those who have just entered it.
    pub fn work_back(
        chain: &Chain,
        regimes: &[Regime],
        worth: &impl Worth<N>,
        mut report: impl FnMut(usize, &Self, &Self),
    ) {
        let mut next = Self::alike(worth.at_exit());
        for (band, regime) in regimes.iter().enumerate().rev() {
            let mut mean = Self::none();
            next.anticipate(&regime.ageing);
            for &share in chain.age_shares[band].iter().rev() {
                next.anticipate(&regime.staying);
                mean.add_scaled(share, &next);
                next.step_back(worth, band, regime);
            }
            report(band, &mean, &next);
        }
    }

    /// The same means for people under two regimes, where each year a share of the first pass to the second.
    pub fn work_back_passing(
        chain: &Chain,
        regimes: &[[Regime; 2]],
        worth: &impl Worth<N>,
        passing: impl Fn(usize) -> f64,
        means: &mut [[Self; 2]],
    ) {
        let mut next = [(); 2].map(|()| Self::alike(worth.at_exit()));
        for (band, (regimes, means)) in regimes.iter().zip(means).enumerate().rev() {
            *means = [(); 2].map(|()| Self::none());
            next.iter_mut().zip(regimes).for_each(|(next, regime)| next.anticipate(&regime.ageing));
            for &share in chain.age_shares[band].iter().rev() {
                let ([first, second], mut blend) = (&mut next, Self::none());
                blend.add_scaled(1.0 - passing(band), first);
                blend.add_scaled(passing(band), second);
                *first = blend;
                for ((next, mean), regime) in next.iter_mut().zip(&mut *means).zip(regimes) {
                    next.anticipate(&regime.staying);
                    mean.add_scaled(share, next);
                    next.step_back(worth, band, regime);
                }
            }
        }
    }

    fn anticipate(&mut self, moves: &Moves) {
        self.healthy.iter_mut().for_each(|each| each.anticipate(moves));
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
