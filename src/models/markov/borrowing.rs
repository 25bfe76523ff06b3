//! Scales another population's rates until the base year meets this one's targets.

use libm::{exp, log, pow};

use super::calibration::{solved, solved_prevalence, undisturbed};
use super::counts::{Count, Counts};
use super::dials::{Scaling, Targets};
use super::inputs::CellInputs;
use super::names::{Risk, State};
use super::steady;
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Parameter, Period, Row, Scope};
use crate::problem::{Notes, Problem, Problems, list};

const MOST_ROUNDS: usize = 400;
const TOLERANCE: f64 = 1e-7;
const ALLOWED_MISS: f64 = 0.005;
/// A count is a whole number, so this much off is no miss.
const LEAST_MISS: f64 = 0.5;
/// Deaths from other causes are never solved to less than this share of all deaths.
const LEAST_OTHER_SHARE: f64 = 0.1;
/// A few deaths say little about how many fall ill. With this many, counted or expected, a cell's events are scaled
/// halfway between its own scale and that of all cells, and its fatality makes up the rest. It is assumed: chance moves
/// such a count by a quarter, which is about what truly sets one age apart from the others.
const FEW_DEATHS: f64 = 16.0;
/// Procedures kill at their own rate, so where nobody died the events must fall too in the end.
const MOST_LIFT: f64 = 100.0;

/// Moves a scale towards its target, and says whether it was there already.
fn adjust(scaling: Scaling, scale: &mut f64, wanted: &Counts, found: &Counts) -> bool {
    let (mut wanted, mut reached) = (wanted[scaling.target()], found[scaling.target()]);
    if scaling == Scaling::OtherDeaths {
        wanted =
            (wanted - found[Count::ChdDeaths] - found[Count::StrokeDeaths]).max(LEAST_OTHER_SHARE * wanted);
        reached = found.other_deaths();
    }
    // Deaths rise with about the square of a scale that acts on events and on their fatality.
    let power = match scaling {
        Scaling::Coronary => 0.4,
        Scaling::CoronaryEvents => 0.5,
        Scaling::CoronaryFatality | Scaling::StrokeFatality => 0.7,
        Scaling::Strokes(_) | Scaling::OtherDeaths => 1.0,
    };
    let next =
        (*scale * pow(((wanted + 1e-9) / (reached + 1e-9)).clamp(0.25, 4.0), power)).clamp(1e-5, 100.0);
    (next / std::mem::replace(scale, next) - 1.0).abs() < TOLERANCE
}

/// The coronary scale of all cells together, by their deaths.
fn pooled(scales: &[Vec<(Scaling, f64)>], deaths: &[f64]) -> f64 {
    let of_cell = |(scales, deaths): (&Vec<(Scaling, f64)>, &f64)| match scales[..] {
        [(Scaling::Coronary, scale), ..] => Some([deaths * log(scale), *deaths]),
        _ => None,
    };
    let [sum, all] = scales
        .iter()
        .zip(deaths)
        .filter_map(of_cell)
        .fold([0.0; 2], |sum, own| [sum[0] + own[0], sum[1] + own[1]]);
    if all > 0.0 { exp(sum / all) } else { 1.0 }
}

/// The scaled rates, as rows labelled `calibrated`. With `is_run_in`, prevalence is solved to be steady too.
pub fn fit(inputs: &Inputs, is_run_in: bool, notes: &mut Notes) -> Result<Vec<Row>, Problems> {
    let (mut kernel, targets) = (undisturbed(inputs, Diagnostics::default())?, Targets::new(inputs));
    let cells = 0..inputs.cells.len();
    // A lone band's entrants have its own prevalence, which would then only climb.
    let is_run_in = is_run_in && kernel.layout.bands.len() > 1;
    let steadied: Vec<_> = cells.clone().filter(|_| is_run_in).collect();
    let borrowed: Vec<_> = kernel.cells.iter().map(|cell| cell.rates.clone()).collect();
    let unscaled = |cell| Scaling::all(&targets, cell).into_iter().map(|scaling| (scaling, 1.0)).collect();
    let mut scales: Vec<Vec<(Scaling, f64)>> = cells.clone().map(unscaled).collect();
    let deaths: Vec<_> =
        cells.clone().map(|cell| targets.at(&inputs.values, cell)[Count::ChdDeaths]).collect();
    let mut found = kernel.first_year();
    let unscaled_deaths: Vec<_> = found.iter().map(|counts| counts[Count::ChdDeaths]).collect();
    for _ in 0..MOST_ROUNDS {
        let pooled = pooled(&scales, &deaths);
        for (index, cell) in kernel.cells.iter_mut().enumerate() {
            let before = std::mem::replace(&mut cell.rates, borrowed[index].clone());
            scales[index].iter().for_each(|(scaling, scale)| scaling.apply(&mut cell.rates, *scale));
            if is_run_in {
                if let [(Scaling::Coronary, own), ..] = scales[index][..] {
                    let evidence = deaths[index].max(unscaled_deaths[index] * pooled * pooled);
                    let trust_in_all = FEW_DEATHS / (FEW_DEATHS + evidence);
                    let lift = pow(pooled / own, trust_in_all).min(MOST_LIFT);
                    Scaling::CoronaryEvents.apply(&mut cell.rates, lift);
                }
                cell.rates.prevalence = before.prevalence;
            }
        }
        found = kernel.first_year();
        let mut is_met = kernel.steady(&inputs.values, &steadied);
        for (cell, scales) in scales.iter_mut().enumerate() {
            let wanted = targets.at(&inputs.values, cell);
            scales
                .iter_mut()
                .for_each(|(scaling, scale)| is_met &= adjust(*scaling, scale, &wanted, &found[cell]));
        }
        if is_met {
            break;
        }
    }
    judge(inputs, &targets, &found, notes)?;
    let of_cell = |cell: usize| rows(&kernel.cells[cell], &inputs.cells[cell], &scales[cell], is_run_in);
    Ok(cells.flat_map(of_cell).collect())
}

