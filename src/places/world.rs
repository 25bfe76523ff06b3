//! The UN's populations and death rates (World Population Prospects 2024), by single year of age.

use super::territory::Territory;
use crate::assets;
use crate::params::{AgeBand, Sex};
use crate::problem::{Problem, suggest};

const FILE: &str = "world.r1.csv";
const MIGRATION: &str = "world.r2.csv";
/// The first years of its periods, and the first ages of its bands.
const MIGRATION_YEARS: [i32; 7] = [2019, 2024, 2025, 2030, 2035, 2040, 2045];
const MIGRATION_AGES: [u8; 6] = [35, 45, 55, 65, 75, 85];
pub const SOURCE: &str = "UN World Population Prospects 2024";
const YEARS: [f64; 8] = [2019.0, 2023.0, 2025.0, 2030.0, 2035.0, 2040.0, 2045.0, 2050.0];
/// The middles of the periods that the death rates are for.
const PERIODS: [f64; 3] = [2002.5, 2017.5, 2027.5];
const BANDS: usize = 13;
pub const YOUNGEST: usize = 25;
pub const OPEN_FROM: usize = 85;

pub struct Country {
    pub code: &'static str,
    pub name: &'static str,
    /// By year or period, sex and band, as they are written.
    thousands: &'static str,
    death_rates: &'static str,
}

/// A straight line between the times on either side. Beyond the ends, the end's value holds.
fn between(times: &[f64], time: f64, at: impl Fn(usize) -> f64) -> f64 {
    let next = times.partition_point(|known| *known < time).clamp(1, times.len() - 1);
    let part = ((time - times[next - 1]) / (times[next] - times[next - 1])).clamp(0.0, 1.0);
    at(next - 1) * (1.0 - part) + at(next) * part
}

fn number(numbers: &str, time: usize, sex: Sex, age: usize) -> f64 {
    let band = (age.saturating_sub(YOUNGEST) / 5).min(BANDS - 1);
    numbers
        .split(' ')
        .nth((2 * time + sex as usize) * BANDS + band)
        .and_then(|text| text.parse().ok())
        .unwrap_or(0.0)
}

impl Country {
    pub fn all() -> Result<Vec<Self>, Problem> {
        let read = |line: &'static str| {
            let [code, name, thousands, death_rates] = line.split(';').collect::<Vec<_>>().try_into().ok()?;
            Some(Self { code, name, thousands, death_rates })
        };
        Ok(assets::text(FILE)?.lines().filter(|line| !line.starts_with('#')).filter_map(read).collect())
    }

    /// By any of its codes or names.
    pub fn named(text: &str) -> Result<Self, Problem> {
        let (mut all, wanted) = (Self::all()?, Territory::named(text).map(|own| own.code));
        match all.iter().position(|country| Some(country.code) == wanted) {
            Some(position) => Ok(all.swap_remove(position)),
            None => {
                let names =
                    all.iter().map(|country| if text.len() > 3 { country.name } else { country.code });
                Err(Problem::new(format!("the UN's figures have no country {text}"), suggest(text, names)))
            }
        }
    }

    pub fn first_year() -> i32 {
        YEARS[0] as i32
    }

    /// The people at one age below 85, or from 85 all of them.
    pub fn people(&self, sex: Sex, age: usize, year: i32) -> f64 {
        let in_band = 1000.0 * between(&YEARS, year.into(), |time| number(self.thousands, time, sex, age));
        if age < OPEN_FROM { in_band / 5.0 } else { in_band }
    }

    /// Those who turn an age in a year. Before the UN's first year they are counted as the older people that they became.
    pub fn cohort(&self, sex: Sex, age: usize, year: i32) -> f64 {
        let later = (Self::first_year() - year).clamp(0, 30) as usize;
        (age + later - 2..=age + later + 2).map(|age| self.people(sex, age, year)).sum::<f64>() / 5.0
    }

    /// From some year on, the share by which migrants add to a sex and age band each year.
    pub fn migration(&self) -> Result<Vec<(i32, Sex, AgeBand, f64)>, Problem> {
        let line =
            assets::text(MIGRATION)?.lines().find_map(|line| line.strip_prefix(self.code)?.strip_prefix(';'));
        let mut rates = line.unwrap_or_default().split(' ').filter_map(|text| text.parse::<f64>().ok());
        let mut all = Vec::new();
        for (year, sex) in MIGRATION_YEARS.into_iter().flat_map(|year| Sex::BOTH.map(|sex| (year, sex))) {
            let bands = MIGRATION_AGES.into_iter().zip(&mut rates);
            all.extend(bands.map(|(first, rate)| (year, sex, AgeBand::new(first, first + 9), rate / 1e4)));
        }
        Ok(all)
    }

    /// At one year's death rates. The last is for everyone from 85, who therefore live its inverse.
    pub fn life_expectancy(&self, sex: Sex, age: usize, year: i32) -> f64 {
        (age..OPEN_FROM).rev().fold(self.death_rate(sex, OPEN_FROM, year).recip(), |later, age| {
            let survival = libm::exp(-self.death_rate(sex, age, year));
            (1.0 + survival) / 2.0 + survival * later
        })
    }

    pub fn death_rate(&self, sex: Sex, age: usize, year: i32) -> f64 {
        libm::exp(between(&PERIODS, year.into(), |time| {
            libm::log(number(self.death_rates, time, sex, age).max(0.1))
        })) / 1e5
    }
}
