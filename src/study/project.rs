//! The figures of Project forward.

use std::collections::HashMap;

use super::Measure::{self, *};
use super::ledger::{Ledger, Term, Weights};
use super::slices::{Detail, Slice};
use super::{Excess, Figure, Subject, policies};
use crate::models::markov::{Count, Course, Experiment, Markov, State};
use crate::params::strata;
use crate::params::{AgeBand, Inputs, Name, Scope};

pub const YEARLY_COUNTS: [(Measure, Count); 8] = [
    (Mi, Count::Mi),
    (Stroke, Count::Stroke),
    (ChdDeaths, Count::ChdDeaths),
    (StrokeDeaths, Count::StrokeDeaths),
    (AllDeaths, Count::AllDeaths),
    (FirstChd, Count::FirstChd),
    (Procedures, Count::Procedures),
    (Population, Count::People),
];
pub const PREVENTED: [(Measure, Count); 4] = [
    (MiPrevented, Count::Mi),
    (StrokePrevented, Count::Stroke),
    (ChdDeathsPrevented, Count::ChdDeaths),
    (DeathsPrevented, Count::AllDeaths),
];
/// The page follows each stratum year by year only where they are few enough to draw.
pub const MOST_STRATA_OVER_TIME: usize = 3;
const PER: f64 = 10_000.0;

struct Builder<'a> {
    ledger: Ledger,
    model: &'a Markov,
    inputs: &'a Inputs,
    standard: Option<HashMap<Option<AgeBand>, f64>>,
}

/// One scenario in some cells, for one year or for all.
#[derive(Clone, Copy)]
struct Portion<'a> {
    scenario: usize,
    cells: &'a Weights,
    year: Option<usize>,
}

pub fn ledger(model: &Markov, inputs: &Inputs, slices: &[Slice], detail: Detail) -> Ledger {
    let mut builder =
        Builder { ledger: Ledger::default(), model, inputs, standard: strata::standard_weights(inputs) };
    let has_few_strata = inputs.cells.strata().len() <= MOST_STRATA_OVER_TIME;
    for slice in slices {
        let is_whole = slice.scope.sex.is_none() && slice.scope.age.is_none();
        let by_year = match detail {
            Detail::Crossed(by) => by.year,
            Detail::Page => is_whole && (slice.scope.stratum.is_blank() || has_few_strata),
        };
        for scenario in 0..=model.courses.len() {
            let is_on_page = scenario == 0 || (is_whole && is_followed(&model.courses[scenario - 1]));
            let years = if by_year && (is_on_page || detail != Detail::Page) {
                model.layout.years.max(model.layout.cohort_years)
            } else {
                0
            };
            for year in [None].into_iter().chain((0..years).map(Some)) {
                builder.publish(&slice.scope, Portion { scenario, cells: &slice.cells, year });
            }
        }
        builder.publish_excess(slice);
        builder.publish_states(slice, detail);
    }
    builder.ledger
}

fn is_followed(course: &Course) -> bool {
    matches!(course, Course::Policy(_) | Course::Experiment(Experiment::WithoutTrend))
}

pub fn subject(course: &Course) -> Subject {
    match course {
        Course::Experiment(experiment) => Subject::Experiment(*experiment),
        Course::Policy(policy) => policies::projected(&policy.name, policy.ready_made()),
    }
}

