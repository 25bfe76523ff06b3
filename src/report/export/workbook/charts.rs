//! The main charts as the spreadsheet's own, each beside the cells that it draws.

use rust_xlsxwriter::{
    Chart as Native, ChartAxisLabelPosition, ChartLegendPosition, ChartLine, ChartLineDashType, ChartMarker,
    ChartMarkerType, ChartSolidFill, ChartType, Format, Workbook, Worksheet, XlsxError,
};

use super::result_cells::ResultCells;
use super::sheets::{heading_format, write};
use crate::report::chart::{Bar, Bars, Chart, Palette, Plot, Style, Swatch, Tone};
use crate::report::panels::{Panel, Section};
use crate::study::live::Content;

const SHEET: &str = "Charts";
/// In pixels.
const WIDTH: u32 = 760;
const ROW_HEIGHT: u32 = 20;
const LEAST_ROWS: u32 = 18;

/// One chart's cells, which start at a row.
struct ChartCells<'a> {
    sheet: &'a mut Worksheet,
    results: &'a ResultCells,
    first: u32,
}

fn pattern(is_percent: bool, greatest: f64) -> &'static str {
    match greatest {
        _ if is_percent => "0.0%",
        ..100.0 => "0.00",
        ..1e8 => "#,##0",
        _ => "#,##0,,\" m\"",
    }
}

impl ChartCells<'_> {
    fn heading(&mut self, row: u32, column: u16, words: &str) -> Result<(), XlsxError> {
        write(self.sheet, (row, column), &Content::Label(words.to_owned()), &heading_format())
    }

    /// A bar of one part has its whole length, and those of several are stacked by their colours.
    fn bars(&mut self, bars: &Bars) -> Result<(Native, u32), XlsxError> {
        let (first, last) = (self.first + 1, self.first + bars.bars.len() as u32);
        let is_stacked = bars.bars.iter().any(|bar| bar.segments.len() > 1);
        let named = bars
            .legend
            .iter()
            .filter(|(swatch, _)| is_stacked && !matches!(swatch, Swatch::Diamond(_)))
            .map(|(swatch, name)| (Some(swatch.tone()), name.as_str()));
        let series: Vec<_> = named.chain((!is_stacked).then_some((None, "Value"))).take(3).collect();
        let length = |bar: &Bar, tone: Option<Tone>| {
            bar.segments
                .iter()
                .filter(|own| tone.is_none_or(|tone| tone == own.2))
                .map(|(from, to, _)| to - from)
                .sum::<f64>()
        };
        let pattern =
            pattern(bars.is_percent, bars.bars.iter().map(|bar| length(bar, None).abs()).fold(0.0, f64::max));
        let figures = |bar: &Bar| bar.parts.iter().copied().chain(bar.figure).collect::<Vec<_>>();
        if let Some((_, name)) = bars.legend.iter().find(|(swatch, _)| matches!(swatch, Swatch::Diamond(_))) {
            let (column, format) = (series.len() as u16 + 1, Format::new().set_num_format(pattern));
            self.heading(self.first, column, name)?;
            for (row, bar) in (first..).zip(&bars.bars) {
                write(
                    self.sheet,
                    (row, column),
                    &self.results.showing(figures(bar), bar.marker.unwrap_or(f64::NAN)),
                    &format,
                )?;
            }
        }
        let mut chart = Native::new(if is_stacked { ChartType::BarStacked } else { ChartType::Bar });
        for (column, (tone, name)) in (1..).zip(series) {
            self.heading(self.first, column, name)?;
            for (row, bar) in (first..).zip(&bars.bars) {
                write(self.sheet, (row, 0), &Content::Label(bar.label.clone()), &Format::new())?;
                write(
                    self.sheet,
                    (row, column),
                    &self.results.showing(figures(bar), length(bar, tone)),
                    &Format::new().set_num_format(pattern),
                )?;
            }
            let series = chart
                .add_series()
                .set_name((SHEET, self.first, column))
                .set_categories((SHEET, first, 0, last, 0));
            series
                .set_values((SHEET, first, column, last, column))
                .set_gap(50)
                .set_format(ChartSolidFill::new().set_color(Palette::LIGHT.hex(tone.unwrap_or(Tone::Blue))));
        }
        chart.y_axis().set_reverse().set_label_position(ChartAxisLabelPosition::Low);
        chart.x_axis().set_num_format(pattern);
        if !is_stacked {
            chart.legend().set_hidden();
        }
        Ok((chart, last))
    }

    /// Of a cloud of draws, only its middle is drawn.
    fn plot(&mut self, plot: &Plot) -> Result<(Native, u32), XlsxError> {
        let (mut chart, mut last) = (Native::new(ChartType::ScatterStraightWithMarkers), self.first);
        let curves =
            || plot.series.iter().filter(|curve| curve.style != Style::Guide && !curve.points.is_empty());
        let points = || curves().flat_map(|curve| &curve.points);
        let pattern = pattern(plot.is_percent, points().map(|point| point.y.abs()).fold(0.0, f64::max));
        self.heading(last, 1, &plot.x_title)?;
        self.heading(last, 2, if plot.y_title.is_empty() { "Value" } else { &plot.y_title })?;
        for (index, curve) in curves().enumerate() {
            let (first, colour) = (last + 1, Palette::LIGHT.hex(Swatch::nth(index).tone()));
            let unnamed = if curve.style == Style::Dashes { "Threshold" } else { "All" };
            let name = Content::Label(if curve.name.is_empty() { unnamed } else { &curve.name }.to_owned());
            write(self.sheet, (first, 0), &name, &Format::new())?;
            for point in curve.points.iter().take(if curve.style == Style::Cloud { 1 } else { usize::MAX }) {
                last += 1;
                write(
                    self.sheet,
                    (last, 1),
                    &Content::Number(point.x),
                    &Format::new().set_num_format(if point.x.abs() < 100.0 { "0.00" } else { "0" }),
                )?;
                write(
                    self.sheet,
                    (last, 2),
                    &self.results.showing(point.figure, point.y),
                    &Format::new().set_num_format(pattern),
                )?;
            }
            let mut line = ChartLine::new();
            line.set_color(colour).set_hidden(matches!(curve.style, Style::Dots | Style::Cloud));
            line.set_dash_type(if curve.style == Style::Dashes {
                ChartLineDashType::Dash
            } else {
                ChartLineDashType::Solid
            });
            let series = chart
                .add_series()
                .set_name((SHEET, first, 0))
                .set_categories((SHEET, first, 1, last, 1))
                .set_values((SHEET, first, 2, last, 2));
            series.set_format(&mut line).set_marker(
                ChartMarker::new()
                    .set_type(ChartMarkerType::Circle)
                    .set_size(5)
                    .set_format(ChartSolidFill::new().set_color(colour)),
            );
        }
        let [least, most] =
            [f64::min, f64::max].map(|pick| points().map(|point| point.x).reduce(pick).unwrap_or(0.0));
        if curves().any(|curve| curve.style == Style::Trend) && least < most {
            chart.x_axis().set_min(least).set_max(most);
        }
        chart.x_axis().set_name((SHEET, self.first, 1)).set_label_position(ChartAxisLabelPosition::Low);
        chart.y_axis().set_name((SHEET, self.first, 2)).set_num_format(pattern);
        Ok((chart, last))
    }
}

