//! Sets of codes of ICD-10 and ICD-9, read from a label.

use crate::import::words::Words;

/// Runs of codes, in order and apart. A code is a number in tenths, after a thousand for each letter; ICD-9's come last.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Codes(Vec<[u32; 2]>);

const ICD_9: u32 = 100_000;

/// The codes that `I21`, `I21.0` or `I210` stands for, or in ICD-9 `410`, `410.1` or `4101`.
fn run(word: &str, reads_icd_9: bool) -> Option<[u32; 2]> {
    let (base, digits, length) = match word.as_bytes().first()? {
        letter @ b'A'..=b'Z' => (u32::from(*letter) * 1000, word[1..].replace('.', ""), 2),
        // A year is no code.
        _ if reads_icd_9 && !(word.len() == 4 && ("1900".."2100").contains(&word)) => {
            (ICD_9, word.replace('.', ""), 3)
        }
        _ => return None,
    };
    let digits = digits.trim_end_matches('X');
    if !(length..=length + 2).contains(&digits.len()) || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let first = base + 10 * digits[..length].parse::<u32>().ok()?;
    Some(match digits.get(length..=length).and_then(|tenth| tenth.parse::<u32>().ok()) {
        Some(tenth) => [first + tenth; 2],
        None => [first, first + 9],
    })
}

impl Codes {
    /// Reads `I20-I25`, `I20-25`, `I20_I23-I25`, `410 to 414`, `I20-I25 except I21` and the like, among any words.
    pub fn of(label: &str, reads_icd_9: bool) -> Option<Self> {
        let is_bare = !label.contains(' ') && label.len() < 12;
        let spaced =
            if is_bare { label.to_uppercase() } else { label.to_owned() }.replace(['-', '–', '—'], " - ");
        let words = spaced
            .split(|c: char| !c.is_alphanumeric() && !".-".contains(c))
            .map(|word| word.trim_matches('.'));
        let (mut runs, mut side): ([Vec<[u32; 2]>; 2], _) = (Default::default(), 0);
        // The last word if it was a code, and whether a dash has followed it.
        let mut open: Option<(&str, bool)> = None;
        for word in words.filter(|word| !word.is_empty()) {
            let short = open
                .filter(|(_, is_range)| *is_range)
                .and_then(|(first, _)| run(&format!("{}{word}", first.get(..1)?), false));
            match (short.or_else(|| run(word, reads_icd_9)), open, runs[side].last_mut()) {
                (Some([_, end]), Some((_, true)), Some(last)) if end >= last[0] => {
                    (last[1], open) = (end, None)
                }
                (Some(run), ..) => {
                    runs[side].push(run);
                    open = Some((word, false));
                }
                (None, Some((first, false)), _) if ["-", "to", "bis", "a", "à"].contains(&word) => {
                    open = Some((first, true))
                }
                _ => {
                    open = None;
                    side |= usize::from(
                        !runs[0].is_empty()
                            && Words::of(word).has(&["excl*|except|without|minus|ohne|sauf|excepto|exceto"]),
                    );
                }
            }
        }
        let [included, excluded] = runs;
        Some(Self::joined(included).without(&excluded)).filter(|codes| !codes.0.is_empty())
    }

    fn joined(mut runs: Vec<[u32; 2]>) -> Self {
        runs.sort_unstable();
        runs.dedup_by(|later, earlier| {
            let adjoins = later[0] <= earlier[1] + 1;
            earlier[1] = if adjoins { earlier[1].max(later[1]) } else { earlier[1] };
            adjoins
        });
        Self(runs)
    }

    fn without(self, excluded: &[[u32; 2]]) -> Self {
        excluded.iter().fold(self, |codes, &[from, to]| {
            let sides = codes
                .0
                .into_iter()
                .flat_map(|[first, last]| [[first, last.min(from - 1)], [first.max(to + 1), last]]);
            Self(sides.filter(|[first, last]| first <= last).collect())
        })
    }

    pub fn covers(&self, other: &Self) -> bool {
        other.0.iter().all(|part| self.0.iter().any(|whole| whole[0] <= part[0] && part[1] <= whole[1]))
    }

    pub fn meets(&self, other: &Self) -> bool {
        other.0.iter().any(|a| self.0.iter().any(|b| a[0] <= b[1] && b[0] <= a[1]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_the_set_of_its_codes() {
        let of = |label| Codes::of(label, true);
        for (label, same) in [
            ("Ischaemic heart diseases (I20–I25)", "I20, I21, I22, I23, I24, I25"),
            ("i20-25", "I20.0 to I25.9"),
            ("I20_I23-I25", "I20-I25 except I21-I22"),
            ("I21 - Acute myocardial infarction, 2019", "I210-I219"),
            ("ICD-9 410-414", "4100 to 414.9"),
            ("I21.4", "I2140"),
        ] {
            assert!(of(label).is_some() && of(label) == of(same), "{label}");
        }
        assert!(!of("I20_I23-I25").unwrap().meets(&of("I21_I22").unwrap()));
        assert_eq!([of("GR113"), of("All causes"), Codes::of("410", false)], [None, None, None]);
    }
}
