use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::download::{self, Choices};
use super::*;
use crate::params::{AgeBand, Basis, Key, Name, Parameter, Row, Scope, Spread, write_rows};

const CLEAN: &str = "parameter,item,treatment,period,sex,age,value,source\nuptake,post_mi,statin,end,male,55-64,0.781,\"Göteborg; audit, 2007\"\npatients,stemi,,,female,85+,1234,\n";
pub const WONDER: &str = include_str!("../../tests/fixtures/downloads/wonder.txt");
const WORKBOOKS: [&[u8]; 3] = [
    include_bytes!("../../tests/fixtures/workbooks/override.xlsx"),
    include_bytes!("../../tests/fixtures/workbooks/override.xls"),
    include_bytes!("../../tests/fixtures/workbooks/override.ods"),
];

fn rows(bytes: &[u8]) -> Result<Vec<Row>, String> {
    let read = read_layer("file", bytes, None);
    let rows = read.layer.rows.into_iter().map(|row| Row { line: 0, ..row });
    read.problems.or(rows.collect()).map_err(|problems| problems.to_string())
}

#[test]
fn tables_as_people_save_them_read_like_a_clean_one() {
    let clean = rows(CLEAN.as_bytes()).unwrap();
    assert_eq!((clean[0].value, clean[1].value, &*clean[0].source), (0.781, 1234.0, "Göteborg; audit, 2007"));
    let texts = [
        format!("\u{feff}{}", CLEAN.replace('\n', "\r\n")),
        CLEAN.replace('\n', "\r"),
        format!("Local figures, 2007\n\n{CLEAN}\nTotal,,,,,,1234.781,\nSource: the registry\n"),
        CLEAN.replace("0.781", "78.1%").replace("1234", "\"1,234\"").replace(",male", ", Men ").replace("85+", "85 and over"),
        "sep=;\nValue;PARAMETER;Item;Treatment;Period;Gender;Age group;Source\n0,781;Uptake;Post MI;Statin;End;M;55 to 64;\"Göteborg; audit, 2007\"\n1.234;patients;STEMI;;;F;85+;\n".to_owned(),
        "parameter\titem\ttreatment\tperiod\tsex\tage\tvalue\tsource\nuptake\tpost_mi\tstatin\tend\t1\t55–64\t78,1 %\tGöteborg; audit, 2007\npatients\tstemi\t\t\t2\t85+\t1 234\n".to_owned(),
    ];
    let utf16 = |order: fn(u16) -> [u8; 2]| CLEAN.encode_utf16().flat_map(order).collect::<Vec<_>>();
    let encoded = [
        [&[0xff, 0xfe][..], &utf16(u16::to_le_bytes)].concat(),
        utf16(u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(CLEAN).0.into(),
    ];
    for bytes in texts.map(String::into_bytes).iter().chain(&encoded).map(Vec::as_slice).chain(WORKBOOKS) {
        assert_eq!(rows(bytes).as_ref(), Ok(&clean), "{}", String::from_utf8_lossy(bytes));
    }
}

#[test]
fn what_is_ambiguous_is_refused_with_its_cause() {
    let ambiguous = "parameter;item;value\nrelative_risk;smoking;1,234";
    for (bytes, cause) in [
        (ambiguous.as_bytes(), "line 2: 1,234 is ambiguous"),
        (CLEAN.replace("55-64", "Oct-14").as_bytes(), "looks like a date"),
        (
            include_bytes!("../../tests/fixtures/workbooks/age-as-date.xlsx"),
            "line 4: the age \"2024-10-14\" looks like a date",
        ),
        (b"parameter,item,value\nbeta,sbp,0,035", "more cells than the header"),
        (b"parameter,item,value\nbeta,\"sbp,0.035\nbeta,bmi,0.01\n", "never closed"),
        (b"parameter,item,quintile,value\nbeta,sbp,Q1,0.035", "no column called quintile"),
        (include_bytes!("../../tests/fixtures/workbooks/repeated-cells.ods"), "100 MB"),
        (&vec![b'a'; MOST_BYTES + 1], "100 MB"),
    ] {
        let message = rows(bytes).unwrap_err();
        assert!(message.contains(cause), "{message}");
    }
    assert_eq!(read_layer("", ambiguous.as_bytes(), Some(Decimal::Comma)).layer.rows[0].value, 1.234);
}

#[test]
fn quoted_cells_keep_their_separators_quotes_and_line_ends() {
    let grid = cells::delimited::split(
        "a,b,c\r\n\"1, 2\",\"ha \"\"ha\"\"\",\"x\r\ny\"\r\n\"\",\"{\"\"k\"\": [1, 2]}\",ʤ",
    )
    .unwrap();
    assert_eq!(Vec::from_iter(grid.texts(1)), ["1, 2", "ha \"ha\"", "x\r\ny"]);
    assert_eq!((Vec::from_iter(grid.texts(2)), grid.line(2)), (vec!["", "{\"k\": [1, 2]}", "ʤ"], 4));
}

#[test]
fn written_tables_are_read_back_unchanged() {
    let pieces = ["a", "Zoë", "=SUM(A1)", "'", "\"", ",", ";", "x y", "@", "+1", "<b>", "a\nb", "心", ";=1"];
    for seed in 0..150 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let mut row = |_| {
            let [item, stratum, source] = [(); 3]
                .map(|()| (0..3).map(|_| pieces[rng.random_range(0..pieces.len())]).collect::<String>());
            let value = f64::from(rng.random_range(-9999..9999)) / 10_f64.powi(rng.random_range(0..9));
            let scope = Scope {
                sex: None,
                age: Some(AgeBand::new(rng.random_range(0..60), 64)),
                stratum: Name::new(&stratum),
            };
            let spread = Spread {
                limits: rng.random_bool(0.5).then_some((value - 1.0, value + 1.0)),
                ..Spread::default()
            };
            Row {
                spread,
                ..Row::new(
                    Key::of(Parameter::Beta).item(&Name::new(&item)),
                    scope,
                    value,
                    Basis::Assumed,
                    &source,
                )
            }
        };
        let written: Vec<_> = (0..1 + seed % 5).map(&mut row).collect();
        let csv = write_rows(&written);
        assert_eq!(rows(csv.as_bytes()).as_ref(), Ok(&written), "{csv}");
        assert_eq!(rows(&crate::report::export::template(&csv).unwrap()).as_ref(), Ok(&written), "{csv}");
    }
}

