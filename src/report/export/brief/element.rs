//! The parts of a document, whatever it is written as.

use crate::report::chart::{Chart, Drawing};
use crate::report::export::CHART_WIDTH;
use crate::report::format::{and, left_to_right};
use crate::report::panels::Panel;
use crate::report::table::{Rank, Table};

/// A wider table is printed in several parts.
const MOST_COLUMNS: usize = 7;

#[derive(Clone, Copy, PartialEq)]
pub enum Prose {
    Title,
    Chapter,
    Heading,
    Plain,
    /// Small print, which stays with what follows it.
    Caption,
    Caveat,
}

pub enum Element {
    Text(Prose, String),
    List(Vec<String>),
    Link {
        words: &'static str,
        address: String,
    },
    Table(PrintedTable),
    /// With what it shows in words, and its greatest height in millimetres.
    Picture {
        drawing: Drawing,
        description: String,
        tallest: f64,
    },
    NewPage,
}

/// Its first row is its headings, and its first column its labels.
pub struct PrintedTable {
    pub rows: Vec<(Rank, Vec<String>)>,
    pub is_numeric: Vec<bool>,
}

impl PrintedTable {
    /// Each column's share of the width, which grows with its text.
    pub fn widths(&self) -> Vec<f64> {
        let need = |column: usize| {
            let longest =
                self.rows[1..].iter().map(|(_, cells)| cells[column].chars().count()).max().unwrap_or(0);
            (longest.clamp(12, 90) as f64).powf(0.7)
        };
        let needs: Vec<_> = (0..self.is_numeric.len()).map(need).collect();
        needs.iter().map(|need| need / needs.iter().sum::<f64>()).collect()
    }
}

impl Prose {
    pub fn says(self, words: impl ToString) -> Element {
        Element::Text(self, words.to_string())
    }
}

/// Text that stays text in HTML and in XML, which has no place for control characters.
pub fn escape(text: &str) -> String {
    let text = left_to_right(text)
        .replace(|letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'), " ");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

pub fn table(table: &Table) -> Vec<Element> {
    aligned_table(table, &table.numeric_columns())
}

pub fn aligned_table(table: &Table, is_numeric: &[bool]) -> Vec<Element> {
    let part = |columns: &[usize]| {
        let row = |rank, label: &str, text: &dyn Fn(usize) -> String| {
            (rank, [label.to_owned()].into_iter().chain(columns.iter().map(|own| text(*own))).collect())
        };
        let lines = table.lines.iter().map(|line| {
            row(line.rank, &line.label, &|column| {
                line.cells.get(column).map(|cell| cell.text()).unwrap_or_default()
            })
        });
        Element::Table(PrintedTable {
            rows: [row(Rank::Total, &table.header[0], &|column| table.header[column + 1].clone())]
                .into_iter()
                .chain(lines)
                .collect(),
            is_numeric: [false].into_iter().chain(columns.iter().map(|own| is_numeric[*own])).collect(),
        })
    };
    Vec::from_iter(0..is_numeric.len()).chunks(MOST_COLUMNS).map(part).collect()
}

pub fn heading(panel: &Panel) -> Vec<Element> {
    vec![Prose::Heading.says(&panel.title), Prose::Caption.says(&panel.subtitle)]
}

pub fn picture(title: &str, chart: &Chart, tallest: f64) -> Element {
    let shows = match chart {
        Chart::Bars(bars) => {
            let bars: Vec<_> = bars.bars.iter().map(|bar| format!("{}: {}", bar.label, bar.text)).collect();
            format!("A bar chart. {}.", bars.join("; "))
        }
        Chart::Plot(plot) => {
            let names: Vec<_> =
                plot.series.iter().map(|curve| curve.name.clone()).filter(|name| !name.is_empty()).collect();
            format!(
                "A chart of {}, along “{}”. The appendix has its table.",
                if names.is_empty() { "one series".to_owned() } else { and(&names) },
                plot.x_title
            )
        }
        Chart::States => {
            "A diagram. People without disease can have a first event, live on with disease, and die."
                .to_owned()
        }
    };
    Element::Picture {
        drawing: chart.layout(CHART_WIDTH, None),
        description: format!("{title}. {shows}"),
        tallest,
    }
}

/// A panel's heading and its chart.
pub fn charted(panel: &Panel) -> Vec<Element> {
    const PAGE: f64 = 200.0;
    heading(panel)
        .into_iter()
        .chain(panel.chart.iter().map(|chart| picture(&panel.title, chart, PAGE)))
        .collect()
}
