//! A column of a download, and what it is taken for.

use super::heading::Keys;
use super::quantity::Unit;
use super::roles::Role;
use crate::import::lexicon;
use crate::import::words::Words;
use crate::params::fold;

#[derive(Clone)]
pub struct Column {
    /// `None` for one that stands for what is said outside the table.
    pub index: Option<usize>,
    pub heading: String,
    pub role: Role,
    pub keys: Keys,
    pub unit: Option<Unit>,
    /// Whether the user, and not a heading, gave the unit.
    pub is_unit_chosen: bool,
    /// It counts people of unknown age or sex.
    pub is_unknown: bool,
    pub is_numeric: bool,
    /// For causes: the column that has their codes, or their list.
    pub companion: Option<usize>,
}

impl Column {
    pub fn new(index: Option<usize>, heading: String, role: Role) -> Self {
        Self {
            index,
            heading,
            role,
            keys: Keys::default(),
            unit: None,
            is_unit_chosen: false,
            is_unknown: false,
            is_numeric: false,
            companion: None,
        }
    }

    /// Whether a user's name for a column means this one.
    pub fn answers_to(&self, name: &str) -> bool {
        let (heading, name) = (fold(&self.heading), fold(name));
        heading == name
            || heading.strip_suffix("_name") == Some(&name)
            || self.index.is_some_and(|index| name == format!("column_{}", index + 1))
    }

    pub fn is_value(&self) -> bool {
        matches!(self.role, Role::Value(_))
    }

    pub fn is_spread(&self) -> bool {
        matches!(self.role, Role::Low | Role::High | Role::Se)
    }

    /// Whether limits to its right cannot be those of a value to its left. A flag may stand between them.
    pub fn ends_limits(&self) -> bool {
        !self.is_spread()
            && (self.is_value() || (self.is_numeric && !Words::of(&self.heading).ends_with(lexicon::FLAG)))
    }
}
