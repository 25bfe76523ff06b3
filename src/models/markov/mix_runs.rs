//! Mixes of policies at the best estimates. Policies overlap, since a death is prevented only once, so each is run as a whole.

use super::appraisal::Appraisal;
use super::mortality::DeathColumns;
use super::recall::Recall;
use super::totals::Total;

/// What equity is judged by.
#[derive(Clone, Copy, Default)]
pub struct CellHealth {
    pub qalys: f64,
    /// A year, within the horizon.
    pub chd_death_rate: f64,
}

impl CellHealth {
    fn of(account: &[f64]) -> Self {
        let total = |total: Total| total.place(None).map_or(0.0, |place| account[place]);
        Self {
            qalys: total(Total::Qalys) + total(Total::QalysAfter),
            chd_death_rate: total(Total::ChdDeaths) / total(Total::LifeYears),
        }
    }
}

#[derive(Clone)]
pub struct MixRun {
    /// Of the whole population.
    pub account: Vec<f64>,
    pub cells: Vec<CellHealth>,
    /// In each counted year, the sum of the death rates from 35 to 69.
    pub early_hazards: Vec<f64>,
}

impl MixRun {
    pub fn less(&self, other: &Self) -> Self {
        let cell = |(own, other): (&CellHealth, &CellHealth)| CellHealth {
            qalys: own.qalys - other.qalys,
            chd_death_rate: own.chd_death_rate - other.chd_death_rate,
        };
        Self {
            account: self.account.iter().zip(&other.account).map(|(own, other)| own - other).collect(),
            cells: self.cells.iter().zip(&other.cells).map(cell).collect(),
            early_hazards: self
                .early_hazards
                .iter()
                .zip(&other.early_hazards)
                .map(|(own, other)| own - other)
                .collect(),
        }
    }
}

impl Appraisal {
    /// Current practice, and then some mixes. A mix is the share of each policy on offer that is paid for.
    pub fn run_mixes(&mut self, values: &[f64], mixes: &[&[f64]], recall: &mut Recall) -> Vec<MixRun> {
        self.prepare(values);
        let sizes: Vec<_> =
            [&[][..]].iter().chain(mixes).map(|shares| self.sizes_for(values, shares)).collect();
        let mut runs = Vec::new();
        for sizes in sizes.chunks(self.recalled_at_once()) {
            runs.extend(self.recalled(values, sizes, recall).iter().map(|rows| self.summed(rows)));
        }
        runs
    }

    fn summed(&self, rows: &[f64]) -> MixRun {
        let (layout, width) = (&self.kernel.layout, self.account_width());
        let account = |cell: usize| &rows[cell * self.recalled_width()..][..width];
        let mut all = vec![0.0; width];
        for &cell in layout.chains.iter().flat_map(|chain| &chain.cells) {
            all.iter_mut().zip(account(cell)).for_each(|(sum, own)| *sum += own);
        }
        let early = layout.early_years().unwrap_or_default();
        let hazard = |year: usize| {
            let DeathColumns { chd, stroke, time } = self.deaths(0, layout.lead + year);
            let of_band = |(band, early): (usize, &f64)| {
                let accounts = || layout.chains.iter().map(|chain| account(chain.cells[band]));
                let deaths: f64 = accounts().map(|own| own[chd] + own[stroke]).sum();
                early * deaths / accounts().map(|own| own[time[0].0]).sum::<f64>()
            };
            early.iter().enumerate().filter(|(_, early)| **early > 0.0).map(of_band).sum()
        };
        MixRun {
            account: all,
            cells: (0..layout.shares.len()).map(|cell| CellHealth::of(account(cell))).collect(),
            early_hazards: (0..layout.years).map(hazard).collect(),
        }
    }
}
