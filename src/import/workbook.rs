//! xlsx, xls and ods workbooks.

use std::io::{self, Cursor, Read};

use calamine::{Data, Reader, Sheets, open_workbook_auto_from_rs};
use quick_xml::events::Event;

use super::grid::{Grid, Stored};
use super::{MOST_BYTES, too_large};
use crate::problem::Problem;

fn unreadable(cause: impl ToString) -> Problem {
    let cause = format!("the workbook cannot be opened ({})", cause.to_string());
    Problem::new(
        cause,
        "Unpack it if it is a zip file; otherwise remove any password and save it again as xlsx or CSV.",
    )
}

pub fn read(bytes: &[u8]) -> Result<Vec<Grid>, Problem> {
    if bytes.starts_with(b"PK") {
        check_unpacked_size(bytes)?;
    }
    // The parser indexes by numbers that it finds in the file, so a damaged one can make it panic.
    std::panic::catch_unwind(|| sheets(bytes)).unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

/// Trusts a declared size only to refuse: the real size is measured.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), Problem> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut room = MOST_BYTES as u64;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let size = if part.size() > room {
            part.size()
        } else {
            io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(unreadable)?
        };
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    let in_memory = archive.by_name("content.xml").ok().and_then(spelled_out_size);
    if in_memory.is_some_and(|size| size > 4.0 * MOST_BYTES as f64) { Err(too_large()) } else { Ok(()) }
}

/// An ods file can repeat one cell millions of times in a few bytes, and the parser makes a copy of
/// each, and of every blank between them. This is the memory that would take.
fn spelled_out_size(content: impl Read) -> Option<f64> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(io::BufReader::new(content)), Vec::new());
    let (mut row, mut column, mut rows, mut copies) = (0.0, 0.0, 1.0, 0.0);
    let (mut size, mut width, mut area) = (0.0, 0.0, 0.0);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).ok()? {
            Event::Eof => return Some(size + area * size_of::<Data>() as f64),
            Event::Text(text) => size += copies * text.len() as f64,
            Event::Start(tag) | Event::Empty(tag) => {
                let attribute = |name: &str| tag.try_get_attribute(name).ok().flatten();
                let repeats = |name| {
                    attribute(name).and_then(|found| found.value.parse::<u64>().ok()).unwrap_or(1) as f64
                };
                match tag.name().as_ref() {
                    "table:table" => {
                        (size, row, width, area) = (size + area * size_of::<Data>() as f64, 0.0, 0.0, 0.0)
                    }
                    "table:table-row" => {
                        rows = repeats("table:number-rows-repeated");
                        (row, column) = (row + rows, 0.0);
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        let columns = repeats("table:number-columns-repeated");
                        let is_filled =
                            tag.attributes().flatten().any(|found| found.key.as_ref().starts_with("office:"));
                        (column, copies) = (column + columns, if is_filled { rows * columns } else { 0.0 });
                        if is_filled {
                            width = f64::max(width, column);
                            area = row * width;
                        }
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

fn sheets(bytes: &[u8]) -> Result<Vec<Grid>, Problem> {
    let mut workbook = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(unreadable)?;
    let mut grids = Vec::new();
    for name in workbook.sheet_names() {
        let mut grid = Grid::default();
        let mut last_row = None;
        let mut add = |(row, column): (u32, u32), data: &Data| {
            if last_row.replace(row) != Some(row) {
                grid.start_row(row.saturating_add(1));
            }
            let (text, stored) = spelled(data);
            grid.set(column as usize, &text, stored)
        };
        // Read cell by cell where possible: a range takes memory for all its empty cells too.
        if let Sheets::Xlsx(xlsx) = &mut workbook {
            let Ok(mut cells) = xlsx.worksheet_cells_reader(&name) else { continue };
            while let Some(cell) = cells.next_cell().map_err(unreadable)? {
                add(cell.get_position(), &cell.get_value().clone().into())?;
            }
        } else {
            let range = workbook.worksheet_range(&name).map_err(unreadable)?;
            let (top, left) = range.start().unwrap_or_default();
            range
                .used_cells()
                .try_for_each(|(row, column, data)| add((top + row as u32, left + column as u32), data))?;
        }
        grid.sheet = name;
        grids.push(grid);
    }
    Ok(grids)
}

fn spelled(data: &Data) -> (String, Stored) {
    match data {
        Data::Int(_) | Data::Float(_) => (data.to_string(), Stored::Number),
        Data::DateTime(date) if (0.0..3e6).contains(&date.as_f64()) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            (format!("{year}-{month:02}-{day:02}"), Stored::Date)
        }
        Data::DateTime(_) => ("a date".to_owned(), Stored::Date),
        Data::DateTimeIso(text) | Data::DurationIso(text) => (text.clone(), Stored::Date),
        _ => (data.to_string(), Stored::Text),
    }
}
