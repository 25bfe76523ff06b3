//! How the sheets of an xls workbook are shown, and whether they are small enough to open.
//!
//! The records are those of Microsoft's [MS-XLS] specification.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use super::display::{Display, is_percent_format};
use crate::import::limits::MOST_BYTES;

const FORMULA: u16 = 0x0006;
const END_OF_SHEET: u16 = 0x000A;
const BOUND_SHEET: u16 = 0x0085;
const MULTIPLE_NUMBERS: u16 = 0x00BD;
const STYLE: u16 = 0x00E0;
const MERGED: u16 = 0x00E5;
const SHARED_TEXT: u16 = 0x00FD;
const DIMENSIONS: u16 = 0x0200;
const NUMBER: u16 = 0x0203;
const TEXT: u16 = 0x0204;
const BOOLEAN: u16 = 0x0205;
const ROW: u16 = 0x0208;
const SHORT_NUMBER: u16 = 0x027E;
const FORMAT: u16 = 0x041E;
/// The parser takes memory for every cell of each sheet's rectangle.
const MOST_AREA: u64 = 8_000_000;

fn short(data: &[u8], at: usize) -> u32 {
    data.get(at..).and_then(|rest| rest.first_chunk()).map_or(0, |bytes| u16::from_le_bytes(*bytes).into())
}

fn long(data: &[u8], at: usize) -> u32 {
    short(data, at) | short(data, at + 2) << 16
}

/// The kind and data of each record, up to the end of a sheet.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, data) = (short(stream, 0) as u16, stream.get(4..4 + short(stream, 2) as usize)?);
        stream = &stream[4 + data.len()..];
        (kind != END_OF_SHEET).then_some((kind, data))
    })
}

/// In the order of the sheets. `None` for a workbook that is damaged or too sparse.
pub fn displays(bytes: &[u8]) -> Option<Vec<Display>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let mut stream = Vec::new();
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    file.open_stream(name).ok()?.take(MOST_BYTES as u64).read_to_end(&mut stream).ok()?;
    let (mut codes, mut styles, mut starts) = (HashMap::new(), Vec::new(), Vec::new());
    for (kind, data) in records(&stream) {
        match kind {
            FORMAT => drop(
                codes.insert(
                    short(data, 0),
                    data.iter()
                        .skip(5)
                        .filter(|byte| **byte != 0)
                        .map(|&byte| char::from(byte))
                        .collect::<String>(),
                ),
            ),
            STYLE => {
                styles.push(is_percent_format(short(data, 2), codes.get(&short(data, 2)).map(String::as_str)))
            }
            BOUND_SHEET => starts.push(long(data, 0) as usize),
            _ => {}
        }
    }
    let mut room = MOST_AREA;
    starts.into_iter().take(1000).map(|start| display(stream.get(start..)?, &styles, &mut room)).collect()
}

fn display(sheet: &[u8], percent_styles: &[bool], room: &mut u64) -> Option<Display> {
    let (mut display, mut corner) = (Display::default(), (0, 0));
    for (kind, data) in records(sheet) {
        let (row, column) = (short(data, 0), short(data, 2));
        let cells = match kind {
            NUMBER | SHORT_NUMBER | FORMULA | SHARED_TEXT | TEXT | BOOLEAN => 1,
            MULTIPLE_NUMBERS => data.len().saturating_sub(6) / 6,
            _ => 0,
        };
        for cell in 0..cells {
            corner = (row.max(corner.0), (column + cell as u32).max(corner.1));
            if percent_styles.get(short(data, 4 + 6 * cell) as usize) == Some(&true) {
                display.percents.insert((row, column + cell as u32));
            }
        }
        match kind {
            DIMENSIONS if data.len() == 14 => {
                corner = (long(data, 4).max(corner.0), short(data, 10).max(corner.1))
            }
            ROW => display.hidden_rows += usize::from(short(data, 12) & 0x20 != 0),
            MERGED => {
                let ranges = data.get(2..)?.chunks_exact(8);
                display.merged.extend(
                    ranges.map(|range| {
                        [(short(range, 0), short(range, 4)), (short(range, 2), short(range, 6))]
                    }),
                );
            }
            _ => {}
        }
    }
    *room = room.checked_sub((u64::from(corner.0) + 1) * (u64::from(corner.1) + 1))?;
    Some(display)
}
