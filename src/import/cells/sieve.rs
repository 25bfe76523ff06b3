//! Keeps only the wanted lines of a file as it is unpacked, so that one too large to hold can be read.

use std::io::{self, BufRead, BufReader, Read};

const MOST_SIFTED: u64 = 2_000_000_000;
const LONGEST_LINE: u64 = 100_000;

pub struct Sieve<'a> {
    /// It is for files that start so.
    pub heading: &'static str,
    pub keeps: &'a dyn Fn(&str) -> bool,
}

impl Sieve<'_> {
    /// Enough of a file to tell.
    pub(super) const OPENING: u64 = 200;

    pub(super) fn takes(&self, opening: &[u8]) -> bool {
        let opening = &opening[..opening.len().min(Self::OPENING as usize)];
        let has_plain_line_ends = opening
            .split(|byte| *byte == b'\r')
            .skip(1)
            .all(|rest| rest.first().is_none_or(|next| *next == b'\n'));
        opening.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(opening).starts_with(self.heading.as_bytes())
            && has_plain_line_ends
    }

    /// The other lines are left blank, so that these keep their numbers. `None` if there is too much.
    pub(super) fn sift(&self, source: impl Read, room: usize) -> io::Result<Option<Vec<u8>>> {
        let (mut lines, mut kept) = (BufReader::new(source.take(MOST_SIFTED)), Vec::new());
        while kept.len() <= room {
            let start = kept.len();
            if lines.by_ref().take(LONGEST_LINE).read_until(b'\n', &mut kept)? == 0 {
                return Ok((lines.get_ref().limit() > 0).then_some(kept));
            }
            let line = str::from_utf8(&kept[start..])
                .ok()
                .filter(|line| start > 0 && line.ends_with('\n') && !line.trim_end().contains('\r'));
            if line.is_some_and(|line| !(self.keeps)(line)) {
                kept.truncate(start);
                kept.push(b'\n');
            }
        }
        Ok(None)
    }
}
