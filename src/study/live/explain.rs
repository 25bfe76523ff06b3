//! Explain the past, cell by cell.

use std::f64::consts::PI;

use super::book::{BookRow, LiveBook};
use super::care::net_patients;
use super::factors::{attributable_fraction, graded, gradient, share_avoided};
use super::formula::Formula;
use super::totals::CellColumns;
use crate::models::care::Group;
use crate::models::explain::{Combination, Explain, Polypharmacy};
use crate::models::factors::Factor;
use crate::params::{Key, Parameter, Period};
use crate::study::Measure::*;
use crate::study::Subject;

/// (1 − ∏(1 − x)) ÷ Σx.
fn cumulative_factor(effects: &[Formula]) -> Formula {
    Formula::product(effects.iter().map(Formula::complement)).complement().over_or_one(&Formula::sum(effects))
}

/// Points from 0 to 1 and their weights, whose sum is the exact mean of a polynomial of a lower degree (Fejér's first rule).
struct Quadrature([Vec<Formula>; 2]);

impl Quadrature {
    fn new(book: &mut LiveBook, count: usize) -> Self {
        let point = |index: usize| {
            let (row, angle) =
                (book.row("Shapley points", &[]), (2 * index + 1) as f64 * PI / (2 * count) as f64);
            let waves = (1..=count / 2)
                .map(|order| (2.0 * order as f64 * angle).cos() / (4 * order * order - 1) as f64);
            let at = book.put(row, "From the start to the end", Formula::from((1.0 + angle.cos()) / 2.0));
            (at, book.put(row, "Weight", Formula::from((1.0 - 2.0 * waves.sum::<f64>()) / count as f64)))
        };
        let (points, weights) = (0..count).map(point).unzip();
        Self([points, weights])
    }

    fn mean(&self, at: impl Fn(&Formula) -> Formula) -> Formula {
        let Self([points, weights]) = self;
        let value = points.iter().zip(weights).map(|(point, weight)| weight.value * at(point).value).sum();
        let ranges = Formula::range(points).zip(Formula::range(weights));
        ranges.map_or(1.0.into(), |(points, weights)| {
            Formula::call("SUMPRODUCT", &[&(weights * at(&points))], value)
        })
    }
}

/// A treatment's row, as far as its deaths prevented before any adjustment.
struct Unadjusted {
    row: BookRow,
    /// The share of deaths prevented at the start and at the end.
    effects: [Formula; 2],
    /// What stands for it in Bajekal's ratio.
    benefit: Formula,
    prevented: Formula,
    is_pooled: bool,
}

fn unadjusted(book: &mut LiveBook, group: &Group, net: &Formula, cell: usize) -> Vec<Unadjusted> {
    let mut all = Vec::new();
    for own in &group.treatments {
        let row = book.row_for(
            "Treatments",
            cell,
            &[("Group", &group.name.label()), ("Treatment", &own.name.label())],
        );
        let patients = if own.patients.has(cell) { book.input(&own.patients, cell) } else { net.clone() };
        let patients = book.put(row, "Patients", patients);
        let [fatality, start, end, compliance, rrr] = [
            ("Case fatality", own.fatality_series(group, cell)),
            ("Start uptake", &own.start),
            ("End uptake", &own.end),
            ("Compliance", &own.compliance),
            ("Risk reduction", &own.rrr),
        ]
        .map(|(heading, series)| book.show(row, heading, series, cell));
        let prevented =
            book.put(row, "Before adjustment", patients * fatality * (&end - &start) * &compliance * &rrr);
        let effects = [&start, &end].map(|uptake| uptake * &compliance * &rrr);
        all.push(Unadjusted { row, effects, benefit: end * rrr, prevented, is_pooled: own.is_pooled(cell) });
    }
    all
}

/// Each treatment's deaths prevented from any cause, and those that are counted.
fn treatments(
    book: &mut LiveBook,
    model: &Explain,
    shapley: &Quadrature,
    (group, net): (&Group, &Formula),
    cell: usize,
) -> (Vec<Formula>, Vec<Formula>) {
    let all = unadjusted(book, group, net, cell);
    let pool = || all.iter().enumerate().filter(|(_, own)| own.is_pooled);
    let adjusted = |(index, own): (usize, &Unadjusted)| {
        let left_by_others = |along: &Formula| {
            let others = pool().filter(|(other, _)| *other != index).map(|(_, other)| &other.effects);
            Formula::product(others.map(|[start, end]| (start + along * (end - start)).complement()))
        };
        let adjustment = match model.polypharmacy {
            Polypharmacy::Ratio if own.is_pooled => {
                cumulative_factor(&pool().map(|(_, own)| own.benefit.clone()).collect::<Vec<_>>())
            }
            Polypharmacy::Exact if own.is_pooled => shapley.mean(left_by_others),
            _ => 1.0.into(),
        };
        let adjustment = book.put(own.row, "Adjustment for polypharmacy", adjustment);
        let any_cause = book.put(own.row, "Deaths prevented, any cause", &own.prevented * adjustment);
        let share =
            if model.takes_coronary_shares { book.input(&group.coronary_share, cell) } else { 1.0.into() };
        let share = book.put(own.row, "Share counted", share);
        let counted = book.put(own.row, "Deaths prevented or postponed", &any_cause * share);
        (any_cause, counted)
    };
    all.iter().enumerate().map(adjusted).unzip()
}

