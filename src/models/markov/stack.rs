//! Everything that is done to a population, folded in turn into what each cell is exposed to.

use super::combinations::MASSES;
use super::exposure::{Exposed, Exposure, History};
use super::kernel::Kernel;
use super::names::Risk;
use super::pull::{Onset, Pull, Quitting};
use super::selection::Selected;
use crate::params::Lever;
use crate::policy::{Part, Policy, Timing};

/// Quitters who would drop out within so many years of the horizon are not credited beyond it. It is assumed.
const YEARS_TO_LAST: i32 = 10;

/// A change that no table describes, and that comes before any part.
pub trait Premise {
    fn set(&self, kernel: &Kernel, cell: usize, exposure: &mut Exposure);
    fn acts_on_smoking(&self) -> bool;

    fn tells_masses_apart(&self) -> bool {
        false
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    /// Counted from the base year.
    Year(usize),
    /// Every part at its full effect, and trends as far as they go.
    Full,
    /// What outlasts the horizon: those who have been made to quit.
    Afterwards,
}

#[derive(Clone, Copy)]
pub struct Stack<'a> {
    pub follows_trends: bool,
    premise: Option<&'a dyn Premise>,
    policies: &'a [Policy],
    /// For each policy, what multiplies a service's offers. 0 leaves it out.
    sizes: &'a [f64],
}

/// For people without disease and with it: the share of the chosen on whom a part acts, and how far it has come.
type Hold = [(f64, Onset); 2];

impl<'a> Stack<'a> {
    pub const BASELINE: Self = Self { follows_trends: true, premise: None, policies: &[], sizes: &[] };
    /// At the first year's rates and levels.
    pub const STILL: Self = Self { follows_trends: false, ..Self::BASELINE };

    pub fn of(policies: &'a [Policy], sizes: &'a [f64]) -> Self {
        Self { policies, sizes, ..Self::BASELINE }
    }

    pub fn alone(policy: &'a Policy) -> Self {
        Self::of(std::slice::from_ref(policy), &[1.0])
    }

    pub fn given(self, premise: &'a dyn Premise) -> Self {
        Self { premise: Some(premise), ..self }
    }

    pub fn without_trends(self) -> Self {
        Self { follows_trends: false, ..self }
    }

    pub fn left_alone(self) -> Self {
        Self { follows_trends: self.follows_trends, ..Self::BASELINE }
    }

    /// The parts of its policies, in the order in which they act, each with its policy's size.
    pub fn sized_parts(self) -> impl Iterator<Item = (&'a Part, f64)> {
        let members = self.policies.iter().zip(self.sizes).filter(|(_, size)| **size > 0.0);
        members.flat_map(|(policy, size)| policy.parts.iter().map(move |part| (part, *size)))
    }

