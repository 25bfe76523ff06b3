//! A download's columns, each with its role and its distinct values.

use std::collections::HashMap;

use super::Choices;
use super::header::{Header, Keys};
use super::roles::{Quantity, Role, Unit};
use crate::import::grid::{Grid, RawCell};
use crate::import::labels::{self, Words};
use crate::import::number::is_number;
use crate::params::{AgeBand, Sex, fold};
use crate::problem::Problem;

pub struct Column<'a> {
    pub index: usize,
    pub heading: String,
    pub role: Role,
    pub keys: Keys,
    pub unit: Unit,
    /// The distinct values, and which of them each data row holds. Empty for a column of numbers.
    pub values: Vec<RawCell<'a>>,
    pub codes: Vec<u32>,
}

impl Column<'_> {
    /// Whether a user's name for a column means this one.
    pub fn answers_to(&self, name: &str) -> bool {
        let (heading, name) = (fold(&self.heading), fold(name));
        heading == name || heading.strip_suffix("_name") == Some(&name)
    }
}

pub struct Sheet<'a> {
    pub name: String,
    pub grid: &'a Grid,
    pub columns: Vec<Column<'a>>,
    /// The rows of data.
    pub rows: Vec<usize>,
    /// The text above and below them.
    pub remarks: Vec<String>,
    pub keys: Keys,
}

impl<'a> Sheet<'a> {
    pub fn new(name: &str, grid: &'a Grid, header: Header, choices: &Choices) -> Result<Self, Problem> {
        let is_heading = |row: usize| {
            (header.first_row..=header.last_row).any(|heading| grid.texts(row).eq(grid.texts(heading)))
        };
        let rule =
            (header.last_row..grid.len()).find(|&row| grid.cell(row, 0).text == "---").unwrap_or(grid.len());
        let width = header.headings.len();
        let is_data = |&row: &usize| {
            let is_short_text = grid.width(row) * 2 <= width + 1
                && !(1..grid.width(row)).any(|column| is_number(grid.cell(row, column)));
            row > header.last_row
                && row < rule
                && grid.filled(row).nth(1).is_some()
                && !is_heading(row)
                && !grid.cell(row, 0).text.starts_with('#')
                && !(is_short_text && grid.cell(row, 0).text.len() > 12)
        };
        let (rows, others): (Vec<_>, Vec<_>) = (0..grid.len()).partition(is_data);
        if let Some(&row) =
            rows.iter().find(|&&row| (width..grid.width(row)).any(|column| is_number(grid.cell(row, column))))
        {
            let remedy = "Put quotation marks round any cell that holds the separator, such as 1,234.";
            return Err(
                Problem::new("the row has more cells than the header", remedy).at(name, grid.line(row))
            );
        }
        let remarks = others
            .into_iter()
            .filter(|&row| !is_heading(row))
            .take(400)
            .map(|row| grid.filled(row).collect::<Vec<_>>().join(" "))
            .collect();
        let keys = Keys { age: None, ..Keys::of(&grid.sheet) };
        let mut sheet = Self { name: name.to_owned(), grid, columns: Vec::new(), rows, remarks, keys };
        sheet.columns = header
            .headings
            .into_iter()
            .enumerate()
            .map(|(index, heading)| sheet.column(index, heading))
            .collect();
        sheet.drop_other_measurements();
        sheet.drop_twins();
        for column in &mut sheet.columns {
            let Some((_, role)) = choices.roles.iter().rfind(|(name, _)| column.answers_to(name)) else {
                continue;
            };
            if *role == Role::Sum
                && matches!(
                    column.role,
                    Role::Cause | Role::Risk | Role::Measure | Role::Unit | Role::Age | Role::Year
                )
            {
                return Err(Problem::new(
                    format!("{} cannot be summed over", column.heading),
                    "Choose one of its values.",
                )
                .in_file(name));
            }
            column.role = role.clone();
        }
        let is_needed = |column: &Column| {
            column.role.is_label() || choices.filters.iter().any(|(name, _)| column.answers_to(name))
        };
        for index in (0..width).filter(|&index| is_needed(&sheet.columns[index])).collect::<Vec<_>>() {
            sheet.list_values(index);
        }
        Ok(sheet)
    }

