//! The figures of Explain the past.

use super::Measure::{self, *};
use super::Subject;
use super::inequality::Gap;
use super::ledger::Ledger;
use super::slices::{Depth, RateWeights, Slice};
use crate::models::explain::{Explain, column};
use crate::params::{Inputs, Name, Parameter, Period};

/// A group, treatment or risk factor, and the column of its deaths prevented.
pub type Contribution<'a> = (Measure, Subject, &'a Name, usize);

pub fn lines(model: &Explain, depth: Depth) -> Vec<Contribution<'_>> {
    static BLANK: Name = Name::BLANK;
    let mut lines = Vec::new();
    for (index, group) in model
        .care
        .groups
        .iter()
        .enumerate()
        .filter(|(_, group)| depth > Depth::Totals && !group.treatments.is_empty())
    {
        lines.push((TreatmentDpp, Subject::Group(group.name.clone()), &BLANK, model.group_column(index)));
        let treatments = group.treatments.iter().enumerate().filter(|_| depth == Depth::Treatments);
        lines.extend(treatments.map(|(position, treatment)| {
            (
                TreatmentDpp,
                Subject::Group(group.name.clone()),
                &treatment.name,
                model.treatment_column(index, position),
            )
        }));
    }
    let factors = model.factors.iter().enumerate().filter(|_| depth > Depth::Totals);
    lines.extend(factors.map(|(index, factor)| {
        (RiskFactorDpp, Subject::Factor(factor.name.clone()), &BLANK, model.factor_column(index))
    }));
    lines
}

pub fn ledger(model: &Explain, inputs: &Inputs, slices: &[Slice]) -> Ledger {
    let mut ledger = Ledger::default();
    let rates = RateWeights::new(inputs);
    for slice in slices {
        let (scope, cells) = (&slice.scope, &slice.cells);
        let fall = model.has_deaths.then(|| {
            let expected = ledger.publish_sum(ExpectedDeaths.of(scope), cells, column::EXPECTED);
            let observed = ledger.publish_sum(ObservedDeaths.of(scope), cells, column::OBSERVED);
            let fall = ledger.difference(expected, observed);
            ledger.publish(Fall.of(scope), fall)
        });
        let treatments = ledger.publish_sum(TreatmentDpp.of(scope), cells, column::TREATMENTS);
        let risk_factors = ledger.publish_sum(RiskFactorDpp.of(scope), cells, column::RISK_FACTORS);
        let explained = ledger.linear([(treatments, 1.0), (risk_factors, 1.0)]);
        ledger.publish(Explained.of(scope), explained);
        if let Some(fall) = fall {
            let (unexplained, fit) = (ledger.difference(fall, explained), ledger.ratio(explained, fall));
            ledger.publish(Unexplained.of(scope), unexplained);
            ledger.publish(Fit.of(scope), fit);
        }
        if model.takes_coronary_shares {
            publish_any_cause(&mut ledger, model, slice);
        }
        let lines = lines(model, slice.depth);
        for &(measure, ref subject, treatment, column) in &lines {
            ledger.publish_sum(measure.of(scope).about(subject).treatment(treatment), cells, column);
        }
        for (index, group) in
            model.care.groups.iter().enumerate().filter(|_| slice.depth == Depth::Treatments)
        {
            ledger.publish_sum(
                NetPatients.of(scope).about(&Subject::Group(group.name.clone())),
                cells,
                model.net_patients_column(index),
            );
        }
        if model.has_deaths {
            publish_rates(&mut ledger, inputs, &rates, slice);
        }
        let gap = (model.has_deaths && slice.depth == Depth::Treatments)
            .then(|| Gap::new(&mut ledger, inputs, &rates, slice, column::EXPECTED));
        if let Some(gap) = gap.flatten() {
            gap.publish_after(&mut ledger, column::OBSERVED, false);
            lines.iter().for_each(|&(_, ref subject, treatment, column)| {
                gap.publish_change(&mut ledger, subject, treatment, column)
            });
        }
    }
    ledger
}

/// The papers' way of counting, beside the coronary deaths.
fn publish_any_cause(ledger: &mut Ledger, model: &Explain, slice: &Slice) {
    let (figure, mut terms) = (TreatmentDppAnyCause.of(&slice.scope), Vec::new());
    for (index, group) in
        model.care.groups.iter().enumerate().filter(|(_, group)| !group.treatments.is_empty())
    {
        let sum = ledger.sum(&slice.cells, model.any_cause_column(index));
        terms.push((sum, 1.0));
        if slice.depth > Depth::Totals {
            ledger.publish(figure.clone().about(&Subject::Group(group.name.clone())), sum);
        }
    }
    let total = ledger.linear(terms);
    ledger.publish(figure, total);
}

fn publish_rates(ledger: &mut Ledger, inputs: &Inputs, rates: &RateWeights, slice: &Slice) {
    let periods = [
        (Period::Start, column::START_DEATHS, CrudeRateStart, StandardisedRateStart),
        (Period::End, column::OBSERVED, CrudeRateEnd, StandardisedRateEnd),
    ];
    let standardised = periods.map(|(period, column, crude, standardised)| {
        let deaths = inputs.in_period(Parameter::Deaths, period);
        let weights =
            rates.crude(slice.members(), period).filter(|_| slice.members().all(|cell| deaths.has(cell)))?;
        ledger.publish_sum(crude.of(&slice.scope), &weights, column);
        Some(ledger.publish_sum(
            standardised.of(&slice.scope),
            &rates.standardised(slice.members(), period)?,
            column,
        ))
    });
    let years = inputs.year(Period::End).zip(inputs.year(Period::Start)).map(|(end, start)| end - start);
    if let ([Some(start), Some(end)], Some(years @ 1..)) = (standardised, years) {
        let fall = ledger.annual_fall(start, end, years.into());
        ledger.publish(AnnualFall.of(&slice.scope), fall);
    }
}
