//! The numbers of a sheet, long or wide, each with its quantity, year, sex, age and stratum.

use std::collections::BTreeMap;

use super::Choices;
use super::roles::{Quantity, Role, Unit};
use super::sheet::{Column, Sheet};
use crate::import::grid::RawCell;
use crate::import::labels::{self, MG_PER_MMOL, Words};
use crate::import::number::Convention;
use crate::params::{AgeBand, Name, Scope, Spread};
use crate::problem::{Notes, Problem, Problems, list};

/// A cell that a publisher left without its number.
pub fn is_withheld(text: &str) -> bool {
    let words = Words::of(text);
    words.is("|x|c|u|z|na|n a|nan|null|missing|np")
        || words.has("suppressed|unreliable|not applicable|not available|confidential")
        || text.starts_with(['<', '≤'])
}

pub struct Observation {
    pub quantity: Quantity,
    /// The number is deaths per person, from which a population can be had.
    pub is_rate: bool,
    pub year: Option<i32>,
    pub scope: Scope,
    /// The part of the population in each summed column; `None` is the column's total.
    pub parts: Vec<Option<u32>>,
    /// NaN where it is withheld.
    pub value: f64,
    pub is_assumed: bool,
    pub spread: Spread,
    pub line: u32,
}

/// What a label means: a value, a row to leave out, or a fault.
enum Meaning<T> {
    Is(T),
    LeftOut,
    Fault(Problem),
}

/// A column's meanings, worked out once for each distinct value.
struct Labels<'a, T>(Option<(&'a Column<'a>, Vec<Meaning<T>>)>);

impl<'a, T: Clone + Default> Labels<'a, T> {
    fn new(column: Option<&'a Column<'a>>, meaning: impl Fn(RawCell, &Words) -> Meaning<T>) -> Self {
        Self(column.map(|column| {
            (column, column.values.iter().map(|cell| meaning(*cell, &Words::of(cell.text))).collect())
        }))
    }

    fn at(&self, position: usize, reader: &mut Reader) -> Option<T> {
        let Some((column, meanings)) = &self.0 else { return Some(T::default()) };
        let code = column.codes[position] as usize;
        match &meanings[code] {
            Meaning::Is(value) => return Some(value.clone()),
            Meaning::LeftOut => *reader.left_out.entry((column.index, code)).or_default() += 1,
            Meaning::Fault(problem) => drop(reader.faults.entry((column.index, code)).or_insert_with(|| {
                problem.clone().at(&reader.sheet.name, reader.sheet.grid.line(reader.sheet.rows[position]))
            })),
        }
        None
    }
}

fn known<T>(result: Result<T, Problem>, words: &Words) -> Meaning<T> {
    match result {
        Ok(value) => Meaning::Is(value),
        Err(_) if words.is_unknown() => Meaning::LeftOut,
        Err(problem) => Meaning::Fault(problem),
    }
}

struct Reader<'a> {
    sheet: &'a Sheet<'a>,
    /// Both by column and distinct value.
    left_out: BTreeMap<(usize, usize), usize>,
    faults: BTreeMap<(usize, usize), Problem>,
}

/// The years that a sheet's chosen rows hold.
pub fn years(sheet: &Sheet, chosen: &[usize]) -> Vec<i32> {
    let in_headings = sheet
        .columns
        .iter()
        .filter(|column| matches!(column.role, Role::Value(_)))
        .filter_map(|column| column.keys.year);
    let codes = sheet.with_role(&Role::Year).map(|column| {
        (column, chosen.iter().map(|&row| column.codes[row]).collect::<std::collections::BTreeSet<_>>())
    });
    let in_rows = codes.into_iter().flat_map(|(column, codes)| {
        codes.into_iter().filter_map(|code| labels::year(column.values[code as usize].text))
    });
    in_headings.chain(in_rows).chain(sheet.keys.year).collect()
}

