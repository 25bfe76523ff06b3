//! Refusals that say where, what and how to mend it.

use std::fmt;

use serde::{Deserialize, Serialize};

/// The most problems printed for one refusal; a wrong file can have one on every line.
const MOST_PRINTED: usize = 500;

/// One reason why input was refused.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Problem {
    file: String,
    line: Option<u32>,
    cause: String,
    remedy: String,
}

impl Problem {
    pub(crate) fn new(cause: impl Into<String>, remedy: impl Into<String>) -> Self {
        Self { file: String::new(), line: None, cause: cause.into(), remedy: remedy.into() }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        Self { file: file.to_owned(), ..self }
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
        write!(f, "{}. {}", self.cause, self.remedy)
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

    /// For text that was typed into a form, where a file and a line would mean nothing.
    pub(crate) fn without_places(self) -> Self {
        Self(self.0.into_iter().map(|problem| problem.at("", 0)).collect())
    }

    pub(crate) fn sorted(mut self) -> Self {
        self.0.sort();
        self.0.dedup();
        self
    }

    /// One sentence for each problem, cut short where there are very many.
    pub(crate) fn messages(&self) -> Vec<String> {
        let mut messages: Vec<_> = self.iter().take(MOST_PRINTED).map(Problem::to_string).collect();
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
        f.write_str(&self.messages().join("\n"))
    }
}

impl std::error::Error for Problems {}

/// A remedy for an unknown name: the nearest known one, else the choices.
pub(crate) fn suggest<S: AsRef<str>>(unknown: &str, known: impl IntoIterator<Item = S>) -> String {
    let known: Vec<String> = known.into_iter().map(|name| name.as_ref().to_owned()).collect();
    match nearest(unknown, &known) {
        Some(name) => format!("Did you mean {name}?"),
        None if known.is_empty() => "This model has none.".to_owned(),
        None => format!("Choose from {}.", list(&known)),
    }
}

/// The known name that `unknown` is most likely a slip for.
pub(crate) fn nearest<'a>(unknown: &str, known: &'a [String]) -> Option<&'a str> {
    let unknown: String = unknown.to_lowercase().chars().take(80).collect();
    let likeness = |name: &String| {
        let name = name.to_lowercase();
        let contained =
            unknown.len() > 2 && name.len() > 2 && (name.contains(&unknown) || unknown.contains(&name));
        strsim::normalized_damerau_levenshtein(&unknown, &name).max(if contained { 0.6 } else { 0.0 })
    };
    let scored = known.iter().rev().map(|name| (likeness(name), name.as_str()));
    scored.filter(|(score, _)| *score >= 0.5).max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, name)| name)
}

/// Names joined by commas, cut short after a dozen.
pub(crate) fn list<S: ToString>(names: impl IntoIterator<Item = S>) -> String {
    let mut names = names.into_iter();
    let shown: Vec<_> = names.by_ref().take(12).map(|name| name.to_string()).collect();
    match names.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}
