//! Explain the past: IMPACT (Ford 2007) and IMPACT-SEC (Bajekal 2012).

mod combination;
mod counted;
mod dose;
mod polypharmacy;

use std::sync::Arc;

pub use combination::Combination;
pub use counted::CountedDeaths;
pub use polypharmacy::Polypharmacy;

use self::dose::Dose;
use super::care::{Care, DeathsFrom};
use super::factors::Factor;
use super::{Diagnostics, Recorder, Stage, Trace, adjustment, at_most, cumulative_factor};
use crate::params::{Inputs, Key, Parameter, Period, Series};
use crate::problem::{Problem, ProblemKind};
use crate::uncertainty::extremes::{Corners, Lever};

/// The columns that every Explain table starts with.
pub mod column {
    pub const EXPECTED: usize = 0;
    pub const OBSERVED: usize = 1;
    pub const START_DEATHS: usize = 2;
    pub const TREATMENTS: usize = 3;
    pub const RISK_FACTORS: usize = 4;
    pub const CUMULATIVE_FACTOR: usize = 5;
    pub(super) const FIXED: usize = 6;
}

#[derive(Clone)]
pub struct Explain {
    pub care: Care,
    pub factors: Vec<Factor>,
    /// False for a model of treatments alone, which can do without deaths.
    pub has_deaths: bool,
    pub polypharmacy: Polypharmacy,
    pub combination: Combination,
    /// Whether some of a group's deaths are left out, as not coronary.
    pub takes_coronary_shares: bool,
    expected: Series,
    observed: Series,
    start_deaths: Series,
    /// Each group's total, which its treatments follow; last, the first risk factor.
    group_columns: Vec<usize>,
    /// For each cell, every group's treatments in turn.
    doses: Arc<[Vec<Dose>]>,
    scratch: Vec<f64>,
}

impl Explain {
    pub fn new(
        inputs: &Inputs,
        polypharmacy: Polypharmacy,
        combination: Combination,
        counted: CountedDeaths,
        diagnostics: &mut Diagnostics,
    ) -> Self {
        let care = Care::new(inputs, DeathsFrom::Patients, diagnostics);
        let factors = Factor::all(inputs, &[Period::Start, Period::End], diagnostics);
        factors.iter().for_each(|factor| factor.check_units(inputs, &factor.start, &factor.end, diagnostics));
        factors.iter().for_each(|factor| factor.remark_on_correction(inputs, diagnostics));
        let expected = inputs.series(&Key::of(Parameter::ExpectedDeaths));
        let [start_deaths, observed] =
            [Period::Start, Period::End].map(|period| inputs.in_period(Parameter::Deaths, period));
        let has_treatments = care.groups.iter().any(|group| !group.treatments.is_empty());
        let has_deaths =
            expected.is_given() || start_deaths.is_given() || !factors.is_empty() || !has_treatments;
        if has_deaths {
            require_deaths(inputs, &expected, diagnostics);
        }
        let mut group_columns = vec![column::FIXED + 2 * care.groups.len()];
        care.groups.iter().for_each(|group| {
            group_columns.push(group_columns[group_columns.len() - 1] + 1 + group.treatments.len())
        });
        let scratch =
            vec![0.0; care.groups.iter().map(|group| group.treatments.len()).fold(factors.len(), usize::max)];
        let takes_coronary_shares = counted == CountedDeaths::Coronary
            && care.groups.iter().any(|group| group.coronary_share.is_given());
        let doses_in = |cell| {
            let groups = care.groups.iter();
            groups
                .flat_map(|group| {
                    group.treatments.iter().map(move |treatment| Dose::new(group, treatment, cell))
                })
                .collect()
        };
        Self {
            doses: (0..inputs.cells.len()).map(doses_in).collect(),
            care,
            factors,
            has_deaths,
            polypharmacy,
            combination,
            takes_coronary_shares,
            expected,
            observed,
            start_deaths,
            group_columns,
            scratch,
        }
    }

