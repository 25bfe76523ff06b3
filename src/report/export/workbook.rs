//! xlsx workbooks. Text is always written as text, so no label can become a formula.

use rust_xlsxwriter::{Format, FormatBorder, Workbook, XlsxError};

use super::readable;
use crate::params::{COLUMNS, Field, NUMBERS, fields, unguard_text};
use crate::problem::Problem;
use crate::report::methods::{self, VERSION};
use crate::report::working::Working;
use crate::study::Measure::*;
use crate::study::{Analysis, Results};

const LONGEST_TEXT: usize = 32_000;

/// A parameter table that this program wrote as CSV, to be filled in and uploaded again.
pub fn template(csv: &str) -> Result<Vec<u8>, Problem> {
    let field = |(column, text): (&str, &str)| match text.parse() {
        Ok(number) if NUMBERS.contains(&column) => Field::Number(number),
        _ => unguard_text(text).into_owned().into(),
    };
    let header: Vec<_> = csv.lines().next().unwrap_or_default().split(',').collect();
    let records = csv::Reader::from_reader(csv.as_bytes()).into_records().flatten();
    let records = records.map(|record| header.iter().copied().zip(&record).map(field).collect()).collect();
    build(|workbook| add_sheet(workbook, "Inputs", &header, records, false))
}

pub fn workbook(results: &Results, link: Option<&str>) -> Result<Vec<u8>, Problem> {
    let study = &results.study;
    let worked: &[_] = match study.analysis {
        Analysis::Explain => {
            &[("deaths", Fall), ("treatments", TreatmentDpp), ("risk factors", RiskFactorDpp)]
        }
        Analysis::WhatIf => {
            &[("treatments", DppPif), ("risk factors", RiskFactorDpp), ("all together", DppCombined)]
        }
        Analysis::Project => &[("events", Mi), ("cohort", CumulativeChd)],
        Analysis::Decide => &[("options", QalysGained)],
    };
    let workings: Vec<_> = worked
        .iter()
        .map(|(name, measure)| (format!("Working, {name}"), Working::of(study, &measure.total())))
        .collect();
    let finding = results.finding();
    let mut about =
        vec![("Methods".to_owned(), methods::paragraph(results)), ("Version".to_owned(), VERSION.to_owned())];
    about.push((
        "Link".to_owned(),
        link.unwrap_or("Too large for a link: keep the scenario file.").to_owned(),
    ));
    about.extend(results.caveats(false).into_iter().map(|note| ("Note".to_owned(), note)));
    about.extend(workings.iter().map(|(name, working)| {
        (name.clone(), [&[working.formula.clone()][..], &working.notes].concat().join(" "))
    }));
    let lists = [
        ("Main point", finding.points),
        ("Scenario", results.changes()),
        ("Caution", results.caveats(true)),
        ("Basis", vec![results.footer()]),
    ];
    let summary: Vec<_> = lists
        .into_iter()
        .flat_map(|(topic, lines)| lines.into_iter().map(move |line| (topic.to_owned(), line)))
        .collect();
    build(|workbook| {
        readable::add_prose(workbook, "Summary", &finding.title, &summary)?;
        readable::add_tables(workbook, "Comparison", &results.panels())?;
        readable::add_prose(workbook, "About", study.analysis.title(), &about)?;
        add_sheet(workbook, "Results", &results.header(), results.records().collect(), true)?;
        add_sheet(
            workbook,
            "Inputs",
            &COLUMNS,
            study.inputs.flatten().iter().map(|(row, _)| fields(row)).collect(),
            false,
        )?;
        workings.iter().try_for_each(|(name, working)| {
            let (header, records) = working.steps.records();
            add_sheet(workbook, name, &header, records, true)
        })
    })
}

fn build(fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>) -> Result<Vec<u8>, Problem> {
    let mut workbook = Workbook::new();
    let bytes = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    bytes.map_err(|error| {
        Problem::new(format!("the workbook cannot be written ({error})"), "Export CSV instead.")
    })
}

/// `is_rounded` shortens how numbers are shown. Their values always keep full precision.
fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    header: &[impl AsRef<str>],
    records: Vec<Vec<Field>>,
    is_rounded: bool,
) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?.set_freeze_panes(1, 0)?;
    let heading =
        Format::new().set_bold().set_background_color(0x00E8_EEF4).set_border_bottom(FormatBorder::Thin);
    // The text format keeps a spreadsheet from turning an edited age band into a date.
    let text = Format::new().set_num_format("@");
    let [general, large, small] =
        ["General", "#,##0.0", "0.0000"].map(|pattern| Format::new().set_num_format(pattern));
    let mut widths: Vec<_> = header.iter().map(|title| title.as_ref().len().max(10)).collect();
    for (column, title) in (0..).zip(header) {
        sheet.write_string_with_format(0, column, title.as_ref(), &heading)?;
    }
    for (row, record) in (1..).zip(&records) {
        for ((column, field), width) in (0..).zip(record).zip(&mut widths) {
            match field {
                Field::Text(words) if words.is_empty() => continue,
                Field::Text(words) => {
                    *width = words.len().max(*width);
                    let words: String = words.chars().take(LONGEST_TEXT).collect();
                    sheet.write_string_with_format(row, column, &words, &text)?
                }
                Field::Number(number) if !is_rounded || number.fract() == 0.0 => {
                    sheet.write_number_with_format(row, column, *number, &general)?
                }
                Field::Number(number) => sheet.write_number_with_format(
                    row,
                    column,
                    *number,
                    if number.abs() < 10.0 { &small } else { &large },
                )?,
            };
        }
    }
    (0..)
        .zip(widths)
        .try_for_each(|(column, width)| sheet.set_column_width(column, width.min(100) as f64 + 2.0).map(drop))
}
