//! Text as a run of plain words, to be compared with the phrases of the lexicon.

use std::borrow::Cow;

/// Unicode's own tables would be a fifth of the first answer's code, and the lexicon needs only these.
const ACCENTED: [(&str, char); 8] = [
    ("àáâãäå", 'a'),
    ("ç", 'c'),
    ("èéêë", 'e'),
    ("ìíîï", 'i'),
    ("ñ", 'n'),
    ("òóôõö", 'o'),
    ("ùúûü", 'u'),
    ("ýÿ", 'y'),
];

fn unaccented(c: char) -> char {
    if c.is_ascii() {
        c
    } else {
        ACCENTED.iter().find(|(forms, _)| forms.contains(c)).map_or(c, |(_, plain)| *plain)
    }
}

/// East Asian files have letters, digits and signs of full width.
pub fn narrowed(text: &str) -> Cow<'_, str> {
    let narrow = |c: char| match c {
        '\u{ff01}'..='\u{ff5e}' => char::from_u32(c as u32 - 0xfee0).unwrap_or(c),
        '\u{3000}' => ' ',
        '〜' => '~',
        _ => c,
    };
    if text.is_ascii() || text.chars().all(|c| narrow(c) == c) {
        text.into()
    } else {
        text.chars().map(narrow).collect()
    }
}

/// Ways to say one thing, each separated by `|`, in a row for each language or publisher.
/// They are in lower case and without accents. A final `*` matches any ending.
pub type Phrases = &'static [&'static str];

/// Lower-case words and numbers without accents, with a space around each.
pub struct Words(String);

impl Words {
    /// `NumberOfDeaths` is three words.
    pub fn of(text: &str) -> Self {
        let (mut words, mut before) = (" ".to_owned(), ' ');
        for c in text.chars().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).chain([' ']) {
            if (!c.is_alphanumeric() || (c.is_uppercase() && before.is_lowercase())) && !words.ends_with(' ')
            {
                words.push(' ');
            }
            words.extend(c.to_lowercase().filter(|_| c.is_alphanumeric()).map(unaccented));
            before = c;
        }
        Self(words)
    }

    /// Whether one of the phrases is among the words.
    pub fn has(&self, phrases: Phrases) -> bool {
        phrases.iter().flat_map(|row| row.split('|')).any(|phrase| {
            let stem = phrase.trim_end_matches('*');
            self.0.match_indices(stem).any(|(at, _)| {
                self.0[..at].ends_with(' ') && (stem != phrase || self.0[at + stem.len()..].starts_with(' '))
            })
        })
    }

    /// Whether the words are exactly one of the phrases.
    pub fn is(&self, phrases: Phrases) -> bool {
        phrases.iter().flat_map(|row| row.split('|')).any(|phrase| phrase == self.0.trim())
    }

    pub fn ends_with(&self, phrases: Phrases) -> bool {
        self.iter().last().is_some_and(|last| Self::of(last).has(phrases))
    }

    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_whitespace()
    }
}
