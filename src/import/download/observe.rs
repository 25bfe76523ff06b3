//! The fifth stage: the numbers of the kept rows, long or wide, each with its quantity, year and cell.

use std::collections::{BTreeSet, HashMap};

use super::choices::Choices;
use super::column::Column;
use super::marks::{explains_a_dash_as_unknown, is_withheld, unflagged, with_limits};
use super::observation::{Observation, Reading};
use super::quantity::{Quantity, Unit};
use super::roles::Role;
use super::row_keys::{Description, KeyColumn, Meaning, RowKeys};
use super::sheet::Sheet;
use crate::import::grid::{RawCell, Stored};
use crate::import::number::{Convention, Number};
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::{AgeBand, Scope, Spread};
use crate::problem::{Notes, Problem, list};

/// One place has far fewer, even by single years of age over centuries.
const MOST_OBSERVATIONS: usize = 1_000_000;

struct Observer<'a> {
    sheet: &'a Sheet<'a>,
    choices: &'a Choices,
    keys: RowKeys,
    convention: Convention,
    /// The quantity of a column that nothing names.
    unnamed: Option<Quantity>,
    /// Whether a unit of rates can only be about a column that is headed as deaths.
    has_no_other_rates: bool,
    /// Whether a dash is explained as a number that is not known.
    is_dash_unknown: bool,
    descriptions: HashMap<Vec<u32>, Description>,
    passed_over: BTreeSet<String>,
}

pub fn observe(
    sheet: &Sheet,
    kept: &[usize],
    choices: &Choices,
    notes: &mut Notes,
) -> Result<Vec<Observation>, Problem> {
    let keys = RowKeys::of(sheet);
    let unnamed = unnamed_quantity(sheet, notes)?;
    let mut observer = Observer {
        sheet,
        choices,
        keys,
        convention: Convention::default(),
        unnamed,
        has_no_other_rates: !sheet.columns.iter().any(|column| {
            let is_counted = column.role == Role::Value(Some(Quantity::Deaths))
                && Words::of(&column.heading).has(&["number|count|no|n"]);
            is_counted || column.role == Role::Value(None) || matches!(column.unit, Some(Unit::Rate(_)))
        }),
        is_dash_unknown: sheet.frame.remarks.iter().any(|line| explains_a_dash_as_unknown(line)),
        descriptions: HashMap::new(),
        passed_over: BTreeSet::new(),
    };
    observer.convention = observer.convention(kept);
    let mut observations = Vec::new();
    for &position in kept {
        observations.extend(observer.row(position).unwrap_or_default());
        if observations.len() > MOST_OBSERVATIONS {
            return Err(Problem::new("the chosen rows hold more than a million numbers", "Keep fewer rows.")
                .in_file(&sheet.name));
        }
    }
    if observations.is_empty() {
        let cause = format!(
            "no row holds deaths, population or a risk factor for one year. It has {}",
            list(&observer.passed_over)
        );
        return Err(Problem::new(cause, "A span of years is a sum over them: download single years. If a column was misjudged, say what it is.").in_file(&sheet.name));
    } else if !observer.passed_over.is_empty() {
        notes.remark(format!("{}: left out the rows with {}.", sheet.name, list(&observer.passed_over)));
    }
    Ok(observations)
}