    /// Judges a column by its heading, and failing that by what it holds.
    fn column(&self, index: usize, heading: String) -> Column<'a> {
        let step = (self.rows.len() / 300) | 1;
        let sample: Vec<_> = self
            .rows
            .iter()
            .step_by(step)
            .map(|&row| self.grid.cell(row, index))
            .filter(|cell| !cell.text.is_empty())
            .collect();
        let mostly = |test: &dyn Fn(RawCell) -> bool| {
            sample.iter().filter(|cell| test(**cell)).count() * 2 > sample.len()
        };
        let is_numeric = sample.iter().filter(|cell| is_number(**cell)).count() * 4 > sample.len();
        let (keys, unit, words) = (Keys::of(&heading), Unit::recognise(&heading), Words::of(&heading));
        let role = match Role::recognise(&heading) {
            _ if sample.is_empty() => Role::Ignore,
            Some(Role::Value(Some(Quantity::Deaths)))
                if unit == Unit::Percent || words.has("standard*|adjusted") =>
            {
                Role::Ignore
            }
            Some(Role::Value(None)) if matches!(unit, Unit::Rate(_)) => Role::Ignore,
            Some(Role::Value(_) | Role::Low | Role::High | Role::Se)
                if !is_numeric
                    && !mostly(&|cell| super::reader::is_withheld(cell.text))
                    && keys.is_empty() =>
            {
                Role::Choose
            }
            Some(role @ (Role::Value(_) | Role::Low | Role::High | Role::Se)) => role,
            _ if is_numeric && !keys.is_empty() => Role::Value(None),
            Some(Role::Measure)
                if !is_numeric && !sample.iter().any(|cell| Quantity::recognise(cell.text).is_some()) =>
            {
                Role::Cause
            }
            Some(role) => role,
            None if mostly(&|cell| labels::year(cell.text).is_some())
                && !matches!(unit, Unit::Rate(_))
                && index < 4 =>
            {
                Role::Year
            }
            None if is_numeric => Role::Ignore,
            None if mostly(&|cell| Sex::parse(cell.text).is_some()) => Role::Sex,
            None if mostly(&|cell| AgeBand::parse(cell.text).is_some()) => Role::Age,
            None if mostly(&|cell| Quantity::recognise(cell.text).is_some()) => Role::Measure,
            None if unit != Unit::Plain => Role::Ignore,
            None => Role::Choose,
        };
        Column { index, heading, role, keys, unit, values: Vec::new(), codes: Vec::new() }
    }

    /// Beside a known quantity, a heading such as "Mean diastolic pressure" names one that no model uses.
    fn drop_other_measurements(&mut self) {
        let has_known = self.columns.iter().any(|column| matches!(column.role, Role::Value(Some(_))));
        for column in self.columns.iter_mut().filter(|column| has_known && column.role == Role::Value(None)) {
            if column.keys.is_empty() && Words::of(&column.heading).iter().count() > 1 {
                column.role = Role::Ignore;
            }
        }
    }

    /// Ignores a column of codes that stands beside its labels, and limits that belong to nothing.
    fn drop_twins(&mut self) {
        let stem = |heading: &str| {
            Words::of(heading)
                .iter()
                .filter(|word| !["code", "id", "name", "label"].contains(word))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let is_code = |column: &Column| Words::of(&column.heading).has("code|id|iso|iso3");
        let labelled: Vec<_> = self
            .columns
            .iter()
            .filter(|column| !is_code(column))
            .map(|column| (stem(&column.heading), column.role.clone()))
            .collect();
        let mut owner_is_used = false;
        for column in &mut self.columns {
            let is_twin = |(label, role): &(String, Role)| {
                *label == stem(&column.heading)
                    || (*role == column.role
                        && matches!(role, Role::Year | Role::Sex | Role::Age | Role::Place))
            };
            let is_spread = matches!(column.role, Role::Low | Role::High | Role::Se);
            if (is_code(column) && labelled.iter().any(is_twin)) || (is_spread && !owner_is_used) {
                column.role = Role::Ignore;
            }
            owner_is_used = if is_spread { owner_is_used } else { matches!(column.role, Role::Value(_)) };
        }
    }

    /// A blank label repeats the one above, as under a merged cell, except in a row of totals.
    fn list_values(&mut self, index: usize) {
        let is_note = |other: &usize| self.columns[*other].role == Role::Ignore;
        let marking: Vec<_> =
            (0..self.columns.len()).filter(|other| *other < index || is_note(other)).collect();
        let (grid, column) = (self.grid, &mut self.columns[index]);
        let is_total = |row: usize| {
            let marks =
                marking.iter().map(|&other| grid.cell(row, other).text).chain(grid.filled(row).take(1));
            marks.map(Words::of).any(|words| words.is("total|totals|grand total|sum|subtotal"))
        };
        let mut codes: HashMap<&str, u32> = HashMap::new();
        let mut above = RawCell::default();
        for &row in &self.rows {
            let mut cell = grid.cell(row, index);
            if !cell.text.is_empty() {
                above = cell;
            } else if column.role.is_label() && !is_total(row) {
                cell = above;
            }
            column.codes.push(*codes.entry(cell.text).or_insert_with(|| {
                column.values.push(cell);
                column.values.len() as u32 - 1
            }));
        }
    }

    pub fn with_role(&self, role: &Role) -> Option<&Column<'a>> {
        self.columns.iter().find(|column| column.role == *role)
    }

    /// Codes in place of names: an age code of 25 need not mean 25 years.
    pub fn is_coded(&self) -> bool {
        let is_coded = |column: &Column| column.values.iter().all(|cell| cell.text.parse::<u32>().is_ok());
        let has_coded_ages = self
            .with_role(&Role::Age)
            .is_some_and(|column| is_coded(column) && Words::of(&column.heading).has("id"));
        has_coded_ages
            || self
                .columns
                .iter()
                .any(|column| matches!(column.role, Role::Measure | Role::Unit) && is_coded(column))
    }
}