/// A factor's row, with its share of expected deaths and what stands for it in the cumulative adjustment.
fn share(
    book: &mut LiveBook,
    combination: Combination,
    factor: &Factor,
    cell: usize,
) -> (BookRow, Formula, Formula) {
    let row = book.row_for("Risk factors", cell, &[("Risk factor", &factor.name.label())]);
    let start = book.show(row, "Start", &factor.start, cell);
    let end = book.put(row, "End", book.input(&factor.end, cell) + book.input(&factor.correction, cell));
    let strength = book.show(row, "Beta or RR", &factor.strength, cell);
    let gradient = book.put(row, "Gradient", gradient(book, factor, &strength, cell));
    if combination == Combination::Multiplicative {
        let [start, end] = [("Start, graded", &start), ("End, graded", &end)].map(|(heading, level)| {
            book.put(row, heading, graded(factor, cell, level, [&gradient, &strength]))
        });
        let risk = |level: &Formula| level * (&strength - 1.0) + 1.0;
        let share =
            if factor.is_binary { (risk(&start) / risk(&end)).ln() } else { &strength * (start - end) };
        return (row, book.put(row, "Fall in log risk", share), 0.0.into());
    }
    let (share, reduction) = if factor.is_binary {
        let fall = attributable_fraction(&start, &strength) - attributable_fraction(&end, &strength);
        (&gradient * fall, &gradient * share_avoided(factor, &strength, &start, &end))
    } else {
        let share = (strength * (end - start) * gradient).exp().complement();
        (share.clone(), share)
    };
    (row, book.put(row, "Share", share), book.put(row, "Size of its effect", reduction.abs().at_most(1.0)))
}

fn risk_factors(
    book: &mut LiveBook,
    model: &Explain,
    expected: &Formula,
    groups: &[Formula],
    cell: usize,
) -> Vec<Formula> {
    let all: Vec<_> =
        model.factors.iter().map(|factor| share(book, model.combination, factor, cell)).collect();
    let sum = Formula::sum(all.iter().map(|(_, share, _)| share));
    let joint = match model.combination {
        Combination::Multiplicative => (Formula::from(0.0) - &sum).exp().complement().over_or_one(&sum),
        Combination::Cumulative => {
            cumulative_factor(&all.iter().map(|(.., size)| size.clone()).collect::<Vec<_>>())
        }
        Combination::Additive => 1.0.into(),
    };
    let prevented = |(factor, (row, share, _)): (&Factor, (BookRow, Formula, Formula))| {
        let gross = book.put(row, "Expected deaths", expected.clone()) * share;
        let drugs = Formula::sum(
            factor.medication.iter().map(|(group, overlap)| book.input(overlap, cell) * &groups[*group]),
        );
        let (drugs, joint) = (
            book.put(row, "Credited to its drugs", drugs),
            book.put(row, "Adjustment for acting together", joint.clone()),
        );
        let net = if model.combination == Combination::Multiplicative {
            gross * joint - drugs
        } else {
            (gross - drugs) * joint
        };
        book.put(row, "Deaths prevented or postponed", net)
    };
    model.factors.iter().zip(all).map(prevented).collect()
}

fn expected_deaths(book: &LiveBook, cell: usize) -> Formula {
    let slot = book.inputs.series(&Key::of(Parameter::ExpectedDeaths))[cell];
    let [deaths, people] = [Parameter::Deaths, Parameter::Population].map(|parameter| {
        [Period::Start, Period::End].map(|period| book.keyed(&Key::of(parameter).period(period), cell))
    });
    match book.inputs.variable(slot).is_some_and(|own| own.is_computed) {
        true => people[0].if_above(0.0, &deaths[0] / &people[0] * &people[1], &deaths[1]),
        false => book.slot(slot),
    }
}

pub fn by_cell(book: &mut LiveBook, model: &Explain) -> CellColumns {
    let most = model.care.groups.iter().map(|group| group.treatments.len()).max().unwrap_or(0);
    let shapley = Quadrature::new(book, if model.polypharmacy == Polypharmacy::Exact { most } else { 0 });
    let mut columns = CellColumns::new(book);
    for cell in 0..book.inputs.cells.len() {
        let expected = columns.put(book, cell, ExpectedDeaths.total(), expected_deaths(book, cell));
        let fall = columns.put(book, cell, Fall.total(), &expected - &columns.deaths[1][cell]);
        let (mut groups, mut any_causes) = (Vec::new(), Vec::new());
        for (group, net) in model.care.groups.iter().zip(net_patients(book, &model.care, cell)) {
            let ((any_cause, counted), subject) =
                (treatments(book, model, &shapley, (group, &net), cell), Subject::Group(group.name.clone()));
            columns.put(book, cell, NetPatients.total().about(&subject), net);
            groups.push(columns.put(
                book,
                cell,
                TreatmentDpp.total().about(&subject),
                Formula::sum(&counted),
            ));
            for (treatment, counted) in group.treatments.iter().zip(counted) {
                columns.put(
                    book,
                    cell,
                    TreatmentDpp.total().about(&subject).treatment(&treatment.name),
                    counted,
                );
            }
            if model.takes_coronary_shares {
                any_causes.push(columns.put(
                    book,
                    cell,
                    TreatmentDppAnyCause.total().about(&subject),
                    Formula::sum(any_cause),
                ));
            }
        }
        let factors = risk_factors(book, model, &expected, &groups, cell);
        for (factor, prevented) in model.factors.iter().zip(&factors) {
            columns.put(
                book,
                cell,
                RiskFactorDpp.total().about(&Subject::Factor(factor.name.clone())),
                prevented.clone(),
            );
        }
        if model.takes_coronary_shares {
            columns.put(book, cell, TreatmentDppAnyCause.total(), Formula::sum(any_causes));
        }
        let both = [(TreatmentDpp, groups), (RiskFactorDpp, factors)]
            .map(|(measure, parts)| columns.put(book, cell, measure.total(), Formula::sum(parts)));
        let explained = columns.put(book, cell, Explained.total(), Formula::sum(both));
        columns.put(book, cell, Unexplained.total(), fall - explained);
    }
    columns
}
