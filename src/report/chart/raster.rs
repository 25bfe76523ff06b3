//! A drawing as a PNG, where there is no canvas to paint it on: in a worker, and on the command line. plotters' own bitmaps
//! need a page or the system's fonts for their text.

use ab_glyph::{Font, FontRef, ScaleFont};
use ab_glyph_rasterizer::{Rasterizer, point};
use plotters::style::RGBColor;

use super::drawing::{Drawing, Mark, Xy};
use super::paint::Palette;

struct Bitmap {
    size: [usize; 2],
    /// Pixels for each of the drawing's.
    scale: f64,
    /// Red, green and blue, row by row.
    bytes: Vec<u8>,
}

impl Bitmap {
    fn blend(&mut self, [x, y]: [i64; 2], RGBColor(red, green, blue): RGBColor, cover: f32) {
        let [width, height] = self.size.map(|length| 0..length as i64);
        if cover > 0.002 && width.contains(&x) && height.contains(&y) {
            let pixel = &mut self.bytes[3 * (y * width.end + x) as usize..][..3];
            for (byte, own) in pixel.iter_mut().zip([red, green, blue]) {
                *byte =
                    (f32::from(*byte) + cover.min(1.0) * (f32::from(own) - f32::from(*byte))).round() as u8;
            }
        }
    }

    fn fill(&mut self, corners: &[Xy], colour: RGBColor, opacity: f64) {
        let [width, height] = self.size.map(|length| length as f64);
        let corners: Vec<_> = corners
            .iter()
            .map(|(x, y)| [(x * self.scale).clamp(0.0, width), (y * self.scale).clamp(0.0, height)])
            .collect();
        if corners.is_empty() || corners.iter().flatten().any(|own| own.is_nan()) {
            return;
        }
        let end = |axis: usize, pick: fn(f64, f64) -> f64| {
            corners.iter().map(|own| own[axis]).reduce(pick).unwrap_or(0.0).floor()
        };
        let [left, top] = [0, 1].map(|axis| end(axis, f64::min) - 1.0);
        let mut shape =
            Rasterizer::new((end(0, f64::max) - left) as usize + 3, (end(1, f64::max) - top) as usize + 3);
        let at = |corner: usize| {
            point(
                (corners[corner % corners.len()][0] - left) as f32,
                (corners[corner % corners.len()][1] - top) as f32,
            )
        };
        (0..corners.len()).for_each(|corner| shape.draw_line(at(corner), at(corner + 1)));
        shape.for_each_pixel_2d(|x, y, cover| {
            self.blend(
                [left as i64 + i64::from(x), top as i64 + i64::from(y)],
                colour,
                cover * opacity as f32,
            )
        });
    }

    fn stroke(&mut self, (from, to): (Xy, Xy), colour: RGBColor, weight: f64) {
        let half = weight / 2.0 / (to.0 - from.0).hypot(to.1 - from.1);
        let (dx, dy) = (half * (from.1 - to.1), half * (to.0 - from.0));
        self.fill(
            &[
                (from.0 + dx, from.1 + dy),
                (to.0 + dx, to.1 + dy),
                (to.0 - dx, to.1 - dy),
                (from.0 - dx, from.1 - dy),
            ],
            colour,
            1.0,
        );
    }

    /// `anchor` is the share of the text that lies to the left of its place.
    fn write(
        &mut self,
        font: &FontRef,
        (text, size): (&str, f64),
        ((x, y), anchor): (Xy, f32),
        colour: RGBColor,
    ) {
        let em = (size * self.scale) as f32;
        let font = font.as_scaled(em * font.height_unscaled() / font.units_per_em().unwrap_or(1.0));
        let glyphs = || text.chars().map(|letter| font.scaled_glyph(letter));
        let mut left =
            (x * self.scale) as f32 - anchor * glyphs().map(|glyph| font.h_advance(glyph.id)).sum::<f32>();
        for mut glyph in glyphs() {
            glyph.position = ab_glyph::point(left, (y * self.scale) as f32 + 0.35 * em);
            left += font.h_advance(glyph.id);
            if let Some(outline) = font.outline_glyph(glyph) {
                let corner = outline.px_bounds().min;
                outline.draw(|x, y, cover| {
                    self.blend(
                        [corner.x as i64 + i64::from(x), corner.y as i64 + i64::from(y)],
                        colour,
                        cover,
                    )
                });
            }
        }
    }
}

impl Drawing {
    pub fn to_png(&self, scale: f64) -> Vec<u8> {
        let size = [self.width, self.height].map(|length| (length * scale).ceil() as usize);
        let mut bitmap = Bitmap { size, scale, bytes: vec![u8::MAX; 3 * size[0] * size[1]] };
        let font = FontRef::try_from_slice(dejavu::sans_condensed::regular()).expect("the font is bundled");
        for mark in &self.marks {
            match mark {
                Mark::Area { corners, tone, opacity } => {
                    bitmap.fill(corners, Palette::LIGHT.colour(*tone), *opacity)
                }
                Mark::Stroke { points, tone, weight } => points.windows(2).for_each(|ends| {
                    bitmap.stroke((ends[0], ends[1]), Palette::LIGHT.colour(*tone), f64::from(*weight))
                }),
                Mark::Text { at, text, anchor, tone, size } => bitmap.write(
                    &font,
                    (text, *size),
                    (*at, [0.0, 0.5, 1.0][*anchor as usize]),
                    Palette::LIGHT.colour(*tone),
                ),
            }
        }
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, size[0] as u32, size[1] as u32);
        encoder.set_color(png::ColorType::Rgb);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&bitmap.bytes))
            .expect("a vector takes any write");
        file
    }
}
