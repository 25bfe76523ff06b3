//! What is still to come for those whom the projection stops following, at the baseline's rates.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::bridge::{FIRST_KINDS, Outcome};
use super::combinations::{Combinations, VECTORS};
use super::counts::{Count, Counts, add_scaled};
use super::inputs::CellInputs;
use super::layout::Chain;
use super::moves::Moves;
use super::names::STATES;
use super::regime::{Chances, Regime};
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
    /// How many of the amounts, from the first, can be anything but 0.
    fn in_use(&self) -> usize {
        N
    }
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

/// What one person's year in a band is worth on each pathway, apart from all that follows it.
struct YearWorth<const N: usize> {
    /// These three are without diabetes and with it.
    quiet: [f64x2; N],
    other_death: [f64x2; N],
    first: [[f64x2; N]; FIRST_KINDS],
    prior: [[f64; N]; STATES],
    discounts: [f64; N],
}

impl<const N: usize> YearWorth<N> {
    fn new(worth: &impl Worth<N>, band: usize, regime: &Regime) -> Self {
        let of_one = |state: Option<usize>, Outcome { mut counts, survivors }: Outcome| {
            counts[Count::People] = 1.0;
            worth.of_year(
                band,
                &counts,
                &from_fn(|own| (survivors[own] + f64::from(state == Some(own))) / 2.0),
            )
        };
        let of_healthy = |mut year: Outcome| {
            let without = of_one(None, year);
            year.counts[Count::Diabetic] = 1.0;
            let with = of_one(None, year);
            from_fn(|amount| f64x2::from_array([without[amount], with[amount]]))
        };
        let mut other_death = Outcome::default();
        other_death.counts[Count::AllDeaths] = 1.0;
        Self {
            quiet: of_healthy(Outcome::default()),
            other_death: of_healthy(other_death),
            first: regime.pathways.first.map(of_healthy),
            prior: from_fn(|state| of_one(Some(state), regime.pathways.prior[state])),
            discounts: worth.discounts(),
        }
    }
}

/// All that is to come for one person without disease in each combination of risk factors, and for one in each state.
/// Those whom a policy saves are at more than the usual risk, so the mean for the healthy would overrate them.
#[derive(Clone)]
pub struct Outlook<const N: usize> {
    healthy: [Combinations; N],
    prior: [[f64; N]; STATES],
    /// The other amounts are 0.
    in_use: usize,
}

impl<const N: usize> Outlook<N> {
    pub fn none() -> Self {
        Self { healthy: from_fn(|_| Combinations::default()), prior: [[0.0; N]; STATES], in_use: N }
    }

    fn at_exit(worth: &impl Worth<N>) -> Self {
        let amounts = worth.at_exit();
        Self {
            healthy: amounts.map(|amount| Combinations([f64x2::splat(amount); VECTORS])),
            prior: [amounts; STATES],
            in_use: worth.in_use(),
        }
    }

    pub fn of(&self, healthy: &Combinations, prior: &[f64; STATES]) -> [f64; N] {
        let mut total = self.of_prior(prior);
        add_scaled(&mut total, 1.0, &self.of_healthy(healthy));
        total
    }

    pub fn of_healthy(&self, healthy: &Combinations) -> [f64; N] {
        from_fn(|amount| if amount < self.in_use { self.healthy[amount].dot(healthy) } else { 0.0 })
    }

    pub fn of_prior(&self, prior: &[f64; STATES]) -> [f64; N] {
        let mut total = [0.0; N];
        prior.iter().zip(&self.prior).for_each(|(people, each)| add_scaled(&mut total, *people, each));
        total
    }

    /// Becomes `kept` of itself and `taken` of another.
    fn blend(&mut self, kept: f64, (other, taken): (&Self, f64)) {
        self.in_use = other.in_use;
        for (own, other) in self.healthy.iter_mut().zip(&other.healthy).take(self.in_use) {
            own.0.iter_mut().zip(&other.0).for_each(|(own, other)| *own = *own * kept + *other * taken);
        }
        let (own, other) = (self.prior.as_flattened_mut(), other.prior.as_flattened());
        own.iter_mut().zip(other).for_each(|(own, other)| *own = *own * kept + other * taken);
    }

    fn anticipate(&mut self, moves: &Moves) {
        self.healthy[..self.in_use].iter_mut().for_each(|each| moves.anticipate(each));
    }

    /// From the outlook at the end of a year in a band to that at its start.
    fn step_back(&mut self, year: &YearWorth<N>, regime: &Regime) {
        let later = |outcome: &Outcome| self.of_prior(&outcome.survivors);
        let (of_first, of_prior) =
            (regime.pathways.first.each_ref().map(later), regime.pathways.prior.each_ref().map(later));
        let Chances { chd, stroke, spared, .. } = regime.chances(0);
        for (amount, healthy) in self.healthy[..self.in_use].iter_mut().enumerate() {
            let (discount, dead) = (year.discounts[amount], year.other_death[amount]);
            (0..STATES).for_each(|state| {
                self.prior[state][amount] = year.prior[state][amount] + discount * of_prior[state][amount]
            });
            // Each fate is valued by what it adds to a death from another cause.
            let kinds: [f64x2; FIRST_KINDS] =
                from_fn(|kind| year.first[kind][amount] + discount * of_first[kind][amount] - dead);
            let (quiet, stroke_alone) = (year.quiet[amount] - dead, kinds[4]);
            for (level, hard) in regime.hard_shares.into_iter().enumerate() {
                let alone = kinds[0] * (1.0 - hard) + kinds[1] * hard;
                let overlap = kinds[2] * (1.0 - hard) + kinds[3] * hard - alone - stroke_alone;
                for index in level * VECTORS / 3..(level + 1) * VECTORS / 3 {
                    let ill =
                        chd.0[index] * (alone + stroke.0[index] * overlap) + stroke.0[index] * stroke_alone;
                    healthy.0[index] = dead + ill + spared.0[index] * (quiet + healthy.0[index] * discount);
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
        let mut next = Self::at_exit(worth);
        for (band, regime) in regimes.iter().enumerate().rev() {
            let (mut mean, year) = (Self::none(), YearWorth::new(worth, band, regime));
            next.anticipate(&regime.ageing);
            for &share in chain.age_shares[band].iter().rev() {
                next.anticipate(&regime.staying);
                mean.blend(1.0, (&next, share));
                next.step_back(&year, regime);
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
        let mut next = [(); 2].map(|()| Self::at_exit(worth));
        for (band, (regimes, means)) in regimes.iter().zip(means).enumerate().rev() {
            let (years, passing) =
                (regimes.each_ref().map(|regime| YearWorth::new(worth, band, regime)), passing(band));
            means.fill_with(Self::none);
            next.iter_mut().zip(regimes).for_each(|(next, regime)| next.anticipate(&regime.ageing));
            for &share in chain.age_shares[band].iter().rev() {
                let [first, second] = &mut next;
                first.blend(1.0 - passing, (second, passing));
                for (((next, mean), regime), year) in
                    next.iter_mut().zip(&mut *means).zip(regimes).zip(&years)
                {
                    next.anticipate(&regime.staying);
                    mean.blend(1.0, (next, share));
                    next.step_back(year, regime);
                }
            }
        }
    }
}

/// The yearly risk of death from any cause in a cell as it starts.
pub fn risk_of_death(cell: &CellInputs, regime: &Regime, fitted: &Fitted) -> f64 {
    let healthy = regime.year_of(fitted)[Count::AllDeaths];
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
