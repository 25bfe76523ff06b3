//! The people of one sex and stratum, year by year.
//!
//! The model has 486 combinations at each single age, but it is linear and its rates are those of the age
//! band. So the ages that start in a band share one grid, each with its own weight, and everyone who
//! arrives too late to leave the band again shares another. The results are exactly those of a grid
//! for each age, at a fifth of the work.

use std::array::from_fn;
use std::ops::{Deref, DerefMut};

use libm::{exp, log};

use super::combinations::{Combinations, MASSES};
use super::counts::{Count, Counts, add_scaled};
use super::first_events::FirstEvents;
use super::inputs::CellInputs;
use super::layout::{Chain, Layout};
use super::names::{STATES, State};
use super::regime::Regime;
use super::risk::Fitted;
use super::settings::Intake;

#[derive(Clone, Copy, PartialEq)]
pub enum Cohort {
    Everyone(Intake),
    /// Only those at the youngest age in the first year.
    Youngest,
}

/// People who leave the band together.
#[derive(Clone, Copy, Default)]
struct Members {
    /// Those without disease, as a multiple of their parcel's grid.
    weight: f64,
    prior: [f64; STATES],
    /// The last year that they spend in the band.
    last_year: usize,
}

/// People without disease: one grid, or one for each level of body mass.
#[derive(Clone, Default)]
struct Grids {
    all: [Combinations; MASSES],
    masses: usize,
}

impl Grids {
    fn set(&mut self, grids: &[Combinations]) {
        self.masses = grids.len();
        self.clone_from_slice(grids);
    }
}

impl Deref for Grids {
    type Target = [Combinations];

    fn deref(&self) -> &[Combinations] {
        &self.all[..self.masses]
    }
}

impl DerefMut for Grids {
    fn deref_mut(&mut self) -> &mut [Combinations] {
        &mut self.all[..self.masses]
    }
}

/// People whose risk factors have one distribution. The oldest members come last.
#[derive(Clone)]
struct Parcel {
    healthy: Grids,
    members: Vec<Members>,
}

/// What a band's people have come to in a year so far.
#[derive(Default)]
struct BandYear {
    first: FirstEvents,
    /// Those in each state at its start, and at its end.
    prior: [[f64; STATES]; 2],
    aged_out: f64,
}

impl BandYear {
    fn counts(&self, regime: &Regime) -> Counts {
        let (mut counts, ill) = (self.first.counts(&regime.pathways), self.prior[0].iter().sum());
        self.prior[0]
            .iter()
            .zip(&regime.pathways.prior)
            .for_each(|(people, each)| add_scaled(&mut counts.0, *people, &each.counts.0));
        counts[Count::People] += ill;
        (counts[Count::Prevalent], counts[Count::AgedOut]) = (ill, self.aged_out);
        counts
    }
}

impl Parcel {
    /// Migrants have the health of those whom they join or leave.
    fn multiply(&mut self, times: f64) {
        self.healthy.iter_mut().for_each(|people| people.scale(times));
        self.members
            .iter_mut()
            .for_each(|members| members.prior = members.prior.map(|people| people * times));
    }

    fn live_a_year(&mut self, regime: &Regime, tally: &mut BandYear) {
        let first = regime.live_a_year(&mut self.healthy);
        let (newly_ill, mut weight) = (first.survivors(&regime.pathways), 0.0);
        for members in &mut self.members {
            let mut survivors = [0.0; STATES];
            add_scaled(&mut survivors, members.weight, &newly_ill);
            members
                .prior
                .iter()
                .zip(&regime.pathways.prior)
                .for_each(|(people, each)| add_scaled(&mut survivors, *people, &each.survivors));
            add_scaled(&mut tally.prior[0], 1.0, &members.prior);
            add_scaled(&mut tally.prior[1], 1.0, &survivors);
            (members.prior, weight) = (survivors, weight + members.weight);
        }
        tally.first.add_scaled(weight, &first);
    }
}

/// A parcel without members is free for reuse.
#[derive(Clone)]
pub struct Band {
    width: usize,
    parcels: Vec<Parcel>,
    /// The person-years just lived in each state: the mean of those in it at the start and at the end.
    pub state_years: [f64; STATES],
}

impl Band {
    /// Those without disease, and those in each state.
    pub fn survivors(&self) -> (Combinations, [f64; STATES]) {
        let (mut healthy, mut prior) = (Combinations::default(), [0.0; STATES]);
        for parcel in self.parcels.iter().filter(|parcel| !parcel.members.is_empty()) {
            let weight = parcel.members.iter().map(|members| members.weight).sum();
            parcel.healthy.iter().for_each(|grid| healthy.add_scaled(weight, grid));
            parcel.members.iter().for_each(|members| add_scaled(&mut prior, 1.0, &members.prior));
        }
        (healthy, prior)
    }

