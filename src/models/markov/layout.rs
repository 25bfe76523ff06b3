//! How the cells fit together over age and time.

use super::peers;
use super::settings::{Design, MOST_YEARS, MOST_YEARS_BEFORE};
use crate::models::Diagnostics;
use crate::params::strata;
use crate::params::{AgeBand, Inputs, Name, Parameter, Period, Scope, Series};
use crate::problem::Problem;

/// Each cell holds thousands of numbers, so this model takes fewer than the others.
pub const MOST_CELLS: usize = 600;
/// The age to which cumulative incidence runs.
const COHORT_END: u8 = 65;

/// One sex and stratum, through which people age.
pub struct Chain {
    /// One for each age band.
    pub cells: Vec<usize>,
    /// For each band, the share of its people at each single age.
    pub age_shares: Vec<Vec<f64>>,
    /// For each band, the year in it for whose people the moves between risk levels are solved.
    pub years_to_settle: Vec<usize>,
    /// Those who reach the youngest age in each year after the base year, if they are known.
    pub entrants: Vec<Option<f64>>,
    /// For each year from the base year and each band, what migration multiplies its survivors by. It is empty without any.
    pub migration: Vec<Vec<f64>>,
}

pub struct Layout {
    pub bands: Vec<AgeBand>,
    pub chains: Vec<Chain>,
    /// The cells that share their intercepts.
    pub peers: Vec<Vec<usize>>,
    /// The higher and the lower stratum, in a model of exactly two ranked ones that share their intercepts.
    pub ses: Option<[Name; 2]>,
    /// For each cell of the lower stratum, its peer in the higher.
    pub higher: Vec<Option<usize>>,
    /// Each cell's share of the people at the start.
    pub shares: Vec<f64>,
    /// The first year that is counted, in which policies start.
    pub first_year: i32,
    /// The years that are run before it, from the base year.
    pub lead: usize,
    pub years: usize,
    pub cohort_years: usize,
}

impl Layout {
    pub(super) fn new(inputs: &Inputs, design: &Design, diagnostics: &mut Diagnostics) -> Option<Self> {
        Self::checked(inputs, design, diagnostics).map_err(|problem| diagnostics.problems.push(problem)).ok()
    }

    /// The year of the data.
    pub fn base_year(&self) -> i32 {
        self.first_year - self.lead as i32
    }

    /// A cell's chain, and its band in that.
    pub fn place(&self, cell: usize) -> (&Chain, usize) {
        let found = self
            .chains
            .iter()
            .find_map(|chain| Some((chain, chain.cells.iter().position(|own| *own == cell)?)));
        found.expect("every cell is in a chain")
    }

    fn checked(inputs: &Inputs, design: &Design, diagnostics: &mut Diagnostics) -> Result<Self, Problem> {
        let (cells, bands) = (&inputs.cells, inputs.cells.ages());
        if cells.len() > MOST_CELLS {
            return Err(Problem::new(
                format!("a projection takes at most {MOST_CELLS} cells"),
                "Merge some strata.",
            ));
        }
        let last = oldest_age(&bands)?;
        let (base_year, years) = horizon(inputs, design.years)?;
        let lead = lead(base_year, design.start_year)?;
        let age_shares = numbered(
            inputs,
            Parameter::AgeShare,
            "an age in the model",
            |age| (i32::from(bands[0].first)..=i32::from(last)).contains(&age),
            diagnostics,
        );
        let [entrants, migration] = [Parameter::Entrants, Parameter::NetMigration].map(|parameter| {
            numbered(inputs, parameter, "a calendar year", |year| (1800..=2300).contains(&year), diagnostics)
        });
        let migrating_years = if design.is_sedentary || migration.is_empty() { 0 } else { lead + years };
        let chain = |youngest: &Scope| {
            let cells = bands
                .iter()
                .map(|&band| cells.position(&Scope { age: Some(band), ..youngest.clone() }))
                .collect::<Option<Vec<_>>>()?;
            let latest = |all: &[(i32, Series)], year: usize, cell: usize| {
                let found =
                    all.iter().rfind(|(given, series)| *given <= base_year + year as i32 && series.has(cell));
                found.map(|(_, series)| series.at(&inputs.values, cell))
            };
            let migrated = |year| {
                cells.iter().map(|&cell| 1.0 + latest(&migration, year, cell).unwrap_or(0.0)).collect()
            };
            Some(Chain {
                age_shares: bands
                    .iter()
                    .zip(&cells)
                    .map(|(&band, &cell)| shares_by_age(inputs, &age_shares, band, cell))
                    .collect(),
                years_to_settle: bands.iter().map(years_to_settle).collect(),
                entrants: (1..=lead + years).map(|year| latest(&entrants, year, cells[0])).collect(),
                migration: (0..migrating_years).map(migrated).collect(),
                cells,
            })
        };
        let chains: Vec<_> = cells
            .iter()
            .filter(|cell| cell.age == Some(bands[0]))
            .map(chain)
            .collect::<Option<_>>()
            .ok_or_else(misshapen)?;
        if chains.len() * bands.len() != cells.len() {
            return Err(misshapen());
        }
        let indices: Vec<_> = (0..cells.len()).collect();
        let peers = peers::of(inputs)?;
        let ses: Option<[Name; 2]> = strata::ordered(inputs)
            .filter(|_| peers.iter().all(|peers| peers.len() == 2))
            .and_then(|strata| strata.try_into().ok());
        let higher = |cell: &Scope| {
            ses.as_ref()
                .filter(|[_, low]| cell.stratum == *low)
                .and_then(|[higher, _]| cells.position(&Scope { stratum: higher.clone(), ..cell.clone() }))
        };
        let end = if bands[0].first < COHORT_END { COHORT_END.min(last + 1) } else { last + 1 };
        let people = inputs.in_period(Parameter::Population, Period::Start);
        let everyone: f64 = indices.iter().map(|&cell| people.at(&inputs.values, cell)).sum();
        Ok(Self {
            shares: indices
                .iter()
                .map(|&cell| people.at(&inputs.values, cell) / everyone.max(f64::MIN_POSITIVE))
                .collect(),
            peers,
            higher: cells.iter().map(higher).collect(),
            cohort_years: usize::from(end - bands[0].first),
            years,
            ses,
            bands,
            chains,
            first_year: base_year + lead as i32,
            lead,
        })
    }
}

