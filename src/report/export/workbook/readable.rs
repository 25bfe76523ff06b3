//! The sheets of a workbook that are for people.

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::result_cells::ResultCells;
use super::sheets::{LONGEST_TEXT, heading_format, write};
use crate::report::panels::{Panel, Section};
use crate::report::table::{Cell, Rank, Table};
use crate::study::{Estimate, Scale};

const PROSE_WIDTH: f64 = 100.0;
const LABEL_WIDTH: f64 = 44.0;
const NUMBER_WIDTH: f64 = 19.0;
/// Wider and longer tables are left to the sheets behind.
const MOST_COLUMNS: u16 = 7;
const MOST_LINES: usize = 200;

fn wrapped() -> Format {
    Format::new().set_text_wrap().set_align(FormatAlign::Top)
}

/// Spreadsheets do not always grow a row to fit its text, so its height is set.
fn height(text: &str, width: f64) -> f64 {
    (15.0 * (text.chars().count() as f64 * 1.1 / width).ceil().max(1.0)).min(405.0)
}

fn page<'a>(workbook: &'a mut Workbook, name: &str) -> Result<&'a mut Worksheet, XlsxError> {
    Ok(workbook
        .add_worksheet()
        .set_name(name)?
        .set_screen_gridlines(false)
        .set_landscape()
        .set_print_fit_to_pages(1, 0))
}

pub fn add_prose(
    workbook: &mut Workbook,
    name: &str,
    title: &str,
    lines: &[(String, String)],
) -> Result<(), XlsxError> {
    let sheet = page(workbook, name)?.set_column_width(0, 22)?.set_column_width(1, PROSE_WIDTH)?;
    sheet
        .merge_range(0, 0, 0, 1, title, &wrapped().set_bold().set_font_size(14))?
        .set_row_height(0, 1.4 * height(title, 0.75 * PROSE_WIDTH))?;
    for (row, (topic, text)) in (2..).zip(lines) {
        let text: String = text.chars().take(LONGEST_TEXT).collect();
        sheet.write_string_with_format(row, 0, topic, &wrapped().set_bold())?.write_string_with_format(
            row,
            1,
            &text,
            &wrapped(),
        )?;
        sheet.set_row_height(row, height(&text, PROSE_WIDTH) + 4.0)?;
    }
    Ok(())
}

pub fn add_tables(
    workbook: &mut Workbook,
    name: &str,
    panels: &[Panel],
    results: &ResultCells,
) -> Result<(), XlsxError> {
    let sheet = page(workbook, name)?.set_column_width(0, LABEL_WIDTH)?.set_column_range_width(
        1,
        MOST_COLUMNS,
        NUMBER_WIDTH,
    )?;
    let is_readable = |panel: &&Panel| {
        let fits = panel.table.header.len() <= 1 + usize::from(MOST_COLUMNS)
            && panel.table.lines.len() <= MOST_LINES;
        fits && matches!(
            panel.section,
            Section::Lead | Section::Alongside | Section::Detail | Section::Money | Section::Groups
        )
    };
    let (mut row, whole_width) = (0, LABEL_WIDTH + NUMBER_WIDTH * f64::from(MOST_COLUMNS));
    for panel in panels.iter().filter(is_readable) {
        sheet
            .merge_range(row, 0, row, MOST_COLUMNS, &panel.title, &wrapped().set_bold().set_font_size(12))?
            .set_row_height(row, 20)?;
        sheet.merge_range(
            row + 1,
            0,
            row + 1,
            MOST_COLUMNS,
            &panel.subtitle,
            &wrapped().set_font_color(0x0055_616E),
        )?;
        sheet.set_row_height(row + 1, height(&panel.subtitle, whole_width))?;
        row = add_table(sheet, row + 2, &panel.table, results)? + 1;
    }
    Ok(())
}

/// Each interval goes under its number. Returns the next free row.
fn add_table(
    sheet: &mut Worksheet,
    first: u32,
    table: &Table,
    results: &ResultCells,
) -> Result<u32, XlsxError> {
    let heading = heading_format();
    for ((column, text), is_numeric) in
        (0..).zip(&table.header).zip([false].into_iter().chain(table.numeric_columns()))
    {
        sheet.write_string_with_format(
            first,
            column,
            text,
            &heading.clone().set_align(if is_numeric { FormatAlign::Right } else { FormatAlign::Left }),
        )?;
    }
    sheet.set_row_height(
        first,
        table.header[1..].iter().map(|text| height(text, NUMBER_WIDTH - 2.0)).fold(15.0, f64::max),
    )?;
    let (mut row, small) =
        (first + 1, wrapped().set_align(FormatAlign::Right).set_font_size(8).set_font_color(0x0055_616E));
    for line in &table.lines {
        let style = if line.rank == Rank::Total { wrapped().set_bold() } else { wrapped() };
        sheet.write_string_with_format(
            row,
            0,
            &line.label,
            &style.clone().set_indent(u8::from(line.rank == Rank::Part)),
        )?;
        let (mut tallest, mut has_intervals) = (height(&line.label, LABEL_WIDTH), false);
        for (column, cell) in (1..).zip(&line.cells) {
            match *cell {
                Cell::Estimate(Estimate { value, scale, .. }) | Cell::Scaled(value, scale)
                    if value.is_finite() =>
                {
                    // A share follows the figure that it is of.
                    let figure = [cell, &line.cells[0]].into_iter().find_map(|own| match own {
                        Cell::Estimate(estimate) => Some(estimate.index),
                        _ => None,
                    });
                    write(
                        sheet,
                        (row, column),
                        &results.showing(figure, value),
                        &style.clone().set_num_format(pattern(scale, value)),
                    )?;
                }
                _ => {
                    tallest = tallest.max(height(&cell.text(), NUMBER_WIDTH));
                    sheet.write_string_with_format(row, column, cell.text(), &style.clone().set_indent(1))?;
                }
            }
            if let Cell::Estimate(estimate) = cell
                && let Some(interval) = estimate.interval_text()
            {
                has_intervals = true;
                sheet.write_string_with_format(row + 1, column, interval, &small)?;
            }
        }
        sheet.set_row_height(row, tallest)?;
        row += 1 + u32::from(has_intervals);
    }
    Ok(row)
}

fn pattern(scale: Scale, value: f64) -> &'static str {
    match scale {
        Scale::Percent => "0.0%",
        Scale::Money if value.abs() >= 1e7 => "#,##0,,\" million\"",
        Scale::Count | Scale::Money => "#,##0",
        Scale::Rate => "#,##0.0",
        Scale::Ratio => "0.00",
        Scale::Year => "0",
    }
}