    fn admit(&mut self, healthy: &[Combinations], arrivals: Members, year: usize, years: usize) {
        let last_year = if year + self.width > years { usize::MAX } else { year + self.width - 1 };
        let is_shared =
            |parcel: &Parcel| matches!(parcel.members[..], [members] if members.last_year == last_year);
        let index = self
            .parcels
            .iter()
            .position(is_shared)
            .or(self.parcels.iter().position(|parcel| parcel.members.is_empty()));
        let parcel =
            &mut self.parcels[index.expect("a band has a parcel for each of its ages, and one to spare")];
        if parcel.members.is_empty() {
            parcel.healthy.masses = healthy.len();
            parcel.healthy.fill(Combinations::default());
            parcel.members.push(Members { weight: 1.0, prior: [0.0; STATES], last_year });
        }
        parcel.healthy.iter_mut().zip(healthy).for_each(|(own, grid)| own.add_scaled(arrivals.weight, grid));
        add_scaled(&mut parcel.members[0].prior, 1.0, &arrivals.prior);
    }
}

pub struct Population {
    bands: Vec<Band>,
    cohort: Cohort,
    year: usize,
    years: usize,
    masses: usize,
    /// Scratch space for those who pass to the next band.
    leaving: Grids,
    /// One person at the youngest age, and how many of them there are in the first year.
    entrant: (Members, f64),
}

/// A derived clone would drop the capacity that keeps a draw from allocating.
impl Clone for Population {
    fn clone(&self) -> Self {
        Self::with_widths(self.bands.iter().map(|band| band.width))
    }
}

impl Population {
    pub fn new(layout: &Layout) -> Self {
        Self::with_widths(layout.bands.iter().map(|band| usize::from(band.last - band.first) + 1))
    }

    fn with_widths(widths: impl Iterator<Item = usize>) -> Self {
        let band = |width| Band {
            width,
            state_years: [0.0; STATES],
            parcels: (0..=width)
                .map(|_| Parcel { healthy: Grids::default(), members: Vec::with_capacity(width) })
                .collect(),
        };
        Self {
            bands: widths.map(band).collect(),
            cohort: Cohort::Youngest,
            year: 0,
            years: 0,
            masses: 1,
            leaving: Grids::default(),
            entrant: Default::default(),
        }
    }

    /// Puts people where they are at the start of the first year.
    pub fn settle(
        &mut self,
        chain: &Chain,
        cohort: Cohort,
        (years, masses): (usize, usize),
        cells: &[CellInputs],
        fitted: &[Fitted],
    ) {
        (self.cohort, self.year, self.years, self.masses) = (cohort, 0, years, masses);
        for (index, band) in self.bands.iter_mut().enumerate() {
            band.parcels.iter_mut().for_each(|parcel| parcel.members.clear());
            let (cell, founders) = (&cells[chain.cells[index]], &mut band.parcels[0]);
            founders.healthy.set(fitted[chain.cells[index]].joint.grids(masses));
            for (offset, (share, prevalence)) in
                chain.age_shares[index].iter().zip(prevalence_by_age(chain, index, cells)).enumerate()
            {
                let people = cell.rates.population * share;
                let one = Members {
                    weight: 1.0 - prevalence.iter().sum::<f64>(),
                    prior: prevalence,
                    last_year: band.width - 1 - offset,
                };
                if (index, offset) == (0, 0) {
                    self.entrant = (one, people);
                } else if cohort == Cohort::Youngest {
                    break;
                }
                founders.members.push(one.times(people));
            }
        }
    }

    /// Becomes a copy of another, without allocating.
    pub fn copy(&mut self, other: &Self) {
        (self.cohort, self.year, self.years, self.masses, self.entrant) =
            (other.cohort, other.year, other.years, other.masses, other.entrant);
        let parcels = self.bands.iter_mut().flat_map(|band| &mut band.parcels);
        for (own, other) in parcels.zip(other.bands.iter().flat_map(|band| &band.parcels)) {
            own.members.clone_from(&other.members);
            if !other.members.is_empty() {
                own.healthy.set(&other.healthy);
            }
        }
    }

    pub fn band(&self, band: usize) -> &Band {
        &self.bands[band]
    }

    /// The youngest cohort's members who start without coronary disease.
    pub fn free_of_chd(&self) -> f64 {
        let (one, people) = &self.entrant;
        people * (one.weight + one.prior[State::Stroke])
    }

