//! The first stage: bytes to cells as they are displayed.

mod archive;
mod cube;
pub mod delimited;
mod display;
mod encoding;
mod json_stat;
mod ods;
mod pc_axis;
mod sieve;
mod workbook;
mod xls;
mod xlsx;

pub use json_stat::is_one as is_json_stat;
pub use sieve::Sieve;

use super::grid::Grid;
use super::limits::{MOST_BYTES, too_large};
use crate::problem::{Notes, Problem};

/// One grid for a text file, or one for each sheet of a workbook or each file of an archive.
pub fn read(
    name: &str,
    bytes: &[u8],
    sieve: Option<&Sieve>,
    notes: &mut Notes,
) -> Result<Vec<Grid>, Problem> {
    let mut grids = || match (archive::members(bytes, sieve)?, sieve) {
        (Some(members), _) => read_members(name, &members, notes),
        (None, Some(sieve)) if sieve.takes(bytes) => {
            read_one(name, &archive::unpacked(bytes, Some(sieve), &mut { MOST_BYTES })?, notes)
        }
        (None, _) => read_one(name, bytes, notes),
    };
    if bytes.len() > MOST_BYTES { Err(too_large()) } else { grids() }.map_err(|problem| problem.in_file(name))
}

fn read_one(name: &str, bytes: &[u8], notes: &mut Notes) -> Result<Vec<Grid>, Problem> {
    if matches!(bytes, [b'P', b'K', 3, 4, ..] | [0xD0, 0xCF, 0x11, 0xE0, ..]) {
        return workbook::read(name, bytes, notes);
    }
    let text = encoding::decode(name, bytes, notes)?;
    let (format, cubes) = match () {
        () if pc_axis::is_one(&text) => ("PC-Axis", vec![pc_axis::read(&text)?]),
        () if json_stat::is_one(text.as_bytes()) => ("JSON-stat", json_stat::read(&text)?),
        () => return Ok(vec![delimited::split(&text)?]),
    };
    notes.remark(format!("{name} was read as {format}."));
    cubes.iter().map(cube::Cube::grid).collect()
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
