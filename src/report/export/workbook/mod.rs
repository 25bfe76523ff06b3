//! xlsx workbooks. Text is always written as text, so no label can become a formula.

mod charts;
mod readable;
mod result_cells;
mod sheets;

use rust_xlsxwriter::{Workbook, XlsxError};

use self::result_cells::ResultCells;
use self::sheets::{LONGEST_TEXT, add_sheet, contents};
use crate::import::CARRIED;
use crate::params::{COLUMNS, Family, Field, NUMBERS, fields, unguard_text};
use crate::problem::Problem;
use crate::report::methods::{self, VERSION};
use crate::study::live::{Content, INPUTS, LiveSheet, Workings};
use crate::study::{Analysis, Results};

fn add_inputs(
    workbook: &mut Workbook,
    header: &[&str],
    records: impl Iterator<Item = Vec<Field>>,
) -> Result<(), XlsxError> {
    let headings = header.iter().map(|heading| (*heading).to_owned()).collect();
    add_sheet(workbook, &LiveSheet { name: INPUTS, headings, rows: records.map(contents).collect() })
}

/// A parameter table that this program wrote as CSV, to be filled in and uploaded again.
pub fn template(csv: &str) -> Result<Vec<u8>, Problem> {
    let field = |(column, text): (&str, &str)| match text.parse() {
        Ok(number) if NUMBERS.contains(&column) => Field::Number(number),
        _ => unguard_text(text).into_owned().into(),
    };
    let header: Vec<_> = csv.lines().next().unwrap_or_default().split(',').collect();
    let records = csv::Reader::from_reader(csv.as_bytes()).into_records().flatten();
    build(|workbook| {
        add_inputs(
            workbook,
            &header,
            records.map(|record| header.iter().copied().zip(&record).map(field).collect()),
        )
    })
}

/// What follows a change in the workbook, and what does not.
fn guide(analysis: Analysis, workings: &Workings) -> Vec<String> {
    let sheets: Vec<_> = workings.sheets.iter().map(|sheet| sheet.name).collect();
    let live = match analysis {
        _ if sheets.is_empty() => {
            return vec![
                "This model is too large for a spreadsheet's formulas, so every result is a number."
                    .to_owned(),
            ];
        }
        Analysis::Explain | Analysis::WhatIf => {
            "Every result is a formula over the sheet Inputs. Change a value there, and the results, the tables and the charts follow. A step that cannot be a formula says so in its cell."
        }
        Analysis::Project => {
            "The sheet Trace has the model's events and people in each year, as numbers. The means, the rates and the events prevented for everyone are formulas on it."
        }
        Analysis::Decide => {
            "The sheet Trace has the model's people, events and programme spending in each year, as numbers. QALYs and care are formulas on those and on the prices in Inputs. Years and Options discount them and add them up, at the best estimates and by the sheet Settings. What falls after the horizon is given for the discount rates in its sheet, and any other rate makes the totals #N/A."
        }
    };
    let fixed = match analysis.family() {
        Family::Common | Family::Impact => {
            "Intervals and sentences stay as they were exported, and so does the choice of methods. Rows that you add are not read."
        }
        Family::Markov => {
            "Any other input changes nothing here. No price moves what falls after the horizon, which is often most of a total, and nothing moves the means of the draws, the intervals, the choice of a mix, or any sentence."
        }
    };
    vec![
        live.to_owned(),
        format!(
            "{fixed} To work all of it out again, drop this file on the page. That opens its scenario with your changes to Inputs, and with none from any other sheet."
        ),
        format!(
            "The steps are in the sheets {}. Numbers in blue are not formulas, and follow nothing.",
            sheets.join(", ")
        ),
    ]
}

fn topics<const N: usize>(lists: [(&str, Vec<String>); N]) -> Vec<(String, String)> {
    lists
        .into_iter()
        .flat_map(|(topic, lines)| lines.into_iter().map(move |line| (topic.to_owned(), line)))
        .collect()
}

/// So that the workbook can be opened as it was exported. The bars keep a reader from trimming a piece.
fn scenario_sheet(file: &str, analysis: Analysis) -> LiveSheet {
    let letters: Vec<_> = file.chars().collect();
    let pieces = letters.chunks(LONGEST_TEXT / 4).map(|piece| format!("|{}|", String::from_iter(piece)));
    let rows = [analysis.name().to_owned()].into_iter().chain(pieces).map(|text| vec![Content::Label(text)]);
    LiveSheet { name: "Scenario", headings: vec![CARRIED.to_owned()], rows: rows.collect() }
}

/// `file` is the scenario's.
pub fn workbook(results: &Results, file: &str, link: Option<&str>) -> Result<Vec<u8>, Problem> {
    let (analysis, finding, workings, panels) =
        (results.study.analysis, results.finding(), results.workings(), results.panels());
    let summary = topics([
        ("Main point", finding.points),
        ("Scenario", results.changes()),
        ("Caution", results.caveats(true)),
        ("Basis", vec![results.footer()]),
        ("This workbook", guide(analysis, &workings)),
    ]);
    let about = topics([
        ("Methods", vec![methods::paragraph(results)]),
        ("Version", vec![VERSION.to_owned()]),
        ("Link", vec![link.unwrap_or("Too large for a link: keep the scenario file.").to_owned()]),
        ("Note", results.caveats(false)),
    ]);
    let cells = ResultCells::new(results, &workings);
    build(|workbook| {
        readable::add_prose(workbook, "Summary", &finding.title, &summary)?;
        readable::add_tables(workbook, "Comparison", &panels, &cells)?;
        readable::add_prose(workbook, "About", analysis.title(), &about)?;
        add_sheet(workbook, &cells.sheet)?;
        add_inputs(workbook, &COLUMNS, workings.inputs.iter().map(fields))?;
        charts::add(workbook, &panels, &cells)?;
        workings
            .sheets
            .iter()
            .chain([&scenario_sheet(file, analysis)])
            .try_for_each(|sheet| add_sheet(workbook, sheet))
    })
}

fn build(fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>) -> Result<Vec<u8>, Problem> {
    let mut workbook = Workbook::new();
    let bytes = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    bytes.map_err(|error| {
        Problem::new(format!("the workbook cannot be written ({error})"), "Export CSV instead.")
    })
}
