//! The second stage: cells to tables, each with its headings, its rows of data and its context.

use std::ops::Range;

use super::context::{self, Fact};
use super::heading::{self, Heading};
use super::marks::{is_withheld, unflagged};
use super::roles::Role;
use crate::import::grid::{Grid, RawCell, Stored};
use crate::import::number::is_number;
use crate::import::words::Words;

const MOST_REMARKS: usize = 400;
const MOST_FRAMES: usize = 200;
const SAMPLE_ROWS: usize = 300;
const MOST_WORDS_IN_A_TITLE: usize = 10;

/// Rows under one set of headings. Stacked blocks that repeat the headings are one frame.
pub struct Frame<'a> {
    pub grid: &'a Grid,
    /// Where the headings are in the grid, and how many of its columns they span.
    pub heading_rows: Range<usize>,
    pub width: usize,
    pub headings: Vec<Heading>,
    /// For each heading.
    pub feeds: Vec<Feed>,
    pub rows: Vec<Record>,
    pub blocks: Vec<Stretch>,
    /// The lines above the headings, with commas between their cells.
    pub titles: Vec<String>,
    /// The text above, between and below the rows.
    pub remarks: Vec<String>,
}

/// A row of data. Where groups of columns repeat across a table, each of its rows gives one for each group.
#[derive(Clone, Copy)]
pub struct Record {
    pub row: usize,
    pub block: usize,
    pub group: usize,
}

/// What holds for a block of rows.
#[derive(Clone, Default)]
pub struct Stretch {
    pub facts: Vec<Fact>,
    /// The last title above it that gave no year or sex. It may name a place or a cause.
    pub title: String,
}

/// Where a column's cells come from.
pub enum Feed {
    Column(usize),
    /// These two have an entry for each group.
    Columns(Vec<Option<usize>>),
    Labels(Vec<String>),
    Title,
}

fn is_data(grid: &Grid, row: usize) -> bool {
    let first = grid.cell(row, 0).text;
    let is_figure = |column| {
        let cell = grid.cell(row, column);
        !cell.text.is_empty()
            && (is_number(unflagged(cell)) || cell.stored == Stored::Uncalculated || is_withheld(cell.text))
    };
    let is_keyed = || grid.filled(row).nth(2).is_some() && grid.filled(row).all(|text| text.len() < 60);
    grid.filled(row).nth(1).is_some()
        && !first.starts_with('#')
        && !first.ends_with(':')
        && ((1..grid.width(row)).rev().any(is_figure) || is_keyed())
}

fn line(grid: &Grid, row: usize) -> String {
    let is_pair = grid.width(row) == 2 && grid.filled(row).count() == 2 && !is_number(grid.cell(row, 0));
    grid.filled(row).collect::<Vec<_>>().join(if is_pair { ": " } else { " " })
}

/// Later facts replace earlier ones of their kind. Of several titles, the first that names a quantity stands.
fn overlaid(mut facts: Vec<Fact>, lines: &[String]) -> Vec<Fact> {
    let mut new: Vec<Fact> = lines.iter().filter_map(|line| context::setting(line)).collect();
    for fact in lines.iter().flat_map(|line| context::of_title(line)) {
        if new.iter().all(|earlier| earlier.role != fact.role) {
            new.push(fact);
        }
    }
    facts.retain(|fact| new.iter().all(|other| other.role != fact.role));
    // Of two settings of a kind, such as a region and a country, the later is the narrower.
    facts.extend(new.into_iter().rev());
    facts
}

/// A grid's tables, the first of which has its headings in some rows.
pub fn frames(grid: &Grid, first: Option<Range<usize>>) -> Vec<Frame<'_>> {
    let mut frames: Vec<Frame> = Vec::new();
    let (mut next, mut from) = (first, 0);
    let mut facts = overlaid(Vec::new(), std::slice::from_ref(&grid.sheet));
    facts.retain(|fact| fact.role != Role::Unit);
    while let Some(heading_rows) = next.take().filter(|_| frames.len() < MOST_FRAMES) {
        let (headings, titles) = (heading::read(grid, &heading_rows), from..heading_rows.start);
        let mut frame = Frame {
            grid,
            heading_rows,
            width: headings.len(),
            feeds: (0..headings.len()).map(Feed::Column).collect(),
            headings,
            rows: Vec::new(),
            blocks: Vec::new(),
            titles: titles.clone().map(|row| grid.filled(row).collect::<Vec<_>>().join(", ")).collect(),
            remarks: Vec::new(),
        };
        (from, next) = frame.take_rows(titles.map(|row| line(grid, row)).collect(), facts);
        facts = frame.blocks.last().map(|block| block.facts.clone()).unwrap_or_default();
        frames.extend(Some(frame).filter(|frame| !frame.rows.is_empty()));
    }
    frames
}

