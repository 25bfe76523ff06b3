//! PC-Axis, the format of the Nordic, Spanish, Irish and Swiss statistical offices.

use std::collections::HashMap;

use super::cube::{Cube, Dimension};
use crate::problem::Problem;

pub fn is_one(text: &str) -> bool {
    let opening = text.trim_start().split_once('=').map_or("", |(keyword, _)| keyword);
    !opening.is_empty()
        && opening.len() < 30
        && opening.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'-')
        && text.contains("DATA=")
}

/// Splits at a mark, except within quotation marks.
fn split(text: &str, mark: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    text.split(move |c| {
        is_quoted ^= c == '"';
        c == mark && !is_quoted
    })
}

/// A long text is several quoted pieces with no comma between them.
fn texts(list: &str) -> Vec<String> {
    split(list, ',').map(|item| item.split('"').skip(1).step_by(2).collect()).collect()
}

/// Only its first language is read, whose keywords have no tag.
pub fn read(text: &str) -> Result<Cube, Problem> {
    let (metadata, data) = text.rsplit_once("DATA=").unwrap_or_default();
    let entries: HashMap<&str, &str> = split(metadata, ';')
        .filter_map(|entry| {
            let keyword = split(entry, '=').next()?;
            Some((keyword.trim(), entry.get(keyword.len() + 1..)?))
        })
        .collect();
    if entries.keys().any(|keyword| keyword.starts_with("KEYS")) {
        return Err(Problem::new(
            "this PC-Axis file lists its rows by key, which is not read",
            "Download it as CSV.",
        ));
    }
    let list = |keyword: &str| entries.get(keyword).map(|list| texts(list)).unwrap_or_default();
    let dimension = |name: String| Dimension {
        labels: list(&format!("VALUES(\"{name}\")")),
        codes: list(&format!("CODES(\"{name}\")")),
        name,
    };
    let values =
        data.split(|c: char| c.is_whitespace() || c == ',' || c == ';').filter(|value| !value.is_empty());
    let units = list("UNITS").into_iter().map(|unit| format!("Unit: {unit}"));
    Ok(Cube {
        name: String::new(),
        titles: list("TITLE").into_iter().chain(list("CONTENTS")).chain(units).collect(),
        dimensions: list("STUB").into_iter().chain(list("HEADING")).map(dimension).collect(),
        values: values.map(|value| value.trim_matches('"').to_owned()).collect(),
    })
}
