//! Notes on input that was accepted.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Diction, Wording};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum NoteKind {
    /// Says what was done or inferred.
    Remark,
    /// The result may mislead.
    Warning,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Note {
    pub kind: NoteKind,
    text: Wording,
}

impl Note {
    pub fn is_warning(&self) -> bool {
        self.kind == NoteKind::Warning
    }

    pub fn in_words(&self) -> &str {
        self.text.said(Diction::People)
    }

    /// As a line of its own, which says if it is a warning.
    pub fn line(&self, diction: Diction) -> String {
        format!("{}{}", if self.is_warning() { "Warning: " } else { "" }, self.text.said(diction))
    }
}

impl fmt::Display for Note {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.line(Diction::Table))
    }
}

/// Notes in the order in which they were made, each of them once.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notes(Vec<Note>);

impl Notes {
    pub fn remark(&mut self, text: impl Into<Wording>) {
        self.add(Note { kind: NoteKind::Remark, text: text.into() });
    }

    pub fn warn(&mut self, text: impl Into<Wording>) {
        self.add(Note { kind: NoteKind::Warning, text: text.into() });
    }

    pub fn append(&mut self, other: Self) {
        other.0.into_iter().for_each(|note| self.add(note));
    }

    pub fn messages(&self) -> Vec<String> {
        self.iter().map(Note::to_string).collect()
    }

    fn add(&mut self, note: Note) {
        if !self.0.contains(&note) {
            self.0.push(note);
        }
    }
}

impl std::ops::Deref for Notes {
    type Target = [Note];

    fn deref(&self) -> &[Note] {
        &self.0
    }
}
