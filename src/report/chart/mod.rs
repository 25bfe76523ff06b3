//! Charts. Each is laid out for a width as a [`Drawing`], which any plotters back end can paint.

mod axis;
mod bars;
mod drawing;
mod paint;
mod plot;
mod raster;
mod states;
mod text;

pub use bars::{Bar, Bars};
pub use drawing::{Drawing, Spot, Swatch, Tone};
pub use paint::Palette;
pub use plot::{Curve, Plot, Point, Style};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Chart {
    Bars(Bars),
    Plot(Plot),
    /// The states of the CVD Policy Model.
    States,
}

impl Chart {
    /// Lays the chart out, between its title and subtitle and its footer if it is to stand alone.
    pub fn layout(&self, width: f64, frame: Option<[&str; 3]>) -> Drawing {
        let mut drawing = Drawing::new(width.max(240.0), frame.map(|[title, subtitle, _]| [title, subtitle]));
        match self {
            Self::Bars(bars) => bars.draw(&mut drawing),
            Self::Plot(plot) => plot.draw(&mut drawing),
            Self::States => states::draw(&mut drawing),
        }
        frame.iter().for_each(|[.., footer]| drawing.remark(footer));
        drawing.height += drawing.left.max(4.0);
        drawing
    }
}
