//! What some publishers' files mean and do not say. Another publisher is another entry.

use super::quantity::{Quantity, Unit};
use super::roles::Role;
use crate::params::AgeBand;

/// The headings of the list that names the countries, which WHO's raw files give only by number.
pub const WHO_CODE_LIST: [&str; 2] = ["country", "name"];

/// How WHO's raw files of deaths start.
pub const WHO_DEATHS: &str = "Country,Admin1,SubDiv,Year,List,Cause,";

pub struct Publisher {
    /// Headings that its files have, and no others'.
    pub signature: &'static [&'static str],
    pub remark: &'static str,
    pub roles: &'static [(&'static str, Role)],
    /// Headings that start so are numbered by `ages`. A blank cell there belongs to the band before it.
    pub numbered: &'static [(&'static str, Quantity)],
    pub ages: fn(u8) -> Numbered,
    pub unit: Option<Unit>,
    /// Columns in which a blank stands for the whole country, which is taken unless a part is chosen.
    pub subdivisions: &'static [&'static str],
    /// The column that says which of WHO's lists a cause is from.
    pub cause_list: Option<&'static str>,
}

pub enum Numbered {
    Band(AgeBand),
    AllAges,
    UnknownAge,
}

/// 1 is all ages, 2 to 6 the first five years, 7 to 24 five-year bands, and 25 the rest.
fn who_ages(number: u8) -> Numbered {
    match number {
        1 => Numbered::AllAges,
        2..=6 => Numbered::Band(AgeBand::new(number - 2, number - 2)),
        7..=24 => Numbered::Band(AgeBand::new(5 * (number - 6), 5 * (number - 6) + 4)),
        25 => Numbered::Band(AgeBand::new(95, AgeBand::OPEN)),
        _ => Numbered::UnknownAge,
    }
}

const PLAIN: Publisher = Publisher {
    signature: &[],
    remark: "",
    roles: &[],
    numbered: &[],
    ages: |_| Numbered::UnknownAge,
    unit: None,
    subdivisions: &[],
    cause_list: None,
};

static ANYONE: Publisher = PLAIN;
static PUBLISHERS: [Publisher; 2] = [
    Publisher {
        signature: &["Country", "Admin1", "SubDiv", "Frmat"],
        remark: "a raw file of the WHO Mortality Database, whose numbered columns are age bands",
        roles: &[("List", Role::Ignore), ("Admin1", Role::Choose), ("SubDiv", Role::Choose)],
        numbered: &[("Deaths", Quantity::Deaths), ("Pop", Quantity::Population)],
        ages: who_ages,
        subdivisions: &["Admin1", "SubDiv"],
        cause_list: Some("List"),
        unit: None,
    },
    Publisher {
        signature: &["Variant", "PopMale", "PopFemale"],
        remark: "the UN's World Population Prospects, whose figures are in thousands",
        roles: &[("MidPeriod", Role::Ignore), ("PopDensity", Role::Ignore)],
        unit: Some(Unit::Thousands),
        ..PLAIN
    },
];

impl Publisher {
    pub fn of(headings: &[&str]) -> &'static Self {
        let has = |wanted: &&str| headings.iter().any(|heading| heading.eq_ignore_ascii_case(wanted));
        PUBLISHERS.iter().find(|publisher| publisher.signature.iter().all(has)).unwrap_or(&ANYONE)
    }
}
