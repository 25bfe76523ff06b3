//! The last line of defence: what was read, against what is possible. Every bound here is assumed.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use super::place::Whereabouts;
use super::quantity::Quantity;
use crate::params::{AgeBand, Parameter, Period, Row, Scope, Sex, implausible_level, large_difference};
use crate::places::Country;
use crate::places::world::{OPEN_FROM, YOUNGEST};
use crate::problem::{Problem, list};

/// Where the country is not known, deaths are set against this one's rates, with more room.
const STAND_IN: &str = "USA";
/// With fewer deaths than this a ratio may be chance, and with fewer bands of adults a table may be an extract.
const ENOUGH_DEATHS: f64 = 50.0;
const ENOUGH_BANDS: usize = 5;

/// A check that some numbers fail.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Misgiving {
    pub text: String,
    pub about: Quantity,
    /// No real population is so, where otherwise a few are.
    pub is_firm: bool,
}

struct Bounds {
    usual: RangeInclusive<f64>,
    possible: RangeInclusive<f64>,
}

impl Bounds {
    fn around_one(usual: f64, possible: f64) -> Self {
        Self { usual: usual.recip()..=usual, possible: possible.recip()..=possible }
    }
}

/// One year, sex and band, over all strata. What is not given is NaN.
#[derive(Clone, Copy)]
pub struct Tally {
    pub period: Period,
    pub sex: Option<Sex>,
    pub age: Option<AgeBand>,
    pub deaths: f64,
    pub people: f64,
}

pub fn tallies(rows: &[Row]) -> Vec<Tally> {
    let mut all = BTreeMap::new();
    for row in
        rows.iter().filter(|row| matches!(row.key.parameter, Parameter::Deaths | Parameter::Population))
    {
        let (period, sex, age) = (row.key.period.unwrap_or(Period::End), row.scope.sex, row.scope.age);
        let tally = all.entry((period, sex, age)).or_insert(Tally {
            period,
            sex,
            age,
            deaths: f64::NAN,
            people: f64::NAN,
        });
        let count =
            if row.key.parameter == Parameter::Deaths { &mut tally.deaths } else { &mut tally.people };
        *count = count.max(0.0) + row.value;
    }
    all.into_values().collect()
}

fn figure(number: f64) -> String {
    let decimals = (1.0 - libm::log10(number.abs().max(1e-9)).floor()).max(0.0);
    format!("{number:.*}", if number == 0.0 { 0 } else { decimals as usize })
}

struct Examiner {
    tallies: Vec<Tally>,
    years: [Option<i32>; 2],
    country: Option<Country>,
    stand_in: Country,
    is_the_whole_country: bool,
    misgivings: Vec<Misgiving>,
}

pub fn check(
    rows: &[Row],
    years: [Option<i32>; 2],
    place: Option<&Whereabouts>,
) -> Result<Vec<Misgiving>, Problem> {
    let mut examiner = Examiner {
        tallies: tallies(rows),
        years,
        stand_in: Country::named(STAND_IN)?,
        country: place.and_then(|place| Country::named(place.country.as_deref()?).ok()),
        is_the_whole_country: place.is_some_and(Whereabouts::is_a_country),
        misgivings: Vec::new(),
    };
    for period in [Period::Start, Period::End] {
        examiner.people_against_the_un(period);
        examiner.deaths_against_all_deaths(period);
        examiner.rise_with_age(period);
        examiner.fall_with_age(period);
        examiner.men_against_women(period);
        examiner.gaps(period);
    }
    examiner.one_year_against_the_other();
    examiner.levels(rows);
    Ok(examiner.misgivings)
}

