//! Checks that an epidemiologist would make of any projection before believing it.

use std::ops::RangeInclusive;

use super::Measure;
use super::project::YEARLY_COUNTS;
use crate::models::markov::Count;
pub use crate::models::markov::audit::Lowering;
use crate::models::markov::audit::{self, CellAudit};
use crate::params::{AgeBand, Inputs, Period, Scope, Sex};
use crate::scenario::{LifeTable, Scenario};

/// No source says how near is near enough, so the bounds down to the trials' are assumed.
const YEARS_OFF: f64 = 1.5;
/// The years credited on leaving the oldest age, over those that its death rate implies.
const EXIT_RATIOS: [f64; 2] = [0.6, 1.5];
const DRIFTS: [(Measure, f64); 3] =
    [(Measure::CvdPrevalence, 0.3), (Measure::MiRate, 0.12), (Measure::ChdDeathRate, 0.12)];
/// Prevalence rises with age, and levels off among the oldest.
const MOST_OF_NEXT: f64 = 1.25;
/// Cohorts find that every effect weakens with age, so one band may gain little more than the band below.
const MOST_STEP: f64 = 0.02;
/// Hamad 2020 calibrates to within 1%.
const MOST_MISS: f64 = 0.01;
/// Most people in the trials were of these ages.
const TRIAL_AGES: RangeInclusive<u8> = 55..=74;
/// The share prevented, by the 95% limits of Ettehad 2016 and Law 2009 together, and of the Cholesterol Treatment Trialists.
pub const TRIALS: [(Lowering, Measure, [f64; 2]); 4] = [
    (Lowering::TenMmHg, Measure::Mi, [0.12, 0.27]),
    (Lowering::TenMmHg, Measure::Stroke, [0.23, 0.48]),
    (Lowering::OneMmolOfLdl, Measure::Mi, [0.21, 0.27]),
    (Lowering::OneMmolOfLdl, Measure::Stroke, [0.11, 0.20]),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Checked {
    LifeExpectancy(Sex, u8),
    /// The years credited to those who leave the model at an age.
    Exit(Sex, u8),
    /// These two name the cell that is furthest off.
    Drift(Measure, Scope),
    Target(Measure, Scope),
    /// Names the cell whose prevalence is highest against that of the next age band.
    Gradient(Scope),
    Trial(Lowering, Measure),
    /// Names the band that gains most over the one below it.
    Step(Lowering, Measure, AgeBand),
}

pub struct Check {
    pub what: Checked,
    pub found: f64,
    pub bounds: [f64; 2],
}

impl Check {
    pub fn passes(&self) -> bool {
        (self.bounds[0]..=self.bounds[1]).contains(&self.found)
    }
}

pub struct SelfCheck {
    pub checks: Vec<Check>,
    /// Each band's share prevented in each of [`TRIALS`].
    pub effects: Vec<(AgeBand, [f64; TRIALS.len()])>,
    pub life_table: Option<String>,
}

impl SelfCheck {
    pub fn failures(&self) -> impl Iterator<Item = &Check> {
        self.checks.iter().filter(|check| !check.passes())
    }

    pub(super) fn of(scenario: &Scenario, inputs: &Inputs) -> Option<Self> {
        let cells = Audited { inputs, cells: audit::audit(inputs).ok()? };
        let life_table = scenario.life_table(inputs.year(Period::Start)?);
        let effects: Vec<_> =
            inputs.cells.ages().into_iter().map(|band| (band, cells.effects(band))).collect();
        let mut checks: Vec<_> = life_table.iter().flat_map(|table| cells.life_expectancies(table)).collect();
        checks.extend(
            cells
                .exits()
                .chain(cells.drifts())
                .chain(cells.gradient())
                .chain(trials(&effects))
                .chain(cells.targets()),
        );
        // A band without people or events has nothing to check.
        checks.retain(|check| check.found.is_finite());
        Some(Self { checks, effects, life_table: life_table.map(|table| table.source) })
    }
}

fn count_of(wanted: Measure) -> Count {
    YEARLY_COUNTS
        .into_iter()
        .find(|(measure, _)| *measure == wanted)
        .map_or(Count::People, |(_, count)| count)
}

struct Audited<'a> {
    inputs: &'a Inputs,
    cells: Vec<CellAudit>,
}

