//! The questions that a runner takes, and its replies.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::block::Block;
use super::edit::{Edit, ReadTable};
use super::query::Query;
use super::sealed::Sealed;
use super::view::View;
use crate::import::download::Import;
use crate::params::Field;
use crate::problem::{Notes, Problems};
use crate::report::table::Table;
use crate::study::{Analysis, Focus};
use crate::uncertainty::Interval;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum Question {
    /// Makes any edits, and shows the outcome.
    Show(Box<Query>, Vec<Edit>),
    /// Checks the scenario, and computes its figures at the best estimates.
    Estimate(Focus),
    Draws(Focus, Range<usize>),
    /// Of the scenario and those beside it.
    ComparedDraws(Focus, Range<usize>),
    Extremes(Focus),
    /// The result table.
    Records(Focus),
    /// These two name a figure by its position.
    Working(Focus, usize),
    Sensitivity(Focus, usize),
    /// The finding and its main points, as lines of text.
    Finding(Focus),
    /// The result table in people's words.
    Readable(Focus),
    /// The draws of the main figures, as CSV.
    DrawsTable(Focus),
    /// Ranks what a projection of the user's own borrows.
    Borrowed,
    /// Tries the decision under other assumptions.
    Assumptions(Focus),
    Calibration,
    /// The runs whose results a brief holds, with some analysis in view.
    Chapters(Analysis),
    /// Says what each of some stored scenario files is.
    Describe(Vec<String>),
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Screen(Box<Screen>),
    Estimate(Run, Notes),
    Runs(Vec<Run>),
    /// Each draw's figures in turn.
    Draws(Vec<f64>),
    Extremes(Vec<Option<Interval>>),
    Records {
        header: Vec<String>,
        rows: Vec<Vec<Field>>,
    },
    Blocks(Vec<Block>),
    Table(Table),
    Text(String),
    /// `None` for a file that holds no work.
    Descriptions(Vec<Option<String>>),
    Tables(Vec<ReadTable>),
    Import(Sealed<Import>),
    File {
        name: String,
        bytes: Vec<u8>,
    },
}

/// What a front needs to know to ask for draws and gather them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// The same for as long as the draws would be.
    pub key: u64,
    pub focus: Focus,
    pub figures: usize,
    /// The figures whose every draw is wanted.
    pub kept: Vec<(usize, usize)>,
    pub parts: usize,
    /// The most workers that memory allows.
    pub most_workers: usize,
    pub is_extremes: bool,
    pub is_comparison: bool,
}

impl Run {
    pub fn question(&self, draws: Range<usize>) -> Question {
        if self.is_comparison {
            Question::ComparedDraws(self.focus, draws)
        } else {
            Question::Draws(self.focus, draws)
        }
    }
}

/// Everything that the page shows of a scenario.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Screen {
    pub file: Arc<str>,
    /// Of the file, within one build. It is made here, so that the page never hashes a large scenario.
    pub fingerprint: u64,
    /// `None` where it is too large for one.
    pub link: Option<String>,
    /// The same for the same work in any view, and `None` for a preset as it comes.
    pub work: Option<u64>,
    pub query: Query,
    pub view: View,
    pub focus: Focus,
    pub run: Option<Run>,
    pub population: Vec<Block>,
    pub settings: Vec<Block>,
    pub exports: Vec<Block>,
    pub body: Vec<Block>,
    /// Whether the edits put another scenario in place of the one in hand.
    pub is_opened: bool,
    pub notice: Option<Notice>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Notice {
    pub is_error: bool,
    pub title: String,
    pub lines: Vec<String>,
}

impl Notice {
    pub fn of(title: impl Into<String>, lines: Vec<String>) -> Self {
        Self { is_error: false, title: title.into(), lines }
    }

    pub fn refusal(title: &str, problems: &Problems) -> Self {
        Self { is_error: true, ..Self::of(title, problems.messages()) }
    }
}
