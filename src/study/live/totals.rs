//! From a sheet with a row for each cell to the figures of Explain and What if.

use std::collections::HashMap;

use super::book::{BookRow, LiveBook};
use super::formula::Formula;
use super::rates::{PER, StandardAges, over};
use crate::params::{Key, Parameter, Period, Scope};
use crate::study::Measure::{self, *};
use crate::study::{Analysis, Figure, Study, Subject};

pub struct CellColumns {
    rows: Vec<BookRow>,
    /// At the start and at the end.
    people: [Vec<Formula>; 2],
    pub deaths: [Vec<Formula>; 2],
    /// By the figure for everyone that each adds up to.
    summed: HashMap<Figure, Vec<Formula>>,
}

struct Totalling<'a> {
    book: &'a LiveBook<'a>,
    columns: &'a CellColumns,
    standard: StandardAges,
    ends: Option<[Vec<Formula>; 2]>,
    is_explained: bool,
}

impl CellColumns {
    pub fn new(book: &mut LiveBook) -> Self {
        let rows: Vec<_> =
            (0..book.inputs.cells.len()).map(|cell| book.row_for("By cell", cell, &[])).collect();
        let [people, deaths] = [Parameter::Population, Parameter::Deaths].map(|parameter| {
            [Period::Start, Period::End].map(|period| {
                let key = Key::of(parameter).period(period);
                rows.iter()
                    .enumerate()
                    .map(|(cell, row)| book.put(*row, &key.label(), book.keyed(&key, cell)))
                    .collect::<Vec<_>>()
            })
        });
        Self { summed: [(ObservedDeaths.total(), deaths[1].clone())].into(), rows, people, deaths }
    }

    /// Cells must come in their order.
    pub fn put(&mut self, book: &mut LiveBook, cell: usize, total: Figure, formula: Formula) -> Formula {
        let own = book.put(self.rows[cell], &total.label(), formula);
        self.summed.entry(total).or_default().push(own.clone());
        own
    }

    pub fn formulas(&self, book: &mut LiveBook, study: &Study) -> HashMap<Figure, Formula> {
        let standard = StandardAges::new(book, &self.people[1]);
        let ends = standard.ends(book, &self.people[1]);
        let totalling = Totalling {
            book,
            columns: self,
            standard,
            ends,
            is_explained: study.analysis == Analysis::Explain,
        };
        study
            .figures()
            .iter()
            .filter_map(|figure| Some((figure.clone(), totalling.formula(figure)?)))
            .collect()
    }
}

impl Totalling<'_> {
    fn column(&self, figure: Figure) -> Option<&[Formula]> {
        self.columns.summed.get(&Figure { scope: Scope::ALL, ..figure }).map(Vec::as_slice)
    }

    fn formula(&self, figure: &Figure) -> Option<Formula> {
        let cells = self.book.inputs.cells.within(&figure.scope).ok()?;
        let sum = |figure: Figure| Some(over(&cells, self.column(figure)?));
        let counts = |period: usize| [&self.columns.deaths[period][..], &self.columns.people[period]];
        let crude = |period| over(&cells, counts(period)[0]) / over(&cells, counts(period)[1]) * PER;
        let standardised = |period| self.standard.rate(self.book, &cells, counts(period));
        let year = |period| self.book.keyed(&Key::of(Parameter::Year).period(period), 0);
        let of_plan = |plan: &Subject| sum(ScenarioDpp.total().about(plan));
        Some(match figure.measure {
            Fit => sum(Explained.total())? / sum(Fall.total())?,
            MortalityReduction => sum(DppCombined.total())? / sum(ObservedDeaths.total())?,
            CrudeRateStart => crude(0),
            CrudeRateEnd => crude(1),
            StandardisedRateStart => standardised(0),
            StandardisedRateEnd => standardised(1),
            AnnualFall => (standardised(1) / standardised(0))
                .power(Formula::from(1.0) / (year(Period::End) - year(Period::Start)))
                .complement(),
            ScenarioDifference => {
                of_plan(&figure.subject)? - of_plan(&Subject::Plan(figure.treatment.clone()))?
            }
            measure if measure.is_inequality() => self.inequality(figure)?,
            _ => sum(figure.clone())?,
        })
    }

    fn inequality(&self, figure: &Figure) -> Option<Formula> {
        let fitted = |figure: Figure| {
            let deaths = self.column(figure)?;
            Some(self.ends.as_ref()?.each_ref().map(|weights| Formula::sum_of_products(weights, deaths)))
        };
        let (before, prevented): (_, Measure) = match (&figure.subject, self.is_explained) {
            (Subject::All, true) => (ExpectedDeaths, Fall),
            (Subject::All, false) => (ObservedDeaths, DppCombined),
            (Subject::Factor(_), true) => (ExpectedDeaths, RiskFactorDpp),
            (Subject::Factor(_), false) => (ObservedDeaths, RiskFactorDpp),
            (_, true) => (ExpectedDeaths, TreatmentDpp),
            (_, false) => (ObservedDeaths, DppPif),
        };
        let ([least, most], prevented) =
            (fitted(before.total())?, fitted(Figure { measure: prevented, ..figure.clone() })?);
        let after = [&least - &prevented[0], &most - &prevented[1]];
        Some(match figure.measure {
            SiiBefore => most - least,
            RiiBefore => most / least,
            SiiAfter => &after[1] - &after[0],
            RiiAfter => &after[1] / &after[0],
            SiiChange => &prevented[0] - &prevented[1],
            _ => &after[1] / &after[0] - most / least,
        })
    }
}