/// One year's total against that of the year beside it.
pub fn jump(
    quantity: &Quantity,
    (year, own): (i32, f64),
    (next_year, next): (i32, f64),
) -> Option<Misgiving> {
    let most = if *quantity == Quantity::Deaths { 1.35 } else { 1.25 };
    let ([(first, earlier), (last, later)], is_beyond_chance) = (
        if year < next_year { [(year, own), (next_year, next)] } else { [(next_year, next), (year, own)] },
        (own - next).abs() > 5.0 * (own + next).sqrt(),
    );
    let text =
        format!("the file's {} went from {earlier:.0} in {first} to {later:.0} in {last}", quantity.label());
    (is_beyond_chance && own.max(next) > most * own.min(next)).then(|| Misgiving {
        text,
        about: quantity.clone(),
        is_firm: false,
    })
}

/// The deaths in some cells over those that the rates of their twins would give, if enough died.
fn ratio_of_rates(pairs: impl Iterator<Item = (Tally, Tally)>) -> Option<f64> {
    let known = pairs.filter(|(own, twin)| (own.deaths / own.people + twin.deaths / twin.people).is_finite());
    let [observed, expected, deaths] = known.fold([0.0; 3], |[observed, expected, deaths], (own, twin)| {
        [
            observed + own.deaths,
            expected + twin.deaths / twin.people * own.people,
            deaths + own.deaths + twin.deaths,
        ]
    });
    (deaths > 4.0 * ENOUGH_DEATHS).then_some(observed / expected)
}

impl Examiner {
    fn year(&self, period: Period) -> i32 {
        self.years[usize::from(period == Period::End)].unwrap_or(Country::first_year())
    }

    fn when(&self, period: Period) -> String {
        self.years[usize::from(period == Period::End)].map(|year| format!(" in {year}")).unwrap_or_default()
    }

    fn of(&self, period: Period) -> impl Iterator<Item = Tally> {
        self.tallies.iter().copied().filter(move |tally| tally.period == period)
    }

    fn is_of_many_bands(&self) -> bool {
        let bands: std::collections::BTreeSet<_> =
            self.tallies.iter().filter_map(|tally| tally.age).collect();
        bands.iter().filter(|band| usize::from(band.first) >= YOUNGEST).count() >= ENOUGH_BANDS
    }

    fn judge(
        &mut self,
        about: Quantity,
        found: Option<f64>,
        bounds: Bounds,
        text: impl FnOnce(f64) -> String,
    ) {
        if let Some(found) = found.filter(|found| !found.is_nan() && !bounds.usual.contains(found)) {
            let is_firm = !bounds.possible.contains(&found) && self.is_of_many_bands();
            self.misgivings.push(Misgiving { text: text(found), about, is_firm });
        }
    }

    /// The UN's people and deaths for a cell of adults that its bands can make up.
    fn of_the_un(&self, country: &Country, tally: Tally) -> Option<[f64; 2]> {
        let band = tally.age.filter(|band| usize::from(band.first) >= YOUNGEST)?;
        let (first, last, year) = (usize::from(band.first), usize::from(band.last), self.year(tally.period));
        let sexes = Sex::BOTH.into_iter().filter(|sex| tally.sex.is_none_or(|own| own == *sex));
        let cells = sexes.flat_map(|sex| (first..=last.min(OPEN_FROM)).map(move |age| (sex, age)));
        (last < OPEN_FROM || (band.last == AgeBand::OPEN && first <= OPEN_FROM)).then(|| {
            cells.fold([0.0; 2], |[all, deaths], (sex, age)| {
                let people = country.people(sex, age, year);
                [all + people, deaths + people * country.death_rate(sex, age, year)]
            })
        })
    }

    /// The tallies of a year, with the UN's people where a whole country has none of its own.
    fn peopled(&self, period: Period) -> Vec<Tally> {
        let country = self.country.as_ref().filter(|_| self.is_the_whole_country);
        let people = |tally: Tally| {
            country.and_then(|country| self.of_the_un(country, tally)).map_or(f64::NAN, |[people, _]| people)
        };
        self.of(period)
            .map(|tally| if tally.people.is_nan() { Tally { people: people(tally), ..tally } } else { tally })
            .collect()
    }