fn judge(inputs: &Inputs, targets: &Targets, found: &[Counts], notes: &mut Notes) -> Result<(), Problems> {
    let (mut problems, mut overfull) = (Problems::default(), Vec::new());
    let people = inputs.in_period(Parameter::Population, Period::Start);
    for ((cell, scope), found) in inputs.cells.iter().enumerate().zip(found) {
        let wanted = targets.at(&inputs.values, cell);
        let misses = |count| {
            targets.has(cell, count)
                && (found[count] - wanted[count]).abs() > (ALLOWED_MISS * wanted[count]).max(LEAST_MISS)
        };
        let needed = [
            (Count::ChdDeaths, "coronary deaths"),
            (Count::Mi, "heart attacks"),
            (Count::Stroke, "strokes"),
            (Count::StrokeDeaths, "stroke deaths"),
        ];
        for (count, what) in needed.into_iter().filter(|(count, _)| misses(*count)) {
            let cause = format!(
                "for {scope}, {:.0} {what} among {:.0} people are beyond any rates that the model allows: the nearest is {:.0}",
                wanted[count],
                people.at(&inputs.values, cell),
                found[count]
            );
            problems.push(Problem::new(cause, "Check that cell's counts and population."));
        }
        overfull.extend(misses(Count::AllDeaths).then_some(scope));
    }
    if !overfull.is_empty() {
        notes.warn(format!("deaths from all causes could not be met for {}, where they do not square with the coronary deaths and the borrowed strokes.", list(overfull)));
    }
    problems.or(())
}

fn rows(cell: &CellInputs, scope: &Scope, scales: &[(Scaling, f64)], is_steady: bool) -> Vec<Row> {
    const CORONARY: &str = "The borrowed rate, scaled to the base year's coronary deaths";
    const STROKES: &str = "The borrowed rate, scaled to the base year's strokes or stroke deaths";
    let (rates, row) =
        (&cell.rates, |parameter, value, source| solved(Key::of(parameter), scope, value, source));
    let mut rows = vec![
        row(Parameter::ChdIncidence, rates.incidence[Risk::Chd], CORONARY),
        row(Parameter::RecurrentMiRate, rates.recurrent_mi_rate, CORONARY),
        row(Parameter::ArrestsPerMi, rates.arrests_per_mi, CORONARY),
        row(Parameter::MiFatality, rates.mi_fatality, CORONARY),
    ];
    let states = State::ALL.into_iter().filter(|state| is_steady || *state != State::Stroke);
    let source = if is_steady { steady::SOURCE } else { CORONARY };
    rows.extend(states.map(|state| solved_prevalence(cell, scope, state, source)));
    for (scaling, _) in scales {
        match scaling {
            Scaling::Strokes(_) => rows.extend([
                row(Parameter::StrokeIncidence, rates.incidence[Risk::Stroke], STROKES),
                row(Parameter::RecurrentStrokeRate, rates.recurrent_stroke_rate, STROKES),
            ]),
            Scaling::StrokeFatality => {
                rows.push(row(Parameter::StrokeFatality, rates.stroke_fatality, STROKES))
            }
            Scaling::OtherDeaths => rows.push(row(
                Parameter::OtherDeathRate,
                rates.incidence[Risk::OtherDeath],
                "Solved to the base year's deaths from all causes",
            )),
            Scaling::Coronary | Scaling::CoronaryEvents | Scaling::CoronaryFatality => {}
        }
    }
    rows
}