impl Frame<'_> {
    /// Takes the rows up to any other headings, and returns where those, and the titles above them, are.
    fn take_rows(&mut self, mut pending: Vec<String>, mut facts: Vec<Fact>) -> (usize, Option<Range<usize>>) {
        let (grid, headings) = (self.grid, self.heading_rows.clone());
        let (mut after_data, mut row) = (headings.end, headings.end);
        while row < grid.len() && grid.cell(row, 0).text != "---" {
            let follows_gap = row > after_data || grid.line(row) > grid.line(row.saturating_sub(1)) + 1;
            let is_repeat = headings.clone().any(|heading| grid.texts(row).eq(grid.texts(heading)));
            if is_repeat
                || (follows_gap
                    && !self.rows.is_empty()
                    && !heading::is_setting(grid, row)
                    && heading::score(grid, row) >= 2)
            {
                let other = heading::around(grid, row, after_data);
                if heading::read(grid, &other) != self.headings
                    && (other.end..grid.len()).take(3).any(|row| is_data(grid, row))
                {
                    return (after_data, Some(other));
                }
                row = other.end;
                continue;
            }
            if is_data(grid, row) && !((follows_gap || !pending.is_empty()) && self.is_setting(row)) {
                if !pending.is_empty() || self.blocks.is_empty() {
                    facts = self.start_block(facts, &pending);
                    self.remarks
                        .extend(pending.drain(..).take(MOST_REMARKS.saturating_sub(self.remarks.len())));
                }
                self.rows.push(Record { row, block: self.blocks.len() - 1, group: 0 });
                after_data = row + 1;
            } else if pending.len() < MOST_REMARKS {
                pending.push(line(grid, row));
            }
            row += 1;
        }
        let footer: Vec<_> = (after_data..grid.len()).take(MOST_REMARKS).map(|row| line(grid, row)).collect();
        let said_below = context::of_footer(&footer);
        self.blocks.iter_mut().for_each(|block| block.facts.extend(said_below.iter().cloned()));
        self.remarks.extend(footer);
        (grid.len(), None)
    }

    fn start_block(&mut self, mut facts: Vec<Fact>, lines: &[String]) -> Vec<Fact> {
        let has_sex = facts.iter().any(|fact| fact.role == Role::Sex);
        if has_sex && !self.blocks.is_empty() && lines.iter().any(|line| context::ends_one_sex(line)) {
            facts.retain(|fact| fact.role != Role::Sex);
            facts.push(context::both_sexes());
        }
        let facts = overlaid(facts, lines);
        let is_title = |line: &&String| {
            let says_only_what = context::of_title(line).iter().all(|fact| fact.role == Role::Measure);
            says_only_what && !line.contains(':') && Words::of(line).iter().count() <= MOST_WORDS_IN_A_TITLE
        };
        let title = lines.iter().rfind(is_title).or(self.blocks.last().map(|block| &block.title));
        self.blocks.push(Stretch { facts: facts.clone(), title: title.cloned().unwrap_or_default() });
        facts
    }

    fn is_setting(&self, row: usize) -> bool {
        self.grid.width(row) == 2 && context::setting(&line(self.grid, row)).is_some()
    }

    pub fn cell(&self, position: usize, column: usize) -> RawCell<'_> {
        let Record { row, block, group } = self.rows[position];
        let text = |text| RawCell { text, stored: Stored::Text };
        match &self.feeds[column] {
            Feed::Column(column) => self.grid.cell(row, *column),
            Feed::Columns(columns) => {
                columns[group].map(|column| self.grid.cell(row, column)).unwrap_or_default()
            }
            Feed::Labels(labels) => text(&labels[group]),
            Feed::Title => text(&self.blocks[block].title),
        }
    }

    /// Some of a column's filled cells, from all its length.
    pub fn sample(&self, column: usize) -> Vec<RawCell<'_>> {
        let positions = (0..self.rows.len()).step_by((self.rows.len() / SAMPLE_ROWS) | 1);
        positions.map(|position| self.cell(position, column)).filter(|cell| !cell.text.is_empty()).collect()
    }

    /// What the context of a row says in place of a column.
    pub fn fact(&self, position: usize, role: &Role) -> &str {
        let facts = &self.blocks[self.rows[position].block].facts;
        facts.iter().find(|fact| fact.role == *role).map_or("", |fact| &fact.value)
    }

    pub fn has_fact(&self, role: &Role) -> bool {
        self.blocks.iter().flat_map(|block| &block.facts).any(|fact| fact.role == *role)
    }

    pub fn line(&self, position: usize) -> u32 {
        self.grid.line(self.rows[position].row)
    }
}
