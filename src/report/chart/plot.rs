//! Charts with two axes: trends with their bands, scatter plots and histograms.

use serde::{Deserialize, Serialize};

use super::axis::{Axis, Notation};
use super::drawing::{Anchor, Drawing, Spot, Swatch, Tone};
use super::text::{self, SIZE};
use crate::uncertainty::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Style {
    Trend,
    Dots,
    /// Columns of this width along the horizontal axis.
    Columns(f64),
    /// A thin line to read the other series against.
    Guide,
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

impl Plot {
    pub(super) fn draw(&self, drawing: &mut Drawing) {
        let named = self.series.iter().enumerate().filter(|(_, series)| !series.name.is_empty());
        drawing.legend(
            &named.map(|(index, series)| (Swatch::nth(index), series.name.clone())).collect::<Vec<_>>(),
        );
        let (left, right) = (drawing.left, drawing.right);
        let points =
            || self.series.iter().flat_map(|series| series.points.iter().map(|point| (series.style, point)));
        let is_trend = self.series.iter().all(|series| series.style == Style::Trend);
        let reach = |style| if let Style::Columns(width) = style { width / 2.0 } else { 0.0 };
        let xs = points().flat_map(|(style, point)| [point.x - reach(style), point.x + reach(style)]);
        let ys = points()
            .flat_map(|(_, point)| [point.y, point.interval.map_or(0.0, |(_, high)| high)])
            .map(|y| y * 1.05);
        let mut x = Axis::over(xs, if is_trend { Notation::Whole } else { Notation::Number });
        let mut y =
            Axis::over(ys.chain([0.0]), if self.is_percent { Notation::Percent } else { Notation::Number });

        let title = |title: &str| text::wrap(title, SIZE, right - left, 1);
        drawing.paragraph((left, drawing.height + 9.0), &title(&self.y_title), Anchor::Left, Tone::Muted);
        let top = drawing.height + 30.0;
        let bottom = top + ((right - left) * 0.4).clamp(180.0, 260.0);
        let ticks = y.ticks(7);
        let gutter =
            ticks.iter().map(|(_, label)| text::width(label, SIZE) + 10.0).fold(x.overhang(), f64::max);
        (x.pixels, y.pixels) = ([left + gutter, right - x.overhang()], [bottom, top]);
        for (value, label) in ticks {
            let tone = if value == 0.0 { Tone::Muted } else { Tone::Rule };
            drawing.line(x.pixels.map(|x| (x, y.at(value))), tone, 1);
            drawing.text((x.pixels[0] - 9.0, y.at(value)), &label, Anchor::Right, Tone::Muted);
        }
        for (value, label) in x.horizontal_ticks() {
            drawing.line([(x.at(value), bottom), (x.at(value), bottom + 5.0)], Tone::Muted, 1);
            drawing.text((x.at(value), bottom + 16.0), &label, Anchor::Centre, Tone::Muted);
        }
        drawing.paragraph(
            ((left + right) / 2.0, bottom + 36.0),
            &title(&self.x_title),
            Anchor::Centre,
            Tone::Muted,
        );
        for (index, series) in self.series.iter().enumerate() {
            draw_series(drawing, series, Swatch::nth(index), [&x, &y]);
        }
        drawing.height = bottom + 46.0;
    }
}

fn draw_series(drawing: &mut Drawing, series: &Curve, swatch: Swatch, [x, y]: [&Axis; 2]) {
    let points: Vec<_> = series.points.iter().filter(|point| point.y.is_finite()).collect();
    let path: Vec<_> = points.iter().map(|point| (x.at(point.x), y.at(point.y))).collect();
    let limits = points.iter().filter_map(|point| {
        point.interval.map(|(low, high)| [low, high].map(|end| (x.at(point.x), y.at(end))))
    });
    let band: Vec<_> = limits.clone().map(|[low, _]| low).chain(limits.rev().map(|[_, high]| high)).collect();
    if !band.is_empty() {
        drawing.area(band, swatch.tone(), 0.22);
    }
    match series.style {
        Style::Guide => return drawing.line(path, Tone::Ink, 1),
        Style::Trend => drawing.line(path.clone(), swatch.tone(), 2),
        Style::Dots | Style::Columns(_) => {}
    }
    for (point, (px, py)) in points.into_iter().zip(path) {
        let corners = if let Style::Columns(width) = series.style {
            let (from, to) = (x.at(point.x - width / 2.0), x.at(point.x + width / 2.0));
            drawing.rectangle([(from, py), (to - 1.0, y.at(0.0))], swatch.tone(), 1.0);
            [(from, y.pixels[1]), (to, y.pixels[0])]
        } else {
            drawing.symbol((px, py), swatch, 4.2);
            [(px - 24.0, py - 24.0), (px + 24.0, py + 24.0)]
        };
        drawing.spots.push(Spot { corners, text: point.text.clone(), figure: point.figure });
    }
}
