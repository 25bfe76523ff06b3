//! What Decide sums over the years. QALYs and costs are discounted to the first year.

use std::ops::{AddAssign, Index, IndexMut, Sub};

#[derive(Clone, Copy)]
pub enum Total {
    Qalys,
    CardiovascularCare,
    OtherCare,
    LifeYears,
    Programme,
    Mi,
    Stroke,
    ChdDeaths,
    AllDeaths,
}

impl Total {
    pub const ALL: [Self; 9] = [
        Self::Qalys,
        Self::CardiovascularCare,
        Self::OtherCare,
        Self::LifeYears,
        Self::Programme,
        Self::Mi,
        Self::Stroke,
        Self::ChdDeaths,
        Self::AllDeaths,
    ];
}

#[derive(Clone, Copy, Default)]
pub struct Totals([f64; Total::ALL.len()]);

impl Totals {
    pub(super) fn of(each: impl Fn(Total) -> f64) -> Self {
        let mut totals = Self::default();
        Total::ALL.into_iter().for_each(|total| totals[total] = each(total));
        totals
    }
}

impl Index<Total> for Totals {
    type Output = f64;

    fn index(&self, total: Total) -> &f64 {
        &self.0[total as usize]
    }
}

impl IndexMut<Total> for Totals {
    fn index_mut(&mut self, total: Total) -> &mut f64 {
        &mut self.0[total as usize]
    }
}

impl AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        *self = Self::of(|total| self[total] + other[total]);
    }
}

impl Sub for Totals {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::of(|total| self[total] - other[total])
    }
}
