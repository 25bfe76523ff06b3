//! Shapes and text at their places, in pixels from the top left.

use serde::{Deserialize, Serialize};

use super::text::{self, LINE_HEIGHT, SIZE};
use crate::report::format::left_to_right;

pub type Xy = (f64, f64);

/// The role of a colour. A [`super::Palette`] gives the colour itself.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Tone {
    Ink,
    Muted,
    Rule,
    Paper,
    Neutral,
    Blue,
    Amber,
    Plum,
    Green,
    Red,
    Sky,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Anchor {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Area {
        corners: Vec<Xy>,
        tone: Tone,
        opacity: f64,
    },
    Stroke {
        points: Vec<Xy>,
        tone: Tone,
        weight: u32,
    },
    /// Centred on its height.
    Text {
        at: Xy,
        text: String,
        anchor: Anchor,
        tone: Tone,
        size: f64,
    },
}

/// A symbol, whose shape tells series apart where colour cannot.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Swatch {
    Square(Tone),
    Diamond(Tone),
    Triangle(Tone),
    Dot(Tone),
}

impl Swatch {
    pub fn nth(index: usize) -> Self {
        let tone =
            [Tone::Green, Tone::Plum, Tone::Sky, Tone::Red, Tone::Muted, Tone::Amber, Tone::Blue][index % 7];
        [Self::Dot, Self::Square, Self::Triangle, Self::Diamond][index % 4](tone)
    }

    pub fn tone(self) -> Tone {
        let (Self::Square(tone) | Self::Diamond(tone) | Self::Triangle(tone) | Self::Dot(tone)) = self;
        tone
    }
}

/// A region that shows its values under the pointer.
#[derive(Clone, Debug, PartialEq)]
pub struct Spot {
    pub corners: [Xy; 2],
    pub text: String,
    /// The figure whose working a click opens.
    pub figure: Option<usize>,
}

pub struct Drawing {
    pub width: f64,
    /// Grows as parts are added beneath each other.
    pub height: f64,
    pub(super) left: f64,
    pub(super) right: f64,
    pub(super) marks: Vec<Mark>,
    pub(super) spots: Vec<Spot>,
}

impl Drawing {
    pub(super) fn new(width: f64, heading: Option<[&str; 2]>) -> Self {
        let margin = if heading.is_some() { 20.0 } else { 1.0 };
        let mut drawing = Self {
            width,
            height: margin,
            left: margin,
            right: width - margin,
            marks: Vec::new(),
            spots: Vec::new(),
        };
        for (paragraph, (size, tone)) in
            heading.into_iter().flatten().zip([(18.0, Tone::Ink), (SIZE, Tone::Muted)])
        {
            for text in text::wrap(paragraph, size, width - 2.0 * margin, 4) {
                let at = (margin, drawing.height + size * 0.7);
                drawing.marks.push(Mark::Text { at, text, anchor: Anchor::Left, tone, size });
                drawing.height += size * 1.4;
            }
            drawing.height += 6.0;
        }
        drawing
    }

    /// Small print under everything so far.
    pub(super) fn remark(&mut self, remark: &str) {
        self.height += 6.0;
        for line in text::wrap(remark, SIZE, self.right - self.left, 8) {
            self.text((self.left, self.height + LINE_HEIGHT / 2.0), &line, Anchor::Left, Tone::Muted);
            self.height += LINE_HEIGHT;
        }
    }

    /// Of the spots under a point, the one whose middle is nearest.
    pub fn spot_at(&self, (x, y): Xy) -> Option<&Spot> {
        let distance = |Spot { corners: [from, to], .. }: &Spot| {
            (from.0 + to.0 - 2.0 * x).hypot(from.1 + to.1 - 2.0 * y)
        };
        let under = self.spots.iter().filter(|Spot { corners: [from, to], .. }| {
            (from.0..=to.0).contains(&x) && (from.1..=to.1).contains(&y)
        });
        under.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub(super) fn text(&mut self, at: Xy, text: &str, anchor: Anchor, tone: Tone) {
        self.marks.push(Mark::Text { at, text: left_to_right(text), anchor, tone, size: SIZE });
    }

    /// Lines of text, centred together on a height.
    pub(super) fn paragraph(&mut self, (x, y): Xy, lines: &[String], anchor: Anchor, tone: Tone) {
        for (index, line) in lines.iter().enumerate() {
            self.text(
                (x, y + (index as f64 - (lines.len() - 1) as f64 / 2.0) * LINE_HEIGHT),
                line,
                anchor,
                tone,
            );
        }
    }

    pub(super) fn line(&mut self, points: impl Into<Vec<Xy>>, tone: Tone, weight: u32) {
        self.marks.push(Mark::Stroke { points: points.into(), tone, weight });
    }

    pub(super) fn area(&mut self, corners: impl Into<Vec<Xy>>, tone: Tone, opacity: f64) {
        self.marks.push(Mark::Area { corners: corners.into(), tone, opacity });
    }

    pub(super) fn rectangle(&mut self, [(left, top), (right, bottom)]: [Xy; 2], tone: Tone, opacity: f64) {
        self.area([(left, top), (right, top), (right, bottom), (left, bottom)], tone, opacity);
    }

    pub(super) fn symbol(&mut self, (x, y): Xy, swatch: Swatch, radius: f64) {
        // On the unit circle. Working them out would add sines to the first download.
        let corners: &[Xy] = match swatch {
            Swatch::Square(_) => &[(0.71, 0.71), (0.71, -0.71), (-0.71, -0.71), (-0.71, 0.71)],
            Swatch::Diamond(_) => &[(0.0, 1.0), (1.0, 0.0), (0.0, -1.0), (-1.0, 0.0)],
            Swatch::Triangle(_) => &[(0.0, 1.0), (0.87, -0.5), (-0.87, -0.5)],
            Swatch::Dot(_) => &[
                (0.38, 0.92),
                (0.92, 0.38),
                (0.92, -0.38),
                (0.38, -0.92),
                (-0.38, -0.92),
                (-0.92, -0.38),
                (-0.92, 0.38),
                (-0.38, 0.92),
            ],
        };
        let corners: Vec<_> = corners
            .iter()
            .map(|(across, up)| (x.round() + radius * across, y.round() - radius * up))
            .collect();
        self.area(corners, swatch.tone(), 1.0);
    }

    pub(super) fn legend(&mut self, entries: &[(Swatch, String)]) {
        let mut x = self.right;
        for (swatch, label) in entries {
            let label = text::wrap(label, SIZE, self.right - self.left - 20.0, 1).concat();
            let width = 18.0 + text::width(&label, SIZE);
            if x + width > self.right {
                (x, self.height) = (self.left, self.height + 20.0);
            }
            self.symbol((x + 7.0, self.height - 10.0), *swatch, 7.0);
            self.text((x + 18.0, self.height - 10.0), &label, Anchor::Left, Tone::Ink);
            x += width + 12.0;
        }
        self.height += if entries.is_empty() { 0.0 } else { 8.0 };
    }

    /// The corners of each piece of text.
    #[cfg(test)]
    pub fn text_boxes(&self) -> Vec<(&str, [Xy; 2])> {
        let texts = self.marks.iter().filter_map(|mark| {
            let Mark::Text { at: (x, y), text, anchor, size, .. } = mark else { return None };
            let width = text::width(text, *size);
            let left = x - width * [0.0, 0.5, 1.0][*anchor as usize];
            Some((text.as_str(), [(left, y - size / 2.0), (left + width, y + size / 2.0)]))
        });
        texts.filter(|(text, _)| !text.is_empty()).collect()
    }
}
