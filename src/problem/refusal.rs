//! Refusals that say where, what and how to mend it.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Diction, Wording};

/// The most problems printed for one refusal; a wrong file can have one on every line.
const MOST_PRINTED: usize = 500;

/// What sort of refusal it is, for a front that can offer the remedy.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum ProblemKind {
    /// The input is wrong, and only its author can mend it.
    #[default]
    Invalid,
    /// The model cannot answer this question until it has more data.
    Incomplete,
    /// A number such as 1,234, which a choice of decimal mark would settle.
    AmbiguousNumber,
    /// A file that may be a statistical office's download.
    NotAParameterTable,
    /// A file of another kind, such as a PDF.
    NoTable,
    /// Downloads that hold several places.
    PlaceNeeded,
    TooLarge,
    /// By the user.
    Stopped,
    /// A bundled file, named here, that the page has yet to fetch.
    NotLoaded(String),
}

/// One reason why input was refused.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Problem {
    file: String,
    line: Option<u32>,
    cause: Wording,
    remedy: Box<str>,
    #[serde(default)]
    kind: ProblemKind,
    /// The remedy as the command line takes it. The page has a control in its place.
    #[serde(default)]
    flag: Box<str>,
}

impl Problem {
    pub(crate) fn new(cause: impl Into<Wording>, remedy: impl Into<String>) -> Self {
        Self {
            file: String::new(),
            line: None,
            cause: cause.into(),
            remedy: remedy.into().into(),
            kind: ProblemKind::Invalid,
            flag: Box::default(),
        }
    }

    pub(crate) fn with_flag(self, flag: impl Into<String>) -> Self {
        Self { flag: flag.into().into(), ..self }
    }

    pub(crate) fn of_kind(self, kind: ProblemKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
    }

    pub(crate) fn is(&self, kind: &ProblemKind) -> bool {
        self.kind == *kind
    }

    pub(crate) fn has_line(&self) -> bool {
        self.line.is_some()
    }

    /// Line 0 stands for a row that was typed on the page and has no line.
    pub(crate) fn at(self, file: &str, line: u32) -> Self {
        Self { line: (line > 0).then_some(line), ..self.in_file(file) }
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{} line {line}: ", self.file)?,
            None if self.file.is_empty() => {}
            None => write!(f, "{}: ", self.file)?,
        }
        // The alternate form is the page's.
        let diction = if f.alternate() { Diction::People } else { Diction::Table };
        write!(f, "{}. {}", self.cause.said(diction), self.remedy)?;
        if self.flag.is_empty() || f.alternate() { Ok(()) } else { write!(f, " Add: {}", self.flag) }
    }
}

/// Everything that is wrong with some input, so that it can be mended in one go.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Problems(Vec<Problem>);

impl Problems {
    /// Each problem, by file and line.
    pub fn iter(&self) -> impl Iterator<Item = &Problem> {
        self.0.iter()
    }

    pub(crate) fn push(&mut self, problem: Problem) {
        self.0.push(problem);
    }

    pub(crate) fn append(&mut self, other: impl Into<Self>) {
        self.0.extend(other.into().0);
    }

    pub(crate) fn has(&self, kind: &ProblemKind) -> bool {
        self.iter().any(|problem| problem.is(kind))
    }

    /// A bundled file that must be fetched before the question can be answered.
    pub(crate) fn unloaded(&self) -> Option<&str> {
        self.iter().find_map(|problem| {
            if let ProblemKind::NotLoaded(name) = &problem.kind { Some(name.as_str()) } else { None }
        })
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The value if there is no problem, else the problems in reading order.
    pub(crate) fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() { Ok(value) } else { Err(self.sorted()) }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self(self.0.into_iter().map(|problem| problem.in_file(file)).collect())
    }

    pub(crate) fn sorted(mut self) -> Self {
        self.0.sort();
        self.0.dedup();
        self
    }

    /// One sentence for each problem, for the page.
    pub(crate) fn messages(&self) -> Vec<String> {
        self.sentences(|problem| format!("{problem:#}"))
    }

    /// Cut short where there are very many.
    fn sentences(&self, sentence: fn(&Problem) -> String) -> Vec<String> {
        let mut messages: Vec<_> = self.iter().take(MOST_PRINTED).map(sentence).collect();
        if self.0.len() > MOST_PRINTED {
            messages.push(format!("And {} more problems.", self.0.len() - MOST_PRINTED));
        }
        messages
    }
}

impl From<Problem> for Problems {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.sentences(Problem::to_string).join("\n"))
    }
}

impl std::error::Error for Problems {}