impl Observer<'_> {
    fn description(&mut self, position: usize) -> Description {
        let codes =
            self.keys.described_by.iter().map(|&column| self.sheet.labels[column].codes[position]).collect();
        self.descriptions.entry(codes).or_insert_with(|| self.keys.description(self.sheet, position)).clone()
    }

    /// A column's quantity and unit in a row.
    fn measured(&self, column: &Column, description: &Description) -> Option<(Quantity, Unit)> {
        let Role::Value(named) = &column.role else { return None };
        let described =
            description.quantity.clone().or(self.unnamed.clone()).filter(|_| !description.is_other);
        let quantity = named.clone().or(described)?;
        let is_about_it = description.quantity.as_ref().is_none_or(|described| *described == quantity);
        let is_scale = |unit: &Unit| match unit {
            _ if named.is_none() => true,
            Unit::Rate(_) => quantity == Quantity::Deaths && self.has_no_other_rates,
            _ => quantity.scale(*unit).is_some(),
        };
        Some((
            quantity.clone(),
            column.unit.or(description.unit.filter(|unit| is_about_it && is_scale(unit))).unwrap_or_default(),
        ))
    }

    /// The decimal mark is judged on the whole file, and not only on the rows that are kept.
    fn convention(&mut self, kept: &[usize]) -> Convention {
        let (sheet, rows) = (self.sheet, self.sheet.frame.rows.len());
        let step = (rows * sheet.columns.len() / 100_000) | 1;
        let mut cells = Vec::new();
        for position in
            (0..rows).step_by(step).chain(kept.iter().copied().take(if step > 1 { 1000 } else { 0 }))
        {
            let description = self.description(position);
            let is_other_row = matches!(self.keys.ages.at(sheet, position), Meaning::Other);
            for column in sheet.columns.iter().filter(|column| {
                !column.role.is_label() && (column.role != Role::Ignore || column.unit.is_some())
            }) {
                let is_count = self
                    .measured(column, &description)
                    .is_some_and(|(quantity, unit)| quantity.is_count() && unit == Unit::Plain);
                cells.extend(
                    column.index.map(|index| {
                        (unflagged(sheet.frame.cell(position, index)), is_count && !is_other_row)
                    }),
                );
            }
        }
        Convention::of(cells.into_iter(), sheet.frame.grid.separator, self.choices.decimal)
    }

    /// A key's value. One that is unknown or faulty marks the row's numbers; one of another kind drops the row.
    fn key<T: Clone + Default>(
        &mut self,
        column: fn(&RowKeys) -> &KeyColumn<T>,
        position: usize,
        reading: &mut Reading,
    ) -> Option<T> {
        let column = column(&self.keys);
        match column.at(self.sheet, position) {
            Meaning::Is(value) => return Some(value),
            Meaning::Unknown => *reading = Reading::LeftOut(column.describe(self.sheet, position)),
            Meaning::Fault(problem) => *reading = Reading::Fault(problem.into()),
            Meaning::Other => {
                self.passed_over.insert(column.describe(self.sheet, position));
                return None;
            }
        }
        Some(T::default())
    }

    fn row(&mut self, position: usize) -> Option<Vec<Observation>> {
        let (sheet, description, mut reading) = (self.sheet, self.description(position), Reading::Plain);
        let year = self.key(|keys| &keys.years, position, &mut reading)?;
        let sex = self.key(|keys| &keys.sexes, position, &mut reading)?.or(description.sex);
        let age = self.key(|keys| &keys.ages, position, &mut reading)?;
        let stratum = self.key(|keys| &keys.strata, position, &mut reading)?;
        let cause = self.key(|keys| &keys.causes, position, &mut reading)?;
        let part = |column: usize| {
            Some(sheet.labels[column].codes[position]).filter(|_| !matches!(sheet.labels[column].at(position).text, text if text.is_empty() || labels::is_total(text)))
        };
        let parts: Vec<_> = sheet.with_role(&Role::Sum).map(part).collect();
        let mut observations = Vec::new();
        for (index, column) in sheet.columns.iter().enumerate() {
            let Some((quantity, unit)) = self.measured(column, &description) else { continue };
            let (Some(scale), Some(band)) = (quantity.scale(unit), self.band(index, position)) else {
                continue;
            };
            let mut observation = Observation {
                is_rate: quantity == Quantity::Deaths && matches!(unit, Unit::Rate(_)),
                cause: if quantity == Quantity::Deaths { cause.clone() } else { Default::default() },
                quantity,
                year: column.keys.year.or(year),
                scope: Scope { sex: column.keys.sex.or(sex), age: band.or(age), stratum: stratum.clone() },
                parts: parts.clone(),
                value: f64::NAN,
                spread: Spread::default(),
                reading: if column.is_unknown {
                    Reading::LeftOut(format!("unknown age or sex ({})", column.heading))
                } else {
                    reading.clone()
                },
                position,
                column: index,
            };
            if let Err(problem) = self.read_numbers(&mut observation, unit, scale) {
                observation.reading = Reading::Fault(problem.into());
            }
            observations.push(observation);
        }
        if observations.is_empty() {
            self.passed_over.insert(format!("\"{}\"", description.text));
        }
        Some(observations)
    }

    /// The ages of a column's number. Where a publisher merges bands by leaving cells blank, a blank cell has no number.
    fn band(&self, column: usize, position: usize) -> Option<Option<AgeBand>> {
        let (columns, own) = (&self.sheet.columns, self.sheet.columns[column].keys.age);
        if self.sheet.publisher.numbered.is_empty() {
            return Some(own);
        }
        let is_blank =
            |column: &Column| self.sheet.frame.cell(position, column.index.unwrap_or(0)).text.is_empty();
        let merged = columns[column + 1..]
            .iter()
            .take_while(|next| is_blank(next))
            .filter_map(|next| next.keys.age)
            .last();
        (!is_blank(&columns[column]))
            .then(|| own.map(|own| AgeBand::new(own.first, merged.unwrap_or(own).last)))
    }

    fn read_numbers(&self, observation: &mut Observation, unit: Unit, scale: f64) -> Result<(), Problem> {
        let (sheet, column) = (self.sheet, &self.sheet.columns[observation.column]);
        let is_count = observation.quantity.is_count() && unit == Unit::Plain;
        let cell_of = |column: &Column| sheet.frame.cell(observation.position, column.index.unwrap_or(0));
        let number = |cell: RawCell| match self.convention.read(unflagged(cell), is_count) {
            Ok(Number { is_percent: true, .. })
                if !matches!(observation.quantity, Quantity::Prevalence(_)) =>
            {
                Err(Problem::new(
                    format!("a percentage cannot be {}", observation.quantity.label()),
                    "Say what the column is.",
                ))
            }
            Ok(number) => Ok(Some(if number.is_percent { number.value } else { number.value * scale })),
            Err(_) if is_withheld(unflagged(cell).text) => Ok(None),
            Err(problem) => Err(problem),
        };
        let cell = cell_of(column);
        if cell.stored == Stored::Merged && is_count {
            return Err(Problem::new(
                "a count is merged across rows, and a count is never split",
                "Unmerge it, and give each row its own.",
            ));
        }
        let beside =
            || sheet.columns[observation.column + 1..].iter().take_while(|other| !other.ends_limits());
        let [low, high, se] = [Role::Low, Role::High, Role::Se].map(|role| {
            beside().find(|other| other.role == role).map_or(Ok(None), |other| number(cell_of(other)))
        });
        let (cell, [low, high]) = match with_limits(cell) {
            Some([value, low, high]) => (value, [low, high].map(number)),
            None => (cell, [low, high]),
        };
        let (spread, value) = (Spread { limits: low?.zip(high?), se: se?, n: None }, number(cell)?);
        let (value, reading) = match value {
            Some(value) => {
                (value, if unflagged(cell).text == cell.text { Reading::Plain } else { Reading::Flagged })
            }
            None => self.stand_in(observation, cell.text),
        };
        (observation.value, observation.spread) = (value, spread);
        if observation.reading == Reading::Plain {
            observation.reading = reading;
        }
        Ok(())
    }

    /// What a cell without a number stands for.
    fn stand_in(&self, observation: &Observation, text: &str) -> (f64, Reading) {
        let (sheet, words) = (self.sheet, Words::of(text));
        let is_dash = matches!(text, "-" | "–" | "—");
        let is_unstated = || {
            sheet.with_role(&Role::Sum).any(|column| {
                Words::of(sheet.labels[column].at(observation.position).text).has(lexicon::UNKNOWN)
            })
        };
        match (&observation.quantity, self.choices.suppressed) {
            (Quantity::Deaths, _) if !observation.is_rate && is_dash && !self.is_dash_unknown => {
                (0.0, Reading::Dash)
            }
            // A part of the population can be empty, as married children are.
            (Quantity::Population, _)
                if is_dash
                    && (!observation.parts.is_empty()
                        || sheet.columns.iter().any(|column| column.role == Role::Choose)) =>
            {
                (0.0, Reading::Dash)
            }
            (Quantity::Deaths, Some(deaths)) if !observation.is_rate && words.has(&["suppressed"]) => {
                (deaths, Reading::Assumed)
            }
            // People of unstated origin die, but the census counts them under a stated one.
            (Quantity::Population, _) if words.has(&["not applicable"]) && is_unstated() => {
                (0.0, Reading::Plain)
            }
            _ => (f64::NAN, Reading::Plain),
        }
    }
}

