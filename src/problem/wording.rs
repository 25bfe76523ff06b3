//! Text that names inputs, once as a table spells them and once in people's words.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, PartialEq)]
pub enum Diction {
    /// For those who write tables and scripts.
    Table,
    People,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Wording {
    table: Box<str>,
    people: Box<str>,
}

impl Wording {
    pub fn by(write: impl Fn(Diction) -> String) -> Self {
        Self { table: write(Diction::Table).into(), people: write(Diction::People).into() }
    }

    pub fn said(&self, diction: Diction) -> &str {
        match diction {
            Diction::Table => &self.table,
            Diction::People => &self.people,
        }
    }

    /// As a part of a longer sentence.
    pub fn within(&self, write: impl Fn(&str) -> String) -> Self {
        Self::by(|diction| write(self.said(diction)))
    }
}

impl<T: AsRef<str>> From<T> for Wording {
    fn from(text: T) -> Self {
        Self::by(|_| text.as_ref().to_owned())
    }
}
