//! The deaths that treatments act on.

use crate::models::care::{Care, Group, Treatment};

/// The deaths in a group's pool, or among the patients of a treatment outside it.
#[derive(Clone, Copy)]
pub struct Stake {
    /// From any cause, as the additive and standard methods take them.
    pub any_cause: f64,
    /// For the impact fraction.
    pub coronary: f64,
}

/// What keeps one cell's groups within the coronary deaths that occurred in it.
#[derive(Clone, Copy, PartialEq)]
pub struct Limit {
    has_deaths: bool,
    /// Scales deaths that come from a case fatality, so that the groups hold no more than the cell.
    pub modelled: f64,
    /// Scales all deaths, so that full uptake of everything would save no more people than die.
    pub overall: f64,
}

impl Limit {
    const NONE: Self = Self { has_deaths: false, modelled: 1.0, overall: 1.0 };

    pub fn of_cell(care: &Care, values: &[f64], cell: usize, net: &[f64], deaths: Option<f64>) -> Self {
        let Some(deaths) = deaths else { return Self::NONE };
        let within = |total: f64| if total > deaths { deaths / total } else { 1.0 };
        let mut limit = Self { has_deaths: true, ..Self::NONE };
        limit.modelled = within(limit.totals(care, values, cell, net).0);
        limit.overall = within(limit.totals(care, values, cell, net).1);
        limit
    }

    /// The coronary deaths of all the groups, and the most of them that treatment could prevent.
    fn totals(self, care: &Care, values: &[f64], cell: usize, net: &[f64]) -> (f64, f64) {
        let (mut held, mut preventable) = (0.0, 0.0);
        for (group, &patients) in care.groups.iter().zip(net) {
            let mut left_in_pool = None;
            for treatment in &group.treatments {
                let effect = treatment.effect(values, cell).abs();
                if treatment.is_pooled(cell) {
                    *left_in_pool.get_or_insert(1.0) *= 1.0 - effect;
                    continue;
                }
                let deaths = self.stake(group, Some(treatment), values, cell, patients).coronary;
                // A case fatality of 1 marks an absolute reduction, whose patients are not all deaths.
                held += if treatment.fatality(group, values, cell) < 1.0 { deaths } else { 0.0 };
                preventable += deaths * effect;
            }
            if let Some(left) = left_in_pool {
                let deaths = self.stake(group, None, values, cell, patients).coronary;
                held += deaths;
                preventable += deaths * (1.0 - left);
            }
        }
        (held, preventable)
    }

    /// Without a treatment, the stake is that of the group's pool.
    #[inline]
    pub fn stake(
        self,
        group: &Group,
        treatment: Option<&Treatment>,
        values: &[f64],
        cell: usize,
        net_patients: f64,
    ) -> Stake {
        let (modelled, observed) = match treatment.filter(|treatment| !treatment.is_pooled(cell)) {
            Some(own) => {
                (Some(own.eligible(values, cell, net_patients) * own.fatality(group, values, cell)), None)
            }
            None => (
                (group.patients.has(cell) && group.case_fatality.has(cell))
                    .then(|| net_patients * group.case_fatality.at(values, cell)),
                group.deaths.has(cell).then(|| group.deaths.at(values, cell)),
            ),
        };
        let share = if self.has_deaths { group.coronary_share.at(values, cell) * self.modelled } else { 1.0 };
        Stake {
            any_cause: modelled.or(observed).unwrap_or(0.0),
            coronary: observed.or(modelled.map(|deaths| deaths * share)).unwrap_or(0.0) * self.overall,
        }
    }
}