#[test]
fn no_bytes_make_a_reader_panic() {
    let (mut read, mut refused) = (0, 0);
    for seed in 0..4000 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let samples = [
            CLEAN.as_bytes(),
            WONDER.as_bytes(),
            WIDE.as_bytes(),
            GBD.as_bytes(),
            WORKBOOKS[seed as usize % 3],
        ];
        let mut bytes = samples[seed as usize % 5].to_vec();
        for _ in 0..rng.random_range(1..8) {
            let at = rng.random_range(0..bytes.len());
            match rng.random_range(0..8) {
                0 => bytes.truncate(at + 1),
                1 | 2 => bytes[at] = rng.random(),
                _ => bytes.insert(at, b"\",;\t\n-+%.e09 <"[rng.random_range(0..14)]),
            }
        }
        let is_read = rows(&bytes).is_ok()
            | download::import(&[("file".to_owned(), bytes)], &Choices::default())
                .unwrap()
                .problems
                .is_empty();
        *(if is_read { &mut read } else { &mut refused }) += 1;
    }
    assert!(read > 100 && refused > 100, "the changes should give both outcomes: {read} and {refused}");
}

pub const WIDE: &str = "sex,cause,year,qimd,55-59,60-64\n1,Ischaemic heart diseases,2002,1,10,20\n1,Ischaemic heart diseases,2002,5,30,40\n1,Acute myocardial infarction,2002,5,7,8\n";
pub const GBD: &str = "measure,location,sex,age,cause,metric,year,val,upper,lower
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Number,2009,200.5,250,150
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Rate,2009,401,500,300
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Percent,2009,0.2,0.3,0.1
Deaths,Utopia,Male,55 to 59,All causes,Number,2009,1000,1100,900
Prevalence,Utopia,Male,55 to 59,Ischemic heart disease,Number,2009,5000,6000,4000";

