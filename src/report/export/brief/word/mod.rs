//! A brief as a Word document. It is written here because docx-rs can neither describe a picture nor repeat a table's headings.

use super::Brief;
use super::element::{Element, PrintedTable, Prose, escape};
use crate::problem::Problem;
use crate::report::chart::Drawing;
use crate::report::export::archive::zipped;
use crate::report::table::Rank;

const PROLOGUE: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="yes"?>"#;
const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const PARTS: [(&str, &str); 4] = [
    ("styles", include_str!("styles.xml")),
    ("numbering", include_str!("numbering.xml")),
    ("footer", include_str!("footer.xml")),
    ("settings", include_str!("settings.xml")),
];
/// A4, with margins of 17 mm.
const PAGE: &str = r#"<w:sectPr><w:footerReference w:type="default" r:id="footer"/><w:pgSz w:w="11906" w:h="16838"/><w:pgMar w:top="964" w:right="964" w:bottom="964" w:left="964" w:header="454" w:footer="454" w:gutter="0"/></w:sectPr>"#;
/// In millimetres, and in the units of a table and of a picture.
const TEXT_WIDTH: f64 = 176.0;
const TWIPS: f64 = 56.69;
const EMUS: f64 = 36_000.0;
/// Word follows no longer address.
const LONGEST_LINK: usize = 2000;

#[derive(Default)]
struct WordDocument {
    body: String,
    relations: String,
    pictures: Vec<(String, Vec<u8>)>,
    is_on_new_page: bool,
}

