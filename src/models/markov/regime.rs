//! One year's transitions in one cell.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::bridge::{Outcome, Pathways};
use super::combinations::{Combinations, Levels, Moves, VECTORS, lanes_sum, normalised};
use super::counts::Count;
use super::inputs::{CellInputs, Exposure};
use super::names::{RISKS, Risk, RiskFactor};
use super::risk::{Fitted, bmi_changes, moved, smoke_risks};

#[derive(Clone, Default)]
pub struct Regime {
    pub chd: Combinations,
    pub stroke: Combinations,
    /// The probability of ending the year alive and still free of disease.
    pub spared: Combinations,
    /// The share of coronary events that are not angina, by level of smoking.
    pub hard_shares: Levels,
    pub pathways: Pathways,
    /// Undoes what a year's events do to the band's distribution of risk factors.
    pub staying: Moves,
    /// Takes that distribution to the next band's.
    pub ageing: Moves,
}

impl Regime {
    /// Sets the regimes of a chain of age bands, with moves that hold their distributions steady.
    pub fn set_baselines(regimes: &mut [Self], chain: &[usize], cells: &[CellInputs], fitted: &[Fitted]) {
        for (band, (regime, &index)) in regimes.iter_mut().zip(chain).enumerate() {
            let (cell, fitted) = (&cells[index], &fitted[index]);
            regime.set_risks(cell, fitted, &fitted.exposure, &fitted.odds);
            let spared = Combinations(from_fn(|index| fitted.joint.0[index] * regime.spared.0[index]));
            let next = chain.get(band + 1).map_or(cell, |&next| &cells[next]);
            regime.staying = Moves::between(
                &RiskFactor::ALL.map(|factor| normalised(spared.margin(factor))),
                &cell.profile.shares,
            );
            regime.ageing = Moves::between(&cell.profile.shares, &next.profile.shares);
        }
    }

    /// Sets the regime under an intervention. People keep the baseline's moves, except that BMI
    /// acts on the onset of diabetes.
    pub fn set_changed(&mut self, baseline: &Self, cell: &CellInputs, fitted: &Fitted, exposure: &Exposure) {
        self.set_risks(
            cell,
            fitted,
            exposure,
            &Risk::ALL.map(|risk| fitted.relative_odds(cell, exposure, risk)),
        );
        let hazards = bmi_changes(cell, &exposure.profile)
            .map(|change| exp(cell.rates.bmi_effects[RiskFactor::Diabetes] * change));
        let adjusted = |moves: &Moves| Moves {
            onset: from_fn(|level| (moves.onset[level] * hazards[level]).min(1.0)),
            ..moves.clone()
        };
        (self.staying, self.ageing) = (adjusted(&baseline.staying), adjusted(&baseline.ageing));
    }

    fn set_risks(
        &mut self,
        cell: &CellInputs,
        fitted: &Fitted,
        exposure: &Exposure,
        odds: &[Combinations; RISKS],
    ) {
        let one = f64x2::ONE;
        for index in 0..VECTORS {
            let spared = |risk: Risk| one / (one + odds[risk].0[index] * fitted.intercepts[risk]);
            let chd = ((one - spared(Risk::Chd)) * (exposure.independent_rr * exposure.trend)).fast_min(one);
            let no_stroke = spared(Risk::Stroke);
            (self.chd.0[index], self.stroke.0[index]) = (chd, one - no_stroke);
            self.spared.0[index] = (one - chd) * no_stroke * spared(Risk::OtherDeath);
        }
        let (any, hard) = smoke_risks(cell, &exposure.profile);
        let [any, hard] = [any, hard].map(|risks| moved(cell, &exposure.profile, RiskFactor::Smoking, risks));
        self.hard_shares = from_fn(|level| cell.hard_share() * hard[level] / any[level]);
        self.pathways = Pathways::new(cell, &fitted.prior_risks(cell, exposure), exposure);
    }

    /// Takes people without disease through a year. Those who stay so are left in `people`.
    pub fn live_a_year(&self, people: &mut Combinations) -> Outcome {
        const PER_LEVEL: usize = VECTORS / 3;
        let mut outcome = Outcome::default();
        for (level, hard) in self.hard_shares.into_iter().enumerate() {
            let mut sums = [f64x2::ZERO; 5];
            for index in level * PER_LEVEL..(level + 1) * PER_LEVEL {
                let present = people.0[index];
                let coronary = present * self.chd.0[index];
                people.0[index] = present * self.spared.0[index];
                let parts = [
                    present,
                    coronary,
                    present * self.stroke.0[index],
                    coronary * self.stroke.0[index],
                    people.0[index],
                ];
                sums = from_fn(|part| sums[part] + parts[part]);
            }
            let [present, coronary, strokes, both, spared] = sums.map(lanes_sum);
            for (people, [angina, attack]) in
                [coronary - both, both].into_iter().zip(&self.pathways.first_chd)
            {
                outcome.add_scaled(people * (1.0 - hard), angina);
                outcome.add_scaled(people * hard, attack);
            }
            outcome.add_scaled(strokes - both, &self.pathways.first_stroke);
            outcome.counts[Count::AllDeaths] += present - (coronary + strokes - both) - spared;
            outcome.counts[Count::People] += present;
        }
        outcome
    }
}
