//! A mix of policies that has been run through the model, and how it moves with its members' draws.

use super::outcomes::{MixOutcome, Offer, Prospect};

/// Runs some mixes through the model, at the best estimates. A mix is the share of each policy that is paid for.
pub type RunMixes<'a> = &'a dyn Fn(&[Vec<f64>]) -> Vec<MixOutcome>;

/// A mix's QALYs, spending and other costs, over the sums of its members'.
#[derive(Clone, Copy)]
pub struct Overlap {
    pub health: f64,
    pub spend: f64,
    care: f64,
}

impl Overlap {
    pub const NONE: Self = Self { health: 1.0, spend: 1.0, care: 1.0 };

    fn new(together: Offer, apart: Offer) -> Self {
        // A sum that is near zero, because its terms cancel, gives no ratio worth having.
        let ratio = |part: fn(Offer) -> f64| {
            Some(part(together) / part(apart)).filter(|ratio| (0.0..=1.5).contains(ratio)).unwrap_or(1.0)
        };
        Self {
            health: ratio(|own| own.qalys),
            spend: ratio(|own| own.spend),
            care: ratio(|own| own.cost - own.spend),
        }
    }

    pub fn of(self, offer: Offer) -> Offer {
        let spend = self.spend * offer.spend;
        Offer {
            qalys: self.health * offer.qalys,
            weighted: self.health * offer.weighted,
            spend,
            cost: spend + self.care * (offer.cost - offer.spend),
        }
    }

    /// For one policy more or fewer. Each acts on what the others leave, so the last loses twice what they do on average.
    pub fn at_margin(self) -> Self {
        Self { health: self.health * self.health, spend: 1.0, care: self.health * self.health }
    }
}

#[derive(Clone)]
pub struct Tried {
    pub shares: Vec<f64>,
    pub best: Offer,
    pub expected: MixOutcome,
    pub overlap: Overlap,
    /// The sum of its members' best estimates.
    apart: Offer,
}

impl Tried {
    pub fn run(mixes: Vec<Vec<f64>>, policies: &[Prospect], run: RunMixes) -> Vec<Self> {
        let (outcomes, expected): (_, Vec<_>) =
            (run(&mixes), policies.iter().map(Prospect::expected).collect());
        let new = |(shares, outcome): (Vec<f64>, MixOutcome)| {
            let (best, apart) = (outcome.offer, sum(&shares, policies.iter().map(|policy| policy.best)));
            let excesses = shares.iter().zip(policies);
            let outcome = excesses.fold(outcome, |sum, (share, policy)| sum.plus(*share, &policy.excess()));
            let mut tried =
                Self { shares, best, expected: outcome, overlap: Overlap::new(best, apart), apart };
            tried.expected.offer = tried.given(expected.iter().copied());
            tried
        };
        mixes.into_iter().zip(outcomes).map(new).collect()
    }

    /// Its outcome, when each policy by itself has these.
    fn given(&self, offers: impl Iterator<Item = Offer>) -> Offer {
        let change = Offer::sum([sum(&self.shares, offers), self.apart.times(-1.0)]);
        Offer::sum([self.best, self.overlap.of(change)])
    }

    pub fn has(&self, policy: usize) -> bool {
        self.shares[policy] > 0.0
    }

    pub fn prospect(&self, policies: &[Prospect]) -> Prospect {
        let draws = 0..policies.first().map_or(0, |policy| policy.draws.len());
        let draws = draws.map(|draw| self.given(policies.iter().map(|policy| policy.draws[draw])));
        Prospect { best: self.best, draws: draws.collect(), ..Prospect::default() }
    }
}

fn sum(shares: &[f64], offers: impl Iterator<Item = Offer>) -> Offer {
    Offer::sum(
        offers.zip(shares).filter(|(_, share)| **share > 0.0).map(|(offer, share)| offer.times(*share)),
    )
}