    pub fn net_patients_column(&self, group: usize) -> usize {
        column::FIXED + group
    }

    /// A group's total when deaths from any cause are counted, as the papers do.
    pub fn any_cause_column(&self, group: usize) -> usize {
        column::FIXED + self.care.groups.len() + group
    }

    pub fn group_column(&self, group: usize) -> usize {
        self.group_columns[group]
    }

    pub fn treatment_column(&self, group: usize, treatment: usize) -> usize {
        self.group_columns[group] + 1 + treatment
    }

    pub fn factor_column(&self, factor: usize) -> usize {
        self.group_columns[self.care.groups.len()] + factor
    }

    pub fn width(&self) -> usize {
        self.factor_column(self.factors.len())
    }

    pub fn cell(&mut self, values: &[f64], cell: usize, row: &mut [f64], recorder: &mut impl Recorder) {
        row[column::EXPECTED] = self.expected.at(values, cell);
        row[column::OBSERVED] = self.observed.at(values, cell);
        row[column::START_DEATHS] = self.start_deaths.at(values, cell);
        self.care.net_patients(values, cell, &mut row[column::FIXED..], recorder);
        self.treatments(values, cell, row, recorder);
        self.add_up(row);
        self.risk_factors(values, cell, row, recorder);
    }

    fn treatments(&mut self, values: &[f64], cell: usize, row: &mut [f64], recorder: &mut impl Recorder) {
        let mut rest = &self.doses[cell][..];
        for (index, bounds) in self.group_columns.windows(2).enumerate() {
            let net_patients = row[column::FIXED + index];
            let dpps = &mut row[bounds[0] + 1..bounds[1]];
            let doses;
            (doses, rest) = rest.split_at(dpps.len());
            dpps.iter_mut().zip(doses).for_each(|(dpp, dose)| *dpp = dose.prevented(values, net_patients));
            self.polypharmacy.adjust(doses, values, dpps, &mut self.scratch);
            let share = match self.takes_coronary_shares {
                true => self.care.groups[index].coronary_share.at(values, cell),
                false => 1.0,
            };
            for (position, (dose, &dpp)) in doses.iter().zip(dpps.iter()).enumerate() {
                recorder.record(|| {
                    let adjustment = adjustment(dpp, dose.prevented(values, net_patients));
                    let numbers =
                        [&dose.terms(values, net_patients)[..], &[adjustment, share, dpp * share]].concat();
                    Trace { stage: Stage::Treatment, item: index, treatment: Some(position), numbers }
                });
            }
            if self.takes_coronary_shares {
                let any_cause = dpps.iter().sum();
                dpps.iter_mut().for_each(|dpp| *dpp *= share);
                row[self.any_cause_column(index)] = any_cause;
            }
        }
    }

    fn risk_factors(&mut self, values: &[f64], cell: usize, row: &mut [f64], recorder: &mut impl Recorder) {
        let (first, expected) = (self.factor_column(0), row[column::EXPECTED]);
        let (count, mut sum_of_shares) = (self.factors.len(), 0.0);
        for (index, factor) in self.factors.iter().enumerate() {
            let (share, reduction) = self.combination.share(factor, values, cell);
            (row[first + index], self.scratch[index]) = (share, at_most(reduction.abs(), 1.0));
            sum_of_shares += share;
        }
        let joint = match self.combination {
            // (1 − ∏r) ÷ −Σ ln r, which tends to 1 as the sum goes to 0.
            Combination::Multiplicative => adjustment(-libm::expm1(-sum_of_shares), sum_of_shares),
            Combination::Cumulative => cumulative_factor(self.scratch[..count].iter().copied()),
            Combination::Additive => 1.0,
        };
        for (index, factor) in self.factors.iter().enumerate() {
            let share = row[first + index];
            let (gross, medication) = (expected * share, self.medication(factor, values, cell, row));
            row[first + index] = match self.combination {
                Combination::Multiplicative => gross * joint - medication,
                Combination::Cumulative | Combination::Additive => (gross - medication) * joint,
            };
            recorder.record(|| {
                let [start, strength] =
                    [&factor.start, &factor.strength].map(|series| series.at(values, cell));
                let end = factor.corrected_end(values, cell);
                let gradient = factor.gradient(values, cell);
                let numbers = vec![
                    expected,
                    start,
                    end,
                    strength,
                    gradient,
                    share,
                    medication,
                    joint,
                    row[first + index],
                ];
                Trace { stage: Stage::RiskFactor, item: index, treatment: None, numbers }
            });
        }
        row[column::CUMULATIVE_FACTOR] = joint;
        row[column::RISK_FACTORS] = row[first..].iter().sum();
    }

