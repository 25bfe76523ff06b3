//! How the sheets of an xlsx workbook are shown.

use std::collections::HashMap;

use super::display::{Address, Display, Node, Tag, is_percent_format, walk};

pub fn displays(parts: &[(String, Vec<u8>)]) -> HashMap<String, Display> {
    let part = |path: &str| {
        let found = parts
            .iter()
            .find(|(name, _)| name.replace('\\', "/").to_lowercase().ends_with(&path.to_lowercase()));
        found.map_or(&[][..], |(_, xml)| xml)
    };
    let pairs = |xml, tag_name: &str, [key, value]: [&str; 2]| {
        let mut pairs = Vec::new();
        tags(xml, |tag| pairs.extend(tag.is(tag_name).then(|| tag.get(key).zip(tag.get(value))).flatten()));
        pairs
    };
    let paths: HashMap<_, _> =
        pairs(part("workbook.xml.rels"), "Relationship", ["Id", "Target"]).into_iter().collect();
    let styles = percent_styles(part("styles.xml"));
    let sheets = pairs(part("/workbook.xml"), "sheet", ["name", "id"]).into_iter();
    sheets
        .filter_map(|(name, id)| {
            Some((name, display(part(paths.get(&id)?.trim_start_matches('/')), &styles)))
        })
        .collect()
}

fn tags(xml: &[u8], mut visit: impl FnMut(&Tag)) {
    walk(xml, |node| {
        if let Node::Tag(tag) = node {
            visit(&tag)
        }
    });
}

/// For each cell style, whether it shows a percentage.
fn percent_styles(xml: &[u8]) -> Vec<bool> {
    let (mut codes, mut styles, mut is_in_cell_styles) = (HashMap::new(), Vec::new(), false);
    tags(xml, |tag| {
        if tag.is("numFmt") && styles.is_empty() {
            codes.extend(tag.number("numFmtId").zip(tag.get("formatCode")));
        } else if tag.is("cellXfs") || tag.is("cellStyleXfs") {
            is_in_cell_styles = tag.is("cellXfs");
        } else if tag.is("xf") && is_in_cell_styles {
            let id = tag.number("numFmtId").unwrap_or(0);
            styles.push(is_percent_format(id, codes.get(&id).map(String::as_str)));
        }
    });
    styles
}

/// Reads the likes of `AB12`.
fn address(text: &str) -> Option<Address> {
    let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);
    let column = letters.bytes().try_fold(0_u32, |column, letter| {
        column.checked_mul(26)?.checked_add(u32::from(letter.to_ascii_uppercase().checked_sub(b'@')?))
    })?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, column.checked_sub(1)?))
}

fn display(xml: &[u8], percent_styles: &[bool]) -> Display {
    let mut display = Display::default();
    // A row or cell without an address follows the one before it.
    let (mut next_row, mut next, mut cell) = (0, (0, 0), (0, 0));
    let (mut is_text, mut is_in_value) = (false, false);
    walk(xml, |node| match node {
        Node::Tag(tag) if tag.is("row") => {
            next = (tag.number("r").map_or(next_row, |row| row.saturating_sub(1)), 0);
            next_row = next.0.saturating_add(1);
            display.hidden_rows += usize::from(matches!(tag.get("hidden").as_deref(), Some("1" | "true")));
        }
        Node::Tag(tag) if tag.is("c") => {
            cell = tag.get("r").as_deref().and_then(address).unwrap_or(next);
            (next, is_text, is_in_value) =
                ((cell.0, cell.1.saturating_add(1)), tag.get("t").as_deref() == Some("str"), false);
            if percent_styles.get(tag.number("s").unwrap_or(0) as usize) == Some(&true) {
                display.percents.insert(cell);
            }
        }
        // A formula may rightly give empty text.
        Node::Tag(tag) if tag.is("f") && !is_text => display.uncalculated.push(cell),
        Node::Tag(tag) if tag.is("mergeCell") => {
            let range = tag.get("ref").unwrap_or_default();
            display.merged.extend(
                range.split_once(':').and_then(|(first, last)| Some([address(first)?, address(last)?])),
            );
        }
        Node::Tag(tag) => is_in_value = tag.is("v"),
        Node::Text(_) if is_in_value => drop(display.uncalculated.pop_if(|formula| *formula == cell)),
        Node::Text(_) => {}
    });
    display
}
