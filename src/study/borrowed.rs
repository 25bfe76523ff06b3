//! Which of a projection's borrowed inputs is most worth finding.

use super::{Analysis, By, Detail, Focus, Measure, Outline, Study};
use crate::params::{Basis, Parameter, Row};
use crate::problem::Problems;
use crate::scenario::{Scenario, Trend};

/// A label, some parameters, any one item of theirs, and how far another population's might well be from the lender's.
type Guess = (&'static str, &'static [Parameter], &'static str, f64);

const GUESSES: [Guess; 9] = {
    use Parameter::*;
    [
        ("Blood pressure, if 5% higher", &[RiskMean], "sbp", 1.05),
        ("Cholesterol, if 10% higher", &[RiskMean], "ldl", 1.1),
        ("Smoking, if 30% commoner", &[RiskPrevalence], "smoking", 1.3),
        ("Diabetes, if 30% commoner", &[RiskPrevalence], "diabetes", 1.3),
        ("Strokes, if 30% commoner", &[StrokeIncidence, RecurrentStrokeRate], "", 1.3),
        ("Other deaths, if 30% commoner", &[OtherDeathRate], "", 1.3),
        ("New angina, if 30% commoner", &[AnginaPerMi], "", 1.3),
        ("People not yet treated, if 30% more", &[UntreatedShare], "", 1.3),
        ("Quality of life, if 10% lower", &[Utility], "", 0.9),
    ]
};
const LIKELY_TREND: f64 = -0.02;

/// The projection's coronary deaths, and the QALYs of all its policies.
fn outcomes(scenario: &Scenario) -> Result<([f64; 2], Study), Problems> {
    let study = |analysis| Study::new(scenario, Focus::new(analysis, Detail::Crossed(By::default())));
    let (projected, decided) = (study(Analysis::Project)?, study(Analysis::Decide)?);
    let deaths =
        projected.position(&Measure::ChdDeaths.total()).map_or(f64::NAN, |figure| projected.best[figure]);
    let gains = decided.figures().iter().zip(&decided.best).filter(|(figure, qalys)| {
        figure.measure == Measure::QalysGained && figure.year.is_none() && qalys.is_finite()
    });
    Ok(([deaths, gains.map(|(_, qalys)| qalys).sum()], projected))
}

/// Each borrowed input, with the relative change in those two outcomes when it is moved and the model calibrated again.
/// The one that moves them most comes first.
pub fn worth_finding(scenario: &Scenario) -> Result<Vec<(&'static str, [f64; 2])>, Problems> {
    let (usual, study) = outcomes(scenario)?;
    let mut trials = Vec::new();
    for (label, parameters, item, times) in GUESSES {
        let is_borrowed = |row: &&Row| {
            row.basis == Basis::Assumed
                && parameters.contains(&row.key.parameter)
                && (item.is_empty() || row.key.item.as_str() == item)
        };
        let rows = study.inputs.variables.iter().map(|variable| &variable.row).filter(is_borrowed);
        let rows: Vec<_> = rows
            .map(|row| {
                Row::new(
                    row.key.clone(),
                    row.scope.clone(),
                    if row.value <= 1.0 { (row.value * times).min(1.0) } else { row.value * times },
                    Basis::User,
                    "",
                )
            })
            .collect();
        if !rows.is_empty() {
            let mut trial = scenario.clone();
            trial.add_rows(label, rows);
            trials.push((label, trial));
        }
    }
    if matches!(study.outline(), Outline::Project(model) if model.trend.is_none()) {
        let mut trial = scenario.clone();
        trial.settings.trend = Some(Trend::Yearly(LIKELY_TREND));
        trials.push(("A trend, if rates fall 2% a year", trial));
    }
    let moved = |(label, trial): (_, Scenario)| {
        outcomes(&trial)
            .ok()
            .map(|(found, _)| (label, [0, 1].map(|outcome| found[outcome] / usual[outcome] - 1.0)))
    };
    let mut moved: Vec<_> = trials.into_iter().filter_map(moved).collect();
    let size = |(_, changes): &(_, [f64; 2])| changes[0].abs().max(changes[1].abs());
    moved.sort_by(|a, b| size(b).total_cmp(&size(a)));
    Ok(moved)
}