    fn people_against_the_un(&mut self, period: Period) {
        let Some(country) = &self.country else { return };
        let pairs =
            self.of(period).filter_map(|tally| Some((tally.people, self.of_the_un(country, tally)?[0])));
        let (own, theirs) = pairs
            .filter(|(own, _)| !own.is_nan())
            .fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
        // The UN's figures start in 2019, and most countries had fewer adults before.
        let growth = libm::pow(1.06, f64::from(Country::first_year() - self.year(period)).max(0.0));
        let [usual, possible] =
            [0.7 / growth, 0.005 / growth].map(|least| if self.is_the_whole_country { least } else { 0.0 });
        let (when, name) = (self.when(period), country.name);
        let bounds = Bounds { usual: usual..=1.4, possible: possible..=1.8 };
        self.judge(Quantity::Population, Some(own / theirs), bounds, |times| {
            format!(
                "the adults{when} are {} times the UN's figure for {name}: {own:.0} against {theirs:.0}",
                figure(times)
            )
        });
    }

    fn deaths_against_all_deaths(&mut self, period: Period) {
        let (when, too_many) = (self.when(period), self.of(period).find(|tally| tally.deaths > tally.people));
        if let Some(Tally { deaths, people, .. }) = too_many {
            let text = format!("one group has {deaths:.0} deaths among {} people{when}", figure(people));
            return self.misgivings.push(Misgiving { text, about: Quantity::Deaths, is_firm: true });
        }
        let country = self.country.as_ref().unwrap_or(&self.stand_in);
        let pairs = self.peopled(period).into_iter().filter_map(|tally| {
            self.of_the_un(country, tally)
                .map(|[people, deaths]| (tally.deaths, deaths / people * tally.people))
        });
        let (own, all) = pairs
            .filter(|(own, all)| (own + all).is_finite())
            .fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
        let has_people = self.of(period).any(|tally| !tally.people.is_nan());
        let bounds = match self.country {
            Some(_) => Bounds { usual: 0.012..=0.7, possible: if has_people { 0.001 } else { 0.0 }..=2.0 },
            None => Bounds { usual: 0.01..=0.9, possible: 0.0005..=5.0 },
        };
        let name = country.name;
        self.judge(Quantity::Deaths, (own.max(all) > 20.0 * ENOUGH_DEATHS).then_some(own / all), bounds, |share| {
            format!("the coronary deaths{when} are {}% of the deaths from all causes that the UN's rates for {name} would give. In most places they are 3% to 50%", figure(100.0 * share))
        });
    }

    fn rise_with_age(&mut self, period: Period) {
        let mut bands: BTreeMap<AgeBand, [f64; 2]> = BTreeMap::new();
        for tally in
            self.peopled(period).into_iter().filter(|tally| (tally.deaths / tally.people).is_finite())
        {
            if let Some(band) = tally.age.filter(|band| band.first >= 35) {
                let sum = bands.entry(band).or_default();
                *sum = [sum[0] + tally.deaths, sum[1] + tally.people];
            }
        }
        let (when, bands) = (self.when(period), Vec::from_iter(bands));
        let pooled = |is_in: fn(&AgeBand) -> bool| {
            bands
                .iter()
                .filter(|(band, _)| is_in(band))
                .fold([0.0; 2], |sum, (_, own)| [sum[0] + own[0], sum[1] + own[1]])
        };
        let compared = |young: [f64; 2], old: [f64; 2]| {
            (young[0].max(old[0]) > ENOUGH_DEATHS)
                .then(|| (old[0] + 1.0) / old[1] / ((young[0] + 1.0) / young[1]))
                .filter(|ratio| ratio.is_normal())
        };
        let rise = compared(pooled(|band| band.last < 55), pooled(|band| band.first >= 65));
        self.judge(Quantity::Deaths, rise, Bounds { usual: 2.0..=f64::INFINITY, possible: 0.8..=f64::INFINITY }, |times| {
            format!("the death rate from 65{when} is {} times that at 35 to 54, where it is usually over 5 times", figure(times))
        });
        let steps =
            bands.windows(2).filter_map(|pair| Some((pair[0].0, pair[1].0, compared(pair[0].1, pair[1].1)?)));
        // Rates about double in seven years, and an open band reaches far.
        let off = |&(young, old, step): &(AgeBand, AgeBand, f64)| {
            step / libm::exp2(
                f64::from(old.first - young.first + old.last.min(old.first + 15) - young.last.min(old.first))
                    / 14.0,
            )
        };
        if let Some(worst @ (young, old, step)) =
            steps.max_by(|a, b| libm::log(off(a)).abs().total_cmp(&libm::log(off(b)).abs()))
        {
            self.judge(Quantity::Deaths, Some(off(&worst)), Bounds::around_one(6.0, 50.0), |_| {
                format!("the death rate at {old}{when} is {} times that at {young}", figure(step))
            });
        }
    }

