//! Deaths from stroke and from all causes, which a download of coronary deaths often holds beside them.

use super::causes::Cause;
use super::codes::Codes;
use super::column::Column;
use super::roles::Role;
use crate::import::lexicon;
use crate::import::words::Words;
use crate::params::Parameter;

#[derive(Clone, Copy, PartialEq)]
pub enum OtherCause {
    Stroke,
    All,
}

/// WHO's code for all causes.
const WHO_ALL: &str = "AAA";

impl OtherCause {
    pub const BOTH: [Self; 2] = [Self::Stroke, Self::All];

    pub fn parameter(self) -> Parameter {
        if self == Self::Stroke { Parameter::StrokeDeaths } else { Parameter::AllDeaths }
    }

    pub fn name(self) -> &'static str {
        if self == Self::Stroke { "stroke" } else { "all causes" }
    }

    /// Whether an unused column is headed as its deaths.
    pub fn heads(self, column: &Column) -> bool {
        let words = Words::of(&column.heading);
        let rest = Words::of(
            &words.iter().filter(|word| !Words::of(word).has(lexicon::DEATHS)).collect::<Vec<_>>().join(" "),
        );
        let is_named = match self {
            Self::Stroke => rest.is(lexicon::STROKE) || rest.is(&["from stroke"]),
            Self::All => rest.is(lexicon::ALL_CAUSES) || rest.is(&["all|from all causes"]),
        };
        column.role == Role::Ignore && words.has(lexicon::DEATHS) && is_named
    }

    /// Which of a column's labels are its deaths, each counted once. "Total" is not all causes, since it may be of a few.
    pub fn among(self, labels: &[(&str, &Cause)]) -> Vec<usize> {
        let those = |test: &dyn Fn(&str, &Cause) -> bool| -> Vec<_> {
            labels
                .iter()
                .enumerate()
                .filter(|(_, (text, cause))| test(text, cause))
                .map(|(at, _)| at)
                .collect()
        };
        let [strokes, in_icd_9] =
            ["I60-I69", "430-438"].map(|label| Codes::of(label, true).unwrap_or_default());
        let wholes = those(&|text, cause| match (self, &cause.codes) {
            (Self::All, _) => text == WHO_ALL || Words::of(text).has(lexicon::ALL_CAUSES),
            (Self::Stroke, Some(codes)) => *codes == strokes || *codes == in_icd_9,
            (Self::Stroke, None) => Words::of(text).is(lexicon::STROKE),
        });
        if self == Self::All || !wholes.is_empty() {
            // Two labels for one whole hold the same deaths, unless their codes show them to be of different revisions.
            let are_coded = self == Self::Stroke && wholes.iter().all(|at| labels[*at].1.codes.is_some());
            return wholes.into_iter().take(if are_coded { usize::MAX } else { 1 }).collect();
        }
        let parts = those(&|_, cause| cause.codes.as_ref().is_some_and(|codes| strokes.covers(codes)));
        let has = |wanted: &str| {
            let wanted = Codes::of(wanted, false).unwrap_or_default();
            parts.iter().filter_map(|at| labels[*at].1.codes.as_ref()).any(|codes| codes.meets(&wanted))
        };
        if ["I60-I62", "I63-I64", "I65-I69"].into_iter().all(has) { parts } else { Vec::new() }
    }
}
