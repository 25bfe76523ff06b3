//! Sheets that are one table, in columns that are wide enough for what they hold.

use rust_xlsxwriter::{Format, FormatAlign, FormatBorder, Workbook, Worksheet, XlsxError};

use crate::params::Field;
use crate::study::live::{Content, INPUTS, LiveSheet};

pub const LONGEST_TEXT: usize = 32_000;
/// The blue of a number that is no formula.
const TYPED: u32 = 0x001F_4FB0;
const WIDEST: usize = 60;

pub fn contents(record: Vec<Field>) -> Vec<Content> {
    let content = |field| match field {
        Field::Text(text) => Content::Label(text),
        Field::Number(number) => Content::Number(number),
    };
    record.into_iter().map(content).collect()
}

pub fn heading_format() -> Format {
    Format::new()
        .set_text_wrap()
        .set_align(FormatAlign::Top)
        .set_bold()
        .set_background_color(0x00E8_EEF4)
        .set_border_bottom(FormatBorder::Thin)
}

/// A formula is stored with its value, for readers that do not calculate.
pub fn write(
    sheet: &mut Worksheet,
    (row, column): (u32, u16),
    content: &Content,
    format: &Format,
) -> Result<(), XlsxError> {
    match content {
        Content::Label(words) if words.is_empty() => return Ok(()),
        Content::Label(words) => sheet.write_string_with_format(
            row,
            column,
            words.chars().take(LONGEST_TEXT).collect::<String>(),
            format,
        )?,
        Content::Number(number) | Content::Fixed(number, _) if !number.is_finite() => return Ok(()),
        Content::Number(number) | Content::Fixed(number, _) => sheet.write_number_with_format(
            row,
            column,
            number + 0.0,
            &format.clone().set_font_color(TYPED),
        )?,
        Content::Live(formula) => {
            let value = if formula.value.is_finite() {
                (formula.value + 0.0).to_string()
            } else {
                formula.words.to_owned()
            };
            let text = formula.text.replace(&format!("'{}'!", sheet.name()), "");
            sheet.write_formula_with_format(
                row,
                column,
                rust_xlsxwriter::Formula::new(text).set_result(value),
                format,
            )?
        }
    };
    Ok(())
}

/// How a number is shown, and about how many characters that takes. Its value always keeps full precision.
fn shown(value: f64, is_whole_shown: bool) -> (&'static str, usize) {
    let digits = format!("{:.0}", value.abs()).len();
    match value.abs() {
        _ if is_whole_shown && digits < 11 => ("General", 12),
        1800.0..2300.0 if value.fract() == 0.0 => ("0", 5),
        ..10.0 => ("0.0000", 8),
        ..100_000.0 => ("#,##0.0", 9),
        _ => ("#,##0", 2 + digits * 4 / 3),
    }
}

pub fn add_sheet(workbook: &mut Workbook, own: &LiveSheet) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(own.name)?.set_freeze_panes(1, 0)?;
    let longest_word =
        |heading: &String| heading.split(' ').map(str::len).max().unwrap_or(0).max(heading.len() / 3);
    let mut widths: Vec<_> = own.headings.iter().map(longest_word).collect();
    for (row, contents) in (1..).zip(&own.rows) {
        for ((column, content), width) in (0..).zip(contents).zip(&mut widths) {
            let numeric = |value: f64, remark: &str| {
                let (pattern, length) = shown(value, own.name == INPUTS);
                (Format::new().set_num_format(format!("{pattern}{remark}")), length + remark.len())
            };
            let (format, length) = match content {
                // The text format keeps a spreadsheet from turning an edited age band into a date.
                Content::Label(words) => (Format::new().set_num_format("@"), words.chars().count()),
                Content::Live(formula) if formula.value.is_finite() => numeric(formula.value, ""),
                Content::Live(formula) => (
                    Format::new().set_align(FormatAlign::Right).set_num_format("#,##0.00"),
                    formula.words.len(),
                ),
                Content::Number(value) => numeric(*value, ""),
                Content::Fixed(value, why) => numeric(*value, &format!("\" (fixed: {why})\"")),
            };
            *width = length.max(*width).min(WIDEST);
            write(sheet, (row, column), content, &format)?;
        }
    }
    let lines = own
        .headings
        .iter()
        .zip(&widths)
        .map(|(heading, width)| (heading.len() * 5 / 4).div_ceil(width + 2))
        .max();
    sheet.set_row_height(0, 15.0 * lines.unwrap_or(1).clamp(1, 6) as f64)?;
    for ((column, heading), width) in (0..).zip(&own.headings).zip(widths) {
        sheet
            .write_string_with_format(0, column, heading, &heading_format())?
            .set_column_width(column, width as f64 + 3.0)?;
    }
    Ok(())
}
