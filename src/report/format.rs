//! Numbers as people read them, rounded to what their intervals support.

pub use crate::params::within_sentence;
use crate::study::{Estimate, Scale};

/// A number with thousands separators and a true minus sign. Negative `decimals` round to tens and beyond.
pub fn fixed(value: f64, decimals: i32) -> String {
    if !value.is_finite() {
        return "n/a".to_owned();
    }
    let unit = 10_f64.powi(-decimals.min(0));
    let digits = format!(
        "{:.*}",
        decimals.max(0) as usize,
        if decimals < 0 { (value.abs() / unit).round() * unit } else { value.abs() }
    );
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let sign = if value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit)) { "−" } else { "" };
    format!("{sign}{}{fraction}", groups.join(","))
}

fn magnitude(value: f64) -> i32 {
    if value == 0.0 || !value.is_finite() { 0 } else { value.abs().log10().floor() as i32 }
}

/// An input or a step of the working: as it was typed, or else four significant figures and every whole digit.
pub fn plain(value: f64) -> String {
    if looks_typed(value) {
        quoted(value)
    } else {
        trimmed(fixed(value, (3 - magnitude(value)).clamp(0, 10)))
    }
}

fn trimmed(text: String) -> String {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.').to_owned() } else { text }
}

/// A result without an interval.
pub fn number(value: f64, scale: Scale) -> String {
    Rounded::new(value, scale, 0.0).show(value)
}

/// A number for a sentence, where no table has it: two significant figures.
pub fn about(value: f64) -> String {
    significant(value, 2)
}

pub fn significant(value: f64, figures: i32) -> String {
    large(value, (magnitude(value) + 1 - figures).max(if value.abs() < 10.0 { -1 } else { 0 }), value)
}

pub fn percent(share: f64) -> String {
    percent_to(share, i32::from(share.abs() < 0.095))
}

/// Nearly all is not all, so it takes the decimals that show that.
fn percent_to(share: f64, decimals: i32) -> String {
    let is_apart = |decimals: &i32| (share - 1.0).abs() * 100.0 > 0.5 * 10_f64.powi(-decimals);
    format!("{}%", fixed(share * 100.0, (decimals..4).find(is_apart).unwrap_or(decimals)))
}

/// A number that was typed, with every digit that it had and none that arithmetic has added.
pub fn quoted(value: f64) -> String {
    trimmed(fixed(value, (11 - magnitude(value)).clamp(0, 15)))
}

/// A sum that was typed: 125,000, or 1.5 million where that is all of it.
pub fn quoted_sum(sum: f64) -> String {
    let is_whole = |(power, _): &(i32, &str)| magnitude(sum) >= *power && sum % 10_f64.powi(power - 2) == 0.0;
    LARGE
        .into_iter()
        .find(is_whole)
        .map_or(quoted(sum), |(power, word)| quoted(sum / 10_f64.powi(power)) + word)
}

/// Whether a number has so few digits that someone could have typed it.
pub fn looks_typed(value: f64) -> bool {
    quoted(value).replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').len() <= 6
}

/// "1 draw", or "2,000 draws".
pub fn counted(count: usize, thing: &str) -> String {
    format!("{} {thing}{}", fixed(count as f64, 0), if count == 1 { "" } else { "s" })
}

