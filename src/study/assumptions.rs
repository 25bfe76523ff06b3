//! What is recommended, under the other assumptions that a journal asks for.

use std::sync::Arc;

use super::evaluator::Model;
use super::{By, Detail, Focus, Offer, Results, Study};
use crate::problem::Problems;
use crate::scenario::{Scenario, Trend};

pub struct Variant {
    pub assumption: String,
    /// Of the mix that is recommended as things stand, at the best estimates.
    pub offer: Offer,
    /// With its own choice, at the best estimates.
    pub results: Results,
}

fn variants(scenario: &Scenario, results: &Results, years: usize) -> Vec<(String, Scenario)> {
    let (mut all, acts) = (Vec::new(), |setting| results.study.why_idle(setting).is_none());
    let mut vary = |assumption: String, change: &dyn Fn(&mut crate::scenario::Settings)| {
        let mut other = scenario.clone();
        change(&mut other.settings);
        all.push((assumption, other));
    };
    vary("As it stands".to_owned(), &|_| {});
    let usual = scenario.accounting();
    for rate in
        [0.0, 0.05].into_iter().filter(|rate| [usual.discount_costs, usual.discount_qalys] != [*rate; 2])
    {
        vary(format!("Discounted at {}%", rate * 100.0), &|own| {
            (own.discount_costs, own.discount_qalys) = (Some(rate), Some(rate))
        });
    }
    for horizon in [5, 20, 40].into_iter().filter(|horizon| *horizon != years) {
        vary(format!("Over {horizon} years"), &|own| own.years = Some(horizon));
    }
    let threshold = scenario.threshold();
    for (words, times) in [("halved", 0.5), ("doubled", 2.0)].into_iter().filter(|_| acts("price_level")) {
        vary(format!("Bundled prices {words}"), &|own| {
            (own.price_level, own.threshold) = (Some(times * own.price_level.unwrap_or(1.0)), Some(threshold))
        });
    }
    for (words, times) in [("lower", 0.75), ("higher", 1.25)].into_iter().filter(|_| acts("adherence_level"))
    {
        vary(format!("Adherence a quarter {words}"), &|own| {
            own.adherence_level = Some(times * own.adherence_level.unwrap_or(1.0))
        });
    }
    match acts("trend_fade") {
        true => {
            vary("No trend in death rates".to_owned(), &|own| own.trend = Some(Trend::None));
            vary("A trend that never fades".to_owned(), &|own| own.trend_fade = Some(0.0));
        }
        false => vary("Coronary death rates falling 2% a year".to_owned(), &|own| {
            own.trend = Some(Trend::Yearly(-0.02))
        }),
    }
    all
}

/// The mix is a share of each policy on offer. An assumption that the model refuses, such as a horizon that ends before
/// the target, is left out.
pub fn other_assumptions(
    scenario: &Scenario,
    results: &Results,
    mix: &[f64],
) -> Result<Vec<Variant>, Problems> {
    let Model::Decide(model) = &results.study.model else { return Ok(Vec::new()) };
    let (focus, mut all) = (Focus::new(results.study.analysis, Detail::Crossed(By::default())), Vec::new());
    for (assumption, scenario) in variants(scenario, results, model.kernel.layout.years) {
        let study = match Study::new(&scenario, focus) {
            Ok(study) => Arc::new(study),
            Err(problems) if problems.unloaded().is_some() => return Err(problems),
            Err(_) => continue,
        };
        let Model::Decide(model) = &study.model else { continue };
        let offer = study.outcomes(model, None, &[mix.to_vec()])[0].offer;
        all.push(Variant { assumption, offer, results: Results::new(study, Arc::default()) });
    }
    Ok(all)
}
