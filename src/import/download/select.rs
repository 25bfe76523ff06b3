//! The fourth stage: the rows that the user's choices leave. That is one place, and coronary causes.

use std::collections::BTreeSet;

use super::causes::{self, Cause, Coverage};
use super::other_causes::OtherCause;
use super::place::{Level, Wanted, Whereabouts, is_same};
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::labels;
use crate::problem::{Notes, Problem, ProblemKind, list, suggest};

pub struct Selection<'a> {
    sheet: &'a Sheet<'a>,
    /// Positions among the sheet's rows of data.
    pub kept: Vec<usize>,
    filtered: BTreeSet<usize>,
    /// What is sought in place of coronary deaths.
    other: Option<OtherCause>,
}

/// Asks for one of a column's values.
pub fn choose_one(sheet: &Sheet, column: usize, values: &[&str]) -> Problem {
    let heading = &sheet.columns[column].heading;
    let cause = format!(
        "the column {heading} has {} values, which are never summed unasked: {}",
        values.len(),
        list(values)
    );
    let example = values.iter().find(|value| !value.is_empty()).unwrap_or(&"");
    let keep = format!("--where \"{heading}={example}\"");
    let (remedy, flag) = match sheet.columns[column].role {
        Role::Cause => ("Choose those that are coronary heart disease.", keep),
        Role::Choose => (
            "Choose one, or say that they are parts to add up.",
            format!("{keep} or --column \"{heading}=sum\""),
        ),
        _ => ("Choose one.", keep),
    };
    Problem::new(cause, remedy).with_flag(flag).in_file(&sheet.name)
}

/// Whether a cause is among those that a user's value stands for.
pub fn is_meant(value: &Cause, label: &str, cause: &Cause) -> bool {
    let is_covered =
        value.codes.as_ref().zip(cause.codes.as_ref()).is_some_and(|(whole, part)| whole.covers(part));
    is_covered
        || is_same(&value.name, label)
        || (value.codes.is_some() && value.coverage == Coverage::Whole && cause.is_coronary())
}

impl<'a> Selection<'a> {
    pub fn all(sheet: &'a Sheet<'a>, other: Option<OtherCause>) -> Self {
        Self { sheet, kept: (0..sheet.frame.rows.len()).collect(), filtered: BTreeSet::new(), other }
    }

    /// Which of a column's values the kept rows have.
    fn indices(&self, column: usize) -> BTreeSet<usize> {
        self.kept.iter().map(|&position| self.sheet.labels[column].codes[position] as usize).collect()
    }