    pub fn parts(self) -> impl Iterator<Item = &'a Part> {
        self.sized_parts().map(|(part, _)| part)
    }

    fn trends(self, kernel: &'a Kernel) -> Option<&'a Part> {
        kernel.risk_trends.as_deref().filter(|_| self.follows_trends)
    }

    /// `None` before anything begins. Two years at one stage have the same risk factors.
    pub fn stage(self, kernel: &'a Kernel, values: &[f64], year: usize) -> Option<usize> {
        let of_part = |part: &Part| match kernel.span(part) {
            (first, _) if year < first => None,
            _ if part.is_service() => Some(year),
            (_, last) if year > last => Some(last + 1),
            (first, _) => Some(year.min(first.saturating_add(lag(part, values).ceil() as usize))),
        };
        let parts = self.trends(kernel).into_iter().chain(self.parts());
        parts.filter_map(of_part).chain(self.premise.map(|_| 0)).max()
    }

    /// Whether it may make people quit, whose risks then go on falling within a stage.
    pub fn acts_on_smoking(self) -> bool {
        self.premise.is_some_and(Premise::acts_on_smoking)
            || self.parts().any(|part| part.acts_on(Lever::Smoking))
    }

    pub fn has_lasting_quitters(self, kernel: &Kernel) -> bool {
        kernel.quitters_last && self.parts().any(|part| part.acts_on(Lever::Smoking))
    }

    /// How many grids it needs people to be followed as: one, or one for each level of body mass.
    pub fn masses(self) -> usize {
        let are_apart = self.premise.is_some_and(Premise::tells_masses_apart)
            || self.parts().any(|part| part.tells_masses_apart);
        if are_apart { MASSES } else { 1 }
    }

    /// At any moment but [`Moment::Full`], the kernel must hold this stack's coverage.
    pub fn exposed(self, kernel: &'a Kernel, values: &[f64], cell: usize, moment: Moment) -> Exposed {
        let mut exposed = Exposed::alike(Exposure::default());
        self.expose(kernel, values, cell, moment, &mut exposed);
        exposed
    }

    pub fn expose(
        self,
        kernel: &'a Kernel,
        values: &[f64],
        cell: usize,
        moment: Moment,
        exposed: &mut Exposed,
    ) {
        exposed.reset(&kernel.fitted[cell].exposure, self.masses());
        if let Some((premise, exposure)) = self.premise.zip(exposed.own(History::Healthy)) {
            let smokers = exposure.smokers();
            premise.set(kernel, cell, exposure);
            if let Moment::Year(year) = moment {
                let quitting = Quitting::InSteps { elapsed: year - kernel.layout.lead, lag: 0.0 };
                exposure.linger(&kernel.cells[cell], smokers, quitting);
            }
        }
        let trends = self.trends(kernel).map(|part| (part, kernel.even_hold(part, values, cell, moment)));
        let parts = self.parts().enumerate().map(|part| (part.1, kernel.hold(part, values, cell, moment)));
        for (part, hold) in trends.into_iter().chain(parts) {
            if let Some(hold) = hold.filter(|hold| hold.iter().any(|(cover, _)| *cover > 0.0)) {
                kernel.apply(part, values, cell, hold, exposed);
            }
        }
    }
}

pub fn lag(part: &Part, values: &[f64]) -> f64 {
    match &part.timing {
        Timing::Phased { lag, .. } => lag.at(values, 0).max(0.0),
        Timing::Yearly => f64::INFINITY,
    }
}

impl Kernel {
    /// A part's first and last year, counted from the base year.
    pub(super) fn span(&self, part: &Part) -> (usize, usize) {
        let (counted, lead) =
            (|year: i32| (year - self.layout.base_year()).max(0) as usize, self.layout.lead);
        match part.timing {
            Timing::Phased { from, to, .. } => {
                (from.map_or(lead, counted).max(lead), to.map_or(usize::MAX, counted))
            }
            Timing::Yearly => (1, usize::MAX),
        }
    }

    /// `None` while the part does not run.
    pub(super) fn onset(&self, part: &Part, values: &[f64], moment: Moment) -> Option<Onset> {
        let ((first, last), lag) = (self.span(part), lag(part, values));
        let horizon = self.layout.lead + self.layout.years - 1;
        let (phase, quitting) = match (&part.timing, moment) {
            (_, Moment::Afterwards) => return None,
            (_, Moment::Year(year)) if year < first || year > last => return None,
            (Timing::Yearly, Moment::Year(year)) => (year.min(horizon) as f64, None),
            (Timing::Yearly, Moment::Full) => (horizon as f64, None),
            (_, Moment::Year(year)) => {
                let elapsed = year - first;
                (((elapsed as f64 + 1.0) / (lag + 1.0)).min(1.0), Some(Quitting::InSteps { elapsed, lag }))
            }
            (_, Moment::Full) => (1.0, None),
        };
        Some(Onset { phase, quitting })
    }

    /// Of a part by itself, which covers the same share in every year.
    fn even_hold(&self, part: &Part, values: &[f64], cell: usize, moment: Moment) -> Option<Hold> {
        let onset = self.onset(part, values, moment)?;
        Some(History::BOTH.map(|history| (cover(part, values, cell, history), onset)))
    }

