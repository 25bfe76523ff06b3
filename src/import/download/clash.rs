//! Two numbers for one cell.

use std::collections::{BTreeMap, BTreeSet};

use super::observation::{Observation, Reading};
use super::quantity::Quantity;
use super::roles::Role;
use super::select::choose_one;
use super::sheet::Sheet;
use crate::problem::{Problem, Problems};

pub enum Clash {
    /// A choice in each of these columns would settle it.
    Labels(Vec<usize>),
    Columns(Problem),
    /// A fault in the table's shape.
    Shape(Problem),
}

impl Clash {
    /// Among the numbers, or among the death rates.
    pub fn find(sheet: &Sheet, observations: &[Observation], is_of_rates: bool) -> Option<Self> {
        let mut seen = BTreeMap::new();
        let used = observations.iter().filter(|own| {
            own.is_rate == is_of_rates && !matches!(own.reading, Reading::LeftOut(_) | Reading::Fault(_))
        });
        let mut pairs = used.filter_map(|own| {
            let earlier: &Observation =
                seen.insert((&own.quantity, own.year, &own.scope, &own.parts, own.cause_name()), own)?;
            // Each cause's row may repeat the population.
            let is_repeat = own.quantity != Quantity::Deaths
                && earlier.value.to_bits() == own.value.to_bits()
                && differing(sheet, earlier, own).any(|column| sheet.columns[column].role == Role::Cause);
            (!is_repeat).then_some((earlier, own))
        });
        let (earlier, later) = pairs.next()?;
        let coarsest =
            |(a, b)| differing(sheet, a, b).min_by_key(|&column| sheet.labels[column].values.len());
        if let Some(first) = coarsest((earlier, later)) {
            // A column that alone tells two numbers apart is a question of its own, and all are asked at once.
            let alone = pairs.take(10_000).filter_map(|(a, b)| coarsest((a, b)));
            return Some(Self::Labels(Vec::from_iter(alone.chain([first]).collect::<BTreeSet<_>>())));
        }
        let ([first, second], what) =
            ([earlier, later].map(|own| &sheet.columns[own.column].heading), later.quantity.label());
        Some(if earlier.column != later.column && (first != second || earlier.position == later.position) {
            let name = if first == second { format!("Column {}", later.column + 1) } else { second.clone() };
            let problem = Problem::new(
                format!("the columns {first} and {second} both seem to hold {what}"),
                "Mark one of them as not used.",
            );
            Self::Columns(problem.with_flag(format!("--column \"{name}=ignore\"")).in_file(&sheet.name))
        } else {
            let cause =
                format!("{what} for {} is also on line {}", later.scope, sheet.frame.line(earlier.position));
            let problem = Problem::new(cause, "Remove one, or say what the column that tells them apart is.");
            Self::Shape(problem.at(&sheet.name, sheet.frame.line(later.position)))
        })
    }

    pub fn problems(self, sheet: &Sheet, observations: &[Observation]) -> Problems {
        let mut problems = Problems::default();
        match self {
            Self::Columns(problem) | Self::Shape(problem) => problems.push(problem),
            Self::Labels(columns) => {
                for column in columns {
                    let values: BTreeSet<_> =
                        observations.iter().map(|own| sheet.labels[column].at(own.position).text).collect();
                    problems.push(choose_one(sheet, column, &Vec::from_iter(values)));
                }
            }
        }
        problems
    }
}

/// The labels that tell two rows apart, and that a choice could settle.
fn differing(sheet: &Sheet, a: &Observation, b: &Observation) -> impl Iterator<Item = usize> {
    let is_open = |column: &usize| {
        matches!(
            sheet.columns[*column].role,
            Role::Choose | Role::Measure | Role::Unit | Role::Cause | Role::Place
        )
    };
    let [a, b] = [a.position, b.position];
    (0..sheet.columns.len())
        .filter(is_open)
        .filter(move |&column| sheet.labels[column].codes[a] != sheet.labels[column].codes[b])
}
