//! One year's transitions in one cell.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::bridge::{Outcome, Pathways};
use super::combinations::{Combinations, Levels, Moves, VECTORS, lanes_sum, normalised};
use super::counts::Count;
use super::exposure::{Exposed, Exposure, History};
use super::inputs::CellInputs;
use super::layout::Chain;
use super::names::{RISKS, Risk, RiskFactor};
use super::risk::{Fitted, bmi_changes, moved};
use super::smoking;
use super::trend::Trends;

#[derive(Clone, Default)]
pub struct Regime {
    exposure: Exposure,
    prior_exposure: Exposure,
    /// What the risk factors give, before any trend. For people without disease, the chance of escaping each risk.
    escapes: [Combinations; RISKS],
    prior_risks: [f64; RISKS],
    /// Of those whom the grid has without diabetes and with it, the share who have it.
    diabetic: Levels,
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
    pub fn set_baselines(regimes: &mut [Self], chain: &Chain, cells: &[CellInputs], fitted: &[Fitted]) {
        for (band, (regime, &index)) in regimes.iter_mut().zip(&chain.cells).enumerate() {
            let (cell, fitted) = (&cells[index], &fitted[index]);
            regime.set_first_year(cell, fitted);
            let mut people = fitted.joint.clone();
            regime.set_staying(cell, &mut people);
            for _ in 0..chain.years_to_settle[band] {
                people.apply(&regime.staying);
                regime.set_staying(cell, &mut people);
            }
            let next = chain.cells.get(band + 1).map_or(cell, |&next| &cells[next]);
            regime.ageing = Moves::between(&cell.profile.shares, &next.profile.shares);
        }
    }

    /// Takes some people through a year's events, and sets the moves that restore their distribution.
    fn set_staying(&mut self, cell: &CellInputs, people: &mut Combinations) {
        people.0.iter_mut().zip(self.spared.0).for_each(|(people, spared)| *people *= spared);
        let left = RiskFactor::ALL.map(|factor| normalised(people.margin(factor)));
        self.staying = Moves::between(&left, &cell.profile.shares);
    }

    /// Sets the risks as they start, and no moves.
    pub fn set_first_year(&mut self, cell: &CellInputs, fitted: &Fitted) {
        self.set_risks(cell, fitted, [&fitted.exposure; 2], &fitted.odds);
        self.set_trends(cell, Trends::NONE);
    }

    /// Sets the regime under some changes, which [`Self::set_trends`] must then finish. People keep the
    /// baseline's moves, except that BMI acts on the onset of diabetes.
    pub fn set_changed(&mut self, baseline: &Self, cell: &CellInputs, fitted: &Fitted, exposed: &Exposed) {
        let both @ [exposure, _] = History::BOTH.map(|history| exposed.of(history));
        self.set_risks(cell, fitted, both, &Risk::ALL.map(|risk| fitted.relative_odds(cell, exposure, risk)));
        for risk in
            Risk::ALL.into_iter().filter(|&risk| exposed.tilt.is_some() || exposure.direct[risk] != 1.0)
        {
            for (index, escape) in self.escapes[risk].0.iter_mut().enumerate() {
                let tilt = exposed.tilt.as_ref().map_or(f64x2::ONE, |tilt| tilt[risk].0[index]);
                *escape = (f64x2::ONE - (f64x2::ONE - *escape) * tilt * exposure.direct[risk])
                    .fast_max(f64x2::ZERO);
            }
        }
        let hazards = bmi_changes(cell, &exposure.profile)
            .map(|change| exp(cell.rates.bmi_effects[RiskFactor::Diabetes] * change));
        let adjusted = |moves: &Moves| Moves {
            onset: from_fn(|level| {
                (moves.onset[level] * hazards[level] * exposure.onset_mixture[level]).min(1.0)
            }),
            ..moves.clone()
        };
        (self.staying, self.ageing) = (adjusted(&baseline.staying), adjusted(&baseline.ageing));
    }

    fn set_risks(
        &mut self,
        cell: &CellInputs,
        fitted: &Fitted,
        [exposure, prior_exposure]: [&Exposure; 2],
        odds: &[Combinations; RISKS],
    ) {
        for ((escapes, odds), intercept) in self.escapes.iter_mut().zip(odds).zip(fitted.intercepts) {
            for (escape, odds) in escapes.0.iter_mut().zip(odds.0) {
                *escape = f64x2::ONE / (f64x2::ONE + odds * intercept);
            }
        }
        let felt = exposure.felt(Risk::Chd);
        let (any, hard) = smoking::relative_risks(cell, &felt, Risk::Chd);
        let [any, hard] = [any, hard].map(|risks| moved(cell, &felt, RiskFactor::Smoking, risks));
        self.hard_shares = from_fn(|level| cell.hard_share() * hard[level] / any[level]);
        self.diabetic = moved(cell, &exposure.profile, RiskFactor::Diabetes, [0.0, 1.0, 0.0]);
        (self.exposure, self.prior_exposure) = (*exposure, *prior_exposure);
        self.prior_risks = fitted.prior_risks(cell, prior_exposure);
    }

    /// Gives the risks that have been set one year's trends.
    pub fn set_trends(&mut self, cell: &CellInputs, trends: Trends) {
        let (one, coronary) = (f64x2::ONE, self.exposure.independent_rr * trends.chd);
        for index in 0..VECTORS {
            let escape = |risk: Risk| self.escapes[risk].0[index];
            let chd = ((one - escape(Risk::Chd)) * coronary).fast_min(one);
            let stroke = ((one - escape(Risk::Stroke)) * trends.stroke).fast_min(one);
            self.spared.0[index] = (one - chd) * (one - stroke) * escape(Risk::OtherDeath);
            (self.chd.0[index], self.stroke.0[index]) = (chd, stroke);
        }
        self.pathways =
            Pathways::new(cell, &self.prior_risks, [&self.exposure, &self.prior_exposure], trends);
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
            let [without, with] = sums[0].to_array();
            outcome.counts[Count::Diabetic] += without * self.diabetic[0] + with * self.diabetic[1];
        }
        outcome
    }
}
