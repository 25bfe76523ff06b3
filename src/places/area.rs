//! England's local authorities and care boards. Their names are built in, and their figures are fetched.

use std::sync::LazyLock;

use crate::assets;
use crate::params::Sex;
use crate::problem::{Problem, list, nearest};

const FILE: &str = "england-areas.r1.csv";
const BOARDS: &str = include_str!("boards.csv");
const ENGLAND: &str = "E92000001";
const FIRST_AGE: usize = 35;
const FIFTHS: usize = 5;
const FIVE_YEAR_BANDS: usize = 12;

#[derive(Debug, PartialEq)]
pub struct Area {
    pub code: &'static str,
    pub name: &'static str,
}

static ALL: LazyLock<Vec<Area>> = LazyLock::new(|| {
    let lines = include_str!("areas.csv").lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| line.split_once(';')).map(|(code, name)| Area { code, name }).collect()
});

/// Without case or punctuation, and with the usual short forms written out.
fn words(text: &str) -> Vec<String> {
    let text = text.to_lowercase().replace('&', " and ").replace(['\'', '’'], "");
    let words = text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words
        .flat_map(|word| if word == "icb" { "integrated care board" } else { word }.split(' '))
        .map(Into::into)
        .collect()
}

impl Area {
    pub fn all() -> &'static [Self] {
        &ALL
    }

    /// By its code, its name, or words that no other name has.
    pub fn named(text: &str) -> Result<&'static Self, Problem> {
        let typed = words(text);
        // Bristol's name is "Bristol, City of".
        let is_it = |area: &&Self| {
            let short = area.name.split_once(", C").map(|(short, _)| short);
            [area.code, area.name].into_iter().chain(short).any(|name| words(name) == typed)
        };
        if let Some(area) = ALL.iter().find(is_it) {
            return Ok(area);
        }
        let has_words =
            |area: &&Self| !typed.is_empty() && words(area.name).windows(typed.len()).any(|own| own == typed);
        match ALL.iter().filter(has_words).collect::<Vec<_>>()[..] {
            [area] => Ok(area),
            [] => {
                let names: Vec<_> = ALL.iter().map(|area| area.name.to_owned()).collect();
                let remedy = nearest(text, &names).map_or(
                    "Write the name or code of a district or unitary authority of 2020, or of a care board."
                        .to_owned(),
                    |name| format!("Did you mean {name}?"),
                );
                Err(Problem::new(
                    format!("England has no local authority or care board called {text}"),
                    remedy,
                ))
            }
            ref several => Err(Problem::new(
                format!("{text} is in the names of several areas"),
                format!("Choose from {}.", list(several.iter().map(|area| format!("“{}”", area.name)))),
            )),
        }
    }

    pub fn is_board(&self) -> bool {
        line_of(self.code, BOARDS).is_some()
    }

    pub fn figures(&self) -> Result<AreaFigures, Problem> {
        AreaFigures::of(self.code)
    }
}

/// What follows an area's code in a file.
fn line_of(code: &str, file: &'static str) -> Option<&'static str> {
    file.lines().find_map(|line| line.strip_prefix(code)?.strip_prefix(';'))
}

pub struct AreaFigures {
    people: Vec<f64>,
    /// Of men and of women, at all ages. A care board's are its councils'.
    deaths: Vec<f64>,
    /// The code of another area whose deaths are among those.
    counted_with: &'static str,
}

impl AreaFigures {
    pub const YEAR: f64 = 2019.0;

    fn of(code: &str) -> Result<Self, Problem> {
        let line = line_of(code, assets::text(FILE)?);
        let [deaths, counted_with, people] =
            line.and_then(|line| line.split(';').collect::<Vec<_>>().try_into().ok()).ok_or_else(|| {
                Problem::new(format!("this version lacks the figures of {code}"), "Update CHD Impact.")
            })?;
        let numbers = |text: &str| text.split(' ').filter_map(|number| number.parse().ok()).collect();
        let deaths = numbers(line_of(code, BOARDS).unwrap_or(deaths));
        Ok(Self { people: numbers(people), deaths, counted_with })
    }

    /// It has deaths alone.
    pub fn of_england() -> Result<Self, Problem> {
        Self::of(ENGLAND)
    }

    /// Those in the five-year band that holds an age. The least deprived fifth is 1.
    pub fn people(&self, sex: Sex, fifth: usize, age: u8) -> f64 {
        let band = (usize::from(age).saturating_sub(FIRST_AGE) / 5).min(FIVE_YEAR_BANDS - 1);
        let chain = sex as usize * FIFTHS + fifth.saturating_sub(1);
        self.people.get(chain * FIVE_YEAR_BANDS + band).copied().unwrap_or(0.0)
    }

    pub fn deaths(&self, sex: Sex) -> f64 {
        self.deaths[sex as usize]
    }

    /// The other area among whose people its deaths were counted, as the Isles of Scilly's are with Cornwall's.
    pub fn partner(&self) -> Option<&'static Area> {
        ALL.iter().find(|area| area.code == self.counted_with)
    }
}