pub fn add(workbook: &mut Workbook, panels: &[Panel], results: &ResultCells) -> Result<(), XlsxError> {
    let sheet = workbook
        .add_worksheet()
        .set_name(SHEET)?
        .set_screen_gridlines(false)
        .set_landscape()
        .set_print_fit_to_pages(1, 0);
    let mut cells = ChartCells {
        sheet: sheet.set_column_width(0, 42)?.set_column_range_width(1, 4, 15)?,
        results,
        first: 0,
    };
    for panel in panels
        .iter()
        .filter(|panel| !matches!(panel.section, Section::Certainty | Section::Checks | Section::Model))
    {
        let top = cells.first;
        cells.first += 2;
        let (mut chart, last) = match &panel.chart {
            Some(Chart::Bars(bars)) if !bars.bars.is_empty() => cells.bars(bars)?,
            Some(Chart::Plot(plot))
                if plot
                    .series
                    .iter()
                    .any(|curve| curve.style != Style::Guide && !curve.points.is_empty()) =>
            {
                cells.plot(plot)?
            }
            _ => {
                cells.first = top;
                continue;
            }
        };
        // A title in a cell can never be taken for a formula.
        write(
            cells.sheet,
            (top, 0),
            &Content::Label(panel.title.clone()),
            &Format::new().set_bold().set_font_size(12),
        )?;
        // The rest of a subtitle is about ranges and marks that are not drawn here.
        let subtitle = panel.subtitle.split_inclusive(". ").next().unwrap_or_default();
        write(
            cells.sheet,
            (top + 1, 0),
            &Content::Label(subtitle.to_owned()),
            &Format::new().set_font_color(0x0055_616E),
        )?;
        let rows = if matches!(panel.chart, Some(Chart::Bars(_))) {
            LEAST_ROWS.max(last - top + 2)
        } else {
            LEAST_ROWS
        };
        chart.title().set_hidden();
        chart.legend().set_position(ChartLegendPosition::Bottom);
        cells.sheet.insert_chart(
            top + 2,
            5,
            chart.set_width(WIDTH).set_height(rows * ROW_HEIGHT).set_alt_text(&panel.title),
        )?;
        cells.first = last.max(top + 2 + rows) + 2;
    }
    Ok(())
}
