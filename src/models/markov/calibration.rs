//! Solves the free rates of each sex and age so that the base year meets its targets.

use super::counts::{Count, Counts};
use super::inputs::{CellInputs, Rates};
use super::kernel::Kernel;
use super::names::{Risk, RiskFactor};
use super::regime::Regime;
use super::risk::Fitted;
use super::settings::{Design, Trend};
use crate::models::Findings;
use crate::params::{Basis, Inputs, Key, Kind, Name, Parameter, Row, Scope};
use crate::problem::{Problem, Problems};

pub const TARGETS: [(Parameter, Count); 5] = [
    (Parameter::TargetMi, Count::Mi),
    (Parameter::TargetStroke, Count::Stroke),
    (Parameter::TargetChdDeaths, Count::ChdDeaths),
    (Parameter::TargetStrokeDeaths, Count::StrokeDeaths),
    (Parameter::TargetAllDeaths, Count::AllDeaths),
];

const MOST_ROUNDS: usize = 300;
const TOLERANCE: f64 = 1e-8;

/// A rate that is solved for, and the count that settles it.
struct FreeRate {
    parameter: Parameter,
    rate: fn(&mut Rates<f64>) -> &mut f64,
    count: fn(&Counts) -> f64,
    what: &'static str,
    /// The most that is plausible.
    ceiling: f64,
}

const FREE_RATES: [FreeRate; 7] = [
    FreeRate {
        parameter: Parameter::ChdIncidence,
        rate: |rates| &mut rates.incidence[Risk::Chd],
        count: |n| n[Count::Mi] - n[Count::RecurrentMi],
        what: "first heart attacks",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::RecurrentMiRate,
        rate: |rates| &mut rates.recurrent_mi_rate,
        count: |n| n[Count::RecurrentMi],
        what: "recurrent heart attacks",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::ArrestsPerMi,
        rate: |rates| &mut rates.arrests_per_mi,
        count: |n| n[Count::ChdDeaths],
        what: "coronary deaths",
        ceiling: 10.0,
    },
    FreeRate {
        parameter: Parameter::StrokeIncidence,
        rate: |rates| &mut rates.incidence[Risk::Stroke],
        count: |n| n[Count::Stroke] - n[Count::RecurrentStroke],
        what: "first strokes",
        ceiling: 0.3,
    },
    FreeRate {
        parameter: Parameter::RecurrentStrokeRate,
        rate: |rates| &mut rates.recurrent_stroke_rate,
        count: |n| n[Count::RecurrentStroke],
        what: "recurrent strokes",
        ceiling: 0.4,
    },
    FreeRate {
        parameter: Parameter::StrokeFatality,
        rate: |rates| &mut rates.stroke_fatality,
        count: |n| n[Count::StrokeDeaths],
        what: "stroke deaths",
        ceiling: 0.9,
    },
    FreeRate {
        parameter: Parameter::OtherDeathRate,
        rate: |rates| &mut rates.incidence[Risk::OtherDeath],
        count: |n| n[Count::AllDeaths] - n[Count::ChdDeaths] - n[Count::StrokeDeaths],
        what: "deaths from other causes",
        ceiling: 0.4,
    },
];

/// How many times as likely a first heart attack or arrest is if everyone smokes as if nobody does.
fn smokers_relative_risk(cell: &CellInputs, fitted: &Fitted) -> f64 {
    let [none, all] = [0.0, 1.0].map(|prevalence| {
        let (mut regime, mut exposure) = (Regime::default(), fitted.exposure);
        exposure.profile.set_smokers(prevalence);
        regime.set_changed(&Regime::default(), cell, fitted, &exposure);
        regime.live_a_year(&mut fitted.joint.clone()).counts[Count::Mi]
    });
    all / none
}

