//! A scenario as a JSON file, and the same JSON compressed into a URL fragment.

use std::sync::Arc;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use miniz_oxide::inflate::{TINFLStatus, decompress_to_vec_zlib_with_limit};
use serde::{Deserialize, Serialize};

use super::{MOST_COLUMNS, MOST_COMPARED, Objective, Own, PageState, Preset, Scenario, Settings, Shape};
use crate::import::{is_json_stat, read_own_layer};
use crate::models::explain::{Combination, CountedDeaths};
use crate::models::what_if::Plan;
use crate::params::{LayerKind, Name, write_filled_columns};
use crate::problem::{Problem, Problems};
use crate::uncertainty::MOST_DRAWS;

const VERSION: u32 = 1;
/// Mail and chat programs cut links that are much longer.
const LONGEST_SHARED_LINK: usize = 8_000;
/// No scenario longer than this packs into a link, so none is tried.
const LONGEST_PACKED_FILE: usize = 1_000_000;
const LONGEST_LINK: usize = 100_000;
const MOST_UNPACKED: usize = 10_000_000;

/// Version 1 of the format. It must stay readable for ever: add fields, and change none.
#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredScenario {
    chd_impact: u32,
    #[serde(skip_serializing_if = "is_default")]
    preset: Option<(String, u32)>,
    #[serde(skip_serializing_if = "is_default")]
    area: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    own: Option<StoredOwn>,
    /// Each override's name, and its rows as CSV.
    #[serde(skip_serializing_if = "is_default")]
    tables: Vec<(String, String)>,
    /// The position of each table that is a download, and its caveats.
    #[serde(skip_serializing_if = "is_default")]
    downloads: Vec<(usize, Vec<String>)>,
    #[serde(skip_serializing_if = "is_default")]
    removed: Vec<Name>,
    #[serde(skip_serializing_if = "is_default")]
    shelved: Vec<Name>,
    #[serde(skip_serializing_if = "is_default")]
    settings: Settings,
    #[serde(skip_serializing_if = "is_default")]
    plan: Plan,
    #[serde(skip_serializing_if = "is_default")]
    compared: Vec<Plan>,
    /// Each name with the text of a scenario file.
    #[serde(skip_serializing_if = "is_default")]
    beside: Vec<(String, String)>,
    seed: u64,
    #[serde(skip_serializing_if = "is_default")]
    methods: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    draws: Option<usize>,
    #[serde(skip_serializing_if = "is_default")]
    extremes: bool,
    #[serde(skip_serializing_if = "is_default")]
    next_year: Option<i32>,
    #[serde(skip_serializing_if = "is_default")]
    view: String,
    #[serde(skip_serializing_if = "is_default")]
    compared_on: String,
}

#[derive(PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredOwn {
    name: String,
    evidence: (String, u32),
    #[serde(default, skip_serializing_if = "is_default")]
    revision: Option<u32>,
    shape: Option<Shape>,
    borrows_case_fatality: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    country: Option<String>,
    #[serde(default, skip_serializing_if = "is_default")]
    caveats: Vec<String>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// A number that the first scenarios were stored without.
fn past_the_first(number: u32) -> Option<u32> {
    (number > 1).then_some(number)
}

fn damaged(what: &str) -> Problem {
    Problem::new(
        format!("the {what} is cut short or damaged"),
        "Copy the whole of it again, or ask the sender for a scenario file.",
    )
}

fn newer(what: &str) -> Problem {
    Problem::new(
        format!("the {what} was made by a newer version of CHD Impact"),
        "Update this one to open it.",
    )
}

impl Scenario {
    /// The URL fragment that opens the scenario on the page, `#` first.
    pub fn to_link(&self) -> String {
        Self::pack(&self.to_file())
    }

    /// The link to a scenario file, unless it would be too long to share.
    pub(crate) fn shared_link(file: &str) -> Option<String> {
        (file.len() <= LONGEST_PACKED_FILE)
            .then(|| Self::pack(file))
            .filter(|link| link.len() <= LONGEST_SHARED_LINK)
    }

