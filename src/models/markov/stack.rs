//! Everything that is done to a population, folded in turn into what each cell is exposed to.

use super::exposure::{Exposed, Exposure, History};
use super::kernel::Kernel;
use super::pull::{Onset, Pull};
use super::selection::Selected;
use crate::params::Lever;
use crate::policy::{Part, Policy, Timing};

/// Some policies, as one bit for each.
pub type Mix = u64;

/// A change that no table describes, and that comes before any part.
pub trait Premise {
    fn set(&self, kernel: &Kernel, cell: usize, exposure: &mut Exposure);
    fn acts_on_smoking(&self) -> bool;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Moment {
    /// Counted from the first year of the projection.
    Year(usize),
    /// Every part at its full effect, and trends as far as they go.
    Full,
}

#[derive(Clone, Copy)]
pub struct Stack<'a> {
    pub follows_trends: bool,
    premise: Option<&'a dyn Premise>,
    policies: &'a [Policy],
    mix: Mix,
}

impl<'a> Stack<'a> {
    pub const BASELINE: Self = Self { follows_trends: true, premise: None, policies: &[], mix: 0 };
    /// At the first year's rates and levels.
    pub const STILL: Self = Self { follows_trends: false, ..Self::BASELINE };

    pub fn of(policies: &'a [Policy], mix: Mix) -> Self {
        Self { policies, mix, ..Self::BASELINE }
    }

    pub fn alone(policy: &'a Policy) -> Self {
        Self::of(std::slice::from_ref(policy), 1)
    }

    pub fn given(self, premise: &'a dyn Premise) -> Self {
        Self { premise: Some(premise), ..self }
    }

    pub fn without_trends(self) -> Self {
        Self { follows_trends: false, ..self }
    }

    /// The parts of its policies, in the order in which they act.
    pub fn parts(self) -> impl Iterator<Item = &'a Part> {
        let members = (0..Mix::BITS).zip(self.policies).filter(move |(bit, _)| self.mix >> bit & 1 == 1);
        members.flat_map(|(_, policy)| &policy.parts)
    }

    fn with_trends(self, kernel: &'a Kernel) -> impl Iterator<Item = &'a Part> {
        kernel.risk_trends.as_deref().filter(|_| self.follows_trends).into_iter().chain(self.parts())
    }

    /// `None` before anything begins. Two years at one stage have the same risk factors.
    pub fn stage(self, kernel: &'a Kernel, values: &[f64], year: usize) -> Option<usize> {
        let of_part = |part: &Part| match kernel.span(part) {
            (first, _) if year < first => None,
            (_, last) if year > last => Some(last + 1),
            (first, _) => Some(year.min(first.saturating_add(lag(part, values).ceil() as usize))),
        };
        self.with_trends(kernel).filter_map(of_part).chain(self.premise.map(|_| 0)).max()
    }

    /// Whether it may make people quit, whose risks then go on falling within a stage.
    pub fn acts_on_smoking(self) -> bool {
        self.premise.is_some_and(Premise::acts_on_smoking)
            || self.parts().any(|part| part.acts_on(Lever::Smoking))
    }

    pub fn exposed(self, kernel: &'a Kernel, values: &[f64], cell: usize, moment: Moment) -> Exposed {
        let mut exposure = kernel.fitted[cell].exposure;
        if let Some(premise) = self.premise {
            let smokers = exposure.smokers();
            premise.set(kernel, cell, &mut exposure);
            if let Moment::Year(year) = moment {
                exposure.linger(&kernel.cells[cell], smokers, year, 0.0);
            }
        }
        let mut exposed = Exposed::alike(exposure);
        for part in self.with_trends(kernel).filter(|part| part.is_reached[cell]) {
            if let Some(onset) = kernel.onset(part, values, moment) {
                kernel.apply(part, values, cell, onset, &mut exposed);
            }
        }
        exposed
    }
}

fn lag(part: &Part, values: &[f64]) -> f64 {
    match &part.timing {
        Timing::Phased { lag, .. } => lag.at(values, 0).max(0.0),
        Timing::Yearly => f64::INFINITY,
    }
}

impl Kernel {
    /// A part's first and last year, counted from the projection's first.
    pub(super) fn span(&self, part: &Part) -> (usize, usize) {
        let counted = |year: i32| (year - self.layout.first_year).max(0) as usize;
        match part.timing {
            Timing::Phased { from, to, .. } => (from.map_or(0, counted), to.map_or(usize::MAX, counted)),
            Timing::Yearly => (1, usize::MAX),
        }
    }

    /// `None` while the part does not run.
    pub(super) fn onset(&self, part: &Part, values: &[f64], moment: Moment) -> Option<Onset> {
        let ((first, last), lag) = (self.span(part), lag(part, values));
        let horizon = self.layout.years - 1;
        let (phase, quitting) = match (&part.timing, moment) {
            (_, Moment::Year(year)) if year < first || year > last => return None,
            (Timing::Yearly, Moment::Year(year)) => (year.min(horizon) as f64, None),
            (Timing::Yearly, Moment::Full) => (horizon as f64, None),
            (_, Moment::Year(year)) => {
                ((((year - first) as f64 + 1.0) / (lag + 1.0)).min(1.0), Some((year - first, lag)))
            }
            (_, Moment::Full) => (1.0, None),
        };
        Some(Onset { phase, quitting })
    }

    fn selection(&self, part: &Part, values: &[f64], cell: usize, history: History) -> Option<Selected<'_>> {
        Selected::of(part, values, (cell, &self.cells[cell], &self.fitted[cell]), history)
    }

    /// The share of a cell's people with some history who are on a part.
    pub(super) fn share_on(&self, part: &Part, values: &[f64], cell: usize, history: History) -> f64 {
        let chosen = self.selection(part, values, cell, history).map_or(1.0, |selection| selection.share());
        cover(part, values, cell, history) * chosen
    }

    fn apply(&self, part: &Part, values: &[f64], cell: usize, onset: Onset, exposed: &mut Exposed) {
        let covers = History::BOTH.map(|history| cover(part, values, cell, history));
        if covers[0] != covers[1] || !part.levels_from.is_empty() || part.risk_from.at(values, cell) > 0.0 {
            exposed.part_ways();
        }
        let targeting = part.targeting.at(values, cell);
        for (history, cover) in History::BOTH.into_iter().zip(covers).filter(|(_, cover)| *cover > 0.0) {
            let selection = self.selection(part, values, cell, history);
            for effects in part.effects.chunk_by(|a, b| a.lever == b.lever) {
                let pull = Pull::new(effects, values, cell, part.dose(values), onset);
                let Some(exposure) = exposed.own(history) else { return };
                let Some(selection) = &selection else {
                    let cover =
                        pull.cover_by_level(cover, targeting, |factor| exposure.profile.shares[factor]);
                    pull.apply(exposure, &self.cells[cell], cover);
                    continue;
                };
                let tilt = selection.apply(&pull, exposure, cover, targeting);
                match history {
                    History::Healthy => exposed.tilt_by(tilt),
                    History::Ill => selection.average_into(&tilt, exposure),
                }
            }
        }
    }
}

fn cover(part: &Part, values: &[f64], cell: usize, history: History) -> f64 {
    let eligible = match history {
        History::Healthy => &part.without_disease,
        History::Ill => &part.with_disease,
    };
    part.cover(values, cell) * eligible.at(values, cell)
}
