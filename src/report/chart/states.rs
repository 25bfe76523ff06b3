//! The diagram of the CVD Policy Model's states.

use super::drawing::{Anchor, Drawing, Tone, Xy};
use super::text::{self, LINE_HEIGHT, SIZE};

const PADDING: f64 = 8.0;
const ARROW: f64 = 34.0;

const STAGES: [(&str, Tone, &[&str]); 3] = [
    (
        "No cardiovascular disease: 486 combinations of levels, with yearly moves",
        Tone::Blue,
        &["Smoking", "Blood pressure", "HDL", "LDL", "Body mass", "Diabetes"],
    ),
    (
        "The first 30 days, with procedures and recurrence",
        Tone::Amber,
        &["Angina", "Heart attack", "Cardiac arrest", "Stroke"],
    ),
    (
        "Living with disease",
        Tone::Green,
        &[
            "Angina",
            "Angina, with a procedure",
            "Heart attack",
            "Heart attack, with a procedure",
            "Stroke",
            "Coronary disease and stroke",
        ],
    ),
];

pub(super) fn draw(drawing: &mut Drawing) {
    let death = [drawing.right - ((drawing.right - drawing.left) * 0.14).max(48.0), drawing.right];
    let (left, right) = (drawing.left, death[0] - 22.0);
    let mut first_top = None;
    for (index, (stage, entry)) in STAGES.iter().zip(["People enter", "First event", "Survival"]).enumerate()
    {
        let (from, x) = (drawing.height, left + 14.0);
        arrow(drawing, (x, from), (x, from + ARROW));
        drawing.text((x + 10.0, from + ARROW / 2.0), entry, Anchor::Left, Tone::Muted);
        if index == STAGES.len() - 1 {
            arrow(drawing, (right - 14.0, from + ARROW), (right - 14.0, from));
            drawing.text((right - 24.0, from + ARROW / 2.0), "New event", Anchor::Right, Tone::Muted);
        }
        drawing.height += ARROW;
        let top = drawing.height;
        first_top.get_or_insert(top);
        draw_stage(drawing, [left, right], stage);
        let middle = (top + drawing.height) / 2.0;
        arrow(drawing, (right, middle), (death[0], middle));
    }
    let (top, bottom) = (first_top.unwrap_or_default(), drawing.height);
    drawing.rectangle([(death[0], top), (death[1], bottom)], Tone::Neutral, 0.35);
    drawing.text(((death[0] + death[1]) / 2.0, (top + bottom) / 2.0), "Death", Anchor::Centre, Tone::Ink);
}

fn draw_stage(drawing: &mut Drawing, [left, right]: [f64; 2], (title, tone, states): &(&str, Tone, &[&str])) {
    let columns = if right - left > 480.0 { if states.len() == 4 { 4 } else { 3 } } else { 2 };
    let width = (right - left - PADDING) / columns as f64 - PADDING;
    let title = text::wrap(title, SIZE, right - left - 2.0 * PADDING, 4);
    let labels: Vec<_> = states.iter().map(|state| text::wrap(state, SIZE, width - 4.0, 3)).collect();
    let height = labels.iter().map(Vec::len).max().unwrap_or(1) as f64 * LINE_HEIGHT + 12.0;
    let (top, heading) = (drawing.height, title.len() as f64 * LINE_HEIGHT + 2.0 * PADDING);
    drawing.height += heading + states.len().div_ceil(columns) as f64 * (height + PADDING);
    drawing.rectangle([(left, top), (right, drawing.height)], *tone, 0.22);
    drawing.paragraph((left + PADDING, top + heading / 2.0), &title, Anchor::Left, Tone::Ink);
    for (index, label) in labels.iter().enumerate() {
        let x = left + PADDING + (index % columns) as f64 * (width + PADDING);
        let y = top + heading + (index / columns) as f64 * (height + PADDING);
        drawing.rectangle([(x, y), (x + width, y + height)], Tone::Paper, 1.0);
        drawing.paragraph((x + width / 2.0, y + height / 2.0), label, Anchor::Centre, Tone::Ink);
    }
}

fn arrow(drawing: &mut Drawing, from: Xy, to: Xy) {
    let length = (to.0 - from.0).hypot(to.1 - from.1);
    let (dx, dy) = (4.0 * (to.0 - from.0) / length, 4.0 * (to.1 - from.1) / length);
    let base = (to.0 - 2.0 * dx, to.1 - 2.0 * dy);
    drawing.line([from, base], Tone::Muted, 2);
    drawing.area([to, (base.0 - dy, base.1 + dx), (base.0 + dy, base.1 - dx)], Tone::Muted, 1.0);
}