impl Builder<'_> {
    fn subject(&self, scenario: usize) -> Subject {
        scenario.checked_sub(1).map_or(Subject::All, |index| subject(&self.model.courses[index]))
    }

    fn total(&mut self, part: Portion, count: Count) -> Term {
        let years = if part.year.is_some() { 1 } else { self.model.layout.years };
        self.ledger.sum_across(
            part.cells,
            self.model.column(part.scenario, part.year.unwrap_or(0), count),
            Markov::YEAR_WIDTH,
            years,
        )
    }

    /// Those who die in a year live half of it.
    fn person_years(&mut self, part: Portion) -> Term {
        let terms = [(self.total(part, Count::People), 1.0), (self.total(part, Count::AllDeaths), -0.5)];
        self.ledger.linear(terms)
    }

    fn within(&self, cells: &Weights, scope: Scope) -> Weights {
        cells.iter().copied().filter(|(cell, _)| scope.covers(&self.inputs.cells[*cell])).collect()
    }

    /// Age-standardised if there is a standard population, else crude.
    fn rate(&mut self, part: Portion, count: Count) -> Term {
        let of_band = |(age, weight): (Option<AgeBand>, f64)| {
            Some((self.within(part.cells, Scope { age, ..Scope::ALL }), weight))
                .filter(|(cells, _)| !cells.is_empty())
        };
        let bands: Vec<_> = match &self.standard {
            Some(standard) if part.cells.len() > 1 => self
                .model
                .layout
                .bands
                .iter()
                .map(|&band| (Some(band), standard[&Some(band)]))
                .filter_map(of_band)
                .collect(),
            _ => vec![(part.cells.clone(), 1.0)],
        };
        let total: f64 = bands.iter().map(|(_, weight)| weight).sum();
        let mut terms = Vec::new();
        for (cells, weight) in &bands {
            let (events, time) =
                (self.total(Portion { cells, ..part }, count), self.person_years(Portion { cells, ..part }));
            terms.push((self.ledger.ratio(events, time), PER * weight / total));
        }
        self.ledger.linear(terms)
    }

    fn cumulative(&mut self, part: Portion) -> Term {
        let cells = self.within(part.cells, Scope { age: Some(self.model.layout.bands[0]), ..Scope::ALL });
        let events = self.ledger.sum(
            &cells,
            self.model.cohort_column(part.scenario, part.year.unwrap_or(self.model.layout.cohort_years - 1)),
        );
        let people = self.ledger.sum(&cells, self.model.cohort_size_column(part.scenario));
        self.ledger.ratio(events, people)
    }

    fn publish(&mut self, scope: &Scope, part: Portion) {
        let layout = &self.model.layout;
        let subject = self.subject(part.scenario);
        let figure = |measure: Measure| -> Figure {
            measure.of(scope).about(&subject).year(part.year.map(|year| layout.first_year + year as i32))
        };
        if scope.age.is_none() && part.year.is_none_or(|year| year < layout.cohort_years) {
            let cumulative = self.cumulative(part);
            self.ledger.publish(figure(CumulativeChd), cumulative);
        }
        if part.year.is_some_and(|year| year >= layout.years) {
            return;
        }
        let mut terms = Vec::new();
        for (measure, count) in YEARLY_COUNTS {
            let total = self.total(part, count);
            terms.push((
                measure,
                self.ledger
                    .linear([(total, if part.year.is_some() { 1.0 } else { 1.0 / layout.years as f64 })]),
            ));
        }
        let (prevalent, people) = (self.total(part, Count::Prevalent), self.total(part, Count::People));
        terms.extend([
            (CvdPrevalence, self.ledger.ratio(prevalent, people)),
            (MiRate, self.rate(part, Count::Mi)),
            (ChdDeathRate, self.rate(part, Count::ChdDeaths)),
        ]);
        if part.scenario > 0 {
            let baseline = Portion { scenario: 0, ..part };
            for (measure, count) in PREVENTED {
                let (without, with) = (self.total(baseline, count), self.total(part, count));
                terms.push((measure, self.ledger.difference(without, with)));
            }
            let (with, without) = (self.person_years(part), self.person_years(baseline));
            let within = self.ledger.difference(with, without);
            // What falls after the horizon is in no year.
            let after = part.year.is_none().then(|| {
                let [with, without] = [part, baseline].map(|part| self.total(part, Count::YearsBeyond));
                self.ledger.difference(with, without)
            });
            let gained = after.map_or(within, |after| self.ledger.linear([(after, 1.0), (within, 1.0)]));
            terms.extend([(LifeYearsGained, gained), (LifeYearsWithinHorizon, within)]);
            terms.extend(after.map(|after| (LifeYearsAfterHorizon, after)));
        }
        for (measure, term) in terms {
            self.ledger.publish(figure(measure), term);
        }
    }

    /// Person-years over the whole projection: everyone's, and those in each state of disease.
    fn publish_states(&mut self, slice: &Slice, detail: Detail) {
        if detail == Detail::Page && slice.scope != Scope::ALL {
            return;
        }
        for scenario in 0..=self.model.courses.len() {
            let subject = self.subject(scenario);
            let (figure, everyone) = (
                PersonYears.of(&slice.scope).about(&subject),
                self.person_years(Portion { scenario, cells: &slice.cells, year: None }),
            );
            self.ledger.publish(figure.clone(), everyone);
            for state in State::ALL {
                let years = self.ledger.sum_across(
                    &slice.cells,
                    self.model.state_column(scenario, 0, state),
                    Markov::YEAR_WIDTH,
                    self.model.layout.years,
                );
                self.ledger.publish(figure.clone().treatment(&Name::new(state.name())), years);
            }
        }
    }

    fn publish_excess(&mut self, slice: &Slice) {
        let closed = self
            .model
            .courses
            .iter()
            .position(|course| matches!(course, Course::Experiment(Experiment::CloseGap)));
        let (Some(strata), Some(closed), true) =
            (&self.model.layout.ses, closed, slice.scope.stratum.is_blank())
        else {
            return;
        };
        let [higher, low] =
            strata.clone().map(|stratum| self.within(&slice.cells, Scope { stratum, ..Scope::ALL }));
        let parts = [(0, &higher), (0, &low), (closed + 1, &low)].map(|(scenario, cells)| Portion {
            scenario,
            cells,
            year: None,
        });
        let mut measures = vec![
            (MiRate, Some(MiTraditionalShare), parts.map(|part| self.rate(part, Count::Mi))),
            (
                ChdDeathRate,
                Some(ChdDeathTraditionalShare),
                parts.map(|part| self.rate(part, Count::ChdDeaths)),
            ),
        ];
        if slice.scope.age.is_none() {
            measures.push((CumulativeChd, None, parts.map(|part| self.cumulative(part))));
        }
        for (measure, share, [higher, low, closed]) in measures {
            let excesses = [(low, higher), (closed, higher), (low, closed)]
                .map(|(from, less)| self.ledger.difference(from, less));
            for (excess, term) in Excess::ALL.into_iter().zip(excesses) {
                self.ledger.publish(measure.of(&slice.scope).about(&Subject::Excess(excess)), term);
            }
            if let Some(share) = share {
                let ratio = self.ledger.ratio(excesses[1], excesses[0]);
                self.ledger.publish(share.of(&slice.scope), ratio);
            }
        }
    }
}