fn run(format: &str, words: &str) -> String {
    format!(r#"<w:r><w:rPr>{format}</w:rPr><w:t xml:space="preserve">{}</w:t></w:r>"#, escape(words))
}

fn paragraph(style: &str, format: &str, content: &str) -> String {
    format!(r#"<w:p><w:pPr><w:pStyle w:val="{style}"/>{format}</w:pPr>{content}</w:p>"#)
}

fn table(table: &PrintedTable) -> String {
    let widths: Vec<_> =
        table.widths().into_iter().map(|share| (share * TEXT_WIDTH * TWIPS).round()).collect();
    let row = |(index, (rank, cells)): (usize, &(Rank, Vec<String>))| {
        let cell = |(column, text): (usize, &String)| {
            let place = match () {
                () if table.is_numeric[column] => r#"<w:jc w:val="right"/>"#,
                () if column == 0 && *rank == Rank::Part => r#"<w:ind w:left="240"/>"#,
                () => "",
            };
            let (kept, text) = (
                if index == 0 { "<w:keepNext/>" } else { "" },
                run(if *rank == Rank::Total { "<w:b/>" } else { "" }, text),
            );
            format!(
                r#"<w:tc><w:tcPr><w:tcW w:w="{}" w:type="dxa"/></w:tcPr>{}</w:tc>"#,
                widths[column],
                paragraph("TableText", &[kept, place].concat(), &text)
            )
        };
        let repeats = if index == 0 { "<w:tblHeader/>" } else { "" };
        format!(
            "<w:tr><w:trPr><w:cantSplit/>{repeats}</w:trPr>{}</w:tr>",
            cells.iter().enumerate().map(cell).collect::<String>()
        )
    };
    format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="Figures"/><w:tblW w:w="5000" w:type="pct"/><w:tblLayout w:type="fixed"/><w:tblLook w:val="0020" w:firstRow="1"/></w:tblPr><w:tblGrid>{}</w:tblGrid>{}</w:tbl>"#,
        widths.iter().map(|width| format!(r#"<w:gridCol w:w="{width}"/>"#)).collect::<String>(),
        table.rows.iter().enumerate().map(row).collect::<String>()
    )
}

impl WordDocument {
    fn relate(&mut self, id: &str, kind: &str, target: &str) {
        let mode = if kind == "hyperlink" { r#" TargetMode="External""# } else { "" };
        self.relations += &format!(
            r#"<Relationship Id="{id}" Type="{RELATIONS}/{kind}" Target="{}"{mode}/>"#,
            escape(target)
        );
    }

    fn paragraph(&mut self, style: &str, content: &str) {
        self.body += &paragraph(
            style,
            if std::mem::take(&mut self.is_on_new_page) { "<w:pageBreakBefore/>" } else { "" },
            content,
        );
    }

    fn picture(&mut self, drawing: &Drawing, description: &str, tallest: f64) {
        let (number, scale) =
            (self.pictures.len() + 1, EMUS * (TEXT_WIDTH / drawing.width).min(tallest / drawing.height));
        let (id, size) = (
            format!("chart{number}"),
            format!(r#"cx="{:.0}" cy="{:.0}""#, scale * drawing.width, scale * drawing.height),
        );
        self.relate(&id, "image", &format!("media/{id}.png"));
        self.pictures.push((format!("word/media/{id}.png"), drawing.to_png(2.0)));
        let picture = format!(
            include_str!("picture.xml"),
            size = size,
            number = number,
            id = id,
            description = escape(description)
        );
        self.paragraph("Normal", &format!("<w:r>{picture}</w:r>"));
    }

    fn add(&mut self, element: &Element) {
        match element {
            Element::Text(prose, words) => {
                let style = match prose {
                    Prose::Title => "Title",
                    Prose::Chapter => "Heading1",
                    Prose::Heading => "Heading2",
                    Prose::Plain => "Normal",
                    Prose::Caption => "Caption",
                    Prose::Caveat => "Caveat",
                };
                self.paragraph(style, &run("", words));
            }
            Element::List(items) => {
                items.iter().for_each(|item| self.paragraph("ListBullet", &run("", item)))
            }
            Element::Link { address, .. } if address.len() > LONGEST_LINK => self.paragraph(
                "Normal",
                &run("", "The scenario's link is too long for Word. Keep its scenario file with this brief."),
            ),
            Element::Link { words, address } => {
                self.relate("scenario", "hyperlink", address);
                let words = run(r#"<w:color w:val="1F5F93"/><w:u w:val="single"/>"#, words);
                self.paragraph("Normal", &format!(r#"<w:hyperlink r:id="scenario">{words}</w:hyperlink>"#));
            }
            Element::Table(own) => {
                // Word would join two tables that touch.
                if self.body.ends_with("</w:tbl>") {
                    self.paragraph("TableText", "");
                }
                self.body += &table(own);
            }
            Element::Picture { drawing, description, tallest } => {
                self.picture(drawing, description, *tallest)
            }
            Element::NewPage => self.is_on_new_page = true,
        }
    }
}

pub fn word(brief: &Brief) -> Result<Vec<u8>, Problem> {
    let mut document = WordDocument::default();
    PARTS.iter().for_each(|(name, _)| document.relate(name, name, &format!("{name}.xml")));
    brief.elements.iter().for_each(|element| document.add(element));
    document.paragraph("TableText", "");
    let WordDocument { body, relations, pictures, .. } = document;
    let texts = [
        ("[Content_Types].xml", include_str!("types.xml").to_owned()),
        ("_rels/.rels", include_str!("package.xml").to_owned()),
        (
            "docProps/core.xml",
            format!(
                r#"{PROLOGUE}<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{}</dc:title></cp:coreProperties>"#,
                escape(&brief.title)
            ),
        ),
        (
            "word/document.xml",
            format!(
                r#"{PROLOGUE}<w:document xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" xmlns:r="{RELATIONS}"><w:body>{body}{PAGE}</w:body></w:document>"#
            ),
        ),
        (
            "word/_rels/document.xml.rels",
            format!(
                r#"{PROLOGUE}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">{relations}</Relationships>"#
            ),
        ),
    ];
    let parts = PARTS.map(|(name, text)| (format!("word/{name}.xml"), text.into()));
    zipped(texts.map(|(name, text)| (name.to_owned(), text.into())).into_iter().chain(parts).chain(pictures))
}
