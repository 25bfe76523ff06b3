//! The bundled models. A released revision never changes, because links name it: a correction is a
//! new entry with the next revision, placed after the old one.

use std::sync::{Arc, OnceLock};

use crate::import::read_own_layer;
use crate::models::explain::Combination;
use crate::params::{Family, Layer};
use crate::problem::{Problem, suggest};

#[derive(Debug)]
pub struct Preset {
    pub id: &'static str,
    pub revision: u32,
    pub title: &'static str,
    pub place: &'static str,
    pub paper: &'static str,
    pub family: Family,
    pub risk_factors: Combination,
    pub csv: &'static str,
    layer: OnceLock<Arc<Layer>>,
}

macro_rules! preset {
    ($id:literal, $title:literal, $place:literal, $paper:literal, $family:ident, $risk_factors:ident) => {
        Preset {
            id: $id,
            revision: 1,
            title: $title,
            place: $place,
            paper: $paper,
            family: Family::$family,
            risk_factors: Combination::$risk_factors,
            csv: include_str!(concat!("../../public/presets/", $id, ".csv")),
            layer: OnceLock::new(),
        }
    };
}

pub static PRESETS: [Preset; 5] = [
    preset!(
        "england-2000-2007",
        "England, 2000 to 2007",
        "England",
        "Bajekal et al. 2012",
        Impact,
        Cumulative
    ),
    preset!(
        "us-1980-2000",
        "United States, 1980 to 2000",
        "the United States",
        "Ford et al. 2007",
        Impact,
        Additive
    ),
    preset!("ontario-2005", "Ontario, 2005", "Ontario", "Mitsakakis et al. 2013", Impact, Cumulative),
    preset!(
        "us-2010",
        "United States, national, 2010",
        "the United States",
        "Hamad et al. 2020",
        Markov,
        Cumulative
    ),
    preset!(
        "us-ses-2015",
        "United States by socioeconomic status, 2015",
        "the United States",
        "Hamad et al. 2020",
        Markov,
        Cumulative
    ),
];

impl PartialEq for Preset {
    fn eq(&self, other: &Self) -> bool {
        (self.id, self.revision) == (other.id, other.revision)
    }
}

impl Preset {
    pub fn latest(id: &str) -> Result<&'static Self, Problem> {
        let unknown = || {
            Problem::new(
                format!("there is no preset called {id}"),
                suggest(id, PRESETS.iter().map(|preset| preset.id)),
            )
        };
        PRESETS.iter().rfind(|preset| preset.id.eq_ignore_ascii_case(id)).ok_or_else(unknown)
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

    pub fn layer(&self) -> Arc<Layer> {
        self.layer
            .get_or_init(|| {
                Arc::new(
                    read_own_layer(self.id, self.csv)
                        .unwrap_or_else(|problems| panic!("a bundled preset is faulty: {problems}")),
                )
            })
            .clone()
    }
}
