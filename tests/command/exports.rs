//! What leaves the tool, opened by other programs: LibreOffice, Python and R.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;

use calamine::{Data, DataType, Reader, Xlsx};

use crate::support::*;

/// Where a test's files are kept.
struct Desk(PathBuf);

impl Desk {
    fn new(name: &str) -> Self {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{}-{name}", std::process::id()));
        std::fs::create_dir_all(&folder).unwrap();
        Self(folder)
    }

    fn path(&self, name: &str) -> String {
        self.0.join(name).to_string_lossy().into_owned()
    }

    fn export(&self, arguments: &str, tables: &[&str], name: &str) -> Vec<u8> {
        let output = command(&format!("{arguments} --export {}", self.path(name)), tables);
        assert_eq!(output.code, Some(0), "{arguments}: {}", output.err);
        std::fs::read(self.path(name)).unwrap()
    }

    /// What a program prints, or else its complaint.
    fn call(&self, program: &str, arguments: &[&str]) -> Result<String, String> {
        let output = Command::new(program).args(arguments).current_dir(&self.0).output().expect(program);
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        if output.status.success() { Ok(out) } else { Err(out + &err) }
    }

    /// Into the folder `converted`. Each test has its own profile, since one cannot be used twice at once.
    fn convert(&self, kind: &str, names: &[String]) {
        let profile = format!("-env:UserInstallation=file://{}", self.path("profile"));
        let usual = [&profile, "--headless", "--convert-to", kind, "--outdir", "converted"];
        self.call("soffice", &usual.into_iter().chain(names.iter().map(String::as_str)).collect::<Vec<_>>())
            .unwrap();
    }
}

impl Drop for Desk {
    fn drop(&mut self) {
        _ = std::fs::remove_dir_all(&self.0);
    }
}

