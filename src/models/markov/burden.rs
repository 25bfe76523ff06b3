//! What a part costs, in money and in quality of life. Only its own people are charged for it.

use super::exposure::History;
use super::kernel::Kernel;
use crate::policy::Part;

#[derive(Clone, Copy, Default)]
pub struct Burden {
    pub cost: f64,
    pub qalys: f64,
}

/// A part's terms in one cell, for one draw.
#[derive(Clone, Copy, Default)]
pub struct Tariff {
    first_year: usize,
    last_year: usize,
    /// The cell's part of the fixed costs.
    to_start: f64,
    yearly: f64,
    /// The shares who are on it.
    of_healthy: f64,
    of_ill: f64,
    each: Burden,
}

impl Tariff {
    pub fn new(kernel: &Kernel, part: &Part, values: &[f64], cell: usize) -> Self {
        let (dose, (first_year, last_year)) = (part.dose(values), kernel.span(part));
        let weight = |cell: usize| kernel.layout.shares[cell] * f64::from(part.is_reached[cell]);
        let share = match (0..part.is_reached.len()).map(weight).sum() {
            _ if dose == 0.0 => 0.0,
            0.0 => kernel.layout.shares[cell],
            all => weight(cell) / all,
        };
        let [to_start, yearly, each] = [&part.start_cost, &part.yearly_cost, &part.person_cost]
            .map(|cost| cost.at(values, cell).max(0.0));
        let [of_healthy, of_ill] = History::BOTH.map(|history| kernel.share_on(part, values, cell, history));
        let each = Burden { cost: each * dose, qalys: part.utility_loss.at(values, cell) };
        Self {
            first_year,
            last_year,
            to_start: share * to_start,
            yearly: share * yearly,
            of_healthy,
            of_ill,
            each,
        }
    }

    /// Adds a year in which so many years are lived, of which some are with disease.
    pub fn charge(&self, burden: &mut Burden, year: usize, lived: f64, lived_ill: f64) {
        if (self.first_year..=self.last_year).contains(&year) {
            let people = self.of_healthy * (lived - lived_ill) + self.of_ill * lived_ill;
            let to_start = if year == self.first_year { self.to_start } else { 0.0 };
            burden.cost += to_start + self.yearly + self.each.cost * people;
            burden.qalys += self.each.qalys * people;
        }
    }
}
