//! Horizontal bars: rankings, waterfalls and tornadoes.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, Notation};
use super::drawing::{Anchor, Drawing, Spot, Swatch, Tone};
use super::text::{self, LINE_HEIGHT, SIZE};
use crate::report::greatest_first;
use crate::study::Estimate;
use crate::uncertainty::Interval;

/// Below this width, labels go above their bars.
const NARROW: f64 = 620.0;
const MOST_BARS: usize = 60;
const THICKNESS: f64 = 16.0;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bar {
    pub label: String,
    /// Each runs from one value to another.
    pub segments: Vec<(f64, f64, Tone)>,
    pub interval: Option<Interval>,
    /// A value to compare the bar with.
    pub marker: Option<f64>,
    /// The value in words.
    pub text: String,
    pub figure: Option<usize>,
    /// The figures of its segments and of its marker, where it has several.
    pub parts: Vec<usize>,
}

impl Bar {
    pub fn of(label: impl ToString, estimate: Estimate, tone: Tone) -> Self {
        Self {
            label: label.to_string(),
            segments: vec![(0.0, estimate.value, tone)],
            interval: estimate.range(),
            marker: None,
            text: estimate.text(),
            figure: Some(estimate.index),
            parts: Vec::new(),
        }
    }

    /// Where its last segment ends.
    pub fn end(&self) -> f64 {
        self.segments.last().map_or(0.0, |segment| segment.1)
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        let spans = self.segments.iter().map(|&(from, to, _)| (from, to)).chain(self.interval);
        spans.flat_map(<[f64; 2]>::from).chain(self.marker)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Bars {
    pub bars: Vec<Bar>,
    pub legend: Vec<(Swatch, String)>,
    /// The value that the bars are read against.
    pub origin: f64,
    pub is_percent: bool,
    /// How many short bars were left out.
    pub omitted: usize,
}

/// Where a bar's parts go, down the page.
struct Lane {
    lines: Vec<String>,
    top: f64,
    middle: f64,
    bottom: f64,
}

impl Bars {
    pub fn new(bars: Vec<Bar>, legend: &[(Swatch, &str)]) -> Self {
        let is_used = |swatch: Swatch| match swatch {
            Swatch::Diamond(_) => bars.iter().any(|bar| bar.marker.is_some()),
            _ => bars
                .iter()
                .flat_map(|bar| &bar.segments)
                .any(|&(from, to, tone)| tone == swatch.tone() && from != to),
        };
        let legend = legend
            .iter()
            .filter(|(swatch, _)| is_used(*swatch))
            .map(|&(swatch, label)| (swatch, label.to_owned()))
            .collect();
        Self { bars, legend, ..Self::default() }.at_most(MOST_BARS)
    }

    /// For gains, so that whatever runs backwards has the colour of harm, under this name.
    pub fn of_gains(mut bars: Vec<Bar>, legend: &[(Swatch, &str)], harm: &str) -> Self {
        let is_harm = |(from, to, tone): &&mut (f64, f64, Tone)| {
            to < from && !matches!(tone, Tone::Neutral | Tone::Muted)
        };
        let single = bars.iter_mut().filter(|bar| bar.segments.len() == 1);
        single.flat_map(|bar| &mut bar.segments).filter(is_harm).for_each(|segment| segment.2 = Tone::Red);
        Self::new(bars, &[legend, &[(Swatch::Square(Tone::Red), harm)]].concat())
    }

    /// Keeps the longest bars, in their order.
    pub fn at_most(mut self, most: usize) -> Self {
        let mut lengths: Vec<_> = self.bars.iter().map(|bar| bar.end().abs()).collect();
        if lengths.len() > most {
            greatest_first(&mut lengths, |length| *length);
            self.bars.retain(|bar| bar.end().abs() >= lengths[most - 1]);
            self.bars.truncate(most);
            self.omitted += lengths.len() - self.bars.len();
        }
        self
    }

    pub(super) fn draw(&self, drawing: &mut Drawing) {
        drawing.legend(&self.legend);
        let (left, right) = (drawing.left, drawing.right);
        let widest = |text: fn(&Bar) -> &str| {
            self.bars.iter().map(|bar| text::width(text(bar), SIZE)).fold(0.0, f64::max)
        };
        let is_narrow = right - left < NARROW || widest(|bar| &bar.text) > 0.42 * (right - left);
        let (labels, texts) = (widest(|bar| &bar.label).min(0.34 * (right - left)), widest(|bar| &bar.text));
        let notation = if self.is_percent { Notation::Percent } else { Notation::Number };
        let mut axis = Axis::over(self.bars.iter().flat_map(Bar::values).chain([self.origin]), notation);
        axis.pixels = if is_narrow {
            [left + axis.overhang(), right - axis.overhang()]
        } else {
            [left + (labels + 14.0).max(axis.overhang()), right - (texts + 14.0).max(axis.overhang())]
        };

        let top = drawing.height;
        let mut lane = |bar: &Bar| {
            let top = drawing.height;
            let lines = if is_narrow {
                let whole = format!("{}: {}", bar.label, bar.text);
                let parts = if text::width(&whole, SIZE) <= right - left {
                    vec![&whole]
                } else {
                    vec![&bar.label, &bar.text]
                };
                parts.into_iter().flat_map(|part| text::wrap(part, SIZE, right - left, 3)).collect()
            } else {
                text::wrap(&bar.label, SIZE, labels, 3)
            };
            drawing.height +=
                lines.len().max(1) as f64 * LINE_HEIGHT + if is_narrow { THICKNESS + 12.0 } else { 12.0 };
            let middle =
                if is_narrow { drawing.height - 9.0 - THICKNESS / 2.0 } else { (top + drawing.height) / 2.0 };
            Lane { lines, top, middle, bottom: drawing.height }
        };
        let lanes: Vec<_> = self.bars.iter().map(&mut lane).collect();
        let bottom = drawing.height;
        // Rules stop short of labels that run across the chart.
        let spans: Vec<_> = if is_narrow {
            lanes.iter().map(|lane| [lane.middle - 10.0, lane.middle + 11.0]).collect()
        } else {
            vec![[top, bottom]]
        };
        let rule = |drawing: &mut Drawing, value: f64, tone| {
            spans.iter().for_each(|span| drawing.line(span.map(|y| (axis.at(value), y)), tone, 1));
        };
        for (value, label) in axis.horizontal_ticks() {
            rule(drawing, value, Tone::Rule);
            drawing.text((axis.at(value), bottom + 11.0), &label, Anchor::Centre, Tone::Muted);
        }
        for (bar, lane) in self.bars.iter().zip(&lanes) {
            if is_narrow {
                let y = lane.top + lane.lines.len() as f64 * LINE_HEIGHT / 2.0;
                drawing.paragraph((left, y), &lane.lines, Anchor::Left, Tone::Ink);
            } else {
                drawing.paragraph((left + labels, lane.middle), &lane.lines, Anchor::Right, Tone::Ink);
                drawing.paragraph(
                    (right, lane.middle),
                    &text::wrap(&bar.text, SIZE, texts, 1),
                    Anchor::Right,
                    Tone::Ink,
                );
            }
            draw_bar(drawing, bar, &axis, lane.middle);
            let corners = [(left, lane.top), (right, lane.bottom)];
            drawing.spots.push(Spot {
                corners,
                text: format!("{}: {}", bar.label, bar.text),
                figure: bar.figure,
            });
        }
        rule(drawing, self.origin, Tone::Muted);
        drawing.height += 20.0;
        if self.omitted > 0 {
            drawing.remark(&format!("The table has {} more.", self.omitted));
        }
    }
}

fn draw_bar(drawing: &mut Drawing, bar: &Bar, axis: &Axis, y: f64) {
    for &(from, to, tone) in bar.segments.iter().filter(|(from, to, _)| from != to && !(to - from).is_nan()) {
        let (start, end) = (axis.at(from.min(to)), axis.at(from.max(to)));
        drawing.rectangle(
            [(start, y - THICKNESS / 2.0), (end.max(start + 1.0), y + THICKNESS / 2.0)],
            tone,
            1.0,
        );
    }
    if let Some((low, high)) = bar.interval {
        let [low, high] = [low, high].map(|value| axis.at(value));
        drawing.line(
            [(low, y - 4.0), (low, y + 4.0), (low, y), (high, y), (high, y - 4.0), (high, y + 4.0)],
            Tone::Ink,
            1,
        );
    }
    if let Some(marker) = bar.marker {
        drawing.symbol((axis.at(marker), y), Swatch::Diamond(Tone::Paper), 8.0);
        drawing.symbol((axis.at(marker), y), Swatch::Diamond(Tone::Ink), 6.0);
    }
}