pub fn read(
    sheet: &Sheet,
    chosen: &[usize],
    wanted_years: &[i32],
    choices: &Choices,
    notes: &mut Notes,
) -> Result<Vec<Observation>, Problems> {
    let (name, grid) = (&sheet.name, sheet.grid);
    let values: Vec<&Column> =
        sheet.columns.iter().filter(|column| matches!(column.role, Role::Value(_))).collect();
    if values.is_empty() {
        return Err(Problem::new(
            "no column of deaths, population or risk factor levels was recognised",
            "Say which it is (--column \"NAME=deaths\", on the command line).",
        )
        .in_file(name)
        .into());
    }
    let years = Labels::new(sheet.with_role(&Role::Year), |cell, words| match labels::year(cell.text) {
        Some(year) => Meaning::Is(Some(year)),
        None if cell.text.is_empty() || words.is_total() => Meaning::LeftOut,
        None => Meaning::Fault(Problem::new(
            format!("\"{}\" is not a single year", cell.text),
            "Give each row one calendar year.",
        )),
    });
    let sexes = Labels::new(sheet.with_role(&Role::Sex), |cell, words| known(labels::sex(cell.text), words));
    let age_column = sheet.with_role(&Role::Age);
    let oldest = age_column.and_then(|column| {
        column.values.iter().filter_map(|cell| AgeBand::parse(cell.text)).map(|band| band.last).max()
    });
    let ages = Labels::new(age_column, |cell, words| match oldest.and_then(|oldest| oldest.checked_add(1)) {
        Some(first) if words.has("open ended|y open") => {
            Meaning::Is(Some(AgeBand::new(first, AgeBand::OPEN)))
        }
        _ if words.has("standardi*|adjusted") => Meaning::Is(None),
        _ if words.has("neonatal|days|months") => Meaning::LeftOut,
        _ => known(labels::age(cell), words),
    });
    let stratum_column = sheet.with_role(&Role::Stratum);
    let prefix = stratum_column.map_or("", |column| {
        if Words::of(&column.heading).has("decile") {
            "D"
        } else if Words::of(&column.heading).has("quintile|qimd") {
            "Q"
        } else {
            ""
        }
    });
    let strata = Labels::new(stratum_column, |cell, words| match cell.text.parse::<u8>() {
        Ok(rank) => Meaning::Is(Name::new(&format!("{prefix}{rank}"))),
        _ if words.is_total() => Meaning::Is(Name::BLANK),
        _ if words.is_unknown() => Meaning::LeftOut,
        _ => Meaning::Is(Name::new(cell.text)),
    });
    let measures = Labels::new(sheet.with_role(&Role::Measure), |cell, _| {
        Quantity::recognise(cell.text)
            .map_or(Meaning::LeftOut, |quantity| Meaning::Is(Some((quantity, Unit::recognise(cell.text)))))
    });
    let units = Labels::new(sheet.with_role(&Role::Unit), |cell, _| Meaning::Is(Unit::recognise(cell.text)));
    let summed: Vec<_> = sheet.columns.iter().filter(|column| column.role == Role::Sum).collect();
    let kinds: Vec<Vec<_>> = summed
        .iter()
        .map(|column| {
            column
                .values
                .iter()
                .map(|cell| Words::of(cell.text))
                .map(|words| (words.is("") || words.is_total(), words.is_unknown()))
                .collect()
        })
        .collect();

    let is_unnamed = |column: &&Column| column.role == Role::Value(None);
    let fallback = if measures.0.is_none() && values.iter().any(is_unnamed) {
        Some(unnamed_quantity(sheet, &values, notes)?)
    } else {
        None
    };
    let is_count = |column: &Column| {
        matches!(&column.role, Role::Value(quantity) if quantity.as_ref().or(fallback.as_ref()).is_none_or(Quantity::is_count))
            && column.unit == Unit::Plain
    };
    let numeric = sheet.columns.iter().filter(|column| {
        !column.role.is_label() && (column.role != Role::Ignore || column.unit != Unit::Plain)
    });
    let step = (sheet.rows.len() / 20_000) | 1;
    let numbers = numeric.flat_map(|column| sheet.rows.iter().step_by(step).map(move |&row| (column, row)));
    let convention = Convention::of(
        numbers.map(|(column, row)| (grid.cell(row, column.index), is_count(column))),
        grid.separator,
        choices.decimal,
    );

    let mut reader = Reader { sheet, left_out: BTreeMap::new(), faults: BTreeMap::new() };
    let (mut observations, mut problems) = (Vec::new(), Problems::default());
    let is_wanted = |year: Option<i32>| year.is_none_or(|year| wanted_years.contains(&year));
    for &position in chosen {
        let Some(year) = years.at(position, &mut reader).filter(|year| is_wanted(*year)) else { continue };
        let Some(measure) = measures.at(position, &mut reader) else { continue };
        let keys = (
            sexes.at(position, &mut reader),
            ages.at(position, &mut reader),
            strata.at(position, &mut reader),
            units.at(position, &mut reader),
        );
        let (Some(sex), Some(age), Some(stratum), Some(row_unit)) = keys else { continue };
        let (row, line) = (sheet.rows[position], grid.line(sheet.rows[position]));
        let kind = |column: usize| kinds[column][summed[column].codes[position] as usize];
        for column in values.iter().filter(|column| is_wanted(column.keys.year.or(sheet.keys.year))) {
            let Role::Value(named) = &column.role else { continue };
            let Some(quantity) =
                named.clone().or(measure.clone().map(|(quantity, _)| quantity)).or(fallback.clone())
            else {
                continue;
            };
            let unit = [column.unit, row_unit, measure.as_ref().map_or(Unit::Plain, |(_, unit)| *unit)]
                .into_iter()
                .find(|unit| *unit != Unit::Plain)
                .unwrap_or_default();
            let Some(scale) = scale(&quantity, unit) else { continue };
            let mut number = |index: usize| match (
                grid.cell(row, index),
                convention.read(grid.cell(row, index), quantity.is_count() && unit == Unit::Plain),
            ) {
                (_, Ok(number)) => Some(if number.is_percent { number.value } else { number.value * scale }),
                (cell, Err(_)) if is_withheld(cell.text) => None,
                (_, Err(problem)) => {
                    problems.push(problem.at(name, line));
                    None
                }
            };
            let beside = sheet.columns[column.index + 1..]
                .iter()
                .take_while(|other| matches!(other.role, Role::Low | Role::High | Role::Se));
            let [low, high, se] = [Role::Low, Role::High, Role::Se]
                .map(|role| number(beside.clone().find(|other| other.role == role)?.index));
            let (value, text) = (number(column.index), Words::of(grid.cell(row, column.index).text));
            // People of unstated origin die, but the census counts them under a stated one.
            let structural = (quantity == Quantity::Population
                && text.has("not applicable")
                && (0..summed.len()).any(|column| kind(column).1))
            .then_some(0.0);
            let stand_in = choices.suppressed.filter(|_| {
                value.is_none()
                    && quantity == Quantity::Deaths
                    && unit == Unit::Plain
                    && text.has("suppressed")
            });
            observations.push(Observation {
                is_rate: quantity == Quantity::Deaths && matches!(unit, Unit::Rate(_)),
                quantity,
                year: column.keys.year.or(year).or(sheet.keys.year),
                scope: Scope {
                    sex: column.keys.sex.or(sex).or(sheet.keys.sex),
                    age: column.keys.age.or(age),
                    stratum: stratum.clone(),
                },
                parts: (0..summed.len())
                    .map(|column| (!kind(column).0).then(|| summed[column].codes[position]))
                    .collect(),
                value: value.or(structural).or(stand_in).unwrap_or(f64::NAN),
                is_assumed: stand_in.is_some(),
                spread: Spread { limits: low.zip(high), se, n: None },
                line,
            });
        }
    }
    let left_out = reader.left_out.iter().map(|(&(column, code), rows)| (&sheet.columns[column], code, rows));
    let left_out: Vec<_> = left_out
        .map(|(column, code, rows)| {
            format!(
                "{} \"{}\" ({rows})",
                column.heading,
                Some(column.values[code].text).filter(|text| !text.is_empty()).unwrap_or("total")
            )
        })
        .collect();
    if !left_out.is_empty() {
        notes.remark(format!("{name}: left out the rows with {}.", list(left_out)));
    }
    reader.faults.into_values().for_each(|problem| problems.push(problem));
    problems.or(observations)
}

