//! A report as one HTML file, for printing.

use super::CHART_WIDTH;
use crate::report::methods::{self, VERSION};
use crate::report::provenance;
use crate::report::table::Table;
use crate::study::Results;

const STYLE: &str = "body{font:11pt/1.5 Georgia,serif;max-width:54em;margin:2em auto;padding:0 1em;color:#1d2733}\
    h1,h2,table{font-family:Helvetica,Arial,sans-serif}h2{margin-top:2em;break-after:avoid}svg{width:100%;height:auto;break-inside:avoid}\
    table{border-collapse:collapse;width:100%;font-size:8.5pt;margin:1em 0}th,td{padding:.2em .5em;border-bottom:1px solid #ddd;text-align:left}\
    tbody th{font-weight:400}tr{break-inside:avoid}.number{text-align:right}.total>*{font-weight:700}.part>th{padding-left:2em}a{overflow-wrap:anywhere}";

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>\n", escape(text))
}

fn table(table: &Table) -> String {
    let is_numeric = table.numeric_columns();
    let row = |tag: &str, label: &str, texts: &mut dyn Iterator<Item = String>| {
        let cell = |(text, is_numeric): (String, &bool)| {
            format!("<{tag}{}>{}</{tag}>", if *is_numeric { " class=\"number\"" } else { "" }, escape(&text))
        };
        element("th", label) + &texts.zip(&is_numeric).map(cell).collect::<String>()
    };
    let mut html = format!(
        "<table><thead><tr>{}</tr></thead><tbody>",
        row("th", &table.header[0], &mut table.header[1..].iter().cloned())
    );
    for line in &table.lines {
        html += &format!(
            "<tr class=\"{}\">{}</tr>\n",
            line.rank.class(),
            row("td", &line.label, &mut line.cells.iter().map(|cell| cell.text()))
        );
    }
    html + "</tbody></table>\n"
}

/// `link` is the scenario's address, unless it is too large to have one.
pub fn report(results: &Results, link: Option<&str>) -> String {
    let study = &results.study;
    let title = format!("{}: {}", study.analysis.title(), study.scenario.title());
    let mut body = element("h1", &title) + &element("p", &results.headline());
    body.extend(results.notes().iter().map(|note| element("p", note)));
    body += &(element("h2", "Methods") + &element("p", &methods::paragraph(results)));
    body += &element("p", &format!("CHD Impact {VERSION}. Seed {}.", study.scenario.seed));
    body += &match link.map(escape) {
        Some(link) => format!("<p>The scenario: <a href=\"{link}\">{link}</a></p>\n"),
        None => {
            element("p", "The scenario is too large for a link. Keep its scenario file with this report.")
        }
    };
    for panel in results.panels() {
        body += &(element("h2", &panel.title) + &element("p", &panel.subtitle));
        body.extend(panel.chart.map(|chart| chart.layout(CHART_WIDTH, None).to_svg()));
        body += &table(&panel.table);
    }
    body += &(element("h2", "Sources") + &table(&provenance::sources(&study.inputs)));
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">{}<style>{STYLE}</style></head>\n<body>{body}</body></html>\n",
        element("title", &title)
    )
}
