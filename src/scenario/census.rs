//! The user's people and deaths by single year of age, from which the projection's bands are summed.

use std::ops::RangeInclusive;

use crate::models::markov::{AGE_GRADIENT, MOST_CELLS};
use crate::params::{AgeBand, Inputs, Key, Name, Parameter, Period, Scope, Sex};
use crate::places::world::{Country, OPEN_FROM};
use crate::problem::{Notes, Problem, ProblemKind, list};

/// Everyone older is counted at this age.
const OLDEST: usize = 94;

type ByAge = [f64; OLDEST + 1];

pub fn ages(band: AgeBand) -> RangeInclusive<usize> {
    usize::from(band.first).min(OLDEST)..=usize::from(band.last).min(OLDEST)
}

/// One sex, in one stratum or in all together.
#[derive(Clone)]
pub struct Census {
    pub sex: Sex,
    pub stratum: Name,
    /// NaN at an age that the user's numbers do not reach.
    pub people: ByAge,
    pub deaths: ByAge,
    pub strokes: ByAge,
    pub all_deaths: ByAge,
}

/// The people and death rates that a band's counts are spread in proportion to.
struct Pattern {
    people: ByAge,
    rates: ByAge,
}

impl Pattern {
    fn new(lender: &Inputs, country: Option<&Country>, sex: Sex, year: i32) -> Self {
        let bands = lender.cells.ages();
        let at = |age: usize, key: Key| {
            let band = bands.iter().rfind(|band| usize::from(band.first) <= age).unwrap_or(&bands[0]);
            let cell =
                lender.cells.position(&Scope { sex: Some(sex), age: Some(*band), ..Scope::ALL }).unwrap_or(0);
            (lender.series(&key).at(&lender.values, cell), f64::from(band.first + band.last) / 2.0)
        };
        let people = |age| at(age, Key::of(Parameter::Population).period(Period::Start)).0;
        let share = |age: usize| {
            at(
                age,
                Key::of(Parameter::AgeShare).other(&Name::new(&age.max(bands[0].first.into()).to_string())),
            )
            .0
            .max(1e-6)
        };
        let of_country = |age: usize| {
            Some(country?.people(sex, age, year) * if age < OPEN_FROM { 1.0 } else { share(age) })
        };
        let rate = |age: usize| {
            let (deaths, middle) = at(age, Key::of(Parameter::TargetChdDeaths));
            (deaths / people(age)).max(1e-9) * libm::exp(AGE_GRADIENT * (age as f64 - middle))
        };
        Self {
            people: std::array::from_fn(|age| {
                of_country(age).unwrap_or_else(|| people(age) * share(age)).max(1e-9)
            }),
            rates: std::array::from_fn(rate),
        }
    }
}

fn add_spread(by_age: &mut ByAge, total: f64, band: AgeBand, weight: impl Fn(usize) -> f64) {
    let weights: f64 = ages(band).map(&weight).sum();
    for age in ages(band) {
        by_age[age] = if by_age[age].is_nan() { 0.0 } else { by_age[age] } + total * weight(age) / weights;
    }
}

impl Census {
    pub fn new(
        counted: &Inputs,
        lender: &Inputs,
        country: Option<&Country>,
        (sex, stratum): (Sex, &Name),
        year: i32,
        notes: &mut Notes,
    ) -> Self {
        let pattern = Pattern::new(lender, country, sex, year);
        let [population, deaths, strokes, all] =
            [Parameter::Population, Parameter::Deaths, Parameter::StrokeDeaths, Parameter::AllDeaths]
                .map(|parameter| counted.in_period(parameter, Period::End));
        let mut census = Self {
            sex,
            stratum: stratum.clone(),
            people: [f64::NAN; OLDEST + 1],
            deaths: [f64::NAN; OLDEST + 1],
            strokes: [f64::NAN; OLDEST + 1],
            all_deaths: [f64::NAN; OLDEST + 1],
        };
        let is_counted =
            |scope: &Scope| scope.sex == Some(sex) && (stratum.is_blank() || scope.stratum == *stratum);
        let cells = counted.cells.iter().enumerate().filter(|(_, scope)| is_counted(scope));
        for (cell, band) in cells.filter_map(|(cell, scope)| Some((cell, scope.age?))) {
            if population.has(cell) {
                add_spread(&mut census.people, population.at(&counted.values, cell), band, |age| {
                    pattern.people[age]
                });
            } else if country.is_some() && deaths.has(cell) && counted.cells[cell].stratum.is_blank() {
                ages(band)
                    .filter(|_| usize::from(band.first) <= OLDEST)
                    .for_each(|age| census.people[age] = pattern.people[age]);
                let nearest = if year < Country::first_year() {
                    format!(" of {}, the earliest that is bundled", Country::first_year())
                } else {
                    String::new()
                };
                notes.warn(format!(
                    "where no population is given, it is the UN's for the whole country{nearest}."
                ));
            }
            let causes = [
                (&deaths, &mut census.deaths),
                (&strokes, &mut census.strokes),
                (&all, &mut census.all_deaths),
            ];
            for (given, by_age) in causes.into_iter().filter(|(given, _)| given.has(cell)) {
                add_spread(by_age, given.at(&counted.values, cell), band, |age| {
                    pattern.people[age] * pattern.rates[age]
                });
            }
        }
        census
    }

