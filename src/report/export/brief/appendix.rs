//! What only a reviewer wants: methods, cautions, tables and sources.

use super::checklist;
use super::element::{Element, Prose, charted, heading, table};
use super::front::Chapter;
use crate::report::methods::{self, VERSION};
use crate::report::provenance;
use crate::report::scenario::setting;

fn citation(chapters: &[Chapter], link: Option<&str>) -> Vec<Element> {
    let study = &chapters[chapters.len() - 1].results.study;
    let cited = format!(
        "CHD Impact {VERSION}, an independent implementation of published models. {}. Seed {}.",
        setting(study),
        study.scenario.seed
    );
    // A copy that was opened from disk has no address that others could follow.
    let again = match link.filter(|link| !link.starts_with('#')) {
        Some(address) => Element::Link { words: "Open the scenario that gives these figures.", address: address.to_owned() },
        None => Prose::Plain.says("Keep the scenario file, or the reviewer's pack, with this brief. Either gives these figures again."),
    };
    vec![Prose::Heading.says("How to cite it, and to run it again"), Prose::Plain.says(cited), again]
}

/// A chapter that is not in full has only the tables of its charts.
fn of_chapter(chapter: &Chapter, is_in_full: bool) -> Vec<Element> {
    let (results, shown) = (chapter.results, chapter.charts());
    let mut all = vec![
        Prose::Chapter.says(format!("Appendix: {}", chapter.name().to_lowercase())),
        Prose::Heading.says("Methods"),
        Prose::Plain.says(methods::paragraph(results)),
    ];
    let corrected = results.corrections.iter().map(|words| (*words).to_owned()).collect();
    for (title, items) in [
        ("Cautions and notes", [results.caveats(true), results.caveats(false)].concat()),
        ("Corrected since the scenario was stored", corrected),
    ] {
        all.extend(
            (!items.is_empty())
                .then(|| [Prose::Heading.says(title), Element::List(items)])
                .into_iter()
                .flatten(),
        );
    }
    for panel in &chapter.panels {
        match shown.iter().any(|own| own.id == panel.id) {
            true => all.extend(heading(panel)),
            false if is_in_full => all.extend(charted(panel)),
            false => continue,
        }
        all.extend(table(&panel.table));
    }
    if let Some(items) = checklist::cheers(results) {
        all.push(Prose::Heading.says("The CHEERS 2022 checklist"));
        all.extend(table(&items));
    }
    all
}

/// `in_full` are the places of the chapters that have all their charts and tables.
pub fn appendix(chapters: &[Chapter], in_full: [Option<usize>; 2], link: Option<&str>) -> Vec<Element> {
    let mut all = vec![Element::NewPage, Prose::Chapter.says("Appendix")];
    all.extend(citation(chapters, link));
    all.extend(
        chapters
            .iter()
            .enumerate()
            .flat_map(|(index, chapter)| of_chapter(chapter, in_full.contains(&Some(index)))),
    );
    all.push(Prose::Chapter.says("Appendix: sources"));
    for family in
        chapters.chunk_by(|a, b| a.results.study.analysis.family() == b.results.study.analysis.family())
    {
        all.push(Prose::Heading.says(family.iter().map(Chapter::name).collect::<Vec<_>>().join(" · ")));
        all.extend(table(&provenance::sources(&family[0].results.study.inputs)));
    }
    all
}
