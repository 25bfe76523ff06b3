//! The figures of early death: its risk in each year, and how that stands to a target.

use super::Measure::*;
use super::goal::{Goal, Yardstick, by_year};
use super::ledger::{Ledger, Term, Weights};
use super::slices::{Detail, Slice};
use super::{Subject, decide, project};
use crate::models::markov::{Appraisal, Candidacy, DeathColumns, Kernel, Markov};
use crate::params::{Inputs, Parameter, Scope};

/// A model's baseline and each of its other scenarios.
pub struct Mortality<'a> {
    pub kernel: &'a Kernel,
    pub scenarios: Vec<(usize, Subject)>,
    /// Of a scenario, in a year that is counted from the base year.
    pub columns: Box<dyn Fn(usize, usize) -> DeathColumns + 'a>,
    is_decided: bool,
}

impl<'a> Mortality<'a> {
    pub fn projected(model: &'a Markov) -> Self {
        let scenarios = [Subject::All]
            .into_iter()
            .chain(model.courses.iter().map(project::subject))
            .enumerate()
            .collect();
        Self {
            kernel: &model.kernel,
            scenarios,
            columns: Box::new(|scenario, year| model.deaths(scenario, year)),
            is_decided: false,
        }
    }

    pub fn decided(model: &'a Appraisal) -> Self {
        let on = (1..).zip(&model.alternatives.all).filter(|(_, own)| own.candidacy != Candidacy::Off);
        let scenarios = [(0, Subject::All)]
            .into_iter()
            .chain(on.map(|(option, own)| (option, Subject::Policy(own.name.clone()))))
            .collect();
        Self {
            kernel: &model.kernel,
            scenarios,
            columns: Box::new(|option, year| model.deaths(option, year)),
            is_decided: true,
        }
    }

    /// The sums of the coronary and of the stroke rates, over some bands' cells and their years.
    fn hazards(
        &self,
        ledger: &mut Ledger,
        bands: &[(Weights, f64)],
        (scenario, year): (usize, i32),
    ) -> [Term; 2] {
        let DeathColumns { chd, stroke, time } =
            (self.columns)(scenario, (year - self.kernel.layout.base_year()) as usize);
        let mut rates = [Vec::new(), Vec::new()];
        for (cells, years) in bands {
            let time = time.map(|(column, weight)| (ledger.sum(cells, column), weight));
            let time = ledger.linear(time);
            for (rates, column) in rates.iter_mut().zip([chd, stroke]) {
                let deaths = ledger.sum(cells, column);
                rates.push((ledger.ratio(deaths, time), *years));
            }
        }
        rates.map(|rates| ledger.linear(rates))
    }

    pub fn publish(
        &self,
        ledger: &mut Ledger,
        inputs: &Inputs,
        slice: &Slice,
        (detail, goal): (Detail, Option<&Goal>),
    ) {
        let (layout, scope, is_whole) = (&self.kernel.layout, &slice.scope, slice.scope == Scope::ALL);
        let (base, last) = (layout.base_year(), layout.first_year + layout.years as i32 - 1);
        if detail == Detail::Page && is_whole && !self.is_decided {
            for year in base..layout.first_year {
                ledger.publish_sum(
                    ChdDeaths.total().year(Some(year)),
                    &slice.cells,
                    (self.columns)(0, (year - base) as usize).chd,
                );
            }
        }
        let Some(early) =
            layout.early_years().filter(|_| scope.age.is_none() && (is_whole || detail != Detail::Page))
        else {
            return;
        };
        let in_band = |band| {
            slice.cells.iter().copied().filter(|(cell, _)| inputs.cells[*cell].age == Some(band)).collect()
        };
        let bands = layout.bands.iter().zip(early).filter(|(_, years)| *years > 0.0);
        let bands: Vec<(Weights, f64)> = bands.map(|(band, years)| (in_band(*band), years)).collect();
        let risk = |ledger: &mut Ledger, when, [chd, stroke]: [f64; 2]| {
            let [of_chd, of_stroke] = self.hazards(ledger, &bands, when);
            let hazard = ledger.linear([(of_chd, chd), (of_stroke, stroke)]);
            ledger.risk(hazard)
        };
        let figure = |subject: &Subject, year| PrematureRisk.of(scope).about(subject).year(year);
        let (by, goal) = (goal.map_or(last, |goal| goal.by), goal.filter(|_| is_whole));
        let risk_at = |ledger: &mut Ledger, own: Yardstick| risk(ledger, (0, own.year), own.ratios);
        let reference = goal.map(|goal| risk_at(ledger, goal.reference));
        for (scenario, subject) in &self.scenarios {
            let is_yearly = match detail {
                Detail::Crossed(by) => by.year,
                Detail::Page => goal.is_some() && (*scenario == 0 || !self.is_decided),
            };
            for year in (if *scenario == 0 { base } else { layout.first_year }..=last).filter(|_| is_yearly) {
                let term = risk(ledger, (*scenario, year), [1.0; 2]);
                ledger.publish(figure(subject, Some(year)), term);
            }
            let reached = risk(ledger, (*scenario, by), [1.0; 2]);
            ledger.publish(figure(subject, None), reached);
            let Some((goal, reference)) = goal.zip(reference) else { continue };
            let (left, [whole, wanted]) =
                (ledger.ratio(reached, reference), [1.0, goal.share].map(|value| ledger.constant(value)));
            let fall = ledger.difference(whole, left);
            let terms = [fall, ledger.difference(wanted, fall), ledger.best(fall, &[fall, wanted])];
            for (measure, term) in [PrematureFall, TargetShortfall, ChanceOfTarget].into_iter().zip(terms) {
                ledger.publish(measure.total().about(subject), term);
            }
        }
        if detail == Detail::Page
            && let Some(goal) = goal
        {
            let mut years: Vec<_> =
                by_year(inputs, Parameter::PastPremature, "chd").into_iter().map(|(year, _)| year).collect();
            years.extend((!years.contains(&goal.from)).then_some(goal.from));
            for year in years {
                let Some(known) = Yardstick::of(inputs, self.kernel, year).filter(|own| own.year <= last)
                else {
                    continue;
                };
                let term = risk_at(ledger, known);
                ledger.publish(figure(&Subject::Observed, Some(year)), term);
            }
        }
        if self.is_decided && goal.is_some() {
            decide::OF_A_TARGET
                .into_iter()
                .for_each(|measure| ledger.reserve(measure.total().about(&Subject::BestMix)));
        }
    }
}
