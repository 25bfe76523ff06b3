//! Causes of death as sets of codes, and which of them are coronary heart disease.

use std::sync::LazyLock;

use super::codes::Codes;
use crate::import::lexicon;
use crate::import::words::Words;

fn known(label: &str) -> Codes {
    Codes::of(label, true).unwrap_or_default()
}

static BY_REVISION: LazyLock<[Codes; 2]> = LazyLock::new(|| ["I20-I25", "410-414"].map(known));
static IN_EITHER: LazyLock<Codes> = LazyLock::new(|| known("I20-I25, 410-414"));
/// Heart attacks and chronic disease. No count of coronary deaths is whole without both.
static MAIN_PARTS: LazyLock<[Codes; 2]> = LazyLock::new(|| ["I21, 410", "I25, 414"].map(known));

/// The coronary items of WHO's short lists, by the start of the list's name. Elsewhere their codes mean other things.
const WHO_LISTS: [(&str, &str, &str); 7] = [
    ("101", "1067", "I20-I25"),
    ("UE1", "UE34", "I20-I25"),
    ("09", "B27", "410-414"),
    ("09", "B270", "410"),
    ("09", "B279", "411-414"),
    ("08A", "A083", "410-414"),
    ("08B", "B028", "410-414"),
];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Coverage {
    /// Coronary heart disease.
    Whole,
    Part,
    #[default]
    Other,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Cause {
    /// As notes give it.
    pub name: String,
    pub codes: Option<Codes>,
    pub coverage: Coverage,
    /// It shares no death with another cause, even one whose code it falls under.
    is_apart: bool,
}

impl Cause {
    /// By its label, or by the code beside it. A bare number is ICD-9's, unless it may be a publisher's own.
    pub fn new(label: &str, code: &str, reads_icd_9: bool) -> Self {
        let words = Words::of(label);
        let is_named = words.has(lexicon::CORONARY) && !words.has(lexicon::PART_OF_A_CAUSE);
        let (own, beside) = (Codes::of(label, reads_icd_9), Codes::of(code, reads_icd_9));
        let name =
            if own.is_none() && beside.is_some() { format!("{label} ({code})") } else { label.to_owned() };
        // Beside the name, a number that is no coronary code is the cause's place in some list.
        let codes = own.or(beside).filter(|codes| !is_named || codes.meets(&IN_EITHER));
        let coverage = match &codes {
            Some(codes)
                if BY_REVISION.iter().any(|whole| codes.covers(whole))
                    && (is_named || IN_EITHER.covers(codes)) =>
            {
                Coverage::Whole
            }
            Some(codes) if IN_EITHER.covers(codes) => Coverage::Part,
            None if is_named => Coverage::Whole,
            _ => Coverage::Other,
        };
        Self { name, codes, coverage, is_apart: false }
    }

    /// In WHO's raw files. Its detailed lists have each death once, under a code of three or of four characters.
    pub fn of_who(code: &str, list: &str) -> Self {
        if ["103", "104", "10M"].contains(&list) {
            return Self { is_apart: true, ..Self::new(code, "", false) };
        }
        match WHO_LISTS.iter().find(|(start, own, _)| list.starts_with(start) && *own == code) {
            Some((.., codes)) => Self::new(codes, "", true).named(format!("{code} ({codes})")),
            None => Self::default().named(format!("{code} of list {list}")),
        }
    }

    fn named(self, name: String) -> Self {
        Self { name, ..self }
    }

    /// What a label says by itself, where a bare number could be anything.
    pub fn coverage_of(label: &str) -> Coverage {
        Self::new(label, "", label.contains(['-', '–'])).coverage
    }

    pub fn is_coronary(&self) -> bool {
        self.coverage != Coverage::Other
    }

    /// Whether another's deaths are all among its own.
    pub fn holds(&self, other: &Self) -> bool {
        match (&self.codes, &other.codes) {
            _ if self.is_apart && other.is_apart => false,
            _ if self.coverage == Coverage::Whole && other.is_coronary() => true,
            (Some(whole), Some(part)) => whole.covers(part),
            _ => false,
        }
    }

    pub fn shares_deaths_with(&self, other: &Self) -> bool {
        !(self.is_apart && other.is_apart)
            && self.codes.as_ref().zip(other.codes.as_ref()).is_some_and(|(a, b)| a.meets(b))
    }
}

/// Whether some causes together can be coronary heart disease, and nothing else. A list of codes omits those that nobody died of.
pub fn make_the_whole(causes: &[&Cause]) -> bool {
    let has = |part: &Codes| {
        causes.iter().any(|cause| {
            cause.coverage == Coverage::Whole || cause.codes.as_ref().is_some_and(|codes| codes.meets(part))
        })
    };
    let is_a_pick =
        causes.len() == 2 && causes.iter().all(|cause| !cause.is_apart && cause.name.contains('.'));
    causes.iter().all(|cause| cause.is_coronary()) && MAIN_PARTS.iter().all(has) && !is_a_pick
}

/// "Non-CHD deaths", or "Chronic ischaemic heart disease".
pub fn is_qualified(text: &str) -> bool {
    Words::of(text).has(lexicon::PART_OF_A_CAUSE) && !Words::of(text).has(&["i20 i25"])
}

/// What the text round a table of deaths says about their cause, where no column does.
pub fn warning(name: &str, remarks: &[String]) -> Option<String> {
    let mentions = |line: &str| Words::of(line).has(lexicon::CORONARY) || Words::of(line).has(&["i20 i25"]);
    Some(
        match remarks
            .iter()
            .find(|line| Words::of(line).has(&["icd 10 codes|icd 9 codes|icd 10 113 cause list|icd codes"]))
        {
            Some(line) if mentions(line) && line.contains(';') => {
                format!("{name} may count more than coronary heart disease. Its footer begins: {line}")
            }
            Some(line) if mentions(line) => return None,
            Some(line) => format!(
                "the cause in {name} is not coronary heart disease as a whole. Its footer says: {line}"
            ),
            None if remarks.iter().any(|line| line.starts_with("Query Parameters")) => {
                format!(
                    "the footer of {name} limits the deaths to no cause, so they are from all causes, not coronary heart disease."
                )
            }
            None if remarks.iter().any(|line| mentions(line) && !is_qualified(line)) => return None,
            None if let Some(line) = remarks.iter().find(|line| mentions(line)) => {
                format!("the cause in {name} may not be coronary heart disease as a whole. It says: {line}")
            }
            None => {
                format!("{name} does not name its cause of death. Check that it is coronary heart disease.")
            }
        },
    )
}
