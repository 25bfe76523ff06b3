//! The self-check of a projection, in words.

use super::panel::{Panel, Section};
use crate::params::{Scope, Sex};
use crate::report::format::{and, capitalised, fixed, within_sentence};
use crate::report::table::{Cell, Table};
use crate::study::{Check, Checked, Lowering, Measure, Scale, SelfCheck, TRIALS};

fn noun(measure: Measure) -> &'static str {
    match measure {
        Measure::Mi => "heart attacks",
        Measure::Stroke => "strokes",
        Measure::ChdDeaths => "coronary deaths",
        Measure::StrokeDeaths => "stroke deaths",
        Measure::AllDeaths => "all deaths",
        Measure::MiRate => "the heart attack rate",
        Measure::ChdDeathRate => "the coronary death rate",
        _ => "prevalence",
    }
}

fn trial(lowering: Lowering, measure: Measure) -> String {
    let change = match lowering {
        Lowering::TenMmHg => "10 mmHg",
        Lowering::OneMmolOfLdl => "1 mmol/L of LDL",
    };
    format!("{} prevented by {change}", noun(measure))
}

fn subject(what: &Checked) -> String {
    let of_sex = |sex: &Sex| within_sentence(&Scope { sex: Some(*sex), ..Scope::ALL }.to_string());
    let worst = |scope: &Scope| within_sentence(&scope.to_string());
    match what {
        Checked::LifeExpectancy(sex, age) => format!("Life expectancy of {} at {age}", of_sex(sex)),
        Checked::Exit(sex, age) => format!("Years credited to {} who reach {age}", of_sex(sex)),
        Checked::Drift(measure, scope) => {
            format!("Ten-year drift in {}, at worst ({})", noun(*measure), worst(scope))
        }
        Checked::Target(measure, scope) => {
            format!("First year's miss in {}, at worst ({})", noun(*measure), worst(scope))
        }
        Checked::Gradient(scope) => {
            format!("Prevalence against the next age band's, at worst ({})", worst(scope))
        }
        Checked::Trial(lowering, measure) => format!("Share of {}, at 55 to 74", trial(*lowering, *measure)),
        Checked::Step(lowering, measure, band) => {
            format!("Rise with age in {}, at worst ({band})", trial(*lowering, *measure))
        }
    }
}

fn cells(check: &Check) -> [Cell; 3] {
    let is_years = matches!(check.what, Checked::LifeExpectancy(..) | Checked::Exit(..));
    let shown = |number: f64, decimals| match is_years {
        true => fixed(number, 1),
        false => format!("{}%", fixed(number * 100.0, decimals)),
    };
    let ([least, most], unit) =
        (check.bounds.map(|bound| shown(bound, 0)), if is_years { " years" } else { "" });
    let bounds = if check.bounds[0].is_finite() {
        format!("{least} to {most}{unit}")
    } else {
        format!("at most {most}")
    };
    [shown(check.found, 1) + unit, bounds, if check.passes() { "Passes" } else { "Fails" }.to_owned()]
        .map(Cell::Text)
}

fn title(all: &SelfCheck) -> String {
    match all.failures().count() {
        0 => format!("The model passes all {} of its own checks", all.checks.len()),
        failed => format!("The model fails {failed} of its own checks"),
    }
}

/// One sentence, which names the first failures.
pub fn summary(all: &SelfCheck) -> String {
    const MOST_NAMED: usize = 3;
    let failure =
        |check: &Check| format!("{} is {}", within_sentence(&subject(&check.what)), cells(check)[0].text());
    let mut failures: Vec<_> = all.failures().map(failure).collect();
    if failures.len() > MOST_NAMED {
        let rest = format!("there are {} more", failures.split_off(MOST_NAMED).len());
        failures.push(rest);
    }
    format!("{}{}{}.", title(all), if failures.is_empty() { "" } else { ": " }, and(&failures))
}

pub fn panels(all: &SelfCheck) -> [Panel; 2] {
    let mut checks = Table::new(["Check", "Found", "Should be", "Result"]);
    all.checks.iter().for_each(|check| checks.line(subject(&check.what), cells(check)));
    let life_table = match &all.life_table {
        Some(source) => format!("The life table is that of {source}."),
        None => "With no country named, there is no life table to check against.".to_owned(),
    };
    let subtitle = format!(
        "At the best estimates, with no trend. {life_table} The shares prevented must lie within the trials' 95% limits, and the other bounds are assumed. Targets are met by calibration, so they test only that."
    );
    let headings = TRIALS.map(|(lowering, measure, _)| capitalised(&trial(lowering, measure)));
    let mut effects = Table::new(["Age".to_owned()].into_iter().chain(headings));
    for (band, shares) in &all.effects {
        effects.line(band, shares.map(|share| Cell::Scaled(share, Scale::Percent)));
    }
    let limits =
        TRIALS.map(|(.., [low, high])| Cell::Text(format!("{:.0}% to {:.0}%", low * 100.0, high * 100.0)));
    effects.line("The trials, at about 65", limits);
    let by_age = "Over five years, with each change made for everyone at once. The trials are Ettehad 2016 and Law 2009 for blood pressure, and the Cholesterol Treatment Trialists for LDL. Where they set the model's effects, this is no independent test.";
    [
        Panel::new("self-check", title(all), subtitle, checks),
        Panel::new("effects-by-age", "Effects by age, beside the trials", by_age, effects),
    ]
    .map(|panel| panel.under(Section::Checks))
}
