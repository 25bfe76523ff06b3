//! A brief as one HTML file, to read or to print.

use super::Brief;
use super::element::{Element, PrintedTable, Prose, escape};

const STYLE: &str = include_str!("style.css");

fn table(table: &PrintedTable) -> String {
    let row = |index: usize| {
        let (rank, cells) = &table.rows[index];
        let cell = |(column, text): (usize, &String)| {
            let (tag, class) = (
                if index == 0 || column == 0 { "th" } else { "td" },
                if table.is_numeric[column] { " class=\"number\"" } else { "" },
            );
            format!("<{tag}{class}>{}</{tag}>", escape(text))
        };
        format!(
            "<tr class=\"{}\">{}</tr>\n",
            rank.class(),
            cells.iter().enumerate().map(cell).collect::<String>()
        )
    };
    format!(
        "<table><thead>{}</thead><tbody>{}</tbody></table>\n",
        row(0),
        (1..table.rows.len()).map(row).collect::<String>()
    )
}

fn written(element: &Element) -> String {
    match element {
        Element::Text(prose, words) => {
            let (tag, class) = match prose {
                Prose::Title => ("h1", ""),
                Prose::Chapter => ("h2", ""),
                Prose::Heading => ("h3", ""),
                Prose::Plain => ("p", ""),
                Prose::Caption => ("p", " class=\"caption\""),
                Prose::Caveat => ("p", " class=\"caveat\""),
            };
            format!("<{tag}{class}>{}</{tag}>\n", escape(words))
        }
        Element::List(items) if items.is_empty() => String::new(),
        Element::List(items) => format!(
            "<ul>{}</ul>\n",
            items.iter().map(|item| format!("<li>{}</li>\n", escape(item))).collect::<String>()
        ),
        Element::Link { words, address } => format!("<p><a href=\"{}\">{words}</a></p>\n", escape(address)),
        Element::Table(own) => table(own),
        Element::Picture { drawing, description, tallest } => {
            format!(
                "<figure role=\"img\" aria-label=\"{}\" style=\"--tallest: {tallest}mm\">{}</figure>\n",
                escape(description),
                drawing.to_svg()
            )
        }
        Element::NewPage => "<hr>\n".to_owned(),
    }
}

pub fn html(brief: &Brief) -> String {
    format!(
        "<!doctype html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"><meta name=\"viewport\" content=\"width=device-width\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\"><title>{}</title><style>{STYLE}</style></head>\n<body>{}</body></html>\n",
        escape(&brief.title),
        brief.elements.iter().map(written).collect::<String>()
    )
}
