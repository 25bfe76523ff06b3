//! One known table, written in random layouts.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::SplitMix64;
use rust_xlsxwriter::{Format, Workbook};

use super::*;

const LABELS: [[&[&str]; 3]; 3] = [
    [&["2001", "2016"], &["Men", "Women"], &["45-54", "55-64", "65+"]],
    [
        &["2001", "2016"],
        &["männlich", "weiblich"],
        &["45 bis unter 55 Jahre", "55 bis unter 65 Jahre", "65 Jahre und mehr"],
    ],
    [&["2001", "2016"], &["Hombres", "Mujeres"], &["De 45 a 54 años", "De 55 a 64 años", "65 y más años"]],
];
const WORDS: [[&str; 5]; 3] = [
    ["Year", "Sex", "Age group", "Deaths", "Source: the registry, 2023"],
    ["Jahr", "Geschlecht", "Alter", "Gestorbene", "Quelle: Amt, Stand 2023"],
    ["Año", "Sexo", "Edad", "Defunciones", "Fuente: registro, 2023"],
];
/// The heading and the labels of a fourth key. The wanted numbers are those of the first label.
const FOURTH: [(&str, [&str; 2]); 4] = [
    ("Country", ["Poland", "Finland"]),
    ("Area", ["PL", "FI"]),
    ("ICD-10", ["I20-I25", "I21_I22"]),
    ("Cause", ["Ischaemic heart diseases", "Stroke"]),
];
const SIZES: [usize; 4] = [2, 2, 3, 2];

fn deaths([year, sex, age, fourth]: [usize; 4]) -> usize {
    370 + 9013 * age + 811 * sex + 57 * year - 100 * fourth
}

fn widened(text: &str) -> String {
    text.chars()
        .map(|c| if c.is_ascii_digit() { char::from_u32(c as u32 + 0xfee0).unwrap() } else { c })
        .collect()
}

/// Every combination of some keys' values.
fn combinations(keys: &[usize], with_total: bool) -> Vec<Vec<usize>> {
    keys.iter().fold(vec![Vec::new()], |all, &key| {
        let values = SIZES[key] + usize::from(with_total && key == 2);
        all.iter().flat_map(|start| (0..values).map(move |value| [&start[..], &[value]].concat())).collect()
    })
}

fn laid_out(rng: &mut SplitMix64, thousands: &str, is_wide: bool) -> Vec<Vec<String>> {
    let language = rng.random_range(0..3);
    let (words, has_total, is_outline) = (WORDS[language], rng.random(), rng.random_bool(0.3));
    let (fourth, has_flags) = (FOURTH[rng.random_range(0..4)], rng.random_bool(0.2));
    let mut keys = Vec::from_iter(0..rng.random_range(3..=4));
    (1..keys.len()).for_each(|last| keys.swap(last, rng.random_range(0..=last)));
    let (down, across) = keys.split_at(rng.random_range(1..=keys.len()));
    let has_codes = down.contains(&2) && rng.random_bool(0.2);
    let label =
        |key: usize, value: usize| match (key, LABELS[language].get(key).map(|labels| labels.get(value))) {
            (2, Some(Some(age))) if has_codes => format!("{}_{age}", 11 + value),
            (_, Some(label)) => label.unwrap_or(&"Total").to_string(),
            (_, None) => fourth.1[value].to_owned(),
        };
    let name = |key: usize| if key == 3 { fourth.0 } else { words[key] };
    let (lines, columns) = (combinations(down, has_total), combinations(across, has_total));
    let mut rows = Vec::new();
    rows.extend(
        (!across.is_empty() || rng.random()).then(|| {
            vec![if keys.len() == 4 { words[3].to_owned() } else { format!("{}, I20-I25", words[3]) }]
        }),
    );
    for level in 0..across.len().max(1) {
        let is_last = level + 1 >= across.len();
        let names = down.iter().map(|&key| if is_last { name(key).to_owned() } else { String::new() });
        let spans = |at: usize| !is_last && at > 0 && columns[at][level] == columns[at - 1][level];
        let heading = |at: usize| {
            across.get(level).map_or(words[3].to_owned(), |&key| {
                if spans(at) { String::new() } else { label(key, columns[at][level]) }
            })
        };
        rows.push(names.chain((0..columns.len()).map(heading)).collect());
    }
    for (at, line) in lines.iter().enumerate() {
        let mut row: Vec<_> = down.iter().zip(line).map(|(&key, &value)| label(key, value)).collect();
        if is_outline && down.len() > 1 && at > 0 && lines[at - 1][0] == line[0] {
            row[0].clear();
        }
        for column in &columns {
            let mut cell = [0; 4];
            keys.iter().zip(line.iter().chain(column)).for_each(|(&key, &value)| cell[key] = value);
            let count: usize = (0..3)
                .filter(|age| cell[2] == 3 || cell[2] == *age)
                .map(|age| deaths([cell[0], cell[1], age, cell[3]]))
                .sum();
            row.push(if count < 1000 {
                count.to_string()
            } else {
                format!("{}{thousands}{:03}", count / 1000, count % 1000)
            });
        }
        rows.push(row);
    }
    if across.is_empty() && has_flags {
        let first = rows.len() - lines.len() - 1;
        for (at, row) in rows[first..].iter_mut().enumerate() {
            row.extend(if at == 0 {
                [format!("{} flag", words[3]), "Rate per 100000".to_owned()]
            } else {
                ["p".to_owned(), at.to_string()]
            });
        }
    }
    if is_wide {
        rows.iter_mut().flatten().for_each(|cell| *cell = widened(cell));
    }
    rows.extend(rng.random_bool(0.5).then(|| vec![words[4].to_owned()]));
    rows
}

