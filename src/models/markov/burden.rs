//! What a stack's parts cost, in money and in quality of life. Only a part's own people are charged for it.

use super::counts::{Count, Counts};
use super::covers::Funnel;
use super::kernel::Kernel;
use super::population::Band;
use super::stack::Stack;
use crate::models::at_least;
use crate::policy::Part;

/// A cell's people in one year, without disease and with it.
#[derive(Clone, Copy, Default)]
pub struct Headcount {
    /// At its start, when offers are made.
    present: [f64; 2],
    years_lived: [f64; 2],
}

impl Headcount {
    pub fn new(counts: &Counts, people: &Band) -> Self {
        let (ill, lived_ill): (_, f64) = (counts[Count::Prevalent], people.state_years.iter().sum());
        Self {
            present: [counts[Count::People] - ill, ill],
            years_lived: [counts.person_years() - lived_ill, lived_ill],
        }
    }

    /// From the shares of those without disease, and with it.
    fn among(&self, [healthy, ill]: [Funnel; 2]) -> Funnel {
        let count = |[of_healthy, of_ill]: [f64; 2], step: fn(Funnel) -> f64| {
            of_healthy * step(healthy) + of_ill * step(ill)
        };
        Funnel {
            eligible: count(self.present, |people| people.eligible),
            offered: count(self.present, |people| people.offered),
            started: count(self.present, |people| people.started),
            on: count(self.years_lived, |people| people.on),
        }
    }
}

/// Of one cell in one year.
#[derive(Clone, Copy, Default)]
pub struct Burden {
    /// Each is counted once, however many parts they have.
    pub people: Funnel,
    pub fixed: f64,
    pub for_offers: f64,
    pub for_starters: f64,
    pub for_those_on: f64,
    /// What industry pays of all four.
    pub industry: f64,
    pub qalys: f64,
}

impl Burden {
    pub fn for_people(&self) -> f64 {
        self.for_offers + self.for_starters + self.for_those_on
    }

    pub fn cost(&self) -> f64 {
        self.fixed + self.for_people()
    }
}

impl Kernel {
    /// The kernel must hold the stack's coverage. The year is counted from the one in which policies start.
    pub(super) fn burden(
        &self,
        values: &[f64],
        stack: Stack,
        cell: usize,
        year: usize,
        headcount: &Headcount,
    ) -> Burden {
        let (mut burden, mut people) = (Burden::default(), [Funnel::default(); 2]);
        for (index, part) in stack.parts().enumerate() {
            let shares = self.coverage.at(index, year, cell).map(|cover| cover.people);
            let Funnel { offered, started, on, .. } = headcount.among(shares);
            let [to_offer, to_start, to_keep] = [&part.offer_cost, &part.starter_cost, &part.person_cost]
                .map(|cost| at_least(cost.at(values, cell), 0.0));
            let before = burden.cost();
            people = [0, 1].map(|history| people[history].joined(shares[history]));
            burden.fixed += self.fixed_cost((index, part), values, cell, self.layout.lead + year);
            burden.for_offers += to_offer * offered;
            burden.for_starters += to_start * started;
            burden.for_those_on += to_keep * part.strength(values) * on;
            burden.industry += part.industry_share.at(values, cell) * (burden.cost() - before);
            burden.qalys += part.utility_loss.at(values, cell) * on;
        }
        Burden { people: headcount.among(people), ..burden }
    }

    /// A cell's part of what is paid however many people there are. It goes by the cells that the part reaches.
    fn fixed_cost(&self, (index, part): (usize, &Part), values: &[f64], cell: usize, year: usize) -> f64 {
        let (first, last) = self.span(part);
        let [to_start, yearly] =
            [&part.start_cost, &part.yearly_cost].map(|cost| at_least(cost.at(values, cell), 0.0));
        let cost = if year == first { to_start + yearly } else { yearly };
        if cost == 0.0 || part.dose(values) == 0.0 || !(first..=last).contains(&year) {
            return 0.0;
        }
        match self.coverage.reached[index] {
            0.0 => cost * self.layout.shares[cell],
            all => cost * self.layout.shares[cell] * f64::from(part.is_reached[cell]) / all,
        }
    }
}
