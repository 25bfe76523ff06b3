//! The second stage: cells to tables, each with its headings, its rows of data and its context.

use std::ops::Range;

use super::context::{self, Fact};
use super::heading::{self, Heading};
use super::roles::Role;
use crate::import::grid::{Grid, RawCell, Stored};
use crate::import::lexicon;
use crate::import::number::is_number;
use crate::import::words::Words;

const MOST_REMARKS: usize = 400;
const MOST_FRAMES: usize = 200;

/// Rows under one set of headings. Stacked blocks that repeat the headings are one frame.
pub struct Frame<'a> {
    pub grid: &'a Grid,
    pub headings: Vec<Heading>,
    /// Each row of data, and which block it is in.
    pub rows: Vec<(usize, usize)>,
    /// What holds for each block.
    pub blocks: Vec<Vec<Fact>>,
    /// The text above, between and below the rows.
    pub remarks: Vec<String>,
}

/// A cell that a publisher left without its number.
pub fn is_withheld(text: &str) -> bool {
    let words = Words::of(text);
    words.is(lexicon::WITHHELD_MARKS) || words.has(lexicon::WITHHELD) || text.starts_with(['<', '≤'])
}

/// A number without the flag or footnote mark after it, as in `80 p` or `80*`.
pub fn unflagged(cell: RawCell) -> RawCell {
    let bare = match cell.text.rsplit_once([' ', '[']) {
        Some((number, flags))
            if flags.len() <= 4 && flags.chars().all(|flag| "bcdefnprsuzE]".contains(flag)) =>
        {
            number.trim_end()
        }
        _ => cell.text.trim_end_matches(['*', '†', '‡']),
    };
    RawCell { text: if bare.is_empty() { cell.text } else { bare }, ..cell }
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

pub fn frames(grid: &Grid) -> Vec<Frame<'_>> {
    let mut frames: Vec<Frame> = Vec::new();
    let (mut next, mut from) = (heading::find(grid, 0), 0);
    let mut facts = overlaid(Vec::new(), std::slice::from_ref(&grid.sheet));
    facts.retain(|fact| fact.role != Role::Unit);
    while let Some(headings) = next.take().filter(|_| frames.len() < MOST_FRAMES) {
        let mut frame = Frame {
            grid,
            headings: heading::read(grid, &headings),
            rows: Vec::new(),
            blocks: Vec::new(),
            remarks: Vec::new(),
        };
        let titles = (from..headings.start).map(|row| line(grid, row)).collect();
        (from, next) = frame.take_rows(&headings, titles, facts);
        facts = frame.blocks.last().cloned().unwrap_or_default();
        frames.extend(Some(frame).filter(|frame| !frame.rows.is_empty()));
    }
    frames
}

impl Frame<'_> {
    /// Takes the rows up to any other headings, and returns where those, and the titles above them, are.
    fn take_rows(
        &mut self,
        headings: &Range<usize>,
        mut pending: Vec<String>,
        mut facts: Vec<Fact>,
    ) -> (usize, Option<Range<usize>>) {
        let grid = self.grid;
        let (mut after_data, mut row) = (headings.end, headings.end);
        while row < grid.len() && grid.cell(row, 0).text != "---" {
            let follows_gap = row > after_data || grid.line(row) > grid.line(row - 1) + 1;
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
            if is_data(grid, row) && !(self.headings.len() > 2 && follows_gap && self.is_setting(row)) {
                if !pending.is_empty() || self.blocks.is_empty() {
                    facts = overlaid(facts, &pending);
                    self.blocks.push(facts.clone());
                    self.remarks
                        .extend(pending.drain(..).take(MOST_REMARKS.saturating_sub(self.remarks.len())));
                }
                self.rows.push((row, self.blocks.len() - 1));
                after_data = row + 1;
            } else if pending.len() < MOST_REMARKS {
                pending.push(line(grid, row));
            }
            row += 1;
        }
        let footer: Vec<_> = (after_data..grid.len()).take(MOST_REMARKS).map(|row| line(grid, row)).collect();
        let said_below = context::of_footer(&footer);
        self.blocks.iter_mut().for_each(|facts| facts.extend(said_below.iter().cloned()));
        self.remarks.extend(footer);
        (grid.len(), None)
    }

    fn is_setting(&self, row: usize) -> bool {
        self.grid.width(row) == 2 && context::setting(&line(self.grid, row)).is_some()
    }

    pub fn cell(&self, position: usize, column: usize) -> RawCell<'_> {
        self.grid.cell(self.rows[position].0, column)
    }

    /// What the context of a row says in place of a column.
    pub fn fact(&self, position: usize, role: &Role) -> &str {
        self.blocks[self.rows[position].1]
            .iter()
            .find(|fact| fact.role == *role)
            .map_or("", |fact| &fact.value)
    }

    pub fn line(&self, position: usize) -> u32 {
        self.grid.line(self.rows[position].0)
    }
}
