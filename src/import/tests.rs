use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;

use super::download::{self, Choices, Import};
use super::*;
use crate::params::{AgeBand, Basis, Key, Name, Parameter, Row, Scope, Spread, write_rows};

const CLEAN: &str = "parameter,item,treatment,period,sex,age,value,source\nuptake,post_mi,statin,end,male,55-64,0.781,\"Göteborg; audit, 2007\"\npatients,stemi,,,female,85+,1234,\n";
const WONDER: &str = include_str!("../../tests/fixtures/downloads/wonder.txt");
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
    let grid =
        text::split("a,b,c\r\n\"1, 2\",\"ha \"\"ha\"\"\",\"x\r\ny\"\r\n\"\",\"{\"\"k\"\": [1, 2]}\",ʤ")
            .unwrap();
    assert_eq!(Vec::from_iter(grid.texts(1)), ["1, 2", "ha \"ha\"", "x\r\ny"]);
    assert_eq!((Vec::from_iter(grid.texts(2)), grid.line(2)), (vec!["", "{\"k\": [1, 2]}", "ʤ"], 4));
}

#[test]
fn written_tables_are_read_back_unchanged() {
    let pieces = ["a", "Zoë", "=SUM(A1)", "'", "\"", ",", ";", "x y", "@", "+1", "<b>", "a\nb", "心"];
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
            | download::import(&[("file".to_owned(), bytes)], &Choices::default()).problems.is_empty();
        *(if is_read { &mut read } else { &mut refused }) += 1;
    }
    assert!(read > 100 && refused > 100, "the changes should give both outcomes: {read} and {refused}");
}

const WIDE: &str = "sex,cause,year,qimd,55-59,60-64\n1,Ischaemic heart diseases,2002,1,10,20\n1,Ischaemic heart diseases,2002,5,30,40\n1,Acute myocardial infarction,2002,5,7,8\n";
const GBD: &str = "measure,location,sex,age,cause,metric,year,val,upper,lower
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Number,2009,200.5,250,150
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Rate,2009,401,500,300
Deaths,Utopia,Male,55 to 59,Ischemic heart disease,Percent,2009,0.2,0.3,0.1
Deaths,Utopia,Male,55 to 59,All causes,Number,2009,1000,1100,900
Prevalence,Utopia,Male,55 to 59,Ischemic heart disease,Number,2009,5000,6000,4000";

fn import(text: &str, choices: &Choices) -> Import {
    download::import(&[("file".to_owned(), text.into())], choices)
}

/// The rows but for the years, each as "parameter item period sex age stratum value".
#[track_caller]
fn imported(text: &str, choices: &Choices) -> Vec<String> {
    let import = import(text, choices);
    assert!(import.problems.is_empty(), "{}", import.problems);
    let rows = read_own_layer("", &import.table)
        .unwrap()
        .rows
        .into_iter()
        .filter(|row| row.key.parameter != Parameter::Year);
    rows.map(|row| format!("{} {} = {}", row.key, row.scope, (row.value * 1e4).round() / 1e4)).collect()
}

fn ages(bands: &str) -> Choices {
    Choices { ages: AgeBand::parse_list(bands).unwrap(), ..Choices::default() }
}

#[test]
fn a_wonder_download_is_summed_over_race_without_its_totals_in_any_column_order() {
    let reversed: Vec<_> =
        WONDER.lines().map(|line| line.rsplit('\t').collect::<Vec<_>>().join("\t")).collect();
    for text in [WONDER, &reversed.join("\n")] {
        let rows = imported(text, &ages("45-64"));
        assert_eq!(rows.len(), 8);
        assert!(
            rows.contains(&"deaths (start) Men 45-64 = 1200".to_owned())
                && rows.contains(&"population (end) Women 45-64 = 300000".to_owned()),
            "{rows:?}"
        );
    }
}

#[test]
fn a_suppressed_cell_makes_its_sum_unknown() {
    let text = WONDER.replacen("\t150\t", "\tSuppressed\t", 1);
    assert!(!imported(&text, &ages("45-64")).iter().any(|row| row.starts_with("deaths (start) Women")));
    assert!(
        import(&text, &ages("45-64"))
            .notes
            .iter()
            .any(|note| note.text.contains("deaths (start) is unknown for Women 45-64"))
    );
    assert!(
        imported(&text, &Choices { suppressed: Some(5.0), ..ages("45-64") })
            .contains(&"deaths (start) Women 45-64 = 455".to_owned())
    );
}