fn as_workbook(rows: &[Vec<String>]) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, cells) in (0..).zip(rows) {
        let spanned = rows[row as usize + 1..]
            .iter()
            .take_while(|below| {
                below[0].is_empty() && below.last().is_some_and(|last| last.parse::<u32>().is_ok())
            })
            .count() as u32;
        if spanned > 0 && cells.len() > 1 && !cells[0].is_empty() {
            sheet.merge_range(row, 0, row + spanned, 0, "", &Format::new()).unwrap();
        }
        for (column, text) in (0..).zip(cells).filter(|(_, text)| !text.is_empty()) {
            match text.parse::<f64>() {
                Ok(number) => sheet.write(row, column, number),
                Err(_) => sheet.write(row, column, text),
            }
            .unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

fn as_text(rows: &[Vec<String>], rng: &mut SplitMix64) -> Vec<u8> {
    let (separator, end) =
        ([",", ";", "\t", "|"][rng.random_range(0..4)], ["\n", "\r\n", "\r"][rng.random_range(0..3)]);
    let quoted = |cell: &String| if cell.contains(separator) { format!("\"{cell}\"") } else { cell.clone() };
    let text: String =
        rows.iter().map(|row| row.iter().map(quoted).collect::<Vec<_>>().join(separator) + end).collect();
    match rng.random_range(0..5) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => encoding_rs::WINDOWS_1252.encode(&text).0.into(),
        2 => encoding_rs::MACINTOSH.encode(&text).0.into(),
        3 => format!("\u{feff}{text}").into(),
        _ => text.into(),
    }
}

#[test]
fn every_layout_reads_back_equal_or_is_refused() {
    let [coronary, strokes] = [(0, "deaths"), (1, "stroke_deaths")].map(|(cause, parameter)| {
        let cell = |key: Vec<usize>| {
            let (period, count) = (["start", "end"][key[0]], deaths([key[0], key[1], key[2], cause]));
            format!("{parameter} ({period}) {} {} = {count}", LABELS[0][1][key[1]], LABELS[0][2][key[2]])
        };
        combinations(&[0, 1, 2], false).into_iter().map(cell).collect::<Vec<_>>()
    });
    let mut refusals = Vec::new();
    for seed in 0..3000 {
        let mut rng = SplitMix64::seed_from_u64(seed);
        let is_workbook = rng.random_bool(0.2);
        let thousands = if is_workbook { "" } else { ["", ",", ".", " "][rng.random_range(0..4)] };
        let rows = laid_out(&mut rng, thousands, is_workbook && seed % 4 == 0);
        let bytes = if is_workbook { as_workbook(&rows) } else { as_text(&rows, &mut rng) };
        let choices = Choices { place: Some("Poland".to_owned()), ..Choices::default() };
        let import = crate::import::download::import(&[("table".to_owned(), bytes)], &choices).unwrap();
        if import.problems.is_empty() {
            let read = read_own_layer("", &import.table).unwrap().rows;
            let read: Vec<_> =
                read.iter().skip(2).map(|row| format!("{} {} = {}", row.key, row.scope, row.value)).collect();
            let has_strokes = rows.concat().iter().any(|text| text.contains("Stroke"));
            let known = [&coronary[..], if has_strokes { &strokes } else { &[] }].concat();
            assert_eq!((&read, import.taken), (&known, [Some(2001), Some(2016)]), "seed {seed}: {rows:?}");
        } else {
            refusals.push(format!("seed {seed}: {:?} {:?}", import.problems.messages()[0], &rows[..3]));
        }
    }
    assert!(refusals.len() < 300, "{} refusals: {}", refusals.len(), refusals[..12].join("\n"));
}