#[test]
fn relative_risks_regroup_as_in_bajekal_table_j2() {
    let text = "parameter,item,age,value\nrelative_risk,smoking,45-59,3.04\nrelative_risk,smoking,60-69,1.88\nrelative_risk,smoking,70-79,1.44\nrelative_risk,smoking,80+,1.05";
    let regrouped = regroup(
        &rows(text.as_bytes()).unwrap(),
        &AgeBand::parse_list("45-54,55-64,65-74,75-84,85+").unwrap(),
        &mut Default::default(),
    )
    .unwrap();
    assert_eq!(
        Vec::from_iter(regrouped.iter().map(|row| (row.value * 100.0).round() / 100.0)),
        [3.04, 2.51, 1.69, 1.31, 1.05]
    );
}

#[test]
fn old_code_pages_and_unicode_forms_keep_their_names() {
    let table = |name: &[u8]| [b"parameter,stratum,value\rpopulation,", name, b",5\r"].concat();
    let utf16: Vec<u8> = "Πληθυσμός της δοκιμαστικής περιοχής κατά φύλο και ηλικία, επινοημένοι αριθμοί\nparameter,stratum,value\npopulation,Ήπειρος,5".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for (bytes, name) in [
        (table(b"Gr\x94\xe1en-D\x81ren"), "Größen-Düren"),
        (table(b"Pyr\x8en\x8ees"), "Pyrénées"),
        (table(b"Ara\xf1\xf3n"), "Arañón"),
        (table("Ore\u{301}e".as_bytes()), "Orée"),
        (utf16, "Ήπειρος"),
    ] {
        assert_eq!(rows(&bytes).unwrap()[0].scope.stratum.as_str(), name);
    }
}

#[test]
fn a_workbook_is_read_as_it_is_displayed() {
    use rust_xlsxwriter::{Format, Workbook};
    let mut workbook = Workbook::new();
    for (name, value) in [("Shown", 0.64), ("Draft", 0.1)] {
        let sheet = workbook.add_worksheet().set_name(name).unwrap().set_hidden(name == "Draft");
        sheet.write_row(0, 0, ["parameter", "item", "period", "sex", "age", "Value (%)"]).unwrap();
        sheet.write_row(1, 0, ["prevalence", "smoking", "end", "", "55-64"]).unwrap();
        sheet.write_row(2, 0, ["prevalence", "smoking", "end", "", "65-74"]).unwrap();
        sheet.merge_range(1, 3, 2, 3, "female", &Format::new()).unwrap();
        sheet.write_with_format(1, 5, value, &Format::new().set_num_format("0.0%")).unwrap();
        sheet.write_with_format(2, 5, 32, &Format::new().set_num_format("0\"%\"")).unwrap();
    }
    let read = rows(&workbook.save_to_buffer().unwrap()).unwrap();
    assert_eq!(
        Vec::from_iter(read.iter().map(|row| format!("{} {}", row.scope, row.value))),
        ["Women 55-64 0.64", "Women 65-74 0.32"]
    );
}

#[test]
fn formulas_without_values_and_sparse_sheets_are_refused() {
    let formulas = rows(include_bytes!("../../tests/fixtures/workbooks/uncalculated.xlsx")).unwrap_err();
    assert!(formulas.contains("line 2: the cell holds a formula that was never calculated"), "{formulas}");
    let mut workbook = rust_xlsxwriter::Workbook::new();
    let sheet = workbook.add_worksheet();
    (0..3000).for_each(|row| _ = sheet.write(row * 300, 16_000, 1).unwrap());
    assert!(rows(&workbook.save_to_buffer().unwrap()).unwrap_err().contains("30 million cells"));
}

#[test]
fn exported_text_cannot_run_under_either_separator() {
    let csv = crate::params::write_csv(&["name"], [vec!["a;=2+2;\"@b\t-1".into()]]);
    assert_eq!(csv, "name\n\"a;'=2+2;'\"\"@b\t'-1\"\n");
}
