//! One brief for all of a scenario's analyses: a first page, a chapter for each, and an appendix. It is a list of
//! elements, which [`html`] and [`word`] each write out.

mod appendix;
mod checklist;
mod element;
mod front;
mod html;
mod word;

pub use html::html;
pub use word::word;

use self::front::Chapter;
use crate::study::{Analysis, Results};

pub struct Brief {
    title: String,
    elements: Vec<element::Element>,
}

impl Brief {
    /// The analyses come in their order, and there is one at least. `link` is the scenario's, unless it is too large to have one.
    pub fn new(analyses: &[Results], in_view: Analysis, link: Option<&str>) -> Self {
        let chapters: Vec<_> = analyses.iter().map(Chapter::new).collect();
        let about = |analysis| chapters.iter().position(|own| own.results.study.analysis == analysis);
        let lead = about(Analysis::Decide).or(about(in_view)).unwrap_or(chapters.len() - 1);
        let elements = [
            front::first_page(&chapters[lead]),
            front::body(&chapters, lead),
            appendix::appendix(&chapters, [Some(lead), about(in_view)], link),
        ];
        Self {
            title: chapters[lead].finding.title.clone(),
            elements: elements.into_iter().flatten().collect(),
        }
    }
}
