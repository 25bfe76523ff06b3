//! What a projection of the user's own has borrowed, and which of it is most worth finding.

use super::Measure::{NetCost, QalysGained};
use super::{Analysis, By, Detail, Figure, Focus, Study};
use crate::params::{Basis, Key, Name, Parameter, Row, Scope, Topic};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::uncertainty::Evaluate;

/// Something that a user can find, and that would take the place of some borrowed inputs.
#[derive(Clone, Copy, PartialEq)]
enum Find {
    Strokes,
    HeartAttacks,
    Level(&'static str),
    Hypertension,
    Costs(Topic),
}

const FINDS: [(Find, &str); 10] = [
    (Find::Strokes, "Stroke deaths, from the source of your coronary deaths"),
    (Find::HeartAttacks, "Heart attacks, from hospitals' statistics"),
    (Find::Level("smoking"), "Smoking, from the WHO Global Health Observatory"),
    (Find::Level("sbp"), "Blood pressure, from the NCD Risk Factor Collaboration"),
    (Find::Level("ldl"), "Cholesterol, from the NCD Risk Factor Collaboration"),
    (Find::Level("diabetes"), "Diabetes, from the NCD Risk Factor Collaboration"),
    (Find::Level("bmi"), "Body mass, from the NCD Risk Factor Collaboration"),
    (Find::Hypertension, "Treatment of hypertension, from the NCD Risk Factor Collaboration"),
    (Find::Costs(Topic::Valuation), "The costs of care, from your health system's tariffs"),
    (Find::Costs(Topic::Burden), "The policies' costs, from those who would run them"),
];

impl Study {
    fn is_borrowed(&self, find: Find, row: &Row) -> bool {
        use Parameter::*;
        let (parameter, lacks) =
            (row.key.parameter, |target| !self.inputs.series(&Key::of(target)).is_given());
        let is_rate = |rates: [Parameter; 2]| rates.contains(&parameter) && row.basis != Basis::User;
        match find {
            Find::Strokes => {
                is_rate([StrokeIncidence, RecurrentStrokeRate])
                    && lacks(TargetStroke)
                    && lacks(TargetStrokeDeaths)
            }
            Find::HeartAttacks => is_rate([ChdIncidence, RecurrentMiRate]) && lacks(TargetMi),
            _ if row.basis != Basis::Assumed => false,
            Find::Level(factor) => {
                matches!(parameter, RiskMean | RiskPrevalence) && row.key.item == Name::new(factor)
            }
            Find::Hypertension => {
                parameter == UntreatedShare && row.key.treatment.as_str().starts_with("bp_")
            }
            Find::Costs(topic) => parameter.is_money() && parameter.topic() == topic,
        }
    }
}

/// What a headline must own to: whether its prices, its strokes or its smoking are another country's.
pub fn borrowings(study: &Study) -> Vec<&'static str> {
    let lent = || {
        study.inputs.variables.iter().filter(|variable| variable.origin.0 == 0).map(|variable| &variable.row)
    };
    let is_priced = study.analysis == Analysis::Decide
        && lent().any(|row| row.key.parameter == Parameter::EventCost && row.key.item.as_str() == "mi");
    let [strokes, smoking] =
        [Find::Strokes, Find::Level("smoking")].map(|find| lent().any(|row| study.is_borrowed(find, row)));
    let all = [("prices", is_priced), ("strokes", strokes), ("smoking", smoking)];
    all.into_iter()
        .filter(|(_, is_borrowed)| *is_borrowed && study.scenario.own.is_some())
        .map(|(name, _)| name)
        .collect()
}

/// How far the net benefit of the policies that are worth their cost, or else of the one that comes nearest, moves between
/// the limits of each borrowed input, as a share of what their QALYs are worth. The greatest comes first.
pub fn worth_finding(scenario: &Scenario) -> Result<Vec<(&'static str, f64)>, Problems> {
    let study = Study::new(scenario, Focus::new(Analysis::Decide, Detail::Crossed(By::default())))?;
    let gains = study
        .figures()
        .iter()
        .enumerate()
        .filter(|(_, own)| own.measure == QalysGained && own.scope == Scope::ALL && own.year.is_none());
    let mut options: Vec<_> = gains
        .filter(|(qalys, _)| study.best[*qalys] > 0.0)
        .filter_map(|(qalys, own)| {
            Some([
                (qalys, scenario.threshold()),
                (study.position(&Figure { measure: NetCost, ..own.clone() })?, -1.0),
            ])
        })
        .collect();
    let benefit = |parts: &[(usize, f64)]| {
        parts.iter().map(|(figure, weight)| weight * study.best[*figure]).sum::<f64>()
    };
    options.sort_by(|a, b| benefit(b).total_cmp(&benefit(a)));
    options.truncate(options.iter().filter(|own| benefit(*own) > 0.0).count().max(1));
    if options.is_empty() {
        return Ok(Vec::new());
    }
    let worth: f64 = options.iter().map(|own| benefit(&own[..1])).sum();
    let (mut evaluator, sampler) = (study.evaluator_of(&options.concat()), study.sampler());
    let mut swing = |find: Find| {
        let mut ends = [study.inputs.values.clone(), study.inputs.values.clone()];
        let is_its = |slot| {
            study
                .inputs
                .variable(slot)
                .is_some_and(|own| own.origin.0 == 0 && study.is_borrowed(find, &own.row))
        };
        for input in sampler.inputs.iter().filter(|input| is_its(input.slot)) {
            (ends[0][input.slot.index()], ends[1][input.slot.index()]) = input.limits();
        }
        let [low, high] = (ends[0] != ends[1]).then_some(ends)?.map(|values| {
            let mut found = [0.0];
            evaluator.evaluate(&values, &mut found);
            found[0]
        });
        Some((high - low).abs() / worth).filter(|share| share.is_finite())
    };
    let mut swings: Vec<_> =
        FINDS.into_iter().filter_map(|(find, label)| Some((label, swing(find)?))).collect();
    swings.sort_by(|a, b| b.1.total_cmp(&a.1));
    Ok(swings)
}
