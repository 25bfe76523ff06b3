//! How the sheets of an ods workbook are shown, and how large they are once spelled out.

use std::collections::HashMap;

use calamine::Data;

use super::display::{Address, Display, Node, Tag, walk};
use crate::import::limits::{MOST_BYTES, too_large};
use crate::problem::Problem;

/// An ods file can repeat one cell millions of times in a few bytes, and the parser makes a copy of
/// each, and of every blank between them.
const MOST_SPELLED_OUT: f64 = 3.0 * MOST_BYTES as f64;

#[derive(Default)]
struct Survey {
    sheets: Vec<(String, Display)>,
    /// The next cell, and how many times its row is repeated.
    at: Address,
    rows: u32,
    /// How many copies the last cell has.
    copies: f64,
    width: f64,
    area: f64,
    bytes: f64,
}

pub fn displays(content: &[u8]) -> Result<HashMap<String, Display>, Problem> {
    let mut survey = Survey::default();
    walk(content, |node| match node {
        Node::Text(length) => survey.bytes += survey.copies * length as f64,
        Node::Tag(tag) if tag.is("table") => {
            survey.sheets.push((tag.get("name").unwrap_or_default(), Display::default()));
            (survey.bytes, survey.at, survey.rows, survey.width, survey.area) =
                (survey.size(), (0, 0), 0, 0.0, 0.0);
        }
        Node::Tag(tag) if tag.is("table-row") => survey.row(&tag),
        Node::Tag(tag) if tag.is("table-cell") || tag.is("covered-table-cell") => survey.cell(&tag),
        Node::Tag(tag) if tag.is("s") => {
            survey.bytes += survey.copies.max(1.0) * f64::from(tag.number("c").unwrap_or(1))
        }
        Node::Tag(_) => {}
    });
    if survey.size() > MOST_SPELLED_OUT { Err(too_large()) } else { Ok(survey.sheets.into_iter().collect()) }
}

impl Survey {
    fn size(&self) -> f64 {
        self.bytes + self.area * size_of::<Data>() as f64
    }

    fn row(&mut self, tag: &Tag) {
        self.at = (self.at.0.saturating_add(self.rows), 0);
        self.rows = tag.number("number-rows-repeated").unwrap_or(1);
        if let (Some((_, display)), Some(_)) =
            (self.sheets.last_mut(), tag.get("visibility").filter(|state| state != "visible"))
        {
            display.hidden_rows += 1;
        }
    }

    fn cell(&mut self, tag: &Tag) {
        let (first, kind) = (self.at, tag.get("value-type"));
        let count = |name| tag.number(name).unwrap_or(1).max(1);
        self.at.1 = first.1.saturating_add(count("number-columns-repeated"));
        let is_filled =
            kind.is_some() || ["value", "string-value", "formula"].iter().any(|name| tag.get(name).is_some());
        self.copies = if is_filled { f64::from(self.rows) * f64::from(self.at.1 - first.1) } else { 0.0 };
        if is_filled {
            self.width = self.width.max(self.at.1.into());
            self.area = (f64::from(first.0) + f64::from(self.rows)) * self.width;
        }
        let is_too_large = self.size() > MOST_SPELLED_OUT;
        let Some((_, display)) = self.sheets.last_mut().filter(|_| is_filled && !is_too_large) else {
            return;
        };
        let copies = (first.0..first.0.saturating_add(self.rows))
            .flat_map(|row| (first.1..self.at.1).map(move |column| (row, column)));
        match kind.as_deref() {
            Some("percentage") => display.percents.extend(copies),
            None if tag.get("formula").is_some() => display.uncalculated.push(first),
            _ => {}
        }
        if count("number-rows-spanned") > 1 {
            display.merged.push([first, (first.0.saturating_add(count("number-rows-spanned") - 1), first.1)]);
        }
    }
}
