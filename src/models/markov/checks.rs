//! Inputs that the projection can run on, but that the user should hear about.

use std::collections::BTreeMap;

use super::layout::Layout;
use super::outlook::DOUBLING_TIME;
use crate::models::Diagnostics;
use crate::params::{Inputs, Key, Name, Parameter, Period, Scope};
use crate::problem::{Problem, Wording, list};

/// How far a set of shares may be from 1 through rounding.
const ROUNDING: f64 = 0.02;
/// No real population's birth cohorts differ by more than this from one year to the next.
const GREATEST_JUMP: f64 = 5.0;

pub(super) fn check(inputs: &Inputs, layout: &Layout, is_open: bool, diagnostics: &mut Diagnostics) {
    for parameter in [Parameter::LevelShare, Parameter::JointShare, Parameter::AgeShare] {
        shares(inputs, parameter, diagnostics);
    }
    empty_cells(inputs, diagnostics);
    if is_open && layout.lead + layout.years > 1 {
        entrants(inputs, layout, diagnostics);
    }
}

fn shares(inputs: &Inputs, parameter: Parameter, diagnostics: &mut Diagnostics) {
    let mut sums: BTreeMap<&Name, Vec<f64>> = BTreeMap::new();
    for (key, series) in inputs.series_of(parameter) {
        let sums = sums.entry(&key.item).or_insert_with(|| vec![0.0; inputs.cells.len()]);
        sums.iter_mut().enumerate().for_each(|(cell, sum)| *sum += series.at(&inputs.values, cell));
    }
    for (item, sums) in sums {
        let off = sums
            .iter()
            .zip(inputs.cells.iter())
            .filter(|(sum, _)| **sum > 0.0 && (*sum - 1.0).abs() > ROUNDING);
        let off = list(off.map(|(sum, scope)| format!("{sum:.2} for {scope}")));
        if off.is_empty() {
            continue;
        }
        let sum = Wording::by(|diction| {
            format!("{} adds up to {off}", Key::of(parameter).item(item).said(diction))
        });
        let cell = sums.iter().position(|sum| *sum > 0.0 && (sum - 1.0).abs() > ROUNDING).unwrap_or(0);
        let slots: Vec<_> = inputs
            .series_of(parameter)
            .filter(|(key, _)| key.item == *item)
            .map(|(_, series)| series[cell])
            .collect();
        let layers: Vec<_> = slots
            .iter()
            .filter_map(|slot| inputs.variable(*slot))
            .map(|variable| variable.origin.0)
            .collect();
        // One share changed by itself leaves the others to make room. A whole set that is off is a slip.
        if parameter == Parameter::LevelShare && layers.iter().all(|layer| *layer == layers[0]) {
            diagnostics.problems.push(
                inputs.blame(Problem::new(sum, "Correct the shares, so that they add up to 1."), slots),
            );
        } else {
            diagnostics
                .notes
                .warn(sum.within(|sum| format!("{sum}. The shares were scaled to add up to 1.")));
        }
    }
}

fn empty_cells(inputs: &Inputs, diagnostics: &mut Diagnostics) {
    let population = inputs.in_period(Parameter::Population, Period::Start);
    let is_empty = |(cell, _): &(usize, &Scope)| population.at(&inputs.values, *cell) == 0.0;
    let mut empty: Vec<_> =
        inputs.cells.iter().enumerate().filter(is_empty).map(|(_, scope)| scope).collect();
    let mut deserted = inputs.cells.strata();
    deserted.retain(|stratum| {
        inputs
            .cells
            .iter()
            .enumerate()
            .filter(|(_, scope)| scope.stratum == *stratum)
            .all(|cell| is_empty(&cell))
    });
    if !deserted.is_empty() && empty.len() < inputs.cells.len() {
        diagnostics.notes.remark(format!("Nobody lives in {}, whose rates are left blank.", list(&deserted)));
        empty.retain(|scope| !deserted.contains(&scope.stratum));
    }
    if !empty.is_empty() {
        diagnostics.notes.warn(format!(
            "the population is 0 for {}. A rate that needs those people is left blank.",
            list(empty)
        ));
    }
}

fn entrants(inputs: &Inputs, layout: &Layout, diagnostics: &mut Diagnostics) {
    let population = inputs.in_period(Parameter::Population, Period::Start);
    let last_year = layout.first_year + layout.years as i32 - 1;
    for chain in &layout.chains {
        let (cell, scope) = (chain.cells[0], &inputs.cells[chain.cells[0]]);
        let one_age = population.at(&inputs.values, cell) / chain.age_shares[0].len() as f64;
        if let Some(first) =
            chain.entrants[0].filter(|&first| one_age > 0.0 && first > GREATEST_JUMP * one_age)
        {
            let cause = format!(
                "{first:.0} entrants a year are far too many for {scope}, who number {one_age:.0} at each age"
            );
            let problem = Problem::new(cause, "Give this population's own entrants, or remove those rows.");
            diagnostics.problems.push(inputs.blame(problem, [population[cell]]));
        }
        let given = inputs.series_of(Parameter::Entrants).filter(|(_, series)| series.has(cell));
        match given.filter_map(|(key, _)| key.other.as_str().parse::<i32>().ok()).max() {
            None => diagnostics.notes.remark(
                "Where no entrants are given, as many enter each year as start at the youngest age."
                    .to_owned(),
            ),
            Some(last) if last < last_year => diagnostics.notes.remark(format!(
                "The entrants end in {last}. That year's number is repeated up to {last_year}."
            )),
            Some(_) => {}
        }
    }
}

/// How the years of life beyond the projection are counted.
pub fn life_years_note(inputs: &Inputs, layout: &Layout) -> String {
    let exit = layout.bands[layout.bands.len() - 1].last + 1;
    let source = if inputs.series(&Key::of(Parameter::LifeExpectancy)).is_given() {
        "comes from a life table".to_owned()
    } else {
        format!("assumes that death rates go on doubling every {DOUBLING_TIME} years")
    };
    format!(
        "Life-years gained credit everyone alive at the end with their life expectancy at the baseline's rates. From age {exit} it {source}."
    )
}

/// What a change in smoking does and does not count.
pub fn smoking_note(has_half_lives: bool) -> String {
    let pace =
        if has_half_lives { "decays by a half-life after quitting" } else { "goes at once on quitting" };
    format!(
        "The model's smokers are current smokers, whose excess risk {pace}. Former smokers' excess is in everyone's base rate, and no change in smoking removes it."
    )
}