fn unzipped(bytes: &[u8]) -> BTreeMap<String, Vec<u8>> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let part = |index| {
        let (mut file, mut bytes) = (archive.by_index(index).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        (file.name().unwrap().into_owned(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len()).map(part).collect()
}

fn sheet(workbook: &[u8], name: &str) -> Vec<Vec<Data>> {
    let range = Xlsx::new(Cursor::new(workbook)).unwrap().worksheet_range(name).unwrap();
    range.rows().map(<[Data]>::to_vec).collect()
}

/// A sheet, a cell and the number to put there.
type Change = (&'static str, String, f64);

/// With some numbers changed, and without what its formulas last gave, so that they must be worked out.
fn blanked(workbook: &[u8], changes: &[Change]) -> Vec<u8> {
    let (names, mut archive) = (
        Xlsx::new(Cursor::new(workbook)).unwrap().sheet_names(),
        zip::ZipWriter::new(Cursor::new(Vec::new())),
    );
    for (name, mut bytes) in unzipped(workbook) {
        if let Some(index) =
            (0..names.len()).find(|index| name == format!("xl/worksheets/sheet{}.xml", index + 1))
        {
            let text = String::from_utf8(bytes).unwrap();
            let mut pieces = text.split("</f><v>");
            let mut text = pieces.next().unwrap().to_owned();
            pieces.for_each(|piece| text.extend(["</f>", piece.split_once("</v>").unwrap().1]));
            for (_, cell, value) in changes.iter().filter(|(sheet, ..)| *sheet == names[index]) {
                let at = text.find(&format!("<c r=\"{cell}\"")).unwrap();
                let [start, end] = ["<v>", "</v>"].map(|tag| at + text[at..].find(tag).unwrap());
                text.replace_range(start + 3..end, &value.to_string());
            }
            bytes = text.into_bytes();
        }
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// By their keys and year.
fn results(workbook: &[u8]) -> BTreeMap<String, f64> {
    let figure = |row: &Vec<Data>| {
        let Data::Float(value) = row[6] else { return None };
        let keys: Vec<_> = row[..6].iter().chain(row.get(9)).map(Data::to_string).collect();
        Some((keys.join(",").trim_end_matches(',').to_owned(), value))
    };
    sheet(workbook, "Results").iter().filter_map(figure).collect()
}

/// Every row of some parameters, made a little smaller: as changes to a workbook, and as a table.
fn lowered(workbook: &[u8], parameters: &[&str]) -> (Vec<Change>, String) {
    let (mut changes, mut table) = (Vec::new(), HEADER.to_owned());
    for (row, line) in sheet(workbook, "Inputs").iter().zip(1_u32..) {
        let (true, Data::Float(value)) = (parameters.contains(&row[0].to_string().as_str()), &row[8]) else {
            continue;
        };
        let (value, keys) =
            (value * (0.9 + 0.01 * f64::from(line % 7)), row[..8].iter().map(Data::to_string));
        table += &format!("{},{value},,,,\n", keys.collect::<Vec<_>>().join(","));
        changes.push(("Inputs", format!("I{line}"), value));
    }
    (changes, table)
}

/// The product finds a year's gain by subtracting two totals of everyone's years, so it knows it only to their last few bits.
fn rounding(keys: &str, people: f64) -> f64 {
    let is_a_gain = keys.starts_with("qalys_gained") || keys.starts_with("life_years_gained");
    if is_a_gain && keys.split(',').nth(6).is_some() { 4.0 * f64::EPSILON * people } else { 0.0 }
}

/// LibreOffice's figures are the product's, as exported, and after some parameters are changed in both among those that `is_checked`.
fn recalculates(analysis: &str, presets: &[&str], parameters: &[&str], is_checked: impl Fn(&str) -> bool) {
    let (desk, mut wanted) = (Desk::new(analysis.split(' ').next().unwrap()), BTreeMap::new());
    for preset in presets {
        let arguments = format!("{analysis} --preset {preset}");
        let first = desk.export(&arguments, &[], "first.xlsx");
        let (changes, table) = lowered(&first, parameters);
        let mut changed = results(&desk.export(&arguments, &[&table], "second.xlsx"));
        changed.retain(|keys, _| is_checked(keys));
        let usual = results(&first);
        let moved = changed.iter().filter(|(keys, value)| usual.get(*keys) != Some(value)).count();
        assert!(moved >= 5, "{arguments}: {moved} figures moved");
        for (name, changes, figures) in [("usual", &[][..], usual), ("changed", &changes, changed)] {
            let name = format!("{preset}-{name}.xlsx");
            std::fs::write(desk.path(&name), blanked(&first, changes)).unwrap();
            wanted.insert(name, figures);
        }
    }
    desk.convert("xlsx", &wanted.keys().cloned().collect::<Vec<_>>());
    for (name, figures) in wanted {
        let workbook = std::fs::read(desk.path(&format!("converted/{name}"))).unwrap();
        let (found, inputs) = (results(&workbook), sheet(&workbook, "Inputs"));
        let people: f64 =
            inputs.iter().filter(|row| row[0] == "population").filter_map(|row| row[8].get_float()).sum();
        let is_wrong = |(keys, value): &(&String, &f64)| {
            found.get(*keys).is_none_or(|own| {
                (own - **value).abs() > (1e-9 * value.abs().max(1.0)).max(rounding(keys, people))
            })
        };
        let wrong: Vec<_> =
            figures.iter().filter(is_wrong).map(|(keys, value)| (keys, value, found.get(keys))).collect();
        assert!(
            wrong.is_empty(),
            "{name}: {} of {}, such as {:?}",
            wrong.len(),
            figures.len(),
            &wrong[..wrong.len().min(8)]
        );
    }
}

const PAST: [&str; 4] = ["us-2000-2019", "us-2011-2019", "england-2000-2007", "us-1980-2000"];
/// Without a trend, us-2010 has only four rates for a change to move.
const FUTURE: [&str; 4] = ["us-2019", "england-2019", "us-2010 --set trend=-0.02", "us-ses-2015"];

#[test]
fn libreoffice_explains_the_past_as_the_product_does() {
    recalculates("explain", &PAST, &["compliance", "case_fatality", "beta", "deaths"], |_| true);
}

#[test]
fn libreoffice_answers_what_if_as_the_product_does() {
    let presets = [&PAST[..3], &["ontario-2005"]].concat();
    recalculates(
        "what-if --ready-made",
        &presets,
        &["case_fatality", "beta", "patients", "compliance", "group_deaths"],
        |_| true,
    );
}

/// Its figures by sex, age and stratum, and those between strata, are values.
#[test]
fn libreoffice_standardises_a_projection_as_the_product_does() {
    recalculates("project", &FUTURE, &["standard_population"], |keys| {
        keys.split(',').skip(3).take(3).all(str::is_empty)
            && !keys.contains("excess")
            && !keys.contains("traditional")
    });
}

/// What falls after the horizon is a value, so a price moves only the years within it.
#[test]
fn libreoffice_prices_a_decision_as_the_product_does() {
    let is_within = |keys: &str| {
        ["care_spending", "running_total", "return_on_spending", "payback_year"]
            .iter()
            .any(|measure| keys.starts_with(measure))
            && !keys.contains("mix")
    };
    recalculates("decide", &FUTURE[..2], &["event_cost", "state_cost"], is_within);
}

#[test]
fn libreoffice_discounts_for_life_at_another_rate_or_says_that_it_cannot() {
    let (desk, arguments) = (Desk::new("rates"), "decide --preset us-2019");
    let workbook = desk.export(arguments, &[], "usual.xlsx");
    for (name, rate) in [("known.xlsx", 0.015), ("other.xlsx", 0.02)] {
        let changes = ["B3", "B4"].map(|cell| ("Settings", cell.to_owned(), rate));
        std::fs::write(desk.path(name), blanked(&workbook, &changes)).unwrap();
    }
    desk.convert("xlsx", &["known.xlsx", "other.xlsx"].map(String::from));
    let [known, other] = ["known", "other"]
        .map(|name| results(&std::fs::read(desk.path(&format!("converted/{name}.xlsx"))).unwrap()));
    let wanted = run(&format!("{arguments} --set discount_costs=0.015 --set discount_qalys=0.015"), &[]);
    for keys in ["qalys_gained,tobacco_tax", "net_cost,salt", "net_benefit,statins", "social_care_cost,salt"]
    {
        near(known[keys] / wanted.value(keys), 1.0, 1e-9);
        assert!(!other.contains_key(keys), "{keys}");
    }
}

#[test]
fn no_number_in_the_tables_or_charts_of_explain_is_left_behind() {
    let workbook = Desk::new("live").export("explain --preset england-2000-2007", &[], "past.xlsx");
    let mut book = Xlsx::new(Cursor::new(&workbook)).unwrap();
    for name in ["Comparison", "Charts"] {
        let (values, formulas) = (book.worksheet_range(name).unwrap(), book.worksheet_formula(name).unwrap());
        let is_typed = |(row, column, value): &(usize, usize, &Data)| {
            matches!(value, Data::Float(_))
                && formulas.get_value((*row as u32, *column as u32)).is_none_or(String::is_empty)
        };
        assert_eq!(values.cells().filter(is_typed).collect::<Vec<_>>(), [], "{name}");
    }
}

#[test]
fn a_workbook_opens_as_the_scenario_that_it_came_from() {
    let (desk, own) = (Desk::new("again"), own_population(40.0));
    let cases: [(_, _, &[&str], _); 3] = [
        ("explain", "--preset us-1980-2000", &[], "treatment_dpp"),
        ("decide", "--area Rutland --set start_year=2028 --set years=3", &[], "net_benefit,statins"),
        (
            "decide",
            "--evidence us-2019 --country POL --set prices=local --set years=3",
            &[&own],
            "net_benefit,salt",
        ),
    ];
    for (analysis, flags, tables, keys) in cases {
        let workbook = desk.export(&format!("{analysis} {flags}"), tables, "mine.xlsx");
        let again = |name| run(&format!("{analysis} {}", desk.path(name)), &[]).value(keys);
        assert_eq!(again("mine.xlsx"), run(&format!("{analysis} {flags}"), tables).value(keys), "{flags}");
        let (changes, table) = lowered(&workbook, &["compliance", "dose"]);
        std::fs::write(desk.path("changed.xlsx"), blanked(&workbook, &changes)).unwrap();
        let wanted = run(&format!("{analysis} {flags}"), &[tables, &[&table]].concat()).value(keys);
        assert_ne!(wanted, again("mine.xlsx"), "{flags}");
        near(again("changed.xlsx") / wanted, 1.0, 1e-9);
    }
}

#[test]
fn a_workbook_uploads_as_a_table_and_a_users_text_stays_text() {
    let (desk, name) = (Desk::new("text"), "=HYPERLINK(1)");
    let mine = format!("parameter,item,treatment,value,source\nshift,sbp,{name},-2,=1+1\n");
    let workbook = desk.export("project --preset us-2019", &[&mine], "mine.xlsx");
    let mut book = Xlsx::new(Cursor::new(&workbook)).unwrap();
    for own in book.sheet_names() {
        let formulas = book.worksheet_formula(&own).unwrap();
        assert!(formulas.cells().all(|(.., text)| !text.contains("HYPERLINK") && text != "1+1"), "{own}");
    }
    assert!(sheet(&workbook, "Inputs").concat().contains(&Data::String(name.to_owned())));
    let prevented = |figures: Figures| {
        figures
            .rows
            .into_iter()
            .find(|(keys, _)| keys.starts_with("chd_deaths_prevented") && keys.contains(name))
            .unwrap()
            .1[0]
            .unwrap()
    };
    let again = prevented(run(&format!("project --preset us-2019 {}", desk.path("mine.xlsx")), &[]));
    near(again / prevented(run("project --preset us-2019", &[&mine])), 1.0, 1e-9);
}

#[test]
fn the_briefs_first_page_holds_the_advice_its_table_a_chart_and_the_caveat() {
    let desk = Desk::new("brief");
    let country = "--evidence us-2019 --country POL --set prices=local";
    let places = [
        ("England", "--preset england-2019", vec![]),
        ("Bradford", "--area Bradford --set yearly_budget=1500000", vec![]),
        ("Poland", country, vec![own_population(40.0)]),
    ];
    for (place, arguments, tables) in &places {
        let tables: Vec<_> = tables.iter().map(String::as_str).collect();
        let parts = unzipped(&desk.export(
            &format!("decide {arguments} --draws 4"),
            &tables,
            &format!("{place}.docx"),
        ));
        let document = String::from_utf8_lossy(&parts["word/document.xml"]).into_owned();
        let described = document.matches(" descr=\"").count() - document.matches(" descr=\"\"").count();
        assert!(described >= 3 && described >= document.matches("<w:drawing>").count(), "{place}");
        assert!(document.contains("\"Heading1\"") && document.contains("<w:tblHeader"), "{place}");
    }
    desk.convert("pdf", &places.each_ref().map(|(place, ..)| format!("{place}.docx")));
    for (place, ..) in places {
        let file = format!("converted/{place}.pdf");
        let text = desk.call("pdftotext", &[&file, "-"]).unwrap();
        let first = text.split('\u{c}').next().unwrap();
        for wanted in [place, "The options", "Spend", "Savings", "The main caveat"] {
            assert!(first.contains(wanted), "{place}: {wanted} is not in {first}");
        }
        let pictures = desk.call("pdfimages", &["-list", "-l", "1", &file]).unwrap();
        assert_eq!(pictures.matches(" image ").count(), 1, "{place}");
        let front = text.split("Appendix").next().unwrap();
        assert!(front.contains("What comes next") && front.contains("What each option is"), "{place}");
        assert!(!front.contains(".csv") && !front.contains("#v1."), "{place}");
    }
}

#[test]
fn the_packs_scripts_get_its_results_again_and_notice_a_change() {
    let desk = Desk::new("pack");
    let check = |program, script| desk.call(program, &[script, env!("CARGO_BIN_EXE_chd-impact")]);
    for arguments in [
        "explain --preset us-2000-2019 --draws 20",
        "what-if --preset ontario-2005 --extremes",
        "project --preset us-2019",
        "decide --preset us-2019 --draws 5 --seed 9",
    ] {
        let files = unzipped(&desk.export(arguments, &[], "pack.zip"));
        files.iter().for_each(|(name, bytes)| std::fs::write(desk.path(name), bytes).unwrap());
        assert!(
            ["scenario.json", "inputs.csv", "workbook.xlsx"].iter().all(|name| files.contains_key(*name))
        );
        for (program, script) in [("python3", "check.py"), ("Rscript", "check.R")] {
            assert!(check(program, script).unwrap().contains("are the same"), "{arguments}");
        }
    }
    let scenario = std::fs::read_to_string(desk.path("scenario.json")).unwrap();
    std::fs::write(desk.path("scenario.json"), scenario.replace("\"seed\":9", "\"seed\":8")).unwrap();
    for (program, script) in [("python3", "check.py"), ("Rscript", "check.R")] {
        assert!(check(program, script).unwrap_err().contains("results differ"));
    }
}

#[test]
fn costs_and_effects_have_a_row_for_each_draw_and_a_column_for_each_option() {
    let (desk, arguments) = (Desk::new("draws"), "decide --preset us-2019 --draws 5");
    let (files, figures) = (unzipped(&desk.export(arguments, &[], "pack.zip")), run(arguments, &[]));
    let [costs, effects] = ["costs.csv", "effects.csv"].map(|name| {
        let text = String::from_utf8_lossy(&files[name]).into_owned();
        let lines: Vec<Vec<_>> = text.lines().map(|line| line.split(',').collect()).collect();
        let salt = lines[0].iter().position(|name| *name == "salt").unwrap();
        assert!(
            lines.len() == 6 && lines[1..].iter().all(|line| line[0] == "0" && line.len() == lines[0].len()),
            "{text}"
        );
        lines[1..].iter().map(|line| line[salt].parse::<f64>().unwrap()).sum::<f64>() / 5.0
    });
    near((50_000.0 * effects - costs) / figures.value("mean_net_benefit,salt"), 1.0, 1e-9);
}

#[test]
fn a_charts_table_names_its_place_years_and_source() {
    let desk = Desk::new("chart");
    let text = String::from_utf8(desk.export("explain --preset us-2000-2019", &[], "waterfall.csv")).unwrap();
    assert!(
        ["United States", "2000 to 2019", "CHD Impact"].iter().all(|words| text.contains(words)),
        "{text}"
    );
    assert!(desk.export("explain --preset us-2000-2019", &[], "waterfall.png").starts_with(b"\x89PNG"));
    assert!(refusal("explain --preset us-2000-2019 --export nothing.svg", &[]).contains("waterfall"));
    assert!(refusal("explain --preset us-2000-2019 --export brief.pdf", &[]).contains(".docx"));
}
