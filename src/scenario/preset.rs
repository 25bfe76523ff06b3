//! The bundled models. A released revision never changes, because links name it: a correction is a
//! new entry with the next revision, placed after the old one.

use std::sync::{Arc, OnceLock};

use super::Money;
use crate::assets;
use crate::import::read_own_layer;
use crate::models::explain::{Combination, CountedDeaths};
use crate::params::{Family, Layer};
use crate::problem::{Problem, Problems, suggest};

#[derive(Debug)]
pub struct Preset {
    pub id: &'static str,
    pub revision: u32,
    pub title: &'static str,
    pub place: &'static str,
    /// Empty for a preset that reconstructs no published study.
    pub paper: &'static str,
    pub family: Family,
    pub risk_factors: Combination,
    /// What this revision corrects in the one before, in a line.
    pub corrects: &'static str,
    /// Which deaths it counts as coronary.
    pub definition: &'static str,

    layer: OnceLock<Arc<Layer>>,
}

macro_rules! presets {
    ($($id:literal $title:literal $place:literal $paper:literal $definition:ident $family:ident $risk_factors:ident {
        $($revision:literal $corrects:tt)*
    })*) => {
        [$($(Preset {
            id: $id,
            revision: $revision,
            title: $title,
            place: $place,
            paper: $paper,
            family: Family::$family,
            risk_factors: Combination::$risk_factors,
            corrects: $corrects, definition: $definition,

            layer: OnceLock::new(),
        },)*)*]
    };
}

const ICD_10: &str = "the underlying causes I20 to I25 of ICD-10";
const BOTH_REVISIONS: &str =
    "the underlying causes 410 to 414 of ICD-9 in 2000, and I20 to I25 of ICD-10 in 2007";
const FORD: &str =
    "the underlying causes 410 to 414 and 429.2 of ICD-9 in 1980, and I20 to I25 of ICD-10 in 2000";
const HAMAD: &str =
    "the underlying causes I20 to I25 of ICD-10, and two thirds of I49 to I51, which include heart failure";
const UNSTATED: &str = "the deaths in each group of patients, as the paper's results imply them";

/// Presets of one population, for Explain and What if and for the projection. A scenario on either has
/// the other too, so a pair is as fixed as a revision.
const PAIRS: [[(&str, u32); 2]; 6] = [
    [("us-2011-2019", 1), ("us-2019", 1)],
    [("us-2000-2019", 1), ("us-2019", 1)],
    [("us-2011-2019", 2), ("us-2019", 2)],
    [("us-2000-2019", 2), ("us-2019", 2)],
    [("us-2011-2019", 3), ("us-2019", 3)],
    [("us-2000-2019", 3), ("us-2019", 3)],
];
/// Revisions that only join a new pair, and have the table of the revision before.
const SAME_TABLE: [(&str, u32); 2] = [("us-2011-2019", 3), ("us-2000-2019", 3)];
const SERVICES: &str = "Decide gains services, social care and lost work. Industry pays for less salt, and those who give up a drug cost something.";

static PRESETS: [Preset; 21] = presets! {
    "us-2000-2019" "United States, 2000 to 2019" "the United States" "" ICD_10 Impact Multiplicative {
        1 ""
        2 "It credits treatment with coronary deaths alone, gives statins no effect in heart failure, and gives more inputs their uncertainty."
        3 SERVICES
    }
    "us-2011-2019" "United States, 2011 to 2019" "the United States" "" ICD_10 Impact Multiplicative {
        1 ""
        2 "It credits treatment with coronary deaths alone, gives statins no effect in heart failure, and gives more inputs their uncertainty."
        3 SERVICES
    }
    "us-2019" "United States, from 2019" "the United States" "" ICD_10 Markov Multiplicative {
        1 ""
        2 "It gives those who reach 95 three more years, not nineteen; mends the effects of blood pressure, LDL and smoke, and the costs of statins, heart attacks and diabetes; starts steady; and follows the recent trend."
        3 SERVICES
    }
    "england-2019" "England, from 2019" "England" "" ICD_10 Markov Multiplicative {
        1 ""
        2 "It no longer assumes that a daily pill lowers the quality of life, so drugs are better value."
    }
    "england-2000-2007" "England, 2000 to 2007" "England" "Bajekal et al. 2012" BOTH_REVISIONS Impact Cumulative {
        1 ""
        2 "It mends the ages at which risk factors changed and the share of patients who are women, and says which deaths are coronary."
    }
    "us-1980-2000" "United States, 1980 to 2000" "the United States" "Ford et al. 2007" FORD Impact Additive {
        1 ""
        2 "It follows Ford's printed blood pressure, diabetes and case fatality after a heart attack, and says which deaths are coronary."
    }
    "ontario-2005" "Ontario, 2005" "Ontario" "Mitsakakis et al. 2013" UNSTATED Impact Cumulative {
        1 ""
    }
    "us-2010" "United States, national, 2010" "the United States" "Hamad et al. 2020" HAMAD Markov Cumulative {
        1 ""
        2 "It gives smoking, blood pressure and LDL effects as large as the evidence, with their uncertainty."
        3 "Its oldest band starts at a steady prevalence, and the effect of blood pressure no longer jumps at 65."
    }
    "us-ses-2015" "United States by socioeconomic status, 2015" "the United States" "Hamad et al. 2020" HAMAD Markov Cumulative {
        1 ""
        2 "It gives smoking its full effect, LDL an effect on strokes, and every beta its uncertainty."
    }
};

