//! The life table that a scenario's projection is checked against.

use super::Scenario;
use crate::params::Sex;
use crate::places::{Country, world};

const AGES: [u8; 3] = [35, 65, 85];
/// The life expectancy of American men and women at those ages, from the NCHS's risks of death.
const IN_2010: [[f64; 2]; 3] = [[43.12, 47.22], [17.71, 20.34], [5.84, 6.96]];
const IN_2015: [[f64; 2]; 3] = [[43.29, 47.32], [17.98, 20.52], [5.94, 6.98]];
/// The same for the United Kingdom in 2015-2020, from the UN's death rates.
const IN_BRITAIN: [[f64; 2]; 3] = [[45.25, 48.63], [18.6, 21.0], [5.85, 6.79]];

pub struct LifeTable {
    pub source: String,
    /// Each sex and age, with its years to come.
    pub years: Vec<(Sex, u8, f64)>,
}

impl LifeTable {
    fn new(source: String, at: impl Fn(Sex, usize) -> f64) -> Self {
        let of_sex = |sex| (0..AGES.len()).map(|age| (sex, AGES[age], at(sex, age))).collect::<Vec<_>>();
        Self { source, years: Sex::BOTH.into_iter().flat_map(of_sex).collect() }
    }
}

impl Scenario {
    /// For a projection that starts in a year. None is bundled for a local area.
    pub(crate) fn life_table(&self, year: i32) -> Option<LifeTable> {
        if let Some(own) = self.own.as_ref() {
            let country = Country::named(own.country.as_deref()?).ok()?;
            let at = |sex, age: usize| country.life_expectancy(sex, AGES[age].into(), year);
            return Some(LifeTable::new(format!("{} in {}", country.name, world::SOURCE), at));
        }
        let (source, table) = match self.preset.filter(|_| self.area.is_none())? {
            preset if preset.has_areas() => (format!("the United Kingdom in {}", world::SOURCE), IN_BRITAIN),
            _ if year < 2013 => ("the United States in 2010, by the NCHS".to_owned(), IN_2010),
            _ => ("the United States in 2015, by the NCHS".to_owned(), IN_2015),
        };
        Some(LifeTable::new(source, |sex, age| table[age][usize::from(sex == Sex::Female)]))
    }
}
