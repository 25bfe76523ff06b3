//! Text to cells: by a separator, or by columns that are aligned with spaces.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::import::grid::{Grid, Stored};
use crate::problem::Problem;

const SEPARATORS: [u8; 4] = [b'\t', b';', b',', b'|'];
const SAMPLE_BYTES: usize = 200_000;

fn reader(bytes: &[u8], separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(bytes)
}

/// The separator that gives the most rows one width. A header with that width counts heavily, so
/// that decimal commas are not taken for separators.
fn separator(text: &str) -> u8 {
    let sample = &text.as_bytes()[..text.len().min(SAMPLE_BYTES)];
    let score = |separator: &u8| {
        let mut widths: HashMap<usize, (usize, bool)> = HashMap::new();
        for record in reader(sample, *separator).byte_records().flatten().filter(|record| record.len() > 1) {
            let is_word = |field: &&[u8]| {
                field.iter().any(u8::is_ascii_alphabetic)
                    && !field.iter().any(|byte| matches!(byte, b'\t' | b';'))
            };
            let (rows, has_header) = widths.entry(record.len()).or_default();
            *rows += 1;
            *has_header |= record.iter().filter(is_word).count() > 1;
        }
        let has_words = widths.values().any(|(_, has_header)| *has_header);
        widths
            .into_iter()
            .map(|(width, (rows, _))| (rows * width.min(4) * if has_words { 4 } else { 1 }, width))
            .max()
    };
    SEPARATORS.into_iter().rev().max_by_key(score).unwrap_or(b',')
}

pub fn split(text: &str) -> Result<Grid, Problem> {
    if has_packed_keys(text) {
        return split_lines(text, |line| {
            line.split([',', '\t']).map(|cell| cell.split('\\').next().unwrap_or(cell))
        });
    } else if is_aligned(text) {
        return split_lines(text, spaced_cells);
    }
    let declared = text
        .trim_start_matches('"')
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
        .filter(u8::is_ascii);
    split_at(text, declared.unwrap_or_else(|| separator(text)))
}

pub fn split_at(text: &str, separator: u8) -> Result<Grid, Problem> {
    let text = without_space_before_quotes(text.trim_end_matches('\0'), separator);
    let bytes = text.as_bytes();
    let mut grid = Grid::default();
    grid.separator = Some(separator);
    let (mut reader, mut record) = (reader(bytes, separator), csv::StringRecord::new());
    let (mut line, mut counted) = (1, 0);
    while reader
        .read_record(&mut record)
        .map_err(|error| Problem::new(error.to_string(), "Save the file again as CSV."))?
    {
        // The reader counts neither blank lines nor the line ends of old Macs.
        let start = record.position().map_or(0, |position| position.byte() as usize);
        let start = start + bytes[start..].iter().take_while(|byte| matches!(byte, b'\r' | b'\n')).count();
        line += (counted..start)
            .filter(|&at| bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n')))
            .count() as u32;
        counted = start;
        let is_last = reader.position().byte() as usize >= bytes.len();
        let is_unclosed = is_last && bytes[start..].iter().filter(|byte| **byte == b'"').count() % 2 == 1;
        if is_unclosed && record.iter().any(|field| field.trim().contains(['\n', '\r'])) {
            return Err(Problem::new(
                format!("a quotation mark on line {line} is never closed, which hides the lines after it"),
                "Close it or remove it.",
            ));
        }
        grid.start_row(line);
        record.iter().enumerate().try_for_each(|(column, field)| grid.set(column, field, Stored::Text))?;
    }
    Ok(grid)
}

/// People type `a, "b, c"`, where CSV would have the quotation mark follow the comma at once.
fn without_space_before_quotes(text: &str, separator: u8) -> Cow<'_, str> {
    if !text.contains(" \"") {
        return text.into();
    }
    let mut closed = String::with_capacity(text.len());
    for (index, piece) in text.split('"').enumerate() {
        let trimmed = piece.trim_end_matches(' ');
        closed.push_str(if index % 2 == 0 && trimmed.ends_with([char::from(separator), '\n']) {
            trimmed
        } else {
            piece
        });
        closed.push('"');
    }
    closed.pop();
    closed.into()
}

/// The cells of a line in which two spaces or more come between them.
fn spaced_cells(line: &str) -> impl Iterator<Item = &str> {
    line.split("  ").map(str::trim).filter(|cell| !cell.is_empty())
}

fn is_aligned(text: &str) -> bool {
    let lines = || text.lines().filter(|line| !line.trim().is_empty()).take(200);
    let is_spaced = |line: &&str| {
        spaced_cells(line).count() > 2
            && !line.contains(['\t', ';', '|', '"'])
            && !spaced_cells(line).any(|cell| cell.starts_with(',') || cell.ends_with(','))
    };
    lines().filter(is_spaced).count() * 2 > lines().count()
}

/// Eurostat packs a row's keys into its first cell, under a heading such as `sex,age,geo\TIME_PERIOD`.
fn has_packed_keys(text: &str) -> bool {
    let first = text.lines().next().and_then(|line| line.split_once('\t'));
    first.is_some_and(|(keys, _)| keys.contains(',') && keys.contains('\\'))
}

fn split_lines<'a, C: Iterator<Item = &'a str>>(
    text: &'a str,
    cells: impl Fn(&'a str) -> C,
) -> Result<Grid, Problem> {
    let mut grid = Grid::default();
    grid.separator = Some(b'\t');
    for (number, line) in (1..).zip(text.lines()) {
        grid.start_row(number);
        cells(line).enumerate().try_for_each(|(column, cell)| grid.set(column, cell, Stored::Text))?;
    }
    Ok(grid)
}
