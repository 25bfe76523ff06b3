//! Scales another population's rates until the base year meets this one's deaths.
//!
//! Coronary deaths alone cannot tell more events from deadlier ones, so the two are scaled alike, and
//! prevalence with the events. Given heart attacks too, each is solved by itself.

use libm::pow;

use super::calibration::{base_year_kernel, solved};
use super::counts::{Count, Counts};
use super::inputs::Rates;
use super::names::{Risk, State};
use crate::models::Findings;
use crate::params::{Inputs, Key, Name, Parameter, Row, Scope};
use crate::problem::{Notes, Problem, Problems, list};

const MOST_ROUNDS: usize = 400;
const TOLERANCE: f64 = 1e-7;
const ALLOWED_MISS: f64 = 0.005;
/// Deaths from other causes are never solved to less than this share of all deaths.
const LEAST_OTHER_SHARE: f64 = 0.1;

#[derive(Clone, Copy)]
struct Targets {
    chd_deaths: f64,
    mi: Option<f64>,
    stroke_deaths: Option<f64>,
    all_deaths: Option<f64>,
}

/// What multiplies each of the borrowed rates.
#[derive(Clone, Copy)]
struct Scales {
    events: f64,
    fatality: f64,
    strokes: f64,
    other_deaths: f64,
}

fn times_odds(share: f64, ratio: f64) -> f64 {
    share * ratio / (1.0 - share + share * ratio)
}

fn other_deaths(counts: &Counts) -> f64 {
    counts[Count::AllDeaths] - counts[Count::ChdDeaths] - counts[Count::StrokeDeaths]
}

impl Scales {
    /// The ceilings keep every state's yearly probabilities below 1.
    fn applied(&self, borrowed: &Rates<f64>) -> Rates<f64> {
        let mut rates = borrowed.clone();
        rates.arrests_per_mi *= self.fatality;
        rates.mi_fatality = times_odds(borrowed.mi_fatality, self.fatality);
        rates.incidence[Risk::Chd] = times_odds(borrowed.incidence[Risk::Chd], self.events).min(0.4);
        rates.recurrent_mi_rate =
            (borrowed.recurrent_mi_rate * self.events).min(0.5 / (1.0 + rates.arrests_per_mi));
        rates.incidence[Risk::Stroke] = (borrowed.incidence[Risk::Stroke] * self.strokes).min(0.2);
        rates.recurrent_stroke_rate = (borrowed.recurrent_stroke_rate * self.strokes).min(0.4);
        rates.incidence[Risk::OtherDeath] =
            (borrowed.incidence[Risk::OtherDeath] * self.other_deaths).min(0.45);
        let coronary = borrowed.prevalence.iter().sum::<f64>() - borrowed.prevalence[State::Stroke];
        let scaled = times_odds(coronary, self.events).min(0.8 - borrowed.prevalence[State::Stroke]).max(0.0);
        for state in State::ALL.into_iter().filter(|state| *state != State::Stroke && coronary > 0.0) {
            rates.prevalence[state] *= scaled / coronary;
        }
        rates
    }

    /// Moves each scale towards its target, and says whether all were met.
    fn adjust(&mut self, wanted: &Targets, found: &Counts) -> bool {
        let mut is_met = true;
        let mut step = |scale: &mut f64, wanted: f64, found: f64, power: f64| {
            let next =
                (*scale * pow(((wanted + 1e-9) / (found + 1e-9)).clamp(0.25, 4.0), power)).clamp(1e-5, 100.0);
            is_met &= (next / *scale - 1.0).abs() < TOLERANCE;
            *scale = next;
        };
        // Deaths rise with about the square of a scale that acts on events and on their fatality.
        step(
            &mut self.fatality,
            wanted.chd_deaths,
            found[Count::ChdDeaths],
            if wanted.mi.is_some() { 0.7 } else { 0.4 },
        );
        match wanted.mi {
            Some(attacks) => step(&mut self.events, attacks, found[Count::Mi], 0.5),
            None => self.events = self.fatality,
        }
        wanted
            .stroke_deaths
            .into_iter()
            .for_each(|deaths| step(&mut self.strokes, deaths, found[Count::StrokeDeaths], 1.0));
        if let Some(deaths) = wanted.all_deaths {
            let left = deaths - found[Count::ChdDeaths] - found[Count::StrokeDeaths];
            step(&mut self.other_deaths, left.max(LEAST_OTHER_SHARE * deaths), other_deaths(found), 1.0);
        }
        is_met
    }
}

