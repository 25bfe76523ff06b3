//! How large a service can be for some money. Its offers are scaled, and its fixed costs are not.

use super::burden::Headcount;
use super::kernel::Kernel;
use super::population::Cohort;
use super::stack::Stack;
use crate::policy::{Part, Policy};

const TOLERANCE: f64 = 1e-7;
const MOST_STEPS: usize = 30;

/// Everyone in each cell and counted year with no policy, at the best estimates. A service changes their number so
/// little that its spending can be found from them, without running the model.
#[derive(Default)]
pub struct Headcounts(Vec<Vec<Headcount>>);

/// A service's spending in the mean year: what a budget must cover, or all of it if industry pays for all.
#[derive(Clone, Copy, Default)]
struct Outlay {
    fixed: f64,
    for_people: f64,
}

/// A service scaled to a yearly sum.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Scaled {
    /// Its fixed costs take the whole sum, so it does not run.
    Unaffordable,
    To(f64),
    /// Offered to all who are eligible, it spends only this share of the sum.
    OutOfPeople {
        size: f64,
        spent: f64,
    },
}

impl Scaled {
    pub fn size(self) -> f64 {
        match self {
            Self::Unaffordable => 0.0,
            Self::To(size) | Self::OutOfPeople { size, .. } => size,
        }
    }
}

impl Headcounts {
    pub fn take(kernel: &mut Kernel, values: &[f64]) -> Self {
        let layout = kernel.layout.clone();
        let mut cells = vec![vec![Headcount::default(); layout.years]; layout.shares.len()];
        kernel.prepare(values);
        for chain in &layout.chains {
            kernel.take_chain(values, chain);
            kernel.follow(values, chain, Stack::BASELINE, |year, band, counts, people| {
                cells[chain.cells[band]][year] = Headcount::new(counts, people)
            });
        }
        Self(cells)
    }
}

/// The kernel must be prepared for the values.
pub struct Sizing<'a> {
    pub kernel: &'a mut Kernel,
    pub census: &'a Headcounts,
    pub service: &'a Policy,
    pub values: &'a [f64],
}

impl Sizing<'_> {
    pub fn scale_to(&mut self, spend: f64) -> Scaled {
        let greatest = self.greatest_size();
        let Outlay { fixed, for_people } = self.outlay(greatest);
        match spend - fixed {
            ..=0.0 => Scaled::Unaffordable,
            left if left >= for_people => {
                Scaled::OutOfPeople { size: greatest, spent: (fixed + for_people) / spend }
            }
            left => Scaled::To(self.size_below((greatest, for_people), left)),
        }
    }

    /// The size at which it spends a share of what it does on people at another.
    pub fn size_for_share(&mut self, size: f64, share: f64) -> f64 {
        match self.outlay(size).for_people {
            0.0 => size * share,
            whole => self.size_below((size, whole), share * whole),
        }
    }

    /// At which all who are eligible are offered it every year.
    fn greatest_size(&self) -> f64 {
        let of_part = |part: &Part| {
            let offers = (0..part.is_reached.len()).map(|cell| part.offers(self.values, cell, 1.0));
            offers.filter(|offers| *offers > 0.0).fold(1.0, f64::min)
        };
        self.service.parts.iter().map(of_part).fold(1.0, f64::min).recip()
    }

    /// Spending levels off as people run out, and its reciprocal is nearly straight in that of the size. So the secant
    /// method is taken in reciprocals, from a size that spends too much.
    fn size_below(&mut self, (most, spent): (f64, f64), wanted: f64) -> f64 {
        let (mut earlier, mut size) = ((most, spent), most * wanted / spent);
        for _ in 0..MOST_STEPS {
            let found = self.outlay(size).for_people;
            if (found / wanted - 1.0).abs() < TOLERANCE || found == earlier.1 || found == 0.0 {
                break;
            }
            let slope = (size.recip() - earlier.0.recip()) / (found.recip() - earlier.1.recip());
            let next = (size.recip() + slope * (wanted.recip() - found.recip())).recip();
            let next = if next > 0.0 && next < most { next } else { (size * wanted / found).min(most) };
            (earlier, size) = ((size, found), next);
        }
        size
    }

    fn outlay(&mut self, size: f64) -> Outlay {
        let (layout, sizes, mut outlay) = (self.kernel.layout.clone(), [size], Outlay::default());
        let stack = Stack::of(std::slice::from_ref(self.service), &sizes);
        let mut industry = 0.0;
        for chain in &layout.chains {
            self.kernel.cover(self.values, chain, stack, Cohort::Everyone(self.kernel.intake));
            for &cell in &chain.cells {
                for (year, headcount) in self.census.0[cell].iter().enumerate() {
                    let burden = self.kernel.burden(self.values, stack, cell, year, headcount);
                    industry += burden.industry / layout.years as f64;
                    outlay.fixed += burden.fixed / layout.years as f64;
                    outlay.for_people += burden.for_people() / layout.years as f64;
                }
            }
        }
        let paid = Some(1.0 - industry / (outlay.fixed + outlay.for_people))
            .filter(|paid| *paid > 1e-9)
            .unwrap_or(1.0);
        Outlay { fixed: paid * outlay.fixed, for_people: paid * outlay.for_people }
    }
}