/// Keeps what follows a name in Arabic or Hebrew, or a pasted mark of direction, from being drawn backwards.
pub fn left_to_right(text: &str) -> String {
    let is_leftward = |c: char| matches!(c, '\u{590}'..='\u{8ff}' | '\u{fb1d}'..='\u{fdff}' | '\u{fe70}'..='\u{fefc}' | '\u{10800}'..='\u{10fff}');
    let is_mark =
        |c: char| matches!(c, '\u{61c}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let (mut shown, mut letters) = (String::new(), text.chars().filter(|c| !is_mark(*c)));
    let mut is_within = false;
    while let Some(letter) = letters.next() {
        shown.push(letter);
        // A name keeps the digits that end it, up to its closing quotation mark.
        let rest = || letters.clone().skip_while(|next| *next == ' ' || next.is_ascii_digit());
        is_within = (is_within || is_leftward(letter)) && letter != '”';
        let goes_on = letters.clone().find(|next| next.is_alphanumeric()).is_some_and(is_leftward);
        let ends_in_digits = letters.clone().next() != Some('”')
            && letters.clone().next().is_some()
            && matches!(rest().next(), None | Some('”'));
        if is_within && !goes_on && !ends_in_digits {
            shown.push('\u{200e}');
            is_within = false;
        }
    }
    shown
}

const LARGE: [(i32, &str); 3] = [(12, " trillion"), (9, " billion"), (6, " million")];

/// Rounded to a power of ten, and in millions or more if `size` calls for that.
fn large(value: f64, place: i32, size: f64) -> String {
    match LARGE.into_iter().find(|(power, _)| magnitude(size) >= *power && value.is_finite()) {
        Some((power, word)) => fixed(value / 10_f64.powi(power), power - place) + word,
        None => fixed(value, -place),
    }
}

struct Rounded {
    scale: Scale,
    /// The power of ten that it is rounded to.
    place: i32,
    size: f64,
}

impl Rounded {
    /// A model's result gets three significant figures at most, and none that is finer than a quarter of its interval.
    fn new(value: f64, scale: Scale, width: f64) -> Self {
        let times = if scale == Scale::Percent { 100.0 } else { 1.0 };
        let (size, is_counted) =
            (value.abs().max(width) * times, scale == Scale::Count && width == 0.0 && value.fract() == 0.0);
        let finest = match scale {
            Scale::Count | Scale::Money => -i32::from(size < 10.0 && !is_counted),
            Scale::Percent => -1,
            Scale::Rate => -2,
            Scale::Ratio => -3,
            Scale::Year => 0,
        };
        let supported =
            if width > 0.0 { magnitude(width * times / 4.0).min(magnitude(size) - 1) } else { finest };
        Self {
            scale,
            place: if is_counted { 0 } else { finest.max(supported).max(magnitude(size) - 2) },
            size,
        }
    }

    /// Which side of zero a number is on matters, so one that would round to it keeps a figure of its own.
    fn is_lost(&self, value: f64) -> bool {
        (1.0..10_f64.powi(self.place) / 2.0).contains(&value.abs())
    }

    /// Without its sign, which a sentence has in its verb.
    fn size_in_words(&self, value: f64) -> String {
        let size = value.abs();
        match self.scale {
            Scale::Percent => percent_to(size, i32::from(self.place < 0 && size < 0.095)),
            _ if self.place > 0 && !self.is_lost(size) => large(size, self.place, size),
            _ => self.show(size),
        }
    }

    fn show(&self, value: f64) -> String {
        match self.scale {
            Scale::Count | Scale::Money if value.abs() < 0.005 => "0".to_owned(),
            Scale::Count | Scale::Money if value.abs() < 0.05 && self.place < 0 => fixed(value, 2),
            Scale::Count | Scale::Money if self.is_lost(value) => significant(value, 1),
            Scale::Percent if value.is_finite() => percent_to(value, -self.place.min(0)),
            Scale::Year if value.is_finite() => value.to_string(),
            Scale::Year => "After the horizon".to_owned(),
            Scale::Money => large(value, self.place, self.size),
            _ => fixed(value, -self.place),
        }
    }
}

pub fn capitalised(sentence: &str) -> String {
    let mut letters = sentence.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// "a, b and c".
pub fn and(items: &[String]) -> String {
    match items {
        [earlier @ .., last] if !earlier.is_empty() => format!("{} and {last}", earlier.join(", ")),
        _ => items.concat(),
    }
}

impl Estimate {
    fn rounded(&self) -> Rounded {
        Rounded::new(self.value, self.scale, self.range().map_or(0.0, |(low, high)| high - low))
    }

    /// The interval, unless the figure is fixed.
    pub fn range(&self) -> Option<(f64, f64)> {
        self.interval.filter(|(low, high)| high - low > 1e-9 * high.abs().clamp(1e-3, f64::MAX))
    }

    pub fn value_text(&self) -> String {
        self.rounded().show(self.value)
    }

    pub fn interval_text(&self) -> Option<String> {
        let (rounded, (low, high)) = (self.rounded(), self.range()?);
        let high = if high.is_finite() { rounded.show(high) } else { "later".to_owned() };
        Some(format!("{} to {high}", rounded.show(low)))
    }

    /// Its size for a sentence. A count is the one in its table, and a share is never finer than that.
    pub(crate) fn in_words(&self) -> String {
        self.limit_in_words(self.value)
    }

    pub(crate) fn limit_in_words(&self, limit: f64) -> String {
        self.rounded().size_in_words(limit)
    }

    pub fn text(&self) -> String {
        self.interval_text()
            .map_or_else(|| self.value_text(), |interval| format!("{} ({interval})", self.value_text()))
    }
}

#[test]
fn numbers_are_rounded_to_their_intervals() {
    let text = |value, scale, interval| Estimate { index: 0, scale, value, interval }.text();
    assert_eq!(text(32_770.4, Scale::Count, Some((24_681.0, 40_861.0))), "33,000 (25,000 to 41,000)");
    assert_eq!(text(204_510.3, Scale::Count, Some((204_240.0, 204_760.0))), "205,000 (204,000 to 205,000)");
    assert_eq!(
        text(2.34e9, Scale::Money, Some((-0.4e9, 3.1e9))),
        "2.3 billion (−0.4 billion to 3.1 billion)"
    );
    assert_eq!([about(38_071.0), about(19_274.0), about(1.26e6)], ["38,000", "19,000", "1.3 million"]);
    assert_eq!(text(74_174.0, Scale::Count, Some((74_174.0, 74_174.0))), "74,174");
    assert_eq!(text(0.861, Scale::Percent, Some((0.648, 1.073))), "86% (65% to 107%)");
    assert_eq!(
        text(140_858.0, Scale::Count, Some((-25_335.0, 1_098_326.0))),
        "100,000 (−30,000 to 1,100,000)"
    );
    assert_eq!(text(-3.44, Scale::Count, None), "−3.4");
    assert_eq!(text(-0.01, Scale::Count, None), "−0.01");
    assert_eq!([0.0, 1e-9].map(|value| text(value, Scale::Count, None)), ["0", "0"]);
    assert_eq!([plain(0.035), plain(1_168_737.0), plain(400.0 / 3.0)], ["0.035", "1,168,737", "133.3"]);
}

#[test]
fn a_sentence_is_rounded_as_its_table_is() {
    let both = |value, scale, interval| {
        let estimate = Estimate { index: 0, scale, value, interval };
        [estimate.value_text(), estimate.in_words()]
    };
    assert_eq!(both(65.2, Scale::Count, Some((10.0, 120.0))), ["70", "70"]);
    assert_eq!(both(-144.6, Scale::Count, None), ["−145", "145"]);
    assert_eq!(both(3.2, Scale::Count, Some((-50.0, 60.0))), ["3", "3"]);
    assert_eq!(both(1_264_000.5, Scale::Count, None), ["1,260,000", "1.26 million"]);
    assert_eq!(both(1_264_001.0, Scale::Count, None), ["1,264,001", "1,264,001"]);
    assert_eq!(both(0.043, Scale::Percent, Some((-0.24, 0.31))), ["4%", "4%"]);
    assert_eq!(both(0.043, Scale::Percent, None), ["4.3%", "4.3%"]);
    assert_eq!(both(0.463, Scale::Percent, None), ["46.3%", "46%"]);
}

#[test]
fn what_was_typed_is_quoted_whole_and_nearly_all_is_never_all() {
    assert_eq!(
        [125_000.0, 1.5e6, 1_234_567.0, 2.25e9].map(quoted_sum),
        ["125,000", "1.5 million", "1,234,567", "2.25 billion"]
    );
    assert_eq!([0.25, 0.1 + 0.2, 0.07 * 100.0].map(quoted), ["0.25", "0.3", "7"]);
    assert_eq!([133.84, 0.12345].map(plain), ["133.84", "0.12345"]);
    assert_eq!([0.997, 0.9996, 1.0, 1.002, 0.86].map(percent), ["99.7%", "99.96%", "100%", "100.2%", "86%"]);
}

#[test]
fn a_name_never_reverses_the_figures_after_it() {
    assert_eq!(left_to_right("A\u{202e}b\u{200f}: 1 to 2"), "Ab: 1 to 2");
    assert_eq!(left_to_right("ملح أقل: 1 to 2"), "ملح أقل\u{200e}: 1 to 2");
    assert_eq!(left_to_right("“ملح 2” gains 30"), "“ملح 2\u{200e}” gains 30");
}