    pub fn cell(&self, band: AgeBand) -> Scope {
        Scope { sex: Some(self.sex), age: Some(band), stratum: self.stratum.clone() }
    }

    /// A stratum has nobody at the ages that only other strata have rows for.
    fn within(mut self, whole: &Self) -> Self {
        for age in (0..=OLDEST).filter(|&age| !whole.people[age].is_nan()) {
            if self.people[age].is_nan() && self.deaths[age].is_nan() {
                self.people[age] = 0.0;
            }
            if self.people[age] == 0.0 && self.deaths[age].is_nan() {
                self.deaths[age] = 0.0;
            }
        }
        self
    }

    /// A band's deaths from stroke and from all causes, where they were given.
    pub fn other_deaths(&self, band: AgeBand) -> [Option<f64>; 2] {
        [&self.strokes, &self.all_deaths]
            .map(|by_age| Some(ages(band).map(|age| by_age[age]).sum::<f64>()).filter(|sum| !sum.is_nan()))
    }

    /// A band's people and deaths, or NaN.
    pub fn totals(&self, band: AgeBand) -> [f64; 2] {
        [&self.people, &self.deaths].map(|by_age| ages(band).map(|age| by_age[age]).sum())
    }
}

/// The lender's bands that both sexes' numbers fill, as far as they adjoin.
pub fn bands(
    censuses: &[Census],
    counted: &Inputs,
    lender: &Inputs,
    notes: &mut Notes,
) -> Result<Vec<AgeBand>, Problem> {
    let all = lender.cells.ages();
    let is_filled = |band: &AgeBand| {
        censuses.iter().all(|census| !census.totals(*band).iter().any(|total| total.is_nan()))
    };
    let filled: Vec<_> =
        all.iter().copied().skip_while(|band| !is_filled(band)).take_while(is_filled).collect();
    if filled.is_empty() {
        let cause = format!(
            "a projection needs the end year's population and coronary deaths, for men and for women, by age from {}",
            all[0].first
        );
        return Err(Problem::new(
            cause,
            "Add them. Given its country, the UN's population can stand in for yours.",
        )
        .of_kind(ProblemKind::Incomplete));
    }
    if filled.len() < all.len() {
        notes.warn(format!(
            "ages {} are left out of the projection, for want of their population or deaths.",
            list(all.iter().filter(|band| !filled.contains(band)))
        ));
    }
    let straddles = |own: &AgeBand| {
        filled.iter().any(|band| {
            own.overlap(*band).is_some()
                && !(ages(*band).contains(ages(*own).start()) && ages(*band).contains(ages(*own).end()))
        })
    };
    let split = list(counted.cells.ages().into_iter().filter(straddles));
    if !split.is_empty() {
        notes.warn(format!("ages {split} were split among the projection's bands, by an assumed pattern of people and death rates."));
    }
    Ok(filled)
}

/// With fewer coronary deaths than this, a cell's rates rest much on chance.
pub const FEW_DEATHS: f64 = 10.0;

/// The same ages in five-year bands, wherever the user's counts have those and enough deaths in each.
pub fn halved(bands: &[AgeBand], censuses: &[Census], counted: &Inputs) -> Vec<AgeBand> {
    let given = counted.cells.ages();
    let stands = |half: &AgeBand| {
        let is_nested = given.iter().all(|own| own.overlap(*half).is_none() || half.contains(*own));
        is_nested && censuses.iter().all(|census| census.totals(*half)[1] >= FEW_DEATHS)
    };
    let split = |band: &AgeBand| {
        let halves = [AgeBand::new(band.first, band.first + 4), AgeBand::new(band.first + 5, band.last)];
        let is_split =
            usize::from(band.last) < OLDEST && band.last - band.first == 9 && halves.iter().all(stands);
        if is_split { halves.to_vec() } else { vec![*band] }
    };
    let all: Vec<_> = bands.iter().flat_map(split).collect();
    if all.len() * censuses.len() <= MOST_CELLS { all } else { bands.to_vec() }
}

/// Each sex's census by stratum, or why the strata must be taken together.
pub fn by_stratum(
    wholes: &[Census],
    strata: &[Name],
    bands: &[AgeBand],
    mut count: impl FnMut((Sex, &Name)) -> Census,
) -> Result<Vec<Census>, String> {
    let most = MOST_CELLS / (wholes.len() * bands.len());
    if strata.len() > most {
        return Err(format!("it can keep no more than {most} apart"));
    }
    let mut parts = Vec::new();
    for whole in wholes {
        parts.extend(strata.iter().map(|stratum| count((whole.sex, stratum)).within(whole)));
    }
    let lacking = list(parts.iter().flat_map(|part| {
        bands
            .iter()
            .filter(|band| part.totals(**band).iter().any(|total| total.is_nan()))
            .map(|band| part.cell(*band))
    }));
    if lacking.is_empty() { Ok(parts) } else { Err(format!("people or deaths are missing for {lacking}")) }
}