    /// The deaths that a risk factor's drugs are credited with.
    #[inline]
    fn medication(&self, factor: &Factor, values: &[f64], cell: usize, row: &[f64]) -> f64 {
        let overlaps = factor.medication.iter();
        overlaps.map(|(group, overlap)| overlap.at(values, cell) * row[self.group_columns[*group]]).sum()
    }

    /// Sets a row's totals from its lines.
    pub fn add_up(&self, row: &mut [f64]) {
        row[column::TREATMENTS] = 0.0;
        for bounds in self.group_columns.windows(2) {
            row[bounds[0]] = row[bounds[0] + 1..bounds[1]].iter().sum();
            row[column::TREATMENTS] += row[bounds[0]];
        }
        row[column::RISK_FACTORS] = row[self.factor_column(0)..].iter().sum();
    }

    /// The lines of one cell, for the analysis of extremes.
    pub fn corners(&self, inputs: &Inputs, cell: usize) -> Vec<Corners> {
        let lever = |series: &Series| Lever::of(inputs, [series[cell]]);
        let mut lines = Vec::new();
        for (index, group) in self.care.groups.iter().enumerate() {
            let levers = vec![self.care.deaths_lever(inputs, group, None, cell)];
            lines.push(Corners { columns: vec![self.net_patients_column(index)], levers });
            for (position, treatment) in group.treatments.iter().enumerate() {
                let deaths = self.care.deaths_lever(inputs, group, Some(treatment), cell);
                let rise = lever(&treatment.end).against(inputs, [treatment.start[cell]]);
                let share = self.takes_coronary_shares.then(|| lever(&group.coronary_share));
                let deaths = [deaths].into_iter().chain(share).collect();
                let levers = vec![deaths, rise, lever(&treatment.compliance), lever(&treatment.rrr)];
                lines.push(Corners { columns: vec![self.treatment_column(index, position)], levers });
            }
        }
        for (index, factor) in self.factors.iter().enumerate() {
            let overlaps = Lever::of(inputs, factor.medication.iter().map(|(_, overlap)| overlap[cell]));
            let levers = vec![
                Lever::of_change(inputs, factor.start[cell], factor.end[cell]),
                lever(&factor.strength),
                lever(&factor.correction),
                overlaps,
            ];
            lines.push(Corners { columns: vec![self.factor_column(index)], levers });
        }
        lines
    }
}

fn require_deaths(inputs: &Inputs, expected: &Series, diagnostics: &mut Diagnostics) {
    let remedy = "Explain needs deaths and population for the start and end years. A model of one year can run What if.";
    let key = |parameter, period| Key::of(parameter).period(period);
    for key in [
        key(Parameter::Deaths, Period::Start),
        key(Parameter::Population, Period::Start),
        key(Parameter::Population, Period::End),
    ] {
        if let Some(cause) = inputs.missing(&key, |cell| !expected.has(cell)) {
            diagnostics.problems.push(Problem::new(cause, remedy).of_kind(ProblemKind::Incomplete));
        }
    }
    diagnostics.require(inputs, &key(Parameter::Deaths, Period::End), remedy);
}
