//! A drawing on a plotters back end.

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::drawing::{Drawing, Mark, Tone, Xy};

const FONT: &str = "Helvetica, Arial, sans-serif";
/// The SVG back end divides font sizes by this.
const SVG_FONT_SCALE: f64 = 1.24;

/// A colour for each [`Tone`]. The hues suit colour blindness, and differ in lightness for grey print.
pub struct Palette([u32; 11]);

impl Palette {
    pub const LIGHT: Self = Self([
        0x1d2733, 0x55616e, 0xdfe3e8, 0xffffff, 0xa9b2bc, 0x2b7bba, 0xf0b341, 0x8a2f63, 0x2a9d7c, 0xd55e00,
        0x56b4e9,
    ]);
    pub const DARK: Self = Self([
        0xe8ecf0, 0xa5b0bc, 0x333c47, 0x14181d, 0x66717e, 0x3f8fd0, 0xd9a236, 0xc76aa0, 0x4fbf9c, 0xf0803c,
        0x8fd0f5,
    ]);

    pub fn hex(&self, tone: Tone) -> u32 {
        self.0[tone as usize]
    }

    pub(super) fn colour(&self, tone: Tone) -> RGBColor {
        let [_, red, green, blue] = self.hex(tone).to_be_bytes();
        RGBColor(red, green, blue)
    }
}

impl Drawing {
    pub fn paint<B: DrawingBackend>(
        &self,
        mut backend: B,
        palette: &Palette,
        font_scale: f64,
    ) -> Result<(), String> {
        let pixel = |(x, y): &Xy| (x.round() as i32, y.round() as i32);
        let corners = vec![(0.0, 0.0), (self.width, 0.0), (self.width, self.height), (0.0, self.height)];
        let paper = Mark::Area { corners, tone: Tone::Paper, opacity: 1.0 };
        let mut marks = [&paper].into_iter().chain(&self.marks);
        let painted = marks.try_for_each(|mark| match mark {
            Mark::Area { corners, tone, opacity } => {
                backend.fill_polygon(corners.iter().map(pixel), &palette.colour(*tone).mix(*opacity).filled())
            }
            Mark::Stroke { points, tone, weight } => {
                backend.draw_path(points.iter().map(pixel), &palette.colour(*tone).stroke_width(*weight))
            }
            Mark::Text { at, text, anchor, tone, size } => {
                let position =
                    Pos::new([HPos::Left, HPos::Center, HPos::Right][*anchor as usize], VPos::Center);
                let style = (FONT, size * font_scale).into_font().color(&palette.colour(*tone)).pos(position);
                backend.draw_text(text, &style, pixel(at))
            }
        });
        painted.and_then(|()| backend.present()).map_err(|error| error.to_string())
    }

    pub fn to_svg(&self) -> String {
        let mut svg = String::new();
        let backend = SVGBackend::with_string(&mut svg, (self.width as u32, self.height as u32));
        self.paint(backend, &Palette::LIGHT, SVG_FONT_SCALE).expect("a string takes any write");
        svg
    }
}
