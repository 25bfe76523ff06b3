//! Age-standardised rates, and the line that is fitted through the strata's.

use std::collections::BTreeMap;

use super::book::LiveBook;
use super::formula::Formula;
use crate::params::{AgeBand, Key, Name, Parameter, strata};

pub const PER: f64 = 100_000.0;

pub fn over(cells: &[usize], column: &[Formula]) -> Formula {
    Formula::sum(cells.iter().map(|cell| &column[*cell]))
}

pub fn by_age(
    book: &LiveBook,
    cells: impl IntoIterator<Item = usize>,
) -> BTreeMap<Option<AgeBand>, Vec<usize>> {
    let mut ages = BTreeMap::<_, Vec<_>>::new();
    cells.into_iter().for_each(|cell| ages.entry(book.inputs.cells[cell].age).or_default().push(cell));
    ages
}

/// Each age band's weight.
pub struct StandardAges(pub BTreeMap<Option<AgeBand>, Formula>);

impl StandardAges {
    /// Without a standard population, some people stand in.
    pub fn new(book: &mut LiveBook, people: &[Formula]) -> Self {
        let (ages, given) = (
            by_age(book, 0..book.inputs.cells.len()),
            book.inputs.series(&Key::of(Parameter::StandardPopulation)),
        );
        let has_standard = strata::standard_weights(book.inputs).is_some();
        let weight = |(age, cells): (&Option<AgeBand>, &Vec<usize>)| {
            let sharing = ages.values().filter(|other| given[other[0]] == given[cells[0]]).count() as f64;
            let weight =
                if has_standard { book.input(&given, cells[0]) / sharing } else { over(cells, people) };
            let row = book.row("Standard ages", &[("Age", &age.map_or("All".to_owned(), String::from))]);
            (*age, book.put(row, "Weight", weight))
        };
        Self(ages.iter().map(weight).collect())
    }

    /// The age bands in which some cells have people, each with its cells and its weight for a person; and their total weight.
    fn weights(
        &self,
        book: &LiveBook,
        cells: &[usize],
        people: &[Formula],
    ) -> (Vec<(Vec<usize>, Formula)>, Formula) {
        let mut ages = by_age(book, cells.iter().copied());
        ages.retain(|_, cells| over(cells, people).value > 0.0);
        let total = Formula::sum(ages.keys().map(|age| &self.0[age]));
        (
            ages.into_iter()
                .map(|(age, cells)| (cells.clone(), &self.0[&age] / over(&cells, people)))
                .collect(),
            total,
        )
    }

    pub fn rate(&self, book: &LiveBook, cells: &[usize], [deaths, people]: [&[Formula]; 2]) -> Formula {
        let (ages, total) = self.weights(book, cells, people);
        Formula::sum(ages.into_iter().map(|(cells, weight)| weight * over(&cells, deaths))) / total * PER
    }

    /// What each cell's deaths count for in the fitted rates of the least and of the most deprived person.
    pub fn ends(&self, book: &mut LiveBook, people: &[Formula]) -> Option<[Vec<Formula>; 2]> {
        let (inputs, everyone) = (book.inputs, Formula::sum(people));
        let cells_of = |stratum: &Name| {
            (0..people.len()).filter(|cell| inputs.cells[*cell].stratum == *stratum).collect::<Vec<_>>()
        };
        let (mut shares, mut ranks, mut weights) =
            (Vec::new(), Vec::new(), vec![(0, Formula::from(0.0)); people.len()]);
        for stratum in strata::ordered(inputs)?.iter().filter(|own| over(&cells_of(own), people).value > 0.0)
        {
            let (row, cells) = (book.row("Strata", &[("Stratum", &stratum.label())]), cells_of(stratum));
            let share = book.put(row, "Share of the people", over(&cells, people) / &everyone);
            ranks.push(book.put(row, "Rank, from the middle", Formula::sum(&shares) + &share / 2.0 - 0.5));
            let (ages, total) = self.weights(book, &cells, people);
            for (cells, weight) in ages {
                cells.into_iter().for_each(|cell| weights[cell] = (shares.len(), &weight / &total * PER));
            }
            shares.push(share);
        }
        let variance = Formula::sum(shares.iter().zip(&ranks).map(|(share, rank)| share * rank * rank));
        let variance =
            (shares.len() > 1).then(|| book.setting("Variance of the strata's ranks", variance))?;
        let of_cell = |(cell, (stratum, weight)): (usize, (usize, Formula))| {
            let row = book.row_for("Inequality", cell, &[]);
            let weight = book.put(row, "Weight in its stratum's rate", weight) * &shares[stratum];
            let [least, most] =
                [("For the least deprived", -0.5), ("For the most deprived", 0.5)].map(|(heading, end)| {
                    book.put(row, heading, &weight * (&ranks[stratum] * end / &variance + 1.0))
                });
            (least, most)
        };
        let (least, most) = weights.into_iter().enumerate().map(of_cell).unzip();
        Some([least, most])
    }
}
