use std::collections::BTreeMap;
use std::path::Path;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

pub const HEADER: &str = "parameter,item,treatment,other,period,sex,age,stratum,value,low,high,se,n\n";

pub struct Output {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

/// Runs the command with each table as a file: 1.csv, 2.csv and so on.
pub fn command(arguments: &str, tables: &[&str]) -> Output {
    static RUNS: AtomicUsize = AtomicUsize::new(0);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!(
        "{}-{}",
        std::process::id(),
        RUNS.fetch_add(1, Ordering::Relaxed)
    ));
    std::fs::create_dir_all(&folder).unwrap();
    let names: Vec<_> = (1..=tables.len()).map(|number| format!("{number}.csv")).collect();
    names.iter().zip(tables).for_each(|(name, table)| std::fs::write(folder.join(name), table).unwrap());
    let output = Command::new(env!("CARGO_BIN_EXE_chd-impact"))
        .args(arguments.split_whitespace())
        .args(names)
        .current_dir(&folder)
        .output()
        .unwrap();
    std::fs::remove_dir_all(folder).unwrap();
    Output {
        code: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

/// The message of a command that must be refused.
pub fn refusal(arguments: &str, tables: &[&str]) -> String {
    let output = command(arguments, tables);
    assert_eq!((output.code, output.out.as_str()), (Some(2), ""), "{}", output.err);
    output.err
}

/// A result table, by its keys joined with commas and without the blanks at their end.
#[derive(Debug, PartialEq)]
pub struct Figures {
    pub rows: BTreeMap<String, [Option<f64>; 3]>,
    pub notes: String,
}

pub fn run(arguments: &str, tables: &[&str]) -> Figures {
    let output = command(&format!("{arguments} --format csv"), tables);
    assert_eq!(output.code, Some(0), "{}", output.err);
    let row = |record: csv::StringRecord| {
        let keys: Vec<_> = record.iter().take(6).chain(record.get(9)).collect();
        (keys.join(",").trim_end_matches(',').to_owned(), [6, 7, 8].map(|column| record[column].parse().ok()))
    };
    Figures {
        rows: csv::Reader::from_reader(output.out.as_bytes())
            .into_records()
            .map(Result::unwrap)
            .map(row)
            .collect(),
        notes: output.err,
    }
}

impl Figures {
    #[track_caller]
    pub fn value(&self, keys: &str) -> f64 {
        self.rows.get(keys).and_then(|row| row[0]).unwrap_or_else(|| panic!("no value for {keys}"))
    }

    #[track_caller]
    pub fn limits(&self, keys: &str) -> [f64; 2] {
        [self.rows[keys][1].unwrap(), self.rows[keys][2].unwrap()]
    }
}

#[track_caller]
pub fn near(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

/// A table from lines such as `uptake item=ami treatment=aspirin period=end value=0.84`, or the
/// same with only the values of item, treatment and period: `uptake ami aspirin end =0.84`.
pub fn table(lines: &str) -> String {
    let columns: Vec<_> = HEADER.trim().split(',').collect();
    let row = |line: &str| {
        let (mut cells, mut next) = (vec![""; columns.len()], 0);
        for word in line.split_whitespace() {
            let (column, text) = match word.split_once('=') {
                Some(("", value)) => ("value", value),
                Some(pair) => pair,
                None if ["start", "end", "target", "pooled", "pooled_national"].contains(&word) => {
                    ("period", word)
                }
                None => (columns[std::mem::replace(&mut next, 0)], word),
            };
            let position = columns.iter().position(|name| *name == column).unwrap();
            cells[position] = text;
            next = if position < 3 { position + 1 } else { next };
        }
        cells.join(",") + "\n"
    };
    HEADER.to_owned()
        + &lines.split([';', '\n']).filter(|line| !line.trim().is_empty()).map(row).collect::<String>()
}

/// One cell with some expected deaths and half as many observed, and then more lines.
pub fn with_deaths(expected: f64, lines: &str) -> String {
    table(&format!("population =1000000; deaths start ={expected}; deaths end ={}; {lines}", expected / 2.0))
}

pub const AGES: [&str; 5] = ["35-44", "45-54", "55-64", "65-74", "75-84"];

/// 100,000 people in each cell. Deaths double with each band, and were twice as many ten years before.
pub fn own_population(youngest: f64) -> String {
    let cell = |sex, (band, age): (i32, &str)| {
        let (keys, deaths) = (format!("sex={sex} age={age}"), youngest * 2_f64.powi(band));
        format!(
            "population {keys} =100000; deaths end {keys} ={deaths}; deaths start {keys} ={};",
            2.0 * deaths
        )
    };
    let cells =
        ["male", "female"].into_iter().flat_map(|sex| (0..).zip(AGES).map(move |band| cell(sex, band)));
    table(&format!("year start =2010; year end =2020; {}", cells.collect::<String>()))
}
