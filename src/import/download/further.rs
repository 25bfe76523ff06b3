//! What a projection takes from a download besides: other causes of death, and the other years.

use std::collections::{BTreeMap, BTreeSet};

use super::assemble::{self, is_placed, sourced};
use super::choices::Choices;
use super::clash::Clash;
use super::files::Opened;
use super::findings::Import;
use super::observation::Reading;
use super::other_causes::OtherCause;
use super::quantity::Quantity;
use super::reading;
use super::roles::Role;
use super::sheet::Sheet;
use super::years::{self, Observed};
use crate::import::regroup::regroup;
use crate::params::{AgeBand, Key, Name, Parameter, Period, Row, Scope, Spread};
use crate::problem::{Notes, Problems, list};

/// The projection's youngest age. Other years' figures for younger people would only lengthen a link.
const YOUNGEST: u8 = 35;

/// The same sheets with a cause's own column read as their deaths, where they have one.
pub fn by_columns<'o>(
    cause: OtherCause,
    opened: &'o Opened,
    sheets: &[Sheet],
    found: &Import,
) -> Vec<Sheet<'o>> {
    let (mut choices, mut files): (Choices, Vec<_>) = (found.choices.clone(), Vec::new());
    for sheet in sheets {
        let is_left =
            |heading: &str| sheet.mapping.roles.iter().all(|(name, _)| !name.eq_ignore_ascii_case(heading));
        let Some(own) = sheet.columns.iter().find(|column| cause.heads(column) && is_left(&column.heading))
        else {
            continue;
        };
        let deaths = Role::Value(Some(Quantity::Deaths));
        let coronary =
            sheet.with_role(&deaths).map(|column| (sheet.columns[column].heading.clone(), Role::Ignore));
        let roles = &mut choices.by_file.entry(found.files[sheet.file].name.clone()).or_default().roles;
        roles.extend(coronary.chain([(own.heading.clone(), deaths.clone())]));
        files.push(sheet.name.clone());
    }
    if files.is_empty() {
        return Vec::new();
    }
    let mut again = opened.sheets(&choices, &mut found.clone(), &mut Problems::default());
    again.retain(|sheet| files.contains(&sheet.name));
    again
}

/// Every year's numbers.
pub struct Further<'s> {
    counts: Vec<Observed<'s>>,
    /// In the order of [`OtherCause::BOTH`].
    others: [Vec<Observed<'s>>; 2],
}

