//! Parts that are only for people from some level of a risk factor, or from some risk.

use std::array::from_fn;

use wide::f64x2;

use super::combinations::{Combinations, Levels, MASSES, VECTORS, normalised};
use super::exposure::{Exposed, Exposure, History};
use super::inputs::CellInputs;
use super::names::{FACTORS, RISKS, Risk, RiskFactor};
use super::pull::{Pull, Site};
use super::risk::{Fitted, LevelOdds};
use crate::policy::Part;

/// Up to this, `level_from` is a level's number, and above it a value in the factor's unit.
const LEVELS: f64 = 3.0;

/// Some of a cell's people.
pub struct Selected<'a> {
    cell: &'a CellInputs,
    fitted: &'a Fitted,
    /// 1 for each combination of levels that is chosen, and otherwise 0. The same for each level of body mass.
    chosen: Combinations,
    masses_chosen: Levels,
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
        let mut chosen = Combinations::product(&levels);
        if risk_from > 0.0 {
            let [chd, stroke] =
                [Risk::Chd, Risk::Stroke].map(|risk| fitted.risks(&fitted.level_odds[risk], risk, 0));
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
        Some(Self { cell, fitted, chosen, masses_chosen: levels[RiskFactor::Bmi], only_by })
    }

    /// The chosen at each level of body mass, as shares of everyone.
    fn by_mass(&self) -> Levels {
        from_fn(|mass| self.masses_chosen[mass] * self.fitted.joint.by_mass[mass].dot(&self.chosen))
    }

    pub fn share(&self) -> f64 {
        self.by_mass().iter().sum()
    }

    /// The same at each level of any factor.
    fn margin(&self, factor: RiskFactor) -> Levels {
        let mut people = [Combinations::default()];
        match factor {
            RiskFactor::Bmi => return self.by_mass(),
            _ if self.masses_chosen == [1.0; 3] => people[0].clone_from(&self.fitted.joint.pooled),
            _ => self
                .fitted
                .joint
                .by_mass
                .iter()
                .zip(self.masses_chosen)
                .for_each(|(all, share)| people[0].add_scaled(share, all)),
        }
        people[0].multiply(&self.chosen);
        Combinations::margin(&people, factor)
    }

    /// Moves the exposure as the cover at each level of the lever would. That spreads the gain over everyone at
    /// the level, so the risks are then tilted to give it to the chosen alone.
    pub fn apply(
        &self,
        pull: &Pull,
        (exposed, history): (&mut Exposed, History),
        cover: f64,
        targeting: f64,
    ) {
        let (masses, factor) = (exposed.masses, pull.site.factor());
        let Some(exposure) = exposed.own(history) else { return };
        let margins = factor.map(|factor| {
            let all = self.fitted.joint.grids(if factor == RiskFactor::Bmi { MASSES } else { 1 });
            [self.margin(factor), Combinations::margin(all, factor)]
        });
        let of_chosen = margins.zip(pull.site.exposed_level()).map(|([chosen, all], level)| {
            pull.among(normalised(chosen)[level], normalised(all)[level], pull.site.level(exposure))
        });
        let pull = of_chosen.as_ref().unwrap_or(pull);
        let among_chosen =
            pull.cover_by_level(cover, targeting, |_| normalised(margins.unwrap_or_default()[0]));
        let marginal =
            match margins {
                None => [cover * self.share(); 3],
                Some([chosen, all]) => from_fn(|level| {
                    if all[level] > 0.0 { among_chosen[level] * chosen[level] / all[level] } else { 0.0 }
                }),
            };
        if factor.is_some() && factor == self.only_by {
            return pull.apply(exposure, self.cell, marginal);
        }
        let mut levels = [[1.0; 3]; FACTORS];
        levels[factor.unwrap_or(RiskFactor::Smoking)] = among_chosen;
        let mut covered = Combinations::product(&levels);
        covered.multiply(&self.chosen);
        if pull.site == Site::Smokers && pull.change(exposure.smokers()) < 0.0 {
            // People move down one level at a time, so part of the quitters' gain shows at the level below theirs.
            covered.0.copy_within(2 * VECTORS / 3.., VECTORS / 3);
        }
        let odds_under = |exposure: &Exposure| self.fitted.odds_under(self.cell, exposure);
        let (untreated, mut treated) = (odds_under(exposure), *exposure);
        pull.apply(&mut treated, self.cell, [1.0; 3]);
        pull.apply(exposure, self.cell, marginal);
        let tilting = Tilting {
            fitted: self.fitted,
            covered,
            masses_covered: from_fn(|mass| levels[RiskFactor::Bmi][mass] * self.masses_chosen[mass]),
            odds: [untreated, odds_under(&treated), odds_under(exposure)],
        };
        for risk in Risk::ALL.into_iter().filter(|risk| tilting.acts_on(*risk)) {
            match exposed.own(history).filter(|_| history == History::Ill) {
                Some(exposure) => exposure.direct[risk] *= tilting.mean(risk, masses),
                None => (0..masses).for_each(|mass| exposed.tilt_by(mass, risk, &tilting.at(risk, mass).0)),
            }
        }
    }
}

struct Tilting<'a> {
    fitted: &'a Fitted,
    /// The share who are on the part is the product of these two.
    covered: Combinations,
    masses_covered: Levels,
    /// Untreated, treated, and with the gain spread over everyone.
    odds: [[LevelOdds; RISKS]; 3],
}

impl Tilting<'_> {
    fn acts_on(&self, risk: Risk) -> bool {
        self.odds[0][risk] != self.odds[1][risk]
    }

    /// What multiplies each combination's risk, and that risk before any direct effect.
    fn at(&self, risk: Risk, mass: usize) -> (Combinations, Combinations) {
        let [untreated, treated, spread] = [0, 1, 2].map(|kind| &self.odds[kind][risk]);
        let (mut tilt, risks) =
            (self.fitted.risks(untreated, risk, mass), self.fitted.risks(spread, risk, mass));
        let if_treated = self.fitted.risks(treated, risk, mass);
        for (at, tilt) in tilt.0.iter_mut().enumerate() {
            let (before, covered) =
                (*tilt * untreated.direct, self.covered.0[at] * self.masses_covered[mass]);
            let exact = before + covered * (if_treated.0[at] * treated.direct - before);
            *tilt = (exact + f64::MIN_POSITIVE) / (risks.0[at] * spread.direct + f64::MIN_POSITIVE);
        }
        (tilt, risks)
    }

    /// People with prior disease have no grid, so a tilt acts on them as its mean, weighted by risk.
    fn mean(&self, risk: Risk, masses: usize) -> f64 {
        let (mut tilted, mut all) = (0.0, 0.0);
        for (mass, people) in self.fitted.joint.grids(masses).iter().enumerate() {
            let (tilt, mut events) = self.at(risk, mass);
            events.multiply(people);
            (tilted, all) = (tilted + events.dot(&tilt), all + events.total());
        }
        crate::models::adjustment(tilted, all)
    }
}
