//! From a model's table of cells to its figures, by a list of steps that is settled before the draws.

use std::sync::Arc;

use super::Figure;
use crate::uncertainty::Interval;

/// Cells with their weights, in rising order.
pub type Weights = Arc<[(usize, f64)]>;

/// The result of an earlier step.
#[derive(Clone, Copy)]
pub struct Term(usize);

#[derive(Clone)]
enum Operation {
    /// Over some cells, and over `count` columns that lie `stride` apart.
    Sum {
        cells: Weights,
        first: usize,
        stride: usize,
        count: usize,
    },
    Linear(Vec<(Term, f64)>),
    Ratio(Term, Term),
    Constant(f64),
    /// The risk that a sum of rates comes to.
    Risk(Term),
    /// The steady yearly fall that gives a ratio over some years.
    AnnualFall(Term, f64),
    /// 1 if the term is the greatest of its rivals, which include it; ties share the 1.
    Best(Term, Vec<Term>),
}

/// The sums over one set of cells: each one's step and column.
#[derive(Clone)]
struct ColumnSums {
    cells: Weights,
    sums: Vec<(usize, usize)>,
}

impl ColumnSums {
    /// Where many columns are wanted, adding up whole rows is faster, and gives the very same numbers.
    fn add_up(&self, table: &[f64], totals: &mut [f64], results: &mut [f64]) {
        let width = totals.len();
        if 5 * self.sums.len() < width {
            for &(step, column) in &self.sums {
                results[step] =
                    self.cells.iter().map(|(cell, weight)| weight * table[cell * width + column]).sum();
            }
            return;
        }
        totals.fill(0.0);
        let row = |cell: usize| &table[cell * width..][..width];
        let (fours, rest) = self.cells.as_chunks::<4>();
        for four in fours {
            let ([a, b, c, d], weights) = (four.map(|(cell, _)| row(cell)), four.map(|(_, weight)| weight));
            for (column, total) in totals.iter_mut().enumerate() {
                *total = *total
                    + weights[0] * a[column]
                    + weights[1] * b[column]
                    + weights[2] * c[column]
                    + weights[3] * d[column];
            }
        }
        for &(cell, weight) in rest {
            totals.iter_mut().zip(row(cell)).for_each(|(total, number)| *total += weight * number);
        }
        self.sums.iter().for_each(|&(step, column)| results[step] = totals[column]);
    }
}

#[derive(Clone, Default)]
pub struct Ledger {
    steps: Vec<Operation>,
    /// The sums of single columns, by their cells.
    blocks: Vec<ColumnSums>,
    pub figures: Vec<Figure>,
    terms: Vec<Term>,
}

impl Ledger {
    fn push(&mut self, step: Operation) -> Term {
        if let Operation::Sum { cells, first, count: 1, .. } = &step {
            let sum = (self.steps.len(), *first);
            match self.blocks.iter_mut().rev().take(8).find(|block| Arc::ptr_eq(&block.cells, cells)) {
                Some(block) => block.sums.push(sum),
                None => self.blocks.push(ColumnSums { cells: cells.clone(), sums: vec![sum] }),
            }
        }
        self.steps.push(step);
        Term(self.steps.len() - 1)
    }

    pub fn sum(&mut self, cells: &Weights, column: usize) -> Term {
        self.sum_across(cells, column, 1, 1)
    }

    pub fn sum_across(&mut self, cells: &Weights, first: usize, stride: usize, count: usize) -> Term {
        self.push(Operation::Sum { cells: cells.clone(), first, stride, count })
    }

    pub fn linear(&mut self, terms: impl Into<Vec<(Term, f64)>>) -> Term {
        self.push(Operation::Linear(terms.into()))
    }

    pub fn difference(&mut self, from: Term, less: Term) -> Term {
        self.linear([(from, 1.0), (less, -1.0)])
    }

    pub fn ratio(&mut self, numerator: Term, denominator: Term) -> Term {
        self.push(Operation::Ratio(numerator, denominator))
    }

    pub fn annual_fall(&mut self, start: Term, end: Term, years: f64) -> Term {
        let ratio = self.ratio(end, start);
        self.push(Operation::AnnualFall(ratio, years))
    }

    pub fn constant(&mut self, value: f64) -> Term {
        self.push(Operation::Constant(value))
    }

    pub fn risk(&mut self, hazard: Term) -> Term {
        self.push(Operation::Risk(hazard))
    }

    pub fn best(&mut self, term: Term, rivals: &[Term]) -> Term {
        self.push(Operation::Best(term, rivals.to_vec()))
    }

    pub fn publish(&mut self, figure: Figure, term: Term) -> Term {
        self.figures.push(figure);
        self.terms.push(term);
        term
    }

    pub fn publish_sum(&mut self, figure: Figure, cells: &Weights, column: usize) -> Term {
        let sum = self.sum(cells, column);
        self.publish(figure, sum)
    }

    /// The length of the scratch space that [`Self::evaluate`] needs.
    pub fn step_count(&self) -> usize {
        self.steps.len()
    }

    /// `totals` is scratch space for one row of the table.
    pub fn evaluate(&self, table: &[f64], totals: &mut [f64], results: &mut [f64], figures: &mut [f64]) {
        self.blocks.iter().for_each(|block| block.add_up(table, totals, results));
        for (step, result) in self.steps.iter().zip(results.iter_mut()) {
            if let Operation::Sum { ref cells, first, stride, count: count @ 2.. } = *step {
                *result = cells
                    .iter()
                    .map(|(cell, weight)| {
                        weight * across(&table[cell * totals.len()..], first, stride, count)
                    })
                    .sum();
            }
        }
        self.finish(results, figures);
    }

