//! The fourth stage: the rows that the user's choices leave. That is one place, and coronary causes.

use std::collections::BTreeSet;

use super::causes;
use super::choices::Choices;
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::labels;
use crate::import::words::Words;
use crate::problem::{Notes, Problem, ProblemKind, list, suggest};

pub struct Selection<'a> {
    sheet: &'a Sheet<'a>,
    /// Positions among the sheet's rows of data.
    pub kept: Vec<usize>,
    filtered: BTreeSet<usize>,
}

/// Without regard to case, accents or punctuation.
pub fn is_same(a: &str, b: &str) -> bool {
    let signs = |text: &str| text.matches(['+', '<', '>']).collect::<String>();
    Words::of(a).iter().eq(Words::of(b).iter()) && signs(a) == signs(b)
}

/// Asks for one of a column's values.
pub fn choose_one(sheet: &Sheet, column: usize, values: &[&str]) -> Problem {
    let heading = &sheet.columns[column].heading;
    let cause = format!(
        "the column {heading} has {} values, which are never summed unasked: {}",
        values.len(),
        list(values)
    );
    let remedy = if sheet.columns[column].role == Role::Cause {
        "Choose those that are coronary heart disease."
    } else {
        "Choose one."
    };
    let example = values.iter().find(|value| !value.is_empty()).unwrap_or(&"");
    Problem::new(cause, remedy).with_flag(format!("--where \"{heading}={example}\"")).in_file(&sheet.name)
}

impl<'a> Selection<'a> {
    pub fn all(sheet: &'a Sheet<'a>) -> Self {
        Self { sheet, kept: (0..sheet.frame.rows.len()).collect(), filtered: BTreeSet::new() }
    }

    /// The values that the kept rows have in a column.
    pub fn present(&self, column: usize) -> Vec<&'a str> {
        let labels = &self.sheet.labels[column];
        let codes: BTreeSet<_> = self.kept.iter().map(|&position| labels.codes[position]).collect();
        codes.into_iter().map(|code| labels.values[code as usize].0.as_str()).collect()
    }

    fn keep(&mut self, column: usize, is_wanted: impl Fn(&str) -> bool) {
        let labels = &self.sheet.labels[column];
        let wanted: Vec<_> = labels.values.iter().map(|(text, _)| is_wanted(text)).collect();
        self.kept.retain(|&position| wanted[labels.codes[position] as usize]);
    }

    /// Keeps the chosen place, in whichever column names it. A sheet that names only others keeps nothing.
    pub fn keep_place(&mut self, spellings: &[String]) {
        let is_place = |text: &str| spellings.iter().any(|spelling| is_same(spelling, text));
        let columns: Vec<_> = self.sheet.with_role(&Role::Place).filter(|_| !spellings.is_empty()).collect();
        match columns.iter().find(|&&column| self.present(column).into_iter().any(is_place)) {
            Some(&column) => self.keep(column, is_place),
            None if columns.is_empty() => {}
            None => self.kept.clear(),
        }
    }

    pub fn filter(&mut self, choices: &Choices) -> Result<(), Problem> {
        let sheet = self.sheet;
        for (index, column) in sheet.columns.iter().enumerate() {
            let wanted: Vec<_> = choices
                .filters
                .iter()
                .filter(|(name, _)| sheet.named(name) == Some(index))
                .map(|(_, value)| value.as_str())
                .collect();
            let means = |value: &str, text: &str| match column.role {
                Role::Sex if labels::sex(value).is_ok_and(|sex| labels::sex(text) == Ok(sex)) => true,
                Role::Cause
                    if causes::codes(value)
                        .zip(causes::codes(text))
                        .is_some_and(|(whole, part)| causes::covers(&whole, &part)) =>
                {
                    true
                }
                _ => is_same(value, text),
            };
            let texts = || sheet.labels[index].values.iter().map(|(text, _)| text.as_str());
            if let Some(value) = wanted.iter().find(|value| !texts().any(|text| means(value, text))) {
                return Err(Problem::new(
                    format!("no row has {} = {value}", column.heading),
                    suggest(value, texts()),
                )
                .in_file(&sheet.name));
            } else if !wanted.is_empty() {
                self.keep(index, |text| wanted.iter().any(|value| means(value, text)));
                self.filtered.insert(index);
            }
        }
        for column in sheet.publisher.subdivisions.iter().filter_map(|name| sheet.named(name)) {
            if !self.filtered.contains(&column) && self.present(column).contains(&"") {
                self.keep(column, str::is_empty);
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
        if let Some((column, places)) =
            places.filter(|(_, places)| places.len() > 1).max_by_key(|(_, places)| places.len())
        {
            return Err(choose_one(sheet, column, &places).of_kind(ProblemKind::PlaceNeeded));
        }
        sheet.with_role(&Role::Risk).try_for_each(|column| self.settle_risk(column, notes))?;
        sheet.with_role(&Role::Cause).try_for_each(|column| self.settle_cause(column, notes))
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

    fn settle_cause(&mut self, column: usize, notes: &mut Notes) -> Result<(), Problem> {
        let (sheet, present) = (self.sheet, self.named_in(column));
        let is_coded = |cause: &&str| causes::codes(cause).is_some();
        let coronary: Vec<_> =
            present.iter().copied().filter(|cause| causes::is_within_coronary(cause)).collect();
        let taken = match (&present[..], &coronary[..]) {
            ([], _) => return Ok(()),
            ([_], _) => present.clone(),
            _ if self.filtered.contains(&column) => present.clone(),
            (_, [_]) => coronary,
            (_, [_, ..]) if coronary.iter().all(is_coded) => coronary,
            (_, [_, ..]) if coronary.iter().filter(|cause| causes::is_coronary(cause)).count() == 1 => {
                coronary.into_iter().filter(|cause| causes::is_coronary(cause)).collect()
            }
            _ => return Err(choose_one(sheet, column, &present)),
        };
        if let Some(whole) = taken
            .iter()
            .find(|cause| taken.len() > 1 && causes::is_coronary(cause) && !taken.iter().all(is_coded))
        {
            return Err(Problem::new(
                format!("\"{whole}\" may include the other chosen causes, which would then count twice"),
                "Choose it alone.",
            )
            .in_file(&sheet.name));
        }
        self.keep(column, |text| taken.contains(&text));
        let (name, heading, causes) = (&sheet.name, &sheet.columns[column].heading, list(&taken));
        if taken.len() > 1 || present.len() > 1 {
            let verb = if taken.len() > 1 { "summed" } else { "took" };
            notes.remark(format!(
                "{name}: {verb} {heading} = {causes}, and left out {} other causes.",
                sheet.labels[column].values.len() - taken.len()
            ));
        }
        let is_whole = taken.iter().any(|cause| causes::is_coronary(cause))
            || (taken.len() > 1 && !self.filtered.contains(&column));
        if !is_whole && !is_every_coronary_code(sheet, column, &taken) {
            notes.warn(format!(
                "the cause in {name} is {causes}, which may not be coronary heart disease as a whole."
            ));
        }
        Ok(())
    }
}

fn is_every_coronary_code(sheet: &Sheet, column: usize, taken: &[&str]) -> bool {
    let mut all = sheet.labels[column].values.iter().map(|(text, _)| text.as_str());
    taken.len() > 1 && all.all(|cause| causes::is_within_coronary(cause) == taken.contains(&cause))
}
