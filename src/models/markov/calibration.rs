//! Solves the free rates of each cell so that the base year meets its targets.

use super::counts::{Count, Counts};
use super::dials::{FREE_RATES, Targets};
use super::exposure::Exposed;
use super::inputs::CellInputs;
use super::kernel::Kernel;
use super::names::{Risk, RiskFactor, State};
use super::regime::Regime;
use super::risk::Fitted;
use super::steady::{self, UNDISTURBED};
use super::trend::Trends;
use crate::models::Diagnostics;
use crate::params::{Basis, Inputs, Key, Kind, Name, Parameter, Row, Scope};
use crate::problem::{Problem, Problems};

const MOST_ROUNDS: usize = 300;
const TOLERANCE: f64 = 1e-8;
/// Among many cells, some prevalence creeps or swings for ever. With strata it is left as it is after this many rounds.
const STEADYING_ROUNDS: usize = 40;

/// How many times as likely a first heart attack or arrest is if everyone smokes as if nobody does.
fn smokers_relative_risk(cell: &CellInputs, fitted: &mut Fitted) -> f64 {
    // This round has moved the share of arrests, which smoke's risks follow.
    fitted.set_odds(cell);
    let [none, all] = [0.0, 1.0].map(|prevalence| {
        let (mut regime, mut exposure) = (Regime::default(), fitted.exposure);
        exposure.profile.set_smokers(prevalence);
        regime.set_changed(&Regime::default(), cell, fitted, &Exposed::alike(exposure));
        regime.set_trends(cell, Trends::NONE);
        regime.year_of(fitted)[Count::Mi]
    });
    all / none
}

/// Moves the beta of smoking towards a relative risk, and returns whether it was met already.
fn adjust_smoking(cell: &mut CellInputs, fitted: &mut Fitted, wanted: f64) -> bool {
    let miss = libm::log(wanted / smokers_relative_risk(cell, fitted));
    let is_met = miss.abs() <= TOLERANCE;
    if !is_met {
        cell.rates.betas[Risk::Chd][RiskFactor::Smoking] += miss / cell.profile.means[RiskFactor::Smoking][2];
    }
    is_met
}

pub(super) fn undisturbed(inputs: &Inputs, mut diagnostics: Diagnostics) -> Result<Kernel, Problems> {
    Kernel::new(inputs, &UNDISTURBED, &mut diagnostics)
        .filter(|_| diagnostics.problems.is_empty())
        .ok_or_else(|| diagnostics.problems.sorted())
}

pub(super) fn solved(key: Key, scope: &Scope, value: f64, source: &str) -> Row {
    let six_digits = format!("{value:.5e}").parse().unwrap_or(f64::NAN);
    Row::new(key, scope.clone(), six_digits, Basis::Calibrated, source)
}

pub(super) fn solved_prevalence(cell: &CellInputs, scope: &Scope, state: State, source: &str) -> Row {
    let key = Key::of(Parameter::CvdPrevalence).item(&Name::new(state.name()));
    solved(key, scope, cell.rates.prevalence[state], source)
}

impl Kernel {
    /// The counts of each cell's first year, at its rates as they now are.
    pub(super) fn first_year(&mut self) -> Vec<Counts> {
        (0..self.cells.len()).map(|cell| self.base_year().counts(cell)).collect()
    }
}

/// The solved rates, as rows labelled `calibrated`.
pub fn calibrate(inputs: &Inputs) -> Result<Vec<Row>, Problems> {
    let mut diagnostics = Diagnostics::default();
    for key in Targets::keys() {
        diagnostics.require(
            inputs,
            &key,
            "Calibration needs all five targets, and the shares that recur, in every cell.",
        );
    }
    let (targets, steadied) = (Targets::new(inputs), steady::solved_cells(inputs));
    let targets: Vec<_> = (0..inputs.cells.len()).map(|cell| targets.at(&inputs.values, cell)).collect();
    let mut model = undisturbed(inputs, diagnostics)?;
    let smoking = inputs.series(&Key::of(Parameter::TargetSmokingRr));

    let (mut misses, has_strata) = (Problems::default(), inputs.cells.strata().len() > 1);
    for round in 1..=MOST_ROUNDS {
        let counts = model.first_year();
        let is_steady = (has_strata && round > STEADYING_ROUNDS) || model.steady(&inputs.values, &steadied);
        misses = Problems::default();
        for (((cell, found), wanted), scope) in
            model.cells.iter_mut().zip(&counts).zip(&targets).zip(inputs.cells.iter())
        {
            for free in &FREE_RATES {
                let (rate, wanted, found) =
                    ((free.rate)(&mut cell.rates), (free.count)(wanted), (free.count)(found));
                if (found - wanted).abs() <= TOLERANCE * wanted.max(1.0) {
                    continue;
                }
                // Each count rises with its own rate, at most in proportion, so scaling closes in on it.
                *rate = (rate.max(1e-9) * (wanted / found.max(1e-9)).clamp(0.5, 2.0)).min(free.ceiling);
                if round < MOST_ROUNDS || (found - wanted).abs() > 1e-3 * wanted.max(1.0) {
                    let cause = format!(
                        "for {scope}, the target of {wanted:.0} {} cannot be met: the nearest is {found:.0}",
                        free.what
                    );
                    misses.push(Problem::new(
                        cause,
                        format!(
                            "{} must be from 0 to {}. Check that cell's targets, population and fixed rates.",
                            free.parameter.name(),
                            free.ceiling
                        ),
                    ));
                }
            }
        }
        for (index, scope) in inputs.cells.iter().enumerate().filter(|(index, _)| smoking.has(*index)) {
            let wanted = smoking.at(&inputs.values, index);
            if model.cells[index].profile.means[RiskFactor::Smoking][2] == 0.0
                || !adjust_smoking(&mut model.cells[index], &mut model.fitted[index], wanted)
            {
                misses.push(Problem::new(
                    format!("for {scope}, smokers' relative risk of {wanted} cannot be met"),
                    "Check target_smoking_rr, and that smokers have a level_mean of cigarettes above 0.",
                ));
            }
        }
        if misses.is_empty() && is_steady {
            break;
        }
    }
    let mut rows = Vec::new();
    for free in &FREE_RATES {
        for (cell, scope) in model.cells.iter_mut().zip(inputs.cells.iter()) {
            let source = format!("Solved to the base year's {}", free.what);
            rows.push(solved(Key::of(free.parameter), scope, *(free.rate)(&mut cell.rates), &source));
        }
    }
    for cell in steadied {
        let row = |state| solved_prevalence(&model.cells[cell], &inputs.cells[cell], state, steady::SOURCE);
        rows.extend(State::ALL.map(row));
    }
    let key = Key::of(Parameter::ChdBeta).item(&Name::new("smoking"));
    let betas = inputs.series(&key);
    for (index, scope) in inputs.cells.iter().enumerate().filter(|(index, _)| smoking.has(*index)) {
        let beta = model.cells[index].rates.betas[Risk::Chd][RiskFactor::Smoking];
        let row = solved(key.clone(), scope, beta, "Solved to smokers' relative risk of a heart attack");
        let old = inputs.variable(betas[index]).map_or(&row, |variable| &variable.row);
        let (spread, evidence) = (old.spread.carried(Kind::Real, old.value, row.value), old.evidence.clone());
        rows.push(Row { spread, evidence, ..row });
    }
    misses.or(rows)
}
