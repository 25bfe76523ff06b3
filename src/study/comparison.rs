//! Several scenarios side by side, drawn together.

use std::ops::Range;
use std::sync::Arc;

use super::Measure::{self, *};
use super::{Analysis, Estimate, Figure, Ranged, Scale, Simulation, Study, Subject};
use crate::params::strata::standard_weights;
use crate::params::{Basis, Family, Parameter, Period, Scope};
use crate::problem::Problems;

const PER: f64 = 100_000.0;

/// The ways in which a column's figure is given.
#[derive(Clone, Copy, PartialEq)]
pub struct Contrast {
    /// For each 100,000 people, if it is a count or a sum.
    pub is_rate: bool,
    /// Less the first column's, within each draw.
    pub is_difference: bool,
}

impl Contrast {
    const ALL: [Self; 4] = [
        Self { is_rate: false, is_difference: false },
        Self { is_rate: true, is_difference: false },
        Self { is_rate: false, is_difference: true },
        Self { is_rate: true, is_difference: true },
    ];
}

pub struct Lineup {
    pub columns: Vec<(String, Result<Arc<Study>, Problems>)>,
    /// What any column has of its analysis's main figures.
    pub lines: Vec<Figure>,
    /// By line and column: the figure's position, and what turns it into a rate.
    places: Vec<Vec<Option<(usize, f64)>>>,
    best: Vec<f64>,
}

fn main_figures(study: &Study) -> Vec<Figure> {
    let measures: &[Measure] = match study.analysis {
        Analysis::Explain => &[
            Fall,
            ObservedDeaths,
            StandardisedRateStart,
            StandardisedRateEnd,
            AnnualFall,
            RiskFactorDpp,
            TreatmentDpp,
            Fit,
        ],
        Analysis::WhatIf => &[DppCombined, MortalityReduction],
        Analysis::Project => &[
            ChdDeaths,
            StrokeDeaths,
            Mi,
            Stroke,
            ChdDeathRate,
            PrematureRisk,
            PrematureFall,
            ChanceOfTarget,
            ChdDeathsPrevented,
        ],
        Analysis::Decide => &[QalysGained, NetCost, PrematureFall],
    };
    let is_main = |figure: &&Figure| {
        let is_of_a_policy = matches!(figure.subject, Subject::Policy(_) | Subject::Projected(_))
            && !study.outline().is_off(&figure.subject);
        let is_about = if matches!(figure.measure, QalysGained | NetCost | ChdDeathsPrevented) {
            is_of_a_policy
        } else {
            figure.subject == Subject::All
        };
        is_about && figure.scope == Scope::ALL && figure.year.is_none() && figure.treatment.is_blank()
    };
    let of_measure = |measure: &Measure| {
        study
            .figures()
            .iter()
            .filter(|own| own.measure == *measure)
            .filter(is_main)
            .cloned()
            .collect::<Vec<_>>()
    };
    measures.iter().flat_map(of_measure).collect()
}

/// Over the years of a projection, and otherwise in the year of the data.
fn people(study: &Study) -> f64 {
    let period = if study.analysis.family() == Family::Markov { Period::Start } else { Period::End };
    let (inputs, population) = (&study.inputs, study.inputs.in_period(Parameter::Population, period));
    let counted = || (0..inputs.cells.len()).map(|cell| population.at(&inputs.values, cell)).sum();
    study.position(&Population.total()).map_or_else(counted, |figure| study.best[figure])
}

impl Lineup {
    pub fn new(columns: Vec<(String, Result<Arc<Study>, Problems>)>) -> Self {
        let mut lines: Vec<Figure> = Vec::new();
        for figure in columns.iter().flat_map(|(_, study)| study).flat_map(|study| main_figures(study)) {
            let after = lines
                .iter()
                .rposition(|own| own.measure == figure.measure)
                .map_or(lines.len(), |last| last + 1);
            if !lines.contains(&figure) {
                lines.insert(after, figure);
            }
        }
        let place = |figure: &Figure, study: &Study| {
            let is_counted = matches!(figure.measure.scale(), Scale::Count | Scale::Money);
            let position = study.position(figure).filter(|_| !study.outline().is_off(&figure.subject))?;
            Some((position, if is_counted { PER / people(study) } else { 1.0 }))
        };
        let places = lines
            .iter()
            .map(|figure| columns.iter().map(|(_, study)| place(figure, study.as_ref().ok()?)).collect())
            .collect();
        let mut comparison = Self { columns, lines, places, best: Vec::new() };
        let best: Vec<_> = comparison
            .columns
            .iter()
            .map(|(_, study)| study.as_ref().map_or(&[][..], |study| &study.best))
            .collect();
        comparison.best = comparison.numbers(&best).collect();
        comparison
    }

