//! A service as a flow of people. Each year some of the eligible are offered it, some of those start, some keep to
//! it, and some of those drop out. People on it age with it, so each year's births are followed by themselves.

use std::array::from_fn;

use super::covers::{Cover, Funnel, PartTerms};
use super::exposure::History;
use super::kernel::Kernel;
use super::layout::Chain;
use super::names::{RISKS, Risk};
use super::population::Cohort;
use super::settings::{Intake, MOST_YEARS};
use super::smoking::{excess_of_other_deaths, risk_left};
use super::stack::{eligible, lag};
use crate::models::{at_least, at_most};
use crate::policy::Part;

impl PartTerms {
    pub fn new(
        kernel: &Kernel,
        (part, size): (&Part, f64),
        values: &[f64],
        cell: usize,
        history: History,
    ) -> Self {
        if part.dose(values) == 0.0 || !part.effects.iter().any(|effect| effect.amount.has(cell)) {
            return Self::default();
        }
        let (inputs, untreated) = (&kernel.cells[cell], part.untreated.at(values, cell));
        let (healthy, incidence) = (inputs.healthy_share(), inputs.rates.incidence);
        let first_events = healthy * (incidence[Risk::Chd] + incidence[Risk::Stroke]);
        let eligible = eligible(part, values, cell, history);
        Self {
            pool: untreated * kernel.share_chosen(part, values, cell, history),
            untreated,
            eligible,
            within_reach: eligible * part.reach.at(values, cell),
            offers: part.offers(values, cell, size),
            take_up: part.take_up.at(values, cell),
            adherence: part.adherence.at(values, cell),
            dropout: part.dropout.at(values, cell),
            half_year_left: inputs.rates.half_lives.map(|half_life| risk_left(half_life, 0.5)),
            newly_ill: first_events / (1.0 - healthy + first_events).max(f64::MIN_POSITIVE),
            risk_shed: if part.helps_to_quit() { excess_of_other_deaths(inputs) } else { 0.0 },
        }
    }

    /// What multiplies the share who are on it, from one year to the next. Where the pool grows with age, its
    /// newcomers have none. Where it shrinks, those on it leave it as fast as the others.
    fn kept_for(&self, next: &Self) -> f64 {
        if next.pool > 0.0 { (1.0 - self.dropout) * at_most(self.pool / next.pool, 1.0) } else { 0.0 }
    }
}

/// Shares of the pool, among people of one age and history.
struct Stock {
    on: f64,
    /// Weighted by how much of its effect each has by now.
    acting: f64,
    lingering: [f64; RISKS],
    /// What the lag still holds back, by the years until it acts.
    due: [f64; MOST_YEARS + 1],
}

impl Stock {
    const EMPTY: Self = Self { on: 0.0, acting: 0.0, lingering: [0.0; RISKS], due: [0.0; MOST_YEARS + 1] };

    fn blend(&mut self, kept: f64, (other, taken): (&Self, f64), years_due: usize) {
        let blend = |own: &mut f64, other: &f64| *own = kept * *own + taken * other;
        blend(&mut self.on, &other.on);
        blend(&mut self.acting, &other.acting);
        self.lingering.iter_mut().zip(&other.lingering).for_each(|(own, other)| blend(own, other));
        self.due[..years_due].iter_mut().zip(&other.due).for_each(|(own, other)| blend(own, other));
    }

    /// Quitters outlive those who smoke on, so their share of the pool grows by the difference in a year's deaths.
    fn outliving(&self, terms: &PartTerms) -> f64 {
        if terms.risk_shed == 0.0 {
            return 1.0;
        }
        let faded = 1.0 - self.lingering[Risk::OtherDeath] / at_least(self.acting, f64::MIN_POSITIVE);
        let gain = terms.risk_shed * faded;
        (1.0 + gain) / (1.0 + gain * self.on)
    }

    /// Adds those who keep to it from this year. `ramp` is the share of its effect that comes in each of their years.
    fn admit(&mut self, joiners: f64, ramp: &[f64], half_year_left: [f64; RISKS]) {
        // Each year's share moves a year nearer, and the nearest falls due.
        let years = self.due[..ramp.len()].iter_mut().zip(ramp).rev();
        let now = years.fold(0.0, |later, (due, share)| std::mem::replace(due, later) + joiners * share);
        (self.on, self.acting) = (self.on + joiners, self.acting + now);
        self.lingering =
            from_fn(|risk| (self.lingering[risk] * half_year_left[risk] + now) * half_year_left[risk]);
    }
}

/// Those born in one year, as they are first seen.
struct Births {
    /// Counted from the base year.
    year: usize,
    band: usize,
    years_in_band: usize,
    people: f64,
}

#[derive(Clone, Copy)]
pub struct Flow<'a> {
    pub kernel: &'a Kernel,
    pub chain: &'a Chain,
    pub part: &'a Part,
    /// By band and history.
    pub terms: &'a [[PartTerms; 2]],
}

