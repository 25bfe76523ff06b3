//! One year's transitions in one cell.

use std::array::from_fn;

use libm::exp;
use wide::f64x2;

use super::bridge::{Hazards, Pathways};
use super::combinations::{Combinations, Levels, MASSES, VECTORS, lanes_sum, normalised};
use super::counts::Counts;
use super::exposure::{Exposed, Exposure, History};
use super::first_events::FirstEvents;
use super::inputs::CellInputs;
use super::layout::Chain;
use super::moves::Moves;
use super::names::{RISKS, Risk, RiskFactor};
use super::risk::{Fitted, LevelOdds, bmi_changes, moved};
use super::trend::Trends;
use crate::models::at_most;

/// The year's chances for people without disease, in each combination at one level of body mass.
#[derive(Clone, Default)]
pub struct Chances {
    /// What the risk factors give, before any trend.
    risks: [Combinations; RISKS],
    pub chd: Combinations,
    pub stroke: Combinations,
    /// Of ending the year alive and still free of disease.
    pub spared: Combinations,
}

#[derive(Clone, Default)]
pub struct Regime {
    by_mass: [Chances; MASSES],
    /// Whether they differ by body mass. If not, the first stand for all.
    is_by_mass: bool,
    independent_rr: f64,
    hazards: Hazards,
    /// Of those whom the grid has without diabetes and with it, the share who have it.
    diabetic: Levels,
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
            let mut people = fitted.joint.by_mass.clone();
            regime.set_staying(cell, &mut people);
            for _ in 0..chain.years_to_settle[band] {
                regime.staying.apply(&mut people);
                regime.set_staying(cell, &mut people);
            }
            let next = chain.cells.get(band + 1).map_or(cell, |&next| &cells[next]);
            regime.ageing = Moves::between(&cell.profile.shares, &next.profile.shares);
        }
    }

    pub fn chances(&self, mass: usize) -> &Chances {
        &self.by_mass[if self.is_by_mass { mass } else { 0 }]
    }

    /// Takes some people through a year's events, and sets the moves that restore their distribution.
    fn set_staying(&mut self, cell: &CellInputs, people: &mut [Combinations]) {
        people.iter_mut().for_each(|people| people.multiply(&self.chances(0).spared));
        let pooled = [Combinations::sum(people)];
        let left = RiskFactor::ALL.map(|factor| {
            normalised(Combinations::margin(if factor == RiskFactor::Bmi { people } else { &pooled }, factor))
        });
        self.staying = Moves::between(&left, &cell.profile.shares);
    }

    /// Sets the risks as they start, and no moves.
    pub fn set_first_year(&mut self, cell: &CellInputs, fitted: &Fitted) {
        self.is_by_mass = false;
        self.set_risks(cell, fitted, [(&fitted.exposure, &fitted.level_odds); 2]);
        self.set_trends(cell, Trends::NONE);
    }

    /// Sets the regime under some changes, which [`Self::set_trends`] must then finish. People keep the
    /// baseline's moves, except that BMI acts on the onset of diabetes.
    pub fn set_changed(&mut self, baseline: &Self, cell: &CellInputs, fitted: &Fitted, exposed: &Exposed) {
        let [exposure, of_ill] = History::BOTH.map(|history| exposed.of(history));
        let (odds, own_odds) = (
            fitted.odds_under(cell, exposure),
            exposed.has_parted().then(|| fitted.odds_under(cell, of_ill)),
        );
        self.is_by_mass = exposed.masses > 1;
        self.set_risks(cell, fitted, [(exposure, &odds), (of_ill, own_odds.as_ref().unwrap_or(&odds))]);
        for (mass, chances) in self.by_mass[..exposed.masses].iter_mut().enumerate() {
            for (risk, risks) in chances.risks.iter_mut().enumerate() {
                let (tilt, direct) = (exposed.tilt(mass), odds[risk].direct);
                tilt.into_iter().for_each(|tilt| risks.multiply(&tilt[risk]));
                if tilt.is_some() || direct != 1.0 {
                    risks.0.iter_mut().for_each(|each| *each = (*each * direct).fast_min(f64x2::ONE));
                }
            }
        }
        let hazards = bmi_changes(cell, &exposure.profile)
            .map(|change| exp(cell.rates.bmi_effects[RiskFactor::Diabetes] * change));
        let adjusted = |moves: &Moves| Moves {
            onset: from_fn(|level| {
                at_most(moves.onset[level] * hazards[level] * exposure.onset_mixture[level], 1.0)
            }),
            ..moves.clone()
        };
        (self.staying, self.ageing) = (adjusted(&baseline.staying), adjusted(&baseline.ageing));
    }

    fn in_use(&mut self) -> &mut [Chances] {
        &mut self.by_mass[..if self.is_by_mass { MASSES } else { 1 }]
    }

    /// Of people without disease, and with it.
    fn set_risks(&mut self, cell: &CellInputs, fitted: &Fitted, both: [(&Exposure, &[LevelOdds; RISKS]); 2]) {
        let [(exposure, odds), (prior_exposure, prior_odds)] = both;
        for (mass, chances) in self.in_use().iter_mut().enumerate() {
            fitted.set_risks(odds, mass, &mut chances.risks);
        }
        let LevelOdds { hard, levels, .. } = &odds[Risk::Chd];
        self.hard_shares =
            from_fn(|level| cell.hard_share() * hard[level] / levels[RiskFactor::Smoking][level]);
        self.diabetic = moved(cell, &exposure.profile, RiskFactor::Diabetes, [0.0, 1.0, 0.0]);
        self.independent_rr = exposure.independent_rr;
        self.hazards = Hazards::new(cell, fitted.prior_risks(cell, prior_odds), [exposure, prior_exposure]);
    }

    /// Gives the risks that have been set one year's trends.
    pub fn set_trends(&mut self, cell: &CellInputs, trends: Trends) {
        let (one, coronary) = (f64x2::ONE, self.independent_rr * trends.chd);
        for chances in self.in_use() {
            for index in 0..VECTORS {
                let chd = (chances.risks[Risk::Chd].0[index] * coronary).fast_min(one);
                let stroke = (chances.risks[Risk::Stroke].0[index] * trends.stroke).fast_min(one);
                chances.spared.0[index] =
                    (one - chd) * (one - stroke) * (one - chances.risks[Risk::OtherDeath].0[index]);
                (chances.chd.0[index], chances.stroke.0[index]) = (chd, stroke);
            }
        }
        self.pathways.set(cell, &self.hazards, trends);
    }

    /// Takes people without disease through a year. Those who stay so are left in `people`.
    pub fn live_a_year(&self, people: &mut [Combinations]) -> FirstEvents {
        const PER_LEVEL: usize = VECTORS / 3;
        let mut events = FirstEvents::default();
        for (mass, Combinations(people)) in people.iter_mut().enumerate() {
            let Chances { chd, stroke, spared, .. } = self.chances(mass);
            for (level, hard) in self.hard_shares.into_iter().enumerate() {
                let [mut present, mut coronary, mut strokes, mut both, mut left] = [f64x2::ZERO; 5];
                let at = level * PER_LEVEL..(level + 1) * PER_LEVEL;
                for (index, people) in at.clone().zip(&mut people[at]) {
                    let (here, with_chd) = (*people, *people * chd.0[index]);
                    *people = here * spared.0[index];
                    (present, coronary, left) = (present + here, coronary + with_chd, left + *people);
                    (strokes, both) = (strokes + here * stroke.0[index], both + with_chd * stroke.0[index]);
                }
                let ([without, with], alone) = (present.to_array(), lanes_sum(coronary - both));
                let (stroke_alone, both) = (lanes_sum(strokes - both), lanes_sum(both));
                let kinds =
                    [alone * (1.0 - hard), alone * hard, both * (1.0 - hard), both * hard, stroke_alone];
                events.add_scaled(
                    1.0,
                    &FirstEvents {
                        kinds,
                        other_deaths: lanes_sum(present - left) - (alone + both + stroke_alone),
                        people: without + with,
                        diabetic: without * self.diabetic[0] + with * self.diabetic[1],
                    },
                );
            }
        }
        events
    }

    /// What a year does to one person without disease, of a cell as it starts.
    pub fn year_of(&self, fitted: &Fitted) -> Counts {
        self.live_a_year(&mut [fitted.joint.pooled.clone()]).counts(&self.pathways)
    }
}