#[test]
fn long_and_wide_layouts_are_recognised() {
    let cases: [(&str, &[&str]); 7] = [
        (GBD, &["population (end) Men 55-59 = 50000", "deaths (end) Men 55-59 = 200.5"]),
        (
            WIDE,
            &[
                "deaths (end) Men 55-59 Q1 = 10",
                "deaths (end) Men 60-64 Q1 = 20",
                "deaths (end) Men 55-59 Q5 = 30",
                "deaths (end) Men 60-64 Q5 = 40",
            ],
        ),
        (
            "Coronary deaths\nAge;2000;2010\n55-64;120;80\nTotal;120;80",
            &["deaths (start) 55-64 = 120", "deaths (end) 55-64 = 80"],
        ),
        (
            "Country: Utopia\n\nYear,Sex,Age group,Population\n2015,Male,[55-59],900,\n2015,Male,[60-64],800,\n2015,Male,[55-64],1700,\n2015,All,[55-59],1900,",
            &["population (end) Men 55-59 = 900", "population (end) Men 60-64 = 800"],
        ),
        (
            "Population\nTIME,AGE,SEX,Value\n2016,55 years,Males,\"3,071,990\"\n2016,Total,Males,\"9,071,990\"",
            &["population (end) Men 55 = 3071990"],
        ),
        (
            ",Men,,Women,\nAge,Deaths,Population (thousands),Deaths,Population (thousands)\n65+,30,1.5,20,2.5",
            &[
                "population (end) Men 65+ = 1500",
                "population (end) Women 65+ = 2500",
                "deaths (end) Men 65+ = 30",
                "deaths (end) Women 65+ = 20",
            ],
        ),
        (
            "Sex,Year,Mean total cholesterol (mg/dL),Mean diastolic blood pressure,Current smokers (%)\nMen,2000,193.35,80,25.5",
            &["mean (cholesterol, end) Men = 5", "prevalence (smoking, end) Men = 0.255"],
        ),
    ];
    cases
        .into_iter()
        .for_each(|(text, expected)| assert_eq!(imported(text, &Choices::default()), expected, "{text}"));
}

#[test]
fn causes_risks_places_and_split_bands_are_never_summed() {
    let head = "measure,sex,age,year,val";
    for (text, choices, cause) in [
        (
            format!("{head},cause\nDeaths,Male,55-59,2019,5,Stroke\nDeaths,Male,55-59,2019,6,Cancer"),
            Choices::default(),
            "never summed",
        ),
        (
            format!("{head},country\nDeaths,Male,55-59,2019,5,A\nDeaths,Male,55-59,2019,6,B"),
            Choices::default(),
            "never summed",
        ),
        (
            format!("{head},rei\nDeaths,Male,55-59,2019,5,Smoking\nDeaths,Male,55-59,2019,6,Diet"),
            Choices::default(),
            "attributable",
        ),
        (
            format!("{head},metric\n1,1,25,2019,5,1\n1,2,25,2019,6,1"),
            Choices::default(),
            "Download it again with names",
        ),
        (
            format!("{head}\nDeaths,Male,50-59,2019,5\nDeaths,Male,60-69,2019,6"),
            ages("55-64"),
            "a count is never split",
        ),
    ] {
        let import = import(&text, &choices);
        assert!(
            import.problems.to_string().contains(cause) && import.table.is_empty(),
            "{text}: {}",
            import.problems
        );
    }
}

#[test]
fn relative_risks_regroup_as_in_bajekal_table_j2() {
    let text = "parameter,item,age,value\nrelative_risk,smoking,45-59,3.04\nrelative_risk,smoking,60-69,1.88\nrelative_risk,smoking,70-79,1.44\nrelative_risk,smoking,80+,1.05";
    let regrouped = regroup(
        &rows(text.as_bytes()).unwrap(),
        &ages("45-54,55-64,65-74,75-84,85+").ages,
        &mut Default::default(),
    )
    .unwrap();
    assert_eq!(
        Vec::from_iter(regrouped.iter().map(|row| (row.value * 100.0).round() / 100.0)),
        [3.04, 2.51, 1.69, 1.31, 1.05]
    );
}

#[test]
fn levels_are_weighted_by_the_files_own_population() {
    let rows = imported("Age,Population,Mean SBP\n55-59,300,130\n60-64,100,138", &ages("55-64"));
    assert_eq!(rows, ["population (end) 55-64 = 400", "mean (sbp, end) 55-64 = 132"]);
}
