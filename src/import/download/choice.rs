//! Which rows of a download to use: one place, one cause, and whatever else the user picks.

use std::collections::BTreeSet;

use super::Choices;
use super::roles::Role;
use super::sheet::{Column, Sheet};
use crate::import::labels::Words;
use crate::params::{Name, Sex};
use crate::problem::{Notes, Problem, Problems, list, suggest};

fn is_coronary(cause: &str) -> bool {
    let words = Words::of(cause);
    words.has("ischemic heart|ischaemic heart|coronary heart|coronary artery disease|chd|ihd|i20 i25|ischämische herz*|cardiopathies ischémiques") && !words.has("other|chronic|acute|non")
}

/// The column that a `--where` means: by its heading, or else by its role.
pub fn filtered_column<'a>(sheet: &'a Sheet, name: &str) -> Option<&'a Column<'a>> {
    let by_role = || {
        sheet
            .columns
            .iter()
            .find(|column| column.role.is_label() && column.role.to_string().eq_ignore_ascii_case(name))
    };
    sheet.columns.iter().find(|column| column.answers_to(name)).or_else(by_role)
}

/// The positions of the chosen rows among the sheet's data rows.
pub fn choose(sheet: &Sheet, choices: &Choices, notes: &mut Notes) -> Result<Vec<usize>, Problems> {
    let mut kept: Vec<usize> = (0..sheet.rows.len()).collect();
    let mut problems = Problems::default();
    let wanted_in = |column: &Column| {
        let is_for_column = |(name, _): &&(String, String)| {
            filtered_column(sheet, name).is_some_and(|found| found.index == column.index)
        };
        choices.filters.iter().filter(is_for_column).map(|(_, value)| value.as_str()).collect::<Vec<_>>()
    };
    for column in &sheet.columns {
        let wanted = wanted_in(column);
        let is_same = |value: &str, text: &str| {
            Name::new(value) == Name::new(text)
                || (column.role == Role::Sex
                    && Sex::parse(value).is_some_and(|sex| Sex::parse(text) == Some(sex)))
        };
        for value in wanted.iter().filter(|value| !column.values.iter().any(|cell| is_same(value, cell.text)))
        {
            problems.push(
                Problem::new(
                    format!("no row has {} = {value}", column.heading),
                    suggest(value, column.values.iter().map(|cell| cell.text)),
                )
                .in_file(&sheet.name),
            );
        }
        if !wanted.is_empty() {
            let is_wanted: Vec<bool> = column
                .values
                .iter()
                .map(|cell| wanted.iter().any(|value| is_same(value, cell.text)))
                .collect();
            kept.retain(|&row| is_wanted[column.codes[row] as usize]);
        }
    }
    for column in sheet.columns.iter().filter(|column| column.role.needs_a_choice()) {
        let text = |row: &usize| column.values[column.codes[*row] as usize].text;
        let present: BTreeSet<&str> = kept.iter().map(text).filter(|text| !text.is_empty()).collect();
        let present: Vec<&str> = present
            .into_iter()
            .filter(|text| !Words::of(text).is("total|totals|grand total") || column.values.len() > 2)
            .collect();
        let coronary: Vec<_> =
            present.iter().filter(|cause| column.role == Role::Cause && is_coronary(cause)).collect();
        let is_chosen = !wanted_in(column).is_empty();
        let chosen = match (&present[..], &coronary[..]) {
            ([], _) => continue,
            _ if column.role == Role::Risk && !is_chosen => {
                let cause = format!(
                    "these deaths are attributable to the risks in {}, which overlap: they are not all deaths and cannot be summed",
                    column.heading
                );
                problems.push(
                    Problem::new(cause, "Download deaths by cause, without risks.").in_file(&sheet.name),
                );
                continue;
            }
            ([only], _) => *only,
            (_, [cause]) if !is_chosen => **cause,
            _ => {
                let cause = format!(
                    "the column {} has {} values, which are never summed: {}",
                    column.heading,
                    present.len(),
                    list(&present)
                );
                problems.push(
                    Problem::new(
                        cause,
                        format!(
                            "Choose one (--where \"{}={}\", on the command line).",
                            column.heading, present[0]
                        ),
                    )
                    .in_file(&sheet.name),
                );
                continue;
            }
        };
        if present.len() > 1 {
            notes.remark(format!(
                "{}: took {} = {chosen}, and left out {} others.",
                sheet.name,
                column.heading,
                present.len() - 1
            ));
        }
        match column.role {
            Role::Risk => notes.warn(format!(
                "{} holds only the deaths attributable to \"{chosen}\", not all deaths.",
                sheet.name
            )),
            Role::Cause if !is_coronary(chosen) => notes.warn(format!(
                "the cause in {} is \"{chosen}\", which is not coronary heart disease as a whole.",
                sheet.name
            )),
            _ => {}
        }
        kept.retain(|row| text(row) == chosen);
    }
    if kept.is_empty() && problems.is_empty() {
        problems.push(
            Problem::new("no row of data matches all the choices", "Choose differently.")
                .in_file(&sheet.name),
        );
    }
    problems.or(kept)
}

/// What the text round a table of deaths says about their cause, where no column does.
pub fn remark_on_cause(sheet: &Sheet) -> Option<String> {
    let name = &sheet.name;
    if sheet.with_role(&Role::Cause).is_some()
        || sheet.columns.iter().any(|column| is_coronary(&column.heading))
    {
        return None;
    }
    let codes = sheet
        .remarks
        .iter()
        .position(|line| Words::of(line).has("icd 10 codes|icd 9 codes|icd 10 113 cause list|icd codes"));
    Some(match codes.map(|line| &sheet.remarks[line]) {
        Some(line) if is_coronary(line) && line.contains(';') => {
            format!("{name} counts more than coronary heart disease. Its footer begins: {line}")
        }
        Some(line) if is_coronary(line) => format!("{name}: {line}"),
        Some(line) => {
            format!("the cause in {name} is not coronary heart disease. Its footer says: {line}")
        }
        None if sheet.remarks.iter().any(|line| line.starts_with("Query Parameters")) => format!(
            "the footer of {name} limits the deaths to no cause, so they are from all causes, not coronary heart disease."
        ),
        None if sheet.remarks.iter().any(|line| is_coronary(line)) => return None,
        None => format!("{name} does not name its cause of death. Check that it is coronary heart disease."),
    })
}