    /// Adds `sign` times one cell's row to the sums, for when a few cells of very many change.
    pub fn adjust(&self, cell: usize, row: &[f64], sign: f64, results: &mut [f64]) {
        for (step, result) in self.steps.iter().zip(results) {
            if let Operation::Sum { cells, first, stride, count } = step
                && let Ok(position) = cells.binary_search_by_key(&cell, |(cell, _)| *cell)
            {
                *result += sign * cells[position].1 * across(row, *first, *stride, *count);
            }
        }
    }

    /// Computes everything that follows from the sums.
    pub fn finish(&self, results: &mut [f64], figures: &mut [f64]) {
        for (index, step) in self.steps.iter().enumerate() {
            let at = |term: &Term| results[term.0];
            results[index] = match step {
                Operation::Sum { .. } => continue,
                Operation::Linear(terms) => terms.iter().map(|(term, weight)| weight * at(term)).sum(),
                Operation::Ratio(numerator, denominator) => at(numerator) / at(denominator),
                Operation::Constant(value) => *value,
                Operation::Risk(hazard) => -libm::expm1(-at(hazard)),
                Operation::AnnualFall(ratio, years) => 1.0 - libm::pow(at(ratio), years.recip()),
                Operation::Best(term, rivals) if rivals.iter().any(|rival| at(rival) > at(term)) => 0.0,
                Operation::Best(term, rivals) => {
                    1.0 / rivals.iter().filter(|rival| at(rival) == at(term)).count() as f64
                }
            };
        }
        figures.iter_mut().zip(&self.terms).for_each(|(figure, term)| *figure = results[term.0]);
    }

    /// Each figure's range when every number of the table may be anywhere between two bounds.
    pub fn bounds(&self, [low, high]: [&[f64]; 2], width: usize) -> Vec<Option<Interval>> {
        let mut ranges: Vec<Option<Interval>> = Vec::new();
        let add = |total: Interval, (low, high): Interval, weight: f64| {
            (total.0 + (weight * low).min(weight * high), total.1 + (weight * low).max(weight * high))
        };
        for step in &self.steps {
            let at = |term: &Term| ranges[term.0];
            let range = match step {
                Operation::Sum { cells, first, stride, count } => {
                    Some(cells.iter().fold((0.0, 0.0), |total, (cell, weight)| {
                        add(
                            total,
                            [low, high]
                                .map(|table| across(&table[cell * width..], *first, *stride, *count))
                                .into(),
                            *weight,
                        )
                    }))
                }
                Operation::Linear(terms) => terms
                    .iter()
                    .try_fold((0.0, 0.0), |total, (term, weight)| Some(add(total, at(term)?, *weight))),
                Operation::Ratio(numerator, denominator) => at(numerator)
                    .zip(at(denominator).filter(|(low, high)| low * high > 0.0))
                    .map(|((a, b), (c, d))| {
                        [a / c, a / d, b / c, b / d]
                            .into_iter()
                            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), corner| {
                                (low.min(corner), high.max(corner))
                            })
                    }),
                Operation::AnnualFall(ratio, years) => at(ratio)
                    .map(|(low, high)| [high, low].map(|ratio| 1.0 - libm::pow(ratio, years.recip())).into()),
                Operation::Constant(value) => Some((*value, *value)),
                Operation::Risk(hazard) => {
                    at(hazard).map(|(low, high)| (-libm::expm1(-low), -libm::expm1(-high)))
                }
                Operation::Best(..) => None,
            };
            ranges.push(range);
        }
        self.terms.iter().map(|term| ranges[term.0]).collect()
    }

    /// A ledger of one weighted sum of figures, with only the steps that lead to it.
    pub fn only(&self, figures: &[(usize, f64)]) -> Self {
        let mut ledger = Self::default();
        let terms: Vec<_> =
            figures.iter().map(|&(figure, weight)| (ledger.copy(self, self.terms[figure]), weight)).collect();
        let sum = ledger.linear(terms);
        ledger.publish(self.figures[figures[0].0].clone(), sum);
        ledger
    }

    /// Lists a figure that is worked out from the others once the draws are in.
    pub fn reserve(&mut self, figure: Figure) {
        let nothing = self.linear([]);
        let undefined = self.ratio(nothing, nothing);
        self.publish(figure, undefined);
    }

    fn copy(&mut self, from: &Self, term: Term) -> Term {
        let step = match &from.steps[term.0] {
            own @ (Operation::Sum { .. } | Operation::Constant(_)) => own.clone(),
            Operation::Risk(hazard) => Operation::Risk(self.copy(from, *hazard)),
            Operation::Linear(terms) => Operation::Linear(
                terms.iter().map(|&(term, weight)| (self.copy(from, term), weight)).collect(),
            ),
            Operation::Ratio(numerator, denominator) => {
                Operation::Ratio(self.copy(from, *numerator), self.copy(from, *denominator))
            }
            Operation::AnnualFall(ratio, years) => Operation::AnnualFall(self.copy(from, *ratio), *years),
            Operation::Best(term, rivals) => Operation::Best(
                self.copy(from, *term),
                rivals.iter().map(|&rival| self.copy(from, rival)).collect(),
            ),
        };
        self.push(step)
    }
}

#[inline]
fn across(row: &[f64], first: usize, stride: usize, count: usize) -> f64 {
    (0..count).map(|index| row[first + index * stride]).sum()
}
