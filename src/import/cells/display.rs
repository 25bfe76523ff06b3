//! How a sheet's cells are shown, which the workbook parser does not tell.

use std::collections::BTreeSet;

use quick_xml::events::{BytesStart, Event};

/// A row and a column, from 0.
pub type Address = (u32, u32);

#[derive(Default)]
pub struct Display {
    pub percents: BTreeSet<Address>,
    /// Formulas without a stored value.
    pub uncalculated: Vec<Address>,
    /// The first and last cell of each merged range.
    pub merged: Vec<[Address; 2]>,
    pub hidden_rows: usize,
}

/// Whether a number format multiplies by 100. A quoted or escaped sign is only printed.
pub fn is_percent_format(id: u32, code: Option<&str>) -> bool {
    let has_sign =
        |code: &str| code.replace("\\%", "").split('"').step_by(2).any(|unquoted| unquoted.contains('%'));
    code.map_or(matches!(id, 9 | 10), has_sign)
}

pub fn walk(xml: &[u8], mut visit: impl FnMut(Node)) {
    let mut reader = quick_xml::Reader::from_reader(xml);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => visit(Node::Tag(Tag(tag))),
            Ok(Event::Text(text)) => visit(Node::Text(text.len())),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

pub enum Node<'a> {
    Tag(Tag<'a>),
    /// The length of a piece of text.
    Text(usize),
}

/// An opening tag. Its names are compared without their prefixes.
pub struct Tag<'a>(BytesStart<'a>);

impl Tag<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.0.local_name().as_ref() == name
    }

    pub fn get(&self, name: &str) -> Option<String> {
        let found =
            self.0.attributes().flatten().find(|attribute| attribute.key.local_name().as_ref() == name)?;
        Some(quick_xml::escape::unescape(&found.value).ok()?.into_owned())
    }

    pub fn number(&self, name: &str) -> Option<u32> {
        self.get(name)?.parse::<u64>().ok().map(|number| number.min(u32::MAX.into()) as u32)
    }
}