/// The scaled rates, as rows labelled `calibrated`.
pub fn fit(inputs: &Inputs, notes: &mut Notes) -> Result<Vec<Row>, Problems> {
    let mut kernel = base_year_kernel(inputs, Findings::default())?;
    let target = |parameter, cell| {
        Some(inputs.series(&Key::of(parameter)))
            .filter(|series| series.has(cell))
            .map(|series| series.at(&inputs.values, cell))
    };
    let of_cell = |cell| Targets {
        chd_deaths: target(Parameter::TargetChdDeaths, cell).unwrap_or(0.0),
        mi: target(Parameter::TargetMi, cell),
        stroke_deaths: target(Parameter::TargetStrokeDeaths, cell),
        all_deaths: target(Parameter::TargetAllDeaths, cell),
    };
    let targets: Vec<_> = (0..inputs.cells.len()).map(of_cell).collect();
    let borrowed: Vec<_> = kernel.cells.iter().map(|cell| cell.rates.clone()).collect();
    let mut scales =
        vec![Scales { events: 1.0, fatality: 1.0, strokes: 1.0, other_deaths: 1.0 }; targets.len()];
    let mut found = Vec::new();
    for _ in 0..MOST_ROUNDS {
        kernel
            .cells
            .iter_mut()
            .zip(scales.iter().zip(&borrowed))
            .for_each(|(cell, (scales, borrowed))| cell.rates = scales.applied(borrowed));
        found = kernel.base_year(&inputs.values);
        let unmet = scales
            .iter_mut()
            .zip(&targets)
            .zip(&found)
            .map(|((scales, wanted), found)| scales.adjust(wanted, found))
            .filter(|is_met| !is_met);
        if unmet.count() == 0 {
            break;
        }
    }
    judge(inputs, &targets, &found, notes)?;
    Ok(kernel
        .cells
        .iter()
        .zip(inputs.cells.iter())
        .zip(&targets)
        .flat_map(|((cell, scope), targets)| rows(&cell.rates, scope, targets))
        .collect())
}

fn judge(inputs: &Inputs, targets: &[Targets], found: &[Counts], notes: &mut Notes) -> Result<(), Problems> {
    let (mut problems, mut overfull) = (Problems::default(), Vec::new());
    for ((wanted, found), scope) in targets.iter().zip(found).zip(inputs.cells.iter()) {
        let misses = |wanted: f64, count| (found[count] - wanted).abs() > (ALLOWED_MISS * wanted).max(0.01);
        let needed = [
            (Some(wanted.chd_deaths), Count::ChdDeaths, "coronary deaths"),
            (wanted.mi, Count::Mi, "heart attacks"),
            (wanted.stroke_deaths, Count::StrokeDeaths, "stroke deaths"),
        ];
        for (wanted, count, what) in needed.into_iter().filter_map(|(wanted, count, what)| {
            Some((wanted.filter(|wanted| misses(*wanted, count))?, count, what))
        }) {
            let cause = format!(
                "for {scope}, {wanted:.0} {what} among {:.0} people are beyond any rates that the model allows: the nearest is {:.0}",
                found[Count::People],
                found[count]
            );
            problems.push(Problem::new(cause, "Check that cell's counts and population."));
        }
        overfull.extend(wanted.all_deaths.filter(|deaths| misses(*deaths, Count::AllDeaths)).map(|_| scope));
    }
    if !overfull.is_empty() {
        notes.warn(format!("deaths from all causes could not be met for {}, where they do not square with the coronary deaths and the borrowed strokes.", list(overfull)));
    }
    problems.or(())
}

fn rows(rates: &Rates<f64>, scope: &Scope, targets: &Targets) -> Vec<Row> {
    const CORONARY: &str = "The borrowed rate, scaled to the base year's coronary deaths";
    let row = |parameter, value, source| solved(Key::of(parameter), scope, value, source);
    let mut rows = vec![
        row(Parameter::ChdIncidence, rates.incidence[Risk::Chd], CORONARY),
        row(Parameter::RecurrentMiRate, rates.recurrent_mi_rate, CORONARY),
        row(Parameter::ArrestsPerMi, rates.arrests_per_mi, CORONARY),
        row(Parameter::MiFatality, rates.mi_fatality, CORONARY),
    ];
    let prevalence = |state: State| {
        solved(
            Key::of(Parameter::CvdPrevalence).item(&Name::new(state.name())),
            scope,
            rates.prevalence[state],
            CORONARY,
        )
    };
    rows.extend(State::ALL.into_iter().filter(|state| *state != State::Stroke).map(prevalence));
    if targets.stroke_deaths.is_some() {
        let source = "The borrowed rate, scaled to the base year's stroke deaths";
        rows.extend([
            row(Parameter::StrokeIncidence, rates.incidence[Risk::Stroke], source),
            row(Parameter::RecurrentStrokeRate, rates.recurrent_stroke_rate, source),
        ]);
    }
    rows.extend(targets.all_deaths.map(|_| {
        row(
            Parameter::OtherDeathRate,
            rates.incidence[Risk::OtherDeath],
            "Solved to the base year's deaths from all causes",
        )
    }));
    rows
}