impl PartialEq for Preset {
    fn eq(&self, other: &Self) -> bool {
        (self.id, self.revision) == (other.id, other.revision)
    }
}

impl Preset {
    pub const OF_ENGLAND: &str = "england-2019";

    /// The newest revision of each preset.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        PRESETS.iter().filter(|preset| preset.newer().is_none())
    }

    /// The newest revision, if this is not it.
    pub fn newer(&self) -> Option<&'static Self> {
        PRESETS.iter().rfind(|other| other.id == self.id && other.revision > self.revision)
    }

    /// The last edition of the methods under which it was the newest revision, if it no longer is.
    pub fn last_methods(&self) -> Option<u32> {
        self.newer().map(|_| match self.revision {
            _ if self.id == Self::OF_ENGLAND => 4,
            2 if self.paper.is_empty() => 3,
            _ => 1,
        })
    }

    /// `ID` is the newest revision, and `ID@N` is revision N.
    pub fn named(name: &str) -> Result<&'static Self, Problem> {
        let (id, revision) = name.split_once('@').map_or((name, None), |(id, revision)| (id, Some(revision)));
        let newest = Self::all().find(|preset| preset.id.eq_ignore_ascii_case(id)).ok_or_else(|| {
            Problem::new(
                format!("there is no preset called {id}"),
                suggest(id, Self::all().map(|preset| preset.id)),
            )
        })?;
        let Some(revision) = revision else { return Ok(newest) };
        revision.parse().ok().and_then(|revision| Self::at_revision(newest.id, revision).ok()).ok_or_else(
            || {
                let remedy = format!("The newest is {id}@{}. Leave out the @ to get it.", newest.revision);
                Problem::new(format!("the preset {id} has no revision {revision}"), remedy)
            },
        )
    }

    pub fn at_revision(id: &str, revision: u32) -> Result<&'static Self, Problem> {
        let unknown = || {
            Problem::new(
                format!(
                    "the scenario needs revision {revision} of the preset {id}, which this version lacks"
                ),
                "Update to a newer version of CHD Impact.",
            )
        };
        PRESETS.iter().find(|preset| (preset.id, preset.revision) == (id, revision)).ok_or_else(unknown)
    }

    /// This preset, or the one of the same population, for a family of models.
    pub fn for_family(&'static self, family: Family) -> Option<&'static Self> {
        if self.family == family {
            return Some(self);
        }
        let (id, revision) = PAIRS.iter().find(|pair| pair.contains(&(self.id, self.revision)))?
            [usize::from(family == Family::Markov)];
        Self::at_revision(id, revision).ok()
    }

    /// Whether it is of England today, whose local areas can be modelled.
    pub fn has_areas(&self) -> bool {
        self.id == Self::OF_ENGLAND
    }

    pub fn money(&self) -> &'static Money {
        if self.id == Self::OF_ENGLAND { &Money::POUNDS } else { &Money::DOLLARS }
    }

    /// The preset of the same place in other years, which answers the questions that this one cannot.
    pub fn companion(&self) -> Option<&'static Self> {
        let is_of_england = |preset: &Self| preset.place == "England";
        Self::all().find(|other| is_of_england(self) && is_of_england(other) && other.family != self.family)
    }

    /// A revision of the recent United States, for a family of models.
    pub fn recent(revision: u32, family: Family) -> Option<&'static Self> {
        Self::at_revision(PAIRS[0][0].0, revision).ok()?.for_family(family)
    }

    /// The papers count deaths from any cause, and so did the first revisions of the others.
    pub fn counted_deaths(&self) -> CountedDeaths {
        if self.paper.is_empty() && self.revision > 1 {
            CountedDeaths::Coronary
        } else {
            CountedDeaths::AnyCause
        }
    }

    /// Where its effects come from.
    pub fn evidence(&self) -> &'static str {
        if self.paper.is_empty() {
            "Ford et al. 2007, Bajekal et al. 2012 and later trials"
        } else {
            self.paper
        }
    }

    /// What it rests on, for a sentence.
    pub fn origin(&self) -> &'static str {
        match self.paper {
            "" if self.id == Self::OF_ENGLAND => "ONS's deaths and the Health Survey for England",
            "" => "CDC's deaths and the NHANES surveys",
            paper => paper,
        }
    }

    pub fn csv(&self) -> Result<&'static str, Problem> {
        let table = self.revision - u32::from(SAME_TABLE.contains(&(self.id, self.revision)));
        assets::text(&format!("{}.r{table}.csv", self.id))
    }

    pub fn layer(&self) -> Result<Arc<Layer>, Problems> {
        if let Some(layer) = self.layer.get() {
            return Ok(layer.clone());
        }
        let layer = read_own_layer(self.id, self.csv()?)?;
        Ok(self.layer.get_or_init(|| Arc::new(layer)).clone())
    }
}