impl<'s> Further<'s> {
    pub fn new(
        observed: &[Observed<'s>],
        by_columns: &'s [Vec<Sheet<'s>>; 2],
        opened: &Opened,
        found: &Import,
    ) -> Self {
        let counted = |(sheet, all): &Observed<'s>| {
            (*sheet, all.iter().filter(|own| own.quantity.is_count()).cloned().collect())
        };
        let of_cause = |cause: OtherCause| {
            let with_causes = observed
                .iter()
                .map(|(sheet, _)| *sheet)
                .filter(|sheet| sheet.with_role(&Role::Cause).next().is_some());
            let sheets = with_causes.chain(&by_columns[cause as usize]);
            sheets
                .map(|sheet| (sheet, reading::other_deaths(cause, sheet, opened.place.as_ref(), found)))
                .collect()
        };
        Self { counts: observed.iter().map(counted).collect(), others: OtherCause::BOTH.map(of_cause) }
    }

    /// Its rows, in the cells that the coronary deaths were read in.
    pub fn rows(
        &self,
        read: &[Row],
        bands: &[AgeBand],
        periods: &[(Period, Option<i32>)],
        notes: &mut Notes,
    ) -> Vec<Row> {
        let coronary =
            |period| read.iter().filter(move |row| row.key == Quantity::Deaths.key().period(period));
        let cells =
            DeathCells { scopes: coronary(Period::End).map(|row| row.scope.clone()).collect(), bands };
        let mut rows = Vec::new();
        for (cause, &(period, year)) in
            OtherCause::BOTH.into_iter().flat_map(|cause| periods.iter().map(move |own| (cause, own)))
        {
            let found = cells.counts(&self.others[cause as usize], year, Quantity::Deaths);
            let is_short =
                |row: &Row| coronary(period).any(|own| own.scope == row.scope && own.value > row.value + 0.5);
            let Some(first) = found.first() else { continue };
            if cause == OtherCause::All && found.iter().any(is_short) {
                notes.warn(format!(
                    "{} has fewer deaths from all causes than coronary ones, so those were left out.",
                    first.source
                ));
                continue;
            }
            let (total, when) =
                (found.iter().map(|row| row.value).sum::<f64>(), year.map(|year| format!(" for {year}")));
            notes.remark(format!(
                "{}: also took {total:.0} deaths from {}{}.",
                first.source,
                cause.name(),
                when.unwrap_or_default()
            ));
            rows.extend(
                found.into_iter().map(|row| Row { key: Key::of(cause.parameter()).period(period), ..row }),
            );
        }
        let mut others = years::whole(&self.counts, &|quantity| *quantity == Quantity::Deaths);
        others.retain(|year| periods.iter().all(|(_, taken)| *taken != Some(*year)));
        others.retain(|year| self.year(*year, &cells).map(|found| rows.extend(found)).is_some());
        if !others.is_empty() {
            notes.remark(format!("Also took {}, for the trend and the chart of past years.", list(others)));
        }
        rows
    }

    /// `None` unless it has the people and the coronary deaths of every cell.
    fn year(&self, year: i32, cells: &DeathCells) -> Option<Vec<Row>> {
        let is_projected = |scope: &Scope| scope.age.is_some_and(|band| band.last >= YOUNGEST);
        let whole = |observed: &[Observed], quantity, key: Key| {
            let mut rows = cells.counts(observed, Some(year), quantity);
            rows.retain(|row| is_projected(&row.scope));
            rows.iter_mut().for_each(|row| row.key = key.clone().other(&Name::new(&year.to_string())));
            (!rows.is_empty()
                && rows.len() == cells.scopes.iter().filter(|scope| is_projected(scope)).count())
            .then_some(rows)
        };
        let deaths = |cause| Key::of(Parameter::YearlyDeaths).item(&Name::new(cause));
        let strokes = whole(&self.others[OtherCause::Stroke as usize], Quantity::Deaths, deaths("stroke"));
        let people = whole(&self.counts, Quantity::Population, Key::of(Parameter::YearlyPopulation))?;
        Some(
            [people, whole(&self.counts, Quantity::Deaths, deaths("chd"))?, strokes.unwrap_or_default()]
                .concat(),
        )
    }
}

/// Those of the end year's coronary deaths.
struct DeathCells<'a> {
    scopes: BTreeSet<Scope>,
    bands: &'a [AgeBand],
}

impl DeathCells<'_> {
    /// One year's known counts. A year with any fault has none.
    fn counts(&self, observed: &[Observed], year: Option<i32>, quantity: Quantity) -> Vec<Row> {
        let of_year = |(sheet, all): &Observed<'_>| {
            let kept: Vec<_> = all.iter().filter(|own| own.year == year).cloned().collect();
            let is_faulty = kept.iter().any(|own| matches!(own.reading, Reading::Fault(_)));
            (!is_faulty && Clash::find(sheet, &kept, false).is_none()).then_some(kept)
        };
        let sound = observed
            .iter()
            .map(|own| Some((own.0, of_year(own)?)))
            .collect::<Option<Vec<_>>>()
            .unwrap_or_default();
        let quiet = &mut Notes::default();
        let sums =
            assemble::sums(sourced(&sound, &[(Period::End, year)]).into_iter().filter(is_placed), quiet);
        let rows = sums.and_then(|sums| assemble::rows(sums, quiet)).and_then(|mut rows| {
            rows.retain(|row| row.key.parameter == quantity.key().parameter);
            regroup(&rows, self.bands, quiet)
        });
        let (has_strata, mut cells) =
            (self.scopes.iter().any(|scope| !scope.stratum.is_blank()), BTreeMap::new());
        for row in rows.unwrap_or_default() {
            let scope = if has_strata {
                row.scope.clone()
            } else {
                Scope { stratum: Name::BLANK, ..row.scope.clone() }
            };
            let empty = Row { scope: scope.clone(), value: 0.0, spread: Spread::default(), ..row.clone() };
            cells.entry(scope).or_insert(empty).value += row.value;
        }
        cells.into_values().filter(|row| self.scopes.contains(&row.scope) && !row.value.is_nan()).collect()
    }
}