/// Moves the beta of smoking towards a relative risk, and returns whether it was met already.
fn adjust_smoking(cell: &mut CellInputs, fitted: &Fitted, wanted: f64) -> bool {
    let miss = libm::log(wanted / smokers_relative_risk(cell, fitted));
    let is_met = miss.abs() <= TOLERANCE;
    if !is_met {
        cell.rates.betas[Risk::Chd][RiskFactor::Smoking] += miss / cell.profile.means[RiskFactor::Smoking][2];
    }
    is_met
}

pub(super) fn base_year_kernel(inputs: &Inputs, mut findings: Findings) -> Result<Kernel, Problems> {
    let design = Design { years: Some(1), trend: Some(Trend::None), ..Design::default() };
    Kernel::new(inputs, &design, &mut findings)
        .filter(|_| findings.problems.is_empty())
        .ok_or_else(|| findings.problems.sorted())
}

pub(super) fn solved(key: Key, scope: &Scope, value: f64, source: &str) -> Row {
    let six_digits = format!("{value:.5e}").parse().unwrap_or(f64::NAN);
    Row::new(key, Scope { stratum: Name::BLANK, ..scope.clone() }, six_digits, Basis::Calibrated, source)
}

/// The solved rates, as rows labelled `calibrated`.
pub fn calibrate(inputs: &Inputs) -> Result<Vec<Row>, Problems> {
    if inputs.cells.strata().len() > 1 {
        return Err(Problem::new(
            "calibration is for a national model, and this one has strata",
            "Calibrate us-2010, and add the solved rates for these ages as an override.",
        )
        .into());
    }
    let mut findings = Findings::default();
    let targets = targets(inputs, &mut findings);
    let mut model = base_year_kernel(inputs, findings)?;
    let smoking = inputs.series(&Key::of(Parameter::TargetSmokingRr));

    let mut misses = Problems::default();
    for round in 1..=MOST_ROUNDS {
        let counts = model.base_year(&inputs.values);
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
                || !adjust_smoking(&mut model.cells[index], &model.fitted[index], wanted)
            {
                misses.push(Problem::new(
                    format!("for {scope}, smokers' relative risk of {wanted} cannot be met"),
                    "Check target_smoking_rr, and that smokers have a level_mean of cigarettes above 0.",
                ));
            }
        }
        if misses.is_empty() {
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
    let key = Key::of(Parameter::ChdBeta).item(&Name::new("smoking"));
    let betas = inputs.series(&key);
    for (index, scope) in inputs.cells.iter().enumerate().filter(|(index, _)| smoking.has(*index)) {
        let beta = model.cells[index].rates.betas[Risk::Chd][RiskFactor::Smoking];
        let row = solved(key.clone(), scope, beta, "Solved to smokers' relative risk of a heart attack");
        let spread =
            inputs.spread(betas[index]).carried(Kind::Real, betas.at(&inputs.values, index), row.value);
        rows.push(Row { spread, ..row });
    }
    misses.or(rows)
}

fn targets(inputs: &Inputs, findings: &mut Findings) -> Vec<Counts> {
    let mut series = |key: Key| {
        findings.require(
            inputs,
            &key,
            "Calibration needs all five targets, and the shares that recur, in every cell.",
        );
        inputs.series(&key)
    };
    let totals = TARGETS.map(|(parameter, count)| (series(Key::of(parameter)), count));
    let recurring =
        [("mi", Count::Mi, Count::RecurrentMi), ("stroke", Count::Stroke, Count::RecurrentStroke)];
    let recurring = recurring.map(|(event, all, recurrent)| {
        (series(Key::of(Parameter::RecurrentShare).item(&Name::new(event))), all, recurrent)
    });
    let of_cell = |cell| {
        let mut counts = Counts::default();
        totals.iter().for_each(|(series, count)| counts[*count] = series.at(&inputs.values, cell));
        recurring.iter().for_each(|(share, all, recurrent)| {
            counts[*recurrent] = counts[*all] * share.at(&inputs.values, cell)
        });
        counts
    };
    (0..inputs.cells.len()).map(of_cell).collect()
}