    /// By line, column and contrast, from each column's own figures.
    fn numbers(&self, figures: &[&[f64]]) -> impl Iterator<Item = f64> {
        self.places.iter().flat_map(move |places| {
            let value = move |column: usize, is_rate| {
                places[column].map_or(f64::NAN, |(position, per)| {
                    figures[column][position] * if is_rate { per } else { 1.0 }
                })
            };
            (0..places.len()).flat_map(move |column| {
                Contrast::ALL.map(|Contrast { is_rate, is_difference }| {
                    value(column, is_rate) - if is_difference { value(0, is_rate) } else { 0.0 }
                })
            })
        })
    }

    /// Whether a column's age-standardised rates are of the first's mix of ages.
    pub fn shares_standard(&self, column: usize) -> bool {
        // Its bands may be split in one column and not in another, so it is known by its source and its span.
        let standard = |column: usize| {
            let inputs = &self.columns[column].1.as_ref().ok()?.inputs;
            let rows = inputs
                .variables
                .iter()
                .map(|own| &own.row)
                .filter(|row| row.key.parameter == Parameter::StandardPopulation);
            let (ages, sources) =
                (inputs.cells.ages(), rows.map(|row| (row.source.clone(), row.basis)).collect::<Vec<_>>());
            let is_bundled =
                sources.iter().all(|(source, basis)| *basis != Basis::User && *source == sources[0].0);
            let weights = standard_weights(inputs)?;
            Some((
                ages.first()?.first,
                ages.last()?.last,
                sources.first()?.0.clone(),
                (!is_bundled).then_some(weights),
            ))
        };
        column == 0 || standard(0).is_some_and(|first| Some(first) == standard(column))
    }

    pub fn figure_count(&self) -> usize {
        self.best.len()
    }

    fn figure(&self, index: usize) -> &Figure {
        &self.lines[index / (self.columns.len() * Contrast::ALL.len())]
    }

    /// Those whose every draw is wanted.
    pub fn kept(&self) -> impl Iterator<Item = usize> {
        (0..self.best.len()).filter(|index| self.figure(*index).measure.is_a_share_of_draws())
    }

    pub fn get(&self, line: usize, column: usize, contrast: Contrast, ranged: &Ranged) -> Option<Estimate> {
        let index = (line * self.columns.len() + column) * Contrast::ALL.len()
            + Contrast::ALL.iter().position(|own| *own == contrast)?;
        let measure = self.lines[line].measure;
        let (value, interval) = match measure.is_a_share_of_draws() {
            true => (ranged.mean(index), None),
            false => (self.best[index], ranged.intervals.get(index).copied().flatten()),
        };
        value.is_finite().then_some(Estimate { index, scale: measure.scale(), value, interval })
    }

    pub fn simulations(&self) -> Vec<Option<Simulation>> {
        self.columns.iter().map(|(_, study)| Some(study.as_ref().ok()?.simulation())).collect()
    }

    pub fn run(&self, simulations: &mut [Option<Simulation>], draws: Range<usize>) -> Vec<f64> {
        let mut numbers = Vec::new();
        for draw in draws {
            let drawn: Vec<_> = simulations
                .iter_mut()
                .map(|own| own.as_mut().map(|own| own.run(draw..draw + 1)).unwrap_or_default())
                .collect();
            numbers.extend(self.numbers(&drawn.iter().map(Vec::as_slice).collect::<Vec<_>>()));
        }
        numbers
    }
}