/// From 85 so many die each year that the survivors' risk factors come to go together less. Moves that suit a
/// band's newcomers then overshoot, so they are solved for people a third of the way through it.
fn years_to_settle(band: &AgeBand) -> usize {
    if band.first >= 85 { usize::from(band.last - band.first) / 3 } else { 0 }
}

fn misshapen() -> Problem {
    Problem::new(
        "a projection needs the same adjoining, closed age bands for each sex and stratum",
        "Start from the us-2010 preset, which has 35-44 to 85-94.",
    )
}

fn oldest_age(bands: &[AgeBand]) -> Result<u8, Problem> {
    let adjoin = bands.windows(2).all(|pair| pair[0].last.checked_add(1) == Some(pair[1].first));
    bands.last().map(|band| band.last).filter(|&last| adjoin && last != AgeBand::OPEN).ok_or_else(misshapen)
}

fn lead(base_year: i32, start_year: Option<i32>) -> Result<usize, Problem> {
    let start = start_year.unwrap_or(base_year);
    usize::try_from(start - base_year).ok().filter(|lead| *lead <= MOST_YEARS_BEFORE).ok_or_else(|| {
        Problem::new(
            format!("policies cannot start in {start}, since the data are for {base_year}"),
            format!("Choose a start year from {base_year} to {}.", base_year + MOST_YEARS_BEFORE as i32),
        )
    })
}

/// The base year, and the number of years.
fn horizon(inputs: &Inputs, years: Option<usize>) -> Result<(i32, usize), Problem> {
    let first = inputs
        .year(Period::Start)
        .ok_or_else(|| Problem::new("year (start) is missing", "Add the base year of the projection."))?;
    let years =
        years.map_or(i64::from(inputs.year(Period::End).unwrap_or(first) - first + 1), |years| years as i64);
    if !(1..=MOST_YEARS as i64).contains(&years) {
        return Err(Problem::new(
            format!("the projection would run for {years} years"),
            format!("Choose 1 to {MOST_YEARS} years."),
        ));
    }
    Ok((first, years as usize))
}

/// The series of a parameter whose `other` column holds a number, in rising order.
fn numbered(
    inputs: &Inputs,
    parameter: Parameter,
    what: &str,
    is_valid: impl Fn(i32) -> bool,
    diagnostics: &mut Diagnostics,
) -> Vec<(i32, Series)> {
    let mut numbered = Vec::new();
    for (key, series) in inputs.series_of(parameter) {
        match key.other.as_str().parse().ok().filter(|&number| is_valid(number)) {
            Some(number) => numbered.push((number, series.clone())),
            None => diagnostics.problems.push(inputs.blame(
                Problem::new(format!("{} is not {what}", key.other), "Correct the other column."),
                series.iter().copied(),
            )),
        }
    }
    numbered.sort_by_key(|(number, _)| *number);
    numbered
}

/// Equal shares where the table gives none.
fn shares_by_age(inputs: &Inputs, weights: &[(i32, Series)], band: AgeBand, cell: usize) -> Vec<f64> {
    let weight = |age: u8| {
        weights
            .iter()
            .find(|(given, _)| *given == i32::from(age))
            .map_or(0.0, |(_, series)| series.at(&inputs.values, cell))
    };
    let weights: Vec<_> = (band.first..=band.last).map(weight).collect();
    let total: f64 = weights.iter().sum();
    weights
        .iter()
        .map(|weight| if total > 0.0 { weight / total } else { 1.0 / weights.len() as f64 })
        .collect()
}
