//! What the page is looking at. None of it changes a result, so none of it is saved.

use serde::{Deserialize, Serialize};

use super::edit::InputId;
use super::input_section::InputSection;
use super::sealed::Sealed;
use crate::import::download::{Choices, Import};
use crate::params::Name;
use crate::study::Analysis;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Query {
    /// The analysis last shown, whose inputs the other views describe.
    pub analysis: Option<Analysis>,
    /// Whether to show the view without its figures, because the user has stopped them.
    pub is_stopped: bool,
    pub section: InputSection,
    pub stratum: String,
    pub search: String,
    pub filter: String,
    /// How many times more inputs were asked for.
    pub more: usize,
    pub unfolded: Option<InputId>,
    /// The policy whose card is open.
    pub opened: Option<Name>,
    pub sensitive: String,
    /// How the downloads in hand are to be read, and what they gave when they last were.
    pub choices: Sealed<Choices>,
    pub import: Option<Sealed<Import>>,
    /// The failed checks that the user has vouched for.
    pub accepted: String,
    /// The downloads that the model was made from, while the page still holds them.
    pub sources: UsedDownloads,
    /// How they are to be read for a neighbour, until they have been.
    pub neighbour: Option<Sealed<Choices>>,
    /// Whether counts that stand side by side are for each 100,000 people, and which line is charted.
    pub is_in_rates: bool,
    pub charted: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct UsedDownloads {
    pub files: Vec<String>,
    pub choices: Sealed<Choices>,
    pub places: Vec<String>,
}
