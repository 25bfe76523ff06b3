//! What the user has said about some downloads.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::quantity::Unit;
use super::roles::Role;
use crate::import::Decimal;
use crate::params::AgeBand;

/// What the parts of a table are.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Mapping {
    pub headings: Option<HeadingLines>,
    /// Columns and the values to keep in them.
    pub filters: Vec<(String, String)>,
    /// Corrections to what the columns were taken for, and to their units.
    pub roles: Vec<(String, Role)>,
    pub units: Vec<(String, Unit)>,
    /// The text of some cells, and what to read in its place.
    pub labels: Vec<(String, String)>,
}

/// The first and last line of a table's headings. Line 0 stands for none.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HeadingLines(pub u32, pub u32);

/// A model that the downloads may be meant for. It settles what the user leaves open, unless they are of another place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Destination {
    /// Its name, and the ISO code of its country.
    pub place: String,
    pub country: Option<String>,
    pub years: [Option<i32>; 2],
    pub ages: Vec<AgeBand>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Choices {
    pub place: Option<String>,
    pub for_all_files: Mapping,
    pub by_file: BTreeMap<String, Mapping>,
    /// Empty for every sheet that holds a table.
    pub sheets: Vec<String>,
    pub start: Option<i32>,
    pub end: Option<i32>,
    /// Empty for the narrowest bands that the files share.
    pub ages: Vec<AgeBand>,
    pub decimal: Option<Decimal>,
    /// The deaths to assume for each suppressed cell.
    pub suppressed: Option<f64>,
    /// A stratum's name or number.
    pub most_deprived: Option<String>,
    pub destination: Option<Destination>,
}

impl Choices {
    pub fn mapping(&self, file: &str) -> Mapping {
        let (mut all, own) =
            (self.for_all_files.clone(), self.by_file.get(file).cloned().unwrap_or_default());
        all.headings = own.headings.or(all.headings);
        all.filters.extend(own.filters);
        all.roles.extend(own.roles);
        all.units.extend(own.units);
        all.labels.extend(own.labels);
        all
    }
}

impl Mapping {
    /// The columns that it speaks of.
    pub fn columns(&self) -> impl Iterator<Item = &String> {
        let (filters, roles) =
            (self.filters.iter().map(|(name, _)| name), self.roles.iter().map(|(name, _)| name));
        filters.chain(roles).chain(self.units.iter().map(|(name, _)| name))
    }
}

impl HeadingLines {
    /// Reads `3` or `3-5`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once(['-', '–']).unwrap_or((text, text));
        match [first, last].map(|line| line.trim().parse()) {
            [Ok(first), Ok(last)] if first <= last => Ok(Self(first, last)),
            _ => Err(format!("{text} is no line, such as 3, nor a run of them, such as 3-5")),
        }
    }
}

impl std::fmt::Display for HeadingLines {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == self.1 { write!(f, "{}", self.0) } else { write!(f, "{}-{}", self.0, self.1) }
    }
}
