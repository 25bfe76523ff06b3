//! Each year that a population of the user's own has deaths for, set against its end year.

use crate::params::{AgeBand, Basis, Inputs, Key, Name, Parameter, Period, Row, Scope, Series};

/// The ages of early death.
const PREMATURE: AgeBand = AgeBand { first: 35, last: 69 };

#[derive(Clone, Copy, PartialEq)]
pub enum Fatal {
    Chd,
    Stroke,
}

struct CountedYear {
    year: i32,
    deaths: Series,
    people: Series,
}

/// One cause's years, in order.
pub struct PastYears<'a> {
    inputs: &'a Inputs,
    cause: Name,
    end: CountedYear,
    others: Vec<CountedYear>,
}

impl<'a> PastYears<'a> {
    pub fn of(inputs: &'a Inputs, cause: Fatal) -> Option<Self> {
        let (parameter, name) = if cause == Fatal::Chd {
            (Parameter::Deaths, "chd")
        } else {
            (Parameter::StrokeDeaths, "stroke")
        };
        let in_period = |period| {
            let [deaths, people] =
                [parameter, Parameter::Population].map(|parameter| inputs.in_period(parameter, period));
            Some(CountedYear { year: inputs.year(period)?, deaths, people })
                .filter(|own| own.deaths.is_given())
        };
        let (end, cause) = (in_period(Period::End)?, Name::new(name));
        let in_year = |(key, deaths): (&Key, &Series)| {
            let people = inputs.series(&Key::of(Parameter::YearlyPopulation).other(&key.other));
            Some(CountedYear { year: key.other.as_str().parse().ok()?, deaths: deaths.clone(), people })
        };
        let yearly = inputs
            .series_of(Parameter::YearlyDeaths)
            .filter(|(key, _)| key.item == cause)
            .filter_map(in_year);
        let mut others: Vec<_> = in_period(Period::Start).into_iter().chain(yearly).collect();
        others.sort_by_key(|own| own.year);
        others.dedup_by_key(|own| own.year);
        others.retain(|own| own.year != end.year);
        Some(Self { inputs, cause, end, others })
    }

    /// A weighted sum over the cells in a year, and in the end year. `None` if the year lacks a cell that counts.
    fn both(&self, year: &CountedYear, term: impl Fn(usize, [f64; 2]) -> Option<f64>) -> Option<[f64; 2]> {
        let (mut sums, values) = ([0.0; 2], &self.inputs.values);
        for cell in (0..self.inputs.cells.len()).filter(|cell| self.end.deaths.has(*cell)) {
            let is_projected = self.inputs.cells[cell].age.is_none_or(|band| band.last >= PREMATURE.first);
            if !(year.deaths.has(cell) && year.people.has(cell)) {
                if is_projected { return None } else { continue }
            }
            let counts =
                [year, &self.end].map(|own| [own.deaths.at(values, cell), own.people.at(values, cell)]);
            if counts.iter().all(|[_, people]| *people > 0.0) {
                sums.iter_mut()
                    .zip(counts)
                    .for_each(|(sum, counts)| *sum += term(cell, counts).unwrap_or(0.0));
            }
        }
        sums.iter().all(|sum| *sum > 0.0).then_some(sums)
    }

    /// Each other year, the deaths that its rates would give the end year's people, and the deaths that they had.
    pub fn expected(&self) -> Vec<(i32, [f64; 2])> {
        let at_end = |cell, [deaths, people]: [f64; 2]| {
            Some(deaths / people * self.end.people.at(&self.inputs.values, cell))
        };
        self.others.iter().filter_map(|own| Some((own.year, self.both(own, at_end)?))).collect()
    }

    fn ratios(&self, key: Key, scale: f64, term: impl Fn(usize, [f64; 2]) -> Option<f64> + Copy) -> Vec<Row> {
        let ratios = self
            .others
            .iter()
            .filter_map(|own| self.both(own, term).map(|[then, now]| (own.year, then / now)));
        let row = |(year, ratio): (i32, f64)| {
            Row::new(
                key.clone().other(&Name::new(&year.to_string())),
                Scope::ALL,
                scale * ratio,
                Basis::Derived,
                "Your deaths in that year",
            )
        };
        ratios.chain([(self.end.year, 1.0)]).map(row).collect()
    }

    /// `in_base_year` is the deaths at the projection's ages.
    pub fn deaths(&self, bands: &[AgeBand], in_base_year: f64) -> Vec<Row> {
        let is_within = |cell: usize| {
            bands
                .iter()
                .any(|band| self.inputs.cells[cell].age.is_none_or(|own| own.overlap(*band).is_some()))
        };
        self.ratios(Key::of(Parameter::PastDeaths), in_base_year, |cell, [deaths, _]| {
            is_within(cell).then_some(deaths)
        })
    }

    /// The sum of the rates at each age from 35 to 69, with the sexes and strata weighted as in the end year.
    pub fn premature(&self) -> Vec<Row> {
        let (cells, people) = (&self.inputs.cells, |cell| self.end.people.at(&self.inputs.values, cell));
        self.ratios(Key::of(Parameter::PastPremature).item(&self.cause), 1.0, |cell, [deaths, exposed]| {
            let ages = cells[cell].age?.overlap(PREMATURE)?;
            let band: f64 =
                (0..cells.len()).filter(|other| cells[*other].age == cells[cell].age).map(people).sum();
            Some(f64::from(ages.last - ages.first + 1) * deaths / exposed * people(cell) / band)
        })
    }
}