    /// One wrong cell among the old can hold much of the whole change.
    fn fall_with_age(&mut self, period: Period) {
        let (when, tallies) = (self.when(period), self.peopled(period));
        let steps = tallies.windows(2).filter_map(|pair| {
            let (young, old) = (pair[0], pair[1]);
            let expected = young.deaths / young.people * old.people;
            let is_step = young.sex == old.sex && young.age?.first >= 45 && expected > 4.0 * ENOUGH_DEATHS;
            (is_step && !old.deaths.is_nan()).then_some((
                young.age?,
                Scope { sex: old.sex, age: old.age, ..Scope::ALL },
                old.deaths / expected,
            ))
        });
        if let Some((young, old, times)) = steps.min_by(|a, b| a.2.total_cmp(&b.2)) {
            let bounds = Bounds { usual: 0.6..=f64::INFINITY, possible: 0.05..=f64::INFINITY };
            self.judge(Quantity::Deaths, Some(times), bounds, |times| {
                format!("the death rate of {old}{when} is only {} times that at {young}", figure(times))
            });
        }
    }

    fn gaps(&mut self, period: Period) {
        let has_deaths = |tally: &Tally| !tally.deaths.is_nan();
        let is_lacked = |other: &&Tally| {
            !self.of(period).any(|own| (own.sex, own.age) == (other.sex, other.age) && has_deaths(&own))
        };
        let lacked = self.tallies.iter().filter(|other| other.deaths > 0.0).filter(is_lacked);
        let cells = list(lacked.map(|tally| Scope { sex: tally.sex, age: tally.age, ..Scope::ALL }));
        if !cells.is_empty() && self.of(period).any(|own| has_deaths(&own)) {
            let text = format!(
                "the deaths of {cells} are missing{}, although the other year has them",
                self.when(period)
            );
            self.misgivings.push(Misgiving { text, about: Quantity::Deaths, is_firm: false });
        }
    }

    fn men_against_women(&mut self, period: Period) {
        let (when, tallies) = (self.when(period), self.peopled(period));
        let of = |sex| {
            tallies
                .iter()
                .copied()
                .filter(move |tally| tally.sex == Some(sex) && tally.age.is_none_or(|band| band.last < 75))
        };
        let pairs = || {
            of(Sex::Male).filter_map(|men| Some((men, of(Sex::Female).find(|women| women.age == men.age)?)))
        };
        let rates = ratio_of_rates(pairs().filter(|(men, _)| men.age.is_some()));
        let (men, women) = pairs()
            .filter(|(men, women)| (men.people + women.people).is_finite())
            .fold((0.0, 0.0), |sum, (men, women)| (sum.0 + men.people, sum.1 + women.people));
        self.judge(Quantity::Deaths, rates, Bounds { usual: 0.75..=8.0, possible: 0.4..=40.0 }, |times| {
            format!(
                "men's death rate under 75{when} is {} times women's, where it is usually 1.2 to 5 times",
                figure(times)
            )
        });
        self.judge(
            Quantity::Population,
            (men + women > 2000.0).then_some(men / women),
            Bounds { usual: 0.5..=5.0, possible: 0.05..=20.0 },
            |times| format!("there are {} men for each woman{when}", figure(times)),
        );
    }

