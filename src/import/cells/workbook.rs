//! xlsx, xls and ods workbooks, as a spreadsheet shows them.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Ods, Reader, SheetVisible, Sheets, Xls, Xlsx};

use super::display::{Address, Display};
use super::encoding::composed;
use super::{archive, ods, xls, xlsx};
use crate::import::grid::{Grid, Stored};
use crate::import::limits::{MOST_BYTES, too_large, too_many_cells};
use crate::problem::{Notes, Problem};

const MOST_MERGED_CELLS: usize = 1_000_000;

type Book<'a> = Sheets<Cursor<&'a [u8]>>;
type Filled = BTreeMap<Address, (String, Stored)>;

fn unreadable(cause: impl ToString) -> Problem {
    Problem::new(
        format!("the workbook cannot be opened ({})", cause.to_string()),
        "Remove any password, and save it again as xlsx or CSV.",
    )
}

pub fn read(name: &str, bytes: &[u8], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    // The parser indexes by numbers that it finds in the file, so a damaged one can make it panic.
    catch_unwind(AssertUnwindSafe(|| sheets(name, bytes, notes)))
        .unwrap_or_else(|_| Err(unreadable("it is damaged")))
}

/// The workbook, and how each sheet is shown. Its size is checked before the parser sees it.
fn open(bytes: &[u8]) -> Result<(Book<'_>, Vec<Display>), Problem> {
    let source = Cursor::new(bytes);
    if !bytes.starts_with(b"PK") {
        let displays = xls::displays(bytes)
            .ok_or_else(|| unreadable("it is damaged, or spans more than 8 million cells"))?;
        return Ok((Sheets::Xls(Xls::new(source).map_err(unreadable)?), displays));
    }
    let parts = archive::unpack(&mut archive::open(bytes)?, None)?;
    let (mut displays, book) = match parts.iter().find(|(name, _)| name == "content.xml") {
        Some((_, content)) => (ods::displays(content)?, Sheets::Ods(Ods::new(source).map_err(unreadable)?)),
        None => (xlsx::displays(&parts), Sheets::Xlsx(Xlsx::new(source).map_err(unreadable)?)),
    };
    let displays = book.sheet_names().iter().map(|name| displays.remove(name).unwrap_or_default()).collect();
    Ok((book, displays))
}

fn sheets(file: &str, bytes: &[u8], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    let (mut book, displays) = open(bytes)?;
    let (mut grids, mut room) = (Vec::new(), MOST_BYTES);
    for (sheet, display) in book.sheets_metadata().to_vec().into_iter().zip(displays) {
        if sheet.visible != SheetVisible::Visible {
            notes.remark(format!("{file}: the hidden sheet {} was not read.", sheet.name));
            continue;
        }
        if display.hidden_rows > 0 {
            notes.warn(format!(
                "{file}: the sheet {} has {} hidden rows, which were read like the others.",
                sheet.name, display.hidden_rows
            ));
        }
        let mut grid = grid_of(shown(filled(&mut book, &sheet.name, &mut room)?, display)?)?;
        room = room.checked_sub(grid.size()).ok_or_else(too_many_cells)?;
        grid.sheet = sheet.name;
        grids.push(grid);
    }
    Ok(grids)
}

fn filled(book: &mut Book, sheet: &str, room: &mut usize) -> Result<Filled, Problem> {
    let mut filled = Filled::new();
    // One long text can be shared by any number of cells.
    let mut add = |address: Address, data: &Data| {
        let (text, stored) = spelled(data);
        *room = room.checked_sub(text.len()).ok_or_else(too_large)?;
        filled.extend((!text.is_empty()).then(|| (address, (composed(text.into()).into_owned(), stored))));
        Ok::<_, Problem>(())
    };
    // Read cell by cell where possible: a range takes memory for all its empty cells too.
    if let Sheets::Xlsx(xlsx) = book {
        let Ok(mut cells) = xlsx.worksheet_cells_reader(sheet) else { return Ok(Filled::new()) };
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            add(cell.get_position(), &cell.get_value().clone().into())?;
        }
    } else {
        let range = book.worksheet_range(sheet).map_err(unreadable)?;
        let (top, left) = range.start().unwrap_or_default();
        range
            .used_cells()
            .try_for_each(|(row, column, data)| add((top + row as u32, left + column as u32), data))?;
    }
    Ok(filled)
}

/// A merged cell holds for every row that it spans. Across columns, that is left to the reader of headings.
fn shown(mut filled: Filled, display: Display) -> Result<Filled, Problem> {
    for address in &display.percents {
        if let Some((_, stored @ Stored::Number)) = filled.get_mut(address) {
            *stored = Stored::Percent;
        }
    }
    for address in display.uncalculated {
        filled.insert(address, ("a formula that was never calculated".to_owned(), Stored::Uncalculated));
    }
    let (last_row, mut room) = (filled.last_key_value().map_or(0, |((row, _), _)| *row), MOST_MERGED_CELLS);
    for [first, last] in display.merged {
        let Some((text, stored)) = filled.get(&first).cloned() else { continue };
        for row in first.0.saturating_add(1)..=last.0.min(last_row) {
            room = room.checked_sub(1 + text.len() / 100).ok_or_else(too_many_cells)?;
            filled.insert(
                (row, first.1),
                (text.clone(), if stored == Stored::Number { Stored::Merged } else { stored }),
            );
        }
    }
    Ok(filled)
}

fn grid_of(filled: Filled) -> Result<Grid, Problem> {
    let (mut grid, mut last_row) = (Grid::default(), None);
    for ((row, column), (text, stored)) in filled {
        if last_row.replace(row) != Some(row) {
            grid.start_row(row.saturating_add(1));
        }
        grid.set(column as usize, &text, stored)?;
    }
    Ok(grid)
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
