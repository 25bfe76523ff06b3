//! Bytes to text, in whatever encoding they were saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE};
use oem_cp::code_table::{DECODING_TABLE_CP850, DECODING_TABLE_CP852, DECODING_TABLE_CP866};

use crate::problem::{Notes, Problem, ProblemKind};

/// Excel's "CSV (MS-DOS)" in western Europe, central Europe and Russia.
const DOS_PAGES: [(&str, &[char; 128]); 3] =
    [("CP850", &DECODING_TABLE_CP850), ("CP852", &DECODING_TABLE_CP852), ("CP866", &DECODING_TABLE_CP866)];

/// The text, with each accented letter in its composed form.
pub fn decode<'a>(name: &str, bytes: &'a [u8], notes: &mut Notes) -> Result<Cow<'a, str>, Problem> {
    let unicode = Encoding::for_bom(bytes).map(|(encoding, _)| encoding).or_else(|| utf16(bytes));
    let text = match unicode.or(str::from_utf8(bytes).is_ok().then_some(UTF_8)) {
        Some(encoding) => encoding.decode_with_bom_removal(bytes).0,
        None => legacy(name, bytes, notes).into(),
    };
    if text.trim_end_matches('\0').contains('\0') || text.starts_with("%PDF") {
        return Err(Problem::new(
            "this is not a table",
            "Give a CSV, TSV, xlsx, xls, ods, PC-Axis or JSON-stat file, or a zip of them.",
        )
        .of_kind(ProblemKind::NoTable));
    }
    Ok(composed(text))
}

pub fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    if text.chars().all(|c| c < '\u{300}') { text } else { crate::unicode::composed(&text).into() }
}

/// In any script, a table has digits and separators, which UTF-16 pads with zeros on one side only.
fn utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(20_000)];
    let padded =
        |side: usize| head.chunks_exact(2).filter(|pair| pair[side] == 0 && pair[1 - side] != 0).count();
    [(UTF_16LE, 1), (UTF_16BE, 0)]
        .into_iter()
        .find(|&(_, side)| padded(side) > 4 + 10 * padded(1 - side))
        .map(|(encoding, _)| encoding)
}

/// The code page in which the words look most like words. The detector knows Windows' pages, and wins a tie.
fn legacy(name: &str, bytes: &[u8], notes: &mut Notes) -> String {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.is_ascii());
    let sample: Vec<u8> = lines.take(2000).flat_map(|line| &line[..line.len().min(2000)]).copied().collect();
    let mut detector = chardetng::EncodingDetector::new();
    detector.feed(&sample, true);
    let known = [detector.guess(None, false), encoding_rs::WINDOWS_1252, MACINTOSH];
    let read = |page: usize, bytes: &[u8]| match known.get(page) {
        Some(encoding) => (encoding.name(), encoding.decode_without_bom_handling(bytes).0.into_owned()),
        None => (
            DOS_PAGES[page - known.len()].0,
            oem_cp::decode_string_complete_table(bytes, DOS_PAGES[page - known.len()].1),
        ),
    };
    let best =
        (0..known.len() + DOS_PAGES.len()).min_by_key(|&page| oddness(&read(page, &sample).1)).unwrap_or(0);
    let (page, text) = read(best, bytes);
    let example = text
        .split(|c: char| c.is_ascii() && !c.is_alphabetic())
        .find(|word| !word.is_ascii())
        .unwrap_or_default();
    let example: String = example.chars().take(30).collect();
    notes.remark(format!("{name} does not name its encoding, and was read as {page}. If \"{example}\" is garbled, save it as CSV UTF-8."));
    text
}

/// Counts what real words lack: controls, signs or capitals inside them, and a mixture of scripts.
fn oddness(text: &str) -> usize {
    let chars: Vec<char> = [' '].into_iter().chain(text.chars()).chain([' ']).collect();
    let odd = |&[before, c, after]: &[char; 3]| match c {
        _ if c.is_ascii() => 0,
        '\u{80}'..='\u{9f}' | '\u{2500}'..='\u{25ff}' | '\u{fffd}' => 3,
        '’' | '–' | '—' | '\u{a0}' => 0,
        'ƒ' | 'ˆ' | 'µ' | 'ª' | 'º' if after.is_alphabetic() => 2,
        _ if !c.is_alphabetic() => usize::from(before.is_alphabetic()) + usize::from(after.is_alphabetic()),
        '\u{370}'..='\u{6ff}' if before.is_ascii_alphabetic() || after.is_ascii_alphabetic() => 2,
        _ if c.is_uppercase()
            && (before.is_lowercase() || (before.is_alphabetic() && after.is_lowercase())) =>
        {
            2
        }
        _ => 0,
    };
    chars.array_windows().map(odd).sum()
}