    /// Runs one year, and reports each band with its counts. After the last year nobody moves on.
    pub fn advance(
        &mut self,
        chain: &Chain,
        regimes: &[Regime],
        fitted: &[Fitted],
        mut report: impl FnMut(usize, &mut Counts, &Band),
    ) {
        let (year, has_next) = (self.year, self.year + 1 < self.years);
        let migration = chain.migration.get(year).filter(|_| self.cohort == Cohort::Everyone(Intake::Open));
        // The oldest band first, so that nobody lives the same year twice.
        for (index, regime) in regimes.iter().enumerate().rev() {
            let (band, older) =
                self.bands[index..].split_first_mut().expect("there is a band for each regime");
            if band.parcels.iter().all(|parcel| parcel.members.is_empty()) {
                band.state_years = [0.0; STATES];
                report(index, &mut Counts::default(), band);
                continue;
            }
            let mut tally = BandYear::default();
            for parcel in band.parcels.iter_mut().filter(|parcel| !parcel.members.is_empty()) {
                parcel.live_a_year(regime, &mut tally);
                if has_next {
                    regime.staying.apply(&mut parcel.healthy);
                    migration.into_iter().for_each(|by_band| parcel.multiply(by_band[index]));
                }
                let is_leaving = |members: &mut Members| has_next && members.last_year == year;
                let Some(leavers) = parcel.members.pop_if(is_leaving) else {
                    continue;
                };
                match older.first_mut() {
                    None => {
                        let healthy: f64 = parcel.healthy.iter().map(Combinations::total).sum();
                        tally.aged_out += leavers.weight * healthy + leavers.prior.iter().sum::<f64>();
                    }
                    Some(next) => {
                        self.leaving.set(&parcel.healthy);
                        regime.ageing.apply(&mut self.leaving);
                        next.admit(&self.leaving, leavers, year + 1, self.years);
                    }
                }
            }
            band.state_years = from_fn(|state| (tally.prior[0][state] + tally.prior[1][state]) / 2.0);
            report(index, &mut tally.counts(regime), band);
        }
        if has_next && self.cohort == Cohort::Everyone(Intake::Open) {
            let (one, at_first) = self.entrant;
            self.bands[0].admit(
                fitted[chain.cells[0]].joint.grids(self.masses),
                one.times(chain.entrants[year].unwrap_or(at_first)),
                year + 1,
                self.years,
            );
        }
        self.year += 1;
    }

    /// The people without disease in a band, at each level of body mass.
    #[cfg(test)]
    pub fn healthy(&self, band: usize) -> [Combinations; MASSES] {
        let mut healthy: [Combinations; MASSES] = Default::default();
        for parcel in &self.bands[band].parcels {
            let weight = parcel.members.iter().map(|members| members.weight).sum();
            healthy.iter_mut().zip(parcel.healthy.iter()).for_each(|(all, own)| all.add_scaled(weight, own));
        }
        healthy
    }
}

impl Members {
    fn times(self, people: f64) -> Self {
        Self { weight: self.weight * people, prior: self.prior.map(|share| share * people), ..self }
    }
}

/// Assumed. In the United States prevalence rises by about 9% with each year of age from 35.
const LEAST_FIRST_SLOPE: f64 = 0.05;

/// Prevalence at each single age of a band. It follows the exponential trend between the bands on
/// either side, and keeps the band's total.
pub fn prevalence_by_age(
    chain: &Chain,
    band: usize,
    cells: &[CellInputs],
) -> impl Iterator<Item = [f64; STATES]> + use<> {
    let total = |band: usize| 1.0 - cells[chain.cells[band]].healthy_share();
    let (younger, older) = (band.saturating_sub(1), (band + 1).min(chain.cells.len() - 1));
    let span: f64 = chain.age_shares[younger..=older]
        .windows(2)
        .map(|pair| (pair[0].len() + pair[1].len()) as f64 / 2.0)
        .sum();
    let slope =
        Some(log(total(older) / total(younger)) / span).filter(|slope| slope.is_finite()).unwrap_or(0.0);
    // The youngest are the entrants. Were they as ill as the band's mean, its prevalence could only climb.
    let slope = if band == 0 && older > 0 { slope.max(LEAST_FIRST_SLOPE) } else { slope };
    let shares = &chain.age_shares[band];
    let mean: f64 = shares.iter().enumerate().map(|(offset, share)| share * exp(slope * offset as f64)).sum();
    let (prevalence, ceiling) = (cells[chain.cells[band]].rates.prevalence, total(band).recip());
    (0..shares.len())
        .map(move |offset| (exp(slope * offset as f64) / mean).min(ceiling))
        .map(move |scale| prevalence.map(|share| share * scale))
}
