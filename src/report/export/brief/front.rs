//! What a policy maker reads: the first page, and a short chapter on each question.

use super::element::{Element, Prose, aligned_table, charted, heading, picture};
use crate::report::chart::Chart;
use crate::report::findings::{Finding, borrowed};
use crate::report::format::counted;
use crate::report::panels::{Panel, overview, self_check_summary};
use crate::report::scenario::{estimated_area, setting};
use crate::scenario::Objective;
use crate::study::{Analysis, Ranges, Results};

/// What the first page has room for. The chart's height is in millimetres.
const MOST_BARS: usize = 12;
const TALLEST_CHART: [f64; 2] = [58.0, 125.0];
const POINTS: [usize; 2] = [2, 4];

pub struct Chapter<'a> {
    pub results: &'a Results,
    pub finding: Finding,
    pub panels: Vec<Panel>,
}

impl<'a> Chapter<'a> {
    pub fn new(results: &'a Results) -> Self {
        Self { results, finding: results.finding(), panels: results.panels() }
    }

    pub fn name(&self) -> &'static str {
        match self.results.study.analysis {
            Analysis::Explain => "Why deaths changed",
            Analysis::WhatIf => "What more could be prevented",
            Analysis::Project => "What comes next",
            Analysis::Decide => "What to do",
        }
    }

    /// The charts that tell its story, with the main one first.
    pub fn charts(&self) -> Vec<&Panel> {
        let named = |ids: &[&str]| {
            ids.iter()
                .find_map(|id| self.panels.iter().find(|panel| panel.id == *id && panel.chart.is_some()))
        };
        let first = self.panels.iter().find(|panel| panel.chart.is_some());
        let is_aimed = self
            .results
            .decision
            .as_ref()
            .is_some_and(|own| own.verdict.terms.objective == Objective::Target);
        let charts = match self.results.study.analysis {
            Analysis::Explain | Analysis::WhatIf => vec![first],
            Analysis::Project => vec![first, named(&["target"])],
            Analysis::Decide => vec![
                named(if is_aimed { &["target"] } else { &["equal-spend", "net-benefit"] }),
                named(&["spending"]),
                named(&["net-health"]),
            ],
        };
        charts.into_iter().flatten().collect()
    }

    /// Beside a table of options, there is less room.
    fn room<T: Copy>(&self, [beside_options, alone]: [T; 2]) -> T {
        if self.results.decision.is_some() { beside_options } else { alone }
    }

    fn chief_caveat(&self) -> String {
        let (results, study) = (self.results, &self.results.study);
        let failed = study.self_check().filter(|all| all.failures().next().is_some()).map(self_check_summary);
        let borrowed = borrowed(study).map(|what| format!("The deaths are this place's own, but the answer rests on {what}, which may be far from its own."));
        let area =
            estimated_area(study).map(|words| format!("{words} Its risk factors and prices are England's."));
        let usual = match study.analysis {
            Analysis::Explain | Analysis::WhatIf => {
                "Many of the numbers of patients, and their treatment, are estimated or assumed."
            }
            Analysis::Project => "It assumes how death rates will move, and past trends have often changed.",
            Analysis::Decide => {
                "How many people each policy reaches, and much of what it costs, are assumed."
            }
        };
        let chief = failed
            .or(borrowed)
            .or(area)
            .or(results.caveats(true).into_iter().next())
            .unwrap_or(usual.to_owned());
        let ranges = match results.ranged.ranges {
            Ranges::Draws(draws) => format!(
                "Ranges are 95% intervals from {}, and leave out any error in the model itself.",
                counted(draws, "draw")
            ),
            Ranges::Extremes => "Ranges are the lowest and highest extremes.".to_owned(),
            Ranges::None => "These are best estimates, with no allowance for doubt.".to_owned(),
        };
        let laws = if study.scenario.own.is_some()
            && study.scenario.settings.laws.is_none()
            && results.decision.is_some()
        {
            " It is taken to have none of these laws yet."
        } else {
            ""
        };
        format!("The main caveat. {chief}{laws} {ranges}")
    }
}

pub fn first_page(lead: &Chapter) -> Vec<Element> {
    let (Finding { title, points }, mut page) = (&lead.finding, Vec::new());
    page.extend([
        Prose::Caption.says(format!("Policy brief · {}", setting(&lead.results.study))),
        Prose::Title.says(title),
        Element::List(points.iter().take(lead.room(POINTS)).cloned().collect()),
    ]);
    if let Some(options) = overview(lead.results) {
        page.extend(heading(&options));
        page.extend(aligned_table(&options.table, &vec![true; options.table.header.len() - 1]));
    }
    if let Some((panel, chart)) = lead.charts().first().and_then(|panel| Some((panel, panel.chart.clone()?)))
    {
        let chart = match chart {
            Chart::Bars(bars) => Chart::Bars(bars.at_most(lead.room([MOST_BARS, usize::MAX]))),
            other => other,
        };
        page.extend(heading(panel));
        page.push(picture(&panel.title, &chart, lead.room(TALLEST_CHART)));
    }
    page.extend([Prose::Caveat.says(lead.chief_caveat()), Element::NewPage]);
    page
}

/// The lead's chapter goes on from where the first page stopped.
pub fn body(chapters: &[Chapter], lead: usize) -> Vec<Element> {
    let mut body = Vec::new();
    for (index, chapter) in chapters.iter().enumerate() {
        let (Finding { title, points }, is_lead) = (&chapter.finding, index == lead);
        let (points, charts) =
            (points.iter().skip(if is_lead { chapter.room(POINTS) } else { 0 }), chapter.charts());
        body.extend([
            Prose::Chapter.says(chapter.name()),
            Prose::Caption.says(setting(&chapter.results.study)),
            Prose::Plain.says(format!("{title}.")),
        ]);
        body.push(Element::List(points.cloned().collect()));
        body.extend(charts.into_iter().skip(usize::from(is_lead)).flat_map(charted));
        let (changes, is_decided) = (chapter.results.changes(), chapter.results.decision.is_some());
        if !changes.is_empty() {
            body.extend([
                Prose::Heading.says(if is_decided {
                    "What each option is, and what it is set against"
                } else {
                    "What is taken to change"
                }),
                Element::List(changes),
            ]);
        }
    }
    body
}