    fn pack(file: &str) -> String {
        format!(
            "#v{VERSION}.{}",
            URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(file.as_bytes(), 7))
        )
    }

    /// Reads a whole URL, or its fragment alone.
    pub fn from_link(link: &str) -> Result<Self, Problems> {
        let oversized =
            || Problem::new("the link is too large to open", "Ask the sender for a scenario file.");
        if link.len() > LONGEST_LINK {
            return Err(oversized().into());
        }
        // Mail programs wrap long links, and sentences end after them.
        let fragment: String = link.rsplit('#').next().unwrap_or_default().split_whitespace().collect();
        let (version, payload) = fragment
            .strip_prefix('v')
            .and_then(|rest| rest.split_once('.'))
            .ok_or_else(|| damaged("link"))?;
        match version.parse::<u64>() {
            Ok(version) if version == u64::from(VERSION) => {}
            Ok(2..) => return Err(newer("link").into()),
            _ => return Err(damaged("link").into()),
        }
        let packed = URL_SAFE_NO_PAD
            .decode(payload.trim_end_matches(['.', ',', ')', '>', '=']))
            .map_err(|_| damaged("link"))?;
        let json = decompress_to_vec_zlib_with_limit(&packed, MOST_UNPACKED).map_err(|error| {
            if error.status == TINFLStatus::HasMoreOutput { oversized() } else { damaged("link") }
        })?;
        Self::from_json(&json, "link")
    }

    pub(crate) fn to_file(&self) -> String {
        let name = |preset: &Preset| (preset.id.to_owned(), preset.revision);
        let own = |own: &Own| StoredOwn {
            name: own.name.clone(),
            evidence: name(own.evidence),
            revision: past_the_first(own.revision),
            shape: own.shape.clone(),
            country: own.country.clone(),
            caveats: own.caveats.clone(),
            borrows_case_fatality: own.borrows_case_fatality,
        };
        let stored = StoredScenario {
            chd_impact: VERSION,
            preset: self.preset.map(name),
            area: self.area.map(|area| area.code.to_owned()),
            own: self.own.as_ref().map(own),
            tables: self
                .overrides
                .iter()
                .map(|layer| (layer.name.clone(), write_filled_columns(&layer.rows)))
                .collect(),
            downloads: self
                .overrides
                .iter()
                .enumerate()
                .filter_map(|(index, layer)| match &layer.kind {
                    LayerKind::Download(caveats) => Some((index, caveats.clone())),
                    _ => None,
                })
                .collect(),
            removed: self.removed.clone(),
            shelved: self.shelved.clone(),
            next_year: self.page.next_year,
            settings: self.stored_settings(),
            plan: self.plan.clone(),
            compared: self.compared.clone(),
            beside: self.beside.clone(),
            seed: self.seed,
            methods: past_the_first(self.page.methods),
            draws: self.page.draws,
            extremes: self.page.extremes,
            view: self.page.view.clone(),
            compared_on: self.page.compared_on.clone(),
        };
        serde_json::to_string(&stored).expect("a scenario holds only text and numbers")
    }

    /// Where the format's own default is no longer today's, today's is written out.
    fn stored_settings(&self) -> Settings {
        let mut settings = self.settings.clone();
        if self.preset.is_none() {
            settings.risk_factors =
                Some(self.combination()).filter(|chosen| *chosen != Combination::Cumulative);
            settings.treatment_deaths =
                Some(self.counted_deaths()).filter(|chosen| *chosen != CountedDeaths::AnyCause);
        }
        if settings.budget.is_some() {
            settings.objective =
                Some(settings.objective.unwrap_or_default()).filter(|chosen| *chosen != Objective::Qalys);
        }
        settings
    }

    /// Whether some bytes are meant as a scenario file, and not as a table.
    pub(crate) fn is_file(bytes: &[u8]) -> bool {
        without_bom(bytes).trim_ascii_start().starts_with(b"{") && !is_json_stat(bytes)
    }

    pub(crate) fn from_file(bytes: &[u8]) -> Result<Self, Problems> {
        Self::from_json(without_bom(bytes), "scenario file")
    }

    fn from_json(json: &[u8], what: &str) -> Result<Self, Problems> {
        #[derive(Deserialize)]
        struct Version {
            chd_impact: u32,
        }
        if serde_json::from_slice::<Version>(json).map_err(|_| damaged(what))?.chd_impact > VERSION {
            return Err(newer(what).into());
        }
        let stored: StoredScenario = serde_json::from_slice(json).map_err(|error| {
Problem::new(format!("the {what} holds something that this version does not know ({error})"), "If it comes from a newer version of CHD Impact, update this one. If it was edited, correct it.")
})?;
        let is_sound = stored.settings.is_sound()
            && stored.draws.is_none_or(|draws| draws <= MOST_DRAWS)
            && stored.compared.len() <= MOST_COMPARED
            && stored.beside.len() < MOST_COLUMNS;
        if !is_sound {
            return Err(damaged(what).into());
        }
        if stored.own.as_ref().is_some_and(|own| own.revision > Some(Own::NEWEST)) {
            return Err(newer(what).into());
        }
        let preset = |(id, revision): (String, u32)| Preset::at_revision(&id, revision);
        let own = |own: StoredOwn| {
            preset(own.evidence).map(|evidence| Own {
                name: own.name,
                evidence,
                revision: own.revision.unwrap_or(1).max(1),
                shape: own.shape,
                country: own.country,
                caveats: own.caveats,
                borrows_case_fatality: own.borrows_case_fatality,
            })
        };
        let mut layers = stored
            .tables
            .iter()
            .map(|(name, csv)| read_own_layer(name, csv))
            .collect::<Result<Vec<_>, _>>()?;
        for (index, caveats) in stored.downloads {
            layers.get_mut(index).ok_or_else(|| damaged(what))?.kind = LayerKind::Download(caveats);
        }
        let mut settings = stored.settings;
        if stored.preset.is_none() {
            let meant = settings.risk_factors.unwrap_or(Combination::Cumulative);
            settings.risk_factors = Some(meant).filter(|meant| *meant != Combination::default());
            let meant = settings.treatment_deaths.unwrap_or(CountedDeaths::AnyCause);
            settings.treatment_deaths = Some(meant).filter(|meant| *meant != CountedDeaths::default());
        }
        if settings.budget.is_some() {
            let meant = settings.objective.unwrap_or(Objective::Qalys);
            settings.objective = Some(meant).filter(|meant| *meant != Objective::default());
        }
        let mut scenario = Self {
            preset: stored.preset.map(preset).transpose()?,
            area: None,
            own: stored.own.map(own).transpose()?,
            overrides: layers.into_iter().map(Arc::new).collect(),
            settings,
            plan: stored.plan,
            compared: stored.compared,
            beside: stored.beside,
            seed: stored.seed,
            apart: Default::default(),
            removed: stored.removed,
            shelved: stored.shelved,
            page: PageState {
                methods: stored.methods.unwrap_or(1),
                draws: stored.draws,
                extremes: stored.extremes,
                next_year: stored.next_year,
                view: stored.view,
                compared_on: stored.compared_on,
            },
        };
        if let Some(area) = stored.area {
            scenario.set_area(&area)?;
        }
        Ok(scenario)
    }
}

fn without_bom(bytes: &[u8]) -> &[u8] {
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)
}
