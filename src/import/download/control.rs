//! Control totals: what was read, beside what the file says that it holds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::assemble::{Sourced, sums};
use super::observation::Reading;
use super::quantity::Quantity;
use crate::params::{Key, Period, Row, Scope};
use crate::problem::Notes;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ControlTotal {
    pub quantity: Quantity,
    pub year: Option<i32>,
    pub read: f64,
    /// The file's own total, if it has one.
    pub stated: Option<f64>,
    /// Why, and how many.
    pub left_out: Vec<(String, f64)>,
}

/// The stages of an import that the totals are taken from.
pub struct Tallies<'a> {
    pub observations: &'a [Sourced<'a>],
    /// With the file's totals still among them.
    pub summed: &'a [Row],
    /// In the narrowest bands that the files have, where they fill them.
    pub whole: Option<&'a [Row]>,
    pub read: &'a [Row],
}

fn total<'a>(rows: impl IntoIterator<Item = &'a Row>, key: &Key) -> f64 {
    rows.into_iter().filter(|row| row.key == *key && !row.value.is_nan()).map(|row| row.value).sum::<f64>()
        + 0.0
}

/// The sum of the rows that are totals over the most keys, which counts nobody twice.
pub fn broadest(rows: &[&Row]) -> f64 {
    let shape = |scope: &Scope| (scope.keys_filled(), scope.sex.is_some(), scope.age.is_some());
    let least = rows.iter().map(|row| shape(&row.scope)).min();
    rows.iter()
        .filter(|row| Some(shape(&row.scope)) == least && !row.value.is_nan())
        .map(|row| row.value)
        .sum()
}

impl Tallies<'_> {
    pub fn totals(&self, years: &[(Period, Option<i32>)]) -> Vec<ControlTotal> {
        let all = years.iter().flat_map(|&(period, year)| {
            [Quantity::Deaths, Quantity::Population]
                .map(|quantity| (quantity.key().period(period), quantity, year))
        });
        let all = all.filter(|(key, ..)| self.read.iter().any(|row| row.key == *key));
        let mut totals: Vec<ControlTotal> = Vec::new();
        for (key, quantity, year) in all {
            if !totals.iter().any(|known| (&known.quantity, known.year) == (&quantity, year)) {
                totals.push(self.of(&key, quantity, year));
            }
        }
        totals
    }

    fn of(&self, key: &Key, quantity: Quantity, year: Option<i32>) -> ControlTotal {
        let read = total(self.read, key);
        let own: Vec<_> = self.summed.iter().filter(|row| row.key == *key).collect();
        let is_total = |row: &&Row| {
            row.scope.age.is_none()
                && own.iter().any(|part| part.scope.keys_filled() > row.scope.keys_filled())
        };
        let totals: Vec<_> = own.iter().copied().filter(is_total).collect();
        let mut left_out = self.unknown(key);
        // A total for each sex lacks those of unknown sex, so it is made whole with them.
        let unknown_sex: f64 =
            left_out.iter().filter(|(why, _)| self.is_of_sex(why)).map(|(_, count)| count).sum();
        left_out.extend(
            self.whole.map(|whole| ("ages outside the chosen bands".to_owned(), total(whole, key) - read)),
        );
        left_out.retain(|(_, count)| *count >= 0.5);
        let is_by_sex = totals.iter().all(|row| row.scope.sex.is_some());
        let stated = Some(broadest(&totals))
            .filter(|total| *total > 0.0)
            .map(|total| total + if is_by_sex { unknown_sex } else { 0.0 });
        ControlTotal { quantity, year, read, stated, left_out }
    }

    fn is_of_sex(&self, why: &str) -> bool {
        let mut left_out = self
            .observations
            .iter()
            .map(|sourced| sourced.observation)
            .filter(|own| matches!(&own.reading, Reading::LeftOut(own) if own == why));
        left_out.all(|own| own.scope.sex.is_none())
    }

    fn unknown(&self, key: &Key) -> Vec<(String, f64)> {
        let mut groups: BTreeMap<&String, Vec<Sourced>> = BTreeMap::new();
        for sourced in self.observations {
            if let Reading::LeftOut(why) = &sourced.observation.reading {
                groups.entry(why).or_default().push(*sourced);
            }
        }
        let count = |group: Vec<Sourced>| {
            let [rows, _] = sums(group.into_iter(), &mut Notes::default()).unwrap_or_default();
            broadest(&rows.iter().filter(|row| row.key == *key).collect::<Vec<_>>())
        };
        groups.into_iter().map(|(why, group)| (why.clone(), count(group))).collect()
    }
}

impl ControlTotal {
    /// What the file's total holds that was neither read nor named as left out.
    pub fn unaccounted(&self) -> Option<f64> {
        let gap = self.stated? - self.read - self.left_out.iter().map(|(_, count)| count).sum::<f64>();
        (gap.abs() > (1e-3 * self.read).max(0.5)).then_some(gap)
    }

    fn account(&self) -> String {
        let mut text = format!("{}: read {:.0}", self.quantity.label(), self.read);
        text.extend(self.stated.map(|stated| format!(" of the file's total of {stated:.0}")));
        text.extend(self.left_out.iter().map(|(why, count)| format!("; left out {count:.0} with {why}")));
        text
    }
}

/// One line for each year, and a warning for whatever is unaccounted for.
pub fn note(totals: &[ControlTotal], notes: &mut Notes) {
    for totals in totals.chunk_by(|a, b| a.year == b.year) {
        let when = totals[0].year.map(|year| format!(" for {year}")).unwrap_or_default();
        notes.remark(format!(
            "Control total{when}. Of {}.",
            totals.iter().map(ControlTotal::account).collect::<Vec<_>>().join(". Of ")
        ));
        for (total, gap) in totals.iter().filter_map(|total| Some((total, total.unaccounted()?))) {
            notes.warn(format!(
                "{gap:.0} of the {}{when} are unaccounted for: the file's rows do not add up to its total.",
                total.quantity.label()
            ));
        }
    }
}