    fn one_year_against_the_other(&mut self) {
        let [Some(start), Some(end)] = self.years else { return };
        let pairs: Vec<_> = self
            .of(Period::End)
            .filter_map(|own| {
                Some((own, self.of(Period::Start).find(|twin| (twin.sex, twin.age) == (own.sex, own.age))?))
            })
            .collect();
        let over = |yearly: f64| libm::pow(yearly, f64::from(end - start));
        let people = pairs
            .iter()
            .filter(|(own, twin)| (own.people + twin.people).is_finite())
            .fold((0.0, 0.0), |sum, (own, twin)| (sum.0 + own.people, sum.1 + twin.people));
        self.judge(
            Quantity::Population,
            Some(people.0 / people.1),
            Bounds::around_one(1.3 * over(1.06), 3.0 * over(1.08)),
            |times| format!("the population in {end} is {} times that in {start}", figure(times)),
        );
        let alike = |(own, twin): &(Tally, Tally)| {
            if own.people.is_nan() && twin.people.is_nan() {
                (Tally { people: 1.0, ..*own }, Tally { people: 1.0, ..*twin })
            } else {
                (*own, *twin)
            }
        };
        self.judge(
            Quantity::Deaths,
            ratio_of_rates(pairs.iter().map(alike)),
            Bounds::around_one(1.6 * over(1.06), 4.0 * over(1.08)),
            |times| {
                format!("age for age, deaths in {end} are {} times as common as in {start}", figure(times))
            },
        );
    }

    fn levels(&mut self, rows: &[Row]) {
        let mut found: BTreeMap<Quantity, Misgiving> = BTreeMap::new();
        let is_of_adults = |row: &&Row| row.scope.age.is_none_or(|band| usize::from(band.last) >= YOUNGEST);
        for (row, about) in rows
            .iter()
            .filter(is_of_adults)
            .filter_map(|row| Some((row, Quantity::of_key(&row.key).filter(|about| !about.is_count())?)))
        {
            let (factor, what, value) = (&row.key.item, about.label(), figure(row.value));
            let is_start = |other: &&Row| {
                row.key.period == Some(Period::End)
                    && other.scope == row.scope
                    && other.key == row.key.clone().period(Period::Start)
            };
            let (most, largest_change) = match (&about, factor.folded()) {
                (Quantity::Mean(_), _) => {
                    (f64::INFINITY, large_difference(factor).map_or(f64::INFINITY, |step| 1.5 * step))
                }
                (_, "diabetes") => (if row.scope.age.is_some() { 0.7 } else { 0.45 }, 0.3),
                (_, "smoking") => (0.85, 0.5),
                _ => (1.0, 0.6),
            };
            let (text, is_firm) = if let Some(range) =
                implausible_level(factor, row.value).filter(|_| row.key.parameter == Parameter::Mean)
            {
                (format!("{what} is {value} for {}, outside the range of {range}", row.scope), true)
            } else if row.value > most {
                (
                    format!(
                        "{what} is {}% for {}, which is more than in any country",
                        figure(100.0 * row.value),
                        row.scope
                    ),
                    false,
                )
            } else if let Some(start) =
                rows.iter().find(is_start).filter(|start| (start.value - row.value).abs() > largest_change)
            {
                (
                    format!(
                        "{what} went from {} to {value} for {}, which is further than in any country",
                        figure(start.value),
                        row.scope
                    ),
                    false,
                )
            } else {
                continue;
            };
            found.entry(about.clone()).or_insert(Misgiving { text, about, is_firm });
        }
        self.misgivings.extend(found.into_values());
    }
}
