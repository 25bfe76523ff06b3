//! Parts that are only for people from some level of a risk factor, or from some risk.

use std::array::from_fn;

use wide::f64x2;

use super::combinations::{Combinations, Levels, VECTORS, normalised};
use super::exposure::{Exposure, History, Tilt};
use super::inputs::CellInputs;
use super::names::{FACTORS, Risk, RiskFactor};
use super::pull::{Pull, Site};
use super::risk::Fitted;
use crate::policy::Part;

/// Up to this, `level_from` is a level's number, and above it a value in the factor's unit.
const LEVELS: f64 = 3.0;

/// Some of a cell's people.
pub struct Selected<'a> {
    cell: &'a CellInputs,
    fitted: &'a Fitted,
    /// 1 for each combination of levels that is chosen, and otherwise 0.
    chosen: Combinations,
    /// The one factor by whose levels a service chooses them. Acting on those levels then finds them all, and nobody else.
    only_by: Option<RiskFactor>,
}

impl<'a> Selected<'a> {
    /// `None` where the part takes everyone. People are chosen by their levels and risk at the baseline, and those
    /// with prior disease are above any threshold of risk. `ten_years` is how many at today's risk the next ten are worth.
    pub fn of(
        part: &Part,
        values: &[f64],
        (index, cell, fitted): (usize, &'a CellInputs, &'a Fitted),
        history: History,
        ten_years: impl FnOnce() -> f64,
    ) -> Option<Self> {
        let risk_from = if history == History::Healthy { part.risk_from.at(values, index) } else { 0.0 };
        if part.levels_from.is_empty() && risk_from == 0.0 {
            return None;
        }
        let mut levels = [[1.0; 3]; FACTORS];
        for (lever, from) in &part.levels_from {
            let (Some(factor), from) = (Site::of(*lever).factor(), from.at(values, index)) else { continue };
            let place = |level: usize| {
                if from <= LEVELS { level as f64 + 1.0 } else { cell.profile.means[factor][level] }
            };
            levels[factor] = from_fn(|level| f64::from(place(level) >= from));
        }
        let mut chosen = Combinations::independent(&levels);
        if risk_from > 0.0 {
            let [chd, stroke] = [Risk::Chd, Risk::Stroke].map(|risk| fitted.risks(&fitted.odds[risk], risk));
            let most_spared = f64x2::splat(libm::pow(1.0 - risk_from, ten_years().recip()));
            for (at, chosen) in chosen.0.iter_mut().enumerate() {
                let spared =
                    (f64x2::ONE - chd.0[at] * fitted.exposure.independent_rr) * (f64x2::ONE - stroke.0[at]);
                *chosen = spared.simd_le(most_spared).select(*chosen, f64x2::ZERO);
            }
        }
        let only_by = match &part.levels_from[..] {
            [(lever, _)] if part.is_service() && risk_from == 0.0 => Site::of(*lever).factor(),
            _ => None,
        };
        Some(Self { cell, fitted, chosen, only_by })
    }

    pub fn share(&self) -> f64 {
        self.fitted.joint.times(&self.chosen).total()
    }

    /// Moves the exposure as the cover at each level of the lever would. That spreads the gain over everyone at
    /// the level, so this returns what multiplies each combination's risks to give it to the chosen alone.
    pub fn apply(&self, pull: &Pull, exposure: &mut Exposure, cover: f64, targeting: f64) -> Option<Tilt> {
        let (joint, factor) = (&self.fitted.joint, pull.site.factor());
        let people = joint.times(&self.chosen);
        let of_chosen = factor.zip(pull.site.exposed_level()).map(|(factor, level)| {
            let [chosen, all] = [&people, joint].map(|people| normalised(people.margin(factor))[level]);
            pull.among(chosen, all, pull.site.level(exposure))
        });
        let pull = of_chosen.as_ref().unwrap_or(pull);
        let among_chosen = pull.cover_by_level(cover, targeting, |factor| normalised(people.margin(factor)));
        let (mut levels, mut marginal) = ([[1.0; 3]; FACTORS], [cover * people.total(); 3]);
        levels[factor.unwrap_or(RiskFactor::Smoking)] = among_chosen;
        if let Some(factor) = factor {
            let [chosen, all]: [Levels; 2] = [&people, joint].map(|people| people.margin(factor));
            marginal = from_fn(|level| {
                if all[level] > 0.0 { among_chosen[level] * chosen[level] / all[level] } else { 0.0 }
            });
        }
        if factor.is_some() && factor == self.only_by {
            pull.apply(exposure, self.cell, marginal);
            return None;
        }
        let mut covered = Combinations::independent(&levels).times(&self.chosen);
        if pull.site == Site::Smokers && pull.change(exposure.smokers()) < 0.0 {
            // People move down one level at a time, so part of the quitters' gain shows at the level below theirs.
            covered.0.copy_within(2 * VECTORS / 3.., VECTORS / 3);
        }
        let (untreated, mut treated) = (*exposure, *exposure);
        pull.apply(&mut treated, self.cell, [1.0; 3]);
        pull.apply(exposure, self.cell, marginal);
        Some(Risk::ALL.map(|risk| {
            let [untreated, treated, spread] = [&untreated, &treated, exposure].map(|exposure| {
                let risks = self.fitted.risks(&self.fitted.relative_odds(self.cell, exposure, risk), risk);
                risks.0.map(|each| each * exposure.direct[risk] + f64::MIN_POSITIVE)
            });
            let exact = |at: usize| untreated[at] + covered.0[at] * (treated[at] - untreated[at]);
            Combinations(from_fn::<_, VECTORS, _>(|at| exact(at) / spread[at]))
        }))
    }

    /// People with prior disease have no grid, so a tilt acts on them as its mean, weighted by risk.
    pub fn average_into(&self, tilt: &Tilt, exposure: &mut Exposure) {
        for risk in Risk::ALL {
            let risks = self.fitted.risks(&self.fitted.relative_odds(self.cell, exposure, risk), risk);
            let events = self.fitted.joint.times(&risks);
            exposure.direct[risk] *=
                crate::models::adjustment(events.times(&tilt[risk]).total(), events.total());
        }
    }
}