    /// Of a part, by its place in the stack in hand.
    fn hold(
        &self,
        (index, part): (usize, &Part),
        values: &[f64],
        cell: usize,
        moment: Moment,
    ) -> Option<Hold> {
        let horizon = self.layout.lead + self.layout.years - 1;
        let (year, staying) = match moment {
            Moment::Full => return self.even_hold(part, values, cell, moment),
            Moment::Year(year) => (year - self.layout.lead, 1.0),
            Moment::Afterwards if part.helps_to_quit() => {
                (self.layout.years - 1, libm::pow(1.0 - part.dropout.at(values, cell), YEARS_TO_LAST.into()))
            }
            Moment::Afterwards
                if self.quitters_last && part.acts_on(Lever::Smoking) && self.span(part).1 > horizon =>
            {
                return self.hold((index, part), values, cell, Moment::Year(horizon));
            }
            Moment::Afterwards => return None,
        };
        let at_once = if part.is_service() { None } else { Some(self.onset(part, values, moment)?) };
        Some(self.coverage.at(index, year, cell).map(|cover| {
            let of_service = Onset { phase: 1.0, quitting: Some(Quitting::Left(cover.risk_left())) };
            (staying * cover.acting, at_once.unwrap_or(of_service))
        }))
    }

    fn selection(&self, part: &Part, values: &[f64], cell: usize, history: History) -> Option<Selected<'_>> {
        let ten_years = || self.ten_years_of_risk(cell);
        Selected::of(part, values, (cell, &self.cells[cell], &self.fitted[cell]), history, ten_years)
    }

    /// The first events of the ten years after the middle of a cell's ages, in years at its own rate.
    fn ten_years_of_risk(&self, cell: usize) -> f64 {
        let (chain, band) = self.layout.place(cell);
        let rate = |cell: usize| {
            self.cells[cell].rates.incidence[Risk::Chd] + self.cells[cell].rates.incidence[Risk::Stroke]
        };
        let (mut left, mut years) = (10.0_f64, 0.0);
        for (later, &older) in chain.cells.iter().enumerate().skip(band) {
            let width = chain.age_shares[later].len() as f64 / if later == band { 2.0 } else { 1.0 };
            let spent = if later + 1 == chain.cells.len() { left } else { width.min(left) };
            (left, years) =
                (left - spent, years + spent * crate::models::adjustment(rate(older), rate(cell)));
        }
        years
    }

    /// The share of a cell's people with some history who are at a part's levels and risk.
    pub(super) fn share_chosen(&self, part: &Part, values: &[f64], cell: usize, history: History) -> f64 {
        self.selection(part, values, cell, history).map_or(1.0, |selection| selection.share())
    }

    fn apply(&self, part: &Part, values: &[f64], cell: usize, hold: Hold, exposed: &mut Exposed) {
        let is_selective = !part.levels_from.is_empty() || part.risk_from.at(values, cell) > 0.0;
        if hold[0].0 != hold[1].0 || is_selective || part.is_service() {
            exposed.part_ways();
        }
        let targeting = part.targeting.at(values, cell);
        for (history, (cover, onset)) in History::BOTH.into_iter().zip(hold).filter(|(_, hold)| hold.0 > 0.0)
        {
            let selection = self.selection(part, values, cell, history);
            for effects in part.effects.chunk_by(|a, b| a.lever == b.lever) {
                let pull = Pull::new(effects, values, cell, part.strength(values), onset);
                let Some(exposure) = exposed.own(history) else { return };
                let Some(selection) = &selection else {
                    let cover =
                        pull.cover_by_level(cover, targeting, |factor| exposure.profile.shares[factor]);
                    pull.apply(exposure, &self.cells[cell], cover);
                    continue;
                };
                selection.apply(&pull, (exposed, history), cover, targeting);
            }
        }
    }
}

pub fn eligible(part: &Part, values: &[f64], cell: usize, history: History) -> f64 {
    match history {
        History::Healthy => part.without_disease.at(values, cell),
        History::Ill => part.with_disease.at(values, cell),
    }
}

/// Of those who are chosen.
pub fn cover(part: &Part, values: &[f64], cell: usize, history: History) -> f64 {
    part.cover(values, cell) * eligible(part, values, cell, history)
}
