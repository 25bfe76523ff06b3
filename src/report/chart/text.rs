//! The width of text. It is estimated, generously, so that a chart is laid out alike with any font.

pub const SIZE: f64 = 13.0;
pub const LINE_HEIGHT: f64 = 17.0;
/// Keeps rounding from breaking a line that was measured to fit exactly.
const SLACK: f64 = 0.01;

pub fn width(text: &str, size: f64) -> f64 {
    let ems = |c: char| match c {
        'i' | 'j' | 'l' | ' ' | '.' | ',' | ':' | ';' | '\'' | '·' | 'I' => 0.32,
        'f' | 't' | 'r' | '-' | '(' | ')' | '/' => 0.41,
        'm' | 'w' | 'M' | 'W' | '%' | '−' | '+' => 0.95,
        'A'..='Z' => 0.74,
        '\0'..='\u{24f}' => 0.63,
        _ => 1.0,
    };
    text.chars().map(ems).sum::<f64>() * size
}

/// Breaks text into at most `most` lines. What does not fit ends in an ellipsis.
pub fn wrap(text: &str, size: f64, room: f64, most: usize) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty()) {
        let is_last = lines.len() == most;
        match lines.last_mut() {
            Some(line)
                if is_last || width(line, size) + width(word, size) + width(" ", size) <= room + SLACK =>
            {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines.into_iter().map(|line| shortened(line, size, room)).collect()
}

fn shortened(line: String, size: f64, room: f64) -> String {
    if width(&line, size) <= room + SLACK {
        return line;
    }
    let mut used = width("…", size);
    let fits = |c: &char| {
        used += width(c.encode_utf8(&mut [0; 4]), size);
        used <= room
    };
    line.chars().take_while(fits).chain(['…']).collect()
}
