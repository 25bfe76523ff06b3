//! A two-page brief with the full report as its appendix, as one HTML file for printing.

use super::{CHART_WIDTH, checklist};
use crate::report::format::{counted, left_to_right};
use crate::report::methods::{self, VERSION};
use crate::report::panels::{Panel, self_check_summary};
use crate::report::provenance;
use crate::report::scenario::setting;
use crate::report::table::Table;
use crate::study::{Analysis, Ranges, Results};

const STYLE: &str = include_str!("document.css");
/// A brief has room for this many lines of a list. The appendix has them all.
const MOST_IN_BRIEF: usize = 7;
/// A wider table is printed in several parts.
const MOST_COLUMNS: usize = 7;

fn escape(text: &str) -> String {
    left_to_right(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

fn list(items: &[String]) -> String {
    format!("<ul>{}</ul>\n", items.iter().map(|item| element("li", item)).collect::<String>())
}

fn short_list(items: &[String], most: usize) -> String {
    let rest = (items.len() > most).then(|| format!("And {} more, in the appendix.", items.len() - most));
    list(&items.iter().take(most).cloned().chain(rest).collect::<Vec<_>>())
}

fn table(table: &Table) -> String {
    let (is_numeric, columns): (_, Vec<_>) = (table.numeric_columns(), (0..table.header.len() - 1).collect());
    let part = |columns: &[usize]| {
        let row = |tag: &str, label: &str, text: &dyn Fn(usize) -> String| {
            let cell = |&column: &usize| {
                format!(
                    "<{tag}{}>{}</{tag}>",
                    if is_numeric[column] { " class=\"number\"" } else { "" },
                    escape(&text(column))
                )
            };
            element("th", label) + &columns.iter().map(cell).collect::<String>()
        };
        let mut html = format!(
            "<table><thead><tr>{}</tr></thead><tbody>",
            row("th", &table.header[0], &|column| table.header[column + 1].clone())
        );
        for line in &table.lines {
            let text = |column: usize| line.cells.get(column).map(|cell| cell.text()).unwrap_or_default();
            html += &format!("<tr class=\"{}\">{}</tr>\n", line.rank.class(), row("td", &line.label, &text));
        }
        html + "</tbody></table>\n"
    };
    columns.chunks(MOST_COLUMNS).map(part).collect()
}

/// A heading is kept on one page with what it heads.
fn together(parts: &[String]) -> String {
    format!("<div class=\"together\">{}</div>\n", parts.concat())
}

fn figure(panel: &Panel, heading: &str) -> String {
    let chart = panel.chart.as_ref().map(|chart| chart.layout(CHART_WIDTH, None).to_svg());
    let head =
        [element(heading, &panel.title), format!("<p class=\"subtitle\">{}</p>", escape(&panel.subtitle))];
    match chart {
        Some(chart) => together(&[&head[..], &[chart]].concat()),
        None => headed(&head.concat(), &panel.table),
    }
}

/// A short table stays whole with its heading, and a long one starts on its page.
fn headed(heading: &str, content: &Table) -> String {
    let class = if content.lines.len() > 22 { "long" } else { "together" };
    format!("<div class=\"{class}\">{heading}{}</div>\n", table(content))
}

fn question(analysis: Analysis) -> &'static str {
    match analysis {
        Analysis::Explain => "Why did coronary deaths change?",
        Analysis::WhatIf => "How many deaths would these changes prevent?",
        Analysis::Project => "What do the coming years hold?",
        Analysis::Decide => "Which policies are worth their cost?",
    }
}

fn brief(results: &Results, panels: &[Panel]) -> String {
    let (study, finding, changes) = (&results.study, results.finding(), results.changes());
    let mut charts = panels.iter().filter(|panel| panel.chart.is_some()).map(|panel| figure(panel, "h2"));
    let scenario = if changes.is_empty() {
        element("p", "The inputs are as they come, with nothing changed.")
    } else {
        short_list(&changes, MOST_IN_BRIEF)
    };
    let first = [
        format!("<p class=\"kicker\">Policy brief · {}</p>", escape(&setting(study))),
        element("h1", &finding.title),
        element("h2", "The question") + &element("p", question(study.analysis)),
        element("h2", "Main points") + &list(&finding.points),
        element("h2", "The scenario") + &scenario,
        charts.next().unwrap_or_default(),
    ];
    let ranges = match results.ranged.ranges {
        Ranges::Draws(draws) => format!(
            "Ranges are 95% intervals from {}. They leave out any error in the model itself, and in inputs that are held fixed.",
            counted(draws, "draw")
        ),
        _ => "The inputs' uncertainty was not drawn.".to_owned(),
    };
    let checks = study.self_check().map(self_check_summary);
    let assumed =
        [vec![provenance::basis(study), ranges], checks.into_iter().collect(), results.caveats(true)]
            .concat();
    let citation = format!(
        "CHD Impact {VERSION}, an independent implementation of published models. {}: {}. Seed {}.",
        study.analysis.title(),
        setting(study),
        study.scenario.seed
    );
    let second = [
        charts.next().unwrap_or_default(),
        element("h2", "What is assumed") + &short_list(&assumed, MOST_IN_BRIEF - 2),
        element("h2", "How to cite it")
            + &element(
                "p",
                &format!(
                    "{citation} The appendix has the methods, and the link that gives these figures again."
                ),
            ),
    ];
    [&first[..], &second]
        .map(|page| format!("<section class=\"brief\">{}</section>\n", page.concat()))
        .concat()
}

fn appendix(results: &Results, panels: &[Panel], link: Option<&str>) -> String {
    let study = &results.study;
    let mut html = together(&[
        element("h1", "Appendix: the full report"),
        element("h2", "Methods"),
        element("p", &methods::paragraph(results)),
    ]);
    html += &match link.map(escape) {
        Some(link) if link.starts_with('#') => {
            format!("<p>The scenario, to paste under “Open”: <code>{link}</code></p>\n")
        }
        Some(link) => format!("<p>The scenario: <a href=\"{link}\">{link}</a></p>\n"),
        None => {
            element("p", "The scenario is too large for a link. Keep its scenario file with this report.")
        }
    };
    let notes = [results.caveats(true), results.caveats(false)].concat();
    let corrected = results.corrections.iter().map(|words| (*words).to_owned()).collect();
    for (heading, items) in [
        ("What the scenario changes", results.changes()),
        ("Cautions and notes", notes),
        ("Corrected since the scenario was stored", corrected),
    ] {
        html.extend((!items.is_empty()).then(|| together(&[element("h2", heading), list(&items)])));
    }
    for panel in panels {
        html += &figure(panel, "h2");
        html.extend(panel.chart.as_ref().map(|_| table(&panel.table)));
    }
    html.extend(
        checklist::cheers(results).map(|items| headed(&element("h2", "The CHEERS 2022 checklist"), &items)),
    );
    html + &headed(&element("h2", "Sources"), &provenance::sources(&study.inputs))
}

/// `link` is the scenario's address, unless it is too large to have one.
pub fn report(results: &Results, link: Option<&str>) -> String {
    let panels = results.panels();
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">{}<style>{STYLE}</style></head>\n<body>{}{}</body></html>\n",
        element("title", &results.finding().title),
        brief(results, &panels),
        appendix(results, &panels, link)
    )
}