impl Audited<'_> {
    fn within(&self, sex: Option<Sex>, age: AgeBand) -> impl Iterator<Item = &CellAudit> {
        let scope = Scope { sex, age: Some(age), ..Scope::ALL };
        self.cells
            .iter()
            .zip(self.inputs.cells.iter())
            .filter(move |(_, own)| scope.covers(own))
            .map(|(cell, _)| cell)
    }

    /// Over the strata of one sex and band, by their people.
    fn mean(&self, sex: Sex, band: AgeBand, of: impl Fn(&CellAudit) -> f64) -> f64 {
        let total = |weighted: &dyn Fn(&CellAudit) -> f64| {
            self.within(Some(sex), band).map(|cell| cell.first[Count::People] * weighted(cell)).sum::<f64>()
        };
        total(&of) / total(&|_| 1.0)
    }

    fn exit(&self, sex: Sex) -> Option<(u8, [f64; 2])> {
        let oldest = *self.inputs.cells.ages().last()?;
        Some((
            oldest.last + 1,
            [0, 1].map(|which| self.mean(sex, oldest, |cell| cell.exit.unwrap_or_default()[which])),
        ))
    }

    fn life_expectancies(&self, table: &LifeTable) -> Vec<Check> {
        let check = |&(sex, age, years): &(Sex, u8, f64)| {
            let found = match self.inputs.cells.ages().into_iter().find(|band| band.first == age) {
                Some(band) => self.mean(sex, band, |cell| cell.life_expectancy),
                None => self.exit(sex).filter(|(exit, _)| *exit == age)?.1[0],
            };
            Some(Check {
                what: Checked::LifeExpectancy(sex, age),
                found,
                bounds: [years - YEARS_OFF, years + YEARS_OFF],
            })
        };
        table.years.iter().filter_map(check).collect()
    }

    fn exits(&self) -> impl Iterator<Item = Check> {
        Sex::BOTH.into_iter().filter_map(|sex| {
            let (age, [found, implied]) = self.exit(sex)?;
            Some(Check {
                what: Checked::Exit(sex, age),
                found,
                bounds: EXIT_RATIOS.map(|ratio| ratio * implied),
            })
        })
    }

    /// The cell in which a relative change is furthest from none.
    fn worst(&self, change: impl Fn(&CellAudit) -> Option<f64>) -> Option<(f64, Scope)> {
        let changes = self.cells.iter().zip(self.inputs.cells.iter());
        let changes = changes
            .filter_map(|(cell, scope)| Some((change(cell).filter(|change| change.is_finite())?, scope)));
        changes.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs())).map(|(change, scope)| (change, scope.clone()))
    }

    fn drifts(&self) -> impl Iterator<Item = Check> {
        DRIFTS.into_iter().filter_map(|(measure, most)| {
            let (found, scope) = self.worst(|cell| {
                let [first, later] = [cell.first, cell.later].map(|counts| match measure {
                    Measure::MiRate => counts[Count::Mi] / counts.person_years(),
                    Measure::ChdDeathRate => counts[Count::ChdDeaths] / counts.person_years(),
                    _ => counts[Count::Prevalent] / counts[Count::People],
                });
                Some(later / first - 1.0)
            })?;
            Some(Check { what: Checked::Drift(measure, scope), found, bounds: [-most, most] })
        })
    }

    fn gradient(&self) -> Option<Check> {
        let prevalence = |cell: &CellAudit| cell.first[Count::Prevalent] / cell.first[Count::People];
        let cells = || self.cells.iter().zip(self.inputs.cells.iter());
        let ratios = cells().filter_map(|(cell, scope)| {
            let is_next = |other: &Scope| {
                (other.sex, &other.stratum) == (scope.sex, &scope.stratum)
                    && other.age.map(|band| band.first) == scope.age.and_then(|band| band.last.checked_add(1))
            };
            Some((prevalence(cell) / prevalence(cells().find(|(_, other)| is_next(other))?.0), scope))
        });
        let (found, scope) =
            ratios.filter(|(ratio, _)| ratio.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Check {
            what: Checked::Gradient(scope.clone()),
            found,
            bounds: [f64::NEG_INFINITY, MOST_OF_NEXT],
        })
    }

    fn targets(&self) -> impl Iterator<Item = Check> {
        YEARLY_COUNTS.into_iter().filter_map(|(measure, count)| {
            let (found, scope) = self.worst(|cell| {
                let (_, target) = cell.targets.iter().find(|(own, _)| *own == count)?;
                // Counts are whole numbers, so half of one is no miss.
                let miss = cell.first[count] - target;
                Some(miss / target.max(0.5 / MOST_MISS))
            })?;
            Some(Check { what: Checked::Target(measure, scope), found, bounds: [-MOST_MISS, MOST_MISS] })
        })
    }

    fn effects(&self, band: AgeBand) -> [f64; TRIALS.len()] {
        TRIALS.map(|(lowering, measure, _)| {
            let [without, with] = [0, 1].map(|arm| {
                self.within(None, band).map(|cell| cell.trial(lowering, count_of(measure))[arm]).sum::<f64>()
            });
            1.0 - with / without
        })
    }
}

fn trials(effects: &[(AgeBand, [f64; TRIALS.len()])]) -> Vec<Check> {
    let mut checks = Vec::new();
    for (trial, (lowering, measure, bounds)) in TRIALS.into_iter().enumerate() {
        let aged = effects
            .iter()
            .filter(|(band, _)| TRIAL_AGES.contains(&band.first) && TRIAL_AGES.contains(&band.last));
        // The trials' figure is for the middle of those ages, so one end alone cannot be set against it.
        let shares: Vec<_> = aged.clone().map(|(_, shares)| shares[trial]).collect();
        if aged.map(|(band, _)| usize::from(band.last - band.first) + 1).sum::<usize>() == TRIAL_AGES.count()
        {
            let found = shares.iter().sum::<f64>() / shares.len() as f64;
            checks.push(Check { what: Checked::Trial(lowering, measure), found, bounds });
        }
        let steps = effects.windows(2).map(|pair| (pair[1].1[trial] - pair[0].1[trial], pair[1].0));
        let greatest = steps.filter(|(step, _)| step.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0));
        checks.extend(greatest.map(|(found, band)| Check {
            what: Checked::Step(lowering, measure, band),
            found,
            bounds: [f64::NEG_INFINITY, MOST_STEP],
        }));
    }
    checks
}