/// What brings a number to the model's unit; `None` for a number that is of no use.
fn scale(quantity: &Quantity, unit: Unit) -> Option<f64> {
    match (quantity, unit) {
        (_, Unit::Plain) | (Quantity::Prevalence(_), Unit::Rate(1e5)) => Some(1.0),
        (Quantity::Deaths | Quantity::Population, Unit::Thousands) => Some(1000.0),
        (Quantity::Deaths | Quantity::Prevalence(_), Unit::Rate(people)) => Some(1.0 / people),
        (Quantity::Prevalence(_), Unit::Percent) => Some(0.01),
        (Quantity::Mean(name), Unit::MgPerDl) => {
            Some(if name.unit() == Some("mmol/L") { 1.0 / MG_PER_MMOL } else { 1.0 })
        }
        _ => None,
    }
}

/// The quantity of a column called only "Value" or "55-59", from the rest of the file.
fn unnamed_quantity(sheet: &Sheet, values: &[&Column], notes: &mut Notes) -> Result<Quantity, Problem> {
    if sheet.with_role(&Role::Cause).is_some()
        || sheet.columns.iter().any(|column| Words::of(&column.heading).has("death*"))
    {
        return Ok(Quantity::Deaths);
    }
    let title = sheet
        .remarks
        .iter()
        .take(12)
        .chain([&sheet.grid.sheet])
        .find(|line| Quantity::recognise(line).is_some());
    let file_name = sheet.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let named = title.map_or(file_name, String::as_str);
    let heading =
        &values.iter().find(|column| column.role == Role::Value(None)).unwrap_or(&values[0]).heading;
    let quantity = Quantity::recognise(named)
        .or_else(|| is_shaped_like_a_population(sheet, values[0]).then_some(Quantity::Population));
    let remedy = format!(
        "Say which (--column \"{heading}=deaths\", on the command line), or name it in a title above the table."
    );
    let quantity = quantity.ok_or_else(|| {
        Problem::new(
            format!("nothing says whether the column {heading} holds deaths, population or a risk factor"),
            remedy,
        )
        .in_file(&sheet.name)
    })?;
    if Unit::recognise(named) != Unit::Plain
        && title.is_some()
        && values[0].unit == Unit::Plain
        && sheet.with_role(&Role::Unit).is_none()
    {
        return Err(Problem::new(
            format!("the title \"{named}\" gives a unit that the columns do not"),
            "Give plain numbers, or put the unit in each column's heading.",
        )
        .in_file(&sheet.name));
    }
    notes.remark(format!("{}: no heading says what the numbers are, so they were read as {}. Correct the column if that is wrong.", sheet.name, quantity.key()));
    Ok(quantity)
}

/// Children outnumber the very old in any population, and in no table of deaths.
fn is_shaped_like_a_population(sheet: &Sheet, value: &Column) -> bool {
    let Some(ages) = sheet.with_role(&Role::Age) else { return false };
    let total = |range: AgeBand| {
        let is_within: Vec<_> = ages
            .values
            .iter()
            .map(|cell| AgeBand::parse(cell.text).is_some_and(|band| range.contains(band)))
            .collect();
        let rows = sheet.rows.iter().zip(&ages.codes).filter(|(_, code)| is_within[**code as usize]);
        rows.filter_map(|(&row, _)| {
            sheet
                .grid
                .cell(row, value.index)
                .text
                .replace([',', '.', ' ', '\u{a0}', '\u{202f}'], "")
                .parse::<f64>()
                .ok()
        })
        .sum::<f64>()
    };
    let old = total(AgeBand::new(75, 94));
    old > 0.0 && total(AgeBand::new(5, 24)) > old
}
