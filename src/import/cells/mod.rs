//! The first stage: bytes to cells as they are displayed.

mod archive;
pub mod delimited;
mod display;
mod encoding;
mod ods;
mod workbook;
mod xls;
mod xlsx;

use super::grid::Grid;
use super::limits::{MOST_BYTES, too_large};
use crate::problem::{Notes, Problem};

/// One grid for a text file, or one for each sheet of a workbook or each file of an archive.
pub fn read(name: &str, bytes: &[u8], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    let mut grids = || match archive::members(bytes)? {
        None => read_one(name, bytes, notes),
        Some(members) => read_members(name, &members, notes),
    };
    if bytes.len() > MOST_BYTES { Err(too_large()) } else { grids() }.map_err(|problem| problem.in_file(name))
}

fn read_one(name: &str, bytes: &[u8], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    match bytes {
        [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..] => workbook::read(name, bytes, notes),
        _ => Ok(vec![delimited::split(&encoding::decode(name, bytes, notes)?)?]),
    }
}

fn read_members(name: &str, members: &[(String, Vec<u8>)], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    let mut grids = Vec::new();
    for (member, bytes) in members {
        match read_one(name, bytes, notes) {
            Ok(read) => grids.extend(read.into_iter().map(|mut grid| {
                grid.sheet = format!("{member} {}", grid.sheet).trim().to_owned();
                grid
            })),
            Err(problem) if members.len() == 1 => return Err(problem),
            Err(problem) => notes.warn(format!("{name}: left out {}", problem.in_file(member))),
        }
    }
    Ok(grids)
}
