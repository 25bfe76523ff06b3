//! Charts with two axes: trends with their bands, scatter plots and histograms.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, Notation};
use super::drawing::{Anchor, Drawing, Spot, Swatch, Tone};
use super::text::{self, LINE_HEIGHT, SIZE};
use crate::report::greatest_first;
use crate::study::Estimate;
use crate::uncertainty::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Style {
    Trend,
    /// Holds its height until the next point.
    Steps,
    Dots,
    /// One point, and then the draws round it.
    Cloud,
    /// Columns of this width along the horizontal axis.
    Columns(f64),
    /// A thin line to read the other series against.
    Guide,
    /// A guide that is told from another by its dashes. It has two points.
    Dashes,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f64,
    pub y: f64,
    pub interval: Option<Interval>,
    /// Shown under the pointer.
    pub text: String,
    pub figure: Option<usize>,
}

impl Point {
    pub fn of(x: f64, estimate: Estimate, name: &str) -> Self {
        Self {
            x,
            y: estimate.value,
            interval: estimate.range(),
            text: format!("{name}, {x}: {}", estimate.text()),
            figure: Some(estimate.index),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Curve {
    /// Empty to keep it out of the legend.
    pub name: String,
    pub style: Style,
    pub points: Vec<Point>,
}

impl Curve {
    pub fn guide(ends: [(f64, f64); 2]) -> Self {
        Self {
            name: String::new(),
            style: Style::Guide,
            points: ends.map(|(x, y)| Point { x, y, ..Point::default() }).into(),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Plot {
    pub x_title: String,
    pub y_title: String,
    pub is_percent: bool,
    pub series: Vec<Curve>,
}

/// More lines than this cannot be told apart.
const MOST_LINES: usize = 7;
/// Marks differ in shape as well as in colour.
const MOST_CLOUDS: usize = 28;
/// Below this width a legend takes the place of labels at the ends of lines.
const NARROW: f64 = 520.0;

impl Curve {
    fn swatch(&self, index: usize) -> Swatch {
        if self.style == Style::Dashes { Swatch::Square(Tone::Muted) } else { Swatch::nth(index) }
    }
}

impl Plot {
    pub(super) fn draw(&self, drawing: &mut Drawing) {
        let (shown, omitted) = self.shown();
        let (left, right) = (drawing.left, drawing.right);
        let named = || {
            shown
                .iter()
                .enumerate()
                .filter(|(_, curve)| !curve.name.is_empty())
                .map(|(index, curve)| (curve.swatch(index), *curve))
        };
        let is_trend = shown.iter().all(|curve| curve.style == Style::Trend);
        let has_end_labels = is_trend && right - left >= NARROW;
        if !has_end_labels {
            drawing.legend(&named().map(|(swatch, curve)| (swatch, curve.name.clone())).collect::<Vec<_>>());
        }
        let room = named()
            .filter(|_| has_end_labels)
            .map(|(_, curve)| text::width(&curve.name, SIZE) + 26.0)
            .fold(0.0, f64::max)
            .min(0.33 * (right - left));
        let (mut x, mut y) = self.axes(&shown);
        let title = |title: &str| text::wrap(title, SIZE, right - left, 1);
        drawing.paragraph((left, drawing.height + 9.0), &title(&self.y_title), Anchor::Left, Tone::Muted);
        let top = drawing.height + if self.y_title.is_empty() { 10.0 } else { 30.0 };
        let bottom = top + ((right - left) * 0.4).clamp(180.0, 240.0);
        let gutter =
            y.ticks(7).iter().map(|(_, label)| text::width(label, SIZE) + 10.0).fold(x.overhang(), f64::max);
        (x.pixels, y.pixels) = ([left + gutter, right - x.overhang().max(room)], [bottom, top]);
        draw_axes(drawing, [&x, &y]);
        drawing.paragraph(
            ((x.pixels[0] + x.pixels[1]) / 2.0, bottom + 36.0),
            &text::wrap(&self.x_title, SIZE, x.pixels[1] - x.pixels[0], 1),
            Anchor::Centre,
            Tone::Muted,
        );
        for (index, curve) in shown.iter().enumerate() {
            draw_curve(drawing, curve, curve.swatch(index), [&x, &y]);
        }
        if has_end_labels {
            label_ends(
                drawing,
                named()
                    .filter_map(|(swatch, curve)| Some((y.at(curve.points.last()?.y), swatch, &curve.name)))
                    .collect(),
                [&x, &y],
            );
        }
        drawing.height = bottom + 46.0;
        if omitted > 0 {
            drawing.remark(&format!("The table has {omitted} more."));
        }
    }

    /// The curves that can be told apart, which are those that reach furthest, and the number of others.
    fn shown(&self) -> (Vec<&Curve>, usize) {
        let reach = |curve: &Curve| curve.points.iter().map(|point| point.y.abs()).fold(0.0, f64::max);
        let most = if self.series.iter().any(|curve| curve.style == Style::Cloud) {
            MOST_CLOUDS
        } else {
            MOST_LINES
        };
        let is_among_largest = |(index, curve): &(usize, &Curve)| {
            let is_ahead = |(place, other): &(usize, &Curve)| {
                !other.name.is_empty() && (reach(other), *index) > (reach(curve), *place)
            };
            curve.name.is_empty() || self.series.iter().enumerate().filter(is_ahead).count() < most
        };
        let shown: Vec<_> =
            self.series.iter().enumerate().filter(is_among_largest).map(|(_, curve)| curve).collect();
        let omitted = self.series.len() - shown.len();
        (shown, omitted)
    }

    fn axes(&self, shown: &[&Curve]) -> (Axis, Axis) {
        let points = || shown.iter().flat_map(|curve| curve.points.iter().map(|point| (curve.style, point)));
        let reach = |style| if let Style::Columns(width) = style { width / 2.0 } else { 0.0 };
        let xs = points().flat_map(|(style, point)| [point.x - reach(style), point.x + reach(style)]);
        let ys = points()
            .flat_map(|(_, point)| {
                [point.y].into_iter().chain(point.interval.into_iter().flat_map(<[f64; 2]>::from))
            })
            .map(|y| y * 1.05);
        let is_in_years = shown.iter().any(|curve| curve.style == Style::Trend)
            && points().all(|(style, point)| {
                matches!(style, Style::Trend | Style::Dots | Style::Dashes)
                    && point.x.fract() == 0.0
                    && (1.0..3000.0).contains(&point.x)
            });
        (
            Axis::over(xs, if is_in_years { Notation::Whole } else { Notation::Number }),
            Axis::over(ys.chain([0.0]), if self.is_percent { Notation::Percent } else { Notation::Number }),
        )
    }
}

fn draw_axes(drawing: &mut Drawing, [x, y]: [&Axis; 2]) {
    let bottom = y.pixels[0];
    for (value, label) in y.ticks(7) {
        drawing.line(
            x.pixels.map(|x| (x, y.at(value))),
            if value == 0.0 { Tone::Muted } else { Tone::Rule },
            1,
        );
        drawing.text((x.pixels[0] - 9.0, y.at(value)), &label, Anchor::Right, Tone::Muted);
    }
    for (value, label) in x.horizontal_ticks() {
        drawing.line([(x.at(value), bottom), (x.at(value), bottom + 5.0)], Tone::Muted, 1);
        drawing.text((x.at(value), bottom + 16.0), &label, Anchor::Centre, Tone::Muted);
    }
}

/// Puts each name at the height of its line's end, or as near as the others leave room for.
fn label_ends(drawing: &mut Drawing, mut ends: Vec<(f64, Swatch, &String)>, [x, y]: [&Axis; 2]) {
    greatest_first(&mut ends, |end| -end.0);
    let (mut highest, count) = (y.pixels[1], ends.len());
    for (index, (height, swatch, name)) in ends.into_iter().enumerate() {
        let height = height.min(y.pixels[0] - LINE_HEIGHT * (count - 1 - index) as f64).max(highest);
        highest = height + LINE_HEIGHT;
        drawing.symbol((x.pixels[1] + 14.0, height), swatch, 5.5);
        drawing.paragraph(
            (x.pixels[1] + 24.0, height),
            &text::wrap(name, SIZE, drawing.right - x.pixels[1] - 24.0, 1),
            Anchor::Left,
            Tone::Ink,
        );
    }
}

fn draw_curve(drawing: &mut Drawing, curve: &Curve, swatch: Swatch, [x, y]: [&Axis; 2]) {
    let points: Vec<_> = curve.points.iter().filter(|point| point.y.is_finite()).collect();
    let path: Vec<_> = points.iter().map(|point| (x.at(point.x), y.at(point.y))).collect();
    let limits = points.iter().filter_map(|point| {
        point.interval.map(|(low, high)| [low, high].map(|end| (x.at(point.x), y.at(end))))
    });
    let band: Vec<_> = limits.clone().map(|[low, _]| low).chain(limits.rev().map(|[_, high]| high)).collect();
    if !band.is_empty() {
        drawing.area(band, swatch.tone(), 0.22);
    }
    match curve.style {
        Style::Guide => return drawing.line(path, Tone::Ink, 1),
        Style::Dashes => {
            const PIECES: u32 = 61;
            let [from, to] = path[..] else { return };
            let along = |piece: u32| {
                let share = f64::from(piece) / f64::from(PIECES);
                (from.0 + share * (to.0 - from.0), from.1 + share * (to.1 - from.1))
            };
            return (0..PIECES)
                .step_by(2)
                .for_each(|piece| drawing.line([along(piece), along(piece + 1)], Tone::Muted, 2));
        }
        Style::Trend => drawing.line(path.clone(), swatch.tone(), 2),
        Style::Steps => drawing.line(
            path.windows(2).flat_map(|pair| [pair[0], (pair[1].0, pair[0].1), pair[1]]).collect::<Vec<_>>(),
            swatch.tone(),
            2,
        ),
        Style::Cloud => {
            path.iter().skip(1).for_each(|&(x, y)| {
                drawing.rectangle([(x - 1.5, y - 1.5), (x + 1.5, y + 1.5)], swatch.tone(), 0.35)
            });
            path.iter().take(1).for_each(|&best| drawing.symbol(best, Swatch::Dot(Tone::Paper), 9.0));
        }
        Style::Dots | Style::Columns(_) => {}
    }
    for (point, (px, py)) in points.into_iter().zip(path).filter(|(point, _)| !point.text.is_empty()) {
        let corners = if let Style::Columns(width) = curve.style {
            let (from, to) = (x.at(point.x - width / 2.0), x.at(point.x + width / 2.0));
            drawing.rectangle([(from, py), (to - 1.0, y.at(0.0))], swatch.tone(), 1.0);
            [(from, y.pixels[1]), (to, y.pixels[0])]
        } else {
            drawing.symbol(
                (px, py),
                swatch,
                match curve.style {
                    Style::Cloud => 7.0,
                    Style::Dots => 5.0,
                    _ => 3.5,
                },
            );
            [(px - 24.0, py - 24.0), (px + 24.0, py + 24.0)]
        };
        drawing.spots.push(Spot { corners, text: point.text.clone(), figure: point.figure });
    }
}