    fn present(&self, column: usize) -> Vec<&'a str> {
        self.indices(column)
            .into_iter()
            .map(|index| self.sheet.labels[column].values[index].0.as_str())
            .collect()
    }

    fn keep(&mut self, column: usize, is_wanted: impl Fn(usize, &str) -> bool) {
        let labels = &self.sheet.labels[column];
        let wanted: Vec<_> =
            labels.values.iter().enumerate().map(|(index, (text, _))| is_wanted(index, text)).collect();
        self.kept.retain(|&position| wanted[labels.codes[position] as usize]);
    }

    /// Keeps a place, in whichever column names it. A sheet that names only others keeps nothing.
    pub fn keep_place(&mut self, place: &Wanted) {
        let sheet = self.sheet;
        // Its own spelling comes before any other name for it.
        for is_spelled in [true, false] {
            for column in sheet.with_role(&Role::Place) {
                let level = Level::of(&sheet.columns[column].heading);
                let is_it =
                    |text: &str| if is_spelled { place.is_spelled(text) } else { place.is_at(level, text) };
                if self.present(column).into_iter().any(is_it) {
                    return self.keep(column, |_, text| is_it(text));
                }
            }
        }
        if sheet.with_role(&Role::Place).next().is_some() {
            self.kept.clear();
        }
    }

    pub fn whereabouts(&self, wanted: Option<&Wanted>) -> Option<Whereabouts> {
        let named = |column: usize| {
            Some((self.sheet.columns[column].heading.as_str(), *self.named_in(column).first()?))
        };
        Whereabouts::of_labels(
            &self.sheet.with_role(&Role::Place).filter_map(named).collect::<Vec<_>>(),
            wanted,
        )
    }

    pub fn filter(&mut self) -> Result<(), Problem> {
        let sheet = self.sheet;
        for (index, (column, labels)) in sheet.columns.iter().zip(&sheet.labels).enumerate() {
            let is_free = self.other.is_some() && column.role == Role::Cause;
            let wanted =
                sheet.mapping.filters.iter().filter(|(name, _)| sheet.named(name) == Some(index) && !is_free);
            let mut is_kept = vec![false; labels.values.len()];
            for (_, value) in wanted {
                let (cause, place) = (Cause::new(value, "", true), Wanted::new(value));
                let is_spelled = labels.values.iter().any(|(text, _)| is_same(value, text));
                let means = |(at, (text, _)): (usize, &(String, _))| match column.role {
                    Role::Sex if labels::sex(value).is_ok_and(|sex| labels::sex(text) == Ok(sex)) => true,
                    Role::Cause => is_meant(&cause, text, &labels.causes[at]),
                    Role::Place if !is_spelled => place.is_at(Level::of(&column.heading), text),
                    _ => is_same(value, text),
                };
                let meant: Vec<_> = labels.values.iter().enumerate().map(means).collect();
                if !meant.contains(&true) {
                    let remedy = suggest(value, labels.values.iter().map(|(text, _)| text));
                    return Err(Problem::new(format!("no row has {} = {value}", column.heading), remedy)
                        .in_file(&sheet.name));
                }
                is_kept.iter_mut().zip(meant).for_each(|(is_kept, is_meant)| *is_kept |= is_meant);
            }
            if is_kept.contains(&true) {
                self.keep(index, |at, _| is_kept[at]);
                self.filtered.insert(index);
            }
        }
        for column in sheet.publisher.subdivisions.iter().filter_map(|name| sheet.named(name)) {
            if !self.filtered.contains(&column) && self.present(column).contains(&"") {
                self.keep(column, |_, text| text.is_empty());
            }
        }
        if self.kept.is_empty() {
            Err(Problem::new("no row of data matches all the choices", "Choose differently.")
                .in_file(&sheet.name))
        } else {
            Ok(())
        }
    }

    /// Settles what the user has left open, where there is only one thing that they could mean.
    pub fn settle(&mut self, notes: &mut Notes) -> Result<(), Problem> {
        let sheet = self.sheet;
        let places = sheet.with_role(&Role::Place).map(|column| (column, self.named_in(column)));
        let is_in_words = |places: &[&str]| places[0].contains(char::is_lowercase);
        if let Some((column, places)) = places
            .filter(|(_, places)| places.len() > 1)
            .max_by_key(|(_, places)| (places.len(), is_in_words(places)))
        {
            return Err(choose_one(sheet, column, &places).of_kind(ProblemKind::PlaceNeeded));
        }
        sheet.with_role(&Role::Risk).try_for_each(|column| self.settle_risk(column, notes))?;
        sheet.with_role(&Role::Cause).try_for_each(|column| self.settle_cause(column, notes))
    }

    /// Takes the one total of a column that tells numbers apart, if it has one.
    pub fn keep_total(&mut self, column: usize, notes: &mut Notes) -> bool {
        let mut totals = self.named_in(column);
        let has_parts = self.present(column).len() > 1;
        totals.retain(|text| has_parts && labels::is_total(text));
        let is_of_residents = |text: &&str| text.contains("residents in or outside");
        let total = match totals[..] {
            [total] => total,
            _ if let Some(total) = totals.iter().copied().find(is_of_residents) => total,
            _ => return false,
        };
        self.keep(column, |_, text| text == total);
        notes.remark(format!(
            "{}: took {} = {total}, and left out its parts.",
            self.sheet.name, self.sheet.columns[column].heading
        ));
        true
    }

    fn named_in(&self, column: usize) -> Vec<&'a str> {
        let mut values = self.present(column);
        values.retain(|text| !text.is_empty());
        values
    }

    fn settle_risk(&mut self, column: usize, notes: &mut Notes) -> Result<(), Problem> {
        let (name, heading) = (&self.sheet.name, &self.sheet.columns[column].heading);
        match self.named_in(column)[..] {
            [] => {}
            [risk] if self.filtered.contains(&column) => notes
                .warn(format!("{name} holds only the deaths attributable to \"{risk}\", not all deaths.")),
            _ => {
                let cause = format!(
                    "these deaths are attributable to the risks in {heading}, which overlap: they are not all deaths and cannot be summed"
                );
                return Err(Problem::new(cause, "Download deaths by cause, without risks.").in_file(name));
            }
        }
        Ok(())
    }

    /// Keeps every coronary cause. Which of them hold the others is settled cell by cell, as they are summed.
    fn settle_cause(&mut self, column: usize, notes: &mut Notes) -> Result<(), Problem> {
        let (sheet, labels) = (self.sheet, &self.sheet.labels[column]);
        let mut taken = self.indices(column);
        taken.retain(|&index| !labels.values[index].0.is_empty());
        if let Some(other) = self.other {
            let taken = Vec::from_iter(taken);
            let named: Vec<_> = taken
                .iter()
                .map(|&index| (labels.values[index].0.as_str(), &*labels.causes[index]))
                .collect();
            let its: Vec<_> = other.among(&named).into_iter().map(|at| taken[at]).collect();
            self.keep(column, |index, _| its.contains(&index));
            return Ok(());
        }
        if taken.is_empty() {
            return Ok(());
        } else if taken.len() > 1 && !self.filtered.contains(&column) {
            taken.retain(|&index| labels.causes[index].is_coronary());
        }
        let causes: Vec<&Cause> = taken.iter().map(|&index| &*labels.causes[index]).collect();
        let has_unknown_codes = causes.iter().any(|cause| cause.codes.is_none() && !cause.is_coronary());
        if causes.is_empty() {
            return Err(choose_one(sheet, column, &self.named_in(column)));
        } else if let Some(whole) =
            causes.iter().find(|cause| has_unknown_codes && cause.coverage == Coverage::Whole)
        {
            let cause = format!(
                "\"{}\" may include the other chosen causes, which would then count twice",
                whole.name
            );
            return Err(Problem::new(cause, "Choose it alone.").in_file(&sheet.name));
        }
        self.keep(column, |index, _| taken.contains(&index));
        if !causes::make_the_whole(&causes) {
            let names = list(causes.iter().map(|cause| &cause.name));
            notes.warn(format!(
                "the cause in {} is {names}, which may not be coronary heart disease as a whole.",
                sheet.name
            ));
        }
        Ok(())
    }
}
