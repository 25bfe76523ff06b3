//! Messages between the page and a worker. Each is a pair: one of these, and any files or bytes.

use std::ops::Range;

use js_sys::Array;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use crate::import::Decimal;
use crate::import::download::{Import, Options};
use crate::problem::Problems;
use crate::scenario::Scenario;
use crate::study::{Analysis, Detail, Ranges, Study};
use crate::uncertainty::Interval;
use crate::uncertainty::sensitivity::Sensitivity;

/// A study in a form that can be sent.
#[derive(Clone, Serialize, Deserialize)]
pub struct Job {
    pub scenario: String,
    pub analysis: Analysis,
}

impl Job {
    pub fn of(study: &Study) -> Self {
        Self { scenario: study.scenario.to_file(), analysis: study.analysis }
    }

    pub fn study(&self) -> Result<Study, Problems> {
        Study::new(&Scenario::from_file(self.scenario.as_bytes())?, self.analysis, Detail::Page)
    }
}

#[derive(Serialize, Deserialize)]
pub enum Request {
    /// Makes a study the one that draws are asked of.
    Prepare(Job),
    Draws(Range<usize>),
    Extremes(Job),
    Sensitivity(Job, usize),
    Calibrate(Job),
    /// Reads the attached files as overrides of a job, or as a scenario.
    ReadTables(Job, Option<Decimal>),
    Import(Options),
    /// A parameter table as CSV, to be written as a workbook.
    Template(String),
    Workbook {
        job: Job,
        ranges: Ranges,
        intervals: Vec<Option<Interval>>,
        draws: Vec<(usize, Vec<f64>)>,
        link: Option<String>,
    },
}

/// A table that has been read, as clean CSV, with the line of each row in its file.
#[derive(Serialize, Deserialize)]
pub struct ReadTable {
    pub name: String,
    pub csv: String,
    pub lines: Vec<u32>,
}

#[derive(Serialize, Deserialize)]
pub enum Reply {
    /// Any result is the attachment. A worker also sends this once it has started.
    Done,
    Extremes(Vec<Option<Interval>>),
    Sensitivity(Sensitivity),
    Text(String),
    Tables(Vec<ReadTable>, Vec<String>),
    Import(Import),
    Refused(Problems),
    Crashed(String),
}

pub fn pack(message: &impl Serialize, attachment: &JsValue) -> Array {
    Array::of2(&serde_wasm_bindgen::to_value(message).unwrap_or_default(), attachment)
}

pub fn unpack<T: DeserializeOwned>(pair: JsValue) -> Option<(T, JsValue)> {
    let pair: Array = pair.dyn_into().ok()?;
    Some((serde_wasm_bindgen::from_value(pair.get(0)).ok()?, pair.get(1)))
}
