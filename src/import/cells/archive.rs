//! Zip and gzip files, as they are downloaded.

use std::io::{Cursor, Read};

use zip::ZipArchive;

use super::sieve::Sieve;
use crate::import::limits::{MOST_BYTES, too_large};
use crate::problem::Problem;

const MOST_MEMBERS: usize = 1000;

pub type Archive<'a> = ZipArchive<Cursor<&'a [u8]>>;
type Entries = Vec<(String, Vec<u8>)>;

fn damaged(cause: impl ToString) -> Problem {
    Problem::new(
        format!("the file cannot be unpacked ({})", cause.to_string()),
        "Download it again, or remove its password.",
    )
}

pub fn open(bytes: &[u8]) -> Result<Archive<'_>, Problem> {
    ZipArchive::new(Cursor::new(bytes)).map_err(damaged)
}

/// Trusts no declared size: the real one is measured.
pub fn unpacked(mut packed: impl Read, sieve: Option<&Sieve>, room: &mut usize) -> Result<Vec<u8>, Problem> {
    let mut bytes = Vec::new();
    packed.by_ref().take(Sieve::OPENING).read_to_end(&mut bytes).map_err(damaged)?;
    match sieve.filter(|sieve| sieve.takes(&bytes)) {
        Some(sieve) => {
            bytes = sieve.sift(bytes.chain(packed), *room).map_err(damaged)?.ok_or_else(too_large)?
        }
        None => _ = packed.take(*room as u64 + 1).read_to_end(&mut bytes).map_err(damaged)?,
    }
    *room = room.checked_sub(bytes.len()).ok_or_else(too_large)?;
    Ok(bytes)
}

/// Every file of a zip, by its path.
pub fn unpack(archive: &mut Archive, sieve: Option<&Sieve>) -> Result<Entries, Problem> {
    let mut room = MOST_BYTES;
    let names: Vec<String> = archive.file_names().flatten().map(Into::into).collect();
    if names.len() > MOST_MEMBERS {
        return Err(Problem::new(
            "the archive holds more than 1,000 files",
            "Unpack it, and choose those that you need.",
        ));
    }
    names
        .into_iter()
        .map(|name| Ok((name.clone(), unpacked(archive.by_name(&name).map_err(damaged)?, sieve, &mut room)?)))
        .collect()
}

/// The files that some bytes pack, unless they are no archive. A workbook is a zip too, and does not count.
pub fn members(bytes: &[u8], sieve: Option<&Sieve>) -> Result<Option<Entries>, Problem> {
    match bytes {
        [0x1f, 0x8b, ..] => Ok(Some(vec![(
            String::new(),
            unpacked(flate2::read::MultiGzDecoder::new(bytes), sieve, &mut { MOST_BYTES })?,
        )])),
        [b'P', b'K', 3, 4, ..] => {
            let mut archive = open(bytes)?;
            if ["[Content_Types].xml", "content.xml"]
                .iter()
                .any(|part| archive.index_for_name(part).is_some())
            {
                return Ok(None);
            }
            let mut members = unpack(&mut archive, sieve)?;
            members.retain(|(name, bytes)| {
                !bytes.is_empty() && !name.split('/').any(|part| part.starts_with('.') || part == "__MACOSX")
            });
            Ok(Some(members))
        }
        _ => Ok(None),
    }
}