/// The quantity of a column called only "Value" or "55-59", where no measure names it.
fn unnamed_quantity(sheet: &Sheet, notes: &mut Notes) -> Result<Option<Quantity>, Problem> {
    let Some(column) = sheet.with_role(&Role::Value(None)).next() else { return Ok(None) };
    let names_one = |column: usize| {
        sheet.labels[column].values.iter().any(|(text, _)| Quantity::recognise(text).is_some())
    };
    if sheet.with_role(&Role::Measure).any(names_one) {
        return Ok(None);
    }
    let named: BTreeSet<_> = sheet
        .columns
        .iter()
        .filter_map(|column| if let Role::Value(named) = &column.role { named.clone() } else { None })
        .collect();
    let is_of_deaths = sheet.with_role(&Role::Cause).next().is_some()
        || sheet.columns.iter().any(|column| Words::of(&column.heading).has(lexicon::DEATHS));
    let ages = sheet.with_role(&Role::Age).flat_map(|ages| &sheet.labels[ages].values);
    let among_ages: BTreeSet<_> = ages.filter_map(|(text, _)| Quantity::recognise(text)).collect();
    let file_name = sheet.name.rsplit(['/', '\\']).next().unwrap_or_default();
    let clues = [
        (named.first().cloned().filter(|_| named.len() == 1), "the columns beside it"),
        (is_of_deaths.then_some(Quantity::Deaths), "the other headings"),
        (
            Some(among_ages).filter(|named| named.len() == 1).and_then(|named| named.first().cloned()),
            "a label among the ages",
        ),
        (Quantity::recognise(file_name), "the file's name"),
        (is_shaped_like_a_population(sheet, column).then_some(Quantity::Population), "its shape by age"),
    ];
    let heading = &sheet.columns[column].heading;
    let Some((Some(quantity), clue)) = clues.into_iter().find(|(quantity, _)| quantity.is_some()) else {
        let problem = Problem::new(
            format!("nothing says whether the column {heading} holds deaths, population or a risk factor"),
            "Say which. That holds for the columns like it too.",
        );
        return Err(problem
            .with_flag(format!("--column \"{heading}=deaths\", or =population"))
            .in_file(&sheet.name));
    };
    notes.remark(format!(
        "{}: no heading says what {heading} holds. By {clue}, it was read as {}.",
        sheet.name,
        quantity.label()
    ));
    Ok(Some(quantity))
}

/// Children outnumber the very old in any population, and in no table of deaths.
fn is_shaped_like_a_population(sheet: &Sheet, column: usize) -> bool {
    let Some(ages) = sheet.with_role(&Role::Age).next().map(|ages| &sheet.labels[ages]) else { return false };
    let total = |range: AgeBand| {
        let is_within: Vec<_> = ages
            .values
            .iter()
            .map(|(text, _)| AgeBand::parse(text).is_some_and(|band| range.contains(band)))
            .collect();
        let positions = (0..ages.codes.len()).filter(|&position| is_within[ages.codes[position] as usize]);
        let digits = |position| {
            sheet
                .frame
                .cell(position, sheet.columns[column].index.unwrap_or(0))
                .text
                .replace(|c: char| !c.is_ascii_digit(), "")
        };
        positions.filter_map(|position| digits(position).parse::<f64>().ok()).sum::<f64>()
    };
    let old = total(AgeBand::new(75, 94));
    old > 0.0 && total(AgeBand::new(5, 24)) > old
}