impl Flow<'_> {
    /// Fills in each counted year and band with the mean over its ages. `people` is scratch space of the same shape.
    pub fn follow(&self, values: &[f64], cohort: Cohort, covers: &mut [[Cover; 2]], people: &mut [f64]) {
        let lag = lag(self.part, values).min(MOST_YEARS as f64);
        let phase = |years: usize| (years as f64 / (lag + 1.0)).min(1.0);
        let mut ramp = [0.0; MOST_YEARS + 1];
        let ramp = &mut ramp[..=lag.ceil() as usize];
        ramp.iter_mut().enumerate().for_each(|(year, share)| *share = phase(year + 1) - phase(year));
        people.fill(0.0);
        for births in self.births(cohort, covers.len() / self.terms.len()) {
            self.follow_births(births, ramp, covers, people);
        }
        for (covers, people) in covers.iter_mut().zip(people).filter(|(_, people)| **people > 0.0) {
            covers.iter_mut().for_each(|cover| cover.scale(people.recip()));
        }
    }

    fn births(&self, cohort: Cohort, years: usize) -> impl Iterator<Item = Births> {
        let (Self { kernel, chain, .. }, lead) = (*self, self.kernel.layout.lead);
        let aged = move |band: usize, offset: usize| {
            kernel.cells[chain.cells[band]].rates.population * chain.age_shares[band][offset]
        };
        let (bands, entering) = match cohort {
            Cohort::Everyone(Intake::Open) => (chain.cells.len(), 1..lead + years),
            Cohort::Everyone(Intake::Closed) => (chain.cells.len(), 0..0),
            Cohort::Youngest => (0, lead..lead + 1),
        };
        let founders = (0..bands).flat_map(move |band| {
            let of_age =
                move |offset| Births { year: 0, band, years_in_band: offset, people: aged(band, offset) };
            (0..chain.age_shares[band].len()).map(of_age)
        });
        founders.chain(entering.map(move |year| {
            let given = year.checked_sub(1).filter(|_| bands > 0).and_then(|earlier| chain.entrants[earlier]);
            Births { year, band: 0, years_in_band: 0, people: given.unwrap_or(aged(0, 0)) }
        }))
    }

    fn follow_births(&self, mut births: Births, ramp: &[f64], covers: &mut [[Cover; 2]], people: &mut [f64]) {
        let (bands, lead, (first, last)) =
            (self.terms.len(), self.kernel.layout.lead, self.kernel.span(self.part));
        let mut stocks = [Stock::EMPTY, Stock::EMPTY];
        for year in births.year..lead + covers.len() / bands {
            let (band, terms) = (births.band, &self.terms[births.band]);
            if year >= lead {
                let at = (year - lead) * bands + band;
                for ((stock, terms), cover) in stocks.iter_mut().zip(terms).zip(&mut covers[at]) {
                    cover.add_scaled(
                        births.people,
                        &self.live_a_year(stock, terms, ramp, (first..=last).contains(&year)),
                    );
                }
                people[at] += births.people;
            }
            // Only the ages' weights within a band matter, so the commonest deaths will do.
            births.people *=
                1.0 - self.kernel.cells[self.chain.cells[band]].rates.incidence[Risk::OtherDeath];
            births.years_in_band += 1;
            if births.years_in_band == self.chain.age_shares[band].len() {
                (births.band, births.years_in_band) = (band + 1, 0);
            }
            let Some(next) = self.terms.get(births.band) else { return };
            if year >= first {
                age(&mut stocks, terms, next, ramp.len());
            }
        }
    }

    fn live_a_year(&self, stock: &mut Stock, terms: &PartTerms, ramp: &[f64], is_offered: bool) -> Cover {
        let offered =
            if is_offered { terms.offers * at_least(terms.within_reach - stock.on, 0.0) } else { 0.0 };
        let started = offered * terms.take_up;
        // A part that acts at once is offered to each person once, and not again to those who gave it up.
        let joiners = if self.part.is_service() { started * terms.adherence } else { offered };
        stock.admit(joiners, ramp, terms.half_year_left);
        let [eligible, offered, started, on] =
            [terms.eligible, offered, started, stock.on].map(|share| share * terms.pool);
        Cover {
            people: Funnel { eligible, offered, started, on },
            acting: stock.acting * terms.untreated,
            lingering: stock.lingering.map(|share| share * terms.untreated),
        }
    }
}

/// Those who fall ill stay on a part only if it is for the ill too.
fn age(stocks: &mut [Stock; 2], now: &[PartTerms; 2], next: &[PartTerms; 2], years_due: usize) {
    let [of_healthy, of_ill] =
        from_fn(|history| now[history].kept_for(&next[history]) * stocks[history].outliving(&now[history]));
    let [healthy, ill] = stocks;
    let newly_ill = next[History::Ill as usize].newly_ill;
    let carried = if now[History::Ill as usize].eligible > 0.0 { of_ill * newly_ill } else { 0.0 };
    ill.blend(of_ill * (1.0 - newly_ill), (healthy, carried), years_due);
    healthy.blend(of_healthy, (&Stock::EMPTY, 0.0), years_due);
}
